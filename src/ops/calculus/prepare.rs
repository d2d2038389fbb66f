//! Brings a formula to the form that series are taken of: for all large values of the variable it is the same,
//! but it is seen to have a value there, and each of its functions is smooth where its argument goes.

use std::cmp::Ordering;

use super::asymptotics::{Asymptotics, LARGE, Limit, small, undecided};
use super::expansion::no_series;
use super::identities::{instance, on_real_line, unfolded, unfolded_where};
use super::scalar::Scalar;
use crate::algebra::sum;
use crate::error::Result;
use crate::expr::{Domain, Expr, Function, Op, Rational};
use crate::limits::recurse;
use crate::{Error, ErrorKind};

/// How far left the poles of gamma are followed.
const FURTHEST_POLE: i64 = 100;
const HIGHEST_POLYGAMMA: i64 = 100;

impl Asymptotics {
    pub fn prepare(&mut self, expr: &Expr) -> Result<Expr> {
        let expr = expr.with_cases_decided(|difference, relation| {
            let difference = self.prepare(difference)?;
            self.sign(&difference).map(|sign| relation.admits(sign))
        })?;
        let (prepared, _) = unfolded(&expr).try_fold(|node, args: &[(Expr, bool)]| {
            self.budget.spend(10)?;
            let varies = args.iter().any(|(_, varies)| *varies) || (args.is_empty() && self.varies(node));
            let node = node.with_args(&args.iter().map(|(arg, _)| arg.clone()).collect::<Vec<_>>());
            if !varies || !matches!(node.op(), Op::Mul | Op::Div | Op::Pow | Op::Call(_) | Op::Apply(_)) {
                return Ok((node, varies));
            }
            if !self.prepared.contains_key(&node) {
                let prepared = recurse(|| self.prepare_node(&node))?;
                self.prepared.insert(prepared.clone(), prepared.clone());
                self.prepared.insert(node.clone(), prepared);
            }
            Ok::<_, Error>((self.prepared[&node].clone(), true))
        })?;
        Ok(prepared)
    }

    fn varies(&self, expr: &Expr) -> bool {
        expr.mentions(LARGE) || self.swings(expr)
    }

    /// The arguments are prepared already.
    fn prepare_node(&mut self, node: &Expr) -> Result<Expr> {
        use Function::{Abs, Acot, Arg, Atan2, Conj, Exp, Floor, Im, Ln, Re, Sign};
        let last = &node.args()[node.args().len() - 1];
        match (node.op(), node.args()) {
            _ if !self.varies(node) => {}
            (Op::Mul | Op::Div, _) => {
                if *node.op() == Op::Div && self.varies(last) {
                    self.require_nonzero(last)?;
                }
                // What cancels between exponentials should do so in the exponent.
                let (exponents, rest) = exponents_and_rest(node);
                if exponents.len() > 1 {
                    return Ok(rest * Expr::call(Exp, [sum(exponents)]));
                }
            }
            (Op::Call(Exp), _) => {}
            (Op::Pow, [base, exponent]) => return self.prepare_power(base, exponent),
            (Op::Call(Ln), _) if *last.op() == Op::Call(Exp) && !self.engine.complex => {
                return Ok(last.args()[0].clone());
            }
            (Op::Call(Ln), _) => {
                let (exponents, rest) = exponents_and_rest(last);
                if !exponents.is_empty() && !self.engine.complex {
                    return Ok(sum(exponents) + self.prepare(&Expr::call(Ln, [rest]))?);
                }
                self.require_positive(last, Ln.domain_error())?;
            }
            (Op::Call(function @ (Abs | Sign)), _) => {
                let sign = match self.sign(last) {
                    // Its size is all that matters of a part that swings through zero.
                    Err(_) if *function == Abs && self.swings(last) => return Ok(last.clone() * self.swing(node)),
                    Err(_) if self.swings(last) => return Ok(self.swing(node)),
                    Err(error) => self.sign_of_limit(last).map_err(|_| error)?,
                    Ok(sign) => Expr::integer(sign as i64),
                };
                return Ok(if *function == Abs { sign * last.clone() } else { sign });
            }
            (Op::Call(Acot), _) => {
                let is_zero = self.sign(last) == Ok(Ordering::Equal);
                let value = if is_zero { instance("pi/2", last) } else { unfolded_where(node, |call| call == Acot) };
                return self.prepare(&value);
            }
            (Op::Call(Atan2), [y, x]) => return self.prepare_angle(y, x),
            (Op::Call(Re | Im | Conj | Arg), _) if !self.engine.complex => {
                return self.prepare(&on_real_line(node.clone()));
            }
            (Op::Call(Floor), _) => return self.prepare_floor(node, last),
            _ if node.has_operations() => return Err(no_series(node)),
            _ => return self.prepare_call(node),
        }
        Ok(node.clone())
    }

    fn sign_of_limit(&mut self, expr: &Expr) -> Result<Expr> {
        match self.limit(expr)? {
            Limit::Finite(value) if !self.engine.complex => {
                self.require_fixed_nonzero(&value.expr())?;
                Ok(Expr::call(Function::Sign, [value.expr()]))
            }
            _ => Err(undecided("a sign could not be determined")),
        }
    }

    /// Where the sign depends on a parameter, the formula is taken for the values that give it one.
    fn require_positive(&mut self, expr: &Expr, otherwise: Error) -> Result<()> {
        if self.engine.complex {
            return match self.limit(expr)? {
                // Only the negative reals cancel their own size.
                Limit::Finite(value) if value.expr().is_constant() => {
                    self.require_fixed_nonzero(&(value.expr() + Expr::call(Function::Abs, [value.expr()])))
                }
                Limit::Finite(value) => self.require_fixed_nonzero(&value.expr()),
                Limit::Infinite(_) => Err(undecided("the point is a branch point")),
            };
        }
        match self.sign(expr) {
            Ok(Ordering::Greater) => Ok(()),
            Ok(_) => Err(otherwise),
            Err(_) => self.require_nonzero(expr),
        }
    }

    fn prepare_power(&mut self, base: &Expr, exponent: &Expr) -> Result<Expr> {
        let no_value = || Error::undefined("a power of a negative number has no real value here");
        let simplified = self.scalar(exponent)?;
        if simplified.fraction().is_some_and(|count| count.is_integer() && count.is_positive()) {
            return Ok(base.clone().pow(simplified.expr()));
        }
        let sign = self.sign(base).ok();
        if sign == Some(Ordering::Equal) {
            let power = Expr::integer(0).pow(Expr::integer(self.sign(exponent)? as i64));
            return Ok(self.scalar(&power)?.expr());
        }
        if self.varies(&simplified.expr()) {
            // Such a power is meant at the integers, as in a sequence, or may have only integers for its exponent.
            let may_alternate = sign.is_none_or(|sign| sign.is_lt() && !self.varies(base)) && !self.engine.complex;
            if may_alternate && self.is_unbounded(exponent) {
                let size = Expr::call(Function::Exp, [exponent.clone() * instance("ln(abs(?a))", base)]);
                return Ok(self.swing(&base.clone().pow(exponent.clone())) * self.prepare(&size)?);
            }
            if sign == Some(Ordering::Less) && (!self.varies(base) || self.swings(exponent)) {
                return Err(undecided("a negative number is raised to a varying power"));
            }
            self.require_positive(base, no_value())?;
            return self
                .prepare(&Expr::call(Function::Exp, [exponent.clone() * Expr::call(Function::Ln, [base.clone()])]));
        }
        let is_for_any_sign = match simplified.fraction() {
            Some(value) => value.is_integer() || !(value.has_even_denominator() || self.engine.complex),
            None => !(simplified.expr().is_constant() || self.engine.complex),
        };
        if is_for_any_sign {
            self.require_nonzero(base)?;
        } else {
            self.require_positive(base, no_value())?;
        }
        Ok(base.clone().pow(simplified.expr()))
    }

    /// Whether the formula is not seen to have a finite limit.
    fn is_unbounded(&mut self, expr: &Expr) -> bool {
        !matches!(self.limit(expr), Ok(Limit::Finite(_)))
    }

    /// `atan2` by an arctangent that has no jump where the point goes.
    fn prepare_angle(&mut self, y: &Expr, x: &Expr) -> Result<Expr> {
        let across = self.sign(x);
        let angle = match (&across, self.sign(y)) {
            (Ok(Ordering::Greater), _) => instance("atan(?a)", &(y.clone() / x.clone())),
            (Ok(Ordering::Less), Ok(Ordering::Equal)) => instance("pi", y),
            (Ok(Ordering::Equal), Ok(Ordering::Equal)) => return Err(Domain::OffOrigin.error(Function::Atan2)),
            (Err(_), Ok(Ordering::Equal)) => instance("arg(?a)", x),
            _ => instance("sign(?a)*pi/2", y) - instance("atan(?a)", &(x.clone() / y.clone())),
        };
        self.prepare(&angle)
    }

    fn prepare_floor(&mut self, node: &Expr, argument: &Expr) -> Result<Expr> {
        match self.limit(argument)? {
            _ if self.engine.complex => Err(no_series(node)),
            Limit::Finite(value) if !self.swings(&value.expr()) => {
                let floor = self.scalar(&Expr::call(Function::Floor, [value.expr()]))?.expr();
                let is_below = self.sign(&(argument.clone() - floor.clone()))?.is_lt();
                Ok(if is_below { floor - Expr::integer(1) } else { floor })
            }
            _ => Ok(argument.clone() - (self.swing(node) + Expr::integer(1)) / Expr::integer(2)),
        }
    }

    fn prepare_call(&mut self, node: &Expr) -> Result<Expr> {
        use Function::{Asin, Atan, Cos, Cosh, Erf, Factorial, Gamma, Polygamma, Sin, Sinh};
        let varying: Vec<_> = node.args().iter().filter(|arg| self.varies(arg)).collect();
        let [argument] = varying[..] else { return Err(no_series(node)) };
        let function = if let Op::Call(function) = node.op() { Some(*function) } else { None };
        let limit = match self.limit(argument) {
            Err(error) if error.kind() == ErrorKind::Unsupported && !self.engine.complex => {
                return if matches!(function, Some(Sin | Cos)) { Ok(self.swing(node)) } else { Err(error) };
            }
            limit => limit?,
        };
        let pattern = match (function, limit) {
            (Some(Sin | Cos | Sinh | Cosh | Erf), Limit::Finite(_)) => return Ok(node.clone()),
            (Some(wave @ (Sin | Cos)), _) => return Ok(self.far_wave(wave, argument)),
            (Some(Sinh), _) => "(exp(?a) - exp(-?a))/2",
            (Some(Cosh), _) => "(exp(?a) + exp(-?a))/2",
            (Some(Atan), Limit::Infinite(_)) => "sign(?a)*pi/2 - atan(1/?a)",
            (Some(Atan), _) if !self.engine.complex => return Ok(node.clone()),
            (Some(Asin), Limit::Infinite(_)) => return Err(Asin.domain_error()),
            (Some(Asin), Limit::Finite(end)) if end.fraction().is_some_and(|end| end.abs().is_one()) => {
                "2*atan(?a/(1 + sqrt(1 - ?a^2)))"
            }
            (Some(Asin | Atan), _) => {
                let gap = instance(if function == Some(Asin) { "1 - ?a^2" } else { "1 + ?a^2" }, argument);
                return self.require_positive(&gap, Asin.domain_error()).map(|()| node.clone());
            }
            (Some(Erf), Limit::Infinite(_)) => {
                let erf = self.far_erf(node, argument);
                return self.prepare(&erf);
            }
            (Some(Factorial), Limit::Infinite(Ordering::Greater)) => "?a*gamma(?a)",
            (Some(Gamma), Limit::Infinite(Ordering::Greater)) => {
                let gamma = self.far_gamma(argument)?;
                return self.prepare(&gamma);
            }
            (Some(Polygamma), Limit::Infinite(Ordering::Greater)) => {
                let order = node.args()[0].as_rational().and_then(|order| order.to_i64());
                let order = order.filter(|order| (0..=HIGHEST_POLYGAMMA).contains(order));
                let polygamma = self.far_polygamma(node, order.ok_or_else(|| no_series(node))?, argument);
                return self.prepare(&polygamma);
            }
            (Some(Gamma), Limit::Finite(place)) if is_near_pole(&place) => "gamma(?a + 1)/?a",
            (Some(Gamma | Polygamma) | None, Limit::Finite(place))
                if !self.swings(&place.expr()) && (function.is_none() || Some(argument) == node.args().last()) =>
            {
                return self.require_smooth(node, argument, &place).map(|()| node.clone());
            }
            _ => return Err(no_series(node)),
        };
        self.prepare(&instance(pattern, argument))
    }

    /// The function has a value and a slope at the place.
    fn require_smooth(&mut self, call: &Expr, argument: &Expr, place: &Scalar) -> Result<()> {
        let moved = place.expr() + small();
        let args: Vec<_> = call.args().iter().map(|arg| if arg == argument { &moved } else { arg }).cloned().collect();
        match self.series(&call.with_args(&args), &Expr::integer(0), 2) {
            Ok(Some(_)) => Ok(()),
            _ => Err(no_series(call)),
        }
    }
}

/// The exponents of the varying exponentials in a product, and the product without those.
fn exponents_and_rest(product: &Expr) -> (Vec<Expr>, Expr) {
    let exponent_of = |factor: &Expr| match (factor.op(), factor.args()) {
        (Op::Call(Function::Exp), [exponent]) if exponent.mentions(LARGE) => Some(exponent.clone()),
        _ => None,
    };
    let (mut exponents, mut rest) = (Vec::new(), Expr::integer(1));
    for (factor, divides) in product.factors() {
        match exponent_of(factor) {
            Some(exponent) => exponents.push(if divides { -exponent } else { exponent }),
            None if divides => rest = rest / factor.clone(),
            None => rest = rest * factor.clone(),
        }
    }
    (exponents, rest)
}

fn is_near_pole(place: &Scalar) -> bool {
    place.fraction().and_then(Rational::to_i64).is_some_and(|whole| (-FURTHEST_POLE..=0).contains(&whole))
}
