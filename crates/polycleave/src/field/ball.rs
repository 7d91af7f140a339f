//! Complex ball arithmetic in fixed point. Every operation returns a disc that holds its exact
//! result for all operands within their discs (van der Hoeven, "Ball arithmetic").

use polycleave_arith::Integer;
use polycleave_arith::integer::ops::Abs;
use polycleave_arith::integer::{bits, is_negative};

/// The bits of a root that floating point is trusted to guess. The guess is never trusted further.
const GUESSED_BITS: usize = 24;

/// The disc around `re + im*i` with the given radius, all in units of `2^-precision`.
#[derive(Clone, Debug)]
pub(super) struct Ball {
    re: Integer,
    im: Integer,
    radius: Integer,
    /// Whether the exact value is known to be real. Then `im` is zero.
    is_real: bool,
    precision: usize,
}

impl Ball {
    pub fn integer(n: &Integer, precision: usize) -> Self {
        Self::point(n << precision, Integer::ZERO, precision)
    }

    fn point(re: Integer, im: Integer, precision: usize) -> Self {
        Self { is_real: im.is_zero(), re, im, radius: Integer::ZERO, precision }
    }

    /// At least the absolute value of the centre.
    fn centre_size(&self) -> Integer {
        (&self.re).abs() + (&self.im).abs()
    }

    /// At most the absolute value of every point, and positive only if zero is outside.
    fn least_size(&self) -> Integer {
        (&self.re).abs().max((&self.im).abs()) - &self.radius
    }

    pub fn may_be_zero(&self) -> bool {
        self.least_size() <= Integer::ZERO
    }

    pub fn add(&self, other: &Self) -> Self {
        Self {
            re: &self.re + &other.re,
            im: &self.im + &other.im,
            radius: &self.radius + &other.radius,
            is_real: self.is_real && other.is_real,
            precision: self.precision,
        }
    }

    fn neg(&self) -> Self {
        Self { re: -&self.re, im: -&self.im, ..self.clone() }
    }

    pub fn mul(&self, other: &Self) -> Self {
        let spread = self.centre_size() * &other.radius
            + (other.centre_size() + &other.radius) * &self.radius;
        // Each of the three shifts loses less than one unit.
        Self {
            re: (&self.re * &other.re - &self.im * &other.im) >> self.precision,
            im: (&self.re * &other.im + &self.im * &other.re) >> self.precision,
            radius: (spread >> self.precision) + 3u8,
            is_real: self.is_real && other.is_real,
            precision: self.precision,
        }
    }

    /// The power with a positive exponent.
    pub fn pow(&self, exponent: u32) -> Self {
        (0..exponent.ilog2()).rev().fold(self.clone(), |power, bit| match exponent >> bit & 1 {
            0 => power.mul(&power),
            _ => power.mul(&power).mul(self),
        })
    }

    /// The quotient by a positive integer.
    pub fn over(&self, n: &Integer) -> Self {
        Self { re: &self.re / n, im: &self.im / n, radius: &self.radius / n + 3u8, ..self.clone() }
    }

    /// The same ball, marked as real if that follows from a `gap`: the imaginary part is known to
    /// be zero or at least `2^-gap` in size.
    pub fn settled(self, gap: usize) -> Self {
        let most = (&self.im).abs() + &self.radius;
        match bits(&most).saturating_add(gap) <= self.precision {
            true => Self { im: Integer::ZERO, is_real: true, ..self },
            false => self,
        }
    }

    /// The principal `k`-th root, or `None` if the ball is too wide to tell which that is.
    pub fn root(&self, k: u32) -> Option<Self> {
        if !is_negative(&self.re) {
            return self.root_off_the_cut(k);
        }
        if !self.is_real && (&self.im).abs() <= self.radius {
            return None;
        }
        // Arg(r) is Arg(-r) + pi on or above the real axis, and Arg(-r) - pi below it.
        let unit = if is_negative(&self.im) { Integer::NEG_ONE } else { Integer::ONE };
        let quarter_turn = Self::point(Integer::ZERO, unit << self.precision, self.precision);
        Some(self.neg().root_off_the_cut(k)?.mul(&quarter_turn.root_off_the_cut(k)?.pow(2)))
    }

    /// The principal root, found only if the argument is well inside (-pi, pi).
    fn root_off_the_cut(&self, k: u32) -> Option<Self> {
        let guess = self.guess_root(k)?;
        // If guess^k = r (1 + d) with |d| <= 1/2, a root of r is within 2 |d| |guess| of it.
        let error = guess.pow(k).add(&self.neg());
        let (error, least) = (error.centre_size() + error.radius, self.least_size());
        if &error * 2u8 > least {
            return None;
        }
        let radius = guess.centre_size() * error * 2u8 / least + 1u8;
        // A root whose argument is below 3/k in size, and so below pi/k, is the principal one.
        let is_principal = ((&guess.im).abs() + &radius) * k < (&guess.re - &radius) * 3u8;
        is_principal.then_some(Self { radius, is_real: self.is_real, ..guess })
    }

    /// A point near the principal root of the centre, by Newton's iteration.
    fn guess_root(&self, k: u32) -> Option<Self> {
        if self.may_be_zero() {
            return None;
        }
        let (precision, dropped) = (self.precision, bits(&self.centre_size()).saturating_sub(60));
        let [re, im] = [&self.re, &self.im].map(|part| (part >> dropped).to_f64().value());
        let size = (re.hypot(im).log2() + dropped as f64 - precision as f64) / f64::from(k);
        let (angle, shift) = (im.atan2(re) / f64::from(k), size.floor() + precision as f64);
        let scaled = |part: f64| {
            Integer::from((part * (size - size.floor() + 52.0).exp2()) as i64) << shift as usize
                >> 52
        };
        let mut root = Self::point(scaled(angle.cos()), scaled(angle.sin()), precision);
        let wanted = precision + bits(&root.centre_size());
        for _ in 0..=(wanted / GUESSED_BITS).max(1).ilog2() + 1 {
            // u becomes ((k - 1) u + r / u^(k - 1)) / k.
            let Self { re, im, .. } = root.pow(k - 1);
            let norm = Some(&re * &re + &im * &im).filter(|norm| !norm.is_zero())?;
            let step =
                |old: &Integer, top: Integer| (old * (k - 1) + (top << precision) / &norm) / k;
            root = Self::point(
                step(&root.re, &self.re * &re + &self.im * &im),
                step(&root.im, &self.im * &re - &self.re * &im),
                precision,
            );
        }
        Some(root)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gaussian(re: i64, im: i64, precision: usize) -> Ball {
        Ball::point(Integer::from(re) << precision, Integer::from(im) << precision, precision)
    }

    /// The power of a Gaussian integer whose argument is below pi/k has it as its principal root.
    #[test]
    fn a_root_encloses_the_principal_value_tightly() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..500 {
            let (k, precision) = (rng.u32(2..20), rng.usize(100..400));
            let re = rng.i64(1..1000);
            let most = (re as f64 * (0.999 * std::f64::consts::PI / f64::from(k)).tan()) as i64;
            let exact = gaussian(re, rng.i64(-most..=most), precision);
            let power = Ball { radius: Integer::ZERO, ..exact.pow(k) };
            let root = power.root(k).unwrap();
            assert!(root.add(&exact.neg()).may_be_zero() && bits(&root.radius) < 60, "{exact:?}");
        }
    }

    #[test]
    fn a_ball_across_the_cut_or_around_zero_has_no_root() {
        let wide = |re| Ball { radius: 5.into(), is_real: false, ..gaussian(re, 0, 64) };
        assert!(wide(-4).root(2).is_none() && wide(0).root(2).is_none());
        assert!(wide(-4).settled(62).root(2).is_none());
        let root = wide(-4).settled(60).root(2).unwrap();
        assert!(root.add(&gaussian(0, -2, 64)).may_be_zero() && bits(&root.radius) < 10);
    }
}
