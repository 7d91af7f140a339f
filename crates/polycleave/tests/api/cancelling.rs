//! The canceller against the reader, which takes gcds.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use fastrand::Rng;
use polycleave::{Canceller, ErrorKind, Format, Limits, Options, Reader, Result};

use crate::fractions::{fields, fraction};

fn written(canceller: &mut Canceller, text: &str, options: &Options) -> Result<String> {
    let mut answer = String::new();
    canceller.write(text, Format::Text, &mut answer, options).map(|()| answer)
}

/// Answers, errors and warnings are all the reader's, whatever has been remembered.
#[track_caller]
fn agree(reader: &Reader, texts: impl IntoIterator<Item = String>, options: &Options) {
    let (mut canceller, plain) = (Canceller::new(reader.clone()), &Options::new());
    for text in texts {
        let reading = reader.read(&text, plain);
        let value = reading.clone().and_then(|reading| reading.into_function());
        let expected = value.clone().and_then(|f| f.to_fraction(Format::Text, plain));
        assert_eq!(written(&mut canceller, &text, options), expected, "{text}");
        if let (Ok(reading), Ok(_)) = (reading, &value) {
            assert_eq!(canceller.warnings(), reading.warnings(), "{text}");
        }
        assert_eq!(canceller.cancel(&text, options), value, "{text}");
    }
}

fn expression(depth: u32, leaves: &[&str], rng: &mut Rng) -> String {
    if depth == 0 || rng.u8(..6) == 0 {
        return leaves[rng.usize(..leaves.len())].into();
    }
    let [a, b, c] = [(); 3].map(|()| expression(depth - 1, leaves, rng));
    match rng.u8(..8) {
        0 => format!("{a}+-({b})"),
        1 => format!("{a} - {b} + {c}"),
        2 => format!("({a})*({b})"),
        3 => format!("({a})/({b})"),
        4 => format!("-({a})/({b})*({c})"),
        5 => format!("({a})^({})", rng.i8(-2..3)),
        6 => format!("({a})/({b})+({c})/({b})"),
        _ => format!("({a})*({b})/({c})-{a}"),
    }
}

#[test]
fn random_expressions_agree_with_the_reader() {
    let terms = ["0", "1", "-2", "6", "x", "y", "3*x^2", "x*y", "4611686018427387904", "y^-1"];
    let sums = ["x", "2", "x-y", "2*x+2", "x^2-y^2", "x^2*y+x*y", "d-4", "x^2+2*x+1", "x*d+y^2+1"];
    let long = ["x", "x^2-1", "123456789012345678901234567890*x+y", "x+1", "y-10^40", "3^90*x-1"];
    let declared = Reader::new().variables(["y", "d", "x"]).unwrap();
    for (seed, leaves) in [&terms[..], &sums, &long].into_iter().enumerate() {
        let rng = &mut Rng::with_seed(seed as u64);
        for (reader, unlucky) in [(&declared, 0), (&Reader::new(), 0), (&declared, 2)] {
            let texts = (0..60).map(|round| expression(1 + round % 3, leaves, rng));
            agree(reader, texts, &Options::new().unlucky_draws(unlucky));
        }
    }
}

#[test]
fn what_the_fast_routes_decline_is_left_to_the_reader() {
    let many: Vec<_> = (0..20).map(|index| format!("1/a{index}")).collect();
    let texts = "x/(x+y); 1/(x-x); (y-y)^(-1); 0^0; x^2^3; -2^2; 2x/4; 1/2x; x y; (x; x); ; x+; \
                 x,y; x**2/x; 1e3*x; 0.5/x; x^200/x^100; (x^5000-1)/(x-1)*0+x^5000/x; 1/(x^200+y); \
                 I^2+x; sqrt(8)/x; xy/x; xy/x; x^(1/2); (x+1)^-2*(x^2-1); \\frac{x}{x^2}; x[1]/x; \
                 -9223372036854775807-1; 1/-9223372036854775808; 2^64/2^63; x^99999999999999999999; \
                 007*x; 2*3*x^0; x^(2; x\0; (x+y+1)^99999999; ((x+1)^60)^0; x^127*x^127/x^(-127); \
                 2+0-- x; -- x; y-- x; x*-- y; 1/(x--- y); x-- 1; x--y; x- - y";
    let texts = texts.split("; ").map(String::from).chain([
        format!("{}x{}", "(".repeat(300), ")".repeat(300)),
        many[..9].join("+"),
        many.join("+"),
        "(x^2-1)/(x-1)".into(),
    ]);
    let texts: Vec<_> = texts.collect();
    agree(&Reader::new(), texts.clone(), &Options::new());
    agree(&Reader::new().variables(["x", "y"]).unwrap(), texts, &Options::new());
}

#[test]
fn every_field_works() {
    let rng = &mut Rng::with_seed(4);
    for (field, elements) in fields() {
        let texts =
            (0..3).map(|_| format!("{} - {}", fraction(elements, rng), fraction(elements, rng)));
        agree(&Reader::new().field(&field), texts, &Options::new());
    }
}

#[test]
fn forgetting_factors_changes_no_answer() {
    let mut canceller = Canceller::new(Reader::new()).compact();
    for k in 3..2300 {
        let text = format!("1/(x+{k})+(x+{})/(x^2+{}*x+{k})", k - 1, k + 1);
        let expected = format!("(2*x+{k})/(x^2+{}*x+{k})", k + 1);
        assert_eq!(written(&mut canceller, &text, &Options::new()), Ok(expected));
    }
}

#[test]
fn limits_and_the_flag_are_obeyed() {
    let mut canceller = Canceller::new(Reader::new());
    assert!(written(&mut canceller, "1/(x+1)", &Options::new()).is_ok());
    let mut limits = Limits::default();
    limits.degree = 5;
    let refused = written(&mut canceller, "x^6", &Options::new().limits(limits));
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Limit);
    let flag = Arc::new(AtomicBool::new(true));
    let options = Options::new().cancel(Arc::clone(&flag));
    let stopped = written(&mut canceller, "1/x+1/(x+1)", &options);
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Cancelled);
    flag.store(false, Ordering::Relaxed);
    assert_eq!(written(&mut canceller, "1/x-1/(x+1)", &options).unwrap(), "1/(x^2 + x)");
}
