//! The pointers that cross the boundary, each checked as far as it can be.

use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;

use crate::context::{Failure, Result, Status};

/// What a pointer refers to, unless it is null. `name` is the argument's in the header.
pub fn given<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.ok_or_else(|| Failure(Status::Null, format!("{name} is null")))
}

/// Where a result goes. The caller need not have initialized it.
pub type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

/// Where a new handle goes.
pub type OutHandle<'a, T> = Out<'a, Option<Box<T>>>;

/// Sets a result to null or zero, as it stays if the call fails.
pub fn cleared<T: Default>(out: Out<'_, T>) -> Option<&mut T> {
    out.map(|out| out.write(T::default()))
}

/// The text without any zero byte, which would end it early.
pub fn c_string(text: String) -> CString {
    let mut bytes = text.into_bytes();
    bytes.retain(|&byte| byte != 0);
    CString::new(bytes).expect("no zero byte is left")
}

/// A `const char *`. One that is not null points to a string that outlives it.
#[repr(transparent)]
pub struct Text(*const c_char);

impl Text {
    /// The result must be dropped before the string.
    pub fn borrowing(text: &CStr) -> Self {
        Self(text.as_ptr())
    }

    pub fn is_null(&self) -> bool {
        self.0.is_null()
    }

    pub fn read(&self, name: &str) -> Result<&str> {
        given((!self.is_null()).then_some(()), name)?;
        // SAFETY: it is not null, and the header demands a string that ends with a zero byte.
        let text = unsafe { CStr::from_ptr(self.0) };
        text.to_str().map_err(|_| Failure(Status::Syntax, format!("{name} is not in UTF-8")))
    }
}

/// A `const T *` to the start of an array, whose length is passed beside it.
#[repr(transparent)]
pub struct Array<T>(*const T);

impl<T> Array<T> {
    pub const NULL: Self = Self(std::ptr::null());

    /// The result must be dropped before the items.
    pub fn borrowing(items: &[T]) -> Self {
        Self(items.as_ptr())
    }

    pub fn is_null(&self) -> bool {
        self.0.is_null()
    }

    /// # Safety
    ///
    /// `length` is the one that the caller gave for this array.
    pub unsafe fn read(&self, length: usize, name: &str) -> Result<&[T]> {
        if length == 0 {
            return Ok(&[]);
        }
        given((!self.is_null()).then_some(()), name)?;
        if length > isize::MAX as usize / size_of::<T>() || !self.0.is_aligned() {
            return Err(Failure::usage(format!("{name} cannot be an array of {length} items")));
        }
        // SAFETY: it is aligned and not null, and the header demands that many items.
        Ok(unsafe { std::slice::from_raw_parts(self.0, length) })
    }
}

impl Array<Text> {
    /// # Safety
    ///
    /// As for [`Self::read`].
    pub unsafe fn names(&self, length: usize, name: &str) -> Result<Vec<&str>> {
        // SAFETY: the condition is the same.
        let texts = unsafe { self.read(length, name) }?;
        texts.iter().map(|text| text.read("a name")).collect()
    }
}
