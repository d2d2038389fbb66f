//! A proved bound on the part of an integral that lies next to a singular or infinite end.

use rustc_hash::FxHashMap;

use super::asymptotics::{Asymptotics, Limit, large};
use super::derivative::derivative;
use super::growth::{Beyond, Growth};
use super::identities::{instance, unfolded_where};
use super::limit::along;
use crate::eval::Ball;
use crate::expr::{Expr, Function, Name, Op, Rational};

/// How many derivatives may be taken of a part whose terms cancel. Each is tried in turn.
const DEPTHS: [usize; 5] = [0, 1, 2, 4, 8];

/// What finding one limit counts for, beyond the work that it reports.
const WORK_PER_LIMIT: u64 = 50_000;

pub struct Tail {
    integrand: Expr,
    variable: Name,
    /// The variable is `s` to this power, where `s` is large: 1 towards infinity, and -1 towards zero.
    side: i64,
    /// The first of [`DEPTHS`] that may be enough.
    depth: usize,
    asymptotics: Asymptotics,
    limits_and_slopes: FxHashMap<Expr, Option<[Expr; 2]>>,
}

impl Tail {
    pub fn new(integrand: &Expr, variable: &Name, side: i64, asymptotics: Asymptotics) -> Self {
        let (integrand, variable) = (prepared(integrand), variable.clone());
        Self { integrand, variable, side, depth: 0, asymptotics, limits_and_slopes: FxHashMap::default() }
    }

    pub fn side(&self) -> i32 {
        self.side as i32
    }

    /// Whether terms of the integrand were seen to cancel towards the end.
    pub fn cancels(&self) -> bool {
        self.depth > 0
    }

    pub fn integral(&mut self, beyond: &Beyond) -> Option<Ball> {
        let integrand = self.integrand.clone().with_cases_decided(|difference, relation| {
            let sign = DEPTHS.iter().find_map(|depth| self.growth(difference, *depth, beyond)?.sign());
            sign.map(|sign| relation.admits(sign.cmp(&0))).ok_or(None::<crate::Error>)
        });
        let integrand = integrand.ok()?;
        (self.depth..DEPTHS.len()).find_map(|depth| {
            let growth = self.growth(&integrand, DEPTHS[depth], beyond)?;
            let value = beyond.whole_integral(&self.per_step(growth))?;
            self.depth = depth;
            Some(value)
        })
    }

    /// Times the speed at which the variable moves as `s` grows.
    fn per_step(&self, growth: Growth) -> Growth {
        growth.times_power(&Rational::from(self.side - 1))
    }

    fn growth(&mut self, expr: &Expr, depth: usize, beyond: &Beyond) -> Option<Growth> {
        let growth = expr.try_fold(|node, args: &[Growth]| {
            beyond.budget.spend(100).map_err(drop)?;
            let plain = self.of_node(node, args, beyond);
            let may_improve = depth > 0 && matches!(node.op(), Op::Add | Op::Sub | Op::Call(_)) && !node.is_constant();
            if !may_improve || plain.as_ref().is_some_and(Growth::is_sharp) {
                return plain.ok_or(());
            }
            let closer = match as_quotient(node) {
                [top, bottom] if bottom != Expr::integer(1) => self.growth(&(top / bottom), depth, beyond),
                _ => self.by_slope(node, depth - 1, beyond),
            };
            if closer.as_ref().is_some_and(Growth::is_sharp) { closer } else { plain.or(closer) }.ok_or(())
        });
        growth.ok()
    }

    fn of_node(&self, node: &Expr, args: &[Growth], beyond: &Beyond) -> Option<Growth> {
        let up_to_one = || Ball::around_zero(0, beyond.precision);
        let constant = |expr: &Expr| beyond.value(|_| expr.clone(), &up_to_one());
        match (node.op(), args) {
            (Op::Variable(_), _) => Some(beyond.one().times_power(&self.side.into())),
            _ if node.is_constant() => constant(node).map(Growth::from),
            (Op::Neg, [a]) => Some(a.clone().negated()),
            (Op::Add, [a, b]) => beyond.sum(a, b),
            (Op::Sub, [a, b]) => beyond.sum(a, &b.clone().negated()),
            (Op::Mul, [a, b]) => beyond.product(a, b),
            (Op::Div, [a, b]) => beyond.quotient(a, b),
            (Op::Pow, [base, exponent]) => match node.args()[1].small_value() {
                Some(exponent) => beyond.power(base, &exponent),
                None => beyond.exp(&beyond.product(exponent, &beyond.ln(base)?)?),
            },
            (Op::Call(Function::Exp), [a]) => beyond.exp(a),
            (Op::Call(Function::Ln), [a]) => beyond.ln(a),
            (Op::Call(Function::Abs), [a]) => Some(a.clone().abs()),
            (Op::Call(Function::Sign), [a]) => {
                Some(a.sign().map_or_else(up_to_one, |sign| beyond.number(&sign.into())).into())
            }
            (Op::Call(function), [a]) => {
                let values = beyond.values(a).and_then(|a| beyond.value(|x| Expr::call(*function, [x]), &a));
                match function {
                    Function::Sin | Function::Cos => Some(values.unwrap_or_else(up_to_one).into()),
                    Function::Floor => values.map(Growth::from).or_else(|| beyond.sum(a, &up_to_one().into())),
                    _ => values.map(Growth::from),
                }
            }
            _ => None,
        }
    }

    /// A part without jumps is its limit, less the integral of its slope from here to the end.
    fn by_slope(&mut self, part: &Expr, depth: usize, beyond: &Beyond) -> Option<Growth> {
        if !self.limits_and_slopes.contains_key(part) {
            let found = self.limit_and_slope(part, beyond);
            self.limits_and_slopes.insert(part.clone(), found);
        }
        let [limit, slope] = self.limits_and_slopes[part].clone()?;
        let slope = self.growth(&slope, depth, beyond)?;
        let to_come = beyond.integral(&self.per_step(slope))?.times(&beyond.number(&(-self.side).into()));
        beyond.sum(&self.growth(&limit, 0, beyond)?, &to_come)
    }

    fn limit_and_slope(&mut self, part: &Expr, beyond: &Beyond) -> Option<[Expr; 2]> {
        beyond.budget.spend(WORK_PER_LIMIT).ok()?;
        if part.any(|node| matches!(node.op(), Op::Call(Function::Floor | Function::Sign)) && !node.is_constant()) {
            return None;
        }
        let path = if self.side > 0 { large() } else { Expr::integer(1) / large() };
        let Limit::Finite(limit) = along(&mut self.asymptotics, part, &self.variable, path).ok()? else { return None };
        let variable = Expr::variable(self.variable.clone());
        let slope = derivative(&self.asymptotics.engine, part, &variable, beyond.budget).ok()?;
        Some([limit.expr(), prepared(&slope)])
    }
}

/// In the few functions whose growth is known.
fn prepared(expr: &Expr) -> Expr {
    let without_tanh = expr.fold(|node, args| match (node.op(), args) {
        (Op::Call(Function::Tanh), [a]) if !node.is_constant() => instance("1 - 2/(exp(2*?a) + 1)", a),
        _ => node.with_args(args),
    });
    unfolded_where(&without_tanh, |_| true)
}

/// Over one denominator, terms that are infinite at the end become finite.
fn as_quotient(expr: &Expr) -> [Expr; 2] {
    let one = || Expr::integer(1);
    let times = |a: &Expr, b: &Expr| match (*a == one(), *b == one()) {
        (true, _) => b.clone(),
        (_, true) => a.clone(),
        _ => a.clone() * b.clone(),
    };
    expr.fold(|node, args: &[[Expr; 2]]| match (node.op(), args) {
        _ if node.is_constant() => [node.clone(), one()],
        (Op::Neg, [[a, b]]) => [-a.clone(), b.clone()],
        (Op::Add | Op::Sub, [[a, b], [c, d]]) => [node.with_args(&[times(a, d), times(c, b)]), times(b, d)],
        (Op::Mul, [[a, b], [c, d]]) => [times(a, c), times(b, d)],
        (Op::Div, [[a, b], [c, d]]) if node.args()[1].is_constant() => [a.clone() / c.clone(), times(b, d)],
        (Op::Div, [[a, b], [c, d]]) => [times(a, d), times(b, c)],
        _ => [node.clone(), one()],
    })
}
