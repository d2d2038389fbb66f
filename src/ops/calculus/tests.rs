//! Derivatives against difference quotients. The tables of limits, series and integrals run through the binary.

use super::*;
use crate::engine::Engine;
use crate::eval::{self, Field};
use crate::expr::{Function, Op, Rational, random};
use crate::rules::check::Finding;
use crate::rules::{Rule, RuleSet};
use crate::work::Budget;
use crate::{ops, parse};

#[test]
fn every_built_in_rule_agrees_with_difference_quotients() {
    // The factorial has values only at integers, and so no quotients.
    let rules = RuleSet::built_in();
    for rule in rules.rules().iter().filter(|rule| rule.name != "diff-factorial") {
        assert!(matches!(check_rule(rule), None | Some(Finding::Sound)), "{}", rule.name);
    }
}

#[test]
fn a_wrong_rule_gets_a_counterexample() {
    for (text, field) in [
        ("sign: diff(cos(?a), ?x) => sin(?a)*diff(?a, ?x)", Field::Real),
        ("chain: diff(sin(?a), ?x) => cos(?a)", Field::Real),
        ("plain: diff(tan(?x), ?x) => sec(?x)", Field::Real),
        ("narrow: diff(?a^3, ?x) => 3*exp(2*ln(?a))*diff(?a, ?x)", Field::Real),
        ("fixed: diff(?a^?n, ?x) => ?n*?a^(?n - 1)*diff(?a, ?x)", Field::Real),
        ("real: diff(abs(?a), ?x) => sign(?a)*diff(?a, ?x)", Field::Complex),
    ] {
        let mut rules = RuleSet::empty();
        rules.add_text("wrong.rules", text).unwrap();
        let rule = Rule { complex: field == Field::Complex, ..Rule::clone(&rules.rules()[0]) };
        assert!(matches!(check_rule(&rule), Some(Finding::Faulty(_))), "{text}");
    }
}

fn leaf(rng: &mut fastrand::Rng) -> Expr {
    let numbers = ["1", "2", "3", "4", "-1", "1/2", "1/3", "-2/3"];
    parse(if rng.u8(..3) == 0 { numbers[rng.usize(..numbers.len())] } else { "x" }).unwrap()
}

#[test]
fn simplified_derivatives_agree_with_difference_quotients() {
    let (engine, mut rng) = (Engine::new(RuleSet::built_in()), fastrand::Rng::with_seed(7));
    let value = |formula: &Expr, at: Expr| {
        let constant = formula.substitute(|_| Some(at.clone()));
        eval::to_digits(&constant, 12, Field::Real, &Budget::new(200_000)).map(|value| value.real.to_f64())
    };
    let mut compared = 0;
    for _ in 0..250 {
        let formula = random::formula(&mut rng, 3, &random::functions(), &leaf);
        // The step is irrational, or a negative number to a varying power might have a value at both ends.
        let moved = formula.substitute(|_| parse("x + pi*1e-30").ok());
        let quotient = (moved - formula.clone()) / parse("pi*1e-30").unwrap();
        let call = Expr::call(Function::Diff, [formula.clone(), Expr::variable("x")]);
        let found = ops::simplify(&engine, &call, false).map(|found| found.result);
        // No rule varies the order of polygamma.
        let found = found.ok().filter(|found| !found.has_operations());
        for top in [-173, -41, 59, 211] {
            let at = Expr::number(&Rational::new(top, 97));
            // The rule for a varying power takes the logarithm of its base, which in `floor(x)^x` may be zero.
            let is_zero = |base: &Expr| !base.is_constant() && value(base, at.clone()) == Ok(0.0);
            if formula.any(|part| *part.op() == Op::Pow && !part.args()[1].is_constant() && is_zero(&part.args()[0])) {
                continue;
            }
            // A formula with a part that is nowhere differentiable, as `acosh(x^0)` has, may get an error.
            let (Ok(expected), Some(found)) = (value(&quotient, at.clone()), &found) else { continue };
            let got = value(found, at.clone()).unwrap_or_else(|error| panic!("{call} is {found} at {at}: {error}"));
            let agrees = (got - expected).abs() <= 1e-9 * (1.0 + expected.abs()) || !expected.is_finite();
            assert!(agrees, "{call} is {found}, which at {at} is {got} and not {expected}");
            compared += 1;
        }
    }
    assert!(compared > 300, "{compared}");
}

#[test]
fn a_shared_or_deep_formula_gives_a_derivative_of_linear_size() {
    let (engine, x) = (Engine::new(RuleSet::built_in()), Expr::variable("x"));
    let levels = 20_000;
    let formula = (0..levels).fold(x.clone(), |inner, _| inner.clone() * Expr::call(Function::Sin, [inner]));
    let mut nodes = 0;
    derivative::derivative(&engine, &formula, &x, &Budget::new(200 * levels)).unwrap().for_each(|_| nodes += 1);
    assert!(nodes < 10 * levels, "{nodes}");
}
