//! The work on one expression, from loading to its best forms.

mod choose;
mod consult;
pub mod effort;
pub mod limits;
mod polish;
pub mod prove;
pub mod saturate;
mod sequel;
mod stages;
pub mod stats;
mod views;

use egg::Id;

use crate::Error;
use crate::cost::{Cost, Kind, Score};
use crate::engine::Engine;
use crate::engine::graph::Graph;
use crate::engine::graph::domain::Restriction;
use crate::engine::matcher::program::Stage;
use crate::error::Result;
use crate::expr::{Expr, Op};
use effort::Plan;
use limits::{Extent, Limits};
use saturate::Saturation;

/// Why the search ended.
///
/// ```
/// assert_eq!(whittle::Session::new().simplify("x + x")?.stop, Some(whittle::Stop::Saturated));
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// Everything that the effort allows for was tried.
    Saturated,
    /// The work ran out, and the result is the best so far.
    Budget,
    /// The time ran out, so that another run may give another result.
    Timeout,
}

impl Stop {
    /// The word for it in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Saturated => "saturated",
            Self::Budget => "budget",
            Self::Timeout => "timeout",
        }
    }
}

/// What the search keeps from one stage to the next.
#[derive(Default)]
pub struct Progress {
    /// Counts the passes of saturation.
    pass: u32,
    /// Counts the stages.
    stages: u32,
    /// Whether some stage ran out of budget.
    was_cut_short: bool,
    /// The last of the user's rules to join two classes.
    last_own_rule: Option<egg::Symbol>,
    /// Counts the sweeps of the user's rules, or else the passes.
    rounds: usize,
    /// None are set until the input is loaded.
    pub limits: Limits,
    /// Two classes whose meeting ends the search.
    pub goal: Option<[Id; 2]>,
    /// Whether the search on binary terms has drawn all that follows from the rules.
    is_complete: bool,
    binary_extent: Extent,
}

pub type Scored = (Score, Expr);

pub struct Runner<'e> {
    pub engine: &'e Engine,
    pub graph: Graph<'e>,
    pub root: Id,
    /// As a candidate for the result: rounded, if the result will be.
    input: Expr,
    /// Further candidates, from the search on binary terms.
    found: Vec<Expr>,
    /// How many graphs came before this one, each of which gave the next its input.
    forerunners: usize,
    /// That of the last one's winner.
    score_to_beat: Option<Score>,
}

impl<'e> Runner<'e> {
    pub fn load(engine: &'e Engine, expr: &Expr, explains: bool) -> Result<Self> {
        Self::in_graph(engine, engine.graph_for(expr, explains)?, expr)
    }

    pub fn in_graph(engine: &'e Engine, mut graph: Graph<'e>, expr: &Expr) -> Result<Self> {
        let root = graph.load(expr);
        let root = root.map_err(|error| blame(engine, &graph).unwrap_or(error))?;
        graph.finish_loading();
        graph.progress.limits = engine.limits;
        let input = graph.mode().rounding.map_or_else(|| expr.clone(), |digits| with_literals_rounded(expr, digits));
        Ok(Self { engine, graph, root, input, found: Vec::new(), forerunners: 0, score_to_beat: None })
    }

    /// Saturates, and gives the best form under each cost.
    pub fn solve(&mut self, wanted: &[Cost]) -> Result<(Vec<Scored>, Stop)> {
        let costs = &self.with_guides(wanted)[..];
        let winners = self.winners(self.engine.effort.plans(), costs)?;
        let mut winners = self.pooled(costs, winners);
        winners.truncate(wanted.len());
        Ok((winners, self.stop()))
    }

    /// Runs the stages of each plan.
    fn winners(&mut self, plans: &[Plan], costs: &[Cost]) -> Result<Vec<Scored>> {
        let mut winners: Vec<Option<Scored>> = vec![None; costs.len()];
        for (index, plan) in plans.iter().enumerate() {
            self.graph.plan = *plan;
            let wants_only_size = costs.iter().all(|cost| *cost.kind() == Kind::Size);
            self.graph.plan = Plan { wants_only_size, ..*plan };
            self.graph.forget_attempts();
            self.stage(|saturation, root| saturation.search(root));
            if index == 0 && self.consult_theory(&[(self.root, self.input.clone())], costs)? {
                self.stage(|saturation, root| saturation.search(root));
            }
            self.check_restrictions()?;
            let turn =
                |cost: &Cost| if *cost.kind() == Kind::Readable { 0 } else { 2 - usize::from(cost.is_textbook()) };
            // The terse stage polishes as it goes.
            if costs.iter().any(|cost| turn(cost) < 2) {
                self.stage(|saturation, root| saturation.polish(Stage::Polish, root));
            }
            // The graph only gains forms, so each cost is served before it gains those that the cost must not see.
            for (order, prepare) in
                [Self::prepare_textbook, Self::prepare_shapes, Self::prepare_terse].into_iter().enumerate()
            {
                if costs.iter().any(|cost| turn(cost) == order) {
                    prepare(self, costs);
                }
                if let Some(error) = blame(self.engine, &self.graph).or_else(|| self.no_value()) {
                    return Err(error);
                }
                for (cost, winner) in costs.iter().zip(&mut winners).filter(|(cost, _)| turn(cost) == order) {
                    let mut extractor = self.extractor(cost);
                    let found = self.choice(cost, &mut extractor);
                    let found = found.map(|found| self.carried_on(cost, found, extractor)).transpose()?;
                    *winner = winner.take().into_iter().chain(found).min_by_key(|(score, _)| *score);
                }
            }
        }
        Ok(winners.into_iter().flatten().collect())
    }

    fn stop(&self) -> Stop {
        let progress = &self.graph.progress;
        if progress.was_cut_short && !progress.is_complete { Stop::Budget } else { Stop::Saturated }
    }

    pub fn extent(&self) -> Extent {
        let (egraph, progress) = (&self.graph.egraph, &self.graph.progress);
        let flat = Extent { rounds: progress.rounds, classes: egraph.number_of_classes(), nodes: egraph.nodes().len() };
        flat.largest(progress.binary_extent)
    }

    fn prepare_textbook(&mut self, _: &[Cost]) {
        self.stage(|saturation, root| saturation.polish(Stage::Textbook, root));
    }

    /// Adds the forms that `expanded` and `factored` want, however heavy.
    fn prepare_shapes(&mut self, costs: &[Cost]) {
        let plan = self.graph.plan;
        let wants = |kind: Kind| costs.iter().any(|cost| *cost.kind() == kind);
        self.graph.plan = Plan { wants_expansion: wants(Kind::Expanded), wants_factors: wants(Kind::Factored), ..plan };
        self.graph.algebras = [None, None];
        self.stage(|saturation, root| saturation.reshape(root));
        self.graph.plan = plan;
    }

    fn prepare_terse(&mut self, _: &[Cost]) {
        self.stage(|saturation, root| saturation.polish(Stage::Terse, root));
    }

    /// Runs one stage on a budget of its own.
    fn stage(&mut self, work: impl FnOnce(&mut Saturation, Id)) {
        let graph = &mut self.graph;
        graph.progress.was_cut_short |= graph.budget.is_spent();
        graph.budget = graph.budget.renewed(graph.plan.work(graph.input_size()));
        if graph.is_stale() && graph.plan.grows {
            graph.rebuild();
        }
        work(&mut Saturation::new(graph), self.root);
        graph.progress.was_cut_short |= graph.budget.is_spent();
    }

    /// Looks into divisors that have cancelled out of the result, in case they are zero.
    fn check_restrictions(&mut self) -> Result<()> {
        for restriction in self.graph.restrictions().to_vec() {
            if let Restriction::Power { base: divisor, .. } | Restriction::Divisor(divisor) = restriction
                && self.graph.class(divisor).visited == 0
                && self.graph.plan.grows
            {
                Saturation::new(&mut self.graph).search_alone(divisor);
            }
            self.graph.enforce(restriction).map_err(|error| blame(self.engine, &self.graph).unwrap_or(error))?;
        }
        Ok(())
    }

    fn no_value(&self) -> Option<Error> {
        self.graph.egraph.analysis.contradiction.then(|| {
            Error::undefined("the formula is undefined everywhere: its parts need conditions that cannot all hold")
        })
    }
}

/// The error for a contradiction that a user's rule may have caused.
fn blame(engine: &Engine, graph: &Graph) -> Option<Error> {
    let rules = engine.rules().rules();
    let own =
        |label: egg::Symbol| rules.get(crate::engine::explain::rule_of(label)?).filter(|rule| !rule.file.built_in);
    let rule = graph.culprit().and(graph.culprit().and_then(own).or_else(|| own(graph.progress.last_own_rule?)))?;
    let place = format!("{}:{}", rule.file.path, rule.line);
    Some(Error::undefined(format!(
        "two different values came out equal: the formula is undefined, or a rule is wrong, such as `{}` ({place})",
        rule.name
    )))
}

/// A constant that is more than a literal stays, since rounding inside it could change every digit of it.
fn with_literals_rounded(expr: &Expr, digits: u32) -> Expr {
    expr.fold(|expr, rounded| match expr.op() {
        Op::Number(value) if value.as_small().is_none_or(|(top, bottom)| top.abs() > 9 || bottom > 1) => {
            Expr::decimal(value.round_to_digits(digits))
        }
        _ if expr.is_constant() => expr.clone(),
        op => {
            let pick = |position: usize| if op.needs_exact(position) { expr.args() } else { rounded }[position].clone();
            expr.with_args(&(0..rounded.len()).map(pick).collect::<Vec<_>>())
        }
    })
}
