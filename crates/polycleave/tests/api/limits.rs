//! What is too large is refused before it is built, and what is merely large is not.

use polycleave::{ErrorKind, Limits, Options, Reader};

use crate::{field, over, poly};

#[test]
fn explosions_are_refused() {
    let variables: Vec<_> = (0..20_000).map(|i| format!("x{i}")).collect();
    for (text, what) in [
        ("(".repeat(1_000_000), "nesting"),
        ("2^".repeat(1_000_000), "nesting"),
        ("9^9^9^9*x".into(), "coefficient"),
        ("1.0e99999999999999999999".into(), "coefficient"),
        ("(x + 1)^9999999".into(), "coefficient"),
        ("(a+b+c+d+e+f+1)^9999+1".into(), "expanded size"),
        ("(a+b+c+d+e+f+sqrt(2))^9999".into(), "expanded size"),
        ("1/(a+b+c+d+e+f+1)^9999".into(), "expanded size"),
        ("x^99999999999999999999-1".into(), "exponent"),
        ("x + x^999999999".into(), "degree"),
        ("x + x^16777216*x".into(), "degree"),
        ("(x^9999 + 1)^9999".into(), "degree"),
        ("2^(1/99999)".into(), "degree of the field"),
        (variables.join("+"), "variables"),
    ] {
        let error = Reader::new().read(&text, &Options::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert!(error.message().contains(what), "{error}");
    }
}

#[test]
fn large_but_real_input_is_read() {
    let horner = format!("{}1{}", "1 + x*(".repeat(2500), ")".repeat(2500));
    assert_eq!(poly(&horner).terms().len(), 2501);
    assert_eq!(poly(&format!("{}x", "-".repeat(1_000_000))), poly("x"));
    assert_eq!(poly("(-1)^9999999999999*x^16777216").degrees(), [1 << 24]);
    assert_eq!(poly("I^4000000000000"), poly("-I^2"));
    assert_eq!(over(&field("2", &[], &[]), "(a+b+c+d+e+f+1)^1048576").terms().len(), 7);
}

#[test]
fn limits_are_adjustable() {
    let adjusted = |adjust: fn(&mut Limits), text| {
        let mut limits = Limits::default();
        adjust(&mut limits);
        Reader::new().read(text, &Options::new().limits(limits)).map(drop).map_err(|e| e.kind())
    };
    assert_eq!(adjusted(|l| l.degree = u32::MAX, "x^2147483647"), Ok(()));
    for (adjust, text) in [
        ((|l| l.degree = u32::MAX) as fn(&mut Limits), "x^2147483648"),
        (|l| l.nesting = 2, "(((x)))"),
        (|l| l.variables = 2, "x + y + z"),
        (|l| l.coefficient_bits = 10, "x + 99999*x"),
        (|l| l.expanded_bytes = 1000, "(x + y + 1)^20"),
        (|l| l.field_degree = 2, "sqrt(2) + sqrt(3)"),
    ] {
        assert_eq!(adjusted(adjust, text), Err(ErrorKind::Limit), "{text}");
    }
}
