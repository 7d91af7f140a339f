//! Newton polygons, and what they prove about irreducibility.

mod hull;
mod indecomposable;
mod line;
pub mod shadow;

pub use hull::{Point, convex_hull};
pub use indecomposable::is_indecomposable;
pub use line::Line;
