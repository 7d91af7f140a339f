//! Settings and errors, and the guard that every call passes through.

use std::ffi::{CString, c_char, c_uint};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use polycleave::{Error, ErrorKind, Options};

use crate::pointers::c_string;

const MOST_THREADS: c_uint = 4096;

/// `polycleave_status`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Ok = 0,
    Null = 1,
    Syntax = 2,
    Usage = 3,
    Field = 4,
    Limit = 5,
    Timeout = 6,
    Internal = 7,
}

pub struct Failure(pub Status, pub String);

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub fn usage(message: impl Into<String>) -> Self {
        Self(Status::Usage, message.into())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Syntax => Status::Syntax,
            ErrorKind::Usage | ErrorKind::NoResult | ErrorKind::NotApplicable => Status::Usage,
            ErrorKind::InvalidField => Status::Field,
            ErrorKind::Limit => Status::Limit,
            ErrorKind::Timeout => Status::Timeout,
            _ => Status::Internal,
        };
        Self(status, error.to_string())
    }
}

pub struct Context {
    /// Without the timeout, which could not be taken out of them again.
    options: Options,
    timeout: Option<Duration>,
    pub message: CString,
}

impl Context {
    pub fn options(&self) -> Options {
        self.timeout.into_iter().fold(self.options.clone(), Options::timeout)
    }
}

/// Runs one call, and turns its failure or panic into a status and a message.
pub fn guard(
    context: Option<&mut Context>,
    call: impl FnOnce(&mut Context) -> Result<()>,
) -> Status {
    let Some(context) = context else { return Status::Null };
    // The last message may be an argument of this call.
    let _last = std::mem::take(&mut context.message);
    let outcome = catch_unwind(AssertUnwindSafe(|| call(context)));
    match outcome
        .unwrap_or_else(|_| Err(Failure(Status::Internal, "polycleave has a fault".into())))
    {
        Ok(()) => Status::Ok,
        Err(Failure(status, message)) => {
            context.message = c_string(message);
            status
        }
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_context_new() -> Box<Context> {
    let options = Options::new().threads(1);
    Box::new(Context { options, timeout: None, message: CString::default() })
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_context_free(_context: Option<Box<Context>>) {}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_set_timeout(context: Option<&mut Context>, seconds: f64) -> Status {
    guard(context, |context| {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(Failure::usage("the timeout must be a number of seconds, or 0 for none"));
        }
        context.timeout = Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_set_threads(context: Option<&mut Context>, threads: c_uint) -> Status {
    guard(context, |context| {
        // A pool of the context's own ends with it, which rayon's global one would not.
        context.options = Options::new().threads(match threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            1..=MOST_THREADS => threads as usize,
            _ => return Err(Failure::usage(format!("at most {MOST_THREADS} threads can be used"))),
        });
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_message(context: Option<&Context>) -> *const c_char {
    context.map_or(c"the context is null", |context| &context.message).as_ptr()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        let mut context = polycleave_context_new();
        assert_eq!(guard(Some(&mut context), |_| panic!("a fault")), Status::Internal);
        assert_eq!(context.message.to_str(), Ok("polycleave has a fault"));
        assert_eq!(guard(Some(&mut context), |_| Ok(())), Status::Ok);
        assert!(context.message.is_empty());
    }
}
