//! Coefficients, derivatives, substitution and remainders.

use polycleave::{ErrorKind, Field, Options, Poly, Rational};

use crate::{field, over, poly};

/// Each field, with an element that needs all of it.
fn fields() -> [(Field, &'static str); 5] {
    [
        (Field::rationals(), "(2/3)"),
        (field("7", &[], &[]), "3"),
        (field("2^89 - 1", &[], &[]), "(1/5)"),
        (field("0", &[], &["a^2 - 2"]), "(a/3 + 1)"),
        (field("5", &["t"], &["a^2 - t"]), "(a/(t + 1))"),
    ]
}

#[test]
fn coefficients_and_derivatives_over_every_field() {
    let options = &Options::new();
    for (field, c) in fields() {
        let read = |text: &str| over(&field, &text.replace('c', c));
        let f = read("c*x^7*y + x^7 + c^2*x*y^2 - 1");
        let expected = [(7, read("c*y + 1")), (1, read("c^2*y^2")), (0, read("-1"))];
        assert_eq!(f.coefficients("x", options).unwrap(), expected);
        assert_eq!(f.coefficients("w", options).unwrap(), [(0, f.clone())]);
        assert_eq!(f.derivative("x", options).unwrap(), read("7*x^6*(c*y + 1) + c^2*y^2"));
        assert!(f.derivative("w", options).unwrap().is_zero());
        assert_eq!(f.total_degree(), 8);
        let listed = Poly::from_coefficients(&field, "y", [0, 2, 0, -1], options).unwrap();
        assert_eq!(listed, read("2*y^2 - 1"));
    }
    let f = over(&field("0", &["t"], &[]), "t*x");
    assert_eq!(f.derivative("t", options).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn substitution_is_simultaneous() {
    let options = &Options::new();
    for (field, c) in fields() {
        let read = |text: &str| over(&field, &text.replace('c', c));
        let f = read("x^9*y + c*x^2 - z");
        let images = [("x", &read("c*y + b")), ("y", &read("x")), ("w", &f)];
        let expected = read("(c*y + b)^9*x + c*(c*y + b)^2 - z");
        assert_eq!(f.substitute(images, options).unwrap(), expected);
        assert_eq!(f.evaluate([2, 0, -1], options).unwrap(), read("4*c + 1"));
        assert_eq!(f.evaluate([2, 0], options).unwrap_err().kind(), ErrorKind::Usage);
    }
    let (f, root) = (poly("x^2 - 1/2"), poly("sqrt(2)"));
    let value = f.substitute([("x", &root)], options).unwrap();
    assert_eq!(value.to_rational(), Some(Rational::new(3, 2).unwrap()));
    assert_eq!((f.to_rational(), root.to_rational()), (None, None));
    let twice = f.substitute([("x", &root), ("x", &f)], options);
    assert_eq!(twice.unwrap_err().kind(), ErrorKind::Usage);
    let huge = poly("x^10000000").evaluate([1000], options);
    assert_eq!(huge.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn the_remainder_has_no_multiple_of_the_leading_term() {
    let options = &Options::new();
    for (field, c) in fields() {
        let read = |text: &str| over(&field, &text.replace('c', c));
        for (g, q, r) in [
            ("c*x^2 + 1", "x^3 - c", "c*x + 2"),
            ("c*x*y^2 + x + z^5", "x^2*z + y^3 + c", "x^4*y + y^9 + z"),
            ("y*z - c", "x^2*y + z", "x^3*y^2 + x*z"),
            ("x + y", "x - c", "0"),
            ("c", "x", "0"),
            ("x^3", "0", "x^2"),
        ] {
            let f = read(&format!("({q})*({g}) + {r}"));
            assert_eq!(f.div_rem(&read(g), options).unwrap(), (read(q), read(r)), "{g}");
        }
    }
    assert_eq!(poly("x").div_rem(&poly("0"), options).unwrap_err().kind(), ErrorKind::Usage);
}
