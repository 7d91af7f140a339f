//! An order in which the coefficients of two factors with known supports follow one another.

use std::collections::HashMap;

use polycleave_arith::{Context, Result};

/// The most terms of one factor that are divided by. Each costs an inverse in the field.
const MAX_PIVOTS: usize = 16;

/// One coefficient of the product, in which all but one coefficient of the factors are known.
pub(super) struct Step {
    /// The factor, 0 or 1, with the unknown coefficient.
    pub side: usize,
    pub term: usize,
    /// The term of the other factor that multiplies it.
    pub pivot: usize,
    /// The other pairs of terms with the same product, as indices in factors 0 and 1.
    pub pairs: Vec<[usize; 2]>,
}

/// Steps that find every coefficient from the two leading ones; `None` if there are none.
///
/// Monomials are given by keys that add as their exponents do. Each coefficient costs one pass
/// over the shorter factor, so the whole costs about as much as multiplying the supports.
pub(super) fn plan(keys: [&[u64]; 2], cx: &Context) -> Result<Option<Vec<Step>>> {
    let (short, long) = if keys[0].len() <= keys[1].len() { (0, 1) } else { (1, 0) };
    let index: HashMap<u64, usize> = keys[long].iter().copied().zip(0..).collect();
    let mut known = keys.map(|keys| (0..keys.len()).map(|term| term == 0).collect::<Vec<_>>());
    let (mut found, mut steps, mut pivots) = ([vec![0], vec![0]], Vec::new(), 1);
    let others = |known: &[Vec<bool>; 2], side: usize, term: usize, pivot: usize| {
        let (product, mut pairs) =
            (keys[side][term].wrapping_add(keys[1 - side][pivot]), Vec::new());
        for (i, key) in keys[short].iter().enumerate() {
            let Some(&j) = index.get(&product.wrapping_sub(*key)) else { continue };
            let pair = if short == 0 { [i, j] } else { [j, i] };
            if known[0][pair[0]] && known[1][pair[1]] {
                pairs.push(pair);
            } else if pair[side] != term {
                return None;
            }
        }
        Some(pairs)
    };
    while steps.len() + 2 < keys[0].len() + keys[1].len() {
        let before = steps.len();
        for side in [short, long] {
            for term in 0..keys[side].len() {
                if known[side][term] {
                    continue;
                }
                cx.check()?;
                let step = |&pivot: &usize| {
                    Some(Step { side, term, pivot, pairs: others(&known, side, term, pivot)? })
                };
                if let Some(step) = found[1 - side].iter().take(pivots).find_map(step) {
                    known[side][term] = true;
                    found[side].push(term);
                    steps.push(step);
                }
            }
        }
        if steps.len() == before {
            pivots *= 2;
        }
        if pivots > MAX_PIVOTS {
            return Ok(None);
        }
    }
    Ok(Some(steps))
}
