//! Sums of products of whole words, in three limbs.

use super::Words;

/// Adds the product of two numbers of two limbs, which is below 2^156.
#[inline(always)]
pub fn plus_product(sum: [Words; 3], [a0, a1]: [Words; 2], [b0, b1]: [Words; 2]) -> [Words; 3] {
    [
        sum[0].plus_low(a0, b0),
        sum[1].plus_high(a0, b0).plus_low(a0, b1).plus_low(a1, b0),
        sum[2].plus_high(a0, b1).plus_high(a1, b0).plus_low(a1, b1),
    ]
}

#[inline(always)]
pub fn limbs(a: Words) -> [Words; 2] {
    [a, a.shifted_down::<52>()]
}

/// The methods of `Lanes` on such sums, but for `reduce`. The ring's last constant is `2^104`.
macro_rules! three_limb_sums {
    () => {
        const CAPACITY: usize = 160;

        /// The sums of the limbs of weight 1, 2^52 and 2^104.
        type Sum = [Words; 3];

        #[inline(always)]
        fn start(self, a: Words) -> [Words; 3] {
            self.include([self.zero; 3], a)
        }
        #[inline(always)]
        fn accumulate(self, sum: [Words; 3], a: Words, b: Words) -> [Words; 3] {
            use super::sums::{limbs, plus_product};
            plus_product(sum, limbs(a), limbs(b))
        }
        #[inline(always)]
        fn include(self, sum: [Words; 3], a: Words) -> [Words; 3] {
            [sum[0] + a.masked(LIMB), sum[1] + a.shifted_down::<52>(), sum[2]]
        }
        #[inline(always)]
        fn merge(self, a: [Words; 3], b: [Words; 3]) -> [Words; 3] {
            [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
        }
        #[inline(always)]
        fn total(self, [low, middle, high]: [Words; 3]) -> u64 {
            let high = high.total() * u128::from(self.ring.constants.0[3]);
            self.ring.reduce(low.total() + (middle.total() << 52) + high)
        }
        #[inline(always)]
        fn totals(self, sums: &[[Words; 3]; 8], to: &mut [u64]) {
            self.reduce([super::totals(sums, 0), super::totals(sums, 1), self.zero]).store(to);
        }
    };
}
pub(super) use three_limb_sums;
