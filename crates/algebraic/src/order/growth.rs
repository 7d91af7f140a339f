//! Bounds on the degrees of factors in the parameters.

use super::Order;
use crate::Polynomial;

impl Order {
    /// A bound on the degree in a parameter of the different times any factor of `f` that is
    /// given the leading coefficient of `f`.
    ///
    /// By Gauss's lemma no such factor is higher than `f`, and the dual basis accounts for the rest.
    pub fn degree_bound(&self, f: &Polynomial, parameter: usize) -> u32 {
        // The degree of each symbol, such that no term of a minimal polynomial outgrows the first.
        let (mut rates, mut basis) = (vec![0.0; self.symbols()], 0.0);
        rates[self.generators() + parameter] = 1.0;
        let height = |exponents: &[u32], rates: &[f64]| -> f64 {
            let pairs = exponents.iter().rev().zip(rates.iter().rev());
            pairs.map(|(&e, rate)| f64::from(e) * rate).sum()
        };
        for (symbol, &degree) in self.degrees.iter().enumerate().rev() {
            let mut rate: f64 = 0.0;
            self.minimal[symbol].for_each_term(|e, _| {
                rate = rate.max(height(e, &rates) / f64::from((degree - e[symbol]).max(1)));
            });
            rates[symbol] = rate;
            basis += rate * f64::from(degree - 1);
        }
        let mut highest: f64 = 0.0;
        f.for_each_term(|e, _| highest = highest.max(height(e, &rates)));
        (basis + highest).ceil() as u32
    }

    /// The degrees of `f`, with [`Self::degree_bound`] for each parameter.
    pub fn factor_degrees(&self, f: &Polynomial) -> Vec<u32> {
        let mut degrees = f.degrees();
        degrees.truncate(f.variables() - self.parameters);
        degrees.extend((0..self.parameters).map(|parameter| self.degree_bound(f, parameter)));
        degrees
    }
}
