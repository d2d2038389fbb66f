//! `generate`, as a user runs it. The problems are checked again here, in floating point and without the engine.

mod common;

use std::collections::BTreeSet;
use std::fs;

use common::{assert_prints, assert_says, run, run_in};
use serde_json::Value;

const POINTS: [f64; 3] = [3.37, 4.61, 5.83];

/// The value of a printed formula at `x`, with `y` fixed. An equation's is its left side less its right.
fn value(formula: &str, x: f64) -> f64 {
    let mut depth = 0;
    let outside = Vec::from_iter(formula.char_indices().filter(|(_, character)| {
        depth += i32::from(*character == '(') - i32::from(*character == ')');
        depth == 0
    }));
    for operators in [&[" = "][..], &[" + ", " - "], &["*", "/"]] {
        let mut found = outside.iter().rev().flat_map(|(at, _)| operators.iter().map(move |operator| (*at, *operator)));
        if let Some((at, operator)) = found.find(|(at, operator)| formula[*at..].starts_with(operator)) {
            let (a, b) = (value(&formula[..at], x), value(&formula[at + operator.len()..], x));
            return match operator {
                " + " => a + b,
                "*" => a * b,
                "/" => a / b,
                _ => a - b,
            };
        }
    }
    if let Some(positive) = formula.strip_prefix('-') {
        return -value(positive, x);
    }
    if let Some((at, _)) = outside.iter().find(|(_, character)| *character == '^') {
        return value(&formula[..*at], x).powf(value(&formula[at + 1..], x));
    }
    let (name, argument) = formula.split_once('(').unwrap_or((formula, ""));
    let argument = || value(&argument[..argument.len() - 1], x);
    match name {
        "" => argument(),
        "x" => x,
        "y" => 1.71,
        "sin" => argument().sin(),
        "cos" => argument().cos(),
        "tan" => argument().tan(),
        "sinh" => argument().sinh(),
        "cosh" => argument().cosh(),
        "exp" => argument().exp(),
        "ln" => argument().ln(),
        "sqrt" => argument().sqrt(),
        number => number.parse().expect(number),
    }
}

fn is_near(a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance * (1.0 + a.abs() + b.abs())
}

/// By finite differences, which are exact for small whole coefficients.
fn degree(polynomial: &str) -> usize {
    let mut values = Vec::from_iter((0..10).map(|x| value(polynomial, x.into())));
    let mut degree = 0;
    while values.iter().any(|value| *value != values[0]) {
        values = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        degree += 1;
    }
    degree
}

fn has_same_values(a: &str, b: &str) -> bool {
    POINTS.iter().all(|&x| is_near(value(a, x), value(b, x), 1e-9))
}

/// Every problem must be new, tidy and unsolved, and pass `is_fit`, which also gets its answer and its record.
fn check_1000(settings: &str, is_fit: impl Fn(&str, &str, &Value) -> bool) {
    let run = run(&format!("generate {settings} --count 1000 --seed 7 --answers --json"), "");
    assert_eq!((run.status, &*run.stderr), (0, ""));
    let mut seen = BTreeSet::new();
    for line in run.stdout.lines() {
        let record: Value = serde_json::from_str(line).unwrap();
        let [problem, answer] = ["formula", "result"].map(|field| record[field].as_str().unwrap());
        let spaced = format!(" {} ", problem.replace('(', "( ").replace([')', ','], " )"));
        let blemishes = [" 1*", "-1*", " 0*", "*1 ", "*0", "^1 ", "^1*", "^0", "/1 ", "+ -", "- -", "+ 0 ", "- 0 "];
        assert!(!blemishes.iter().any(|blemish| spaced.contains(blemish)), "{problem}");
        assert!(problem != answer && problem.len() < 80 && seen.insert(problem.to_owned()), "{line}");
        assert!(is_fit(problem, answer, &record), "{line}");
    }
    assert_eq!(seen.len(), 1000);
}

#[test]
fn equations_have_their_degree_and_as_many_rational_roots() {
    for (kind, asked, largest) in [("linear", 1, 30), ("quadratic", 2, 40), ("cubic", 3, 60)] {
        check_1000(kind, |equation, _, record| {
            let roots = record["roots"].as_array().unwrap();
            let is_root = |root: &str| !root.contains(['(', '.']) && value(equation, value(root, 0.0)).abs() < 1e-9;
            let mut numbers =
                equation.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse::<u32>().ok());
            degree(equation) == asked
                && roots.iter().all(|root| is_root(root["value"].as_str().unwrap()))
                && roots.iter().map(|root| root["multiplicity"].as_u64().unwrap()).sum::<u64>() == asked as u64
                && numbers.all(|number| number <= largest)
        });
    }
}

#[test]
fn arithmetic_comes_to_a_whole_number() {
    check_1000("arithmetic", |sum, answer, _| answer.parse::<i32>().is_ok() && has_same_values(sum, answer));
}

#[test]
fn polynomials_have_their_degree_and_terms_and_some_are_alike() {
    let terms = |polynomial: &str| polynomial.matches(' ').count() / 2 + 1;
    check_1000("polynomial --degree 4 --terms 5", |problem, answer, _| {
        degree(problem) == 4 && terms(problem) == 5 && terms(answer) < 5 && has_same_values(problem, answer)
    });
}

#[test]
fn compositions_have_their_degree_and_multiply_out() {
    check_1000("composition --degree 4", |problem, answer, _| {
        degree(problem) == 4 && problem.contains(")^") && !answer.contains('(') && has_same_values(problem, answer)
    });
}

#[test]
fn fractions_cancel() {
    check_1000("fraction", |problem, answer, _| {
        let (top, bottom) = problem.split_once('/').unwrap();
        let is_shared_root = |x: f64| value(top, x).abs() < 1e-9 && value(bottom, x).abs() < 1e-9;
        degree(top) == 2
            && (-42..=42).any(|sixths| is_shared_root(f64::from(sixths) / 6.0))
            && has_same_values(problem, answer)
    });
}

#[test]
fn derivatives_match_the_slope() {
    check_1000("derivative --degree 3", |function, answer, _| {
        let slope = |x: f64| (value(function, x + 1e-6) - value(function, x - 1e-6)) / 2e-6;
        let defined = Vec::from_iter([0.37, 1.23, 2.21].into_iter().filter(|&x| slope(x).is_finite()));
        function.contains("^3")
            && !defined.is_empty()
            && defined.iter().all(|&x| is_near(slope(x), value(answer, x), 1e-5))
    });
}

#[test]
fn limits_are_of_the_form_zero_over_zero() {
    check_1000("limit", |problem, answer, _| {
        let (quotient, point) = problem["limit(".len()..problem.len() - 1].split_once(", x, ").unwrap();
        let ((top, bottom), point) = (quotient.split_once('/').unwrap(), value(point, 0.0));
        let nearby = (value(quotient, point + 1e-5) + value(quotient, point - 1e-5)) / 2.0;
        value(top, point) == 0.0 && value(bottom, point) == 0.0 && is_near(nearby, value(answer, 0.0), 1e-5)
    });
}

#[test]
fn expressions_get_smaller() {
    let size = |formula: &str| formula.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).count();
    check_1000("expression", |problem, answer, _| size(answer) <= size(problem) && has_same_values(problem, answer));
}

#[test]
fn a_seed_fixes_the_sheet() {
    let sheet = "\
        6*x^2 - 21*x + 10 = 1    # x = 1/2, x = 3\n\
        2*x^2 - 6*x = 0    # x = 0, x = 3\n\
        x^2 - x = 0    # x = 0, x = 1\n\
        2*x^2 + 9*x - 18 = 0    # x = -6, x = 3/2";
    assert_prints(&[("generate quadratic --count 4 --seed 1 --answers", "", sheet)]);
    let first = run("generate cubic", "");
    let seed = first.stderr.split_whitespace().last().unwrap();
    assert!(run(&format!("generate cubic --count 20 --seed {seed}"), "").stdout.starts_with(&first.stdout));
}

#[test]
fn the_matching_command_reads_every_kind_and_gives_its_answers() {
    let formulas = |text: &str| Vec::from_iter(text.lines().filter(|line| !line.starts_with('#')).map(str::to_owned));
    let kinds = run("generate", "").stdout;
    let kinds =
        Vec::from_iter(kinds.lines().filter(|line| !line.starts_with(' ')).filter_map(|line| line.split(':').next()));
    assert_eq!(kinds.len(), 10);
    for kind in kinds {
        let generate = |options| run(&format!("generate {kind} --count 30 --seed 3 {options}"), "").stdout;
        let records = Vec::from_iter(generate("--answers --json").lines().map(|line| line.parse::<Value>().unwrap()));
        let answers = Vec::from_iter(records.iter().map(|record| record["result"].as_str().unwrap()));
        let (task, worked) = (records[0]["task"].as_str().unwrap(), generate("--steps"));
        assert!(worked.contains("\n#   "), "{kind}");
        assert_eq!(formulas(&run(task, worked).stdout), answers, "{kind}");
    }
}

#[test]
fn settings_that_cannot_be_met_are_named() {
    assert_says(
        1,
        &[
            (
                "generate polynomial --terms 2 --degree 1 --coefficients 1..2",
                "",
                "too few different problems: found 3 of 10",
            ),
            (
                "generate quadratic --terms 1 --coefficients 7..8",
                "",
                "the check `coefficients($problem) in @coefficients` fails",
            ),
        ],
    );
    assert_says(
        2,
        &[
            ("generate quadratic --degree 3", "", "quadratic has no parameter `degree`; it has coefficients"),
            ("generate quartic", "", "neither a file nor a built-in kind: arithmetic"),
            ("generate gone.grammar", "", "gone.grammar: No such file"),
            ("generate linear --coefficients 9..-9", "", "write -9..9"),
            ("generate linear --worksheet sheet.pdf", "", "ends in .html or .tex"),
            ("generate linear --worksheet no/folder.html", "", "cannot write no/folder.html"),
        ],
    );
    assert!(run("generate quadratic --irrational --seed 1 --answers", "").stdout.contains("sqrt("));
}

#[test]
fn a_grammar_on_disk_is_as_good_as_a_built_in_one() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    let generate = |arguments: &str| run_in(folder.path(), &format!("generate {arguments} --seed 1"), "");
    write("copy.grammar", &generate("limit --grammar").stdout);
    assert_eq!(generate("copy.grammar --degree 2 --steps"), generate("limit --degree 2 --steps"));

    write("parts.grammar", "@size = 1..9\nRoot -> {@size}");
    write("own.grammar", "use: parts.grammar\ntask: solve\nProblem -> 2*x = {2*parts.Root}");
    assert_eq!(generate("own.grammar --set size=4 --count 1 --answers").stdout, "2*x = 8    # x = 4\n");
    write("parts.grammar", "Root -> 1\nuse: own.grammar");
    assert!(generate("own.grammar").stderr.contains("parts.grammar:2: own.grammar uses itself"));
}

#[test]
fn the_grammars_in_the_manual_work() {
    let folder = tempfile::tempdir().unwrap();
    let examples = Vec::from_iter(include_str!("../docs/generate.md").split("```grammar\n").skip(1));
    assert!(!examples.is_empty());
    for example in examples {
        fs::write(folder.path().join("own.grammar"), example.split("```").next().unwrap()).unwrap();
        let run = run_in(folder.path(), "generate own.grammar --seed 1 --steps", "");
        assert_eq!((run.status, &*run.stderr), (0, ""));
    }
}

#[test]
fn a_worksheet_has_its_key_on_a_new_page_and_escapes_words() {
    let folder = tempfile::tempdir().unwrap();
    let grammar = "# 100% <limits> & more\nProblem -> limit(sin(2*x)/x, x, 0)\nstep: $answer # Use a_1.";
    fs::write(folder.path().join("own.grammar"), grammar).unwrap();
    for (file, parts) in [
        (
            "a.html",
            ["<h1>100% &lt;limits&gt; &amp; more", "<munder><mi>lim</mi>", "class=\"key\"", "<mn>2</mn>", "Use a_1."],
        ),
        (
            "a.tex",
            [r"{100\% $<$limits$>$ \& more}", r"\lim_{x \to 0}", r"\newpage", r"\item $\displaystyle 2$", r"Use a\_1."],
        ),
    ] {
        let run =
            run_in(folder.path(), &format!("generate own.grammar --count 1 --steps --worksheet {file} -o lines"), "");
        assert_eq!((run.status, &*run.stdout), (0, ""));
        let page = fs::read_to_string(folder.path().join(file)).unwrap();
        let in_order = parts.iter().try_fold(&*page, |rest, part| Some(rest.split_once(part)?.1));
        assert!(in_order.is_some(), "{page}");
    }
    assert!(fs::read_to_string(folder.path().join("lines")).unwrap().starts_with("limit(sin(2*x)/x, x, 0)    # 2\n"));
}
