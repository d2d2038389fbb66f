//! Linear systems, by Gauss-Jordan elimination over quotients of polynomials.

use super::check::{Substitute, if_defined};
use super::equation::with_given;
use super::gate::{Claim, Region, as_demands};
use super::{Case, Root, Solver, equals_zero};
use crate::Error;
use crate::algebra::{Form, Fraction, Ring};
use crate::error::Result;
use crate::expr::order::Alphabetical;
use crate::expr::{Expr, Name, Op, Rational, Relation};
use crate::poly::{Poly, Var};

/// The coefficients of the unknowns, and last the constant: their sum is zero.
type Row = Vec<Fraction>;

/// The rows of a system, with the ring that they are in.
struct Matrix<'a> {
    ring: Ring<'a>,
    unknowns: Vec<Name>,
    vars: Vec<Var>,
    rows: Vec<Row>,
}

impl<'a> Solver<'a> {
    /// With no unknowns named, they are all the variables; or else `x`, `y` and `z`, if the system is linear in those.
    pub(super) fn system(
        &mut self,
        differences: &[Expr],
        named: &[Name],
        domains: &[Expr],
        mut claim: Claim,
    ) -> Result<Vec<Case>> {
        let mut unknowns = named.to_vec();
        if named.is_empty() {
            unknowns.extend(domains.iter().flat_map(Expr::variables).collect::<std::collections::BTreeSet<_>>());
            unknowns.sort_by_key(|name| Alphabetical(name.clone()));
            let usual: Vec<Name> =
                unknowns.iter().filter(|name| matches!(&***name, "x" | "y" | "z")).cloned().collect();
            let has_coefficients = !usual.is_empty() && unknowns.len() > differences.len();
            if has_coefficients && self.matrix(differences, &unknowns).is_err() {
                unknowns = usual;
            }
        }
        let mut seen = rustc_hash::FxHashSet::default();
        unknowns.retain(|name| seen.insert(name.clone()));
        claim.unknowns = unknowns;
        self.special_system(differences, &claim, &[])
    }

    /// The system with some of its coefficients given values.
    fn special_system(&mut self, differences: &[Expr], claim: &Claim, given: &[(Name, Expr)]) -> Result<Vec<Case>> {
        let special: Vec<Expr> = differences.iter().map(|difference| with_given(difference, given)).collect();
        let mut matrix = self.matrix(&special, &claim.unknowns)?;
        self.solution.working.note_change("standard form", || matrix.written());
        let (pivots, determinant) = self.eliminate(&mut matrix)?;
        let mut cases = self.read_off(&matrix, &pivots, &determinant, claim, given)?;
        for (factor, _) in determinant.factor(self.budget)?.factors {
            let written = matrix.ring.write_poly(&factor);
            if !self.may_vanish(&written)? {
                continue;
            }
            let more = self.case_of_zero(&matrix.ring, &factor).given;
            if more.is_empty() {
                self.solution.open_cases.push(equals_zero(written));
                continue;
            }
            self.note("the case of a determinant of zero", || equals_zero(written));
            let given = [given, &more].concat();
            let found = self.deeper(|solver| solver.special_system(differences, claim, &given));
            cases.extend(if_defined(found)?.into_iter().flatten());
        }
        Ok(cases)
    }

    fn matrix(&self, differences: &[Expr], unknowns: &[Name]) -> Result<Matrix<'a>> {
        let exprs: Vec<Expr> =
            unknowns.iter().cloned().map(Expr::variable).chain(differences.iter().cloned()).collect();
        let (mut ring, values) = Ring::over(self.engine, Form::Quotient, &exprs, self.budget)?;
        ring.decimals = self.decimals;
        let vars: Vec<Var> = values[..unknowns.len()].iter().map(|value| value.top.variables()[0]).collect();
        let mut rows = Vec::new();
        for (number, value) in values[unknowns.len()..].iter().enumerate() {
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
                return Err(Error::unsupported(format!(
                    "only linear systems can be solved, and equation {} is not linear in {}",
                    number + 1,
                    unknowns.join(", ")
                )));
            }
            rows.push(row.into_iter().map(Fraction::from).collect());
        }
        Ok(Matrix { ring, unknowns: unknowns.to_vec(), vars, rows })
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

    /// The solution of an eliminated system, unless it has none.
    fn read_off(
        &self,
        matrix: &Matrix,
        pivots: &[usize],
        determinant: &Poly,
        claim: &Claim,
        given: &[(Name, Expr)],
    ) -> Result<Vec<Case>> {
        let Matrix { ring, unknowns, rows, .. } = matrix;
        let mut conditions = vec![(ring.write_poly(determinant), Relation::NotEqual)];
        for row in &rows[pivots.len()..] {
            conditions.push((ring.write_poly(&row[unknowns.len()].top.primitive().1), Relation::Equal));
        }
        let mut values = Vec::new();
        for (row, column) in rows.iter().zip(pivots) {
            let value = ring.sub(&Poly::var(matrix.vars[*column]).into(), &matrix.sum_of(row)?)?;
            let is_plain = value.is_polynomial() && value.top.variables().iter().all(|var| matrix.vars.contains(var));
            let written = ring.write(&value);
            let value = if is_plain { written } else { ring.simplify(&written)? };
            values.push((unknowns[*column].clone(), Substitute::exact(value)));
        }
        let demands = as_demands(given).chain(conditions.into_iter().map(Into::into)).collect();
        let regions = self.gate(claim, &values, demands)?;
        regions.iter().filter_map(|region| if_defined(self.solved_in(region, unknowns, &values)).transpose()).collect()
    }

    fn solved_in(&self, region: &Region, unknowns: &[Name], values: &[(Name, Substitute)]) -> Result<Case> {
        let mut case =
            Case { roots: Vec::new(), free: Vec::new(), intervals: Vec::new(), conditions: region.in_words(unknowns) };
        let forced = region.forced.iter().map(|(name, value)| (name, value));
        let known: rustc_hash::FxHashMap<_, _> =
            values.iter().map(|(name, value)| (name, &value.expr)).chain(forced).collect();
        for unknown in unknowns.iter().cloned() {
            match known.get(&unknown) {
                Some(&value) => {
                    let value = self.with_forced(value.clone(), region)?;
                    case.roots.push(Root {
                        rounded: None,
                        unknown,
                        approx: self.digits_of(&value)?,
                        exact: Some(value),
                        multiplicity: 1,
                    });
                }
                None => case.free.push(unknown),
            }
        }
        Ok(case)
    }
}

impl Matrix<'_> {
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
