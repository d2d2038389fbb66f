//! From classes to products, with the relations between atoms made plain: `exp(2*x)` is `exp(x)^2`.

use egg::Id;

use super::arithmetic::whole_times;
use super::product::{Factor, Product};
use super::{Atom, Ring, Worked};
use crate::algebra::primes::prime_powers;
use crate::algebra::{Square, square_of};
use crate::engine::graph::node::{Args, Head, Node};
use crate::expr::Rational;
use crate::limits::recurse;
use crate::work::Spent;

/// A power with a larger index or multiple is an atom of its own.
const HIGHEST_INDEX: i64 = 12;
const HIGHEST_MULTIPLE: i64 = 64;

impl Ring<'_, '_> {
    /// A class that is too large to work out is an atom.
    pub(super) fn convert(&mut self, class: Id) -> Worked<Product> {
        if let Some(value) = self.graph.value(class) {
            return Ok(Product::number(value.clone()));
        }
        self.budget.spend(2)?;
        let class = self.graph.representative(class);
        if let Some(known) = self.algebra.known.get(&class) {
            return Ok(known.clone());
        }
        self.graph.budget.spend(8)?;
        if !matches!(self.graph.node(class).head, Head::Add | Head::Mul) {
            // A form that leads back to its own class must find something there.
            let atom = self.atom(class, None);
            self.algebra.known.insert(class, atom.clone());
            if matches!(self.graph.node(class).head, Head::Variable(_)) {
                return Ok(atom);
            }
        }
        let node = self.graph.node(self.graph.definition(class, self.unfolds).unwrap_or(class)).clone();
        let converted = recurse(|| self.with_share_for(class, |ring| ring.convert_node(class, &node)));
        let product = converted.unwrap_or_else(|_| self.atom(class, None));
        self.algebra.known.insert(class, product.clone());
        Ok(product)
    }

    /// The subject by this form of it, whose atoms may be other than its representative's.
    pub(super) fn convert_form(&mut self, node: &Node) -> Worked<Product> {
        let is_representative = self.graph.representative(self.subject) == self.subject;
        if is_representative { self.convert(self.subject) } else { self.convert_node(self.subject, node) }
    }

    pub(super) fn convert_all(&mut self, classes: &[Id]) -> Worked<Vec<Product>> {
        let mut products = Vec::with_capacity(classes.len());
        for class in classes {
            products.push(self.convert(*class)?);
        }
        Ok(products)
    }

    fn convert_node(&mut self, class: Id, node: &Node) -> Worked<Product> {
        match node.head {
            Head::Add => {
                let terms = self.convert_all(&node.args)?;
                self.add(&terms)
            }
            Head::Mul => {
                let factors = self.convert_all(&node.args)?;
                let product = self.multiply(&factors)?;
                self.with_norms_cancelled(product)
            }
            Head::Pow => self.convert_power(node.args[0], node.args[1]),
            _ => {
                match square_of(&self.graph.op_of(&node.head), node.args.iter().all(|arg| self.graph.facts(*arg).real))
                {
                    Some(Square::MinusOne) => Ok(self.atom(class, Some((2, Product::number(Rational::MINUS_ONE))))),
                    Some(Square::OfArgument) => {
                        let square = self.convert(node.args[0])?.pow(2)?;
                        Ok(self.atom(class, Some((2, square))))
                    }
                    None if self.unfolds => self.unfolded(class, node)?.ok_or(Spent),
                    None => Err(Spent),
                }
            }
        }
    }

    fn atom(&mut self, class: Id, root: Option<(u32, Product)>) -> Product {
        let algebra = &mut *self.algebra;
        let atom = *algebra.atom_of.entry(self.graph.representative(class)).or_insert_with(|| {
            algebra.atoms.push(Atom { class, root: None, square: None });
            algebra.atoms.len() as u32 - 1
        });
        if root.as_ref().is_some_and(|(_, radicand)| radicand.exponent(Factor::Atom(atom)) == 0) {
            algebra.atoms[atom as usize].root = root;
        }
        Product::of(Factor::Atom(atom), 1)
    }

    fn convert_power(&mut self, base: Id, exponent: Id) -> Worked<Product> {
        if let Some(exponent) = self.graph.value(exponent).cloned() {
            return self.rational_power(base, &exponent);
        }
        let facts = self.graph.facts(base);
        let (is_positive, may_be_zero) = (facts.real && facts.range.low >= 0.0, !facts.range.nonzero);
        if (!is_positive || may_be_zero)
            && let Some(product) = self.by_known_power(base, exponent)?
        {
            return Ok(product);
        }
        // A power of zero needs a positive exponent, which the terms of a sum need not be.
        if may_be_zero && (!is_positive || self.graph.shape(exponent).head == Head::Add) {
            return Err(Spent);
        }
        // Of a base that may be negative, only whole powers can be split off.
        let (mut factors, mut unsplit) = (Vec::new(), Args::new());
        for term in self.graph.operands(&Head::Add, exponent) {
            let (multiple, rest) = self.graph.split_coefficient(term);
            let is_small =
                multiple.as_small().is_some_and(|(top, index)| top.abs() <= HIGHEST_MULTIPLE && index <= HIGHEST_INDEX);
            if rest.is_empty() && is_small && (is_positive || multiple.is_integer()) {
                factors.push(self.rational_power(base, &multiple)?);
            } else if !is_positive || multiple.is_zero() {
                unsplit.push(term);
            } else {
                let is_real = rest.iter().all(|factor| self.graph.facts(*factor).real);
                let multiple = if is_small && (is_real || multiple.is_integer()) {
                    multiple
                } else {
                    (multiple.sign() as i64).into()
                };
                let multiple = if may_be_zero { multiple.abs() } else { multiple };
                let step = self.graph.scaled(term, &multiple.recip());
                let generator = self.graph.power(base, step);
                let whole = self.atom(generator, None);
                factors.push(self.power_of(generator, &whole, &multiple)?);
            }
        }
        if !unsplit.is_empty() {
            let exponent = self.graph.chain(Head::Add, unsplit);
            let power = self.graph.power(base, exponent);
            factors.push(self.atom(power, None));
        }
        self.multiply(&factors)
    }

    /// A power by a lower one that is in the graph, and so has a value whatever the base: `x^(2*n + 1)` as `x*(x^n)^2`.
    fn by_known_power(&mut self, base: Id, exponent: Id) -> Worked<Option<Product>> {
        // The whole powers of a base that is not zero are split off in any case.
        let most_steps = if self.graph.facts(base).range.nonzero { 0 } else { 2 };
        for step in 0..=most_steps {
            let less = self.graph.number(i64::from(-step).into());
            let rest = self.graph.chain(Head::Add, smallvec::smallvec![exponent, less]);
            for times in (1..=3).filter(|times| (*times, step) != (1, 0)) {
                let part = self.graph.scaled_terms(rest, &Rational::new(1, times.into()));
                if let Some(lower) = self.graph.egraph.lookup(Node::new(Head::Pow, [base, part])) {
                    let factors = [self.convert(lower)?.pow(times)?, self.convert(base)?.pow(step)?];
                    return self.multiply(&factors).map(Some);
                }
            }
        }
        Ok(None)
    }

    pub(super) fn rational_power(&mut self, base: Id, exponent: &Rational) -> Worked<Product> {
        let shape = self.graph.shape(base);
        let has_root = |factor: &Id| self.graph.facts(*factor).real && self.graph.facts(*factor).range.low >= 0.0;
        if exponent.is_positive()
            && !exponent.is_integer()
            && shape.head == Head::Mul
            && shape.args.iter().all(has_root)
        {
            let factors = shape.args.clone().into_iter().map(|factor| self.rational_power(factor, exponent));
            let factors = factors.collect::<Worked<Vec<_>>>()?;
            return self.multiply(&factors);
        }
        let whole = self.convert(base)?;
        let is_sum = self.graph.shape(base).head == Head::Add;
        let size = if is_sum { whole.unit.abs() } else { self.graph.coefficient(base).abs() };
        let is_prime_like =
            |powers: &[(Rational, i64)]| matches!(powers, [(_, 1)]) && self.graph.value(base) == Some(&size);
        let splits = !exponent.is_integer() && !size.is_one() && !size.is_zero() && !self.graph.mode().decimals;
        self.budget.spend(if splits { 40 * size.work() } else { 1 })?;
        let Some(powers) = splits.then(|| prime_powers(&size)).filter(|powers| !is_prime_like(powers)) else {
            return self.power_of(base, &whole, exponent);
        };
        // Roots of distinct primes are independent, so a sum of them has one form.
        let rest = self.graph.scaled_terms(base, &size.recip());
        let rest_whole = whole.times(&Product::number(size.recip()))?;
        let mut factors = vec![self.power_of(rest, &rest_whole, exponent)?];
        for (prime, count) in powers {
            let class = self.graph.number(prime.clone());
            factors.push(self.power_of(class, &Product::number(prime), &(exponent * &count.into()))?);
        }
        self.multiply(&factors)
    }

    /// A rational power of a class whose product is `whole`.
    fn power_of(&mut self, base: Id, whole: &Product, exponent: &Rational) -> Worked<Product> {
        let (top, index) = exponent.as_small().filter(|(_, index)| *index <= HIGHEST_INDEX).ok_or(Spent)?;
        let times = whole_times(top, index, whole);
        let (left, times) = ((top - times * index) as i32, i32::try_from(times).or(Err(Spent))?);
        if *whole == Product::one() {
            return Ok(Product::one());
        }
        let mut power = self.whole_power(whole, times)?;
        if index > 1 {
            let root = self.graph.raised(base, &Rational::new(1, index));
            // The rules may have taken the root apart, and then it is no atom.
            let part = if self.graph.shape(root).head != Head::Pow {
                self.convert(root)?.pow(left)?
            } else if let Some(like) = self.by_like_root(root, index as u32, whole) {
                self.whole_power(&like, left)?
            } else {
                self.atom(root, Some((index as u32, whole.clone()))).pow(left)?
            };
            power = power.times(&part)?;
        }
        self.with_whole_roots(power)
    }

    pub(super) fn whole_power(&mut self, base: &Product, exponent: i32) -> Worked<Product> {
        self.budget.spend(base.unit.work())?;
        let mut power = base.pow(exponent)?;
        for (sum, exponent) in power.clone().sums().filter(|(_, exponent)| *exponent < 0) {
            if let Some(inverse) = self.rationalised_inverse(&self.poly(sum))? {
                power = power.without(|factor, _| factor == Factor::Sum(sum)).times(&inverse.pow(-exponent)?)?;
            }
        }
        Ok(power)
    }
}
