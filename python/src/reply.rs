//! An [`Answer`] as plain Python data. `_native.pyi` has the shapes.

use pyo3::prelude::*;
use whittle::{Answer, Bound, Case, Error, Expr, Notation, Outcome, Session, Verdict};

use crate::tree::Tree;

#[derive(Default, IntoPyObject)]
pub struct Reply {
    formula: Option<Tree>,
    /// As text and as LaTeX. A formula is printed only on demand, since it may be very long.
    sentence: (String, String),
    conditions: Vec<Tree>,
    steps: Vec<(Tree, String, String)>,
    notes: Vec<String>,
    stop: Option<&'static str>,
    cases: Vec<CaseReply>,
    unsolved: Vec<Tree>,
    searched: Vec<Tree>,
    verdict: Option<bool>,
    point: Vec<(String, Tree)>,
    winners: Vec<(String, Tree, Vec<f64>)>,
}

#[derive(IntoPyObject)]
struct CaseReply {
    roots: Vec<(String, Tree, bool, u32)>,
    free: Vec<String>,
    intervals: Vec<(String, End, End)>,
    conditions: Vec<Tree>,
}

/// A value, whether it is exact, and whether it is included.
type End = Option<(Tree, bool, bool)>;

fn trees(exprs: Vec<Expr>) -> Vec<Tree> {
    exprs.into_iter().map(Tree).collect()
}

impl Reply {
    pub fn timed_out(&self) -> bool {
        self.stop == Some(whittle::Stop::Timeout.name())
    }

    pub fn of(answer: Answer, session: &Session) -> Result<Self, Error> {
        let mut reply = Self {
            conditions: trees(answer.conditions),
            steps: answer.steps.into_iter().map(|step| (Tree(step.expr), step.rule, step.description)).collect(),
            notes: answer.notes.into_iter().map(|note| note.message).collect(),
            stop: answer.stop.map(|stop| stop.name()),
            ..Self::default()
        };
        if !matches!(answer.result, Outcome::Formula(_)) {
            let printed = |notation| session.print(answer.result.clone(), notation);
            reply.sentence = (printed(Notation::Text)?, printed(Notation::Latex)?);
        }
        match answer.result {
            Outcome::Formula(formula) => reply.formula = Some(Tree(formula)),
            Outcome::Solution(solution) => {
                reply.cases = solution.cases.into_iter().map(case).collect();
                reply.unsolved = trees(solution.open_cases);
                reply.searched = trees(solution.searched);
            }
            Outcome::Verdict(Verdict::True(_)) => reply.verdict = Some(true),
            Outcome::Verdict(Verdict::False(point)) => {
                reply.verdict = Some(false);
                reply.point = point.into_iter().map(|(name, value)| (name.to_string(), Tree(value))).collect();
            }
            Outcome::Comparison(comparison) => {
                let rows = comparison.costs.iter().zip(comparison.winners);
                reply.winners =
                    rows.map(|(cost, form)| (cost.name().into(), Tree(form.formula), form.scores)).collect();
            }
            _ => {}
        }
        Ok(reply)
    }
}

fn case(case: Case) -> CaseReply {
    let roots = case.roots.iter();
    let end = |end: Option<Bound>| end.map(|end| (Tree(end.at.value()), end.at.exact.is_some(), end.is_included));
    CaseReply {
        roots: roots
            .map(|root| (root.unknown.to_string(), Tree(root.value()), root.exact.is_some(), root.multiplicity))
            .collect(),
        free: case.free.iter().map(ToString::to_string).collect(),
        intervals: case.intervals.into_iter().map(|it| (it.unknown.to_string(), end(it.from), end(it.to))).collect(),
        conditions: trees(case.conditions),
    }
}
