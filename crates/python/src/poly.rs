//! Polynomials, and the operations that give polynomials.

use polycleave::{Format, Options, RationalFunction, Reader, Result};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::call::Call;
use crate::field::Field;

/// The length of a typical term in a text.
const BYTES_A_TERM: usize = 16;

#[pyclass(frozen, eq, hash, from_py_object, module = "polycleave._native")]
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Poly(pub polycleave::Poly);

/// A numerator, and a denominator unless it is a polynomial.
pub type Quotient = (Poly, Option<Poly>);

fn quotient(f: &RationalFunction) -> Quotient {
    (Poly(f.numerator().clone()), f.denominator().cloned().map(Poly))
}

pub fn format(latex: bool) -> Format {
    if latex { Format::Latex } else { Format::Text }
}

/// The rational function in a text, and warnings about how it was read.
#[pyfunction]
pub fn read(
    py: Python<'_>,
    text: &str,
    field: &Field,
    variables: Option<Vec<String>>,
    call: &Call,
) -> PyResult<(Quotient, Vec<String>)> {
    call.run(py, text.len() / BYTES_A_TERM, |options| {
        let mut reader = Reader::new().field(&field.0);
        if let Some(names) = &variables {
            reader = reader.variables(names)?;
        }
        let reading = reader.read(text, options)?;
        let warnings = reading.warnings().to_vec();
        Ok((quotient(&reading.into_function()?), warnings))
    })
}

type Operation = fn(&polycleave::Poly, &polycleave::Poly, &Options) -> Result<polycleave::Poly>;

impl Poly {
    fn combine(
        &self,
        py: Python<'_>,
        other: &Self,
        call: &Call,
        operation: Operation,
    ) -> PyResult<Self> {
        let terms = self.__len__() + other.__len__();
        call.run(py, terms, |options| operation(&self.0, &other.0, options)).map(Self)
    }
}

#[pymethods]
impl Poly {
    pub fn __len__(&self) -> usize {
        self.0.terms().len()
    }

    fn __neg__(&self) -> Self {
        Self(-&self.0)
    }

    #[getter]
    fn field(&self) -> Field {
        Field(self.0.field().clone())
    }

    #[getter]
    fn variables(&self) -> &[String] {
        self.0.variables()
    }

    #[getter]
    fn symbols(&self) -> Vec<&str> {
        self.0.symbols().collect()
    }

    fn degrees(&self) -> Vec<u32> {
        self.0.degrees()
    }

    fn denominator(&self) -> Option<Self> {
        self.0.denominator().map(Self)
    }

    fn terms<'py>(&self, py: Python<'py>, symbols: Vec<String>) -> PyResult<Bound<'py, PyDict>> {
        crate::terms::to_terms(py, &self.0, &symbols)
    }

    fn write(&self, py: Python<'_>, latex: bool) -> String {
        py.detach(|| self.0.to_text(format(latex)))
    }

    fn over(&self, py: Python<'_>, field: &Field, call: &Call) -> PyResult<Self> {
        call.run(py, self.__len__(), |options| self.0.over(&field.0, options)).map(Self)
    }

    fn add(&self, py: Python<'_>, other: &Self, call: &Call) -> PyResult<Self> {
        self.combine(py, other, call, polycleave::Poly::add)
    }

    fn sub(&self, py: Python<'_>, other: &Self, call: &Call) -> PyResult<Self> {
        self.combine(py, other, call, polycleave::Poly::sub)
    }

    fn mul(&self, py: Python<'_>, other: &Self, call: &Call) -> PyResult<Self> {
        self.combine(py, other, call, polycleave::Poly::mul)
    }

    fn divide(&self, py: Python<'_>, other: &Self, call: &Call) -> PyResult<Self> {
        self.combine(py, other, call, polycleave::Poly::divide)
    }

    fn gcd(&self, py: Python<'_>, other: &Self, call: &Call) -> PyResult<Self> {
        self.combine(py, other, call, polycleave::Poly::gcd)
    }

    fn pow(&self, py: Python<'_>, exponent: u64, call: &Call) -> PyResult<Self> {
        call.run(py, self.__len__(), |options| self.0.pow(exponent, options)).map(Self)
    }

    fn is_irreducible(&self, py: Python<'_>, call: &Call) -> PyResult<bool> {
        call.run(py, self.__len__(), |options| self.0.is_irreducible(options))
    }

    fn content(&self, py: Python<'_>, variable: &str, call: &Call) -> PyResult<(Self, Self)> {
        let (content, primitive) =
            call.run(py, self.__len__(), |options| self.0.content(variable, options))?;
        Ok((Self(content), Self(primitive)))
    }

    fn root(&self, py: Python<'_>, k: u32, call: &Call) -> PyResult<(Self, Self)> {
        let (unit, root) = call.run(py, self.__len__(), |options| self.0.root(k, options))?;
        Ok((Self(unit), Self(root)))
    }

    fn roots(&self, py: Python<'_>, call: &Call) -> PyResult<Vec<(Self, u32)>> {
        let roots = call.run(py, self.__len__(), |options| self.0.roots(options))?;
        Ok(roots.into_iter().map(|(root, multiplicity)| (Self(root), multiplicity)).collect())
    }
}
