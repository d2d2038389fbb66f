//! Random polynomials are multiplied, and the operations must take the products apart again.

use fastrand::Rng;

use super::{Verdict, equal, simplify};
use crate::engine::Engine;
use crate::expr::{Expr, Op};
use crate::rules::RuleSet;
use crate::syntax::parse;

fn run(engine: &Engine, line: &str) -> Expr {
    simplify(engine, &parse(line).unwrap(), false).unwrap_or_else(|error| panic!("{line}: {error}")).result
}

/// A polynomial that is irreducible, being monic and linear in `z`. Its terms come in any order.
fn irreducible(rng: &mut Rng) -> String {
    let atoms = ["x", "y", "sin(x)", "x", "a"];
    let term =
        |rng: &mut Rng| format!("({})*{}^{}*y^{}", rng.i32(-9..10), atoms[rng.usize(..5)], rng.u8(1..4), rng.u8(1..3));
    let mut terms: Vec<String> = (0..rng.usize(1..4)).map(|_| term(rng)).collect();
    terms.extend(["z".into(), rng.u8(1..50).to_string()]);
    rng.shuffle(&mut terms);
    format!("({})", terms.join(" + "))
}

fn is_same_up_to_sign(engine: &Engine, a: &str, b: &str) -> bool {
    ["+", "-"].iter().any(|sign| run(engine, &format!("expand(({a}) {sign} ({b}))")) == Expr::integer(0))
}

#[test]
fn factors_come_back() {
    let (engine, mut rng) = (Engine::new(RuleSet::built_in()), Rng::with_seed(3));
    for _ in 0..150 {
        let mut known: Vec<String> = (0..rng.usize(2..4)).map(|_| irreducible(&mut rng)).collect();
        known.extend(rng.bool().then(|| known[0].clone()));
        let product = known.join("*");
        let factored = run(&engine, &format!("factor(expand({product}))"));
        assert_eq!(run(&engine, &format!("expand({factored} - {product})")), Expr::integer(0));
        for (factor, _) in factored.factors() {
            let factor = if *factor.op() == Op::Neg { &factor.args()[0] } else { factor };
            let (base, times) = match factor.args() {
                [base, times] if *factor.op() == Op::Pow => (base, times.to_string().parse().unwrap()),
                _ => (factor, 1),
            };
            for _ in 0..times {
                let place = known.iter().position(|known| is_same_up_to_sign(&engine, known, &base.to_string()));
                known.swap_remove(place.unwrap_or_else(|| panic!("{product} gave {factored}")));
            }
        }
        assert!(known.is_empty(), "{product} gave {factored}");
    }
}

#[test]
fn the_gcd_and_the_quotient_come_back() {
    let (engine, mut rng) = (Engine::new(RuleSet::built_in()), Rng::with_seed(4));
    for _ in 0..150 {
        let [common, other] = [(); 2].map(|()| irreducible(&mut rng));
        let (a, b) = (format!("expand(6*{common}*{other})"), format!("expand(4*{common}*({other} + 1))"));
        for (call, expected) in [
            (format!("gcd({a}, {b})"), format!("2*{common}")),
            (format!("lcm({a}, {b})"), format!("12*{common}*{other}*({other} + 1)")),
            (format!("quo({a} + y, {common}, z)"), format!("6*{other}")),
            (format!("irem({a} + y, {common}, z)"), "y".into()),
        ] {
            assert!(is_same_up_to_sign(&engine, &call, &expected), "{call}");
        }
    }
}

#[test]
fn a_near_miss_is_false() {
    let (engine, mut rng) = (Engine::new(RuleSet::built_in()), Rng::with_seed(5));
    for _ in 0..40 {
        let product = format!("{}*{}", irreducible(&mut rng), irreducible(&mut rng));
        let expanded = run(&engine, &format!("expand({product})"));
        let verdict =
            |miss: &str| equal(&engine, &parse(&format!("{product} = {expanded} + {miss}")).unwrap()).unwrap();
        assert!(matches!(verdict("0"), Verdict::True(_)), "{product}");
        assert!(matches!(verdict(&format!("x*10^-{}", rng.u16(1..400))), Verdict::False(_)), "{product}");
    }
}
