//! The chain of rules from one side of an equation to the other.

use super::{LARGEST_EXPLAINED, Step, Term, rule_of, shown};
use crate::cost::{Cost, Kind};
use crate::engine::Engine;
use crate::engine::search::Runner;
use crate::engine::theory::{Side, Task};
use crate::error::Result;
use crate::expr::Expr;

impl Engine {
    /// The working from `left` to `right`, both included, which are known to meet.
    pub(in crate::engine) fn proof(&self, left: &Expr, right: &Expr) -> Result<Vec<Step>> {
        let start = Step::new(left.clone(), "", "");
        let summary = |description: &str| vec![start.clone(), Step::new(right.clone(), "", description)];
        if left == right {
            return Ok(vec![start]);
        }
        if left.size().max(right.size()) > LARGEST_EXPLAINED {
            return Ok(summary("The formula is too long to show each step."));
        }
        if let Some(lines) = self.chain_of_own_rules(left, right)? {
            return Ok([start].into_iter().chain(lines).collect());
        }
        let (mut runner, target) = Runner::between(self, left, right, true)?;
        let (moves, is_whole) = if runner.graph.has_met_goal() { runner.moves_to(target) } else { (Vec::new(), false) };
        let plain = runner.graph.program.laws_only();
        let show = |term: &Term| shown(&plain, runner.graph.mode(), &runner.graph.egraph.analysis.names, term);
        let lines: Option<Vec<_>> = moves.iter().map(|step| Some((show(&step.term)?, step))).collect();
        let Some(lines) = lines.filter(|_| is_whole) else {
            return Ok(summary("The chain of rules is too long to show."));
        };
        let mut steps = self.tidied(lines.into_iter());
        if steps.len() < 2 {
            return Ok(summary("Reorder and regroup, as the laws allow."));
        }
        steps[0] = start;
        steps.last_mut().expect("there are two").expr = right.clone();
        Ok(steps)
    }

    /// The flat graph may take several rules in one line, so the user's rules are first tried on binary terms alone.
    fn chain_of_own_rules(&self, left: &Expr, right: &Expr) -> Result<Option<Vec<Step>>> {
        let graph = self.graph_for(&(left.clone() - right.clone()), false)?;
        let sides = [left, right].map(|side| Side { input: side.clone(), best: side.clone() }).into();
        let task =
            Task { sides, costs: &[Cost::of(Kind::Size)], effort: self.effort, limits: self.limits, explains: true };
        let lines = graph.program.theory.as_ref().and_then(|theory| theory.chain(task));
        let step = |(term, label, is_backward)| {
            let rule = &self.rules().rules()[rule_of(label)?];
            let description = match (is_backward && !rule.both_ways, &*rule.description) {
                (false, description) => description.into(),
                (true, "") => "In reverse.".into(),
                (true, description) => format!("In reverse: {description}"),
            };
            Some(Step::new(term, &rule.name, &description))
        };
        Ok(lines.and_then(|lines| lines.into_iter().map(step).collect()))
    }
}
