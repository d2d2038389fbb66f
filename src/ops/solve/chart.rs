//! Demands on one real variable, decided exactly.
//!
//! An expression keeps its sign between its zeros and the edges of its domain. Those points cut the line into cells,
//! and one sample speaks for each cell.

use std::ops::RangeInclusive;

use super::Solver;
use super::check::{Substitute, if_defined};
use super::demand::{Demand, Test, is_polynomial};
use super::numeric::endless;
use super::reach::{Reach, Search, Window};
use crate::Error;
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Function, Name, Op, Rational, Relation, Shape};

/// The most that may be spent on the edges of one demand, or on the samples of one chart.
const WORK: u64 = 4_000_000;
/// Edges are put in order by so many digits.
const DIGITS: u32 = 60;
const DEEPEST: u32 = 8;

/// One part of the set on which demands are met.
pub enum Piece {
    Point(Expr),
    Where(Vec<Demand>),
}

#[derive(Clone)]
pub struct Edge {
    pub value: Substitute,
    pub rounded: Rational,
}

/// Cell `2*k + 1` is edge `k`, and the even cells are the open stretches around the edges.
struct Chart {
    name: Name,
    edges: Vec<Edge>,
    /// The cells that the assumptions allow.
    allowed: Vec<bool>,
    /// Each demand, with the cells that meet it.
    rows: Vec<(Demand, Vec<bool>)>,
}

impl<'a> Solver<'a> {
    /// The pieces on which the demands on `name` are met, given the facts. A demand that cannot be charted stays as it is.
    pub(super) fn pieces(&self, name: &Name, demands: &[Demand], facts: &[Demand]) -> Vec<Piece> {
        let mut edges = Vec::new();
        let mut is_charted = |demand: &Demand| {
            let found = self.aside(name, |solver| solver.edges_of(demand, 0));
            found.map(|found| edges.extend(found)).is_some()
        };
        let (charted, others): (Vec<_>, Vec<_>) = demands.iter().cloned().partition(&mut is_charted);
        let facts: Vec<Demand> = facts.iter().filter(|fact| is_charted(fact)).cloned().collect();
        let Some(chart) = self.aside(name, |solver| solver.chart(edges, charted, &facts)) else {
            return vec![Piece::Where(demands.to_vec())];
        };
        let with_others = |piece| match piece {
            Piece::Where(plain) => Piece::Where([plain, others.clone()].concat()),
            point => point,
        };
        chart.pieces().into_iter().map(with_others).collect()
    }

    /// Work on another unknown, with no assumptions. If it fails, for whatever cause, the question stays open.
    pub(super) fn aside<T>(&self, unknown: &Name, work: impl FnOnce(&mut Solver) -> Result<T>) -> Option<T> {
        let engine = self.engine_without_facts();
        self.budget.share(WORK, |budget| {
            let solver = Solver::new(&engine, budget, unknown.clone());
            work(&mut Solver { digits: self.digits, decimals: self.decimals, ..solver }.for_edges()).ok()
        })
    }

    /// A solver for the edges within a window, by any method.
    pub(super) fn searcher<'e>(&self, engine: &'e Engine, window: Window) -> Solver<'e>
    where
        'a: 'e,
    {
        let reach = Reach { counter: None, window, search: Search::AsLastResort };
        let solver = Solver::new(engine, self.budget, self.unknown.clone());
        Solver { digits: self.digits, decimals: self.decimals, depth: self.depth, reach, ..solver }.for_edges()
    }

    /// With digits enough to put edges in order.
    pub(super) fn for_edges(self) -> Self {
        Self { digits: self.digits.max(DIGITS), ..self }
    }

    /// Points among which are all those where a demand may start or stop being met.
    pub(super) fn edges_of(&mut self, demand: &Demand, depth: u32) -> Result<Vec<Edge>> {
        if let Some(bound) = demand.as_bound() {
            return Ok(Vec::from_iter(self.edge(Substitute::exact(bound.clone()))?));
        }
        let mut edges = Vec::new();
        if let Some(branches) = self.branches(&demand.expr)?.filter(|_| depth <= DEEPEST) {
            for (expr, conditions) in branches {
                for part in conditions.into_iter().map(Demand::from).chain([Demand { expr, test: demand.test }]) {
                    edges.extend(self.edges_of(&part, depth + 1)?);
                }
            }
            return Ok(edges);
        }
        if depth > DEEPEST || demand.expr.any(|part| jumps(part) && !part.is_constant()) {
            return Err(Error::unsupported("a function in it has jumps, or is unknown"));
        }
        let own = Some(demand).filter(|demand| demand.test != Test::Defined);
        for Demand { expr, test } in self.restrictions(&demand.expr)?.iter().chain(own) {
            let expr = match (test, expr.op(), expr.args()) {
                (Test::Sign(_), ..) => expr,
                (Test::Defined, Op::Pow, [base, _]) if self.range_of(base).low >= 0.0 => base,
                (Test::Defined, Op::Pow, _) => {
                    return Err(Error::unsupported(
                        "a negative base has real powers only at some fractions; bound it with --assume",
                    ));
                }
                _ => return Err(uncharted()),
            };
            if expr.is_constant() {
                continue;
            }
            let candidates = if_defined(self.deeper(|solver| solver.candidates(expr)))?.unwrap_or_default();
            if !self.solution.searched.is_empty() {
                return Err(endless());
            }
            for candidate in candidates {
                if !self.may_hold(&candidate.conditions)? {
                    continue;
                }
                if candidate.value.is_none() {
                    for condition in candidate.conditions {
                        edges.extend(self.edges_of(&condition.into(), depth + 1)?);
                    }
                } else if let Some(expr) = if_defined(self.finished(&candidate))?.flatten() {
                    edges.extend(self.edge(Substitute { expr, is_exact: candidate.is_exact() })?);
                }
            }
        }
        Ok(edges)
    }

    pub(super) fn edge(&self, value: Substitute) -> Result<Option<Edge>> {
        let Some(digits) = if_defined(self.digits_of(&value.expr))? else { return Ok(None) };
        Ok(Some(Edge { value, rounded: digits.ok_or_else(uncharted)?.real }))
    }

    /// The edges ascending, each once.
    pub(super) fn in_order(&self, mut found: Vec<Edge>) -> Result<Vec<Edge>> {
        found
            .sort_by_cached_key(|edge| (edge.rounded.clone(), !edge.value.is_exact, edge.value.expr.to_string().len()));
        let mut edges: Vec<Edge> = Vec::new();
        for edge in found {
            let blur = &edge.rounded.abs() * &Rational::from(10).pow(3 - self.digits as i32);
            match edges.last().filter(|last| &edge.rounded - &last.rounded <= blur) {
                Some(last) if !self.coincide(&last.value, &edge.value)? => {
                    return Err(Error::unsupported(
                        "two boundary points are too close to put in order; more --digits may help",
                    ));
                }
                Some(_) => {}
                None => edges.push(edge),
            }
        }
        Ok(edges)
    }

    /// A window that holds all the values that meet some demands.
    pub(super) fn extent(&mut self, demands: Vec<Demand>) -> Result<Window> {
        let edges = demands.iter().map(|demand| self.edges_of(demand, 0)).collect::<Result<Vec<_>>>()?.concat();
        let chart = self.chart(edges, demands, &[])?;
        let met = chart.met();
        let (Some(first), Some(last)) = (met.iter().position(|it| *it), met.iter().rposition(|it| *it)) else {
            return Ok(Window([Some(Rational::ZERO), Some(Rational::ZERO)]));
        };
        let beyond = |edge: &Edge, side: i64| {
            let near = edge.rounded.round_to_digits(12);
            let number = edge.value.expr.as_rational().filter(|_| edge.value.is_exact);
            number.unwrap_or_else(|| &near + &(&near.abs() * &Rational::new(side, 1_000_000_000)))
        };
        let low = first.checked_sub(1).map(|before| beyond(&chart.edges[before / 2], -1));
        Ok(Window([low, chart.edges.get(last / 2).map(|edge| beyond(edge, 1))]))
    }

    fn chart(&self, found: Vec<Edge>, demands: Vec<Demand>, facts: &[Demand]) -> Result<Chart> {
        let edges = self.in_order(found)?;
        let samples = samples(&edges);
        let row = |demand: &Demand| -> Result<Vec<bool>> {
            samples.iter().map(|sample| self.holds_at(demand, &self.unknown, sample)).collect()
        };
        let facts = facts.iter().map(row).collect::<Result<Vec<_>>>()?;
        let allowed = (0..samples.len()).map(|cell| facts.iter().all(|row| row[cell])).collect();
        let rows = demands.into_iter().map(|demand| row(&demand).map(|row| (demand, row))).collect::<Result<_>>()?;
        Ok(Chart { name: self.unknown.clone(), edges, allowed, rows })
    }
}

fn uncharted() -> Error {
    Error::unsupported("the signs of a condition could not be determined")
}

/// Whether a function may leap, inside its domain.
pub fn jumps(part: &Expr) -> bool {
    match part.op() {
        Op::Call(Function::Mod | Function::Acot | Function::Piecewise) | Op::Apply(_) => true,
        Op::Call(Function::Heaviside | Function::Atan2 | Function::Arg | Function::Binomial) => true,
        Op::Call(function) => matches!(function.shape(), Shape::Stairs(_)),
        _ => false,
    }
}

/// A short decimal in the middle half between two numbers.
pub fn between(low: &Rational, high: &Rational) -> Rational {
    let (middle, slack) = (&(low + high) * &Rational::HALF, &(high - low) * &Rational::new(1, 4));
    let mut decimals = [Rational::ZERO].into_iter().chain((1..).map(|digits| middle.round_to_digits(digits)));
    decimals.find(|decimal| (decimal - &middle).abs() <= slack).expect("more digits come closer")
}

/// One value in each cell.
pub fn samples(edges: &[Edge]) -> Vec<Substitute> {
    let number = |value: &Rational| Substitute::exact(Expr::number(value));
    // The edge is known only to so many digits, so a large one is left further behind.
    let beyond = |edge: &Edge, side: i64| {
        let distance = &(&edge.rounded.abs() * &Rational::new(1, 1000)).round() + &Rational::ONE;
        &edge.rounded.round() + &(&distance * &side.into())
    };
    let mut samples = vec![number(&edges.first().map_or(Rational::ONE, |first| beyond(first, -1)))];
    for (place, edge) in edges.iter().enumerate() {
        let after = match edges.get(place + 1) {
            Some(next) => between(&edge.rounded, &next.rounded),
            None => beyond(edge, 1),
        };
        samples.extend([edge.value.clone(), number(&after)]);
    }
    samples
}

impl Chart {
    fn met(&self) -> Vec<bool> {
        (0..self.allowed.len()).map(|cell| self.allowed[cell] && self.rows.iter().all(|(_, row)| row[cell])).collect()
    }

    /// Points and intervals; or else the fewest of the demands themselves, where they read better or an end is not exact.
    fn pieces(mut self) -> Vec<Piece> {
        let met = self.met();
        let Some(pieces) = runs(&met).into_iter().map(|run| self.piece(run, &met)).collect::<Option<Vec<_>>>() else {
            return vec![Piece::Where(self.fewest_demands(&met))];
        };
        let is_simple = match &pieces[..] {
            [Piece::Where(bounds)] => bounds.iter().all(|each| each.as_bound().and_then(Expr::as_rational).is_some()),
            _ => pieces.is_empty() || pieces.iter().any(|piece| matches!(piece, Piece::Point(_))),
        };
        let demands = self.fewest_demands(&met);
        let reads_well = |demand: &Demand| is_polynomial(&demand.expr);
        if is_simple || !demands.iter().all(reads_well) { pieces } else { vec![Piece::Where(demands)] }
    }

    fn fewest_demands(&mut self, met: &[bool]) -> Vec<Demand> {
        self.rows.sort_by_key(|(demand, _)| (!is_polynomial(&demand.expr), demand.as_bound().is_none()));
        for place in (0..self.rows.len()).rev() {
            let row = self.rows.remove(place);
            if self.met() != met {
                self.rows.insert(place, row);
            }
        }
        self.rows.iter().map(|(demand, _)| demand.clone()).collect()
    }

    /// A run of cells, without the bounds that the assumptions give. There is none if an end has no closed form.
    fn piece(&self, run: RangeInclusive<usize>, met: &[bool]) -> Option<Piece> {
        let (first, last) = (*run.start(), *run.end());
        let edge = |cell: usize| Some(&self.edges[cell / 2].value).filter(|at| at.is_exact).map(|at| at.expr.clone());
        if first == last && first % 2 == 1 {
            return edge(first).map(Piece::Point);
        }
        let mut bounds = Vec::new();
        if self.allowed[..first].contains(&true) {
            bounds.push(if first % 2 == 1 {
                (first, Relation::GreaterOrEqual)
            } else {
                (first - 1, Relation::Greater)
            });
        }
        if self.allowed[last + 1..].contains(&true) {
            bounds.push(if last % 2 == 1 { (last, Relation::LessOrEqual) } else { (last + 1, Relation::Less) });
        }
        bounds.extend(run.filter(|cell| self.allowed[*cell] && !met[*cell]).map(|hole| (hole, Relation::NotEqual)));
        let bound = |(cell, relation)| Some(Demand::bound(&self.name, relation, edge(cell)?));
        bounds.into_iter().map(bound).collect::<Option<_>>().map(Piece::Where)
    }
}

/// The runs of cells that are met. One missing point does not end a run.
fn runs(met: &[bool]) -> Vec<RangeInclusive<usize>> {
    let mut runs: Vec<RangeInclusive<usize>> = Vec::new();
    for cell in (0..met.len()).filter(|cell| met[*cell]) {
        match runs.last_mut() {
            Some(run) if cell - run.end() <= 2 - cell % 2 => *run = *run.start()..=cell,
            _ => runs.push(cell..=cell),
        }
    }
    runs
}
