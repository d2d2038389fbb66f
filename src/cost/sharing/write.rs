//! Turns the parts back into a formula, in which a part with several uses is the same subterm each time.

use super::pool::{Part, Pool, Signed};
use crate::cost::Cost;
use crate::expr::{Expr, Op, Rational};
use crate::limits::recurse;

struct Writer<'a> {
    pool: &'a Pool,
    cost: &'a Cost,
    /// How many parts hold each part.
    uses: Vec<u32>,
    /// The reciprocals that are worked out once and then multiplied by.
    is_factor: Vec<bool>,
    written: Vec<Option<Expr>>,
}

pub fn written(pool: &Pool, root: Signed, cost: &Cost) -> Expr {
    let count = pool.parts.len();
    let mut writer =
        Writer { pool, cost, uses: vec![0; count], is_factor: vec![true; count], written: vec![None; count] };
    let (mut pending, mut products) = (vec![root.0], Vec::new());
    while let Some(position) = pending.pop() {
        writer.uses[position] += 1;
        match &pool.parts[position] {
            _ if writer.uses[position] > 1 => {}
            Part::Number(_) => {}
            Part::Reciprocal(divisor) => pending.push(*divisor),
            Part::Sum(members) | Part::Other(_, members) => pending.extend(members.iter().map(|member| member.0)),
            Part::Product(factors) => {
                pending.extend(factors.iter().map(|factor| factor.0));
                products.push(factors);
            }
        }
    }
    // A product that divides anyway gains nothing from a shared reciprocal, which may then not be worth having.
    let (divide, times) = (cost.weight(&Op::Div), cost.weight(&Op::Mul));
    for _ in 0..3 {
        let mut gains = vec![0; count];
        for factors in products.iter().filter(|factors| !writer.divides(factors)) {
            factors.chunk_by(|a, b| a == b).for_each(|same| gains[same[0].0] += divide.saturating_sub(times));
        }
        writer.is_factor = gains.into_iter().map(|gain| gain > divide).collect();
    }
    writer.signed(root)
}

impl Writer<'_> {
    fn divides(&self, factors: &[Signed]) -> bool {
        factors
            .iter()
            .any(|(factor, _)| matches!(self.pool.parts[*factor], Part::Reciprocal(_)) && !self.is_factor[*factor])
    }

    fn signed(&mut self, (position, is_negated): Signed) -> Expr {
        let is_own = self.uses[position] == 1 || matches!(self.pool.parts[position], Part::Number(_));
        match (is_negated, &self.written[position]) {
            (true, _) if is_own => recurse(|| self.part(position, true)),
            (true, _) => -self.signed((position, false)),
            (false, Some(known)) => known.clone(),
            (false, None) => {
                let expr = recurse(|| self.part(position, false));
                self.written[position].insert(expr).clone()
            }
        }
    }

    fn part(&mut self, position: usize, is_negated: bool) -> Expr {
        let plain = match &self.pool.parts[position] {
            Part::Number(size) => return self.number(&if is_negated { -size } else { size.clone() }),
            Part::Sum(terms) => return self.sum(terms.iter().map(|term| (term.0, term.1 != is_negated)).collect()),
            Part::Product(factors) => return self.product(factors, is_negated),
            Part::Reciprocal(divisor) => Expr::integer(1) / self.signed((*divisor, false)),
            Part::Other(op, args) => Expr::new(op.clone(), args.iter().map(|arg| self.signed(*arg))),
        };
        if is_negated { -plain } else { plain }
    }

    fn number(&self, value: &Rational) -> Expr {
        Expr::number_in(value, self.pool.decimals)
    }

    fn sum(&mut self, mut terms: Vec<Signed>) -> Expr {
        let first = terms.remove(terms.iter().position(|term| !term.1).unwrap_or(0));
        let start = self.signed(first);
        terms.into_iter().fold(start, |sum, (term, is_subtracted)| {
            Expr::new(if is_subtracted { Op::Sub } else { Op::Add }, [sum, self.signed((term, false))])
        })
    }

    fn product(&mut self, factors: &[Signed], mut is_negated: bool) -> Expr {
        let (pool, divides) = (self.pool, self.divides(factors));
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for same in factors.chunk_by(|a, b| a == b) {
            match &pool.parts[same[0].0] {
                Part::Reciprocal(divisor) if divides => below.push(self.power(*divisor, same.len())),
                Part::Number(_) if same.len() == 1 => {
                    above.insert(0, self.signed((same[0].0, std::mem::take(&mut is_negated))));
                }
                _ => above.push(self.power(same[0].0, same.len())),
            }
        }
        let chain = |factors: Vec<Expr>| factors.into_iter().reduce(|product, factor| product * factor);
        let top = match chain(above) {
            Some(top) if is_negated => -top,
            Some(top) => top,
            None => Expr::integer(if is_negated { -1 } else { 1 }),
        };
        chain(below).map_or(top.clone(), |bottom| top / bottom)
    }

    fn power(&mut self, base: usize, count: usize) -> Expr {
        let (base, exponent) = (self.signed((base, false)), Rational::from(count as i64));
        if count > 1 && self.cost.power_weight(Some(&exponent)) <= (count as u64 - 1) * self.cost.weight(&Op::Mul) {
            return base.pow(Expr::number(&exponent));
        }
        (1..count).fold(base.clone(), |product, _| product * base.clone())
    }
}
