//! A rule set compiled for matching: its laws, and its rewrites indexed by timing and operator.

use egg::Symbol;
use rustc_hash::FxHashMap;

use super::laws::Laws;
use super::pattern::{Hole, Pattern, Translator};
use crate::engine::graph::features;
use crate::engine::graph::node::{Head, Names};
use crate::engine::theory::Theory;
use crate::expr::Function;
use crate::rules::{Condition, Procedure, Right, Rule, RuleSet, Timing};

#[derive(Debug)]
pub struct Program {
    /// The names that the rules use. A line's own names are numbered after them.
    pub names: Names,
    pub laws: Laws,
    rewrites: Vec<Rewrite>,
    /// For each stage and kind of head, the features needed and the rewrite's index.
    index: Vec<Vec<(u64, usize)>>,
    own_function_index: FxHashMap<(Stage, u32), Vec<(u64, usize)>>,
    pub has_own_rules: bool,
    pub needs_every_node: bool,
    /// The user's patterns again, for the search on binary terms.
    pub theory: Option<Theory>,
}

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

const STAGES: usize = Stage::Unfold as usize + 1;
const HEADS: usize = 7 + Function::ALL.len();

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
    /// The left side is only an operator over unused holes, so there is nothing to match.
    pub fits_every_node: bool,
}

#[derive(Clone, Debug)]
pub enum Action {
    Build(Pattern),
    Run(Procedure),
}

impl Program {
    pub fn compile(rules: &RuleSet, complex: bool) -> Self {
        // Calls of operations are opaque in the graph, and `i` makes a line complex, so such rules could never match.
        let can_match = |rule: &Rule| {
            rule.both_ways || (!rule.left.has_operations() && (complex || !rule.left.has_imaginary_unit()))
        };
        let in_force =
            rules.rules().iter().enumerate().filter(|(_, rule)| (rule.complex || !complex) && can_match(rule));
        let mut names = Names::default();
        let mut laws = Laws::default();
        let needs_every_node = rules.rules().iter().any(|rule| !rule.file.built_in);
        let theory = needs_every_node.then(|| Theory::compile(&Vec::from_iter(in_force.clone()), complex)).flatten();
        let mut firing: Vec<_> = in_force.filter(|(_, rule)| !laws.absorb(rule, &mut names)).collect();
        firing
            .retain(|(_, rule)| !matches!(rule.right, Right::Procedure(called) if !laws.allow(called, rule.left.op())));
        let mut program = Self {
            names,
            laws,
            rewrites: Vec::with_capacity(firing.len()),
            index: vec![Vec::new(); STAGES * HEADS],
            own_function_index: FxHashMap::default(),
            has_own_rules: false,
            needs_every_node,
            theory,
        };
        for (position, rule) in firing {
            for rewrite in program.rewrites_of(position, rule) {
                program.register(rewrite);
            }
        }
        program
    }

    /// A program that sorts and flattens as this one does, and rewrites nothing.
    pub fn laws_only(&self) -> Self {
        Self { laws: self.laws.without_parity(), ..Self::compile(&RuleSet::empty(), false) }
    }

    /// A rule over this program's names, compiled under its laws.
    pub fn rewrites_for(&self, rule: &Rule) -> Vec<Rewrite> {
        Self { names: self.names.clone(), ..self.laws_only() }.rewrites_of(0, rule)
    }

    /// The label of a rule that calls this procedure.
    pub fn label_of(&self, procedure: Procedure) -> Option<Symbol> {
        self.rewrites
            .iter()
            .find(|rewrite| matches!(rewrite.to, Action::Run(called) if called == procedure))
            .map(|rewrite| rewrite.label)
    }

    fn rewrites_of(&mut self, position: usize, rule: &Rule) -> Vec<Rewrite> {
        let laws = &self.laws;
        let mut rewrites = Vec::new();
        for (from, to) in rule.directions() {
            let mut translator = Translator { names: &mut self.names, holes: Vec::new(), laws };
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
                computes: self.theory.is_some() && !rule.file.built_in,
                fits_every_node: false,
            };
            if rewrite.from.has_like_operands() {
                rewrites.push(Rewrite { from: rewrite.from.collected(), ..rewrite.clone() });
            }
            rewrites.extend(rewrite.in_longer_chains(laws));
            rewrites.push(rewrite);
        }
        rewrites.into_iter().map(|rewrite| rewrite.prepared(laws)).collect()
    }

    fn register(&mut self, rewrite: Rewrite) {
        let mut needs = rewrite.from.needs(&rewrite.holes);
        let mut stages = vec![rewrite.stage];
        match rewrite.stage {
            // These also see forms that are not normal, which leave no features.
            Stage::Own => (needs, self.has_own_rules) = (needs & features::OWN_FUNCTION, true),
            // What a comparison needs may be proved only after the term was built.
            Stage::Eager if rewrite.conditions.iter().any(|condition| matches!(condition, Condition::Compare(..))) => {
                stages.push(Stage::Shrink);
            }
            _ => {}
        }
        let entry = (needs, self.rewrites.len());
        for stage in stages {
            match &rewrite.from {
                Pattern::Node(Head::Apply(name), _) => {
                    self.own_function_index.entry((stage, *name)).or_default().push(entry)
                }
                Pattern::Node(head, _) => self.index[slot(stage, head)].push(entry),
                Pattern::Hole(_) => {
                    self.index[stage as usize * HEADS..][..HEADS].iter_mut().for_each(|list| list.push(entry))
                }
            }
        }
        self.rewrites.push(rewrite);
    }

    /// Whether some `unfold` rule is about this function.
    pub fn unfolds(&self, head: &Head) -> bool {
        let is_about_it =
            |rewrite: &Rewrite| matches!(rewrite.from.leading_call(), Some(Pattern::Node(called, _)) if called == head);
        matches!(head, Head::Call(_) | Head::Apply(_))
            && (self.candidates(Stage::Unfold, head, u64::MAX).next().is_some()
                || self.candidates(Stage::Unfold, &Head::Pow, u64::MAX).any(is_about_it))
    }

    /// The rewrites of a stage that might match a node with this head, whose arguments have these features.
    pub fn candidates(&self, stage: Stage, head: &Head, features: u64) -> impl Iterator<Item = &Rewrite> + use<'_> {
        let named = match head {
            Head::Apply(name) => self.own_function_index.get(&(stage, *name)).map_or(&[][..], Vec::as_slice),
            _ => &[],
        };
        let entries = named.iter().chain(&self.index[slot(stage, head)]);
        entries.filter(move |(needs, _)| needs & !features == 0).map(|(_, rewrite)| &self.rewrites[*rewrite])
    }
}

fn slot(stage: Stage, head: &Head) -> usize {
    stage as usize * HEADS
        + match head {
            Head::Number(_) => 0,
            Head::Variable(_) => 1,
            Head::Constant(_) => 2,
            Head::Add => 3,
            Head::Mul => 4,
            Head::Pow => 5,
            Head::Apply(_) => 6,
            Head::Call(function) => 7 + *function as usize,
        }
}

impl Rewrite {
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

    fn prepared(mut self, laws: &Laws) -> Self {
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
        let is_unused = |arg: &Pattern| matches!(arg, Pattern::Hole(hole) if self.holes[*hole].unused);
        self.fits_every_node = self.conditions.is_empty()
            && matches!(&self.from, Pattern::Node(Head::Add | Head::Mul | Head::Pow, args) if args.len() == 2 && args.iter().all(is_unused));
        put_most_telling_first(&mut self.from, laws, &self.holes);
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
