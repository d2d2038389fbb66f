//! Equations in the circular functions, brought to one function of one angle, which is then undone.

use std::f64::consts::PI;

use super::check::Substitute;
use super::period::circular;
use super::recognise::times_pi;
use super::rewrite::as_two_calls;
use super::{Candidate, Finish, Solver, equals_zero};
use crate::algebra::{Form, Fraction, Ring, product, sum, waves};
use crate::error::Result;
use crate::eval::{self, Interval};
use crate::expr::Function::{self, Acos, Asin, Atan, Cos, Cot, Csc, Sec, Sin, Tan};
use crate::expr::Relation::{Equal, GreaterOrEqual, NotEqual};
use crate::expr::{Expr, Rational};
use crate::poly::{Poly, Var};

/// An angle that is known to make no more turns than this is solved for turn by turn.
const MOST_TURNS: f64 = 100.0;
const HIGHEST_MULTIPLE: i64 = 48;
/// In the ring of a polynomial on the circle.
const SINE: Var = 0;
const COSINE: Var = 1;

/// Angles as whole multiples of one, each with what is added to that.
struct Multiples {
    unit: Expr,
    each: Vec<(i64, Expr)>,
}

impl Solver<'_> {
    /// The candidates for which a circular function of an angle has the value of `root`.
    pub(super) fn by_turns(&mut self, call: &Expr, root: &Candidate) -> Result<Vec<Candidate>> {
        let (function, angle) = circular(call).expect("the caller has looked");
        let (value, one) = (root.value.clone().expect("only a value is undone"), Expr::integer(1));
        let root = Candidate { multiplicity: None, ..root.clone() };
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
            return Ok(Vec::new());
        }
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
            None => Err(self.refusal(call, "is periodic, so the roots have no end")),
        }
    }

    /// The candidates of a polynomial in several circular functions, if their angles allow it.
    pub(super) fn on_circle(&mut self, ring: &Ring, factor: &Poly, vars: &[Var]) -> Result<Option<Vec<Candidate>>> {
        let calls = vars.iter().map(|var| ring.atom(*var).as_call().and_then(circular));
        let Some(calls) = calls.collect::<Option<Vec<_>>>().filter(|_| !ring.complex) else { return Ok(None) };
        if let Some(product) = as_product(ring, factor) {
            self.note("write the sum as a product, or the tangents as one sine", || equals_zero(product.tidied()));
            return self.derived(&product).map(Some);
        }
        let Some(Multiples { unit, each }) =
            self.multiples(&Vec::from_iter(calls.iter().map(|call| call.1.clone())))?
        else {
            return Ok(None);
        };
        let names = ["sine'", "cosine'"].map(Expr::variable);
        let plain = Ring::over(self.engine, Form::Quotient, &names, self.budget)?.0;
        let mut expanded = Vec::new();
        for ((function, _), (multiple, shift)) in calls.iter().zip(each) {
            let [sin, cos] = waves::of_sum(&[(0, multiple)], self.budget)?.map(|poly| plain.write_poly(&poly));
            let [shift_sin, shift_cos] = [Sin, Cos].map(|function| Expr::call(function, [shift.clone()]));
            let (sin, cos) =
                (sin.clone() * shift_cos.clone() + cos.clone() * shift_sin.clone(), cos * shift_cos - sin * shift_sin);
            expanded.push(match function {
                Sin => sin,
                Cos => cos,
                Tan => sin / cos,
                Cot => cos / sin,
                Sec => Expr::integer(1) / cos,
                _ => Expr::integer(1) / sin,
            });
        }
        let whole = ring.write_poly(factor).fold(|part, args| {
            let place = vars.iter().position(|var| ring.atom(*var).base == *part);
            place.map_or_else(|| part.with_args(args), |place| expanded[place].clone())
        });
        let (circle, values) = Ring::over(self.engine, Form::Quotient, &[&names[..], &[whole]].concat(), self.budget)?;
        let (mut candidates, mut pending) = (Vec::new(), vec![values[2].top.clone()]);
        while let Some(poly) = pending.pop() {
            match smaller_factors(&circle, &poly)? {
                Some(factors) => pending.extend(factors),
                None => candidates.extend(self.in_one_function(&circle, &poly, &unit)?),
            }
        }
        Ok(Some(candidates))
    }

    /// The candidates of a polynomial in the sine and the cosine of an angle.
    fn in_one_function(&mut self, circle: &Ring, poly: &Poly, angle: &Expr) -> Result<Vec<Candidate>> {
        let of = |function, angle: &Expr| Expr::call(function, [angle.clone()]);
        for (var, name, function) in [(COSINE, "sine'", Sin), (SINE, "cosine'", Cos)] {
            let reduced = without_square(circle, poly, var)?;
            if reduced.degree_in(var) == 0 {
                let equation = circle.write_poly(&reduced).with_value(name, &of(function, angle));
                return self.derived(&equation);
            }
        }
        let mut terms = Vec::new();
        for (sines, rest) in without_square(circle, poly, COSINE)?.coefficients_in(SINE) {
            let term = |(cosines, value): (u32, Poly)| (sines, cosines, circle.write_poly(&value));
            terms.extend(rest.coefficients_in(COSINE).into_iter().map(term));
        }
        let degree = terms.iter().map(|(sines, cosines, _)| sines + cosines).max().unwrap_or(0);
        let is_even = terms.iter().all(|(sines, cosines, _)| (degree - sines - cosines).is_multiple_of(2));
        let angle = if is_even { angle.clone() } else { self.simplified(&(angle.clone() / Expr::integer(2)))? };
        let (t, one) = (of(Tan, &angle), || Expr::integer(1));
        let power = |base: Expr, count: u32| if count == 0 { one() } else { base.pow(Expr::integer(count.into())) };
        let (square, mut all, mut at_pole) = (power(t.clone(), 2), Vec::new(), Vec::new());
        for (sines, cosines, value) in terms {
            let (rest, norm) = (degree - sines - cosines, one() + square.clone());
            // The tangent has no value where the sine is 1 and the cosine 0; that of half the angle, at 0 and -1.
            if is_even {
                at_pole.extend((cosines == 0).then(|| value.clone()));
                all.push(value * power(t.clone(), sines) * power(norm, rest / 2));
            } else {
                at_pole.extend((sines == 0).then(|| if cosines == 0 { value.clone() } else { -value.clone() }));
                let [sin, cos] = [Expr::integer(2) * t.clone(), one() - square.clone()];
                all.push(value * power(sin, sines) * power(cos, cosines) * power(norm, rest));
            }
        }
        self.note("write the sine and the cosine in terms of this", || t.clone());
        let mut candidates = self.derived(&sum(all))?;
        let at_pole = sum(at_pole);
        if self.may_vanish(&at_pole)? {
            let poles = self.derived(&of(Cos, &angle))?.into_iter();
            candidates.extend(poles.map(|pole| pole.provided(at_pole.clone(), Equal)));
        }
        Ok(candidates)
    }

    /// An angle that all are multiples of; or else one that their parts with the unknown are.
    fn multiples(&self, angles: &[Expr]) -> Result<Option<Multiples>> {
        let (ring, values) = Ring::over(self.engine, Form::Quotient, angles, self.budget)?;
        let varies = |var: &(Var, u32)| ring.atom(var.0).mentions(&self.unknown);
        let varying_part = |value: &Fraction| {
            let terms = value.top.terms().iter().filter(|(monomial, _)| monomial.powers().iter().any(varies));
            match ring.vars_with(&value.bottom, &self.unknown).is_empty() {
                true => ring.quotient(Poly::from_terms(terms.cloned().collect()), value.bottom.clone()),
                false => Ok(value.clone()),
            }
        };
        for parts in [values.clone(), values.iter().map(varying_part).collect::<Result<_>>()?] {
            let ratios = parts.iter().map(|part| ring.div(part, &parts[0]).ok()?.as_rational());
            let Some(ratios) = ratios.collect::<Option<Vec<_>>>() else { continue };
            let common = ratios.iter().fold(Rational::ONE, |common, ratio| common.gcd(ratio));
            let mut each = Vec::new();
            for ((ratio, part), value) in ratios.iter().zip(&parts).zip(&values) {
                let multiple = (ratio / &common).to_i64().filter(|multiple| multiple.abs() <= HIGHEST_MULTIPLE);
                let Some(multiple) = multiple else { return Ok(None) };
                each.push((multiple, ring.write(&ring.sub(value, part)?)));
            }
            return Ok(Some(Multiples { unit: ring.write(&parts[0].scale(&common)), each }));
        }
        Ok(None)
    }
}

/// For `f(a) = g(b)` or `f(a) = -g(b)`, of one kind, a formula that is zero wherever that holds.
fn as_product(ring: &Ring, factor: &Poly) -> Option<Expr> {
    let (first, second, sign) = as_two_calls(ring, factor)?;
    let is_of_tangents = |function| matches!(function, Tan | Cot);
    let ((f, a), (g, b)) = (circular(first)?, circular(second)?);
    let is_of_reciprocals = |function| matches!(function, Sec | Csc);
    if is_of_tangents(f) != is_of_tangents(g) || is_of_reciprocals(f) != is_of_reciprocals(g) {
        return None;
    }
    // Each is then a sine, a cosecant or a tangent, and those are odd.
    let turned = |function, angle: &Expr| match function {
        Cos | Sec | Cot => times_pi(&Rational::HALF) - angle.clone(),
        _ => angle.clone(),
    };
    let (a, b) = (turned(f, a), if sign.is_negative() { -turned(g, b) } else { turned(g, b) });
    let half = |angle| product(&Rational::HALF, vec![(angle, false)], false);
    Some(match is_of_tangents(f) {
        true => Expr::call(Sin, [a - b]),
        false => Expr::call(Cos, [half(a.clone() + b.clone())]) * Expr::call(Sin, [half(a - b)]),
    })
}

/// The polynomial with the square of the sine or the cosine written by the other.
fn without_square(circle: &Ring, poly: &Poly, var: Var) -> Result<Poly> {
    let square = Poly::one().sub(&Poly::var_power(SINE + COSINE - var, 2));
    poly.coefficients_in(var).into_iter().try_fold(Poly::zero(), |all, (exponent, value)| {
        let power = square.pow(exponent / 2, circle.budget)?;
        let power = if exponent % 2 == 1 { power.mul(&Poly::var(var), circle.budget)? } else { power };
        Ok(all.add(&value.mul(&power, circle.budget)?))
    })
}

/// Its factors on the circle, if it is seen to have several.
fn smaller_factors(circle: &Ring, poly: &Poly) -> Result<Option<Vec<Poly>>> {
    let forms = [without_square(circle, poly, COSINE)?, without_square(circle, poly, SINE)?];
    if forms[0].degree_in(COSINE) == 0 || forms[1].degree_in(SINE) == 0 {
        return Ok(None);
    }
    for form in forms {
        let factors = form.factor(circle.budget)?.factors;
        if !matches!(factors[..], [] | [(_, 1)]) {
            return Ok(Some(factors.into_iter().map(|(factor, _)| factor).collect()));
        }
    }
    Ok(None)
}
