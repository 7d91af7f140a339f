//! The sizes at which one algorithm takes over from another.

use polycleave_arith::crossover::Crossover;

// Finite fields.

/// Below this degree, a polynomial over a small prime field goes to Berlekamp's algorithm.
pub const BERLEKAMP_DEGREE: Crossover = Crossover::new(128, 4);
/// From this degree on, it pays to treat a polynomial in `x^k` as one.
pub const STRUCTURE_DEGREE: Crossover = Crossover::new(32, 4);
/// From this degree on, it pays to look for a subfield that holds the coefficients.
pub const SUBFIELD_DEGREE: Crossover = Crossover::new(8, 2);

// The integers.

/// Up to this many bits in all, a gcd is tried on the values at one large integer.
pub const HEURISTIC_GCD_BITS: Crossover = Crossover::new(1500, 0);
/// From this many terms in both divisor and quotient on, an exact division is modular.
pub const MODULAR_DIVISION_TERMS: Crossover = Crossover::new(12, 2);
/// But not with coefficients of over this many bits for each of those terms.
pub const MODULAR_DIVISION_BITS: Crossover = Crossover::new(100, 50);
