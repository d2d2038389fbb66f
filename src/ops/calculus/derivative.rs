//! Applies the table of derivatives to an expression as it is written, once for each distinct subterm.

use rustc_hash::{FxHashMap, FxHashSet};

use super::pattern::in_pairs;
use super::table::{Match, Table};
use crate::Error;
use crate::engine::{Effort, Engine};
use crate::error::Result;
use crate::expr::{Cases, Expr, Function, Name, Op, Relation};
use crate::limits::recurse;
use crate::ops::polynomial::factor;
use crate::rules::Rule;
use crate::work::Budget;

const HIGHEST_ORDER: i64 = 1000;

/// How many rules in a row may hand a term on, before they are taken to go round in a circle.
const LONGEST_HANDOVER: usize = 500;

const WORK_PER_TERM: u64 = 60;
const BYTES_PER_TERM: u64 = 1000;
const WORK: u64 = 200_000_000;

/// What writing one symbol of a step counts for.
const WORK_PER_SYMBOL: u64 = 400;

/// What it costs to load and extract one subterm between two orders.
const WORK_PER_SUBTERM: u64 = 200;
const FACTORING_WORK: u64 = 10_000_000;
const LONGEST_LEFT_UNFACTORED: u64 = 30;

pub struct Derivative {
    pub expr: Expr,
    /// As the rules gave it. Cancelling may have lost some of its restrictions.
    pub uncancelled: Option<Expr>,
}

/// The only variable, or else `x`.
pub fn default_variable(expr: &Expr) -> Name {
    expr.only_variable().unwrap_or_else(|| "x".into())
}

/// The answer to `diff(f)`, `diff(f, x)`, `diff(f, x, 3)` or `diff(f, x, y)`. A first derivative is not simplified.
pub fn diff(engine: &Engine, args: &[Expr], is_of_derivative: bool) -> Result<Derivative> {
    let mut engine = engine.exact_for(&args[0]);
    let variables = match args {
        [body] => vec![Expr::variable(default_variable(body))],
        _ => variables_in_turn(&args[1..])?,
    };
    // The derivative of a constant is zero, which would hide that it has no value.
    let effort = std::mem::replace(&mut engine.effort, Effort::Fast);
    engine.simplify(&args[0])?;
    engine.effort = effort;

    let budget = Budget::new(WORK);
    let mut result = args[0].clone();
    for (turn, variable) in variables.iter().enumerate() {
        if turn > 0 || is_of_derivative {
            result = compact(&engine, &result, &budget)?;
        }
        result = derivative(&engine, &result, variable, &budget)?;
    }
    if (variables.len() <= 1 && !is_of_derivative) || result.size() <= LONGEST_LEFT_UNFACTORED {
        return Ok(Derivative { expr: result, uncancelled: None });
    }
    let mut best = compact(&engine, &result, &budget)?;
    if variables.len() > 2 && best.size() > LONGEST_LEFT_UNFACTORED {
        // What is shortest at a low order can be a bad start: `tan` is better kept than turned into `sin/cos`.
        let factored = budget.share(FACTORING_WORK, |budget| {
            variables.iter().try_fold(args[0].clone(), |last, variable| {
                factor(&engine, &derivative(&engine, &last, variable, budget)?, budget)
            })
        });
        best = smaller(best, factored);
    }
    if let Some(restored) = with_quotients_of(&args[0], &best) {
        let restored = budget.pay_for(|| engine.simplify(&restored))??.result;
        best = std::cmp::min_by_key(restored, best, Expr::size);
    }
    Ok(Derivative { expr: best, uncancelled: Some(result) })
}

/// The form with the tangents and cotangents of `body` put back, if cancelling has taken any apart.
fn with_quotients_of(body: &Expr, form: &Expr) -> Option<Expr> {
    use Function::{Cos, Cosh, Cot, Coth, Sin, Sinh, Tan, Tanh};
    let mut dividends = FxHashMap::default();
    body.for_each(|part| {
        let (top, bottom) = match part.op() {
            Op::Call(Tan) => (Sin, Cos),
            Op::Call(Cot) => (Cos, Sin),
            Op::Call(Tanh) => (Sinh, Cosh),
            Op::Call(Coth) => (Cosh, Sinh),
            _ => return,
        };
        let call = |function| Expr::call(function, part.args().iter().cloned());
        dividends.insert(call(top), part.clone() * call(bottom));
    });
    let restored = form.fold(|part, args| dividends.get(part).cloned().unwrap_or_else(|| part.with_args(args)));
    (restored != *form).then_some(restored)
}

fn smaller(form: Expr, attempt: Result<Expr>) -> Expr {
    attempt.ok().filter(|other| other.size() < form.size()).unwrap_or(form)
}

/// A derivative in a form that is fit to be differentiated again.
///
/// The engine gives up on cancelling a long quotient, and each order would then square the denominator. The factored
/// form grows slowly whatever the order, so the smaller of the two is taken.
fn compact(engine: &Engine, derivative: &Expr, budget: &Budget) -> Result<Expr> {
    budget.spend(WORK_PER_SUBTERM * derivative.subterm_count())?;
    let simplified = budget.pay_for(|| engine.simplify(derivative))??;
    if simplified.result.size() <= LONGEST_LEFT_UNFACTORED {
        return Ok(simplified.result);
    }
    let factored = budget.share(FACTORING_WORK, |budget| factor(engine, derivative, budget));
    Ok(smaller(simplified.result, factored))
}

/// `x, 2, y` as `x, x, y`.
fn variables_in_turn(written: &[Expr]) -> Result<Vec<Expr>> {
    let mut variables = Vec::new();
    let mut written = written.iter().peekable();
    while let Some(variable) = written.next() {
        let order = written.next_if(|next| next.is_constant()).map_or(Some(1), |order| order.as_rational()?.to_i64());
        match order {
            Some(order @ 0..) if variable.as_variable().is_some() => {
                if order > HIGHEST_ORDER - variables.len() as i64 {
                    return Err(Error::limit("the order of a derivative is higher than the limit of 1,000"));
                }
                variables.extend(std::iter::repeat_n(variable.clone(), order as usize));
            }
            _ => {
                return Err(Error::unsupported(
                    "diff takes variables, each with a whole order or none, as in diff(f, x) or diff(f, x, 2, y)",
                ));
            }
        }
    }
    Ok(variables)
}

/// The first derivative, not simplified. What no rule fits stays as a call of `diff`.
pub fn derivative(engine: &Engine, expr: &Expr, variable: &Expr, budget: &Budget) -> Result<Expr> {
    let mut run = Differentiation { table: Table::new(engine, variable), known: FxHashMap::default(), budget };
    // Equal subterms become one, so that a look-up compares no deeper than the arguments.
    // Going from the leaves up, every rule finds the derivatives that it needs ready.
    let mut distinct = FxHashSet::default();
    let root = expr.try_fold(|node, args| {
        let node = node.with_args(args);
        if let Some(first) = distinct.get(&node).filter(|_| !args.is_empty()) {
            return Ok(Expr::clone(first));
        }
        distinct.insert(node.clone());
        if run.table.varies(&node) {
            run.derive(&node, 0)?;
        }
        Ok::<_, Error>(node)
    })?;
    run.derive(&root, 0)
}

struct Differentiation<'a> {
    table: Table<'a>,
    known: FxHashMap<Expr, Expr>,
    budget: &'a Budget,
}

impl Differentiation<'_> {
    fn derive(&mut self, term: &Expr, handovers: usize) -> Result<Expr> {
        if let Some(known) = self.known.get(term) {
            return Ok(known.clone());
        }
        self.budget.spend(WORK_PER_TERM)?;
        self.budget.keep(BYTES_PER_TERM)?;
        let variable = self.table.variable.clone();
        let result = match self.table.matches(&as_in_patterns(term)) {
            None if *term.op() == Op::Call(Function::Piecewise) => {
                by_cases(term, &variable, |value| recurse(|| self.derive(value, 0)))?
            }
            None => left_over(term, &variable),
            Some(matches) if handovers < LONGEST_HANDOVER => {
                recurse(|| apply(&matches, &variable, |part| self.derive(part, handovers + 1)))?
            }
            Some(_) => return Err(Error::limit("the rules for derivatives form a loop")),
        };
        self.known.insert(term.clone(), result.clone());
        Ok(result)
    }
}

/// Each case is differentiated by itself. A single point that a test picks out tells nothing of the slope, so is left out.
fn by_cases(call: &Expr, variable: &Expr, derive: impl FnMut(&Expr) -> Result<Expr>) -> Result<Expr> {
    let Some(mut cases) = Cases::of(call) else { return Ok(left_over(call, variable)) };
    let (mut points, mut tests) = (Vec::new(), Vec::from_iter(cases.tested.iter().map(|(_, test)| test.clone())));
    while let Some(test) = tests.pop() {
        match test.op() {
            Op::Relation(Relation::Equal | Relation::NotEqual) if test.any(|part| part == variable) => {
                points.push(Expr::new(Op::Relation(Relation::NotEqual), test.args().iter().cloned()));
            }
            Op::Call(_) => tests.extend_from_slice(test.args()),
            _ => {}
        }
    }
    cases = cases.try_map_values(derive)?;
    match points.into_iter().rev().reduce(|all, next| Expr::call(Function::And, [all, next])) {
        Some(elsewhere) => Cases { tested: vec![(cases.into_expr()?, elsewhere)], otherwise: None }.into_expr(),
        None => cases.into_expr(),
    }
}

fn as_in_patterns(term: &Expr) -> Expr {
    match (term.op(), term.args()) {
        (Op::Call(function @ (Function::Min | Function::Max)), [only]) => {
            Expr::call(*function, [only.clone(), only.clone()])
        }
        (Op::Call(function @ (Function::Min | Function::Max)), args @ [_, _, _, ..]) => in_pairs(*function, args),
        _ => term.clone(),
    }
}

/// The sum of the right sides, with `derive` giving each derivative that they ask for.
fn apply(matches: &[Match], variable: &Expr, mut derive: impl FnMut(&Expr) -> Result<Expr>) -> Result<Expr> {
    let mut sum = None;
    for Match { entry, bindings, inner } in matches {
        let mut term = entry.right.try_fold(|node, args| match (node.op(), args) {
            (Op::Call(Function::Diff), [part, by]) if by == variable => derive(part),
            _ => Ok(bindings.fill_node(node, args)),
        })?;
        if let Some(inner) = inner {
            term = (term * derive(inner)?).folded();
        }
        sum = Some(sum.map_or(term.clone(), |sum: Expr| (sum + term).folded()));
    }
    Ok(sum.unwrap_or_else(|| Expr::integer(0)))
}

/// The call that stands for a derivative with no rule. Its variables are sorted and counted, so that it has one form.
fn left_over(term: &Expr, variable: &Expr) -> Expr {
    let (body, mut variables) = match (term.op(), term.args()) {
        (Op::Call(Function::Diff), [body, written @ ..]) if !written.is_empty() => {
            variables_in_turn(written).map_or((term, Vec::new()), |variables| (body, variables))
        }
        _ => (term, Vec::new()),
    };
    variables.push(variable.clone());
    variables.sort_by(|a, b| a.as_variable().cmp(&b.as_variable()));
    let counted = variables.chunk_by(Expr::eq).flat_map(|run| {
        std::iter::once(run[0].clone()).chain((run.len() > 1).then(|| Expr::integer(run.len() as i64)))
    });
    Expr::call(Function::Diff, std::iter::once(body.clone()).chain(counted))
}

fn tidy_if_changed(node: &Expr, args: &[Expr]) -> Expr {
    if args == node.args() { node.clone() } else { node.with_args(args).folded() }
}

pub struct DerivativeStep {
    pub rule: Rule,
    /// The whole expression after the rule.
    pub result: Expr,
}

/// The way from `diff(expr, variable)` to the derivative. A line uses one rule, wherever that fits.
///
/// No one writes `diff(x, x)`, or takes a long sum apart two terms at a time, so those get no lines of their own.
pub fn derivative_steps(engine: &Engine, expr: &Expr, variable: &Expr) -> Result<Vec<DerivativeStep>> {
    let engine = engine.exact_for(expr);
    let (mut table, budget) = (Table::new(&engine, variable), Budget::new(WORK));
    let pending = |part: &Expr| Expr::call(Function::Diff, [part.clone(), variable.clone()]);
    let slope =
        table.matches(variable).map(|matches| apply(&matches, variable, |part| Ok(pending(part)))).transpose()?;
    let inner = |part: &Expr| Ok(slope.clone().filter(|_| part == variable).unwrap_or_else(|| pending(part)));
    let mut whole = pending(expr);
    let (mut steps, mut was_sum) = (Vec::<DerivativeStep>::new(), false);
    loop {
        budget.spend(WORK_PER_SYMBOL.saturating_mul(whole.size()))?;
        let mut calls = Vec::new();
        whole.for_each(|node| {
            if let (Op::Call(Function::Diff), [part, by]) = (node.op(), node.args())
                && by == variable
                && let Some(matches) = table.matches(&as_in_patterns(part))
            {
                calls.push((node.clone(), matches));
            }
        });
        let is_sum = |call: &Expr| matches!(call.args()[0].op(), Op::Add | Op::Sub);
        let rule_of = |matches: &[Match]| matches.first().map(|used| used.entry.rule.clone());
        let Some((first, matches)) = calls.iter().find(|(call, _)| is_sum(call)).or(calls.first()) else {
            return Ok(steps);
        };
        let rule = rule_of(matches);
        let mut replacements = FxHashMap::default();
        for (call, matches) in &calls {
            if matches.first().map(|used| &used.entry.rule.name) == rule.as_ref().map(|rule| &rule.name) {
                replacements.insert(call.clone(), apply(matches, variable, inner)?);
            }
        }
        whole = whole.fold(|node, args| replacements.get(node).cloned().unwrap_or_else(|| tidy_if_changed(node, args)));
        let goes_on = std::mem::replace(&mut was_sum, is_sum(first)) && was_sum;
        match (steps.last_mut(), rule) {
            (Some(last), Some(rule)) if goes_on && last.rule.description == rule.description => {
                last.result = whole.clone()
            }
            (_, rule) => steps.extend(rule.map(|rule| DerivativeStep { rule, result: whole.clone() })),
        }
    }
}
