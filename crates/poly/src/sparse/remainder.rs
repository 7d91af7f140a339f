//! The remainder by a polynomial that is monic in one variable.

use polycleave_arith::integer::ops::RemEuclid;
use polycleave_arith::{Context, Integer, Integers, Result};

use super::sums::{Multipliers, Sums, machine_prefix, small_word};
use super::table::{Table, ratio};
use super::{Layout, Sparse};
use crate::tuning::BATCH_TERMS;

impl Sparse<Integer> {
    /// The remainder by a `divisor` whose leading term is a power of `variable`, and which has no
    /// earlier variable. Coefficients are least residues modulo `modulus`, unless that is 0.
    ///
    /// It is long division on each coefficient of the earlier variables, at one table lookup for
    /// each pair of terms of divisor and quotient.
    pub fn remainder(
        &self,
        divisor: &Self,
        variable: usize,
        modulus: &Integer,
        cx: &Context,
    ) -> Result<Self> {
        let (ring, degree, degrees) = (&Integers, divisor.exponents(0)[variable], self.degrees());
        let (top, mut growth) = (degrees[variable], 0);
        divisor.for_each_term(|exponents, _| {
            let steps = u64::from(top.div_ceil((degree - exponents[variable]).max(1)));
            growth = exponents[variable + 1..]
                .iter()
                .fold(growth, |most, &e| most.max(steps * u64::from(e)));
        });
        let highest = degrees.into_iter().fold(degree, u32::max);
        let layout =
            Layout::checked(self.variables(), u64::from(highest) + growth)?.wider(self.layout);
        let (f, divisor, slot) =
            (self.repacked(layout), divisor.repacked(layout), layout.slot(variable));
        let least = |c: Integer| if modulus.is_zero() { c } else { c.rem_euclid(modulus).into() };
        let (small, floor) = (machine_prefix(&divisor.coefficients, ring), vec![0; layout.words()]);
        let columns = Multipliers::new(&divisor.coefficients, &small);
        let (mut table, mut rest, mut start) =
            (Table::new(layout.words()), Self::with_capacity(layout, f.len()), 0);
        // The entries of each power from the divisor's up.
        let mut pending = vec![Vec::new(); (top + 1).saturating_sub(degree) as usize];
        while start < f.len() {
            let end = f.end_of_run(f.len().min(start + BATCH_TERMS.get()) - 1, variable);
            table.reset(&f.monomials[start * floor.len()..end * floor.len()], 2 * (end - start));
            let (mut sums, mut listed) =
                (Sums::new(&f.coefficients[start..end], columns.machine.is_some(), ring), 0);
            for power in (0..pending.len()).rev() {
                for entry in std::mem::replace(&mut listed, table.len())..table.len() {
                    if let Some(excess) = slot.get(table.monomial(entry)).checked_sub(degree) {
                        pending[excess as usize].push(entry);
                    }
                }
                cx.check()?;
                for entry in pending[power].drain(..) {
                    let digit = [least(sums.get(entry, ring))];
                    if digit[0].is_zero() {
                        continue;
                    }
                    let shift = ratio(table.monomial(entry), divisor.monomial(0));
                    table.locate(&shift, &divisor.monomials, &floor);
                    let word = small_word(&digit[0], ring);
                    let row = Multipliers::new(&digit, word.as_slice());
                    let found = (&table.found[..], table.len());
                    sums.accumulate::<true, _>(found, (&row, 0), (&columns, 0), ring);
                }
                cx.check_terms(rest.len() + table.len())?;
            }
            for (_, entry) in
                table.descending().into_iter().filter(|&(_, entry)| !sums.is_zero(entry, ring))
            {
                let coefficient = least(sums.get(entry, ring));
                if !coefficient.is_zero() {
                    rest.push(table.monomial(entry), coefficient);
                }
            }
            start = end;
        }
        Ok(rest)
    }

    /// The first term after `term` that differs from it in a variable before `variable`.
    fn end_of_run(&self, term: usize, variable: usize) -> usize {
        let mut least = self.exponents(term);
        least[variable..].fill(0);
        let least = self.layout.packed(&least);
        super::partition_point(self.len(), |other| *self.monomial(other) >= *least)
    }
}

#[cfg(test)]
mod tests {
    use polycleave_arith::Ring;

    use super::*;
    use crate::sparse::Planter;

    #[test]
    fn a_planted_remainder_comes_back() {
        let cx = &mut Context::seeded(1);
        for round in 0..60 {
            let (bits, modulus) = ([3, 30, 51, 90][round % 4], Integer::from([0, 0, 7][round % 3]));
            let mut plant = |terms, degree| {
                Planter { variables: 4, terms, degree }.over_integers(bits, cx.rng())
            };
            let below_cube = |f: Sparse<Integer>| f.filter_terms(|term| f.exponents(term)[2] < 3);
            let (quotient, rest, tail) =
                (plant(1 + 9 * round, 12), below_cube(plant(200, 9)), below_cube(plant(5, 3)));
            let tail =
                tail.select_variables(&[2, 3], &Integers).embed_variables(4, &[2, 3], &Integers);
            let divisor = Sparse::from_terms(4, [([0, 0, 3, 0], Integers.one())], &Integers)
                .add(&tail, &Integers);
            let f = quotient.mul(&divisor, &Integers, cx).unwrap().add(&rest, &Integers);
            let least = |c: &Integer| {
                if modulus.is_zero() { c.clone() } else { c.rem_euclid(&modulus).into() }
            };
            assert_eq!(
                f.remainder(&divisor, 2, &modulus, cx),
                Ok(rest.map_coefficients(&Integers, least))
            );
        }
    }
}
