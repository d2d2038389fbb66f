//! Prints numbers: exact ones, and constants rounded to `--digits`.

use super::prices::{INFINITE, Price, add, tie};
use super::{Extractor, INVERTED, NEGATED, View};
use crate::eval::{self, Field};
use crate::expr::{Expr, Op, Rational};
use crate::work::Budget;

const EVALUATION_WORK: u64 = 20_000_000;
const SPARE_DIGITS: u32 = 15;

pub fn viewed(value: &Rational, view: View) -> Rational {
    let value = if view & INVERTED == 0 || value.is_zero() { value.clone() } else { value.recip() };
    if view & NEGATED == 0 { value } else { -&value }
}

impl Extractor<'_, '_> {
    /// Whether a number is written as one literal. A very long decimal is shorter as a fraction.
    pub(super) fn is_literal(&self, value: &Rational) -> bool {
        let as_fraction = || value.numerator().literal_size() + value.denominator().literal_size() + 1;
        value.is_integer()
            || (self.graph.mode().decimals && value.terminates() && value.literal_size() <= as_fraction())
    }

    pub(super) fn number_price(&self, value: &Rational, is_exponent: bool) -> Price {
        let literal = |value: &Rational| self.prices.literal(value, is_exponent);
        if self.is_literal(value) {
            return literal(value);
        }
        let quotient = add(add(literal(&value.numerator()), literal(&value.denominator())), self.prices.divide);
        quotient.min(self.price_without_division(value))
    }

    /// The price of `2/3` as `2*3^-1`, where a cost makes that the cheaper.
    pub(super) fn price_without_division(&self, value: &Rational) -> Price {
        let (prices, top, minus_one) = (&self.prices, value.numerator(), Rational::from(-1));
        let power = prices.power(Some(&minus_one)) + prices.literal(&minus_one, true);
        if !prices.cost.has_own_weights() || power >= prices.divide {
            return INFINITE;
        }
        let inverse = add(prices.literal(&value.denominator(), false), power);
        if top.is_one() { inverse } else { add(add(prices.literal(&top, false), prices.times), inverse) }
    }

    pub(super) fn number(&self, value: &Rational) -> Expr {
        let literal = |value: &Rational| Expr::number_in(value, self.graph.mode().decimals);
        if self.is_literal(value) {
            return literal(value);
        }
        let [top, bottom] = self.top_and_bottom(value);
        if self.number_price(value, false) < self.price_without_division(value) {
            return literal(&top) / literal(&bottom);
        }
        let inverse = literal(&bottom).pow(Expr::integer(-1));
        if top.is_one() { inverse } else { literal(&top) * inverse }
    }

    /// In place of a long fraction, a line of decimals gets two decimals, the larger with one digit before its point.
    pub(super) fn top_and_bottom(&self, value: &Rational) -> [Rational; 2] {
        let parts = [value.numerator(), value.denominator()];
        let larger = parts[0].abs().max(parts[1].clone());
        match self.style.filter(|style| style.is_long_fraction(value)).and_then(|_| larger.to_decimal()) {
            Some(digits) => parts.map(|part| &part / &Rational::from(10).pow(digits.magnitude() as i32)),
            None => parts,
        }
    }

    /// The price of a rounded constant that looks as negative as this class does.
    pub(super) fn rounded_price(&self, position: usize, view: View) -> Price {
        let digits = u64::from(self.scope.rounding.unwrap_or(1));
        let entry = &self.entries[position];
        let is_negative = self.graph.facts(entry.class).range.is_negative() != (view & NEGATED != 0);
        let mut symbols = digits.div_ceil(crate::expr::DIGITS_PER_NODE);
        if symbols > 1
            && let Some(value) = entry.value.as_ref().filter(|value| viewed(value, view).terminates())
        {
            symbols = symbols.min(viewed(value, view).literal_size());
        }
        let some_number = entry.value.as_ref().filter(|value| value.bits() <= 1).cloned().unwrap_or(2.into());
        add(self.prices.of(&Op::Number(some_number)).saturating_mul(symbols), if is_negative { tie::MINUS } else { 0 })
    }

    /// The sum or product of views of constants, as one rounded number. One that cannot be evaluated stays exact.
    pub(super) fn rounded(&mut self, op: &Op, parts: &[(usize, View)]) -> Expr {
        let digits = self.scope.rounding.expect("only a rounding extractor rounds");
        let digits = digits.saturating_add(if self.keeps_precise { SPARE_DIGITS } else { 0 });
        let value = |(position, view): &(usize, View)| Some(viewed(self.entries[*position].value.as_ref()?, *view));
        if let Some(values) = parts.iter().map(value).collect::<Option<Vec<_>>>() {
            let total = values.into_iter().reduce(|a, b| if *op == Op::Add { &a + &b } else { &a * &b });
            let total = total.unwrap_or(Rational::ONE);
            return match self.keeps_precise && total.as_small().is_some() {
                false => Expr::decimal(total.round_to_digits(digits)),
                true => Expr::decimal(total.numerator()) / Expr::decimal(total.denominator()),
            };
        }
        let exact = |(position, view): &(usize, View)| {
            let plain = self.graph.written(self.entries[*position].class)?;
            let inverted = if view & INVERTED == 0 { plain } else { Expr::integer(1) / plain };
            Some(if view & NEGATED == 0 { inverted } else { -inverted })
        };
        let exact: Option<Vec<Expr>> = parts.iter().map(exact).collect();
        let Some(exact) = exact.and_then(|parts| parts.into_iter().reduce(|a, b| Expr::new(op.clone(), [a, b]))) else {
            return self.stuck();
        };
        eval::to_digits(&exact, digits, Field::Real, &Budget::new(EVALUATION_WORK))
            .map_or(exact, |value| Expr::decimal(value.real))
    }
}
