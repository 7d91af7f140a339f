//! Straight-line code whose one instruction is a sum of products, run at many points at once.
//!
//! A sum is reduced once, however many products it has. Elimination in Crout's order, Euclid's
//! algorithm and the evaluation of a polynomial all consist of such sums.

use super::kernel;
use super::lanes::FEW;
use crate::Zp;

/// The points that one register holds.
pub const POINTS: usize = 32;

/// The most products in one [`Sum`]. It is below the capacity of every set of lanes.
pub const MAX_PRODUCTS: usize = 128;

/// One residue for each point, aligned so that no vector straddles a line of the cache.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Register(pub [u64; POINTS]);

/// Sets a register to a constant, plus multiples of registers, plus products of registers.
#[derive(Clone, Copy, Debug)]
pub struct Sum {
    /// The register that is written.
    pub target: u32,
    /// How many of the next [`Code::multiples`] it takes.
    pub multiples: u16,
    /// How many of the next [`Code::products`] it takes.
    pub products: u16,
    /// A least residue.
    pub constant: u64,
}

/// Sums to run in order, and their operands in the same order.
#[derive(Clone, Debug, Default)]
pub struct Code {
    /// The instructions.
    pub sums: Vec<Sum>,
    /// A least residue and a register.
    pub multiples: Vec<(u64, u32)>,
    /// Two registers.
    pub products: Vec<[u32; 2]>,
}

impl Code {
    /// Runs the code on registers that hold least residues.
    pub fn run(&self, field: &Zp, registers: &mut [Register]) {
        run(field, self, registers);
    }
}

kernel! {
    /// As [`Code::run`].
    pub fn run<L: Lanes>(lanes, code: &Code, registers: &mut [Register]) {
        // Enough independent sums to hide the latency of a product.
        const CHAINS: usize = 4;
        let (mut all_multiples, mut all_products) = (&code.multiples[..], &code.products[..]);
        for sum in &code.sums {
            let (multiples, products);
            (multiples, all_multiples) = all_multiples.split_at(sum.multiples.into());
            (products, all_products) = all_products.split_at(sum.products.into());
            debug_assert!(multiples.len() + products.len() <= MAX_PRODUCTS.min(L::CAPACITY - 1));
            for block in 0..POINTS / (CHAINS * L::WIDTH) {
                let first = block * CHAINS * L::WIDTH;
                let mut totals = [lanes.start(lanes.splat(sum.constant)); CHAINS];
                for &(weight, register) in multiples {
                    let (weight, x) = (lanes.splat(weight), &registers[register as usize].0);
                    for (i, total) in totals.iter_mut().enumerate() {
                        let x = lanes.load(&x[first + i * L::WIDTH..][..L::WIDTH]);
                        *total = lanes.accumulate(*total, x, weight);
                    }
                }
                for &[a, b] in products {
                    let (a, b) = (&registers[a as usize].0, &registers[b as usize].0);
                    for (i, total) in totals.iter_mut().enumerate() {
                        let a = lanes.load(&a[first + i * L::WIDTH..][..L::WIDTH]);
                        let b = lanes.load(&b[first + i * L::WIDTH..][..L::WIDTH]);
                        *total = lanes.accumulate(*total, a, b);
                    }
                }
                let target = &mut registers[sum.target as usize].0[first..][..CHAINS * L::WIDTH];
                if multiples.len() + products.len() < FEW {
                    for i in 0..CHAINS {
                        lanes.store(&mut target[i * L::WIDTH..], lanes.reduce_few(totals[i]));
                    }
                } else {
                    for i in 0..CHAINS {
                        lanes.store(&mut target[i * L::WIDTH..], lanes.reduce(totals[i]));
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Ring, Rng};

    #[test]
    fn every_backend_agrees_with_plain_arithmetic() {
        let mut rng = Rng::with_seed(1);
        let primes = [2, 65_537, (1 << 50) - 27, (1 << 61) - 1, u64::MAX - 58];
        for field in primes.into_iter().flat_map(Zp::on_every_backend) {
            for (multiples, products) in [(0, 0), (1, 0), (0, 13), (7, 7), (28, 100)] {
                let top = field.modulus() - 1;
                let random = Register([(); POINTS].map(|()| field.random(&mut rng)));
                let mut registers = [random, Register([top; POINTS]), Register([0; POINTS])];
                let code = Code {
                    sums: vec![Sum { target: 2, multiples, products, constant: top }],
                    multiples: vec![(top, 1); multiples.into()],
                    products: vec![[0, 1]; products.into()],
                };
                code.run(&field, &mut registers);
                let expected = random.0.map(|x| {
                    let from_products = field.mul(&x, &field.small(products.into()));
                    field.sub(&field.small(i64::from(multiples) - 1), &from_products)
                });
                assert_eq!(registers[2].0, expected, "{field:?}");
            }
        }
    }
}
