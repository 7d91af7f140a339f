//! Degree patterns at prime ideals of degree 1.

use polycleave_arith::{Context, Fq, Result, Ring, Zp};
use polycleave_poly::dense::degree;

use super::field::{Element, NumberField};
use crate::finite;
use crate::recombine::{Image, Primes, Survey};

/// The most ideals above one prime whose patterns are used.
const IDEALS_PER_PRIME: usize = 3;

/// A search through the primes. By Chebotarev's theorem each has one such ideal on average, though
/// in a Galois field of degree `d` they all lie above one prime in `d`.
pub(super) struct Patterns {
    primes: Primes,
    pub survey: Option<Survey>,
    /// The images of the generators at the ideal with the fewest factors.
    pub roots: Vec<u64>,
}

impl Patterns {
    pub fn new() -> Self {
        Self { primes: Primes::new(), survey: None, roots: Vec::new() }
    }

    /// Tries up to `primes` more primes, until there are `wanted` patterns. Returns whether they
    /// prove `f` irreducible.
    pub fn search(
        &mut self,
        field: &NumberField,
        f: &[Element],
        [wanted, primes]: [usize; 2],
        cx: &mut Context,
    ) -> Result<bool> {
        let distinct = if f.iter().all(|c| c.len() <= 1) { 1 } else { IDEALS_PER_PRIME };
        for _ in 0..primes {
            if self.survey.as_ref().is_some_and(|survey| survey.primes >= wanted) {
                break;
            }
            let (prime, mut ideals) = (self.primes.draw(1, cx)?, Vec::new());
            complete(field, &prime, Vec::new(), distinct, &mut ideals, cx)?;
            for roots in ideals {
                let values = field.image(&prime, f, &roots);
                let Some(image) = Image::new(prime, &values, degree(f), cx)? else {
                    self.primes.skip();
                    break;
                };
                let is_best = match &mut self.survey {
                    Some(survey) => survey.add(image),
                    None => self.survey.replace(Survey::new(image)).is_none(),
                };
                if is_best {
                    self.roots = roots;
                }
                if self.survey.as_ref().is_some_and(|survey| survey.proves_irreducible(cx)) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

/// Adds to `found`, until it has `most`, the ways to extend the images of the first generators by
/// simple roots of the later minimal polynomials.
fn complete(
    field: &NumberField,
    prime: &Zp,
    roots: Vec<u64>,
    most: usize,
    found: &mut Vec<Vec<u64>>,
    cx: &mut Context,
) -> Result<()> {
    let Some(level) = field.levels.get(roots.len()) else {
        found.push(roots);
        return Ok(());
    };
    cx.check()?;
    let minimal = field.image(prime, &level.minimal, &roots);
    // Euler's criterion spares a tower of square roots most of its searches.
    if let [c, b, _] = minimal[..] {
        let discriminant = prime.sub(&prime.mul(&b, &b), &prime.mul(&c, &prime.small(4)));
        if prime.pow(&discriminant, prime.modulus() / 2) != 1 {
            return Ok(());
        }
    }
    for (root, multiplicity) in finite::roots(&Fq::from(*prime), &minimal, cx)? {
        if multiplicity == 1 && found.len() < most {
            complete(field, prime, [&roots[..], &[root]].concat(), most, found, cx)?;
        }
    }
    Ok(())
}
