//! The proofs by themselves. In `equal` the search for a counterexample comes first, and would hide a wrong one.

use super::*;
use crate::parse;

fn is_proved(difference: &Expr, field: Field) -> bool {
    cases::is_zero(difference, &[], field, &Budget::new(CASES_WORK / 20))
}

#[test]
fn no_near_miss_is_proved() {
    let rows = include_str!("../../../tests/data/identities.txt").lines().map(|row| Vec::from_iter(row.split(" | ")));
    for row in rows.filter(|row| matches!(row[0], "false" | "open")) {
        let line = parse(row[1]).unwrap();
        let is_complex = row.get(2) == Some(&"--complex") || line.has_imaginary_unit();
        let difference = line.args()[0].clone() - line.args()[1].clone();
        assert!(!is_proved(&difference, if is_complex { Field::Complex } else { Field::Real }), "{line}");
    }
}

/// Formulas that agree at one point often agree on a whole branch, and must be proved equal only if they do on all.
#[test]
fn formulas_that_differ_somewhere_are_not_proved_equal() {
    let leaves = ["x", "-x", "1/x", "x^2", "1 - x^2", "x - 1", "2*x", "x/2", "y", "x*y", "x + y", "1", "pi/2"];
    let shapes = [
        "abs(a)",
        "sign(a)",
        "sqrt(a)",
        "cbrt(a)",
        "a^2",
        "ln(a)",
        "exp(a)",
        "atan(a)",
        "acot(a)",
        "asin(a)",
        "acos(a)",
        "sin(a)",
        "cos(a)",
        "tan(a)",
        "cosh(a)",
        "asinh(a)",
        "gamma(a)",
        "max(a, b)",
        "min(a, b)",
        "a + b",
        "a - b",
        "a*b",
        "a/b",
        "a^b",
        "binomial(a, b)",
        "atan2(a, b)",
    ];
    let (leaves, shapes) = (leaves.map(|text| parse(text).unwrap()), shapes.map(|text| parse(text).unwrap()));
    let count = std::env::var("WHITTLE_CASES").map_or(400, |count| count.parse().unwrap());
    let (mut pool, mut state) = (leaves.to_vec(), 1u64);
    let mut below = |end: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % end
    };
    while pool.len() < count {
        let shape = &shapes[below(shapes.len())];
        let formula = shape.substitute(|_| {
            let reach = if below(2) == 0 { leaves.len() } else { pool.len() };
            Some(pool[below(reach)].clone())
        });
        pool.extend(Some(formula).filter(|formula| formula.subterm_count() < 12));
    }
    let sample = |formula: &Expr| {
        let value = formula.with_value("x", &parse("0.37").unwrap()).with_value("y", &parse("0.81").unwrap());
        let ball = eval::values_on(&value, &eval::Ball::integer(0, 64), &Budget::new(POINT_WORK)).ok()??;
        (ball.top() < 20 && ball.top() > -20).then(|| (ball.bounds()[0].to_f64() * 1e9).round() as i64)
    };
    let mut sampled = Vec::from_iter(pool.iter().filter_map(|formula| Some((sample(formula)?, formula))));
    sampled.sort_by_key(|(value, _)| *value);
    let mut proofs = 0;
    for complex in [false, true] {
        let mut engine = Engine::new(crate::RuleSet::empty());
        engine.complex = complex;
        for pair in sampled.windows(2).filter(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1) {
            let sides = [pair[0].1.clone(), pair[1].1.clone()];
            let difference = sides[0].clone() - sides[1].clone();
            if is_proved(&difference, engine.field()) {
                proofs += 1;
                let found = search(&engine, &sides, &Expr::integer(0));
                assert!(found.is_ok(), "{difference}, complex: {complex}, is not zero at {found:?}");
            }
        }
    }
    assert!(proofs > 20, "{proofs}");
}
