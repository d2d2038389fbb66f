//! All the roots of a smooth formula on a stretch of the line.
//!
//! A stretch is halved until intervals show that the formula, or one of its derivatives, is nowhere zero on it.
//! Between the roots of a derivative, the one before it is monotonic. So a multiple root is found as a simple one of a derivative.

use std::cmp::Ordering;

use super::chart::{Edge, between, jumps};
use super::check::{Substitute, if_defined};
use super::{SPARE_DIGITS, Solver};
use crate::Error;
use crate::error::Result;
use crate::eval::{self, Field, Interval};
use crate::expr::{Expr, Op, Rational};
use crate::ops::calculus;

pub const HIGHEST_ORDER: usize = 12;
const LONGEST_DERIVATIVE: u64 = 400;
const MOST_ROOTS: usize = 500;
const MOST_STRETCHES: usize = 20_000;
const NEWTON_STEPS: usize = 200;

#[derive(Clone)]
pub struct Place {
    pub value: Substitute,
    pub rounded: Rational,
    /// Whether the formula may be undefined here, or have no derivative.
    is_edge: bool,
}

pub struct Isolator<'s> {
    pub solver: &'s Solver<'s>,
    /// The formula and those of its derivatives that were needed so far. The last is none if there are no more.
    derivatives: Vec<Option<Expr>>,
    /// The limit of a derivative, by its order and the further arguments of `limit`.
    limits: Vec<(usize, [Expr; 2], Option<Expr>)>,
}

impl Place {
    pub fn at(number: Rational) -> Self {
        Self { value: Substitute::exact(Expr::number(&number)), rounded: number, is_edge: false }
    }

    pub fn at_edge(Edge { value, rounded }: Edge) -> Self {
        Self { value, rounded, is_edge: true }
    }

    /// A short decimal about half way to a higher place.
    pub fn towards(&self, high: &Self) -> Self {
        Self::at(between(&self.rounded, &high.rounded))
    }

    pub(super) fn bounds(&self) -> Interval {
        // Only a number is rounded to itself.
        match self.value.expr.as_rational() {
            Some(number) if self.value.is_exact => Interval::of(&number),
            _ => Interval::around(self.rounded.to_f64(), self.rounded.to_f64()),
        }
    }

    fn is_within(&self, digits: i32, high: &Self) -> bool {
        &(&high.rounded - &self.rounded) * &Rational::from(10).pow(digits) < self.rounded.abs().max(high.rounded.abs())
    }
}

impl<'s> Isolator<'s> {
    pub fn new(solver: &'s Solver<'s>, expr: &Expr) -> Self {
        Self { solver, derivatives: vec![Some(expr.clone())], limits: Vec::new() }
    }

    pub(super) fn derivative(&mut self, order: usize) -> Result<Option<Expr>> {
        while let Some(Some(last)) = self.derivatives.last().filter(|_| self.derivatives.len() <= order) {
            let args = [last.clone(), Expr::variable(self.solver.unknown.clone())];
            let next =
                calculus::diff(self.solver.engine, &args, false).and_then(|next| self.solver.simplified(&next.expr));
            self.solver.budget.spend(1)?;
            self.derivatives
                .push(next.ok().filter(|it| !it.has_operations() && it.subterm_count() <= LONGEST_DERIVATIVE));
        }
        Ok(self.derivatives.get(order).cloned().flatten())
    }

    pub(super) fn is_nonzero_on(&mut self, order: usize, range: Interval) -> Result<bool> {
        let Some(expr) = self.derivative(order)? else { return Ok(false) };
        self.solver.budget.spend(10 * expr.subterm_count())?;
        Ok(eval::enclosure(&expr, range).nonzero)
    }

    pub(super) fn first_nonzero(&mut self, orders: usize, range: Interval) -> Result<Option<usize>> {
        for order in 0..=orders {
            if self.is_nonzero_on(order, range)? {
                return Ok(Some(order));
            }
        }
        Ok(None)
    }

    /// The roots strictly between two places.
    pub fn roots_between(&mut self, low: &Place, high: &Place) -> Result<Vec<Place>> {
        let (mut roots, mut pending) = (Vec::new(), vec![(low.clone(), high.clone())]);
        for _ in 0..MOST_STRETCHES {
            let Some((low, high)) = pending.pop() else { return Ok(roots) };
            let range = Interval::between(low.bounds().low, high.bounds().high);
            let range = Interval { nonzero: range.low >= 0.0 || range.high <= 0.0, ..range };
            let is_narrow = range.high - range.low < range.abs().high.max(1.0) / 100.0;
            let order = self.first_nonzero(if is_narrow { HIGHEST_ORDER } else { 1 }, range)?;
            if let Some(found) = order.map(|order| self.by_rolle(order, &low, &high)).transpose()?.flatten() {
                roots.extend(found);
            } else if low.is_within(11, &high) || range.abs().high < 1e-300 {
                return Err(self.unclear(&low));
            } else {
                let middle = low.towards(&high);
                roots.extend((self.sign(0, &middle, 0)? == Some(Ordering::Equal)).then(|| middle.clone()));
                pending.extend([(middle.clone(), high), (low, middle)]);
            }
            if roots.len() > MOST_ROOTS {
                return Err(Error::limit(
                    "there are more roots than the solver's limit of 500; give bounds with --assume",
                ));
            }
        }
        Err(self.unclear(pending.last().map_or(low, |(low, _)| low)))
    }

    fn unclear(&self, place: &Place) -> Error {
        let (unknown, near) = (&self.solver.unknown, Expr::decimal(place.rounded.round_to_digits(6)));
        Error::unsupported(format!("cannot solve for {unknown}: intervals do not tell the roots apart near {near}"))
    }

    /// The roots, given that the derivative of this order has none. There is no answer if a sign is not known.
    fn by_rolle(&mut self, top: usize, low: &Place, high: &Place) -> Result<Option<Vec<Place>>> {
        let mut roots = Vec::new();
        for order in (0..top).rev() {
            let stops = [vec![low.clone()], std::mem::take(&mut roots), vec![high.clone()]].concat();
            let Some(mut before) = self.sign(order, low, 1)? else { return Ok(None) };
            for (index, pair) in stops.windows(2).enumerate() {
                let Some(after) = self.sign(order, &pair[1], -1)? else { return Ok(None) };
                if after.is_ne() && before == after.reverse() {
                    roots.push(self.refined(order, pair[0].clone(), pair[1].clone(), before)?);
                }
                roots.extend((after.is_eq() && index + 2 < stops.len()).then(|| pair[1].clone()));
                before = after;
            }
        }
        Ok(Some(roots))
    }

    /// The sign of a derivative at a place; at an edge, that of its limit from this side.
    pub(super) fn sign(&mut self, order: usize, place: &Place, side: i64) -> Result<Option<Ordering>> {
        let (Some(expr), solver) = (self.derivative(order)?, self.solver) else { return Ok(None) };
        let bounds = eval::enclosure(&expr, place.bounds());
        if !place.is_edge && (bounds.is_positive() || bounds.is_negative()) {
            return Ok(Some(if bounds.is_positive() { Ordering::Greater } else { Ordering::Less }));
        }
        // The derivative of an absolute value leaps.
        let may_leap = place.is_edge && expr.any(|part| matches!(part.op(), Op::Call(_)) && jumps(part));
        let value = solver.put(&expr, &solver.unknown, &place.value).and_then(|value| solver.real_sign(&value));
        match if_defined(value)?.flatten().filter(|_| !may_leap) {
            None if place.is_edge && place.value.is_exact => {
                self.sign_of_limit(order, [place.value.expr.clone(), Expr::integer(side)])
            }
            sign => Ok(sign),
        }
    }

    pub(super) fn sign_of_limit(&mut self, order: usize, towards: [Expr; 2]) -> Result<Option<Ordering>> {
        match self.limit(order, towards)? {
            Some(limit) if limit.has_infinity() => Ok(Some(limit.infinite_sign().cmp(&0))),
            limit => limit.map_or(Ok(None), |limit| self.solver.real_sign(&limit)),
        }
    }

    pub(super) fn limit(&mut self, order: usize, towards: [Expr; 2]) -> Result<Option<Expr>> {
        if let Some((.., limit)) = self.limits.iter().find(|known| known.0 == order && known.1 == towards) {
            return Ok(limit.clone());
        }
        let (Some(expr), solver) = (self.derivative(order)?, self.solver) else { return Ok(None) };
        let args = [&[expr, Expr::variable(solver.unknown.clone())][..], &towards].concat();
        let limit = solver.budget.pay_for(|| calculus::limit(solver.engine, &args))?.ok().map(|limit| limit.expr);
        self.limits.push((order, towards, limit.clone()));
        Ok(limit)
    }

    /// The one root of a derivative between two places: by halving, and then by Newton's method, whose result is checked.
    fn refined(&mut self, order: usize, mut low: Place, mut high: Place, first: Ordering) -> Result<Place> {
        while !low.is_within(10, &high) {
            let middle = low.towards(&high);
            self.solver.budget.spend(200 + middle.rounded.work())?;
            match self.sign(order, &middle, 0)?.ok_or_else(|| self.unclear(&middle))? {
                Ordering::Equal => return Ok(middle),
                sign => *(if sign == first { &mut low } else { &mut high }) = middle,
            }
        }
        let (solver, mut root) = (self.solver, low.towards(&high).rounded);
        let [Some(value), Some(slope)] = [self.derivative(order)?, self.derivative(order + 1)?] else {
            return Err(Error::unsupported(format!(
                "cannot solve for {}: no rule gives the derivative",
                solver.unknown
            )));
        };
        let digits = solver.digits + SPARE_DIGITS;
        let at = |expr: &Expr, place: &Rational, digits| {
            let value = expr.with_value(&solver.unknown, &Expr::number(place));
            eval::to_digits(&value, digits, Field::Real, solver.budget).map(|value| value.real)
        };
        let step = Expr::variable(solver.unknown.clone()) - value.clone() / slope;
        for _ in 0..NEWTON_STEPS {
            let next = at(&step, &root, digits + 5)?;
            let error = &next.abs() * &Rational::from(10).pow(-(digits as i32));
            let has_settled = (&next - &root).abs() < error;
            root = next;
            if has_settled {
                let [below, above] = [&root - &error, &root + &error];
                let is_inside = low.rounded < below && above < high.rounded;
                if is_inside && at(&value, &below, 1)?.sign() != at(&value, &above, 1)?.sign() {
                    let value = Substitute { expr: Expr::decimal(root.clone()), is_exact: false };
                    return Ok(Place { value, rounded: root, is_edge: false });
                }
                break;
            }
        }
        Err(self.unclear(&low))
    }
}
