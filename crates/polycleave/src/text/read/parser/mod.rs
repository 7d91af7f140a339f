//! The grammar, by recursive descent.
//!
//! ```text
//! list    = [label "="] sum {"," [label "="] sum} [";"]
//! sum     = term {("+" | "-") term}
//! term    = power {["*" | "/"] power}
//! power   = {"+" | "-"} primary ["^" power]
//! primary = number | name | "(" sum ")" | fraction | root
//! ```

mod label;
mod power;
mod primary;

use polycleave_arith::{Context, Integer, Rational};

use super::flat::Flat;
use super::lexer::{Lexer, Token};
use super::program::{Monomials, Op, Radical, Step};
use super::symbols::Symbols;
use crate::{Error, ErrorKind, Limits, Result};

/// Levels of nesting that the caller's stack is trusted with, and that each further stack takes.
const FIRST_LEVELS: usize = 64;
const LEVELS_PER_STACK: usize = 2048;
const STACK_BYTES: usize = LEVELS_PER_STACK << 14;

/// A text that has been read but not expanded.
pub(super) struct Parsed {
    /// The steps of each expression of the list.
    pub items: Vec<Vec<Step>>,
    pub radicals: Vec<Radical>,
    pub symbols: Symbols,
    pub warnings: Vec<String>,
}

/// A factor. Numbers and powers of symbols join a monomial; anything else becomes steps.
enum Operand {
    Number(Rational),
    Power {
        symbol: u32,
        exponent: u32,
    },
    /// The steps from this one on leave it on the stack.
    Steps(usize),
}

/// A product so far: a monomial, times the top of the stack if `stacked`.
struct Term {
    coefficient: Rational,
    powers: Vec<(u32, u32)>,
    stacked: bool,
    /// The byte to blame for the coefficient's denominator.
    at: usize,
}

impl Term {
    fn one(at: usize) -> Self {
        Self { coefficient: Rational::ONE, powers: Vec::new(), stacked: false, at }
    }

    fn add_to(self, sum: &mut Monomials) {
        self.powers.iter().for_each(|&(symbol, exponent)| sum.push_power(symbol, exponent));
        let (numerator, denominator) = self.coefficient.into_parts();
        sum.push_term(numerator, (!denominator.is_one()).then(|| denominator.into()), self.at);
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    symbols: Symbols,
    steps: Vec<Step>,
    radicals: Vec<Radical>,
    /// The number of each root of an integer among `radicals`.
    integer_radicals: rustc_hash::FxHashMap<(Integer, u32), usize>,
    /// The name given to the expression being read.
    label: Option<String>,
    /// Whether a line break has been read as a product.
    wrapped_product: bool,
    depth: usize,
    limits: &'a Limits,
    cx: &'a mut Context,
}

/// Reads expressions separated by commas.
pub(super) fn parse(
    text: &str,
    symbols: Symbols,
    limits: &Limits,
    cx: &mut Context,
) -> Result<Parsed> {
    let e_is_declared = symbols.names.iter().any(|name| name.starts_with(['e', 'E']));
    let mut parser = Parser {
        lexer: Lexer::new(text, e_is_declared)?,
        symbols,
        steps: Vec::new(),
        radicals: Vec::new(),
        integer_radicals: Default::default(),
        label: None,
        wrapped_product: false,
        depth: 0,
        limits,
        cx,
    };
    let items = parser.list()?;
    let mut warnings = Vec::from_iter(parser.symbols.doubt(text));
    if parser.wrapped_product {
        warnings.push("a line break is read as a product; to end an entry there, write ;".into());
    }
    Ok(Parsed { items, radicals: parser.radicals, symbols: parser.symbols, warnings })
}

impl Parser<'_> {
    fn list(&mut self) -> Result<Vec<Vec<Step>>> {
        let mut items = Vec::new();
        while items.is_empty() || self.lexer.eat(b',')? {
            self.label = label::skip(&mut self.lexer);
            self.sum()?;
            items.push(std::mem::take(&mut self.steps));
        }
        let ended = self.lexer.eat(b';')? || self.lexer.eat(b':')?;
        let complaint = match self.lexer.token {
            Token::End => None,
            _ if ended => Some("expected nothing after the end of the entry".into()),
            Token::Sign(b'=') => {
                Some("this is an equation; move everything to one side and drop the =".into())
            }
            Token::Sign(b')' | b']' | b'}') => {
                Some(format!("this {} closes nothing", self.lexer.spelling()))
            }
            _ => Some(format!("unexpected {}", self.lexer.spelling())),
        };
        if let Some(complaint) = complaint {
            return Err(self.lexer.error(complaint));
        }
        let is_e = |name: &String| !self.symbols.is_declared(name) && matches!(&**name, "e" | "E");
        match self.lexer.scientific.filter(|_| self.symbols.names.iter().any(is_e)) {
            Some(at) => {
                Err(Error::syntax(at, "e is a variable here, so write 10^n, or * before e"))
            }
            None => Ok(items),
        }
    }

    /// Emits steps that leave one value on the stack.
    fn sum(&mut self) -> Result<()> {
        let (at, mut monomials, mut values) = (self.lexer.start, Monomials::default(), 0);
        loop {
            let term = self.term()?;
            if term.stacked {
                self.emit_product(term);
                values += 1;
            } else {
                term.add_to(&mut monomials);
            }
            while self.at_sign() && self.flat_terms(&mut monomials)? {}
            if !self.at_sign() {
                break;
            }
        }
        if !monomials.numerators.is_empty() {
            self.emit(Op::Monomials(monomials), at);
            values += 1;
        }
        if values > 1 {
            self.emit(Op::Sum(values), at);
        }
        Ok(())
    }

    fn at_sign(&self) -> bool {
        self.lexer.is(b'+') || self.lexer.is(b'-')
    }

    /// Lets the tight loop read on, and tells whether it did.
    fn flat_terms(&mut self, monomials: &mut Monomials) -> Result<bool> {
        let most_digits = (self.limits.coefficient_bits / 4).min(10_000) as usize;
        let flat = Flat { text: self.lexer.text, symbols: &self.symbols, most_digits };
        let end = flat.read(self.lexer.start, monomials);
        if end == self.lexer.start {
            return Ok(false);
        }
        self.cx.check()?;
        self.lexer.seek(end).map(|()| true)
    }

    fn term(&mut self) -> Result<Term> {
        let (mut term, mut divides) = (Term::one(self.lexer.start), false);
        let mut operator = self.lexer.start;
        loop {
            self.cx.check()?;
            if self.signs()? {
                term.coefficient = -term.coefficient;
            }
            let (start, earlier_powers) = (self.lexer.start, term.powers.len());
            let operand = self.power(&mut term.powers)?;
            if divides && term.powers.len() > earlier_powers {
                return Err(Error::syntax(start, AMBIGUOUS_DIVISOR));
            }
            self.multiply(&mut term, operand, divides, operator).map_err(|e| e.at(operator))?;
            operator = self.lexer.start;
            match self.lexer.token {
                Token::Sign(sign @ (b'*' | b'/')) => {
                    divides = sign == b'/';
                    self.lexer.advance()?;
                }
                Token::Sign(b'(' | b'[' | b'{')
                | Token::Number(_)
                | Token::Name(_)
                | Token::Fraction
                | Token::Root
                | Token::Imaginary => {
                    self.allow_implicit_product(&term, divides)?;
                    divides = false;
                }
                _ => return Ok(term),
            }
        }
    }

    /// Reads any signs, and tells whether they negate.
    fn signs(&mut self) -> Result<bool> {
        let mut negative = false;
        while self.at_sign() {
            negative ^= self.lexer.advance()? == Token::Sign(b'-');
        }
        Ok(negative)
    }

    /// Refuses two factors side by side where they may have been meant otherwise.
    fn allow_implicit_product(&mut self, term: &Term, after_divisor: bool) -> Result<()> {
        let (gap, numeric) = (self.lexer.gap(), !term.stacked && term.powers.is_empty());
        let breaks_line = self.depth == 0 && gap.contains(['\n', '\r']);
        let complaint = match self.lexer.token {
            _ if breaks_line && gap.ends_with(['\n', '\r']) => {
                "expected an operator, or a ; to end the entry on the line before"
            }
            _ if self.depth == 0 && !breaks_line && gap.contains('\t') => {
                "a tab is ambiguous: write * for a product, or a comma between operands"
            }
            Token::Number(_) => "expected an operator before this number, such as * or ^",
            // Mathematica writes `1/2 x` and Singular `1/2x`, both for half of x.
            _ if after_divisor && !(numeric && (self.symbols.closed || gap.starts_with(' '))) => {
                AMBIGUOUS_DIVISOR
            }
            Token::Fraction if numeric && is_numeric_fraction(self.lexer.rest()) => {
                "a number before a fraction is ambiguous: write + or \\cdot between them"
            }
            _ => {
                self.wrapped_product |= breaks_line;
                return Ok(());
            }
        };
        Err(self.lexer.error(complaint))
    }

    fn multiply(
        &mut self,
        term: &mut Term,
        operand: Operand,
        divides: bool,
        at: usize,
    ) -> Result<()> {
        match operand {
            Operand::Number(number) if divides && number.is_zero() => {
                return Err(Error::division_by_zero());
            }
            Operand::Number(number) => {
                if divides || !number.denominator().is_one() {
                    term.at = at;
                }
                match divides {
                    true => term.coefficient /= number,
                    false => term.coefficient *= number,
                }
                self.limits.check_bits(power::log_height(&term.coefficient))?;
            }
            Operand::Power { symbol, exponent } if !divides => term.powers.push((symbol, exponent)),
            _ => {
                self.stack(operand, at);
                match (term.stacked, divides) {
                    (true, true) => self.emit(Op::Divide, at),
                    (true, false) => self.emit(Op::Multiply, at),
                    (false, true) => self.emit(Op::Power(-1), at),
                    (false, false) => {}
                }
                term.stacked = true;
            }
        }
        Ok(())
    }

    fn emit(&mut self, op: Op, at: usize) {
        self.steps.push(Step { op, at });
    }

    /// Leaves the whole of `term` on the stack.
    fn emit_product(&mut self, term: Term) {
        let (at, stacked) = (term.at, term.stacked);
        if stacked && term.coefficient.is_one() && term.powers.is_empty() {
            return;
        }
        let mut monomial = Monomials::default();
        term.add_to(&mut monomial);
        self.emit(Op::Monomials(monomial), at);
        if stacked {
            self.emit(Op::Multiply, at);
        }
    }

    /// Leaves `operand` on the stack, and returns its first step.
    fn stack(&mut self, operand: Operand, at: usize) -> usize {
        let mut term = Term::one(at);
        match operand {
            Operand::Steps(first) => return first,
            Operand::Number(number) => term.coefficient = number,
            Operand::Power { symbol, exponent } => term.powers.push((symbol, exponent)),
        }
        self.emit_product(term);
        self.steps.len() - 1
    }

    /// Runs `inner` one level deeper, now and then on the fresh stack of another thread.
    fn nested(&mut self, inner: fn(&mut Self) -> Result<Operand>) -> Result<Operand> {
        self.depth += 1;
        self.limits
            .check_nesting(self.depth)
            .map_err(|error| error.at(self.lexer.previous_end - 1))?;
        let operand = match self.depth % LEVELS_PER_STACK {
            FIRST_LEVELS => std::thread::scope(|scope| {
                let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
                let thread = builder.spawn_scoped(scope, || inner(self)).ok();
                thread.and_then(|thread| thread.join().ok()).unwrap_or_else(|| {
                    Err(Error::new(ErrorKind::Limit, "there is no memory for deeper nesting"))
                })
            }),
            _ => inner(self),
        };
        self.depth -= 1;
        operand
    }
}

const AMBIGUOUS_DIVISOR: &str = "a product after / is ambiguous: write a/(b*c) or a/b*c";

/// Whether the text after `\frac` starts as `{1}{2}` does.
fn is_numeric_fraction(text: &str) -> bool {
    let after_group = |text| {
        let inside = str::strip_prefix(text, '{')?;
        inside.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix('}')
    };
    after_group(text).and_then(after_group).is_some()
}
