//! The graph of a formula in one variable, with its roots marked and its poles not joined.

mod curve;
mod svg;
#[cfg(test)]
mod tests;

use crate::engine::{Effort, Engine};
use crate::error::Result;
use crate::expr::{Expr, Name, Op, Relation};
use crate::{Error, Session, eval, ops};
use curve::{Curve, Point};
pub use svg::DEFAULT_WIDTH;

pub type Range = [f64; 2];

const DEFAULT_RANGE: Range = [-10.0, 10.0];
/// Of a formula's denominators, so many are solved to choose the range.
const DENOMINATORS_SOLVED: usize = 4;
/// Floats cannot tell the points of a range apart if it is narrower than this share of its ends.
const NARROWEST: f64 = 1e-9;
/// Larger values are off every plot, so that arithmetic on coordinates cannot overflow.
const LARGEST: f64 = 1e300;

pub struct Plot {
    pub formula: Expr,
    pub variable: Name,
    pub across: Range,
    pub up: Range,
    /// Each is an unbroken stretch of the curve.
    pieces: Vec<Vec<Point>>,
    pub roots: Vec<f64>,
}

impl Plot {
    /// With no range given, one is chosen that shows the roots and poles.
    pub fn new(session: &Session, line: &Expr, range: Option<Range>) -> Result<Self> {
        let mut engine = session.engine().clone();
        (engine.effort, engine.complex, engine.digits) = (Effort::Fast, false, None);
        let formula = ops::resolve(&engine, &subject(line)?)?.expr;
        let variable = only_variable(&formula)?;
        let solved = solved_roots(&engine, &formula, &variable);
        let across = match range {
            Some(range) if is_drawable(range) => range,
            Some(_) => return Err(Error::unsupported("the range must rise, and be wide enough for floats to resolve")),
            None => chosen_range(&engine, &formula, &variable, solved.as_deref().unwrap_or_default()),
        };

        // Rounding errors would draw a hidden constant as noise. The product keeps the formula's domain.
        let simplest = engine.simplify(&formula)?.result;
        let drawn =
            if simplest.is_constant() { formula.clone() * Expr::integer(0) + simplest } else { formula.clone() };
        let budget = ops::budget(Effort::Normal);
        let curve = Curve::sample(&drawn, across, &budget)?;
        let pieces = curve.pieces()?;
        if pieces.is_empty() {
            let [from, to] = across;
            return Err(Error::undefined(format!("there is no real value to draw from {variable} = {from} to {to}")));
        }
        let [first, last] = hull(pieces.iter().flatten().map(|[x, _]| *x));
        let domain = [first - (last - first) / 4.0, last + (last - first) / 4.0];
        if range.is_none() && last - first < (across[1] - across[0]) / 3.0 && is_drawable(domain) {
            return Self::new(session, &formula, Some(domain));
        }
        let mut roots = solved.map_or_else(|| curve.zeros(0.0), Ok)?;
        roots.retain(|root| (across[0]..=across[1]).contains(root));
        let up = padded(curve.heights(&pieces), !roots.is_empty());
        Ok(Self { formula, variable, across, up, pieces, roots })
    }
}

/// Of `y = f(x)` the right side, and of another equation the difference of its sides.
fn subject(line: &Expr) -> Result<Expr> {
    let names = |left: &Expr, right: &Expr| {
        !right.is_constant() && left.as_variable().is_some_and(|name| !right.mentions(name))
    };
    match (line.op(), line.args()) {
        (Op::Define, [_, body]) => Ok(body.clone()),
        (Op::Relation(Relation::Equal), [left, right]) if names(left, right) => Ok(right.clone()),
        (Op::Relation(_), [left, right]) if *right == Expr::integer(0) => Ok(left.clone()),
        (Op::Relation(_), [left, right]) => Ok(left.clone() - right.clone()),
        (Op::Relation(_) | Op::List, _) => Err(Error::unsupported("a plot shows one formula, not several")),
        _ => Ok(line.clone()),
    }
}

fn only_variable(formula: &Expr) -> Result<Name> {
    if formula.has_imaginary_unit() || formula.any(|part| matches!(part.op(), Op::Apply(_))) {
        return Err(Error::unsupported("a plot needs a real formula with no unknown function"));
    }
    let mut names = formula.variables();
    match names.len() {
        0 | 1 => Ok(names.pop_first().unwrap_or("x".into())),
        count => Err(Error::unsupported(format!("a plot needs one variable, and this formula has {count}"))),
    }
}

/// All the real roots, if the solver can list them.
fn solved_roots(engine: &Engine, formula: &Expr, variable: &Name) -> Option<Vec<f64>> {
    let solution = ops::solve(engine, formula, std::slice::from_ref(variable), false).ok()?;
    solution.searched.is_empty().then_some(())?;
    let roots = solution.cases.iter().flat_map(|case| &case.roots);
    roots.map(|root| Some(eval::to_f64(&root.approx()?, |_| None))).collect()
}

/// The value of a constant, if it can be placed on an axis.
pub fn coordinate(constant: &Expr) -> Option<f64> {
    Some(eval::to_f64(constant, |_| None)).filter(|value| value.is_finite())
}

fn chosen_range(engine: &Engine, formula: &Expr, variable: &Name, roots: &[f64]) -> Range {
    let denominators = curve::denominators(formula).into_iter().take(DENOMINATORS_SOLVED);
    let poles = denominators.filter_map(|part| solved_roots(engine, &part, variable)).flatten();
    let [low, high] = hull(poles.chain(roots.iter().copied()).chain([0.0]));
    let margin = (high - low) * if roots.len() > 2 { 0.25 } else { 1.0 };
    Some([low - margin, high + margin]).filter(|range| is_drawable(*range)).unwrap_or(DEFAULT_RANGE)
}

fn is_drawable([from, to]: Range) -> bool {
    let size = from.abs().max(to.abs());
    size < LARGEST && to - from > (size * NARROWEST).max(1.0 / LARGEST)
}

fn hull(values: impl IntoIterator<Item = f64>) -> Range {
    values.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}

/// With room around it, and with the axis if that has roots on it or is near.
fn padded([low, high]: Range, has_roots: bool) -> Range {
    let is_axis_near = low.abs().min(high.abs()) < (high - low) / 2.0;
    let [low, high] = if has_roots || is_axis_near { hull([low, high, 0.0]) } else { [low, high] };
    let margin = if is_drawable([low, high]) { (high - low) * 0.06 } else { (high.abs() / 2.0).max(1.0) };
    [low - margin, high + margin]
}
