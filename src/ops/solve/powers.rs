//! Powers of the unknown whose exponent is no plain fraction.
//!
//! A negative base has powers only at fractions with an odd denominator, and their sign is that of the same power of -1.

use super::period::with_calls;
use super::{Candidate, Finish, Solver, equals_zero};
use crate::algebra::{Ring, sum};
use crate::error::Result;
use crate::eval;
use crate::expr::Relation::{Equal, Greater, GreaterOrEqual, NotEqual};
use crate::expr::{Expr, Function, Op, Rational};
use crate::poly::{Monomial, Poly, Var};

/// Whether a power of -1 to a symbolic exponent is part of the formula.
pub fn has_power_of_minus_one(expr: &Expr) -> bool {
    expr.any(|part| *part.op() == Op::Pow && part.args()[0] == Expr::integer(-1) && !part.is_constant())
}

impl Solver<'_> {
    /// Whether a power with this exponent is known to be undefined for negative bases.
    pub(super) fn needs_base_of_one_sign(&self, exponent: &Expr) -> bool {
        match exponent.as_rational() {
            Some(exponent) => exponent.has_even_denominator(),
            None => matches!(exponent.op(), Op::Constant(_)) || eval::is_irrational(exponent, self.budget),
        }
    }

    /// The candidates for which `base^exponent` has the value of `root`, where the exponent is free of the unknown.
    pub(super) fn by_base(&mut self, base: &Expr, exponent: &Expr, root: &Candidate) -> Result<Vec<Candidate>> {
        let (value, one) = (root.value.clone().expect("only a value is undone"), Expr::integer(1));
        let root = Candidate { multiplicity: None, ..root.clone() };
        let sized = |size: Expr| {
            let general = root.map(|_| size.clone().pow(one.clone() / exponent.clone()));
            general.provided(exponent.clone(), NotEqual).provided(size, Greater)
        };
        let mut bases = match self.real_sign(exponent)? {
            Some(sign) if sign.is_gt() => {
                vec![
                    root.map(|value| value.pow(one.clone() / exponent.clone())).provided(value.clone(), GreaterOrEqual),
                ]
            }
            _ => {
                let zero = root.map(|_| Expr::integer(0)).provided(value.clone(), Equal);
                vec![sized(value.clone()), zero.provided(exponent.clone(), Greater)]
            }
        };
        if !self.needs_base_of_one_sign(exponent) && self.range_of(base).low < 0.0 {
            for (size, sign) in [(value.clone(), 1), (-value.clone(), -1)] {
                let parity = Expr::integer(-1).pow(exponent.clone()) - Expr::integer(sign);
                bases.push(sized(size).map(|size| -size).provided(parity, Equal));
            }
        }
        let mut candidates = Vec::new();
        for root in &bases {
            candidates.extend(self.set_equal(base, root)?);
        }
        candidates.push(
            Candidate::every_value().provided(exponent.clone(), Equal).provided(value - one, Equal).within(&root),
        );
        Ok(candidates)
    }

    /// The same, where both the base and the exponent hold the unknown. The sizes of the two sides must agree.
    pub(super) fn by_sizes(&mut self, base: &Expr, exponent: &Expr, root: &Candidate) -> Result<Vec<Candidate>> {
        let (value, power) = (root.value.clone().expect("only a value is undone"), base.clone().pow(exponent.clone()));
        let logarithm = |of: &Expr| Expr::call(Function::Ln, [Expr::call(Function::Abs, [of.clone()])]);
        let equation = match self.real_sign(&value)? {
            None => return Err(self.refusal(&power, "has no inverse that the solver knows")),
            Some(sign) if sign.is_eq() => base.clone(),
            Some(_) => exponent.clone() * logarithm(base) - logarithm(&value),
        };
        self.note("compare the sizes of the sides", || equals_zero(equation.clone()));
        let case = Candidate { multiplicity: None, ..root.clone() }.provided(power - value, Equal);
        Ok(self.derived(&equation)?.into_iter().map(|candidate| candidate.within(&case)).collect())
    }

    /// Powers of one base whose exponents are whole multiples of one of them, as powers of that power.
    pub(super) fn by_multiples(&mut self, ring: &Ring, factor: &Poly, vars: &[Var]) -> Result<Option<Vec<Candidate>>> {
        let base = &ring.atom(vars[0]).base;
        let exponent =
            |var: &Var| Some(ring.atom(*var)).filter(|atom| atom.base == *base && atom.index == 1)?.unit.clone();
        let exponents = vars.iter().map(exponent).collect::<Option<Vec<_>>>().filter(|_| base.mentions(&self.unknown));
        let Some(exponents) = exponents.filter(|_| !ring.complex) else { return Ok(None) };
        let powers = Vec::from_iter(vars.iter().map(|var| ring.write_poly(&Poly::var(*var))));
        for (unit, least) in exponents.iter().zip(&powers) {
            let counts = exponents.iter().map(|it| Ok(self.ratio(it, unit)?.filter(Rational::is_integer)));
            let Some(counts) = counts.collect::<Result<Option<Vec<_>>>>()? else { continue };
            let equation = with_calls(&ring.write_poly(factor), &powers, |power| {
                let place = powers.iter().position(|other| other == power).expect("it is one of them");
                least.clone().pow(Expr::number(&counts[place]))
            });
            return self.derived(&equation).map(Some);
        }
        Ok(None)
    }

    /// Two terms that are powers of one base: their quotient is one power, unless the base is zero.
    pub(super) fn by_one_power(&mut self, ring: &Ring, parts: &[(Monomial, Poly)]) -> Result<Option<Vec<Candidate>>> {
        let [(first, a), (second, b)] = parts else { return Ok(None) };
        let powers = || first.powers().iter().map(|it| (it, -1)).chain(second.powers().iter().map(|it| (it, 1)));
        let atoms = || powers().map(|((var, _), _): (&(Var, u32), i64)| ring.atom(*var));
        let Some(base) = atoms().find(|atom| atom.unit.is_some()).map(|atom| &atom.base) else { return Ok(None) };
        let is_mixed = atoms().any(|atom| atom.base != *base) || atoms().count() < 2;
        if is_mixed || !base.mentions(&self.unknown) || !ring.is_constant(b) || ring.complex {
            return Ok(None);
        }
        let exponent = self.simplified(&sum(powers().map(|((var, count), side)| {
            let atom = ring.atom(*var);
            let times = Expr::number(&Rational::new(side * i64::from(*count), atom.index.into()));
            atom.unit.clone().map_or(times.clone(), |unit| times * unit)
        })))?;
        let root = Candidate::new(ring.write(&ring.quotient(a.neg(), b.clone())?), Finish::Tidy);
        self.show_value("divide the powers", || base.clone().pow(exponent.clone()), &root);
        let mut candidates = match exponent.mentions(&self.unknown) {
            true => self.by_sizes(base, &exponent, &root)?,
            false => self.by_base(base, &exponent, &root)?,
        };
        let zeros = self.derived(base)?.into_iter();
        candidates.extend(zeros.map(|zero| Candidate { multiplicity: None, ..zero }));
        Ok(Some(candidates))
    }
}
