//! From text to polynomials: normalize the characters, parse them into steps, adjoin the
//! radicals to the field, and run the steps. All but the expansion is linear in the length.

mod doubt;
mod evaluate;
mod flat;
mod lexer;
mod normalize;
mod parser;
mod program;
mod symbols;

use std::sync::Arc;

use polycleave_arith::integer::ops::UnsignedAbs;
use polycleave_arith::{Context, Rational};

use self::evaluate::Evaluator;
use self::parser::Parsed;
use self::program::{Op, Radical, Radicand};
use self::symbols::Symbols;
pub(crate) use self::symbols::{checked_names, natural_order};
use crate::space::Space;
use crate::value::Value;
use crate::{Error, Field, Limits, Options, Poly, RationalFunction, Result, call};

/// Reads polynomials over a field, as Maple, Mathematica, SymPy, Singular, FORM and LaTeX
/// write them. For the rationals, `text.parse::<Poly>()` is enough.
///
/// ```
/// use polycleave::{Field, Options, Reader};
///
/// let reader = Reader::new().field(&Field::prime(7)?).variables(["y", "x"])?;
/// let f = reader.read("3x2y + 1/2", &Options::new())?.into_poly()?;
/// assert_eq!(f.to_string(), "3*y*x^2 + 4");
/// # Ok::<(), polycleave::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    field: Field,
    variables: Option<Arc<[String]>>,
}

impl Reader {
    /// Reads over the rationals. Every name is a variable, and they come in natural order.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads over `field`, extended by any radicals in the text that it lacks.
    pub fn field(mut self, field: &Field) -> Self {
        self.field = field.clone();
        self
    }

    /// Fixes the variables and their order. Other names are split into them, or refused.
    pub fn variables(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        self.variables = Some(checked_names(&mut names.into_iter().map(Into::into))?.into());
        Ok(self)
    }

    /// Reads and expands one expression, or several separated by commas.
    pub fn read(&self, text: &str, options: &Options) -> Result<Reading> {
        let reader = self.clone();
        call::run_on_text(options, text, &|| self.field.is_small(), move |text, limits, cx| {
            reader.read_in(text, limits, cx)
        })
    }

    pub(crate) fn read_in(&self, text: &str, limits: &Limits, cx: &mut Context) -> Result<Reading> {
        self.parse_then(text, limits, cx, |parsed, cx| self.expand(parsed, limits, cx))
    }

    /// Parses, hands the result to `finish`, and makes any error point into `text`.
    fn parse_then<T>(
        &self,
        text: &str,
        limits: &Limits,
        cx: &mut Context,
        finish: impl FnOnce(Parsed, &mut Context) -> Result<T>,
    ) -> Result<T> {
        let symbols = Symbols::new(&self.field, self.variables.as_deref())?;
        let parsed = parser::parse(&normalize::normalize(text), symbols, limits, cx);
        let result = parsed.and_then(|parsed| finish(parsed, cx));
        result.map_err(|error| error.located(text, |offset| normalize::origin(text, offset)))
    }

    fn expand(&self, parsed: Parsed, limits: &Limits, cx: &mut Context) -> Result<Reading> {
        let Parsed { items, radicals, symbols, warnings } = parsed;
        let (field, radicals) = self.adjoin(radicals, &symbols, limits, cx)?;
        let space = Space::checked(field, symbols.variables())?;
        let (domain, places) = (space.field.domain(), &space.places(&symbols.names));
        let evaluator =
            Evaluator { domain, width: space.width(), places, radicals: &radicals, limits };
        let items = items
            .into_iter()
            .map(|steps| Ok(RationalFunction::named(&space, evaluator.run(steps, cx)?)));
        Ok(Reading { items: items.collect::<Result<_>>()?, warnings })
    }

    /// The field that holds the radicals, and their values.
    fn adjoin(
        &self,
        radicals: Vec<Radical>,
        symbols: &Symbols,
        limits: &Limits,
        cx: &mut Context,
    ) -> Result<(Field, Vec<Option<Value>>)> {
        let (mut field, mut values) = (self.field.clone(), vec![None; radicals.len()]);
        let mut radicals: Vec<_> = radicals.into_iter().enumerate().collect();
        // Small integers first, so that the field does not depend on the order of the terms.
        // The others stay in the order in which they closed, the inner before the outer.
        radicals.sort_by_cached_key(|(_, radical)| match &radical.radicand {
            Radicand::Integer(n) => (false, n.unsigned_abs(), -n, !radical.index),
            Radicand::Steps(_) => (true, Default::default(), Default::default(), 0),
        });
        for (number, Radical { radicand, index, at }) in radicals {
            let space = Space::new(field, Vec::new());
            let (domain, width) = (space.field.domain(), space.width());
            let radicand = match radicand {
                Radicand::Integer(n) => domain.integer(n, width, cx)?,
                Radicand::Steps(steps) => {
                    let places = &space.places(&symbols.names);
                    Evaluator { domain, width, places, radicals: &values, limits }
                        .run(steps, cx)?
                        .top
                }
            };
            let root =
                Poly::new(space, radicand).radical(index, limits, cx).map_err(|e| e.at(at))?;
            (field, values[number]) = (root.field().clone(), Some(root.value().clone()));
        }
        Ok((field, values))
    }
}

/// The expressions of one text, expanded in the same variables over the same field.
#[derive(Clone, Debug)]
pub struct Reading {
    items: Vec<RationalFunction>,
    warnings: Vec<String>,
}

impl Reading {
    /// What may have been meant otherwise, such as `xy` beside `x`.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The one polynomial that the text must hold.
    pub fn into_poly(self) -> Result<Poly> {
        self.into_function()?.into_poly()
    }

    /// The polynomials that the text must hold.
    pub fn into_polys(self) -> Result<Vec<Poly>> {
        self.items.into_iter().map(RationalFunction::into_poly).collect()
    }

    /// The one rational function that the text must hold.
    pub fn into_function(self) -> Result<RationalFunction> {
        <[_; 1]>::try_from(self.items).map(|[function]| function).map_err(|items| {
            Error::usage(format!(
                "expected one polynomial, but commas separate {}; a decimal takes a point",
                items.len()
            ))
        })
    }
}

/// The value of a text without names.
pub(crate) fn read_number(text: &str) -> Result<Rational> {
    let limits = &Limits::default();
    Reader::new().parse_then(text, limits, &mut Context::seeded(0), |mut parsed, cx| {
        match parsed.items.pop() {
            Some(steps) if parsed.items.is_empty() && evaluate::is_number(&steps) => {
                evaluate::number(steps, limits, cx)
            }
            _ => Err(Error::usage(format!("{text} is not a number"))),
        }
    })
}

/// The text of an extension, once read.
pub(crate) struct Extension {
    pub poly: Poly,
    /// How many different radicals it has, not counting those under others.
    pub radicals: usize,
}

pub(crate) fn read_extension(
    field: &Field,
    text: &str,
    limits: &Limits,
    cx: &mut Context,
) -> Result<Extension> {
    let reader = Reader::new().field(field);
    reader.parse_then(text, limits, cx, |parsed, cx| {
        let radicals = parsed.items.iter().flatten().filter_map(|step| match step.op {
            Op::Radical(number) => Some(number),
            _ => None,
        });
        let radicals = radicals.collect::<rustc_hash::FxHashSet<_>>().len();
        Ok(Extension { poly: reader.expand(parsed, limits, cx)?.into_poly()?, radicals })
    })
}
