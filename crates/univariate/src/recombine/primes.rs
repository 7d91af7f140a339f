//! Small primes to factor modulo.

use polycleave_arith::{Context, Error, Result, Zp};

/// Smaller primes divide too many discriminants.
const FIRST_PRIME: u64 = 67;

/// The odd primes from `start` up to 2^32 that are 1 modulo `step`.
pub(crate) fn odd_primes(start: u64, step: u64) -> impl Iterator<Item = u64> {
    let is_prime =
        |n: u32| (3..).step_by(2).take_while(|d| *d <= n / d).all(|d| !n.is_multiple_of(d));
    let stride = if step.is_multiple_of(2) { step } else { 2 * step };
    let first = (start.max(3) - 1).next_multiple_of(stride) + 1;
    (first..u32::MAX.into()).step_by(stride as usize).filter(move |&n| is_prime(n as u32))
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
        let p = odd_primes(self.next, step).next();
        let p = p.ok_or_else(|| Error::limit("the discriminant has too many prime factors"))?;
        self.next = p + 1;
        Ok(Zp::new(p))
    }

    /// Skips ahead after a bad prime, since bad primes come in crowds.
    pub fn skip(&mut self) {
        self.next += (self.next / 4).min(1 << 16);
    }
}

#[cfg(test)]
mod tests {
    use polycleave_arith::primes::is_prime;

    use super::*;

    #[test]
    fn draws_miss_no_prime_and_a_long_step_takes_no_longer() {
        for step in [1, 2, 3, 11, 8_388_593] {
            let mut primes = Primes::new();
            let progression = (1..).step_by(step as usize);
            for p in progression.filter(|&p| p >= FIRST_PRIME && is_prime(p)).take(6) {
                assert_eq!(primes.draw(step, &Context::seeded(0)).unwrap().modulus(), p);
            }
        }
    }
}
