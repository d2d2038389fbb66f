//! Tests a rule for a derivative against difference quotients.

use std::collections::BTreeMap;

use super::table::Entry;
use crate::error::Result;
use crate::eval::{self, Field};
use crate::expr::{Constant, Expr, Function, Name, Op, Rational};
use crate::rules::check::Finding;
use crate::rules::{Condition, Rule, Test, holes};
use crate::work::Budget;
use crate::{Error, ErrorKind};

const TRIALS: usize = 24;
const WORK_PER_TRIAL: u64 = 10_000_000;

/// Difference quotients span ten to this power on each side, and so are right to about twice as many digits.
const STEP_EXPONENT: i64 = -20;
const TOLERANCE: f64 = 1e-12;

/// Puts curves in the place of the rule's holes, and compares its sides at points on them, over each field that it
/// claims. There is no finding if the rule is not for a derivative.
pub fn check_rule(rule: &Rule) -> Option<Finding> {
    let (entry, mut finding) = (Entry::of(rule)?, Finding::Sound);
    for field in [Field::Real].into_iter().chain(rule.complex.then_some(Field::Complex)) {
        let mut is_tested = false;
        for trial in (0..TRIALS).map(|seed| Trial::new(entry, field, seed)) {
            match trial.disagreement(entry) {
                Ok(Some(fault)) => return Some(Finding::Faulty(format!("{}: {fault}", trial.description()))),
                outcome => is_tested |= outcome.is_ok(),
            }
        }
        if !is_tested {
            finding = Finding::Untested("it has an unknown function, or one with values only at integers".into());
        }
    }
    Some(finding)
}

struct Trial {
    variable: Expr,
    /// The value of the variable.
    point: Expr,
    /// A formula in the variable for each other name.
    curves: BTreeMap<Name, Expr>,
    field: Field,
    budget: Budget,
}

impl Trial {
    fn new(entry: Entry, field: Field, seed: usize) -> Self {
        // Squares modulo a prime scatter well enough, and are the same on every run.
        let mut draws = (17 * seed as i64 + 29..).map(|count| count * count % 211 - 105);
        let mut number = |whole: bool| {
            let mut draw = || draws.next().expect("the range is endless");
            let mut fraction =
                || Expr::number(&Rational::new(2 * draw() + 1, if seed.is_multiple_of(2) { 94 } else { 302 }));
            match field {
                _ if whole => Expr::integer([-3, -2, -1, 1, 2, 3, 4][draw().rem_euclid(7) as usize]),
                Field::Real => fraction(),
                Field::Complex => fraction() + fraction() * Expr::constant(Constant::I),
            }
        };
        let variable = Expr::variable(entry.variable.as_variable().map_or("x", |name| name.trim_start_matches('?')));
        let point = number(false);
        let must_be_fixed = |hole: &str| {
            let fixes = |condition: &Condition| !matches!(condition, Condition::Compare(..) | Condition::Not(_));
            entry.rule.conditions.iter().any(|condition| fixes(condition) && condition.operands()[0].mentions(hole))
        };
        let curve = |name: Name| {
            let curve = match () {
                () if Some(&name) == entry.variable.as_variable() => variable.clone(),
                () if must_be_fixed(&name) || !holes(entry.term).contains(&name) => number(seed.is_multiple_of(3)),
                // Beside the variable itself, the other arguments are those that a partial derivative holds still.
                () if entry.varied_argument().is_some() => number(false),
                () => number(false) * variable.clone() + number(false),
            };
            (name, curve)
        };
        let curves = entry.rule.left.variables().into_iter().map(curve).collect();
        Self { variable, point, curves, field, budget: Budget::new(WORK_PER_TRIAL) }
    }

    fn description(&self) -> String {
        let curves = self.curves.iter().filter(|(_, curve)| **curve != self.variable);
        let curves: String = curves.map(|(name, curve)| format!("{name} = {curve}, ")).collect();
        format!("with {curves}{} = {}", self.variable, self.point)
    }

    /// An error means that the point says nothing.
    fn disagreement(&self, entry: Entry) -> Result<Option<String>> {
        for condition in &entry.rule.conditions {
            if !self.holds(condition)? {
                return Err(Error::unsupported("a condition does not hold"));
            }
        }
        let left = self.rough_value(&entry.rule.left)?;
        let size = |[real, imaginary]: [f64; 2]| real.hypot(imaginary);
        if size(left) > TOLERANCE.recip() {
            return Err(Error::unsupported("the term jumps here"));
        }
        let show = |[real, imaginary]: [f64; 2]| match self.field {
            Field::Real => format!("{real:.6}"),
            Field::Complex => format!("{real:.6}{imaginary:+.6}*i"),
        };
        let right = match self.rough_value(entry.right) {
            Ok(right) if size([left[0] - right[0], left[1] - right[1]]) <= TOLERANCE * (1.0 + size(left)) => {
                return Ok(None);
            }
            Ok(right) => show(right),
            Err(error) if error.kind() == ErrorKind::Undefined => "no value".into(),
            Err(error) => return Err(error),
        };
        Ok(Some(format!("the derivative is {}, but the rule gives {right}", show(left))))
    }

    fn holds(&self, condition: &Condition) -> Result<bool> {
        Ok(match condition {
            Condition::Free(_) | Condition::Test(Test::Constant, _) => true,
            Condition::Not(test) => {
                !matches!(**test, Condition::Test(test, _) if !test.is_of_form()) || !self.holds(test)?
            }
            Condition::Compare(relation, [left, right]) => {
                let [real, imaginary] = self.value(&(left.clone() - right.clone()))?;
                imaginary == 0.0 && relation.admits(real.total_cmp(&0.0))
            }
            Condition::Test(test, [term]) => {
                self.on_curves(term).as_rational().is_some_and(|value| test.admits(&value))
            }
        })
    }

    /// The pattern with curves for its holes, and difference quotients for its derivatives.
    fn on_curves(&self, pattern: &Expr) -> Expr {
        let step = Expr::integer(10).pow(Expr::integer(STEP_EXPONENT));
        pattern.fold(|node, args: &[Expr]| match (node.op(), args) {
            (Op::Variable(name), _) => self.curves.get(name).unwrap_or(node).clone(),
            (Op::Call(Function::Diff), [term, by]) if *by == self.variable => {
                let at = |place: Expr| term.substitute(|_| Some(place.clone()));
                (at(by.clone() + step.clone()) - at(by.clone() - step.clone())) / (Expr::integer(2) * step.clone())
            }
            _ => node.with_args(args),
        })
    }

    /// To a fixed number of decimal places. Moved off zero, a value that vanishes takes no more work than another.
    fn rough_value(&self, pattern: &Expr) -> Result<[f64; 2]> {
        let one = Expr::integer(1);
        let (shift, imaginary_shift) = match self.field {
            Field::Real => (one, 0.0),
            Field::Complex => (one + Expr::constant(Constant::I), 1.0),
        };
        let [real, imaginary] = self.value(&(pattern.clone() + shift / Expr::integer(1024)))?;
        Ok([real - 1.0 / 1024.0, imaginary - imaginary_shift / 1024.0])
    }

    fn value(&self, pattern: &Expr) -> Result<[f64; 2]> {
        let constant = self.on_curves(pattern).substitute(|_| Some(self.point.clone()));
        let value = eval::to_digits(&constant, 17, self.field, &self.budget)?;
        Ok([value.real.to_f64(), value.imaginary.to_f64()])
    }
}
