//! Getting lines in and results out, shown with `convert`.

pub mod common;

use std::io::{BufRead, BufReader, Write};

use common::{assert_prints, assert_says, command, run};

#[test]
fn formulas_come_from_the_argument_or_standard_input() {
    assert_prints(&[
        ("convert '3x + 5'", "ignored", "3*x + 5"),
        ("convert", "3x\n(y)", "3*x\ny"),
        ("convert -", "3x", "3*x"),
        ("convert -f -", "3x", "3*x"),
        ("convert ''", "", ""),
        ("convert '2x\n3y'", "", "2*x\n3*y"),
        ("convert", "\u{feff}2x\r\n\r\n  # as is \r\ny # dropped\r\n", "2*x\n\n  # as is \ny"),
    ]);
    assert_eq!(run("convert", "").stdout, "");
}

#[test]
fn the_argument_may_start_with_a_minus() {
    assert_prints(&[
        ("convert -x", "", "-x"),
        ("convert -2^2 --to sexp", "", "(- (^ 2 2))"),
        ("convert --to sexp -f(x)", "", "(- (f x))"),
        ("convert -h*o", "", "-h*o"),
        ("convert --x", "", "-(-x)"),
        ("convert -- -f", "", "-f"),
        ("convert -- --ab", "", "-(-ab)"),
    ]);
}

#[test]
fn options_choose_the_reading_and_the_notation() {
    assert_prints(&[
        ("convert --to sexp", "3x + 5", "(+ (* 3 x) 5)"),
        ("convert --from sexp", "; why\n(* (+ x 0) 1)", "; why\n(x + 0)*1"),
        (
            "convert --from latex --to python --cse",
            r"\frac{x + 1}{\sin(x + 1)}",
            "_t1_0 = x + 1; _t1_0/math.sin(_t1_0)",
        ),
        ("convert --to rpn --steps", "x", "  token  action  output  stack\n  x      output  x\n  end            x\nx"),
        ("convert --letters", "2xysin(pix)", "2*x*y*sin(pi*x)"),
        ("convert --symbols 'min, f'", "f(min)", "f*min"),
        ("convert --timeout 100ms --jobs 3", "x\ny", "x\ny"),
    ]);
}

#[test]
fn bad_usage_has_status_2() {
    assert_says(
        2,
        &[
            ("", "", "Usage"),
            ("convert --jsno", "x", "--json"),
            ("convert --jsno x", "", "--jsno"),
            ("convert x y", "", "unexpected argument"),
            ("convert x -f file", "", "cannot be used with"),
            ("convert --to klingon", "x", "sexp"),
            ("convert --jobs 0", "x", "at least 1"),
            ("convert --timeout nan", "x", "expected a time"),
            ("convert --symbols 2x", "x", "expected a name"),
        ],
    );
}

#[test]
fn a_bad_line_costs_only_itself() {
    let run = run("convert", b"2x\n12/(2+4\nx + \x80\n3y\n");
    assert_eq!(
        run.stdout,
        "2*x\nerror: this parenthesis is never closed\nerror: unexpected character `€` (U+20AC)\n3*y\n"
    );
    let diagnostics = "\
error: <stdin>:2:4: this parenthesis is never closed
  |
2 | 12/(2+4
  |    ^
error: <stdin>:3:5: unexpected character `€` (U+20AC)
  |
3 | x + €
  |     ^
note: <stdin>:3: this line is not UTF-8, so it is read as Windows-1252; --encoding names another
";
    assert_eq!((run.status, run.stderr.as_str()), (1, diagnostics));
}

#[test]
fn a_code_page_can_be_named_and_a_byte_order_mark_overrules_it() {
    for input in [&b"2\xe6"[..], "\u{feff}2ж".as_bytes()] {
        let run = run("convert --encoding cp1251", input);
        assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("2*ж\n", ""));
    }
}

#[test]
fn a_diagnostic_shows_a_window_on_a_long_line() {
    let run = run("convert", format!("{0}${0}", "α + ".repeat(1000)));
    let lines: Vec<_> = run.stderr.lines().collect();
    assert!(lines[0].contains("<stdin>:1:4001:") && run.stderr.len() < 400, "{}", run.stderr);
    assert_eq!(lines[2].chars().position(|c| c == '$'), lines[3].chars().position(|c| c == '^'));
}

#[test]
fn a_line_past_a_limit_names_it_and_the_next_is_answered() {
    let padded = |length: usize| format!("x{}", " ".repeat(length - 1));
    let lines = [padded(16 << 20), padded((16 << 20) + 1), padded(20 << 20), "(".repeat(10_001), "9".repeat(1_000_001)];
    let run = run("convert", lines.join("\r\n") + "\n2x");
    let expected = "\
x
error: the line is longer than the limit of 16 MiB
error: the line is longer than the limit of 16 MiB
error: the nesting is deeper than the limit of 10,000 levels
error: a number is longer than the limit of 1,000,000 digits
2*x
";
    assert_eq!(run.stdout, expected);
    assert!(run.stderr.len() < 2000);
}

#[test]
fn json_has_one_object_for_each_line() {
    let expected = r##"{"line":1,"input":"2x","result":"2*x","conditions":[],"cost_before":null,"cost_after":null,"stop":null}
{"line":2,"input":""}
{"line":3,"input":"# \"why\""}
{"line":4,"input":"x +","error":"a value is missing after `+`"}
"##;
    assert_eq!(run("convert --json", "2x\n\n# \"why\"\nx +\n").stdout, expected);
}

#[test]
fn the_bytes_are_the_same_for_any_number_of_jobs() {
    let mut rng = fastrand::Rng::with_seed(1);
    let line = |index| format!("{}x{index}{}\n", "y + ".repeat(rng.usize(..50)), ["", "", "/2z", "("][rng.usize(..4)]);
    let input: String = (0..5000).map(line).collect();
    let alone = run("convert --jobs 1", &input);
    assert_eq!((alone.stdout.lines().count(), alone.stderr.matches("note:").count()), (5000, 1));
    for jobs in [2, 7] {
        assert!(run(&format!("convert --jobs {jobs}"), &input) == alone);
    }
}

#[test]
fn each_line_is_answered_before_the_next_arrives() {
    let mut child = command("convert").spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (sent, answer) in [("1x\n", "1*x"), ("2x\n3", "2*x"), ("x\r", "3*x"), ("\n4x\r\n", "4*x"), ("\n", "")] {
        stdin.write_all(sent.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_run_quietly_though_the_input_is_open() {
    let mut child = command("convert").spawn().unwrap();
    drop(child.stdout.take());
    let mut stdin = child.stdin.take().unwrap();
    while stdin.write_all(b"x\ny\n").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_line_that_comes_again_is_answered_as_it_would_be_alone() {
    assert_prints(&[
        ("simplify --jobs 2", "k + k\nk + k\nk := 3\nk + k\nk + k", "2*k\n2*k\nk := 3\n6\n6"),
        (
            "convert --to python --cse",
            "sin(x + 1)*(x + 1)\nsin(x + 1)*(x + 1)",
            "_t1_0 = x + 1; math.sin(_t1_0)*_t1_0\n_t2_0 = x + 1; math.sin(_t2_0)*_t2_0",
        ),
    ]);
    assert_says(1, &[("simplify", "1/0\nx\n1/0", "<stdin>:3:")]);
}
