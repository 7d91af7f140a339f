//! The dense method: factor a fibre, lift it, and recombine by linear algebra.
//!
//! After Lecerf, "Sharp precision in Hensel lifting for bivariate polynomial factorization".
//! The paper lifts in x; here the fibres are polynomials in x, and the lifting is in y.

mod assemble;
mod equations;
mod recombination;
mod schedule;

pub use recombination::recombine;

/// Which of the paper's linear systems decides the recombination.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum System {
    /// D, on all the coefficients of the logarithmic derivatives.
    Deterministic,
    /// P, on their restrictions to two random lines.
    Probabilistic,
}
