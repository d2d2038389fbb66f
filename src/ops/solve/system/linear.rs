//! Linear systems, by Gauss-Jordan elimination over quotients of polynomials.

use super::super::Solver;
use super::super::check::Substitute;
use super::{General, Proposal};
use crate::algebra::{Form, Fraction, Ring};
use crate::error::Result;
use crate::expr::{Expr, Name, Op, Rational, Relation};
use crate::poly::{Poly, Var};

/// The coefficients of the unknowns, and last the constant: their sum is zero.
type Row = Vec<Fraction>;

/// The rows of a system, with the ring that they are in.
pub struct Matrix<'a> {
    ring: Ring<'a>,
    unknowns: Vec<Name>,
    vars: Vec<Var>,
    rows: Vec<Row>,
}

impl<'a> Solver<'a> {
    pub(super) fn linear_system(&mut self, mut matrix: Matrix) -> Result<General> {
        self.solution.working.note_change("standard form", || matrix.written());
        let (pivots, determinant) = self.eliminate(&mut matrix)?;
        Ok(General { proposals: vec![matrix.read_off(&pivots)?], nonzero: vec![matrix.ring.write_poly(&determinant)] })
    }

    /// There is none if the system is not linear.
    pub(super) fn matrix(&self, differences: &[Expr], unknowns: &[Name]) -> Result<Option<Matrix<'a>>> {
        let exprs: Vec<Expr> =
            unknowns.iter().cloned().map(Expr::variable).chain(differences.iter().cloned()).collect();
        let (mut ring, values) = Ring::over(self.engine, Form::Quotient, &exprs, self.budget)?;
        ring.decimals = self.decimals;
        let vars: Vec<Var> = values[..unknowns.len()].iter().map(|value| value.top.variables()[0]).collect();
        let mut rows = Vec::new();
        for value in &values[unknowns.len()..] {
            self.budget.spend(10 * (vars.len() * value.top.len()) as u64)?;
            let (mut row, mut rest) = (Vec::new(), value.top.clone());
            for var in &vars {
                let slope = rest.derivative(*var);
                rest = rest.sub(&slope.mul(&Poly::var(*var), self.budget)?);
                row.push(slope);
            }
            row.push(rest);
            let has_unknown = |part: &Poly| {
                part.variables().iter().any(|var| unknowns.iter().any(|name| ring.atom(*var).mentions(name)))
            };
            if row.iter().any(has_unknown)
                || value.top.variables().iter().any(|var| vars.contains(var) && ring.atom(*var).index > 1)
            {
                return Ok(None);
            }
            rows.push(row.into_iter().map(Fraction::from).collect());
        }
        Ok(Some(Matrix { ring, unknowns: unknowns.to_vec(), vars, rows }))
    }

    /// Gives the column of each leading row's pivot, and the product of the pivots.
    fn eliminate(&mut self, matrix: &mut Matrix) -> Result<(Vec<usize>, Poly)> {
        let (mut pivots, mut determinant) = (Vec::new(), Fraction::from(Rational::ONE));
        for column in 0..matrix.vars.len() {
            let Matrix { ring, rows, .. } = matrix;
            let done = pivots.len();
            for entry in rows[done..].iter_mut().map(|row| &mut row[column]).filter(|entry| entry.top.len() > 1) {
                if ring.is_zero(&entry.top)?
                    || (ring.is_constant(&entry.top) && self.vanishes(&ring.write_poly(&entry.top))?)
                {
                    *entry = Rational::ZERO.into();
                }
            }
            let usable = (done..rows.len()).filter(|row| !rows[*row][column].is_zero());
            let Some(best) = usable.min_by_key(|row| !ring.is_constant(&rows[*row][column].top)) else { continue };
            rows.swap(done, best);
            let pivot = rows[done][column].clone();
            determinant = ring.mul(&determinant, &pivot)?;
            let leading: Row = rows[done].iter().map(|entry| ring.div(entry, &pivot)).collect::<Result<_>>()?;
            for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
                let multiple = row[column].clone();
                for (entry, other) in row.iter_mut().zip(&leading).filter(|(_, other)| !other.is_zero()) {
                    self.budget.spend(20)?;
                    *entry = ring.sub(entry, &ring.mul(&multiple, other)?)?;
                }
            }
            rows[done] = leading;
            pivots.push(column);
            self.note(&format!("eliminate {}", matrix.unknowns[column]), || matrix.written());
        }
        Ok((pivots, determinant.top))
    }
}

impl Matrix<'_> {
    /// The solution of an eliminated system.
    fn read_off(&self, pivots: &[usize]) -> Result<Proposal> {
        let Self { ring, unknowns, rows, vars } = self;
        let mut conditions = Vec::new();
        for row in &rows[pivots.len()..] {
            conditions.push((ring.write_poly(&row[unknowns.len()].top.primitive().1), Relation::Equal));
        }
        let mut values = Vec::new();
        for (row, column) in rows.iter().zip(pivots) {
            let value = ring.sub(&Poly::var(vars[*column]).into(), &self.sum_of(row)?)?;
            let is_plain = value.is_polynomial() && value.top.variables().iter().all(|var| vars.contains(var));
            let written = ring.write(&value);
            let value = if is_plain { written } else { ring.simplify(&written)? };
            values.push((unknowns[*column].clone(), Substitute::exact(value)));
        }
        Ok(Proposal { values, conditions, counters: Vec::new() })
    }

    /// The unknowns times their coefficients, plus the constant if the row goes that far.
    fn sum_of(&self, row: &[Fraction]) -> Result<Fraction> {
        let factors = self.vars.iter().map(|var| Poly::var(*var)).chain([Poly::one()]);
        let terms = row.iter().zip(factors).map(|(entry, factor)| self.ring.mul(entry, &factor.into()));
        self.ring.sum(terms.collect::<Result<Vec<_>>>()?)
    }

    /// A row that there is no work left to write is left out; the next step then reports the limit.
    fn written(&self) -> Expr {
        let equation = |row: &Row| {
            let (constant, coefficients) = row.split_last()?;
            let left = self.ring.write(&self.sum_of(coefficients).ok()?);
            Some(left.related(Relation::Equal, self.ring.write(&constant.neg())))
        };
        Expr::new(Op::List, self.rows.iter().filter_map(equation))
    }
}
