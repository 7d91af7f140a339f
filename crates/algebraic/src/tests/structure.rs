//! Binomials, p-th powers, tall towers and inseparable ones.

use std::collections::BTreeMap;

use polycleave_arith::Route;

use super::{Ring, assert_product, cx};

/// The total degree of each factor, as often as it divides.
fn degrees(ring: &Ring, f: &str) -> Vec<u64> {
    let factors = ring.tower.factor(&ring.parse(f), Route::Auto, &mut cx()).unwrap().1;
    let degree = |(g, e): &(_, u32)| vec![ring.tower.order.leading_degree(g); *e as usize];
    let mut degrees: Vec<_> = factors.iter().flat_map(degree).collect();
    degrees.sort_unstable();
    degrees
}

#[test]
fn binomials_follow_capelli() {
    let gaussian = Ring::new("xy", 0, "", &["i: i^2 + 1"]);
    // i is a fifth power, and no square.
    assert_eq!(degrees(&gaussian, "x^100000 - i"), [32, 128, 640, 3200, 16000, 80000]);
    assert_eq!(degrees(&gaussian, "x^65537 - 2i"), [65537]);
    assert_eq!(degrees(&gaussian, "x^1009 - iy^2018"), [1, 1008]);
    assert_eq!(degrees(&gaussian, "x^4000 + 4"), [1000; 4]);
    assert_eq!(degrees(&Ring::new("x", 0, "", &["a: a^2 - 2"]), "x^4000 + 16"), [2000; 2]);
    // 17 ramifies, and its roots of unity split over the field.
    assert_eq!(degrees(&Ring::new("x", 0, "", &["a: a^2 - 17"]), "x^289 - 1"), [1, 8, 8, 136, 136]);
    for p in [0, 7] {
        let ring = Ring::new("x", p, "t", &["z: z^2 - t^3 - 1"]);
        assert_eq!(degrees(&ring, "x^100003 - z"), [100003]);
        assert_eq!(degrees(&ring, "x^100000 - t^3 - 1"), [50000; 2]);
    }
}

#[test]
fn deflation_agrees_with_norms() {
    let ring = Ring::new("x", 0, "", &["w: w^2 + w + 1"]);
    for f in ["x^36 + 27", "x^35 - w", "x^42 - 1", "x^36 + 3x^18 + 9", "x^40 + 4w"] {
        let [auto, trager] = [Route::Auto, Route::Trager]
            .map(|method| ring.tower.factor(&ring.parse(f), method, &mut cx()));
        assert_eq!(auto, trager);
    }
}

#[test]
fn pth_powers_are_seen_before_deflation() {
    let ring = Ring::new("xyw", 1009, "t", &["z: z^2 - t^3 - 1"]);
    let f = ring.parse("x^1009 + z^1009y^1009 + t^1009w^1009 + 1");
    let expected = vec![(ring.parse("x + zy + tw + 1"), 1009)];
    assert_eq!(ring.tower.factor(&f, Route::Auto, &mut cx()).unwrap().1, expected);
    assert_eq!(ring.tower.squarefree(&f, &mut cx()).unwrap().1, expected);
    assert_eq!(degrees(&ring, "x^1009 + zy^1009 + 1"), [1009]);
    let ring = Ring::new("xy", 3, "st", &["z: z^2 - t^2 - s^2 - 1", "w: w^3 + w + z^2s^2t^2"]);
    assert_eq!(degrees(&ring, "(wx + zy + s)^9(x^3 + wy^3)"), [1, 1, 1, 1, 1, 1, 1, 1, 1, 3]);
}

#[test]
fn inseparable_towers_are_fields_like_any_other() {
    type Factors<'a> = &'a [(&'a str, u32)];
    let cases: [(_, _, &[&str], _, Factors); 4] = [
        (2, "t", &["z: z^2 - t^3"], "x^2 - t", &[("tx + z", 2)]),
        (3, "t", &["a: a^2 - t^3 - t^2 - 1", "z: z^3 - at^3"], "x^3 - a", &[("tx - z", 3)]),
        (2, "st", &["z: z^2 + t^3", "w: w^2 + s^3t^2"], "x^2 + st", &[("st^2x + zw", 2)]),
        (2, "st", &["z: z^2 + t^3 + s^3"], "(x^2 + t)(x + z)", &[("x + z", 1), ("x^2 + t", 1)]),
    ];
    for (p, parameters, tower, f, factors) in cases {
        let (ring, cx) = (Ring::new("x", p, parameters, tower), &mut cx());
        let mut expected: Vec<_> = factors.iter().map(|(g, e)| (ring.normal(g), *e)).collect();
        expected.sort();
        let answer = ring.tower.factor(&ring.parse(f), Route::Auto, cx).unwrap();
        assert_eq!(answer.1, expected);
        assert_product(&ring.tower, &ring.parse(f), &answer);
        let gcd = ring.tower.gcd_with(&ring.parse(f), &expected[0].0, Route::Auto, cx);
        assert_eq!(gcd.as_ref(), Ok(&expected[0].0));
    }
}

#[test]
fn tall_towers() {
    let kummer = ["w: w^2 + w + 1", "r: r^7 - 13", "z: z^6 + z^5 + z^4 + z^3 + z^2 + z + 1"];
    let ring = Ring::new("x", 0, "", &kummer);
    assert_eq!(degrees(&ring, "x^4 + 1"), [4]);
    assert_eq!(degrees(&ring, "x^2 - 21"), [1, 1]);
    assert_eq!(degrees(&ring, "x^7 - 169"), [1; 7]);
    let quintic = [
        "a: a^5 - a - 1",
        "b: b^4 + ab^3 + a^2b^2 + a^3b + a^4 - 1",
        "c: c^3 + (b + a)c^2 + (b^2 + ab + a^2)c + b^3 + ab^2 + a^2b + a^3",
        "d: d^2 + (c + b + a)d + c^2 + (b + a)c + b^2 + ab + a^2",
    ];
    let ring = Ring::new("x", 0, "", &quintic);
    assert_eq!(degrees(&ring, "x^5 - x - 1"), [1; 5]);
    assert_eq!(degrees(&ring, "x^2 - 2869"), [1, 1]);
    assert_eq!(degrees(&ring, "x^4 + 1"), [4]);
}

#[test]
fn the_weighted_gcd_can_be_forced() {
    let ring = Ring::new("xy", 0, "", &["a: a^2 - 2"]);
    let [f, g] = ["x^2 - 2y^2", "(x + ay)(y + 1)"].map(|f| ring.parse(f));
    let gcd = ring.tower.gcd_with(&f, &g, Route::Weighted, &mut cx());
    assert_eq!(gcd, Ok(ring.parse("x + ay")));
}

#[test]
fn repeated_parts_return_from_several_primes() {
    let rings = [
        Ring::new("xy", 0, "", &["a: a^3-2"]),
        Ring::new("xy", 0, "t", &["a: ta^2-t^4-t-1"]),
        Ring::new("xy", 32003, "t", &["a: a^2-t^3-t-1"]),
    ];
    let parts = ["(a+1)x^2+y+a", "ax+123456789012345678901234567890y+7", "xy+a"];
    for ring in &rings {
        for multiplicities in [[1, 2, 5], [2, 3, 4]] {
            let powers = parts.iter().zip(multiplicities);
            let f: String = powers.clone().map(|(g, m)| format!("({g})^{m}")).collect();
            let expected = powers.map(|(g, m)| (ring.normal(g), m));
            let (_, found) = ring.tower.squarefree(&ring.parse(&f), &mut cx()).unwrap();
            assert_eq!(found, expected.collect::<BTreeMap<_, _>>().into_iter().collect::<Vec<_>>());
        }
    }
}
