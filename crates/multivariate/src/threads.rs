//! Spreading work over threads only when there is enough of it.

use polycleave_arith::{Context, Result};

/// Terms or cells whose handling outlasts the waking of a thread.
const MIN_SIZE: usize = 1 << 12;

/// [`Context::map`] if the items have `size` terms or cells in all and that is many; else a loop.
pub(crate) fn map<T: Send, U: Send>(
    cx: &mut Context,
    size: usize,
    items: impl IntoIterator<Item = T>,
    task: &(dyn Fn(T, &mut Context) -> Result<U> + Sync),
) -> Result<Vec<U>> {
    if size >= MIN_SIZE {
        return cx.map(items, |item, cx| cx.check().and_then(|()| task(item, cx)));
    }
    items.into_iter().map(|item| task(item, cx)).collect()
}
