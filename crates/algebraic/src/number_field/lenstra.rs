//! A search for small factors (Lenstra, "Factoring polynomials over algebraic number fields").
//!
//! The factors at one place are lifted p-adically, and the coefficients of their products are
//! recognised by rounding in a reduced lattice. The precision is a guess, so a search that finds
//! nothing proves nothing.

use polycleave_arith::integer::{bits, symmetric_mod};
use polycleave_arith::lattice::Kernel;
use polycleave_arith::{Context, Field, Integer, Integers, Result, Ring};
use polycleave_poly::dense;

use crate::Polynomial;
use crate::base::Base;
use crate::order::{Growth, Order};
use crate::place::Place;

/// The most subsets of one size that are tried.
const MAX_SUBSETS: usize = 2000;

/// Bits for each coordinate beyond the estimate, to which the skew of a reduced basis is added.
const SPARE_BITS: f64 = 4.0;

/// An element is believed only if each of its coordinates in the reduced basis is this many bits
/// below 1.
const MARGIN_BITS: usize = 2;

/// Two or more polynomials whose product is `f` up to a constant, or none.
pub(super) fn split(
    order: &Order,
    f: &Polynomial,
    place: &Place,
    local: &[Vec<u64>],
    cx: &mut Context,
) -> Result<Vec<Polynomial>> {
    let (growth, rank) = (Growth::new(order, None), order.rank() as f64);
    let (lead, height) = (growth.height(&order.leading(f)), growth.height(f));
    let overhead = growth.basis / 2.0 + rank.log2() + rank / 16.0 + SPARE_BITS;
    // A factor of half the degree has about half the height.
    for size in [(lead + height) / 2.0, 1.5 * height + f64::from(f.degree(0)) + SPARE_BITS] {
        let digits = (rank * (size + overhead) / (place.field.modulus() as f64).log2()).ceil();
        let Some(lifted) = Lifted::new(order, f, place, local, digits as usize, cx)? else { break };
        let kernel = cx.stage("reduce an ideal", |cx| lifted.kernel(order, &growth, cx))?;
        let pieces = lifted.search(order, f, &kernel, cx)?;
        if pieces.len() > 1 {
            return Ok(pieces);
        }
    }
    Ok(Vec::new())
}

/// A place and the monic factors there, modulo a power of its prime.
struct Lifted {
    ring: Base,
    roots: Vec<Integer>,
    factors: Vec<Vec<Integer>>,
    /// The leading coefficient times the different, which makes any monic factor integral.
    scale: Integer,
}

impl Lifted {
    /// Newton's iteration, on the roots and on each factor with the inverse of its cofactor.
    fn new(
        order: &Order,
        f: &Polynomial,
        place: &Place,
        local: &[Vec<u64>],
        digits: usize,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        let (prime, widen) =
            (place.field.characteristic(), |g: &[u64]| g.iter().map(|&c| c.into()).collect());
        let mut roots: Vec<Integer> = widen(&place.symbols);
        let (mut factors, mut inverses): (Vec<Vec<_>>, Vec<Vec<_>>) = (Vec::new(), Vec::new());
        let Some(image) = place.image(f).map(|image| image.to_dense(0, &place.field)) else {
            return Ok(None);
        };
        for g in local {
            let cofactor = dense::div_rem(&place.field, &image, g).0;
            let Some(inverse) = dense::inverse_mod(&place.field, &cofactor, g, cx)? else {
                return Ok(None);
            };
            factors.push(widen(g));
            inverses.push(widen(&inverse));
        }
        let mut ring = Base::new(&prime);
        for halvings in (0..digits.next_power_of_two().ilog2()).rev() {
            ring = Base::new(&prime.pow(digits.div_ceil(1 << halvings)));
            for (symbol, minimal) in order.minimal.iter().enumerate().rev() {
                let [value, slope] = [minimal, &minimal.derivative(symbol, &order.base)]
                    .map(|m| at(&ring, m, &roots));
                let Some(inverse) = slope.first().and_then(|slope| ring.inv(slope)) else {
                    return Ok(None);
                };
                value.iter().for_each(|value| ring.sub_mul(&mut roots[symbol], value, &inverse));
            }
            let image = at(&ring, f, &roots);
            for (g, inverse) in factors.iter_mut().zip(&mut inverses) {
                cx.check()?;
                let (cofactor, error) = dense::div_rem(&ring, &image, g);
                let times =
                    |a: &[Integer], b: &[Integer]| dense::rem(&ring, &dense::mul(&ring, a, b), g);
                *inverse = times(
                    inverse,
                    &dense::sub(&ring, &[ring.small(2)], &times(inverse, &cofactor)),
                );
                *g = dense::add(&ring, g, &times(inverse, &error));
            }
        }
        let scale = order.mul(&order.leading(f), &order.widen(&order.different(cx)?, 1), cx)?;
        Ok(at(&ring, &scale, &roots).pop().map(|scale| Self { ring, roots, factors, scale }))
    }

    fn kernel(&self, order: &Order, growth: &Growth, cx: &mut Context) -> Result<Kernel> {
        let mut elements = Vec::new();
        order.basis().for_each_term(|exponents, one| {
            let powers =
                self.roots.iter().zip(exponents).map(|(root, &e)| self.ring.pow(root, e.into()));
            let residue =
                powers.fold(Integer::ONE, |product, power| self.ring.mul(&product, &power));
            elements.push((residue, growth.term(exponents, one) as usize));
        });
        let (residues, sizes): (Vec<_>, Vec<_>) = elements.into_iter().rev().unzip();
        Kernel::new(&self.ring.characteristic(), &residues, &sizes, cx)
    }

    /// The coordinates of a small element with this residue, by rounding, if there seems to be one.
    fn recover(&self, kernel: &Kernel, residue: &Integer) -> Option<Vec<Integer>> {
        let modulus = self.ring.characteristic();
        let mut coordinates = vec![Integer::ZERO; kernel.basis.len()];
        for (row, dual) in kernel.basis.iter().zip(&kernel.dual) {
            let product = residue * dual;
            let rest = symmetric_mod(&product, &modulus);
            if bits(&rest) + MARGIN_BITS > bits(&modulus) {
                return None;
            }
            Integers.axpy(&mut coordinates, &((rest - product) / &modulus), row);
        }
        coordinates[0] += residue;
        Some(coordinates)
    }

    /// The factors that small subsets give, and then what remains of `f`.
    fn search(
        &self,
        order: &Order,
        f: &Polynomial,
        kernel: &Kernel,
        cx: &mut Context,
    ) -> Result<Vec<Polynomial>> {
        let (mut rest, mut pieces, count) = (f.clone(), Vec::new(), self.factors.len());
        let (mut used, mut subsets) = (vec![false; count], vec![Vec::<usize>::new()]);
        while !subsets.is_empty() && subsets.len() <= MAX_SUBSETS {
            let extend = |subset: &Vec<usize>| {
                let next = subset.last().map_or(0, |last| last + 1)..count;
                next.map(|index| [subset, &[index][..]].concat()).collect::<Vec<_>>()
            };
            let unused =
                |subset: &Vec<usize>, used: &[bool]| subset.iter().all(|&index| !used[index]);
            subsets =
                subsets.iter().flat_map(extend).filter(|subset| unused(subset, &used)).collect();
            for subset in &subsets {
                cx.check()?;
                let degree: usize =
                    subset.iter().map(|&index| dense::degree(&self.factors[index])).sum();
                if !unused(subset, &used) || degree >= rest.degree(0) as usize {
                    continue;
                }
                let Some(candidate) = self.candidate(order, subset, kernel) else { continue };
                let candidate = order.monic_associate(candidate, cx)?;
                if candidate.degree(0) as usize == degree
                    && let Some([quotient, _]) = order.divide(&rest, &candidate, cx)?
                {
                    rest = quotient.primitive();
                    pieces.push(candidate);
                    subset.iter().for_each(|&index| used[index] = true);
                }
            }
        }
        pieces.push(rest);
        Ok(pieces)
    }

    /// The polynomial with small coefficients that a product of local factors seems to be.
    fn candidate(&self, order: &Order, subset: &[usize], kernel: &Kernel) -> Option<Polynomial> {
        let factors: Vec<_> = subset.iter().map(|&index| &self.factors[index]).collect();
        let second = factors.iter().map(|g| &g[g.len() - 2]).fold(Integer::ZERO, |sum, c| sum + c);
        self.recover(kernel, &self.ring.mul(&second, &self.scale))?;
        let product = dense::scaled(&self.ring, dense::product(&self.ring, &factors), &self.scale);
        let terms = product
            .iter()
            .enumerate()
            .rev()
            .map(|(e, c)| Some((vec![e as u32], self.recover(kernel, c)?)));
        Some(order.assemble(1, terms.collect::<Option<_>>()?))
    }
}

/// `f`, in one variable or none, with `roots` for the generators.
fn at(ring: &Base, f: &Polynomial, roots: &[Integer]) -> Vec<Integer> {
    let free = f.variables() - roots.len();
    let values: Vec<_> = std::iter::repeat_n(None, free).chain(roots.iter().map(Some)).collect();
    let image = ring.evaluate(&f.reduce(ring), &values);
    if free == 0 { image.coefficients().to_vec() } else { image.to_dense(0, ring) }
}
