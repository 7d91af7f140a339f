//! Random products, over each kind of coefficient.

use polycleave_arith::Route::{self, Approximate, Auto, Bifactor, Lecerf, LecerfProbabilistic};
use polycleave_arith::context::Settings;
use polycleave_arith::crossover::with_lowered;
use polycleave_arith::{BigField, Context, Fq, Integer, Integers};
use polycleave_bivariate::factor;
use polycleave_modular::Finite;
use polycleave_poly::Sparse;

use crate::plant::{self, product, sorted};

const EXACT: [Route; 4] = [Auto, Lecerf, LecerfProbabilistic, Bifactor];

/// One seed in four starts with bad points and primes.
fn context(seed: u64) -> Context {
    let unlucky_draws = if seed.is_multiple_of(4) { 9 } else { 0 };
    Context::new(Settings { seed, unlucky_draws, parallel: seed % 8 == 1, ..Settings::default() })
}

fn check_integers(seed: u64, count: usize, shape: (usize, u32), bits: usize, methods: &[Route]) {
    let planted = plant::over_integers(count, shape, bits, &mut Context::seeded(seed));
    let f = product(&Integers, &planted);
    for &method in methods {
        let found = factor(&Integers, &f, method, &mut context(seed)).map(sorted);
        assert_eq!(found.as_ref(), Ok(&planted), "{method:?}, seed {seed}");
    }
}

fn check_field<F: Finite>(
    field: &F,
    seed: u64,
    count: usize,
    shape: (usize, u32),
    methods: &[Route],
) {
    let planted = plant::over_field(field, count, shape, &mut Context::seeded(seed));
    let f = product(field, &planted);
    for &method in methods {
        let found = factor(field, &f, method, &mut context(seed)).map(sorted);
        assert_eq!(found.as_ref(), Ok(&planted), "{method:?} over {field:?}, seed {seed}");
    }
}

/// A number of factors, and their terms and degree.
fn small_shape(seed: u64) -> (usize, (usize, u32)) {
    let mut rng = polycleave_arith::Rng::with_seed(seed);
    (rng.usize(1..=4), (rng.usize(2..=14), rng.u32(1..=6)))
}

#[test]
fn all_four_methods_agree_on_small_input() {
    for seed in 0..120 {
        let (count, shape) =
            [(2, (5, 2)), (3, (3, 1)), (2, (4, 3)), (1, (8, 4))][seed as usize / 30];
        let bits = [1, 4, 30][seed as usize % 3];
        check_integers(
            seed,
            count,
            shape,
            bits,
            &[Lecerf, LecerfProbabilistic, Bifactor, Approximate],
        );
    }
}

#[test]
fn small_products_over_the_integers() {
    for seed in 0..180 {
        let (count, shape) = small_shape(seed);
        check_integers(seed, count, shape, [0, 2, 150][seed as usize % 3], &EXACT);
    }
}

#[test]
fn small_products_over_prime_fields() {
    for seed in 0..350 {
        let (count, shape) = small_shape(seed);
        let field = Fq::prime([2, 3, 2, 5, 31, 65537, u64::MAX - 58][seed as usize % 7]);
        check_field(&field, seed, count, shape, &EXACT);
    }
}

#[test]
fn small_products_over_extensions_and_big_fields() {
    let big = BigField::prime(&((Integer::ONE << 127) - Integer::ONE));
    for seed in 0..30 {
        let (count, shape) = small_shape(seed);
        match seed % 3 {
            0 => check_field(&Fq::new(2, &[1, 1, 1]).unwrap(), seed, count, shape, &EXACT),
            1 => check_field(&Fq::new(7, &[1, 0, 1]).unwrap(), seed, count, shape, &EXACT),
            _ => check_field(&big, seed, count.min(2), shape, &EXACT),
        }
    }
}

#[test]
fn dense_products_of_some_size() {
    let dense = [Auto, Lecerf, LecerfProbabilistic];
    for (seed, p) in (0..).zip([2, 3, 101, 2_147_483_647]) {
        check_field(&Fq::prime(p), seed, 2, (900, 24), &dense);
        check_field(&Fq::prime(p), seed, 9, (40, 4), &dense);
    }
    check_integers(1, 3, (200, 12), 70, &dense);
}

#[test]
fn lacunary_products_of_any_degree() {
    for seed in 0..90 {
        let (count, degree) =
            (2 + seed as usize % 3, [300, 100_000, 200_000_000][seed as usize / 30]);
        // Over Z the paper combines on a dense image, which takes a second at degree 300.
        let routes = &[Auto, Bifactor][..if degree == 300 && seed >= 6 { 1 } else { 2 }];
        check_integers(seed, count, (7, degree), [7, 90][seed as usize % 2], routes);
        check_field(&Fq::prime(2_147_483_647), seed, count, (7, degree), &[Auto, Bifactor]);
    }
}

#[test]
fn dense_products_in_slanted_coordinates() {
    let slant = |f: &Sparse<Integer>| {
        let g = f.map_exponents(2, 1 << 20, &Integers, |old, new| {
            new.copy_from_slice(&[6765 * old[0] + 4181 * old[1], 4181 * old[0] + 2584 * old[1]]);
        });
        let low = g.extent().low;
        g.over_monomial(&low).primitive()
    };
    for seed in 0..20 {
        let mut planted = plant::over_integers(3, (30, 4), 2, &mut Context::seeded(seed));
        // A factor in one variable alone is no content once it is slanted.
        planted
            .extend((seed % 2 == 0).then(|| plant::polynomial(&[(1, 0, 2), (1, 0, 1), (3, 0, 0)])));
        let planted = sorted(planted.iter().map(slant).collect());
        let found = factor(&Integers, &product(&Integers, &planted), Auto, &mut context(seed));
        assert_eq!(found.map(sorted), Ok(planted), "seed {seed}");
    }
}

#[test]
fn small_input_takes_the_paths_for_large_input() {
    for seed in 0..30 {
        let (count, shape) = small_shape(seed);
        with_lowered(|| {
            check_integers(seed, count, shape, 40, &EXACT);
            check_field(&Fq::prime([3, 65521][seed as usize % 2]), seed, count, shape, &EXACT);
        });
    }
}
