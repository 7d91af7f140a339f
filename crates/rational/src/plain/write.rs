//! Quotients in the plain notation.

use std::fmt::Write;

use polycleave_arith::integer::is_negative;
use polycleave_arith::integer::ops::Abs;

use super::scanner::Names;
use crate::engine::Lowest;
use crate::number;
use crate::packing::Packing;
use crate::poly::Term;

/// How the terms of a sum are set apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spacing {
    /// `x + 1`.
    #[default]
    Wide,
    /// `x+1`.
    Compact,
}

pub fn write(f: &Lowest, names: &Names, packing: Packing, spacing: Spacing, text: &mut String) {
    let sum = |(factor, terms): (&Term, &[Term]), is_bracketed: bool, text: &mut String| {
        text.reserve(16 * terms.len());
        if is_bracketed {
            text.push('(');
        }
        for (index, term) in terms.iter().enumerate() {
            let coefficient = number::mul(&term.coefficient, &factor.coefficient);
            match (index, spacing, is_negative(&coefficient)) {
                (0, _, false) => {}
                (0, _, true) | (_, Spacing::Compact, true) => text.push('-'),
                (_, Spacing::Compact, false) => text.push('+'),
                (_, Spacing::Wide, negative) => text.push_str(if negative { " - " } else { " + " }),
            }
            let (start, monomial) = (text.len(), term.monomial + factor.monomial);
            match *coefficient.as_sign_words().1 {
                [1] if monomial != 0 => {}
                [size] => push_integer(size, text),
                [low, high] => push_integer(u128::from(high) << 64 | u128::from(low), text),
                _ => _ = write!(text, "{}", coefficient.abs()),
            }
            for (name, exponent) in names.all().iter().zip(packing.exponents(monomial)) {
                push_power(name, exponent, start, text);
            }
        }
        if is_bracketed {
            text.push(')');
        }
    };
    let [above, below @ (factor, terms)] = f.sides();
    let variables = packing.exponents(factor.monomial).filter(|&exponent| exponent > 0).count();
    // How many operands the denominator has, which is none for 1.
    let operands = terms.len() - 1 + variables + usize::from(!factor.coefficient.is_one());
    sum(above, operands > 0 && above.1.len() > 1, text);
    if operands > 0 {
        text.push('/');
        sum(below, operands > 1 || terms.len() > 1, text);
    }
}

#[inline]
pub fn push_integer(n: impl itoa::Integer, text: &mut String) {
    text.push_str(itoa::Buffer::new().format(n));
}

/// Multiplies the term that begins at `start` by a power.
#[inline]
pub fn push_power(name: &str, exponent: u32, start: usize, text: &mut String) {
    if exponent == 0 {
        return;
    }
    if text.len() > start {
        text.push('*');
    }
    text.push_str(name);
    if exponent > 1 {
        text.push('^');
        match char::from_digit(exponent, 10) {
            Some(digit) => text.push(digit),
            None => push_integer(exponent, text),
        }
    }
}
