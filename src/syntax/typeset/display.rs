//! Derivatives, limits and sums as a page shows them. This is for reading only: it does not read back.

use super::{Frame, Markup, Place, Sheet, needing};
use crate::expr::{Expr, Function, Op, Relation};
use crate::syntax::print::{Layout, Page};
use crate::syntax::text::{self, Binding};

pub struct Display {
    pub markup: &'static Markup,
    /// Around the variable and the point.
    pub limit: Frame,
    /// The d of a derivative by one variable, and by several.
    pub differentials: [&'static str; 2],
    /// Between such a d and its variable.
    pub gap: &'static str,
    /// Around the first and the last index.
    pub sum: Frame,
    pub product: Frame,
    /// Around a formula and the value that goes into it.
    pub at: Frame,
    pub is_integer: &'static str,
}

/// A variable, and how often to differentiate by it.
type Order<'a> = (&'a Expr, i64);

impl Layout for Display {
    type Place = Place;

    fn lay_out<'a>(&self, expr: &'a Expr, place: Place, page: &mut Page<'a, Place>) {
        let (top, [open, close]) = (Place::default(), self.markup.brackets);
        let (operand, equals) = (needing(Binding::Product, true), (self.markup.relation)(Relation::Equal));
        match (expr.op(), expr.args()) {
            _ if binding(expr).is_some_and(|binding| place.inline.brackets(binding)) => {
                page.text(open).part(expr, top).text(close);
            }
            (Op::Call(Function::Limit), [body, variable, point, side @ ..]) if binding(expr).is_some() => {
                page.text(self.limit[0]).part(variable, top).text(self.limit[1]);
                match side.first().and_then(is_from_left) {
                    Some(is_left) => {
                        let [before, between, after] = self.markup.power;
                        page.text(before).part(point, needing(Binding::Sign, false)).text(between);
                        page.text(if is_left { self.markup.minus } else { self.markup.plus }).text(after)
                    }
                    None => page.part(point, top),
                };
                page.text(self.limit[2]).part(body, operand);
            }
            (Op::Call(function @ (Function::Sum | Function::Product)), [body, index, first, last]) => {
                let frame = if *function == Function::Sum { self.sum } else { self.product };
                page.text(frame[0]).part(index, top).text(equals).part(first, top).text(frame[1]).part(last, top);
                page.text(frame[2]).part(body, operand);
            }
            (Op::Call(Function::Subs), [body, variable, value]) => {
                page.text(self.at[0]).part(body, operand).text(self.at[1]);
                page.part(variable, top).text(equals).part(value, top).text(self.at[2]);
            }
            (Op::Call(Function::Diff), [body, rest @ ..]) if binding(expr).is_some() => {
                self.operator(&orders(rest).unwrap_or_default(), page);
                page.text(open).part(body, top).text(close);
            }
            // Without the dot, the next factor would seem to be differentiated too.
            (Op::Mul, [left, right]) if ends_in_derivative(left) && !place.inline.brackets(Binding::Product) => {
                page.part(left, Place { inline: text::Place { needs: Binding::Product, ..place.inline }, ..place });
                page.text(self.markup.times[1]).part(right, needing(Binding::Power, true));
            }
            (Op::Apply(name), [number]) if &**name == "integer" && place.inline.needs == top.inline.needs => {
                page.part(number, top).text(self.is_integer);
            }
            _ => self.markup.lay_out(expr, place, page),
        }
    }
}

impl Display {
    /// As d²/dx². The variable that comes first stands last, next to the formula.
    fn operator<'a>(&self, orders: &[Order<'a>], page: &mut Sheet<'a>) {
        let (Markup { fraction, power, .. }, d) = (self.markup, self.differentials[usize::from(orders.len() > 1)]);
        let raised = |page: &mut Sheet<'a>, order: i64, base: &dyn Fn(&mut Sheet<'a>)| {
            if order == 1 {
                return base(page);
            }
            base(page.text(power[0]));
            self.markup.number(&order.into(), page.text(power[1])).text(power[2]);
        };
        raised(page.text(fraction[0]), orders.iter().map(|(_, order)| order).sum(), &|page| _ = page.text(d));
        page.text(fraction[1]);
        for &(variable, order) in orders.iter().rev() {
            raised(page.text(d).text(self.gap), order, &|page| _ = page.part(variable, Place::default()));
        }
        page.text(fraction[2]);
    }
}

/// How tightly a call binds, if it has a notation of its own here.
fn binding(expr: &Expr) -> Option<Binding> {
    match (expr.op(), expr.args()) {
        (Op::Call(Function::Limit), [_, _, _, side]) => is_from_left(side).map(|_| Binding::Sum),
        (Op::Call(Function::Limit | Function::Subs), [_, _, _]) => Some(Binding::Sum),
        (Op::Call(Function::Sum | Function::Product), [_, _, _, _]) => Some(Binding::Sum),
        (Op::Call(Function::Diff), [_, rest @ ..]) => orders(rest).map(|_| Binding::Power),
        _ => None,
    }
}

fn ends_in_derivative(mut product: &Expr) -> bool {
    while let (Op::Mul | Op::Neg, [.., last]) = (product.op(), product.args()) {
        product = last;
    }
    *product.op() == Op::Call(Function::Diff)
}

/// What the arguments after the formula ask for, if they are plainly variables and their orders.
fn orders(mut args: &[Expr]) -> Option<Vec<Order<'_>>> {
    let mut orders = Vec::new();
    while let [variable, rest @ ..] = args {
        variable.as_variable()?;
        let order = rest.first().and_then(|order| (1..=1000).find(|count| *order == Expr::integer(*count)));
        orders.push((variable, order.unwrap_or(1)));
        args = &rest[usize::from(order.is_some())..];
    }
    (!orders.is_empty()).then_some(orders)
}

fn is_from_left(side: &Expr) -> Option<bool> {
    match (side.as_variable().map(|name| &**name), side.as_rational()) {
        (Some("left"), _) => Some(true),
        (Some("right"), _) => Some(false),
        (_, Some(sign)) if sign.abs() == 1.into() => Some(sign.is_negative()),
        _ => None,
    }
}
