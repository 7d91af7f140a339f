//! Linear combinations modulo an odd number of several words, eight at a time.

use super::{LIMB, Proof, Words};
use crate::kernel::proven;
use crate::zp::word_inverse;

/// The most limbs in the modulus.
const MAX_LIMBS: usize = 24;

/// The limbs that Montgomery's reduction removes.
const REMOVED: usize = 2;

/// Fixed weights modulo `p`, cut into limbs.
#[derive(Debug)]
pub struct Combiner {
    proof: Proof,
    words: usize,
    p: Vec<u64>,
    /// For each limb, that limb of every weight.
    weights: Vec<Vec<u64>>,
}

/// Limb `j` of a number.
fn limb(words: &[u64], j: usize) -> u64 {
    let word = |i: usize| u128::from(words.get(i).copied().unwrap_or(0));
    ((word(52 * j / 64 + 1) << 64 | word(52 * j / 64)) >> (52 * j % 64)) as u64 & LIMB
}

impl Combiner {
    /// Results come out divided by 2 to this power.
    pub const RADIX_BITS: usize = 52 * REMOVED;

    /// `weights` are residues of as many words as `p`. `None` without IFMA, or if `p` is too long.
    pub fn new(p: &[u64], weights: &[u64]) -> Option<Self> {
        let limbs = Some((64 * p.len() + 1).div_ceil(52)).filter(|&limbs| limbs <= MAX_LIMBS)?;
        Some(Self {
            proof: Proof::detect()?,
            words: p.len(),
            p: (0..limbs).map(|j| limb(p, j)).collect(),
            weights: (0..limbs)
                .map(|j| weights.chunks(p.len()).map(|weight| limb(weight, j)).collect())
                .collect(),
        })
    }

    /// Given a row of limbs for each weight, the weighted sum of each column, below `2 p`. The
    /// result has a row for each word of `p`, and one more.
    pub fn combine(&self, rows: &[u64], columns: usize) -> Vec<u64> {
        #[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
        fn compiled(combiner: &Combiner, rows: &[u64], columns: usize, out: &mut [u64]) {
            for start in (0..columns).step_by(8) {
                combiner.block(&rows[start..], columns, &mut out[start..], columns - start);
            }
        }
        let mut out = vec![0; (self.words + 1) * columns];
        proven!(compiled(self, rows, columns, &mut out));
        out
    }

    #[inline(always)]
    fn block(&self, rows: &[u64], stride: usize, out: &mut [u64], left: usize) {
        let (proof, zero) = (self.proof, self.proof.splat(0));
        let mut sums = [zero; MAX_LIMBS + REMOVED + 3];
        for (j, weights) in self.weights.iter().enumerate() {
            let (mut low, mut high) = (zero, zero);
            for (i, &weight) in weights.iter().enumerate() {
                let (row, weight) = (proof.load(&rows[i * stride..]), proof.splat(weight));
                (low, high) = (low.plus_low(row, weight), high.plus_high(row, weight));
            }
            (sums[j], sums[j + 1]) = (sums[j] + low, high);
        }
        let negated_inverse = proof.splat(word_inverse(self.p[0]).wrapping_neg());
        for i in 0..self.p.len() + REMOVED {
            if i < REMOVED {
                let multiple = zero.plus_low(sums[i], negated_inverse);
                for (j, &p) in self.p.iter().enumerate() {
                    sums[i + j] = sums[i + j].plus_low(multiple, proof.splat(p));
                    sums[i + j + 1] = sums[i + j + 1].plus_high(multiple, proof.splat(p));
                }
            }
            (sums[i], sums[i + 1]) =
                (sums[i].masked(LIMB), sums[i + 1] + sums[i].shifted_down::<52>());
        }
        for t in 0..=self.words {
            let (limbs, skipped): (&[Words], _) =
                (&sums[REMOVED + 64 * t / 52..], (64 * t % 52) as u64);
            let word = limbs[0].shifted_down_by(proof.splat(skipped))
                + limbs[1].shifted_up(proof.splat(52 - skipped))
                + limbs[2].shifted_up(proof.splat(104 - skipped));
            word.store(&mut out[t * stride..][..left]);
        }
    }
}
