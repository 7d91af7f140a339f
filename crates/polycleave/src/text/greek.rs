//! Greek letters, which are names spelled as LaTeX spells them.

#[rustfmt::skip]
const LETTERS: &[(char, &str)] = &[
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "epsilon"),
    ('ϵ', "epsilon"), ('ζ', "zeta"), ('η', "eta"), ('θ', "theta"), ('ϑ', "vartheta"),
    ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"), ('µ', "mu"), ('ν', "nu"),
    ('ξ', "xi"), ('π', "pi"), ('ϖ', "varpi"), ('ρ', "rho"), ('ϱ', "varrho"), ('σ', "sigma"),
    ('ς', "varsigma"), ('τ', "tau"), ('υ', "upsilon"), ('φ', "phi"), ('ϕ', "phi"), ('χ', "chi"),
    ('ψ', "psi"), ('ω', "omega"), ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"),
    ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"), ('Σ', "Sigma"), ('Υ', "Upsilon"), ('Φ', "Phi"),
    ('Ψ', "Psi"), ('Ω', "Omega"), ('ℓ', "ell"), ('ℏ', "hbar"),
];

/// The name of a letter.
pub(super) fn name_of(letter: char) -> Option<&'static str> {
    LETTERS.iter().find(|entry| entry.0 == letter).map(|entry| entry.1)
}

/// Whether `\name` is a letter in LaTeX.
pub(super) fn is_name(name: &str) -> bool {
    names().any(|letter| letter == name)
}

/// The name of the letter that Mathematica calls `Alpha`, `CapitalGamma` or `CurlyPhi`.
pub(super) fn from_mathematica(name: &str) -> Option<&'static str> {
    let lower = name.replacen("Curly", "var", 1).to_ascii_lowercase();
    let name = name.strip_prefix("Capital").unwrap_or(&lower);
    names().find(|&letter| letter == name)
}

fn names() -> impl Iterator<Item = &'static str> {
    LETTERS.iter().map(|entry| entry.1).chain(["varepsilon", "varphi"])
}
