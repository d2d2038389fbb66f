//! What became of one rule on one expression.
//!
//! The saturated graph is searched for ever looser versions of the rule. The first to match tells what the rule lacked.

use std::cmp::Reverse;

use egg::Id;

use super::LARGEST_EXPLAINED;
use crate::Error;
use crate::cost::Score;
use crate::engine::Engine;
use crate::engine::graph::Graph;
use crate::engine::matcher::program::{Program, Rewrite, Stage};
use crate::engine::search::Runner;
use crate::error::Result;
use crate::expr::{Expr, Name, Op};
use crate::rules::{Condition, Right, Rule, Timing, is_hole};
use crate::work::Budget;

/// The holes that stand for a part left out. No rule can name them so.
const WILDCARD: &str = "? ";
const WORK_PER_PROBE: u64 = 300_000;

pub enum Why {
    /// It says that an operator commutes or associates, and so never fires.
    Law,
    /// The line is complex, and the rule is not tagged so.
    OnlyReal,
    /// It is about an operation such as `diff`, which is carried out before the search.
    Operation,
    Matched(Place, Fate),
    /// The condition as it is written, and as it stands there.
    Unproved(Place, [Condition; 2]),
    /// It would match but for these parts: each as the rule wants it, and as it is found.
    Near(Place, Vec<[Expr; 2]>),
    /// Nothing has the shape of this side.
    Absent(Expr),
}

/// A term that a side of the rule fits, and what each of its pattern variables stands for there.
pub struct Place {
    pub term: Expr,
    pub bindings: Vec<(Name, Expr)>,
}

/// What came of a match.
pub enum Fate {
    /// The derivation of the result has a step by the rule.
    Used,
    /// The search did not apply it there, or its procedure had nothing to offer.
    Idle,
    /// What it gave, and the form that was cheaper.
    Lost([(Expr, Score); 2]),
    /// The result was reached in another way.
    Needless,
}

/// A version of one direction of a rule.
struct Probe {
    pattern: Expr,
    to: Right,
    lacks: Lack,
}

enum Lack {
    Nothing,
    /// The conditions from this position on.
    Conditions(usize),
    /// The parts that the wildcards replace, in order.
    Parts(Vec<Expr>),
}

impl Engine {
    /// What the rule at this position has to do with the result for an expression.
    pub fn why(&self, position: usize, expr: &Expr) -> Result<Why> {
        if expr.size() > LARGEST_EXPLAINED {
            return Err(Error::limit(format!("only a formula of up to {LARGEST_EXPLAINED} symbols is explained")));
        }
        let rule = &self.rules().rules()[position];
        let mut runner = Runner::load(self, expr, true)?;
        runner.solve(std::slice::from_ref(&self.cost))?;
        Ok(match () {
            () if runner.graph.mode().complex && !rule.complex => Why::OnlyReal,
            () if self.is_law(position) => Why::Law,
            () if rule.left.has_operations() => Why::Operation,
            () if rule.left.has_imaginary_unit() && !runner.graph.mode().complex && !rule.both_ways => {
                Why::Absent(rule.left.clone())
            }
            () => {
                let probes = probes(rule);
                let rewrites = Vec::from_iter(probes.iter().map(|probe| probe.compiled(rule, runner.graph.program)));
                match first_match(runner.graph, &probes, &rewrites) {
                    Some((probe, place)) => self.told(position, expr, probe, place)?,
                    None => Why::Absent(rule.left.clone()),
                }
            }
        })
    }

    fn told(&self, position: usize, expr: &Expr, probe: &Probe, mut place: Place) -> Result<Why> {
        Ok(match &probe.lacks {
            Lack::Nothing => {
                let fate = self.fate(position, expr, &probe.to, &place)?;
                Why::Matched(place, fate)
            }
            Lack::Conditions(first) => {
                let condition = self.rules().rules()[position].conditions[*first].clone();
                let instance = condition.map(|operand| put_in(&place.bindings, operand));
                Why::Unproved(place, [condition, instance])
            }
            Lack::Parts(parts) => {
                let filled = |pattern: &Expr| put_in(&place.bindings, pattern);
                let pairs = parts.iter().enumerate().map(|(index, part)| [filled(part), filled(&wildcard(index))]);
                let pairs = pairs.filter(|[wanted, found]| wanted != found).collect();
                place.bindings.retain(|(name, _)| !name.starts_with(WILDCARD));
                Why::Near(place, pairs)
            }
        })
    }

    fn fate(&self, position: usize, expr: &Expr, to: &Right, place: &Place) -> Result<Fate> {
        let stats = self.rule_stats(expr)?[position];
        if stats.uses > 0 {
            return Ok(Fate::Used);
        }
        if let Right::Pattern(to) = to {
            let (given, kept) = (put_in(&place.bindings, to), self.simplify(&place.term)?);
            // The built-in rules count on the arithmetic that is done as their results are built.
            let given = if self.rules().rules()[position].file.built_in { given.folded() } else { given };
            let score = self.cost.score(&given);
            if score >= kept.after && given != kept.result {
                return Ok(Fate::Lost([(given, score), (kept.result, kept.after)]));
            }
        }
        Ok(if stats.matches == 0 { Fate::Idle } else { Fate::Needless })
    }
}

impl Probe {
    fn compiled(&self, rule: &Rule, program: &Program) -> Vec<Rewrite> {
        let kept = match self.lacks {
            Lack::Nothing => rule.conditions.len(),
            Lack::Conditions(first) => first,
            Lack::Parts(_) => 0,
        };
        // With the same pattern on the right, every hole is read, and so is bound.
        let (left, right) = (self.pattern.clone(), Right::Pattern(self.pattern.clone()));
        let conditions = rule.conditions[..kept].to_vec();
        let loose = Rule { left, right, conditions, both_ways: false, timing: Timing::Search, ..rule.clone() };
        program.rewrites_for(&loose).into_iter().rev().map(|rewrite| Rewrite { stage: Stage::Own, ..rewrite }).collect()
    }
}

/// From the rule itself to its bare top operator.
fn probes(rule: &Rule) -> Vec<Probe> {
    let mut probes = Vec::new();
    for (from, to) in rule.directions() {
        let mut add = |pattern, lacks| probes.push(Probe { pattern, to: to.clone(), lacks });
        add(from.clone(), Lack::Nothing);
        (0..rule.conditions.len()).for_each(|first| add(from.clone(), Lack::Conditions(first)));
        for (pattern, part) in with_one_part_out(&from) {
            add(pattern, Lack::Parts(vec![part]));
        }
        if from.args().len() > 1 && matches!(from.op(), Op::Call(_) | Op::Apply(_)) {
            let wildcards = Vec::from_iter((0..from.args().len()).map(wildcard));
            add(from.with_args(&wildcards), Lack::Parts(from.args().to_vec()));
        }
    }
    probes.sort_by_key(|probe| match &probe.lacks {
        Lack::Nothing => (0, 0),
        Lack::Conditions(first) => (1, (rule.conditions.len() - first) as u64),
        Lack::Parts(parts) => (2, parts.iter().map(Expr::size).sum()),
    });
    probes
}

/// The pattern with a wildcard for each of its parts in turn, the last first, and that part.
fn with_one_part_out(pattern: &Expr) -> Vec<(Expr, Expr)> {
    let mut versions = Vec::new();
    for (index, arg) in pattern.args().iter().enumerate().rev() {
        for (loose, part) in with_one_part_out(arg).into_iter().chain([(wildcard(0), arg.clone())]) {
            let mut args = pattern.args().to_vec();
            args[index] = loose;
            versions.push((pattern.with_args(&args), part));
        }
    }
    versions
}

fn wildcard(index: usize) -> Expr {
    Expr::variable(format!("{WILDCARD}{index}"))
}

/// The first probe that matches, at the most telling node that it fits: an outer one of the input's, and no mere number.
fn first_match<'p>(
    mut graph: Graph<'p>,
    probes: &'p [Probe],
    rewrites: &'p [Vec<Rewrite>],
) -> Option<(&'p Probe, Place)> {
    let forms = (0..graph.egraph.nodes().len()).map(Id::from);
    let mut forms = Vec::from_iter(forms.filter(|form| graph.state(*form).weight > 0));
    forms.sort_by_key(|form| {
        (!graph.is_loaded(*form), graph.value(*form).is_some(), graph.is_loaded(*form).then_some(Reverse(*form)))
    });
    probes.iter().zip(rewrites).find_map(|(probe, rewrites)| {
        graph.budget = Budget::new(WORK_PER_PROBE);
        let found = forms.iter().find_map(|form| {
            let node = graph.node(*form).clone();
            rewrites.iter().find_map(|rewrite| graph.matches(rewrite, Some(*form), &node).into_iter().next())
        })?;
        graph.budget = Budget::new(WORK_PER_PROBE);
        let bound = |(name, id): (Name, &Option<Id>)| Some((name, graph.written((*id)?)?));
        let bindings = holes_in_order(&probe.pattern).into_iter().zip(&found.bindings).map(bound);
        let bindings: Vec<_> = bindings.collect::<Option<_>>()?;
        Some((probe, Place { term: put_in(&bindings, &probe.pattern), bindings }))
    })
}

/// As the matcher numbers them.
fn holes_in_order(pattern: &Expr) -> Vec<Name> {
    let mut names = Vec::new();
    pattern.for_each(|part| match part.op() {
        Op::Variable(name) if is_hole(name) && !names.contains(name) => names.push(name.clone()),
        _ => {}
    });
    names
}

fn put_in(bindings: &[(Name, Expr)], pattern: &Expr) -> Expr {
    pattern.substitute(|name| bindings.iter().find(|(hole, _)| hole == name).map(|(_, term)| term.clone()))
}
