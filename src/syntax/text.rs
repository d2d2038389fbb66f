//! Writes infix notation, with only the brackets that the grouping needs or that keep two signs apart.

use super::operators::{Spelling, spelling};
use super::print::{Layout, Page};
use crate::expr::{Expr, Function, Op};

/// The spelling of the operators, which other notations change.
pub struct Text {
    pub sign: &'static str,
    pub minus: &'static str,
    pub times: &'static str,
    pub power: &'static str,
}

pub const PLAIN: Text = Text { sign: "-", minus: " - ", times: "*", power: "^" };

/// How tightly a node holds together.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    /// A user's operator has no rank among the others.
    #[default]
    Unranked,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

#[derive(Clone, Copy, Default)]
pub struct Place {
    /// Anything looser goes in brackets.
    pub needs: Binding,
    /// Whether an operator stands just before, so that a minus sign goes in brackets: `a - (-b)`.
    pub after_operator: bool,
}

impl Place {
    pub const ATOM: Self = Self { needs: Binding::Atom, after_operator: false };

    /// A side of a comparison.
    pub const SIDE: Self = Self { needs: Binding::Sum, after_operator: false };

    pub fn brackets(self, own: Binding) -> bool {
        own < self.needs || (own == Binding::Sign && self.after_operator)
    }
}

pub fn binding(expr: &Expr) -> Binding {
    match expr.op() {
        Op::Add | Op::Sub | Op::Relation(_) | Op::Define | Op::List => Binding::Sum,
        Op::Mul | Op::Div => Binding::Product,
        Op::Neg => Binding::Sign,
        Op::Number(value) if value.is_negative() => Binding::Sign,
        Op::Pow => Binding::Power,
        Op::Apply(name) => match spelling(name, expr.args().len()) {
            Spelling::Comparison | Spelling::Between => Binding::Unranked,
            Spelling::Before => Binding::Sign,
            Spelling::Call | Spelling::Quoted => Binding::Atom,
        },
        Op::Number(_) | Op::Variable(_) | Op::Constant(_) | Op::Call(_) => Binding::Atom,
    }
}

impl Layout for Text {
    type Place = Place;

    fn lay_out<'a>(&self, expr: &'a Expr, place: Place, page: &mut Page<'a, Place>) {
        let (own, args, top) = (binding(expr), expr.args(), Place::default());
        if place.brackets(own) {
            page.text("(").part(expr, top).text(")");
            return;
        }
        let left = |needs| Place { needs, ..place };
        let right = |needs| Place { needs, after_operator: true };
        let tight = Place { needs: Binding::Sign, after_operator: false };
        match expr.op() {
            Op::Number(value) => page.number(value),
            Op::Variable(name) => page.text(name),
            Op::Constant(constant) => page.text(constant.name()),
            Op::Neg => page.text(self.sign).part(&args[0], right(Binding::Power)),
            Op::Add => page.part(&args[0], left(own)).text(" + ").part(&args[1], right(Binding::Product)),
            Op::Sub => page.part(&args[0], left(own)).text(self.minus).part(&args[1], right(Binding::Product)),
            Op::Mul => page.part(&args[0], left(own)).text(self.times).part(&args[1], right(Binding::Power)),
            Op::Div => page.part(&args[0], left(own)).text("/").part(&args[1], right(Binding::Power)),
            Op::Pow => page.part(&args[0], left(Binding::Atom)).text(self.power).part(&args[1], tight),
            Op::Call(Function::And) => tests(expr, " && ", ["(", ")"], page),
            Op::Call(Function::Or) => tests(expr, " || ", ["(", ")"], page),
            Op::Call(function) => page.text(function.name()).text("(").parts(args, ", ", top).text(")"),
            Op::Apply(name) => match spelling(name, args.len()) {
                Spelling::Call => page.text(name).text("(").parts(args, ", ", top).text(")"),
                Spelling::Quoted => page.text("`").text(name).text("`(").parts(args, ", ", top).text(")"),
                Spelling::Before => page.text(name).part(&args[0], Place::ATOM),
                Spelling::Between => between(args, name, tight, page),
                Spelling::Comparison => between(args, name, Place::SIDE, page),
            },
            Op::Relation(relation) => between(args, relation.symbol(), Place::SIDE, page),
            Op::Define => page.parts(args, " := ", top),
            Op::List => page.parts(args, ", ", top),
        };
    }
}

fn between<'a, 'p>(
    args: &'a [Expr],
    sign: &'a str,
    place: Place,
    page: &'p mut Page<'a, Place>,
) -> &'p mut Page<'a, Place> {
    page.part(&args[0], place).text(" ").text(sign).text(" ").part(&args[1], place)
}

/// Two tests joined by `&&`, which binds more tightly, or by `||`. Both group to the left.
pub fn tests<'a, 'p, P: Default>(
    joined: &'a Expr,
    sign: &'a str,
    brackets: [&'a str; 2],
    page: &'p mut Page<'a, P>,
) -> &'p mut Page<'a, P> {
    for (at, test) in joined.args().iter().enumerate() {
        let is_apart = if test.op() == joined.op() { at > 0 } else { *test.op() == Op::Call(Function::Or) };
        let [open, close] = if is_apart { brackets } else { [""; 2] };
        page.text(if at > 0 { sign } else { "" }).text(open).part(test, P::default()).text(close);
    }
    page
}
