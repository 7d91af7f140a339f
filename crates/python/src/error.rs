//! The library's errors as the package's exceptions.

use pyo3::prelude::*;

/// The exception that `polycleave._errors` has for this kind of error.
pub fn exception(py: Python<'_>, error: &polycleave::Error) -> PyErr {
    let position = error.position().map(|position| (position.line, position.column));
    raise(py, error.kind(), error.to_string(), position)
}

/// The arguments do not fit the operation.
pub fn usage(py: Python<'_>, message: String) -> PyErr {
    raise(py, polycleave::ErrorKind::Usage, message, None)
}

/// A limit on size was reached.
pub fn limit(py: Python<'_>, message: String) -> PyErr {
    raise(py, polycleave::ErrorKind::Limit, message, None)
}

fn raise(
    py: Python<'_>,
    kind: polycleave::ErrorKind,
    message: String,
    position: Option<(usize, usize)>,
) -> PyErr {
    let errors = py.import("polycleave._errors");
    let made =
        errors.and_then(|errors| errors.call_method1("of_kind", (kind.name(), message, position)));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

/// Turns the library's results into Python's.
pub trait OrRaise<T> {
    fn or_raise(self, py: Python<'_>) -> PyResult<T>;
}

impl<T> OrRaise<T> for polycleave::Result<T> {
    fn or_raise(self, py: Python<'_>) -> PyResult<T> {
        self.map_err(|error| exception(py, &error))
    }
}
