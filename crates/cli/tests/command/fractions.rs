//! `cancel` and `apart`.

use crate::{from_file, run};

#[test]
fn cancel_in_each_format() {
    for (format, expected) in [
        ("text", "(x - 1)/(2*y)\n"),
        ("latex", "\\frac{x - 1}{2 y}\n"),
        ("json", r#"{"numerator":"x - 1","denominator":"2*y","#),
    ] {
        let found = run(&["cancel", "(x^2-1)/(2*x*y+2*y)", "--format", format]);
        assert!(
            found.out.replace("\": ", "\":").replace(", \"", ",\"").starts_with(expected),
            "{found:?}"
        );
    }
    assert_eq!(run(&["cancel", "(x^2+1)/(2*x+4)", "--mod", "5"]).out, "3*x + 4\n");
    assert_eq!(run(&["expand", "(x^2-1)/(2*x+2)"]).out, "1/2*x - 1/2\n");
}

#[test]
fn apart_in_one_variable_and_in_all() {
    assert_eq!(run(&["apart", "1/(x*(x*y+1))"]).out, "1/x - y/(x*y + 1)\n");
    assert_eq!(run(&["apart", "--var", "y", "1/(x*(x*y+1))"]).out, "1/(x*(x*y + 1))\n");
    let refused = run(&["apart", "--var", "t", "--params", "t", "1/(x+t)"]);
    assert_eq!((refused.status, &refused.out[..]), (2, ""));
}

/// A timeout makes each line an entry of its own.
#[test]
fn lines_that_travel_together_are_answered_as_if_alone() {
    let odd =
        ["1/0", "x +\n1", "(x\n-1)", "x\n  /y", "xy/x", "+x", "", "x # y", "(x", "x/2\r", "x)"];
    let mut input = String::new();
    for line in 0..9000 {
        match line % 400 {
            0 => input += odd[line / 400 % odd.len()],
            _ => input += &format!("0+({line})/(x+{})*(2*x)", line % 3),
        }
        input.push('\n');
    }
    for variables in [&["--vars", "x,y"][..], &[]] {
        let with =
            |more: &[&str]| from_file(&[&["cancel"], variables, more].concat(), input.as_bytes());
        let (together, alone) = (with(&[]), with(&["--timeout", "600"]));
        assert!(together.out == alone.out && together.out.lines().count() > 8990);
        assert_eq!((together.err, together.status), (alone.err, 2));
    }
}
