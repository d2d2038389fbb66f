//! Seeded property tests of the engine.

use std::cmp::Ordering;

use num_rational::BigRational;

use crate::cost::{Cost, Kind};
use crate::engine::Engine;
use crate::engine::graph::facts::Facts;
use crate::engine::graph::node::Head;
use crate::eval::{self, Field, Interval};
use crate::expr::{Expr, Function, Op, Rational};
use crate::fuzzing::simplifying::{Choices, assert_same_values, pipeline};
use crate::rules::RuleSet;
use crate::syntax::parse;
use crate::work::Budget;

fn bytes(seed: u64) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..96).map(|_| random.u8(..)).collect()
}

/// `WHITTLE_CASES=100000` makes a longer run.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..std::env::var("WHITTLE_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(count)
}

#[test]
fn a_result_has_the_inputs_value_and_exact_conditions_costs_no_more_and_reads_back() {
    let failures = seeds(1500).filter(|seed| std::panic::catch_unwind(|| pipeline(&bytes(*seed))).is_err());
    assert_eq!(failures.take(12).collect::<Vec<_>>(), [0u64; 0]);
}

#[test]
fn every_step_reads_back_and_has_the_value_of_the_one_before() {
    let engine = Engine::new(RuleSet::built_in());
    let mut derivations = 0;
    for seed in seeds(200) {
        let input = Choices::new(&bytes(seed)).formula(3);
        let Ok(outcome) = engine.simplify(&input) else { continue };
        let Ok(steps) = engine.steps(&input, &outcome.result) else { continue };
        assert_eq!((&steps[0].expr, &steps[steps.len() - 1].expr), (&input, &outcome.result));
        for pair in steps.windows(2) {
            let (before, after) = (&pair[0].expr, parse(&pair[1].expr.to_string()).unwrap());
            assert!(*before != after && !pair[1].rule.is_empty(), "{input}: {after}");
            // The input's own restrictions stay in force all the way down.
            assert_same_values(&(before.clone() + Expr::integer(0) * input.clone()), &after, Field::Real);
        }
        derivations += usize::from(steps.len() > 2);
    }
    assert!(derivations > 20);
}

#[test]
fn a_formula_inflated_by_identities_comes_back_no_larger() {
    const DISGUISES: &[&str] = &[
        "a + b - b",
        "(a + b)^2 - a^2 - b^2 - 2*a*b + a",
        "a*sin(b)^2 + a*cos(b)^2",
        "a*(cos(2*b) + 2*sin(b)^2)",
        "ln(exp(a + b)) - b",
        "(a*b + a)/(b + 1)",
        "a*exp(b)*exp(z)/exp(b + z)",
        "(a^2 - b^2)/(a - b) - b",
        "(a/b + z)*b - z*b",
    ];
    let mut engine = Engine::new(RuleSet::built_in());
    engine.cost = Cost::of(Kind::Size);
    let mut larger = Vec::new();
    for seed in 0..300 {
        let bytes = bytes(seed);
        let mut choices = Choices::new(&bytes);
        let original = choices.formula(3);
        let inflated = original.fold(|part, args| {
            let part = part.with_args(args);
            if matches!(part.op(), Op::Number(_) | Op::Constant(_)) || choices.below(4) > 0 || part.size() > 40 {
                return part;
            }
            let other = parse(["w", "2*w", "w + x", "w^2"][choices.below(4)]).unwrap();
            let disguise = parse(DISGUISES[choices.below(DISGUISES.len())]).unwrap();
            disguise.substitute(|name| {
                [("a", &part), ("b", &other)]
                    .iter()
                    .find(|(known, _)| *known == &**name)
                    .map(|(_, value)| (*value).clone())
            })
        });
        if let Ok(outcome) = engine.simplify(&inflated)
            && engine.simplify(&original).is_ok()
            && outcome.result.size() > original.size()
        {
            larger.push(format!("{original}: {inflated} gave {}", outcome.result));
        }
    }
    assert!(larger.is_empty(), "{}", larger.join("\n"));
}

#[test]
fn the_order_of_terms_does_not_change_the_result() {
    let engine = Engine::new(RuleSet::built_in());
    let mut terms = ["3*x^2", "-x*y", "sin(x)^2", "y/2", "cos(x)^2", "-7", "x*y*4", "z"];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..30 {
        random.shuffle(&mut terms);
        let result = engine.simplify(&parse(&terms.join(" + ")).unwrap()).unwrap().result;
        assert_eq!(result.to_string(), "3*x^2 + 3*x*y + y/2 + z - 6");
    }
}

#[test]
fn float_bounds_hold_the_true_value_at_extreme_arguments() {
    let sizes =
        ["1e-400", "5e-324", "1e-308", "1e-160", "1e-17", "0.5", "1 - 1e-16", "1", "1 + 1e-15", "2", "37", "709.7"];
    let large = ["710.4", "746", "1e15", "1e17", "1e154", "1e155", "9e307", "1.7976931348623157e308", "1e309", "1e400"];
    let mut checked = 0;
    for function in Function::ALL.iter().filter(|function| !function.is_operation()) {
        for text in sizes.iter().chain(&large).flat_map(|size| [size.to_string(), format!("-({size})")]) {
            let argument = parse(&text).unwrap();
            let range = argument.fold(|part, args: &[Interval]| match (part.op(), args) {
                (Op::Number(value), _) => Interval::of(value),
                (Op::Neg, [a]) => a.negated(),
                (Op::Add, [a, b]) => a.plus(*b),
                (_, args) => args[0].plus(args[1].negated()),
            });
            let (facts, count) = (Facts::real_in(range), *function.arity().start());
            let bounds = Facts::of(&Head::Call(*function), &vec![&facts; count], false).range;
            let value = Expr::call(*function, vec![argument; count]);
            for (bound, wrong_side) in [(bounds.low, Ordering::Less), (bounds.high, Ordering::Greater)] {
                let Some(bound) = BigRational::from_float(bound) else { continue };
                let bound = Expr::number(&Rational::ratio(bound.numer().clone(), bound.denom().clone()));
                let side = eval::sign(&(value.clone() - bound), &Budget::new(200_000));
                assert_ne!(side, Some(wrong_side), "{value} is outside {bounds:?}");
                checked += usize::from(side.is_some());
            }
        }
    }
    assert!(checked > 1000, "{checked}");
}
