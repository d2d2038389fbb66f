//! A solution as it is printed: a sentence, or in code the statements that give the unknowns their values.

use super::task::Content;
use crate::error::Result;
use crate::expr::{Constant, Expr, Op, Relation};
use crate::ops::solve::{Case, Root, Solution};
use crate::syntax::{Assignment, Guarded, Notation, Printer};

pub fn print(solution: &Solution, printer: &Printer) -> Result<String> {
    let Some(coder) = printer.coder() else { return printer.sentence(&sentence(solution).parts()) };
    let (assignments, remarks) = in_code(solution);
    let comment = Printer::new(Notation::Text).sentence(&joined(remarks, "; ").parts())?;
    coder.assignments(&assignments, &comment)
}

pub fn sentence(solution: &Solution) -> Content {
    joined(solution.cases.iter().map(case).chain(what_is_missing(solution)), "; ")
}

/// What code can say, and in words what it cannot.
fn in_code(solution: &Solution) -> (Vec<Assignment>, Vec<Content>) {
    let (mut assignments, mut remarks) = (Vec::<Assignment>::new(), Vec::new());
    // An unknown that is free in one case cannot also hold the values of another.
    let has_values = |case: &Case| !case.roots.is_empty() && (case.free.is_empty() || solution.cases.len() == 1);
    for found in &solution.cases {
        if !has_values(found) {
            remarks.push(case(found));
            continue;
        }
        for found_root in &found.roots {
            let Some(value) = found_root.exact.clone().or_else(|| Some(found_root.approx.as_ref()?.to_expr())) else {
                continue;
            };
            let guarded = Guarded { value, conditions: found.conditions.clone() };
            match assignments.iter_mut().find(|assignment| assignment.name == found_root.unknown) {
                Some(assignment) => assignment.values.push(guarded),
                None => assignments.push(Assignment { name: found_root.unknown.clone(), values: vec![guarded] }),
            }
            remarks.extend((found_root.multiplicity > 1).then(|| root(found_root)));
        }
        remarks.extend(for_every(found, "for every "));
    }
    remarks.extend(what_is_missing(solution));
    (assignments, remarks)
}

fn what_is_missing(solution: &Solution) -> impl Iterator<Item = Content> {
    let none = if solution.is_real_only { "no real solution" } else { "no solution" };
    let open = |case: &Expr| Content::Phrase(vec!["not solved if ".into(), case.clone().into()]);
    solution.cases.is_empty().then(|| none.into()).into_iter().chain(solution.open_cases.iter().map(open))
}

fn joined(parts: impl IntoIterator<Item = Content>, separator: &str) -> Content {
    Content::Phrase(parts.into_iter().flat_map(|part| [separator.into(), part]).skip(1).collect())
}

fn case(case: &Case) -> Content {
    let mut parts = vec![if case.roots.is_empty() { "true".into() } else { joined(case.roots.iter().map(root), ", ") }];
    parts.extend(for_every(case, " for every "));
    if !case.conditions.is_empty() {
        parts.extend([" if ".into(), joined(case.conditions.iter().cloned().map(Into::into), " and ")]);
    }
    Content::Phrase(parts)
}

fn for_every(case: &Case, words: &str) -> Option<Content> {
    let names = case.free.iter().map(|name| Expr::variable(name.clone()).into());
    (!case.free.is_empty()).then(|| Content::Phrase(vec![words.into(), joined(names, ", ")]))
}

fn root(root: &Root) -> Content {
    let unknown = Expr::variable(root.unknown.clone());
    let mut parts =
        vec![root.exact.iter().fold(unknown, |unknown, value| unknown.related(Relation::Equal, value.clone())).into()];
    let is_irrational = |value: &Expr| {
        value.any(|part| {
            matches!(part.op(), Op::Pow | Op::Call(_) | Op::Constant(Constant::Pi | Constant::E | Constant::Phi))
        })
    };
    if let Some(approx) = root.approx.as_ref().filter(|_| root.exact.as_ref().is_none_or(is_irrational)) {
        parts.extend([" ≈ ".into(), approx.to_expr().into()]);
    }
    if root.multiplicity > 1 {
        parts.push(format!(" (multiplicity {})", root.multiplicity).into());
    }
    Content::Phrase(parts)
}
