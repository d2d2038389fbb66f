//! What every entry of the table of functions owes. `eval::tests` checks that its floats and balls agree, and
//! `syntax::code::tests` runs its code.

use super::{Domain, Expr, Function};
use crate::engine::Engine;
use crate::eval::to_f64;
use crate::rules::RuleSet;
use crate::syntax::formulas::{argument, definition};
use crate::syntax::{Notation, print};

/// A call of each function of values, on variables.
pub fn calls() -> impl Iterator<Item = (Function, Expr)> {
    Function::ALL.iter().filter(|function| !function.is_operation()).map(|&function| {
        let count = 2.clamp(*function.arity().start(), *function.arity().end());
        (function, Expr::call(function, ["x", "y", "z"][..count].iter().map(|name| Expr::variable(*name))))
    })
}

#[test]
fn a_definition_has_the_value_of_its_function() {
    for (call, formula) in calls().filter_map(|(function, call)| Some((call, definition(function)?))) {
        let values = [[-2.5, 2.0, 1.0], [0.75, 3.0, -1.0], [1.5, 0.25, 2.0]]
            .map(|point| [&call, formula].map(|expr| to_f64(expr, |name| argument(name, &point))));
        assert!(values.iter().any(|[value, _]| value.is_finite()), "{call}");
        assert!(values.iter().all(|[a, b]| (a - b).abs() < 1e-12 || (a.is_nan() && b.is_nan())), "{call}: {values:?}");
    }
}

#[test]
fn a_function_has_a_derivative_by_each_argument_that_can_vary() {
    let engine = Engine::new(RuleSet::built_in());
    for (function, call) in calls() {
        for (_, by) in
            call.args().iter().enumerate().filter(|(at, _)| function.domain_at(*at, false) != Domain::Natural)
        {
            let derivative = Expr::call(Function::Diff, [call.clone(), by.clone()]);
            let found = crate::ops::simplify(&engine, &derivative, false).unwrap().result;
            assert!(!found.has_operations(), "{derivative} is {found}");
        }
    }
}

#[test]
fn every_notation_writes_every_argument() {
    use Notation::*;
    for (function, call) in calls() {
        let call = call.substitute(|name| Some(Expr::integer(argument(name, &[701, 803, 907])?)));
        for notation in [Text, Sexp, Unicode, Latex, Mathml, Rpn, Dot, Python, C, Rust, Numpy, Matlab, Fortran] {
            match print(&call, notation) {
                Ok(text) => assert!(call.args().iter().all(|arg| text.contains(&arg.to_string())), "{text}"),
                Err(error) => assert!(function == Function::Polygamma && notation.is_code(), "{call}: {error}"),
            }
        }
    }
}
