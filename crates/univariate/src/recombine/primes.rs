//! Small primes to factor modulo.

use polycleave_arith::{Context, Error, Result, Zp};

/// Smaller primes divide too many discriminants.
const FIRST_PRIME: u64 = 67;

/// The odd primes from `start` on.
pub(crate) fn odd_primes(start: u64) -> impl Iterator<Item = u64> {
    let is_prime =
        |&n: &u32| (3..).step_by(2).take_while(|d| *d <= n / d).all(|d| !n.is_multiple_of(d));
    (start.clamp(3, u32::MAX.into()) as u32 | 1..u32::MAX)
        .step_by(2)
        .filter(is_prime)
        .map(u64::from)
}

/// Primes for a polynomial, in increasing order.
pub(crate) struct Primes {
    next: u64,
}

impl Primes {
    pub fn new() -> Self {
        Self { next: FIRST_PRIME }
    }

    /// The next prime that is 1 modulo `step`, or 3 when a test forces bad luck.
    pub fn draw(&mut self, step: u64, cx: &Context) -> Result<Zp> {
        if step <= 2 && cx.unlucky() {
            return Ok(Zp::new(3));
        }
        let p = odd_primes(self.next).find(|p| p % step == 1 % step);
        let p = p.ok_or_else(|| Error::limit("the discriminant has too many prime factors"))?;
        self.next = p + 1;
        Ok(Zp::new(p))
    }

    /// Skips ahead after a bad prime, since bad primes come in crowds.
    pub fn skip(&mut self) {
        self.next += (self.next / 4).min(1 << 16);
    }
}
