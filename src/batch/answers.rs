//! The answers that are more than a formula, put into words.

use serde_json::json;

use super::task::{Answer, Content, Step};
use crate::eval::Value;
use crate::expr::{Constant, Expr, Op, Relation};
use crate::operations::ring::{product, sum};
use crate::operations::{Verdict, Working};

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
