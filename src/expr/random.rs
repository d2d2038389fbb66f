//! Seeded random formulas for the property tests.

use fastrand::Rng;

use super::{Expr, Function, Op};

/// Calls of the built-in functions that have values, as operations do not.
pub fn functions() -> Vec<Op> {
    Function::ALL.iter().copied().filter(|function| !function.is_operation()).map(Op::Call).collect()
}

/// Half of its nodes are arithmetic, and the others are among `calls`.
pub fn formula(rng: &mut Rng, depth: u32, calls: &[Op], leaf: &impl Fn(&mut Rng) -> Expr) -> Expr {
    if depth == 0 {
        return leaf(rng);
    }
    let (kind, call, takes_more) = (rng.u8(..14), calls[rng.usize(..calls.len())].clone(), rng.bool());
    let mut part = || {
        let depth = if rng.u8(..4) == 0 { rng.u32(..depth) } else { depth - 1 };
        formula(rng, depth, calls, leaf)
    };
    match (kind, &call) {
        (0, _) => -part(),
        (1, _) => part() + part(),
        (2, _) => part() - part(),
        (3, _) => part() * part(),
        (4, _) => part() / part(),
        (5, _) => part().pow(part()),
        (6, _) => part().pow(leaf(rng)),
        (_, Op::Call(function)) => {
            let fewest = *function.arity().start();
            let takes_more = takes_more && !function.is_operation() && function.arity().contains(&(fewest + 1));
            Expr::call(*function, (0..fewest + usize::from(takes_more)).map(|_| part()))
        }
        _ => Expr::new(call, [part(), part()]),
    }
}
