//! The markup of LaTeX, with the `amsmath` package.

use super::Markup;
use super::display::Display;
use crate::error::Result;
use crate::expr::{Expr, Relation};
use crate::syntax::{letters, print};

/// The functions that LaTeX has a command for.
const COMMANDS: &str = "sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh coth exp ln log min max gcd";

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

pub fn display(expr: &Expr) -> Result<String> {
    print::print(
        expr,
        &Display { markup: &LATEX, limit: [r"\lim_{", r" \to ", "} "], derivative: [r"\frac{d}{d ", "}"] },
    )
}

fn word(name: &str) -> String {
    match letters::greek(name) {
        // As a command, this letter would read back as the golden ratio.
        Some((_, letter)) if name == "ϕ" => letter.into(),
        Some((command, _)) => format!(r"\{command}"),
        None if name.chars().count() == 1 && name != "_" => name.into(),
        None => format!(r"\mathit{{{}}}", escaped(name)),
    }
}

fn function(name: &str) -> String {
    match name {
        "f" | "g" | "h" => name.into(),
        _ if COMMANDS.split(' ').any(|command| command == name) => format!(r"\{name}"),
        _ => format!(r"\operatorname{{{}}}", escaped(name)),
    }
}

/// Of the characters that a name can hold, only this one is special.
fn escaped(name: &str) -> String {
    name.replace('_', r"\_")
}
