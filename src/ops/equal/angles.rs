//! Inverse circular functions. A sum of them is zero if its tangent is, and it lies within half a turn of zero.

use std::cmp::Ordering;

use super::tower::{Halt, I, Kind, PI, Quotient, Step, Tower, linear_in};
use crate::eval;
use crate::expr::{Expr, Function, Rational};
use crate::poly::{Poly, Var};

impl Tower<'_> {
    pub fn atan(&mut self, slope: &Quotient) -> Step<Quotient> {
        let sign = Rational::from(self.sign(slope)? as i64);
        if sign.is_zero() {
            return Ok(sign.into());
        }
        let size = slope.scale(&sign);
        let written = Expr::call(Function::Atan, [self.write(&size)]);
        Ok(self.intern(Kind::Atan(size), written, true)?.scale(&sign))
    }

    pub fn asin(&mut self, sine: &Quotient) -> Step<Quotient> {
        let square = self.mul(sine, sine)?.neg().plus(&Rational::ONE);
        match self.sign(&square)? {
            Ordering::Less => Err(Halt::Empty),
            Ordering::Equal => Ok(Poly::var(PI).scale(&Rational::new(self.sign(sine)? as i64, 2)).into()),
            Ordering::Greater => {
                let cosine = self.sqrt(&square)?;
                self.atan(&self.div(sine, &cosine)?)
            }
        }
    }

    /// The cosine and sine of an arc tangent that is halved so many times.
    pub fn part_of_atan(&mut self, slope: &Quotient, halvings: u32) -> Step<[Quotient; 2]> {
        let square = self.mul(slope, slope)?.plus(&Rational::ONE);
        let mut cos = self.power(&square, &Rational::new(-1, 2).into())?;
        let mut sin = self.mul(slope, &cos)?;
        for _ in 0..halvings {
            cos = self.sqrt(&cos.plus(&Rational::ONE).scale(&Rational::HALF))?;
            sin = self.div(&sin, &cos)?.scale(&Rational::HALF);
        }
        Ok([cos, sin])
    }

    /// Whether whole multiples of arc tangents, and a multiple of pi, add up to zero.
    pub fn angles_cancel(&mut self, angles: &[(Var, Rational)], half_turns: &Rational) -> Step<bool> {
        let mut direction = self.root_of_unity(half_turns)?;
        let mut sum = Poly::var(PI).scale(half_turns);
        // In half turns. Each angle lies strictly between zero and a right angle.
        let (mut low, mut high) = (half_turns.clone(), half_turns.clone());
        for (var, count) in angles {
            let Kind::Atan(slope) = &self.atom(*var).kind else { return Ok(false) };
            direction = self.mul(&direction, &self.turned(&Rational::ONE.into(), slope, count)?)?;
            sum = sum.add(&Poly::var(*var).scale(count));
            let end = if count.is_negative() { &mut low } else { &mut high };
            *end = &*end + &(count * &Rational::HALF);
        }
        let [across, up] = linear_in(&direction.top, I);
        if !self.is_real(&direction.bottom) || !(self.vanishes(&up)? || self.sign_of_poly(&up)?.is_eq()) {
            return Ok(false);
        }
        // So the sum is a whole number of half turns, and an even number if it points to the right.
        if self.is_constant(&sum) {
            let margin = Expr::integer(1) - self.write_poly(&sum).pow(Expr::integer(2));
            return Ok(eval::sign(&margin, self.budget) == Some(Ordering::Greater));
        }
        let reach = low.abs().max(high.abs());
        Ok(reach <= Rational::ONE
            || (reach <= 2.into() && self.sign(&Quotient { top: across, bottom: direction.bottom })?.is_gt()))
    }
}
