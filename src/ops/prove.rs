//! Whether the rules in force lead from one side of an equation to the other.

use super::resolve;
use crate::Error;
use crate::engine::{Attempt, Engine};
use crate::error::Result;
use crate::expr::{Expr, Op, Relation};

pub fn prove(engine: &Engine, line: &Expr, wants_steps: bool) -> Result<Attempt> {
    let (Op::Relation(Relation::Equal), [left, right]) = (line.op(), line.args()) else {
        return Err(Error::unsupported("prove needs one equation, as in A = B"));
    };
    let engine = engine.exact_for(line);
    engine.prove(&resolve(&engine, left)?.expr, &resolve(&engine, right)?.expr, wants_steps)
}
