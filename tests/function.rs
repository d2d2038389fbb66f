//! `simplify --function`: what it writes is compiled and run in each language.

pub mod common;
#[path = "common/tools.rs"]
mod tools;

const LANGUAGES: [&str; 6] = ["python", "numpy", "c", "rust", "matlab", "fortran"];

#[track_caller]
fn written(options: &str, lines: &str) -> String {
    let run = common::run(&format!("simplify --function model {options}"), lines);
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stdout
}

/// What the function `model` gives, if the tools are there.
fn results(language: &str, code: &str, arguments: &[f64], count: usize) -> Option<Vec<f64>> {
    let listed =
        |before: &str, after: &str| String::from_iter(arguments.iter().map(|x| format!("{before}{x:?}{after}, ")));
    let printed = match language {
        "python" => {
            let program = format!("{code}for x in model({}): print(x)", listed("", ""));
            tools::output("a.py", &program, &[&["python3", "a.py"]])
        }
        "numpy" => {
            let program =
                format!("{code}import numpy\nfor x in model({}): print(numpy.ravel(x)[-1])", listed("[", "]*2"));
            tools::output("a.py", &program, &[&[tools::python_with_scipy()?, "a.py"]])
        }
        "c" => {
            let show = format!("for (int k = 0; k < {count}; k++) printf(\"%.17g\\n\", y[k]);");
            let main = format!("int main(void) {{ double y[{count}]; model({}y); {show} }}", listed("", ""));
            let compile = ["cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "a.c", "-o", "a", "-lm"];
            tools::output("a.c", &format!("{code}#include <stdio.h>\n{main}"), &[&compile, &["./a"]])
        }
        "rust" => {
            let main = format!("fn main() {{ for x in model({}) {{ println!(\"{{x}}\") }} }}", listed("", ""));
            tools::output("a.rs", &format!("{code}{main}"), &[&["rustc", "-Dwarnings", "a.rs"], &["./a"]])
        }
        "matlab" => {
            let call = format!("[y{{1:{count}}}] = model({});", listed("[1, 1]*", "").trim_end_matches(", "));
            let script = format!("{call} cellfun(@(x) fprintf('%.17g\\n', x(end)), y)");
            tools::output("model.m", code, &[&["octave-cli", "--norc", "--quiet", "--eval", &script]])
        }
        _ => {
            let outputs = Vec::from_iter((1..=count).map(|index| format!("y({index})"))).join(", &\n");
            let call = format!("call model({}{outputs})", listed("&\n", "d0"));
            let program = format!("{code}double precision y({count})\n{call}\nprint '(es26.17e3)', y\nend\n");
            tools::output("a.f90", &program, &[&["gfortran", "-std=f2018", "a.f90", "-o", "a"], &["./a"]])
        }
    };
    Some(printed?.lines().map(|line| line.trim().parse().unwrap()).collect())
}

#[track_caller]
fn assert_gives(languages: &[&str], options: &str, lines: &str, arguments: &[f64], expected: &[f64]) {
    for language in languages {
        let code = written(&format!("--to {language} {options}"), lines);
        let Some(found) = results(language, &code, arguments, expected.len()) else { continue };
        let is_near = |(found, expected): (&f64, &f64)| (found - expected).abs() <= 1e-10 * expected.abs().max(1.0);
        assert!(
            found.len() == expected.len() && found.iter().zip(expected).all(is_near),
            "{code}{found:?}\n{expected:?}"
        );
    }
}

#[test]
fn lines_build_on_each_other() {
    let lines = "# a comment\n\nsq(u) := u^2\nx = x + 1\na = sq(x)*sin(y) + q - q\nb = diff(a*y, y)\nc = 2\n\
                 d = a\nc = c*1.5e-7/y^3\nroots = gamma(y) + x^(1/3) + floor(x)";
    let (x, y) = (-2.5f64, 0.5f64);
    let a = x * x * y.sin();
    let roots = std::f64::consts::PI.sqrt() + x.cbrt() - 3.0;
    assert_gives(&LANGUAGES, "", lines, &[9.0, x - 1.0, y], &[x, a, a + x * x * y * y.cos(), 24e-7, a, roots]);
}

#[test]
fn any_names_compile() {
    let long = "n".repeat(70);
    let lines = format!(
        "results = M - m + lambda*end\nResults = _a*model + t0*α\nT1 = (np + real)*sin(np + real)\n{long}a = 1\n{long}b = {long}"
    );
    let arguments = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 11.0];
    assert_gives(&LANGUAGES, "", &lines, &arguments, &[8.0, 122.0, 17.0 * 17f64.sin(), 1.0, 7.0]);
}

#[test]
fn a_long_chain_stays_shared_and_nests_no_deeper_than_compilers_allow() {
    let lines = format!("{}{}", "x = sin(x)*x + cos(x)\n".repeat(100), "y = atan(y + 1)\n".repeat(300));
    let x = (0..100).fold(0.5f64, |x, _| x.sin() * x + x.cos());
    let y = (0..300).fold(0.25f64, |y, _| (y + 1.0).atan());
    assert_gives(&["python", "fortran"], "--effort fast", &lines, &[0.5, 0.25], &[x, y]);
    assert_gives(&["python"], "--cost readable --effort fast", &"x = (x + a/x)/2\n".repeat(40), &[9.0, 1.0], &[3.0]);
}

#[test]
fn a_branch_is_worked_out_only_under_its_test() {
    let deep = format!("{}ln(x){}", "atan(1 + ".repeat(40), ")".repeat(40));
    let lines =
        format!("a = x > 0 ? ln(x)*sin(ln(x)) + {deep} : abs(x)\nb = piecewise(1/y + sin(1/y), y != 0 && x < 9, 7)");
    assert_gives(&LANGUAGES, "--effort fast", &lines, &[-2.0, 0.0], &[2.0, 7.0]);
    let a = 2f64.ln() * 2f64.ln().sin() + (0..40).fold(2f64.ln(), |inner, _| (1.0 + inner).atan());
    assert_gives(&["python"], "", &lines, &[2.0, 1.0], &[a, 1.0 + 1f64.sin()]);
}

#[test]
fn one_line_tells_nothing_of_the_domain_of_another() {
    let code = written("--to c", "a = ln(x)\nb = abs(x)");
    assert!(code.contains("b = fabs(x);"), "{code}");
    assert!(written("--to c --assume x>0", "a = ln(x)\nb = abs(x)").contains("b = x;"));
}

#[test]
fn what_is_worked_out_already_is_used() {
    let (a, b) = (0.3f64, -1.1f64);
    let lines = "s = sin(a)*cos(b)\nc = cos(a) + sin(b)\nd = sin(b - a)\nt = cos(2a)\nu = sin(2b)";
    let expected = [a.sin() * b.cos(), a.cos() + b.sin(), (b - a).sin(), (2.0 * a).cos(), (2.0 * b).sin()];
    assert_gives(&["python"], "", lines, &[a, b], &expected);
    assert_eq!(written("--to python", lines).matches("math.").count(), 4);
    assert_eq!(written("--to python --cost size", lines).matches("math.").count(), 7);
}

#[test]
fn arguments_are_the_free_variables() {
    assert_eq!(written("--to python", "y = 2x"), "def model(x):\n    y = 2*x\n    return (y,)\n");
    assert!(written("--to c", "y[0] = x[10] - x[2]").contains("model(double x_2, double x_10, double results[1])"));
    assert!(written("--to python", "a = phi\nphi = 2\nb = phi").contains("def model(phi):"));
    assert!(written("--to python", "a = limit(k*sin(x)/x, x, 0)").contains("def model(k):"));
}

#[test]
fn a_bad_line_is_reported_and_nothing_is_written() {
    for (options, lines, message) in [
        ("--to c", "a = 1\nb = (2\nx + 1", "<stdin>:2:5: "),
        ("--to c", "a = 1\nb = (2\nx + 1", "<stdin>:3:1: a line of a function must have the form name = formula"),
        ("--to c", "a = x\nb = 1/(a - x)\nc = b", "<stdin>:2:1: division by zero"),
        ("--to c", "a = x\nb = foo(a, 2)", "<stdin>:2:1: the function `foo` is unknown"),
        ("--to matlab", "a = x\nb = a*i", "<stdin>:2:1: the code is for real numbers"),
        ("--to c", "e = 2", "--symbols e"),
        ("--to c", "x = 2\nb = diff(x^2, x)", "<stdin>:2:1: x has been given a value"),
        ("--to c", "k = 2\nb = x[k]", "<stdin>:2:1: k has been given a value"),
        ("--to c", "# nothing", "at least one line"),
    ] {
        let run = common::run(&format!("simplify --function model {options}"), lines);
        assert!(run.status == 1 && run.stdout.is_empty() && run.stderr.contains(message), "{lines}: {run:?}");
    }
    common::assert_says(
        2,
        &[
            ("simplify --function f", "a = 1", "needs a programming language"),
            ("simplify --function sin --to c", "a = 1", "C keeps that name"),
            ("simplify --function a-b --to rust", "a = 1", "cannot name the function"),
        ],
    );
}

#[test]
fn the_array_languages_work_line_by_line() {
    common::assert_prints(&[
        ("convert --to numpy", "y = 3x^2/asin(x)^-1", "y = 3.0*x**2/np.arcsin(x)**(-1.0)"),
        ("convert --to matlab", "y = 3x^2^k/ln(end)", "y = 3.*x.^(2.^k)./log(end_);"),
        ("convert --to matlab", "k(x) := 2x", "k = @(x) 2.*x;"),
        ("convert --to fortran", "y = 1.5e-9*x^-2 + 1/2", "y = 1.5d-9*x**(-2) + 1d0/2d0"),
        ("convert --to fortran --cse", "y = (x + tmp1_0)^(x + tmp1_0)", "tmp1_0 = x + tmp1_0_; y = tmp1_0**tmp1_0"),
        ("solve --to matlab", "x^2 = 4", "x = [-2, 2];"),
    ]);
    common::assert_says(1, &[("convert --to fortran", "M = 2*m", "M and m are one name in Fortran")]);
}

#[test]
fn what_only_looks_like_an_argument_is_refused() {
    common::assert_says(1, &[("simplify --function f --to c", "x[1] = 2*a\ny = x[0+1]", "may be that element")]);
    common::assert_says(1, &[("simplify --function f --to c --from matlab", "y = x*besselj(0, 2)", "besselj")]);
}

#[test]
fn what_frames_a_program_is_skipped() {
    let programs = [
        ("matlab", "function [t,y] = f(x)\n%F\nt = x.^2;\nif nargout > 1\n    y = t+x;\nend\nend"),
        (
            "c",
            "#include <math.h>\n#ifndef M_PI\n#define M_PI 3.14\n#endif\ndouble f(double x) {\n  double t, y;\n  t = x*x;\n  y = t + x;\n  return y;\n}",
        ),
        ("c", "void f (double x)\n{\n  const double t = x*x;\n  y = t + x;\n  return;\n}"),
        ("fortran", "REAL*8 function y(x)\nimplicit none\nREAL*8, intent(in) :: x\nt = x**2\ny = t + x\nend function"),
        (
            "fortran",
            "      subroutine f (x)\n        doubleprecision x\n        t = x ** 2\n        y = t + x\n        return\n      end",
        ),
        ("python", "import math\n\ndef f(x):\n    t = x**2\n    y = t + x\n    return (t, y)"),
        ("sympy", "from sympy import *\nx = Symbol('x')\nt = x**2\ny = t + x"),
    ];
    let plain = written("--to python", "t = x^2\ny = t + x");
    for (language, program) in programs {
        assert_eq!(written(&format!("--to python --from {language}"), program), plain, "{program}");
    }
}

#[test]
fn a_matrix_gives_its_elements() {
    let lines = "M = [a,b; ...\n a - b,-a];\nG = reshape([a.*b,0.0],[1,2]);";
    assert_gives(&["python"], "--from matlab", lines, &[2.0, 5.0], &[2.0, -3.0, 5.0, -2.0, 10.0, 0.0]);
}

#[test]
fn a_statement_that_may_change_the_meaning_is_refused() {
    for (language, program, message) in [
        ("c", "y = x;\nif (x > 0) y = 0;", "no assignment"),
        ("c", "for (;;) {\ny = x;\n}", "no assignment"),
        ("c", "y = x;\ny++;", "no assignment"),
        ("c", "y = x;\nupdate(&y);", "no assignment"),
        ("c", "void f(double x) { y = x; }\nz = y;", "no assignment"),
        ("c", "#define K 3\ny = K*x;", "K is a macro"),
        ("c", "#ifdef A\ny = x;\n#endif", "inside an #if"),
        ("c", "int n;\ny = n/2;", "integer division"),
        ("c", "t = x;\nreturn t*t;", "give this formula one"),
        ("fortran", "parameter (a = 2)\ny = a*x", "no assignment"),
        ("fortran", "y = x\nend\nreal function g(y)\ng = y", "after the end"),
        ("matlab", "function y = f(x)\ny = x;\nfunction z = g(y)\nz = y;", "after the end"),
        ("matlab", "y = x;\nclear y", "no assignment"),
        ("matlab", "m = [a,b];\nM = [m;m];", "m is a macro or a matrix"),
        ("matlab", "M = [a -b];", "cannot be read"),
        ("matlab", "M = [a\n - b];", "cannot be read"),
        ("matlab", "x = [x(2),x(1)];", "cannot be read"),
        ("matlab", "y = x*erfi(1)", "erfi"),
    ] {
        common::assert_says(1, &[(&format!("simplify --function f --to c --from {language}"), program, message)]);
    }
}
