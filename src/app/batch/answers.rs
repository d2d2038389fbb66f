//! The answers that are more than a formula, put into words.

use std::sync::Arc;

use serde_json::json;

use super::task::{Answer, Content, Step};
use crate::algebra::{product, sum};
use crate::eval::Value;
use crate::expr::{Constant, Expr, Op, Relation};
use crate::ops::solve::{Case, Root, Solution};
use crate::ops::{Verdict, Working};
use crate::syntax::Note;

pub fn steps(working: Working) -> Option<Vec<Step>> {
    let step =
        |(formula, description): (Expr, String)| Step { result: formula.into(), rule: String::new(), description };
    working.into_lines().map(|lines| lines.into_iter().map(step).collect())
}

pub fn verdict(verdict: Verdict) -> Answer {
    match verdict {
        Verdict::True(conditions) => {
            Answer { conditions: conditions.into_iter().map(Into::into).collect(), ..Answer::new("true") }
        }
        Verdict::Unknown => Answer::new("unknown"),
        Verdict::False(point) if point.is_empty() => Answer::new("false"),
        Verdict::False(point) => {
            let equations =
                point.iter().map(|(name, value)| Expr::variable(name.clone()).related(Relation::Equal, number(value)));
            let mut answer =
                Answer::new(Content::Phrase(vec!["false at ".into(), Expr::new(Op::List, equations).into()]));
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

pub fn solution(mut solution: Solution) -> Answer {
    let steps = steps(std::mem::take(&mut solution.working));
    let mut answer = Answer { steps, ..Answer::new(super::solution::sentence(&solution)) };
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
    Answer { solution: Some(Arc::new(solution)), ..answer }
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
