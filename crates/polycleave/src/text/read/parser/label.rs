//! The name that a script gives to an expression: `f :=`, `F =`, `p(x, y) =`, `poly g =`.

use crate::text::read::lexer::{Lexer, Token};

/// Words with which Singular and FORM begin an assignment.
const KEYWORDS: &[&str] = &["poly", "ideal", "Local", "local", "L", "Global", "global", "G"];

/// Moves past a label if there is one, and returns its name.
pub(super) fn skip(lexer: &mut Lexer<'_>) -> Option<String> {
    if !matches!(lexer.token, Token::Name(_)) {
        return None;
    }
    let mut ahead = lexer.clone();
    let Token::Name(mut name) = ahead.advance().ok()? else { return None };
    if let (Token::Name(next), true) = (&ahead.token, KEYWORDS.contains(&&*name)) {
        name = next.clone();
        ahead.advance().ok()?;
    }
    if ahead.eat(b'(').ok()? || ahead.eat(b'[').ok()? {
        while matches!(ahead.token, Token::Name(_) | Token::Sign(b',')) {
            ahead.advance().ok()?;
        }
        (ahead.eat(b')').ok()? || ahead.eat(b']').ok()?).then_some(())?;
    }
    // Maxima assigns with a colon, with which Maple ends a statement.
    let assigns = ahead.eat(b'=').ok()? || ahead.eat(b':').ok()? && ahead.token != Token::End;
    (assigns && !ahead.is(b'=')).then(|| {
        *lexer = ahead;
        name.into_owned()
    })
}
