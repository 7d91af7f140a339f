//! The one error type of every algorithm.

use std::fmt;

/// The result of anything that can be refused or stopped.
pub type Result<T> = std::result::Result<T, Error>;

/// Why there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a polynomial.
    Syntax,
    /// The arguments do not fit the operation.
    Usage,
    /// The coefficients do not form a field.
    InvalidField,
    /// The operation has no result, as in an inexact division.
    NoResult,
    /// A stated limit on size was reached.
    Limit,
    /// The deadline passed.
    Timeout,
    /// The cancel flag was raised.
    Cancelled,
    /// A hypothesis of the forced method fails.
    NotApplicable,
    /// A fault in polycleave, caught before it could become a wrong answer.
    Internal,
}

/// A kind of failure, with a message for people.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

/// Behind a pointer, since every `?` copies an error and every cleanup may drop one.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
}

impl Error {
    /// An error of any kind.
    #[cold]
    #[inline(never)]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into() }))
    }

    /// A stated limit on size was reached.
    pub fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    /// The named hypothesis of a forced method fails.
    pub fn not_applicable(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::NotApplicable, message)
    }

    /// An invariant failed, or every retry did.
    pub fn internal(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Internal, message)
    }

    /// Why there is no answer.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong, in a sentence.
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}
