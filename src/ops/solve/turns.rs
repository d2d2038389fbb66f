//! Undoing a circular function: the angles of one turn that have a value, and then the turns.

use std::f64::consts::PI;

use super::check::Substitute;
use super::period::circular;
use super::recognise::times_pi;
use super::{Candidate, Finish, Solver};
use crate::algebra::sum;
use crate::error::Result;
use crate::eval::{self, Interval};
use crate::expr::Function::{self, Acos, Asin, Atan, Cos, Cot, Csc, Sec, Sin, Tan};
use crate::expr::Relation::{GreaterOrEqual, NotEqual};
use crate::expr::{Expr, Rational};

/// An angle that is known to make no more turns than this is solved for turn by turn.
const MOST_TURNS: f64 = 100.0;

impl Solver<'_> {
    /// The candidates for which a circular function of an angle has the value of `root`.
    pub(super) fn by_turns(&mut self, call: &Expr, root: &Candidate) -> Result<Vec<Candidate>> {
        let (function, angle) = circular(call).expect("the caller has looked");
        let (value, one) = (root.value.clone().expect("only a value is undone"), Expr::integer(1));
        let (given, root) = (root, Candidate { multiplicity: None, ..root.clone() });
        let root = match function {
            Sec | Csc => root.map(|value| one.clone() / value).provided(value, NotEqual),
            _ => root,
        };
        let value = root.value.clone().expect("it is kept");
        let root = match function {
            Tan | Cot => root,
            _ => root.provided(value.clone() + one.clone(), GreaterOrEqual).provided(one - value, GreaterOrEqual),
        };
        if !self.may_hold(&root.conditions)? {
            self.show_value("rejected: the function has no such value", || call.clone(), given);
            return Ok(Vec::new());
        }
        self.show_value("a value of the function", || call.clone(), given);
        let first = self.principal_angle(function, &root)?;
        let is_at = |quarters: &[i64]| quarters.iter().any(|it| first.value == Some(times_pi(&Rational::new(*it, 2))));
        let (other, half_turns) = match function {
            Sin if is_at(&[0]) => (None, 1),
            Cos if is_at(&[1]) => (None, 1),
            Sin | Csc if is_at(&[-1, 1]) => (None, 2),
            Cos | Sec if is_at(&[0, 2]) => (None, 2),
            Sin | Csc => (Some(first.map(|angle| times_pi(&Rational::ONE) - angle)), 2),
            Cos | Sec => (Some(first.map(|angle| -angle)), 2),
            _ => (None, 1),
        };
        let mut candidates = Vec::new();
        for start in [first].into_iter().chain(other) {
            for turns in self.turns(call, &start, half_turns)? {
                candidates.extend(self.set_equal(angle, &start.map(|start| sum([start, turns])))?);
            }
        }
        Ok(candidates)
    }

    /// One angle with this sine, cosine, tangent or cotangent: a multiple of pi if it is one, though the value be rounded.
    fn principal_angle(&self, function: Function, root: &Candidate) -> Result<Candidate> {
        let value = root.value.clone().expect("only a value is undone");
        let sign = self.real_sign(&value)?;
        let odd = |inverse, value: Expr| match sign.is_some_and(|sign| sign.is_lt()) {
            true => -Expr::call(inverse, [-value]),
            false => Expr::call(inverse, [value]),
        };
        let angle = match function {
            Sin | Csc => odd(Asin, value),
            Cos | Sec => Expr::call(Acos, [value]),
            Tan => odd(Atan, value),
            _ if sign.is_some_and(|sign| sign.is_ne()) => odd(Atan, Expr::integer(1) / value),
            _ => times_pi(&Rational::HALF) - Expr::call(Atan, [value]),
        };
        let share = Substitute { expr: angle.clone() / times_pi(&Rational::ONE), is_exact: root.is_exact() };
        let mut root = root.map(|_| angle);
        if let Some(share) = self.fraction(&share)? {
            root.conditions.retain(|(condition, _)| !condition.is_constant());
            (root.value, root.finish) = (Some(times_pi(&share)), Finish::Tidy);
        }
        Ok(root)
    }

    /// What may be added to `start`: each number of turns that the angle can reach, or else a counted number of them.
    fn turns(&self, call: &Expr, start: &Candidate, half_turns: i64) -> Result<Vec<Expr>> {
        let (start, period) = (start.value.as_ref().expect("it is an angle"), half_turns as f64 * PI);
        let reached = self.range_of(&call.args()[0]).plus(eval::enclosure(start, Interval::ALL).negated());
        let [first, last] = [(reached.low / period - 1e-6).ceil(), (reached.high / period + 1e-6).floor()];
        if start.is_constant() && last - first <= MOST_TURNS && first.abs() < 1e6 {
            return Ok((first as i64..=last as i64).map(|count| times_pi(&(count * half_turns).into())).collect());
        }
        match self.reach.counter.clone().filter(|counter| !start.mentions(counter)) {
            Some(counter) => Ok(vec![times_pi(&half_turns.into()) * Expr::variable(counter)]),
            None => Err(self.refusal(call, "is periodic, so there are infinitely many roots")),
        }
    }
}
