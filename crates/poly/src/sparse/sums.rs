//! The coefficients beside a table of monomials, in machine integers while they fit.

use polycleave_arith::Ring;

/// A sum that starts below 2^126 has room for 2^22 products of two such integers. An entry gets
/// that many only in a product of 2^44 pairs of terms.
const FACTOR_BITS: u32 = 52;

/// Coefficients that are about to be multiplied, and their machine values if all are small.
pub(super) struct Multipliers<'a, E> {
    pub general: &'a [E],
    pub machine: Option<&'a [i64]>,
}

impl<'a, E> Multipliers<'a, E> {
    pub fn new(general: &'a [E], machine: &'a [i64]) -> Self {
        Self { general, machine: (machine.len() == general.len()).then_some(machine) }
    }
}

/// The coefficients as machine integers, up to the first that is too large.
pub(super) fn machine_prefix<R: Ring>(coefficients: &[R::Elem], ring: &R) -> Vec<i64> {
    coefficients.iter().map_while(|c| small_word(c, ring)).collect()
}

/// A coefficient as a machine integer, if products of such can be summed in [`Sums::Machine`].
#[inline]
pub(super) fn small_word<R: Ring>(coefficient: &R::Elem, ring: &R) -> Option<i64> {
    ring.to_machine(coefficient).filter(|c| c.unsigned_abs() >> FACTOR_BITS == 0).map(|c| c as i64)
}

/// One running sum for each entry of a table.
pub(super) enum Sums<E> {
    Machine(Vec<i128>),
    General(Vec<E>),
}

impl<E: Clone> Sums<E> {
    /// Sums that start at these values.
    pub fn new<R: Ring<Elem = E>>(values: &[E], machine: bool, ring: &R) -> Self {
        let mut sums = Vec::with_capacity(if machine { 2 * values.len() } else { 0 });
        for value in values {
            match ring.to_machine(value).filter(|_| machine) {
                Some(value) => sums.push(value),
                None => return Self::General(values.to_vec()),
            }
        }
        if machine { Self::Machine(sums) } else { Self::General(Vec::new()) }
    }

    #[inline]
    pub fn is_zero<R: Ring<Elem = E>>(&self, entry: usize, ring: &R) -> bool {
        match self {
            Self::Machine(sums) => sums[entry] == 0,
            Self::General(sums) => ring.is_zero(&sums[entry]),
        }
    }

    #[inline]
    pub fn get<R: Ring<Elem = E>>(&self, entry: usize, ring: &R) -> E {
        match self {
            Self::Machine(sums) => ring.machine(sums[entry]),
            Self::General(sums) => sums[entry].clone(),
        }
    }

    /// Adds or subtracts `row[i] * columns[first + k]` at `entries[k]`, among `len` in all.
    #[inline]
    pub fn accumulate<const SUBTRACT: bool, R: Ring<Elem = E>>(
        &mut self,
        (entries, len): (&[u32], usize),
        (row, i): (&Multipliers<'_, E>, usize),
        (columns, first): (&Multipliers<'_, E>, usize),
        ring: &R,
    ) {
        if let Self::Machine(sums) = self {
            if let (Some(row), Some(columns)) = (row.machine, columns.machine) {
                sums.resize(len, 0);
                let a = i128::from(if SUBTRACT { -row[i] } else { row[i] });
                for (&entry, &b) in entries.iter().zip(&columns[first..]) {
                    sums[entry as usize] += a * i128::from(b);
                }
                return;
            }
            self.widen(ring);
        }
        let Self::General(sums) = self else { return };
        sums.resize_with(len, || ring.zero());
        let a = &row.general[i];
        for (&entry, b) in entries.iter().zip(&columns.general[first..]) {
            let sum = &mut sums[entry as usize];
            if SUBTRACT { ring.sub_mul(sum, a, b) } else { ring.add_mul(sum, a, b) }
        }
    }

    #[cold]
    fn widen<R: Ring<Elem = E>>(&mut self, ring: &R) {
        if let Self::Machine(sums) = self {
            *self = Self::General(sums.iter().map(|&sum| ring.machine(sum)).collect());
        }
    }
}
