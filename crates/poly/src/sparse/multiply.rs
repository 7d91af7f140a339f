//! Products and powers.

use polycleave_arith::{Context, Result, Ring};

use super::convert::descending_order;
use super::shape::product_layout;
use super::window::{Monomial, Pair, Window, width, with_width};
use super::{Layout, Sparse, kronecker, partition_point};

/// Products of terms in one range of monomials: the table then fits the second-level cache.
const PAIRS_PER_RANGE: usize = 1 << 13;

/// Monomials sampled for each range, to make the ranges even.
const SAMPLES_PER_RANGE: usize = 4;

impl<E: Clone + Send + Sync> Sparse<E> {
    /// The product.
    ///
    /// It costs one table lookup for each pair of terms, or one dense product the size of the
    /// box of exponents where that is less.
    pub fn mul<R: Ring<Elem = E>>(&self, other: &Self, ring: &R, cx: &mut Context) -> Result<Self> {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if short.len() <= 1 {
            let Some(factor) = short.leading() else { return Ok(short.clone()) };
            return Ok(long.times_monomial(&short.exponents(0))?.scaled(factor, ring));
        }
        let (short_box, long_box) = (short.extent(), long.extent());
        let layout = product_layout(&short_box.high, &long_box.high)?;
        if kronecker::pays(short.len().saturating_mul(long.len()), &short_box, &long_box) {
            cx.check()?;
            return Ok(kronecker::multiply((short, &short_box), (long, &long_box), layout, ring));
        }
        let (short, long) = (short.repacked(layout), long.repacked(layout));
        let floors = range_floors(&short, &long, cx);
        let share = floors.len().div_ceil(cx.threads().min(floors.len().div_ceil(4)));
        let parts = cx.map((0..floors.len()).step_by(share), |first, cx| {
            let ceiling = first.checked_sub(1).map(|above| &floors[above][..]);
            let floors = &floors[first..floors.len().min(first + share)];
            with_width!(layout.words(), WIDTH => {
                multiply_ranges::<R, WIDTH>(&short, &long, ceiling, floors, ring, cx)
            })
        })?;
        Ok(concatenate(layout, parts))
    }

    /// The product of all of `factors`.
    pub fn product<'a, R: Ring<Elem = E>>(
        variables: usize,
        factors: impl IntoIterator<Item = (&'a Self, u32)>,
        ring: &R,
        cx: &mut Context,
    ) -> Result<Self>
    where
        E: 'a,
    {
        let mut product: Option<Self> = None;
        for (factor, multiplicity) in factors {
            let power = factor.pow(multiplicity, ring, cx)?;
            product = Some(match product {
                Some(product) => product.mul(&power, ring, cx)?,
                None => power,
            });
        }
        Ok(product.unwrap_or_else(|| Self::constant(variables, ring.one(), ring)))
    }

    /// A power: by squaring while the powers stay dense, and by repeated products otherwise.
    pub fn pow<R: Ring<Elem = E>>(
        &self,
        exponent: u32,
        ring: &R,
        cx: &mut Context,
    ) -> Result<Self> {
        match exponent {
            0 => return Ok(Self::constant(self.variables(), ring.one(), ring)),
            1 => return Ok(self.clone()),
            _ => {}
        }
        let degree = self.degrees().into_iter().max().unwrap_or(0);
        Layout::checked(self.variables(), u64::from(degree) * u64::from(exponent))?;
        let mut power = self.pow(exponent / 2, ring, cx)?;
        let mut left = exponent - exponent / 2;
        let (extent, terms) = (power.extent(), power.len());
        if terms <= self.len().saturating_mul(left as usize)
            || kronecker::pays(terms.saturating_mul(self.len() * left as usize), &extent, &extent)
        {
            power = power.mul(&power, ring, cx)?;
            left = exponent % 2;
        }
        (0..left).try_fold(power, |power, _| power.mul(self, ring, cx))
    }
}

/// The least monomial of each range, descending to zero, estimated from random pairs of terms.
fn range_floors<E>(short: &Sparse<E>, long: &Sparse<E>, cx: &mut Context) -> Vec<Monomial> {
    let ranges = short.len().saturating_mul(long.len()) / PAIRS_PER_RANGE.max(8 * short.len());
    let mut sample = |_| {
        let (i, j) = (cx.rng().usize(..short.len()), cx.rng().usize(..long.len()));
        Pair(short.monomial(i), long.monomial(j)).words().collect()
    };
    let mut samples: Vec<Monomial> =
        (0..ranges.min(1 << 16) * SAMPLES_PER_RANGE).map(&mut sample).collect();
    samples.sort_unstable_by(|a, b| b.cmp(a));
    let mut floors: Vec<_> = samples.into_iter().step_by(SAMPLES_PER_RANGE).collect();
    floors.push(Monomial::from_elem(0, short.layout.words()));
    floors
}

/// The terms of the product below `ceiling` and down to the last of `floors`.
fn multiply_ranges<R: Ring, const WIDTH: usize>(
    short: &Sparse<R::Elem>,
    long: &Sparse<R::Elem>,
    ceiling: Option<&[u64]>,
    floors: &[Monomial],
    ring: &R,
    cx: &Context,
) -> Result<Sparse<R::Elem>> {
    let words = width::<WIDTH>(short.layout.words());
    let start = |row| match ceiling {
        Some(ceiling) => {
            partition_point(long.len(), |j| !Pair(row, long.monomial(j)).is_below(ceiling))
        }
        None => 0,
    };
    let mut cursors: Vec<usize> = short.monomials().map(start).collect();
    let mut product = Sparse::with_capacity(short.layout, 0);
    let mut window = Window::new(words);
    for floor in floors {
        window.reindex(PAIRS_PER_RANGE.min(short.len() * long.len()));
        let rows = short.monomials.chunks_exact(words).zip(&short.coefficients);
        for (index, ((row, a), cursor)) in rows.zip(&mut cursors).enumerate() {
            if index % 64 == 0 {
                cx.check()?;
            }
            let columns = long.monomials[*cursor * words..].chunks_exact(words);
            for (column, b) in columns.zip(&long.coefficients[*cursor..]) {
                if Pair(row, column).is_below(&floor[..words]) {
                    break;
                }
                ring.add_mul(window.entry::<WIDTH>(Pair(row, column), || ring.zero()), a, b);
                *cursor += 1;
            }
        }
        for (_, entry) in descending_order(&window.monomials, words) {
            let value = std::mem::replace(&mut window.values[entry], ring.zero());
            if !ring.is_zero(&value) {
                product.push(window.monomial(entry), value);
            }
        }
        window.monomials.clear();
        window.values.clear();
    }
    Ok(product)
}

fn concatenate<E>(layout: Layout, parts: Vec<Sparse<E>>) -> Sparse<E> {
    let join = |mut whole: Sparse<E>, mut part: Sparse<E>| {
        whole.monomials.append(&mut part.monomials);
        whole.coefficients.append(&mut part.coefficients);
        whole
    };
    parts.into_iter().reduce(join).unwrap_or(Sparse::with_capacity(layout, 0))
}
