//! Arithmetic, equality, and the relatives of factoring, over each kind of field.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};

use polycleave::{ErrorKind, Event, Field, Integer, Method, Options, Poly, Reader};

use crate::{field, over, poly};

fn fields() -> [Field; 5] {
    [
        field("0", &[], &[]),
        field("101", &[], &[]),
        field("2^89-1", &[], &[]),
        field("0", &[], &["a^3-2"]),
        field("101", &["t"], &[]),
    ]
}

#[test]
fn divisors_contents_and_roots() {
    let options = &Options::new();
    for field in fields() {
        let f = |text| over(&field, text);
        assert_eq!(f("x^2-y^2").gcd(&f("x^3/3-y^3/3"), options), Ok(f("x-y")));
        assert_eq!(f("0").gcd(&f("-x"), options), Ok(f("x")));
        assert_eq!(f("x^2-y^2").divide(&f("2x+2y"), options), Ok(f("(x-y)/2")));
        assert_eq!(f("x").divide(&f("y"), options).unwrap_err().kind(), ErrorKind::NoResult);
        assert_eq!(f("x").divide(&f("0"), options).unwrap_err().kind(), ErrorKind::Usage);
        assert_eq!(f("-2/3*(y+1)*(x+y)").content("x", options), Ok((f("-2/3*(y+1)"), f("x+y"))));
        assert_eq!(f("5*(x+y)^3/7").root(3, options), Ok((f("5/7"), f("x+y"))));
        assert_eq!(f("x^3+y").root(3, options).unwrap_err().kind(), ErrorKind::NoResult);
        assert_eq!(f("(x-3)^2*(x-1)").roots(options), Ok(vec![(f("1"), 1), (f("3"), 2)]));
        assert!(f("x*y").roots(options).is_err() && f("0").roots(options).is_err());
        let verdicts =
            ["x*y+1", "x^2-y^2", "x^2", "3", "0"].map(|text| f(text).is_irreducible(options));
        assert_eq!(verdicts, [true, false, false, false, false].map(Ok));
        let parts = f("4*(x^2+y^2-1)*(x+2)*(x+y)^2").squarefree(options).unwrap();
        assert_eq!(parts.factors(), [(f("x+y"), 2), (f("(x^2+y^2-1)*(x+2)"), 1)]);
        assert_eq!(parts.unit(), &f("4"));
    }
    assert_eq!(poly("6*x").gcd(&poly("4*x^2"), options), Ok(poly("2*x")));
}

#[test]
fn equality_ignores_the_order_of_variables() {
    let reversed = Reader::new().variables(["z", "y", "x"]).unwrap();
    let other = reversed.read("x^2 + 3*y", &Options::new()).unwrap().into_poly().unwrap();
    let all = [poly("x^2 + 3*y"), other, poly("x^2 + 3*y + w - w"), poly("y^2 + 3*x")];
    assert_eq!(HashSet::from(all).len(), 2);
    assert_ne!(poly("x"), poly("x/2"));
    assert_ne!(poly("x"), over(&field("5", &[], &[]), "x"));
}

#[test]
fn terms_go_out_and_in() {
    let options = &Options::new();
    for field in fields() {
        let f = over(&field, "(x/3 - 2^70*y + a + t)^3");
        assert_eq!(Poly::from_terms(&field, f.variables(), f.terms(), options), Ok(f));
    }
    let f = over(&field("0", &["t"], &[]), "x/(2*t)");
    assert_eq!(f.denominator().unwrap().to_string(), "2*t");
    assert!(Poly::from_terms(f.field(), ["x"], [([1], 1)], options).is_err());
    assert!(Poly::from_terms(f.field(), ["t"], [([1, 1], 1)], options).is_err());
    let n: Integer = "-2^100".parse().unwrap();
    assert_eq!(Integer::from_le_bytes(&n.to_le_bytes()), n);
}

#[test]
fn every_method_can_be_forced_and_agrees() {
    let plane = poly("(x^3 + x*y + y^2 + 1)*(x^2 - y^3 + 2)");
    let space = poly("(x^2 + y*z + 3*z^3 + 1)*(x^2 - y^2*z + x + 2)");
    let gaussian = poly("(x^2 + I*y + 1)*(x - y^2 + 2*I)");
    for &method in Method::ALL {
        let options = &Options::new().method(method).seed(3);
        let f = match method {
            Method::Iterated | Method::Projective | Method::Homotopy => &space,
            Method::Efactor | Method::Trager => &gaussian,
            _ => &plane,
        };
        match f.factor(options) {
            Ok(found) => assert_eq!(Ok(found), f.factor(&Options::new()), "{method}"),
            Err(error) => {
                assert_eq!((method, error.kind()), (Method::Weighted, ErrorKind::NotApplicable))
            }
        }
        let takes_gcd = matches!(method, Method::Auto | Method::Iterated | Method::Weighted);
        let expected = if takes_gcd { Ok(space.clone()) } else { Err(ErrorKind::NotApplicable) };
        let multiple = (&space * &plane).unwrap();
        assert_eq!(
            multiple.gcd(&(&space * &poly("z + x")).unwrap(), options).map_err(|e| e.kind()),
            expected
        );
        assert_eq!(method.name().parse(), Ok(method));
    }
}

#[test]
fn absolute_factors_divide_over_their_fields() {
    let options = &Options::new();
    for (p, text, conjugates) in
        [("0", "3*(x^3-2*y^3)^2*(x+y^2)/2", vec![1, 3]), ("7", "x^2+y^2", vec![2])]
    {
        let f = over(&field(p, &[], &[]), text);
        let found = f.factor_absolute(options).unwrap();
        assert_eq!(
            found.factors.iter().map(|class| class.conjugates).collect::<Vec<_>>(),
            conjugates
        );
        assert_eq!(&found.unit, f.factor(options).unwrap().unit());
        assert!(found.factors.iter().all(|class| f.divide(&class.factor, options).is_ok()));
    }
}

#[test]
fn threads_and_observers_change_nothing() {
    let f = poly("(x^2 + y*z + 1)^2*(x*y - z^2)*(x^4 + 1)");
    let notes = Arc::new(Mutex::new(String::new()));
    let heard = Arc::clone(&notes);
    let observed = Options::new().observer(move |event| {
        if let Event::Note { text, .. } = event {
            heard.lock().unwrap().push_str(text);
        }
    });
    for options in [observed, Options::new().threads(1), Options::new().threads(3).seed(9)] {
        assert_eq!(f.factor(&options), f.factor(&Options::new()));
    }
    assert!(notes.lock().unwrap().contains("irreducible"));
}
