//! Building fields, and refusing what is not one.

use polycleave::{ErrorKind, Field, Format, Options};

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

#[test]
fn a_constant_generates_its_own_field_and_no_more() {
    for (extension, shown, split, whole) in [
        ("sqrt(2)+sqrt(3)", "Q[sqrt(2)][sqrt(3)]", "x^2 - 6", "x^2 + 1"),
        ("I*sqrt(3)", "Q[sqrt(-3)]", "x^2 + 3", "x^2 + 1"),
        ("1 + sqrt(2)*sqrt(3)", "Q[sqrt(6)]", "x^2 - 6", "x^2 - 2"),
        ("{Sqrt[3],Sqrt[2],I}", "Q[sqrt(3)][sqrt(2)][I]", "x^2 + 6", "x^2 - 5"),
        ("a^2 = 2, b^2 == a", "Q[a^2 - 2][b^2 - a]", "x^4 - 2", "x^2 + 1"),
        ("exp(2*pi*I/13)", "Q[(-1)^(1/13)]", "x^2 - 13", "x^2 + 1"),
        (
            "exp(2*pi*I/7) + exp(-2*pi*I/7)",
            "Q[RootOf(_Z^3 + _Z^2 - 2*_Z - 1)]",
            "x^3 - 7*x + 7",
            "x^2 + 7",
        ),
        ("RootOf(2*y^3 - 4, y)", "Q[RootOf(_Z^3 - 2)]", "x^3 - 4", "x^2 + 3"),
        ("w = I*sqrt(3)", "Q[w^2 + 3]", "x^2 - w^2", "x^2 - 3"),
        ("w = sqrt(2)", "Q[sqrt(2)][w - sqrt(2)]", "x^2 - w*sqrt(2)", "x^2 - 3"),
        ("a = a^2 + 1", "Q[a^2 - a + 1]", "x^2 + 3", "x^2 - 3"),
        ("m := a^2 + 1", "Q[a^2 + 1]", "x^2 + 1", "x^2 - 3"),
    ] {
        let built = field("0", &[], &[extension]);
        assert_eq!(built.to_string(), shown);
        let is_irreducible = |text| over(&built, text).is_irreducible(&Options::new()).unwrap();
        assert!(!is_irreducible(split) && is_irreducible(whole), "{extension}");
        let extensions: Vec<_> = built.extensions().collect();
        assert_eq!(field("0", &[], &[&extensions.join(", ")]), built);
    }
    for (extension, shown) in [
        ("t^2 = x^2 + 1", "Q(x)[t^2 - x^2 - 1]"),
        ("x = z^2 + 1", "Q(x)[z^2 - x + 1]"),
        ("sqrt(x)*sqrt(2)/x", "Q(x)[sqrt(2*x)]"),
    ] {
        assert_eq!(field("0", &["x"], &[extension]).to_string(), shown);
    }
    let misplaced = try_field("0", &[], &["{I, a^}"]).unwrap_err();
    assert_eq!(misplaced.position().unwrap().column, 7);
}

#[test]
fn the_zeros_of_one_polynomial_are_told_apart() {
    let [a, b, c] = [1, 2, 3].map(|index| format!("RootOf(_Z^3 - _Z - 1, index = {index})"));
    let product = poly(&format!("(x - {a})*(x - {b})*(x - {c})"));
    assert_eq!(product.to_string(), "x^3 - x - 1");
    let f = poly(&format!("x - {a}^2*{b} + Root[#^2 - 5 &, 2] + CRootOf(y**2 + 1, 1)"));
    for format in [Format::Text, Format::Latex, Format::Python, Format::Mathematica] {
        assert_eq!(over(f.field(), &f.to_text(format)), f, "{format:?}");
    }
    // Here the first zero gives the others, and nothing says which is the second.
    let cyclic = "RootOf(x^3 - 3*x + 1, index = 1) + RootOf(x^3 - 3*x + 1, index = 2)";
    assert!(read(&Field::rationals(), cyclic).unwrap_err().message().contains("ambiguous"));
}

#[test]
fn a_finite_field_has_the_polynomial_that_its_size_gives() {
    let finite = |size: &str, seed| {
        Field::finite(size.parse::<polycleave::Integer>()?, "a", &Options::new().seed(seed))
    };
    for (size, shown) in [
        ("7", "GF(7)"),
        ("4", "GF(2)[a^2 + a + 1]"),
        ("2^8", "GF(2)[a^8 + a^4 + a^3 + a + 1]"),
        ("19^3", "GF(19)[a^3 + a + 1]"),
        ("13^2", "GF(13)[a^2 + 2]"),
        ("(2^89-1)^2", "GF(618970019642690137449562111)[a^2 + 1]"),
    ] {
        assert!((0..3).all(|seed| finite(size, seed).unwrap().to_string() == shown), "{size}");
    }
    assert_eq!(finite("257^6", 0).unwrap().minimal_polynomials().next().unwrap().degrees(), [6]);
    for size in ["0", "1", "-8", "12", "6^2", "(257*263)^2", "2^128+1"] {
        assert_eq!(finite(size, 0).unwrap_err().kind(), ErrorKind::InvalidField, "{size}");
    }
    assert_eq!(finite("2^10007", 0).unwrap_err().kind(), ErrorKind::Limit);
    let functions = finite("4", 0).unwrap().with_parameters(["t"]).unwrap();
    assert_eq!(functions, field("2", &["t"], &["a^2 + a + 1"]));
    assert!(finite("4", 0).unwrap().with_parameters(["a"]).is_err());
}
