//! Lets an exact expansion race against factoring from values.
//!
//! Before each step that takes values, the expansion may spend as much as all those steps together
//! will have cost. So it wins when it is the cheaper way, and the product is known exactly whenever
//! that costs no more than the rest. It mostly foresees that it would lose, and then costs little.

use polycleave_arith::{Context, ErrorKind, Integer, Result};
use polycleave_modular::{Declined, Outcome};
use polycleave_poly::Sparse;

use crate::Limits;
use crate::expand::Budgeted;
use crate::tuning::HEAD_START;

/// Expands within a budget.
type Expansion<'a> = &'a dyn Fn(f64, &mut Context) -> Result<Budgeted>;

pub(super) struct Rival<'a> {
    /// How to expand, unless that is impossible or forbidden.
    task: Option<Expansion<'a>>,
    pub limits: &'a Limits,
    allowance: f64,
    /// It does not start again on less.
    needed: f64,
    pub expansion: Option<Sparse<Integer>>,
}

impl<'a> Rival<'a> {
    pub fn new(task: Option<Expansion<'a>>, limits: &'a Limits) -> Self {
        Self { task, limits, allowance: 0.0, needed: 0.0, expansion: None }
    }

    pub fn head_start(&mut self, cx: &mut Context) -> Outcome<()> {
        self.allow(HEAD_START, cx)
    }

    /// Announces a step of this cost. It declines if the expansion has made the step needless.
    pub fn allow(&mut self, cost: f64, cx: &mut Context) -> Outcome<()> {
        self.allowance += cost;
        let Some(expand) = self.task.filter(|_| self.allowance >= self.needed) else {
            return Ok(());
        };
        let budget = self.allowance;
        match cx.stage("trying to expand", |cx| expand(budget, cx)) {
            Ok(Ok(expansion)) => {
                cx.note(|| format!("expanded to {} terms, which was cheaper", expansion.len()));
                self.expansion = Some(expansion);
                return Err(Declined);
            }
            Ok(Err(needed)) => self.needed = needed.max(2.0 * budget),
            Err(error) if error.kind() == ErrorKind::Limit => self.task = None,
            Err(error) => return Err(error.into()),
        }
        Ok(())
    }
}
