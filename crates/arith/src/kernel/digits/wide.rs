//! Digits in the lanes of the prime field, for primes of any size.

use std::ops::Range;

use smallvec::SmallVec;

use super::{BLOCK, Blocks, Role, Shape, Task, perform};
use crate::kernel::lanewise;
use crate::kernel::sums_of_products::{Code, Register, Sum};
use crate::{Zp, vectorised};

/// The registers of a field of up to this degree stay on the stack.
const STACK_DEGREE: usize = 5;

/// The code of `y += a * b`. Its registers hold the digits of `a`, `b` and `y`, and then those of
/// the product from `x^k` on.
#[derive(Clone, Debug)]
pub struct Wide {
    prime: Zp,
    code: Code,
}

impl Wide {
    /// The sums go from the top down, so that each digit past `x^k` is known before it is folded in.
    pub fn new(prime: Zp, shape: &Shape) -> Self {
        let (k, mut code) = (shape.degree as u32, Code::default());
        for power in (0..2 * k - 1).rev() {
            let (multiples, products) = (code.multiples.len(), code.products.len());
            code.multiples.extend((power < k).then_some((1, 2 * k + power)));
            for &(exponent, c) in &shape.tail {
                let excess = power.checked_sub(exponent as u32).filter(|&excess| excess < k - 1);
                code.multiples.extend(excess.map(|excess| (c, 3 * k + excess)));
            }
            let terms = (power + 1).saturating_sub(k)..k.min(power + 1);
            code.products.extend(terms.map(|i| [i, k + power - i]));
            code.sums.push(Sum {
                target: 2 * k + power,
                multiples: (code.multiples.len() - multiples) as u16,
                products: (code.products.len() - products) as u16,
                constant: 0,
            });
        }
        Self { prime, code }
    }

    /// Does a task, with a lane for each element.
    pub fn run(&self, shape: &Shape, task: Task<'_>) {
        let zeros = Register([0; BLOCK]);
        let registers = &mut SmallVec::<[_; 4 * STACK_DEGREE]>::from_elem(zeros, 4 * shape.degree);
        vectorised(
            #[inline(always)]
            || perform(&mut Registers { wide: self, shape, registers }, shape.degree, task),
        );
    }
}

struct Registers<'a> {
    wide: &'a Wide,
    shape: &'a Shape,
    registers: &'a mut [Register],
}

impl Registers<'_> {
    #[inline(always)]
    fn of(&self, role: Role) -> Range<usize> {
        role as usize * self.shape.degree..(role as usize + 1) * self.shape.degree
    }
}

impl Blocks for Registers<'_> {
    #[inline(always)]
    fn load(&mut self, role: Role, words: &[u64; BLOCK]) {
        let (width, range, words) = (self.shape.width, self.of(role), *words);
        for (i, register) in (0..).zip(&mut self.registers[range]) {
            register.0 = lanewise!(BLOCK, |lane| words[lane] >> (i * width) & ((1 << width) - 1));
        }
    }
    #[inline(always)]
    fn sum(&self) -> [u64; BLOCK] {
        let mut words = [0; BLOCK];
        for (i, register) in (0..).zip(&self.registers[self.of(Role::Sum)]) {
            let shift = i * self.shape.width;
            words = lanewise!(BLOCK, |lane| words[lane] | register.0[lane] << shift);
        }
        words
    }
    #[inline(always)]
    fn advance(&mut self) {
        self.registers.copy_within(self.of(Role::Sum), 0);
    }
    #[inline(always)]
    fn clear_sum(&mut self) {
        let range = self.of(Role::Sum);
        self.registers[range].fill(Register([0; BLOCK]));
    }
    #[inline(always)]
    fn add_product(&mut self) {
        self.wide.code.run(&self.wide.prime, self.registers);
    }
    #[inline(always)]
    fn add_totals(&self, role: Role, digits: &mut [u64]) {
        for (total, register) in digits.iter_mut().zip(&self.registers[self.of(role)]) {
            *total += register.0.iter().sum::<u64>();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::digits::Operand;
    use crate::{Fq, Ring, Rng};

    #[test]
    fn every_backend_agrees_with_single_products() {
        let rng = &mut Rng::with_seed(1);
        for (p, degree) in [(101, 9), (32003, 2), (32003, 4), ((1 << 32) - 5, 2)] {
            let width = Zp::new(p).bits() as u32;
            let shape = Shape { degree, width, tail: (0..degree).map(|i| (i, p - 1)).collect() };
            let ring = Fq::new(p, &vec![1; degree + 1]).unwrap();
            let mut element = |_| (0..degree).fold(0, |word, _| word << width | rng.u64(..p));
            let [y, a, b] = [(); 3].map(|()| Vec::from_iter((0..45).map(&mut element)));
            let expected: Vec<_> =
                (0..45).map(|i| ring.add(&y[i], &ring.mul(&a[i], &b[i]))).collect();
            for prime in Zp::on_every_backend(p) {
                let y = &mut y.clone();
                Wide::new(prime, &shape)
                    .run(&shape, Task::AddMul { y, a: &a, b: Operand::Each(&b) });
                assert_eq!(*y, expected, "{prime:?}");
            }
        }
    }
}
