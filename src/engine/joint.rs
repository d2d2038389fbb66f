//! Simplifies formulas that are worked out together, so that they share what they can.

use rustc_hash::FxHashSet;

use super::{Effort, Engine};
use crate::cost::{Cost, Kind};
use crate::error::Result;
use crate::expr::{Domain, Expr, Op};
use crate::work;

/// Formulas with more subterms than this in all get one round.
const LARGEST_REFINED: u64 = 100_000;
const ROUNDS: usize = 3;

/// What the engine may take for granted of a formula, beyond that it divides by no zero.
#[derive(PartialEq)]
struct Premises {
    /// The terms that have a value only on part of the real line.
    partial_terms: FxHashSet<Expr>,
    is_complex: bool,
    is_rounded: bool,
}

impl Engine {
    /// The results, in order, at the least cost found for all of them. That is never more than the formulas' own.
    pub fn simplify_jointly(&self, formulas: &[Expr]) -> Result<Vec<Expr>> {
        let (graph, input) = (self.graph_for(&Expr::integer(0), false)?, tuple(formulas.to_vec()));
        let first = self.round(formulas)?;
        // The input is not rounded, and a further round would round twice.
        if self.digits.is_some() && input.has_decimals() {
            return Ok(graph.regrouped(&self.cost, first, true).args().to_vec());
        }
        let cheapest = |forms: Vec<Expr>| {
            let regrouped = forms.into_iter().map(|all| graph.regrouped(&self.cost, all, true));
            regrouped.min_by_key(|all| self.cost.score(all)).expect("there are forms")
        };
        if self.effort == Effort::Fast || input.subterm_count() > LARGEST_REFINED || work::is_stopped() {
            return Ok(cheapest(vec![first, input]).args().to_vec());
        }
        let starts = [Some(cheapest(vec![first, input])), self.each_alone(formulas)];
        let refined = starts.into_iter().flatten().map(|mut best| {
            for round in (0..ROUNDS).take_while(|_| !work::is_stopped()) {
                let next = if round == 0 { best.clone() } else { self.round(best.args()).unwrap_or(best.clone()) };
                if round > 0 && next == best {
                    break;
                }
                let next = graph.descended(&self.cost, next);
                if self.cost.score(&next).value() < self.cost.score(&best).value() {
                    best = next;
                } else if round > 0 {
                    break;
                }
            }
            best
        });
        Ok(cheapest(refined.collect()).args().to_vec())
    }

    /// The smallest form of each formula. Alone it has a whole budget, and so may lose what cancels only deep within.
    fn each_alone(&self, formulas: &[Expr]) -> Option<Expr> {
        let mut room = LARGEST_REFINED;
        for formula in formulas {
            room = room.checked_sub(formula.size())?;
        }
        let alone = Self { cost: Cost::of(Kind::Size), ..self.clone() };
        let results = formulas
            .iter()
            .map(|formula| work::proceed(1).ok().and_then(|()| Some(alone.simplify(formula).ok()?.result)));
        self.round(&results.collect::<Option<Vec<_>>>()?).ok()
    }

    /// Only formulas with the same premises share an e-graph: `ln(x)` in one must not make `x` positive in another.
    fn round(&self, formulas: &[Expr]) -> Result<Expr> {
        let mut groups: Vec<(Premises, Vec<usize>)> = Vec::new();
        for (index, formula) in formulas.iter().enumerate() {
            let premises = self.premises(formula);
            match groups.iter_mut().find(|(others, _)| *others == premises) {
                Some((_, members)) => members.push(index),
                None => groups.push((premises, vec![index])),
            }
        }
        let mut results = formulas.to_vec();
        for (_, members) in &groups {
            let found = self.simplify(&tuple(members.iter().map(|index| formulas[*index].clone())))?.result;
            members.iter().zip(found.args()).for_each(|(index, result)| results[*index] = result.clone());
        }
        Ok(tuple(results))
    }

    fn premises(&self, formula: &Expr) -> Premises {
        let is_total = |domain: &Domain| {
            matches!(domain, Domain::All | Domain::Real | Domain::NonZero | Domain::AwayFromZerosOf(_))
        };
        // What a case needs is no premise, so a formula with cases shares with no other.
        let mut partial_terms = FxHashSet::from_iter(formula.has_cases().then(|| formula.clone()));
        formula.for_each(|part| {
            let is_partial = match part.op() {
                Op::Pow => part.args()[1].as_rational().is_none_or(|exponent| exponent.has_even_denominator()),
                Op::Call(function) => !(0..part.args().len()).all(|index| is_total(&function.domain_at(index, false))),
                _ => false,
            };
            if is_partial && !part.is_constant() && !(*part.op() == Op::Pow && part.args()[0].is_constant()) {
                partial_terms.insert(part.clone());
            }
        });
        let is_rounded = self.digits.is_some() && formula.has_decimals();
        Premises { partial_terms, is_complex: formula.has_imaginary_unit(), is_rounded }
    }
}

/// A call of a function that no one can name, and so no rule can rewrite.
fn tuple(members: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::new(Op::Apply("(all)".into()), members)
}
