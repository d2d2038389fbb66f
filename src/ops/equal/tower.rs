//! Quotients of polynomials over atoms whose relations are known, within one case of a proof.
//!
//! Wherever the case holds and the formula has a value, every relation holds and no denominator is zero. Atoms may
//! depend on each other in further ways: that can lose a proof, but cannot make a wrong one.

use std::cmp::Ordering;

use crate::eval::Field;
use crate::expr::{Constant, Expr, Name, Op, Rational};
use crate::poly::{Poly, Var};
use crate::work::{Budget, Spent};

pub const I: Var = 0;
pub const PI: Var = 1;

/// Why the work on a case stopped.
pub enum Halt {
    /// The formula has no value in this case, or nothing meets the case.
    Empty,
    /// It takes a case for each sign of this real polynomial.
    Split(Poly),
    GaveUp,
}

pub type Step<T> = Result<T, Halt>;

impl From<Spent> for Halt {
    fn from(_: Spent) -> Self {
        Self::GaveUp
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Quotient {
    pub top: Poly,
    pub bottom: Poly,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// Nothing is known of it but that equal arguments give equal values.
    Opaque(Op, Vec<Quotient>),
    /// The principal root, of this index, of a polynomial with whole coefficients. If it is real it is positive.
    Root(Poly, u32),
    /// `exp(unit/index)`
    Exp(Quotient, u32),
    /// `sin(unit/index)`. The next atom is its cosine.
    Sine(Quotient, u32),
    Cosine,
    /// `2*cos(pi/index)`, with an even index.
    Chord(u32),
    /// Of something positive.
    Ln(Poly),
    /// Of something positive.
    Atan(Quotient),
    /// `1/gamma`, which has a value everywhere.
    OverGamma {
        argument: Quotient,
        is_nonzero: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Atom {
    pub kind: Kind,
    pub written: Expr,
    pub is_real: bool,
    /// A power of the atom, and its value. An atom that a finer one has replaced has a value for its first power.
    pub relation: Option<(u32, Poly)>,
    /// Whether it holds a variable that the case has fixed. It is then read afresh, as a constant if it is one.
    pub is_retired: bool,
}

#[derive(Clone)]
pub struct Tower<'a> {
    pub field: Field,
    pub budget: &'a Budget,
    pub atoms: Vec<Atom>,
    /// The signs that make up the case.
    pub facts: Vec<(Poly, Ordering)>,
    /// Whether an atom has been replaced, so that what was read before is not in its normal form.
    pub is_stale: bool,
    /// A variable in which the formula is continuous, so that isolated values of it need no proof.
    pub generic: Option<Name>,
}

impl<'a> Tower<'a> {
    pub fn new(field: Field, budget: &'a Budget) -> Self {
        let mut tower = Self { field, budget, atoms: Vec::new(), facts: Vec::new(), is_stale: false, generic: None };
        for constant in [Constant::I, Constant::Pi] {
            let kind = Kind::Opaque(Op::Constant(constant), Vec::new());
            tower.add_atom(kind, Expr::constant(constant), constant == Constant::Pi);
        }
        tower.relate(I, 2, Poly::one().neg());
        tower
    }

    pub fn atom(&self, var: Var) -> &Atom {
        &self.atoms[var as usize]
    }

    pub fn add_atom(&mut self, kind: Kind, written: Expr, is_real: bool) -> Var {
        self.atoms.push(Atom { kind, written, is_real, relation: None, is_retired: false });
        self.atoms.len() as Var - 1
    }

    pub fn relate(&mut self, var: Var, power: u32, value: Poly) {
        self.atoms[var as usize].relation = Some((power, value));
    }

    pub fn replace(&mut self, var: Var, value: Poly) {
        self.relate(var, 1, value);
        self.is_stale = true;
    }

    /// The latest atom of which `test` makes something.
    pub fn find<T>(&self, test: impl Fn(&Kind) -> Step<Option<T>>) -> Step<Option<(Var, T)>> {
        self.budget.spend(self.atoms.len() as u64)?;
        for (var, atom) in self.atoms.iter().enumerate().rev().filter(|(_, atom)| !atom.is_retired) {
            if let Some(found) = test(&atom.kind)? {
                return Ok(Some((var as Var, found)));
            }
        }
        Ok(None)
    }

    /// The atom of a kind that has no index, which is made if it is new.
    pub fn intern(&mut self, kind: Kind, written: Expr, is_real: bool) -> Step<Quotient> {
        let is_same = |other: &Kind| match (&kind, other) {
            (Kind::Opaque(op, args), Kind::Opaque(other, others)) if op == other && args.len() == others.len() => {
                args.iter().zip(others).try_fold(true, |so_far, (a, b)| Ok(so_far && self.same(a, b)?))
            }
            (Kind::Ln(a), Kind::Ln(b)) => Ok(self.reduced(a.sub(b))?.is_zero()),
            (Kind::Atan(a), Kind::Atan(b)) => self.same(a, b),
            _ => Ok(false),
        };
        let known = self.find(|other| Ok(is_same(other)?.then_some(())))?;
        let var = known.map_or_else(|| self.add_atom(kind, written, is_real), |(var, ())| var);
        Ok(self.reduced(Poly::var(var))?.into())
    }

    pub fn opaque(&mut self, op: Op, args: &[Quotient]) -> Step<Quotient> {
        let written = Expr::new(op.clone(), args.iter().map(|arg| self.write(arg)));
        self.intern(Kind::Opaque(op, args.to_vec()), written, self.field == Field::Real)
    }

    /// With every relation applied.
    pub fn reduced(&self, mut poly: Poly) -> Step<Poly> {
        loop {
            self.budget.spend(1 + poly.work())?;
            let powers = poly.terms().iter().flat_map(|(monomial, _)| monomial.powers());
            let too_high = powers.filter_map(|&(var, exponent)| {
                self.atom(var).relation.as_ref().filter(|(power, _)| exponent >= *power).map(|found| (var, found))
            });
            let Some((var, (power, value))) = too_high.max_by_key(|(var, _)| *var) else { return Ok(poly) };
            let (high, low): (Vec<_>, Vec<_>) =
                poly.terms().iter().cloned().partition(|(monomial, _)| monomial.degree_in(var) >= *power);
            let lowered = high.into_iter().map(|(monomial, coefficient)| {
                (monomial.without(var).with(var, monomial.degree_in(var) - power), coefficient)
            });
            poly = Poly::from_terms(lowered.collect()).mul(value, self.budget)?.add(&Poly::from_terms(low));
        }
    }

    pub fn times(&self, a: &Poly, b: &Poly) -> Step<Poly> {
        self.reduced(a.mul(b, self.budget)?)
    }

    pub fn raised(&self, base: &Poly, count: u64) -> Step<Poly> {
        (0..u64::BITS - count.leading_zeros()).rev().try_fold(Poly::one(), |power, bit| {
            let square = self.times(&power, &power)?;
            if count >> bit & 1 == 1 { self.times(&square, base) } else { Ok(square) }
        })
    }

    pub fn quotient(&self, top: Poly, bottom: Poly) -> Step<Quotient> {
        let (mut top, mut bottom) = (self.reduced(top)?, self.reduced(bottom)?);
        if bottom.is_zero() {
            return Err(Halt::Empty);
        }
        if bottom.as_constant().is_none() {
            let common = top.gcd(&bottom, self.budget)?;
            (top, bottom) = (top.cofactor(&common, self.budget)?, bottom.cofactor(&common, self.budget)?);
        }
        let (content, bottom) = bottom.primitive();
        Ok(Quotient { top: top.scale(&content.recip()), bottom })
    }

    pub fn add(&self, a: &Quotient, b: &Quotient) -> Step<Quotient> {
        if a.bottom == b.bottom {
            return self.quotient(a.top.add(&b.top), a.bottom.clone());
        }
        let top = self.times(&a.top, &b.bottom)?.add(&self.times(&b.top, &a.bottom)?);
        self.quotient(top, self.times(&a.bottom, &b.bottom)?)
    }

    pub fn sub(&self, a: &Quotient, b: &Quotient) -> Step<Quotient> {
        self.add(a, &b.neg())
    }

    pub fn mul(&self, a: &Quotient, b: &Quotient) -> Step<Quotient> {
        self.quotient(self.times(&a.top, &b.top)?, self.times(&a.bottom, &b.bottom)?)
    }

    pub fn div(&self, a: &Quotient, b: &Quotient) -> Step<Quotient> {
        self.quotient(self.times(&a.top, &b.bottom)?, self.times(&a.bottom, &b.top)?)
    }

    pub fn whole_power(&self, base: &Quotient, count: &Rational) -> Step<Quotient> {
        let size = count.to_i64().ok_or(Halt::GaveUp)?.unsigned_abs();
        let (top, bottom) = (self.raised(&base.top, size)?, self.raised(&base.bottom, size)?);
        if count.is_negative() { self.quotient(bottom, top) } else { self.quotient(top, bottom) }
    }

    pub fn same(&self, a: &Quotient, b: &Quotient) -> Step<bool> {
        Ok(self.times(&a.top, &b.bottom)? == self.times(&b.top, &a.bottom)?)
    }

    pub fn is_real(&self, poly: &Poly) -> bool {
        poly.variables().iter().all(|var| self.atom(*var).is_real)
    }

    pub fn has_real_atoms(&self, value: &Quotient) -> bool {
        self.is_real(&value.top) && self.is_real(&value.bottom)
    }

    pub fn is_constant(&self, poly: &Poly) -> bool {
        poly.variables().iter().all(|var| self.atom(*var).written.is_constant())
    }

    pub fn write(&self, value: &Quotient) -> Expr {
        let top = self.write_poly(&value.top);
        if value.bottom == Poly::one() { top } else { top / self.write_poly(&value.bottom) }
    }

    pub fn write_poly(&self, poly: &Poly) -> Expr {
        let terms = poly.terms().iter().map(|(monomial, coefficient)| {
            monomial.powers().iter().fold(Expr::number(coefficient), |term, &(var, exponent)| {
                term * self.atom(var).written.clone().pow(Expr::integer(exponent.into()))
            })
        });
        terms.reduce(|sum, term| sum + term).unwrap_or_else(|| Expr::integer(0))
    }
}

/// The `a` and `b` of `a + b*atom`. Higher powers must not occur.
pub fn linear_in(poly: &Poly, atom: Var) -> [Poly; 2] {
    let slope = poly.derivative(atom);
    let free = poly.terms().iter().filter(|(monomial, _)| monomial.degree_in(atom) == 0);
    [Poly::from_terms(free.cloned().collect()), slope]
}

impl Quotient {
    pub fn as_rational(&self) -> Option<Rational> {
        Some(&self.top.as_constant()? / &self.bottom.as_constant()?)
    }

    pub fn scale(&self, factor: &Rational) -> Self {
        Self { top: self.top.scale(factor), bottom: self.bottom.clone() }
    }

    pub fn neg(&self) -> Self {
        self.scale(&Rational::MINUS_ONE)
    }

    pub fn plus(&self, number: &Rational) -> Self {
        Self { top: self.top.add(&self.bottom.scale(number)), bottom: self.bottom.clone() }
    }

    /// The term of a polynomial that holds no atom.
    pub fn constant_term(&self) -> Rational {
        let term = self.top.terms().last().filter(|(monomial, _)| monomial.is_one() && self.bottom == Poly::one());
        term.map_or(Rational::ZERO, |(_, coefficient)| coefficient.clone())
    }
}

impl From<Poly> for Quotient {
    fn from(top: Poly) -> Self {
        Self { top, bottom: Poly::one() }
    }
}

impl From<Rational> for Quotient {
    fn from(value: Rational) -> Self {
        Poly::constant(value).into()
    }
}
