//! Tests of whole operations, with polynomials written as text.

mod absolute;
mod fields;
mod paper;
mod planted;
mod structure;

use polycleave_arith::{Context, Integer, Integers, Route};

use crate::{Factors, Fraction, Polynomial, Tower, TowerError};

/// A field with named symbols, and named variables over it. Every name is one letter.
struct Ring {
    tower: Tower,
    names: String,
}

impl Ring {
    /// Each of `tower` is a generator with its minimal polynomial, as in `"z: z^2 - t"`.
    fn new(variables: &str, characteristic: u128, parameters: &str, tower: &[&str]) -> Self {
        Self::checked(variables, characteristic, parameters, tower).unwrap()
    }

    fn checked(
        variables: &str,
        characteristic: u128,
        parameters: &str,
        tower: &[&str],
    ) -> Result<Self, TowerError> {
        let symbols = tower.iter().rev().map(|m| &m[..1]).collect::<String>() + parameters;
        let minimal: Vec<_> = tower.iter().map(|m| parse(&m[2..], &symbols)).collect();
        let tower = Tower::new(&characteristic.into(), parameters.len(), &minimal, &mut cx())?;
        Ok(Self { tower, names: format!("{variables}{symbols}") })
    }

    fn parse(&self, text: &str) -> Polynomial {
        parse(text, &self.names)
    }

    fn normal(&self, text: &str) -> Polynomial {
        self.tower.monic_associate(&self.parse(text), &mut cx()).unwrap()
    }

    /// The methods that apply in this characteristic.
    fn methods(&self) -> &'static [Route] {
        let all = &[Route::Auto, Route::Trager, Route::Efactor];
        if self.tower.order.base.is_finite() { &all[..2] } else { all }
    }

    /// Checks that every method finds exactly these factors, which are given in normal form.
    fn assert_factors(&self, f: &str, expected: &[(&str, u32)]) {
        let (f, base) = (self.parse(f), &self.tower.order.base);
        let mut expected: Factors =
            expected.iter().map(|(g, e)| (self.parse(g).reduce(base), *e)).collect();
        expected.sort();
        for &method in self.methods() {
            let answer = self.tower.factor(&f, method, &mut cx()).unwrap();
            assert_eq!(answer.1, expected, "{method:?}");
            assert_product(&self.tower, &f, &answer);
        }
    }
}

fn cx() -> Context {
    Context::seeded(1)
}

fn assert_product(tower: &Tower, f: &Polynomial, (unit, factors): &(Fraction, Factors)) {
    let powers = factors.iter().map(|(g, e)| (g, *e)).chain([(&unit.numerator, 1)]);
    let product = Polynomial::product(f.variables(), powers, &Integers, &mut cx()).unwrap();
    let difference =
        product.sub(&f.mul(&unit.denominator, &Integers, &mut cx()).unwrap(), &Integers);
    assert!(!unit.denominator.is_zero());
    assert!(tower.reduce(&difference, &mut cx()).unwrap().numerator.is_zero());
}

/// Reads sums, powers, brackets and products written without a sign.
fn parse(text: &str, names: &str) -> Polynomial {
    let text: Vec<_> = text.bytes().filter(|c| !b" *".contains(c)).collect();
    let mut rest = &text[..];
    let f = sum(&mut rest, names);
    assert!(rest.is_empty());
    f
}

fn sum(rest: &mut &[u8], names: &str) -> Polynomial {
    let mut total = Polynomial::zero(names.len());
    while rest.first().is_some_and(|&c| c != b')') {
        let sign = if skip(rest, b'-') { -1 } else { 1 };
        skip(rest, b'+');
        let mut term = Polynomial::constant(names.len(), sign.into(), &Integers);
        while let Some(&next) = rest.first().filter(|c| !b"+-)".contains(c)) {
            let atom = if next.is_ascii_digit() {
                Polynomial::constant(names.len(), number(rest), &Integers)
            } else if skip(rest, b'(') {
                (sum(rest, names), skip(rest, b')')).0
            } else {
                skip(rest, next);
                Polynomial::variable(names.len(), names.find(next as char).unwrap(), &Integers)
            };
            let exponent = if skip(rest, b'^') { number(rest).try_into().unwrap() } else { 1 };
            let power = atom.pow(exponent, &Integers, &mut cx()).unwrap();
            term = term.mul(&power, &Integers, &mut cx()).unwrap();
        }
        total = total.add(&term, &Integers);
    }
    total
}

fn skip(rest: &mut &[u8], byte: u8) -> bool {
    rest.strip_prefix(&[byte]).map(|after| *rest = after).is_some()
}

fn number(rest: &mut &[u8]) -> Integer {
    let digits;
    (digits, *rest) = rest.split_at(rest.iter().take_while(|c| c.is_ascii_digit()).count());
    std::str::from_utf8(digits).unwrap().parse().unwrap()
}
