//! What stands between tokens: spaces, comments, and the marks by which LaTeX lays things out.

use super::{Lexer, is_word_byte};
use crate::{Error, Result};

/// LaTeX commands that only lay things out.
#[rustfmt::skip]
const LAYOUT: &[&str] = &[
    "left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr", "biggl", "biggr",
    "Biggl", "Biggr", "quad", "qquad", "displaystyle", "textstyle", "nonumber", "it",
];

/// Whether a `#` starts a comment, given the byte before it and what follows it on its line.
/// If not, it is a slot of Mathematica as in `4 #1^2 &`, or inside a name as in `x#1`.
pub(crate) fn starts_comment(before: u8, after: &[u8]) -> bool {
    let digits = after.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let is_operand = match after[digits..].trim_ascii_end() {
        [b'^', b'0'..=b'9', ..] => true,
        [b'*', ..] => digits > 0,
        // The first line of a function that has been wrapped.
        [b' ', b'+' | b'-'] | [b' ', .., b' ', b'+' | b'-'] if digits > 0 => true,
        _ => digits > 0 && before.is_ascii_alphabetic(),
    };
    let ends_function =
        |rest: &[u8]| rest.trim_ascii_start().first().is_none_or(|next| b",;)]".contains(next));
    !is_operand && !after.split(|&byte| byte == b'&').skip(1).any(ends_function)
}

/// The length of the block comment at the start of `text`, if it is closed.
/// Those of Mathematica nest, and those of Magma, Maxima, PARI and Singular do not.
fn block_comment(text: &str) -> Option<usize> {
    if let Some(rest) = text.strip_prefix("/*") {
        return rest.find("*/").map(|length| length + 4);
    }
    let (mut open, mut at) = (1, 2);
    while open > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"(*" => (open, at) = (open + 1, at + 2),
            b"*)" => (open, at) = (open - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

impl<'a> Lexer<'a> {
    pub(super) fn skip_layout(&mut self) -> Result<()> {
        loop {
            let refuse = |message: &str| Err(Error::syntax(self.end, message));
            match self.rest().as_bytes() {
                [b' ' | b'\t'..=b'\r' | b'&', ..] => self.end += 1,
                [b'$', ..] => self.skip_dollars()?,
                [b'#', ..] => {
                    let (before, line) = (self.text[..self.end].bytes().last(), self.line());
                    if !starts_comment(before.unwrap_or(b'\n'), &line.as_bytes()[1..]) {
                        return refuse(
                            "this # is no comment: give a name to the slot of a pure function, \
                             and write names without #",
                        );
                    }
                    self.end += line.len();
                }
                [b'(' | b'/', b'*', ..] => match block_comment(self.rest()) {
                    Some(length) => self.end += length,
                    None => return refuse("this comment is never closed"),
                },
                [b'/', b'/', ..] if self.is_between_entries() => self.end += self.line().len(),
                [b'-', b'-', b' ', next, ..] if next.is_ascii_alphabetic() => {
                    return refuse("-- is ambiguous: write # for a comment, or + for two signs");
                }
                [b'\\', b'\\', ..] => {
                    let word = self.rest()[2..].trim_start_matches([' ', '\t']);
                    if word.starts_with(char::is_alphabetic) && !self.follows_operator() {
                        return refuse(
                            "\\\\ is ambiguous: write # for a comment, or * for a product",
                        );
                    }
                    self.end += 2;
                }
                [b'\\', b',' | b';' | b':' | b'!' | b' ' | b'(' | b')' | b']', ..] => self.end += 2,
                [b'\\', b'[', after @ ..] => {
                    let letters = after.iter().take_while(|b| b.is_ascii_alphabetic()).count();
                    if letters > 0 && after.get(letters) == Some(&b']') {
                        let name = &self.rest()[..letters + 3];
                        return refuse(&format!("{name} has no place in a polynomial"));
                    }
                    self.end += 2;
                }
                [b'\\', after @ ..] => {
                    let length = after.iter().take_while(|b| b.is_ascii_alphabetic()).count();
                    if !LAYOUT.contains(&&self.rest()[1..=length]) {
                        return Ok(());
                    }
                    // `\left.` is a bracket that is not drawn.
                    self.end += 1 + length + usize::from(after.get(length) == Some(&b'.'));
                }
                _ => return Ok(()),
            }
        }
    }

    /// Dollar signs enclose a formula in LaTeX, and end a statement in Maxima. Elsewhere they
    /// are part of a name, so that dropping one would change the polynomial.
    fn skip_dollars(&mut self) -> Result<()> {
        let at = self.end;
        let touches_word = self.text[..at].bytes().last().is_some_and(is_word_byte);
        self.take_while(|c| c == '$');
        let (rest, next) = (self.rest(), self.rest().trim_start());
        if let [b'.', b'0'..=b'9', ..] = rest.as_bytes() {
            let message = "$.1 is a variable that Magma has no name for; \
                           name the variables, as in P<x, y> := PolynomialRing(...)";
            return Err(Error::syntax(at, message));
        }
        let starts_word = rest.bytes().next().is_some_and(is_word_byte);
        if self.in_formula && !starts_word {
            self.in_formula = false;
        } else if !self.in_formula && !touches_word && rest.contains('$') {
            self.in_formula = true;
        } else if rest.starts_with(char::is_alphabetic)
            || touches_word && next.starts_with(|c| !",;#".contains(c))
        {
            return Err(Error::syntax(at, "a name can have a $ inside, but not at either end"));
        }
        Ok(())
    }

    /// The rest of the line.
    fn line(&self) -> &'a str {
        self.rest().split(['\n', '\r']).next().unwrap_or_default()
    }

    /// Whether nothing but layout has come since the start of the text or a semicolon.
    fn is_between_entries(&self) -> bool {
        self.previous_end == 0 || self.is(b';')
    }

    fn follows_operator(&self) -> bool {
        b"+-*/^=,([{".iter().any(|&sign| self.is(sign))
    }
}
