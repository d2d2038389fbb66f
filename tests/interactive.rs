//! `repl` with its input piped, `plot` and `completions`.

mod common;

use std::io::{BufRead, BufReader, Write};

use common::{assert_prints, assert_says, command, run, run_in};

#[test]
fn the_repl_does_every_operation() {
    assert_prints(&[
        ("repl", "x + x\n\n# a comment\nx/x", "2*x\n1\n  provided that x != 0"),
        ("repl", "expand (x + 1)^2\nfactor\ndiff\nconvert x+x", "x^2 + 2*x + 1\n(x + 1)^2\n2*x + 2\nx + x"),
        ("repl", "diff x*y for y\ndiff(x*y, x)\nsimplify(x) + x", "x\ny\n2*x"),
        ("repl", "solve x^2 = 4\nsolve y = 2a for y\nsolve(y = 2a, y)", "x = -2, x = 2\ny = 2*a\ny = 2*a"),
        ("repl", "eval x^2 at x=3\nx\nequal x + x = 2x", "9\nx\ntrue"),
        ("repl", "x^2\nans at x = 3\ny + 1 at y = ans\nsolve(a*y = 1, y at a = 2)", "x^2\n9\n10\ny = 1/2"),
        ("repl", "1\n:quit\n2", "1"),
    ]);
    assert!(run("repl", "compare (x + 1)^2").stdout.starts_with("winner of"));
    assert!(run("repl", ":help").stdout.contains(":reload"));
}

#[test]
fn the_repl_keeps_definitions_and_the_last_result() {
    assert_prints(&[
        ("repl", "f(x) := x^2\nf(3)\nans + 1\nans(2)", "f(x) := x^2\n9\n10\n20"),
        ("repl", "2\na := ans + 1\n10\na", "2\na := 3\n10\n3"),
        ("repl", "x^2\ng(x) := ans\ng(3)", "x^2\ng(x) := x^2\n9"),
        ("repl", "solve 2x = 6\nans^2", "x = 3\n9"),
        ("repl", "a := 2\n:cost size\n:definitions\n:forget a\na", "a := 2\na := 2\na"),
    ]);
}

#[test]
fn the_repl_has_switches() {
    assert_prints(&[
        ("repl", ":cost expanded\n(x + 1)^2", "x^2 + 2*x + 1"),
        ("repl", ":to latex\nx/2\n:to text\n:from rpn\nx x +", "\\frac{x}{2}\n2*x"),
        ("repl --digits 3", "eval pi\n:digits 5\neval pi", "3.14\n3.1416"),
        ("repl", ":assume x > 0\nabs(x)\n:assume off\nabs(x)", "x\nabs(x)"),
    ]);
    let steps = run("simplify --steps x+x", "").stdout;
    assert_eq!(run("repl", ":steps\nx+x\n:steps off\nx+x").stdout, steps + "2*x\n");
}

#[test]
fn a_faulty_line_changes_nothing() {
    assert_says(
        1,
        &[
            ("repl", "ans", "no result yet"),
            ("repl", "x\nans := 1", "cannot be defined"),
            ("repl", "solve x^2 = 4\nans + 1", "cannot be part of a formula"),
            ("repl", "1\n(x", "<repl>:2:1"),
            ("repl", ":to klingon", ":to takes text, "),
            ("repl", ":digits 0", ":digits takes"),
            ("repl", ":nothing", "there is no command"),
            ("repl", ":forget a", "not defined"),
            ("repl", "x at x = 1 +", "after `at`"),
        ],
    );
    assert_eq!(run("repl", "2\n1/0\n:cost nothing\n:rules missing.rules\na := a\nans + a").stdout, "2\n2 + a\n");
}

#[test]
fn the_repl_reloads_a_rule_file_when_it_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let save = |text| std::fs::write(folder.path().join("own.rules"), text).unwrap();
    save("r: k(?a) => 1");
    let mut repl = command("repl --rules own.rules").current_dir(&folder).spawn().unwrap();
    let mut results = BufReader::new(repl.stdout.take().unwrap()).lines();
    let mut ask = |lines: &str| {
        writeln!(repl.stdin.as_ref().unwrap(), "{lines}").unwrap();
        results.next().unwrap().unwrap()
    };
    assert_eq!(ask("k(x)"), "1");
    save("r: k(?a) => 20");
    assert_eq!(ask("k(x)"), "20");
    save("r: k(?a)");
    assert_eq!(ask(":reload\nk(x)"), "20");
    let messages = String::from_utf8(repl.wait_with_output().unwrap().stderr).unwrap();
    assert!(messages.contains("own.rules:1: expected `=>`"), "{messages}");
}

#[test]
fn the_repl_plots_as_the_command_does() {
    let rows = [
        ("plot x^2-1", "x^2-1"),
        ("x*x\nplot", "x^2"),
        ("f(t) := t^3\nplot f", "t^3"),
        ("f(x) := x^3\nb := 2\nx + x\nplot ans, f(x) from -b to b", "2*x,x^3 --range -2..2"),
        ("plot sin(a*x) at a = 2 from 0..pi", "sin(2*x) --range 0..pi"),
        ("plot(sin(x), x, 0, 1)", "sin(x) --range 0..1"),
    ];
    for (lines, arguments) in rows {
        let (shown, picture) = (run("repl", lines).stdout, run(&format!("plot --text {arguments}"), "").stdout);
        assert!(picture.contains('┤') && shown.ends_with(&picture), "{lines}:\n{shown}\n{picture}");
    }
    assert_prints(&[("repl", "plot + plot\nplot := 3\nplot - 1\nplot", "2*plot\nplot := 3\n2\n3")]);
    assert_says(1, &[("repl", "plot", "no result yet"), ("repl", "plot x from 1", "a range of two numbers")]);
}

#[test]
fn plot_writes_svg_or_leaves_the_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let saved = || std::fs::read_to_string(folder.path().join("graph.svg")).unwrap();
    assert_eq!(run_in(folder.path(), "plot -x^2+2 -o graph.svg", "").status, 0);
    assert!(saved().starts_with("<svg") && saved().contains("x ≈ −1.414214"), "{}", saved());
    assert_eq!(run_in(folder.path(), "plot x*y -o graph.svg", "").status, 1);
    assert_eq!(saved(), run("plot -x^2+2", "").stdout);
    assert_eq!(run("plot sin(x) --range -1..2*pi+1", "").stdout.matches("<circle").count(), 3);
    assert_says(
        2,
        &[("plot x --range 2..1", "", "a lower and a higher"), ("plot x -o no/such.svg", "", "cannot write")],
    );
}

#[test]
fn completions_know_the_commands_and_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = run(&format!("completions {shell}"), "").stdout;
        assert!(script.contains("simplify") && script.contains("no-default-rules"), "{shell}");
    }
    assert_says(2, &[("completions dos", "", "possible values"), ("", "", "Usage")]);
}
