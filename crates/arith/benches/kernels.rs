//! Micro-benchmarks of the kernels: `cargo bench -p polycleave-arith [WORD]`.
//!
//! Each line gives the least time of one call. `POLYCLEAVE_SIMD` chooses the instructions.

use std::hint::black_box;
use std::time::{Duration, Instant};

use polycleave_arith::{BigField, FiniteField, Fq, Integer, Rng, Zp, primes};

/// The length of a slice, whose square root is the side of a matrix.
const LEN: usize = 1024;

/// How long each kernel runs, and the least length of a batch of calls between looks at the clock.
const TOTAL: Duration = Duration::from_millis(50);
const BATCH: Duration = Duration::from_micros(200);

fn time(name: &str, call: &mut dyn FnMut()) {
    let mut words = std::env::args().skip(1).filter(|word| !word.starts_with('-'));
    if !words.all(|word| name.contains(&word)) {
        return;
    }
    let (start, mut calls, mut least) = (Instant::now(), 1, f64::INFINITY);
    while start.elapsed() < TOTAL {
        let batch = Instant::now();
        (0..calls).for_each(|_| call());
        let elapsed = batch.elapsed();
        least = least.min(elapsed.as_secs_f64() / f64::from(calls));
        calls *= if elapsed < BATCH { 2 } else { 1 };
    }
    println!("{name:<36}{:>14.1} ns", least * 1e9);
}

fn kernels<F: FiniteField>(label: &str, field: &F) {
    let rng = &mut Rng::with_seed(1);
    let [a, b, mut y] = [(); 3].map(|()| (0..LEN).map(|_| field.random(rng)).collect::<Vec<_>>());
    let (weights, mut sums) = ([0, 1, 2].map(|i| a[i].clone()), a[..16].to_vec());
    let run = |name: &str, call: &mut dyn FnMut()| time(&format!("{label} {name}"), call);
    run("mul", &mut || _ = black_box(field.mul(black_box(&a[0]), &b[0])));
    run("inv", &mut || _ = black_box(field.inv(black_box(&a[0]))));
    run("dot", &mut || _ = black_box(field.dot(&a, &b)));
    run("axpy", &mut || field.axpy(&mut y, &a[0], &b));
    run("eliminate", &mut || field.eliminate(&mut y, &weights, &b));
    run("power_sums", &mut || field.power_sums(&mut y, &a, &mut sums));
    run("matrix_mul", &mut || _ = black_box(field.matrix_mul(&a, &b, LEN.isqrt())));
    for terms in [8, 64, LEN] {
        let call = &mut || _ = black_box(field.poly_mul(&a[..terms], &b[..terms]));
        run(&format!("poly_mul {terms}"), call);
    }
    if field.degree() > 1 {
        run("frobenius", &mut || field.frobenius(&mut sums, field.degree() / 2));
    }
}

/// The coefficients of a polynomial with these terms, the leading one first.
fn sparse(terms: &[(usize, u64)]) -> Vec<u64> {
    let mut f = vec![0; terms[0].0 + 1];
    terms.iter().for_each(|&(exponent, c)| f[exponent] = c);
    f
}

fn main() {
    for p in [17, 32003, (1 << 31) - 1, primes::transform_primes(1)[0].modulus(), (1 << 63) - 25] {
        kernels(&format!("p{}", Zp::new(p).bits()), &Fq::prime(p));
    }
    kernels("p255", &BigField::prime(&((Integer::ONE << 255) - 19)));
    for (p, minimal) in [
        (2, sparse(&[(63, 1), (1, 1), (0, 1)])),
        (5, sparse(&[(16, 1), (0, 2)])),
        (32003, sparse(&[(2, 1), (0, 1)])),
        (101, sparse(&[(3, 1), (1, 1), (0, 1)])),
        (7, sparse(&[(6, 1), (0, 4)])),
        (2, sparse(&[(571, 1), (10, 1), (5, 1), (2, 1), (0, 1)])),
        (401, sparse(&[(156, 1), (2, 2), (1, 5), (0, 6)])),
    ] {
        let label = format!("{p}^{}", minimal.len() - 1);
        let integers: Vec<Integer> = minimal.iter().map(|&c| c.into()).collect();
        match Fq::new(p, &minimal) {
            Some(field) => kernels(&label, &field),
            None => kernels(&label, &BigField::new(&p.into(), &integers)),
        }
    }
}
