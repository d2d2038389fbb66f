use std::collections::BTreeSet;

use super::*;

fn sheet(text: &str, count: usize) -> Result<Sheet> {
    let grammar = Source::of_text("own", text).load()?;
    let session = Session::new();
    // These grammars are small, so a short search finds all that they have.
    Generator { search_work: 30_000, ..Generator::new(&grammar, &session, true) }.sheet(1, count)
}

#[test]
fn a_grammar_gives_just_the_problems_that_it_describes() {
    for (text, all) in [
        ("P -> f(1) + f(1) T\nT -> + a, 0..2", "f(1) + f(1); f(1) + f(1) + a; f(1) + f(1) + a + a"),
        ("@n = 2\nP -> x T\nT -> + x | - y, @n", "x + x + x; x + x - y; x - y - y"),
        ("P -> x + x | [0] y + y | [2 if 1 > 2] z + z", "x + x"),
        ("P -> {a = {-1..3 except 0, 1}} $a*x + $a*x", "-x - x; 2*x + 2*x; 3*x + 3*x"),
        ("task: factor\nP -> {expand((x + {1..2})*(x + 3))}", "x^2 + 4*x + 3; x^2 + 5*x + 6"),
        ("use: common\n@coefficients = -1..1\nP -> 2*x + common.Coefficient*x", "2*x + x; 2*x - x"),
        ("depth: 3\nP -> P + x | x", "x + x; x + x + x"),
        ("nodes: 5\nP -> x + P | x", "x + x; x + x + x"),
        ("P -> {1..9} + 1\ncheck: $answer in 3..5\ncheck: $answer != 4", "2 + 1; 4 + 1"),
        ("task: solve\nP -> x^2 = {-1..4} | x = 1 | 2 = x", "x^2 = 0; x^2 = 1; x^2 = 4"),
        ("task: solve\n@irrational = 1\nP -> x^2 = {-1..2}\ncheck: $roots = 2", "x^2 = 1; x^2 = 2"),
        ("task: solve\nP -> x + y = {1..2}, x - y = 0", "x + y = 1, x - y = 0; x + y = 2, x - y = 0"),
        ("P -> 4/{0..2}", "4/2"),
    ] {
        let sheet = sheet(text, 10).unwrap();
        let found = BTreeSet::from_iter(sheet.problems.iter().map(|problem| problem.formula.to_string()));
        // Terms in another order make the same problem, and either may come first.
        let found = Vec::from_iter(found).join("; ").replace("x - y + x", "x + x - y");
        assert_eq!(found, all, "{text}");
        assert!(sheet.shortfall.is_some());
    }
}

#[test]
fn weights_set_the_odds() {
    let problems = sheet("task: diff\nP -> [9] x*{2..1000000} | y*{2..1000000}", 300).unwrap().problems;
    let rare = problems.iter().filter(|problem| problem.formula.mentions("y")).count();
    assert!((15..=45).contains(&rare), "{rare}");
}

#[test]
fn a_faulty_grammar_is_refused_with_line_and_cause() {
    for (text, message) in [
        ("", "1: there is no production"),
        ("P -> x\nx + 1", "2: expected `Symbol -> ...`"),
        ("P -> x\n\nQ -> R", "3: R has no production"),
        ("P -> x\nP -> y", "2: P is defined twice"),
        ("P -> P + x", "1: P never ends"),
        ("P -> x | Q\nQ -> Q*Q", "2: Q never ends"),
        ("depth: 2\nP -> Q\nQ -> R\nR -> x", "2: P cannot end within the limit `depth: 2`"),
        ("P -> + x, 1000000000", "1: P repeats up to 1000000000 times"),
        ("P -> + x, 10^30", "1: `10^30` is not a whole number"),
        ("P -> + x, @terms", "1: @terms is not declared"),
        ("P -> x + $a", "1: no part is named $a"),
        ("P -> $a {a = 1}", "1: $a is not named at this point"),
        ("P -> (x", "1: a ( is never closed"),
        ("P -> {x)", "1: this ) closes no bracket"),
        ("P -> x + 1..9", "1: a range goes in braces"),
        ("P -> x +", "1: this gives `x +`, which is not a formula"),
        ("P -> x = 1", "1: this gives `x = 1`, but only `task: solve`"),
        ("P -> [-1] x", "1: the weight -1 is negative"),
        ("P -> [if x] x", "1: `x` is not a comparison"),
        ("P -> {expand((x + y + z)^40)}", "1: `expand((x + y + z)^40)` comes to far more than"),
        ("@n = 9..1\nP -> x", "1: the range is empty"),
        ("P -> x\ntask: prove", "2: the task is one of"),
        ("P -> x\nnodes: 0", "2: the limit on nodes"),
        ("P -> x\ncolour: red", "2: `colour` is not a setting"),
        ("P -> x\ncheck: nice", "2: a check is a comparison"),
        ("use: nothing\nP -> x", "1: `nothing` is neither a file nor a built-in kind"),
        ("use: limit\nP -> limit.Nothing", "2: limit.Nothing has no production"),
        ("P -> x + x\nstep: 3*x", "2: the step `3*x` does not agree with the answer"),
        ("task: solve\nP -> 2*x = 4\nstep: x = 4", "3: the step `x = 4` does not agree"),
    ] {
        let error = sheet(text, 1).err().expect(text).to_string();
        assert!(error.starts_with(&format!("own.grammar:{message}")), "{text}\n{error}");
    }
}

#[test]
fn a_grammar_that_explodes_ends_with_the_reason() {
    for (text, reason) in [
        ("P -> {a = A}, 99\nA -> {a = B}, 99\nB -> {a = C}, 99\nC -> , 99", "more work than the limit allows"),
        ("P -> A, 99\nA -> B, 99\nB -> + x, 99", "own.grammar:3: the formula is larger than the limit `nodes: 100`"),
        ("depth: 200\nP -> {a = x} Q\nQ -> [1000000000] {a = $a*$a} Q | $a", "larger than the limit"),
        ("P -> {expand((a + b + c + d)^1000)}", "more work than the limit allows"),
        ("P -> [if 1 > 2] x | P", "no alternative of P applies within `depth: 30`"),
        ("P -> x", "own.grammar:1: the problem is solved already"),
    ] {
        let sheet = sheet(text, 1).unwrap();
        assert!(
            sheet.problems.is_empty() && sheet.shortfall.as_ref().unwrap().contains(reason),
            "{text}\n{:?}",
            sheet.shortfall
        );
    }
}

#[test]
fn formulas_are_measured_as_they_are_written() {
    let parse = |text| crate::parse(text).unwrap();
    let equation = parse("-x^3 + 2*(x - 5) - 3*x^3 = 7");
    assert_eq!(["terms", "unlike"].map(|name| measure::measure(name, &equation)), [Some(4), Some(3)]);
    let coefficients =
        BTreeSet::from_iter(measure::coefficients(&equation).iter().map(|value| value.to_i64().unwrap()));
    assert_eq!(coefficients, BTreeSet::from([-5, -3, -1, 2, 7]));
    let print = |text| measure::fingerprint(&parse(text));
    assert_eq!(print("1 - 2*x*y = z"), print("z = -2*y*x + 1"));
    assert_ne!(print("x - 1"), print("1 - x"));
    assert_ne!(print("x/y"), print("y/x"));
}
