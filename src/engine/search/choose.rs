//! Picks a cost's winner among the forms that the graph offers, by measuring each as it is printed.

use super::{Runner, Scored};
use crate::cost::{Cost, Kind, balanced};
use crate::engine::extract::{Extractor, Scope};
use crate::expr::{Expr, Op};

/// How many classes may be priced in all while trying alternatives for one cost.
const REFINING_WORK: usize = 60_000;
/// A larger input is not bracketed anew for its depth.
const LARGEST_BALANCED: u64 = 10_000;
/// For a larger input, a cost gets no help from the others. It is measured as they see it, with nothing shared.
const LARGEST_GUIDED: u64 = 1_000;

impl<'e> Runner<'e> {
    /// The costs, and after them the other built-in ones if their winners may suit one of them better than its own.
    ///
    /// `size` and `readable` go alone: their extraction needs no help, and they must be quick.
    pub(super) fn with_guides(&self, costs: &[Cost]) -> Vec<Cost> {
        let goes_alone = |cost: &Cost| cost.is_built_in() && matches!(cost.kind(), Kind::Size | Kind::Readable);
        let is_guided = !costs.iter().all(goes_alone)
            && self.input.size() <= LARGEST_GUIDED
            && self.engine.effort != super::effort::Effort::Fast;
        let is_new = |guide: &Cost| !costs.iter().any(|cost| cost.is_built_in() && cost.kind() == guide.kind());
        costs.iter().cloned().chain(Cost::built_in().take_while(|_| is_guided).filter(is_new)).collect()
    }

    /// The winner of each cost once it has seen those of all the others. `readable` keeps its own.
    pub(super) fn pooled(&self, costs: &[Cost], mut winners: Vec<Scored>) -> Vec<Scored> {
        if winners.len() > 1 {
            let mut pool: Vec<Expr> = winners.iter().map(|(_, winner)| winner.clone()).collect();
            for cost in costs.iter().filter(|cost| !cost.is_additive()) {
                pool.extend(winners.iter().map(|(_, winner)| self.bracketed(cost, winner.clone())));
            }
            for (cost, winner) in costs.iter().zip(&mut winners).filter(|(cost, _)| *cost.kind() != Kind::Readable) {
                let others = pool.iter().map(|form| self.scored(cost, form.clone()));
                *winner = others.fold(winner.clone(), |best, other| if other.0 < best.0 { other } else { best });
            }
        }
        winners
    }

    pub(super) fn extractor<'a>(&'a self, cost: &'a Cost) -> Extractor<'a, 'e> {
        let scope = Scope { only_representatives: false, rounding: self.graph.mode().rounding };
        Extractor::new(&self.graph, cost, scope, self.root)
    }

    pub(super) fn choice(&self, cost: &Cost, extractor: &mut Extractor) -> Option<Scored> {
        let mut candidates = self.candidates(cost, extractor, !cost.is_additive());
        // A change that mends no fault, and saves neither a function nor more than minus signs, would be a surprise.
        let weight = |op: &Op| u64::from(*op != Op::Neg) + u64::from(matches!(op, Op::Call(_) | Op::Apply(_)));
        let unsigned = |expr: &Expr| {
            expr.fold(|part, args: &[u64]| args.iter().copied().fold(weight(part.op()), u64::saturating_add))
        };
        if let [(score, best), (typed, input)] = &candidates[..]
            && *cost.kind() == Kind::Readable
            && cost.is_built_in()
            && self.graph.mode().rounding.is_none()
            && score.tie >= typed.tie
            && unsigned(best) >= unsigned(input)
            && !self.graph.mode().style.is_derived
        {
            return candidates.pop();
        }
        candidates.into_iter().min_by_key(|(score, _)| *score)
    }

    /// Forms of the input with their scores, the extractor's choice first and the input last.
    ///
    /// With `varies`, each class of the best form so far is also given each of its other forms in turn.
    pub fn candidates(&self, cost: &Cost, extractor: &mut Extractor, varies: bool) -> Vec<Scored> {
        let finished = |expr: Expr| self.scored(cost, self.bracketed(cost, expr));
        let mut found = Vec::new();
        if !self.engine.rules().rules().is_empty() {
            found.extend(extractor.best().map(finished));
            if cost.is_shared() {
                found.extend(extractor.shared_forms().into_iter().chain([self.input.clone()]).map(finished));
            }
            let mut lowest = varies.then(|| extractor.best()).flatten().map(|best| finished(best).0);
            let mut pending = if varies { extractor.alternatives() } else { Vec::new() };
            let mut tried = rustc_hash::FxHashSet::default();
            let mut index = 0;
            while index < pending.len() && tried.len() * extractor.len() < REFINING_WORK {
                let (class, form) = pending[index];
                index += 1;
                if !tried.insert((class, form)) {
                    continue;
                }
                let before = extractor.force(class, Some(form));
                let candidate = extractor.best().map(finished);
                match &candidate {
                    Some((score, _)) if lowest.is_none_or(|lowest| *score < lowest) => {
                        lowest = Some(*score);
                        pending.extend(extractor.alternatives());
                    }
                    _ => drop(extractor.force(class, before)),
                }
                found.extend(candidate);
            }
        }
        found.extend(self.found.iter().cloned().map(finished));
        found.push(self.scored(cost, self.input.clone()));
        found
    }

    pub(super) fn scored(&self, cost: &Cost, expr: Expr) -> Scored {
        (cost.score_in(&expr, self.graph.mode().style), expr)
    }

    /// With its sums and products bracketed to suit the cost, where the laws allow.
    fn bracketed(&self, cost: &Cost, expr: Expr) -> Expr {
        let may_balance = self.graph.input_size() < LARGEST_BALANCED && self.graph.program.laws.are_of_a_ring();
        if *cost.kind() == Kind::Depth && may_balance {
            balanced(&expr)
        } else {
            self.graph.regrouped(cost, expr, false)
        }
    }
}
