//! The functions that programs use, definitions by cases, and the forms that are asked for by name.

pub mod common;

use common::{assert_prints, assert_says, run};

#[track_caller]
fn assert_gives(arguments: &str, rows: &[(&str, &str)]) {
    assert_prints(&Vec::from_iter(rows.iter().map(|(input, result)| (arguments, *input, *result))));
}

#[test]
fn values_have_any_precision() {
    assert_gives(
        "eval --digits 25",
        &[
            ("erf(1/2)", "0.5204998778130465376827467"),
            ("erfc(5)", "1.537459794428034850188343e-12"),
            ("erfc(1000)", "1.860037048632323370908471e-434298"),
            ("erf(1 + i)", "1.316151281697947644880271 + 0.1904534692378346862841089*i"),
            ("erf(2i)", "18.56480241457555259870429*i"),
            ("atan2(-1, -2)", "-2.677945044588987122248387"),
            ("softplus(-1000)", "5.075958897549456765291809e-435"),
            ("binomial(1/2, 1/3)", "1.069761191718989782511444"),
            ("binomial(-3, 2), binomial(3, 5), binomial(3, -1), binomial(1/2, 3/2)", "6, 0, 0, 0"),
            ("heaviside(0), relu(-2), hypot(5, 12), sigmoid(0)", "0.5, 0, 13, 0.5"),
        ],
    );
    assert_says(
        1,
        &[
            ("eval", "atan2(0, 0)", "undefined"),
            ("simplify", "atan2(x - x, 0)", "undefined"),
            ("simplify", "0*arg(0)", "undefined"),
            ("simplify", "0*binomial(-2, 1/2)", "undefined"),
            ("eval", "relu(i)", "real"),
        ],
    );
}

#[test]
fn identities_are_used() {
    assert_gives(
        "simplify",
        &[
            ("cos(atan2(y, x))*hypot(x, y)", "x"),
            ("hypot(x, y)^2 - x^2", "y^2"),
            ("hypot(r*cos(t), r*sin(t))", "abs(r)"),
            ("atan2(1, -1), arg(i)", "3*pi/4, pi/2"),
            ("erf(x) + erf(-x) + erf(y) + erfc(y)", "1"),
            ("relu(x) - relu(-x)", "x"),
            ("x*heaviside(x) - relu(x)", "0"),
            ("relu(sigmoid(x))", "sigmoid(x)"),
            ("sigmoid(x) + sigmoid(-x)", "1"),
            ("re((1 + 2i)^2) + im(conj(3 + i))", "-4"),
            // No function comes in that the formula does not have.
            ("1/(1 + exp(-x)) + sqrt(x^2 + y^2)", "1/(1 + exp(-x)) + sqrt(x^2 + y^2)"),
        ],
    );
    assert_gives("simplify --complex", &[("re(z) + i*im(z)", "z"), ("re(z)", "re(z)"), ("conj(conj(z))", "z")]);
}

#[test]
fn gammas_any_whole_number_apart_cancel() {
    assert_gives(
        "simplify",
        &[
            ("(gamma(n + 2) - gamma(n + 1))/(gamma(n + 2) + gamma(n + 1))", "n/(n + 2)"),
            ("(n + 6)!/(n!*(n + 1)*(n + 2)*(n + 3)*(n + 4)*(n + 5))", "n + 6"),
            ("(n + 1)! - n!", "n*factorial(n)"),
            ("(n + 1000000)!/n!", "factorial(n + 1000000)/factorial(n)"),
            ("binomial(n + 1, 2) - binomial(n, 2)", "n"),
            ("binomial(n, k)*k!*(n - k)!", "factorial(n)"),
            ("binomial(n, k) + binomial(n, k - 1)", "binomial(n + 1, k)"),
            // It is 0 at n = -1.
            ("binomial(n, n)", "binomial(n, n)"),
            ("cos(1)*cos(2)*cos(4)*cos(8)*cos(16)*cos(32)", "sin(64)/(64*sin(1))"),
        ],
    );
}

#[test]
fn they_have_derivatives_limits_and_integrals() {
    assert_gives(
        "simplify",
        &[
            ("diff(atan2(y, x), x)", "-y/(x^2 + y^2)"),
            ("diff(erfc(x), x)", "-2*exp(-x^2)/sqrt(pi)"),
            ("diff(binomial(x, 2), x)", "x - 1/2"),
            ("limit(x*exp(x^2)*erfc(x), x, inf)", "1/sqrt(pi)"),
            ("limit(atan2(x, -1), x, 0, left)", "-pi"),
            ("limit(softplus(x) - x, x, inf)", "0"),
            ("limit(binomial(2n, n)*sqrt(n)/4^n, n, inf)", "1/sqrt(pi)"),
            ("taylor(sigmoid(x), x, 0, 3)", "1/2 + x/4 - x^3/48"),
            ("nintegrate(relu(x) + re(x)^2, x, -1, 2)", "5"),
        ],
    );
    assert_says(1, &[("simplify", "limit(atan2(0, x), x, 0)", "from the left it is pi")]);
}

#[test]
fn each_case_is_simplified_knowing_its_test() {
    assert_gives(
        "simplify",
        &[
            ("piecewise(abs(x), x > 0, sqrt(x^2) + 1)", "piecewise(x, x > 0, 1 - x)"),
            ("piecewise(x > 0, 1, x > 1, 2, 3)", "piecewise(1, x > 0, 3)"),
            ("x > 0 ? 2*y : y + y", "2*y"),
            ("y = a<b?a:b", "y = min(a, b)"),
            ("(x > 0 ? x : -x) + 1", "abs(x) + 1"),
            ("piecewise(x, x > 0, 1) + piecewise(-x, x > 0, 1)", "piecewise(0, x > 0, 2)"),
            // What one case needs is no fact about the rest.
            ("piecewise(ln(x), x > 0, 0) + abs(x)", "piecewise(ln(x), x > 0, 0) + abs(x)"),
            ("x == 0 ? 0 : x*ln(x^2)", "piecewise(0, x = 0, x*ln(x^2))"),
            ("diff(piecewise(x^2, x < 0, sin(x)), x)", "piecewise(2*x, x < 0, cos(x))"),
            ("diff(piecewise(0, x = 0, x), x)", "piecewise(1, x != 0)"),
            ("limit(piecewise(sin(x)/x, x > 0, 1 + x), x, 0)", "1"),
            ("nintegrate(piecewise(sqrt(x), x > 0, 1), x, -1, 9/4)", "3.25"),
            ("nintegrate(x > 1/3 ? 9x : 1, x, 0, 1)", "4.33333333333333"),
        ],
    );
    assert_prints(&[
        ("simplify --assume 'x > 1'", "Piecewise((0, x < 1/2), (x*x, True))", "x^2"),
        ("eval --at x=0", "x != 0 && 1/x > 1 ? 1/x : 7", "7"),
        ("equal", "piecewise(x, x > 0, 0) = relu(x)", "true"),
        ("solve", "piecewise(1/x, 1 > 2, x) = 0", "x = 0"),
        ("solve", "piecewise(x^2/x, x > -1, x) = 0", "no real solution"),
        ("convert --to python --cse", "x > 0 ? ln(x)*ln(x) : 0", "(math.log(x)*math.log(x) if x > 0 else 0)"),
    ]);
    assert_says(
        1,
        &[
            ("simplify", "piecewise(1, 1 > 2)", "none of its cases"),
            ("simplify", "piecewise(x > 0, y > 0)", "in turn"),
            ("simplify", "0 < x < 1 ? 1 : 0", "chained"),
            ("simplify", "!x < 1 ? 1 : 0", "parentheses"),
        ],
    );
}

#[test]
fn cases_read_back_from_every_notation() {
    let cases = "2*piecewise(binomial(n, k), x > 0 && (y < 1 || y = 2), re(z), x != 1 || abs(y) <= 0 && x >= y, 3)^2";
    for (to, from) in [("text", "text"), ("unicode", "text"), ("latex", "latex"), ("sexp", "sexp"), ("rpn", "rpn")] {
        let written = run(&format!("convert --to {to}"), cases).stdout;
        assert_prints(&[(&format!("convert --from {from}"), written.trim_end(), cases)]);
    }
    let sympy = "Piecewise((1, (x > 0) & (x < 1)), (2, (x < -1) | Eq(y, 0)), (3, ~(x > 5)), (4, True))";
    let latex = r"\begin{cases} x, & 0 \le x < 1 \\ 2 & \text{otherwise} \end{cases}";
    assert_prints(&[
        ("convert", sympy, "piecewise(1, x > 0 && x < 1, 2, x < -1 || y = 0, 3, x <= 5, 4)"),
        ("convert --from latex", latex, "piecewise(x, 0 <= x && x < 1, 2)"),
    ]);
}

#[test]
fn forms_are_given_on_request() {
    assert_gives(
        "simplify",
        &[
            ("apart((37s + 300)/((s + 2)*(s^2 + 6s + 5)), s)", "115/(12*(s + 5)) - 226/(3*(s + 2)) + 263/(4*(s + 1))"),
            ("apart((x^5 + 1)/((x - 1)^2*(x^2 + 1)))", "x + 2 + (x - 1)/(2*(x^2 + 1)) + 3/(2*(x - 1)) + 1/(x - 1)^2"),
            ("apart(1/((x + a)*(x + b)), x)", "1/((a - b)*(b + x)) - 1/((a - b)*(a + x))"),
            ("apart(1/(x^2 - 4), x)", "1/(4*(x - 2)) - 1/(4*(x + 2))"),
            ("collect(a*x + b*x^2 + c*x + d, x)", "b*x^2 + (a + c)*x + d"),
            ("collect(a*sin(x) + b*sin(x) + a/x + b/x, x)", "(a + b)*sin(x) + (a + b)/x"),
            ("coeff((x + a)^3, x, 2), coeff(3x + 1, x), coeff(x, x, 7)", "3*a, 3, 0"),
            ("together(1/x + y)", "(x*y + 1)/x"),
            ("together(1/x - 1/(x + 1)^2)", "(x^2 + x + 1)/(x*(x + 1)^2)"),
            ("subs(x^2 + y, x, y + 1) - y", "(y + 1)^2"),
            ("subs(diff(x^3, x), x, 2)", "12"),
        ],
    );
    assert_prints(&[("simplify --assume 'x > 0'", "subs(abs(x), x, -2)", "2")]);
    assert_says(
        1,
        &[
            ("simplify", "apart(1/sin(x))", "not a quotient of polynomials"),
            ("simplify", "coeff(sin(x), x, 1)", "not a polynomial"),
            ("simplify", "subs(x/x, x, 0)", "division by zero"),
            ("simplify", "subs(diff(f(x), x), x, 0)", "no rule gives"),
        ],
    );
}
