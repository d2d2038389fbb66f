//! The markup of presentation MathML.

use super::Markup;
use super::display::Display;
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
    binomial: [
        "<mrow><mo>(</mo><mfrac linethickness=\"0\"><mrow>",
        "</mrow><mrow>",
        "</mrow></mfrac><mo>)</mo></mrow>",
    ],
    cases: [
        "<mrow><mo>{</mo><mtable columnalign=\"left\"><mtr><mtd>",
        "</mtd></mtr><mtr><mtd>",
        "</mtd></mtr></mtable></mrow>",
    ],
    case_if: "</mtd><mtd><mtext>if&#xA0;</mtext>",
    otherwise: "</mtd><mtd><mtext>otherwise</mtext>",
    and: "<mo>∧</mo>",
    or: "<mo>∨</mo>",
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
    content(expr).map(element)
}

pub fn content(expr: &Expr) -> Result<String> {
    syntax::print::print(expr, &MATHML)
}

pub fn words(words: &str) -> String {
    match words.trim() {
        mark @ ("≈" | "," | ";" | "<" | ">" | "≤" | "≥" | "≠") => format!("<mo>{}</mo>", escaped(mark)),
        // Ordinary spaces at the ends of an element are not shown.
        _ => format!("<mtext>{}</mtext>", escaped(words).replace(' ', "&#xA0;")),
    }
}

const DISPLAY: Display = Display {
    markup: &MATHML,
    limit: ["<munder><mi>lim</mi><mrow>", "<mo>→</mo>", "</mrow></munder><mspace width=\"0.2em\"></mspace>"],
    differentials: ["<mi>d</mi>", "<mi>∂</mi>"],
    gap: "",
    sum: ["<munderover><mo>∑</mo><mrow>", "</mrow><mrow>", "</mrow></munderover>"],
    product: ["<munderover><mo>∏</mo><mrow>", "</mrow><mrow>", "</mrow></munderover>"],
    at: ["<msub><mrow>", "<mo>|</mo></mrow><mrow>", "</mrow></msub>"],
    is_integer: "<mo>∈</mo><mi>ℤ</mi>",
};

pub fn display(expr: &Expr) -> Result<String> {
    syntax::print::print(expr, &DISPLAY).map(element)
}

pub fn element(content: String) -> String {
    let mut content = with_fixed_brackets(&content);
    // Browsers leave no room between a factor and the name of a function after it, with or without a script.
    for script in ["", MATHML.power[0], MATHML.subscript[0]] {
        let before_name = |times: &str| [times, script, UPRIGHT].concat();
        content = content.replace(&before_name(MATHML.times[0]), &before_name("<mo rspace=\"0.17em\">&#x2062;</mo>"));
    }
    format!("<math xmlns=\"http://www.w3.org/1998/Math/MathML\"><mrow>{content}</mrow></math>")
}

/// Browsers set a bracket that may stretch as wide as its tallest form, so only those around a fraction may.
fn with_fixed_brackets(content: &str) -> String {
    // Each open bracket's place, and whether it holds a fraction so far.
    let mut open: Vec<(usize, bool)> = Vec::new();
    let mut fixed = Vec::new();
    for (at, _) in content.match_indices('<') {
        let rest = &content[at..];
        let mut is_tall = ["<mfrac", "<mtable", "<munderover"].iter().any(|tag| rest.starts_with(tag));
        if rest.starts_with("<mo>(") {
            open.push((at, false));
        } else if rest.starts_with("<mo>)")
            && let Some((start, holds_fraction)) = open.pop()
        {
            is_tall = holds_fraction;
            fixed.extend([start, at].into_iter().filter(|_| !is_tall));
        }
        if let Some((_, holds_fraction)) = open.last_mut() {
            *holds_fraction |= is_tall;
        }
    }
    fixed.sort_unstable();
    let (mut written, mut copied) = (String::with_capacity(content.len()), 0);
    for at in fixed {
        written.extend([&content[copied..at], "<mo stretchy=\"false\">"]);
        copied = at + "<mo>".len();
    }
    written + &content[copied..]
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
