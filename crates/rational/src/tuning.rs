//! Crossovers and bounds.

/// The cells that a product or quotient accumulates at a time, within the second-level cache.
pub const BAND_CELLS: usize = 1 << 13;

/// Scanning this many empty cells costs what hashing one pair of terms does.
pub const CELLS_PER_PAIR: u64 = 40;

/// With more terms in both operands, interpolation may beat any method that visits each pair.
pub const MOST_SHORT_TERMS: usize = 2000;

/// Up to this many pairs of terms, sorting them beats a change of representation.
pub const SORTED_PAIRS: usize = 256;

/// Factors are multiplied together before a numerator is, while they have this many terms at most.
pub const BUNDLE_TERMS: f64 = 64.0;

/// A lone quotient is left to one gcd if its denominator is new and has more terms.
pub const LONE_TERMS: usize = 64;

/// A new denominator of a greater degree in one variable, or with longer coefficients, may take
/// far longer to factor than any number of gcds.
pub const FACTORED_DEGREE: u32 = 128;
pub const FACTORED_BITS: usize = 1024;

/// Larger numbers and powers are left to the general arithmetic, which knows the caller's limits.
pub const MOST_BITS: usize = 1 << 20;
pub const MOST_POWER_BYTES: f64 = (1 << 27) as f64;

/// The irreducible factors are forgotten, between two expressions, once they exceed either bound.
pub const MOST_FACTORS: usize = 2048;
pub const FACTOR_BYTES: usize = 32 << 20;

/// The memory for expanded denominators.
pub const DENOMINATOR_BYTES: usize = 64 << 20;
