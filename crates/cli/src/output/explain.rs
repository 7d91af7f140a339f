//! `--explain`: the stages of one entry as an outline, with their times and notes.

use std::sync::Mutex;
use std::time::Duration;

use polycleave::{Check, Event};

use super::Times;
use crate::lock::lock;

/// Further lines are only counted.
const MOST_LINES: usize = 5000;

#[derive(Default)]
pub struct Explanation(Mutex<Outline>);

#[derive(Default)]
struct Outline {
    lines: Vec<Line>,
    left_out: usize,
    conclusion: String,
}

struct Line {
    text: String,
    depth: usize,
    time: Time,
}

#[derive(PartialEq)]
enum Time {
    Note,
    Running,
    Took(Duration),
}

impl Explanation {
    pub fn observe(&self, event: Event<'_>) {
        let mut outline = lock(&self.0);
        let (text, depth, time) = match event {
            Event::Enter { stage, depth, .. } => (stage, depth, Time::Running),
            Event::Note { text, depth, .. } => (text, depth, Time::Note),
            Event::Leave { stage, depth, elapsed, .. } => {
                let is_it = |line: &&mut Line| {
                    line.time == Time::Running && line.depth == depth && line.text == stage
                };
                if let Some(line) = outline.lines.iter_mut().rev().find(is_it) {
                    line.time = Time::Took(elapsed);
                }
                return;
            }
            _ => return,
        };
        match outline.lines.len() {
            ..MOST_LINES => outline.lines.push(Line { text: text.into(), depth, time }),
            _ => outline.left_out += 1,
        }
    }

    pub fn conclude(&self, method: &str, check: Option<Check>, times: Times, write: Duration) {
        let check = match check {
            None => "",
            Some(Check::Exact) => "check exact: the factors multiply to the input\n",
            Some(_) => "check random: a wrong product passes with probability below 2^-128\n",
        };
        lock(&self.0).conclusion =
            format!("{check}method {method}: {times}, written in {write:.1?}\n");
    }

    pub fn finish(&self) -> String {
        let outline = lock(&self.0);
        let lines = outline.lines.iter().map(|Line { text, depth, time }| {
            let indent = "  ".repeat(*depth);
            match time {
                Time::Note => format!("{indent}- {text}\n"),
                Time::Running => format!("{indent}{text}\n"),
                Time::Took(time) => format!("{indent}{text} [{time:.1?}]\n"),
            }
        });
        let rest = (outline.left_out > 0).then(|| format!("and {} more lines\n", outline.left_out));
        lines.chain(rest).chain([outline.conclusion.clone()]).collect()
    }
}
