//! Expressions that never hold more than one term, as most in a reduction do, in machine words.

use polycleave_arith::integer::gcd_u64;

use super::scanner::{Names, Scanner};
use super::write::{push_integer, push_power};

/// Together these bound the depth of the recursion, and keep every exponent within an `i16`.
const MOST_BYTES: usize = 512;
const MOST_EXPONENT: i64 = 127;

const VARIABLES: usize = 8;

#[derive(Clone, Copy)]
struct Single {
    top: i64,
    /// Of either sign.
    bottom: i64,
    exponents: [i16; VARIABLES],
}

impl Single {
    const fn integer(top: i64) -> Self {
        Self { top, bottom: 1, exponents: [0; VARIABLES] }
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Option<Self> {
        Some(Self {
            top: self.top.checked_mul(other.top)?,
            bottom: self.bottom.checked_mul(other.bottom)?,
            exponents: std::array::from_fn(|v| self.exponents[v] + other.exponents[v]),
        })
    }

    #[inline(always)]
    fn inverse(self) -> Option<Self> {
        let exponents = self.exponents.map(|exponent| -exponent);
        (self.top != 0).then_some(Self { top: self.bottom, bottom: self.top, exponents })
    }

    #[inline(always)]
    fn add(self, other: Self) -> Option<Self> {
        match (self.top, other.top) {
            (0, _) => Some(other),
            (_, 0) => Some(self),
            _ if self.exponents != other.exponents => None,
            (a, b) if self.bottom == other.bottom => Some(Self { top: a.checked_add(b)?, ..self }),
            (a, b) => {
                let top = a.checked_mul(other.bottom)?.checked_add(b.checked_mul(self.bottom)?)?;
                Some(Self { top, bottom: self.bottom.checked_mul(other.bottom)?, ..self })
            }
        }
    }

    fn pow(self, exponent: i64) -> Option<Self> {
        let (base, size) = (if exponent < 0 { self.inverse()? } else { self }, exponent.abs());
        let highest = base.exponents.iter().fold(1, |most, own| own.abs().max(most));
        if size.saturating_mul(highest.into()) > MOST_EXPONENT {
            return None;
        }
        Some(Self {
            top: base.top.checked_pow(size as u32)?,
            bottom: base.bottom.checked_pow(size as u32)?,
            exponents: base.exponents.map(|own| own * size as i16),
        })
    }
}

/// Appends the value of `text`, or else returns `false`.
pub fn cancel_single(text: &str, names: &Names, answer: &mut String) -> bool {
    let scanner = &mut Scanner::new(text, names);
    let value = if text.len() <= MOST_BYTES { sum(scanner) } else { None };
    value.filter(|_| scanner.is_at_end()).map(|value| write(value, names, answer)).is_some()
}

fn sum(scanner: &mut Scanner) -> Option<Single> {
    let (mut total, mut product, mut divides) = (Single::integer(0), Single::integer(1), false);
    loop {
        let negative = scanner.signs();
        let mut factor = primary(scanner)?;
        if scanner.eat(b'^') {
            factor = factor.pow(scanner.exponent()?)?;
        }
        factor.top = factor.top.checked_mul(if negative { -1 } else { 1 })?;
        product = product.mul(if divides { factor.inverse()? } else { factor })?;
        match scanner.peek() {
            sign @ (b'*' | b'/') => (divides, scanner.at) = (sign == b'/', scanner.at + 1),
            b'+' | b'-' => {
                (total, product, divides) = (total.add(product)?, Single::integer(1), false);
            }
            _ => return total.add(product),
        }
    }
}

#[inline(always)]
fn primary(scanner: &mut Scanner) -> Option<Single> {
    if scanner.eat(b'(') {
        // Most brackets hold one integer, which is not worth a call.
        let (start, negative) = (scanner.at, scanner.eat(b'-'));
        if let Some(size) = scanner.word().filter(|_| scanner.eat(b')')) {
            return Some(Single::integer(if negative { -size } else { size }));
        }
        scanner.at = start;
        return sum(scanner).filter(|_| scanner.eat(b')'));
    }
    if scanner.peek().is_ascii_digit() {
        return scanner.word().map(Single::integer);
    }
    let variable = scanner.variable().filter(|&variable| variable < VARIABLES)?;
    let exponents = std::array::from_fn(|own| i16::from(own == variable));
    Some(Single { exponents, ..Single::integer(1) })
}

fn write(Single { top, bottom, exponents }: Single, names: &Names, text: &mut String) {
    if top == 0 {
        return text.push('0');
    }
    if (top < 0) != (bottom < 0) {
        text.push('-');
    }
    let (mut top, mut bottom) = (top.unsigned_abs(), bottom.unsigned_abs());
    if bottom != 1 {
        let common = gcd_u64(top, bottom);
        (top, bottom) = (top / common, bottom / common);
    }
    let side = |coefficient: u64, sign: i16, text: &mut String| {
        let start = text.len();
        if coefficient != 1 {
            push_integer(coefficient, text);
        }
        for (name, exponent) in names.all().iter().zip(exponents) {
            push_power(name, (sign * exponent).max(0) as u32, start, text);
        }
        if text.len() == start {
            text.push('1');
        }
    };
    side(top, 1, text);
    let below = usize::from(bottom != 1) + exponents.iter().filter(|&&own| own < 0).count();
    if below > 0 {
        text.push_str(if below > 1 { "/(" } else { "/" });
        side(bottom, -1, text);
        text.push_str(if below > 1 { ")" } else { "" });
    }
}
