//! The triangular maps between coefficients, Newton's basis and values, in one variable.

use std::ops::Range;

use polycleave_arith::Field;

/// A transform applies one step to every axis, and then the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    ToNewton,
    Evaluate,
    Interpolate,
    FromNewton,
}

/// The matrix of a step.
pub(super) struct Triangle<E> {
    step: Step,
    /// Its rows for [`Step::Interpolate`], and otherwise its columns.
    lines: Vec<Vec<E>>,
}

impl<E: Clone> Triangle<E> {
    /// For these distinct nodes, in a few operations on slices for each.
    pub fn new<F: Field<Elem = E>>(field: &F, nodes: &[E], step: Step) -> Self {
        let size = nodes.len();
        let gaps = |k: usize| {
            let mut gaps = vec![field.neg(&nodes[k]); size];
            field.add_each(&mut gaps, nodes);
            gaps
        };
        let mut line = vec![field.one(); size];
        match step {
            Step::ToNewton | Step::FromNewton => line[1..].fill(field.zero()),
            Step::Evaluate => {}
            // The weights of the last divided difference. Those of the others follow by products.
            Step::Interpolate => {
                for k in 0..size {
                    let mut gaps = gaps(k);
                    gaps[k] = field.one();
                    field.mul_each(&mut line, &gaps);
                }
                line = field.inv_each(&line).expect("the nodes are distinct");
            }
        }
        let mut lines = vec![line];
        for k in 0..size - 1 {
            let mut line = lines[k].clone();
            match step {
                Step::ToNewton => field.mul_each(&mut line, nodes),
                Step::FromNewton => field.scale(&mut line, &field.neg(&nodes[k])),
                Step::Evaluate => field.mul_each(&mut line, &gaps(k)),
                Step::Interpolate => field.mul_each(&mut line, &gaps(size - 1 - k)),
            }
            if step.is_upper() {
                field.add_each(&mut line[1..], &lines[k]);
            }
            lines.push(line);
        }
        if step == Step::Interpolate {
            lines.reverse();
        }
        Self { step, lines }
    }

    /// The columns below `end` in which these rows are not all zero, and the entries there, by rows.
    pub fn band(&self, rows: Range<usize>, end: usize, entries: &mut Vec<E>) -> Range<usize> {
        let columns = if self.step.is_upper() { rows.start..end } else { 0..rows.end.min(end) };
        entries.clear();
        for row in rows {
            match self.step {
                Step::Interpolate => entries.extend_from_slice(&self.lines[row][columns.clone()]),
                _ => entries.extend(columns.clone().map(|column| self.lines[column][row].clone())),
            }
        }
        columns
    }
}

impl Step {
    /// Whether its matrix is upper triangular, so that it keeps the degree.
    pub fn is_upper(self) -> bool {
        matches!(self, Self::ToNewton | Self::FromNewton)
    }
}
