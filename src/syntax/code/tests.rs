use super::*;
use crate::eval::to_f64;
use crate::expr::Function;
use crate::expr::function_tests::calls;
use crate::syntax::{Reader, parse};

#[path = "../../../tests/common/tools.rs"]
mod tools;

fn print(expr: &Expr, language: &Language, shares: bool) -> Result<String> {
    Coder { language, shares, line: 1, temporaries: &Cell::new(0) }.statement(expr)
}

#[test]
fn code_reads_as_one_would_write_it() {
    let cases = [
        (&PYTHON, false, "-x^2 + sin(x)/2", "-x**2 + math.sin(x)/2"),
        (&C, false, "1/2*x^2", "1.0/2.0*pow(x, 2.0)"),
        (&RUST, false, "x^2 + ln(y)", "f64::powi(x, 2) + f64::ln(y)"),
        (&PYTHON, false, "lambda + lambda_ + α₁ + f*f(x)", "lambda_ + lambda__ + alpha1 + f*f_(x)"),
        (&PYTHON, true, "y = (x + t0)*sin(x + t0)", "_t1_0 = x + t0; y = _t1_0*math.sin(_t1_0)"),
        (
            &C,
            true,
            "k(x, y) := (x + y)*(x + y)",
            "double k(double x, double y) { const double _t1_0 = x + y; return _t1_0*_t1_0; }",
        ),
        (&RUST, false, "k(x) = 2x", "fn k(x: f64) -> f64 { 2.0*x }"),
        (&RUST, false, "y = 2", "let y = 2.0;"),
        (&PYTHON, false, "x = -2, x = 2", "[x == -2, x == 2]"),
        (&C, false, "y0 = hypot*M_PI + M_1 + _t1_0", "double y0_ = hypot_*M_PI_ + M_1 + v_t1_0;"),
        (&C, false, "x = x/2", "x == x/2.0"),
    ];
    for (language, share, input, expected) in cases {
        assert_eq!(print(&parse(input).unwrap(), language, share).as_deref(), Ok(expected));
    }
}

#[test]
fn what_a_language_lacks_is_refused() {
    for (input, cause) in [("1e400", "range"), ("1e-400", "range"), ("2i", "real"), ("diff(x, x)", "`diff`")] {
        assert!(print(&parse(input).unwrap(), &C, false).unwrap_err().to_string().contains(cause), "{input}");
    }
}

#[test]
fn nested_templates_do_not_double_the_text() {
    let nested = parse(&format!("{}x{}", "sign(1 + ".repeat(100), ")".repeat(100))).unwrap();
    assert!(print(&nested, &C, false).unwrap().len() < 10_000);
}

const FORMULAS: &str = "1/2*x + 7/2; x^(1/3) + x^(2/3) + x^(-3/5); x^0.2; x^(1/2); (-8)^(1/3); x^(1 - 2/3); x^(1/y)
    x^(y/3); x^(2/y); root(x, 5) + root(x, -3); root(x, y); 2^(x/3); (-2)^y; -x^2 + x^-2; x^(0.1*30); (x^2)^3 - x^2^3
    mod(-7, 3) + mod(7, -3); mod(x*y, x + 1)^2; 2/mod(y, 1e20); round(-2.5) + round(0.49999999999999994); 1/sign(x)
    sign(x)/(2 + sign(y)); sign(round(mod(x, y)*3)); acot(x - y); 12345678901234567890123*x; 3000000000*3000000000
    1e-7*x + 1e300/1e299; pi + e + phi; min(x, y, 0) + max(x); (x + y)^2/sin(x + y); x - (-y) - (x - y); x/(y/2)
    x > 0 ? ln(x)*ln(x) + ln(x) : y < 0 || x == y && x != 0 ? 1 : 2; 2*piecewise(1/x, x != 0)^2; atan2(0*x, -y)
    binomial(x, 3) + binomial(y, 0); binomial(100*y, 2*x); binomial(-y, 2*x); sigmoid(1000*x) + softplus(1000*x)
    lambda*int - fn/pow + pow^2 + math*self + t0*(x + 1)*(x + 1) + α*_ + NAN";

const POINTS: [[f64; 2]; 6] = [[0.5, 3.0], [-2.5, 3.0], [-0.25, -5.0], [4.0, 2.0], [0.0, 0.0], [1.5, -0.75]];

/// A language's way to run a program that prints the value of each case.
struct Runner<'a> {
    language: &'static Language,
    file: &'static str,
    /// A statement that prints the value of a call.
    show: fn(&str) -> String,
    program: fn(&str, &str) -> String,
    commands: &'a [&'a [&'a str]],
}

fn formulas() -> Vec<Expr> {
    let reader = Reader { symbols: ["NAN".into()].into_iter().collect(), ..Reader::default() };
    let typed = FORMULAS.split([';', '\n']).map(|formula| reader.read(formula).unwrap().expr);
    typed.chain(calls().filter(|(function, _)| *function != Function::Polygamma).map(|(_, call)| call)).collect()
}

fn assert_computes_the_same(runner: &Runner) {
    let (mut functions, mut calls, mut expected) = (String::new(), String::new(), Vec::new());
    for formula in formulas() {
        for (index, [x, y]) in POINTS.into_iter().enumerate() {
            let value_of = |name: &str| if name == "y" { y } else { x + (name.len() - 1) as f64 };
            let value = to_f64(&formula, |name| Some(value_of(name)));
            if !value.is_finite() {
                continue;
            }
            let variables = formula.variables();
            let mut parameters = Vec::from_iter(variables.iter().cloned().map(Expr::variable));
            parameters.push(Expr::variable("unused"));
            let values: String = variables.iter().map(|name| format!("{:?}, ", value_of(name))).collect();
            let name = format!("case{}", expected.len());
            let definition =
                Expr::new(Op::Define, [Expr::new(Op::Apply(name.as_str().into()), parameters), formula.clone()]);
            let code = print(&definition, runner.language, index % 2 == 1).unwrap();
            functions += &format!("{code}\n");
            calls += &(runner.show)(&format!("{name}({values}0.0)"));
            expected.push((value, format!("{code} at {x}, {y}")));
        }
    }
    let program = (runner.program)(&functions, &calls);
    let Some(printed) = tools::output(runner.file, &program, runner.commands) else { return };
    assert_eq!(printed.lines().count(), expected.len());
    for (line, (value, case)) in printed.lines().zip(expected) {
        let found: f64 = line.trim().parse().expect(&case);
        assert!((found - value).abs() <= 1e-12 * value.abs().max(1.0), "{case}: {found}, not {value}");
    }
}

#[test]
fn python_computes_the_same_values() {
    assert_computes_the_same(&Runner {
        language: &PYTHON,
        file: "cases.py",
        show: |call| format!("print({call})\n"),
        program: |functions, calls| format!("import math\n{functions}{calls}"),
        commands: &[&["python3", "cases.py"]],
    });
}

#[test]
fn c_computes_the_same_values() {
    assert_computes_the_same(&Runner {
        language: &C,
        file: "cases.c",
        show: |call| format!("printf(\"%.17g\\n\", {call});\n"),
        program: |functions, calls| {
            format!("#include <math.h>\n#include <stdio.h>\n{functions}int main(void) {{ {calls} }}")
        },
        commands: &[&["cc", "-std=c99", "-pedantic-errors", "cases.c", "-o", "cases", "-lm"], &["./cases"]],
    });
}

#[test]
fn rust_computes_the_same_values() {
    assert_computes_the_same(&Runner {
        language: &RUST,
        file: "cases.rs",
        show: |call| format!("show({call});\n"),
        program: |functions, calls| {
            format!("{functions}fn show(x: f64) {{ println!(\"{{x}}\") }} fn main() {{ {calls} }}")
        },
        commands: &[&["rustc", "--edition=2024", "-Awarnings", "cases.rs"], &["./cases"]],
    });
}

#[test]
fn numpy_computes_the_same_values() {
    let Some(python) = tools::python_with_scipy() else { return };
    assert_computes_the_same(&Runner {
        language: &NUMPY,
        file: "cases.py",
        show: |call| format!("show({})\n", call.replacen('(', ", ", 1).trim_end_matches(')')),
        program: |functions, calls| {
            let show = "def show(f, *xs): print(np.ravel(f(*(np.array([x, x]) for x in xs)))[-1])";
            format!("import numpy as np, scipy.special\n{show}\n{functions}{calls}")
        },
        commands: &[&[python, "cases.py"]],
    });
}

#[test]
fn matlab_computes_the_same_values() {
    assert_computes_the_same(&Runner {
        language: &MATLAB,
        file: "cases.m",
        // An operator that is not element-wise fails on rows.
        show: |call| {
            let rows = call.replace(", ", "*[1, 1], ");
            format!("found = {rows}; assert(isreal(found)); fprintf('%.17g\\n', found(end));\n")
        },
        program: |functions, calls| format!("1;\n{functions}{calls}"),
        commands: &[&["octave-cli", "--norc", "--quiet", "cases.m"]],
    });
}

#[test]
fn fortran_computes_the_same_values() {
    assert_computes_the_same(&Runner {
        language: &FORTRAN,
        file: "cases.f90",
        show: |call| {
            format!("print '(es26.17e3)', {}\n", fortran::continued(&call.replace(',', "d0,").replace(')', "d0)")))
        },
        program: |functions, calls| format!("use ieee_arithmetic\n{calls}contains\n{functions}end\n"),
        commands: &[&["gfortran", "-std=f2018", "cases.f90", "-o", "cases"], &["./cases"]],
    });
}
