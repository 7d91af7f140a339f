//! Cuts normalized text into tokens.

use std::borrow::Cow;

use crate::text::greek;
use crate::{Error, Result};

const BAD_SUBSCRIPT: &str = "a subscript takes letters and digits only";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// Digits, perhaps with a decimal point and a power of ten.
    Number(&'a str),
    /// A name in its one spelling: `x_{1}` is `x_1`, and `\alpha` is `alpha`.
    Name(Cow<'a, str>),
    /// What stands between quotation marks.
    Quoted(&'a str),
    /// One of `+ - * / ^ , ; : =` or a bracket.
    Sign(u8),
    /// `\frac`.
    Fraction,
    /// `\sqrt`.
    Root,
    /// A spelling of the imaginary unit that cannot be a variable.
    Imaginary,
    End,
}

/// LaTeX commands that only lay things out.
const LAYOUT: &[&str] = &[
    "left",
    "right",
    "big",
    "Big",
    "bigg",
    "Bigg",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "biggl",
    "biggr",
    "Biggl",
    "Biggr",
    "quad",
    "qquad",
    "displaystyle",
    "textstyle",
    "nonumber",
    "it",
];

/// A cursor that holds the next token.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub token: Token<'a>,
    /// Where the token starts.
    pub start: usize,
    /// Where the token before it ended.
    pub previous_end: usize,
    end: usize,
    /// Whether a declared name starts with `e`, so that `2e3` is a product.
    pub e_is_declared: bool,
    /// Where a number with a power of ten was last seen.
    pub scientific: Option<usize>,
}

pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, e_is_declared: bool) -> Result<Self> {
        let (token, scientific) = (Token::End, None);
        let mut lexer =
            Self { text, token, start: 0, previous_end: 0, end: 0, e_is_declared, scientific };
        lexer.advance()?;
        Ok(lexer)
    }

    /// Moves to the next token, and returns the one that was held.
    pub fn advance(&mut self) -> Result<Token<'a>> {
        self.previous_end = self.end;
        self.skip_layout();
        self.start = self.end;
        let next = self.scan()?;
        Ok(std::mem::replace(&mut self.token, next))
    }

    /// Goes on from a byte up to which someone else has read.
    pub fn seek(&mut self, offset: usize) -> Result<()> {
        (self.end, self.token) = (offset, Token::End);
        self.advance().map(drop)
    }

    pub fn is(&self, sign: u8) -> bool {
        matches!(self.token, Token::Sign(held) if held == sign)
    }

    /// Moves past `sign` if it is next.
    pub fn eat(&mut self, sign: u8) -> Result<bool> {
        Ok(self.is(sign) && self.advance().map(|_| true)?)
    }

    /// What lies between the last token and this one.
    pub fn gap(&self) -> &'a str {
        &self.text[self.previous_end..self.start]
    }

    /// The token as it was written.
    pub fn spelling(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    /// The text after the token.
    pub fn rest(&self) -> &'a str {
        &self.text[self.end..]
    }

    /// An error that points at the token, or just after the last one.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::syntax(
            if self.token == Token::End { self.previous_end } else { self.start },
            message,
        )
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.end += taken.len();
        taken
    }

    fn take(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.end += if found { prefix.len() } else { 0 };
        found
    }

    fn skip_layout(&mut self) {
        loop {
            match self.rest().as_bytes() {
                [b' ' | b'\t'..=b'\r' | b'$' | b'&', ..] => self.end += 1,
                [b'#', ..] => _ = self.take_while(|c| c != '\n' && c != '\r'),
                [b'\\', b',' | b';' | b':' | b'!' | b' ' | b'(' | b')' | b'[' | b']', ..] => {
                    self.end += 2;
                }
                [b'\\', after @ ..] => {
                    let length = after.iter().take_while(|b| b.is_ascii_alphabetic()).count();
                    if !LAYOUT.contains(&&self.rest()[1..=length]) {
                        return;
                    }
                    // `\left.` is a bracket that is not drawn.
                    self.end += 1 + length + usize::from(after.get(length) == Some(&b'.'));
                }
                _ => return,
            }
        }
    }

    fn scan(&mut self) -> Result<Token<'a>> {
        let (length, token) = match self.rest().as_bytes() {
            [] => (0, Token::End),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => return self.number(),
            [b'*', b'*', ..] => (2, Token::Sign(b'^')),
            [b':', b'=', ..] => (2, Token::Sign(b'=')),
            [b'\\', brace @ (b'{' | b'}'), ..] => (2, Token::Sign(*brace)),
            [b'\\', b'[' | b']', ..] | [b'\\'] => return Err(self.unexpected()),
            [b'\\', ..] => return self.command(),
            [b'%', b'i', after @ ..] if !after.first().is_some_and(|&b| is_word_byte(b)) => {
                (2, Token::Imaginary)
            }
            [quote @ (b'"' | b'\''), after @ ..] => match after.iter().position(|b| b == quote) {
                Some(length) => (length + 2, Token::Quoted(&self.rest()[1..=length])),
                None => return Err(self.unexpected()),
            },
            [sign, ..] if b"+-*/^,;:=()[]{}".contains(sign) => (1, Token::Sign(*sign)),
            _ if self.rest().starts_with(|c: char| c.is_alphabetic() || c == '_') => {
                return self.name(Cow::Borrowed(""));
            }
            _ => return Err(self.unexpected()),
        };
        self.end += length;
        Ok(token)
    }

    fn unexpected(&self) -> Error {
        let found = self.text[self.start..].chars().next().unwrap_or(' ');
        let shown = match found.is_ascii_graphic() {
            true => found.to_string(),
            false => format!("{} (U+{:04X})", found.escape_debug(), found as u32),
        };
        Error::syntax(self.start, format!("unexpected character {shown}"))
    }

    fn number(&mut self) -> Result<Token<'a>> {
        let whole = self.take_while(|c| c.is_ascii_digit());
        let decimal = self.take(".");
        self.take_while(|c| c.is_ascii_digit());
        let ambiguous = |message| Err(Error::syntax(self.start, message));
        let marker = match self.rest().as_bytes() {
            [b'e' | b'E', b'0'..=b'9', ..] => 1,
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 2,
            [b'x' | b'X', digit, ..] if whole == "0" && !decimal && digit.is_ascii_hexdigit() => {
                return ambiguous("hexadecimal numbers are not read; for a product write 0*x");
            }
            [b'_', ..] => return ambiguous("write the number without underscores"),
            _ => 0,
        };
        if marker > 0 && (decimal || !(self.e_is_declared || self.is(b'^'))) {
            if !decimal && whole != "1" {
                return ambiguous(
                    "a number followed by e is ambiguous: write 2.0e3 for a power of ten, \
                     or 2*e for a product",
                );
            }
            self.end += marker;
            self.take_while(|c| c.is_ascii_digit());
            self.scientific = Some(self.start);
        }
        Ok(Token::Number(self.spelling()))
    }

    fn command(&mut self) -> Result<Token<'a>> {
        self.end += 1;
        match self.take_while(|c| c.is_ascii_alphabetic()) {
            "cdot" | "times" | "ast" => Ok(Token::Sign(b'*')),
            "div" => Ok(Token::Sign(b'/')),
            "frac" | "dfrac" | "tfrac" => Ok(Token::Fraction),
            "sqrt" => Ok(Token::Root),
            "mathrm" if self.take("{i}") || self.take("{I}") => Ok(Token::Imaginary),
            "mathit" | "mathrm" | "text" if self.take("{") => {
                let mut inner = Self { start: self.end, ..self.clone() };
                let opens = inner.rest().starts_with(|c: char| c.is_alphabetic() || c == '_')
                    || inner.rest().starts_with("\\_");
                match inner.indexed_word(Cow::Borrowed(""))? {
                    name if opens && inner.take("}") => {
                        self.end = inner.end;
                        self.subscripts(name).map(named)
                    }
                    _ => Err(Error::syntax(self.end, "expected one name between the braces")),
                }
            }
            letter if greek::is_name(letter) => self.name(Cow::Borrowed(letter)),
            "" => Err(self.unexpected()),
            other => {
                Err(Error::syntax(self.start, format!("\\{other} has no place in a polynomial")))
            }
        }
    }

    /// The rest of a name that starts with `name`.
    fn name(&mut self, name: Cow<'a, str>) -> Result<Token<'a>> {
        self.indexed_word(name).map(named)
    }

    fn indexed_word(&mut self, mut name: Cow<'a, str>) -> Result<Cow<'a, str>> {
        loop {
            name += self.take_while(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
            if !self.take("\\_") {
                break;
            }
            name += "_";
        }
        self.subscripts(name)
    }

    /// Appends a subscript in braces and indices in square brackets.
    fn subscripts(&mut self, mut name: Cow<'a, str>) -> Result<Cow<'a, str>> {
        if self.rest().starts_with("_{") {
            name += &self.rest()[..1];
            self.end += 1;
        }
        if name.ends_with('_') && self.take("{") {
            let inside = self.take_while(|c| c.is_alphanumeric() || " ,\\".contains(c));
            if inside.trim().is_empty() || !self.take("}") {
                return Err(Error::syntax(self.end, BAD_SUBSCRIPT));
            }
            let letters = inside.chars().filter(|c| !" \\".contains(*c));
            name.to_mut().extend(letters.map(|c| if c == ',' { '_' } else { c }));
        } else if name.ends_with('_')
            && let Some(command) = self.rest().strip_prefix('\\')
            && let Some(letter) = command.split(|c: char| !c.is_ascii_alphabetic()).next()
        {
            if greek::is_name(letter) {
                name += letter;
                self.end += 1 + letter.len();
            } else if name != "i_" && matches!(letter, "frac" | "dfrac" | "tfrac" | "sqrt") {
                return Err(Error::syntax(self.end, BAD_SUBSCRIPT));
            }
        }
        while !matches!(&*name, "Sqrt" | "sqrt" | "Rational")
            && let Some(inside) = self.rest().strip_prefix('[')
            && let Some(length) = inside.find(|c: char| !c.is_ascii_digit() && !", ".contains(c))
            && inside[length..].starts_with(']')
            && inside[..length].split(',').all(|index| index.trim().parse::<u64>().is_ok())
        {
            let index = &self.rest()[..length + 2];
            name.to_mut().extend(index.chars().filter(|&c| c != ' '));
            self.end += index.len();
        }
        Ok(name)
    }
}

/// FORM's `i_` is the imaginary unit, but only with nothing after it.
fn named(name: Cow<'_, str>) -> Token<'_> {
    if name == "i_" { Token::Imaginary } else { Token::Name(name) }
}
