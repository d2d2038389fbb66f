//! Greek letters, superscripts and subscripts.

/// Each letter under its name in LaTeX.
#[rustfmt::skip]
const GREEK: [(&str, &str); 37] = [
    ("alpha", "α"), ("beta", "β"), ("gamma", "γ"), ("delta", "δ"), ("epsilon", "ϵ"), ("varepsilon", "ε"),
    ("zeta", "ζ"), ("eta", "η"), ("theta", "θ"), ("vartheta", "ϑ"), ("iota", "ι"), ("kappa", "κ"), ("lambda", "λ"),
    ("mu", "μ"), ("nu", "ν"), ("xi", "ξ"), ("pi", "π"), ("rho", "ρ"), ("sigma", "σ"), ("tau", "τ"), ("upsilon", "υ"),
    ("phi", "ϕ"), ("varphi", "φ"), ("chi", "χ"), ("psi", "ψ"), ("omega", "ω"), ("Gamma", "Γ"), ("Delta", "Δ"),
    ("Theta", "Θ"), ("Lambda", "Λ"), ("Xi", "Ξ"), ("Pi", "Π"), ("Sigma", "Σ"), ("Upsilon", "Υ"), ("Phi", "Φ"),
    ("Psi", "Ψ"), ("Omega", "Ω"),
];

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱˣʸ";
const LEVEL: &str = "0123456789+-()nixy";

/// The name and the letter, given either.
pub fn greek(text: &str) -> Option<(&'static str, &'static str)> {
    GREEK.into_iter().find(|&(name, letter)| text == name || text == letter)
}

/// What a superscript character stands for.
pub fn lowered(superscript: char) -> Option<char> {
    RAISED.chars().zip(LEVEL.chars()).find_map(|(raised, level)| (raised == superscript).then_some(level))
}

pub fn raised(character: char) -> Option<char> {
    RAISED.chars().zip(LEVEL.chars()).find_map(|(raised, level)| (level == character).then_some(raised))
}

pub fn subscript_digit(character: char) -> Option<u32> {
    ('₀'..='₉').contains(&character).then(|| u32::from(character) - u32::from('₀'))
}

/// A character of a name, spelled in ASCII: `alpha` for `α`, `1` for `₁`, and otherwise by its code.
pub fn in_ascii(character: char) -> String {
    match (greek(character.encode_utf8(&mut [0; 4])), subscript_digit(character)) {
        _ if character.is_ascii_alphanumeric() || character == '_' => character.into(),
        (Some((name, _)), _) => name.into(),
        (_, Some(digit)) => digit.to_string(),
        _ => format!("u{:04x}", u32::from(character)),
    }
}

/// Whether the character can be part of a name. `π` cannot, so that `2πr` is a product.
pub fn is_in_name(character: char) -> bool {
    match character {
        _ if character.is_ascii() => character.is_ascii_alphanumeric() || character == '_',
        'π' | 'ˆ' => false,
        // Accents, where they are stored apart from their letters.
        '\u{300}'..='\u{36f}' => true,
        _ => (character.is_alphabetic() && lowered(character).is_none()) || subscript_digit(character).is_some(),
    }
}
