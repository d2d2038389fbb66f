//! Inequalities in the unknown alone. Their edges cut the line into cells, and one value of each goes through the gate.

use std::ops::RangeInclusive;

use super::chart::{Edge, samples};
use super::check::Substitute;
use super::demand::{Demand, Test, is_polynomial};
use super::gate::Claim;
use super::reach::Window;
use super::{Bound, Case, Interval, Solver};
use crate::algebra::sum;
use crate::error::Result;
use crate::expr::{Expr, Op, Rational, Relation};
use crate::{Error, ErrorKind};

/// The ends of an interval, each with whether it is included.
type Ends = [Option<(Edge, bool)>; 2];

impl Solver<'_> {
    /// Where all the demands of one way or another are met.
    pub(super) fn intervals(&mut self, mut ways: Vec<Vec<Demand>>, line: &Expr) -> Result<Vec<Case>> {
        let (unknown, mut claim) = (self.unknown.clone(), self.claim(&[], &[])?);
        let mut unsaid = claim.without(|fact| {
            fact.expr.mentions(&unknown) && !(self.is_on_unknown_alone(fact) && matches!(fact.test, Test::Sign(_)))
        });
        let facts = claim.asked_of(&unknown);
        let windows = ways.iter().map(|way| self.window_of(way.iter().chain(&facts)));
        let mut window = windows.reduce(Window::hull).unwrap_or_default();
        let is_bound = |demand: &Demand| ways.len() == 1 && is_polynomial(&demand.expr) && !demand.expr.is_constant();
        let whole = Expr::list(ways.iter().flatten().filter(|it| !is_bound(it)).map(|demand| demand.expr.clone()));
        let period = if window.is_bounded() { None } else { self.period(&whole)? };
        if let Some(period) = &period {
            let bounds = Vec::from_iter(ways[0].iter().filter(|demand| is_bound(demand)).cloned());
            ways[0].retain(|demand| !bounds.contains(demand));
            unsaid.extend(bounds.into_iter().chain(claim.without(|fact| fact.expr.mentions(&unknown))));
            window = self.one_period(period)?;
            self.note("the period", || period.clone());
        }
        let engine = self.engine_without_facts();
        let mut searcher = self.searcher(&engine, window);
        let demands = [ways.concat(), claim.asked_of(&unknown)].concat();
        let edges = searcher.all_edges(&demands, period.as_ref())?;
        let gatekeeper = Solver { digits: self.digits, ..searcher };
        let met = gatekeeper.cells_met(&ways, &claim, &edges, period.is_some())?;
        self.show_cells(&edges, &met, period.is_some())?;
        let mut conditions = Vec::new();
        let (all, turns) = match period {
            _ if !met.contains(&false) => (vec![[None, None]], Expr::integer(0)),
            None => (runs(&met).into_iter().map(|run| ends(&edges, run)).collect(), Expr::integer(0)),
            Some(period) => {
                let (all, period) = gatekeeper.in_one_period(&edges, &met, &period)?;
                let counter = Expr::variable(self.free_counter(line));
                conditions.push(Demand { expr: counter.clone(), test: Test::Integer }.in_words());
                (all, self.plainly(&(period * counter))?)
            }
        };
        conditions.extend(unsaid.iter().map(Demand::in_words));
        let interval = |ends: Ends| {
            let [from, to] =
                ends.map(|end| end.map(|(edge, is_included)| self.bound(&edge.value, &turns, is_included)));
            Ok(Interval { unknown: unknown.clone(), from: from.transpose()?, to: to.transpose()? })
        };
        Ok(Vec::from_iter(Case::of_intervals(all.into_iter().map(interval).collect::<Result<_>>()?, conditions)))
    }

    pub(super) fn bound(&self, at: &Substitute, turns: &Expr, is_included: bool) -> Result<Bound> {
        let value = Substitute { expr: sum([at.expr.clone(), turns.clone()]), ..*at };
        Ok(Bound { at: self.root(&value, self.digits_of(&value.expr)?, 1)?, is_included })
    }

    /// The edges of all the demands, ascending. With a period they go from zero to that.
    pub(super) fn all_edges(&mut self, demands: &[Demand], period: Option<&Expr>) -> Result<Vec<Edge>> {
        let mut edges = Vec::new();
        for demand in demands {
            edges.extend(self.edges_of(demand, 0).map_err(|error| match error.kind() {
                ErrorKind::Unsupported => {
                    let subject = demand.expr.tidied();
                    Error::unsupported(format!("where {subject:.60} changes sign could not be found: {error}"))
                }
                _ => error,
            })?);
        }
        if let Some(period) = period {
            let [start, end] = [Expr::integer(0), period.clone()].map(|end| self.edge(Substitute::exact(end)));
            let (start, end) = (start?.expect("it has a value"), end?.expect("it has a value"));
            edges.retain(|edge| start.rounded < edge.rounded && edge.rounded < end.rounded);
            edges.extend([start, end]);
        }
        self.in_order(edges)
    }

    /// For each cell, whether it is part of the solution. With a period, only for those from zero until that.
    fn cells_met(&self, ways: &[Vec<Demand>], claim: &Claim, edges: &[Edge], repeats: bool) -> Result<Vec<bool>> {
        let is_met = |sample: &Substitute| {
            for way in ways {
                if !self.gate(claim, &[(self.unknown.clone(), sample.clone())], way.clone())?.is_empty() {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        tried(edges, repeats).iter().map(is_met).collect()
    }

    fn show_cells(&mut self, edges: &[Edge], met: &[bool], repeats: bool) -> Result<()> {
        if !self.solution.working.is_wanted() {
            return Ok(());
        }
        let shown = |value: &Substitute| -> Result<Expr> {
            let value = self.root(value, self.digits_of(&value.expr)?, 1)?.value();
            Ok(Expr::variable(self.unknown.clone()).related(Relation::Equal, value))
        };
        let cuts = edges.iter().map(|edge| shown(&edge.value)).collect::<Result<Vec<_>>>()?;
        let samples = tried(edges, repeats).iter().map(shown).collect::<Result<Vec<_>>>()?;
        if !cuts.is_empty() {
            let words = "the zeros, the boundaries of the domain and any bounds: between them no sign changes";
            self.note(words, || if let [only] = &cuts[..] { only.clone() } else { Expr::new(Op::List, cuts) });
        }
        for (cell, (sample, is_met)) in samples.into_iter().zip(met).enumerate() {
            let verdict = if *is_met { "it holds" } else { "it does not hold" };
            let is_edge = (cell % 2 == 1) != repeats;
            self.note(
                &format!("{verdict} {}", if is_edge { "at this point" } else { "here, and so on this whole interval" }),
                || sample,
            );
        }
        Ok(())
    }

    /// The intervals that end in the first period, and the least period of them all.
    fn in_one_period(&self, edges: &[Edge], met: &[bool], period: &Expr) -> Result<(Vec<Ends>, Expr)> {
        let (last, edges) = edges.split_last().expect("the period is an edge");
        let mut wide = Vec::new();
        for turns in [-1, 0, 1] {
            for Edge { value, rounded } in edges {
                let expr = self.plainly(&(value.expr.clone() + Expr::integer(turns) * period.clone()))?;
                wide.push(Edge {
                    value: Substitute { expr, ..*value },
                    rounded: rounded + &(&last.rounded * &turns.into()),
                });
            }
        }
        // The cells of three periods, after the stretch that comes before them.
        let (count, cells) = (met.len(), [&[false], met, met, met].concat());
        let is_first = |run: &RangeInclusive<usize>| {
            let end = run.end() - usize::from(run.start() < run.end());
            count < end && end <= 2 * count
        };
        let mut all: Vec<Ends> = runs(&cells).into_iter().filter(is_first).map(|run| ends(&wide, run)).collect();
        let slack = &last.rounded * &Rational::from(10).pow(-50);
        let repeats = |times: &usize| {
            let (shift, apart) = (&last.rounded / &(*times as i64).into(), all.len() / times);
            let follows = |((a, a_in), (b, b_in)): (&(Edge, bool), &(Edge, bool))| {
                a_in == b_in && (&(&b.rounded - &a.rounded) - &shift).abs() < slack
            };
            let mut pairs = all.iter().zip(&all[apart..]);
            all.len().is_multiple_of(*times)
                && pairs.all(|(a, b)| a.iter().flatten().zip(b.iter().flatten()).all(follows))
        };
        let times = (1..=all.len()).rev().find(repeats).unwrap_or(1);
        all.truncate(all.len() / times);
        Ok((all, period.clone() / Expr::integer(times as i64)))
    }
}

/// A value in each cell; or, where the edges span one period, in each from the first edge until the last.
fn tried(edges: &[Edge], repeats: bool) -> Vec<Substitute> {
    let all = samples(edges);
    if repeats { all[1..all.len() - 2].to_vec() } else { all }
}

/// The runs of cells that are met.
fn runs(met: &[bool]) -> Vec<RangeInclusive<usize>> {
    let cells = Vec::from_iter(0..met.len());
    let alike = cells.chunk_by(|a, b| met[*a] == met[*b]);
    alike.filter(|run| met[run[0]]).map(|run| run[0]..=run[run.len() - 1]).collect()
}

/// Cell `2*k + 1` is edge `k`.
fn ends(edges: &[Edge], run: RangeInclusive<usize>) -> Ends {
    let (first, last) = run.into_inner();
    let from = first.checked_sub(1).map(|before| (edges[before / 2].clone(), first % 2 == 1));
    [from, edges.get(last / 2).map(|edge| (edge.clone(), last % 2 == 1))]
}
