//! Under `readable`, the faults that a form would have in print, foreseen from its node and its operands' choices.
//!
//! The result is measured again as it is printed, so a wrong guess here costs some polish and never a value.

use smallvec::SmallVec;

use super::number::viewed;
use super::prices::{Price, add, of_faults, of_symbols, tie};
use super::{Best, Choice, Entry, Extractor, Form, INVERTED, NEGATED, PLAIN, Shape, View};
use crate::cost::{Fault, Style, may_be_known};
use crate::engine::graph::monomial::Monomial;
use crate::engine::graph::node::Head;
use crate::engine::graph::profile::SYMBOL;
use crate::expr::{Constant, Function, Rational};

/// A longer sum is not searched for like terms or a common factor.
const LONGEST_SEARCHED: usize = 64;
/// To take the place of a faultless part of the input, a form must be smaller by this share of it, or by three symbols.
const CLEAR_GAIN_PERCENT: u64 = 19;
const CLEAR_GAIN: Price = of_symbols(5) / 2;
/// A polynomial that came as a sum is factored only if the sum is longer by this share: less for a power of one bracket.
const FACTORING_PERCENT: u64 = 70;
const POWER_PERCENT: u64 = 40;

/// What the operator above needs to know of how a view is printed.
#[derive(Clone, Copy)]
pub struct Traits {
    pub bar: Bar,
    /// A bracket in it holds a fraction.
    pub holds_fraction: bool,
    /// It is a sum whose terms all have a minus.
    is_all_negative: bool,
    /// It is a sum whose terms have a factor in common.
    has_common_factor: bool,
    /// It is a product with a root of numbers above its line.
    has_surd: bool,
}

/// What stands below the fraction bar at the top of a term.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bar {
    None,
    Constant,
    Variable,
}

/// What a class is made of.
#[derive(Clone, Copy, Default)]
pub struct Makeup {
    /// Variables and constants, by the four operations and whole powers.
    is_rational: bool,
    /// Numbers and `i`, by those operations and roots; and it is no fraction.
    pub is_surd: bool,
    /// Sums and products of positive powers of variables and constants, whole or not.
    is_polynomial: bool,
    /// A polynomial of the input that was not typed as a product.
    came_as_sum: bool,
}

impl Traits {
    pub const NONE: Self = Self {
        bar: Bar::None,
        holds_fraction: false,
        is_all_negative: false,
        has_common_factor: false,
        has_surd: false,
    };

    /// With a minus in front.
    pub fn negated(self) -> Self {
        Self { bar: self.bar, holds_fraction: self.holds_fraction, ..Self::NONE }
    }

    pub fn is_all_negative(self) -> bool {
        self.is_all_negative
    }

    pub fn has_fraction(self) -> bool {
        self.holds_fraction || self.bar != Bar::None
    }
}

impl Extractor<'_, '_> {
    /// For a class whose operands have been entered.
    pub(super) fn makeup(&self, entry: &Entry) -> Makeup {
        let (graph, class) = (self.graph, self.graph.class(entry.class));
        let operands = || class.shape.args.iter().filter_map(|arg| self.positions.get(&graph.representative(*arg)));
        let all = |test: fn(&Entry) -> bool| operands().all(|position| test(&self.entries[*position]));
        let exponent = class.shape.args.get(1).and_then(|exponent| graph.value(*exponent));
        let (is_chain, is_power) = (matches!(class.shape.head, Head::Add | Head::Mul), class.shape.head == Head::Pow);
        let is_typed_product = |form: &egg::Id| {
            let node = graph.node(*form);
            let divides = |factor: &egg::Id| {
                graph.base_and_exponent(*factor).1.is_negative()
                    || (node.args.len() == 2 && graph.value(*factor).is_some_and(|value| !self.is_literal(value)))
            };
            matches!(node.head, Head::Mul | Head::Pow) && !node.args.iter().any(divides)
        };
        let mut typed = class.forms.iter().filter(|form| graph.is_loaded(**form)).peekable();
        // The whole input's own form is not kept if it is much heavier than the best.
        let is_of_input = typed.peek().is_some() || entry.class == self.entries[0].class;
        let is_plain_power = |exponent: &Rational| {
            exponent.is_positive() && (exponent.is_integer() || graph.shape(class.shape.args[0]).head != Head::Add)
        };
        let is_polynomial = class.profile.polynomial
            || ((is_chain || (is_power && exponent.is_some_and(is_plain_power)))
                && all(|arg| arg.makeup.is_polynomial));
        Makeup {
            is_rational: class.profile.is_constant()
                || matches!(class.shape.head, Head::Variable(_))
                || ((is_chain || (is_power && exponent.is_some_and(Rational::is_integer)))
                    && all(|arg| arg.makeup.is_rational)),
            is_surd: class.shape.head == Head::Constant(Constant::I)
                || (entry.value.is_none()
                    && (is_chain || (is_power && exponent.is_some()))
                    && all(|arg| arg.value.is_some() || arg.makeup.is_surd)),
            is_polynomial,
            came_as_sum: is_polynomial && is_of_input && !typed.any(is_typed_product),
        }
    }

    /// The price of a form's own faults, and its traits.
    pub(super) fn foreseen(&self, entry: &Entry, form: &Form, view: View, style: Style) -> (Price, Traits) {
        match &self.graph.node(form.id).head {
            Head::Number(value) => (0, Traits { bar: self.bar_of(&viewed(value, view)), ..Traits::NONE }),
            Head::Add => self.sum_faults(entry, form, view),
            Head::Mul => self.product_faults(entry, form, view),
            Head::Pow => (0, self.power_traits(form, view)),
            Head::Call(function) => (self.call_faults(*function, form, view, style), Traits::NONE),
            _ => (0, Traits::NONE),
        }
    }

    /// What a form that was not typed must save over the class's other forms.
    /// `typed` tells whether the class's sum or product in the input is faultless, if it has one.
    pub(super) fn surprise(&self, entry: &Entry, form: &Form, best: &Best, typed: Option<bool>) -> Price {
        let (node, profile) = (self.graph.node(form.id), self.graph.profile(entry.class));
        if self.graph.is_loaded(form.id) || self.graph.program.has_own_rules {
            return 0;
        }
        let values = || form.args.iter().filter_map(|arg| self.entries[*arg].value.as_ref());
        let is_over_number =
            node.head == Head::Mul && form.args.len() == 2 && values().any(|value| !self.is_literal(value));
        let percent = match node.head {
            _ if is_over_number || best.shape != Shape::Bracketed || !entry.makeup.came_as_sum => 0,
            Head::Pow => POWER_PERCENT,
            _ => FACTORING_PERCENT,
        };
        let share = |percent: u64| of_symbols(u64::from(profile.weight / SYMBOL)) / 100 * percent;
        // A form that still holds a fraction in a bracket has not mended a sum of fractions.
        let is_typed = !self.graph.mode().style.is_derived;
        let is_needless = typed.is_some_and(|is_faultless| (is_faultless && is_typed) || best.traits.holds_fraction);
        let is_asked_for = is_over_number || self.graph.state(form.id).is_textbook || self.scope.rounding.is_some();
        match percent {
            0 if is_needless && !is_asked_for && !profile.is_constant() => share(CLEAR_GAIN_PERCENT).min(CLEAR_GAIN),
            _ => best.price / 100 * percent,
        }
    }

    /// What `1/` before a view adds.
    pub(super) fn reciprocal_faults(&self, entry: &Entry, below: &Best, view: View) -> (Price, Traits) {
        let has_minus = below.shape != Shape::Sum && self.graph.profile(entry.class).negative != (view & NEGATED != 0);
        let bar = if self.graph.profile(entry.class).is_constant() { Bar::Constant } else { Bar::Variable };
        let faults = [
            (Fault::NestedFraction, below.traits.has_fraction()),
            (Fault::RootBelow, entry.makeup.is_surd || below.traits.has_surd),
            (Fault::Sign, has_minus || below.traits.is_all_negative),
        ];
        (of_faults(faults), Traits { bar, ..Traits::NONE })
    }

    fn bar_of(&self, number: &Rational) -> Bar {
        if self.is_literal(number) { Bar::None } else { Bar::Constant }
    }

    fn call_faults(&self, function: Function, form: &Form, view: View, style: Style) -> Price {
        let argument = self.graph.class(self.entries[form.args[0]].class);
        let is_exact = argument.profile.is_constant() && !style.has_decimals;
        let inner = if let Head::Call(inner) = argument.shape.head { Some(inner) } else { None };
        let has_minus = self.graph.program.laws.of(&Head::Call(function)).odd
            && argument.profile.negative
            && argument.shape.head != Head::Add;
        let faults = of_faults([
            (Fault::NewFunction, !style.suggests(function)),
            (Fault::KnownValue, may_be_known(function, is_exact, inner)),
            (Fault::Sign, has_minus && view == PLAIN),
        ]);
        // Of two forms as long, the one with the input's own functions.
        add(faults, if style.has(function) { 0 } else { tie::UNTYPED })
    }

    fn power_traits(&self, form: &Form, view: View) -> Traits {
        let layout = self.power_layout(form, view);
        let base = self.entries[form.args[0]].best[layout.base].traits;
        match &self.entries[form.args[1]].value {
            Some(exponent) if layout.is_bare() && exponent.is_integer() => base,
            Some(exponent) if exponent.is_integer() => Traits { holds_fraction: base.has_fraction(), ..Traits::NONE },
            _ => Traits::NONE,
        }
    }

    fn sum_faults(&self, entry: &Entry, form: &Form, view: View) -> (Price, Traits) {
        let (graph, node) = (self.graph, self.graph.node(form.id));
        let shown = || {
            form.args
                .iter()
                .map(|arg| &self.entries[*arg].best)
                .map(|best| if best[NEGATED].price < best[PLAIN].price { &best[NEGATED] } else { &best[PLAIN] })
        };
        let over = |bar: Bar| shown().filter(|term| term.traits.bar == bar).count();
        let is_rational = self.entries[0].makeup.is_rational;
        let is_typed_sum = |form: &Form| graph.is_loaded(form.id) && graph.node(form.id).head == Head::Add;
        // Nor is a fraction taken apart that did not come as a sum.
        let split = match Fault::of_split(over(Bar::Variable), over(Bar::Constant)) {
            _ if over(Bar::Variable) > 0 && !entry.forms.iter().any(is_typed_sum) => Some(Fault::SplitFraction),
            fault => fault.filter(|_| is_rational),
        };
        let searched = if node.args.len() <= LONGEST_SEARCHED { &node.args[..] } else { &[] };
        let terms: SmallVec<[_; 6]> = searched.iter().map(|term| graph.monomial(*term)).collect();
        let repeats =
            |(place, term): (usize, &Monomial)| terms[..place].iter().any(|other| other.powers == term.powers);
        let hides_like_terms = || {
            let profiles = || node.args.iter().map(|arg| graph.profile(*arg)).enumerate();
            let is_shared = |(place, term): (usize, &Best)| {
                let variables = graph.profile(node.args[place]).variables;
                term.shape == Shape::Bracketed
                    && profiles().any(|(other, them)| other != place && them.variables & variables != 0)
            };
            !terms.is_empty() && profiles().all(|(_, term)| term.polynomial) && shown().enumerate().any(is_shared)
        };
        let faults = [
            (Fault::Unfinished, !graph.state(form.id).normal && terms.iter().enumerate().any(repeats)),
            (split.unwrap_or(Fault::SplitFraction), split.is_some()),
            (Fault::Bracket, hides_like_terms()),
        ];
        let content = terms.iter().fold(Rational::ZERO, |common, term| common.gcd(&term.coefficient));
        let is_in_all = |(base, _): &(_, Rational)| {
            terms.iter().all(|term| term.exponent_of(*base).is_some_and(Rational::is_positive))
        };
        let traits = Traits {
            bar: Bar::None,
            has_surd: false,
            holds_fraction: shown().any(|term| term.traits.has_fraction()),
            is_all_negative: node.args.iter().all(|term| graph.profile(*term).negative != (view == NEGATED)),
            has_common_factor: !graph.mode().decimals
                && terms.first().is_some_and(|first| {
                    (content.is_integer() && !content.is_one()) || first.powers.iter().any(is_in_all)
                }),
        };
        // On a tie a bracket keeps the signs that it was typed with, and a lone fraction goes over all the terms.
        let is_turned = graph.class(entry.class).was_typed_negated && view == PLAIN;
        let ties = tie::UNTYPED * (u64::from(is_turned) + u64::from(is_rational && traits.holds_fraction) * 64);
        (add(of_faults(faults), ties), traits)
    }

    fn product_faults(&self, entry: &Entry, form: &Form, view: View) -> (Price, Traits) {
        let mut traits = Traits::NONE;
        // The factors above and below the line, and the brackets among them that keep a common factor.
        let (mut counts, mut keeping) = ([0; 2], [0; 2]);
        let (mut brackets, mut ties) = (0, 0);
        for operand in form.args.iter().map(|arg| &self.entries[*arg]) {
            if let Some(value) = &operand.value {
                let size = viewed(value, view & INVERTED).abs();
                traits.bar = traits.bar.max(self.bar_of(&size));
                counts[0] += usize::from(!size.numerator().is_one());
                counts[1] += usize::from(!size.is_integer());
                continue;
            }
            let cheaper = |side: View| {
                [side, side | NEGATED].map(|view| &operand.best[view]).into_iter().min_by_key(|best| best.price)
            };
            let [Some(above), Some(below)] = [view & INVERTED, !view & INVERTED].map(cheaper) else { continue };
            let is_below = add(below.price, tie::DIVISOR) < above.price;
            let shown = if is_below { below } else { above };
            let bar = if self.graph.profile(operand.class).is_constant() { Bar::Constant } else { Bar::Variable };
            traits.bar = traits.bar.max(if is_below { bar } else { shown.traits.bar });
            traits.holds_fraction |= shown.traits.holds_fraction;
            counts[usize::from(is_below)] += 1;
            keeping[usize::from(is_below)] += usize::from(shown.traits.has_common_factor);
            brackets += usize::from(shown.shape == Shape::Sum && !is_below);
            // A product that is opened into this one may repeat a factor.
            let is_opened =
                matches!(shown.choice, Choice::Form(index) if self.graph.state(operand.forms[index].id).is_textbook);
            ties += tie::BRACKET * u64::from(is_opened);
            traits.has_surd |= operand.makeup.is_surd && !is_below;
        }
        let others = form.args.iter().filter(|arg| self.entries[**arg].value.is_none()).count();
        let faults = [
            (Fault::NestedFraction, traits.bar != Bar::None && traits.holds_fraction),
            (Fault::CommonFactor, (0..2).any(|side| keeping[side] > 0 && counts[side] > 1)),
            (Fault::Bracket, others == 1 && brackets == 1 && traits.bar == Bar::None),
            (Fault::Unfinished, entry.makeup.is_surd && brackets > 0 && others > 1),
            (Fault::Unreduced, self.graph.state(form.id).cancels),
        ];
        (of_faults(faults) + ties, traits)
    }
}
