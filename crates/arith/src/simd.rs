//! Which vector instructions the kernels may use: those of the processor, under a cap.
//!
//! The environment variable `POLYCLEAVE_SIMD` is read once. It changes only the time.

use std::ffi::OsStr;
use std::sync::OnceLock;

use crate::{Error, ErrorKind, Result};

const VARIABLE: &str = "POLYCLEAVE_SIMD";

/// A class of instructions, which includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    /// What every processor of the architecture has, one residue at a time.
    Scalar,
    /// AVX2, FMA and PCLMULQDQ, or NEON and PMULL on ARM.
    Avx2,
    /// AVX-512, with IFMA and VPCLMULQDQ.
    Avx512,
}

fn parse(value: &OsStr) -> Result<Level> {
    match value.to_str() {
        Some("scalar") => Ok(Level::Scalar),
        Some("avx2") => Ok(Level::Avx2),
        Some("avx512" | "") => Ok(Level::Avx512),
        _ => Err(Error::new(
            ErrorKind::Usage,
            format!("{VARIABLE} is {value:?}, but must be scalar, avx2 or avx512"),
        )),
    }
}

fn requested() -> Result<Level> {
    parse(&std::env::var_os(VARIABLE).unwrap_or_default())
}

/// Fails if `POLYCLEAVE_SIMD` has a value that names no cap. The kernels ignore such a value.
pub fn check_cap() -> Result<()> {
    requested().map(drop)
}

/// Whether the cap leaves these instructions to a processor that has them.
#[inline]
pub(crate) fn allows(level: Level) -> bool {
    static CAP: OnceLock<Level> = OnceLock::new();
    level <= *CAP.get_or_init(|| requested().unwrap_or(Level::Avx512))
}

/// Whether the cap allows a level, and the processor has all the named features of it.
#[cfg(target_arch = "x86_64")]
macro_rules! usable {
    ($level:ident: $($feature:tt),+) => {
        $crate::simd::allows($crate::simd::Level::$level) $(&& is_x86_feature_detected!($feature))+
    };
}
#[cfg(target_arch = "x86_64")]
pub(crate) use usable;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Zp;
    use crate::kernel::carryless::Multiplier;

    #[test]
    fn only_the_three_names_are_caps() {
        assert_eq!(parse("avx2".as_ref()), Ok(Level::Avx2));
        assert_eq!(parse("".as_ref()), Ok(Level::Avx512));
        assert!(parse("sse2".as_ref()).unwrap_err().message().contains("\"sse2\""));
    }

    /// `scripts/test` runs this under each cap, and `scripts/test-aarch64` on ARM.
    #[test]
    fn the_best_kernels_under_the_cap_are_chosen() {
        let chosen = format!("{:?} {:?}", Zp::new(1_000_003), Multiplier::best());
        let has = |name: &str| chosen.contains(name);
        let cap = requested().unwrap();
        if cap == Level::Scalar {
            return assert!(has("Montgomery") && has("hardware: false"), "{chosen}");
        }
        assert!(cap == Level::Avx512 || !has("Ifma") && !has("Avx512"), "{chosen}");
        #[cfg(target_arch = "x86_64")]
        assert_eq!(has("Montgomery"), !usable!(Avx2: "avx2", "fma"), "{chosen}");
        #[cfg(target_arch = "aarch64")]
        {
            assert!(has("Portable"), "{chosen}");
            assert_eq!(has("hardware: true"), std::arch::is_aarch64_feature_detected!("aes"));
        }
    }
}
