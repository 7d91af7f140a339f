//! Equal-degree factorization, by Cantor and Zassenhaus's method on traces.
//!
//! The trace of a random residue is a constant modulo each factor. In odd characteristic, factors
//! are told apart by the character of order `2^j` of that constant, shifted at random: one power
//! gives `j` rounds of splitting (Moenck, "On the efficiency of algorithms for polynomial
//! factoring"). In characteristic 2 they are told apart by its trace over GF(2).

use polycleave_arith::{Context, Error, FiniteField, Integer, Result};
use polycleave_poly::dense::{self, Modulus, degree};

use super::frobenius::Frobenius;
use super::two_group::TwoGroup;
use super::variable;

/// A try splits a product with probability at least a quarter.
const TRIES: usize = 300;

/// A prime field is searched for roots if it has at most this many elements for each, and in all.
const SEARCH_PER_ROOT: usize = 64;
const SEARCH_ORDER: usize = 1 << 13;

/// The factors of a monic `f` that is a product of distinct irreducibles of degree `d`.
///
/// For `r` factors it takes an expected `O(log r)` rounds, each of a modular power, gcds and at
/// most one trace.
pub fn equal_degree<F: FiniteField>(
    field: &F,
    f: Vec<F::Elem>,
    d: usize,
    cx: &mut Context,
) -> Result<Vec<Vec<F::Elem>>> {
    let mut splitter = Splitter::new(field);
    splitter.split(Piece { f, traces: Vec::new(), frobenius: None }, d, cx)?;
    Ok(splitter.factors)
}

/// A product of irreducibles of one degree, and residues modulo it that are already known.
pub struct Piece<E> {
    pub f: Vec<E>,
    /// Residues that are constant modulo each factor.
    pub traces: Vec<Vec<E>>,
    /// `x^q`.
    pub frobenius: Option<Vec<E>>,
}

/// Splits pieces over one field, and collects the factors.
pub struct Splitter<'a, F: FiniteField> {
    field: &'a F,
    group: Option<TwoGroup<F::Elem>>,
    pub factors: Vec<Vec<F::Elem>>,
}

impl<'a, F: FiniteField> Splitter<'a, F> {
    pub fn new(field: &'a F) -> Self {
        Self { field, group: None, factors: Vec::new() }
    }

    /// Adds the factors of `piece`, which have degree `d`.
    pub fn split(&mut self, piece: Piece<F::Elem>, d: usize, cx: &mut Context) -> Result<()> {
        let (field, mut pieces) = (self.field, vec![piece]);
        let even = field.is_zero(&field.small(2));
        while let Some(mut piece) = pieces.pop() {
            cx.check()?;
            if degree(&piece.f) <= d {
                self.factors.extend((piece.f.len() > 1).then_some(piece.f));
                continue;
            }
            if let Some(roots) = (d == 1).then(|| search_roots(field, &piece.f)).flatten() {
                self.factors.extend(roots.iter().map(|root| vec![field.neg(root), field.one()]));
                continue;
            }
            if !even && self.group.is_none() {
                self.group = Some(TwoGroup::new(field, cx)?);
            }
            let parts = self.separate(&mut piece, d, cx)?;
            for f in parts {
                cx.check()?;
                let needed = |residue: &Vec<F::Elem>| {
                    (degree(&f) > d).then(|| dense::rem(field, residue, &f))
                };
                let traces = piece
                    .traces
                    .iter()
                    .filter_map(needed)
                    .filter(|trace| trace.len() > 1)
                    .collect();
                pieces.push(Piece {
                    traces,
                    frobenius: piece.frobenius.as_ref().and_then(needed),
                    f,
                });
            }
        }
        Ok(())
    }

    /// Two or more parts of `piece`.
    fn separate(
        &self,
        piece: &mut Piece<F::Elem>,
        d: usize,
        cx: &mut Context,
    ) -> Result<Vec<Vec<F::Elem>>> {
        let field = self.field;
        if let (Some(group), [c, b, one]) = (&self.group, &piece.f[..])
            && let Some(half) = field.div_exact(b, &field.small(2))
            && let Some(root) = group.square_root(field, &field.sub(&field.mul(&half, &half), c))
        {
            return Ok([field.add(&half, &root), field.sub(&half, &root)]
                .map(|c| vec![c, one.clone()])
                .into());
        }
        let modulus = Modulus::new(field, &piece.f);
        for _ in 0..TRIES {
            piece.traces.retain(|trace| trace.len() > 1);
            if piece.traces.is_empty() {
                let trace = new_trace(&modulus, &mut piece.frobenius, d, cx)?;
                piece.traces.push(trace);
            }
            let (trace, mut parts) = (&piece.traces[0], Vec::new());
            match &self.group {
                Some(group) => {
                    let levels = group.twos().min((degree(&piece.f) / d).ilog2() as usize + 2);
                    let shift = if cx.unlucky() { field.zero() } else { field.random(cx.rng()) };
                    let exponent = &group.odd << (group.twos() - levels);
                    let character =
                        modulus.pow(&dense::add(field, trace, &[shift]), &exponent, cx)?;
                    let sorter = Sorter { field, group, d, levels };
                    sorter.sort(piece.f.clone(), Some(&modulus), character, 0, &mut parts, cx)?;
                }
                None => {
                    let mut sum = dense::scaled(field, trace.clone(), &field.draw(cx));
                    let term = sum.clone();
                    for _ in 1..field.degree() {
                        cx.check()?;
                        sum = dense::add(field, &term, &modulus.mul(&sum, &sum));
                    }
                    parts.extend(
                        halves(field, &piece.f, &sum, cx)?
                            .into_iter()
                            .filter(|part| part.len() > 1),
                    );
                }
            }
            if parts.len() > 1 {
                return Ok(parts);
            }
        }
        Err(Error::internal("no random element split factors of equal degree"))
    }
}

/// Sorts factors by the values of a character of order `2^levels`, one bit at a time.
struct Sorter<'a, F: FiniteField> {
    field: &'a F,
    group: &'a TwoGroup<F::Elem>,
    d: usize,
    levels: usize,
}

impl<F: FiniteField> Sorter<'_, F> {
    /// Modulo each factor of `f`, `character` is 0 or has order dividing `2^(levels - level)`.
    fn sort(
        &self,
        f: Vec<F::Elem>,
        modulus: Option<&Modulus<F>>,
        character: Vec<F::Elem>,
        level: usize,
        parts: &mut Vec<Vec<F::Elem>>,
        cx: &Context,
    ) -> Result<()> {
        let (field, left) = (self.field, self.levels - level);
        // A quadratic is left to its formula.
        if left == 0 || degree(&f) <= self.d.max(2) && level > 0 {
            parts.extend((f.len() > 1).then_some(f));
            return Ok(());
        }
        let own = modulus.is_none().then(|| Modulus::new(field, &f));
        let Some(modulus) = modulus.or(own.as_ref()) else { return Ok(()) };
        let character = modulus.reduce(character);
        let sign = modulus.pow(&character, &(Integer::ONE << (left - 1)), cx)?;
        let [plus, minus] = halves(field, &f, &dense::sub(field, &sign, &[field.one()]), cx)?;
        let turned = dense::scaled(field, character.clone(), self.group.root(left));
        for (part, character) in [(plus, character), (minus, turned)] {
            let same = (part.len() == f.len()).then_some(modulus);
            self.sort(part, same, character, level + 1, parts, cx)?;
        }
        Ok(())
    }
}

/// The factors of `f` that divide `a`, and the others.
fn halves<F: FiniteField>(
    field: &F,
    f: &[F::Elem],
    a: &[F::Elem],
    cx: &Context,
) -> Result<[Vec<F::Elem>; 2]> {
    let common = dense::gcd(field, f, a, cx)?;
    let rest = dense::quotient(field, f, &common);
    Ok([common, rest])
}

/// The trace of a random residue, from the field of degree `d`.
fn new_trace<F: FiniteField>(
    modulus: &Modulus<F>,
    image: &mut Option<Vec<F::Elem>>,
    d: usize,
    cx: &mut Context,
) -> Result<Vec<F::Elem>> {
    let field = modulus.field();
    if d == 1 {
        return Ok(variable(field));
    }
    let image = match image {
        Some(image) => image,
        None => image.insert(modulus.pow(&variable(field), &field.order(), cx)?),
    };
    let random =
        dense::trimmed(field, (0..modulus.degree()).map(|_| field.random(cx.rng())).collect());
    Frobenius::new(field, image.clone()).trace(modulus, &random, d, cx)
}

/// The roots of `f`, if the field is so small that trying every element is fastest.
fn search_roots<F: FiniteField>(field: &F, f: &[F::Elem]) -> Option<Vec<F::Elem>> {
    let order = usize::try_from(field.order()).ok().filter(|_| field.degree() == 1)?;
    if order > SEARCH_ORDER.min(SEARCH_PER_ROOT * degree(f)) {
        return None;
    }
    let one = field.one();
    let points: Vec<_> = std::iter::successors(Some(field.zero()), |x| Some(field.add(x, &one)))
        .take(order)
        .collect();
    let values = dense::horner(field, f, &points);
    Some(
        points
            .into_iter()
            .zip(values)
            .filter(|(_, value)| field.is_zero(value))
            .map(|(x, _)| x)
            .collect(),
    )
}
