//! Products in GF(p^k), for odd p, of elements whose digits are packed into a word.
//!
//! A block of elements is taken apart into one vector for each digit, so that every lane does a
//! schoolbook product of its own.

#[cfg(target_arch = "x86_64")]
mod avx512;
mod short;

pub use short::Short;

use super::lanes::{MAX_WIDTH, Modular};
use super::{kernel, lanewise};

/// The most digits in a word, which GF(3) reaches.
pub const MAX_DEGREE: usize = 32;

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

/// Arithmetic on vectors of digits. A sum takes as many products as two elements have digits.
pub trait Digits: Copy {
    const WIDTH: usize;
    type Vector: Copy;
    type Sum: Copy;
    /// As many words as there are lanes.
    type Words: Default + AsRef<[u64]> + AsMut<[u64]>;

    fn unpack(self, words: &Self::Words, shift: u32, mask: u64) -> Self::Vector;
    fn pack(self, words: &mut Self::Words, shift: u32, digit: Self::Vector);
    fn splat(self, digit: u64) -> Self::Vector;
    fn start(self, a: Self::Vector) -> Self::Sum;
    fn accumulate(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    fn reduce(self, sum: Self::Sum) -> Self::Vector;
    fn total(self, a: Self::Vector) -> u64;
}

/// A block of elements, digit by digit.
type Planes<D> = [<D as Digits>::Vector; MAX_DEGREE];

kernel! {
    /// Does a task on the lanes of the prime field.
    pub fn run<L: Modular>(lanes, shape: &Shape, task: Task<'_>) {
        perform(Full(lanes), shape, task);
    }
}

#[inline(always)]
fn perform<D: Digits>(lanes: D, shape: &Shape, task: Task<'_>) {
    let k = shape.degree;
    let [mut a, mut b, mut sum, mut overflow] = [[lanes.splat(0); MAX_DEGREE]; 4];
    // Each task is a row of products `sum += a * b`, so that one copy of the code serves all.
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
        Operand::All(c) => {
            for (i, plane) in b[..k].iter_mut().enumerate() {
                *plane = lanes.splat(c >> (i as u32 * shape.width) & ((1 << shape.width) - 1));
            }
        }
    }
    for start in (0..len).step_by(D::WIDTH) {
        let block = start..len.min(start + D::WIDTH);
        unpack(lanes, shape, &mut a, &left.unwrap_or(y)[block.clone()]);
        if let Operand::Each(right) = right {
            unpack(lanes, shape, &mut b, &right[block.clone()]);
        }
        if accumulates && !is_dot {
            unpack(lanes, shape, &mut sum, &y[block.clone()]);
        }
        let (mut a, mut sum) = (&mut a, &mut sum);
        for point in 0..if accumulates { 1 } else { (digits.len() / k).max(1) } {
            if !accumulates {
                if point > 0 {
                    std::mem::swap(&mut a, &mut sum);
                }
                add_totals(lanes, &mut digits[point * k..], &a[..k]);
                sum[..k].fill(lanes.splat(0));
            }
            add_mul(lanes, shape, sum, a, &b, &mut overflow);
        }
        if !is_dot {
            let mut words = D::Words::default();
            for (i, &plane) in sum[..k].iter().enumerate() {
                lanes.pack(&mut words, i as u32 * shape.width, plane);
            }
            y[block.clone()].copy_from_slice(&words.as_ref()[..block.len()]);
        }
    }
    if is_dot {
        add_totals(lanes, digits, &sum[..k]);
    }
}

#[inline(always)]
fn unpack<D: Digits>(lanes: D, shape: &Shape, planes: &mut Planes<D>, block: &[u64]) {
    let mut words = D::Words::default();
    words.as_mut()[..block.len()].copy_from_slice(block);
    for (i, plane) in planes[..shape.degree].iter_mut().enumerate() {
        *plane = lanes.unpack(&words, i as u32 * shape.width, (1 << shape.width) - 1);
    }
}

#[inline(always)]
fn add_totals<D: Digits>(lanes: D, digits: &mut [u64], planes: &[D::Vector]) {
    for (digit, &plane) in digits.iter_mut().zip(planes) {
        *digit += lanes.total(plane);
    }
}

/// `y += a * b`, from the top down, so that each digit past `x^k` is known before it is folded in.
#[inline(always)]
fn add_mul<D: Digits>(
    lanes: D,
    shape: &Shape,
    y: &mut Planes<D>,
    a: &Planes<D>,
    b: &Planes<D>,
    overflow: &mut Planes<D>,
) {
    let k = shape.degree;
    for power in (0..2 * k - 1).rev() {
        let mut sum = lanes.start(if power < k { y[power] } else { lanes.splat(0) });
        let terms = (power + 1).saturating_sub(k)..k.min(power + 1);
        for (&a, &b) in a[terms.clone()].iter().zip(b[terms].iter().rev()) {
            sum = lanes.accumulate(sum, a, b);
        }
        for &(exponent, c) in &shape.tail {
            if let Some(&digit) = overflow[..k - 1].get(power.wrapping_sub(exponent)) {
                sum = lanes.accumulate(sum, lanes.splat(c), digit);
            }
        }
        *if power < k { &mut y[power] } else { &mut overflow[power - k] } = lanes.reduce(sum);
    }
}

/// Digits in the lanes of the prime field.
#[derive(Clone, Copy)]
struct Full<L>(L);

impl<L: Modular> Digits for Full<L> {
    const WIDTH: usize = L::WIDTH;
    type Vector = L::Vector;
    type Sum = L::Sum;
    type Words = [u64; MAX_WIDTH];

    #[inline(always)]
    fn unpack(self, words: &Self::Words, shift: u32, mask: u64) -> L::Vector {
        self.0.load(&lanewise!(MAX_WIDTH, |i| words[i] >> shift & mask))
    }
    #[inline(always)]
    fn pack(self, words: &mut Self::Words, shift: u32, digit: L::Vector) {
        let mut digits = [0; MAX_WIDTH];
        self.0.store(&mut digits, digit);
        *words = lanewise!(MAX_WIDTH, |i| words[i] | digits[i] << shift);
    }
    #[inline(always)]
    fn splat(self, digit: u64) -> L::Vector {
        self.0.splat(digit)
    }
    #[inline(always)]
    fn start(self, a: L::Vector) -> L::Sum {
        self.0.start(a)
    }
    #[inline(always)]
    fn accumulate(self, sum: L::Sum, a: L::Vector, b: L::Vector) -> L::Sum {
        self.0.accumulate(sum, a, b)
    }
    #[inline(always)]
    fn reduce(self, sum: L::Sum) -> L::Vector {
        self.0.reduce(sum)
    }
    #[inline(always)]
    fn total(self, a: L::Vector) -> u64 {
        let mut digits = [0; MAX_WIDTH];
        self.0.store(&mut digits, a);
        digits.iter().sum()
    }
}
