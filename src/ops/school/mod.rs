//! Working as it is done at school: the formula as it was typed is rewritten one small move at a time.
//!
//! The moves never choose the result. It is known beforehand, and they are followed only as far as they lead to it.
//! Each keeps the value wherever the line before has one. None is a rule of the engine, so none carries a rule's name.

mod balance;
mod brackets;
mod equations;
mod factoring;
mod fractions;
mod inverses;
mod numbers;
mod powers;
mod rewrite;
mod roots;
mod sums;
mod term;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

pub use equations::solving;
use rewrite::{Lines, Move, Place};
use term::{is_sum, key};

use crate::algebra::Simplify;
use crate::engine::{Engine, Step};
use crate::error::Result;
use crate::expr::{Expr, Function, Name, Op, Rational};
use crate::rules::RuleSet;
use crate::work::Budget;

/// No one works a longer formula by hand.
const LONGEST_START: u64 = 200;
const LONGEST_LINE: u64 = 500;
const MOST_LINES: usize = 60;
const NUMBER_BITS: u64 = 256;
/// For all the factoring and checking of one working.
const WORK: u64 = 10_000_000;

/// Moves that open no bracket. Of a list of moves, the first that fits anywhere is made.
const TIDYING: &[Move] = &[
    sums::signs,
    powers::of_product,
    numbers::power,
    numbers::product,
    numbers::sum,
    fractions::add_numbers,
    numbers::reduce,
    powers::idle,
    powers::of_power,
    roots::power_of_root,
    roots::join,
    fractions::divide,
    fractions::multiply,
    powers::multiply,
    powers::divide,
    roots::take_out,
    roots::of_fraction,
    powers::negative,
    powers::fractional,
    sums::collect,
];
const OPENING: &[Move] = &[fractions::add, brackets::remove, brackets::distribute, brackets::power];
const FINISHING: &[Move] =
    &[fractions::cancel, roots::rationalise, fractions::split, brackets::turn, brackets::in_fraction];
const FACTORING: &[Move] = &[
    sums::signs,
    brackets::remove,
    factoring::grouping,
    sums::collect,
    factoring::common_factor,
    factoring::two_terms,
    factoring::trinomial,
    factoring::square_less_square,
    factoring::by_root,
    brackets::turn,
    powers::multiply,
];

struct School {
    engine: Engine,
    budget: Budget,
    decimals: bool,
    aim: Aim,
    /// The keys of the result's parts, which no move takes apart.
    kept: FxHashSet<String>,
}

/// What the working is to end in.
#[derive(PartialEq)]
enum Aim {
    Sum,
    Product,
    Expansion,
    Factors,
    Roots(Name),
}

/// Whether the line is short enough, and the rules in force are just the built-in ones, which the moves agree with.
pub fn fits(engine: &Engine, line: &Expr) -> bool {
    static BUILT_IN: LazyLock<usize> = LazyLock::new(|| RuleSet::built_in().rules().len());
    let rules = engine.rules().rules();
    is_short(line, LONGEST_START) && rules.iter().all(|rule| rule.is_built_in()) && rules.len() == *BUILT_IN
}

fn is_short(line: &Expr, most: u64) -> bool {
    line.size() <= most && !line.any(|part| matches!(part.op(), Op::Number(value) if value.bits() > NUMBER_BITS))
}

/// The working from `input` to its simplified form, both included. The engine explains what the moves leave.
pub fn simplifying(engine: &Engine, input: &Expr, result: &Expr) -> Result<Vec<Step>> {
    let mut steps = as_far_as_possible(engine, input, result);
    let mut rest = engine.steps(&steps[steps.len() - 1].expr, result)?.split_off(1);
    // After the moves, a derivation that has to jump to the result is a detour.
    if steps.len() > 1 && rest.last().is_some_and(|last| last.rule == "simplify") {
        rest = vec![Step::new(result.clone(), "", "Simplify.")];
    }
    let drops_reordering = fits(engine, input);
    for step in rest {
        let pair = [&steps[steps.len() - 1].expr, &step.expr];
        let only_reorders =
            drops_reordering && pair.iter().all(|line| is_short(line, LONGEST_LINE)) && key(pair[0]) == key(pair[1]);
        if !only_reorders {
            steps.push(step);
        }
    }
    Ok(if drops_reordering { ending_in(steps, result, "Simplify.") } else { steps })
}

/// The lines after `input` that lead to its simplified form. What the moves leave is done in one.
pub fn tidying(engine: &Engine, input: &Expr, result: &Expr) -> Vec<Step> {
    let mut steps = as_far_as_possible(engine, input, result);
    if steps[steps.len() - 1].expr != *result {
        steps.push(Step::new(result.clone(), "", "Simplify."));
    }
    steps.split_off(1)
}

/// The lines from `input` to `result`, or else to the cheapest form that the moves come to.
fn as_far_as_possible(engine: &Engine, input: &Expr, result: &Expr) -> Vec<Step> {
    let mut steps = vec![Step::new(input.clone(), "", "")];
    if !fits(engine, input) || !is_short(result, LONGEST_LINE) || result.has_infinity() {
        return steps;
    }
    let school = School::towards(engine, input, result, if is_sum(result) { Aim::Sum } else { Aim::Product });
    if school.follow(&[TIDYING, OPENING, FINISHING].concat(), &mut steps, Some(result)) {
        return ending_in(steps, result, "");
    }
    let costs = steps.iter().map(|step| engine.cost.score(&step.expr).value()).enumerate();
    let cheapest = costs.rev().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(place, _)| place);
    for end in [cheapest, steps.len() - 1] {
        let mut factored = steps[..=end].to_vec();
        if school.follow(FACTORING, &mut factored, Some(result)) {
            return ending_in(factored, result, "");
        }
    }
    steps.truncate(cheapest + 1);
    steps
}

/// The working from `input` to its multiplied-out form.
pub fn expanding(engine: &Engine, input: &Expr, result: &Expr) -> Vec<Step> {
    let mut steps = vec![Step::new(input.clone(), "", "")];
    if is_short(result, LONGEST_LINE) {
        let school = School::towards(engine, input, result, Aim::Expansion);
        school.follow(&[TIDYING, OPENING, FINISHING].concat(), &mut steps, Some(result));
    }
    ending_in(steps, result, "Multiply out, and collect like terms.")
}

/// The working from `input` to its factors.
pub fn factoring(engine: &Engine, input: &Expr, result: &Expr) -> Vec<Step> {
    let mut steps = vec![Step::new(input.clone(), "", "")];
    if term::number(input).is_some() {
        return ending_in(steps, result, "Write it as a product of primes.");
    }
    if is_short(result, LONGEST_LINE) {
        let school = School::towards(engine, input, result, Aim::Factors);
        for moves in [FACTORING, &[TIDYING, OPENING, &[fractions::cancel]].concat(), FACTORING] {
            if school.follow(moves, &mut steps, Some(result)) {
                break;
            }
        }
    }
    ending_in(steps, result, "Write it as a product of factors that split no further.")
}

/// A last line that differs from the result only in order gives way to it. Any other is followed by it, with `words`.
fn ending_in(mut steps: Vec<Step>, result: &Expr, words: &str) -> Vec<Step> {
    let count = steps.len();
    let last = &mut steps[count - 1].expr;
    let is_alike = is_short(result, LONGEST_LINE) && key(last) == key(result);
    if is_alike && count > 1 {
        *last = result.clone();
    } else if last != result {
        steps.push(Step::new(result.clone(), "", if is_alike { "Write it in the usual order." } else { words }));
    }
    steps
}

impl School {
    fn new(engine: &Engine, input: &Expr, aim: Aim) -> Self {
        let (engine, decimals) = (engine.exact_for(input), input.has_decimals());
        Self { engine, budget: Budget::new(WORK), decimals, aim, kept: FxHashSet::default() }
    }

    fn towards(engine: &Engine, input: &Expr, result: &Expr, aim: Aim) -> Self {
        let mut school = Self::new(engine, input, aim);
        result.for_each(|part| school.kept.extend((!part.args().is_empty()).then(|| key(part))));
        school
    }

    /// Adds lines while a move fits, and tells whether they came to the goal.
    fn follow(&self, moves: &[Move], steps: &mut Vec<Step>, goal: Option<&Expr>) -> bool {
        let goal = goal.map(key);
        let mut seen = FxHashSet::default();
        loop {
            let last = steps[steps.len() - 1].expr.clone();
            if goal.as_ref().is_some_and(|goal| *goal == key(&last)) {
                return true;
            }
            seen.insert(last.clone());
            let is_new = |lines: &Lines| lines.last().is_some_and(|(end, _)| !seen.contains(end));
            let is_readable = |lines: &Lines| lines.iter().all(|(line, _)| is_short(line, LONGEST_LINE));
            let mut found = moves.iter().filter_map(|each| self.everywhere(*each, &last));
            let Some(lines) = found.find(|lines| is_new(lines) && is_readable(lines)) else { return false };
            if steps.len() + lines.len() > MOST_LINES {
                return false;
            }
            for (line, words) in lines {
                if line != steps[steps.len() - 1].expr {
                    steps.push(Step::new(line, "", &words));
                }
            }
        }
    }

    /// Whether the result has this part, with either sign.
    fn is_kept(&self, part: &Expr) -> bool {
        [part, &part.negated()].iter().any(|signed| self.kept.contains(&key(signed)))
    }

    fn number(&self, value: &Rational) -> Expr {
        Expr::number_in(value, self.decimals && !value.is_integer())
    }

    /// By its form, or by the assumptions.
    fn is_nonnegative(&self, expr: &Expr) -> bool {
        let size = Expr::call(Function::Abs, [expr.clone()]);
        match (term::number(expr), expr.op(), expr.args()) {
            (Some(value), ..) => !value.is_negative(),
            (_, Op::Pow, [_, power]) if term::number(power).is_some_and(|power| power.has_even_numerator()) => true,
            _ => self.engine.simplest(&size, false).is_ok_and(|size| size == *expr),
        }
    }

    /// `abs(base)^exponent`, with the bars only if they matter.
    fn size_to(&self, base: &Expr, exponent: &Rational) -> (Expr, Rational) {
        let is_bare = exponent.has_even_numerator() || self.is_nonnegative(base);
        (if is_bare { base.clone() } else { Expr::call(Function::Abs, [base.clone()]) }, exponent.clone())
    }
}
