//! Prints a power: as `^`, `exp`, a root, or a repeated product.

use super::prices::{INFINITE, Price, add, of_faults, of_symbols, tie};
use super::{Extractor, Form, INVERTED, NEGATED, PLAIN, Scope, Shape, View};
use crate::cost::{Fault, Style};
use crate::engine::graph::node::Head;
use crate::expr::{Constant, Expr, Function, Op, Rational};

const MOST_REPEATS: i64 = 16;

#[derive(Clone, Copy)]
enum Spelling {
    /// The exponent has come to 1.
    Base,
    Exp,
    Caret,
    /// `root(base, n)` for an exponent of `1/n` that is not a number.
    Root,
    /// A root, and a whole power of it if need be.
    Radical,
    Repeated,
}

#[derive(Clone, Copy)]
pub struct Layout {
    pub price: Price,
    pub shape: Shape,
    spelling: Spelling,
    pub base: View,
    exponent: View,
}

impl Layout {
    pub fn is_bare(&self) -> bool {
        matches!(self.spelling, Spelling::Base)
    }
}

impl Extractor<'_, '_> {
    pub(super) fn power_layout(&self, form: &Form, view: View) -> Layout {
        let (base, exponent) = (&self.entries[form.args[0]], &self.entries[form.args[1]]);
        let (value, is_real) = (exponent.value.as_ref(), !self.graph.mode().complex);
        let is_whole = value.is_some_and(Rational::is_integer);
        // A sign passes through a whole power, and over the reals through an odd root.
        let passes_sign = value.filter(|value| is_whole || (is_real && !value.has_even_denominator()));
        let base_signs: &[View] = match (passes_sign.map(Rational::has_even_numerator), view & NEGATED) {
            (Some(true), PLAIN) => &[PLAIN, NEGATED],
            (_, PLAIN) => &[PLAIN],
            (Some(false), _) => &[NEGATED],
            _ => &[],
        };
        let mut best =
            Layout { price: INFINITE, shape: Shape::Simple, spelling: Spelling::Caret, base: PLAIN, exponent: PLAIN };
        let exponent_view = View::from(view & INVERTED != 0);
        if view & NEGATED == 0 && self.graph.shape(base.class).head == Head::Constant(Constant::E) {
            let price = add(self.prices.of(&Op::Call(Function::Exp)), exponent.best[exponent_view].price);
            // `x*exp(-t)` is longer than `x/exp(t)`, and more usual.
            let price = add(price, if self.style.is_some() && exponent_view != PLAIN { of_symbols(3) / 2 } else { 0 });
            best = Layout { price, spelling: Spelling::Exp, exponent: exponent_view, ..best };
        }
        let may_invert_base = base.is_nonzero && (is_real || is_whole);
        for base_view in base_signs
            .iter()
            .flat_map(|sign| [*sign, sign | INVERTED])
            .filter(|view| may_invert_base || view & INVERTED == 0)
        {
            let shown = &base.best[base_view];
            let exponent_view = exponent_view ^ View::from(base_view & INVERTED != 0);
            if shown.price >= best.price {
                continue;
            }
            let mut offer = |spelling: Spelling, price: Price| {
                let is_bare = matches!(spelling, Spelling::Base);
                let is_polynomial =
                    value.is_some_and(|value| is_whole && value.is_positive() == (exponent_view == PLAIN));
                let bracket =
                    if shown.shape == Shape::Sum && is_polynomial && !is_bare { self.prices.bracket } else { 0 };
                let turned_over = if base_view & INVERTED == 0 { 0 } else { tie::NOT_NORMAL };
                let faults =
                    self.style.map_or(0, |style| self.power_faults(form, spelling, base_view, exponent_view, style));
                let price = add(add(price, shown.price), bracket + turned_over + faults);
                let shape = if is_bare {
                    shown.shape
                } else if is_whole {
                    shown.shape.inside_product()
                } else {
                    Shape::Simple
                };
                if price < best.price {
                    best = Layout { price, shape, spelling, base: base_view, exponent: exponent_view };
                }
            };
            match value {
                Some(value) if exponent_view == PLAIN => {
                    self.offer_numeric(value, false, shown.price, shown.bracket(), &mut offer)
                }
                Some(value) => self.offer_numeric(&-value, true, shown.price, shown.bracket(), &mut offer),
                None => {
                    offer(
                        Spelling::Caret,
                        add(add(self.prices.power(None), shown.bracket()), exponent.best[exponent_view].price),
                    );
                    let index = exponent.best[exponent_view | INVERTED].price;
                    offer(Spelling::Root, add(add(self.prices.of(&Op::Call(Function::Root)), index), 2 * tie::BRACKET));
                }
            }
        }
        best
    }

    fn power_faults(
        &self,
        form: &Form,
        spelling: Spelling,
        base_view: View,
        exponent_view: View,
        style: Style,
    ) -> Price {
        let (graph, base) = (self.graph, &self.entries[form.args[0]]);
        let (shown, shape) = (&base.best[base_view], &graph.shape(base.class).head);
        let exponent =
            self.entries[form.args[1]].value.as_ref().map(|value| super::number::viewed(value, exponent_view));
        let is_sum = shown.shape == Shape::Sum;
        let is_compound = matches!(shape, Head::Mul | Head::Pow) || (base_view != PLAIN && !is_sum);
        let is_monomial =
            || graph.monomial(base.class).powers.iter().all(|(base, _)| graph.shape(*base).args.is_empty());
        let is_monomial_power = || is_compound && !graph.profile(base.class).is_constant() && is_monomial();
        let Some(exponent) = exponent.filter(|_| !matches!(spelling, Spelling::Base)) else {
            return match spelling {
                Spelling::Base => 0,
                Spelling::Root => of_faults([(Fault::NewFunction, !style.has(Function::Root))]),
                _ => of_faults([(Fault::MonomialPower, is_monomial_power())]),
            };
        };
        let sign = of_faults([(Fault::NegativeExponent, exponent.is_negative())]);
        if exponent.is_integer() {
            let is_root = *shape == Head::Pow && !graph.base_and_exponent(base.class).1.is_integer();
            return sign
                + of_faults([
                    (Fault::MonomialPower, is_monomial_power()),
                    (Fault::UnreducedRoot, is_root),
                    (Fault::Unfinished, base.makeup.is_surd || base.value.is_some()),
                    (Fault::Sign, shown.traits.is_all_negative()),
                ]);
        }
        let (power, index) = (exponent.numerator().abs(), exponent.denominator());
        let (radicand, is_radical) = (graph.monomial(base.class), matches!(spelling, Spelling::Radical));
        let scale = if is_radical { power.clone() } else { Rational::ONE };
        let comes_out = radicand.powers.iter().filter(|(_, inner)| &inner.abs() * &scale >= index).count() as u64;
        let number = super::number::viewed(&radicand.coefficient, base_view);
        let is_reciprocal = !radicand.powers.is_empty()
            && radicand.powers.iter().all(|(_, inner)| inner.is_negative() == (base_view & INVERTED == 0));
        let faults = [
            (Fault::UnreducedRoot, is_reciprocal),
            (Fault::UnreducedRoot, !is_sum && style.comes_out_of_root(&number, index.to_i64().unwrap_or(i64::MAX))),
            (Fault::MonomialPower, is_radical && !power.is_one() && (is_compound || base.value.is_some())),
            (
                Fault::Respelled,
                if is_radical { style.wants_exponents() } else { style.wants_roots() && (!is_sum || power.is_one()) },
            ),
            (Fault::RootBelow, exponent.is_negative() && graph.profile(base.class).is_constant()),
        ];
        sign + of_faults(faults) + comes_out * of_faults([(Fault::UnreducedRoot, true)])
    }

    /// Offers each spelling of a numeric exponent, at its price beside one copy of the base.
    fn offer_numeric(
        &self,
        exponent: &Rational,
        is_flipped: bool,
        base: Price,
        bracket: Price,
        offer: &mut impl FnMut(Spelling, Price),
    ) {
        let caret = |exponent: &Rational| {
            let sign = if exponent.is_negative() { tie::NEGATIVE_EXPONENT } else { 0 };
            add(add(self.prices.power(Some(exponent)), self.number_price(exponent, true)), sign)
        };
        if exponent.is_one() && is_flipped {
            return offer(Spelling::Base, 0);
        }
        offer(Spelling::Caret, add(caret(exponent), bracket));
        if !exponent.is_integer() {
            let (top, index) = (exponent.numerator(), exponent.denominator());
            let root = self.prices.of(&Op::Call(root_function(&index)));
            let index = if root_function(&index) == Function::Root {
                add(self.prices.literal(&index, true), 2 * tie::BRACKET)
            } else {
                0
            };
            offer(Spelling::Radical, add(add(root, index), if top.is_one() { 0 } else { caret(&top) }));
        } else if let Some(count @ 2..=MOST_REPEATS) = exponent.to_i64().filter(|_| self.prices.cost.has_own_weights())
        {
            offer(
                Spelling::Repeated,
                add(add(add(base, self.prices.times), bracket).saturating_mul(count as u64 - 1), tie::REPEATED_FACTOR),
            );
        }
    }

    pub(super) fn write_power(&mut self, form: &Form, view: View) -> Expr {
        let layout = self.power_layout(form, view);
        if layout.price == INFINITE {
            return self.stuck();
        }
        if let Spelling::Exp = layout.spelling {
            return Expr::call(Function::Exp, [self.write(form.args[1], layout.exponent)]);
        }
        let base = self.write(form.args[0], layout.base);
        let value =
            self.entries[form.args[1]].value.as_ref().map(|value| super::number::viewed(value, layout.exponent));
        match (layout.spelling, value) {
            (Spelling::Base, _) => base,
            (Spelling::Root, _) => {
                Expr::call(Function::Root, [base, self.write_exactly(form.args[1], layout.exponent | INVERTED)])
            }
            (Spelling::Radical, Some(value)) => {
                let function = root_function(&value.denominator());
                let index = (function == Function::Root).then(|| Expr::number(&value.denominator()));
                let root = |base| Expr::call(function, std::iter::once(base).chain(index));
                let raised = |base: Expr| {
                    if value.numerator().is_one() { base } else { base.pow(Expr::number(&value.numerator())) }
                };
                // Over the reals the power may go under the root, where a textbook has it.
                if self.style.is_some() && !self.graph.mode().complex { root(raised(base)) } else { raised(root(base)) }
            }
            (Spelling::Repeated, Some(value)) => {
                (1..value.to_i64().unwrap_or(1)).fold(base.clone(), |product, _| product * base.clone())
            }
            (_, Some(value)) if value.bits() < 64 => base.pow(self.number(&value)),
            // A power of a positive constant is an exponential, and is rounded as `exp` is.
            (_, None) if self.is_exponential(form) => base.pow(self.write(form.args[1], layout.exponent)),
            _ => base.pow(self.write_exactly(form.args[1], layout.exponent)),
        }
    }

    fn is_exponential(&self, form: &Form) -> bool {
        let [base, exponent] = [0, 1].map(|index| self.graph.class(self.entries[form.args[index]].class));
        base.profile.is_constant() && base.facts.range.is_positive() && !exponent.profile.is_constant()
    }

    /// For an exponent, an order or a base, whose rounding could change where the term has a value.
    pub(super) fn write_exactly(&mut self, position: usize, view: View) -> Expr {
        if self.scope.rounding.is_none() {
            return self.write(position, view);
        }
        let scope = Scope { rounding: None, ..self.scope };
        Extractor::new(self.graph, self.prices.cost, scope, self.entries[position].class)
            .best_view(view)
            .unwrap_or_else(|| self.stuck())
    }
}

fn root_function(index: &Rational) -> Function {
    match index.to_i64() {
        Some(2) => Function::Sqrt,
        Some(3) => Function::Cbrt,
        _ => Function::Root,
    }
}
