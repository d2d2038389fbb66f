//! The built-in functions on balls: by a method of their own, or else by their definitions.
//!
//! The methods give the principal branches. Over the reals the domain is checked first, and within it they are real.

use std::cmp::Ordering;

use super::complex::Complex;
use super::elementary::DOMAIN_DOUBT;
use super::evaluator::{Failure, Outcome};
use super::real::{Real, division_by_zero};
use super::{Field, error_function, gamma};
use crate::expr::{Domain, Function, Rational};
use crate::syntax::formulas::{argument, definition};
use crate::{Error, ErrorKind};

const SIGN_DOUBT: Failure = Failure::Doubt("the argument of sign is zero");

pub fn call<'a>(function: Function, args: &[Complex<'a>]) -> Outcome<Complex<'a>> {
    let name = function.name();
    if function.is_operation() {
        return Err(Error::unsupported(format!("{name} must be carried out before it has a numeric value")).into());
    }
    if !function.arity().contains(&args.len()) {
        return Err(Error::unsupported(format!("{name} has the wrong number of arguments")).into());
    }
    for (position, z) in args.iter().enumerate().filter(|(_, z)| z.evaluator().field == Field::Real) {
        let domain = function.domain_at(position, false);
        if !admits(domain, &z.real)? {
            return Err(domain.error(function).into());
        }
    }
    for (_, z) in args.iter().enumerate().filter(|(at, _)| function.domain_at(*at, true) == Domain::Real) {
        real(function, z)?;
    }
    formula(function, args)
}

/// Poles, integers and bases are left to the methods, which need the same tests over both fields.
fn admits(domain: Domain, x: &Real) -> Outcome<bool> {
    let (of_size, bounds) = domain.bounds();
    let size = of_size.then(|| x.abs());
    for (relation, bound) in bounds.iter().filter(|_| !matches!(domain, Domain::Natural | Domain::Base)) {
        let side = (size.as_ref().unwrap_or(x) - x.evaluator.integer(*bound)).sign().ok_or(DOMAIN_DOUBT)?;
        if !relation.admits(side) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn formula<'a>(function: Function, args: &[Complex<'a>]) -> Outcome<Complex<'a>> {
    use Function::*;
    let (z, last) = (&args[0], &args[args.len() - 1]);
    let evaluator = z.evaluator();
    let quarter_turn = || evaluator.half_turns(&Rational::HALF).map(Complex::from);
    match function {
        Sqrt => z.sqrt(),
        Root if last.is_zero() => Err(undefined(Root, "its index must be other than zero")),
        Root => z.power(&last.recip()?),
        Exp => z.exp(),
        Ln | Log if z.is_zero() => Err(pole(function, z)),
        Ln => z.ln(),
        Log => check_base(last).and_then(|()| by_definition(Log, args)),
        Abs => Ok(z.abs()?.into()),
        Sign if z.is_real() => Ok(evaluator.integer(z.real.sign().ok_or(SIGN_DOUBT)? as i64).into()),
        Sign => z.divide(&z.abs()?.into()),
        Floor => z.try_map(|part| part.step(Rational::floor)),
        Round => z.try_map(|part| part.step(Rational::round)),
        Max => extreme(Max, args, Real::max),
        Min => extreme(Min, args, |a, b| -&(-a).max(&-b)),
        Mod => Ok(modulo(real(Mod, z)?, real(Mod, last)?)?.into()),
        Factorial => gamma::factorial(z),
        Gamma => gamma::gamma(z),
        Polygamma => gamma::polygamma(z, last),
        Sin => sin(z),
        Cos => cos(z),
        Sinh => Ok(sin(&z.times_i())?.over_i()),
        Cosh => cos(&z.times_i()),
        Tanh | Coth if z.real.ball().exceeds(0) => far_tanh(z, function == Coth),
        Asin => Ok(asinh(&z.times_i())?.over_i()),
        Atan if z.real.is_zero() && (z * z).plus(1).is_zero() => Err(pole(function, z)),
        Atan => Ok(atanh(&z.times_i())?.over_i()),
        Acot if z.is_zero() => quarter_turn(),
        Asinh => asinh(z),
        Acosh if z.is_real() && z.plus(-1).real.is_negative() => Ok(formula(Acos, args)?.times_i()),
        Atanh if z.is_real() && (z * z).plus(-1).is_zero() => Err(pole(function, z)),
        Atanh => atanh(z),
        Acoth if z.is_zero() => Ok(quarter_turn()?.times_i()),
        Atan2 if z.is_zero() && last.is_zero() => Err(undefined(Atan2, "its arguments must not both be zero")),
        Atan2 => Ok(Complex { real: last.real.clone(), imaginary: z.real.clone() }.angle()?.into()),
        Hypot => Ok(Complex { real: z.real.clone(), imaginary: last.real.clone() }.abs()?.into()),
        Erf => error_function::erf(z),
        Erfc => error_function::erfc(z),
        Binomial => gamma::binomial(z, last),
        // The definitions would go through a number that is out of range, or lose a small one.
        Sigmoid if z.real.is_negative() => z.exp()?.divide(&z.exp()?.plus(1)),
        Softplus if z.real.is_positive() => Ok(z + formula(Softplus, &[-z])?),
        Softplus => z.exp()?.divide(&z.exp()?.plus(2)).and_then(|w| atanh(&w)).map(|half| &half + &half),
        Re => Ok(z.real.clone().into()),
        Im => Ok(z.imaginary.clone().into()),
        Conj => Ok(Complex { real: z.real.clone(), imaginary: -&z.imaginary }),
        Arg if z.is_zero() => Err(Arg.domain_error().into()),
        Arg => Ok(z.angle()?.into()),
        _ => by_definition(function, args),
    }
}

/// Where the definition has no value, the error names the function that was written.
fn by_definition<'a>(function: Function, args: &[Complex<'a>]) -> Outcome<Complex<'a>> {
    let formula =
        definition(function).ok_or_else(|| Error::unsupported(format!("{} has no numeric method", function.name())))?;
    args[0].evaluator().evaluate(formula, |name| argument(name, args)).map_err(|failure| match failure {
        Failure::Certain(error) if error.kind() == ErrorKind::Undefined => pole(function, &args[0]),
        other => other,
    })
}

pub fn undefined(function: Function, requirement: &str) -> Failure {
    Error::undefined(format!("{} is undefined here: {requirement}", function.name())).into()
}

fn pole(function: Function, at: &Complex) -> Failure {
    match at.evaluator().field {
        Field::Real => function.domain_error().into(),
        Field::Complex => undefined(function, "it is infinite at this argument"),
    }
}

/// The argument of a function that takes only real numbers.
pub fn real<'z, 'a>(function: Function, z: &'z Complex<'a>) -> Outcome<&'z Real<'a>> {
    match z.imaginary.sign().ok_or(Failure::Doubt("an argument is real"))? {
        Ordering::Equal => Ok(&z.real),
        _ => Err(undefined(function, "its argument must be real")),
    }
}

fn check_base(base: &Complex) -> Outcome<()> {
    let over_reals = base.evaluator().field == Field::Real;
    if base.is_zero() || base.plus(-1).is_zero() || (over_reals && !admits(Domain::Positive, &base.real)?) {
        let allowed = if over_reals { "positive and other than 1" } else { "other than 0 and 1" };
        return Err(undefined(Function::Log, &format!("its base must be {allowed}")));
    }
    Ok(())
}

fn extreme<'a>(
    function: Function,
    args: &[Complex<'a>],
    pick: fn(&Real<'a>, &Real<'a>) -> Real<'a>,
) -> Outcome<Complex<'a>> {
    let mut best = real(function, &args[0])?.clone();
    for z in &args[1..] {
        best = pick(&best, real(function, z)?);
    }
    Ok(best.into())
}

fn modulo<'a>(x: &Real<'a>, divisor: &Real<'a>) -> Outcome<Real<'a>> {
    if divisor.is_zero() {
        return Err(division_by_zero());
    }
    Ok(x - divisor * x.divide(divisor)?.step(Rational::floor)?)
}

pub fn sin<'a>(z: &Complex<'a>) -> Outcome<Complex<'a>> {
    if z.is_real() {
        return Ok(z.real.sin()?.into());
    }
    let (sinh, cosh) = z.imaginary.sinh_cosh()?;
    Ok(Complex { real: z.real.sin()? * cosh, imaginary: z.real.cos()? * sinh })
}

fn cos<'a>(z: &Complex<'a>) -> Outcome<Complex<'a>> {
    if z.is_real() {
        return Ok(z.real.cos()?.into());
    }
    let (sinh, cosh) = z.imaginary.sinh_cosh()?;
    Ok(Complex { real: z.real.cos()? * cosh, imaginary: z.real.sin()? * -&sinh })
}

/// Far from the imaginary axis, where sinh and cosh may be out of range.
fn far_tanh<'a>(z: &Complex<'a>, inverted: bool) -> Outcome<Complex<'a>> {
    let side = z.evaluator().integer(if z.real.is_negative() { -1 } else { 1 });
    let small = (z + z).times(&-&side).exp()?;
    let small = if inverted { -&small } else { small };
    Ok((-&small).plus(1).divide(&small.plus(1))?.times(&side))
}

fn asinh<'a>(z: &Complex<'a>) -> Outcome<Complex<'a>> {
    if let Some(value) = z.real.near_zero().filter(|_| z.is_real()) {
        return Ok(value.into());
    }
    // The function is odd, and on the right nothing cancels.
    if z.real.is_negative() || (z.real.is_zero() && z.imaginary.is_negative()) {
        return Ok(-&asinh(&-z)?);
    }
    let root = (z * z).plus(1).sqrt()?;
    if z.real.is_zero() && root.real.is_positive() {
        return Ok(Complex::from(z.imaginary.divide(&root.real)?.atan()?).times_i());
    }
    (z + root).ln()
}

fn atanh<'a>(z: &Complex<'a>) -> Outcome<Complex<'a>> {
    if z.real.is_zero() {
        return Ok(Complex::from(z.imaginary.atan()?).times_i());
    }
    if let Some(value) = z.real.near_zero().filter(|_| z.is_real()) {
        return Ok(value.into());
    }
    Ok((z.plus(1).ln()? - (-z).plus(1).ln()?).map(Real::half))
}
