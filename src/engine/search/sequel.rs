//! Starts afresh from a winner, until that gains nothing.
//!
//! The search follows the lightest forms, and the late stages only offer spellings. So a winner may hold forms that no
//! rule has looked at, and in a new graph those are where the search begins.

use egg::Id;

use super::effort::{Plan, RESCALING, SEQUEL};
use super::{Runner, Scored};
use crate::ErrorKind;
use crate::cost::{Cost, Kind};
use crate::engine::Engine;
use crate::engine::extract::Extractor;
use crate::engine::graph::node::Head;
use crate::engine::matcher::program::Stage;
use crate::error::Result;
use crate::expr::{Expr, Function, Op, Rational};

/// A smaller winner has no gain left in it, and a larger one would take too long.
const SIZES: std::ops::RangeInclusive<u64> = 13..=2_000;
/// In a smaller winner, a new spelling of a sum seldom leads to a gain that the sharper tests do not foresee.
const SMALLEST_RESPELT: u64 = 48;
const MOST_SEQUELS: usize = 6;

impl Runner<'_> {
    /// `extractor` is the one that wrote the winner.
    pub(super) fn carried_on(&self, cost: &Cost, winner: Scored, mut extractor: Extractor) -> Result<Scored> {
        let size = self.may_go_on(&winner).then(|| winner.1.size()).filter(|size| SIZES.contains(size));
        let Some(plan) = size.and_then(|size| self.plan_for(cost, &winner, size, &extractor)) else {
            return Ok(winner);
        };
        let is_rounded = self.graph.mode().rounding.is_some();
        let Some(start) = (if is_rounded { extractor.best_with_spare_digits() } else { Some(winner.1.clone()) }) else {
            return Ok(winner);
        };
        let engine = Engine { complex: self.graph.mode().complex, ..self.engine.clone() };
        let searched = Runner::load(&engine, &start, false).and_then(|runner| {
            let score_to_beat = Some(runner.scored(cost, winner.1.clone()).0);
            Runner { forerunners: self.forerunners + 1, score_to_beat, ..runner }
                .winners(&[plan], std::slice::from_ref(cost))
        });
        match searched.map(|mut found| self.scored(cost, found.remove(0).1)) {
            Ok(found) if found.0 < winner.0 => Ok(found),
            Err(error) if error.kind() == ErrorKind::Undefined && !is_rounded => Err(error),
            _ => Ok(winner),
        }
    }

    fn may_go_on(&self, (score, winner): &Scored) -> bool {
        let (graph, limits) = (&self.graph, self.engine.limits);
        // A user's rules are saturated in full, and a user's limits are for one graph.
        let is_built_in = !graph.program.has_own_rules && limits.rounds.is_none() && limits.nodes.is_none();
        let has_gained = self.score_to_beat.map_or_else(|| *winner != self.input, |before| *score < before);
        is_built_in
            && graph.plan.grows
            && !graph.explains()
            && self.forerunners < MOST_SEQUELS
            && has_gained
            && !graph.is_abandoned()
    }

    /// How to go on from a winner, if it may be unfinished.
    fn plan_for(&self, cost: &Cost, (score, winner): &Scored, size: u64, extractor: &Extractor) -> Option<Plan> {
        let graph = &self.graph;
        let has_faults = *cost.kind() == Kind::Readable && score.tie > 0;
        let is_worth_a_look =
            !graph.plan.wants_only_size || winner.is_constant() || (size >= SMALLEST_RESPELT && !graph.mode().decimals);
        let is_unfinished = !cost.is_additive()
            || has_faults
            || graph.progress.was_cut_short
            || (is_worth_a_look && extractor.written_forms().any(|form| self.is_unsearched(form)))
            || self.has_new_angle(extractor)
            || has_common_bracket(winner);
        if is_unfinished {
            Some(SEQUEL)
        } else {
            (graph.mode().decimals && has_spare_number(winner)).then_some(RESCALING)
        }
    }

    /// Another spelling of a monomial or of a call leads nowhere.
    fn is_unsearched(&self, form: Id) -> bool {
        let (graph, node) = (&self.graph, self.graph.node(form));
        let was_searched = graph.representative(form) == form && graph.state(form).tried & 1 << Stage::Grow as u8 != 0;
        !was_searched && (node.head == Head::Add || graph.has_bracket(node))
    }

    /// The `unfold` rules relate only the angles of a graph's input, and the winner has a new one beside others.
    fn has_new_angle(&self, extractor: &Extractor) -> bool {
        let graph = &self.graph;
        let calls = extractor.written_forms().map(|form| graph.node(form));
        let angles = calls.filter(|node| graph.program.unfolds(&node.head, graph.egraph.analysis.heads));
        let (count, is_new) = angles
            .fold((0, false), |(count, is_new), node| (count + 1, is_new || !graph.class(node.args[0]).is_argument));
        count > 1 && is_new
    }
}

/// Whether some product could do with a number fewer, as `2.5*y*(4.1*x + 3)` can.
fn has_spare_number(expr: &Expr) -> bool {
    // For each part, how many numbers could take up a change of its scale. A sum has one if each of its terms has.
    let counted = expr.try_fold(|part, args: &[u8]| {
        let count = match (part.op(), args) {
            (Op::Number(value), _) => u8::from(!value.has_size_of(&Rational::ONE)),
            (Op::Mul | Op::Div, [a, b]) => a + b,
            (Op::Add | Op::Sub, [a, b]) => *a.min(b),
            (Op::Neg | Op::Call(Function::Sqrt | Function::Cbrt), [only]) => *only,
            (Op::Pow, [base, _]) if part.args()[1].as_rational().is_some_and(|power| power.is_integer()) => *base,
            _ => 0,
        };
        if count > 1 { Err(()) } else { Ok(count) }
    });
    counted.is_err()
}

/// Whether two terms of a sum have the same bracket as a factor.
fn has_common_bracket(expr: &Expr) -> bool {
    let is_sum = |part: &Expr| matches!(part.op(), Op::Add | Op::Sub);
    // For each part, the brackets among the factors of its terms.
    let brackets = expr.try_fold(|part, args: &[Vec<Expr>]| {
        let of_factor =
            |at: usize| if is_sum(&part.args()[at]) { vec![part.args()[at].clone()] } else { args[at].clone() };
        match part.op() {
            Op::Add | Op::Sub if args[0].iter().any(|bracket| args[1].contains(bracket)) => Err(()),
            Op::Add | Op::Sub => Ok(args.concat()),
            Op::Mul => Ok([of_factor(0), of_factor(1)].concat()),
            Op::Neg | Op::Div | Op::Pow => Ok(of_factor(0)),
            _ => Ok(Vec::new()),
        }
    });
    brackets.is_err()
}
