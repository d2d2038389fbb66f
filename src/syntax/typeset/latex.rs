//! The markup of LaTeX, with the `amsmath` package.

use super::Markup;
use super::display::Display;
use crate::error::Result;
use crate::expr::{Expr, Relation};
use crate::syntax::{indexed, letters, print};

/// The functions that LaTeX has a command for.
const COMMANDS: &str = "sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh coth exp ln log min max gcd";

/// Letters beyond the Greek that have a command.
const SYMBOLS: [(char, &str); 6] =
    [('µ', "mu"), ('ς', "varsigma"), ('ϱ', "varrho"), ('ħ', "hbar"), ('ℏ', "hbar"), ('ℓ', "ell")];

/// The letters up to `ž` that LaTeX's default font lacks.
const NOT_IN_FONT: &str = "ÐÞðþĄąĐđĘęĦĮįĸĿŀŉŊŋŦŧŲų";

pub const LATEX: Markup = Markup {
    sign: "-",
    plus: " + ",
    minus: " - ",
    times: [" ", r" \cdot "],
    cross: r" \times ",
    comma: ", ",
    define: " := ",
    factorial: "!",
    infinity: r"\infty",
    applied: "",
    number: ["", ""],
    brackets: [r"\left(", r"\right)"],
    abs: [r"\left|", r"\right|"],
    floor: [r"\left\lfloor ", r" \right\rfloor"],
    ceil: [r"\left\lceil ", r" \right\rceil"],
    sqrt: [r"\sqrt{", "}"],
    root: [r"\sqrt[", "]{", "}"],
    index_first: true,
    fraction: [r"\frac{", "}{", "}"],
    power: ["", "^{", "}"],
    subscript: ["", "_{", "}"],
    binomial: [r"\binom{", "}{", "}"],
    cases: [r"\begin{cases} ", r" \\ ", r" \end{cases}"],
    case_if: r" & \text{if } ",
    otherwise: r" & \text{otherwise}",
    and: r" \land ",
    or: r" \lor ",
    relation: |relation| match relation {
        Relation::Equal => " = ",
        Relation::NotEqual => r" \neq ",
        Relation::Less => " < ",
        Relation::LessOrEqual => r" \leq ",
        Relation::Greater => " > ",
        Relation::GreaterOrEqual => r" \geq ",
    },
    word,
    function,
};

const DISPLAY: Display = Display {
    markup: &LATEX,
    limit: [r"\lim_{", r" \to ", "} "],
    differentials: ["d", r"\partial"],
    gap: " ",
    sum: [r"\sum_{", "}^{", "} "],
    product: [r"\prod_{", "}^{", "} "],
    at: [r"\left.", r"\right|_{", "}"],
    is_integer: r" \in \mathbb{Z}",
};

pub fn display(expr: &Expr) -> Result<String> {
    print::print(expr, &DISPLAY)
}

pub fn words(words: &str) -> String {
    match words.trim() {
        "≈" => r" \approx ".into(),
        "≤" => r" \leq ".into(),
        "≥" => r" \geq ".into(),
        "≠" => r" \neq ".into(),
        "<" | ">" => words.into(),
        mark @ ("," | ";") => format!(r"{mark}\ "),
        _ => format!(r"\text{{{}}}", words.replace('_', r"\_")),
    }
}

fn word(name: &str) -> String {
    match letters::greek(name) {
        // Without the empty subscript, this letter would read back as the golden ratio.
        Some(_) if name == "ϕ" => r"\mathit{\phi_{}}".into(),
        Some((command, _)) => format!(r"\{command}"),
        None if name.len() == 1 && name != "_" => name.into(),
        None => {
            let (stem, index) = indexed(name).unwrap_or((name, ""));
            format!(r"\mathit{{{}{}}}", escaped(stem), index.replace('_', r"\_"))
        }
    }
}

fn function(name: &str) -> String {
    match name {
        "f" | "g" | "h" => name.into(),
        _ if COMMANDS.split(' ').any(|command| command == name) => format!(r"\{name}"),
        _ => format!(r"\operatorname{{{}}}", escaped(name)),
    }
}

/// The name in what pdflatex can set with no further package.
fn escaped(name: &str) -> String {
    let spelled = |character: char| {
        let greek = letters::greek(character.encode_utf8(&mut [0; 4])).map(|(command, _)| command);
        let command = greek.or(SYMBOLS.iter().find(|(symbol, _)| *symbol == character).map(|(_, command)| *command));
        match (character, command) {
            ('_', _) => r"\_".into(),
            (_, Some(command)) => format!(r"{{\{command}}}"),
            ('À'..='ž', _) if !NOT_IN_FONT.contains(character) => format!(r"\text{{{character}}}"),
            _ => letters::in_ascii(character),
        }
    };
    name.chars().map(spelled).collect()
}
