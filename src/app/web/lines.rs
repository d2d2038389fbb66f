//! A result as the page lays it out: a root, a solution of a system or a winning form to a line.

use crate::session::Sentence;
use crate::syntax::Part;
use crate::{Case, Comparison, Expr, Outcome};

pub fn lines(result: &Outcome) -> Vec<Sentence> {
    match result {
        Outcome::Solution(solution) => {
            let mut solution = solution.clone();
            solution.cases = solution.cases.iter().flat_map(alternatives).collect();
            clauses(Outcome::Solution(solution).sentence())
        }
        Outcome::Comparison(comparison) => winners(comparison),
        other => vec![other.sentence()],
    }
}

/// The roots of one unknown, each with all the conditions. The values that solve a system stay together.
fn alternatives(case: &Case) -> Vec<Case> {
    match &case.roots[..] {
        [first, rest @ ..] if rest.iter().all(|root| root.unknown == first.unknown) => {
            let bare = Case { roots: Vec::new(), ..case.clone() };
            case.roots.iter().map(|root| Case { roots: vec![root.clone()], ..bare.clone() }).collect()
        }
        _ => vec![case.clone()],
    }
}

fn clauses(sentence: Sentence) -> Vec<Sentence> {
    let (mut clauses, mut clause) = (Vec::new(), Sentence::default());
    for part in sentence.0 {
        match part {
            Part::Words(words) if words == "; " => clauses.push(std::mem::take(&mut clause)),
            part => clause.0.push(part),
        }
    }
    clauses.push(clause);
    clauses
}

/// Each different winner, after the costs that chose it.
fn winners(comparison: &Comparison) -> Vec<Sentence> {
    let mut groups: Vec<(Vec<&str>, &Expr)> = Vec::new();
    for (cost, winner) in comparison.costs.iter().zip(&comparison.winners) {
        match groups.iter_mut().find(|(_, form)| **form == winner.formula) {
            Some((names, _)) => names.push(cost.name()),
            None => groups.push((vec![cost.name()], &winner.formula)),
        }
    }
    let line =
        |(names, form): (Vec<&str>, &Expr)| Sentence::default().listing(&(names.join(", ") + ": "), [form.clone()], "");
    groups.into_iter().map(line).collect()
}
