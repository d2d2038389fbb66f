use std::cmp::Ordering::{Equal, Greater, Less};

use super::*;
use crate::ErrorKind;
use crate::expr::Function;
use crate::syntax::{Notation, parse, print};

fn budget() -> Budget {
    Budget::new(200_000_000)
}

fn evaluated(text: &str, digits: u32, field: Field) -> Result<String> {
    print(&to_digits(&parse(text).unwrap(), digits, field, &budget())?.to_expr(), Notation::Text)
}

fn check(field: Field, digits: u32, cases: &[(&str, &str)]) {
    for (input, wanted) in cases {
        assert_eq!(evaluated(input, digits, field).as_deref(), Ok(*wanted), "{input}");
    }
}

fn check_errors(field: Field, kind: ErrorKind, cases: &[(&str, &str)]) {
    for (input, wanted) in cases {
        let error = evaluated(input, 15, field).expect_err(input);
        assert!(error.kind() == kind && error.to_string().contains(wanted), "{input}: {error:?}");
    }
}

#[test]
fn exact_values_stay_exact() {
    let cases = [
        ("1/10^-320/10^319", "10"),
        ("fac(fac(sqrt(9)))", "720"),
        ("(-8)^(1/3)", "-2"),
        ("(-8)^(2/3) + root(-32, 5) + cbrt(-27)", "-1"),
        ("(-1)^(10^30 + 1)", "-1"),
        ("floor(6/3) + ceil(-1/2)", "2"),
        ("round(5/2) + 10*round(-1/2)", "-7"),
        ("mod(-7, 3) + 10*mod(7, -3)", "-18"),
        ("mod(2^10000, 7)", "2"),
        ("sin(pi) + cos(pi/2) + sin(10^40*pi)", "0"),
        ("tan(pi/4) - 2*cos(pi/3)", "0"),
        ("asin(1/2) + acos(1/2) - acot(0)", "0"),
        ("floor(sqrt(2)^2) + sign(sqrt(8) - 2*sqrt(2))", "2"),
        ("floor(log10(1000)) + floor(log(8, 4)*2) + floor(ln(e^2)) + floor(exp(ln(3)))", "11"),
        ("min(3, pi, 7/2) - max(1, e, 3)", "0"),
        ("0^pi + 0*gamma(1/3)", "0"),
    ];
    check(Field::Real, 15, &cases);
}

#[test]
fn digits_are_correct() {
    check(Field::Real, 30, &[("pi", "3.14159265358979323846264338328")]);
    let cases = [
        ("log(2, e)", "0.6931471806"),
        ("exp(100) + 1/3 - exp(100)", "0.3333333333"),
        ("(exp(8000) + 1/3) - exp(8000)", "0.3333333333"),
        ("gamma(1/2)^2 + phi", "4.759626642"),
        ("gamma(-1/2)", "-3.544907702"),
        ("polygamma(0, 1)", "-0.5772156649"),
        ("polygamma(1, 1)*6/pi^2", "1"),
        ("fac(10^9)/fac(10^9 - 1)", "1000000000"),
        ("sin(10^22)", "-0.8522008498"),
        ("acot(-1)", "-0.7853981634"),
        ("sinh(10^-100000)", "1e-100000"),
        ("tanh(-10^100) + exp(-10^100)", "-1"),
        ("(1 + 10^-30)^(10^30)", "2.718281828"),
        ("1.0000000005*(sin(1)^2 + cos(1)^2)", "1.000000001"),
    ];
    check(Field::Real, 10, &cases);
}

#[test]
fn complex_values_take_principal_branches() {
    let cases = [
        ("exp(i*pi)", "-1"),
        ("(1 + 2*i)/(3 - 4*i)", "-0.2 + 0.4*i"),
        ("sqrt(-1)", "i"),
        ("sqrt(-3 - 4*i)", "1 - 2*i"),
        ("cbrt(-8)", "1 + 1.73205*i"),
        ("i^i", "0.20788"),
        ("ln(-1)", "3.14159*i"),
        ("asin(2)", "1.5708 - 1.31696*i"),
        ("acos(2)", "1.31696*i"),
        ("atan(-2*i)", "-1.5708 - 0.549306*i"),
        ("acosh(-2)", "1.31696 + 3.14159*i"),
        ("atanh(2)", "0.549306 - 1.5708*i"),
        ("gamma(i)", "-0.15495 - 0.498016*i"),
        ("abs(3 + 4*i) + sin(1)", "5.84147"),
    ];
    check(Field::Complex, 6, &cases);
}

#[test]
fn undefined_values_say_why() {
    let cases = [
        ("0*(1/0)", "division by zero"),
        ("0^-1", "division by zero"),
        ("mod(1, 0)", "division by zero"),
        ("1/sin(pi)", "division by zero"),
        ("0^0", "undefined"),
        ("(-4)^(1/2)", "odd denominator"),
        ("(-2)^pi", "odd denominator"),
        ("asin(2)", "[-1, 1]"),
        ("log(-2, 4)", "positive"),
        ("log(2, 1)", "base"),
        ("root(2, 0)", "index"),
        ("fac(3.5)", "integer"),
        ("fac(sin(1))", "integer"),
        ("tan(pi/2)", "tan is undefined"),
        ("gamma(-3)", "negative integer"),
        ("polygamma(1/2, 1)", "order"),
    ];
    check_errors(Field::Real, ErrorKind::Undefined, &cases);
    check_errors(Field::Complex, ErrorKind::Undefined, &[("atan(i)", "atan"), ("ln(0)", "ln"), ("max(i, 1)", "real")]);
}

#[test]
fn nothing_is_guessed() {
    let cases = [
        ("sin(1)^2 + cos(1)^2 - 1", "could not be proved zero"),
        ("1/((phi - 1)*phi - 1)", "could not decide"),
        ("floor((phi - 1)*phi)", "could not decide"),
        ("sign((phi - 1)*phi - 1)", "could not decide"),
        ("(-2)^((phi - 1)*phi)", "could not decide"),
        ("x + 1", "x has no value"),
        ("f(1)", "unknown"),
        ("inf", "inf"),
        ("expand(1)", "expand"),
        ("i", "imaginary"),
    ];
    check_errors(Field::Real, ErrorKind::Unsupported, &cases);
}

#[test]
fn huge_values_reach_a_limit() {
    let inputs =
        ["9^9^9^9", "2^-10^9", "fac(10^9)", "fac(fac(10^6))", "sin(10^10^6)", "exp(exp(exp(10)))", "gamma(10^100)"];
    check_errors(Field::Real, ErrorKind::Limit, &inputs.map(|input| (input, "limit")));
}

#[test]
fn signs_are_proved() {
    let cases = [
        ("pi - 355/113", Some(Less)),
        ("exp(pi*sqrt(163)) - 262537412640768743", Some(Greater)),
        ("sin(pi)", Some(Equal)),
        ("sin(1)^2 + cos(1)^2 - 1", None),
        ("ln(-1)", None),
        ("i", None),
    ];
    for (input, wanted) in cases {
        assert_eq!(sign(&parse(input).unwrap(), &budget()), wanted, "{input}");
    }
}

#[test]
fn sides_are_compared_at_a_point() {
    let cases = [
        ("sin(2*x)", "2*sin(x)*cos(x)", Field::Real, Comparison::Agree),
        ("cosh(x)^2 - sinh(x)^2 - 1", "0", Field::Real, Comparison::Agree),
        ("sqrt(x^2)", "x", Field::Real, Comparison::Differ),
        ("exp(100*x)", "0", Field::Real, Comparison::Differ),
        ("ln(x)", "1/0", Field::Real, Comparison::LeftUndefined),
        ("ln(x^2)", "2*ln(x)", Field::Real, Comparison::RightUndefined),
        ("ln(x^2)", "2*ln(x)", Field::Complex, Comparison::Differ),
        ("floor(sin(x)^2 + cos(x)^2)", "1", Field::Real, Comparison::Undecided),
        ("f(x)", "f(x)", Field::Real, Comparison::Undecided),
    ];
    let point = [("x".into(), Rational::new(-7, 3).into())];
    for (left, right, field, wanted) in cases {
        let found = compare_at(&parse(left).unwrap(), &parse(right).unwrap(), &point, field, &budget());
        assert_eq!(found, wanted, "{left} = {right}");
    }
}

fn functions() -> Vec<Function> {
    Function::ALL.iter().copied().filter(|function| !function.is_operation()).collect()
}

fn random_formula(rng: &mut fastrand::Rng, depth: u32, leaves: &[&str]) -> String {
    let leaf = |rng: &mut fastrand::Rng| match rng.bool() {
        true => Expr::number(&Rational::new(rng.i64(-20..40), rng.i64(1..12))),
        false => parse(leaves[rng.usize(..leaves.len())]).unwrap(),
    };
    crate::expr::random::formula(rng, depth, &crate::expr::random::functions(), &leaf).to_string()
}

#[test]
fn few_digits_agree_with_three_times_as_many() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut checked = 0;
    for (field, leaves) in [(Field::Real, ["pi", "e", "2"]), (Field::Complex, ["pi", "i", "(1 - 2*i)"])].repeat(400) {
        let (text, digits) = (random_formula(&mut rng, 3, &leaves), rng.u32(5..30));
        let value = |digits| to_digits(&parse(&text).unwrap(), digits, field, &Budget::new(300_000));
        if let (Ok(few), Ok(many)) = (value(digits), value(3 * digits)) {
            assert_eq!(
                [few.real, few.imaginary],
                [many.real, many.imaginary].map(|part| part.round_to_digits(digits)),
                "{text}"
            );
            checked += 1;
        }
    }
    assert!(checked > 400, "{checked}");
}

#[test]
fn floats_have_the_same_meaning() {
    let points = ["-8", "-5/2", "-1", "-1/3", "0", "1/2", "1", "2", "3", "41/3"].map(|text| parse(text).unwrap());
    for x in &points {
        let mut calls: Vec<_> = points.iter().map(|y| x.clone().pow(y.clone())).collect();
        for function in functions() {
            if function == Function::Mod {
                // Only divisors that a float holds exactly put the jumps in the same places.
                calls.extend([-3, 0, 2].map(|y| Expr::call(function, [x.clone(), Expr::integer(y)])));
            } else if function.arity().contains(&2) {
                calls.extend(points.iter().map(|y| Expr::call(function, [x.clone(), y.clone()])));
            } else {
                calls.push(Expr::call(function, [x.clone()]));
            }
        }
        for call in &calls {
            let float = to_f64(call, |_| None);
            match to_digits(call, 17, Field::Real, &budget()) {
                Ok(value) => assert!((value.real.to_f64() - float).abs() <= 1e-11 * float.abs(), "{call:?}: {float}"),
                Err(error) => assert!(float.is_nan() && error.kind() == ErrorKind::Undefined, "{call:?}: {error}"),
            }
        }
    }
}

#[test]
fn a_ball_holds_the_value_at_each_of_its_points() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut checked = 0;
    for _ in 0..1500 {
        let text = random_formula(&mut rng, 2, &["x"]);
        let (expr, from) = (parse(&text).unwrap(), Rational::new(rng.i64(-300..500), 97));
        let to = &from + &Rational::new(rng.i64(1..9), 1 << rng.u32(..20));
        let range = Ball::rational(&from, 64).hull(&Ball::rational(&to, 64));
        let Ok(Some(whole)) = values_on(&expr, &range, &budget()) else { continue };
        for x in [&from, &to, &(&(&from + &to) * &Rational::HALF)] {
            let value = values_on(&expr, &Ball::rational(x, 128), &budget()).expect(&text).expect(&text);
            assert!(!(&whole - value).is_nonzero(), "{text} at {x}");
        }
        checked += 1;
    }
    assert!(checked > 500, "{checked}");
}
