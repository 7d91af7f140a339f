//! The automorphisms of a large extension, by modular composition over the prime field.
//!
//! `a^(p^j)` is the polynomial of the coordinates of `a` at `g^(p^j)`, for the generator `g`. Brent
//! and Kung's method evaluates it in `O(sqrt k)` products, where powering takes `j log p`.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::{BigField, Definition, Words};
use crate::bits::xor;
use crate::integer::bits;
use crate::{FiniteField, Integer, Ring, tuning};

/// A table is sized for this many times the values of its first use.
const EXPECTED_USES: usize = 4;

/// The most words that the tables of one field keep.
const CACHE_WORDS: usize = 1 << 23;

/// The tables built so far, by `j`.
#[derive(Debug, Default)]
pub struct Automorphisms(Mutex<BTreeMap<usize, Arc<Table>>>);

#[derive(Debug)]
struct Table {
    /// The first `m` powers of the image of the generator, one after another.
    babies: Vec<u64>,
    /// The powers of its `m`-th power.
    giants: Vec<Words>,
    image: Words,
}

impl Automorphisms {
    /// Raises each of `values` to the power `p^j`, for a `j` below the degree.
    pub fn apply(&self, field: &BigField, values: &mut [Words], j: usize) {
        if j == 0 || values.is_empty() {
            return;
        }
        if j * bits(&field.0.residues.p) <= tuning::POWERING_BITS.get() {
            let exponent = field.0.residues.p.pow(j);
            values.iter_mut().for_each(|a| *a = field.pow_big(a, &exponent));
        } else {
            self.table(field, j, values.len()).apply(field, values);
        }
    }

    /// A table that suits this many values.
    fn table(&self, field: &BigField, j: usize, count: usize) -> Arc<Table> {
        let (k, len) = (field.degree(), field.0.one.len());
        let rows = (EXPECTED_USES * count * k).isqrt().min(k).min((CACHE_WORDS / 16 / len).max(2));
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = lock().get(&j).cloned();
        let image = match known {
            Some(table) if 2 * table.babies.len() >= rows * len => return table,
            Some(table) => table.image.clone(),
            None => self.image(field, j),
        };
        let (table, mut tables) = (Arc::new(Table::new(field, image, rows)), lock());
        if tables.values().map(|table| table.babies.len()).sum::<usize>() > CACHE_WORDS {
            tables.clear();
        }
        tables.insert(j, Arc::clone(&table));
        table
    }

    /// The generator to the power `p^j`, by doubling `j`.
    fn image(&self, field: &BigField, j: usize) -> Words {
        let p = &field.0.residues.p;
        let known = self.0.lock().unwrap_or_else(PoisonError::into_inner).get(&j).cloned();
        if let Some(table) = known {
            return table.image.clone();
        } else if j == 1 || j * bits(p) <= field.degree().isqrt() * tuning::POWERING_BITS.get() {
            return field.pow_big(&field.element(&[Integer::ZERO, Integer::ONE]), &p.pow(j));
        }
        let table = self.table(field, j / 2, 1);
        let mut image = [table.image.clone()];
        table.apply(field, &mut image);
        self.apply(field, &mut image, j % 2);
        let [image] = image;
        image
    }
}

impl Table {
    fn new(field: &BigField, image: Words, rows: usize) -> Self {
        let blocks = field.degree().div_ceil(rows);
        let mut powers = field.powers(&image, field.degree().div_ceil(blocks) + 1);
        let giants = field.powers(&powers.pop().expect("there is a power"), blocks);
        Self { babies: powers.iter().flatten().copied().collect(), giants, image }
    }

    fn apply(&self, field: &BigField, values: &mut [Words]) {
        let blocks = self.evaluate_blocks(field, values);
        for (value, blocks) in values.iter_mut().zip(blocks.chunks(self.giants.len())) {
            *value = field.dot(blocks, &self.giants);
        }
    }

    /// Cuts the coordinates of each value into blocks of `m`, and evaluates each on the table.
    fn evaluate_blocks(&self, field: &BigField, values: &[Words]) -> Vec<Words> {
        let Definition { residues, degree, binary, base, one, .. } = &*field.0;
        let (len, count) = (one.len(), self.giants.len());
        let m = self.babies.len() / len;
        if binary.is_some() {
            let mut blocks = vec![field.zero(); values.len() * count];
            for (a, blocks) in values.iter().zip(blocks.chunks_mut(count)) {
                for i in (0..*degree).filter(|i| a[i / 64] >> (i % 64) & 1 == 1) {
                    xor(&mut blocks[i / m], &self.babies[i % m * len..]);
                }
            }
            return blocks;
        }
        let mut padded = vec![0; values.len() * count * m * residues.len()];
        for (padded, a) in padded.chunks_mut(count * m * residues.len()).zip(values) {
            padded[..len].copy_from_slice(a);
        }
        let product = match (&residues.word, base) {
            (Some(prime), _) => prime.matrix_mul(&padded, &self.babies, m),
            (None, base) => {
                let base = base.as_ref().expect("a prime field has no table");
                let product = base.matrix_mul(&field.split(&padded), &field.split(&self.babies), m);
                product.into_iter().flatten().collect()
            }
        };
        product.chunks(len).map(Words::from_slice).collect()
    }
}
