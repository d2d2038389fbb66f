//! The answers that are more than a formula, put into words.

use serde_json::json;

use super::task::{Answer, Content, Step};
use crate::eval::Value;
use crate::expr::{Constant, Expr, Op, Relation};
use crate::operations::ring::{product, sum};
use crate::operations::{Verdict, Working};
use crate::solve::{Case, Root, Solution};
use crate::syntax::Note;

pub fn steps(working: Working) -> Option<Vec<Step>> {
    let step =
        |(formula, description): (Expr, String)| Step { result: formula.into(), rule: String::new(), description };
    working.into_lines().map(|lines| lines.into_iter().map(step).collect())
}

fn words(text: &str) -> Content {
    text.to_owned().into()
}

pub fn verdict(verdict: Verdict) -> Answer {
    match verdict {
        Verdict::True(conditions) => {
            Answer { conditions: conditions.into_iter().map(Into::into).collect(), ..Answer::new(words("true")) }
        }
        Verdict::Unknown => Answer::new(words("unknown")),
        Verdict::False(point) if point.is_empty() => Answer::new(words("false")),
        Verdict::False(point) => {
            let equations =
                point.iter().map(|(name, value)| Expr::variable(name.clone()).related(Relation::Equal, number(value)));
            let mut answer =
                Answer::new(Content::Phrase(vec![words("false at "), Expr::new(Op::List, equations).into()]));
            let values = point.iter().map(|(name, value)| (name.to_string(), json!(number(value).to_string())));
            answer.extra.insert("point".into(), values.collect());
            answer
        }
    }
}

fn number(Value { real, imaginary }: &Value) -> Expr {
    let times_i = (!imaginary.is_zero()).then(|| product(imaginary, vec![(Expr::constant(Constant::I), false)], false));
    sum([Expr::number(real)].into_iter().chain(times_i))
}

pub fn solution(solution: Solution) -> Answer {
    let none = solution
        .cases
        .is_empty()
        .then(|| words(if solution.is_real_only { "no real solution" } else { "no solution" }));
    let open =
        solution.open_cases.iter().map(|case| Content::Phrase(vec![words("not solved if "), case.clone().into()]));
    let phrase = joined(solution.cases.iter().map(case).chain(none).chain(open), "; ");
    let mut answer = Answer { steps: steps(solution.working), ..Answer::new(phrase) };
    if let Some(first) = solution.cases.first() {
        answer.conditions = first.conditions.iter().cloned().map(Into::into).collect();
    }
    let roots = solution.cases.iter().flat_map(|case| case.roots.iter().map(|root| root_fields(root, case)));
    answer.extra.insert("roots".into(), roots.collect());
    if solution.omits_complex {
        answer
            .notes
            .push(Note { topic: "complex roots", message: "there are complex roots; --complex shows them".into() });
    }
    answer
}

fn joined(parts: impl IntoIterator<Item = Content>, separator: &str) -> Content {
    Content::Phrase(parts.into_iter().flat_map(|part| [words(separator), part]).skip(1).collect())
}

fn case(case: &Case) -> Content {
    let mut parts = vec![if case.roots.is_empty() { words("true") } else { joined(case.roots.iter().map(root), ", ") }];
    if !case.free.is_empty() {
        parts.push(format!(" for every {}", case.free.join(", ")).into());
    }
    if !case.conditions.is_empty() {
        parts.extend([words(" if "), joined(case.conditions.iter().cloned().map(Into::into), " and ")]);
    }
    Content::Phrase(parts)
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
        parts.extend([words(" ≈ "), approx.to_expr().into()]);
    }
    if root.multiplicity > 1 {
        parts.push(format!(" (multiplicity {})", root.multiplicity).into());
    }
    Content::Phrase(parts)
}

fn root_fields(root: &Root, case: &Case) -> serde_json::Value {
    let approx = root.approx.as_ref().map(|approx| approx.to_expr().to_string());
    json!({
        "variable": &*root.unknown,
        "value": root.exact.as_ref().map(Expr::to_string).or_else(|| approx.clone()),
        "multiplicity": root.multiplicity,
        "approx": approx,
        "exact": root.exact.is_some(),
        "conditions": case.conditions.iter().map(Expr::to_string).collect::<Vec<_>>(),
    })
}
