//! Taking invertible functions off the unknown.

use super::check::if_defined;
use super::rewrite::defined_as;
use super::{Candidate, Finish, Solver};
use crate::Error;
use crate::algebra::{Atom, Ring, primes, product, sum};
use crate::error::Result;
use crate::expr::Relation::{Equal, Greater, GreaterOrEqual, Less, NotEqual};
use crate::expr::{Constant, Expr, Function, Op, Rational};
use crate::poly::{Monomial, Poly, Var};

/// The base of a logarithm, and its argument.
pub fn as_logarithm(call: &Expr) -> Option<(Expr, &Expr)> {
    match (call.op(), call.args()) {
        (Op::Call(Function::Ln), [argument]) => Some((Expr::constant(Constant::E), argument)),
        (Op::Call(Function::Log2), [argument]) => Some((Expr::integer(2), argument)),
        (Op::Call(Function::Log10), [argument]) => Some((Expr::integer(10), argument)),
        (Op::Call(Function::Log), [argument, base]) => Some((base.clone(), argument)),
        _ => None,
    }
}

impl Solver<'_> {
    /// The candidates for which an atom has the value of `root`.
    pub(super) fn undo(&mut self, atom: &Atom, root: &Candidate) -> Result<Vec<Candidate>> {
        let Some(value) = root.value.clone() else { return Ok(vec![root.clone()]) };
        let index = Expr::integer(atom.index.into());
        let mut root = root.clone();
        if (atom.index > 1 || atom.unit.is_some()) && self.may_be_zero(&value)? {
            root.multiplicity = None;
        }
        let Some(unit) = &atom.unit else {
            if atom.index > 1 && self.engine.complex {
                root = root.provided(atom.base.clone().pow(Expr::integer(1) / index.clone()) - value.clone(), Equal);
            } else if atom.index.is_multiple_of(2) {
                root = root.provided(value.clone(), GreaterOrEqual);
            }
            let root = if atom.index > 1 { root.map(|value| value.pow(index)) } else { root };
            return match atom.base.op() {
                Op::Call(_) | Op::Apply(_) if !matches!(atom.relation, Some((1, _))) => self.invert(&atom.base, &root),
                _ => self.set_equal(&atom.base, &root),
            };
        };
        let power = atom.base.clone().pow(unit.clone());
        match (atom.base.mentions(&self.unknown), unit.mentions(&self.unknown)) {
            _ if self.engine.complex => Err(self.refusal(&power, "takes its complex values infinitely often")),
            (false, _) if self.real_sign(&atom.base)?.is_none_or(|sign| sign.is_gt()) => {
                self.by_exponent(&atom.base, unit, index, &root)
            }
            (true, false) => self.by_base(&atom.base, &(unit.clone() / index).tidied(), &root),
            (true, true) => self.by_sizes(&atom.base, unit, &root),
            _ => Err(self.refusal(&power, "has no inverse that the solver knows")),
        }
    }

    /// The candidates for which `base^(unit/index)` has the value of `root`, where the base is free of the unknown.
    fn by_exponent(&mut self, base: &Expr, unit: &Expr, index: Expr, root: &Candidate) -> Result<Vec<Candidate>> {
        let value = root.value.clone().expect("only a value is undone");
        let less_one = |expr: &Expr| expr.clone() - Expr::integer(1);
        let is_one = value.as_rational().is_some_and(|value| value.is_one());
        let general = if is_one {
            root.map(|_| Expr::integer(0))
        } else {
            let logarithm = self.logarithm(&value)? * index / self.logarithm(base)?;
            let root = root.map(|_| logarithm).provided(base.clone(), Greater).provided(less_one(base), NotEqual);
            root.provided(value.clone(), Greater)
        };
        let mut candidates = self.set_equal(unit, &general)?;
        if base.is_constant() {
            return Ok(candidates);
        }
        // The powers of 1, and those of 0 that there are, are all alike.
        for flat in [0, 1].map(Expr::integer) {
            let every = Candidate::every_value().provided(base.clone() - flat.clone(), Equal);
            candidates.push(every.provided(value.clone() - flat, Equal).within(root));
        }
        // A negative base has powers only at scattered exponents.
        let open = if is_one { (base.clone() + Expr::integer(1), Equal) } else { (base.clone(), Less) };
        if value.as_rational().is_none_or(|value| !value.is_zero()) {
            self.leave_open(open)?;
        }
        Ok(candidates)
    }

    /// At zero, a root or an absolute value has no slope, so a multiplicity means nothing.
    fn may_be_zero(&self, value: &Expr) -> Result<bool> {
        Ok(if_defined(self.may_vanish(value))?.unwrap_or(false))
    }

    fn invert(&mut self, call: &Expr, root: &Candidate) -> Result<Vec<Candidate>> {
        use Function::*;
        let value = root.value.clone().expect("only a value is undone");
        let unknown = self.unknown.clone();
        if let Some((base, argument)) = as_logarithm(call) {
            let mut candidates = Vec::new();
            let (target, root) = match base.mentions(&unknown) {
                false => (argument.clone(), root.map(|value| base.pow(value))),
                true if argument.mentions(&unknown) && self.engine.complex => {
                    return Err(self.refusal(call, "has it in two places"));
                }
                true if argument.mentions(&unknown) => {
                    (argument.clone() - base.pow(value.clone()), root.map(|_| Expr::integer(0)))
                }
                true => {
                    // The logarithm of 1 is zero to every base.
                    let every = Candidate::every_value().provided(argument.clone() - Expr::integer(1), Equal);
                    candidates.push(every.provided(value.clone(), Equal).within(root));
                    let root = root.map(|value| argument.clone().pow(Expr::integer(1) / value));
                    (base, root.provided(value.clone(), NotEqual))
                }
            };
            let root = if self.engine.complex { root.provided(call.clone() - value, Equal) } else { root };
            candidates.extend(self.set_equal(&target, &root)?);
            return Ok(candidates);
        }
        let (&Op::Call(function), [argument], false) = (call.op(), call.args(), self.engine.complex) else {
            return Err(self.refusal(call, "has no inverse that the solver knows"));
        };
        let (zero, one, pi) = (Expr::integer(0), Expr::integer(1), Expr::constant(Constant::Pi));
        let right_angle = pi.clone() / Expr::integer(2);
        let from = |low: Expr, relation| root.clone().provided(value.clone() - low, relation);
        let between = |low: Expr, high: Expr, relation| from(low, relation).provided(high - value.clone(), relation);
        let (inverse, root) = match function {
            Abs => (None, from(zero, GreaterOrEqual)),
            Sinh => (Some(Asinh), root.clone()),
            Asinh => (Some(Sinh), root.clone()),
            Atanh => (Some(Tanh), root.clone()),
            Cosh => (Some(Acosh), from(one, GreaterOrEqual)),
            Acosh => (Some(Cosh), from(zero, GreaterOrEqual)),
            Tanh => (Some(Atanh), between(-one.clone(), one, Greater)),
            Asin => (Some(Sin), between(-right_angle.clone(), right_angle, GreaterOrEqual)),
            Acos => (Some(Cos), between(zero, pi, GreaterOrEqual)),
            Atan => (Some(Tan), between(-right_angle.clone(), right_angle, Greater)),
            Sin | Cos | Tan | Cot | Sec | Csc => return self.by_turns(call, root),
            Floor | Ceil => {
                let above =
                    if function == Floor { argument.clone() - value.clone() } else { value.clone() - argument.clone() };
                let every = Candidate::every_value().provided(Expr::call(Floor, [value.clone()]) - value, Equal);
                return Ok(vec![
                    every.provided(above.clone(), GreaterOrEqual).provided(above - one, Less).within(root),
                ]);
            }
            // Their definitions are one call, which the simplifier would turn back.
            Softplus | Asec | Acsc | Acoth | Asech | Acsch => {
                return self.invert(&defined_as(call).expect("the table has it"), root);
            }
            _ => return Err(self.refusal(call, "has no inverse that the solver knows")),
        };
        let mut root = root.map(|value| inverse.into_iter().fold(value, |value, inverse| Expr::call(inverse, [value])));
        if matches!(function, Abs | Acosh) && self.may_be_zero(&value)? {
            root.multiplicity = None;
        }
        let mut candidates = Vec::new();
        if matches!(function, Abs | Cosh) {
            candidates = self.set_equal(argument, &root.map(|value| -value))?;
        }
        candidates.extend(self.set_equal(argument, &root)?);
        Ok(candidates)
    }

    /// The candidates for which `expr` has the value of `root`.
    pub(super) fn set_equal(&mut self, expr: &Expr, root: &Candidate) -> Result<Vec<Candidate>> {
        let value = root.value.clone().expect("only a value is undone");
        if !self.may_hold(&root.conditions)? {
            return Ok(Vec::new());
        }
        if expr.as_variable().is_some() {
            return Ok(vec![root.clone()]);
        }
        self.show_value("undo the outer function", || expr.clone(), root);
        Ok(self.derived(&(expr.clone() - value))?.into_iter().map(|candidate| candidate.within(root)).collect())
    }

    /// Joins logarithms to one base into one; or takes the logarithms of two exponential terms.
    pub(super) fn by_logarithms(
        &mut self,
        ring: &Ring,
        parts: &[(Monomial, Poly)],
        vars: &[Var],
    ) -> Result<Option<Vec<Candidate>>> {
        if ring.complex || vars.iter().any(|var| ring.atom(*var).as_variable().is_some()) {
            return Ok(None);
        }
        let is_exponential = |var: &Var| {
            let Atom { base, unit, .. } = ring.atom(*var);
            unit.is_some()
                && (*base.op() == Op::Constant(Constant::E)
                    || base.as_rational().is_some_and(|base| base.is_positive()))
        };
        if let [(first, a), (second, b)] = parts
            && vars.iter().all(is_exponential)
            && ring.is_constant(b)
        {
            let count = |var: &Var| (*var, i64::from(second.degree_in(*var)) - i64::from(first.degree_in(*var)));
            let mut terms = Vec::new();
            for (power, divides) in ring.write_powers(vars.iter().map(count)) {
                let term = match power.args() {
                    [base, exponent] => exponent.clone() * self.logarithm(base)?,
                    exponent => exponent[0].clone(),
                };
                terms.push(if divides { -term } else { term });
            }
            let ratio = ring.write(&ring.quotient(a.neg(), b.clone())?);
            let root = Candidate::new(self.logarithm(&ratio)?, Finish::Tidy).provided(ratio, Greater);
            return self.set_equal(&sum(terms), &root).map(Some);
        }
        let Some((base, _)) = as_logarithm(&ring.atom(vars[0]).base).filter(|_| vars.len() > 1) else {
            return Ok(None);
        };
        let (mut joined, mut rest) = (Expr::integer(1), Poly::zero());
        for (monomial, coefficient) in parts {
            let atom = monomial.powers().first().map(|(var, _)| ring.atom(*var));
            let Some(atom) = atom else {
                rest = coefficient.neg();
                continue;
            };
            let is_plain = monomial.total_degree() == 1 && atom.index == 1 && atom.unit.is_none();
            match (as_logarithm(&atom.base), coefficient.as_constant()) {
                (Some((own, argument)), Some(count)) if is_plain && own == base && !base.mentions(&self.unknown) => {
                    joined = joined * argument.clone().pow(Expr::number(&count));
                }
                _ => return Ok(None),
            }
        }
        self.set_equal(&joined.tidied(), &Candidate::new(base.pow(ring.write_poly(&rest)), Finish::Tidy)).map(Some)
    }

    /// The exponent of a perfect power is taken out, so that `ln(8)/ln(2)` cancels.
    fn logarithm(&self, value: &Expr) -> Result<Expr> {
        let ln = |value: Expr| Expr::call(Function::Ln, [value]);
        let Some(number) = value.as_rational().filter(Rational::is_positive) else { return Ok(ln(value.clone())) };
        let (base, times) = primes::highest_power(&number, &primes::quick_factors(&number, self.budget)?);
        Ok(product(&times.into(), vec![(ln(Expr::number_in(&base, self.decimals)), false)], false))
    }

    /// The expression with each logarithm of a fraction written by those of its primes.
    pub(super) fn with_prime_logarithms(&self, expr: &Expr) -> Result<Expr> {
        expr.try_fold(|part, args| {
            let number = as_logarithm(part).and_then(|(_, argument)| argument.as_rational());
            let Some(number) = number.filter(Rational::is_positive) else { return Ok(part.with_args(args)) };
            let term = |(prime, times): &(Rational, i64)| {
                let logarithm = part.with_args(&[&[Expr::number(prime)], &args[1..]].concat());
                product(&(*times).into(), vec![(logarithm, false)], false)
            };
            Ok(sum(primes::quick_factors(&number, self.budget)?.iter().map(term)))
        })
    }

    pub(super) fn refusal(&self, part: &Expr, cause: &str) -> Error {
        Error::unsupported(format!("cannot solve for {}: {part:.60} {cause}", self.unknown))
    }
}
