//! Monomials in one word.

use polycleave_arith::Result;

use crate::declined;

/// Exponents in fields of equal width, the first variable highest, so that monomials compare
/// lexicographically and multiply by adding. The top bit of each field stays clear.
pub type Monomial = u64;

/// More variables would leave room for no degree above 3.
pub const MOST_VARIABLES: usize = 16;

/// Degrees stay below 2^12, since images in one variable are dense.
const WIDEST_FIELD: u32 = 13;

#[derive(Clone, Copy, Debug)]
pub struct Packing {
    pub variables: usize,
    bits: u32,
    /// The top bit of each field.
    guards: u64,
}

impl Packing {
    pub fn new(variables: usize) -> Self {
        assert!(variables <= MOST_VARIABLES);
        let bits = (u64::BITS / variables.max(1) as u32).min(WIDEST_FIELD);
        let guards = (1..=variables as u32).map(|field| 1 << (field * bits - 1)).sum();
        Self { variables, bits, guards }
    }

    pub fn most_degree(self) -> u32 {
        (1 << (self.bits - 1)) - 1
    }

    /// The variable as a monomial.
    #[inline]
    pub fn unit(self, variable: usize) -> Monomial {
        1 << self.shift(variable)
    }

    #[inline]
    fn shift(self, variable: usize) -> u32 {
        (self.variables - 1 - variable) as u32 * self.bits
    }

    #[inline]
    pub fn exponent(self, monomial: Monomial, variable: usize) -> u32 {
        (monomial >> self.shift(variable)) as u32 & self.most_degree()
    }

    #[inline]
    pub fn exponents(self, monomial: Monomial) -> impl Iterator<Item = u32> + Clone {
        (0..self.variables).map(move |variable| self.exponent(monomial, variable))
    }

    /// The first variable in which two different monomials differ.
    #[inline]
    pub fn first_difference(self, a: Monomial, b: Monomial) -> usize {
        self.variables - 1 - ((a ^ b).ilog2() / self.bits) as usize
    }

    #[inline]
    pub fn power(self, variable: usize, exponent: u64) -> Option<Monomial> {
        (exponent <= self.most_degree().into()).then(|| exponent << self.shift(variable))
    }

    /// Whether a sum of two monomials is one.
    #[inline]
    pub fn fits(self, sum: u64) -> bool {
        sum & self.guards == 0
    }

    #[inline]
    pub fn mul(self, a: Monomial, b: Monomial) -> Result<Monomial> {
        if self.fits(a + b) { Ok(a + b) } else { Err(too_high()) }
    }

    pub fn pow(self, base: Monomial, exponent: u32) -> Result<Monomial> {
        self.pack(self.exponents(base).map(|own| u64::from(own) * u64::from(exponent)))
    }

    pub fn pack(self, exponents: impl Iterator<Item = u64>) -> Result<Monomial> {
        let powers = exponents.enumerate().map(|(variable, e)| self.power(variable, e));
        powers.sum::<Option<_>>().ok_or_else(too_high)
    }

    /// Whether `a` divides `b`.
    #[inline]
    pub fn divides(self, a: Monomial, b: Monomial) -> bool {
        ((b | self.guards) - a) & self.guards == self.guards
    }

    #[inline]
    pub fn gcd(self, a: Monomial, b: Monomial) -> Monomial {
        let a_is_least = ((b | self.guards) - a) & self.guards;
        b ^ (a ^ b) & (a_is_least - (a_is_least >> (self.bits - 1)))
    }

    #[inline]
    pub fn lcm(self, a: Monomial, b: Monomial) -> Monomial {
        a ^ b ^ self.gcd(a, b)
    }

    /// How many monomials divide this one.
    pub fn divisors(self, monomial: Monomial) -> f64 {
        self.exponents(monomial).map(|exponent| f64::from(exponent + 1)).product()
    }
}

#[cold]
fn too_high() -> polycleave_arith::Error {
    declined("a degree does not fit")
}
