//! Vector kernels, chosen at run time. All of the crate's `unsafe` code is here.

pub mod carryless;
