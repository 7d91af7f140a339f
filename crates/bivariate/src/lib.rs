//! Factorization in two variables for polycleave.
//!
//! This is an inner crate with no stable API. Depend on `polycleave` instead.

pub mod approximate;
pub mod bifactor;
mod chart;
mod choose;
mod compact;
mod content;
mod exponents;
pub mod hensel;
mod lecerf;
mod segment;
mod step;
mod sublattice;
mod tuning;

pub use choose::factor;
pub use compact::Compaction;
pub use content::content;
pub use lecerf::{Recombined, factor_by_blocks, factor_fibred, recombine};
pub use segment::segment_candidates;
pub use sublattice::Sublattice;
