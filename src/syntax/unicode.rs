//! Writes infix notation with the signs of a printed page: `3·x² − √y`.

use super::letters;
use super::print::{Layout, Page};
use super::text::{Binding, Place, Text, binding};
use crate::expr::{Constant, Expr, Function, Op, Relation};

const OPERATORS: Text = Text { sign: "−", minus: " − ", times: "·", power: "^" };

pub struct Unicode;

impl Layout for Unicode {
    type Place = Place;

    fn lay_out<'a>(&self, expr: &'a Expr, place: Place, page: &mut Page<'a, Place>) {
        let top = Place::default();
        let is_root = *expr.op() == Op::Call(Function::Sqrt);
        // Were it bare, `√x²` would leave the reader to guess where the root ends.
        let root_of_leaf = is_root && expr.args()[0].args().is_empty() && place.needs < Binding::Atom;
        let superscript = superscript(expr);
        match (expr.op(), expr.args()) {
            _ if place.brackets(binding(expr)) => page.text("(").part(expr, top).text(")"),
            (Op::Number(value), _) if value.is_negative() => page.text("−").number(&value.abs()),
            (Op::Constant(Constant::Pi), _) => page.text("π"),
            (Op::Constant(Constant::Infinity), _) => page.text("∞"),
            (_, [arg]) if root_of_leaf => page.text("√").part(arg, Place::ATOM),
            (_, [arg]) if is_root => page.text("√(").part(arg, top).text(")"),
            (Op::Call(Function::Cbrt), [arg]) => page.text("∛(").part(arg, top).text(")"),
            (Op::Pow, [base, _]) if superscript.is_some() => {
                page.part(base, Place::ATOM).display(superscript.unwrap_or_default())
            }
            (Op::Relation(Relation::NotEqual), sides) => page.parts(sides, " ≠ ", Place::SIDE),
            (Op::Relation(Relation::LessOrEqual), sides) => page.parts(sides, " ≤ ", Place::SIDE),
            (Op::Relation(Relation::GreaterOrEqual), sides) => page.parts(sides, " ≥ ", Place::SIDE),
            _ => {
                OPERATORS.lay_out(expr, place, page);
                page
            }
        };
    }
}

/// The exponent in raised digits, if this is a power with an integer for one.
fn superscript(expr: &Expr) -> Option<String> {
    let (Op::Pow, Op::Number(value)) = (expr.op(), expr.args().get(1)?.op()) else { return None };
    value.to_i64()?.to_string().chars().map(letters::raised).collect()
}
