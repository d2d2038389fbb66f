//! `nintegrate(f, x, from, to)`: cuts the range at its singular points, and rounds the sum.

use std::cmp::Ordering;
use std::f64::consts::{LOG2_10, LOG10_2};

use super::asymptotics::{Asymptotics, Limit, large, undecided};
use super::identities::{instance, with_pieces_unfolded};
use super::limit::along;
use super::quadrature::{Outcome, Stretch, integrate};
use super::tail::Tail;
use super::{Endpoint, bound_variable};
use crate::engine::Engine;
use crate::error::Result;
use crate::eval::{self, Ball};
use crate::expr::{Expr, Name, Rational};
use crate::work::Budget;
use crate::{Error, ErrorKind};

const WORK: u64 = 100_000_000;
const WORK_PER_END: u64 = 10_000_000;
const MOST_CUTS: usize = 20;

/// A singular point inside the range is looked for among the fractions with a denominator up to this.
const LARGEST_DENOMINATOR: i64 = 1000;

/// The multiples of the bits that the digits need which are tried, for sums that cancel.
const ROUNDS: [usize; 4] = [1, 2, 4, 8];

pub fn nintegrate(engine: &Engine, args: &[Expr]) -> Result<Expr> {
    let (body, variable) = (&args[0], bound_variable("nintegrate", args)?);
    let mut names = body.variables();
    names.remove(variable);
    if let Some(name) = names.into_iter().chain(args[2].variables()).chain(args[3].variables()).next() {
        return Err(Error::unsupported(format!("nintegrate needs a value for {name}")));
    }
    if args.iter().any(Expr::has_imaginary_unit) {
        return Err(Error::unsupported("nintegrate takes a real integrand and real ends"));
    }
    let digits = engine.digits.unwrap_or(eval::DEFAULT_DIGITS);
    let mut engine = engine.exact_for(body);
    engine.complex = false;
    let budget = Budget::new(WORK.saturating_add(u64::from(digits).pow(3).saturating_mul(8)));
    let integral = Integral { engine, body: with_pieces_unfolded(body), variable, digits, budget };
    let value =
        integral.between(Endpoint::read(&args[2])?, Endpoint::read(&args[3])?).map_err(|error| match error.kind() {
            ErrorKind::Undefined => Error::undefined(format!("the integral has no value: {error}")),
            kind => Error::new(kind, format!("could not integrate to {digits} digits: {error}")),
        })?;
    Ok(Expr::decimal(value))
}

struct Integral<'a> {
    engine: Engine,
    body: Expr,
    variable: &'a Name,
    digits: u32,
    budget: Budget,
}

/// The variable of the integral as a formula in that of a stretch, which has the same name.
type Path = Expr;

impl Integral<'_> {
    fn between(&self, from: Endpoint, to: Endpoint) -> Result<Rational> {
        let direction = match (&from, &to) {
            (Endpoint::Finite(from), Endpoint::Finite(to)) => {
                self.asymptotics().fixed_sign(&(to.clone() - from.clone()))?
            }
            (Endpoint::Infinite(from), Endpoint::Infinite(to)) => to.cmp(from),
            (_, Endpoint::Infinite(sign)) => *sign,
            (Endpoint::Infinite(sign), _) => sign.reverse(),
        };
        match direction {
            Ordering::Greater => self.rounded(&from, &to),
            Ordering::Less => Ok(-&self.rounded(&to, &from)?),
            Ordering::Equal => Ok(Rational::ZERO),
        }
    }

    fn asymptotics(&self) -> Asymptotics {
        Asymptotics::new(&self.engine, &self.body, WORK_PER_END)
    }

    fn rounded(&self, from: &Endpoint, to: &Endpoint) -> Result<Rational> {
        let needed = (f64::from(self.digits) * LOG2_10) as usize + 20;
        let mut cuts = Vec::new();
        let mut value = Ball::integer(0, needed);
        for round in ROUNDS {
            value = self.enclosed(from, to, &mut cuts, round * needed)?;
            if value.sign() == Some(Ordering::Equal) || (value.sign().is_none() && self.halves_cancel(from, to)) {
                return Ok(Rational::ZERO);
            }
            if value.top().unsigned_abs() as f64 * LOG10_2 > crate::limits::NUMBER_DIGITS as f64 {
                return Err(crate::limits::number_too_long());
            }
            let [low, high] = value.bounds().map(|end| end.round_to_digits(self.digits));
            // A value that stays this close to halfway between two roundings is taken to be halfway.
            if low == high || value.top() - value.radius_top() > 3 * needed as i64 {
                return Ok(if low.is_negative() { low } else { high });
            }
        }
        Err(undecided(match (-value.top() as f64 * LOG10_2) as i64 {
            zeros @ 1.. => format!("the value is smaller than 1e-{zeros} but could not be proved zero"),
            _ => "too many digits cancel".into(),
        }))
    }

    /// Whether the second half of the range, mirrored or shifted, cancels the first.
    fn halves_cancel(&self, from: &Endpoint, to: &Endpoint) -> bool {
        let variable = Expr::variable(self.variable.clone());
        let partners = match (from, to) {
            (Endpoint::Finite(from), Endpoint::Finite(to)) => vec![
                from.clone() + to.clone() - variable.clone(),
                variable + (to.clone() - from.clone()) / Expr::integer(2),
            ],
            (Endpoint::Infinite(_), Endpoint::Infinite(_)) => vec![-variable],
            _ => Vec::new(),
        };
        let cancels = |partner| self.asymptotics().scalar(&(self.body.clone() + self.on(partner)));
        partners.iter().any(|partner| cancels(partner).is_ok_and(|sum| sum.is_zero()))
    }

    fn on(&self, path: &Path) -> Expr {
        self.body.substitute(|_| Some(path.clone()))
    }

    /// Adds to `cuts` the singular points that it meets.
    fn enclosed(&self, from: &Endpoint, to: &Endpoint, cuts: &mut Vec<Rational>, bits: usize) -> Result<Ball> {
        loop {
            let inner = cuts.iter().map(|cut| Endpoint::Finite(Expr::number(cut)));
            let places: Vec<_> = std::iter::once(from.clone()).chain(inner).chain([to.clone()]).collect();
            let mut parts = Vec::new();
            places.windows(2).try_for_each(|ends| self.add_stretches(&ends[0], &ends[1], &mut parts))?;
            let (paths, mut stretches): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
            let place = match integrate(&mut stretches, bits, &self.budget)? {
                Outcome::Value(value) => return Ok(value),
                Outcome::Singular(stretch, place) => eval::to_f64(&paths[stretch], |_| Some(place)),
                Outcome::Unbounded(stretch) => {
                    let side = stretches[stretch].tail.as_ref().map_or(0, Tail::side);
                    let end = eval::to_f64(&paths[stretch], |_| Some(if side > 0 { f64::MAX } else { 0.0 }));
                    let end = if side > 0 { end * f64::INFINITY } else { end };
                    return Err(undecided(format!("no bound was found for the part near {} = {end}", self.variable)));
                }
            };
            let is_inside = |cut: &Rational| {
                let lies = |end: &Endpoint, side| match end {
                    Endpoint::Finite(end) => eval::sign(&(end.clone() - Expr::number(cut)), &self.budget) == Some(side),
                    Endpoint::Infinite(_) => true,
                };
                lies(from, Ordering::Less) && lies(to, Ordering::Greater)
            };
            match simple_fraction(place).filter(|cut| is_inside(cut) && !cuts.contains(cut) && cuts.len() < MOST_CUTS) {
                Some(cut) => cuts.insert(cuts.partition_point(|other| *other < cut), cut),
                None => {
                    return Err(undecided(format!(
                        "the integrand may be singular near {} = {place:.6}",
                        self.variable
                    )));
                }
            }
        }
    }

    fn add_stretches(&self, from: &Endpoint, to: &Endpoint, parts: &mut Vec<(Path, Stretch)>) -> Result<()> {
        let own = || Expr::variable(self.variable.clone());
        match (from, to) {
            (Endpoint::Finite(from), Endpoint::Finite(to)) => {
                let half = (to.clone() - from.clone()) / Expr::integer(2);
                parts.push(self.stretch_from(from, from.clone() + half.clone() * own(), &half)?);
                parts.push(self.stretch_from(to, to.clone() - half.clone() * own(), &half)?);
            }
            (Endpoint::Finite(end), Endpoint::Infinite(sign)) | (Endpoint::Infinite(sign), Endpoint::Finite(end)) => {
                // From a power of two on, the variable is a bare multiple of the stretch's, so that rates stay exact.
                let size = Expr::number(&self.power_of_two_beyond(end, *sign)?);
                let turn = if sign.is_gt() { size.clone() } else { -size.clone() };
                let (near, far) = (Endpoint::Finite(end.clone()), Endpoint::Finite(turn.clone()));
                if sign.is_gt() {
                    self.add_stretches(&near, &far, parts)
                } else {
                    self.add_stretches(&far, &near, parts)
                }?;
                let path = turn * own();
                let integrand = self.on(&path) * size;
                self.require_convergence(&integrand, large(), if sign.is_gt() { "inf" } else { "-inf" })?;
                parts.push((path, self.with_tail(integrand, 1)));
            }
            (Endpoint::Infinite(_), Endpoint::Infinite(_)) => {
                let zero = Endpoint::Finite(Expr::integer(0));
                self.add_stretches(from, &zero, parts)?;
                self.add_stretches(&zero, to, parts)?;
            }
        }
        Ok(())
    }

    /// The size of a place that lies further than `end` in this direction, and at least 1 from zero.
    fn power_of_two_beyond(&self, end: &Expr, direction: Ordering) -> Result<Rational> {
        let end = eval::values_on(end, &Ball::integer(0, 256), &self.budget)?;
        let end = end.ok_or_else(|| undecided("an end of the range could not be worked out"))?;
        let bits = if end.sign() == Some(direction.reverse()) { 0 } else { (end.top() + 1).max(0) };
        if bits as f64 * LOG10_2 > crate::limits::NUMBER_DIGITS as f64 {
            return Err(crate::limits::number_too_long());
        }
        Ok(Rational::from(2).pow(bits as i32))
    }

    fn stretch_from(&self, end: &Expr, path: Path, width: &Expr) -> Result<(Path, Stretch)> {
        let integrand = self.on(&path) * width.clone();
        let near_end = eval::values_on(&integrand, &Ball::around_zero(-200, 400), &self.budget);
        match near_end {
            Ok(Some(_)) => return Ok((path, Stretch { integrand, tail: None })),
            Err(error) if error.kind() == ErrorKind::Unsupported => return Err(error),
            _ => {}
        }
        self.require_convergence(&integrand, Expr::integer(1) / large(), &end.to_string())?;
        Ok((path, self.with_tail(integrand, -1)))
    }

    fn with_tail(&self, integrand: Expr, side: i64) -> Stretch {
        Stretch { tail: Some(Tail::new(&integrand, self.variable, side, self.asymptotics())), integrand }
    }

    /// Shows that the integrals from each distance to its double shrink at least geometrically along `approach`.
    fn require_convergence(&self, integrand: &Expr, approach: Expr, end: &str) -> Result<()> {
        let piece = integrand.clone() * Expr::variable(self.variable.clone());
        let vanishes = |formula: &Expr| {
            let limit = along(&mut self.asymptotics(), formula, self.variable, approach.clone());
            limit.map(|limit| matches!(limit, Limit::Finite(value) if value.is_zero()))
        };
        match vanishes(&(piece.clone() * instance("?a^(1/64)", &large()))) {
            Ok(true) => Ok(()),
            Err(error) if error.kind() == ErrorKind::Undefined => Err(error),
            _ if vanishes(&piece) == Ok(false) => Err(Error::undefined(format!("it diverges at {end}"))),
            _ => Err(undecided(format!("it is not seen to converge fast enough at {end}"))),
        }
    }
}

fn simple_fraction(place: f64) -> Option<Rational> {
    let top = |bottom: i64| (place * bottom as f64).round();
    let fits = |&bottom: &i64| (top(bottom) / bottom as f64 - place).abs() < 1e-9 * place.abs().max(1.0);
    (1..=LARGEST_DENOMINATOR).find(fits).map(|bottom| Rational::new(top(bottom) as i64, bottom))
}
