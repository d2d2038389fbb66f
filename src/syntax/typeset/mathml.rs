//! The markup of presentation MathML.

use super::Markup;
use crate::error::Result;
use crate::expr::{Expr, Relation};
use crate::syntax::{self, letters};

const MATHML: Markup = Markup {
    sign: "<mo form=\"prefix\">−</mo>",
    plus: "<mo>+</mo>",
    minus: "<mo>−</mo>",
    times: ["<mo>&#x2062;</mo>", "<mo>⋅</mo>"],
    cross: "<mo>×</mo>",
    comma: "<mo>,</mo>",
    define: "<mo>≔</mo>",
    factorial: "<mo form=\"postfix\">!</mo>",
    infinity: "<mi>∞</mi>",
    applied: "<mo>&#x2061;</mo>",
    number: ["<mn>", "</mn>"],
    brackets: ["<mrow><mo>(</mo>", "<mo>)</mo></mrow>"],
    abs: ["<mrow><mo>|</mo>", "<mo>|</mo></mrow>"],
    floor: ["<mrow><mo>⌊</mo>", "<mo>⌋</mo></mrow>"],
    ceil: ["<mrow><mo>⌈</mo>", "<mo>⌉</mo></mrow>"],
    sqrt: ["<msqrt>", "</msqrt>"],
    root: ["<mroot><mrow>", "</mrow><mrow>", "</mrow></mroot>"],
    index_first: false,
    fraction: ["<mfrac><mrow>", "</mrow><mrow>", "</mrow></mfrac>"],
    power: ["<msup><mrow>", "</mrow><mrow>", "</mrow></msup>"],
    subscript: ["<msub>", "<mrow>", "</mrow></msub>"],
    relation: |relation| match relation {
        Relation::Equal => "<mo>=</mo>",
        Relation::NotEqual => "<mo>≠</mo>",
        Relation::Less => "<mo>&lt;</mo>",
        Relation::LessOrEqual => "<mo>≤</mo>",
        Relation::Greater => "<mo>&gt;</mo>",
        Relation::GreaterOrEqual => "<mo>≥</mo>",
    },
    word,
    function,
};

pub fn print(expr: &Expr) -> Result<String> {
    let content = syntax::print::print(expr, &MATHML)?;
    // Browsers leave no room between a factor and the name of a function after it.
    let content = content
        .replace(&[MATHML.times[0], UPRIGHT].concat(), &["<mo rspace=\"0.17em\">&#x2062;</mo>", UPRIGHT].concat());
    Ok(format!("<math xmlns=\"http://www.w3.org/1998/Math/MathML\"><mrow>{content}</mrow></math>"))
}

const UPRIGHT: &str = "<mi mathvariant=\"normal\">";

fn word(name: &str) -> String {
    let shown = letters::greek(name).map_or(name, |(_, letter)| letter);
    format!("<mi>{}</mi>", escaped(shown))
}

fn function(name: &str) -> String {
    if name.chars().count() == 1 { word(name) } else { format!("{UPRIGHT}{}</mi>", escaped(name)) }
}

fn escaped(name: &str) -> String {
    name.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
