//! Prices every view of every class, from the leaves up, until nothing gets cheaper.

use super::faults::Traits;
use super::prices::{self, INFINITE, Price, add, tie};
use super::{Best, Choice, Extractor, Form, INVERTED, NEGATED, PLAIN, Shape, UNPRICED, View, number};
use crate::cost::Fault;
use crate::engine::graph::node::Head;
use crate::engine::graph::profile::SYMBOL;

/// Cycles in the graph can take a few sweeps to settle.
const MOST_SWEEPS: usize = 8;

impl Extractor<'_, '_> {
    pub(super) fn sweep(&mut self) {
        for entry in &mut self.entries {
            (entry.best, entry.changed) = ([UNPRICED; 4], 0);
        }
        // Times count the entries visited, so that a form is priced again only if an argument has changed since.
        let length = self.order.len();
        for sweep in 0..MOST_SWEEPS {
            let mut any_changed = false;
            for index in (0..length).take_while(|_| !self.graph.is_abandoned()) {
                let (position, now) = (self.order[index], 1 + sweep * length + index);
                let has_changed = |arg: &usize| self.entries[*arg].changed + length >= now;
                if sweep > 0 && !self.entries[position].forms.iter().any(|form| form.args.iter().any(has_changed)) {
                    continue;
                }
                let best = self.priced(position, now.saturating_sub(length));
                let entry = &mut self.entries[position];
                if best.iter().zip(&entry.best).any(|(new, old)| new.price < old.price) {
                    (entry.best, entry.changed, any_changed) = (best, now, true);
                }
            }
            if !any_changed {
                return;
            }
        }
    }

    /// The best of each view, with the forms whose arguments changed at or after `since` priced anew.
    fn priced(&self, position: usize, since: usize) -> [Best; 4] {
        let entry = &self.entries[position];
        let mut best = entry.best;
        let views = if entry.is_nonzero { 4 } else { 2 };
        let mut is_new = since == 0;
        let offer = |best: &mut [Best; 4], view: View, offered: Best| {
            if offered.price < best[view].price {
                best[view] = offered;
            }
        };
        // The input's own forms come first.
        let mut typed = None;
        // A number is written through the choice `Rounded`, so that it is rounded; a lone `pi` keeps its name.
        let is_only_rounded = entry.is_rounded && entry.value.is_some();
        for (index, form) in entry.forms.iter().enumerate().take_while(|_| !is_only_rounded) {
            let is_normal = self.graph.state(form.id).normal;
            let is_typed = self.style.is_some() && is_normal && self.graph.is_loaded(form.id);
            if entry.forced.is_some_and(|forced| forced != index)
                || (since > 0 && !is_typed && form.args.iter().all(|arg| self.entries[*arg].changed < since))
            {
                continue;
            }
            is_new = true;
            let surcharge = if is_normal { tie::NODE } else { tie::NOT_NORMAL };
            for (view, (price, shape)) in self.form_prices(form, views).into_iter().enumerate() {
                let mut offered = Best { price: add(price, surcharge), choice: Choice::Form(index), shape, ..UNPRICED };
                if let Some(style) = self.style.filter(|_| price < INFINITE) {
                    let (faults, traits) = self.foreseen(entry, form, view, style);
                    let is_chain = matches!(self.graph.node(form.id).head, Head::Add | Head::Mul);
                    if is_typed && is_chain && view == PLAIN {
                        // One that is far heavier than the best gives way in any case.
                        let may_stay = self.graph.state(form.id).weight
                            <= self.graph.profile(entry.class).weight.saturating_add(5 * SYMBOL);
                        let is_faultless = faults < prices::of_symbols(1);
                        typed = typed.max((may_stay || !is_faultless).then_some(is_faultless));
                    }
                    let surprise = self.surprise(entry, form, &Best { traits, ..offered }, typed);
                    offered = Best { price: add(add(offered.price, faults), surprise), traits, ..offered };
                }
                offer(&mut best, view, offered);
            }
        }
        for view in (0..views).filter(|_| is_new && entry.is_rounded) {
            let price = add(self.rounded_price(position, view), tie::NOT_NORMAL);
            offer(&mut best, view, Best { price, choice: Choice::Rounded, ..UNPRICED });
        }
        let direct = best;
        for view in (0..views).filter(|_| is_new) {
            let wrapped = |inner: &Best, price: Price, choice: Choice, traits: Traits| Best {
                price: add(add(inner.price, price), inner.bracket()),
                choice,
                shape: inner.shape.inside_product(),
                traits,
            };
            let opposite = &direct[view ^ NEGATED];
            // `-(a/b)` has brackets that `-a/b` has not.
            let is_product = matches!(opposite.choice, Choice::Form(form) if self.graph.node(entry.forms[form].id).head == Head::Mul);
            let minus = self.prices.minus + if is_product { tie::BRACKET } else { 0 };
            let bracket = prices::of_faults([(Fault::Bracket, self.style.is_some() && opposite.shape == Shape::Sum)]);
            offer(&mut best, view, wrapped(opposite, minus + bracket, Choice::Minus, opposite.traits.negated()));
            for negative in [false, true].into_iter().filter(|_| entry.is_nonzero) {
                let below = &direct[view ^ INVERTED ^ View::from(negative)];
                let (faults, traits) = self
                    .style
                    .map_or((0, Traits::NONE), |_| self.reciprocal_faults(entry, below, view ^ View::from(negative)));
                let price = self.prices.one_over(negative) + faults;
                offer(&mut best, view, wrapped(below, price, Choice::OneOver { negative }, traits));
            }
        }
        best
    }

    fn form_prices(&self, form: &Form, views: usize) -> [(Price, Shape); 4] {
        let mut prices = [(INFINITE, Shape::Simple); 4];
        match &self.graph.node(form.id).head {
            Head::Number(value) => {
                (0..views).for_each(|view| prices[view].0 = self.number_price(&number::viewed(value, view), false))
            }
            Head::Add => {
                let terms = self.terms(&form.args);
                (0..2).for_each(|view| prices[view] = (self.sum_price(&terms, view), Shape::Sum));
            }
            Head::Mul => {
                let factors = self.factors(&form.args);
                for inverted in (0..views).step_by(INVERTED) {
                    let [plain, negated] = self.product_layouts(&factors, inverted);
                    (prices[inverted], prices[inverted | NEGATED]) =
                        ((plain.price, plain.shape), (negated.price, negated.shape));
                }
            }
            Head::Pow => (0..views).for_each(|view| {
                let layout = self.power_layout(form, view);
                prices[view] = (layout.price, layout.shape);
            }),
            _ => (0..2).for_each(|view| prices[view].0 = self.call_layout(form, view).0),
        }
        prices
    }

    /// The price of a name or a call, and the view of its first argument.
    pub(super) fn call_layout(&self, form: &Form, view: View) -> (Price, View) {
        let head = &self.graph.node(form.id).head;
        let law = self.graph.program.laws.of(head);
        let own = self.prices.of_head(head, &self.graph.egraph.analysis.names);
        let with_first = |first: View| {
            let args = form
                .args
                .iter()
                .enumerate()
                .map(|(index, arg)| self.entries[*arg].best[if index == 0 { first } else { PLAIN }].price);
            (args.fold(own, add), first)
        };
        match (view, form.args.len() == 1) {
            (PLAIN, true) if law.even => with_first(PLAIN).min(with_first(NEGATED)),
            (PLAIN, _) => with_first(PLAIN),
            (_, true) if law.odd => {
                // On a tie, `-sin(x)` reads better than `sin(-x)`, and a textbook has `-sin(2*x)` even so.
                let (price, first) = with_first(NEGATED);
                let argument = &self.entries[form.args[0]];
                let gains_minus =
                    argument.best[NEGATED].shape != Shape::Sum && !self.graph.profile(argument.class).negative;
                (
                    add(
                        price,
                        tie::NOT_NORMAL + prices::of_faults([(Fault::Sign, self.style.is_some() && gains_minus)]),
                    ),
                    first,
                )
            }
            _ => (INFINITE, PLAIN),
        }
    }
}
