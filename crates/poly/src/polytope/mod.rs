//! Newton polygons, and what they prove about irreducibility.

mod hull;
mod indecomposable;

pub use hull::{Point, convex_hull};
pub use indecomposable::is_indecomposable;
