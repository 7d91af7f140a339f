//! Runs a straight-line program at many points, on the vector kernels.

use polycleave_arith::sums_of_products::{Code, POINTS, Register};
use polycleave_arith::{Context, Field, Result, Ring, Zp};
use polycleave_modular::source::Points;

use super::trace::Value;
use crate::tuning::{MAX_TILES, REGISTER_BYTES, evaluation_cost};

/// Sums of products, and then perhaps one inversion.
#[derive(Default)]
pub(super) struct Stage {
    pub code: Code,
    /// The second register gets minus the inverse of the first.
    pub inversion: Option<[u32; 2]>,
}

pub(super) struct Program {
    pub field: Zp,
    /// The first registers hold this many inputs.
    pub inputs: usize,
    pub registers: usize,
    pub stages: Vec<Stage>,
    pub last: Stage,
    /// The outputs are right only at points where these are zero, and no inverted value is.
    pub zeros: Vec<Value>,
    pub outputs: Vec<Value>,
}

/// What a program makes of some points.
pub(super) struct Run {
    /// For each output, its value at each point.
    pub outputs: Vec<Vec<u64>>,
    /// The points at which the outputs mean nothing, in ascending order.
    pub exceptions: Vec<usize>,
}

impl Program {
    pub fn new(field: &Zp, inputs: usize) -> Self {
        let (stages, last, zeros, outputs) = Default::default();
        Self { field: *field, inputs, registers: inputs, stages, last, zeros, outputs }
    }

    pub fn all_stages(&self) -> impl Iterator<Item = &Stage> {
        self.stages.iter().chain([&self.last])
    }

    /// Its products and its reductions. An inversion among many points takes three of each.
    pub fn operations(&self) -> [f64; 2] {
        let products = self.all_stages().map(|s| s.code.multiples.len() + s.code.products.len());
        let reductions = self.registers - self.inputs + 3 * self.stages.len();
        [products.sum::<usize>() as f64, reductions as f64]
    }

    pub fn run(&self, points: &Points, cx: &mut Context) -> Result<Run> {
        let tiles =
            (REGISTER_BYTES / size_of::<Register>() / self.registers.max(1)).clamp(1, MAX_TILES);
        let cost = evaluation_cost(self.operations()) * points.count() as f64;
        let share = points.count().div_ceil(crate::tuning::threads_for(cost, cx));
        let share = share.next_multiple_of(POINTS).max(POINTS);
        let runs = cx.map((0..points.count()).step_by(share), |first, cx| {
            let end = points.count().min(first + share);
            let tiles = tiles.min((end - first).div_ceil(POINTS));
            let mut registers = vec![Register([0; POINTS]); tiles * self.registers];
            let outputs = vec![Vec::with_capacity(end - first); self.outputs.len()];
            let mut run = Run { outputs, exceptions: Vec::new() };
            for start in (first..end).step_by(tiles * POINTS) {
                let batch = start..end.min(start + tiles * POINTS);
                self.run_batch(points, batch, &mut registers, &mut run, cx)?;
            }
            Ok(run)
        })?;
        let empty = Run { outputs: vec![Vec::new(); self.outputs.len()], exceptions: Vec::new() };
        let join = |mut whole: Run, part: Run| {
            whole.outputs.iter_mut().zip(part.outputs).for_each(|(all, more)| all.extend(more));
            whole.exceptions.extend(part.exceptions);
            whole
        };
        Ok(runs.into_iter().reduce(join).unwrap_or(empty))
    }

    /// Each stage runs on one tile of points after another, so that they share its inversion.
    fn run_batch(
        &self,
        points: &Points,
        batch: std::ops::Range<usize>,
        registers: &mut [Register],
        run: &mut Run,
        cx: &Context,
    ) -> Result<()> {
        let (count, size) = (batch.len(), self.registers.max(1));
        let used = count.div_ceil(POINTS) * self.registers;
        let registers = &mut registers[..used];
        let store = |registers: &mut [Register], register: usize, values: &[u64]| {
            for (tile, values) in registers.chunks_mut(size).zip(values.chunks(POINTS)) {
                tile[register].0[..values.len()].copy_from_slice(values);
            }
        };
        let load = |registers: &[Register], value: Value, to: &mut Vec<u64>| {
            let end = to.len() + count;
            match value {
                Value::Constant(constant) => to.resize(end, constant),
                Value::Register(register) => {
                    registers.chunks(size).for_each(|tile| to.extend(tile[register as usize].0));
                    to.truncate(end);
                }
            }
        };
        (0..self.inputs)
            .for_each(|input| store(registers, input, &points.row(input)[batch.clone()]));
        let (mut is_exception, mut values) =
            (vec![false; count], Vec::with_capacity(2 * count + 64));
        let mut unchecked = usize::MAX;
        for stage in self.all_stages() {
            if unchecked > 1 << 14 {
                unchecked = 0;
                cx.check()?;
            }
            unchecked += stage.code.products.len();
            registers.chunks_mut(size).for_each(|tile| stage.code.run(&self.field, tile));
            if let Some([source, target]) = stage.inversion {
                values.clear();
                load(registers, Value::Register(source), &mut values);
                if !negate_and_invert(&self.field, &mut values, 0) {
                    values.truncate(count);
                    for (value, is_exception) in values.iter_mut().zip(&mut is_exception) {
                        *is_exception |= *value == 0;
                        *value = (*value).max(1);
                    }
                    negate_and_invert(&self.field, &mut values, 0);
                }
                store(registers, target as usize, &values[..count]);
            }
        }
        for &zero in &self.zeros {
            values.clear();
            load(registers, zero, &mut values);
            is_exception.iter_mut().zip(&values).for_each(|(flag, &value)| *flag |= value != 0);
        }
        self.outputs
            .iter()
            .zip(&mut run.outputs)
            .for_each(|(&value, to)| load(registers, value, to));
        run.exceptions.extend(batch.zip(is_exception).filter(|pair| pair.1).map(|pair| pair.0));
        Ok(())
    }
}

/// Replaces each of the values from `start` on by minus its inverse, and appends scratch values.
/// If one is zero, they stay as they are and the result is false.
///
/// Montgomery's trick along a tree, so that all three products for each value are on slices.
pub(crate) fn negate_and_invert(field: &Zp, values: &mut Vec<u64>, start: usize) -> bool {
    if values.len() - start <= 1 {
        let Some(last) = values.get_mut(start) else { return true };
        return field.inv(last).map(|inverse| *last = field.neg(&inverse)).is_some();
    }
    if (values.len() - start) % 2 == 1 {
        values.push(1);
    }
    let (end, half) = (values.len(), (values.len() - start) / 2);
    values.extend_from_within(start..start + half);
    let (halves, products) = values[start..].split_at_mut(2 * half);
    field.mul_each(products, &halves[half..]);
    if !negate_and_invert(field, values, end) {
        return false;
    }
    let (halves, inverses) = values[start..].split_at_mut(2 * half);
    let (low, high) = halves.split_at_mut(half);
    low.swap_with_slice(high);
    field.mul_each(low, inverses);
    field.mul_each(high, inverses);
    true
}
