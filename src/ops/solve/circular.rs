//! Polynomials in several circular functions, brought to one function of one angle.

use super::period::circular;
use super::recognise::times_pi;
use super::rewrite::as_two_calls;
use super::{Candidate, Solver, equals_zero};
use crate::algebra::{Form, Fraction, Ring, product, sum, waves};
use crate::error::Result;
use crate::expr::Function::{Cos, Cot, Csc, Sec, Sin, Tan};
use crate::expr::Relation::Equal;
use crate::expr::{Expr, Rational};
use crate::poly::{Poly, Var};

const HIGHEST_MULTIPLE: i64 = 48;
/// In the ring of a polynomial on the circle.
const SINE: Var = 0;
const COSINE: Var = 1;
/// No text can name these.
const NAMES: [&str; 2] = ["sine'", "cosine'"];

/// Angles as whole multiples of one, each with what is added to that.
struct Multiples {
    unit: Expr,
    each: Vec<(i64, Expr)>,
}

impl Solver<'_> {
    /// The candidates of a polynomial in several circular functions, if their angles allow it.
    pub(super) fn on_circle(&mut self, ring: &Ring, factor: &Poly, vars: &[Var]) -> Result<Option<Vec<Candidate>>> {
        let calls = vars.iter().map(|var| ring.atom(*var).as_call().and_then(circular));
        let Some(calls) = calls.collect::<Option<Vec<_>>>().filter(|_| !ring.complex) else { return Ok(None) };
        if let Some(product) = as_product(ring, factor) {
            self.note("by the formulas for a sum or a difference, this is zero too", || equals_zero(product.tidied()));
            return self.derived(&product).map(Some);
        }
        let Some(Multiples { unit, each }) =
            self.multiples(&Vec::from_iter(calls.iter().map(|call| call.1.clone())))?
        else {
            return Ok(None);
        };
        let names = NAMES.map(Expr::variable);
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
        let shown = |poly: &Poly| in_angle(&circle, poly, &unit);
        self.note("in the sine and the cosine of one angle", || equals_zero(shown(&pending[0])));
        while let Some(poly) = pending.pop() {
            match smaller_factors(&circle, &poly)? {
                Some(factors) => {
                    self.note("one of its factors is zero", || Expr::list(factors.iter().map(shown).map(equals_zero)));
                    pending.extend(factors);
                }
                None => candidates.extend(self.in_one_function(&circle, &poly, &unit)?),
            }
        }
        Ok(Some(candidates))
    }

    /// The candidates of a polynomial in the sine and the cosine of an angle.
    fn in_one_function(&mut self, circle: &Ring, poly: &Poly, angle: &Expr) -> Result<Vec<Candidate>> {
        let of = |function, angle: &Expr| Expr::call(function, [angle.clone()]);
        for var in [COSINE, SINE] {
            let reduced = without_square(circle, poly, var)?;
            if reduced.degree_in(var) == 0 {
                return self.derived(&in_angle(circle, &reduced, angle));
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

/// A polynomial on the circle, as a formula in an angle.
fn in_angle(circle: &Ring, poly: &Poly, angle: &Expr) -> Expr {
    let calls = NAMES.iter().zip([Sin, Cos]).map(|(name, function)| (name, Expr::call(function, [angle.clone()])));
    calls.fold(circle.write_poly(poly), |formula, (name, call)| formula.with_value(name, &call))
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
