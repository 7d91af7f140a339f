//! Spreading work over threads only when there is enough of it.

use polycleave_arith::{Collect, Context};

use crate::Outcome;
use crate::tuning::PARALLEL_SIZE;

/// [`Context::map`] if the items have `size` terms or cells in all and that is many; else a loop.
pub fn map<T: Send, U: Send>(
    cx: &mut Context,
    size: usize,
    items: impl IntoIterator<Item = T>,
    task: &(dyn Fn(T, &mut Context) -> Outcome<U> + Sync),
) -> Outcome<Vec<U>> {
    on_list(cx, size, items.into_iter().collect_vec(), task)
}

/// Not generic in the iterator, so that callers share its instances.
#[inline(never)]
fn on_list<T: Send, U: Send>(
    cx: &mut Context,
    size: usize,
    items: Vec<T>,
    task: &(dyn Fn(T, &mut Context) -> Outcome<U> + Sync),
) -> Outcome<Vec<U>> {
    let mut results = Vec::with_capacity(items.len());
    if size < PARALLEL_SIZE.get() {
        for item in items {
            results.push(task(item, cx)?);
        }
    } else {
        for outcome in cx.map(items, |item, cx| cx.check().map(|()| task(item, cx)))? {
            results.push(outcome?);
        }
    }
    Ok(results)
}
