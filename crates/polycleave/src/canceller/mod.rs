//! Cancels one expression after another.

mod session;

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use polycleave_arith::Context;
use polycleave_rational::Spacing;

use self::session::Session;
use crate::{Format, Limits, Method, Options, RationalFunction, Reader, Result, call};

/// Brings a stream of expressions to lowest terms, far faster than a [`Reader`] alone.
///
/// Over Q it keeps denominators factored, and remembers their irreducible factors from one
/// expression to the next, in bounded memory. What it remembers changes only the time. Declare the
/// variables in the reader if they are known: short expressions are then read fastest.
///
/// ```
/// use polycleave::{Canceller, Format, Options, Reader};
///
/// let mut canceller = Canceller::new(Reader::new().variables(["d", "s"])?);
/// let mut answer = String::new();
/// canceller.write("(d^2-1)/(2*d+2)/s", Format::Text, &mut answer, &Options::new())?;
/// assert_eq!(answer, "(d - 1)/(2*s)");
/// # Ok::<(), polycleave::Error>(())
/// ```
pub struct Canceller {
    reader: Reader,
    spacing: Spacing,
    /// A call takes it out, so one that is stopped on another thread holds up no later one.
    session: Arc<Mutex<Option<Box<Session>>>>,
    warnings: Vec<String>,
}

impl Canceller {
    /// Reads as `reader` does.
    pub fn new(reader: Reader) -> Self {
        Self { reader, spacing: Spacing::Wide, session: Arc::default(), warnings: Vec::new() }
    }

    /// Writes [`Format::Text`] with no spaces.
    #[must_use]
    pub fn compact(self) -> Self {
        Self { spacing: Spacing::Compact, ..self }
    }

    /// The value of one expression.
    pub fn cancel(&mut self, text: &str, options: &Options) -> Result<RationalFunction> {
        self.run(text, options, Session::function)
    }

    /// Appends the value of one expression, as [`RationalFunction::to_fraction`] writes it.
    pub fn write(
        &mut self,
        text: &str,
        format: Format,
        answer: &mut String,
        options: &Options,
    ) -> Result<()> {
        let is_text = format == Format::Text;
        if is_text
            && options.method == Method::Auto
            && suits(&options.limits)
            && lock(&self.session).as_ref().is_some_and(|own| own.cancel_single(text, answer))
        {
            self.warnings.clear();
            return Ok(());
        }
        let spacing = if is_text { self.spacing } else { Spacing::Wide };
        *answer += &self.run(text, options, move |session, text, limits, cx| {
            session.text(text, (format, spacing), limits, cx)
        })?;
        Ok(())
    }

    /// What may have been meant otherwise in the last expression, as in
    /// [`Reading::warnings`](crate::Reading::warnings).
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn run<T: Send + 'static>(
        &mut self,
        text: &str,
        options: &Options,
        work: impl Fn(&mut Session, &str, &Limits, &mut Context) -> Result<T> + Send + Sync + 'static,
    ) -> Result<T> {
        self.warnings.clear();
        options.method.require_auto("lowest terms")?;
        let (reader, slot, suits) =
            (self.reader.clone(), Arc::clone(&self.session), suits(&options.limits));
        let is_small = || self.reader.is_over_small_field();
        let (result, warnings) =
            call::run_on_text(options, text, &is_small, move |text, limits, cx| {
                let kept = lock(&slot).take();
                let mut session = kept.unwrap_or_else(|| Box::new(Session::new(reader.clone())));
                session.may_factor = suits && reader.is_over_rationals();
                let result = work(&mut session, text, limits, cx);
                let warnings = std::mem::take(&mut session.warnings);
                *lock(&slot) = Some(session);
                Ok((result?, warnings))
            })?;
        self.warnings = warnings;
        Ok(result)
    }
}

/// The arithmetic with factored denominators stays within the default limits by itself. Lower ones
/// need the general arithmetic, which looks at them in every step.
fn suits(limits: &Limits) -> bool {
    let usual = Limits::default();
    limits.nesting >= usual.nesting
        && limits.degree >= usual.degree
        && limits.variables >= usual.variables
        && limits.coefficient_bits >= usual.coefficient_bits
        && limits.expanded_bytes >= usual.expanded_bytes
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl fmt::Debug for Canceller {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Canceller").field("reader", &self.reader).finish_non_exhaustive()
    }
}
