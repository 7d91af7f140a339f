//! The one loop that repeats a step until its random choices are good.

use std::hash::{BuildHasher, RandomState};

use polycleave_arith::{Context, Error, Result};

use crate::{Optional, Outcome, Unlucky};

/// Each attempt fails with a small probability, and later ones draw from larger sets.
const ATTEMPTS: u32 = 48;

/// The first attempt that should use the method with the fewest hypotheses.
const LAST_RESORT: u32 = 40;

/// From this attempt on the choices come from the system's entropy, since an input can be built
/// to defeat all the choices of a known seed.
const UNSEEDED: u32 = 16;

/// How many attempts have failed before this one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attempt(pub u32);

impl Attempt {
    /// The first attempt, which may take risks to save time.
    pub const FIRST: Self = Self(0);

    /// Whether so many have failed that only the surest method should be tried.
    pub fn is_last_resort(self) -> bool {
        self.0 >= LAST_RESORT
    }
}

/// One attempt at a step.
pub type Step<'a, T> = &'a mut dyn FnMut(Attempt, &mut Context) -> Outcome<T>;

/// Repeats a shortcut while it is unlucky, at most `attempts` times.
pub fn up_to<T>(attempts: u32, cx: &mut Context, step: Step<'_, T>) -> Outcome<T> {
    for number in 0..attempts {
        cx.check()?;
        if number == UNSEEDED {
            cx.rng().seed(RandomState::new().hash_one(number));
        }
        match step(Attempt(number), cx) {
            Err(Unlucky) => cx.note(|| "an unlucky point or prime".into()),
            outcome => return outcome,
        }
    }
    Err(Unlucky)
}

/// Repeats a method that applies to all input until it is lucky. `what` names it in the error that
/// only a fault can cause.
pub fn until_lucky<T>(what: &str, cx: &mut Context, step: Step<'_, T>) -> Result<T> {
    let fault = || Error::internal(format!("{what} failed at {ATTEMPTS} random points"));
    up_to(ATTEMPTS, cx, step).optional()?.ok_or_else(fault)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Declined, require};

    #[test]
    fn only_bad_luck_is_tried_again() {
        let cx = &mut Context::seeded(0);
        let mut third = |attempt: Attempt, _: &mut Context| require(attempt.0 == 2).map(|()| 7);
        assert_eq!((up_to(3, cx, &mut third), up_to(2, cx, &mut third)), (Ok(7), Err(Unlucky)));
        let mut declines =
            |attempt: Attempt, _: &mut Context| require(attempt.0 > 0).or(Err(Declined));
        assert_eq!(up_to(9, cx, &mut declines), Err(Declined));
        assert!(until_lucky("a test", cx, &mut |_, _| require(false)).is_err());
    }

    #[test]
    fn no_input_can_defeat_a_known_seed() {
        let mut foreseen = Context::seeded(5);
        let mut step = |_, cx: &mut Context| require(cx.rng().u64(..) != foreseen.rng().u64(..));
        assert_eq!(until_lucky("a test", &mut Context::seeded(5), &mut step), Ok(()));
    }
}
