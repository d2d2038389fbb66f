//! The operations on polynomials: which function does what, and `gcd`, `lcm`, `content` and `degree`.

mod arranged;
mod division;
mod forms;

use division::{Coefficients, Over, Univariate};
pub use forms::{expand, factor};

use super::common::{Working, budget, main_variable};
use crate::Error;
use crate::algebra::{Form, Fraction, Ring};
use crate::engine::{Effort, Engine};
use crate::error::Result;
use crate::expr::{Expr, Function, Rational};
use crate::poly::Poly;
use crate::work::Budget;

/// The answer to a call of one of the polynomial operations.
pub fn answer(engine: &Engine, function: Function, args: &[Expr], working: &mut Working) -> Result<Expr> {
    // An expansion has its own limit, in terms.
    let budget = &budget(if function == Function::Expand { Effort::Max } else { engine.effort });
    let mut divide = |over, part: usize| Ok(division::divide(engine, args, over, working, budget)?[part].clone());
    match function {
        Function::Expand => expand(engine, &args[0], budget),
        Function::Factor => factor(engine, &args[0], budget),
        Function::Quo => divide(Over::Fractions, 0),
        Function::Rem => divide(Over::Fractions, 1),
        Function::IntegerQuo => divide(Over::Integers, 0),
        Function::IntegerRem => divide(Over::Integers, 1),
        Function::Gcd | Function::Lcm => {
            if working.is_wanted() {
                explain_common(engine, function, args, working, budget)?;
            }
            let (ring, values) = Ring::over(engine, Form::Quotient, args, budget)?;
            ring.paid_write(&common(&ring, function, &values)?)
        }
        Function::Apart => arranged::apart(engine, args, budget),
        Function::Collect => arranged::collect(engine, args, budget),
        Function::Coeff => arranged::coeff(engine, args, budget),
        Function::Together => forms::together(engine, &args[0], budget),
        Function::Content => content(engine, args, budget),
        Function::Degree => degree(engine, args, budget),
        _ => Err(Error::unsupported(format!("{} is not an operation on polynomials", function.name()))),
    }
}

/// The greatest common divisor or the least common multiple, numbers included.
fn common(ring: &Ring, function: Function, values: &[Fraction]) -> Result<Fraction> {
    let gcd = |a: &Poly, b: &Poly| ring.gcd(a, b);
    let lcm = |a: &Poly, b: &Poly| ring.lcm(a, b);
    let (mut number, mut top, mut bottom) = (Rational::from(i64::from(function == Function::Lcm)), None, None);
    for value in values {
        if value.is_zero() {
            if function == Function::Lcm {
                return Ok(value.clone());
            }
            continue;
        }
        let (content, part) = value.top.primitive();
        let (above, below) = (top.as_ref().unwrap_or(&part), bottom.as_ref().unwrap_or(&value.bottom));
        let (content, is_first) = (content.abs(), top.is_none());
        let (above, below) = match function {
            Function::Gcd => (gcd(above, &part)?, lcm(below, &value.bottom)?),
            _ => (lcm(above, &part)?, gcd(below, &value.bottom)?),
        };
        number = match function {
            _ if is_first => content,
            Function::Gcd => number.gcd(&content),
            _ => &(&number * &content) / &number.gcd(&content),
        };
        (top, bottom) = (Some(above), Some(below));
    }
    let top = top.unwrap_or_else(Poly::zero);
    let top = top.scale(&if ring.leads_with_minus(&top) { -&number } else { number });
    ring.quotient(top, bottom.unwrap_or_else(Poly::one))
}

/// Euclid's algorithm for the gcd of two numbers or of two polynomials in one variable, and otherwise the factors.
fn explain_common(
    engine: &Engine,
    function: Function,
    args: &[Expr],
    working: &mut Working,
    budget: &Budget,
) -> Result<()> {
    let names = args.iter().cloned().reduce(|a, b| a + b).map(|all| all.variables()).unwrap_or_default();
    let is_euclidean = function == Function::Gcd && args.len() == 2 && names.len() <= 1;
    let read = is_euclidean.then(|| Univariate::over(engine, args, &main_variable(args, None)?, budget));
    let Some(Ok((main, polys))) = read else {
        let factored = args.iter().map(|arg| factor(engine, arg, budget)).collect::<Result<Vec<_>>>()?;
        let power = if function == Function::Gcd { "lowest" } else { "highest" };
        working.note(format!("factor, and take each factor to its {power} power"), || Expr::call(function, factored));
        return Ok(());
    };
    let (mut a, mut b) = (polys[0].clone(), polys[1].clone());
    while !b.is_empty() {
        budget.spend(1000 * (a.len() + b.len()) as u64)?;
        let numbers = [&a, &b].map(|poly| poly.get(&0).and_then(Fraction::as_rational).filter(|_| names.is_empty()));
        let (quotient, remainder) = if let [Some(a), Some(b)] = numbers {
            let quotient = (&a / &b).floor();
            let constant = |value: Rational| Coefficients::from_iter((!value.is_zero()).then(|| (0, value.into())));
            (constant(quotient.clone()), constant(&a - &(&quotient * &b)))
        } else {
            main.divide(a, &b, Over::Fractions, &mut Working::default())?
        };
        working.note(
            format!("divide the first by the second: quotient {}; keep the remainder", main.write(&quotient)),
            || Expr::call(function, [main.write(&b), main.write(&remainder)]),
        );
        (a, b) = (b, remainder);
    }
    Ok(())
}

/// The gcd of the coefficients of the powers of a variable, or of all the numeric coefficients.
fn content(engine: &Engine, args: &[Expr], budget: &Budget) -> Result<Expr> {
    if args.len() == 1 {
        let (ring, value) = Ring::of(engine, Form::Quotient, &args[0], budget)?;
        return Ok(Expr::number_in(&value.top.primitive().0.abs(), ring.decimals));
    }
    let (main, mut polys) = Univariate::over(engine, &args[..1], &main_variable(args, args.get(1))?, budget)?;
    let coefficients: Vec<Fraction> = polys.remove(0).into_values().collect();
    Ok(main.ring.write(&common(&main.ring, Function::Gcd, &coefficients)?))
}

/// The degree in a variable, or the total degree.
fn degree(engine: &Engine, args: &[Expr], budget: &Budget) -> Result<Expr> {
    let (poly, name) = match args {
        // Scaling every variable by one that no one can type turns the total degree into a plain one.
        [poly] => {
            let scale = Expr::variable("its variables");
            (poly.substitute(|name| Some(scale.clone() * Expr::variable(name.clone()))), "its variables".into())
        }
        _ => (args[0].clone(), main_variable(args, args.get(1))?),
    };
    let (_, polys) = Univariate::over(engine, &[poly], &name, budget).map_err(|error| match error.kind() {
        crate::ErrorKind::Unsupported => Error::unsupported(format!("{:.60} is not a polynomial in {name}", args[0])),
        _ => error,
    })?;
    let (degree, _) = polys[0].last_key_value().ok_or_else(|| Error::undefined("the zero polynomial has no degree"))?;
    Ok(Expr::integer((*degree).into()))
}
