//! Brackets sums and products so that as much as possible repeats, for costs that pay for a repeat once.
//!
//! `a*b*c + b*d*a` has no subterm twice until it is written `a*b*c + a*b*d`, and `x - y` meets `y - x` only once the
//! sign is taken out of one of them.

mod angles;
mod descent;
mod factors;
mod pairs;
mod pool;
mod write;

use super::Cost;
use crate::expr::{Expr, Function};
use pairs::Order;
use pool::Pool;

/// A formula with more distinct subterms than this keeps its brackets.
const LARGEST_REGROUPED: u64 = 200_000;

/// What regrouping may do beyond using the laws of a ring.
#[derive(Clone, Copy)]
pub struct Liberties<'a> {
    /// A division by a number may become a product with a decimal.
    pub decimals: bool,
    /// True for an odd function, and false for an even one.
    pub is_odd: &'a dyn Fn(Function) -> Option<bool>,
}

impl Cost {
    /// The cheapest of the formula and two regroupings of it: with the repeats that it has, and with those found afresh.
    pub(crate) fn regrouped(&self, formula: &Expr, liberties: Liberties) -> Expr {
        let regrouped = |opens_repeats| self.regrouped_by(formula, opens_repeats, Order::Commonest, liberties);
        let ways = [false, true].into_iter().filter(|_| formula.subterm_count() <= LARGEST_REGROUPED);
        let forms = std::iter::once(formula.clone()).chain(ways.map(regrouped));
        forms.min_by_key(|form| self.score(form)).expect("the formula is one of them")
    }

    fn regrouped_by(&self, formula: &Expr, opens_repeats: bool, order: Order, liberties: Liberties) -> Expr {
        let (mut pool, root) = Pool::of(formula, opens_repeats, liberties);
        pairs::share(&mut pool.parts, order);
        write::written(&pool, root, self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::{Op, random};

    const LIBERTIES: Liberties = Liberties { decimals: false, is_odd: &|function| Some(function == Function::Sin) };

    fn flops() -> Cost {
        Cost::named("flops").unwrap()
    }

    #[test]
    fn repeats_are_found_whatever_their_order_and_sign() {
        for (formula, cycles) in [
            ("f(a*b*c, b*d*a)", 12.0),
            ("f(x - y + u, y + v - x)", 12.0),
            ("f(a/d, b/d, c/d)", 26.0),
            ("f(x^2*y, x^3)", 12.0),
            ("f(sin(x - y), sin(y - x))", 55.0),
            ("a/b", 14.0 - 80.0),
        ] {
            let regrouped = flops().regrouped(&crate::parse(formula).unwrap(), LIBERTIES);
            assert_eq!(flops().score(&regrouped).value() - 80.0, cycles, "{formula} as {regrouped}");
        }
    }

    #[test]
    fn descending_moves_factors_and_takes_angles_apart() {
        for (formula, cycles) in [
            ("f(a*x + a*y + b)", 12.0),
            ("f(a*(x + y) + b, a*x, a*y + b)", 16.0),
            ("f(sin(x), cos(x), sin(2*x))", 108.0),
            ("f(sin(x), cos(x), sin(y), cos(y), cos(y - x))", 212.0),
        ] {
            let found = flops().descended(&crate::parse(formula).unwrap(), LIBERTIES);
            assert_eq!(flops().score(&found).value() - 80.0, cycles, "{formula} as {found}");
        }
    }

    #[test]
    fn angles_taken_apart_keep_their_values() {
        let formula = "sin(x - y) + 2*cos(y - x) + 3*sin(-x + 3*y) + 5*cos(2*x + 2*y + z) + 7*sin(-z) + 11*cos(4*z) \
                       + 13*sin(y + x) + 17*sin(sin(x + y) - z*2) + cos(x - x)";
        let formula = crate::parse(formula).unwrap();
        let forms = Vec::from_iter(angles::taken_apart(&formula));
        assert!(forms.len() > 8 && forms.iter().all(|form| *form != formula));
        forms.iter().for_each(|form| assert!((value(form) - value(&formula)).abs() < 1e-10, "{form}"));
    }

    fn value(expr: &Expr) -> f64 {
        crate::eval::to_f64(expr, |name| Some(f64::from(name.as_bytes()[0]) * 1.37 - 165.1))
    }

    #[test]
    fn regrouping_and_moving_factors_keep_the_value() {
        let mut rng = fastrand::Rng::with_seed(5);
        let leaf = |rng: &mut fastrand::Rng| match rng.u8(..6) {
            0 => Expr::integer(rng.i64(-4..5)),
            index => Expr::variable(["x", "y", "z"][usize::from(index % 3)]),
        };
        let mut changed = 0;
        for _ in 0..400 {
            let formula = random::formula(
                &mut rng,
                5,
                &[Op::Call(Function::Sin), Op::Add, Op::Sub, Op::Mul, Op::Mul, Op::Div],
                &leaf,
            );
            let regrouped = flops().regrouped(&formula, Liberties { decimals: rng.bool(), ..LIBERTIES });
            let (expected, (pool, root)) = (value(&formula), Pool::of(&formula, rng.bool(), LIBERTIES));
            let moved = pool.moves().into_iter().map(|change| {
                let mut pool = pool.clone();
                pool.make(change);
                flops().regrouped_by(&write::written(&pool, root, &flops()), true, Order::WholeChains, LIBERTIES)
            });
            // Floats give a value to a division by zero inside another.
            let divides_by_zero = formula.any(|part| !value(part).is_finite() || value(part).abs() > 1e6);
            if !divides_by_zero {
                for form in moved.chain([regrouped.clone()]) {
                    assert!((value(&form) - expected).abs() <= 1e-6 * (1.0 + expected.abs()), "{formula} as {form}");
                }
                changed += usize::from(regrouped != formula);
            }
        }
        assert!(changed > 50, "{changed}");
    }
}
