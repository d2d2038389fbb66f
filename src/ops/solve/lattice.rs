//! Numbers at even distances, and the fewest such rows that hold the same numbers as some others.

use std::collections::BTreeSet;

use super::Solver;
use super::check::Substitute;
use super::period::least_common_multiple;
use crate::algebra::sum;
use crate::error::Result;
use crate::eval;
use crate::expr::{Expr, Rational};

/// Rows with more numbers than this in their common period are left as they are.
const MOST_IN_PERIOD: i64 = 1000;

/// `start`, and all that differ from it by a whole number of steps.
#[derive(Clone)]
pub struct Lattice {
    pub start: Substitute,
    pub step: Expr,
}

/// A start and a step, as multiples of the step of another lattice, and counted from its start.
type Row = [Rational; 2];

impl Lattice {
    pub fn member(&self, steps: Expr) -> Expr {
        sum([self.start.expr.clone(), steps])
    }
}

impl Solver<'_> {
    /// The same numbers in few lattices, each with a plain start, ascending.
    pub(super) fn joined(&self, lattices: Vec<Lattice>) -> Result<Vec<Lattice>> {
        let mut groups: Vec<(Lattice, Vec<Row>)> = Vec::new();
        'lattices: for lattice in lattices {
            for (first, rows) in &mut groups {
                if let Some(row) = self.row(&lattice, first)? {
                    rows.push(row);
                    continue 'lattices;
                }
            }
            let from_zero = Lattice { start: Substitute::exact(Expr::integer(0)), step: lattice.step.clone() };
            groups.push(match self.row(&lattice, &from_zero)? {
                Some(row) => (from_zero, vec![row]),
                None => (lattice, vec![[Rational::ZERO, Rational::ONE]]),
            });
        }
        let mut joined = Vec::new();
        for (first, rows) in groups {
            self.budget.spend(100 * rows.len() as u64)?;
            for row in fewest(rows) {
                joined.push(self.written(&first, row)?);
            }
        }
        let place = |lattice: &Lattice| eval::to_f64(&lattice.start.expr, |_| Some(0.5));
        joined.sort_by(|a, b| place(a).total_cmp(&place(b)));
        Ok(joined)
    }

    fn row(&self, lattice: &Lattice, first: &Lattice) -> Result<Option<Row>> {
        let Some(step) = self.ratio(&lattice.step, &first.step)? else { return Ok(None) };
        let gap = (lattice.start.expr.clone() - first.start.expr.clone()) / first.step.clone();
        let start =
            self.fraction(&Substitute { expr: gap, is_exact: lattice.start.is_exact && first.start.is_exact })?;
        Ok(start.map(|start| [start, step.abs()]))
    }

    /// A multiple of the step, or a rounded start, is the first from zero on. Any other is the shortest near zero.
    fn written(&self, first: &Lattice, [start, step]: Row) -> Result<Lattice> {
        let times = |count: &Rational| Expr::number(count) * first.step.clone();
        let back = |steps: &Rational| self.plainly(&first.member(times(&(&start - &(steps * &step)))));
        let steps = eval::to_f64(&(first.member(times(&start)) / times(&step)), |_| None);
        let start = if first.start.expr == Expr::integer(0) {
            back(&(&start / &step).floor())?
        } else if !first.start.is_exact {
            back(&(steps.floor() as i64).into())?
        } else {
            let near = steps.round() as i64;
            let starts = [near, near - 1, near + 1, 0].map(|steps| back(&steps.into()));
            let starts = starts.into_iter().collect::<Result<Vec<_>>>()?;
            starts.into_iter().min_by_key(|start| start.terms().len()).expect("there are four")
        };
        Ok(Lattice { start: Substitute { expr: start, ..first.start }, step: self.plainly(&times(&step))? })
    }
}

/// The rows with the shortest steps are taken first. Two may share numbers, as they do in a textbook.
fn fewest(rows: Vec<Row>) -> Vec<Row> {
    let period = rows.iter().fold(rows[0][1].clone(), |period, [_, step]| least_common_multiple(&period, step));
    let size = rows.iter().fold(Rational::ZERO, |size, [_, step]| &size + &(&period / step));
    if size > MOST_IN_PERIOD.into() {
        return rows;
    }
    let members = |[start, step]: Row| {
        let (count, period) = ((&period / &step).to_i64().expect("it is small"), &period);
        let members = (0..count).map(move |place| &start + &(&step * &place.into()));
        members.map(move |member| &member - &(&(&member / period).floor() * period))
    };
    let all: BTreeSet<Rational> = rows.into_iter().flat_map(members).collect();
    let (mut missing, mut fewest) = (all.clone(), Vec::new());
    for count in (1..=all.len() as i64).rev() {
        for start in missing.clone() {
            let row = [start, &period / &count.into()];
            if missing.contains(&row[0]) && members(row.clone()).all(|member| all.contains(&member)) {
                missing = &missing - &members(row.clone()).collect();
                fewest.push(row);
            }
        }
    }
    fewest
}
