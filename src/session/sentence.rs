//! Results in words: formulas among them are printed in the notation asked for.

use std::fmt;

use crate::error::Result;
use crate::expr::{Constant, Expr, Op, Relation};
use crate::syntax::{Assignment, Guarded, Notation, Part, Printer};
use crate::{Bound, Case, Interval, Outcome, Root, Solution, Verdict};

#[derive(Default)]
pub struct Sentence(pub Vec<Part>);

impl Sentence {
    fn words(mut self, words: impl Into<String>) -> Self {
        self.0.push(Part::Words(words.into()));
        self
    }

    fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    /// The members after `lead`, if there are any.
    pub fn listing(self, lead: &str, members: impl IntoIterator<Item = impl Into<Self>>, separator: &str) -> Self {
        members.into_iter().enumerate().fold(self, |sentence, (index, member)| match index {
            0 if lead.is_empty() => sentence.then(member),
            _ => sentence.words(if index == 0 { lead } else { separator }).then(member),
        })
    }
}

impl From<Expr> for Sentence {
    fn from(formula: Expr) -> Self {
        Self(vec![Part::Formula(formula)])
    }
}

fn words(words: impl Into<String>) -> Sentence {
    Sentence::default().words(words)
}

fn joined(members: impl IntoIterator<Item = impl Into<Sentence>>, separator: &str) -> Sentence {
    Sentence::default().listing("", members, separator)
}

impl Outcome {
    pub(crate) fn sentence(&self) -> Sentence {
        match self {
            Self::Formula(formula) => formula.clone().into(),
            Self::Solution(solution) => joined(solution.cases.iter().map(case).chain(what_is_missing(solution)), "; "),
            Self::Structure(_) => words(self.to_string()),
            Self::Verdict(Verdict::True(_)) => words("true"),
            Self::Verdict(Verdict::Unknown) => words("unknown"),
            Self::Verdict(Verdict::False(point)) if point.is_empty() => words("false"),
            Self::Verdict(Verdict::False(point)) => {
                let values = point.iter().map(|(name, value)| equation(Expr::variable(name.clone()), value));
                words("false at ").then(Expr::list(values))
            }
            Self::Comparison(comparison) => {
                let rows = comparison.costs.iter().zip(&comparison.winners);
                joined(
                    rows.map(|(cost, winner)| words(format!("{}: ", cost.name())).then(winner.formula.clone())),
                    "; ",
                )
            }
        }
    }

    pub(crate) fn printed(&self, printer: &Printer) -> Result<String> {
        match (self, printer.coder()) {
            (Self::Formula(formula), _) => printer.formula(formula),
            (Self::Structure(structure), _) => structure.printed(printer),
            (Self::Solution(solution), Some(coder)) => {
                let (assignments, remarks) = in_code(solution);
                coder.assignments(&assignments, &Printer::new(Notation::Text).sentence(&joined(remarks, "; ").0)?)
            }
            (Self::Verdict(verdict), _) if !matches!(verdict, Verdict::False(point) if !point.is_empty()) => {
                Printer::new(Notation::Text).sentence(&self.sentence().0)
            }
            _ => printer.sentence(&self.sentence().0),
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.printed(&Printer::new(Notation::Text)).unwrap_or_else(|error| format!("<{error}>")))
    }
}

fn equation(left: Expr, right: &Expr) -> Expr {
    left.related(Relation::Equal, right.clone())
}

/// What code can say, and in words what it cannot.
fn in_code(solution: &Solution) -> (Vec<Assignment>, Vec<Sentence>) {
    let (mut assignments, mut remarks) = (Vec::<Assignment>::new(), Vec::new());
    for found in &solution.cases {
        // An unknown that is free in one case cannot also hold the values of another.
        if found.roots.is_empty() || (!found.free.is_empty() && solution.cases.len() > 1) {
            remarks.push(case(found));
            continue;
        }
        for each in &found.roots {
            let guarded = Guarded { value: each.value(), conditions: found.conditions.clone() };
            match assignments.iter_mut().find(|assignment| assignment.name == each.unknown) {
                Some(assignment) => assignment.values.push(guarded),
                None => assignments.push(Assignment { name: each.unknown.clone(), values: vec![guarded] }),
            }
            remarks.extend((each.multiplicity > 1).then(|| root(each)));
        }
        remarks.extend((!found.free.is_empty()).then(|| Sentence::default().listing("for every ", free(found), ", ")));
    }
    remarks.extend(what_is_missing(solution));
    (assignments, remarks)
}

fn what_is_missing(solution: &Solution) -> impl Iterator<Item = Sentence> {
    let none = if solution.is_real_only { "no real solution" } else { "no solution" };
    let open = solution.open_cases.iter().map(|case| words("not solved if ").then(case.clone()));
    let none = if solution.searched.is_empty() { none } else { "no root was found" };
    let searched = (!solution.searched.is_empty())
        .then(|| Sentence::default().listing("searched only where ", solution.searched.iter().cloned(), " and "));
    solution.cases.is_empty().then(|| words(none)).into_iter().chain(open).chain(searched)
}

fn free(case: &Case) -> impl Iterator<Item = Expr> {
    case.free.iter().cloned().map(Expr::variable)
}

fn case(case: &Case) -> Sentence {
    let mut conditions = Vec::from_iter(case.conditions.iter().cloned().map(Sentence::from));
    let values = match (&case.roots[..], &case.intervals[..], holes(&case.intervals)) {
        ([], [], _) => words("true"),
        ([], [_, _], Some(hole)) => joined(hole, ""),
        ([], [first, ..], Some(holes)) => {
            conditions.splice(..0, holes);
            words("true for every ").then(Expr::variable(first.unknown.clone()))
        }
        ([], intervals, None) => joined(intervals.iter().map(interval), " or "),
        (roots, ..) => joined(roots.iter().map(root), ", "),
    };
    values.listing(" for every ", free(case), ", ").listing(" if ", conditions, " and ")
}

/// The points that the intervals leave out, if they leave out nothing else.
fn holes(intervals: &[Interval]) -> Option<Vec<Sentence>> {
    let hole = |pair: &[Interval]| {
        let (before, after) = (pair[0].to.as_ref()?, pair[1].from.as_ref()?);
        let is_hole = before.at.value() == after.at.value() && !before.is_included && !after.is_included;
        is_hole.then(|| compared(Relation::NotEqual, &before.at))
    };
    let is_endless = intervals.first()?.from.is_none() && intervals.last()?.to.is_none();
    intervals.windows(2).map(hole).collect::<Option<_>>().filter(|_| is_endless)
}

fn interval(interval: &Interval) -> Sentence {
    let below = |bound: &Bound| if bound.is_included { Relation::LessOrEqual } else { Relation::Less };
    let sign = |bound: &Bound| if bound.is_included { " ≤ " } else { " < " };
    match (&interval.from, &interval.to) {
        (Some(from), Some(to)) if from.at.value() == to.at.value() && from.is_included && to.is_included => {
            if to.at.exact.is_some() { compared(Relation::Equal, &to.at) } else { root(&to.at) }
        }
        (Some(from), Some(to)) => {
            let unknown = Expr::variable(interval.unknown.clone());
            end(&from.at).words(sign(from)).then(unknown).words(sign(to)).then(end(&to.at))
        }
        (Some(from), None) => compared(below(from).mirrored(), &from.at),
        (None, Some(to)) => compared(below(to), &to.at),
        (None, None) => words("true"),
    }
}

fn compared(relation: Relation, bound: &Root) -> Sentence {
    let unknown = Expr::variable(bound.unknown.clone());
    let sign = match relation {
        _ if bound.exact.is_some() => return unknown.related(relation, bound.value()).into(),
        Relation::LessOrEqual => "≤",
        Relation::GreaterOrEqual => "≥",
        Relation::NotEqual => "≠",
        other => other.symbol(),
    };
    Sentence::from(unknown).words(format!(" {sign} ")).then(end(bound))
}

/// An end of an interval, marked if it is rounded.
fn end(at: &Root) -> Sentence {
    if at.exact.is_some() { at.value().into() } else { words("≈").then(at.value()) }
}

fn root(root: &Root) -> Sentence {
    let is_irrational = |value: &Expr| {
        value.any(|part| {
            matches!(part.op(), Op::Pow | Op::Call(_) | Op::Constant(Constant::Pi | Constant::E | Constant::Phi))
        })
    };
    let digits = root.approx().filter(|_| root.exact.as_ref().is_none_or(is_irrational));
    let sentence = Sentence::from(root.exact.iter().fold(Expr::variable(root.unknown.clone()), equation));
    let sentence = sentence.listing(" ≈ ", digits, "");
    if root.multiplicity > 1 { sentence.words(format!(" (multiplicity {})", root.multiplicity)) } else { sentence }
}
