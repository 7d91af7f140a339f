//! How large elements are, at the infinite places of the integers or of a parameter.

use polycleave_arith::Integer;
use polycleave_arith::integer::bits;

use super::Order;
use crate::Polynomial;

/// Logarithms of the sizes of the symbols, such that no term of a minimal polynomial outgrows
/// the leading one.
pub(crate) struct Growth {
    rates: Vec<f64>,
    counts_bits: bool,
    /// The height of the greatest monomial of the basis.
    pub basis: f64,
}

impl Growth {
    /// Degrees in one parameter, which are true bounds; or, with none, estimates in bits.
    pub fn new(order: &Order, parameter: Option<usize>) -> Self {
        let mut growth = Self {
            rates: vec![0.0; order.symbols()],
            counts_bits: parameter.is_none(),
            basis: 0.0,
        };
        parameter
            .into_iter()
            .for_each(|parameter| growth.rates[order.generators() + parameter] = 1.0);
        for (symbol, &degree) in order.degrees.iter().enumerate().rev() {
            let mut rate: f64 = 0.0;
            order.minimal[symbol].for_each_term(|e, c| {
                rate = rate.max(growth.term(e, c) / f64::from((degree - e[symbol]).max(1)));
            });
            growth.rates[symbol] = rate;
            growth.basis += rate * f64::from(degree - 1);
        }
        growth
    }

    /// The height of the greatest term.
    pub fn height(&self, f: &Polynomial) -> f64 {
        let mut height: f64 = 0.0;
        f.for_each_term(|e, c| height = height.max(self.term(e, c)));
        height
    }

    /// The height of one term, whose exponents end with those of the symbols.
    pub fn term(&self, exponents: &[u32], c: &Integer) -> f64 {
        let symbols = exponents.iter().rev().zip(self.rates.iter().rev());
        let size = if self.counts_bits { bits(c) as f64 - 0.5 } else { 0.0 };
        symbols.fold(size, |sum, (&e, rate)| sum + f64::from(e) * rate)
    }
}

impl Order {
    /// A bound on the degree in a parameter of the different times any factor of `f` that is
    /// given the leading coefficient of `f`.
    ///
    /// By Gauss's lemma no such factor is higher than `f`, and the dual basis accounts for the rest.
    pub fn degree_bound(&self, f: &Polynomial, parameter: usize) -> u32 {
        let growth = Growth::new(self, Some(parameter));
        (growth.basis + growth.height(f)).ceil() as u32
    }

    /// The degrees of `f`, with [`Self::degree_bound`] for each parameter.
    pub fn factor_degrees(&self, f: &Polynomial) -> Vec<u32> {
        let mut degrees = f.degrees();
        degrees.truncate(f.variables() - self.parameters);
        degrees.extend((0..self.parameters).map(|parameter| self.degree_bound(f, parameter)));
        degrees
    }
}
