//! Prints a sum: each term added or subtracted, whichever is cheaper, and one of them first.

use smallvec::SmallVec;

use super::prices::{INFINITE, Price, add, is_plainly_less, tie};
use super::write::without_minus;
use super::{Extractor, Form, NEGATED, PLAIN, Shape, View};
use crate::engine::graph::node::Head;
use crate::expr::{Expr, Op, order};

pub struct Term {
    /// One class, or all the constants that are rounded together.
    parts: SmallVec<[usize; 2]>,
    /// Plain and negated.
    prices: [Price; 2],
}

pub struct Terms {
    terms: SmallVec<[Term; 4]>,
    leads_negative: bool,
}

impl Extractor<'_, '_> {
    pub(super) fn terms(&self, parts: &[usize]) -> Terms {
        let mut terms: SmallVec<[Term; 4]> = SmallVec::new();
        let (mut constants, mut leader) = (None, None);
        for &position in parts {
            let entry = &self.entries[position];
            let profile = self.graph.profile(entry.class);
            if leader.is_none_or(|(rank, _)| profile.rank.compare(rank).is_gt()) {
                leader = Some((&profile.rank, profile.negative));
            }
            if entry.is_rounded
                && let Some(first) = constants.replace(constants.unwrap_or(terms.len()))
            {
                terms[first].parts.push(position);
                terms[first].prices =
                    [self.rounded_price(position, PLAIN).min(self.rounded_price(position, NEGATED)); 2];
                continue;
            }
            let price = |view: View| {
                let best = &entry.best[view];
                add(
                    best.price,
                    if entry.must_not_nest && best.shape == Shape::Bracketed { self.prices.nesting } else { 0 },
                )
            };
            terms.push(Term { parts: SmallVec::from_slice(&[position]), prices: [price(PLAIN), price(NEGATED)] });
        }
        Terms { terms, leads_negative: leader.is_some_and(|(_, negative)| negative) }
    }

    /// What a term costs when it follows another, and whether it is then subtracted.
    fn following(&self, term: &Term, view: View) -> (Price, bool) {
        (add(term.prices[view], self.prices.plus), false)
            .min((add(term.prices[view ^ NEGATED], self.prices.subtract), true))
    }

    pub(super) fn sum_price(&self, sum: &Terms, view: View) -> Price {
        let total = sum.terms.iter().map(|term| self.following(term, view).0).fold(0, add);
        if total == INFINITE {
            return INFINITE;
        }
        let may_lead = if self.graph.program.laws.of(&Head::Add).commutative { sum.terms.len() } else { 1 };
        let led_by = |term: &Term| add(total - self.following(term, view).0, term.prices[view]);
        let cheapest = sum.terms[..may_lead].iter().map(led_by).min().unwrap_or(INFINITE);
        add(cheapest, if sum.leads_negative != (view == NEGATED) { tie::NEGATIVE_LEAD } else { 0 })
    }

    /// Lists the terms, with those of inner sums in their place.
    fn open_sum(&self, form: &Form, parts: &mut Vec<usize>) {
        for arg in &form.args {
            let best = &self.entries[*arg].best;
            match self.spliced(*arg, View::from(best[NEGATED].price < best[PLAIN].price), &Head::Add) {
                Some(inner) => crate::limits::recurse(|| self.open_sum(inner, parts)),
                None => parts.push(*arg),
            }
        }
    }

    pub(super) fn write_sum(&mut self, form: &Form, view: View) -> Expr {
        let mut parts = Vec::new();
        self.open_sum(form, &mut parts);
        let sum = self.terms(&parts);
        let mut written: Vec<(Expr, bool, &Term)> = Vec::with_capacity(sum.terms.len());
        for term in &sum.terms {
            let is_subtracted = self.following(term, view).1;
            let expr = self.write_term(term, view ^ View::from(is_subtracted));
            // Only once a constant is worked out, or a bracket has given up its minus, is a term's sign known.
            let is_number = matches!(expr.op(), Op::Number(_));
            let (unsigned, flips) =
                if is_number || self.style.is_some() { without_first_minus(&expr) } else { (expr, false) };
            written.push((unsigned, is_subtracted != flips, term));
        }
        let mut first = 0;
        if self.graph.program.laws.of(&Head::Add).commutative {
            written.sort_by_cached_key(|(expr, ..)| order::term_key(expr));
            // The order yields where another term is cheaper to start with: `1 - x`.
            let trade = |a: &Term, b: &Term| add(a.prices[view], self.following(b, view).0);
            // Among real constants the order means little, so even a tie goes to one with no minus: `5 - 2*sqrt(6)`.
            let is_constant = written.iter().all(|(expr, ..)| expr.is_constant() && !expr.has_imaginary_unit());
            for (index, (.., term)) in written.iter().enumerate() {
                let (with_this, as_it_is) = (trade(term, written[first].2), trade(written[first].2, term));
                if is_plainly_less(with_this, as_it_is) || (is_constant && with_this < as_it_is) {
                    first = index;
                }
            }
        }
        if self.style.is_some() && self.graph.program.laws.of(&Head::Add).commutative {
            first = without_leading_minus(&mut written);
        }
        let (expr, is_subtracted, term) = written.remove(first);
        let start = if is_subtracted { self.write_term(term, view) } else { expr };
        written
            .into_iter()
            .fold(start, |sum, (expr, is_subtracted, _)| if is_subtracted { sum - expr } else { sum + expr })
    }

    fn write_term(&mut self, term: &Term, view: View) -> Expr {
        match term.parts[..] {
            [position] => self.write(position, view),
            _ => self.rounded(&Op::Add, &term.parts.iter().map(|position| (*position, view)).collect::<Vec<_>>()),
        }
    }
}

/// Which of the sorted terms goes first, so that the sum starts with no minus that it need not have.
///
/// A short polynomial in one variable is turned round where that will do: `1 + 3*x - x^2`. Else it keeps its order.
fn without_leading_minus(terms: &mut [(Expr, bool, &Term)]) -> usize {
    const LONGEST_TURNED: usize = 12;
    const DEEPEST_TURNED: u32 = 6;
    let is_added = |(term, is_subtracted, _): &(Expr, bool, &Term)| !is_subtracted && !term.has_imaginary_unit();
    let has_one_variable = |terms: &[(Expr, bool, &Term)]| {
        terms.iter().flat_map(|(term, ..)| term.variables()).collect::<std::collections::BTreeSet<_>>().len() == 1
    };
    let is_short =
        terms.len() <= LONGEST_TURNED && terms.iter().all(|(term, ..)| is_within_depth(term, DEEPEST_TURNED));
    if terms[0].1 && is_short && has_one_variable(terms) {
        if terms.last().is_some_and(is_added) {
            terms.reverse();
        } else if terms.iter().all(|(term, ..)| !term.any(|part| matches!(part.op(), Op::Call(_) | Op::Apply(_)))) {
            return 0;
        }
    }
    terms.iter().position(is_added).filter(|_| terms[0].1).unwrap_or(0)
}

/// A term without the minus of its first factor, and whether it had one.
fn without_first_minus(term: &Expr) -> (Expr, bool) {
    match (term.op(), term.args()) {
        (Op::Mul | Op::Div, [first, second]) => match crate::limits::recurse(|| without_first_minus(first)) {
            (unsigned, true) => (term.with_args(&[unsigned, second.clone()]), true),
            _ => (term.clone(), false),
        },
        _ => without_minus(term),
    }
}

fn is_within_depth(expr: &Expr, depth: u32) -> bool {
    expr.args().iter().all(|arg| depth > 0 && is_within_depth(arg, depth - 1))
}
