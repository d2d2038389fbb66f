//! One direction of a rule, compiled.

use egg::Symbol;

use super::laws::Laws;
use super::needs::Needs;
use super::pattern::{Hole, Pattern, Translator};
use crate::engine::graph::node::{Head, Names};
use crate::rules::{Condition, Procedure, Right, Rule, Timing};

/// The groups of rewrites that are tried together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stage {
    Eager,
    /// Built-in patterns that make a term smaller.
    Shrink,
    Grow,
    /// The user's untagged rules, which are tried on every node.
    Own,
    Polish,
    Terse,
    Textbook,
    Unfold,
}

/// One direction of a rule.
#[derive(Clone, Debug)]
pub struct Rewrite {
    /// The rule's position in its set.
    pub rule: usize,
    /// The position again, as egg's explanations carry it.
    pub label: Symbol,
    pub from: Pattern,
    pub to: Action,
    pub conditions: Vec<Condition<Pattern>>,
    pub holes: Vec<Hole>,
    pub stage: Stage,
    pub shrinks: bool,
    /// Whether it is part of the user's theory, so that its right side works out the numbers that it matched.
    pub computes: bool,
    /// It calls a procedure, and its left side says no more than its needs do.
    pub needs_no_matching: bool,
    pub needs: Needs,
}

#[derive(Clone, Debug)]
pub enum Action {
    Build(Pattern),
    Run(Procedure),
}

impl Rewrite {
    /// The rewrites of the rule at this position in its set.
    pub fn all_of(position: usize, rule: &Rule, laws: &Laws, names: &mut Names, has_theory: bool) -> Vec<Self> {
        if matches!(rule.right, Right::Procedure(called) if !laws.allow(called, rule.left.op())) {
            return Vec::new();
        }
        let mut rewrites = Vec::new();
        for (from, to) in rule.directions() {
            let mut translator = Translator { names, holes: Vec::new(), laws };
            let from = translator.pattern(&from);
            let to = match to {
                Right::Pattern(to) => Action::Build(translator.pattern(&to)),
                Right::Procedure(procedure) => Action::Run(procedure),
            };
            let conditions: Vec<_> =
                rule.conditions.iter().map(|condition| condition.map(|side| translator.pattern(side))).collect();
            let hole_count = translator.holes.len();
            let shrinks = matches!(&to, Action::Build(to) if to.size() < from.size()
                && (0..hole_count).all(|hole| to.occurrences(hole) <= from.occurrences(hole)));
            let stage = match rule.timing {
                Timing::Eager => Stage::Eager,
                Timing::Search if !rule.file.built_in && matches!(to, Action::Build(_)) => Stage::Own,
                Timing::Search if shrinks => Stage::Shrink,
                Timing::Search => Stage::Grow,
                Timing::Polish => Stage::Polish,
                Timing::Terse => Stage::Terse,
                Timing::Textbook => Stage::Textbook,
                Timing::Unfold => Stage::Unfold,
            };
            let holes = vec![Hole::default(); hole_count];
            let rewrite = Rewrite {
                rule: position,
                label: position.to_string().into(),
                from,
                to,
                conditions,
                holes,
                stage,
                shrinks,
                computes: has_theory && !rule.file.built_in,
                needs_no_matching: false,
                needs: Needs::default(),
            };
            if rewrite.from.has_like_operands() {
                rewrites.push(Rewrite { from: rewrite.from.collected(), ..rewrite.clone() });
            }
            rewrites.extend(rewrite.in_longer_chains(laws));
            rewrites.push(rewrite);
        }
        rewrites.into_iter().map(|rewrite| rewrite.prepared(laws, rule.file.built_in)).collect()
    }

    pub fn is_tried_in(&self, stage: Stage) -> bool {
        // What a comparison needs may be proved only after the term was built.
        let compares = || self.conditions.iter().any(|condition| matches!(condition, Condition::Compare(..)));
        self.stage == stage || (self.stage == Stage::Eager && stage == Stage::Shrink && compares())
    }

    /// For an operator that associates but does not commute: the same rewrite with operands before it, after it, or both.
    fn in_longer_chains(&self, laws: &Laws) -> Vec<Self> {
        let (Pattern::Node(head, args), Action::Build(to)) = (&self.from, &self.to) else { return Vec::new() };
        if !laws.of(head).associative || laws.of(head).commutative {
            return Vec::new();
        }
        let extended = |(before, after): (bool, bool)| {
            let context = |wanted: bool, offset: usize| wanted.then_some(Pattern::Hole(self.holes.len() + offset));
            let within = |middle: &[Pattern]| {
                let members = context(before, 0).into_iter().chain(middle.iter().cloned()).chain(context(after, 1));
                Pattern::Node(head.clone(), members.collect())
            };
            let holes = vec![Hole::default(); self.holes.len() + 2];
            Self { from: within(args), to: Action::Build(within(std::slice::from_ref(to))), holes, ..self.clone() }
        };
        [(true, false), (false, true), (true, true)].map(extended).into()
    }

    fn prepared(mut self, laws: &Laws, is_built_in: bool) -> Self {
        for (number, hole) in self.holes.iter_mut().enumerate() {
            let is_this = |operand: &Pattern| *operand == Pattern::Hole(number);
            let test_of_this = |condition: &Condition<Pattern>| match condition {
                Condition::Test(test, [operand]) if is_this(operand) => Some(*test),
                _ => None,
            };
            hole.tests = self.conditions.iter().filter_map(test_of_this).collect();
            hole.must_be_number = hole.tests.iter().any(|test| test.needs_number());
            hole.repeats = self.from.occurrences(number) > 1;
            let built = if let Action::Build(to) = &self.to { Some(to) } else { None };
            let mut readers = self.conditions.iter().flat_map(Condition::operands).chain(built);
            hole.unused = !hole.repeats && readers.all(|reader| reader.occurrences(number) == 0);
        }
        let is_hole = |arg: &Pattern| matches!(arg, Pattern::Hole(_));
        let is_bare = matches!(&self.from, Pattern::Node(Head::Add | Head::Mul | Head::Pow, args) if args.len() == 2 && args.iter().all(is_hole));
        self.needs_no_matching =
            self.conditions.is_empty() && self.holes.iter().all(|hole| hole.unused) && (is_bare || is_built_in);
        put_most_telling_first(&mut self.from, laws, &self.holes);
        self.needs = Needs::of(&self, laws);
        self
    }
}

/// Orders the operands that may come in any order, so that those which bind holes or fail soonest are tried first.
fn put_most_telling_first(pattern: &mut Pattern, laws: &Laws, holes: &[Hole]) {
    let Pattern::Node(head, args) = pattern else { return };
    args.iter_mut().for_each(|arg| put_most_telling_first(arg, laws, holes));
    if laws.of(head).commutative {
        args.sort_by_key(|arg| match arg {
            Pattern::Node(Head::Number(_), _) if *head == Head::Add => 2,
            Pattern::Node(Head::Number(_), _) => 0,
            _ if arg.as_divisor_hole().is_some() => 3,
            Pattern::Node(..) => 1,
            Pattern::Hole(hole) if holes[*hole].must_be_number => 4,
            Pattern::Hole(hole) if holes[*hole].repeats => 5,
            Pattern::Hole(_) => 6,
        });
    }
}
