//! Huge pages, which speed up a large computation, but take longer to clear than a small one runs.
//!
//! The allocator asks Linux for them from its first byte on. So the process refuses all but the
//! first, which comes before `main`, and takes them once its work has lasted.

use std::time::Duration;

/// Work that lasts longer than this gains from huge pages.
pub const SHORT_WORK: Duration = Duration::from_millis(4);

/// While this lives, the process gets no huge pages.
pub struct SmallPages(());

impl SmallPages {
    /// `None` if the process gets none anyway, or has no say.
    pub fn request() -> Option<Self> {
        (allow_huge_pages(false) == Some(true)).then(|| Self(()))
    }
}

impl Drop for SmallPages {
    fn drop(&mut self) {
        allow_huge_pages(true);
    }
}

/// Returns whether they were allowed before.
#[cfg(target_os = "linux")]
fn allow_huge_pages(allow: bool) -> Option<bool> {
    let were_disabled = rustix::thread::transparent_huge_pages_are_disabled().ok()?;
    rustix::thread::disable_transparent_huge_pages(!allow).ok()?;
    Some(!were_disabled)
}

#[cfg(not(target_os = "linux"))]
fn allow_huge_pages(_allow: bool) -> Option<bool> {
    None
}
