//! Building fields, and refusing what is not one.

use polycleave::{ErrorKind, Field, Options};

use crate::{factored, field, over, poly, read, try_field};

#[test]
fn factors_depend_on_the_field() {
    for (field, text, product) in [
        (field("0", &[], &[]), "x^2 - 2*y^2", "x^2 - 2*y^2"),
        (field("0", &[], &["sqrt(2)"]), "x^2 - 2*y^2", "(x - sqrt(2)*y)*(x + sqrt(2)*y)"),
        (field("0", &[], &["I^2+1"]), "x^2 + 1", "(x - I)*(x + I)"),
        (field("0", &[], &["2*a^2-1"]), "x^2 - 2", "(x - 2*a)*(x + 2*a)"),
        (field("0", &[], &[]), "x^2 + 2*sqrt(3)*x + 3", "(x + sqrt(3))^2"),
        (field("7", &[], &[]), "2*x^2 - 4", "2*(x + 3)*(x + 4)"),
        (field("2^89-1", &[], &[]), "x^2 + 3*x + 2", "(x + 1)*(x + 2)"),
        (field("0", &["t"], &[]), "x^2/t - t", "(1)/(t)*(x - t)*(x + t)"),
        (field("0", &["t"], &["z^2-t^3"]), "x^2 - t", "(1)/(t^2)*(t*x - z)*(t*x + z)"),
    ] {
        assert_eq!(factored(&field, text), product);
    }
}

#[test]
fn what_is_no_field_is_refused_with_the_reason() {
    for (p, extensions, reason) in [
        ("15", &[][..], "not a prime"),
        ("1", &[], "not a prime"),
        ("-7", &[], "not a prime"),
        ("2^128+1", &[], "not a prime"),
        ("0", &["t^2-1"], "(t - 1)*(t + 1)"),
        ("2", &["a^2+1"], "(a + 1)^2"),
        ("0", &["a^2-2", "b^2-8"], "(b - 2*a)*(b + 2*a)"),
        ("0", &["a^2-b"], "2 new symbols (a, b)"),
        ("0", &["a^2-2", "a^3-2"], "no new symbol"),
        ("0", &["sqrt(4)"], "no new symbol"),
        ("0", &["I^2-2"], "no new symbol"),
        ("0", &["sqrt(2)*sqrt(3)"], "one at a time"),
        ("0", &["a-a"], "constant"),
        ("0", &["a^2-2", "sqrt(2)"], "ambiguous"),
        ("7", &["sqrt(2)"], "ambiguous"),
    ] {
        let error = try_field(p, &[], extensions).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidField, "{error}");
        assert!(error.message().contains(reason), "{error}");
    }
    assert!(try_field("0", &["t", "t"], &[]).is_err());
    assert!(field("0", &[], &["I"]).with_parameters(["t"]).is_err());
}

#[test]
fn a_radical_extends_a_field_only_once() {
    let biquadratic = field("0", &[], &["sqrt(2)", "sqrt(3)", "sqrt(6)", "sqrt(8)"]);
    assert_eq!(biquadratic.to_string(), "Q[sqrt(2)][sqrt(3)]");
    assert_eq!(over(&biquadratic, "sqrt(24)").to_string(), "2*sqrt(2)*sqrt(3)");
    let rational_functions = field("0", &["t"], &[]);
    assert!(over(&rational_functions, "sqrt(t) - (t^(1/4))^2").is_zero());
    assert!(read(&rational_functions, "sqrt(t^2)").is_err());
}

#[test]
fn a_field_is_rebuilt_from_its_extensions() {
    let built = field("0", &["s"], &["I", "3*b^2 - s", "sqrt(b + I)"]);
    let extensions: Vec<_> = built.extensions().collect();
    let again = field("0", &["s"], &extensions.iter().map(String::as_str).collect::<Vec<_>>());
    assert_eq!(built, again);
    assert_ne!(field("0", &[], &["a^2-2"]), field("0", &[], &["a^2-3"]));
}

#[test]
fn operands_meet_in_the_larger_field() {
    let options = Options::new();
    let product = (&poly("x + sqrt(2)") * &poly("sqrt(3)")).unwrap();
    assert_eq!(product, poly("sqrt(3)*x + sqrt(2)*sqrt(3)"));
    assert_eq!(poly("x^2 - 2").gcd(&poly("x - sqrt(2)"), &options).unwrap(), poly("x - sqrt(2)"));
    let (gf7, with_t) = (Field::prime(7).unwrap(), field("0", &["t"], &[]));
    assert_eq!(poly("x/2 - 1").over(&gf7, &options).unwrap(), over(&gf7, "4*x + 6"));
    assert_eq!(poly("t*x/3").over(&with_t, &options).unwrap().variables(), ["x"]);
    assert!(poly("x/7").over(&gf7, &options).is_err());
    assert!(over(&gf7, "x").over(&Field::rationals(), &options).is_err());
    assert_eq!((&poly("x") + &over(&gf7, "x")).unwrap_err().kind(), ErrorKind::Usage);
}
