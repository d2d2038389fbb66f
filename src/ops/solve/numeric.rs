//! Roots with no closed form. The line is cut where the formula may not be smooth, and each stretch is searched.

use super::chart::{Edge, jumps};
use super::check::Substitute;
use super::demand::{Demand, Test};
use super::isolate::{Isolator, Place};
use super::reach::{Search, Window};
use super::rewrite::written_out;
use super::{Candidate, Finish, Solver, equals_zero};
use crate::Error;
use crate::error::Result;
use crate::expr::Function::{Abs, Cbrt, Cot, Csc, Hypot, Root, Sec, Tan};
use crate::expr::{Expr, Function, Op, Rational, Relation};

/// How far the search goes beyond zero and the last cut, on a side that is not proved to have a last root.
const MARGIN: i64 = 10;

pub fn endless() -> Error {
    Error::unsupported("it may have infinitely many zeros; give bounds with --assume")
}

impl Solver<'_> {
    /// The roots of a formula in the unknown alone. There are none to give if it cannot be bounded by intervals.
    pub(super) fn by_search(&mut self, expr: &Expr) -> Result<Option<Vec<Candidate>>> {
        let has_bounds =
            |function: Function| function.shape().float().is_some() || function.entry().definition.is_some();
        let is_unfit = |part: &Expr| {
            (jumps(part) || matches!(part.op(), Op::Call(function) if !has_bounds(*function))) && !part.is_constant()
        };
        let is_alone = expr.only_variable().as_ref() == Some(&self.unknown);
        if self.reach.search != Search::Now || self.engine.complex || !is_alone || expr.any(is_unfit) {
            return Ok(None);
        }
        if self.branches(expr)?.is_some() {
            return Ok(None);
        }
        // With no tangent there are fewer poles.
        let (ring, value) = self.ring_of(&written_out(expr, &|it, _| matches!(it, Tan | Cot | Sec | Csc | Hypot)))?;
        let expr = ring.write_poly(&value.top);
        self.note("no formula fits, so the roots are isolated by intervals and refined", || equals_zero(expr.clone()));
        let period = match &self.reach.counter {
            Some(counter) if !self.reach.window.is_bounded() => self.period(&expr)?.map(|it| (it, counter.clone())),
            _ => None,
        };
        let window = match &period {
            Some((period, _)) => self.one_period(period)?,
            None => self.reach.window.clone(),
        };
        let engine = self.engine_without_facts();
        let mut searcher = self.searcher(&engine, window);
        let roots = searcher.search(&expr, self.reach.counter.is_some())?;
        for condition in searcher.solution.searched {
            self.solution.searched.extend((!self.solution.searched.contains(&condition)).then_some(condition));
        }
        let mut candidates = Vec::new();
        for root in roots {
            let exact = if root.is_exact { Some(root.expr.clone()) } else { self.closed_form(&root, &expr)? };
            let root = exact.map_or(Candidate::new(root.expr, Finish::Round), |it| Candidate::new(it, Finish::Tidy));
            let root = Candidate { multiplicity: None, ..root };
            candidates.push(match period.clone() {
                Some((period, counter)) => root.map(|start| start + period * Expr::variable(counter)),
                None => root,
            });
        }
        Ok(Some(candidates))
    }

    /// From zero to a little beyond the period.
    pub(super) fn one_period(&self, period: &Expr) -> Result<Window> {
        let end = &self.approximation(period, 6)?.real * &Rational::new(1001, 1000);
        Ok(Window([Some(Rational::ZERO), Some(end)]))
    }

    /// The roots in the window. Unless they `may_have_no_end`, it is an error if a last one is not proved.
    fn search(&mut self, expr: &Expr, may_have_no_end: bool) -> Result<Vec<Substitute>> {
        let (cuts, bases) = self.cuts(expr)?;
        let mut isolator = Isolator::new(self, expr);
        let mut places: Vec<Place> = cuts.into_iter().map(Place::at_edge).collect();
        let is_searched = |sample: &Rational| -> Result<bool> {
            let sample = Substitute::exact(Expr::number(sample));
            let mut is_met =
                self.holds_at(&Demand { expr: expr.clone(), test: Test::Defined }, &self.unknown, &sample)?;
            for base in &bases {
                is_met = is_met && self.holds_at(&(base.clone(), Relation::Greater).into(), &self.unknown, &sample)?;
            }
            Ok(is_met)
        };
        let mut limits = Vec::new();
        for (side, direction) in [Rational::MINUS_ONE, Rational::ONE].into_iter().enumerate() {
            let last = &places[side * (places.len() - 1)].rounded;
            let start = &last.round() + &direction;
            if self.reach.window.0[side].is_some() || !is_searched(&start)? {
                continue;
            }
            let end = isolator.end_of_roots(&start, &direction)?;
            if end.is_none() && !may_have_no_end {
                return Err(endless());
            }
            let end = end.unwrap_or_else(|| {
                let end = &last.round() + &(&direction * &MARGIN.into());
                let relation = [Relation::GreaterOrEqual, Relation::LessOrEqual][side];
                limits.push(Demand::bound(&self.unknown, relation, Expr::number(&end)).in_words());
                end
            });
            places.insert(side * places.len(), Place::at(end));
        }
        let mut roots = Vec::new();
        for (index, place) in places.iter().enumerate() {
            roots.extend(self.is_zero_at(expr, &place.value)?.then(|| place.value.clone()));
            if let Some(next) = places.get(index + 1)
                && is_searched(&place.towards(next).rounded)?
            {
                roots.extend(isolator.roots_between(place, next)?.into_iter().map(|root| root.value));
            }
        }
        for base in bases.into_iter().filter(|base| self.range_of(base).low < 0.0) {
            limits.push(base.related(Relation::GreaterOrEqual, Expr::integer(0)));
        }
        self.solution.searched = limits;
        Ok(roots)
    }

    /// Zero, the ends of the window, and the points in it where the formula may not be smooth, ascending.
    /// Also the bases of its powers that have no stretch of values where those are negative.
    fn cuts(&mut self, expr: &Expr) -> Result<(Vec<Edge>, Vec<Expr>)> {
        let (mut zeros, mut bases) = (vec![Expr::variable(self.unknown.clone())], Vec::new());
        for Demand { expr, test } in self.restrictions(expr)? {
            match (test, expr.op(), expr.args()) {
                (Test::Sign(_), ..) => zeros.push(expr),
                (Test::Defined, Op::Pow, [base, _]) if !base.is_constant() => bases.push(base.clone()),
                _ => return Err(Error::unsupported(format!("where {expr:.60} has a value could not be found"))),
            }
        }
        expr.for_each(|part| match (part.op(), part.args()) {
            (Op::Call(Abs | Cbrt | Hypot | Root), [inner, ..]) => zeros.push(inner.clone()),
            (Op::Pow, [base, exponent]) if exponent.as_rational().is_none_or(|count| !count.is_integer()) => {
                zeros.push(base.clone());
            }
            _ => {}
        });
        let end = |end: &Rational| self.edge(Substitute::exact(Expr::number(end)));
        let [low, high] = self.reach.window.0.each_ref().map(|it| it.as_ref().map_or(Ok(None), end));
        let (low, high, mut edges) = (low?, high?, Vec::new());
        for zero in zeros.into_iter().filter(|zero| !zero.is_constant()) {
            edges.extend(self.edges_of(&(zero, Relation::Equal).into(), 0)?);
        }
        edges.retain(|edge| {
            low.iter().all(|low| low.rounded <= edge.rounded) && high.iter().all(|high| edge.rounded <= high.rounded)
        });
        edges.extend(low.into_iter().chain(high));
        Ok((self.in_order(edges)?, bases))
    }
}
