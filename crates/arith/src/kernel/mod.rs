//! Vector kernels, chosen at run time.
//!
//! A kernel for [`Zp`] is written once, in safe code, against [`lanes::Lanes`], and compiled for
//! each [`Backend`]. Kernels hold no closures: a closure is not compiled with the instruction set
//! of the function that it ends up in.

pub mod carryless;
mod float;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod lanes;
pub mod products;
mod scalar;
pub mod slices;
pub mod transform;
pub mod widest;

use crate::Zp;

/// The instruction set and algorithm that serve one modulus. Only detection makes one, so holding
/// it proves that the processor can run it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Scalar,
    /// Floating point on NEON, which every such processor has.
    #[cfg(target_arch = "aarch64")]
    Neon,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    IfmaNarrow,
    #[cfg(target_arch = "x86_64")]
    Ifma,
    #[cfg(target_arch = "x86_64")]
    IfmaWide,
}

impl Backend {
    /// Those that can serve the modulus `p` here, the fastest first. The last is the scalar one.
    pub fn available(p: u64) -> impl Iterator<Item = Self> {
        let medium = p >> 50 == 0;
        #[cfg(target_arch = "x86_64")]
        let vector = {
            let avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
            let avx512 =
                avx2 && is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq");
            let ifma = avx512 && is_x86_feature_detected!("avx512ifma");
            [
                (Kind::IfmaNarrow, ifma && p >> 20 == 0),
                (Kind::Ifma, ifma && medium),
                (Kind::IfmaWide, ifma && !medium && p >> 62 == 0),
                (Kind::Avx512, avx512 && medium),
                (Kind::Avx2, avx2 && medium),
            ]
        };
        #[cfg(target_arch = "aarch64")]
        let vector = [(Kind::Neon, medium)];
        #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
        let vector = [(Kind::Scalar, medium)];
        vector
            .into_iter()
            .filter_map(|(kind, usable)| usable.then_some(Self(kind)))
            .chain([Self(Kind::Scalar)])
    }

    /// The fastest for the modulus `p`.
    pub fn best(p: u64) -> Self {
        Self::available(p).next().unwrap_or(Self(Kind::Scalar))
    }

    /// About how many products a dot product takes in the time of one butterfly of a transform.
    pub fn products_per_butterfly(self) -> usize {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Kind::IfmaNarrow | Kind::Ifma => 2,
            _ => 1,
        }
    }
}

/// What the kernels need to know of a modulus beyond its value, computed once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Constants([u64; 4]);

impl Constants {
    pub fn new(ring: &Zp) -> Self {
        match ring.backend.0 {
            #[cfg(target_arch = "x86_64")]
            Kind::IfmaNarrow | Kind::Ifma => Self(ifma::medium::constants(ring)),
            #[cfg(target_arch = "x86_64")]
            Kind::IfmaWide => Self(ifma::wide::constants(ring)),
            _ => Self([(1.0 / ring.modulus() as f64).to_bits(), 0, 0, 0]),
        }
    }
}

/// Defines `fn name(ring: &Zp, ...)`, which runs the body with the lanes of the ring's backend.
macro_rules! kernel {
    ($(#[$doc:meta])* pub fn $name:ident<$L:ident>($lanes:ident $(, $arg:ident: $type:ty)* $(,)?) $(-> $output:ty)? $body:block) => {
        $(#[$doc])*

        #[allow(unsafe_code)]
        pub fn $name(ring: &$crate::Zp $(, $arg: $type)*) $(-> $output)? {
            use $crate::kernel::{Kind, float::Float, lanes::Lanes, scalar::Scalar};
            #[cfg(target_arch = "x86_64")]
            use $crate::kernel::ifma::{medium::Medium, wide::Wide};

            #[inline(always)]
            fn body<$L: Lanes>($lanes: $L $(, $arg: $type)*) $(-> $output)? $body

            #[inline(never)]
            fn scalar(ring: &$crate::Zp $(, $arg: $type)*) $(-> $output)? {
                body(Scalar(ring) $(, $arg)*)
            }
            #[cfg(target_arch = "aarch64")]
            fn neon(ring: &$crate::Zp $(, $arg: $type)*) $(-> $output)? {
                body(Float::<4>::new(ring) $(, $arg)*)
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma")]
            fn avx2(ring: &$crate::Zp $(, $arg: $type)*) $(-> $output)? {
                body(Float::<4>::new(ring) $(, $arg)*)
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f,avx512dq")]
            fn avx512(ring: &$crate::Zp $(, $arg: $type)*) $(-> $output)? {
                body(Float::<8>::new(ring) $(, $arg)*)
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
            fn narrow(ring: &$crate::Zp $(, $arg: $type)*) $(-> $output)? {
                body(Medium::<true>::new(ring) $(, $arg)*)
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
            fn medium(ring: &$crate::Zp $(, $arg: $type)*) $(-> $output)? {
                body(Medium::<false>::new(ring) $(, $arg)*)
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
            fn wide(ring: &$crate::Zp $(, $arg: $type)*) $(-> $output)? {
                body(Wide::new(ring) $(, $arg)*)
            }

            #[allow(unused_unsafe)]
            // SAFETY: a backend exists only if the processor has the features of its function.
            unsafe {
                match ring.backend.0 {
                    Kind::Scalar => scalar(ring $(, $arg)*),
                    #[cfg(target_arch = "aarch64")]
                    Kind::Neon => neon(ring $(, $arg)*),
                    #[cfg(target_arch = "x86_64")]
                    Kind::Avx2 => avx2(ring $(, $arg)*),
                    #[cfg(target_arch = "x86_64")]
                    Kind::Avx512 => avx512(ring $(, $arg)*),
                    #[cfg(target_arch = "x86_64")]
                    Kind::IfmaNarrow => narrow(ring $(, $arg)*),
                    #[cfg(target_arch = "x86_64")]
                    Kind::Ifma => medium(ring $(, $arg)*),
                    #[cfg(target_arch = "x86_64")]
                    Kind::IfmaWide => wide(ring $(, $arg)*),
                }
            }
        }
    };
}
use kernel;
