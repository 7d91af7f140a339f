//! Vector kernels, chosen at run time.
//!
//! A kernel is written once, in safe code, against [`Lanes`], and compiled for each instruction
//! set. Kernels do no vector work in closures: a closure is not compiled with the instruction set
//! of the function that it ends up in.
//!
//! The only unsafe code runs instructions that were detected, on memory inside a slice. Each set
//! of lanes is tested against a twin in plain code: those of [`crate::Zp`] in `tests/rings.rs`, and
//! the others in the module that chooses between the two.

mod backend;
pub mod carryless;
pub mod digits;
mod float;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod lanes;
pub mod products;
mod scalar;
pub mod slices;
pub mod sums_of_products;
pub mod tiny;
pub mod transform;
pub mod widest;

pub use backend::{Backend, Constants};
#[cfg(target_arch = "x86_64")]
pub use ifma::{limbs::Combiner, pairs::Pairs};
use lanes::{Lanes, Modular};

/// A function of the arguments `A` that runs on any lanes.
pub trait Kernel<A> {
    type Output;
    fn run<L: Lanes>(lanes: L, arguments: A) -> Self::Output;
}

/// A function of the arguments `A` that runs on any lanes of integers modulo a word.
pub trait ModularKernel<A> {
    type Output;
    fn run<L: Modular>(lanes: L, arguments: A) -> Self::Output;
}

impl<A, K: Kernel<A>> ModularKernel<A> for K {
    type Output = K::Output;

    #[inline(always)]
    fn run<L: Modular>(lanes: L, arguments: A) -> K::Output {
        <K as Kernel<A>>::run(lanes, arguments)
    }
}

/// A ring that has lanes.
pub trait Target {
    /// Runs a kernel on the best of them.
    fn run<K: Kernel<A>, A>(&self, arguments: A) -> K::Output;
}

/// Defines `fn name(ring, ...)`, which runs the body on the lanes of `ring`.
macro_rules! kernel {
    ($(#[$doc:meta])* pub fn $name:ident<$L:ident: Lanes>($lanes:ident $(, $arg:ident: $type:ty)*) $(-> $output:ty)? $body:block) => {
        $(#[$doc])*
        pub fn $name(ring: &impl $crate::kernel::Target $(, $arg: $type)*) $(-> $output)? {
            kernel!(@body Body: Kernel<$L: Lanes>($lanes $(, $arg: $type)*) -> ($($output)?) $body);
            ring.run::<Body, _>(($($arg,)*))
        }
    };
    ($(#[$doc:meta])* pub fn $name:ident<$L:ident: Modular>($lanes:ident $(, $arg:ident: $type:ty)*) $body:block) => {
        $(#[$doc])*
        pub fn $name(ring: &$crate::Zp $(, $arg: $type)*) {
            kernel!(@body Body: ModularKernel<$L: Modular>($lanes $(, $arg: $type)*) -> () $body);
            $crate::kernel::backend::run::<Body, _>(ring, ($($arg,)*))
        }
    };
    (@body $name:ident: $kind:ident<$L:ident: $bound:ident>($lanes:ident $(, $arg:ident: $type:ty)*) -> $output:ty $body:block) => {
        struct $name;
        #[allow(unused_parens)]
        impl $crate::kernel::$kind<($($type,)*)> for $name {
            type Output = $output;

            #[inline(always)]
            fn run<$L: $crate::kernel::$bound>($lanes: $L, ($($arg,)*): ($($type,)*)) -> $output $body
        }
    };
}
use kernel;

/// The array of `$len` lanes in which lane `$i` is `$value`, for the compiler to vectorise.
macro_rules! lanewise {
    ($len:expr, |$i:ident| $value:expr) => {{
        let mut lanes = [0; $len];
        let mut $i = 0;
        while $i < $len {
            lanes[$i] = $value;
            $i += 1;
        }
        lanes
    }};
}
use lanewise;

/// Calls functions that are unsafe only for the instructions they need, where a proof is at hand.
#[cfg(target_arch = "x86_64")]
macro_rules! proven {
    ($call:expr) => {{
        #[allow(unsafe_code, unused_unsafe)]
        // SAFETY: `self` exists only if the processor has these instructions.
        let result = unsafe { $call };
        result
    }};
}
#[cfg(target_arch = "x86_64")]
use proven;
