//! Values along a progression, gathered until they determine their geometric sequences.

use std::ops::Range;

use polycleave_arith::{Context, Error, FiniteField, Result};
use polycleave_poly::dense;
use polycleave_univariate::finite::roots;

use super::Vandermonde;

/// The most values that are held, over all outputs.
const MAX_VALUES: usize = 1 << 28;

/// The fewest points that are asked for at once.
const MIN_BATCH: usize = 4;

/// Refuses to hold more values than would fit in memory.
pub fn check_values(count: usize) -> Result<()> {
    if count > MAX_VALUES {
        return Err(Error::limit(format!("interpolation needs more than {MAX_VALUES} values")));
    }
    Ok(())
}

/// The values so far of several outputs (Prony's method, with early termination).
pub struct Samples<F: FiniteField> {
    field: F,
    count: usize,
    values: Vec<Vec<F::Elem>>,
    /// The recurrence of each output that has settled. Its roots are the ratios of the terms.
    locators: Vec<Option<Vec<F::Elem>>>,
}

/// The geometric sequences whose sum is one output.
pub struct Sequences<F: FiniteField> {
    /// Which output it is.
    pub output: usize,
    /// Their ratios.
    pub system: Vandermonde<F>,
    /// The first value of each.
    pub amplitudes: Vec<F::Elem>,
}

impl<F: FiniteField> Samples<F> {
    /// No values yet.
    pub fn new(field: &F) -> Self {
        Self { field: field.clone(), count: 0, values: Vec::new(), locators: Vec::new() }
    }

    /// The number of points so far.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The number of outputs.
    pub fn outputs(&self) -> usize {
        self.values.len()
    }

    /// The values of one output.
    pub fn values(&self, output: usize) -> &[F::Elem] {
        &self.values[output]
    }

    /// The points to ask for next. Growing by a third wastes few of them, and few recurrences.
    pub fn next_batch(&self) -> Range<usize> {
        self.count..self.count + (self.count / 3).max(MIN_BATCH)
    }

    /// Adds each output's values at the points up to `count`.
    pub fn extend(&mut self, count: usize, batch: Vec<Vec<F::Elem>>) -> Result<()> {
        check_values(count * batch.len())?;
        if self.count == 0 {
            self.locators = vec![None; batch.len()];
            self.values = batch;
        } else {
            self.values.iter_mut().zip(batch).for_each(|(values, more)| values.extend(more));
        }
        self.count = count;
        Ok(())
    }

    /// Whether each of these outputs obeys a recurrence that a spare value confirms.
    ///
    /// The search starts in the middle, where a coefficient of an image has the most terms.
    pub fn settle(&mut self, outputs: Range<usize>, cx: &mut Context) -> Result<bool> {
        let middle = outputs.start.midpoint(outputs.end);
        for output in (middle..outputs.end).chain((outputs.start..middle).rev()) {
            if output % 64 == 63 {
                cx.check()?;
            }
            if self.locators[output].is_none() {
                let locator = dense::minimal_recurrence(&self.field, &self.values[output], cx)?;
                if 2 * dense::degree(&locator) >= self.count {
                    return Ok(false);
                }
                self.locators[output] = Some(locator);
            }
        }
        Ok(true)
    }

    /// The work of finding all the roots, in terms handled. A root takes some hundred products.
    pub fn root_work(&self) -> usize {
        64 * self.locators.iter().flatten().map(|locator| dense::degree(locator)).sum::<usize>()
    }

    /// The recurrence of an output that has settled.
    pub fn locator(&self, output: usize) -> &[F::Elem] {
        self.locators[output].as_deref().unwrap_or(&[])
    }

    /// The sequences of a settled output, by root finding. `None` if it is no sum of any.
    pub fn sequences(&self, output: usize, cx: &mut Context) -> Result<Option<Sequences<F>>> {
        let roots = roots(&self.field, self.locator(output), cx)?;
        self.sequences_with(output, roots.into_iter().map(|(root, _)| root).collect(), cx)
    }

    /// As [`Self::sequences`], if `ratios`, which are roots of the locator, are all its roots.
    pub fn sequences_with(
        &self,
        output: usize,
        ratios: Vec<F::Elem>,
        cx: &mut Context,
    ) -> Result<Option<Sequences<F>>> {
        let locator = self.locator(output).to_vec();
        if ratios.len() + 1 != locator.len() {
            return Ok(None);
        }
        let Some(system) = Vandermonde::with_master(&self.field, ratios, locator, cx)? else {
            return Ok(None);
        };
        let amplitudes = system.solve(&self.values[output], cx)?;
        Ok(amplitudes.map(|amplitudes| Sequences { output, system, amplitudes }))
    }
}
