//! Puts two terms in one graph, and applies the rules until they meet.

use egg::Id;

use super::limits::Extent;
use super::{Runner, Stop, blame};
use crate::cost::{Cost, Kind};
use crate::engine::matcher::program::Stage;
use crate::engine::{Engine, Step};
use crate::error::Result;
use crate::expr::Expr;

pub struct Attempt {
    pub is_proved: bool,
    /// From the left side to the right, if they were asked for.
    pub steps: Vec<Step>,
    pub stop: Stop,
    pub extent: Extent,
}

impl Engine {
    /// Whether the rules lead from both terms to a common one.
    pub fn prove(&self, left: &Expr, right: &Expr, wants_steps: bool) -> Result<Attempt> {
        let exact = Self { digits: None, ..self.clone() };
        let (runner, _) = Runner::between(&exact, left, right, false)?;
        let is_proved = runner.graph.has_met_goal();
        let steps = if is_proved && wants_steps { exact.proof(left, right)? } else { Vec::new() };
        Ok(Attempt { is_proved, steps, stop: runner.stop(), extent: runner.extent() })
    }
}

impl<'e> Runner<'e> {
    /// A graph whose root is `left`, searched until it meets `right`, whose class is given too.
    pub fn between(engine: &'e Engine, left: &Expr, right: &Expr, explains: bool) -> Result<(Self, Id)> {
        let mut graph = engine.graph_for(&(left.clone() - right.clone()), explains)?;
        let target = graph.load(right).map_err(|error| blame(engine, &graph).unwrap_or(error))?;
        let mut runner = Self::in_graph(engine, graph, left)?;
        runner.graph.progress.goal = Some([runner.root, target]);
        runner.approach(&[(runner.root, left.clone()), (target, right.clone())])?;
        runner.check_restrictions()?;
        blame(engine, &runner.graph).or_else(|| runner.no_value()).map_or(Ok((runner, target)), Err)
    }

    fn approach(&mut self, sides: &[(Id, Expr); 2]) -> Result<()> {
        let classes = sides.each_ref().map(|(class, _)| *class);
        for (index, plan) in self.engine.effort.plans().iter().enumerate() {
            self.graph.plan = *plan;
            self.graph.forget_attempts();
            // On plain patterns the flat graph is the better only at shrinking.
            let is_plain = self.graph.program.theory.as_ref().is_some_and(|theory| theory.is_whole);
            let search = |runner: &mut Self| runner.stage(|saturation, _| saturation.search_all(&classes));
            self.until_met(
                |runner| if is_plain { runner.stage(|saturation, _| saturation.shrink()) } else { search(runner) },
            );
            if index == 0
                && !self.graph.has_met_goal()
                && (self.consult_theory(sides, &[Cost::of(Kind::Size)])? || is_plain)
            {
                self.until_met(search);
            }
            if is_plain {
                break;
            }
            let shapes = [Kind::Expanded, Kind::Factored].map(Cost::of);
            for class in classes {
                self.root = class;
                self.until_met(|runner| runner.stage(|saturation, root| saturation.polish(Stage::Polish, root)));
                self.until_met(|runner| runner.prepare_shapes(&shapes));
            }
            self.root = classes[0];
        }
        Ok(())
    }

    fn until_met(&mut self, work: impl FnOnce(&mut Self)) {
        if !self.graph.has_met_goal() {
            work(self);
        }
        if !self.graph.has_met_goal() && self.graph.is_stale() {
            self.graph.rebuild();
        }
    }
}
