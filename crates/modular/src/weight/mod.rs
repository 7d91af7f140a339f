//! Regularizing weights (Demin and van der Hoeven, section 2.7).
//!
//! A weight `w` regularizes `f` when one term alone has the top `w`-degree. Every factor of `f`
//! is then regular too, so after `x_i -> x_i t^(w_i)` it can be made monic in `t`. The *spread*
//! is the top degree less the bottom one, which is the degree of such a univariate image.

mod search;
mod tagging;

pub use search::{balanced, ends, regularizing, spread};
pub use tagging::{Tagging, check_image_degree};
