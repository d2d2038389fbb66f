mod meanings;
mod notations;
mod pasted;

use super::*;
use crate::ErrorKind;
use crate::expr::{Constant, Function, Op, Rational, Relation};

fn sexp_reader() -> Reader {
    Reader { notation: InputNotation::Sexp, ..Reader::default() }
}

fn assert_reads(reader: &Reader, notation: Notation, cases: &[(&str, &str)]) {
    for (input, expected) in cases {
        let printed = reader.read(input).and_then(|reading| print(&reading.expr, notation));
        assert_eq!(printed.as_deref(), Ok(*expected), "{input}");
    }
}

/// Each case is an input, part of the message, and the text under the caret.
fn assert_refuses(reader: &Reader, cases: &[(&str, &str, &str)]) {
    for (input, cause, culprit) in cases {
        let error = reader.read(input).expect_err(input);
        assert!(error.to_string().contains(cause), "{input}: {error}");
        assert_eq!(&input[error.span().expect(input)], *culprit, "{input}");
    }
}

#[test]
fn operators_group_as_on_paper() {
    let cases = [
        ("1 - 2 + 3", "(+ (- 1 2) 3)"),
        ("8/4/2", "(/ (/ 8 4) 2)"),
        ("4^3**2", "(^ 4 (^ 3 2))"),
        ("-2^2", "(- (^ 2 2))"),
        ("2--4", "(- 2 -4)"),
        ("-x*y", "(* (- x) y)"),
        ("y^-2*z", "(* (^ y -2) z)"),
        ("x^2y", "(* (^ x 2) y)"),
        ("1/2x", "(* (/ 1 2) x)"),
        ("2*7 % 3", "(mod (* 2 7) 3)"),
        ("-3!^2", "(- (^ (factorial 3) 2))"),
        ("2|x - |y||", "(* 2 (abs (- x (abs y))))"),
        ("|a||b|", "(* (abs a) (abs b))"),
        ("|(2|x|)|", "(abs (* 2 (abs x)))"),
        ("2e - 2e-1 + 2e-x", "(- (+ (- (* 2 e) 0.2) (* 2 e)) x)"),
        ("3!==6", "(= (factorial 3) 6)"),
        ("x != 0, y >= 1", "(, (!= x 0) (>= y 1))"),
        ("x=1,2y=3", "(, (= x 1) (= (* 2 y) 3))"),
        ("k(x, y) := k(y) # why", "(:= (k x y) (k y))"),
    ];
    assert_reads(&Reader::default(), Notation::Sexp, &cases);
}

#[test]
fn text_is_explicit_and_minimal() {
    let cases = [
        ("((3x^2) - (x/2)) + 1", "3*x^2 - x/2 + 1"),
        ("(-3)x", "-3*x"),
        ("x^(-6) + x^(-y)", "x^-6 + x^-y"),
        ("x/-2 + 2*-3", "x/(-2) + 2*(-3)"),
        ("a - -b + -c*d", "a - (-b) + (-c)*d"),
        ("(-2)^x*x^(1/3)", "(-2)^x*x^(1/3)"),
        ("-(x*y) + (a + b)", "-(x*y) + (a + b)"),
        ("(a^b)^c + a^(b^c)", "(a^b)^c + a^b^c"),
        ("--x", "-(-x)"),
        ("a % b + log(x) + log(x, 2) + arcsin(x)", "mod(a, b) + ln(x) + log(x, 2) + asin(x)"),
        (".50 + 5. + 1E3 + 100000000000000000000 + 007", "0.5 + 5 + 1000 + 1e20 + 7"),
        ("a(x) + f(x) + foo(x) + pi(x)", "a*x + f(x) + foo(x) + pi*x"),
        ("rate(1 + rate)", "rate*(1 + rate)"),
        ("gamma*α_1 + gamma(x)", "gamma*α_1 + gamma(x)"),
    ];
    assert_reads(&Reader::default(), Notation::Text, &cases);
}

#[test]
fn settings_decide_what_names_are() {
    let names = |names: &[&str]| names.iter().map(|&name| Name::from(name)).collect();
    let reader =
        Reader { letters: true, symbols: names(&["e", "mass"]), functions: names(&["up", "k"]), ..Reader::default() };
    let cases = [
        ("xx^2yz", "x*x^2*y*z"),
        ("2pirsinh(xy)", "2*pi*r*sinh(x*y)"),
        ("x1y_2v_max", "x1*y_2*v_max"),
        ("aup(x)k(y)mass(z)", "a*up(x)*k(y)*mass*z"),
    ];
    assert_reads(&reader, Notation::Text, &cases);
    assert_eq!(reader.read("e").unwrap().expr, Expr::variable("e"));
    assert_eq!(parse("e").unwrap(), Expr::constant(Constant::E));
}

#[test]
fn a_point_or_an_exponent_marks_a_line_as_decimal() {
    for (input, decimal) in [("2", false), ("1/2", false), ("2.0", true), ("-2.0", true), ("2 + 1e3", true)] {
        assert_eq!(parse(input).unwrap().has_decimals(), decimal, "{input}");
    }
}

#[test]
fn juxtaposition_after_a_slash_gets_a_note() {
    for (input, reading) in [("1/2x", Some("1/2*x")), ("y + 6/2(1+2)", Some("6/2*(1 + 2)")), ("2x/3 + 1/2*x y", None)] {
        let notes = Reader::default().read(input).unwrap().notes;
        assert_eq!(notes.len(), usize::from(reading.is_some()), "{input}");
        assert!(notes.iter().zip(reading).all(|(note, reading)| note.message.contains(reading)), "{notes:?}");
    }
}

#[test]
fn patterns_have_variables_and_call_every_name() {
    let conditions = parse_pattern("?a >= 0, p(?n)").unwrap();
    let test = Expr::new(Op::Apply("p".into()), [Expr::variable("?n")]);
    let comparison = Expr::variable("?a").related(Relation::GreaterOrEqual, Expr::integer(0));
    assert_eq!(conditions, Expr::new(Op::List, [comparison, test]));
    assert_eq!(parse_sexp_pattern("(+ (up ?a) (pow ?b 1/2))"), parse_pattern("up(?a) + ?b^(1/2)"));
}

#[test]
fn bad_text_is_refused_with_its_place() {
    let cases = [
        ("12/(2+4", "parenthesis is never closed", "("),
        ("x + 1)", "never opened", ")"),
        ("(|x)", "never closed", "|"),
        ("1 + sin(x, y)", "takes 1 argument, not 2", "sin(x, y)"),
        ("f()", "at least 1 argument", "f()"),
        ("-3E0.5", "exponent", "3E0.5"),
        ("1.2.3", "one decimal point", "1.2.3"),
        ("x.5", "unexpected character", "."),
        ("1 000", "operator is missing", "000"),
        ("1_000", "without `_`", "1_000"),
        ("0,5*x", "comma", ","),
        ("(x, y)", "comma", ","),
        ("x +", "missing after `+`", "+"),
        ("x * / y", "missing before `/`", "/"),
        ("sin + x", "is a function", "sin"),
        ("5!!", "double factorial", "!"),
        ("0 < x <= 1", "chained", "<="),
        ("(x = 1)", "top of a line", "="),
        ("x + 1 := 2", "left side", "x + 1"),
        ("f(x, x) := 2", "different names", "f(x, x)"),
        ("?a + 1", "rule", "?a"),
        ("x € y", "U+20AC", "€"),
        ("1e1000000", "1,000,000 digits", "1e1000000"),
        ("1e99999999999999999999", "1,000,000 digits", "1e99999999999999999999"),
        (" ", "no formula", ""),
    ];
    assert_refuses(&Reader::default(), &cases);
}

#[test]
fn s_expressions_are_read_and_guarded() {
    let cases = [
        ("(+ a b (* 2 c d))", "a + b + 2*c*d"),
        ("(- (- x) (pow y -1/2))", "-x - y^(-1/2)"),
        ("(+\tx\t1.5e3) ; why", "x + 1500"),
        ("(> (log x) (k pi))", "ln(x) > k(pi)"),
    ];
    assert_reads(&sexp_reader(), Notation::Text, &cases);
    let faults = [
        ("x y", "text follows", "y"),
        ("(+ x 1", "never closed", "("),
        ("(+ x 1))", "never opened", ")"),
        ("(+ (sin x) (/ 1 2 3))", "takes 2 arguments", "/"),
        ("(+ 1 2x)", "neither a number nor a name", "2x"),
        ("(+ 1 ())", "must start with", ")"),
        ("(+ 1 (:= a b))", "top of a line", ":="),
        ("(2 x)", "not an operator", "2"),
        ("(+ \"a b\" 1)", "quoted", "\"a"),
    ];
    assert_refuses(&sexp_reader(), &faults);
}

fn random_expr(rng: &mut fastrand::Rng, depth: u32) -> Expr {
    let unknown = std::iter::repeat_n(Op::Apply("foo".into()), 10);
    let takes_any_values = |call: &Function| !call.is_of_cases() && !matches!(call, Function::Sum | Function::Product);
    let calls: Vec<_> = Function::ALL.iter().copied().filter(takes_any_values).map(Op::Call).chain(unknown).collect();
    crate::expr::random::formula(rng, depth, &calls, &|rng| match rng.u8(..4) {
        0 => Expr::integer(rng.i64(..) >> rng.u32(..64)),
        1 => Expr::decimal(&Rational::from(rng.i64(-999..999)) * &Rational::from(10).pow(rng.i32(-30..30))),
        2 => Expr::variable(
            ["x", "y1", "rate", "f", "E", "x_1", "theta_max", "gamma", "Max", "neg", "a_b_"][rng.usize(..11)],
        ),
        // What `phi` reads back as depends on where it stands.
        _ => Expr::constant([Constant::Pi, Constant::E, Constant::I, Constant::Infinity][rng.usize(..4)]),
    })
}

fn reader_of(notation: InputNotation) -> Reader {
    Reader { notation, ..Reader::default() }
}

/// LaTeX has one spelling for `cbrt(x)` and `root(x, 3)`, and one for `log2(x)` and `log(x, 2)`.
fn with_indices(expr: &Expr) -> Expr {
    expr.fold(|expr, args: &[Expr]| match expr.op() {
        Op::Call(Function::Cbrt) => Expr::call(Function::Root, [args[0].clone(), Expr::integer(3)]),
        Op::Call(Function::Log2) => Expr::call(Function::Log, [args[0].clone(), Expr::integer(2)]),
        Op::Call(Function::Log10) => Expr::call(Function::Log, [args[0].clone(), Expr::integer(10)]),
        _ => expr.with_args(args),
    })
}

fn assert_reads_back(expr: &Expr) {
    let pairs = [
        (Notation::Text, InputNotation::Text),
        (Notation::Unicode, InputNotation::Text),
        (Notation::Sexp, InputNotation::Sexp),
        (Notation::Rpn, InputNotation::Rpn),
        (Notation::Latex, InputNotation::Latex),
    ];
    for (written, read) in pairs {
        let text = print(expr, written).unwrap();
        let expected = if written == Notation::Latex { with_indices(expr) } else { expr.clone() };
        assert_eq!(reader_of(read).read(&text).map(|reading| reading.expr), Ok(expected), "{text}");
    }
}

#[test]
fn what_is_printed_reads_back() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        assert_reads_back(&random_expr(&mut rng, 5));
    }
    crate::expr::function_tests::calls().for_each(|(_, call)| assert_reads_back(&call));
    for line in ["x = -2, x = 2, y", "x != 0, x <= 1, x >= 2, x < 3, x > 4", "k(x, y) := k(y)", "k(x) = x", "a := 1"] {
        assert_reads_back(&parse(line).unwrap());
    }
}

#[test]
fn an_indexed_variable_is_one_name() {
    let cases = [("2x[0]^2", "(* 2 (^ x[0] 2))"), ("X[:, 0](a_b[i][-1])", "(* X[:,0] a_b[i][-1])"), ("e[1]", "e[1]")];
    assert_reads(&Reader::default(), Notation::Sexp, &cases);
    cases.iter().for_each(|(line, _)| assert_reads_back(&parse(line).unwrap()));
    assert_refuses(&Reader::default(), &["x[i++]", "x[1 2]", "x[]", "x [0]"].map(|line| (line, "unexpected", "[")));
    let sum = Expr::variable("q(1,:)") + Expr::variable("p->a_1[0].b");
    for (written, read) in [
        (Notation::Sexp, InputNotation::Sexp),
        (Notation::Rpn, InputNotation::Rpn),
        (Notation::Latex, InputNotation::Latex),
    ] {
        assert_eq!(reader_of(read).read(&print(&sum, written).unwrap()).unwrap().expr, sum);
    }
}

#[test]
fn any_text_reads_back_or_is_refused_within_the_line() {
    let pieces: Vec<_> = "( ( ) ) | + - * / ^ % ! = < := , . ? # ; _ \" \t 0 12 e x é f sin ab".split(' ').collect();
    let pieces =
        [pieces, r"√ ² ⁻ π { } [ ] \ \frac \sqrt \log \left| \right| \boxed $ :2 neg".split(' ').collect()].concat();
    let readers = [Reader::default(), Reader { letters: true, ..Reader::default() }, sexp_reader()];
    let readers = [&readers[..], &[InputNotation::Latex, InputNotation::Rpn].map(reader_of)].concat();
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..100_000 {
        let line: String = (0..rng.usize(..9)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        match readers[rng.usize(..5)].read(&line) {
            Ok(reading) => {
                let printed = print(&reading.expr, Notation::Sexp).unwrap();
                assert_eq!(sexp_reader().read(&printed).expect(&line).expr, reading.expr);
            }
            Err(error) => assert!(line.get(error.span().expect(&line)).is_some(), "{line}"),
        }
    }
}

#[test]
fn nesting_holds_up_to_the_limit() {
    let (text, sexp) = (Reader::default(), sexp_reader());
    let (latex, rpn) = (reader_of(InputNotation::Latex), reader_of(InputNotation::Rpn));
    let shapes = [
        (&text, "(", ")"),
        (&text, "sin(", ")"),
        (&text, "x^", ""),
        (&text, "-", ""),
        (&text, "|", "|"),
        (&text, "sin ", ""),
        (&text, "√", ""),
        (&sexp, "(sin ", ")"),
        (&latex, r"\frac{1}{", "}"),
        (&latex, r"\sqrt{", "}"),
        (&latex, "x^{", "}"),
        (&rpn, "", " sin"),
    ];
    for (reader, before, after) in shapes {
        let nested = |depth| format!("{}x{}", before.repeat(depth), after.repeat(depth));
        assert_reads_back(&reader.read(&nested(limits::NESTING)).unwrap().expr);
        assert_eq!(
            reader.read(&nested(limits::NESTING + 1)).unwrap_err().to_string(),
            limits::nested_too_deep().to_string()
        );
    }
}

#[test]
fn a_long_sum_is_not_nesting() {
    assert_reads_back(&parse(&format!("{}1", "2*x + ".repeat(100_000))).unwrap());
    assert_eq!(parse(&" ".repeat(limits::LINE_BYTES + 1)), Err(limits::line_too_long()));
}

#[test]
fn an_astronomically_long_text_is_refused() {
    let doubled = (0..200).fold(Expr::variable("x"), |expr, _| expr.clone() * expr);
    for notation in [Notation::Text, Notation::Sexp, Notation::Latex, Notation::Mathml, Notation::Rpn, Notation::C] {
        assert_eq!(print(&doubled, notation).unwrap_err().kind(), ErrorKind::Limit);
    }
    assert!(doubled.to_string().contains("1 GiB"));
}
