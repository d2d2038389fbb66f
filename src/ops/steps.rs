//! The steps of a whole line: its operations, and then the engine's derivation of each part.

use super::calls::{fixes_form, resolve};
use crate::engine::{Engine, Step};
use crate::error::Result;
use crate::expr::{Expr, Op};

/// The working from a line to what [`simplify`](super::simplify) made of it.
pub fn steps(engine: &Engine, line: &Expr, result: &Expr) -> Result<Vec<Step>> {
    let mut all = vec![Step::new(line.clone(), "", "")];
    if matches!(line.op(), Op::Relation(_) | Op::List) {
        let mut parts = line.args().to_vec();
        for (index, part) in line.args().iter().enumerate() {
            for inner in steps(engine, part, &result.args()[index])?.into_iter().skip(1) {
                parts[index] = inner.expr.clone();
                all.push(Step { expr: line.with_args(&parts), ..inner });
            }
        }
        return Ok(all);
    }
    let resolved = if fixes_form(line) { result.clone() } else { resolve(engine, line)?.expr };
    if resolved != *line {
        all.push(Step::new(resolved.clone(), "", "Carry out the operations."));
    }
    all.extend(engine.steps(&resolved, result)?.into_iter().skip(1));
    Ok(all)
}
