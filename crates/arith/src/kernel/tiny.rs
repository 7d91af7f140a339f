//! Products of polynomials modulo a tiny prime, in single precision.
//!
//! Sums below 2^24 are exact, and a vector holds twice as many of them as of words. These are plain
//! loops, which the compiler vectorises.

use smallvec::SmallVec;

use super::widest::vectorised;

/// The coefficients that are summed side by side.
const BLOCK: usize = 32;

/// Sums start from this and stay below twice it, so that their low bits spell an integer.
const BIAS: u32 = 1 << 23;

/// Up to this modulus, at least 16 products fit such a sum.
pub const MAX_MODULUS: u64 = 724;

/// A coefficient of this many products fits 32 bits.
pub const MAX_TERMS: usize = 8000;

type Floats = SmallVec<[f32; 512]>;

/// [`super::products::convolve`] modulo `p`, for a `y` that ends within the product.
pub fn convolve(p: u64, y: &mut [u64], short: &[u64], long: &[u64], start: usize) {
    assert!(p <= MAX_MODULUS && short.len() <= MAX_TERMS);
    let (run, ratio) = (((BIAS - 1) / (p as u32 - 1).pow(2)) as usize, u32::MAX / p as u32);
    let mut floats = Floats::from_elem(0.0, short.len() + long.len() + 2 * BLOCK);
    let (reversed, padded) = floats.split_at_mut(short.len());
    vectorised(
        #[inline(always)]
        || {
            reversed.iter_mut().zip(short.iter().rev()).for_each(|(to, &c)| *to = c as i32 as f32);
            padded[BLOCK..].iter_mut().zip(long).for_each(|(to, &c)| *to = c as i32 as f32);
            for (power, y) in (start..).step_by(BLOCK).zip(y.chunks_mut(BLOCK)) {
                let first = (power + 1).saturating_sub(long.len());
                let end = short.len().min(power + y.len());
                let mut window = &padded[BLOCK + power + 1 - end..];
                let mut totals = [0u32; BLOCK];
                for weights in reversed[short.len() - end..short.len() - first].chunks(run) {
                    let mut sums = [BIAS as f32; BLOCK];
                    for (weight, part) in weights.iter().zip(window.windows(BLOCK)) {
                        for i in 0..BLOCK {
                            sums[i] += weight * part[i];
                        }
                    }
                    // Without a barrier the compiler mixes this loop into the one above.
                    let sums = std::hint::black_box(sums);
                    for i in 0..BLOCK {
                        totals[i] += sums[i].to_bits() & (BIAS - 1);
                    }
                    window = &window[weights.len()..];
                }
                for (y, total) in y.iter_mut().zip(totals) {
                    let sum = total + *y as u32;
                    let rest = sum - ((u64::from(sum) * u64::from(ratio)) >> 32) as u32 * p as u32;
                    *y = rest.min(rest.wrapping_sub(p as u32)).into();
                }
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::schoolbook;
    use crate::{Rng, Zp};

    #[test]
    fn it_agrees_with_words_even_on_the_largest_residues() {
        let rng = &mut Rng::with_seed(1);
        for p in [2, 3, 257, 513, MAX_MODULUS] {
            for (n, m, start) in [(1, 1, 0), (31, 33, 0), (70, 200, 37), (100, 100, 150)] {
                for a in [vec![p - 1; m], (0..m).map(|_| rng.u64(..p)).collect()] {
                    let mut y = vec![0; n + m - 1 - start];
                    convolve(p, &mut y, &a[..n], &a, start);
                    assert_eq!(y, schoolbook(&Zp::new(p), &a[..n], &a)[start..]);
                }
            }
            let (a, mut y) = (vec![p - 1; MAX_TERMS], [p - 1]);
            convolve(p, &mut y, &a, &a, MAX_TERMS - 1);
            assert_eq!(y, [(MAX_TERMS as u64 - 1) % p]);
        }
    }
}
