//! The name that a script or a session gives to an expression: `f :=`, `p(x, y) =`, `poly g =`,
//! `%1 =`, `(%o1)`, `Out[1]//InputForm=`.

use crate::text::read::lexer::{Lexer, Token};

/// Words with which Singular and FORM begin an assignment.
const KEYWORDS: &[&str] = &["poly", "ideal", "Local", "local", "L", "Global", "global", "G"];

/// Maple's packages, after which `:-` selects a member. After another name it assigns, as in Maxima.
const PACKAGES: &[&str] = &["LinearAlgebra", "linalg", "PolynomialTools", "Algebraic"];

/// The length of the number that PARI, Maxima or Mathematica puts before a result, or else 0.
pub(super) fn result_number(text: &str) -> usize {
    let numbered = |before: &str, after: &str| {
        let number = text.trim_start().strip_prefix(before)?;
        let rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
        rest.strip_prefix(after).filter(|_| rest.len() < number.len())
    };
    let forms =
        [("%", " ="), ("(%o", ")/R/"), ("(%o", ")"), ("(%i", ")"), ("Out[", "]//InputForm=")];
    let rest = forms.into_iter().find_map(|(before, after)| numbered(before, after));
    rest.map_or(0, |rest| text.len() - rest.len())
}

/// The name of the label that comes next, if one does, and the lexer after it.
pub(super) fn find<'a>(lexer: &Lexer<'a>) -> Option<(String, Lexer<'a>)> {
    if !matches!(lexer.token, Token::Name(_)) {
        return None;
    }
    let mut ahead = lexer.clone();
    let Token::Name(mut name) = ahead.advance().ok()? else { return None };
    if PACKAGES.contains(&&*name) && ahead.text[ahead.start..].starts_with(":-") {
        return None;
    }
    if let (Token::Name(next), true) = (&ahead.token, KEYWORDS.contains(&&*name)) {
        name = next.clone();
        ahead.advance().ok()?;
    }
    if ahead.eat(b'(').ok()? || ahead.eat(b'[').ok()? {
        if let Token::Number(index, _) = ahead.token {
            name = format!("{name}({index})").into();
            ahead.advance().ok()?;
        }
        while matches!(ahead.token, Token::Name(_) | Token::Sign(b',')) {
            ahead.advance().ok()?;
        }
        (ahead.eat(b')').ok()? || ahead.eat(b']').ok()?).then_some(())?;
    }
    // Maxima assigns with a colon. Maple ends a statement so, and Macaulay2 gives a result's type.
    let is_result = name.strip_prefix('o').is_some_and(|number| number.parse::<u32>().is_ok());
    let is_type = is_result && ahead.gap() == " ";
    let assigns =
        ahead.eat(b'=').ok()? || ahead.eat(b':').ok()? && ahead.token != Token::End && !is_type;
    (assigns && !ahead.is(b'=')).then(|| (name.into_owned(), ahead))
}
