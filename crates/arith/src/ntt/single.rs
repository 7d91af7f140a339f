//! The transform modulo one prime.

use std::ops::Range;

use crate::kernel::products;
use crate::kernel::transform::{self, MIN_BLOCK, Twiddles};
use crate::primes::nonresidue;
use crate::{Ring, Zp, tuning};

/// Evaluation modulo a prime at the roots of a monic polynomial over Z, of degree [`Self::len`].
///
/// If the length is a power of two, the polynomial is `x^len - 1`. Otherwise it is a product of
/// cyclotomic polynomials that keeps 5 or 6 eighths of those roots. Products of values, by
/// [`Ring::mul_each`] and the like, are products modulo that polynomial.
#[derive(Clone, Debug)]
pub struct Ntt {
    prime: Zp,
    table: Vec<Twiddles>,
    /// The size of each block.
    size: usize,
    /// The index of each block that is kept, and the value in it of `x^size`.
    blocks: Vec<(usize, u64)>,
    /// The matrix from the blocks, as the kernel leaves them, to the coefficients.
    interpolation: Vec<u64>,
}

impl Ntt {
    /// The length of the transform that [`Self::new`] makes for `min_len`.
    pub fn length_for(min_len: usize) -> usize {
        let full = min_len.next_power_of_two().max(MIN_BLOCK);
        if full < tuning::TRUNCATED_FROM.get() || min_len > full / 4 * 3 {
            full
        } else {
            min_len.next_multiple_of(full / 8)
        }
    }

    /// A transform of length at least `min_len`, if `prime` has the roots of unity for it.
    pub fn new(prime: &Zp, min_len: usize) -> Option<Self> {
        let (p, len) = (prime.modulus(), Self::length_for(min_len));
        let levels = len.next_power_of_two().ilog2() as usize;
        if ((p - 1).trailing_zeros() as usize) < levels {
            return None;
        }
        // `roots[j]` has order 2^j.
        let mut roots = [0; 64];
        roots[levels] = prime.pow(&nonresidue(p)?, (p - 1) >> levels);
        (0..levels).rev().for_each(|j| roots[j] = prime.mul(&roots[j + 1], &roots[j + 1]));
        if roots[1] != p - 1 {
            return None;
        }
        let first = [1, roots[2], roots[3], prime.mul(&roots[2], &roots[3])];
        let mut quarters = Vec::with_capacity(1 << (levels - 3));
        quarters.push(1);
        for j in 0..levels - 3 {
            quarters.extend_from_within(..);
            prime.scale(&mut quarters[1 << j..], &roots[j + 4]);
        }
        let mut table = vec![Twiddles::default(); (1 << levels) / MIN_BLOCK];
        transform::fill_table(prime, &mut table, &quarters, &first);

        let scale = p - ((p - 1) >> levels);
        let (size, blocks, interpolation) = if len.is_power_of_two() {
            (len, vec![(0, 1)], vec![scale])
        } else {
            let size = 1 << (levels - 3);
            let (blocks, interpolation) = truncation(prime, &first, len / size, scale);
            (size, blocks, interpolation)
        };
        Some(Self { prime: *prime, table, size, blocks, interpolation })
    }

    /// The field.
    pub fn prime(&self) -> &Zp {
        &self.prime
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.size * self.blocks.len()
    }

    /// Writes the [`Self::len`] values of `f`, which has least residues and any length.
    pub fn forward(&self, f: &[u64], values: &mut [u64]) {
        let (prime, size) = (&self.prime, self.size);
        if let [_] = self.blocks[..] {
            let (head, rest) = f.split_at(f.len().min(size));
            values[..head.len()].copy_from_slice(head);
            values[head.len()..size].fill(0);
            rest.chunks(size).for_each(|part| prime.add_each(values, part));
        } else {
            let whole = f.len() / size;
            let (head, rest) = f.split_at(whole * size);
            let (mut powers, mut weights) = (Vec::with_capacity(8 * whole), [0; 8]);
            for (weight, (_, node)) in weights.iter_mut().zip(&self.blocks) {
                *weight = (0..whole).fold(1, |power, _| {
                    powers.push(power);
                    prime.mul(&power, node)
                });
            }
            match whole {
                0 => values[..self.len()].fill(0),
                _ => products::matrix_mul(prime, values, &powers, head, whole),
            }
            for (block, weight) in values[..self.len()].chunks_mut(size).zip(&weights) {
                prime.axpy(block, weight, rest);
            }
        }
        for (block, &(index, _)) in values.chunks_mut(size).zip(&self.blocks) {
            transform::forward(prime, block, index, &self.table);
        }
    }

    /// Appends to `f` some coefficients of the polynomial with these values, and spoils the values.
    pub fn append_inverse(&self, values: &mut [u64], range: Range<usize>, f: &mut Vec<u64>) {
        let (prime, size, kept) = (&self.prime, self.size, self.blocks.len());
        let values = &mut values[..self.len()];
        for (block, (index, node)) in values.chunks_mut(size).zip(&self.blocks) {
            transform::backward(prime, block, *index, &self.table);
            block[0] = prime.mul(&block[0], node);
        }
        let start = f.len();
        if kept == 1 {
            f.extend_from_slice(&values[range]);
            return prime.scale(&mut f[start..], &self.interpolation[0]);
        }
        let (first, end) = (range.start / size, range.end.div_ceil(size));
        f.resize(start + (end - first) * size, 0);
        products::matrix_mul(
            prime,
            &mut f[start..],
            &self.interpolation[first * kept..end * kept],
            values,
            kept,
        );
        f.drain(start..start + range.start % size);
        f.truncate(start + range.len());
    }

    /// Makes [`Self::append_inverse`] multiply its result by `factor`, at no cost.
    pub fn scale_inverse(&mut self, factor: u64) {
        self.prime.scale(&mut self.interpolation, &factor);
    }
}

/// The `kept` blocks out of eight, and Lagrange's matrix for them, times `8 * scale / node`.
fn truncation(
    prime: &Zp,
    first: &[u64; 4],
    kept: usize,
    scale: u64,
) -> (Vec<(usize, u64)>, Vec<u64>) {
    let node = |g: usize| if g.is_multiple_of(2) { first[g / 2] } else { prime.neg(&first[g / 2]) };
    // Blocks 2^j to 2^(j + 1) hold the roots of y^(2^j) + 1, where y is x^size.
    let is_kept = |g: usize| g > 0 && kept >> g.ilog2() & 1 == 1;
    let blocks: Vec<_> = (0..8).filter(|&g| is_kept(g)).map(|g| (g, node(g))).collect();
    let mut matrix = vec![0; kept * kept];
    for (column, (_, own)) in blocks.iter().enumerate() {
        let dropped = (0..8).filter(|&g| !is_kept(g));
        let mut digit = 0;
        let weight = dropped.fold(scale, |w, g| prime.mul(&w, &prime.sub(own, &node(g))));
        for row in (0..kept).rev() {
            // The product of those y^(2^j) + 1 has a term wherever the exponent's bits are kept.
            let term = if (row + 1) & !kept == 0 { weight } else { 0 };
            digit = prime.add(&prime.mul(&digit, own), &term);
            matrix[row * kept + column] = digit;
        }
    }
    (blocks, matrix)
}
