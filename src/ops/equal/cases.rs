//! A proof that a difference is zero: in one case, or in one for each sign of whatever the formula turns on.

use std::cmp::Ordering;

use super::gamma;
use super::tower::{Halt, Step, Tower};
use crate::eval::Field;
use crate::expr::{Expr, Name, Op};
use crate::poly::Poly;
use crate::work::Budget;

/// What a case costs beyond its arithmetic.
const CASE_WORK: u64 = 500;

/// Whether `difference` is proved zero wherever it has a value and the assumptions hold.
pub fn is_zero(difference: &Expr, assumptions: &[&Expr], field: Field, budget: &Budget) -> bool {
    let whole = Tower::new(field, budget);
    let by_continuity = |name: Name| {
        let others = Vec::from_iter(assumptions.iter().copied().filter(|fact| !fact.mentions(&name)));
        in_every_case(Tower { generic: Some(name), ..whole.clone() }, difference, &others)
    };
    gamma::continuous_variable(difference).is_some_and(by_continuity) || in_every_case(whole, difference, assumptions)
}

fn in_every_case(whole: Tower, difference: &Expr, assumptions: &[&Expr]) -> bool {
    let (mut open, mut has_value) = (vec![whole], false);
    while let Some(mut case) = open.pop() {
        match case.settle(difference, assumptions) {
            Ok(()) => has_value = true,
            Err(Halt::Empty) => {}
            Err(Halt::GaveUp) => return false,
            Err(Halt::Split(poly)) => {
                for sign in [Ordering::Equal, Ordering::Less, Ordering::Greater] {
                    let mut narrower = case.clone();
                    match narrower.assume(&poly, sign).and_then(|()| narrower.check_facts()) {
                        Ok(()) => open.push(narrower),
                        Err(Halt::Empty) => {}
                        Err(_) => return false,
                    }
                }
            }
        }
    }
    has_value
}

impl Tower<'_> {
    fn settle(&mut self, difference: &Expr, assumptions: &[&Expr]) -> Step<()> {
        self.budget.spend(CASE_WORK + 20 * (self.atoms.len() + self.facts.len()) as u64)?;
        for fact in assumptions {
            if let (Op::Relation(relation), [left, right]) = (fact.op(), fact.args()) {
                let gap = self.read(&(left.clone() - right.clone()))?;
                if self.has_real_atoms(&gap) && !relation.admits(self.sign(&gap)?) {
                    return Err(Halt::Empty);
                }
            }
        }
        let mut value = self.read(difference)?;
        while std::mem::take(&mut self.is_stale) {
            value = self.read(difference)?;
        }
        if self.vanishes(&value.top)? || (self.is_real(&value.top) && self.sign_of_poly(&value.top)?.is_eq()) {
            return Ok(());
        }
        Err(Halt::GaveUp)
    }

    /// A zero that can be solved for a power of its last atom becomes that atom's relation.
    fn assume(&mut self, poly: &Poly, sign: Ordering) -> Step<()> {
        let poly = self.reduced(poly.clone())?;
        let last = poly.variables().into_iter().rfind(|var| !self.atom(*var).written.is_constant());
        if let Some(var) = last.filter(|_| sign.is_eq())
            && let (power, leading) = poly.coefficients_in(var).swap_remove(0)
            && let Some(leading) = leading.as_constant()
        {
            let earlier = self.atom(var).relation.clone();
            let value = Poly::var_power(var, power).sub(&poly.scale(&leading.recip()));
            if let Some(name) =
                self.atom(var).written.as_variable().cloned().filter(|_| power == 1 && self.is_constant(&value))
            {
                for atom in self.atoms.iter_mut().filter(|atom| atom.written.as_variable().is_none()) {
                    atom.is_retired |= atom.written.mentions(&name);
                }
            }
            self.relate(var, power, value);
            return earlier
                .map_or(Ok(()), |(power, value)| self.assume(&Poly::var_power(var, power).sub(&value), sign));
        }
        self.facts.push((poly, sign));
        Ok(())
    }
}
