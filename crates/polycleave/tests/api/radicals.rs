//! A radical has its principal value, however close the call.

use fastrand::Rng;

use crate::poly;

#[test]
fn branches_do_not_rest_on_rounding() {
    for (root, sign) in [
        ("(1-sqrt(2))^23 + 10^12*I", "-1"),
        ("(sqrt(2)-1)^23 + 10^12*I", "1"),
        ("(1-sqrt(2))^901 - 10^400*I", "-1"),
        ("(1-sqrt(2))^300", "1"),
        ("(1-sqrt(2))^301", "-1"),
        ("10^-500*(sqrt(2) - sqrt(3))", "-1"),
        ("10^500*sqrt(2) - 1", "1"),
    ] {
        assert_eq!(poly(&format!("sqrt(({root})^2)/({root})")).to_string(), sign, "{root}");
    }
}

/// These radicands are negative, though none of their terms is real.
#[test]
fn a_radicand_exactly_on_the_cut_has_its_root_above_it() {
    for positive in ["exp(2*pi*I/7) + exp(-2*pi*I/7)", "sqrt(1 + I) + sqrt(1 - I)", "-I*sqrt(-3)"] {
        let text = format!("sqrt(-({positive})^2)/(I*({positive}))");
        assert_eq!(poly(&text).to_string(), "1", "{positive}");
    }
}

#[test]
fn the_root_of_a_power_agrees_with_floating_point_where_that_is_safe() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..40 {
        let [a, b, c] = [(); 3].map(|()| rng.i32(-9..10));
        let (re, im) = (f64::from(a) + f64::from(b) * 2f64.sqrt(), f64::from(c) + 0.5);
        let quarters = (im.atan2(re) / std::f64::consts::FRAC_PI_2).round();
        let z = format!("({a} + {b}*sqrt(2) + ({c} + 1/2)*I)");
        let text = format!("({z}^4)^(1/4)*I^({quarters})/{z}");
        assert_eq!(poly(&text).to_string(), "1", "{text}");
    }
}
