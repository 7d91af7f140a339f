//! Factorization over the algebraic closure.

use polycleave_arith::Context;

use super::{Ring, parse};
use crate::absolute;

/// Checks the one class of an irreducible `f`, with `r` as the new generator, on several seeds.
fn assert_class(ring: &Ring, f: &str, factor: &str, minimal: &str) {
    let (mut names, base) = (ring.names.clone(), &ring.tower.order.base);
    names.insert(names.len() - ring.tower.order.symbols(), 'r');
    let expected = [factor, minimal].map(|text| parse(text, &names).reduce(base));
    for seed in 0..3 {
        let (_, classes) =
            absolute::factor(&ring.tower, &ring.parse(f), &mut Context::seeded(seed)).unwrap();
        let [class] = &classes[..] else { panic!("{classes:?}") };
        assert_eq!([&class.factor, &class.minimal], expected.each_ref());
        assert_eq!(
            u64::from(class.conjugates),
            class.minimal.degree(names.find('r').unwrap()).into()
        );
    }
}

#[test]
fn over_the_rationals() {
    let ring = Ring::new("xyz", 0, "", &[]);
    assert_class(&ring, "x^2 + y^2", "x - ry", "r^2 + 1");
    assert_class(&ring, "3y^3 - 2", "y - r", "3r^3 - 2");
    assert_class(&ring, "x^2 + y^2 + z^2", "x^2 + y^2 + z^2", "r");
    assert_class(&ring, "3(x^2 + z)^3 - 2y^3z^3", "x^2 - ryz + z", "3r^3 - 2");
    assert_class(&ring, "x^4 + y^4", "x - ry", "r^4 + 1");
}

#[test]
fn no_single_coefficient_generates_the_field() {
    let ring = Ring::new("xyz", 0, "", &[]);
    let f = ring.parse("(x^2 + 2y^2 - 3z^2)^2 - 8x^2y^2");
    let answers =
        [1, 2].map(|seed| absolute::factor(&ring.tower, &f, &mut Context::seeded(seed)).unwrap().1);
    assert_eq!(answers[0], answers[1]);
    let class = &answers[0][0];
    assert_eq!(class.conjugates, 4);
    let cx = &mut Context::seeded(0);
    let field = ring.tower.extend(&ring.tower.order.drop_first(&class.minimal, 3), cx).unwrap();
    assert!(
        field
            .div_exact(&parse("(x^2 + 2y^2 - 3z^2)^2 - 8x^2y^2", "xyzr"), &class.factor, cx)
            .unwrap()
            .is_some()
    );
    assert_eq!(field.order.support(&class.factor).total_degree(), 1);
}

#[test]
fn over_finite_fields_and_towers() {
    assert_class(&Ring::new("xy", 2, "", &[]), "x^2 + xy + y^2", "x + ry", "r^2 + r + 1");
    assert_class(&Ring::new("xy", 3, "", &[]), "(x^2 + 1)^2 + x^2y^2", "x^2 - rxy + 1", "r^2 + 1");
    let dense = "x^60 + x^30y^30 + x^20y^3 + x^5y^7 + y^60 + 2";
    assert_class(&Ring::new("xy", 7, "", &[]), dense, dense, "r");
    assert_class(&Ring::new("xy", 3, "", &[]), "x^2 + y^2 + 1", "x^2 + y^2 + 1", "r");
    assert_class(&Ring::new("xy", 2, "", &["a: a^2 + a + 1"]), "x^3 + ay^3", "x + ry", "r^3 + a");
    assert_class(
        &Ring::new("xy", 0, "", &["a: 2a^2 - 1"]),
        "(x + 1)^2 - ay^2",
        "x - ry + 1",
        "r^2 - a",
    );
}

#[test]
fn with_parameters() {
    let ring = Ring::new("xy", 0, "st", &[]);
    assert_class(&ring, "x^2 + sy^2", "x - ry", "r^2 + s");
    assert_class(&ring, "(x + t)^3 - s(y + 1)^3y^3", "x - ry^2 - ry + t", "r^3 - s");
    assert_class(&ring, "x^2 + sy^2 + t", "x^2 + sy^2 + t", "r");
    let ring = Ring::new("xy", 5, "t", &["z: z^2 - t^3 - 1"]);
    assert_class(&ring, "(x + 1)^2 - zy^2", "x - ry + 1", "r^2 - z");
}

#[test]
fn inseparable_conjugates_coincide() {
    let ring = Ring::new("xy", 2, "st", &[]);
    assert_class(&ring, "x^2 + t", "x + r", "r^2 + t");
    assert_class(&ring, "x^2 + ty^2 + 1", "x + ry + 1", "r^2 + t");
    let error =
        absolute::factor(&ring.tower, &ring.parse("x^2 + ty^2 + s"), &mut Context::seeded(0));
    assert!(error.unwrap_err().message().contains("more than one generator"));
}

#[test]
fn many_conjugates() {
    let ring = Ring::new("xy", 0, "", &[]);
    assert_class(&ring, "x^101 - 2y^101", "x - ry", "r^101 - 2");
    assert_class(&ring, "x^22 - 3y^33", "x^2 - ry^3", "r^11 - 3");
    assert_class(&ring, "(x + 1)^13 - 2y^13", "x - ry + 1", "r^13 - 2");
}
