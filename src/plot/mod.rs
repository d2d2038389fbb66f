//! The graphs of formulas in one variable, with their roots marked and their poles not joined.

mod across;
mod axis;
mod curve;
mod heights;
mod landmarks;
mod svg;
#[cfg(test)]
mod tests;
mod text;

use crate::engine::{Effort, Engine};
use crate::error::Result;
use crate::expr::{Expr, Function, Name, Op, Relation};
use crate::syntax::{self, Notation};
use crate::{Error, Session, eval, ops};
use curve::{Curve, Point};
use landmarks::Landmarks;
pub use svg::DEFAULT_WIDTH;

pub type Range = [f64; 2];

/// More could not be told apart.
const MOST_CURVES: usize = 6;
/// Floats cannot tell the points of a range apart if it is narrower than this share of its ends.
const NARROWEST: f64 = 1e-9;
/// Larger values are off every plot, so that arithmetic on coordinates cannot overflow.
const LARGEST: f64 = 1e300;
/// A longer formula goes by its number.
const LONGEST_NAME: u64 = 300;

pub struct Plot {
    pub graphs: Vec<Graph>,
    pub variable: Name,
    pub across: Range,
    pub up: Range,
}

/// One formula over the plot's range.
pub struct Graph {
    pub formula: Expr,
    /// Evenly spaced. The height is NaN where there is no value.
    samples: Vec<Point>,
    /// Each is an unbroken stretch of the curve.
    pieces: Vec<Vec<Point>>,
    pub roots: Vec<f64>,
}

impl Plot {
    /// A list gives a curve for each member. With no range given, one is chosen that shows what the curves do.
    pub fn new(session: &Session, line: &Expr, range: Option<Range>) -> Result<Self> {
        if range.is_some_and(|range| !is_drawable(range)) {
            return Err(Error::unsupported("the range must rise, and be wide enough for floats to resolve"));
        }
        let mut engine = session.engine().clone();
        (engine.effort, engine.complex, engine.digits) = (Effort::Fast, false, None);
        let subjects = subjects(line);
        if subjects.len() > MOST_CURVES {
            return Err(Error::limit(format!("a plot shows up to {MOST_CURVES} curves")));
        }
        let formulas = subjects.iter().map(|subject| Ok(ops::resolve(&engine, subject)?.expr));
        let formulas = formulas.collect::<Result<Vec<_>>>()?;
        let variable = only_variable(&Expr::list(formulas.iter().cloned()))?;
        let landmarks = Landmarks::find(&engine, &formulas, &variable);

        let draw = |across: Range| -> Result<(Vec<Graph>, Range)> {
            let graph = |(formula, roots)| Graph::new(&engine, formula, &variable, across, roots);
            let graphs = formulas.iter().zip(&landmarks.roots).map(graph).collect::<Result<Vec<_>>>()?;
            let up = heights::chosen(&graphs, &landmarks.crossings, across, range.is_none());
            Ok((graphs, up))
        };
        let mut across = range.unwrap_or_else(|| across::around(&landmarks));
        let (mut graphs, mut up) = draw(across)?;
        if range.is_none()
            && let Some(part) =
                across::damped(&graphs, &landmarks, across, up).or_else(|| across::uncrowded(&graphs, across))
            && let Ok(closer) = draw(part)
        {
            ((graphs, up), across) = (closer, part);
        }
        if range.is_none()
            && let Some(narrower) = across::trimmed(&graphs, &landmarks, across, up)
            && let Ok((closer, heights)) = draw(narrower)
        {
            (graphs, across, up) = (closer, narrower, hull([up, heights].concat()));
        }
        let up = heights::padded(up, graphs.iter().any(|graph| !graph.roots.is_empty()));
        Ok(Self { graphs, variable, across, up })
    }

    /// A root, to a millionth of the range.
    pub fn root_label(&self, root: f64) -> String {
        axis::label(root, length(self.across).log10().floor() as i32 - 6)
    }

    /// What the legend calls each curve.
    fn names(&self) -> impl Iterator<Item = String> {
        self.graphs.iter().zip(1..).map(|(Graph { formula, .. }, number)| {
            let is_short = syntax::rough_length(formula) <= LONGEST_NAME;
            let name = is_short.then(|| syntax::print(formula, Notation::Unicode).ok()).flatten();
            name.unwrap_or_else(|| format!("formula {number}"))
        })
    }
}

impl Graph {
    /// Unless the roots are `solved`, they are looked for in floats.
    fn new(engine: &Engine, formula: &Expr, variable: &Name, across: Range, solved: &Option<Vec<f64>>) -> Result<Self> {
        // Rounding errors would draw a hidden constant as noise. The product keeps the formula's domain.
        let simplest = engine.simplify(formula)?.result;
        let drawn =
            if simplest.is_constant() { formula.clone() * Expr::integer(0) + simplest } else { formula.clone() };
        let budget = ops::budget(Effort::Normal);
        let curve = Curve::sample(&drawn, across, &budget)?;
        let pieces = curve.pieces()?;
        if pieces.is_empty() {
            let [from, to] = across;
            let cause = format!("`{formula:.60}` has no real value to draw from {variable} = {from} to {to}");
            return Err(Error::undefined(cause));
        }
        let mut roots = solved.clone().map_or_else(|| curve.zeros(0.0), Ok)?;
        roots.retain(|root| holds(across, *root));
        Ok(Self { formula: formula.clone(), samples: curve.joined_samples(), pieces, roots })
    }
}

/// Of `y = f(x)` the right side, of another comparison the difference of its sides, and of several, each.
fn subjects(line: &Expr) -> Vec<Expr> {
    let is_height = |name: &Expr| {
        let mut equations = line.args().iter().chain([line]).filter(|part| *part.op() == Op::Relation(Relation::Equal));
        let is_formula_for = |name: &Name, formula: &Expr| !formula.is_constant() && !formula.mentions(name);
        equations.any(|equation| match equation.args() {
            [left, right] => left == name && left.as_variable().is_some_and(|name| is_formula_for(name, right)),
            _ => false,
        })
    };
    let (mut subjects, mut pending) = (Vec::new(), vec![line]);
    while let Some(part) = pending.pop().filter(|_| subjects.len() <= MOST_CURVES) {
        match (part.op(), part.args()) {
            (Op::List | Op::Call(Function::And | Function::Or), members) => pending.extend(members.iter().rev()),
            (Op::Define, [_, body]) => subjects.push(body.clone()),
            // In `y = x^2, y = 4`, the second is a level line.
            (Op::Relation(Relation::Equal), [left, right]) if is_height(left) && !right.any(|part| part == left) => {
                subjects.push(right.clone());
            }
            (Op::Relation(_), [left, right]) if *right == Expr::integer(0) => subjects.push(left.clone()),
            (Op::Relation(_), [left, right]) => subjects.push(left.clone() - right.clone()),
            _ => subjects.push(part.clone()),
        }
    }
    subjects
}

fn only_variable(formulas: &Expr) -> Result<Name> {
    if formulas.has_imaginary_unit() || formulas.any(|part| matches!(part.op(), Op::Apply(_))) {
        return Err(Error::unsupported("a plot needs a real formula with no unknown function"));
    }
    let mut names = formulas.variables();
    match names.len() {
        0 | 1 => Ok(names.pop_first().unwrap_or("x".into())),
        count => Err(Error::unsupported(format!("a plot needs one variable, and here there are {count}"))),
    }
}

/// The value of a constant, if it can be placed on an axis.
pub fn coordinate(constant: &Expr) -> Option<f64> {
    Some(eval::to_f64(constant, |_| None)).filter(|value| value.is_finite())
}

fn is_drawable([from, to]: Range) -> bool {
    let size = from.abs().max(to.abs());
    size < LARGEST && to - from > (size * NARROWEST).max(1.0 / LARGEST)
}

/// Of no values, it is a range that holds nothing. NaN is passed over.
fn hull(values: impl IntoIterator<Item = f64>) -> Range {
    values.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}

fn length([from, to]: Range) -> f64 {
    (to - from).max(0.0)
}

fn holds([from, to]: Range, value: f64) -> bool {
    (from..=to).contains(&value)
}

/// With so many times its length added at each end.
fn widened(range: Range, share: f64) -> Range {
    [range[0] - length(range) * share, range[1] + length(range) * share]
}

fn overlap(a: Range, b: Range) -> Range {
    [a[0].max(b[0]), a[1].min(b[1])]
}
