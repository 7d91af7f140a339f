//! Dense matrices and linear algebra over a field.

use std::ops::{Index, IndexMut};

use crate::{Context, Field, Result, Ring};

/// A matrix stored by rows. `matrix[i]` is row `i`, and `matrix[i][j]` an entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix<E> {
    rows: usize,
    columns: usize,
    entries: Vec<E>,
}

impl<E: Clone> Matrix<E> {
    /// The zero matrix.
    pub fn zero<R: Ring<Elem = E>>(ring: &R, rows: usize, columns: usize) -> Self {
        Self { rows, columns, entries: vec![ring.zero(); rows * columns] }
    }

    /// The matrix whose entry in row `i` and column `j` is `entry(i, j)`.
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> E) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            entries.extend((0..columns).map(|j| entry(i, j)));
        }
        Self { rows, columns, entries }
    }

    /// The matrix with these rows, each cut or padded with zeros to `columns` entries.
    fn from_rows<R: Ring<Elem = E>>(
        ring: &R,
        columns: usize,
        rows: impl IntoIterator<Item = impl AsRef<[E]>>,
    ) -> Self {
        let mut matrix = Self::zero(ring, 0, columns);
        rows.into_iter().for_each(|row| matrix.push_row(ring, row.as_ref()));
        matrix
    }

    /// Appends a row, cut or padded with zeros.
    pub(crate) fn push_row<R: Ring<Elem = E>>(&mut self, ring: &R, row: &[E]) {
        self.entries.extend_from_slice(&row[..row.len().min(self.columns)]);
        self.rows += 1;
        self.entries.resize(self.rows * self.columns, ring.zero());
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The rows in turn.
    pub fn iter_rows(&self) -> impl ExactSizeIterator<Item = &[E]> {
        (0..self.rows).map(|i| &self[i])
    }

    /// The transpose.
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[j][i].clone())
    }

    /// `self * other`, where `other` has as many rows as `self` has columns.
    pub fn mul<R: Ring<Elem = E>>(&self, ring: &R, other: &Self) -> Self {
        if self.columns == 0 {
            return Self::zero(ring, self.rows, other.columns);
        }
        let entries = ring.matrix_mul(&self.entries, &other.entries, self.columns);
        Self { rows: self.rows, columns: other.columns, entries }
    }

    /// `self` times a column vector.
    pub fn apply<R: Ring<Elem = E>>(&self, ring: &R, vector: &[E]) -> Vec<E> {
        self.iter_rows().map(|row| ring.dot(row, vector)).collect()
    }

    /// Brings the matrix to reduced row echelon form, drops its zero rows, and returns the
    /// column of each pivot. Gauss-Jordan elimination, in `rank * rows * columns` products.
    #[inline(never)]
    pub fn echelon<F: Field<Elem = E>>(&mut self, field: &F, cx: &Context) -> Result<Vec<usize>> {
        let mut pivots = Vec::new();
        for column in 0..self.columns {
            let rank = pivots.len();
            let mut below = (rank..self.rows).map(|i| Some((i, field.inv(&self[i][column])?)));
            let Some((found, inverse)) = below.find_map(|pivot| pivot) else { continue };
            cx.check()?;
            for j in column..self.columns {
                self.entries.swap(rank * self.columns + j, found * self.columns + j);
            }
            field.scale(&mut self[rank][column..], &inverse);
            let pivot = self[rank][column..].to_vec();
            for i in (0..self.rows).filter(|&i| i != rank) {
                if !field.is_zero(&self[i][column]) {
                    let weight = field.neg(&self[i][column]);
                    field.axpy(&mut self[i][column..], &weight, &pivot);
                }
            }
            pivots.push(column);
        }
        self.rows = pivots.len();
        self.entries.truncate(self.rows * self.columns);
        Ok(pivots)
    }

    /// A matrix whose rows are a basis of the vectors `v` with `self * v = 0`.
    pub fn kernel<F: Field<Elem = E>>(&self, field: &F, cx: &Context) -> Result<Self> {
        let mut reduced = self.clone();
        let pivots = reduced.echelon(field, cx)?;
        let mut kernel = Self::zero(field, self.columns - pivots.len(), self.columns);
        let free = (0..self.columns).filter(|j| pivots.binary_search(j).is_err());
        for (i, column) in free.enumerate() {
            kernel[i][column] = field.one();
            for (row, &pivot) in reduced.iter_rows().zip(&pivots) {
                kernel[i][pivot] = field.neg(&row[column]);
            }
        }
        Ok(kernel)
    }

    /// Some `x` with `self * x = right`, if there is one.
    #[inline(never)]
    pub fn solve<F: Field<Elem = E>>(
        &self,
        field: &F,
        right: &[E],
        cx: &Context,
    ) -> Result<Option<Vec<E>>> {
        let right = Self { rows: self.rows, columns: 1, entries: right.to_vec() };
        Ok(self.solve_many(field, &right, cx)?.map(|x| x.entries))
    }

    /// Some matrix `x` with `self * x = right`, if there is one.
    fn solve_many<F: Field<Elem = E>>(
        &self,
        field: &F,
        right: &Self,
        cx: &Context,
    ) -> Result<Option<Self>> {
        let joined = self.iter_rows().zip(right.iter_rows()).map(|(a, b)| [a, b].concat());
        let mut system = Self::from_rows(field, self.columns + right.columns, joined);
        let pivots = system.echelon(field, cx)?;
        if pivots.last().is_some_and(|&last| last >= self.columns) {
            return Ok(None);
        }
        let mut x = Self::zero(field, self.columns, right.columns);
        for (row, pivot) in system.iter_rows().zip(pivots) {
            x[pivot].clone_from_slice(&row[self.columns..]);
        }
        Ok(Some(x))
    }

    /// The inverse of a square matrix, if it has one.
    #[inline(never)]
    pub(crate) fn inverse<F: Field<Elem = E>>(
        &self,
        field: &F,
        cx: &Context,
    ) -> Result<Option<Self>> {
        let identity = Self::from_fn(self.rows, self.rows, |i, j| field.small((i == j).into()));
        self.solve_many(field, &identity, cx)
    }
}

impl<E> Index<usize> for Matrix<E> {
    type Output = [E];

    #[inline]
    fn index(&self, row: usize) -> &[E] {
        &self.entries[row * self.columns..][..self.columns]
    }
}

impl<E> IndexMut<usize> for Matrix<E> {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [E] {
        &mut self.entries[row * self.columns..][..self.columns]
    }
}
