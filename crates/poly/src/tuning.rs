//! The sizes at which one algorithm takes over from another.

use polycleave_arith::crossover::Crossover;

/// Division goes through a series inverse once the quotient has this many terms, and unless the
/// field has vector kernels, the divisor too.
pub const NEWTON_TERMS: Crossover = Crossover::new(32, 3);
/// With vector kernels, the half-gcd takes remainders one by one below this many terms.
pub const RECURSION_TERMS: Crossover = Crossover::new(384, 6);
/// In a step of Euclid's algorithm with this many terms, an inversion costs less than a product for each.
pub const NORMALISED_TERMS: Crossover = Crossover::new(24, 3);
/// The half-gcd beats one remainder after another from this many times the length at which a
/// transform pays: never below the ratio to its own base case, and always at twice that.
pub const HALF_GCD_TRANSFORMS: usize = 6;
pub const HALF_GCD_RATIO: Crossover = Crossover::new(3, 1);
/// The half-gcd beats Berlekamp and Massey's algorithm from this many times its own base case on.
pub const RECURRENCE_HALF_GCD_RATIO: Crossover = Crossover::new(8, 1);
/// From this many points on, a remainder tree beats Horner's rule on whole slices.
pub const TREE_POINTS: Crossover = Crossover::new(768, 6);
/// The points in a leaf of that tree.
pub const LEAF_POINTS: Crossover = Crossover::new(64, 4);
/// From this many bytes in a residue on, work is worth handing to other threads.
pub const PARALLEL_BYTES: Crossover = Crossover::new(6000, 64);
/// A modulus `x^n - tail` with up to this many terms in its tail needs no quotient.
pub const SHORT_TAIL_TERMS: Crossover = Crossover::new(32, 2);

/// With more rows in the divisor, a quotient of series in two variables goes through an inverse.
pub const NEWTON_ROWS: Crossover = Crossover::new(24, 2);
/// Monomials from which tables of eight times 256 entries pay for their weighted degrees.
pub const BYTE_TABLES_FROM: Crossover = Crossover::new(1024, 8);
/// From this many points on, the plainly interior ones are dropped before a hull is sorted.
pub const SIEVE_FROM: Crossover = Crossover::new(24, 4);
