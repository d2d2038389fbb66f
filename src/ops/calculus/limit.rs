//! `limit(f, x, at)` and `limit(f, x, at, side)`.

use std::cmp::Ordering;

use super::asymptotics::{Asymptotics, Limit, large, undecided};
use super::{Endpoint, Worked, bound_variable};
use crate::cost::{Cost, Kind};
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::Function::{Cbrt, Exp, Sqrt};
use crate::expr::{Constant, Expr, Name, Op};
use crate::{Error, ErrorKind};

const WORK: u64 = 40_000_000;

pub fn limit(engine: &Engine, args: &[Expr]) -> Result<Worked> {
    let (body, variable) = (&args[0], bound_variable("limit", args)?);
    let place = Endpoint::read(&args[2])?;
    if args[2].mentions(variable) {
        return Err(Error::unsupported(format!("the point of a limit cannot depend on {variable}")));
    }
    let side = args.get(3).map(read_side).transpose()?;
    let mut at = Asymptotics::new(engine, &(body.clone() + args[2].clone()), WORK);
    // No one reads the forms on the way, and the smallest ones are the quickest to expand.
    at.engine.cost = Cost::of(Kind::Size);
    let step = || Expr::integer(1) / large();
    let limit = match (place, side) {
        (Endpoint::Infinite(Ordering::Less), _) => along(&mut at, body, variable, -large()),
        (Endpoint::Infinite(_), _) => along(&mut at, body, variable, large()),
        (Endpoint::Finite(point), side) => {
            let point = at.scalar(&point)?.expr();
            let [left, right] = [point.clone() - step(), point + step()];
            match side {
                Some(side) => along(&mut at, body, variable, if side.is_lt() { left } else { right }),
                None => {
                    let sides = [left, right].map(|path| along(&mut at, body, variable, path));
                    common_limit(&mut at, sides)
                }
            }
        }
    };
    let limit = limit.map_err(|error| match error.kind() {
        ErrorKind::Undefined => Error::undefined(format!("there is no limit: {error}")),
        kind => Error::new(kind, format!("cannot decide the limit: {error}")),
    })?;
    let value = written(&limit, body.has_decimals() || args[2].has_decimals());
    Ok(Worked { expr: if at.engine.complex { value } else { with_roots_in_exponents(&value) }, provisos: at.provisos })
}

/// The smallest form of `exp(-1/2)` is `sqrt(exp(-1))`, which no one writes.
fn with_roots_in_exponents(value: &Expr) -> Expr {
    value.fold(|part, args: &[Expr]| match (part.op(), args) {
        (Op::Call(root @ (Sqrt | Cbrt)), [power]) if *power.op() == Op::Call(Exp) => {
            Expr::call(Exp, [power.args()[0].clone() / Expr::integer(if *root == Sqrt { 2 } else { 3 })])
        }
        _ => part.with_args(args),
    })
}

fn read_side(side: &Expr) -> Result<Ordering> {
    match (side.as_variable().map(|name| &**name), side.as_rational()) {
        (Some("left"), _) => Ok(Ordering::Less),
        (Some("right"), _) => Ok(Ordering::Greater),
        (_, Some(sign)) if sign.abs().is_one() => Ok(sign.sign()),
        _ => Err(Error::unsupported("the side of a limit is left or right, or -1 or 1")),
    }
}

/// The limit as the variable follows `path`, a formula in the large variable.
pub fn along(at: &mut Asymptotics, body: &Expr, variable: &Name, path: Expr) -> Result<Limit> {
    let prepared = at.prepare(&body.with_value(variable, &path))?;
    match at.limit(&prepared)? {
        Limit::Finite(value) if at.swings(&value.expr()) => Err(undecided("a part of the formula oscillates")),
        limit => Ok(limit),
    }
}

/// A side on which the formula has no value does not count.
fn common_limit(at: &mut Asymptotics, sides: [Result<Limit>; 2]) -> Result<Limit> {
    let [left, right] = match sides {
        [Err(error), other] | [other, Err(error)] if error.kind() == ErrorKind::Undefined => return other,
        [left, right] => [left?, right?],
    };
    if left == right {
        return Ok(right);
    }
    if let (Limit::Finite(a), Limit::Finite(b)) = (&left, &right) {
        let gap = at.minus(a, b)?;
        if gap.is_zero() {
            return Ok(right);
        }
        at.require_fixed_nonzero(&gap.expr())?;
    }
    let [left, right] = [left, right].map(|limit| written(&limit, false));
    Err(Error::undefined(format!("from the left it is {left}, but from the right {right}")))
}

fn written(limit: &Limit, decimals: bool) -> Expr {
    match limit {
        Limit::Finite(value) => value.fraction().map_or_else(|| value.expr(), |value| Expr::number_in(value, decimals)),
        Limit::Infinite(Ordering::Less) => -Expr::constant(Constant::Infinity),
        Limit::Infinite(_) => Expr::constant(Constant::Infinity),
    }
}
