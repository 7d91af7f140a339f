//! Every output reads back to what was written.

use fastrand::Rng;
use polycleave::{Field, Format, Options, Poly, Rational, RationalFunction};

use crate::{factored, field, read};

const FORMATS: [Format; 4] = [Format::Text, Format::Latex, Format::Python, Format::Mathematica];

const NAMES: &[&str] = &[
    "x", "y", "e", "i", "x1", "x_1", "x[1]", "x_1[2,3]", "alpha", "alpha_x", "lambda", "a_b_c",
    "_u", "v_", "w__2", "long", "x_01", "é", "Gamma", "k_1x",
];

fn random(field: &Field, names: &[&str], rng: &mut Rng) -> Poly {
    let width = names.len() + field.generators().len() + field.parameters().len();
    let terms = (0..rng.usize(1..4)).map(|_| {
        let exponents: Vec<_> = (0..width).map(|_| rng.u32(0..5).saturating_sub(2)).collect();
        (exponents, Rational::new(rng.i64(-12..12), [1, 1, 3][rng.usize(..3)]).unwrap())
    });
    Poly::from_terms(field, names.iter().copied(), terms, &Options::new()).unwrap()
}

#[test]
fn quotients_and_products_read_back() {
    let (mut rng, options) = (Rng::with_seed(7), Options::new());
    for field in [
        field("0", &[], &[]),
        field("7", &[], &[]),
        field("2^89-1", &[], &[]),
        field("2", &[], &["g^2+g+1"]),
        field("0", &[], &["I", "3^(1/3)"]),
        field("0", &[], &["sqrt(1+sqrt(2))"]),
        field("0", &[], &["(-2)^(1/3)"]),
        field("0", &[], &["2^(1/4)"]),
        field("0", &["t_0"], &["2*g^2-t_0"]),
        field("5", &["t"], &["sqrt(t+1)"]),
    ] {
        for _ in 0..25 {
            let mut names = NAMES.to_vec();
            rng.shuffle(&mut names);
            // The reader puts variables in natural order, which fixes a denominator's sign.
            let mut draw =
                || crate::over(&field, &random(&field, &names[..2], &mut rng).to_string());
            let (top, bottom) = (draw(), draw());
            let f = RationalFunction::new(&top, &bottom, &options).unwrap_or(top.into());
            let product = f.squarefree(&options).unwrap();
            assert_eq!(product.expand(&options).unwrap(), f);
            for format in FORMATS {
                for text in [f.to_text(format), product.to_text(format)] {
                    assert_eq!(read(&field, &text).as_ref(), Ok(&f), "{text}");
                }
            }
        }
    }
}

#[test]
fn each_format_has_its_spelling() {
    let f: RationalFunction = "-3/2*(x_1 - sqrt(2)*lambda)^2/(x1*my_y^3)".parse().unwrap();
    let product = f.factor(&Options::new()).unwrap();
    assert_eq!(
        FORMATS.map(|format| product.to_text(format)),
        [
            "-3/4*(2*lambda - sqrt(2)*x_1)^2/(my_y^3*x1)",
            r"-\frac{\frac{3}{4} \left(2 \lambda - \sqrt{2} x_{1}\right)^{2}}{\mathit{my}_{y}^{3} \mathit{x1}}",
            "-Rational(3, 4)*(2*Symbol('lambda') - sqrt(2)*x_1)**2/(my_y**3*x1)",
            "-3/4*(2*lambda - Sqrt[2]*Subscript[x, 1])^2/(Subscript[my, y]^3*x1)",
        ]
    );
}

#[test]
fn products_have_no_needless_parts() {
    for (text, product) in [
        ("0", "0"),
        ("-6/4", "-3/2"),
        ("x^2 + 1", "x^2 + 1"),
        ("-x - 1", "-(x + 1)"),
        ("y*x^3 + y*x^2", "x^2*y*(x + 1)"),
        ("1/x", "1/x"),
        ("(1 + I)*x", "(I + 1)*x"),
    ] {
        assert_eq!(factored(&Field::rationals(), text), product);
    }
}

#[test]
fn reserved_words_with_an_index_are_names_in_every_format() {
    for name in ["i_[1]", "i_1", "I[1]", "I_1", "e[2]", "sin[1]", "Symbol[1]", "_[1]"] {
        let f = crate::poly(&format!("x*{name} + 1"));
        assert!(f.variables().iter().any(|variable| variable == name));
        for format in [Format::Text, Format::Latex, Format::Python, Format::Mathematica] {
            assert_eq!(f.to_text(format).parse().as_ref(), Ok(&f), "{name} in {format:?}");
        }
    }
}
