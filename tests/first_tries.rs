//! What people type before they have read the manual, and the meanings that those words must not take away.

pub mod common;

use common::{assert_prints, assert_says, run, run_in};

#[track_caller]
fn assert_gives(arguments: &str, rows: &[(&str, &str)]) {
    assert_prints(&Vec::from_iter(rows.iter().map(|(input, result)| (arguments, *input, *result))));
}

#[test]
fn a_formula_needs_no_command() {
    assert_prints(&[
        ("'x + x'", "", "2*x"),
        ("x-y+y", "", "x"),
        ("sqrt(16)", "", "4"),
        ("-x^2+2x^2", "", "x^2"),
        ("--to latex x/2", "", r"\frac{x}{2}"),
        ("x*y/y --to c", "", "x"),
        ("-f -", "x + x", "2*x"),
        ("'solve x^2 = 4'", "", "x = -2, x = 2"),
        ("'factor * 2 - factor'", "", "factor"),
    ]);
    assert_says(
        2,
        &[
            ("x", "", "unrecognized subcommand"),
            ("--json simplfy", "", "'simplify'"),
            ("simplfy x+x", "", "'simplify'"),
            ("integrate x^2", "", "nintegrate"),
            ("--bogus x+x", "", "'--bogus'"),
            ("solve x^2 = 4", "", "in quotes"),
        ],
    );
}

#[test]
fn an_error_in_an_argument_prints_once() {
    let alone = run("simplify 1/0", "");
    assert_eq!((alone.status, &*alone.stdout, alone.stderr.matches("division by zero").count()), (1, "", 1));
    assert_eq!(run("simplify '1/0\nx'", "").stdout, "error: division by zero\nx\n");
    assert!(run("simplify --json 1/0", "").stdout.contains(r#""error":"division by zero""#));
}

#[test]
fn a_line_may_end_in_for_and_at() {
    assert_prints(&[
        ("solve", "y = 2a for a", "a = y/2"),
        ("solve", "a*x = 4 for x at a = 2", "x = 2"),
        ("diff", "x*y at x = 1, y = 2 for x, y", "2, 1"),
        ("diff", "f(x) = x^3 at x = 2", "12"),
        ("diff", "x*abs(x) at x = 0", "0"),
        ("eval", "y = x^2 at x = pi # area", "y = 9.86960440108936"),
        ("equal", "x^2 = 4 at x = 2", "true"),
        ("expand", "(x + a)^2 at a = 1", "x^2 + 2*x + 1"),
        ("simplify", "x + y for y = 2x, x = 1", "3"),
        ("simplify", "x^2 at x = 3\nx", "9\nx"),
        ("simplify", "f(x) = x^2 at x = 2\nf(3)", "f(2) = 4\nf(3)"),
        ("simplify", "y := x^2\na := y at x = 5\na", "y := x^2\na := subs(y, x, 5)\n25"),
        ("convert", "y = x^2 at x = 2", "y = subs(x^2, x, 2)"),
        ("simplify --from latex", r"\frac{x}{2} at x = 4", "2"),
        ("simplify --from c", "y = x + x; // as at x = 2", "y = 2*x"),
    ]);
    assert_says(0, &[("simplify", "2 at x = 4", "has no x"), ("simplify", "x for x", "no effect")]);
    assert_says(
        1,
        &[
            ("solve", "x^2 = 4 at x = 2", "nothing to solve for"),
            ("diff", "abs(x) at x = 0", "no derivative"),
            ("diff", "ln(x) at x = -1", "no derivative"),
            ("simplify", "x at x = (", "after `at`"),
        ],
    );
}

#[test]
fn degrees_remainders_and_derivatives_are_read_as_on_paper() {
    assert_gives(
        "convert",
        &[
            ("sin 30° + cos(x°)", "sin(30*pi/180) + cos(x*pi/180)"),
            ("30°", "30°"),
            ("-7 mod 3, n mod (k + 1), 2 mod(7, 3)", "mod(-7, 3), mod(n, k + 1), 2*mod(7, 3)"),
            ("d/dx(x^2)*y, d^2/dt^2(t^3), d²/dθ² θ", "diff(x^2, x)*y, diff(t^3, t, 2), diff(θ, θ, 2)"),
            ("d/dx (x + 1)^2(x + d)", "diff((x + 1)^2*(x + d), x)"),
            ("d/dx x sin x + 1", "diff(x*sin(x), x) + 1"),
        ],
    );
    assert_gives("simplify --from latex", &[(r"\frac{d^2}{dx^2} x^3 + 2\sin 30^\circ", "6*x + 1")]);
    assert_gives("simplify --letters", &[("d/dx(ax^2) + sum(ak, k, 0, 0)", "2*a*x")]);
    assert_says(1, &[("simplify", "20°C", "only as an angle")]);
}

#[test]
fn limits_series_sums_and_products_are_worked_out() {
    assert_gives(
        "simplify",
        &[
            ("lim(sin(x)/x, x, 0)", "1"),
            ("series(sin(x), x)", "x - x^3/6 + x^5/120"),
            ("series(exp(x), x, 0, 2)", "1 + x + x^2/2"),
            ("sum(k^2, k, 1, 10), sum(i, i, -2, 3), sum(k, k, 1, 0), product(k, k, 1, 0)", "385, 3, 0, 1"),
            ("product(x - k, k, 1, n) at n = 2", "(x - 1)*(x - 2)"),
            ("sum(sum(j*k, j, 1, k), k, 1, 3), sum(sum(k, k, 1, k), k, 1, 3)", "25, 10"),
            ("sum(gcd(k, 6), k, 1, 6), sum(diff(k^2, k), k, 1, 3), sum(diff(k^2), k, 1, 3)", "15, 12, 12"),
            ("sum(diff(x^2, x, k), k, 1, 2)", "2*x + 2"),
            ("k := 7\nf(n) := sum(k, k, 1, n)\nf(k)", "k := 7\nf(n) := sum(k, k, 1, n)\n28"),
        ],
    );
    assert_gives("eval", &[("sum(1/k^2, k, 1, 2000)", "1.64443419182739")]);
    assert_says(
        1,
        &[
            ("simplify", "sum(k, k, 1, n)", "between whole numbers"),
            ("simplify", "sum(1/k^2, k, 1, inf)", "between whole numbers"),
            ("simplify", "product(k/k, k, 0, 3)", "zero"),
            ("simplify", "sum(k, k, 1, 10^400)", "10,000,000 terms"),
            ("simplify --effort fast", "sum(k^2, k, 1, 10^6)", "--effort max"),
        ],
    );
}

#[test]
fn the_words_are_still_free() {
    assert_gives(
        "convert",
        &[
            ("u + at x = 2", "u + at*x = 2"),
            ("at + 2 at x = 2", "at + 2*at*x = 2"),
            ("d/dx + 1, d/dist(x)", "d/dx + 1, d/dist(x)"),
            ("a/d/dx(x)", "a/d/dx(x)"),
            ("d/dx(x) + dx", "d/dx*x + dx"),
            (
                "sum(a, b) + sum(a, b, c, d) + lim(x, lo, hi) + series(p, q)",
                "sum(a, b) + sum(a, b, c, d) + lim(x, lo, hi) + series(p, q)",
            ),
        ],
    );
    assert_prints(&[
        ("convert --symbols at,mod,dx", "2 at x = 7 mod d/dx(x)", "2*at*x = 7*mod*d/dx*x"),
        ("convert --letters", "sum(x + 1)", "s*u*m*(x + 1)"),
        ("convert --from matlab", "y = sum(x);", "y = sum(x)"),
        ("simplify", "at := 3\n2 at x = 6", "at := 3\n6*x = 6"),
        ("simplify", "dx(t) := 2\nd/dx(x)", "dx(t) := 2\nd/2"),
        ("simplify", "int(a, b) := a*b\nint(2, x)", "int(a, b) := a*b\n2*x"),
        ("simplify", "sum(a, b, c, d) := a*d\nsum(k, k, 1, 3)", "sum(a, b, c, d) := a*d\n3*k"),
    ]);
}

#[test]
fn an_unknown_function_is_named() {
    let notes = run("simplify", "foo(x)\nfoo(y) + sqtr(x)\ncosn(x) + sqtr(x)\nbar(x) := x\nbar(1)").stderr;
    let names = Vec::from_iter(notes.lines().filter_map(|note| note.split('`').nth(1)));
    assert_eq!(names, ["foo", "sqtr", "cosn"], "{notes}");
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mine.rules"), "mine: integrate(0, ?x) => 0").unwrap();
    let known = run_in(folder.path(), "simplify --rules mine.rules", "integrate(x, x)");
    assert_eq!((&*known.stdout, &*known.stderr), ("integrate(x, x)\n", ""));
    assert_says(
        1,
        &[
            ("simplify", "integrate(x^2, x)", "no symbolic integration; nintegrate"),
            ("eval", "1 + int(x, x, 0, 1)", "nintegrate"),
            ("simplify", "integral(x^2, (x, 0, 1))", "nintegrate"),
            ("eval", "sqtr(x)", "the function sqtr is unknown; did you mean `sqrt`?"),
            ("simplify", "limit(foo(x), x, 0)", "the function foo is unknown"),
        ],
    );
}

#[test]
fn words_and_other_spellings_get_advice() {
    assert_says(
        0,
        &[
            ("simplify", "derivative of x^2", "is read as a variable"),
            ("convert", "x = 1 (multiplicity 2)", "`multiplicity` is read as a variable"),
            ("simplify", "sin 30 degrees", "30°"),
            ("simplify", "sin(30)", "radians"),
            ("simplify", "5 x 3", "the sign for times"),
            ("simplify", "3 + 4 mod 5", "as tightly as a product"),
            ("simplify", "(d/dx)(x^2)", "a derivative is d/dx(f)"),
            ("simplify", "int(x)", "nintegrate"),
        ],
    );
    assert_says(
        1,
        &[
            ("simplify", "limit(1/x, x = 1)", "such as limit("),
            ("simplify", "nintegrate(x, 0, 1)", "such as nintegrate("),
            ("simplify", "lim x->0 x", "a limit is written"),
            ("simplify", "f'(x)", "diff(f, x)"),
            ("simplify", "x =< 3", "the comparisons are"),
        ],
    );
}
