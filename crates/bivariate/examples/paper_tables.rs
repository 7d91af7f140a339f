//! Measures the tables of docs/algorithms/bivariate.md, on seeded inputs of the papers' shapes.
//!
//! Give the tables to print: any of `1`, `2`, `3` and `approximate`.

use std::time::Instant;

use polycleave_arith::integer::ops::Abs;
use polycleave_arith::{Context, Error, Integer, Integers, Result, Rng, Route};
use polycleave_bivariate::{approximate, bifactor, factor};
use polycleave_poly::Sparse;
use polycleave_poly::sparse::Planter;
use polycleave_univariate::integer;

type Polynomial = Sparse<Integer>;

/// Each time is the least of this many runs.
const RUNS: u64 = 3;

fn main() -> Result<()> {
    for table in std::env::args().skip(1) {
        let rng = &mut Rng::with_seed(1);
        match table.as_str() {
            "1" => with_recombination(rng)?,
            "2" => two_factors(rng)?,
            "3" => many_factors(rng)?,
            "approximate" => precisions(rng)?,
            _ => eprintln!("there is no table {table}"),
        }
    }
    Ok(())
}

fn polynomial(terms: impl IntoIterator<Item = ([u32; 2], i64)>) -> Polynomial {
    Sparse::from_terms(2, terms.into_iter().map(|(e, c)| (e, c.into())), &Integers)
}

fn product(parts: &[Polynomial]) -> Result<Polynomial> {
    let parts = parts.iter().map(|part| (part, 1));
    Ok(Sparse::product(2, parts, &Integers, &mut Context::seeded(0))?.primitive())
}

/// The time in milliseconds to find `count` factors.
fn time(count: usize, run: impl Fn(&mut Context) -> Result<Vec<Polynomial>>) -> Result<String> {
    let mut least = f64::INFINITY;
    for seed in 0..RUNS {
        let start = Instant::now();
        if run(&mut Context::seeded(seed))?.len() != count {
            return Err(Error::internal("the factors are not the planted ones"));
        }
        least = least.min(1e3 * start.elapsed().as_secs_f64());
    }
    Ok(format!("{least:.2}"))
}

fn sizes(f: &Polynomial) -> String {
    format!("{} | {} | {}", f.degree(0), f.degree(1), f.len())
}

/// Table 1 of Wu, Chen and Feng: two factors, and the Newton polynomial `x^d - y^d`.
fn with_recombination(rng: &mut Rng) -> Result<()> {
    println!("| dx | dy | terms | s | Algorithm 4.1 | `bifactor` |\n|---|---|---|---|---|---|");
    for (half, terms) in [(8, 6), (16, 8), (32, 10), (64, 12), (128, 14)] {
        let f = product(&[1, -1].map(|sign| {
            let above = (0..terms).map(|_| {
                let i = rng.u32(..half);
                ([i, rng.u32(half - i + 1..=2 * half - i)], rng.i64(1..100))
            });
            polynomial(above.chain([([half, 0], 1), ([0, half], sign)]))
        }))?;
        let newton = polynomial([([2 * half, 0], 1), ([0, 0], -1)]).to_dense(0, &Integers);
        let s = integer::factor(&newton, &mut Context::seeded(0))?.len();
        let numerical = time(2, |cx| bifactor::factor_numerically(&f, cx))?;
        let ours = time(2, |cx| factor(&Integers, &f, Route::Bifactor, cx))?;
        println!("| {} | {s} | {numerical} | {ours} |", sizes(&f));
    }
    Ok(())
}

/// One row of Tables 2 and 3: factors of these sizes from the paper's generator.
fn random_row(total_degree: u32, terms: &[usize], rng: &mut Rng) -> Result<()> {
    let degree = total_degree / terms.len() as u32;
    let part = |&terms: &usize| {
        let a = rng.u32(..=degree);
        let ends = polynomial([([a, degree - a], rng.i64(1..=100)), ([0, 0], rng.i64(1..=100))]);
        ends.add(&Planter { variables: 2, terms, degree }.over_integers(6, rng), &Integers)
    };
    let f = product(&terms.iter().map(part).collect::<Vec<_>>())?;
    let ours = time(terms.len(), |cx| factor(&Integers, &f, Route::Bifactor, cx))?;
    println!("| {} | {} | {} | {ours} |", terms.len(), f.total_degree(), sizes(&f));
    Ok(())
}

const RANDOM_HEADING: &str =
    "| factors | d | dx | dy | terms | `bifactor` |\n|---|---|---|---|---|---|";

fn two_factors(rng: &mut Rng) -> Result<()> {
    println!("{RANDOM_HEADING}");
    for terms in [[10, 10], [4, 150]] {
        [50, 100, 200, 400, 800].into_iter().try_for_each(|d| random_row(d, &terms, rng))?;
    }
    Ok(())
}

fn many_factors(rng: &mut Rng) -> Result<()> {
    println!("{RANDOM_HEADING}");
    let rows: [(u32, &[usize]); 4] =
        [(94, &[2; 3]), (167, &[2; 4]), (255, &[2; 5]), (376, &[3, 3, 3, 3, 2, 2])];
    rows.into_iter().try_for_each(|(d, terms)| random_row(d, terms, rng))
}

/// Table 1 of Chen, Feng, Qin and Zhang: two factors, of each bidegree and at least each height.
fn precisions(rng: &mut Rng) -> Result<()> {
    println!("| bidegree | height | bound (18) | to find | to prove | `approximate` |");
    println!("|---|---|---|---|---|---|");
    let bidegrees = [(2, 2), (3, 2), (4, 4), (4, 5), (2, 2), (3, 2), (4, 4), (3, 6)];
    for ((n, m), wanted) in bidegrees.into_iter().zip([3, 9, 3, 6, 79247, 782, 25382, 3542]) {
        let (f, height) = with_height(n, m, wanted, rng)?;
        let outcome = approximate::factor(&f, &mut Context::seeded(0))?;
        let (found, proved) = (outcome.precision_to_find, outcome.precision_to_prove);
        let ours = time(2, |cx| factor(&Integers, &f, Route::Approximate, cx))?;
        let bound = approximate::proven_precision(&f);
        println!("| ({n}, {m}) | {height} | {bound} | {found} | {proved} | {ours} |");
    }
    Ok(())
}

/// A product of two irreducible factors whose height is at most 1% above the wanted one.
fn with_height(n: u32, m: u32, wanted: u64, rng: &mut Rng) -> Result<(Polynomial, Integer)> {
    loop {
        let size = rng.i64(1..=wanted.isqrt() as i64);
        let parts = [(n / 2, m / 2), (n - n / 2, m - m / 2)].map(|(n, m)| {
            let cells = (0..=n).flat_map(|i| (0..=m).map(move |j| [i, j]));
            polynomial(cells.map(|cell| (cell, rng.i64(-size..=size)))).primitive()
        });
        let f = product(&parts)?;
        let height = f.coefficients().iter().map(Abs::abs).max().unwrap_or_default();
        let fits = (wanted.into()..=(wanted + wanted / 100).into()).contains(&height);
        if fits
            && f.degrees() == [n, m]
            && parts[0] != parts[1]
            && parts.iter().all(is_plainly_irreducible)
        {
            return Ok((f, height));
        }
    }
}

/// Whether a fibre in each direction is irreducible and of full degree, at a large value.
fn is_plainly_irreducible(f: &Polynomial) -> bool {
    (0..2).all(|x| {
        let mut fibre = vec![Integer::ZERO; f.degree(x) as usize + 1];
        f.for_each_term(|e, c| {
            fibre[e[x] as usize] += c * Integer::from(1_000_003).pow(e[1 - x] as usize)
        });
        let is_primitive = polycleave_arith::integer::content(&fibre) < Integer::from(1000);
        is_primitive && integer::is_irreducible(&fibre, &mut Context::seeded(0)) == Ok(true)
    })
}
