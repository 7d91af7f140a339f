//! Runs the `console` examples of the README and the manual.
//!
//! A command is run if it calls `polycleave`. Its two streams together must match the lines
//! after it, where `...` stands for any text.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::{PROGRAM, scratch};

/// Each command of a page, with its expected output.
fn examples(page: &str) -> Vec<(&str, String)> {
    let blocks = page.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
    let mut examples: Vec<(&str, String)> = Vec::new();
    for line in blocks.flat_map(str::lines) {
        match line.strip_prefix("$ ") {
            Some(command) => examples.push((command, String::new())),
            None => examples.last_mut().unwrap().1.extend([line, "\n"]),
        }
    }
    examples.retain(|(command, _)| {
        command.starts_with("polycleave ") || command.contains("| polycleave")
    });
    examples
}

fn matches(pattern: &str, text: &str) -> bool {
    match pattern.split_once("...") {
        None => pattern == text,
        Some((start, rest)) => text.strip_prefix(start).is_some_and(|text| {
            (0..=text.len()).filter_map(|at| text.get(at..)).any(|tail| matches(rest, tail))
        }),
    }
}

#[test]
fn the_examples_print_what_they_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let folders = [root.join("docs"), root.join("docs/algorithms"), root];
    let pages =
        folders.iter().flat_map(std::fs::read_dir).flatten().map(|entry| entry.unwrap().path());
    let path = format!(
        "{}:{}",
        Path::new(PROGRAM).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let (folder, mut count, mut faults) = (scratch(), 0, String::new());
    std::fs::create_dir_all(&folder).unwrap();
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        for (command, expected) in examples(&std::fs::read_to_string(&page).unwrap()) {
            let mut shell = Command::new("sh");
            shell.arg("-c").arg(format!("exec 2>&1; {command}")).stdin(Stdio::null());
            let output = shell.env("PATH", &path).current_dir(&folder).output().unwrap();
            let found = String::from_utf8(output.stdout).unwrap();
            if !matches(&expected, &found) {
                faults += &format!("{}: $ {command}\n{found}\n", page.display());
            }
            count += 1;
        }
    }
    std::fs::remove_dir_all(folder).unwrap();
    assert!(faults.is_empty() && count > 30, "of {count} examples:\n{faults}");
}
