//! Arguments, results and exit statuses.

use crate::{ENDLESS, PRIME, run, scratch};

#[test]
fn json_has_the_documented_keys() {
    for (arguments, start) in [
        (
            &["-3/2*(x-y)^2/x"][..],
            r#"{"unit": "-3/2", "factors": [{"factor": "x", "multiplicity": -1}, {"factor": "x - y", "multiplicity": 2}], "#,
        ),
        (&["0"], r#"{"unit": "0", "factors": [], "#),
        (
            &["sqfree", "x^2-1"],
            r#"{"unit": "1", "factors": [{"factor": "x^2 - 1", "multiplicity": 1}], "#,
        ),
        (&["gcd", "x^2-1", "f := x^3-1; # cubic", "-x+1"], r#"{"gcd": "x - 1", "#),
        (&["content", "--var", "x", "2*x*y+4*y"], r#"{"content": "2*y", "primitive": "x + 2", "#),
        (&["root", "-k3", "2*x^3"], r#"{"unit": "2", "root": "x", "#),
        (&["divide", "x^2-1", "x+1"], r#"{"quotient": "x - 1", "#),
        (&["expand", "-f^2*(f+1)"], r#"{"polynomial": "-f^3 - f^2", "#),
        (
            &["roots", "4*x^3-x^2"],
            r#"{"roots": [{"root": "0", "multiplicity": 2}, {"root": "1/4", "multiplicity": 1}], "#,
        ),
        (&["irreducible", "x^2+1"], r#"{"irreducible": true, "#),
    ] {
        let run = run(&[arguments, &["--format", "json"]].concat());
        assert!(run.out.starts_with(start) && run.status == 0, "{run:?}");
        assert!(run.out.contains(r#""seconds": {"parse": 0."#) && run.out.ends_with("}}\n"));
    }
    assert_eq!(
        run(&["--format=json", r"x + \foo"]).out,
        "{\"error\": {\"kind\": \"syntax\", \"message\": \"line 1, column 5: \\\\foo has no place in a polynomial\", \"line\": 1, \"column\": 5}}\n"
    );
}

#[test]
fn each_failure_has_its_status() {
    for (arguments, status, cause) in [
        (&["divide", "x", "y"][..], 1, "not exact"),
        (&["root", "-k", "3", "x^2"], 1, "cube"),
        (&["-f", "no such file"], 1, "cannot read no such file"),
        (&["x^"], 2, "expected an exponent"),
        (&["x", "--mod", "15"], 2, "not a prime"),
        (&["x/7", "--mod", "7"], 2, "zero modulo 7"),
        (&["x", "--ext", "t^2-1"], 2, "(t - 1)*(t + 1)"),
        (&["x", "--vars", "x,t", "--params", "t"], 2, "both"),
        (&["x", "--method", "guess"], 2, "lecerf"),
        (&["x", "--timeout", "-1"], 2, "positive"),
        (&["x", "-f", "file"], 2, "not both"),
        (&["facotr", "x^2-1"], 2, "no command facotr"),
        (&["gcd", "x"], 2, "two or more"),
        (&["gcd", "x", "1/x"], 2, "denominator"),
        (&["0,5*x"], 2, "a decimal takes a point"),
        (&["polygon", "x*y*z"], 2, "two variables"),
        (&["9^9^9^9*x"], 3, "limit"),
        (&["x^11", "--max-degree", "10"], 3, "limit of 10"),
        (&[ENDLESS, "--mod", PRIME, "--timeout", "0.05"], 3, "time limit"),
        (&["gcd", "x", "x^2", "--method", "lecerf"], 4, "does not compute a gcd"),
    ] {
        let run = run(arguments);
        assert!(run.status == status && run.err.contains(cause) && run.out.is_empty(), "{run:?}");
    }
}

#[test]
fn options_go_before_or_after_the_command() {
    assert_eq!(run(&["--mod", "2", "sqfree", "x^2+1"]).out, "(x + 1)^2\n");
    assert_eq!(
        run(&["-x^2+1", "--vars", "y[1,2], x", "-x-y[1,2]"]).out,
        "-(x - 1)*(x + 1)\n-(y[1,2] + x)\n"
    );
    assert_eq!(run(&["x^2-2", "--ext", "-a^2+2"]).out, "(x - a)*(x + a)\n");
}

#[test]
fn a_caret_points_into_a_long_line() {
    let run = run(&[&format!("{}? + {}1", "x² + ".repeat(100), "y + ".repeat(100))]);
    let lines: Vec<_> = run.err.lines().collect();
    assert!(lines[0].contains("column 501") && lines[1].chars().count() < 100, "{run:?}");
    assert_eq!(lines[1].chars().nth(lines[2].find('^').unwrap()), Some('?'));
}

#[test]
fn explain_gives_the_route_and_the_proofs() {
    let run = run(&["--explain", "(x^4 + 1)*(x*y + 1)"]);
    assert_eq!(run.out, "(x*y + 1)*(x^4 + 1)\n");
    assert!(run.err.contains("irreducible") && run.err.contains("computed in"), "{run:?}");
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    assert!(run(&["--help"]).out.contains("polycleave 'x^4 - y^4'"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(&["completions", shell]).out.contains("max-degree"));
    }
}

#[test]
fn polygon_draws_one_panel_for_each_factor() {
    let path = scratch();
    let run = run(&["polygon", "(x + y + 1)^2*(x^2*y + 1)", "-o", path.to_str().unwrap()]);
    assert_eq!(run.out, "(x + y + 1)^2*(x^2*y + 1)\n");
    let drawing = std::fs::read_to_string(&path).unwrap();
    std::fs::remove_file(path).unwrap();
    let polygons = drawing.lines().filter_map(|line| line.strip_prefix("<polygon"));
    assert_eq!(polygons.map(|line| line.matches(',').count()).collect::<Vec<_>>(), [5, 3, 2]);
}

#[test]
fn a_field_given_by_its_size_is_shown() {
    let text = run(&["x^2 + x + 1", "--mod", "2^2"]);
    assert_eq!(text.out, "(x + a)*(x + a + 1)\n");
    assert_eq!(text.err, "note: GF(2^2) is GF(2)[a] with a^2 + a + 1 = 0\n");
    let json = run(&["x^2 + a*x + a^2", "--mod", "4", "--params", "a", "--format", "json"]);
    assert!(json.out.contains(r#""field_polynomial": "a1^2 + a1 + 1""#), "{json:?}");
    assert_eq!(json.out.matches("multiplicity").count(), 2);
    assert_eq!(run(&["x(1) + x(3)", "--vars", "x(2..3),x(1)"]).out, "x(3) + x(1)\n");
}

#[test]
fn the_field_and_the_cancelling_have_clocks_of_their_own() {
    let is_timed = |line: &str, key: &str| {
        let object: serde_json::Value = serde_json::from_str(line).unwrap();
        object["seconds"][key].as_f64().unwrap() > 0.0
    };
    let run = run(&["--format=json", "--mod", "2^89-1", "--explain", "x", "1/(x-1)+1/(x+1)", "I"]);
    let timed = |key| run.out.lines().map(|line| is_timed(line, key)).collect::<Vec<_>>();
    assert_eq!(
        (timed("field"), timed("cancel")),
        (vec![true, false, true], vec![false, true, false])
    );
    for stage in ["test the modulus [", "parse [", "cancel [", "extend the field [", "compute ["] {
        assert!(run.err.contains(stage), "{run:?}");
    }
    assert!(crate::run(&["gcd", "x^2-1", "x+1", "--explain"]).err.contains("gcd ["));
}
