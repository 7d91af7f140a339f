//! Locking, as every part of the command does it.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic cannot leave our values half changed, so a poisoned lock is still good.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
