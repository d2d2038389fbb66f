//! What has been released keeps working: the first API, and version 1 of the rule, cost and grammar formats.
//!
//! The files in `data/released` are copies as they were then. They must never be edited.

pub mod common;

use common::{assert_prints, run, run_in};
use whittle::{Cost, Effort, Error, ErrorKind, Expr, RuleSet, Simplified, Simplifier, parse};

const DATA: &str = "tests/data/released";

#[test]
fn the_first_api_works() -> Result<(), Error> {
    let mut rules = RuleSet::built_in();
    rules.add_text("mine.rules", "twice: flip(flip(?a)) => ?a")?;
    rules.load(format!("{DATA}/egg.json"))?;
    rules.remove("pythagoras")?;
    let simplifier = Simplifier::new(rules).cost(Cost::named("size")?).effort(Effort::Max).digits(3);
    let simplifier = simplifier.assume(&parse("x > 0")?)?.clone();
    let input: Expr = parse("flip(flip(abs(x)))/3.0")? * (parse("y")? / parse("y")?);
    let Simplified { result, conditions, cost_before, cost_after, .. } = simplifier.simplify(&input)?;
    assert_eq!((result.to_string(), conditions), ("0.333*x".into(), vec![parse("y != 0")?]));
    assert_eq!((cost_before, cost_after), (10.0, 3.0));

    let plain = Simplifier::new(RuleSet::empty()).cost(Cost::load(format!("{DATA}/cost.json"))?).cost(Cost::default());
    assert_eq!(plain.effort(Effort::default()).simplify(&-parse("x + x")?)?.result.to_string(), "-(x + x)");
    let error = parse("(1").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, Some(0..1)));
    fn is_shared<T: Send + Sync>(_: &T) {}
    is_shared(&simplifier);
    Ok(())
}

#[test]
fn released_rule_files_load_whole() {
    let listed = |files: &str| run(&format!("rules list --json --no-default-rules --rules {DATA}/{files}"), "").stdout;
    let counts = ["rules", "egg.json", "theory.rules"].map(|files| listed(files).lines().count());
    assert_eq!(counts, [457, 3, 8]);
    let options = format!("--no-default-rules --rules {DATA}/rules");
    assert_prints(&[
        (&format!("simplify {options}"), "(x^2 - 1)/(x - 1) + sin(y)^2 + cos(y)^2", "x + 2"),
        (&format!("diff {options}"), "sin(x^2)", "2*x*cos(x^2)"),
    ]);
}

#[test]
fn a_released_cost_file_weighs_as_it_did() {
    let record = run(&format!("simplify --json --cost {DATA}/cost.json"), "-ln(x)^2").stdout;
    assert!(record.contains(r#""cost_before":106.5"#), "{record}");
}

#[test]
fn released_grammars_give_problems_with_answers() {
    let grammars = std::fs::read_dir(format!("{DATA}/grammars")).unwrap().map(|entry| entry.unwrap().path());
    for grammar in grammars.filter(|path| !path.ends_with("common.grammar")) {
        let sheet = run(&format!("generate {} --seed 1 --count 2 --answers", grammar.display()), "");
        assert_eq!((sheet.status, sheet.stdout.matches(" # ").count()), (0, 2), "{grammar:?}: {sheet:?}");
    }
}

#[test]
fn later_function_names_are_still_free() {
    let names = "atan2 hypot erf erfc lgamma binomial relu sigmoid softplus heaviside re im conj arg piecewise \
                 apart together collect coeff subs sum product lim series";
    let folder = tempfile::tempdir().unwrap();
    for name in names.split(' ') {
        let lines = format!(
            "{name} + {name}\n{name}(1 + {name}) - {name}^2\nk(x) := {name}(x) + {name}(2)\n{name}(x) := 7*x\nk(1)"
        );
        let printed = run("simplify", lines).stdout;
        let printed = Vec::from_iter(printed.lines());
        assert_eq!([printed[0], printed[1], printed[4]], [&format!("2*{name}"), name, "21"], "{name}");

        std::fs::write(folder.path().join("mine.rules"), format!("mine: {name}(?a, 1) => 7*?a")).unwrap();
        let printed =
            run_in(folder.path(), "simplify --rules mine.rules", format!("{name}(2, 1)\n{name}(0)\n{name}(0, 0)"));
        assert_eq!(printed.stdout, format!("14\n{name}(0)\n{name}(0, 0)\n"));
    }
    assert_prints(&[
        ("convert --letters", "re(x + 1) + imarg", "r*e*(x + 1) + i*m*a*r*g"),
        ("convert --from latex", "re + erf", "r*e + e*r*f"),
        ("convert --from rpn", "x erf + arg *", "(x + erf)*arg"),
        ("convert --from sexp", "(:= (relu x) (* 2 x))", "relu(x) := 2*x"),
        ("convert", "binomial(n, k, p) + 2 re x", "binomial(n, k, p) + 2*re*x"),
    ]);
}

#[test]
fn rules_take_a_name_over_in_a_formula_that_was_read_without_them() -> Result<(), Error> {
    let mut rules = RuleSet::built_in();
    rules.add_text("mine.rules", "leaky: relu(?a) => ?a/10  if ?a < 0")?;
    assert_eq!(Simplifier::new(rules).simplify(&parse("relu(-20)")?)?.result.to_string(), "-2");
    Ok(())
}
