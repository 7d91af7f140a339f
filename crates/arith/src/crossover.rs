//! The sizes at which one algorithm takes over from another.
//!
//! Each crate lists its crossovers in `tuning.rs`. A test can lower them all, so that small input
//! takes the paths that are meant for large input.

use std::cell::Cell;

thread_local! {
    static LOWERED: Cell<bool> = const { Cell::new(false) };
}

/// A size that changes the time of a computation, and never its answer.
#[derive(Clone, Copy, Debug)]
pub struct Crossover {
    tuned: usize,
    lowered: usize,
}

impl Crossover {
    /// The measured size, and the one that holds within [`with_lowered`].
    pub const fn new(tuned: usize, lowered: usize) -> Self {
        Self { tuned, lowered }
    }

    /// The size now. In a release build it is a constant.
    #[inline(always)]
    pub fn get(self) -> usize {
        if cfg!(debug_assertions) && LOWERED.get() { self.lowered } else { self.tuned }
    }
}

/// Runs `test` with every crossover lowered, on this thread and in a build with debug assertions.
pub fn with_lowered<T>(test: impl FnOnce() -> T) -> T {
    let before = LOWERED.replace(true);
    let result = test();
    LOWERED.set(before);
    result
}

#[cfg(all(test, debug_assertions))]
mod tests {
    use super::*;

    #[test]
    fn a_crossover_is_lowered_only_within_the_test() {
        let size = Crossover::new(100, 2);
        assert_eq!((with_lowered(|| size.get()), size.get()), (2, 100));
    }
}
