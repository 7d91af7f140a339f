//! Coefficient fields.

use polycleave::Integer;
use pyo3::prelude::*;

use crate::call::Call;
use crate::number::{integer, python_int};

#[pyclass(frozen, module = "polycleave._native")]
pub struct Field(pub polycleave::Field);

#[pymethods]
impl Field {
    #[new]
    fn new(
        characteristic: &Bound<'_, PyAny>,
        parameters: Vec<String>,
        extensions: Vec<String>,
        call: &Call,
    ) -> PyResult<Self> {
        let p = integer(characteristic)?;
        call.run(characteristic.py(), 0, |options| {
            let prime = match p == Integer::default() {
                true => polycleave::Field::rationals(),
                false => polycleave::Field::prime_with(p.clone(), options)?,
            };
            let base = prime.with_parameters(&parameters)?;
            extensions.iter().try_fold(base, |field, text| field.extend(text, options)).map(Self)
        })
    }

    #[getter]
    fn characteristic<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        python_int(py, &self.0.characteristic())
    }

    #[getter]
    fn parameters(&self) -> &[String] {
        self.0.parameters()
    }

    #[getter]
    fn generators(&self) -> Vec<&str> {
        self.0.generators().collect()
    }

    #[getter]
    fn extensions(&self) -> Vec<String> {
        self.0.extensions().collect()
    }
}
