//! Expressions as quotients of polynomials, whose variables stand for the parts that are not arithmetic.
//!
//! A quotient has its expression's value wherever that has one, so its denominator is not zero there.

mod algebraic;
mod arithmetic;
mod power;
pub mod primes;
mod read;
mod relations;
pub mod waves;
mod write;

use rustc_hash::FxHashMap;

pub use relations::{Square, square_of};
pub use write::{plus_first, product, radical, signed_terms, sum};

use crate::error::Result;
use crate::expr::{Expr, Op, Rational};
use crate::poly::{Poly, Var};
use crate::work::Budget;

/// What the ring asks about the parts that are not arithmetic. The engine answers, from the layer above.
pub trait Simplify {
    fn is_complex(&self) -> bool;
    /// The best form, with nothing rounded.
    fn simplest(&self, expr: &Expr, complex: bool) -> Result<Expr>;
    fn exact_value(&self, call: &Expr) -> Option<Rational>;
}

/// A quotient in lowest terms. The denominator is primitive, so it is 1 for a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fraction {
    pub top: Poly,
    pub bottom: Poly,
}

/// What a variable of the ring stands for: `base^(unit/index)`.
#[derive(Clone, Debug)]
pub struct Atom {
    pub base: Expr,
    /// The part of the exponent that is not a number: the `x` of `exp(x/2)`.
    pub unit: Option<Expr>,
    pub index: u32,
    /// A power of the base that is known in earlier atoms: `i^2` is -1, and the base of a root is its radicand.
    pub relation: Option<(u32, Fraction)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Everything goes over one denominator.
    Quotient,
    /// A sum that divides is an atom, and the arguments of functions are multiplied out.
    Expanded,
}

pub struct Ring<'a> {
    engine: &'a dyn Simplify,
    pub budget: &'a Budget,
    form: Form,
    /// Whether numbers are written as decimals where those end.
    pub decimals: bool,
    pub complex: bool,
    atoms: Vec<Atom>,
    /// By base and unit.
    vars: FxHashMap<(Expr, Option<Expr>), Var>,
    simplified: FxHashMap<Expr, Expr>,
    shared: FxHashMap<Expr, Fraction>,
    /// How many powers that may be roots or exponentials are being read, one within another.
    open_powers: u32,
    /// Whether an atom's index has grown, which changes the meaning of what was read before.
    is_stale: bool,
}

impl<'a> Ring<'a> {
    /// A ring that can express all of `exprs`, and their values in it.
    pub fn over(
        engine: &'a dyn Simplify,
        form: Form,
        exprs: &[Expr],
        budget: &'a Budget,
    ) -> Result<(Self, Vec<Fraction>)> {
        let mut ring = Self {
            engine,
            budget,
            form,
            decimals: exprs.iter().any(Expr::has_decimals),
            complex: engine.is_complex() || exprs.iter().any(Expr::has_imaginary_unit),
            atoms: Vec::new(),
            vars: FxHashMap::default(),
            simplified: FxHashMap::default(),
            shared: FxHashMap::default(),
            open_powers: 0,
            is_stale: false,
        };
        loop {
            let values = exprs.iter().map(|expr| ring.read(expr, read::Calls::Raw)).collect::<Result<_>>();
            if !std::mem::take(&mut ring.is_stale) {
                return Ok((ring, values?));
            }
            ring.shared.clear();
            ring.atoms.iter_mut().for_each(|atom| atom.relation = None);
        }
    }

    pub fn of(engine: &'a dyn Simplify, form: Form, expr: &Expr, budget: &'a Budget) -> Result<(Self, Fraction)> {
        let (ring, mut values) = Self::over(engine, form, std::slice::from_ref(expr), budget)?;
        Ok((ring, values.remove(0)))
    }

    pub fn atom(&self, var: Var) -> &Atom {
        &self.atoms[var as usize]
    }

    /// The variables of a polynomial whose atoms mention a name, ascending.
    pub fn vars_with(&self, poly: &Poly, name: &str) -> Vec<Var> {
        poly.variables().into_iter().filter(|var| self.atom(*var).mentions(name)).collect()
    }

    /// The coefficients of the powers of `var`, highest first, without those that the engine shows to be zero.
    pub fn coefficients(&self, poly: &Poly, var: Var) -> Result<Vec<(u32, Poly)>> {
        let mut kept = Vec::new();
        for (exponent, coefficient) in poly.coefficients_in(var) {
            if !self.is_zero(&coefficient)? {
                kept.push((exponent, coefficient));
            }
        }
        Ok(kept)
    }

    /// Whether a polynomial is proved zero, by relations between its atoms too.
    pub fn is_zero(&self, poly: &Poly) -> Result<bool> {
        if poly.len() < 2 || poly.variables().iter().all(|var| self.atom(*var).as_variable().is_some()) {
            return Ok(poly.is_zero());
        }
        Ok(self.simplify(&self.write_poly(poly))?.as_rational().is_some_and(|value| value.is_zero()))
    }

    /// The engine's best form, with nothing rounded.
    pub fn simplify(&self, expr: &Expr) -> Result<Expr> {
        self.budget.spend(1000 + 20 * expr.subterm_count())?;
        self.budget.pay_for(|| self.engine.simplest(expr, self.complex))?
    }
}

impl Atom {
    /// The name, if the atom is just a variable.
    pub fn as_variable(&self) -> Option<&str> {
        self.base.as_variable().filter(|_| self.index == 1 && self.unit.is_none()).map(|name| &**name)
    }

    /// The call, if the atom is just that.
    pub fn as_call(&self) -> Option<&Expr> {
        Some(&self.base).filter(|base| matches!(base.op(), Op::Call(_)) && self.index == 1 && self.unit.is_none())
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.base.mentions(name) || self.unit.as_ref().is_some_and(|unit| unit.mentions(name))
    }

    pub fn is_constant(&self) -> bool {
        self.base.is_constant() && self.unit.as_ref().is_none_or(Expr::is_constant)
    }

    /// The lowest power of the atom that earlier atoms express, and its value.
    pub fn period(&self) -> Option<(u32, &Fraction)> {
        self.relation.as_ref().map(|(power, value)| (power * self.index, value))
    }
}

impl Fraction {
    pub fn is_zero(&self) -> bool {
        self.top.is_zero()
    }

    pub fn bytes(&self) -> u64 {
        self.top.bytes() + self.bottom.bytes()
    }

    pub fn is_polynomial(&self) -> bool {
        self.bottom.as_constant().is_some()
    }

    pub fn as_rational(&self) -> Option<Rational> {
        self.top.as_constant().filter(|_| self.is_polynomial())
    }

    pub fn scale(&self, factor: &Rational) -> Self {
        Self { top: self.top.scale(factor), bottom: if factor.is_zero() { Poly::one() } else { self.bottom.clone() } }
    }

    pub fn neg(&self) -> Self {
        self.scale(&Rational::MINUS_ONE)
    }
}

impl From<Poly> for Fraction {
    fn from(top: Poly) -> Self {
        Self { top, bottom: Poly::one() }
    }
}

impl From<Rational> for Fraction {
    fn from(value: Rational) -> Self {
        Poly::constant(value).into()
    }
}
