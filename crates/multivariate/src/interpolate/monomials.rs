//! The value of every monomial of a polynomial at one point.

use polycleave_arith::Ring;
use polycleave_poly::Sparse;
use polycleave_poly::sparse::Slot;

/// Tables of powers stay this small, so that they fit the nearest caches.
const MAX_TABLE: usize = 1 << 12;

/// Terms handled together, so that products are taken on whole slices.
const BLOCK: usize = 256;

/// Some bits of one variable's exponent, and their place in a table's index.
struct Digit {
    slot: Slot,
    shift: u32,
    mask: u32,
    stride: u32,
}

/// The values of all the monomials that a few digits can form.
struct Table<E> {
    digits: Vec<Digit>,
    values: Vec<E>,
}

/// Each term's monomial at `point`. The coefficients of `f` play no part.
///
/// Narrow variables share a table of powers and wide ones are cut into digits, so a term costs
/// about one product for each 12 bits of its exponents.
pub fn monomial_values<R: Ring, E>(ring: &R, f: &Sparse<E>, point: &[R::Elem]) -> Vec<R::Elem> {
    let tables = tables(ring, f, point);
    let mut values = Vec::with_capacity(f.len());
    let (mut indices, mut factors) = ([0; BLOCK], Vec::new());
    for first in (0..f.len()).step_by(BLOCK) {
        let indices = &mut indices[..BLOCK.min(f.len() - first)];
        for (number, table) in tables.iter().enumerate() {
            indices.fill(0);
            for digit in &table.digits {
                for (index, monomial) in indices.iter_mut().zip(f.monomials().skip(first)) {
                    *index += (digit.slot.get(monomial) >> digit.shift & digit.mask) * digit.stride;
                }
            }
            let entries = indices.iter().map(|&index| table.values[index as usize].clone());
            if number == 0 {
                values.extend(entries);
            } else {
                factors.clear();
                factors.extend(entries);
                ring.mul_each(&mut values[first..], &factors);
            }
        }
    }
    values
}

/// At least one table, and among them every digit of every exponent.
fn tables<R: Ring, E>(ring: &R, f: &Sparse<E>, point: &[R::Elem]) -> Vec<Table<R::Elem>> {
    let bits = (f.len() / 2).clamp(16, MAX_TABLE).ilog2();
    let empty = || Table { digits: Vec::new(), values: vec![ring.one()] };
    let (mut tables, mut table) = (Vec::new(), empty());
    for (variable, (degree, x)) in f.degrees().into_iter().zip(point).enumerate() {
        let mut base = x.clone();
        for shift in (0..u32::BITS - degree.leading_zeros()).step_by(bits as usize) {
            let radix = ((degree >> shift) as usize + 1).min(1 << bits);
            if table.values.len() * radix > 1 << bits {
                tables.push(std::mem::replace(&mut table, empty()));
            }
            let (slot, stride) = (f.layout().slot(variable), table.values.len());
            table.digits.push(Digit { slot, shift, mask: (1 << bits) - 1, stride: stride as u32 });
            let mut power = base.clone();
            for _ in 1..radix {
                let known = table.values.len();
                if stride == 1 {
                    table.values.push(power.clone());
                } else {
                    table.values.extend_from_within(..stride);
                    ring.scale(&mut table.values[known..], &power);
                }
                power = ring.mul(&power, &base);
            }
            base = power;
        }
    }
    tables.push(table);
    tables
}

#[cfg(test)]
mod tests {
    use polycleave_arith::{Context, FiniteField, primes};
    use polycleave_poly::sparse::Planter;

    use super::*;

    #[test]
    fn tables_agree_with_plain_powers() {
        let cx = &mut Context::seeded(1);
        let field = primes::draw(cx);
        for (variables, terms, degree) in [(1, 1, 0), (3, 9, 5), (40, 700, 6), (4, 900, 1 << 30)] {
            let f = Planter { variables, terms, degree }.over_field(&field, cx.rng());
            let point: Vec<u64> = (0..variables).map(|_| field.draw(cx)).collect();
            let mut expected = Vec::new();
            f.for_each_term(|exponents, _| {
                let powers = point.iter().zip(exponents).map(|(x, &e)| field.pow(x, e.into()));
                expected.push(powers.fold(1, |product, power| field.mul(&product, &power)));
            });
            assert_eq!(monomial_values(&field, &f, &point), expected);
        }
    }
}
