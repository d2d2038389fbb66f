//! Formulas as programs write them.

pub mod common;

use common::{assert_prints, assert_says, run};

/// Each row is a language, a text, and what the command prints for it.
#[track_caller]
fn assert_gives(command: &str, rows: &[(&str, &str, &str)]) {
    let mut report = String::new();
    for (language, text, expected) in rows {
        let run = run(&format!("{command} --from {language}"), text);
        if run.status != 0 || run.stdout != format!("{expected}\n") {
            report += &format!("\n{language}: {text:?}\n  expected {expected:?}\n  got {run:?}");
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn some_spellings_need_no_flag() {
    assert_prints(&[
        ("simplify", "x[0]*x[1] + x[1]*x[0]", "2*x[0]*x[1]"),
        ("simplify", "X[:,0]**2/X[:, 0]", "X[:,0]"),
        ("simplify", "x.*y + x.*y", "2*x*y"),
        ("convert", "0.5.*x.^2./3", "0.5*x^2/3"),
        ("simplify", "Sin[x]/Cos[x]", "tan(x)"),
        ("convert --letters", "Log[b, xy] + ArcTan[x, y]", "log(x*y, b) + atan2(y, x)"),
        ("convert --to c", "x[0]^y", "pow(x[0], y)"),
        ("diff --for x[1]", "x[0]*x[1]", "x[0]"),
    ]);
    assert_says(1, &[("convert", "x.^2.^3", "--from matlab")]);
}

#[test]
fn other_spellings_name_their_flag() {
    let noted = [
        ("q(1) - q(2)", "--from matlab or fortran"),
        ("0.5f*x", "--from c"),
        ("cos(M_PI)", "--from c"),
        ("double t = x;", "--from c"),
        ("function y = f(x)", "--from matlab"),
        ("1.5d-3*x", "--from fortran"),
        ("dsqrt(x)", "--from fortran"),
        ("x + y ! the sum", "--from fortran"),
        ("x + y % total", "--from matlab"),
        ("BesselJ[0, x]", "--from mathematica"),
        ("Rational(1, 2)", "--from sympy"),
        ("2j", "--from python"),
    ];
    assert_says(0, &noted.map(|(line, flag)| ("convert", line, flag)));
    assert_says(0, &[("convert --from matlab", "imag(sqrt(x))", "--complex")]);
    let refused = [("std::exp(x)", "--from c"), ("1.2*^-3", "--from mathematica"), ("=A1*2", "--from excel")];
    assert_says(1, &refused.map(|(line, flag)| ("convert", line, flag)));
    assert_eq!(run("convert", "2d - 3 + 2f + f(1) + 7 % n + x[i + 1] + sin(1)").stderr, "");
}

#[test]
fn each_language_is_simplified() {
    assert_gives(
        "simplify",
        &[
            ("c", "double t = 0.5f*std::pow(x, 2) + 0.5f*x*x; // area", "t = x^2"),
            ("c", "cos(M_PI)*fabs(x)/1.0", "-abs(x)"),
            ("c", "x > 0 ? 2*y : y + y", "2*y"),
            ("c", "s += x + x;", "s = s + 2*x"),
            ("c", "i*i + e - M_E", "i^2 + e - exp(1)"),
            ("fortran", "1.5d-3*x + dsqrt(4.0d0)*X**1 ! comment", "2.0015*x"),
            ("matlab", "q(1).*q(2).^2./q(1) + q(2).^2; % comment", "2*q(2)^2"),
            ("mathematica", "Sin[x]^2 + Cos[x]^2 + 1.2*^-3 Log[E^y]", "0.0012*y + 1"),
            ("mathematica", r"1.5 10^-1 \[Theta]1 Cos[\[Pi]] Times[2, 2, 5, 1]", "-3*θ1"),
            ("sympy", "E**(I*pi) + Rational(3, 2) + Abs(-2)", "5/2"),
            ("excel", "=LOG(100)*PI()/PI() + $A$1*2 - a1", "A1 + 2"),
            ("gplearn", "mul(sqrt(X0), sqrt(X0))", "abs(X0)"),
        ],
    );
    assert_gives("diff --for T", &[("fortran", "t*T", "2*T")]);
    assert_gives("eval --at q(1)=3", &[("matlab", "q(1)^2", "9")]);
    assert_gives("simplify --assume q(1)<0", &[("matlab", "abs(q(1))", "-q(1)")]);
}

#[test]
fn values_are_those_of_the_language() {
    assert_gives(
        "eval",
        &[
            ("c", "010 + 0x1F + 010.5", "49.5"),
            ("c", "-7 % 3 + 10*fmod(7, -3)", "9"),
            ("c", "(int)-2.7 + (double)1/2 + static_cast<float>(1)/4 + 6/3", "0.75"),
            ("c", "round(2.5) + 10*rint(2.5) + 100*rint(3.5) + remainder(5, 3)", "422"),
            ("c", "(2 > 1) + !3 + (0 || 2 && 1) + (1 ? 5 : 0 ? 6 : 7)", "7"),
            ("fortran", "-2**2 + 2**3**2", "508"),
            ("fortran", "SIGN(3.0, -0.5) + sign(-2., 0.) + mod(-7, 3) + 10*modulo(-7, 3)", "18"),
            ("fortran", "nint(-2.5) + int(-2.7) + 1.5_dp + merge(1., 2., 1.gt.2 .OR. .not. 1 == 1)", "-1.5"),
            ("matlab", "-2^2 + 2^3^2 + 2^-1*4", "62"),
            ("matlab", "mod(-7, 3) + 10*rem(-7, 3) + fix(-2.7) + sind(30) + 2i*1j", "-11.5"),
            ("python", "-7 // 2 + 10*(-7 % 3) + -2**2 + 2**-1 + 1_000", "1012.5"),
            ("python", "round(2.5) + round(-1.5) + math.log(8, 2) + math.remainder(5, 3) + np.remainder(5, 3)", "4"),
            ("python", "(1 if not 2 > 1 else 2) + np.where((1 > 0) & (2 > 3), 10, 20)", "22"),
            ("sympy", "Piecewise((1, Eq(1, 2)), (2^3, True))", "8"),
            ("mathematica", "Log[2, 8] + 4 ArcTan[0, 1]/Pi + Round[2.5] + 3! + 1.5`20*^1", "28"),
            ("mathematica", "If[1 < 2, 1, 2] + Piecewise[{{5, 1 > 2}}]", "1"),
            ("excel", "=-2^2 + 2^3^2 + 50% + 0-2^2", "64.5"),
            ("excel", "=2*ATAN2(0, 1)/PI() + LOG(8, 2) + INT(-2.5) + ROUND(1.25, 1) + IF(1 <> 1, 5, 6)", "8.3"),
            ("gplearn", "add(div(5, 0.001), add(log(0), add(inv(-0.5), sqrt(-4))))", "1"),
        ],
    );
}

#[test]
fn what_would_change_its_meaning_is_refused() {
    let rows = [
        ("c", "1/2*x", "integer division"),
        ("c", "(int)x/(1 + 2)", "integer division"),
        ("c", "double f(double x, int n) {\ny = x*(n/2);", "integer division"),
        ("c", "#define N 3\ny = 1/N;", "integer division"),
        ("c", "int k = 2*x;", "cut off"),
        ("c", "a % b/2", "integer division"),
        ("fortran", "IMPLICIT REAL*8 (I-N), INTEGER (A-C)\ny = n/2 + b/2", "2:12: this is integer division"),
        ("c", "x^2", "exclusive or"),
        ("c", "y = x++ + 1;", "changes a variable"),
        ("c", "1u - 2", "as a number"),
        ("c", "09", "as a number"),
        ("c", "a < b < c", "chained"),
        ("c", "2 x", "operator is missing"),
        ("c", "y = x /* open", "never finished"),
        ("fortran", "x**(1/3)", "integer division"),
        ("fortran", "2**(-1)", "integer division"),
        ("fortran", "INTEGER :: a(3), b\ny = A(1)/b", "integer division"),
        ("matlab", "A'*x", "matrices"),
        ("matlab", "2^-3^2", "needs parentheses"),
        ("matlab", "max(x)", "1 argument"),
        ("matlab", "diff(x)", "may not mean"),
        ("matlab", "rand(1) - rand(1)", "another value"),
        ("python", "x^2", "exclusive or"),
        ("python", "x or y", "only with comparisons"),
        ("python", "np.max(x, 0)", "cannot be read"),
        ("python", "np.log(x, y)", "cannot be read"),
        ("mathematica", "a . b", "cannot be read"),
        ("mathematica", "y = ab\\\ncd", "cannot be read"),
        ("excel", "=SUM(A1:A3)", "range"),
        ("excel", "=1,5", "comma"),
    ];
    for (language, text, cause) in rows {
        assert_says(1, &[(&format!("convert --from {language}"), text, cause)]);
    }
    assert_says(0, &[("convert --from fortran", "n/2", "taken as real"), ("convert --from matlab", "2*i", "1i")]);
    assert_says(1, &[("convert --from c", "y = a +\n  1/2;", "<stdin>:2:4")]);
}

#[test]
fn statements_are_joined_parted_and_passed_through() {
    let kept = "#include <math.h>\n/* a = b;\n   c */\nvoid f(int n,\n       double *y) {\n  double t;\n  \
                for (int k = 0; k < n; k++) {\n  printf(\"a = // b\");\n  k++;\n  }\n  return x + x;\n}";
    assert_gives(
        "convert",
        &[
            ("c", kept, kept),
            ("c", "y[0] = a // first\n\n  + b *\n c; z = 1;\nx*x\n-y", "y[0] = a + b*c\nz = 1\nx*x\n-y"),
            (
                "fortran",
                "real(8) :: n\nY = a + & ! b\n! c\n  & n/2\nif (a > 0) y = 1\nend",
                "real(8) :: n\ny = a + n/2\nif (a > 0) y = 1\nend",
            ),
            (
                "fortran",
                "C a comment\n      y = a\nc another\n     @ - b\n   10 data(1) = 2",
                "C a comment\ny = a - b\ndata(1) = 2",
            ),
            (
                "matlab",
                "function y = f(gamma)\n%{\nz = 1;\n%}\ny = gamma(2) ... a\n - 1;\nend",
                "function y = f(gamma)\n%{\nz = 1;\n%}\ny = gamma(2) - 1\nend",
            ),
            (
                "python",
                "import math\n\"\"\"a\nb = 1\"\"\"\ny = (a # b\n  - c)\nplt.show()",
                "import math\n\"\"\"a\nb = 1\"\"\"\ny = a - c\nplt.show()",
            ),
            ("sympy", "x, E = symbols('x E')\nlog(E)", "x, E = symbols('x E')\nln(E)"),
            ("mathematica", "y = a b + (* c\n *)\n d;\nx[1] f[x]", "y = a*b + d\nx[1]*f(x)"),
        ],
    );
    assert!(run("convert --from python", "(a + b\nx*y").stdout.ends_with("\nx*y\n"));
}

#[test]
fn a_table_needs_no_header() {
    assert_prints(&[
        ("simplify --column 1", "x + x,0.5\ny*y,1", "x + x,0.5,2*x,\ny*y,1,y^2,"),
        ("simplify --column 3", "1;0,5;x0\n3;0,2;x0 + x0", "1;0,5;x0;x0;\n3;0,2;x0 + x0;2*x0;"),
        ("simplify --column 1", "max(x, x)\nx + x", "\"max(x, x)\",x,\nx + x,2*x,"),
        ("simplify --column 2", "id,Equation\n7,x + x", "id,Equation,result,error\n7,x + x,2*x,"),
        ("simplify --column 1", "0,1\n7,x + x", "0,1,result,error\n7,x + x,2*x,"),
    ]);
}

#[test]
fn what_code_generators_write_is_read() {
    assert_gives(
        "simplify",
        &[
            ("c", "(*y) = casadi_sq(*x) + x[0]*x[0];", "y[0] = 2*x[0]^2"),
            ("c", "const Scalar t = Scalar(1)/Scalar(2)*rt_powd_snf(x, 2);", "t = x^2/2"),
            ("fortran", "doubleprecision q\ny = q (1) + q(1) + tand(45)", "doubleprecision q\ny = 2*q(1) + 1"),
            ("matlab", "f = @(x,y)x.*y+x.*y", "f(x, y) = 2*x*y"),
            ("matlab", "@(x)-x-x", "-2*x"),
            ("matlab", "y = sym(1)/3 + vpa(1), z = x + x", "y = 4/3\nz = 2*x"),
            ("python", "jnp.sin(x)**2 + torch.cos(x)**2 + scipy.special.erf(0)", "1"),
        ],
    );
    assert_prints(&[
        ("diff --for X[:,0],y", "X[:,0]*y", "y, X[:,0]"),
        ("diff", "X[:,0]^2*X[:,1] for X[:, 1]", "X[:,0]^2"),
        ("solve --from matlab --for q(1,2)", "2*q(1,2) - x", "q(1,2) = x/2"),
    ]);
    assert_says(0, &[("convert --from fortran", "n = 2.5*x", "cut off the fraction")]);
    assert_says(
        1,
        &[
            ("convert --from c", "y = a**b;", "a value is missing"),
            ("convert --from python", "torch.max(x, 1)", "cannot be read"),
            ("convert --from matlab", "f = @sin", "names of variables"),
        ],
    );
}
