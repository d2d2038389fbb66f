//! Looks at one saturation from several sides: under many costs, as a graph, and rule by rule.

use rustc_hash::FxHashSet;

use super::stats::RuleStats;
use super::{Runner, Scored};
use crate::cost::Cost;
use crate::engine::Engine;
use crate::engine::explain::LARGEST_EXPLAINED;
use crate::engine::explain::picture::Picture;
use crate::error::Result;
use crate::expr::Expr;
use crate::rules::{Procedure, Right, Timing};

pub struct BestForms {
    /// For each cost.
    pub winners: Vec<Expr>,
    /// The best different forms under the first cost, best first.
    pub forms: Vec<Scored>,
}

impl Engine {
    pub fn best_forms(&self, expr: &Expr, costs: &[Cost], form_count: usize) -> Result<BestForms> {
        let mut runner = Runner::load(self, expr, false)?;
        let (winners, _) = runner.solve(costs)?;
        let mut forms = Vec::new();
        if let (Some(cost), 1..) = (costs.first(), form_count) {
            forms.extend(winners.iter().map(|(_, winner)| (cost.score(winner), winner.clone())));
            forms.extend(runner.candidates(cost, &mut runner.extractor(cost), true));
            // The winner stays first even where a form that its cost would not choose is smaller.
            forms.retain(|(score, _)| *score >= winners[0].0);
            forms.sort_by_key(|(score, _)| *score);
            let mut seen = FxHashSet::default();
            forms.retain(|(_, form)| seen.insert(form.clone()));
            forms.truncate(form_count);
        }
        Ok(BestForms { winners: winners.into_iter().map(|(_, winner)| winner).collect(), forms })
    }

    pub fn picture(&self, expr: &Expr) -> Result<Picture> {
        let mut runner = Runner::load(self, expr, false)?;
        runner.solve(std::slice::from_ref(&self.cost))?;
        Ok(runner.picture())
    }

    /// What each rule did for one expression, in the order of the rule set.
    pub fn rule_stats(&self, expr: &Expr) -> Result<Vec<RuleStats>> {
        let rules = self.rules().rules();
        let mut graph = self.graph_for(expr, false)?;
        graph.stats = Some(vec![RuleStats::default(); rules.len()]);
        let mut runner = Runner::in_graph(self, graph, expr)?;
        let (winners, _) = runner.solve(std::slice::from_ref(&self.cost))?;
        let mut stats = runner.graph.stats.take().unwrap_or_default();
        if expr.size() > LARGEST_EXPLAINED || winners[0].1 == *expr {
            return Ok(stats);
        }
        // Explaining would distort the times, so it has a run of its own.
        let mut runner = Runner::load(self, expr, true)?;
        runner.solve(std::slice::from_ref(&self.cost))?;
        let used: FxHashSet<usize> = runner.moves().0.iter().filter_map(|step| step.rule).collect();
        let unfolded =
            used.iter().any(|rule| matches!(rules[*rule].right, Right::Procedure(Procedure::Unfold | Procedure::Open)));
        for (position, stats) in stats.iter_mut().enumerate() {
            let helped = unfolded && rules[position].timing == Timing::Unfold && stats.matches > 0;
            stats.uses = u64::from(used.contains(&position) || helped);
        }
        Ok(stats)
    }

    /// Whether the rule at this position states a law, and so is compiled into the matcher and never fires.
    pub fn is_law(&self, position: usize) -> bool {
        crate::engine::matcher::laws::Laws::default()
            .absorb(&self.rules().rules()[position], &mut crate::engine::graph::node::Names::default())
    }
}
