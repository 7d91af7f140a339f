//! Products in GF(p^k), for odd p, of elements whose digits are packed into a word.
//!
//! A block of elements is taken apart into one vector for each digit, so that every lane does a
//! schoolbook product of its own.

#[cfg(target_arch = "x86_64")]
mod avx512;
mod planes;
mod short;
mod wide;

pub use short::Short;
pub use wide::Wide;

/// The most digits in a word, which GF(3) reaches.
pub const MAX_DEGREE: usize = 32;

/// The elements in a block.
const BLOCK: usize = super::sums_of_products::POINTS;

/// The layout of an element, and the relation that reduces a product.
#[derive(Clone, Debug)]
pub struct Shape {
    pub degree: usize,
    /// Bits in a digit.
    pub width: u32,
    /// The terms of `x^degree`, reduced, that are not zero: exponent and coefficient.
    pub tail: Vec<(usize, u64)>,
}

/// An operation on slices of packed elements, over the shortest of them.
pub enum Task<'a> {
    /// `y[i] *= x[i]`.
    Mul { y: &'a mut [u64], x: Operand<'a> },
    /// `y[i] += a[i] * b[i]`.
    AddMul { y: &'a mut [u64], a: &'a [u64], b: Operand<'a> },
    /// Adds to `digits` those of the sum of `a[i] * b[i]`, not reduced.
    Dot { digits: &'a mut [u64], a: &'a [u64], b: &'a [u64] },
    /// [`crate::FiniteField::power_sums`], adding the digits of each sum, not reduced, to `digits`.
    PowerSums { digits: &'a mut [u64], terms: &'a mut [u64], ratios: &'a [u64] },
}

/// A slice, or one element repeated.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Each(&'a [u64]),
    All(u64),
}

/// The three operands of `sum += left * right`.
#[derive(Clone, Copy)]
enum Role {
    Left,
    Right,
    Sum,
}

/// A block of each operand, digit by digit. At first all are zero.
trait Blocks {
    fn load(&mut self, role: Role, words: &[u64; BLOCK]);
    fn sum(&self) -> [u64; BLOCK];
    /// Moves the sum to the left operand.
    fn advance(&mut self);
    fn clear_sum(&mut self);
    fn add_product(&mut self);
    /// Adds the total of each digit over all lanes to `digits`.
    fn add_totals(&self, role: Role, digits: &mut [u64]);
}

/// Each task is a row of products `sum += left * right`, so that one copy of the code serves all.
#[inline(always)]
fn perform(blocks: &mut impl Blocks, k: usize, task: Task<'_>) {
    let (y, left, right, digits, accumulates): (&mut [u64], Option<&[u64]>, _, &mut [u64], _) =
        match task {
            Task::Mul { y, x } => (y, None, x, &mut [], false),
            Task::AddMul { y, a, b } => (y, Some(a), b, &mut [], true),
            Task::Dot { digits, a, b } => (&mut [], Some(a), Operand::Each(b), digits, true),
            Task::PowerSums { digits, terms, ratios } => {
                (terms, None, Operand::Each(ratios), digits, false)
            }
        };
    let is_dot = accumulates && !digits.is_empty();
    let mut len =
        if is_dot { usize::MAX } else { y.len() }.min(left.map_or(usize::MAX, <[u64]>::len));
    match right {
        Operand::Each(right) => len = len.min(right.len()),
        Operand::All(c) => blocks.load(Role::Right, &[c; BLOCK]),
    }
    for start in (0..len).step_by(BLOCK) {
        let block = start..len.min(start + BLOCK);
        load(blocks, Role::Left, &left.unwrap_or(y)[block.clone()]);
        if let Operand::Each(right) = right {
            load(blocks, Role::Right, &right[block.clone()]);
        }
        if accumulates && !is_dot {
            load(blocks, Role::Sum, &y[block.clone()]);
        }
        for point in 0..if accumulates { 1 } else { (digits.len() / k).max(1) } {
            if point > 0 {
                blocks.advance();
            }
            if !accumulates {
                blocks.add_totals(Role::Left, &mut digits[point * k..]);
                blocks.clear_sum();
            }
            blocks.add_product();
        }
        if !is_dot {
            match y[block.clone()].first_chunk_mut() {
                Some(whole) => *whole = blocks.sum(),
                None => y[block.clone()].copy_from_slice(&blocks.sum()[..block.len()]),
            }
        }
    }
    if is_dot {
        blocks.add_totals(Role::Sum, digits);
    }
}

/// Lanes past the end of `words` get zeros.
#[inline(always)]
fn load(blocks: &mut impl Blocks, role: Role, words: &[u64]) {
    let mut padded = [0; BLOCK];
    let whole = words.first_chunk().unwrap_or_else(|| {
        padded[..words.len()].copy_from_slice(words);
        &padded
    });
    blocks.load(role, whole);
}
