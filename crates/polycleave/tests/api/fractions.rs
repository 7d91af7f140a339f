//! Arithmetic on rational functions, and partial fractions.

use fastrand::Rng;
use polycleave::{ErrorKind, Field, Format, Options, RationalFunction, Reader};

use crate::{field, over, poly, read};

/// One field of each kind, with the names of some of its elements.
pub fn fields() -> Vec<(Field, &'static [&'static str])> {
    vec![
        (Field::rationals(), &["7"]),
        (field("2", &[], &[]), &["1"]),
        (field("101", &[], &[]), &["7"]),
        (field("2^89-1", &[], &[]), &["7"]),
        (field("3", &[], &["a^2 + 1"]), &["a"]),
        (field("0", &[], &["sqrt(2)"]), &["sqrt(2)"]),
        (field("0", &["t"], &[]), &["t", "(1/t)"]),
    ]
}

/// A fraction in `x` and `y` whose denominator has repeated factors, in few enough kinds to recur.
pub fn fraction(elements: &[&str], rng: &mut Rng) -> String {
    let factors = ["x", "y", "(x + @)", "(x*y + 1)", "(x - y)", "(x^2 + @*y)", "(y*x^2 + x + 1)"];
    let mut factor = || {
        let element = elements[rng.usize(..elements.len())];
        format!("{}^{}", factors[rng.usize(..factors.len())].replace('@', element), rng.u8(0..3))
    };
    format!("({}*{} + 5*{})/({}*{})", factor(), factor(), factor(), factor(), factor())
}

pub fn in_x_and_y(field: &Field, text: &str) -> RationalFunction {
    let reader = Reader::new().field(field).variables(["x", "y"]).unwrap();
    reader.read(text, &Options::new()).unwrap().into_function().unwrap()
}

#[test]
fn arithmetic_agrees_with_reading_the_whole_expression() {
    let (rng, options) = (&mut Rng::with_seed(1), &Options::new());
    for (field, elements) in fields() {
        for _ in 0..6 {
            let (a, b) = (fraction(elements, rng), fraction(elements, rng));
            let value = |text: &str| in_x_and_y(&field, text);
            let (f, g) = (&value(&a), &value(&b));
            assert_eq!((f + g).unwrap(), value(&format!("{a} + {b}")));
            assert_eq!((&(f + g).unwrap() - g).unwrap(), *f);
            assert_eq!((f * g).unwrap(), value(&format!("({a})*({b})")));
            if !g.numerator().is_zero() {
                assert_eq!((f / g).unwrap(), value(&format!("({a})/({b})")));
                assert_eq!(g.pow(-2, options).unwrap(), value(&format!("({b})^-2")));
            }
            assert_eq!(value(&f.to_fraction(Format::Text, options).unwrap()), *f);
        }
    }
}

#[test]
fn operands_may_differ_in_variables_and_radicals() {
    let value = |text: &str| text.parse::<RationalFunction>().unwrap();
    assert_eq!(&value("1/(y - z)") * &value("x"), Ok(value("x/(y - z)")));
    assert_eq!(&value("1/(x^2 - 2)") * &value("x - sqrt(2)"), Ok(value("1/(x + sqrt(2))")));
    assert_eq!((&value("x") / &value("0")).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(value("0").pow(-1, &Options::new()).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(value("1/x").pow(0, &Options::new()), Ok(value("1")));
}

#[test]
fn fractions_have_one_slash_and_few_brackets() {
    for (text, format, expected) in [
        ("0/x", Format::Text, "0"),
        ("-2*x/4", Format::Text, "-x/2"),
        ("x/2 + 1/3", Format::Text, "(3*x + 2)/6"),
        ("3*x/(-y^2)", Format::Text, "-3*x/y^2"),
        ("1/(x*y)", Format::Text, "1/(x*y)"),
        ("1/(2*x + 2)", Format::Latex, "\\frac{1}{2 x + 2}"),
        ("-2/4", Format::Python, "Rational(-1, 2)"),
        ("x^-2", Format::Python, "1/x**2"),
    ] {
        let f: RationalFunction = text.parse().unwrap();
        assert_eq!(f.to_fraction(format, &Options::new()).unwrap(), expected);
    }
    let f = read(&field("0", &["t"], &[]), "1/t + 1/(2*x)").unwrap();
    assert_eq!(f.to_fraction(Format::Text, &Options::new()).unwrap(), "(2*x + t)/(2*t*x)");
}

#[test]
fn multiples_and_cofactors() {
    let options = &Options::new();
    for (a, b, multiple) in [("4*x", "-6*y", "12*x*y"), ("x/2", "x^2/3", "x^2"), ("0", "x", "0")] {
        assert_eq!(poly(a).lcm(&poly(b), options), Ok(poly(multiple)));
    }
    assert_eq!(poly("0").cofactors(&poly("0"), options), Ok((poly("0"), poly("0"), poly("0"))));
    assert_eq!(
        poly("0").cofactors(&poly("-x/2"), options),
        Ok((poly("x"), poly("0"), poly("-1/2")))
    );
    for (field, elements) in fields() {
        let value = |text: &str| over(&field, &text.replace('@', elements[elements.len() - 1]));
        let (a, b) = (value("(x + @)*(x*y + 1)/5"), value("(x + @)*(y + 1)"));
        let (gcd, left, right) = a.cofactors(&b, options).unwrap();
        assert_eq!(Ok(&gcd), a.gcd(&b, options).as_ref());
        assert_eq!(((&gcd * &left).unwrap(), (&gcd * &right).unwrap()), (a.clone(), b.clone()));
        assert_eq!(a.lcm(&b, options), &gcd * &value("(x*y + 1)*(y + 1)"));
    }
}

#[test]
fn partial_fractions_in_one_variable() {
    for (text, expected) in [
        ("0", "0"),
        ("1/(y^2 - 1)", "1/((y - 1)*(y + 1))"),
        ("x^3/(x^2 - 1)", "x + 1/(2*(x - 1)) + 1/(2*(x + 1))"),
        ("1/(x^2*(x^2 + 1))", "1/x^2 - 1/(x^2 + 1)"),
        ("1/((x + y)*(x + z))", "1/((x + z)*(y - z)) - 1/((x + y)*(y - z))"),
        ("x^2/(x*y + 1)", "(x*y - 1)/y^2 + 1/(y^2*(x*y + 1))"),
        ("x^-1000000", "1/x^1000000"),
    ] {
        let f: RationalFunction = text.parse().unwrap();
        assert_eq!(f.apart_in("x", &Options::new()).unwrap().to_string(), expected);
    }
    let f = read(&field("0", &["t"], &[]), "1/x").unwrap();
    assert_eq!(f.apart_in("t", &Options::new()).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn each_term_has_one_pole_and_a_lower_degree() {
    let rng = &mut Rng::with_seed(2);
    for (field, elements) in fields() {
        for round in 0..6 {
            let (f, place) = (in_x_and_y(&field, &fraction(elements, rng)), round % 2);
            let parts = f.apart_in(["x", "y"][place], &Options::new()).unwrap();
            assert_eq!(in_x_and_y(&field, &parts.to_string()), f);
            for (index, term) in parts.terms().iter().enumerate() {
                let degrees = term.denominator().iter().map(|(f, _)| f.degrees()[place]);
                match degrees.filter(|&degree| degree > 0).collect::<Vec<_>>()[..] {
                    [] => assert_eq!(index, 0),
                    [degree] => assert!(term.numerator().degrees()[place] < degree),
                    _ => panic!("{term} has two poles"),
                }
            }
        }
    }
}

#[test]
fn partial_fractions_in_several_variables() {
    for (text, expected) in [
        ("x*y + 1/2", "x*y + 1/2"),
        ("1/(x^2 - 1)", "1/(2*(x - 1)) - 1/(2*(x + 1))"),
        ("(x + y)/(x*y)", "1/y + 1/x"),
        ("1/(x*y*(x + y + 1))", "1/(x*y) - 1/(y*(x + y + 1)) - 1/(x*(x + y + 1))"),
        ("1/(x*(x*y + 1))", "1/x - y/(x*y + 1)"),
        ("(2*y - x)/(y*(x + y)*(y - x))", "-1/(2*y*(x - y)) + 3/(2*y*(x + y))"),
    ] {
        let f: RationalFunction = text.parse().unwrap();
        assert_eq!(f.apart(&Options::new()).unwrap().to_string(), expected);
    }
}

#[test]
fn factors_without_a_common_zero_are_parted() {
    let rng = &mut Rng::with_seed(3);
    for (field, elements) in fields() {
        let apart = [["x", "x*y + 1"], ["y", "x*y + 1"], ["x", "y*x^2 + x + 1"]];
        let apart = apart.map(|pair| pair.map(|text| over(&field, text)));
        for _ in 0..4 {
            let text = fraction(elements, rng) + "/(x*y + 1)/x";
            let f = in_x_and_y(&field, &text);
            let parts = f.apart(&Options::new()).unwrap();
            assert_eq!(in_x_and_y(&field, &parts.to_string()), f);
            for term in parts.terms() {
                let has = |f: &polycleave::Poly| term.denominator().iter().any(|own| own.0 == *f);
                assert!(!apart.iter().any(|pair| pair.iter().all(has)), "{term} in {text}");
            }
        }
    }
}
