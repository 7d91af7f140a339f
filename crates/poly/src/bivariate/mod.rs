//! Dense polynomials in two variables, x and y.
//!
//! Row `j` is the coefficient of `y^j`, a dense polynomial in x. A power series in y has the
//! same form, and may end in empty rows.

mod convert;
mod divide;
mod multiply;

pub use convert::*;
pub use divide::*;
pub use multiply::*;

/// The coefficients of `1, y, y^2, ...`, each a dense polynomial in x.
pub type Rows<E> = Vec<Vec<E>>;

/// The length of the longest row: one more than the degree in x.
pub fn width<E>(f: &[Vec<E>]) -> usize {
    f.iter().map(Vec::len).max().unwrap_or(0)
}

/// The greatest sum of exponents.
pub fn total_degree<E>(f: &[Vec<E>]) -> usize {
    let rows = f.iter().enumerate().filter(|(_, row)| !row.is_empty());
    rows.map(|(j, row)| j + row.len() - 1).max().unwrap_or(0)
}

/// `f` without the empty rows at the top.
pub fn trimmed<E>(mut f: Rows<E>) -> Rows<E> {
    f.truncate(f.iter().rposition(|row| !row.is_empty()).map_or(0, |top| top + 1));
    f
}
