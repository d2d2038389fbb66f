//! Sets a formula as a textbook would. LaTeX and MathML share the layout and differ in their [`Markup`].

mod display;
mod latex;
mod mathml;

pub use latex::{LATEX, display as display_latex, words as latex_words};
pub use mathml::{
    content as mathml_content, display as display_mathml, element as mathml_element, print as mathml,
    words as mathml_words,
};

use super::print::{Layout, Page};
use super::text::{self, Binding};
use super::{build, indexed, letters};
use crate::expr::{Constant, Expr, Function, Op, Rational, Relation};

/// What goes before and after something.
type Around = [&'static str; 2];
/// What goes before, between and after two things.
type Frame = [&'static str; 3];

pub struct Markup {
    sign: &'static str,
    plus: &'static str,
    minus: &'static str,
    /// Between factors that stand side by side, and between those that may not.
    times: [&'static str; 2],
    /// Between a mantissa and its power of ten.
    cross: &'static str,
    comma: &'static str,
    define: &'static str,
    factorial: &'static str,
    infinity: &'static str,
    /// Between a function and its arguments.
    applied: &'static str,
    number: Around,
    brackets: Around,
    abs: Around,
    floor: Around,
    ceil: Around,
    sqrt: Around,
    root: Frame,
    /// Whether a root's index is written before its radicand.
    index_first: bool,
    fraction: Frame,
    power: Frame,
    subscript: Frame,
    binomial: Frame,
    /// Around and between the rows of a definition by cases.
    cases: Frame,
    /// Between a value and its test.
    case_if: &'static str,
    otherwise: &'static str,
    and: &'static str,
    or: &'static str,
    pub relation: fn(Relation) -> &'static str,
    /// A name with no subscript.
    word: fn(&str) -> String,
    function: fn(&str) -> String,
}

#[derive(Clone, Copy, Default)]
pub struct Place {
    inline: text::Place,
    /// Whether the minus that leads this numerator has been set before the fraction.
    unsigned: bool,
}

fn needing(needs: Binding, after_operator: bool) -> Place {
    Place { inline: text::Place { needs, after_operator }, unsigned: false }
}

impl Layout for Markup {
    type Place = Place;

    fn lay_out<'a>(&self, expr: &'a Expr, place: Place, page: &mut Page<'a, Place>) {
        let (args, top) = (expr.args(), Place::default());
        let left = |needs| Place { inline: text::Place { needs, ..place.inline }, ..place };
        match expr.op() {
            Op::Neg if place.unsigned => page.part(&args[0], Place { unsigned: false, ..place }),
            Op::Number(value) if place.unsigned => self.number(&value.abs(), page),
            _ if place.inline.brackets(binding(expr)) => around(self.brackets, expr, page),
            Op::Number(value) if value.is_negative() => self.number(&value.abs(), page.text(self.sign)),
            Op::Number(value) => self.number(value, page),
            Op::Variable(name) => page.display(self.variable(name)),
            Op::Constant(Constant::Infinity) => page.text(self.infinity),
            Op::Constant(constant) => page.display((self.word)(constant.name())),
            Op::Neg if *args[0].op() == Op::Div => around(self.brackets, &args[0], page.text(self.sign)),
            Op::Neg => page.text(self.sign).part(&args[0], needing(Binding::Power, true)),
            Op::Add | Op::Sub => {
                let operator = if *expr.op() == Op::Add { self.plus } else { self.minus };
                page.part(&args[0], left(Binding::Sum)).text(operator).part(&args[1], needing(Binding::Product, true))
            }
            Op::Mul => {
                page.part(&args[0], left(Binding::Product))
                    .text(self.times[usize::from(needs_dot(&args[0], &args[1]))]);
                page.part(&args[1], needing(Binding::Power, true))
            }
            Op::Div => {
                let unsigned = leads_with_minus(&args[0]);
                page.text(if unsigned { self.sign } else { "" });
                framed(self.fraction, &args[0], Place { unsigned, ..top }, &args[1], page)
            }
            Op::Pow => self.power(&args[0], &args[1], page),
            Op::Call(Function::And) => text::tests(expr, self.and, self.brackets, page),
            Op::Call(Function::Or) => text::tests(expr, self.or, self.brackets, page),
            Op::Call(function) => self.call(*function, args, page),
            Op::Apply(name) => self.arguments(args, page.display((self.function)(name))),
            Op::Relation(relation) => page.parts(args, (self.relation)(*relation), top),
            Op::Define => page.parts(args, self.define, top),
            Op::List => page.parts(args, self.comma, top),
        };
    }
}

type Sheet<'a> = Page<'a, Place>;

impl Markup {
    fn number<'a, 'p>(&self, size: &Rational, page: &'p mut Sheet<'a>) -> &'p mut Sheet<'a> {
        let digits = |digits: &str| format!("{}{digits}{}", self.number[0], self.number[1]);
        let text = page.spelled(size);
        let Some((mantissa, exponent)) = text.split_once('e') else { return page.display(digits(&text)) };
        page.display(digits(mantissa)).text(self.cross).text(self.power[0]).display(digits("10")).text(self.power[1]);
        page.text(if exponent.starts_with('-') { self.sign } else { "" });
        page.display(digits(exponent.trim_start_matches('-'))).text(self.power[2])
    }

    fn variable(&self, name: &str) -> String {
        if indexed(name).is_some() {
            return (self.word)(name);
        }
        let name = &with_plain_subscript(name);
        let is_plain = |part: &str| !part.is_empty() && !part.contains('_');
        match name.split_once('_').filter(|(stem, index)| is_plain(stem) && is_plain(index)) {
            Some((stem, index)) => {
                let is_number = index.bytes().all(|byte| byte.is_ascii_digit());
                let index =
                    if is_number { [self.number[0], index, self.number[1]].concat() } else { (self.word)(index) };
                [self.subscript[0], &(self.word)(stem), self.subscript[1], &index, self.subscript[2]].concat()
            }
            None => (self.word)(name),
        }
    }

    fn power<'a, 'p>(&self, base: &'a Expr, exponent: &'a Expr, page: &'p mut Sheet<'a>) -> &'p mut Sheet<'a> {
        let is_natural = matches!(exponent.op(), Op::Number(value) if value.is_integer() && value.is_positive());
        match base.op() {
            Op::Call(function) if is_natural && (Function::Sin..=Function::Csc).contains(function) => {
                page.text(self.power[0]).display((self.function)(function.name())).text(self.power[1]);
                self.arguments(base.args(), page.part(exponent, Place::default()).text(self.power[2]))
            }
            _ => framed(self.power, base, needing(Binding::Atom, false), exponent, page),
        }
    }

    fn call<'a, 'p>(&self, function: Function, args: &'a [Expr], page: &'p mut Sheet<'a>) -> &'p mut Sheet<'a> {
        let top = Place::default();
        // The index or base is the second argument, or else is part of the function's name.
        let index = |page: &mut Sheet<'a>, implied: i64| match args.get(1) {
            Some(index) => _ = page.part(index, top),
            None => _ = self.number(&implied.into(), page),
        };
        match function {
            Function::Abs => around(self.abs, &args[0], page),
            Function::Floor => around(self.floor, &args[0], page),
            Function::Ceil => around(self.ceil, &args[0], page),
            Function::Sqrt => around(self.sqrt, &args[0], page),
            Function::Factorial => page.part(&args[0], needing(Binding::Atom, false)).text(self.factorial),
            Function::Root | Function::Cbrt if self.index_first => {
                // LaTeX would end the index at the `]` of a root inside it.
                let [open, close] =
                    if args[1..].iter().all(|index| index.args().is_empty()) { [""; 2] } else { ["{", "}"] };
                index(page.text(self.root[0]).text(open), 3);
                page.text(close).text(self.root[1]).part(&args[0], top).text(self.root[2])
            }
            Function::Root | Function::Cbrt => {
                index(page.text(self.root[0]).part(&args[0], top).text(self.root[1]), 3);
                page.text(self.root[2])
            }
            Function::Log | Function::Log2 | Function::Log10 => {
                page.text(self.subscript[0]).display((self.function)("log")).text(self.subscript[1]);
                index(page, if function == Function::Log2 { 2 } else { 10 });
                self.arguments(&args[..1], page.text(self.subscript[2]))
            }
            Function::Binomial => framed(self.binomial, &args[0], top, &args[1], page),
            Function::Piecewise => {
                for (row, case) in args.chunks(2).enumerate() {
                    page.text(self.cases[usize::from(row > 0)]).parts(case, self.case_if, top);
                    page.text(if case.len() == 1 { self.otherwise } else { "" });
                }
                page.text(self.cases[2])
            }
            Function::Re => self.arguments(args, page.display((self.function)("Re"))),
            Function::Im => self.arguments(args, page.display((self.function)("Im"))),
            Function::Atan2 => self.arguments(args, page.display((self.function)(function.name()))),
            Function::Gamma => self.arguments(args, page.display((self.word)("Gamma"))),
            _ => {
                let name = function.names().iter().find(|name| name.starts_with("arc")).unwrap_or(&function.names()[0]);
                self.arguments(args, page.display((self.function)(name)))
            }
        }
    }

    fn arguments<'a, 'p>(&self, args: &'a [Expr], page: &'p mut Sheet<'a>) -> &'p mut Sheet<'a> {
        page.text(self.applied).text(self.brackets[0]).parts(args, self.comma, Place::default()).text(self.brackets[1])
    }
}

/// `x₁₂` as `x_12`.
fn with_plain_subscript(name: &str) -> String {
    let stem = name.trim_end_matches(|character| letters::subscript_digit(character).is_some());
    let digits = name[stem.len()..].chars().filter_map(letters::subscript_digit).map(|digit| digit.to_string());
    if stem == name || stem.is_empty() { name.into() } else { format!("{stem}_{}", String::from_iter(digits)) }
}

fn around<'a, 'p>([open, close]: Around, expr: &'a Expr, page: &'p mut Sheet<'a>) -> &'p mut Sheet<'a> {
    page.text(open).part(expr, Place::default()).text(close)
}

fn framed<'a, 'p>(
    frame: Frame,
    first: &'a Expr,
    place: Place,
    second: &'a Expr,
    page: &'p mut Sheet<'a>,
) -> &'p mut Sheet<'a> {
    page.text(frame[0]).part(first, place).text(frame[1]).part(second, Place::default()).text(frame[2])
}

fn binding(expr: &Expr) -> Binding {
    match expr.op() {
        Op::Div if leads_with_minus(&expr.args()[0]) => Binding::Sign,
        Op::Div | Op::Call(Function::Factorial | Function::Piecewise) => Binding::Power,
        Op::Number(value) if value.is_positive() && is_scientific(value) => Binding::Product,
        Op::Apply(_) => Binding::Atom,
        _ => text::binding(expr),
    }
}

fn is_scientific(value: &Rational) -> bool {
    value.to_decimal().is_some_and(|decimal| decimal.is_scientific())
}

/// Whether a numerator has a sign that can stand before the fraction instead.
fn leads_with_minus(mut numerator: &Expr) -> bool {
    while *numerator.op() == Op::Mul {
        numerator = &numerator.args()[0];
    }
    match (numerator.op(), numerator.args()) {
        (Op::Number(value), _) => value.is_negative(),
        (Op::Neg, [size]) => !matches!(size.op(), Op::Mul | Op::Div | Op::Neg | Op::Number(_)),
        _ => false,
    }
}

/// Whether the factors, side by side, would look like one number, a mixed number, one name or a call.
fn needs_dot(left: &Expr, right: &Expr) -> bool {
    let mut last = left;
    while matches!(last.op(), Op::Mul | Op::Neg) {
        last = &last.args()[last.args().len() - 1];
    }
    let is_power = matches!(right.op(), Op::Pow | Op::Call(Function::Factorial));
    let first = if is_power { &right.args()[0] } else { right };
    let is_bracketed = binding(first) < if is_power { Binding::Atom } else { Binding::Power };
    let is_word = |expr: &Expr| {
        let stem = expr.as_variable().map(|name| name.rsplit_once('_').map_or(&**name, |(stem, _)| stem));
        stem.is_some_and(|stem| stem.chars().nth(1).is_some() && letters::greek(stem).is_none())
    };
    let looks_called = |name: &str| matches!(name, "f" | "g" | "h") || build::built_in(name).is_some();
    matches!(first.op(), Op::Number(_) | Op::Div)
        || (is_word(first) && !matches!(last.op(), Op::Number(_)))
        || is_word(last)
        || last.as_variable().is_some_and(|name| looks_called(name) && (is_bracketed || name.len() > 1))
}
