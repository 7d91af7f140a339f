//! Names such as `xy` and `x2`, which may have been meant as a product or a power.

use super::symbols::{Symbols, natural_order};
use crate::text::greek;

/// A warning about the first such name of a text, if the rest of the text gives cause.
pub(super) fn warning(symbols: &Symbols, text: &str) -> Option<String> {
    let known = |name: &str| symbols.find(name.as_bytes()).is_some();
    // Singular writes `x2-y2`, with no sign for a product or a power, and never `x0` or `x1`.
    let has_powers = text.contains('^') || text.contains("**");
    let is_power = |atom: &str| {
        let letter = without_digits(atom);
        let is_indexed = || ["0", "1"].iter().any(|index| known(&format!("{letter}{index}")));
        !has_powers && letter.len() == 1 && letter != atom && !is_indexed()
    };
    let is_suspect = |name: &&String| match plain_atoms(name)[..] {
        [atom] => is_power(atom) && (known(&atom[..1]) || !text.contains('*')),
        ref atoms => {
            atoms.iter().rev().skip(1).any(|atom| atom.len() > 1)
                || atoms.iter().any(|atom| known(atom) || known(&atom[..1]))
        }
    };
    let name = symbols.undeclared().iter().find(is_suspect)?;
    let parts = symbols.undeclared().iter().flat_map(|name| plain_atoms(name));
    let parts = parts.map(|atom| if is_power(atom) { &atom[..1] } else { atom });
    let mut parts: Vec<_> = parts.filter(|atom| !symbols.is_declared(atom)).collect();
    parts.sort_unstable_by(|a, b| natural_order(a, b));
    parts.dedup();
    let advice = format!("declare the variables: --vars {}", parts.join(","));
    Some(format!("{name} is read as one name; to split it, {advice}"))
}

fn without_digits(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit())
}

/// The atoms of a name, or the whole of it if it has none or is a Greek letter.
fn plain_atoms(name: &str) -> Vec<&str> {
    let stem = without_digits(name).trim_end_matches('_');
    let atoms = atoms(name).filter(|_| stem.len() == 1 || !greek::is_name(stem));
    atoms.unwrap_or_else(|| vec![name])
}

/// The single letters of a name, each with its digits or numeric subscript, if it has no more.
pub(super) fn atoms(name: &str) -> Option<Vec<&str>> {
    let (mut atoms, mut rest) = (Vec::new(), name);
    while !rest.is_empty() {
        let after = rest.strip_prefix(|c: char| c.is_ascii_alphabetic())?;
        let index = after.strip_prefix('_').unwrap_or(after);
        let next = index.trim_start_matches(|c: char| c.is_ascii_digit());
        if next.len() == index.len() && index.len() < after.len() {
            return None;
        }
        atoms.push(&rest[..rest.len() - next.len()]);
        rest = next;
    }
    Some(atoms)
}
