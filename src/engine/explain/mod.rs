//! The derivation of a result, from the e-graph's own explanation.

pub mod picture;
mod proof;
mod snapshots;
pub mod why;

pub use snapshots::Snapshots;

use egg::{Id, Symbol, TreeExplanation, TreeTerm};

use crate::engine::Engine;
use crate::engine::extract::{Extractor, Scope};
use crate::engine::graph::Graph;
use crate::engine::graph::analysis::Mode;
use crate::engine::graph::node::{Head, Names, Node};
use crate::engine::matcher::program::Program;
use crate::engine::search::Runner;
use crate::error::Result;
use crate::expr::{Expr, Op};
use crate::limits::recurse;
use crate::rules::{Procedure, Right};
use crate::work::Budget;

/// Every step prints the whole expression, so beyond this size no one could read them.
pub const LARGEST_EXPLAINED: u64 = 1_000;
/// How many nodes of an explanation are walked before it is given up.
const WALKING_WORK: u64 = 2_000_000;

/// One line of working.
///
/// ```
/// # use whittle::{Operation, Request, Session};
/// let steps = Session::new().ask(&Request::new(Operation::Simplify).steps(true), "x + x")?.steps;
/// assert_eq!((steps[1].expr.to_string(), &*steps[1].description), ("2*x".into(), "Combine like terms."));
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The whole formula at this point.
    pub expr: Expr,
    /// The name of the rule that led here, if one did.
    pub rule: String,
    /// What was done, in words. Empty for the starting point.
    pub description: String,
}

impl Step {
    pub(crate) fn new(expr: Expr, rule: &str, description: &str) -> Self {
        Self { expr, rule: rule.into(), description: description.into() }
    }
}

#[derive(Clone)]
struct Term {
    head: Head,
    args: Vec<Term>,
}

/// A whole term, and the rule that led to it, forwards or backwards.
pub struct Move {
    term: Term,
    pub rule: Option<usize>,
    is_backward: bool,
}

impl Engine {
    /// The working from `input` to its `result`, both included.
    pub fn steps(&self, input: &Expr, result: &Expr) -> Result<Vec<Step>> {
        let start = Step::new(input.clone(), "", "");
        let summary = |rule: &str, description: &str| Step::new(result.clone(), rule, description);
        if input == result {
            return Ok(vec![start]);
        }
        if input.size() > LARGEST_EXPLAINED {
            return Ok(vec![start, summary("simplify", "The formula is too long to show each step.")]);
        }
        // This run keeps more nodes, and so can find a zero divisor that the first did not.
        let mut runner = Runner::load(self, input, true)?;
        let (winners, _) = runner.solve(std::slice::from_ref(&self.cost))?;
        let (mut moves, is_whole) = runner.moves();
        // Taking a number out of a sum reaches the graph as the reverse of multiplying it in.
        let gather = runner.graph.program.label_of(Procedure::Gather).and_then(rule_of);
        for step in moves.iter_mut().filter(|step| step.is_backward && gather.is_some()) {
            if step.rule.is_some_and(|rule| {
                self.rules().rules()[rule].left.op() == &Op::Mul
                    && self.rules().rules()[rule].right == Right::Procedure(Procedure::Distribute)
            }) {
                (step.rule, step.is_backward) = (gather, false);
            }
        }
        let plain = runner.graph.program.laws_only();
        let show = |term: &Term| shown(&plain, runner.graph.mode(), &runner.graph.egraph.analysis.names, term);
        // After a move that cannot be shown, no later line is the work of one rule.
        let lines: Vec<_> = moves.iter().map_while(|step| Some((show(&step.term)?, step))).collect();
        let is_whole = is_whole && lines.len() == moves.len();
        let mut steps = self.tidied(lines.into_iter());
        steps.splice(..steps.len().min(1), [start]);
        steps.dedup_by(|later, earlier| later.expr == earlier.expr);

        steps.truncate(steps.iter().position(|step| step.expr == *result).map_or(usize::MAX, |position| position + 1));
        let count = steps.len();
        let last = &mut steps[count - 1];
        if last.expr == *result {
            return Ok(steps);
        }
        if runner.graph.mode().rounding.is_some() {
            steps.push(summary("round", "Work out the constants, and round them."));
        } else if !is_whole || winners[0].1 != *result {
            steps.push(summary("simplify", "Simplify what is left."));
        } else if count > 1 && respelled(&plain, runner.graph.mode(), result).as_ref() == Some(&last.expr) {
            last.expr = result.clone();
        } else {
            steps.push(summary("rewrite", "Write it in the usual way."));
        }
        Ok(steps)
    }

    /// Drops what only reorders, and every detour; joins the steps that one rule takes in a row.
    fn tidied<'m>(&self, moves: impl Iterator<Item = (Expr, &'m Move)>) -> Vec<Step> {
        let mut kept: Vec<(Expr, &Move)> = Vec::new();
        for (expr, step) in moves {
            match kept.iter().position(|(earlier, _)| *earlier == expr) {
                Some(position) => kept.truncate(position + 1),
                None if step.rule.is_none() && !kept.is_empty() => kept.last_mut().expect("there is one").0 = expr,
                None => kept.push((expr, step)),
            }
        }
        let mut steps: Vec<Step> = Vec::new();
        for (expr, step) in kept {
            let rule = step.rule.map(|rule| &self.rules().rules()[rule]);
            let mut description = rule.map_or(String::new(), |rule| rule.description.clone());
            if step.is_backward && rule.is_some() {
                description = format!("In reverse: {description}");
            }
            let step = Step { expr, rule: rule.map_or(String::new(), |rule| rule.name.clone()), description };
            if steps.last().is_some_and(|last| last.rule == step.rule && last.description == step.description) {
                steps.pop();
            }
            steps.push(step);
        }
        steps
    }
}

impl Runner<'_> {
    /// The moves from the input to the best form, the input first, and whether they are all there.
    pub fn moves(&mut self) -> (Vec<Move>, bool) {
        let scope = Scope { only_representatives: false, rounding: None };
        let mut extractor = Extractor::new(&self.graph, &self.engine.cost, scope, self.root);
        extractor.best();
        let chosen = extractor.chosen_forms();
        let target = self.graph.snapshot_of(self.root, &chosen, &mut Vec::new());
        self.moves_to(target)
    }

    fn moves_to(&mut self, target: Id) -> (Vec<Move>, bool) {
        self.graph.rebuild();
        let proof = self.graph.egraph.explain_id_equivalence(self.root, target).explanation_trees;
        let mut walk = Walk {
            current: initial(&proof[0]),
            path: Vec::new(),
            moves: Vec::new(),
            budget: Budget::new(WALKING_WORK),
        };
        walk.moves.push(Move { term: walk.current.clone(), rule: None, is_backward: false });
        walk.proof(&proof);
        (walk.moves, !walk.budget.is_spent())
    }
}

struct Walk {
    current: Term,
    /// The arguments to follow from the top to the subterm that is being rewritten.
    path: Vec<usize>,
    moves: Vec<Move>,
    budget: Budget,
}

impl Walk {
    fn proof(&mut self, proof: &TreeExplanation<Node>) {
        for tree in proof {
            if self.budget.spend(1).is_err() {
                return;
            }
            if let Some(label) = tree.forward_rule.or(tree.backward_rule) {
                *self.path.iter().fold(&mut self.current, |term, index| &mut term.args[*index]) = initial(tree);
                let _ = self.budget.spend(size(&self.current) * 20);
                self.moves.push(Move {
                    term: self.current.clone(),
                    rule: rule_of(label),
                    is_backward: tree.forward_rule.is_none(),
                });
            }
            for (index, child) in tree.child_proofs.iter().enumerate() {
                self.path.push(index);
                recurse(|| self.proof(child));
                self.path.pop();
            }
        }
    }
}

pub fn rule_of(label: Symbol) -> Option<usize> {
    label.as_str().parse().ok()
}

fn initial(tree: &TreeTerm<Node>) -> Term {
    Term {
        head: tree.node.head.clone(),
        args: tree.child_proofs.iter().map(|proof| recurse(|| initial(&proof[0]))).collect(),
    }
}

fn size(term: &Term) -> u64 {
    1 + term.args.iter().map(|arg| recurse(|| size(arg))).sum::<u64>()
}

/// A term in the usual order and spelling, by way of a graph in which no rule fires.
fn shown(plain: &Program, mode: Mode, names: &Names, term: &Term) -> Option<Expr> {
    fn add(graph: &mut Graph, term: &Term) -> Id {
        let args = term.args.iter().map(|arg| recurse(|| add(graph, arg))).collect();
        graph.build(Node { head: term.head.clone(), args })
    }
    let mut graph = Graph::new(plain, Mode { rounding: None, ..mode }, false, 0, WALKING_WORK);
    graph.egraph.analysis.names = names.clone();
    let root = add(&mut graph, term);
    graph.finish_loading();
    graph.written(root)
}

/// As [`shown`], for an expression.
fn respelled(plain: &Program, mode: Mode, expr: &Expr) -> Option<Expr> {
    let mut graph = Graph::new(plain, Mode { rounding: None, ..mode }, false, 0, WALKING_WORK);
    let root = graph.load(expr).ok()?;
    graph.finish_loading();
    graph.written(root)
}
