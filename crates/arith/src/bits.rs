//! Products of polynomials over GF(2) that are packed into words, the constant in the lowest bit.

use crate::kernel::carryless::Multiplier;
use crate::tuning;

/// Puts `values[i]` at bit `i * stride`. They must not overlap there.
pub fn pack(values: &[u64], stride: usize) -> Vec<u64> {
    if stride == 1 {
        let word = |bits: &[u64]| bits.iter().enumerate().fold(0, |word, (i, bit)| word | bit << i);
        return values.chunks(64).map(word).collect();
    }
    let mut words = vec![0; values.len() * stride / 64 + 2];
    for (position, &value) in (0..).step_by(stride).zip(values) {
        let wide = u128::from(value) << (position % 64);
        words[position / 64] |= wide as u64;
        words[position / 64 + 1] |= (wide >> 64) as u64;
    }
    words
}

/// The product, in as many words as both operands have together. Karatsuba's method, in O(n^1.59).
pub fn mul(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut product = vec![0; a.len() + b.len()];
    let (short, multiplier) = (a.len().min(b.len()), Multiplier::best());
    let mut scratch =
        vec![0; if short < tuning::KARATSUBA_WORDS.get() { 0 } else { 8 * short + 128 }];
    add_product(multiplier, &mut product, a, b, &mut scratch);
    product
}

/// `y[i] ^= x[i]` over the shorter slice.
#[inline]
pub fn xor(y: &mut [u64], x: &[u64]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y ^= x);
}

fn add_product(multiplier: Multiplier, y: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let (y, half) = (&mut y[..a.len() + b.len()], long.len().div_ceil(2));
    if short.len() < tuning::KARATSUBA_WORDS.get() {
        return multiplier.add_product(y, short, long);
    }
    if short.len() <= half {
        for (start, piece) in (0..).step_by(short.len()).zip(long.chunks(short.len())) {
            add_product(multiplier, &mut y[start..], short, piece, scratch);
        }
        return;
    }
    let (a, b) = (short.split_at(half), long.split_at(half));
    let (room, scratch) = scratch.split_at_mut(2 * half);
    for (a, b, start) in [(a.0, b.0, 0), (a.1, b.1, half)] {
        let product = &mut room[..a.len() + b.len()];
        product.fill(0);
        add_product(multiplier, product, a, b, scratch);
        xor(&mut y[start..], product);
        xor(&mut y[start + half..], product);
    }
    for (sum, (low, high)) in room.chunks_mut(half).zip([a, b]) {
        sum.copy_from_slice(low);
        xor(sum, high);
    }
    add_product(multiplier, &mut y[half..], &room[..half], &room[half..], scratch);
}
