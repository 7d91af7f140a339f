//! Dispatch for plain loops that the compiler vectorises by itself.

/// Runs `work` compiled for the widest vectors of this processor, with the same result as any.
///
/// Only what is inlined into it gains, so mark the closure and its callees `#[inline(always)]`.
#[inline(always)]
#[allow(unsafe_code)]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl")]
        fn avx512<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        #[target_feature(enable = "avx2,fma")]
        fn avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        if crate::simd::usable!(Avx512: "avx512dq", "avx512vl") {
            // SAFETY: the processor has these extensions, which imply AVX-512F.
            return unsafe { avx512(work) };
        }
        if crate::simd::usable!(Avx2: "avx2", "fma") {
            // SAFETY: the processor has AVX2 and FMA.
            return unsafe { avx2(work) };
        }
    }
    work()
}

#[cfg(test)]
mod tests {
    #[inline(always)]
    fn work(values: &[f64]) -> Vec<f64> {
        values.iter().map(|x| x.mul_add(*x, 0.1).round_ties_even() - x * x).collect()
    }

    #[test]
    fn the_widest_vectors_round_as_the_baseline_does() {
        let values: Vec<f64> = (0..100).map(|i| f64::from(i) / 7.0).collect();
        assert_eq!(
            super::vectorised(
                #[inline(always)]
                || work(&values)
            ),
            work(&values)
        );
    }
}
