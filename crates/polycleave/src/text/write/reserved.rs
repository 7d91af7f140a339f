//! Names that another system would not take for a variable.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

/// Whether `sympify` makes anything but a symbol of `name`: the keywords and built-in functions of
/// Python, and what SymPy exports.
pub(super) fn in_sympy(name: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| include_str!("sympy_names.txt").split_whitespace().collect());
    NAMES.contains(name)
}

/// Whether `name` may be built into Mathematica. It has thousands of such names, all of which
/// start with a capital, so every capitalized word counts: marking one needlessly changes nothing.
pub(super) fn in_mathematica(name: &str) -> bool {
    const SHORT: &[&str] =
        &["C", "D", "E", "I", "K", "N", "O", "Do", "If", "Im", "In", "On", "Or", "Pi", "Re", "Up"];
    let letters = name.bytes().take_while(u8::is_ascii_alphabetic).count();
    SHORT.contains(&name) || letters > 2 && name.starts_with(|c: char| c.is_ascii_uppercase())
}
