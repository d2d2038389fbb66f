//! The steps of a whole line: its operations, and then the working of each part.

use super::calls::{fixes_form, resolve};
use super::{Working, polynomial, school};
use crate::engine::{Engine, Step};
use crate::error::Result;
use crate::expr::{Expr, Function, Op};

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
    if let (Op::Call(function @ (Function::Expand | Function::Factor)), [body]) = (line.op(), line.args())
        && !body.has_operations()
        && school::fits(engine, body)
    {
        let working = if *function == Function::Expand { school::expanding } else { school::factoring };
        return Ok(working(engine, body, result));
    }
    let resolved = if fixes_form(line) { result.clone() } else { resolve(engine, line)?.expr };
    if resolved != *line {
        all.push(Step::new(resolved.clone(), "", "Carry out the operations."));
    }
    all.extend(school::simplifying(engine, &resolved, result)?.into_iter().skip(1));
    Ok(all)
}

/// The working for a line that is a division, a gcd or an lcm.
pub fn working_for(engine: &Engine, line: &Expr) -> Result<Working> {
    use Function::{Gcd, IntegerQuo, IntegerRem, Lcm, Quo, Rem};
    let Op::Call(function @ (Quo | Rem | IntegerQuo | IntegerRem | Gcd | Lcm)) = *line.op() else {
        return Ok(Working::default());
    };
    let args = line.args().iter().map(|arg| Ok(resolve(engine, arg)?.expr)).collect::<Result<Vec<_>>>()?;
    let mut working = Working::new(true);
    polynomial::answer(engine, function, &args, &mut working)?;
    Ok(working)
}
