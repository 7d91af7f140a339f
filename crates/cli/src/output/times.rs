//! Where the time of one entry went.

use std::fmt;
use std::time::Duration;

use crate::json::Object;

/// Three times that do not overlap, and a part of one of them.
#[derive(Clone, Copy, Default)]
pub struct Times {
    /// Building the field, for the first entry, and extending it by the entry's radicals.
    pub field: Duration,
    /// Reading and expanding the text.
    pub parse: Duration,
    /// From there to the checked answer.
    pub compute: Duration,
    /// The part of `compute` that brought the input to lowest terms.
    pub cancel: Duration,
}

impl Times {
    pub fn to_json(self) -> Object {
        let Self { field, parse, compute, cancel } = self;
        let times = [("parse", parse), ("compute", compute), ("cancel", cancel), ("field", field)];
        times.into_iter().fold(Object::new(), |all, (key, time)| all.value(key, time.as_secs_f64()))
    }
}

impl fmt::Display for Times {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { field, parse, compute, .. } = self;
        write!(f, "field built in {field:.1?}, read in {parse:.1?}, computed in {compute:.1?}")
    }
}
