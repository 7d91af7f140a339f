//! Chooses an embedding in the p-adic numbers, and recombines the factors there.

use polycleave_arith::integer::{bits, content};
use polycleave_arith::{Context, Integer, Integers, Result, Ring, Zp};
use polycleave_poly::dense::{self, degree};

use super::arithmetic::{NumberField, Scaled};
use super::ideal::{Ideal, coordinate_bits};
use crate::finite;
use crate::hensel::{Lifter, image};
use crate::recombine::{Congruence, Heights, Image, Lifted, Primes, Problem, Survey, recombine};

/// Bits of precision for each coordinate beyond the bound, to begin with.
const FIRST_SPARE_BITS: usize = 20;
/// The most prime ideals above one prime whose degree patterns are used.
const IDEALS_PER_PRIME: usize = 3;

/// The monic irreducible factors of the square-free `f`, of degree 2 or more with a constant term.
pub(super) fn factor(
    field: &NumberField<'_>,
    f: Vec<Vec<Integer>>,
    cx: &mut Context,
) -> Result<Vec<Scaled>> {
    let f = integral(field.minimal, f);
    let Some((image, root)) =
        cx.stage("degree patterns", |cx| survey(field.minimal, &f.numerators, cx))?
    else {
        return Ok(vec![field.monic(f, cx)?]);
    };
    let (prime, count) = (image.field, image.count());
    cx.note(|| format!("{count} factors modulo a prime ideal of norm {}", prime.modulus()));
    let radius = root_radius(field.minimal);
    let heights = Heights::new(f.numerators.iter().map(|c| conjugate_bits(c, radius)));
    let factors = image.factors(cx)?;
    let longest = factors.iter().map(|factor| degree(factor)).max().unwrap_or(0);
    let precision = heights.least_bound().max(heights.likely_bits(longest)) + FIRST_SPARE_BITS;
    let total = modulus_bits(field.minimal, precision);
    let mut problem = Embedded {
        field,
        f: &f,
        root: Lifter::new(prime, split_off_root(&prime, field.minimal, root), total),
        factors: Lifter::new(prime, factors, total),
        ideal: Ideal::default(),
    };
    match cx.stage("recombination", |cx| recombine(&mut problem, &heights, count, precision, cx))? {
        Some(factors) => Ok(factors),
        None => Ok(vec![field.monic(f, cx)?]),
    }
}

/// A multiple of `f` whose coefficients are algebraic integers.
fn integral(minimal: &[Integer], mut f: Vec<Vec<Integer>>) -> Scaled {
    let common = content(f.iter().flatten());
    let scale = minimal[degree(minimal)].pow(f.iter().map(|c| degree(c)).max().unwrap_or(0));
    f.iter_mut().flatten().for_each(|c| *c = &*c / &common * &scale);
    Scaled::whole(f)
}

/// The image with the fewest factors and the residue of `a` there, or `None` if `f` is irreducible.
fn survey(
    minimal: &[Integer],
    f: &[Vec<Integer>],
    cx: &mut Context,
) -> Result<Option<(Image, u64)>> {
    // Lattices cost more as the field grows, so more patterns are worth trying first.
    let wanted = 2 + degree(minimal).min(12) / 2;
    let distinct = if f.iter().all(|c| c.len() <= 1) { 1 } else { IDEALS_PER_PRIME };
    let (mut primes, mut survey, mut best_root) = (Primes::new(), None::<Survey>, 0);
    loop {
        cx.check()?;
        let field = primes.draw(1, cx)?;
        let reduced = image(&field, minimal);
        let roots = if reduced.len() == minimal.len() {
            finite::roots(&field, &reduced, cx)?
        } else {
            Vec::new()
        };
        for (root, _) in
            roots.into_iter().filter(|&(_, multiplicity)| multiplicity == 1).take(distinct)
        {
            let values = f.iter().map(|c| dense::evaluate(&field, &image(&field, c), &root));
            let values = dense::trimmed(&field, values.collect());
            let Some(image) = Image::new(field, &values, degree(f), cx)? else {
                primes.skip();
                break;
            };
            match &mut survey {
                Some(survey) => best_root = if survey.add(image) { root } else { best_root },
                None => (survey, best_root) = (Some(Survey::new(image)), root),
            }
            if survey.as_ref().is_some_and(|survey| survey.proves_irreducible(cx)) {
                return Ok(None);
            }
            if let Some(done) = survey.take_if(|survey| survey.primes >= wanted) {
                return Ok(Some((done.best, best_root)));
            }
        }
    }
}

/// `x - root`, and its cofactor in `minimal` unless that is constant.
fn split_off_root(field: &Zp, minimal: &[Integer], root: u64) -> Vec<Vec<u64>> {
    let linear = vec![field.neg(&root), 1];
    let rest = dense::monic(field, dense::div_rem(field, &image(field, minimal), &linear).0);
    [linear, rest].into_iter().filter(|factor| factor.len() > 1).collect()
}

/// The logarithm of Fujiwara's bound on the complex roots.
fn root_radius(minimal: &[Integer]) -> f64 {
    let (d, lead) = (degree(minimal), bits(&minimal[degree(minimal)]) as f64 - 1.0);
    let terms = minimal[..d].iter().enumerate().filter(|(_, c)| !c.is_zero());
    terms
        .map(|(i, c)| (bits(c) as f64 - lead) / (d - i) as f64 + 1.0)
        .reduce(f64::max)
        .unwrap_or(0.0)
}

/// A bound on the bits of the conjugates of an element, if those of `a` have `radius` bits.
fn conjugate_bits(element: &[Integer], radius: f64) -> usize {
    let terms = element.iter().enumerate().filter(|(_, c)| !c.is_zero());
    let largest = terms.map(|(i, c)| bits(c) as f64 + radius * i as f64).fold(0.0, f64::max);
    largest.ceil() as usize + element.len().next_power_of_two().ilog2() as usize
}

/// The bits of an ideal that tells apart algebraic integers of `bits` bits.
fn modulus_bits(minimal: &[Integer], bits: usize) -> usize {
    // A reduced basis is skew by about a bit for every 16 rows.
    let d = degree(minimal);
    d * (bits + d.ilog2() as usize + d / 16) + coordinate_bits(minimal).iter().sum::<usize>()
}

struct Embedded<'a> {
    field: &'a NumberField<'a>,
    f: &'a Scaled,
    /// Lifts the residue of `a`.
    root: Lifter,
    factors: Lifter,
    ideal: Ideal,
}

impl Problem for Embedded<'_> {
    type Factors = Vec<Scaled>;

    fn lift(&mut self, bits: usize, cx: &mut Context) -> Result<Lifted> {
        let minimal = self.field.minimal;
        let total = modulus_bits(minimal, bits);
        let (modulus, linear) = (self.root.modulus(total), self.root.lift(minimal, total, cx)?);
        self.ideal = Ideal::new(minimal, &-&linear[0][0], modulus.clone(), cx)?;
        let residue = |c: &Vec<Integer>| cx.check().map(|()| self.ideal.residue(c));
        let f: Vec<Integer> = self.f.numerators.iter().map(residue).collect::<Result<_>>()?;
        cx.stage("ideal reduction", |cx| self.ideal.reduce(cx))?;
        Ok(Lifted { factors: self.factors.lift(&f, total, cx)?, f, modulus })
    }

    fn rank(&self) -> usize {
        degree(self.field.minimal)
    }

    fn project(
        &self,
        form: usize,
        residues: &[Integer],
        bits: usize,
        cx: &Context,
    ) -> Result<Congruence> {
        self.ideal.project(form, residues, bits, cx)
    }

    fn verify(
        &self,
        groups: &[Vec<usize>],
        lifted: &Lifted,
        cx: &mut Context,
    ) -> Result<Option<Vec<Scaled>>> {
        // By Gauss's lemma, a monic factor times the leading coefficient of f is integral.
        let mut multiples = Vec::with_capacity(groups.len());
        let (field, lead) = (self.field, self.f.lead());
        let derivative = dense::derivative(&Integers, field.minimal);
        for group in groups.iter().rev() {
            let mut multiple = Vec::new();
            for residue in
                &lifted.product(&lifted.f[degree(&lifted.f)], group)[..lifted.degree(group)]
            {
                cx.check()?;
                let Some(coordinates) = self.ideal.recover(residue) else { return Ok(None) };
                multiple.push(coordinates);
            }
            multiples.push(Scaled::whole(multiple));
        }
        let [first, second] = [&lead.numerators[0], &derivative].map(|c| field.inverse(c, cx));
        let inverse = field.mul(&first?, &second?, cx)?;
        let monic = |multiple: &Scaled| {
            Ok(field.mul(multiple, &inverse, cx)?.with_leading_one(multiple.numerators.len()))
        };
        let factors: Vec<Scaled> = multiples.iter().map(monic).collect::<Result<_>>()?;
        let product = field.mul(&field.product(&factors, cx)?, &lead, cx)?;
        Ok((product == *self.f).then_some(factors))
    }
}
