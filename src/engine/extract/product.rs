//! Prints a product: each factor above or below the line, and the sign wherever it is cheapest.

use smallvec::SmallVec;

use super::number::viewed;
use super::prices::{INFINITE, Price, add, tie};
use super::write::without_minus;
use super::{Extractor, Form, INVERTED, NEGATED, PLAIN, Shape, View};
use crate::engine::node::Head;
use crate::expr::{Expr, Op, Rational, order};

enum Source {
    Class(usize, View),
    /// Positive.
    Number(Rational),
    Rounded(SmallVec<[(usize, View); 2]>),
}

struct Factor {
    source: Source,
    /// By view. An inverted view is printed below the line.
    prices: [Price; 4],
    has_sum: bool,
    is_number: bool,
}

pub struct Factors {
    factors: SmallVec<[Factor; 4]>,
    /// The sign that was taken from the numbers.
    sign: View,
}

pub struct Layout {
    pub price: Price,
    pub shape: Shape,
    /// How each factor's part in the product is shown.
    views: SmallVec<[View; 8]>,
    /// The 1 or -1 on top, where nothing else is.
    one: Option<View>,
}

impl Extractor<'_, '_> {
    pub(super) fn factors(&self, parts: impl Iterator<Item = (usize, View)> + Clone) -> Factors {
        let mut product = Factors { factors: SmallVec::new(), sign: PLAIN };
        let is_sign = |position: usize| self.entries[position].value == Some(Rational::MINUS_ONE);
        let rounded: SmallVec<[_; 2]> =
            parts.clone().filter(|(position, _)| self.entries[*position].is_rounded && !is_sign(*position)).collect();
        let is_rounded_together =
            rounded.len() > 1 || rounded.iter().any(|(position, _)| self.entries[*position].value.is_some());
        let count = parts.clone().count();
        for (position, view) in parts {
            let entry = &self.entries[position];
            match &entry.value {
                _ if is_sign(position) && count > 1 && product.sign == PLAIN => product.sign = NEGATED,
                _ if is_rounded_together && rounded.contains(&(position, view)) => {}
                Some(value) if entry.forms.len() == 1 && !value.is_zero() && !value.abs().is_one() => {
                    self.push_number(&mut product, &viewed(value, view))
                }
                _ => {
                    let prices = [0, 1, 2, 3].map(|shown: View| {
                        let best = &entry.best[view ^ shown];
                        add(
                            add(best.price, best.bracket()),
                            if best.shape == Shape::Sum && shown & INVERTED == 0 { self.prices.bracket } else { 0 },
                        )
                    });
                    let has_sum = entry.best[view].shape != Shape::Simple;
                    product.factors.push(Factor {
                        source: Source::Class(position, view),
                        prices,
                        has_sum,
                        is_number: false,
                    });
                }
            }
        }
        if is_rounded_together {
            let sign = rounded.iter().fold(PLAIN, |sign, (position, _)| {
                sign ^ View::from(self.graph.facts(self.entries[*position].class).range.is_negative())
            });
            let own_sign = View::from(self.graph.facts(self.entries[rounded[0].0].class).range.is_negative());
            let is_nonzero = rounded.iter().all(|(position, _)| self.entries[*position].is_nonzero);
            let price = |view: View| {
                if view & INVERTED == 0 || is_nonzero {
                    self.rounded_price(rounded[0].0, view ^ sign ^ own_sign)
                } else {
                    INFINITE
                }
            };
            product.factors.push(Factor {
                prices: [0, 1, 2, 3].map(price),
                source: Source::Rounded(rounded),
                has_sum: false,
                is_number: true,
            });
        }
        product
    }

    /// A decimal stays whole, on either side of the line. A fraction is taken apart.
    fn push_number(&self, product: &mut Factors, value: &Rational) {
        product.sign ^= View::from(value.is_negative());
        let mut push = |number: Rational| {
            let price =
                |shown: Rational| if self.is_literal(&shown) { self.prices.literal(&shown, false) } else { INFINITE };
            let (above, below) = (price(number.clone()), price(number.recip()));
            let prices = [above, add(above, tie::MINUS), below, add(below, tie::MINUS)];
            product.factors.push(Factor { source: Source::Number(number), prices, has_sum: false, is_number: true });
        };
        let size = value.abs();
        if self.is_literal(&size) || self.is_literal(&size.recip()) {
            push(size);
        } else {
            push(size.numerator());
            push(size.denominator().recip());
        }
    }

    pub(super) fn product_layout(&self, product: &Factors, view: View) -> Layout {
        let price = |factor: &Factor, shown: View| {
            // `x/(-2)` is smaller than `-x/2`, but no one writes it.
            let is_odd_looking = factor.is_number && shown == INVERTED | NEGATED;
            let oddness = if is_odd_looking && self.prices.is_textbook {
                INFINITE
            } else {
                tie::MINUS * u64::from(is_odd_looking)
            };
            add(
                add(factor.prices[shown ^ (view & INVERTED)], oddness),
                if shown & INVERTED == 0 { 0 } else { tie::DIVISOR },
            )
        };
        let cheapest = |factor: &Factor, views: &[View]| {
            views.iter().copied().min_by_key(|shown| price(factor, *shown)).unwrap_or(PLAIN)
        };
        let extra = |factor: &Factor, from: View, to: View| price(factor, to).saturating_sub(price(factor, from));
        let factors = &product.factors;
        let has_sum = factors.iter().any(|factor| factor.has_sum);
        let finished = |mut views: SmallVec<[View; 8]>| {
            let wrong_sign = views.iter().fold(view ^ product.sign, |sign, shown| sign ^ shown) & NEGATED;
            let one = views.iter().all(|shown| shown & INVERTED != 0).then_some(wrong_sign);
            if one.is_none() && wrong_sign == NEGATED {
                let flipped = (0..views.len())
                    .min_by_key(|index| extra(&factors[*index], views[*index], views[*index] ^ NEGATED));
                views[flipped.expect("a factor is on top")] ^= NEGATED;
            }
            let operators = match one {
                Some(sign) => {
                    self.prices.one_over(sign == NEGATED) - tie::DIVISOR
                        + self.prices.times * (views.len() as u64).saturating_sub(1)
                }
                None if views.iter().any(|shown| shown & INVERTED != 0) => {
                    self.prices.divide + self.prices.times * (views.len() as u64 - 2)
                }
                None => self.prices.times * (views.len() as u64 - 1),
            };
            let price = factors.iter().zip(&views).map(|(factor, shown)| price(factor, *shown)).fold(operators, add);
            Layout { price, shape: if has_sum { Shape::Bracketed } else { Shape::Simple }, views, one }
        };
        let greedy = finished(factors.iter().map(|factor| cheapest(factor, &[0, 1, 2, 3])).collect());
        if greedy.one.is_none() {
            return greedy;
        }
        // With everything below the line, one factor may be cheaper on top than a 1 is: `x^-2/y`.
        let raised = |index: usize| cheapest(&factors[index], &[PLAIN, NEGATED]);
        let Some(index) =
            (0..factors.len()).min_by_key(|index| extra(&factors[*index], greedy.views[*index], raised(*index)))
        else {
            return greedy;
        };
        let mut views = greedy.views.clone();
        views[index] = raised(index);
        std::cmp::min_by_key(greedy, finished(views), |layout| layout.price)
    }

    /// Lists the factors, with those of inner products in their place.
    fn open_product(&self, form: &Form, view: View, parts: &mut Vec<(usize, View)>) {
        for arg in &form.args {
            let entry = &self.entries[*arg];
            let cheapest = (0..4).min_by_key(|shown| entry.best[*shown].price).unwrap_or(PLAIN);
            match self.spliced(*arg, cheapest, &Head::Mul) {
                Some(inner) => crate::limits::recurse(|| self.open_product(inner, view, parts)),
                None => parts.push((*arg, view)),
            }
        }
    }

    pub(super) fn write_product(&mut self, form: &Form, view: View) -> Expr {
        let mut parts = Vec::new();
        self.open_product(form, PLAIN, &mut parts);
        let product = self.factors(parts.into_iter());
        let layout = self.product_layout(&product, view);
        let (mut above, mut below) = (Vec::new(), Vec::new());
        let mut is_negative = layout.one == Some(NEGATED);
        let mut signed_divisor = None;
        for (factor, shown) in product.factors.iter().zip(layout.views) {
            let view = shown ^ (view & INVERTED);
            let (expr, had_minus) = without_minus(&match &factor.source {
                Source::Class(position, own) => self.write(*position, own ^ view),
                Source::Number(number) => self.number(&viewed(number, view)),
                Source::Rounded(parts) => {
                    let viewed = parts.iter().enumerate().map(|(index, (position, own))| {
                        (*position, own ^ if index == 0 { view } else { view & INVERTED })
                    });
                    self.rounded(&Op::Mul, &viewed.collect::<Vec<_>>())
                }
            });
            is_negative ^= had_minus;
            if had_minus && factor.is_number && shown & INVERTED != 0 {
                signed_divisor = Some(expr.clone());
            }
            let rounds_to_one =
                matches!(factor.source, Source::Rounded(_)) && expr.as_rational().is_some_and(|value| value.is_one());
            if !rounds_to_one {
                if shown & INVERTED == 0 { &mut above } else { &mut below }.push(expr);
            }
        }
        if self.graph.program.laws.of(&Head::Mul).commutative {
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
        let chain = |factors: Vec<Expr>| factors.into_iter().reduce(|product, factor| product * factor);
        let top = chain(above).expect("something is on top");
        chain(below).map_or(top.clone(), |bottom| top / bottom)
    }
}
