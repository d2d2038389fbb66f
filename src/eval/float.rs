//! Evaluation in machine floats, for plots and searches. Nothing here is proved.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::expr::{Expr, Function, Op};
use crate::syntax::formulas::{argument, float_formula};

/// B(2), B(4) and so on.
const BERNOULLI: [f64; 7] = [1.0 / 6.0, -1.0 / 30.0, 1.0 / 42.0, -1.0 / 30.0, 5.0 / 66.0, -691.0 / 2730.0, 7.0 / 6.0];

/// From here on, Stirling's series is as exact as a float.
const STIRLING_START: f64 = 12.0;

/// The largest number whose factorial is a float.
const LARGEST_FACTORIAL: f64 = 170.0;

/// The real value, or NaN where there is none. A value that is too large is infinite.
pub fn to_f64(expr: &Expr, value_of: impl Fn(&str) -> Option<f64>) -> f64 {
    expr.fold(|expr, args: &[f64]| match (expr.op(), args) {
        // A test is 1 if it holds, and what is not reached needs no value.
        (Op::Call(Function::And), &[a, b]) => {
            if a == 1.0 {
                b
            } else {
                a
            }
        }
        (Op::Call(Function::Or), &[a, b]) => {
            if a == 0.0 {
                b
            } else {
                a
            }
        }
        (Op::Call(Function::Piecewise), _) => match args.chunks(2).find(|case| case.get(1) != Some(&0.0)) {
            Some(&([value] | [value, 1.0])) => value,
            _ => f64::NAN,
        },
        _ if args.iter().any(|arg| arg.is_nan()) => f64::NAN,
        (Op::Number(value), _) => value.to_f64(),
        (Op::Variable(name), _) => value_of(name).unwrap_or(f64::NAN),
        (Op::Constant(constant), _) => constant.float().unwrap_or(f64::NAN),
        (Op::Relation(relation), [a, b]) => a.partial_cmp(b).map_or(f64::NAN, |order| relation.admits(order).into()),
        (Op::Neg, [a]) => -a,
        (Op::Add, [a, b]) => a + b,
        (Op::Sub, [a, b]) => a - b,
        (Op::Mul, [a, b]) => a * b,
        (Op::Div, &[a, b]) => divide(a, b),
        (Op::Pow, &[a, b]) => power(a, b),
        (Op::Call(function), [_, ..]) => call(*function, args),
        _ => f64::NAN,
    })
}

fn only_if(defined: bool, value: f64) -> f64 {
    if defined { value } else { f64::NAN }
}

fn divide(top: f64, bottom: f64) -> f64 {
    only_if(bottom != 0.0, top / bottom)
}

fn power(base: f64, exponent: f64) -> f64 {
    if base >= 0.0 || exponent.fract() == 0.0 {
        return only_if(base != 0.0 || exponent > 0.0, base.powf(exponent));
    }
    // A float cannot hold a third, so look for the odd denominator that it stands for.
    let mut numerators = (3..1000).step_by(2).map(|denominator| exponent * f64::from(denominator));
    match numerators.find(|top| (top - top.round()).abs() <= 4.0 * f64::EPSILON * top.abs()) {
        Some(top) => (-base).powf(exponent) * (-1f64).powf(top.round()),
        None => f64::NAN,
    }
}

fn call(function: Function, args: &[f64]) -> f64 {
    use Function::*;
    let (x, last) = (args[0], args[args.len() - 1]);
    match function {
        Ln | Log2 | Log10 if x <= 0.0 => f64::NAN,
        Atanh if x.abs() >= 1.0 => f64::NAN,
        Min => args.iter().copied().fold(x, f64::min),
        Max => args.iter().copied().fold(x, f64::max),
        Mod if x % last != 0.0 && (x < 0.0) != (last < 0.0) => x % last + last,
        Mod => x % last,
        Factorial if x < 0.0 || x.fract() != 0.0 => f64::NAN,
        Gamma => only_if(!is_pole(x), gamma(x)),
        Polygamma => polygamma(x, last),
        Lgamma => only_if(!is_pole(x), libm::lgamma(x)),
        Atan2 => only_if(x != 0.0 || last != 0.0, (x + 0.0).atan2(last)),
        Hypot => x.hypot(last),
        Tan => x.tan(),
        Acosh if x > 1e150 => call(Asinh, args),
        Acosh => x.acosh(),
        Acot if x == 0.0 => FRAC_PI_2,
        _ => match function.shape().float() {
            Some(float) => float(x),
            None => float_formula(function).map_or(f64::NAN, |formula| to_f64(formula, |name| argument(name, args))),
        },
    }
}

fn is_pole(x: f64) -> bool {
    x <= 0.0 && x.fract() == 0.0
}

fn gamma(x: f64) -> f64 {
    if x < 0.0 {
        return PI / ((PI * (x % 2.0)).sin() * gamma(1.0 - x));
    }
    if x > LARGEST_FACTORIAL + 2.0 {
        return f64::INFINITY;
    }
    if x.fract() == 0.0 {
        return (1..x as u32).map(f64::from).product();
    }
    let steps = (STIRLING_START - x).ceil() as u32;
    let w = x + f64::from(steps);
    let logarithm = (w - 0.5) * w.ln() - w + stirling_tail(w, -1.0);
    logarithm.exp() * TAU.sqrt() / (0..steps).map(|step| x + f64::from(step)).product::<f64>()
}

fn polygamma(order: f64, x: f64) -> f64 {
    const FURTHEST_LEFT: f64 = -1e5;
    if !(0.0..=LARGEST_FACTORIAL).contains(&order) || order.fract() != 0.0 || is_pole(x) || x < FURTHEST_LEFT {
        return f64::NAN;
    }
    let steps = (STIRLING_START + 4.0 * order - x).ceil() as u32;
    let w = x + f64::from(steps);
    let powers: f64 = (0..steps).map(|step| (x + f64::from(step)).powf(-order - 1.0)).sum();
    let integral = if order == 0.0 { -w.ln() } else { w.powf(-order) / order };
    let size = integral + powers + w.powf(-order - 1.0) / 2.0 + stirling_tail(w, order);
    size * gamma(order + 1.0) * (-1f64).powf(order + 1.0)
}

/// The series of the same name in [`super::gamma`].
fn stirling_tail(w: f64, order: f64) -> f64 {
    let (mut sum, mut factorials) = (0.0, (order.max(0.0) + 1.0) / 2.0);
    for (even, bernoulli) in (2..).step_by(2).map(f64::from).zip(BERNOULLI) {
        sum += bernoulli * factorials * w.powf(-even - order);
        factorials *= (even + order) * (even + order + 1.0) / ((even + 1.0) * (even + 2.0));
    }
    sum
}
