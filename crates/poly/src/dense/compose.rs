//! Modular composition (Brent and Kung, "Fast algorithms for manipulating formal power series").

use polycleave_arith::{Context, Field, Integer, Result};

use super::modulus::Operand;
use super::{Modulus, add, trimmed};
use crate::tuning::GIANTS;

/// The most bytes that the table of powers may take.
const TABLE_BYTES: usize = 96 << 20;

/// The blocks that go through one matrix product, between two looks at the clock.
const BLOCKS_PER_PRODUCT: usize = 16;

/// The map `a -> a(inner)` on the residues of a modulus of degree `n`, at least 1.
///
/// It cuts `a` into blocks of `m` terms. One matrix product evaluates them all on a table of `m`
/// powers, and `n / m` polynomial products join them. With `m = n` it is a plain linear map.
pub struct Composer<E> {
    inner: Vec<E>,
    /// The powers of `inner` below `m`, each padded to `n` terms.
    table: Vec<E>,
    /// The powers of `inner^m`, from the power 0; none if `m = n`.
    giants: Vec<Operand<E>>,
    /// The next of those powers, if they are too few for a whole residue.
    leap: Vec<E>,
}

impl<E: Clone + Send + Sync> Composer<E> {
    /// Prepares for about `uses` compositions with the residue `inner`.
    pub fn new<F: Field<Elem = E>>(
        modulus: &Modulus<F>,
        inner: &[E],
        uses: usize,
        cx: &mut Context,
    ) -> Result<Self> {
        let mut composer =
            Self { inner: inner.to_vec(), table: Vec::new(), giants: Vec::new(), leap: Vec::new() };
        composer.reserve(modulus, uses, cx)?;
        Ok(composer)
    }

    /// Lengthens the table, if that pays for `uses` more compositions.
    pub fn reserve<F: Field<Elem = E>>(
        &mut self,
        modulus: &Modulus<F>,
        uses: usize,
        cx: &mut Context,
    ) -> Result<()> {
        let (field, n) = (modulus.field(), modulus.degree());
        let (known, rows) = (self.table.len() / n, table_rows(modulus, uses));
        if 2 * rows < 3 * known || known == n {
            return Ok(());
        }
        self.table.reserve_exact((rows - known) * n);
        if !modulus.is_cached() && field.is_vectorised() && 3 * (rows - known) >= n {
            self.fill_by_matrix(modulus, rows);
        } else {
            for power in powers(modulus, &self.inner, known..rows, cx)? {
                push_row(field, &mut self.table, &power, n);
            }
        }
        self.giants.clear();
        if rows < n {
            let giant =
                modulus.mul(&trimmed(field, self.table[(rows - 1) * n..].to_vec()), &self.inner);
            let mut giants =
                powers(modulus, &giant, 0..n.div_ceil(rows).min(GIANTS.get() + 1), cx)?;
            self.leap = giants.drain(giants.len().min(GIANTS.get())..).next().unwrap_or_default();
            self.giants =
                modulus.map(giants, cx, |power, cx| cx.check().map(|()| modulus.operand(power)))?;
        }
        Ok(())
    }

    /// For a small modulus, multiplying by `inner` is fastest as a linear map.
    fn fill_by_matrix<F: Field<Elem = E>>(&mut self, modulus: &Modulus<F>, rows: usize) {
        let (field, n) = (modulus.field(), modulus.degree());
        let matrix = modulus.matrix(&self.inner);
        if self.table.is_empty() {
            push_row(field, &mut self.table, &[field.one()], n);
        }
        for last in self.table.len() / n - 1..rows - 1 {
            let next = field.matrix_mul(&self.table[last * n..], &matrix, n);
            self.table.extend(next);
        }
    }

    /// `a(inner)`, for a residue `a`.
    pub fn apply<F: Field<Elem = E>>(
        &self,
        modulus: &Modulus<F>,
        a: &[E],
        cx: &mut Context,
    ) -> Result<Vec<E>> {
        let (field, n) = (modulus.field(), modulus.degree());
        let rows = self.table.len() / n;
        if a.is_empty() {
            return Ok(Vec::new());
        } else if a.len() <= rows {
            return Ok(trimmed(field, field.matrix_mul(a, &self.table[..a.len() * n], a.len())));
        }
        if a.len() > GIANTS.get() * rows {
            let mut sum = Vec::new();
            for run in a.chunks(GIANTS.get() * rows).rev() {
                sum = add(field, &modulus.mul(&sum, &self.leap), &self.apply(modulus, run, cx)?);
            }
            return Ok(sum);
        }
        let (mut blocks, count) = (a.to_vec(), a.len().div_ceil(rows));
        blocks.resize(count * rows, field.zero());
        let share = count.div_ceil(modulus.threads(cx)).next_multiple_of(4).min(BLOCKS_PER_PRODUCT);
        let shares = blocks.chunks(share * rows).zip(self.giants.chunks(share));
        let parts = modulus.map(shares, cx, |(blocks, giants), cx| {
            cx.check()?;
            Ok(modulus.dot(&field.matrix_mul(blocks, &self.table, rows), giants))
        })?;
        let sum = parts.into_iter().reduce(|mut sum, part| {
            field.add_each(&mut sum, &part);
            sum
        });
        Ok(modulus.reduce(sum.unwrap_or_default()))
    }
}

/// The length of table that balances its own cost against that of joining the blocks.
fn table_rows<F: Field>(modulus: &Modulus<F>, uses: usize) -> usize {
    let n = modulus.degree();
    // A block costs a third of a cached product, and about a whole plain one.
    let rows = if modulus.is_cached() { n * (uses + 6) / 3 } else { n * (uses + 1) }.isqrt();
    let rows = rows.clamp(1, (TABLE_BYTES / size_of::<F::Elem>() / n).max(2));
    match n.div_ceil(rows) {
        ..=2 => n,
        // The matrix kernel takes four blocks at a time.
        blocks => n.div_ceil(blocks.next_multiple_of(4)),
    }
}

fn push_row<F: Field>(field: &F, matrix: &mut Vec<F::Elem>, row: &[F::Elem], n: usize) {
    matrix.extend_from_slice(row);
    matrix.resize(matrix.len() + n - row.len(), field.zero());
}

/// The powers of `base` with these exponents, in one run for each thread.
fn powers<F: Field>(
    modulus: &Modulus<F>,
    base: &[F::Elem],
    exponents: std::ops::Range<usize>,
    cx: &mut Context,
) -> Result<Vec<Vec<F::Elem>>> {
    const SHORTEST_RUN: usize = 16;
    let (multiplier, end) = (modulus.multiplier(base), exponents.end);
    let run = exponents.len().div_ceil(modulus.threads(cx)).max(SHORTEST_RUN);
    let runs = modulus.map(exponents.step_by(run), cx, |first, cx| {
        let mut powers = vec![modulus.pow(base, &Integer::from(first), cx)?];
        for last in 0..run.min(end - first) - 1 {
            cx.check()?;
            powers.push(modulus.mul_by(&powers[last], &multiplier));
        }
        Ok(powers)
    })?;
    Ok(runs.into_iter().flatten().collect())
}
