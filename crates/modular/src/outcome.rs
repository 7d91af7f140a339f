//! How a step of a Las Vegas algorithm ends.

use polycleave_arith::{Error, Result};

/// The result of a step, or why it has none. `?` passes on an [`Error`] as well as a setback.
pub type Outcome<T> = std::result::Result<T, Setback>;

/// Why a step has no result. None of these says anything about the answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setback {
    /// A random point or prime was bad, and another may do.
    Unlucky,
    /// The step does not suit this input, or has spent its budget. Another method must take over.
    Declined,
    /// The whole computation must stop.
    Failed(Error),
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Goes on if something holds that fails only by bad luck.
#[inline]
pub fn require(condition: bool) -> Outcome<()> {
    if condition { Ok(()) } else { Err(Setback::Unlucky) }
}

/// For a caller that has another way to go on, whichever the setback was.
pub trait Optional<T> {
    /// The result, if the step has one.
    fn optional(self) -> Result<Option<T>>;
}

impl<T> Optional<T> for Outcome<T> {
    fn optional(self) -> Result<Option<T>> {
        match self {
            Ok(result) => Ok(Some(result)),
            Err(Setback::Unlucky | Setback::Declined) => Ok(None),
            Err(Setback::Failed(error)) => Err(error),
        }
    }
}
