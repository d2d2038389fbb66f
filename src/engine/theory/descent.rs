//! A series of runs. A small graph mostly finds a smaller term already, and starting afresh from that gets further than
//! going on would. A run that finds nothing is followed by a larger one.
//! The last has all the room, and the input too, since a rule may not be reversible.

use super::run::Run;
use super::schedule::Allowance;
use super::{Link, Theory};
use crate::cost::Cost;
use crate::engine::Effort;
use crate::engine::search::limits::{Extent, Limits};
use crate::expr::Expr;
use crate::work;

const ROUNDS: usize = 500;
const MOST_RUNS: usize = 40;
/// The nodes of the first run, beside a few for each symbol.
const FIRST_ROOM: usize = 300;
const WORK_PER_NODE: u64 = 50;
/// A larger term would fill the graph before the rules had been round once.
const LARGEST_TERM: u64 = 2_000;
const LARGEST_SATURATED: u64 = 30;

/// One term to make cheaper, or two to bring together.
pub struct Task<'a> {
    pub sides: Vec<Side>,
    /// The first guides the search.
    pub costs: &'a [Cost],
    pub effort: Effort,
    pub limits: Limits,
    pub explains: bool,
}

pub struct Side {
    pub input: Expr,
    pub best: Expr,
}

#[derive(Default)]
pub struct Findings {
    pub links: Vec<Link>,
    /// Forms of the first side, each the best so far under some cost.
    pub forms: Vec<Expr>,
    pub is_saturated: bool,
    pub extent: Extent,
}

impl Theory {
    /// None if no rule bears on the terms.
    pub fn explore(&self, mut task: Task) -> Option<Findings> {
        let rules = Some(self.bearing_on(task.sides.iter().flat_map(|side| [&side.input, &side.best])));
        let rules = rules.filter(|rules| !rules.is_empty())?;
        let mut findings = Findings::default();
        let fits = |expr: &Expr| expr.size() <= LARGEST_TERM;
        if !task.sides.iter().all(|side| fits(&side.best)) {
            return Some(findings);
        }
        let most = task.limits.nodes.unwrap_or_else(|| self.room(task.effort));
        let size: u64 = task.sides.iter().map(|side| side.best.size()).sum();
        let first = most.min(FIRST_ROOM + 4 * size as usize);
        let (rounds, is_single) = (task.limits.rounds.unwrap_or(ROUNDS), task.limits.rounds.is_some());
        // A number of rounds that the user has set is not to be spent on starting afresh.
        let (mut nodes, mut pads) = if is_single { (most, true) } else { (first, false) };
        // The limits that the user sets should be the ones that bind.
        let work_per_node = WORK_PER_NODE * if is_single || task.limits.nodes.is_some() { 100 } else { 1 };
        for _ in 0..MOST_RUNS {
            let is_last = nodes == most;
            let starts: Vec<Vec<&Expr>> =
                task.sides.iter().map(|side| side.starts(is_last && fits(&side.input))).collect();
            let has_inputs = task.sides.iter().zip(&starts).all(|(side, starts)| starts.contains(&&side.input));
            let work = work_per_node * (nodes as u64 + 1_000);
            let mut run =
                Run::new(self, &starts, task.explains).saturated(self, &rules, Allowance { rounds, nodes, work, pads });
            findings.extent = findings.extent.largest(run.extent());
            if let Some(clash) = run.clash() {
                return Some(Findings { links: vec![clash], ..findings });
            }
            if let Some(way) = run.meeting() {
                findings.add(way, &task.sides[0].best, &task.sides[1].best);
                break;
            }
            findings.is_saturated = run.is_saturated && has_inputs;
            let has_improved = findings.take_cheaper(&mut run, &mut task);
            // Nothing beats a lone symbol, so a further run could only tell whether the rules saturate.
            let may_saturate = |side: &Side| run.is_saturated && side.input.size() <= LARGEST_SATURATED;
            let is_least = matches!(&task.sides[..], [only] if only.best.args().is_empty() && !may_saturate(only));
            let may_pad = !pads && rules.iter().any(|rule| rule.top.is_none());
            (nodes, pads) = match () {
                () if findings.is_saturated || is_least || is_single || work::is_stopped() => break,
                () if run.is_saturated => (most, false),
                () if has_improved => (first, false),
                () if is_last => break,
                () if nodes == first && may_pad => (first, true),
                () if 10 * nodes > most => (most, false),
                () => (5 * nodes, false),
            };
        }
        Some(findings)
    }

    /// How many nodes a graph may have. Beside procedures the flat graph does most of the work.
    fn room(&self, effort: Effort) -> usize {
        let nodes = match effort {
            Effort::Fast => 1_000,
            Effort::Normal => 10_000,
            Effort::Max => 100_000,
        };
        if self.has_procedures { nodes / 4 } else { nodes }
    }
}

impl Side {
    fn starts(&self, with_input: bool) -> Vec<&Expr> {
        [&self.best].into_iter().chain((with_input && self.input != self.best).then_some(&self.input)).collect()
    }
}

impl Findings {
    fn add(&mut self, way: Vec<Link>, from: &Expr, to: &Expr) {
        self.links.extend(way);
        self.links.push(Link { from: from.clone(), to: to.clone(), rule: None });
    }

    /// Notes the terms that beat the best so far, and tells whether one does so under the first cost.
    fn take_cheaper(&mut self, run: &mut Run, task: &mut Task) -> bool {
        let mut has_improved = false;
        // The first cost comes last, since it moves the best on from where the run started.
        for (rank, cost) in task.costs.iter().enumerate().rev() {
            for (index, (side, term)) in task.sides.iter_mut().zip(run.cheapest(cost)).enumerate() {
                let form = run.written(&term);
                if cost.score(&form) < cost.score(&side.best) {
                    self.add(run.way_to(index, &term), &side.best, &form);
                    self.forms.extend((index == 0).then(|| form.clone()));
                    if rank == 0 {
                        (side.best, has_improved) = (form, true);
                    }
                }
            }
        }
        has_improved
    }
}
