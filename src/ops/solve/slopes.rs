//! Inequalities with coefficients that are letters, if they are linear: a case for each sign of each slope.

use std::cmp::Ordering;

use super::check::Substitute;
use super::demand::{Demand, Test};
use super::{Case, Interval, Solver};
use crate::Error;
use crate::error::Result;
use crate::expr::Expr;
use crate::expr::Relation::{self, Equal, Greater, Less, LessOrEqual, NotEqual};

const MOST_CASES: usize = 81;

/// What the inequalities come to, for one sign of each slope.
#[derive(Clone, Default)]
struct Signs {
    demands: Vec<Demand>,
    /// How the unknown compares with each value.
    bounds: Vec<(Relation, Expr)>,
}

impl Solver<'_> {
    pub(super) fn by_slopes(&mut self, way: &[Demand]) -> Result<Vec<Case>> {
        let (claim, mut cases) = (self.claim(&[], &[])?, Vec::new());
        for Signs { mut demands, bounds } in self.signs(way)? {
            let (holes, ends): (Vec<_>, Vec<_>) = bounds.into_iter().partition(|(relation, _)| *relation == NotEqual);
            let on_side = |order| Vec::from_iter(ends.iter().filter(|(relation, _)| relation.admits(order)));
            let [from, to] = [Ordering::Greater, Ordering::Less].map(on_side);
            let is_closed = |relation: &Relation| relation.admits(Ordering::Equal);
            if let ([(low, from)], [(high, to)]) = (&from[..], &to[..]) {
                let relation = if is_closed(low) && is_closed(high) { LessOrEqual } else { Less };
                demands.push((to.clone() - from.clone(), relation.mirrored()).into());
            }
            for region in self.gate(&claim, &[], demands)? {
                if from.len() > 1 || to.len() > 1 {
                    return Err(self.not_linear("it has two bounds on one side"));
                }
                let value = |value: &Expr| self.with_forced(value.clone(), &region);
                let [from, to] = [&from, &to].map(|ends| {
                    let bound = |(relation, at): &&(Relation, Expr)| {
                        self.bound(&Substitute::exact(value(at)?), &Expr::integer(0), is_closed(relation))
                    };
                    ends.first().map(bound).transpose()
                });
                let mut conditions = region.in_words(&[]);
                for (_, hole) in &holes {
                    conditions.push(Expr::variable(self.unknown.clone()).related(NotEqual, value(hole)?));
                }
                let interval = Interval { unknown: self.unknown.clone(), from: from?, to: to? };
                cases.extend(Case::of_intervals(vec![interval], conditions));
            }
        }
        cases.sort_by_key(|case| case.intervals.is_empty());
        Ok(cases)
    }

    fn signs(&mut self, way: &[Demand]) -> Result<Vec<Signs>> {
        let mut all = vec![Signs::default()];
        for demand in way {
            if !demand.expr.mentions(&self.unknown) {
                all.iter_mut().for_each(|signs| signs.demands.push(demand.clone()));
                continue;
            }
            let parts = self.as_linear(&demand.expr, &self.unknown)?;
            let (Test::Sign(relation), Some([slope, rest])) = (demand.test, parts) else {
                return Err(self.not_linear(&format!("{:.60} is not linear", demand.expr.tidied())));
            };
            if relation == Equal || all.len() >= MOST_CASES {
                return Err(self.not_linear("it has too many cases"));
            }
            let mut choices = Vec::new();
            for &sign in if relation == NotEqual { &[NotEqual, Equal][..] } else { &[Greater, Less, Equal] } {
                if !self.may_hold(&[(slope.clone(), sign)])? {
                    continue;
                }
                let mut choice = Signs { demands: vec![(slope.clone(), sign).into()], bounds: Vec::new() };
                let (words, outcome) = if sign == Equal {
                    choice.demands.push((rest.clone(), relation).into());
                    ("the unknown drops out", rest.clone().related(relation, Expr::integer(0)))
                } else {
                    let edge = self.simplified(&(-rest.clone() / slope.clone()))?;
                    let relation = if sign == Less { relation.mirrored() } else { relation };
                    choice.bounds.push((relation, edge.clone()));
                    let words = if sign == Less { "divide by it, and reverse the inequality" } else { "divide by it" };
                    (words, Expr::variable(self.unknown.clone()).related(relation, edge))
                };
                self.note(&format!("where the slope {slope} {} 0, {words}", sign.symbol()), || outcome);
                choices.push(choice);
            }
            let with = |signs: &Signs, choice: &Signs| Signs {
                demands: [&signs.demands[..], &choice.demands].concat(),
                bounds: [&signs.bounds[..], &choice.bounds].concat(),
            };
            all = all.iter().flat_map(|signs| choices.iter().map(move |choice| with(signs, choice))).collect();
        }
        Ok(all)
    }

    fn not_linear(&self, cause: &str) -> Error {
        let rule = "an inequality with other variables must be linear, with at most one bound on each side";
        Error::unsupported(format!("cannot solve for {}: {rule}, and {cause}", self.unknown))
    }
}
