//! Brings a polynomial in sines and cosines to two forms that do not depend on how it was nested.

use egg::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::waves::{self, Harmonic};
use crate::engine::graph::Graph;
use crate::engine::graph::node::{Args, Head, Node};
use crate::engine::graph::profile::SYMBOL;
use crate::engine::matcher::rewriting::Results;
use crate::expr::{Function, Rational};
use crate::limits::recurse;
use crate::poly::{Monomial, Poly, Var};
use crate::work::{Budget, Spent};

/// The rules do as well on a lighter sum, and sooner.
const LIGHTEST: u32 = 24 * SYMBOL;
/// A higher power is an atom, and a higher multiple an angle of its own.
const HIGHEST: i64 = 16;
const MOST_ANGLES: usize = 24;
/// It pays for so small a part of its work, since it does at once what the rules would do on many forms.
const DISCOUNT: u64 = 8;

pub fn harmonics(graph: &mut Graph, form: Option<Id>) -> Results {
    let style = graph.mode().style;
    let is_worth_trying = |form: &Id| {
        style.has(Function::Sin)
            && style.has(Function::Cos)
            && graph.profile(*form).weight >= LIGHTEST
            && graph.representative(*form) == *form
    };
    let Some(class) = form.filter(is_worth_trying) else { return Results::new() };
    let share = (4 * graph.plan.algebra_work(graph.profile(class).weight)).min(graph.budget.left() / 2) * DISCOUNT;
    let mut waves =
        Waves { graph, budget: Budget::new(share), angles: Vec::new(), atoms: Vec::new(), known: FxHashMap::default() };
    let mut results = Results::new();
    // Running out of work only means that there are fewer results.
    let _ = waves.propose(class, &mut results);
    waves.graph.afford((share - waves.budget.left()) / DISCOUNT);
    results
}

struct Waves<'g, 'p> {
    graph: &'g mut Graph<'p>,
    budget: Budget,
    /// Each as a number times factors. All the angles in the sum are sums of whole multiples of these.
    angles: Vec<(Rational, Args)>,
    /// What is neither a sine nor a cosine, nor made of them by sums, products and whole powers.
    atoms: Vec<Id>,
    known: FxHashMap<Id, Poly>,
}

impl Waves<'_, '_> {
    fn propose(&mut self, class: Id, results: &mut Results) -> Result<(), Spent> {
        self.find_angles(class)?;
        let poly = self.convert(class)?;
        let heaviest = self.graph.profile(class).weight;
        if self.weight(&poly) < heaviest {
            results.push(self.write(&poly));
        }
        let series = waves::harmonics(&poly, self.angles.len(), &self.budget)?;
        let weight = |(harmonic, coefficient): (&Harmonic, &Poly)| {
            let angles = harmonic.multiples.iter().filter(|multiple| **multiple != 0).count();
            self.weight(coefficient).saturating_add(2 * angles as u32 * SYMBOL)
        };
        if series.iter().map(weight).fold(0, u32::saturating_add) < heaviest {
            let terms = series.iter().map(|(harmonic, coefficient)| self.write_term(harmonic, coefficient)).collect();
            results.push(self.graph.chain(Head::Add, terms));
        }
        Ok(())
    }

    /// The operands that a class is a polynomial in, with the power for a base.
    fn operands(&self, class: Id) -> Option<(Args, i64)> {
        let node = self.graph.shape(class);
        match node.head {
            Head::Add | Head::Mul => Some((node.args.clone(), 1)),
            Head::Pow => {
                let power = self.graph.value(node.args[1])?.to_i64().filter(|power| (2..=HIGHEST).contains(power))?;
                Some((Args::from_slice(&node.args[..1]), power))
            }
            _ => None,
        }
    }

    /// For a sine or a cosine, the terms of its angle, each as a number times factors.
    fn angle_of(&self, class: Id) -> Option<Vec<(Rational, Args)>> {
        let node = self.graph.shape(class);
        let terms = matches!(node.head, Head::Call(Function::Sin | Function::Cos))
            .then(|| self.graph.operands(&Head::Add, node.args[0]))?;
        Some(terms.iter().map(|term| self.graph.split_coefficient(*term)).filter(|term| !term.0.is_zero()).collect())
    }

    fn find_angles(&mut self, class: Id) -> Result<(), Spent> {
        let (mut pending, mut seen, mut terms) = (vec![class], FxHashSet::default(), Vec::new());
        while let Some(class) = pending.pop() {
            self.budget.spend(2)?;
            if seen.insert(self.graph.representative(class)) {
                pending.extend(self.operands(class).into_iter().flat_map(|(operands, _)| operands));
                terms.extend(self.angle_of(class).into_iter().flatten());
            }
        }
        for (number, factors) in &terms {
            self.budget.spend(terms.len() as u64)?;
            let like = || terms.iter().filter(|(_, others)| others == factors).map(|(number, _)| number.abs());
            let unit = like().fold(Rational::ZERO, |unit, number| unit.gcd(&number));
            let is_coarse = like().all(|number| &number / &unit <= HIGHEST.into());
            let angle = (if is_coarse { unit } else { number.abs() }, factors.clone());
            if !self.angles.contains(&angle) {
                self.angles.push(angle);
            }
        }
        if (1..terms.len().min(MOST_ANGLES + 1)).contains(&self.angles.len()) { Ok(()) } else { Err(Spent) }
    }

    fn convert(&mut self, class: Id) -> Result<Poly, Spent> {
        let class = self.graph.representative(class);
        if let Some(known) =
            self.graph.value(class).cloned().map(Poly::constant).or_else(|| self.known.get(&class).cloned())
        {
            return self.budget.spend(known.work()).map(|()| known);
        }
        let poly = if let Some((operands, power)) = self.operands(class) {
            let operands =
                operands.iter().map(|operand| recurse(|| self.convert(*operand))).collect::<Result<Vec<_>, _>>()?;
            if self.graph.shape(class).head == Head::Add {
                Poly::from_terms(operands.iter().flat_map(|operand| operand.terms().iter().cloned()).collect())
            } else {
                let mut factors = operands.iter().cycle().take(operands.len() * power as usize);
                factors.try_fold(Poly::one(), |product, factor| self.reduced(product.mul(factor, &self.budget)?))?
            }
        } else if let Some(terms) = self.angle_of(class) {
            let multiple = |(number, factors): &(Rational, Args)| {
                let mut like = self.angles.iter().enumerate().filter(|(_, (_, others))| others == factors);
                like.find_map(|(angle, (unit, _))| {
                    Some((angle, (number / unit).to_i64().filter(|times| times.abs() <= HIGHEST)?))
                })
            };
            let [sine, cosine] =
                waves::of_sum(&terms.iter().map(multiple).collect::<Option<Vec<_>>>().ok_or(Spent)?, &self.budget)?;
            self.reduced(if self.graph.shape(class).head == Head::Call(Function::Sin) { sine } else { cosine })?
        } else {
            self.atoms.push(class);
            Poly::var(waves::sine(self.angles.len()) + self.atoms.len() as Var - 1)
        };
        self.known.insert(class, poly.clone());
        Ok(poly)
    }

    fn reduced(&self, poly: Poly) -> Result<Poly, Spent> {
        waves::reduced(poly, self.angles.len(), &self.budget)
    }

    fn atom(&self, var: Var) -> Option<Id> {
        var.checked_sub(waves::sine(self.angles.len())).map(|index| self.atoms[index as usize])
    }

    /// Roughly what a polynomial weighs when written out.
    fn weight(&self, poly: &Poly) -> u32 {
        let factor = |(var, degree): &(Var, u32)| {
            let base = self.atom(*var).map_or(2 * SYMBOL, |atom| self.graph.profile(atom).weight);
            base.saturating_add(if *degree > 1 { 3 * SYMBOL } else { SYMBOL })
        };
        let term = |(monomial, coefficient): &(Monomial, Rational)| {
            let number = if coefficient.abs().is_one() { 0 } else { 2 * SYMBOL };
            monomial.powers().iter().map(factor).fold(number, u32::saturating_add)
        };
        poly.terms().iter().map(term).fold(0, u32::saturating_add)
    }

    fn write(&mut self, poly: &Poly) -> Id {
        let mut terms = Args::new();
        for (monomial, coefficient) in poly.terms() {
            let mut factors = Args::new();
            for &(var, degree) in monomial.powers() {
                let multiples = (0..=var / 2).map(|angle| i32::from(angle == var / 2));
                let base = self
                    .atom(var)
                    .unwrap_or_else(|| self.wave(&Harmonic { multiples: multiples.collect(), is_sine: var % 2 == 0 }));
                factors.push(self.graph.raised(base, &i64::from(degree).into()));
            }
            terms.push(self.graph.times(coefficient.clone(), factors));
        }
        self.graph.chain(Head::Add, terms)
    }

    fn write_term(&mut self, harmonic: &Harmonic, coefficient: &Poly) -> Id {
        let coefficient = self.write(coefficient);
        if harmonic.multiples.iter().all(|multiple| *multiple == 0) {
            return coefficient;
        }
        let factors = smallvec::smallvec![coefficient, self.wave(harmonic)];
        self.graph.chain(Head::Mul, factors)
    }

    fn wave(&mut self, harmonic: &Harmonic) -> Id {
        let multiples = harmonic.multiples.iter().zip(&self.angles).filter(|(multiple, _)| **multiple != 0);
        let term = |(multiple, (unit, factors)): (&i32, &(Rational, Args))| {
            self.graph.times(unit * &i64::from(*multiple).into(), factors.clone())
        };
        let terms = multiples.map(term).collect();
        let angle = self.graph.chain(Head::Add, terms);
        self.graph.build(Node::new(Head::Call(if harmonic.is_sine { Function::Sin } else { Function::Cos }), [angle]))
    }
}
