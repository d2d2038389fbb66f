//! Prints a product: each factor above or below the line, and the sign wherever it is cheapest.

use smallvec::SmallVec;

use super::number::viewed;
use super::prices::{INFINITE, Price, add, of_faults, tie};
use super::write::without_minus;
use super::{Extractor, Form, INVERTED, NEGATED, PLAIN, Shape, View};
use crate::cost::Fault;
use crate::engine::graph::node::Head;
use crate::expr::{Expr, Op, Rational, order};

enum Source {
    Class(usize),
    /// Positive.
    Number(Rational),
    Rounded(SmallVec<[usize; 2]>),
}

struct Factor {
    source: Source,
    /// By view. An inverted view is printed below the line.
    prices: [Price; 4],
    has_sum: bool,
    is_number: bool,
    /// What its fault adds below the line.
    as_divisor: Price,
}

pub struct Factors {
    factors: SmallVec<[Factor; 4]>,
    /// The sign that was taken from the numbers.
    sign: View,
}

/// How a product is printed, told by where it departs from each factor's cheapest view.
#[derive(Clone, Copy)]
pub struct Layout {
    pub price: Price,
    pub shape: Shape,
    raised: Raised,
    sign: Sign,
}

/// The factors that go on top although they are cheaper below.
#[derive(Clone, Copy, PartialEq)]
enum Raised {
    None,
    One(usize),
    All,
}

impl Raised {
    /// How many views the factor at this index may choose from.
    fn views(self, index: usize) -> usize {
        if self == Self::All || self == Self::One(index) { 2 } else { 4 }
    }
}

/// Where the sign is put right.
#[derive(Clone, Copy, PartialEq)]
enum Sign {
    AsItFalls,
    OnFactor(usize),
    /// On the 1 above the line.
    OnOne,
}

/// The cheapest of the first so many views.
fn cheapest(prices: &[Price; 4], views: usize) -> View {
    (1..views).fold(PLAIN, |best, view| if prices[view] < prices[best] { view } else { best })
}

impl Extractor<'_, '_> {
    pub(super) fn factors(&self, parts: &[usize]) -> Factors {
        let mut product = Factors { factors: SmallVec::new(), sign: PLAIN };
        let is_sign = |position: usize| self.entries[position].value.as_ref().and_then(Rational::to_i64) == Some(-1);
        let mut rounded: SmallVec<[usize; 2]> = SmallVec::new();
        if self.scope.rounding.is_some() {
            rounded.extend(
                parts.iter().copied().filter(|position| self.entries[*position].is_rounded && !is_sign(*position)),
            );
            // A lone `pi` keeps its name.
            rounded.truncate(if matches!(rounded[..], [only] if self.entries[only].value.is_none()) {
                0
            } else {
                usize::MAX
            });
        }
        for &position in parts {
            let entry = &self.entries[position];
            match &entry.value {
                Some(_) if is_sign(position) => product.sign ^= NEGATED,
                _ if entry.is_rounded && !rounded.is_empty() => {}
                Some(value) if entry.forms.len() == 1 && !matches!(value.to_i64(), Some(-1..=1)) => {
                    self.push_number(&mut product, value)
                }
                _ => {
                    let price = |shown: View| {
                        let best = &entry.best[shown];
                        let opening = if shown & INVERTED == 0 { self.prices.bracket } else { 0 };
                        if best.shape == Shape::Sum { add(best.price, tie::BRACKET + opening) } else { best.price }
                    };
                    let (prices, has_sum) =
                        ([price(0), price(1), price(2), price(3)], entry.best[PLAIN].shape != Shape::Simple);
                    let as_divisor = of_faults([(Fault::RootBelow, entry.makeup.is_surd)]);
                    product.factors.push(Factor {
                        source: Source::Class(position),
                        prices,
                        has_sum,
                        is_number: false,
                        as_divisor,
                    });
                }
            }
        }
        if let [first, others @ ..] = &rounded[..] {
            let is_negative = |position: &&usize| self.graph.facts(self.entries[**position].class).range.is_negative();
            let sign = others.iter().filter(is_negative).count() % 2;
            let is_nonzero = rounded.iter().all(|position| self.entries[*position].is_nonzero);
            let (plain, negated) = (self.rounded_price(*first, sign), self.rounded_price(*first, sign ^ NEGATED));
            let prices =
                if is_nonzero { [plain, negated, plain, negated] } else { [plain, negated, INFINITE, INFINITE] };
            product.factors.push(Factor {
                prices,
                source: Source::Rounded(rounded),
                has_sum: false,
                is_number: true,
                as_divisor: 0,
            });
        }
        product
    }

    /// A decimal stays whole, on either side of the line. A fraction is taken apart.
    fn push_number(&self, product: &mut Factors, value: &Rational) {
        product.sign ^= View::from(value.is_negative());
        let mut push = |number: Rational| {
            let price = |shown: Rational| {
                if self.is_literal(&shown) {
                    self.prices.literal(&shown, false)
                } else {
                    self.price_without_division(&shown)
                }
            };
            let (above, below) = (price(number.clone()), price(number.recip()));
            let prices = [above, add(above, tie::MINUS), below, add(below, tie::MINUS)];
            product.factors.push(Factor {
                source: Source::Number(number),
                prices,
                has_sum: false,
                is_number: true,
                as_divisor: 0,
            });
        };
        let size = value.abs();
        // A textbook has `4*x/3`, not `x/0.75`.
        let is_short_fraction =
            self.style.is_some_and(|style| !style.is_long_fraction(&size) && !size.recip().is_integer());
        if self.is_literal(&size) || (self.is_literal(&size.recip()) && !is_short_fraction) {
            push(size);
        } else {
            let [top, bottom] = self.top_and_bottom(&size);
            push(top);
            push(bottom.recip());
        }
    }

    /// What a factor costs above and below the line of a product that is itself plain or inverted.
    fn placed(&self, factor: &Factor, inverted: View) -> [Price; 4] {
        let prices = &factor.prices;
        // `x/(-2)` is smaller than `-x/2`, but no one writes it.
        let oddness = match (factor.is_number, self.prices.is_textbook) {
            (true, true) => INFINITE,
            (true, false) => tie::MINUS + tie::DIVISOR,
            (false, _) => tie::DIVISOR,
        };
        [
            prices[inverted],
            prices[inverted | NEGATED],
            add(prices[inverted ^ INVERTED], tie::DIVISOR + factor.as_divisor),
            add(prices[(inverted ^ INVERTED) | NEGATED], add(oddness, factor.as_divisor)),
        ]
    }

    /// The layouts of a product and of its negative.
    pub(super) fn product_layouts(&self, product: &Factors, inverted: View) -> [Layout; 2] {
        if !self.graph.program.laws.of(&Head::Mul).commutative {
            // The first factor stays first, and the inverse would have the factors in the other order.
            let first = product.factors.iter().position(|factor| !factor.is_number);
            let layouts = self.layouts_with(product, PLAIN, first.map_or(Raised::None, Raised::One)).0;
            return if inverted == PLAIN {
                layouts
            } else {
                layouts.map(|layout| Layout { price: INFINITE, ..layout })
            };
        }
        let (greedy, all_below) = self.layouts_with(product, inverted, Raised::None);
        // With everything below the line, one factor may be cheaper on top than a 1 is: `x^-2/y`.
        let raising = |index: &usize| {
            let prices = self.placed(&product.factors[*index], inverted);
            prices[cheapest(&prices, 2)] - prices[cheapest(&prices, 4)]
        };
        let one = (0..if all_below { product.factors.len() } else { 0 }).min_by_key(raising).map(Raised::One);
        // Where a division is dear, it may be best to have no line at all.
        let all = (self.prices.divide > self.prices.times).then_some(Raised::All);
        one.into_iter().chain(all).fold(greedy, |best, raised| {
            let other = self.layouts_with(product, inverted, raised).0;
            [0, 1].map(|view| std::cmp::min_by_key(best[view], other[view], |layout| layout.price))
        })
    }

    /// Also tells whether every factor is below the line.
    fn layouts_with(&self, product: &Factors, inverted: View, raised: Raised) -> ([Layout; 2], bool) {
        let (mut total, mut sign, mut below, mut shape) = (0, product.sign, 0, Shape::Simple);
        let mut flip = (INFINITE, 0);
        for (index, factor) in product.factors.iter().enumerate() {
            let prices = self.placed(factor, inverted);
            let shown = cheapest(&prices, raised.views(index));
            total = add(total, prices[shown]);
            sign ^= shown & NEGATED;
            below += u64::from(shown & INVERTED != 0);
            flip = flip.min((prices[shown ^ NEGATED] - prices[shown], index));
            shape = if factor.has_sum { Shape::Bracketed } else { shape };
        }
        let (count, between_divisors) = (product.factors.len() as u64, self.prices.times.min(self.prices.divide));
        let (operators, correction) = match below {
            _ if below == count => (
                self.prices.one_over(false) - tie::DIVISOR + between_divisors * count.saturating_sub(1),
                (tie::MINUS, Sign::OnOne),
            ),
            0 => (self.prices.times * (count - 1), (flip.0, Sign::OnFactor(flip.1))),
            _ => (
                self.prices.divide + self.prices.times * (count - below - 1) + between_divisors * (below - 1),
                (flip.0, Sign::OnFactor(flip.1)),
            ),
        };
        let direct = Layout { price: add(total, operators), shape, raised, sign: Sign::AsItFalls };
        let corrected = Layout { price: add(direct.price, correction.0), sign: correction.1, ..direct };
        (if sign == PLAIN { [direct, corrected] } else { [corrected, direct] }, below == count)
    }

    /// Lists the factors, with those of inner products in their place.
    fn open_product(&self, form: &Form, parts: &mut Vec<usize>) {
        for arg in &form.args {
            let entry = &self.entries[*arg];
            // A root of numbers stays above the line.
            let views = if entry.makeup.is_surd { 2 } else { 4 };
            match self.spliced(*arg, cheapest(&entry.best.map(|best| best.price), views), &Head::Mul) {
                Some(inner) => crate::limits::recurse(|| self.open_product(inner, parts)),
                None => parts.push(*arg),
            }
        }
    }

    pub(super) fn write_product(&mut self, form: &Form, view: View) -> Expr {
        let mut parts = Vec::new();
        self.open_product(form, &mut parts);
        let product = self.factors(&parts);
        let layout = self.product_layouts(&product, view & INVERTED)[view & NEGATED];
        if layout.price == INFINITE {
            return self.stuck();
        }
        let (mut above, mut below) = (Vec::new(), Vec::new());
        let mut is_negative = layout.sign == Sign::OnOne;
        let mut signed_divisor = None;
        let commutes = self.graph.program.laws.of(&Head::Mul).commutative;
        let chain = |factors: Vec<Expr>| factors.into_iter().reduce(|product, factor| product * factor);
        for (index, factor) in product.factors.iter().enumerate() {
            let shown = cheapest(&self.placed(factor, view & INVERTED), layout.raised.views(index));
            let shown = shown ^ View::from(layout.sign == Sign::OnFactor(index));
            let view = shown ^ (view & INVERTED);
            let (expr, had_minus) = without_minus(&match &factor.source {
                // The sign of a bracket goes in front of the product.
                Source::Class(position) if self.entries[*position].best[view].traits.is_all_negative() => {
                    -self.write(*position, view ^ NEGATED)
                }
                Source::Class(position) => self.write(*position, view),
                Source::Number(number) => self.number(&viewed(number, view)),
                Source::Rounded(parts) => {
                    let viewed = parts
                        .iter()
                        .enumerate()
                        .map(|(index, position)| (*position, if index == 0 { view } else { view & INVERTED }));
                    self.rounded(&Op::Mul, &viewed.collect::<Vec<_>>())
                }
            });
            is_negative ^= had_minus;
            if had_minus && factor.is_number && shown & INVERTED != 0 {
                signed_divisor = Some(expr.clone());
            }
            let rounds_to_one =
                matches!(factor.source, Source::Rounded(_)) && expr.as_rational().is_some_and(|value| value.is_one());
            if !commutes && !factor.is_number && shown & INVERTED != 0 {
                above = vec![chain(above).unwrap_or(Expr::integer(1)) / expr];
            } else if !rounds_to_one {
                if shown & INVERTED == 0 { &mut above } else { &mut below }.push(expr);
            }
        }
        if commutes {
            above.sort_by_cached_key(order::factor_key);
            below.sort_by_cached_key(order::factor_key);
        }
        if above.is_empty() {
            above.push(Expr::integer(1));
        }
        if is_negative {
            let takes_sign = signed_divisor.filter(|_| !matches!(above[0].op(), Op::Number(_)));
            let signed = below.iter_mut().find(|expr| Some(&**expr) == takes_sign.as_ref()).unwrap_or(&mut above[0]);
            *signed = -signed.clone();
        }
        let top = chain(above).expect("something is on top");
        if self.prices.divide < self.prices.times {
            return below.into_iter().fold(top, |quotient, divisor| quotient / divisor);
        }
        chain(below).map_or(top.clone(), |bottom| top / bottom)
    }
}
