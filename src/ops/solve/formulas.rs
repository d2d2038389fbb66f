//! Closed forms for the roots of degrees one to three, and of `x^n = c`. Real roots of numbers come first, ascending.

use std::cmp::Ordering;

use super::{Candidate, Finish, Solver};
use crate::algebra::{Fraction, Ring, plus_first, primes, product, radical, signed_terms, sum};
use crate::error::Result;
use crate::expr::{Constant, Expr, Function, Rational, Relation};
use crate::poly::Poly;

fn half_turns(top: i64, bottom: i64) -> Expr {
    product(&Rational::new(top, bottom), vec![(Expr::constant(Constant::Pi), false)], false)
}

/// The point on the unit circle at this fraction of a half turn.
fn on_circle(top: i64, bottom: i64) -> Expr {
    let [cos, sin] = [Function::Cos, Function::Sin].map(|function| Expr::call(function, [half_turns(top, bottom)]));
    cos + Expr::constant(Constant::I) * sin
}

fn finish_for(values: &[&Fraction]) -> Finish {
    if values.iter().all(|value| value.as_rational().is_some()) { Finish::Done(None) } else { Finish::Tidy }
}

/// `scale*sqrt(radicand)` as a number and further factors, with squares taken out of a radicand that is a number.
fn surd(ring: &Ring, scale: &Fraction, radicand: &Fraction) -> Result<(Rational, Vec<(Expr, bool)>)> {
    let (Some(outside), Some(number)) = (scale.as_rational(), radicand.as_rational()) else {
        let root = radical(ring.write(radicand), &Rational::HALF);
        return Ok((Rational::ONE, vec![(ring.write(scale), false), (root, false)]));
    };
    if number.is_zero() || outside.is_zero() {
        return Ok((Rational::ZERO, Vec::new()));
    }
    let powers = primes::quick_factors(&number.abs(), ring.budget)?;
    let outside = &outside * &primes::product(&powers, |times| times.div_euclid(2));
    let inside = primes::product(&powers, |times| times.rem_euclid(2));
    let root = (!inside.is_one()).then(|| radical(Expr::number(&inside), &Rational::HALF));
    let factors = root.into_iter().chain(number.is_negative().then(|| Expr::constant(Constant::I)));
    Ok((outside, factors.map(|factor| (factor, false)).collect()))
}

/// `centre` plus a surd, over one denominator.
fn beside(ring: &Ring, centre: &Fraction, (scale, factors): (Rational, Vec<(Expr, bool)>)) -> Expr {
    match centre.as_rational() {
        Some(centre) if factors.is_empty() => Expr::number_in(&(&centre + &scale), ring.decimals),
        Some(centre) if !centre.is_zero() && !centre.is_integer() && !scale.is_integer() => {
            let bottom = centre.gcd(&scale).denominator();
            sum([Expr::number(&(&centre * &bottom)), product(&(&scale * &bottom), factors, false)])
                / Expr::number(&bottom)
        }
        _ => sum([ring.write(centre), product(&scale, factors, false)]),
    }
}

impl Solver<'_> {
    pub(super) fn linear(&self, ring: &Ring, a: &Fraction, b: &Fraction) -> Result<Candidate> {
        let root = ring.div(&b.neg(), a)?;
        let is_plain = |poly: &Poly| poly.variables().iter().all(|var| ring.atom(*var).as_variable().is_some());
        let finish = if is_plain(&root.top) && is_plain(&root.bottom) { Finish::Done(None) } else { Finish::Tidy };
        Ok(Candidate::new(ring.write(&root), finish))
    }

    pub(super) fn quadratic(&mut self, ring: &Ring, [a, b, c]: [&Fraction; 3]) -> Result<Vec<Candidate>> {
        let finish = finish_for(&[a, b, c]);
        let half = ring.div(&Rational::HALF.into(), a)?;
        let centre = ring.mul(&b.neg(), &half)?;
        let discriminant = ring.sub(&ring.mul(b, b)?, &ring.mul(a, c)?.scale(&4.into()))?;
        let written = ring.write(&discriminant);
        let sign = self.real_sign(&written)?;
        match sign {
            Some(Ordering::Equal) => return Ok(vec![Candidate::new(ring.write(&centre), Finish::Tidy).times(2)]),
            Some(Ordering::Less) if !ring.complex => return Ok(Vec::new()),
            _ => {}
        }
        let mut roots = Vec::new();
        for side in [Rational::MINUS_ONE, Rational::ONE] {
            let (value, radicand) = match half.as_rational() {
                _ if b.is_zero() && matches!(finish, Finish::Tidy) => {
                    let square = ring.write(&ring.div(&c.neg(), a)?);
                    (product(&side, vec![(radical(square.clone(), &Rational::HALF), false)], false), square)
                }
                Some(half) if matches!(finish, Finish::Done(_)) => {
                    (beside(ring, &centre, surd(ring, &(&side * &half.abs()).into(), &discriminant)?), written.clone())
                }
                _ => {
                    let root = product(&side, vec![(radical(written.clone(), &Rational::HALF), false)], false);
                    (sum([ring.write(&b.neg()), root]) / ring.write(&a.scale(&2.into())), written.clone())
                }
            };
            let root = Candidate::new(value, finish.clone());
            roots.push(if sign.is_some() || ring.complex {
                root
            } else {
                root.provided(radicand, Relation::GreaterOrEqual)
            });
        }
        Ok(roots)
    }

    /// With `x = centre + t`, the cubic is `t^3 = 3*p*t + 2*q`.
    pub(super) fn cubic(&mut self, ring: &Ring, [a, b, c, d]: [&Fraction; 4]) -> Result<Vec<Candidate>> {
        let centre = ring.div(b, a)?.scale(&Rational::new(-1, 3));
        let (c, d, square) = (ring.div(c, a)?, ring.div(d, a)?, ring.mul(&centre, &centre)?);
        let p = ring.sub(&square, &c.scale(&Rational::new(1, 3)))?;
        let q =
            ring.sub(&ring.mul(&centre, &ring.sub(&square, &c.scale(&Rational::HALF))?)?, &d.scale(&Rational::HALF))?;
        let excess = ring.sub(&ring.mul(&q, &q)?, &ring.pow(&p, 3)?)?;
        let cubic = Cubic { ring, finish: finish_for(&[&centre, &p, &q]), centre: ring.write(&centre), p, q, excess };
        let [p, q, excess] = [&cubic.p, &cubic.q, &cubic.excess].map(|value| ring.write(value));
        let cube_roots = |solver: &Self| -> Result<Vec<Candidate>> {
            let cube = Candidate::new(ring.write(&cubic.q.scale(&2.into())), Finish::Tidy);
            Ok(solver
                .nth_roots(&cube, 3)?
                .iter()
                .map(|root| root.map(|t| cubic.root(t).value.expect("it has one")))
                .collect())
        };
        match (self.real_sign(&p)?, self.real_sign(&q)?, self.real_sign(&excess)?) {
            (Some(Ordering::Equal), ..) => cube_roots(self),
            (.., Some(Ordering::Equal)) => {
                let ratio = ring.div(&cubic.q, &cubic.p)?;
                let root = |times: i64| cubic.root(ring.write(&ratio.scale(&times.into()))).map(|value| value);
                Ok(vec![root(-1).times(2), root(2)])
            }
            (Some(_), Some(_), Some(Ordering::Less)) => {
                self.show_depressed(&cubic, "three real roots, so cosines");
                cubic.by_cosines()
            }
            (Some(p), Some(q), Some(Ordering::Greater)) => {
                self.show_depressed(&cubic, "one real root, so Cardano's formula");
                cubic.by_cube_roots(p.is_gt(), q.is_ge())
            }
            _ if ring.complex => {
                let u = radical(q + radical(excess, &Rational::HALF), &Rational::new(1, 3));
                let turned = [0, 2, 4].map(|turn| u.clone() * on_circle(turn, 3));
                let general =
                    turned.map(|u| cubic.root(u.clone() + p.clone() / u).provided(p.clone(), Relation::NotEqual));
                let special = cube_roots(self)?.into_iter().map(|root| root.provided(p.clone(), Relation::Equal));
                Ok(general.into_iter().chain(special).collect())
            }
            _ => {
                let root = radical(excess.clone(), &Rational::HALF);
                let [u, v] =
                    [q.clone() + root.clone(), q.clone() - root].map(|cube| radical(cube, &Rational::new(1, 3)));
                let mut roots = vec![cubic.root(u + v).provided(excess.clone(), Relation::Greater)];
                for root in cubic.by_cosines()? {
                    roots.push(
                        root.provided(p.clone(), Relation::Greater).provided(excess.clone(), Relation::LessOrEqual),
                    );
                }
                roots.push(
                    cubic.root(Expr::integer(0)).times(3).provided(p, Relation::Equal).provided(q, Relation::Equal),
                );
                Ok(roots)
            }
        }
    }

    fn show_depressed(&mut self, cubic: &Cubic, method: &str) {
        if !self.solution.working.is_wanted() {
            return;
        }
        let t = self.spare_variable();
        let [p, q] = [cubic.p.scale(&(-3).into()), cubic.q.scale(&(-2).into())].map(|value| cubic.ring.write(&value));
        let words = format!("with {} = {}; {method}", self.unknown, sum([t.clone(), cubic.centre.clone()]));
        let slope =
            p.as_rational().map_or_else(|| p.clone() * t.clone(), |p| product(&p, vec![(t.clone(), false)], false));
        self.note(&words, || super::equals_zero(sum([t.pow(Expr::integer(3)), slope, q])));
    }

    /// The values whose power of this index is the candidate.
    pub(super) fn nth_roots(&self, power: &Candidate, index: u32) -> Result<Vec<Candidate>> {
        let Some(value) = &power.value else { return Ok(vec![power.clone()]) };
        let sign = self.real_sign(value)?;
        if sign == Some(Ordering::Equal) {
            return Ok(vec![power.map(|_| Expr::integer(0)).times(index)]);
        }
        let is_negative = sign == Some(Ordering::Less);
        let size = radical(if is_negative { -value.clone() } else { value.clone() }, &Rational::new(1, index.into()));
        let root = |value: Expr| power.map(|_| value);
        if self.engine.complex {
            self.budget.spend(20_000 * u64::from(index))?;
            let turned = |turn| root(size.clone() * on_circle(2 * turn + i64::from(is_negative), index.into()));
            return Ok((0..i64::from(index)).map(turned).collect());
        }
        Ok(match (index.is_multiple_of(2), sign) {
            (false, _) => vec![root(if is_negative { -size } else { size })],
            (true, Some(Ordering::Less)) => Vec::new(),
            (true, Some(_)) => vec![root(-size.clone()), root(size)],
            (true, None) => {
                [-size.clone(), size].map(|size| root(size).provided(value.clone(), Relation::GreaterOrEqual)).into()
            }
        })
    }
}

struct Cubic<'a> {
    ring: &'a Ring<'a>,
    centre: Expr,
    p: Fraction,
    q: Fraction,
    /// `q^2 - p^3`, which is negative if there are three real roots.
    excess: Fraction,
    finish: Finish,
}

impl Cubic<'_> {
    fn root(&self, t: Expr) -> Candidate {
        Candidate::new(sum(std::iter::once(self.centre.clone()).chain(signed_terms(&t))), self.finish.clone())
    }

    fn by_cosines(&self) -> Result<Vec<Candidate>> {
        let Self { ring, p, q, .. } = self;
        let (scale, factors) = surd(ring, &ring.div(q, &ring.mul(p, p)?)?, p)?;
        let third = Expr::call(Function::Acos, [product(&scale, factors, false)]) / Expr::integer(3);
        // The engine knows the angles whose cosines have such squares.
        let cosine_squared = ring.div(&ring.mul(q, q)?, &ring.pow(p, 3)?)?;
        let is_known = cosine_squared.scale(&4.into()).as_rational().is_some_and(|value| value.is_integer());
        let (scale, factors) = surd(ring, &Rational::from(2).into(), p)?;
        let root = |turn| {
            let angle = if turn == 0 { third.clone() } else { sum([third.clone(), half_turns(turn, 3)]) };
            let factors = [&factors[..], &[(Expr::call(Function::Cos, [angle]), false)]].concat();
            let root = self.root(product(&scale, factors, false));
            if is_known { root.map(|value| value) } else { root }
        };
        Ok([2, -2, 0].map(root).into())
    }

    /// Each cube root is taken of a positive number, so that it means the same over the complex numbers.
    fn by_cube_roots(&self, p_is_positive: bool, q_is_positive: bool) -> Result<Vec<Candidate>> {
        let sign = |is_positive| if is_positive { Rational::ONE } else { Rational::MINUS_ONE };
        let cube_root = |is_positive: bool, side: bool| -> Result<Expr> {
            let root = surd(self.ring, &sign(is_positive == side).into(), &self.excess)?;
            let cube = plus_first(&beside(self.ring, &self.q.scale(&sign(is_positive)), root));
            Ok(product(&sign(is_positive), vec![(radical(cube, &Rational::new(1, 3)), false)], false))
        };
        let u = cube_root(q_is_positive, q_is_positive)?;
        let v = cube_root(q_is_positive == p_is_positive, !q_is_positive)?;
        let both = sum([u.clone(), v.clone()]);
        let mut roots = vec![self.root(both.clone())];
        if self.ring.complex {
            let height = radical(Expr::integer(3), &Rational::HALF) * Expr::constant(Constant::I) * sum([u, -v])
                / Expr::integer(2);
            let real = -both / Expr::integer(2);
            roots.extend([real.clone() - height.clone(), real + height].map(|t| self.root(t)));
        }
        Ok(roots)
    }
}
