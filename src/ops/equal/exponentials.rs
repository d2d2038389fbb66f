//! Circular and hyperbolic functions, through the exponentials of a common angle.
//!
//! Each term of an exponent is a whole multiple of one angle. `exp(i*t)` is kept as `cos(t) + i*sin(t)`, so that what is
//! real is written in real atoms, and has factors with signs.

use super::powers::finer_index;
use super::tower::{Halt, I, Kind, PI, Quotient, Step, Tower, linear_in};
use crate::expr::{Constant, Expr, Function, Rational};
use crate::poly::{Poly, Var};

impl Tower<'_> {
    pub fn cos_and_sin(&mut self, angle: &Quotient) -> Step<[Quotient; 2]> {
        let i = Quotient::from(Poly::var(I));
        let exponent = self.mul(angle, &i)?;
        let (forth, back) = (self.exp(&exponent)?, self.exp(&exponent.neg())?);
        Ok([self.add(&forth, &back)?, self.mul(&self.sub(&back, &forth)?, &i)?]
            .map(|twice| twice.scale(&Rational::HALF)))
    }

    pub fn exp(&mut self, exponent: &Quotient) -> Step<Quotient> {
        let mut value = Quotient::from(Rational::ONE);
        for (monomial, coefficient) in exponent.top.terms() {
            let is_turn = monomial.degree_in(I) == 1;
            let above = if is_turn { monomial.without(I) } else { monomial.clone() };
            let unit = self.quotient(Poly::term(above, Rational::ONE), exponent.bottom.clone())?;
            let factor = if is_turn { self.turn(&unit, coefficient)? } else { self.growth(&unit, coefficient)? };
            value = self.mul(&value, &factor)?;
        }
        Ok(value)
    }

    fn as_atom(&self, value: &Quotient) -> Option<(Var, Kind)> {
        let var = *value.top.variables().first()?;
        (*value == Poly::var(var).into()).then(|| (var, self.atom(var).kind.clone()))
    }

    fn part_of(&self, unit: &Quotient, index: u32) -> Expr {
        self.write(unit) / Expr::integer(index.into())
    }

    /// `exp(share*unit)`
    fn growth(&mut self, unit: &Quotient, share: &Rational) -> Step<Quotient> {
        if let Some((_, Kind::Ln(argument))) = self.as_atom(unit) {
            return self.root(&argument, share);
        }
        let known = self.find(|kind| match kind {
            Kind::Exp(other, index) => Ok(self.same(other, unit)?.then_some(*index)),
            _ => Ok(None),
        })?;
        let (index, count) = finer_index(known.map_or(1, |(_, index)| index), share)?;
        let var = match known {
            Some((var, old)) if old == index => var,
            _ => {
                let written = Expr::call(Function::Exp, [self.part_of(unit, index)]);
                let var = self.add_atom(Kind::Exp(unit.clone(), index), written, self.has_real_atoms(unit));
                known.inspect(|(coarse, old)| self.replace(*coarse, Poly::var_power(var, index / old)));
                var
            }
        };
        self.whole_power(&Poly::var(var).into(), &count)
    }

    /// `exp(i*share*unit)`
    fn turn(&mut self, unit: &Quotient, share: &Rational) -> Step<Quotient> {
        let halvings =
            share.as_small().map(|(_, bottom)| bottom.unsigned_abs()).filter(|bottom| bottom.is_power_of_two());
        match (self.as_atom(unit), halvings) {
            (Some((PI, _)), _) => return self.root_of_unity(share),
            (Some((_, Kind::Atan(slope))), Some(parts)) => {
                let [cos, sin] = self.part_of_atan(&slope, parts.ilog2())?;
                return self.turned(&cos, &sin, &share.numerator());
            }
            _ => {}
        }
        let known = self.find(|kind| match kind {
            Kind::Sine(other, index) => Ok(self.same(other, unit)?.then_some(*index)),
            _ => Ok(None),
        })?;
        let (index, count) = finer_index(known.map_or(1, |(_, index)| index), share)?;
        let sine = match known {
            Some((sine, old)) if old == index => sine,
            _ => self.add_wave(unit, index, known)?,
        };
        self.turned(&Poly::var(sine + 1).into(), &Poly::var(sine).into(), &count)
    }

    /// The sine and cosine of a part of the unit, in place of those of a coarser part.
    fn add_wave(&mut self, unit: &Quotient, index: u32, coarser: Option<(Var, u32)>) -> Step<Var> {
        let (angle, is_real) = (self.part_of(unit, index), self.has_real_atoms(unit));
        let sine = self.add_atom(Kind::Sine(unit.clone(), index), Expr::call(Function::Sin, [angle.clone()]), is_real);
        let cosine = self.add_atom(Kind::Cosine, Expr::call(Function::Cos, [angle]), is_real);
        self.relate(cosine, 2, Poly::one().sub(&Poly::var_power(sine, 2)));
        if let Some((coarse, old)) = coarser {
            let turn =
                self.turned(&Poly::var(cosine).into(), &Poly::var(sine).into(), &i64::from(index / old).into())?;
            let [cos, sin] = linear_in(&turn.top, I);
            self.replace(coarse, sin);
            self.replace(coarse + 1, cos);
        }
        Ok(sine)
    }

    /// `(cos + i*sin)^count`, with the conjugate for a negative count.
    pub fn turned(&self, cos: &Quotient, sin: &Quotient, count: &Rational) -> Step<Quotient> {
        let i = Poly::var(I).scale(&(count.sign() as i64).into());
        self.whole_power(&self.add(cos, &self.mul(sin, &i.into())?)?, &count.abs())
    }

    /// `exp(i*pi*share)`
    pub fn root_of_unity(&mut self, share: &Rational) -> Step<Quotient> {
        let known = self.find(|kind| Ok(if let Kind::Chord(index) = kind { Some(*index) } else { None }))?;
        let share = share - &(&(share * &Rational::HALF).floor() * &2.into());
        let (index, count) = finer_index(known.map_or(2, |(_, index)| index), &share)?;
        let chord = match known {
            Some((chord, old)) if old == index => chord,
            _ => self.add_chord(index, known)?,
        };
        let count = count.to_i64().ok_or(Halt::GaveUp)?;
        let [cos, sin] = [count, count - i64::from(index / 2)].map(|count| self.chebyshev(chord, count.unsigned_abs()));
        Ok(cos?.add(&self.times(&sin?, &Poly::var(I))?).scale(&Rational::HALF).into())
    }

    /// `2*cos(pi/index)` with its minimal polynomial: that of a right angle, less the factors of coarser angles.
    fn add_chord(&mut self, index: u32, coarser: Option<(Var, u32)>) -> Step<Var> {
        let angle = Expr::constant(Constant::Pi) / Expr::integer(index.into());
        let chord = self.add_atom(Kind::Chord(index), Expr::integer(2) * Expr::call(Function::Cos, [angle]), true);
        let right_angle = u64::from(index / 2);
        let mut minimal = self.chebyshev(chord, right_angle)?;
        for odd in (3..=right_angle).step_by(2).filter(|odd| right_angle.is_multiple_of(*odd)) {
            let common = minimal.gcd(&self.chebyshev(chord, right_angle / odd)?, self.budget)?;
            minimal = minimal.cofactor(&common, self.budget)?.primitive().1;
        }
        let degree = minimal.degree_in(chord);
        self.relate(chord, degree, Poly::var_power(chord, degree).sub(&minimal));
        if let Some((coarse, old)) = coarser {
            self.replace(coarse, self.chebyshev(chord, (index / old).into())?);
        }
        Ok(chord)
    }

    /// `2*cos(count*t)` as a polynomial in `2*cos(t)`.
    fn chebyshev(&self, chord: Var, count: u64) -> Step<Poly> {
        let (mut this, mut next) = (Poly::constant(2.into()), Poly::var(chord));
        for _ in 0..count {
            let after = self.times(&next, &Poly::var(chord))?.sub(&this);
            (this, next) = (next, after);
        }
        self.reduced(this)
    }
}
