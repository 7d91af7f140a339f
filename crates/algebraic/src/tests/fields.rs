//! Checking fields, their arithmetic, and inputs that have tripped other systems.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use polycleave_arith::context::{Event, Observer, Settings};
use polycleave_arith::{Context, ErrorKind, Route};

use super::{Ring, assert_product, cx, parse};
use crate::{Factors, Fraction, TowerError};

fn fraction(ring: &Ring, numerator: &str, denominator: &str) -> Fraction {
    Fraction { numerator: ring.parse(numerator), denominator: ring.parse(denominator) }
}

#[test]
fn a_reducible_minimal_polynomial_is_shown_with_its_factors() {
    let tower = ["a: a^2 - 2", "b: b^2 - 3", "c: c^2 - 6", "d: d^2 - 5"];
    let Err(TowerError::Reducible { index, factors }) = Ring::checked("", 0, "", &tower) else {
        panic!()
    };
    assert_eq!(index, 2);
    assert_eq!(factors, ["c - ab", "c + ab"].map(|g| (parse(g, "dcba"), 1)));
    for (p, tower) in [(2, "z: z^2 - t^2"), (5, "z: z^2 + 1"), (0, "z: (z - t)^2")] {
        assert!(matches!(Ring::checked("", p, "t", &[tower]), Err(TowerError::Reducible { .. })));
    }
}

#[test]
fn what_is_no_field_is_refused() {
    let Err(TowerError::Other(error)) = Ring::checked("", 3, "t", &["z: 3z + t"]) else { panic!() };
    assert_eq!(error.kind(), ErrorKind::InvalidField);
    assert!(error.message().contains("constant"));
}

#[test]
fn arithmetic_is_in_the_given_generators() {
    let (ring, cx) = (Ring::new("x", 0, "t", &["z: 2tz^2 - 1", "w: zw^2 - 3"]), &mut cx());
    let tower = &ring.tower;
    assert_eq!(
        tower.reduce(&ring.parse("xz^3 + w^2"), cx),
        Ok(fraction(&ring, "xz + 12t^2z", "2t"))
    );
    let mut inverse = |a| tower.div_exact(&ring.parse("1"), &ring.parse(a), cx);
    assert_eq!(inverse("w"), Ok(Some(fraction(&ring, "wz", "3"))));
    assert_eq!(inverse("zw^2 - 3"), Ok(None));
    let (product, divisor) = (ring.parse("(wx + t)(zx - 1)"), ring.parse("5t(wx + t)"));
    assert_eq!(tower.div_exact(&product, &divisor, cx), Ok(Some(fraction(&ring, "zx - 1", "5t"))));
    assert_eq!(tower.div_exact(&product, &ring.parse("x + 1"), cx), Ok(None));
    assert_eq!(tower.div_exact(&product, &ring.parse("0"), cx), Ok(None));
}

#[test]
fn high_powers_of_a_generator_are_reduced_or_refused() {
    let ring = Ring::new("x", 2, "", &["a: a^2 + a + 1"]);
    assert_eq!(
        ring.tower.reduce(&ring.parse("a^2000000000"), &mut cx()),
        Ok(fraction(&ring, "a + 1", "1"))
    );
    let ring = Ring::new("x", 0, "", &["a: a^2 - 2"]);
    assert_eq!(
        ring.tower.reduce(&ring.parse("a^401"), &mut cx()),
        Ok(fraction(&ring, "2^200a", "1"))
    );
    assert_eq!(
        ring.tower.reduce(&ring.parse("a^2000000000"), &mut cx()).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn constants_have_no_factors() {
    let ring = Ring::new("x", 0, "t", &["z: z^2 - t^3 - 1"]);
    ring.assert_factors("z^2 - t^3 - 1", &[]);
    ring.assert_factors("3z + t", &[]);
    assert_eq!(ring.tower.is_irreducible(&ring.parse("t"), &mut cx()), Ok(false));
    assert_eq!(
        ring.tower.gcd_with(&ring.parse("0"), &ring.parse("tx"), Route::Auto, &mut cx()),
        Ok(ring.parse("x"))
    );
}

#[test]
fn number_fields_of_every_kind() {
    let ring = Ring::new("xyz", 0, "", &["a: a^2 - 2", "b: b^3 - 3"]);
    ring.assert_factors(
        "bax + bx^3 + 2bxy - az - x^2z - 2yz",
        &[("3x - b^2z", 1), ("x^2 + 2y + a", 1)],
    );
    let ring = Ring::new("y", 0, "", &["a: 8a^4 + 188a^2 - 2217"]);
    ring.assert_factors(
        "(8y^4 + 188y^2 - 2217)^2",
        &[("y - a", 2), ("y + a", 2), ("2y^2 + 2a^2 + 47", 2)],
    );
    let ring = Ring::new("xy", 0, "", &["a: 2a - 3", "i: i^2 + 1"]);
    ring.assert_factors("x^3y + a^2xy^3", &[("x", 1), ("y", 1), ("2x + 3iy", 1), ("2x - 3iy", 1)]);
    let ring = Ring::new("x", 0, "", &["a: a^2 - 2", "b: b^2 - 3", "c: c^2 - 5"]);
    ring.assert_factors("(x^2 - 30)(x^2 - 7)", &[("x - abc", 1), ("x + abc", 1), ("x^2 - 7", 1)]);
}

#[test]
fn tall_towers_are_factored_in_their_own_basis() {
    let tower = ["a: a^2 - 2", "b: b^2 - 3", "c: c^2 - 5", "d: d^2 - a - 7"];
    let ring = Ring::new("x", 0, "", &tower);
    // Over the tower the last factor is irreducible, but no degree pattern says so.
    let factors = ["2x + c + 1", "x^2 + 1000003abdx + c", "3x^3 + dx + 2^40b", "x^4 - 48x^2 + 4"];
    let f = ring.parse(&factors.map(|g| format!("({g})")).concat());
    let mut expected = factors.map(|g| (ring.parse(g), 1));
    expected.sort();
    assert_eq!(ring.tower.factor(&f, Route::Auto, &mut cx()).unwrap().1, expected);
}

#[test]
fn a_dependent_root_is_found_among_many() {
    let tower: Vec<_> = "abcdefgh"
        .chars()
        .zip([2, 3, 5, 7, 11, 13, 17, 19])
        .map(|(r, p)| format!("{r}: {r}^2 - {p}"))
        .collect();
    let ring = Ring::new("x", 0, "", &tower.iter().map(String::as_str).collect::<Vec<_>>());
    let factors = ring.tower.factor(&ring.parse("x^2 - 57"), Route::Auto, &mut cx()).unwrap().1;
    assert_eq!(factors, ["x - bh", "x + bh"].map(|g| (ring.parse(g), 1)));
}

#[test]
fn lifting_works_in_characteristic_p_and_where_the_different_is_needed() {
    for (p, minimal) in [(0, "z: z^2 - t^3"), (2, "z: z^3 - t^4"), (5, "z: z^2 - t^3")] {
        let ring = Ring::new("xy", p, "t", &[minimal]);
        let norm = if p == 2 { "(x + y + 1)^3 + ty^3" } else { "(x + y + 1)^2 - ty^2" };
        let f = ring.normal(&format!("({norm})(xy + zx + t)"));
        let lifted = crate::auto::anchored::factor(&ring.tower, &f, &mut cx()).unwrap();
        let lifted: Vec<_> =
            lifted.iter().map(|g| ring.tower.monic_associate(g, &mut cx()).unwrap()).collect();
        assert_eq!(lifted.len(), 3);
        assert!(lifted.contains(&ring.normal("t(x + y + 1) - zy")));
    }
}

#[test]
fn denominators_that_are_high_powers_of_2() {
    let ring = Ring::new("x", 0, "", &["z: z^3 - 7z^2 - 512"]);
    let factors = [("1024x - 3z^2 + 1536", 1), ("2048x^2 + (6z^2 + 5850)x + 9z^2 + 9z + 4104", 1)];
    ring.assert_factors("1024x^3 + 4461x^2 + 6408x + 3024", &factors);
}

#[test]
fn finite_fields_of_every_kind() {
    let ring = Ring::new("xy", 2, "", &["a: a^2 + a + 1", "b: b^2 + b + a"]);
    ring.assert_factors("x^2 + xy + ay^2", &[("x + by", 1), ("x + by + y", 1)]);
    let ring = Ring::new("xy", (1 << 127) - 1, "", &["i: i^2 + 1"]);
    ring.assert_factors("x^2 + y^2", &[("x + iy", 1), ("x - iy", 1)]);
    let ring = Ring::new("xy", 5, "t", &[]);
    ring.assert_factors("t(x^2 + 4t^2y^2)", &[("x + ty", 1), ("x - ty", 1)]);
    let ring = Ring::new("xy", (1 << 127) - 1, "t", &["z: z^2 - t^3 - 1"]);
    ring.assert_factors(
        "(x + zy + 1)(x^2 - t^3 - 1)",
        &[("x + zy + 1", 1), ("x - z", 1), ("x + z", 1)],
    );
}

#[test]
fn inseparable_polynomials_and_extensions() {
    let ring = Ring::new("xy", 2, "t", &["z: z^2 + z + t^3"]);
    let f = "(x^2 + zy^2)(x + ty + z)^2(x^2 + t)^3";
    ring.assert_factors(f, &[("x^2 + zy^2", 1), ("x + ty + z", 2), ("x^2 + t", 3)]);
    let parts = ring.tower.squarefree(&ring.parse(f), &mut cx()).unwrap();
    assert_eq!(parts, ring.tower.factor(&ring.parse(f), Route::Auto, &mut cx()).unwrap());

    let ring = Ring::new("x", 3, "t", &["z: z^3 - t"]);
    let answer = ring.tower.factor(&ring.parse("x^3 + t"), Route::Auto, &mut cx()).unwrap();
    assert_eq!(answer.1, [(ring.parse("x + z"), 3)]);
}

#[test]
fn forced_methods_name_the_hypothesis_that_fails() {
    let refusal = |ring: Ring, method| {
        let error = ring.tower.factor(&ring.parse("x^2 - y^2"), method, &mut cx()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotApplicable);
        error.message().to_owned()
    };
    assert!(refusal(Ring::new("xy", 5, "t", &[]), Route::Efactor).contains("characteristic 0"));
    assert!(refusal(Ring::new("xy", 2, "t", &["z: z^2 + t"]), Route::Trager).contains("separable"));
    let gaussian = Ring::new("xy", 0, "", &["i: i^2 + 1"]);
    assert!(refusal(gaussian, Route::Lecerf).contains("finite field"));
}

#[test]
fn contents_roots_and_powers() {
    for (p, parameters, minimal) in
        [(0, "t", "z: z^2 - t^3 - 2"), (7, "", "z: z^2 + 1"), (0, "", "z: 3z^2 - 5")]
    {
        let (ring, cx) = (Ring::new("xy", p, parameters, &[minimal]), &mut cx());
        let (tower, f) = (&ring.tower, ring.parse("z(zy + 1)^3(x + y + z)^6"));
        assert_eq!(tower.content(&f, 0, cx), Ok(ring.normal("(zy + 1)^3")));
        let (unit, root) = tower.root(&f, 3, cx).unwrap().unwrap();
        assert_eq!(root, ring.normal("(zy + 1)(x + y + z)^2"));
        assert_product(tower, &f, &(unit, vec![(root, 3)]));
        assert_eq!(tower.root(&f, 2, cx), Ok(None));
        assert_eq!(tower.is_irreducible(&f, cx), Ok(false));
        assert_eq!(tower.is_irreducible(&ring.parse("x^2 + y^2 + z"), cx), Ok(true));
        let roots = tower.roots(&ring.parse("(y - z)^2(y^3 - 2)"), cx);
        assert_eq!(roots, Ok(vec![(fraction(&ring, "z", "1"), 2)]));
        assert_eq!(tower.roots(&f, cx).unwrap_err().kind(), ErrorKind::Usage);
    }
}

/// The supports are equal, and the constants are too long to guess, so they are eliminated.
#[test]
fn factors_with_simple_radical_coefficients_need_no_lifting() {
    let ring = Ring::new("xyz", 0, "", &["a: a^2 - 2", "b: b^3 - 3", "c: c^2 + 5"]);
    let factors = [
        "3x^2 + 2ab xy + 7y^2 - 5c yz + 11z^2 + 123456789012345678901 + a",
        "3x^2 - 4b^2 xy + 7y^2 + ac yz + 13z^2 - 987654321098765432109b + c",
    ];
    let f = ring.parse(&format!("({})({})", factors[0], factors[1]));
    let mut expected: Factors = factors.iter().map(|g| (ring.parse(g), 1)).collect();
    expected.sort();
    let liftings = Arc::new(AtomicU32::new(0));
    for seed in 0..20 {
        let count = Arc::clone(&liftings);
        let observer: Observer = Arc::new(move |event| {
            let lifts = matches!(event, Event::Enter { stage: "lift the image", .. });
            count.fetch_add(lifts.into(), Ordering::Relaxed);
        });
        let cx =
            &mut Context::new(Settings { seed, observer: Some(observer), ..Settings::default() });
        assert_eq!(ring.tower.factor(&f, Route::Auto, cx).unwrap().1, expected);
    }
    // A wrong guess is rare, and only costs time.
    assert!(liftings.load(Ordering::Relaxed) <= 2);
}
