//! Equations built from known roots must give exactly those back.

use fastrand::Rng;

use crate::engine::Engine;
use crate::eval::{self, Field};
use crate::expr::{Expr, Function, Rational};
use crate::ops::{Root, polynomial, solve};
use crate::rules::RuleSet;
use crate::syntax::parse;
use crate::work::Budget;

/// A factor of an equation, and its roots, each with whether it is real.
type Part = (String, Vec<(String, bool)>);

fn fraction(rng: &mut Rng) -> String {
    let scale = if rng.u8(..6) == 0 { rng.i32(-40..=40) } else { 0 };
    format!("({}/{}*10^({scale}))", rng.i32(-30..=30), rng.i32(1..=6))
}

fn nonzero(rng: &mut Rng) -> String {
    std::iter::repeat_with(|| fraction(rng)).find(|text| !text.starts_with("(0/")).unwrap()
}

fn part(rng: &mut Rng, degree: usize) -> Part {
    let (centre, spread) = (fraction(rng), nonzero(rng));
    let around = |offsets: &[(&str, bool)]| {
        offsets.iter().map(|(offset, is_real)| (format!("{centre} + {spread}*({offset})"), *is_real)).collect()
    };
    let (t, prime) = (format!("((x - {centre})/{spread})"), [2, 3, 5, 7, 1009][rng.usize(..5)]);
    match (degree, rng.u8(..3)) {
        (1, _) => (t, around(&[("0", true)])),
        (2, 0) => (
            format!("({t}^2 + {prime})"),
            around(&[(&format!("i*sqrt({prime})"), false), (&format!("-i*sqrt({prime})"), false)]),
        ),
        (2, _) => (
            format!("({t}^2 - {prime})"),
            around(&[(&format!("sqrt({prime})"), true), (&format!("-sqrt({prime})"), true)]),
        ),
        (_, 0) => (
            format!("({t}^3 + {t}^2 - 2*{t} - 1)"),
            around(&[("2*cos(2*pi/7)", true), ("2*cos(4*pi/7)", true), ("2*cos(6*pi/7)", true)]),
        ),
        // The roots of `t^3 = 3*u*v*t + u^3 + v^3`, for `u^3 = prime` and `v = ±u^2`.
        (_, kind) => {
            let sign = if kind == 1 { 1 } else { -1 };
            let root =
                |turn| format!("cbrt({prime})*exp({turn}*2*pi*i/3) + {sign}*cbrt({prime})^2*exp(-{turn}*2*pi*i/3)");
            let factor = format!("({t}^3 - 3*{sign}*{prime}*{t} - {prime} - {sign}*{prime}^2)");
            (factor, around(&[(&root(0), true), (&root(1), false), (&root(2), false)]))
        }
    }
}

/// Whether two numbers agree to 120 digits.
fn agree(a: &Expr, b: &Expr) -> bool {
    let size = |value: Expr| {
        let size = eval::to_digits(&Expr::call(Function::Abs, [value]), 1, Field::Complex, &Budget::new(100_000_000));
        size.unwrap().real
    };
    &size(a.clone() - b.clone()) * &Rational::from(10).pow(120) <= size(b.clone())
}

fn roots_of(engine: &Engine, equation: &str) -> Vec<Root> {
    let expanded = polynomial::expand(engine, &parse(equation).unwrap(), &Budget::new(10_000_000)).unwrap();
    let solution = solve(engine, &expanded, &[], false).unwrap_or_else(|error| panic!("{equation}: {error}"));
    solution.cases.into_iter().flat_map(|case| case.roots).collect()
}

#[test]
fn equations_up_to_cubics_give_their_roots_back() {
    let mut rng = Rng::with_seed(6);
    let mut engine = Engine::new(RuleSet::built_in());
    for turn in 0..3000 {
        engine.complex = turn % 3 == 0;
        let degrees: &[usize] = [&[1][..], &[2], &[3], &[1, 1], &[2, 1], &[1, 1, 1]][rng.usize(..6)];
        let mut parts: Vec<Part> = degrees.iter().map(|degree| part(&mut rng, *degree)).collect();
        for place in 1..parts.len() {
            if degrees[place - 1] == 1 && rng.bool() {
                parts[place] = parts[place - 1].clone();
            }
        }
        let equation = parts.iter().map(|part| part.0.as_str()).collect::<Vec<_>>().join("*");
        let known = parts.iter().flat_map(|part| &part.1).filter(|(_, is_real)| *is_real || engine.complex);
        let mut missing: Vec<Expr> = known.map(|(text, _)| parse(text).unwrap()).collect();
        let found = roots_of(&engine, &equation);
        for root in &found {
            let value = root.exact.as_ref().expect("a closed form");
            assert!(engine.complex || !value.has_imaginary_unit(), "{equation}: {value}");
            // A real cube root of a negative number is not the principal one.
            let digits = |digits| eval::to_digits(value, digits, engine.field(), &Budget::new(100_000_000)).ok();
            assert!(digits(15).is_none_or(|digits| Some(digits) == root.approx), "{equation}: {value}");
            let fine =
                digits(150).filter(|_| value.as_rational().is_none()).map_or(value.clone(), |digits| digits.to_expr());
            for _ in 0..root.multiplicity {
                let place = missing.iter().position(|known| agree(known, &fine));
                missing.swap_remove(place.unwrap_or_else(|| panic!("{equation}: {value} is no root")));
            }
        }
        assert!(missing.is_empty(), "{equation}: {missing:?} not found");
        let real = found.iter().filter_map(|root| root.approx.as_ref()).filter(|approx| approx.imaginary.is_zero());
        assert!(real.map(|approx| &approx.real).is_sorted(), "{equation}");
    }
}

/// A product of distinct linear factors, nudged a little, keeps all its roots close to where they were.
#[test]
fn no_root_of_a_high_degree_is_lost() {
    let mut rng = Rng::with_seed(7);
    let mut engine = Engine::new(RuleSet::built_in());
    for turn in 0..60 {
        engine.complex = turn % 2 == 0;
        let known: std::collections::BTreeSet<i32> =
            (0..rng.usize(4..10)).map(|_| rng.i32(1..40) * [-1, 1][rng.usize(..2)]).collect();
        let factors: String = known.iter().map(|root| format!("(x - ({root}))*")).collect();
        let equation = format!("{factors}(x^2 + x + {}) + 10^-30", rng.i32(1..9));
        let found = roots_of(&engine, &equation);
        let (real, complex): (Vec<_>, Vec<_>) =
            found.iter().flat_map(|root| &root.approx).partition(|approx| approx.imaginary.is_zero());
        let real: Vec<_> = real.iter().map(|approx| approx.real.to_i64()).collect();
        assert_eq!(real, known.iter().map(|root| Some(i64::from(*root))).collect::<Vec<_>>(), "{equation}");
        assert_eq!(complex.len(), if engine.complex { 2 } else { 0 }, "{equation}");
    }
}
