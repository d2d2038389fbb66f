//! Sparse interpolation after Zippel, which gcd and factoring share.
//!
//! The unknown polynomials are first known in the main variable alone, with the others at an anchor point. Those
//! are then freed one at a time, guessing that a term which is missing at the anchor is missing everywhere. So the
//! work follows the number of terms, and not the number of possible terms.

use std::collections::BTreeMap;

use dashu_int::IBig;
use smallvec::smallvec;

use super::dense::{self, Dense, trimmed};
use super::field::{Field, RandomPoint};
use super::integers::{bits, symmetric};
use super::{Monomial, Poly, Var};
use crate::expr::integer::to_rational;
use crate::work::Spent;

/// A polynomial in the main variable and one more: its coefficients by ascending power of that one.
pub type Bivariate = Vec<Dense>;

/// The terms of the coefficient of each power of the main variable.
type Sparse = Vec<Vec<(Monomial, u64)>>;

/// Coefficients that fall short of the modulus by this many bits are probably final.
const SPARE_BITS: u64 = 6;

/// Unknown polynomials with integer coefficients that follow from some inputs.
/// A method gives `None` when the prime, the point or an earlier guess was unlucky.
pub trait Problem {
    type Answer;

    fn inputs(&self) -> &[&Poly];

    /// The unknowns at the anchor.
    fn start(&self, field: Field) -> Result<Option<Vec<Dense>>, Spent>;

    /// The unknowns in two variables, given the inputs in both and the unknowns where the second is `at`.
    fn extend(
        &self,
        field: Field,
        inputs: &[Bivariate],
        known: &[Dense],
        at: u64,
    ) -> Result<Option<Vec<Bivariate>>, Spent>;

    /// The answer, if exact arithmetic proves that these are the unknowns.
    fn verify(&self, candidates: &[Poly]) -> Result<Option<Self::Answer>, Spent>;
}

/// Interpolates modulo `field` and the primes after it, and joins the results by Chinese remaindering.
pub fn solve<P: Problem>(
    problem: &P,
    main: Var,
    anchor: RandomPoint,
    field: &mut Field,
) -> Result<Option<P::Answer>, Spent> {
    let mut others: Vec<Var> = problem.inputs().iter().flat_map(|input| input.variables()).collect();
    others.sort_unstable();
    others.dedup();
    others.retain(|&var| var != main);
    let mut joined: Vec<BTreeMap<Monomial, IBig>> = Vec::new();
    let mut modulus = IBig::ONE;
    loop {
        let current = *field;
        field.advance()?;
        let Some(images) = interpolate(problem, main, &others, anchor, current)? else { return Ok(None) };
        joined.resize_with(images.len(), BTreeMap::new);
        let mut has_changed = false;
        for (terms, image) in joined.iter_mut().zip(images) {
            has_changed |= join(terms, &modulus, image, main, current)?;
        }
        modulus *= current.prime;
        if joined.iter().flat_map(BTreeMap::values).all(|value| bits(value) + SPARE_BITS < bits(&modulus)) {
            let to_poly = |terms: &BTreeMap<Monomial, IBig>| {
                Poly::from_terms(terms.iter().map(|(monomial, value)| (monomial.clone(), to_rational(value))).collect())
            };
            let answer = problem.verify(&joined.iter().map(to_poly).collect::<Vec<_>>())?;
            if answer.is_some() || !has_changed {
                return Ok(answer);
            }
        }
    }
}

/// Makes `terms` agree with `image` too, and tells whether that changed them.
fn join(
    terms: &mut BTreeMap<Monomial, IBig>,
    modulus: &IBig,
    image: Sparse,
    main: Var,
    field: Field,
) -> Result<bool, Spent> {
    let mut residues = BTreeMap::new();
    for (coefficient, degree) in image.into_iter().zip(0..) {
        for (monomial, residue) in coefficient {
            let monomial = monomial.with(main, degree);
            terms.entry(monomial.clone()).or_default();
            residues.insert(monomial, residue);
        }
    }
    field.budget.spend(terms.len() as u64 * (12 + bits(modulus) / 128))?;
    let (inverse, next) = (field.inverse(field.integer_residue(modulus))?, modulus * field.prime);
    let mut has_changed = false;
    for (monomial, value) in terms {
        let error = field.sub(residues.get(monomial).copied().unwrap_or(0), field.integer_residue(value));
        has_changed |= error != 0;
        *value = symmetric(&*value + modulus * field.mul(error, inverse), &next);
    }
    Ok(has_changed)
}

fn interpolate(
    problem: &impl Problem,
    main: Var,
    others: &[Var],
    anchor: RandomPoint,
    field: Field,
) -> Result<Option<Vec<Sparse>>, Spent> {
    let Some(start) = problem.start(field)? else { return Ok(None) };
    let constant = |&value: &u64| if value == 0 { vec![] } else { vec![(Monomial::one(), value)] };
    let mut unknowns: Vec<Sparse> = start.iter().map(|image| image.iter().map(constant).collect()).collect();
    for (index, &var) in others.iter().enumerate() {
        let stage = Stage { field, main, var, anchor, base: anchor.derive(field.prime << 32 | u64::from(var)) };
        // One sample more than is needed checks the guess; the first stage has made none.
        let samples = unknowns.iter().flatten().map(Vec::len).max().unwrap_or(1) + usize::from(index > 0);
        let Some(freed) = stage.free(problem, &unknowns, samples)? else { return Ok(None) };
        unknowns = freed;
    }
    Ok(Some(unknowns))
}

/// The freeing of `var`. Variables below it run through the powers of `base`; those above stay at the anchor.
struct Stage<'a> {
    field: Field<'a>,
    main: Var,
    var: Var,
    anchor: RandomPoint,
    base: RandomPoint,
}

impl Stage<'_> {
    fn free(&self, problem: &impl Problem, unknowns: &[Sparse], count: usize) -> Result<Option<Vec<Sparse>>, Spent> {
        let field = self.field;
        let mut inputs =
            problem.inputs().iter().map(|input| self.input_sampler(input)).collect::<Result<Vec<_>, _>>()?;
        let mut known: Vec<_> = unknowns.iter().map(|unknown| self.unknown_sampler(unknown)).collect();
        let at = field.reduce(self.anchor.coordinate(self.var));
        let mut samples = Vec::new();
        for _ in 0..count {
            let inputs = inputs.iter_mut().map(|input| input.next(field)).collect::<Result<Vec<_>, _>>()?;
            let known =
                known.iter_mut().map(|known| Ok(known.next(field)?.remove(0))).collect::<Result<Vec<_>, _>>()?;
            let Some(sample) = problem.extend(field, &inputs, &known, at)? else { return Ok(None) };
            samples.push(sample);
        }
        let free_unknown = |(which, unknown): (usize, &Sparse)| {
            let height = samples.iter().map(|sample| sample[which].len()).max().unwrap_or(0);
            let free_coefficient = |(degree, terms): (usize, &Vec<_>)| {
                field.pay(height * (count + 10))?;
                let value = |sample: &Vec<Bivariate>, row: usize| sample[which].get(row)?.get(degree).copied();
                let values = |row| samples.iter().map(|sample| value(sample, row).unwrap_or(0)).collect();
                self.fit(terms, &(0..height).map(values).collect::<Vec<_>>())
            };
            unknown.iter().enumerate().map(free_coefficient).collect()
        };
        unknowns.iter().enumerate().map(free_unknown).collect()
    }

    /// For each power of `var`, the sum of the old monomials that takes those values: a Vandermonde system.
    fn fit(&self, old: &[(Monomial, u64)], values: &[Dense]) -> Result<Option<Vec<(Monomial, u64)>>, Spent> {
        let field = self.field;
        field.pay(old.len() * (old.len() + 10) * (values.len() + 2))?;
        let nodes: Dense = old.iter().map(|term| self.ratio(&term.0)).collect();
        let master =
            nodes.iter().try_fold(smallvec![1], |all: Dense, &node| field.product(&all, &[field.neg(node), 1]))?;
        if values.iter().any(|values| values.len() > nodes.len() && field.dot(&master, values) != 0) {
            return Ok(None);
        }
        let mut terms = Vec::new();
        for ((monomial, _), &node) in old.iter().zip(&nodes) {
            let weights = field.quotient(&master, &[field.neg(node), 1])?;
            let scale = field.mul(node, field.value(&weights, node));
            if scale == 0 {
                return Ok(None);
            }
            let inverse = field.inverse(scale)?;
            for (values, exponent) in values.iter().zip(0..) {
                let coefficient = field.mul(field.dot(&weights, values), inverse);
                if coefficient != 0 {
                    terms.push((monomial.with(self.var, exponent), coefficient));
                }
            }
        }
        Ok(Some(terms))
    }

    fn ratio(&self, monomial: &Monomial) -> u64 {
        self.field.monomial_value(monomial, self.base, |var| var < self.var && var != self.main)
    }

    fn input_sampler(&self, input: &Poly) -> Result<Sampler, Spent> {
        let field = self.field;
        field.budget.spend(2 * input.work())?;
        let (height, width) = (input.degree_in(self.var) as usize + 1, input.degree_in(self.main) as usize + 1);
        if height.saturating_mul(width) > 4 * dense::MAX_DEGREE {
            return Err(Spent);
        }
        let terms = input.terms().iter().map(|(monomial, coefficient)| {
            let anchored = field.monomial_value(monomial, self.anchor, |var| var > self.var && var != self.main);
            let place = monomial.degree_in(self.var) as usize * width + monomial.degree_in(self.main) as usize;
            Progression { place, value: field.mul(field.residue(coefficient), anchored), ratio: self.ratio(monomial) }
        });
        Ok(Sampler { height, width, terms: terms.collect() })
    }

    fn unknown_sampler(&self, unknown: &Sparse) -> Sampler {
        let terms = unknown.iter().enumerate().flat_map(|(place, terms)| {
            terms.iter().map(move |(monomial, value)| Progression { place, value: *value, ratio: self.ratio(monomial) })
        });
        Sampler { height: 1, width: unknown.len(), terms: terms.collect() }
    }
}

/// Evaluates a polynomial at the successive powers of a point, with one product a term.
struct Sampler {
    height: usize,
    width: usize,
    terms: Vec<Progression>,
}

struct Progression {
    place: usize,
    value: u64,
    ratio: u64,
}

impl Sampler {
    fn next(&mut self, field: Field) -> Result<Bivariate, Spent> {
        field.pay(self.terms.len() + self.height * (self.width + 10) + 20)?;
        let mut grid = vec![0; self.height * self.width];
        for term in &mut self.terms {
            term.value = field.mul(term.value, term.ratio);
            grid[term.place] = field.add(grid[term.place], term.value);
        }
        Ok(grid.chunks(self.width).map(|row| trimmed(Dense::from_slice(row))).collect())
    }
}
