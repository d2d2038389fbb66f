//! How far the solver may go for roots that have no end, or no closed form.

use super::Solver;
use super::demand::{Demand, Test, is_polynomial};
use crate::eval::{self, Interval};
use crate::expr::{Expr, Function, Name, Op, Rational};

/// By default only finitely many roots are found, and by algebra.
#[derive(Clone, Default)]
pub struct Reach {
    /// The name of the integer that counts the members of a family, if there may be families.
    pub counter: Option<Name>,
    pub window: Window,
    pub search: Search,
}

/// Whether roots are looked for by intervals where algebra finds none.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Search {
    #[default]
    Never,
    /// Once algebra has failed on the whole equation.
    AsLastResort,
    Now,
}

/// No solution is below the first number or above the second, so roots beyond them may be left out.
#[derive(Clone, Default)]
pub struct Window(pub [Option<Rational>; 2]);

impl Window {
    pub fn is_bounded(&self) -> bool {
        self.0.iter().all(Option::is_some)
    }

    pub fn as_interval(&self) -> Interval {
        let [low, high] = self.0.each_ref().map(|end| end.as_ref().map_or(Interval::ALL, Interval::of));
        Interval::between(low.low, high.high)
    }

    /// The least window that holds both.
    pub fn hull(self, other: Self) -> Self {
        let (Self([low, high]), Self([other_low, other_high])) = (self, other);
        Self([low.zip(other_low).map(|(a, b)| a.min(b)), high.zip(other_high).map(|(a, b)| a.max(b))])
    }
}

impl Solver<'_> {
    /// The first of the usual letters for an integer that neither the line nor an assumption has.
    pub(super) fn free_counter(&self, line: &Expr) -> Name {
        let usual = ["n", "k", "m", "j"].into_iter().map(Name::from);
        let is_taken = |name: &Name| {
            *name == self.unknown || std::iter::once(line).chain(&self.engine.assumptions).any(|it| it.mentions(name))
        };
        let mut names = usual.chain((1..).map(|index| format!("n{index}").into()));
        names.find(|name| !is_taken(name)).expect("there is no end of names")
    }

    pub(super) fn is_on_unknown_alone(&self, demand: &Demand) -> bool {
        demand.expr.only_variable().as_ref() == Some(&self.unknown)
    }

    /// Where the unknown is kept by those of the demands that are plain bounds on it.
    pub(super) fn window_of<'d>(&self, demands: impl IntoIterator<Item = &'d Demand>) -> Window {
        let is_plain = |demand: &&Demand| {
            let has_abs_at_most = |expr: &Expr| {
                is_polynomial(&expr.fold(|part, args: &[Expr]| match part.op() {
                    Op::Call(Function::Abs) => args[0].clone(),
                    _ => part.with_args(args),
                }))
            };
            matches!(demand.test, Test::Sign(_)) && self.is_on_unknown_alone(demand) && has_abs_at_most(&demand.expr)
        };
        let bounds: Vec<Demand> = demands.into_iter().filter(is_plain).cloned().collect();
        if bounds.is_empty() {
            return Window::default();
        }
        self.aside(&self.unknown, |solver| solver.extent(bounds)).unwrap_or_default()
    }

    /// Bounds on a formula in the unknown alone, within the window.
    pub(super) fn range_of(&self, expr: &Expr) -> Interval {
        match expr.variables().iter().all(|name| *name == self.unknown) {
            true => eval::enclosure(expr, self.reach.window.as_interval()),
            false => Interval::ALL,
        }
    }
}
