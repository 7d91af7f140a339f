//! The gcd one variable at a time (Demin and van der Hoeven, section 3.1).

use polycleave_arith::{Context, FiniteField, Result};
use polycleave_poly::{Sparse, dense};

use super::Found;
use crate::interpolate::{Progression, Vandermonde, check_values, monomial_values, term_values};
use crate::modular::{Attempt, Task};
use crate::reduction::check_image_degree;
use crate::{Coefficients, threads};

/// One attempt. A common divisor with the degrees of the univariate gcds is the greatest.
///
/// With `n` variables, `s` terms in the gcd and `S` in the inputs it takes up to `ns` images, each
/// of `S` products and a univariate gcd. It needs no weight, no roots and no logarithms.
pub(super) fn attempt<R: Coefficients>(
    ring: &R,
    inputs: [&Sparse<R::Elem>; 2],
    attempt: Attempt,
    cx: &mut Context,
) -> Result<Option<Found<R::Elem>>> {
    let accept = |task: &Iterated, mut solution: Vec<Sparse<R::Elem>>, cx: &mut Context| {
        match solution.pop() {
            None => Ok(Some(Found::Coprime)),
            Some(gcd) if gcd.degrees() == task.degrees => Found::if_divisor(ring, gcd, inputs, cx),
            Some(_) => Ok(None),
        }
    };
    ring.lift(&mut Iterated { degrees: Vec::new() }, &inputs, attempt, accept, cx)
}

struct Iterated {
    /// Upper bounds on the degrees of the gcd, from images that keep the first input's degree.
    degrees: Vec<u32>,
}

impl Task for Iterated {
    fn solve<F: FiniteField>(
        &mut self,
        field: &F,
        inputs: &[&Sparse<F::Elem>],
        cx: &mut Context,
    ) -> Result<Option<Vec<Sparse<F::Elem>>>> {
        let (variables, degrees) = (inputs[0].variables(), [0, 1].map(|i| inputs[i].degrees()));
        let mut draw = || (0..variables).map(|_| field.draw(cx)).collect::<Vec<_>>();
        let (mut fixed, ratio) = (draw(), draw());
        let mut stage = Stage { field, variable: 0, freed: vec![field.one(); variables] };
        // The gcd with the variables that are not yet freed set to their fixed values.
        let mut gcd = Sparse::constant(variables, field.one(), field);
        self.degrees = vec![0; variables];
        for variable in (0..variables).filter(|&v| degrees[0][v] > 0 && degrees[1][v] > 0) {
            cx.progress(variable, variables);
            let value = std::mem::replace(&mut fixed[variable], field.one());
            stage.variable = variable;
            let images = [0, 1].map(|i| stage.progression(inputs[i], &fixed, degrees[i][variable]));
            let [a, b] = images;
            let Some((next, degree)) = stage.free(&gcd, &value, [a?, b?], cx)? else {
                return Ok(None);
            };
            (gcd, self.degrees[variable]) = (next, degree);
            match degree {
                0 => fixed[variable] = value,
                _ => stage.freed[variable] = ratio[variable].clone(),
            }
        }
        let trivial = self.degrees.iter().all(|&degree| degree == 0);
        Ok(Some(if trivial { Vec::new() } else { vec![gcd.monic(field)] }))
    }
}

/// The step that frees one more variable.
struct Stage<'a, F: FiniteField> {
    field: &'a F,
    variable: usize,
    /// The ratio, and the start, of the progression on the freed variables; 1 on the others.
    freed: Vec<F::Elem>,
}

impl<F: FiniteField> Stage<'_, F> {
    /// The images of `f` in this variable. Terms that differ only in fixed variables merge.
    fn progression(
        &self,
        f: &Sparse<F::Elem>,
        fixed: &[F::Elem],
        degree: u32,
    ) -> Result<Progression<F>> {
        check_image_degree(degree.into())?;
        let (field, layout) = (self.field, f.layout());
        let coefficients = term_values(field, f, fixed);
        let kept = |v: usize| v == self.variable || !field.is_one(&self.freed[v]);
        let mask = (0..f.variables()).map(|v| if kept(v) { layout.capacity() } else { 0 });
        let mask = layout.packed(&mask.collect::<Vec<_>>());
        let monomials = f.monomials().flat_map(|words| words.iter().zip(&mask).map(|(w, m)| w & m));
        let f = Sparse::from_packed(layout, monomials.collect(), coefficients, field);
        let (terms, ratios) = self.sequences(&f);
        let cells: Vec<u32> = f.column(self.variable).collect();
        Ok(Progression::new(field, terms, ratios, &cells, degree as usize + 1))
    }

    /// The first value and the ratio of each term along the progression.
    fn sequences(&self, f: &Sparse<F::Elem>) -> (Vec<F::Elem>, Vec<F::Elem>) {
        let ratios = monomial_values(self.field, f, &self.freed);
        let mut terms = f.coefficients().to_vec();
        self.field.mul_each(&mut terms, &ratios);
        (terms, ratios)
    }

    /// The gcd that becomes `previous` when the variable takes `value`, and its degree in it.
    ///
    /// `previous` gives both the scale of each univariate gcd and the support to interpolate on.
    fn free(
        &self,
        previous: &Sparse<F::Elem>,
        value: &F::Elem,
        mut inputs: [Progression<F>; 2],
        cx: &mut Context,
    ) -> Result<Option<(Sparse<F::Elem>, u32)>> {
        let (field, count) = (self.field, previous.len() + 1);
        let Some(mut gcds) = self.gcds(&mut inputs, 1, cx)? else { return Ok(None) };
        let degree = dense::degree(&gcds[0]);
        if degree == 0 {
            return Ok(Some((previous.clone(), 0)));
        }
        check_values(count * inputs.iter().map(Progression::cells).sum::<usize>())?;
        let Some(more) = self.gcds(&mut inputs, count - 1, cx)? else { return Ok(None) };
        gcds.extend(more);
        let (terms, ratios) = self.sequences(previous);
        let at_value: Vec<_> = gcds.iter().map(|gcd| dense::evaluate(field, gcd, value)).collect();
        let (Some(mut scales), Some(unscale), Some(system), true) = (
            field.inv_each(&at_value),
            field.inv_each(&ratios),
            Vandermonde::new(field, &ratios, cx)?,
            gcds.iter().all(|gcd| gcd.len() == degree + 1),
        ) else {
            return Ok(None);
        };
        let mut wanted = Progression::new(field, terms, ratios, &vec![0; previous.len()], 1);
        field.mul_each(&mut scales, &wanted.next_rows(count, cx)?);
        let rows = threads::map(cx, count * degree, 0..=degree, &|power, cx| {
            let mut values: Vec<_> = gcds.iter().map(|gcd| gcd[power].clone()).collect();
            field.mul_each(&mut values, &scales);
            system.solve(&values, cx)
        })?;
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (power, row) in (0..).zip(rows) {
            let Some(mut row) = row else { return Ok(None) };
            field.mul_each(&mut row, &unscale);
            for (term, coefficient) in
                row.into_iter().enumerate().filter(|(_, c)| !field.is_zero(c))
            {
                let mut vector = previous.exponents(term);
                vector[self.variable] = power;
                exponents.extend(vector);
                coefficients.push(coefficient);
            }
        }
        let next = Sparse::from_exponents(previous.variables(), &exponents, coefficients, field);
        Ok(Some((next, degree as u32)))
    }

    /// The monic gcds at the next points. `None` if the first input loses its degree at one.
    fn gcds(
        &self,
        [a, b]: &mut [Progression<F>; 2],
        count: usize,
        cx: &mut Context,
    ) -> Result<Option<Vec<Vec<F::Elem>>>> {
        let size = count * (a.cells() + b.cells());
        let (field, a, b) = (self.field, a.next(count, cx)?, b.next(count, cx)?);
        if a.iter().any(|image| field.is_zero(&image[image.len() - 1])) {
            return Ok(None);
        }
        let gcd = |(a, b): (Vec<_>, Vec<_>), cx: &mut Context| {
            cx.check()?;
            dense::gcd(field, &a, &dense::trimmed(field, b), cx)
        };
        threads::map(cx, size, a.into_iter().zip(b), &gcd).map(Some)
    }
}
