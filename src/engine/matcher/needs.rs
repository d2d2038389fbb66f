//! What a node must have for a rewrite to match it. Most attempts end here, before any matching.

use super::index::Candidates;
use super::laws::Laws;
use super::pattern::Pattern;
use super::rewrite::{Action, Rewrite, Stage};
use crate::engine::graph::Graph;
use crate::engine::graph::features::{self, Spread};
use crate::engine::graph::node::{Head, Node};
use crate::engine::procedures;
use crate::rules::{Condition, Test};

#[derive(Clone, Debug, Default)]
pub struct Needs {
    /// The features of heads of which the graph must hold one, unless there are none.
    one_head_of: u64,
    pub spread: Spread,
    /// The features of each operand, where their order is fixed.
    in_place: Vec<u64>,
}

impl Needs {
    pub fn of(rewrite: &Rewrite, laws: &Laws) -> Self {
        let Pattern::Node(head, args) = &rewrite.from else { return Self::default() };
        // In a sum or product most numbers can be implied by a shared factor or a coefficient.
        let numbers_are_implied = matches!(head, Head::Add | Head::Mul);
        let need = |arg: &Pattern| match arg {
            Pattern::Hole(hole) if rewrite.holes[*hole].must_be_number && !numbers_are_implied => features::NUMBER,
            Pattern::Node(Head::Number(value), _)
                if numbers_are_implied && !value.is_zero() && (*head == Head::Add || !value.is_one()) =>
            {
                0
            }
            _ => own_features(arg, rewrite),
        };
        let spread = Spread::of(args.iter().map(need));
        // A user's rules also see forms that are not normal, which leave no features.
        if rewrite.stage == Stage::Own {
            return Self {
                spread: Spread { anywhere: spread.anywhere & features::OWN_FUNCTION, twice: 0 },
                ..Self::default()
            };
        }
        let is_fixed = !laws.of(head).commutative && !laws.of(head).associative;
        let (own, one_head_of) = match rewrite.to {
            Action::Run(procedure) => (procedures::needs(procedure, head), procedures::needs_one_of(procedure)),
            Action::Build(_) => Default::default(),
        };
        let spread = Spread { anywhere: spread.anywhere | own.anywhere, twice: spread.twice | own.twice };
        Self { one_head_of, spread, in_place: args.iter().filter(|_| is_fixed).map(need).collect() }
    }

    pub fn allow_heads(&self, heads: u64) -> bool {
        self.one_head_of == 0 || self.one_head_of & heads != 0
    }
}

fn own_features(part: &Pattern, rewrite: &Rewrite) -> u64 {
    let (Pattern::Node(head, args), whole) = (part, &rewrite.from) else { return 0 };
    let carried = |arg: &Pattern| own_features(arg, rewrite) & features::CARRIED;
    // Arithmetic on holes that are bound elsewhere is matched by its value, which may have any form.
    let is_computed = || part.all_holes(&|hole| whole.occurrences(hole) > part.occurrences(hole));
    match head {
        Head::Add if is_computed() => 0,
        Head::Mul => {
            let is_all_holes = args.iter().all(|arg| matches!(arg, Pattern::Hole(_))) && !is_computed();
            args.iter().map(carried).fold(if is_all_holes { features::PRODUCT } else { 0 }, |all, arg| all | arg)
        }
        Head::Pow if part.as_divisor_hole().is_some() => 0,
        Head::Pow => {
            let own = match (&args[0], args[1].as_number()) {
                _ if matches!(args[1], Pattern::Hole(hole) if rewrite.holes[hole].tests.contains(&Test::Fraction)) => {
                    features::ROOT
                }
                _ if is_no_number(&args[1], rewrite) => features::SYMBOLIC_POWER,
                (Pattern::Hole(_), _) if is_computed() => 0,
                (_, Some(exponent)) => features::POWER | features::of_exponent(exponent),
                (Pattern::Hole(hole), None) if whole.occurrences(*hole) == 1 => features::POWER,
                _ => 0,
            };
            own | carried(&args[0])
        }
        _ => features::of_head(head),
    }
}

/// Whether a condition says so.
fn is_no_number(part: &Pattern, rewrite: &Rewrite) -> bool {
    rewrite.conditions.iter().any(|condition| match condition {
        Condition::Test(Test::Variable, [operand]) => operand == part,
        Condition::Not(inner) => matches!(&**inner, Condition::Test(Test::Number, [operand]) if operand == part),
        _ => false,
    })
}

impl<'p> Graph<'p> {
    /// The rewrites of a stage that might match a node.
    #[inline]
    pub fn candidates(&self, stage: Stage, node: &Node) -> Candidates<'p> {
        let features = node.args.iter().map(|arg| self.class(*arg).features);
        let operands = || if stage == Stage::Own { Spread::ALL } else { Spread::of(features) };
        self.program.candidates(stage, &node.head, self.egraph.analysis.heads, operands)
    }

    /// Whether each operand has what the pattern in its place needs.
    pub(super) fn has_in_place(&self, rewrite: &Rewrite, node: &Node) -> bool {
        let (needs, patterns) = (&rewrite.needs.in_place, rewrite.from.args());
        needs.len() != node.args.len()
            || needs.iter().zip(patterns).zip(&node.args).all(|((needs, pattern), arg)| match pattern {
                Pattern::Hole(hole) if node.head != Head::Pow || patterns[1].as_number().is_none() => {
                    self.may_stand_for(&rewrite.holes[*hole], *arg)
                }
                _ => needs & !self.class(*arg).features == 0,
            })
    }
}
