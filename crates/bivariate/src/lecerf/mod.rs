//! The dense method: factor a fibre, lift it, and recombine by linear algebra.
//!
//! After Lecerf, "Sharp precision in Hensel lifting for bivariate polynomial factorization".
//! The paper lifts in x; here the fibres are polynomials in x, and the lifting is in y.

mod assemble;
mod equations;
mod finite;
mod integer;
mod recombination;
mod schedule;
#[cfg(test)]
mod sharpness;

pub(crate) use finite::factor as over_field;
pub(crate) use integer::factor as over_integers;
pub use recombination::{Recombined, factor_by_blocks, factor_fibred, recombine};

/// Lines to try in a large field, where each is good with probability near 1.
const MANY_ATTEMPTS: usize = 200;

/// Which of the paper's linear systems decides the recombination.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum System {
    /// D, on all the coefficients of the logarithmic derivatives.
    Deterministic,
    /// P, on their restrictions to two random lines.
    Probabilistic,
}

/// How the dense method is run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Variant {
    pub(crate) system: System,
    /// Whether to reach Hypothesis (H) even where that raises the degree of the fibre.
    /// Without it, the equations come from the Newton polygon alone.
    pub(crate) total_degree: bool,
}
