//! Determinants, resultants and discriminants, as the common systems spell them.
//!
//! ```text
//! Determinant(<<a, c> | <b, d>>)
//! det([[a, b], [c, d]])   Det[{{a, b}, {c, d}}]   Determinant(Matrix([[a, b], [c, d]]))
//! Matrix([[a, b], [c, d]]).det()   matdet([a, b; c, d])   resultant(f, g, x)   discrim(f, x)
//! ```

use std::borrow::Cow;

use super::{Operand, Parser};
use crate::expression::check_shape;
use crate::text::read::lexer::Token;
use crate::text::read::program::{Elimination, Op, Step, next_power};
use crate::{Error, Result};

const DETERMINANTS: &[&str] = &["det", "Det", "Determinant", "determinant", "matdet"];
const RESULTANTS: &[&str] = &["resultant", "Resultant", "polresultant"];
const DISCRIMINANTS: &[&str] = &["discriminant", "Discriminant", "discrim", "poldisc"];

#[rustfmt::skip]
const MATRICES: &[&str] = &[
    "Matrix", "matrix", "ImmutableMatrix", "ImmutableDenseMatrix", "MutableDenseMatrix",
];

impl<'a> Parser<'a> {
    /// Turns Maple's `LinearAlgebra:-Determinant` into its last name.
    pub(super) fn skip_package(&mut self, name: &mut Cow<'a, str>) -> Result<()> {
        if name == "LinearAlgebra"
            && self.lexer.text[self.lexer.start..].starts_with(":-Determinant")
        {
            self.lexer.seek(self.lexer.start + ":-".len())?;
            if let Token::Name(last) = self.lexer.advance()? {
                *name = last;
            }
        }
        Ok(())
    }

    /// The value of a call, if `name` is that of an elimination. A bracket comes next.
    pub(super) fn elimination(&mut self, name: &str, at: usize) -> Result<Option<Operand>> {
        let first = self.steps.len();
        let inside: fn(&mut Self) -> Result<Operand> = match name {
            _ if DETERMINANTS.contains(&name) => Self::determinant,
            _ if MATRICES.contains(&name) => Self::matrix_arguments,
            _ if RESULTANTS.contains(&name) => Self::resultant,
            _ if DISCRIMINANTS.contains(&name) => Self::discriminant,
            _ => return Ok(None),
        };
        // In `det (x + 1)`, or among declared variables, the name may be a factor.
        if (self.symbols.closed || !self.lexer.gap().is_empty()) && !self.has_a_list() {
            return Ok(None);
        }
        let was_in_matrix = std::mem::replace(&mut self.lexer.in_matrix, true);
        if MATRICES.contains(&name) {
            let rest = &self.lexer.text[self.lexer.start..];
            let after = self.lexer.start + bracket_length(rest).unwrap_or(rest.len());
            let call = self.lexer.text[after..].trim_start().strip_prefix(".det()");
            let Some(rest) = call else {
                return Err(Error::syntax(
                    at,
                    "a matrix is no polynomial; write det(...) around it",
                ));
            };
            self.lexer.advance()?;
            self.nested(inside)?;
            if self.lexer.start + 1 != after {
                return Err(self.lexer.error("expected the end of the matrix"));
            }
            self.lexer.seek(self.lexer.text.len() - rest.len())?;
        } else {
            self.bracketed(inside)?;
        }
        self.lexer.in_matrix = was_in_matrix;
        self.steps.last_mut().into_iter().for_each(|step| step.at = at);
        Ok(Some(Operand::Steps(first)))
    }

    /// Whether the bracket that comes next holds a comma or a matrix, and so is no factor.
    fn has_a_list(&self) -> bool {
        let rest = &self.lexer.text[self.lexer.start..];
        let inside = &rest[1..bracket_length(rest).unwrap_or(rest.len())];
        inside.contains(',') || inside.contains(['[', '{', '<'])
    }

    fn determinant(&mut self) -> Result<Operand> {
        match &self.lexer.token {
            Token::Name(name) if MATRICES.contains(&&**name) => {
                self.lexer.advance()?;
                self.bracketed(Self::matrix_arguments)
            }
            _ => self.matrix(),
        }
    }

    /// The inside of `Matrix(...)`, in which Maple writes the numbers of rows and columns first.
    fn matrix_arguments(&mut self) -> Result<Operand> {
        let (at, mut sizes) = (self.lexer.start, Vec::new());
        while let Token::Number(digits, _) = self.lexer.token {
            sizes.push(digits.parse::<usize>().ok());
            self.lexer.advance()?;
            if !self.lexer.eat(b',')? {
                return Err(self.lexer.error("expected a comma, and then the rows of the matrix"));
            }
        }
        let operand = self.matrix()?;
        match self.steps.last().map(|step| &step.op) {
            Some(&Op::Eliminate(Elimination::Determinant { order }))
                if sizes.iter().any(|&size| size != Some(order)) =>
            {
                Err(Error::syntax(
                    at,
                    format!("these sizes are not those of the {order} by {order} matrix"),
                ))
            }
            _ => Ok(operand),
        }
    }

    /// A list of rows, or entries with semicolons between the rows. Maple's list of columns is read as
    /// the transpose, which has the same determinant.
    fn matrix(&mut self) -> Result<Operand> {
        let (first, at) = (self.steps.len(), self.lexer.start);
        let close = self.open_list("a matrix, as in det([[a, b], [c, d]])")?;
        let mut lengths = Vec::new();
        let has_rows = matches!(self.lexer.token, Token::Sign(b'[' | b'{' | b'<'));
        while !self.lexer.is(close) {
            if has_rows {
                let close = self.open_list("a row in brackets")?;
                lengths.push(if self.lexer.is(close) { 0 } else { self.entries()? });
                self.close_list(close, "row")?;
            } else {
                lengths.push(self.entries()?);
            }
            if !if has_rows { self.separator()? } else { self.lexer.eat(b';')? } {
                break;
            }
        }
        self.close_list(close, "matrix")?;
        check_shape(&lengths).map_err(|error| error.at(at))?;
        self.emit(Op::Eliminate(Elimination::Determinant { order: lengths.len() }), at);
        Ok(Operand::Steps(first))
    }

    /// Reads the bracket that opens a list, and returns the one that will close it.
    fn open_list(&mut self, expected: &str) -> Result<u8> {
        let close = match self.lexer.token {
            Token::Sign(b'[') => b']',
            Token::Sign(b'{') => b'}',
            Token::Sign(b'<') => b'>',
            _ => return Err(self.lexer.error(format!("expected {expected}"))),
        };
        self.lexer.advance().map(|_| close)
    }

    fn close_list(&mut self, close: u8, what: &str) -> Result<()> {
        if self.lexer.eat(close)? {
            return Ok(());
        }
        Err(self.lexer.error(format!("expected a comma, or {} to close the {what}", close as char)))
    }

    fn separator(&mut self) -> Result<bool> {
        Ok(self.lexer.eat(b',')? || self.lexer.eat(b'|')?)
    }

    /// Reads sums between commas, and returns how many.
    fn entries(&mut self) -> Result<usize> {
        let mut count = 0;
        while count == 0
            || self.separator()? && !matches!(self.lexer.token, Token::Sign(b']' | b'}'))
        {
            self.sum()?;
            count += 1;
        }
        Ok(count)
    }

    fn resultant(&mut self) -> Result<Operand> {
        let (first, at) = (self.steps.len(), self.lexer.start);
        let usage = "resultant(f, g, x) takes two polynomials and the variable to eliminate";
        self.sum()?;
        if !self.lexer.eat(b',')? {
            return Err(self.lexer.error(usage));
        }
        self.sum()?;
        let symbol = self.eliminated(first, usage)?;
        self.emit(Op::Eliminate(Elimination::Resultant { symbol }), at);
        Ok(Operand::Steps(first))
    }

    fn discriminant(&mut self) -> Result<Operand> {
        let (first, at) = (self.steps.len(), self.lexer.start);
        self.sum()?;
        let symbol =
            self.eliminated(first, "discriminant(f, x) takes a polynomial and its variable")?;
        self.emit(Op::Eliminate(Elimination::Discriminant { symbol }), at);
        Ok(Operand::Steps(first))
    }

    /// Reads a comma and a variable that occurs in the steps from `first` on.
    fn eliminated(&mut self, first: usize, usage: &str) -> Result<u32> {
        if !self.lexer.eat(b',')? || !matches!(self.lexer.token, Token::Name(_)) {
            return Err(self.lexer.error(usage));
        }
        let (at, mut others) = (self.lexer.start, Vec::new());
        let symbol = match self.primary(&mut others)? {
            Operand::Power { symbol, exponent: 1 } if others.is_empty() => symbol,
            _ => return Err(Error::syntax(at, usage)),
        };
        if !matches!(self.lexer.token, Token::Sign(b')' | b']') | Token::End) {
            return Err(self.lexer.error(usage));
        }
        if !self.steps[first..].iter().any(|step| step.mentions(symbol)) {
            let name = &self.symbols.names[symbol as usize];
            return Err(Error::syntax(
                at,
                format!("{name} does not occur in what it is to be eliminated from"),
            ));
        }
        Ok(symbol)
    }
}

impl Step {
    fn mentions(&self, symbol: u32) -> bool {
        let Op::Monomials(sum) = &self.op else { return false };
        sum.blocks().any(|(_, powers)| {
            let mut powers = powers.iter();
            std::iter::from_fn(|| (powers.len() > 0).then(|| next_power(&mut powers)))
                .any(|power| power.is_some_and(|power| power.0 == symbol as usize))
        })
    }
}

/// The length of the bracket that `text` starts with, if it is closed.
fn bracket_length(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    let end = text.bytes().position(|byte| {
        depth += usize::from(matches!(byte, b'(' | b'[' | b'{'));
        depth -= usize::from(matches!(byte, b')' | b']' | b'}'));
        depth == 0
    });
    end.map(|end| end + 1)
}
