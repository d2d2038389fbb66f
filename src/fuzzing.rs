//! The checks that the targets in `fuzz/` run. Each panics if it finds a fault. This is no part of the API.

mod conditions;
pub(crate) mod simplifying;

use clap::ValueEnum;

pub use simplifying::{pipeline, rule_file};

use crate::app::batch::task::Task;
use crate::app::batch::{self, Format};
use crate::expr::Constant;
use crate::syntax::{self, InputNotation, Notation, Reader};
use crate::{Expr, Operation, Request, RuleSet, Session};

/// Printing a number of a million digits in every notation would slow the search to a crawl.
const LARGEST_PRINTED_BITS: u64 = 4096;

/// The first byte chooses a parser, and the rest is its input. From 128 on, it chooses a programming language.
pub fn parsers(data: &[u8]) {
    let Some((choice, input)) = data.split_first() else { return };
    let text = String::from_utf8_lossy(input);
    let reading = |notation| Reader { notation, ..Reader::default() };
    if let Some(language) = choice.checked_sub(128) {
        let notations = InputNotation::value_variants().iter().filter(|notation| notation.dialect().is_some());
        let notation = *notations.cycle().nth(language.into()).expect("there are languages");
        formula(&reading(notation), &text);
        return file(input, Format::Text, notation);
    }
    match choice % 10 {
        0 => formula(&Reader::default(), &text),
        1 => formula(&Reader { letters: true, ..Reader::default() }, &text),
        2 => formula(&reading(InputNotation::Latex), &text),
        3 => formula(&reading(InputNotation::Sexp), &text),
        4 => formula(&reading(InputNotation::Rpn), &text),
        5 => check_span(syntax::parse_pattern(&text), &text),
        6 => check_span(syntax::parse_sexp_pattern(&text), &text),
        7 => file(input, Format::Csv, InputNotation::Text),
        8 => file(input, Format::Jsonl, InputNotation::Text),
        _ => file(input, Format::Text, InputNotation::Text),
    }
}

fn check_span(outcome: crate::error::Result<Expr>, text: &str) {
    if let Some(span) = outcome.err().and_then(|error| error.span()) {
        assert!(text.get(span).is_some(), "the error points outside the text");
    }
}

/// What is read can be written in every notation, and reads back from those that can say everything.
fn formula(reader: &Reader, text: &str) {
    let expr = match reader.read(text) {
        Ok(reading) => reading.expr,
        Err(error) => return check_span(Err(error), text),
    };
    if expr.any(|part| part.as_rational().is_some_and(|value| value.bits() > LARGEST_PRINTED_BITS)) {
        return;
    }
    for &notation in Notation::value_variants() {
        let printed = syntax::Printer::new(notation).sharing(true).formula(&expr);
        assert!(printed.is_ok() || notation.is_code());
    }
    let pairs = [(Notation::Sexp, InputNotation::Sexp), (Notation::Rpn, InputNotation::Rpn)];
    // A program may call its variables `e` and `max`, and its arrays `phi`.
    let symbols = reader.notation.dialect().map(|_| expr.variables()).into_iter().flatten().collect();
    let (plain, expr) = (Reader { symbols, ..Reader::default() }, reader.unambiguous(&expr));
    let is_value = |name: &str| plain.symbols.contains(name) || Constant::named(name).is_some();
    let is_hidden = |part: &Expr| !part.args().is_empty() && is_value(syntax::head(part.op()));
    for (written, notation) in pairs.into_iter().filter(|_| !plain.symbols.contains("inf") && !expr.any(is_hidden)) {
        let printed = syntax::print(&expr, written).expect("it was printed above");
        let again = Reader { notation, ..plain.clone() }.read(&printed).expect(&printed);
        assert_eq!(again.expr, expr, "{printed}");
    }
    syntax::shunting_yard::table(&expr).ok();
}

/// Any bytes give text, and JSON Lines come out as JSON.
fn file(input: &[u8], format: Format, notation: InputNotation) {
    let task = Task::new(Session::with_rules(RuleSet::empty()).notation(notation), Request::new(Operation::Convert));
    let output = String::from_utf8(batch::output_for(input, format, notation, task)).expect("the output is UTF-8");
    for line in output.lines().filter(|line| format == Format::Jsonl && line.trim().starts_with(|first| first != '#')) {
        // Python's numbers that JSON lacks are passed through.
        let strict = line.replace("NaN", "null").replace("-Infinity", "null").replace("Infinity", "null");
        serde_json::from_str::<serde::de::IgnoredAny>(&strict).expect(line);
    }
}

#[cfg(test)]
mod tests {
    /// The fuzzer's starting points, and every input on which it has found a fault.
    #[test]
    fn the_kept_inputs_pass() {
        let targets =
            [("parsers", super::parsers as fn(&[u8])), ("rule_file", super::rule_file), ("pipeline", super::pipeline)];
        for (name, target) in targets {
            // The published package has no such folder.
            let Ok(inputs) = std::fs::read_dir(format!("{}/fuzz/inputs/{name}", env!("CARGO_MANIFEST_DIR"))) else {
                continue;
            };
            inputs.for_each(|input| target(&std::fs::read(input.unwrap().path()).unwrap()));
        }
    }
}
