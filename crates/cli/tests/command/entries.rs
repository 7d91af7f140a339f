//! How files are decoded and cut into entries.

use std::io::Write;

use crate::{from_file, piped};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_encoding_gives_the_same() {
    let text = "x² – 1 # café; 𝑥\n\n2·y\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{text}");
    for input in [
        text.into(),
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        b"x\xb2\xa0\x96 1 # caf\xe9\r\n2\xb7y\r\n\x1a".into(),
        gzip(text.as_bytes()),
        [gzip(b"x^2 - 1\n"), gzip(b"2*y")].concat(),
        [gzip(b"x^2 - 1\n"), vec![0; 3], gzip(b"2*y"), vec![0; 20_000]].concat(),
        gzip(&utf16(&marked, u16::to_le_bytes)),
    ] {
        for run in [from_file(&[], &input), piped(&[], &input)] {
            assert_eq!(
                (&*run.out, &*run.err, run.status),
                ("(x - 1)*(x + 1)\n2*y\n", "", 0),
                "{input:?}"
            );
        }
    }
}

#[test]
fn damaged_input_gives_no_partial_answer() {
    let whole = gzip(format!("y\nx{}", " + x".repeat(50_000)).as_bytes());
    let run = from_file(&[], &whole[..whole.len() - 20]);
    assert!(run.out.starts_with("y\nerror: line 2: cannot read") && run.status == 1, "{run:?}");
    assert!(from_file(&[], b"x\xfd - 1").err.contains("Windows-1252"));
    let run = from_file(&["--max-bytes", "200"], format!("{}x\ny", "x + ".repeat(100)).as_bytes());
    assert!(run.out.ends_with("limit of 200 bytes\ny\n") && run.status == 3, "{run:?}");
}

#[test]
fn wrapped_lines_are_joined() {
    for (text, entries) in [
        ("x\ny\n\n# z; w\n-x", "x|y|-x"),
        ("x +\n\ny\nx*(\ny)", "x + y|x*y"),
        ("12\\\n   34*x\ny", "1234*x|y"),
        ("  x\n     + y\n  # note\n    + z\n  -x", "x + y + z|-x"),
        ("(x\n- y\n)*2\nz", "2*x - 2*y|z"),
        ("x\n+ y; z;;\n  w", "x + y|z|w"),
        ("   F =\n       + 3*x\n       - y\n      ;\n\n   G = 1;", "3*x - y|1"),
        ("f := x:\ng := y:", "x|y"),
        ("x \\; y\nz", "x*y|z"),
        ("(* a; (* [ *) # *) x\n/* b;\n\n c */ y # (*\n// d;\nz", "x|y|z"),
        ("x (* a\r\n*) + y\nz (* b\n\n*)\nw", "x + y|z|w"),
        ("x; // a; b\n1//2;", "x|1/2"),
        ("Root[#^2 - 2 &, 1]^2 # two", "2"),
        (" 2\nx+1", "2|x + 1"),
        ("", ""),
    ] {
        let run = from_file(&["expand"], text.as_bytes());
        assert_eq!(
            (run.out.lines().collect::<Vec<_>>().join("|"), run.status),
            (entries.into(), 0),
            "{text:?}"
        );
    }
}

#[test]
fn doubtful_wrapping_is_pointed_out() {
    let expand = |text: &str| from_file(&["expand"], text.as_bytes());
    assert!(expand("# nothing\n").err.contains("no entries"));
    assert!(expand("x^2\n+ y").err.contains("line 2: this starts a new entry"));
    assert!(expand("x^2 - 1\n  x^3 - 1").err.contains("read as a product"));
    assert_eq!(expand("x^2 - 1\nx^3 - 1;").status, 2);
}

#[test]
fn a_bad_entry_loses_no_other() {
    let run = from_file(&[], b"x^2\n(x + 1\n-y\nx^2 +\r\n  y^?\n9^9^9\nz");
    let lines: Vec<_> = run.out.lines().collect();
    assert_eq!((lines.len(), lines[0], lines[2], lines[5], run.status), (6, "x^2", "-y", "z", 3));
    assert!(lines[1].starts_with("error: line 2, column 1: this ( is never closed"));
    assert!(lines[3].starts_with("error: line 5, column 5: "));
    assert!(from_file(&[], b"x; y; z^;").out.contains("line 1, column 9"));
}

#[test]
fn what_only_looks_like_a_comment_or_an_entry_is_refused() {
    for (text, cause) in [
        ("-1 + 4 #1^2 &\ny", "pure function"),
        ("#^2 - 1 &\ny", "pure function"),
        ("      2\no3 = x  - 1\ny", "line of their own"),
        ("   12    2\n  x   - z\ny", "line of their own"),
    ] {
        let run = from_file(&[], text.as_bytes());
        let lines: Vec<_> = run.out.lines().collect();
        assert!(matches!(lines[..], [first, "y"] if first.contains(cause)), "{run:?}");
    }
    let run = from_file(&[], b"y\nx (* open\nz");
    assert!(run.out.starts_with("y\nerror: ") && run.err.contains("never closed"), "{run:?}");
    assert!(from_file(&[], b"x\0 \0-\0 \0y").err.contains("within a UTF-16 character"));
}

/// The input is read in blocks, which may end anywhere in the marks of a comment.
#[test]
fn a_comment_may_straddle_two_blocks() {
    for shift in 0..22 {
        let text = format!("x{}(*;*)/*;*/+1//2 #;1\ny", " ".repeat((1 << 13) - shift));
        assert_eq!(from_file(&["expand"], text.as_bytes()).out, "x + 1/2\ny\n", "{shift}");
    }
}

#[test]
fn advice_on_names_is_given_once_for_a_batch() {
    let run = from_file(&[], b"x\nxy + x\nuv + v\nI^2\nA*I - H\n");
    let lines: Vec<_> = run.err.lines().collect();
    assert!(
        matches!(lines[..], [a, b] if a.contains("2: xy is") && b.contains("4: I is")),
        "{run:?}"
    );
}
