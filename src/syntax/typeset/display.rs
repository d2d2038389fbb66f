//! Limits and derivatives as a page shows them. This is for reading only: it does not read back.

use super::{Markup, Place, needing};
use crate::expr::{Expr, Function, Op};
use crate::syntax::print::{Layout, Page};
use crate::syntax::text::Binding;

pub struct Display {
    pub markup: &'static Markup,
    /// Around the variable and the point.
    pub limit: [&'static str; 3],
    /// Around the variable.
    pub derivative: [&'static str; 2],
}

impl Layout for Display {
    type Place = Place;

    fn lay_out<'a>(&self, expr: &'a Expr, place: Place, page: &mut Page<'a, Place>) {
        let (top, [open, close]) = (Place::default(), self.markup.brackets);
        match (expr.op(), expr.args()) {
            (Op::Call(Function::Limit), [_, _, _]) if place.inline.brackets(Binding::Sum) => {
                page.text(open).part(expr, top).text(close);
            }
            (Op::Call(Function::Limit), [body, variable, point]) => {
                page.text(self.limit[0]).part(variable, top).text(self.limit[1]).part(point, top).text(self.limit[2]);
                page.part(body, needing(Binding::Product, true));
            }
            (Op::Call(Function::Diff), [_, _]) if place.inline.brackets(Binding::Power) => {
                page.text(open).part(expr, top).text(close);
            }
            (Op::Call(Function::Diff), [body, variable]) => {
                page.text(self.derivative[0]).part(variable, top).text(self.derivative[1]);
                page.text(open).part(body, top).text(close);
            }
            _ => self.markup.lay_out(expr, place, page),
        }
    }
}
