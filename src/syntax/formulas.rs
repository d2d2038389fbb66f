//! The formulas in the table of functions. Each is read when it is first needed.
//!
//! They hold no decimals, so reading them spends no budget and cannot be cancelled.

use std::sync::OnceLock;

use crate::expr::{Expr, Function};

type Cache = [OnceLock<Expr>; Function::ALL.len()];

pub fn definition(function: Function) -> Option<&'static Expr> {
    static READ: Cache = [const { OnceLock::new() }; Function::ALL.len()];
    function.entry().definition.map(|text| read(text, &READ[function as usize]))
}

/// How a function is worked out in doubles from others.
pub fn float_formula(function: Function) -> Option<&'static Expr> {
    static READ: Cache = [const { OnceLock::new() }; Function::ALL.len()];
    function.entry().float_formula.map(|text| read(text, &READ[function as usize])).or_else(|| definition(function))
}

/// What a variable of such a formula stands for.
pub fn argument<T: Clone>(name: &str, args: &[T]) -> Option<T> {
    args.get("xyz".find(name)?).cloned()
}

fn read(text: &str, cell: &'static OnceLock<Expr>) -> &'static Expr {
    cell.get_or_init(|| super::parse(text).expect("the table is tested"))
}
