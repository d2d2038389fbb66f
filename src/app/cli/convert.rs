//! `whittle convert`: the same formula in another notation.

use super::options::LineOptions;
use crate::app::batch::task::{Answer, Step, Task};
use crate::error::Result;
use crate::expr::Expr;
use crate::syntax::{Notation, shunting_yard};

pub fn task(options: &LineOptions) -> Task {
    if options.steps() && options.notation() == Notation::Rpn {
        options.task(with_table)
    } else {
        options.task(|expr| Ok(Answer::new(expr.clone())))
    }
}

fn with_table(expr: &Expr) -> Result<Answer> {
    let rows = shunting_yard::table(expr)?;
    let step = |line: String| Step { result: line.into(), rule: String::new(), description: String::new() };
    Ok(Answer {
        steps: Some(shunting_yard::lines(&rows).into_iter().map(step).collect()),
        extra: [("table".into(), serde_json::json!(rows))].into_iter().collect(),
        ..Answer::new(expr.clone())
    })
}
