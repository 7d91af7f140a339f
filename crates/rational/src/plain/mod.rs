//! The notation in which programs send expressions, read straight into values.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = power {("*" | "/") power}
//! power   = {"+" | "-"} (digits | name | "(" sum ")") ["^" exponent]
//! exponent = ["-"] digits | "(" ["-"] digits ")"
//! ```
//!
//! This is a part of the general reader's grammar, with the same meaning. Any other text is declined,
//! so that the general reader alone words the errors.

mod read;
mod scanner;
mod single;
mod write;

pub use read::{Stacks, read};
pub use scanner::Names;
pub use single::cancel_single;
pub use write::{Spacing, write};
