//! The built-in functions whose names are free: alone they are variables, and rules and definitions can take them over.

use super::build;
use crate::expr::{Binding, Cases, Constant, Expr, Function, Op, Relation};
use crate::limits::recurse;

const SERIES_ORDER: i64 = 5;

/// The function of this name, in any letter case.
pub fn function(name: &str) -> Option<Function> {
    build::any_built_in(name).filter(|function| function.entry().yields)
}

/// The call of the built-in function, if it takes such arguments.
pub fn call(name: &str, args: &[Expr]) -> Option<Expr> {
    if let Some(function) = over_variable(name) {
        return call_over_variable(function, args);
    }
    match function(name)? {
        Function::Piecewise => cases(args),
        function => function.arity().contains(&args.len()).then(|| Expr::call(function, args.iter().cloned())),
    }
}

/// The operation of this name, if that is an everyday word too.
pub fn over_variable(name: &str) -> Option<Function> {
    use Function::{Limit, Product, Sum, Taylor};
    let names = [("lim", Limit), ("series", Taylor), ("sum", Sum), ("product", Product)];
    names.into_iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, function)| function)
}

/// The index of a sum may be `i`, and a series may leave out its point and its order.
fn call_over_variable(function: Function, args: &[Expr]) -> Option<Expr> {
    let mut args = args.to_vec();
    let unit = Expr::constant(Constant::I);
    if matches!(function, Function::Sum | Function::Product) && *args.get(1)? == unit {
        let renamed =
            |part: &Expr, args: &[Expr]| if *part == unit { Expr::variable("i") } else { part.with_args(args) };
        args[..2].iter_mut().for_each(|arg| *arg = arg.fold(renamed));
    }
    if !Binding::is_plain_in(&args) {
        return None;
    }
    if function == Function::Taylor {
        args.extend([0, SERIES_ORDER].map(Expr::integer).into_iter().skip(args.len() - 2));
    }
    function.arity().contains(&args.len()).then(|| Expr::call(function, args))
}

/// A pattern in which these names mean the built-in functions.
pub fn with_built_ins(pattern: &Expr) -> Expr {
    pattern
        .fold(|part, args| part.free_name().and_then(|name| call(name, args)).unwrap_or_else(|| part.with_args(args)))
}

/// The formula with a user's function for each built-in one whose name is taken.
pub fn taken_over(expr: &Expr, is_taken: impl Fn(&str) -> bool) -> Expr {
    if !expr.has_yielding_calls() {
        return expr.clone();
    }
    expr.fold(|part, args: &[Expr]| match part.free_name().filter(|name| is_taken(name)) {
        Some(name) => Expr::new(Op::Apply(name.into()), args.iter().cloned().map(super::as_term)),
        None => part.with_args(args),
    })
}

/// Each test stands after its value or, as in Maple, before it.
fn cases(args: &[Expr]) -> Option<Expr> {
    let (pairs, rest) = args.as_chunks::<2>();
    let value_at = usize::from(test(&pairs.first()?[0]).is_some());
    let mut cases = Cases { tested: Vec::new(), otherwise: rest.first().cloned() };
    for pair in pairs {
        let (value, condition) = (pair[value_at].clone(), &pair[1 - value_at]);
        match condition.as_variable().map(|name| &**name) {
            Some("False" | "false") => {}
            Some("True" | "true") => {
                cases.otherwise = Some(value);
                break;
            }
            _ => cases.tested.push((value, test(condition)?)),
        }
    }
    let mut values = cases.tested.iter().map(|(value, _)| value).chain(&cases.otherwise);
    values.all(|value| test(value).is_none()).then(|| cases.into_expr().ok())?
}

/// Prefix and postfix notation read a test as a call of an unknown function.
fn test(term: &Expr) -> Option<Expr> {
    let Op::Apply(name) = term.op() else { return term.is_test().then(|| term.clone()) };
    let joined = |function, tests: &[Expr]| {
        let tests = tests.iter().map(|term| recurse(|| test(term))).collect::<Option<Vec<_>>>()?;
        tests.into_iter().reduce(|all, next| Expr::call(function, [all, next]))
    };
    use Relation::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    match (&**name, term.args()) {
        ("&&" | "&" | "and", tests) => joined(Function::And, tests),
        ("||" | "|" | "or", tests) => joined(Function::Or, tests),
        ("not", [only]) => Some(recurse(|| test(only))?.opposite()),
        (symbol, [left, right]) => [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]
            .into_iter()
            .find(|relation| relation.symbol() == symbol)
            .map(|relation| left.clone().related(relation, right.clone())),
        _ => None,
    }
}
