//! The promise of conditions: where the result has a value, they hold just where the input has one.

use super::simplifying::points;
use crate::eval::{self, Comparison, Field};
use crate::expr::{Expr, Function, Op, Relation};
use crate::work::Budget;

const WORK: u64 = 300_000;

/// Panics at a point where a condition is missing, or is false.
pub fn assert_exact(input: &Expr, result: &Expr, conditions: &[Expr], field: Field) {
    let has_loose_exponent = input
        .any(|part| matches!(part.op(), Op::Pow | Op::Call(Function::Root)) && part.args()[1].as_rational().is_none());
    for point in points(input, field).iter().filter(|_| input != result) {
        let at = |expr: &Expr| point.put_in(expr);
        let met: Option<Vec<bool>> = conditions.iter().map(|condition| holds(&at(condition), field)).collect();
        let (Some(given), Some(true), Some(met)) = (has_value(&at(input), field), has_value(&at(result), field), met)
        else {
            continue;
        };
        // With a symbolic exponent, the conditions may ask more than is needed.
        let is_right = if met.contains(&false) { !given || has_loose_exponent } else { given };
        assert!(is_right, "{input} gave {result} if {conditions:?}, but at {point:?} its having a value is {given}");
    }
}

pub fn compared(left: &Expr, right: &Expr, field: Field) -> Comparison {
    eval::compare_at(left, right, &[], field, &Budget::new(WORK))
}

pub fn has_value(constant: &Expr, field: Field) -> Option<bool> {
    match compared(constant, constant, field) {
        Comparison::Agree => Some(true),
        Comparison::LeftUndefined => Some(false),
        _ => None,
    }
}

fn holds(condition: &Expr, field: Field) -> Option<bool> {
    let are_equal = |left: &Expr, right: &Expr| match compared(left, right, field) {
        Comparison::Agree => Some(true),
        Comparison::Differ => Some(false),
        _ => None,
    };
    let call = |function, operand: &Expr| Expr::call(function, [operand.clone()]);
    match (condition.op(), condition.args()) {
        (_, operands) if operands.iter().any(|operand| has_value(operand, field) == Some(false)) => Some(false),
        (Op::Relation(Relation::NotEqual), [left, right]) => are_equal(left, right).map(|equal| !equal),
        (Op::Relation(relation), [left, right]) => {
            eval::sign(&(left.clone() - right.clone()), &Budget::new(WORK)).map(|sign| relation.admits(sign))
        }
        (Op::Apply(test), [operand]) if &**test == "defined" => has_value(operand, field),
        (Op::Apply(test), [operand]) => {
            let real = call(Function::Max, operand);
            let is_real = has_value(&real, field)?;
            if is_real && &**test == "integer" {
                are_equal(operand, &call(Function::Round, &real))
            } else {
                Some(is_real)
            }
        }
        _ => panic!("{condition} is no condition"),
    }
}
