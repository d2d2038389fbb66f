//! The public API: what belongs to a call stays with it, and answers are typed.

use std::time::Duration;

use whittle::{
    Cancel, ErrorKind, Expr, ExprKind, Notation, Operation, Outcome, Relation, Request, Session, Stop, parse,
};

const HEAVY: &str = "(a + b + c + d)^60*(a - b + c - d)^60";

#[test]
fn a_limit_stops_its_own_call_and_no_other() {
    let (session, cancel) = (Session::new(), Cancel::default());
    let expand = Request::new(Operation::Expand);
    cancel.cancel();
    let kind = |request: Request| session.ask(&request, HEAVY).unwrap_err().kind();
    assert_eq!(kind(expand.clone().cancel(&cancel)), ErrorKind::Cancelled);
    assert_eq!(kind(expand.clone().timeout(Duration::ZERO)), ErrorKind::Timeout);
    let after = session.ask(&expand, "(x + 1)^40").unwrap();
    assert_eq!(after.stop, Some(Stop::Saturated));
    assert!(after.result.to_string().starts_with("x^40 + 40*x^39"));
}

#[test]
fn every_operation_answers_and_prints_in_every_notation() {
    let session = Session::new();
    for operation in Operation::ALL {
        let formula = if matches!(operation, Operation::Equal | Operation::Prove) { "x + 1 = 2" } else { "x^2 - 4" };
        let session =
            if *operation == Operation::Eval { session.clone().at("x = 3").unwrap() } else { session.clone() };
        let outcome = session.ask(&Request::new(*operation).steps(true), formula).unwrap().result;
        for notation in [Notation::Text, Notation::Latex, Notation::Mathml, Notation::Sexp, Notation::Python] {
            assert!(!session.print(outcome.clone(), notation).unwrap().is_empty());
        }
        assert_eq!(session.print(outcome.clone(), Notation::Text).unwrap(), outcome.to_string());
    }
}

#[test]
fn a_clone_has_definitions_of_its_own() {
    let first = Session::new();
    let mut second = first.clone();
    second.define("f(x) = x^2").unwrap();
    assert_eq!(second.simplify("f(3)").unwrap().result, Expr::integer(9));
    assert_eq!(first.simplify("f(3)").unwrap().result.to_string(), "f(3)");
    assert!(second.define("x + 1").is_err() && second.define("g := g").is_err());
    let echoed = first.ask(&Request::new(Operation::Solve), "a := 1 + 1").unwrap().result;
    assert!(matches!(echoed, Outcome::Formula(_)) && first.definitions().is_empty());
    assert!(first.solve("a := 2", &[]).is_err());
}

#[test]
fn an_expression_is_taken_apart_and_built_again() {
    fn copy(expr: &Expr) -> Expr {
        let args = Vec::from_iter(expr.args().iter().map(copy));
        match (expr.kind(), &args[..]) {
            (ExprKind::Number(value), _) => Expr::rational(&value),
            (ExprKind::Variable(name), _) => Expr::variable(name),
            (ExprKind::Constant(constant), _) => Expr::constant(constant),
            (ExprKind::Function(name) | ExprKind::UserFunction(name), _) => Expr::function(name, args).unwrap(),
            (ExprKind::Negation, [a]) => -a.clone(),
            (ExprKind::Sum, [a, b]) => a.clone() + b.clone(),
            (ExprKind::Difference, [a, b]) => a.clone() - b.clone(),
            (ExprKind::Product, [a, b]) => a.clone() * b.clone(),
            (ExprKind::Quotient, [a, b]) => a.clone() / b.clone(),
            (ExprKind::Power, [a, b]) => a.clone().pow(b.clone()),
            (ExprKind::Relation(relation), [a, b]) => a.clone().related(relation, b.clone()),
            _ => Expr::list(args),
        }
    }
    let system = parse("-f(x)^2 + log(y, 3)/pi <= 100000000000000000000*x - 1, y != 0").unwrap();
    assert_eq!(copy(&system), system);
}

#[test]
fn what_no_text_could_say_is_refused() {
    let equation = Expr::variable("x").related(Relation::Equal, Expr::integer(1));
    for built in [equation.clone() + Expr::integer(1), Expr::list([]), Expr::list([Expr::list([equation])])] {
        assert_eq!(Session::new().simplify(&built).unwrap_err().kind(), ErrorKind::Unsupported);
    }
    assert!(Expr::function("sin", []).is_err());
}
