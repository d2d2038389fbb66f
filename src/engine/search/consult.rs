//! Hands terms to the search on binary terms, and brings what it finds into the flat graph.

use egg::Id;
use rustc_hash::FxHashMap;

use super::Runner;
use crate::cost::Cost;
use crate::engine::extract::{Extractor, Scope};
use crate::engine::graph::REORDER;
use crate::engine::search::effort::loading_work;
use crate::engine::theory::{Link, Side, Task};
use crate::error::Result;
use crate::expr::Expr;

impl Runner<'_> {
    /// Each side is a class with the term that it was loaded from. Tells whether the graph has gained anything.
    pub(super) fn consult_theory(&mut self, sides: &[(Id, Expr)], costs: &[Cost]) -> Result<bool> {
        let (Some(theory), Some(cost)) = (&self.graph.program.theory, costs.first()) else { return Ok(false) };
        if self.graph.egraph.analysis.contradiction {
            return Ok(false);
        }
        let (mut terms, mut loaded) = (Vec::new(), FxHashMap::default());
        for (class, input) in sides {
            let Some((side, best)) = self.side(*class, input, cost) else { return Ok(false) };
            for (term, id) in [(&side.input, *class), (&side.best, best)] {
                // Two sides that are written alike are equal, though the graph may group them differently.
                if let Some(twin) = loaded.insert(term.clone(), id) {
                    self.graph.unite(twin, id, *REORDER);
                }
            }
            terms.push(side);
        }
        let (effort, limits, explains) = (self.engine.effort, self.engine.limits, self.graph.explains());
        let Some(findings) = theory.explore(Task { sides: terms, costs, effort, limits, explains }) else {
            return Ok(false);
        };

        let progress = &mut self.graph.progress;
        progress.was_cut_short |= !findings.is_saturated;
        progress.is_complete = findings.is_saturated && theory.is_whole;
        progress.binary_extent = findings.extent;
        if self.graph.mode().rounding.is_none() {
            self.found = findings.forms;
        }
        let most_nodes = self.graph.progress.limits.nodes.take();
        findings.links.iter().try_for_each(|link| self.join(link, &mut loaded))?;
        self.graph.progress.limits.nodes = most_nodes;
        Ok(!findings.links.is_empty())
    }

    /// Also gives the id of the best term itself, from which an explanation must go on.
    fn side(&mut self, class: Id, input: &Expr, cost: &Cost) -> Option<(Side, Id)> {
        let scope = Scope { only_representatives: false, rounding: None };
        let mut extractor = Extractor::new(&self.graph, cost, scope, class);
        let best = extractor.best();
        // A rounded input is not quite equal to its class.
        let input = if self.graph.mode().rounding.is_some() { best.clone()? } else { input.clone() };
        let Some(best) = best.filter(|best| cost.score(best) < cost.score(&input)) else {
            return Some((Side { best: input.clone(), input }, class));
        };
        let chosen = self.graph.explains().then(|| extractor.chosen_forms());
        let id = chosen.map_or(class, |chosen| self.graph.snapshot_of(class, &chosen, &mut Vec::new()));
        Some((Side { input, best }, id))
    }

    /// A term is loaded only once, since the graph may have come to flatten it in another way.
    fn join(&mut self, Link { from, to, rule }: &Link, loaded: &mut FxHashMap<Expr, Id>) -> Result<()> {
        let graph = &mut self.graph;
        graph.budget = graph.budget.renewed(loading_work(from.subterm_count() + to.subterm_count()));
        for term in [from, to] {
            if !loaded.contains_key(term) {
                loaded.insert(term.clone(), graph.load(term)?);
            }
        }
        graph.unite(loaded[from], loaded[to], rule.unwrap_or(*REORDER));
        Ok(())
    }
}
