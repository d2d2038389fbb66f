//! The restrictions that the input has and its result has lost.
//!
//! The result is loaded first, so that all it needs is a known fact. Then each restriction of the input is reported
//! unless it follows from those facts, and becomes a fact in its turn.

use std::cmp::Ordering;

use egg::Id;

use super::Graph;
use super::domain::Restriction;
use super::facts::Facts;
use super::node::{Head, Node};
use crate::engine::algebra;
use crate::engine::search::saturate::Saturation;
use crate::error::Result;
use crate::eval::{self, Interval};
use crate::expr::{Domain, Expr, Function, Op, Rational, Relation};
use crate::limits::recurse;
use crate::work::Budget;

const SIGN_WORK: u64 = 200_000;

/// The conditions found so far.
#[derive(Default)]
pub struct Audit {
    /// How many of the graph's restrictions are the result's own.
    kept: usize,
    /// Terms, each with how it must compare with zero.
    comparisons: Vec<(Id, Relation)>,
    /// Each term's place among those.
    places: rustc_hash::FxHashMap<Id, usize>,
    /// Bases and exponents of the powers whose exact restriction is no comparison.
    powers: Vec<(Id, Id)>,
    others: Vec<Expr>,
}

impl Graph<'_> {
    pub fn lost_conditions(&mut self, input: &Expr, result: &Expr) -> Result<Vec<Expr>> {
        self.audit = Some(Audit::default());
        self.load(result)?;
        self.audit = Some(Audit { kept: self.restrictions.len(), ..Audit::default() });
        self.load(input)?;
        for (base, exponent) in std::mem::take(&mut self.audit.get_or_insert_default().powers) {
            self.audit_loose_power(base, exponent);
        }
        let mut audit = self.audit.take().unwrap_or_default();
        audit.comparisons.retain(|(term, relation)| !self.is_superseded(*term, *relation));
        let mut conditions: Vec<Expr> =
            audit.comparisons.iter().filter_map(|(term, relation)| self.comparison(*term, *relation)).collect();
        conditions.extend(audit.others);
        let mut seen = rustc_hash::FxHashSet::default();
        conditions.retain(|condition| seen.insert(condition.clone()));
        Ok(conditions)
    }

    /// Notes what a restriction asks for and is not yet known.
    pub fn audit(&mut self, restriction: Restriction) {
        let kept = self.audit.as_ref().map_or(0, |audit| audit.kept);
        if self.restrictions[..kept].iter().take(1000).any(|other| other.is_same(&restriction, self)) {
            return;
        }
        match restriction {
            Restriction::Divisor(divisor) => self.require(divisor, Relation::NotEqual),
            Restriction::Power { base, exponent } => self.audit_power(base, exponent),
            Restriction::Argument { function, domain, argument } => self.audit_argument(function, domain, argument),
        }
    }

    fn audit_power(&mut self, base: Id, exponent: Id) {
        let Facts { range, integer, value, .. } = self.facts(exponent).clone();
        let refuses_negatives = self.refuses_negative_bases(exponent);
        let sign_is_settled = refuses_negatives || integer || value.is_some() || self.mode().complex;
        let is_plain = self.facts(base).range.low >= 0.0 || sign_is_settled;
        match (refuses_negatives, is_plain && range.is_positive(), is_plain && range.high <= 0.0) {
            _ if self.facts(base).range.is_zero() && self.facts(exponent).real && range.high > 0.0 => {
                self.require(exponent, Relation::Greater)
            }
            (true, true, _) => self.require(base, Relation::GreaterOrEqual),
            (true, _, true) => self.require(base, Relation::Greater),
            (false, true, _) => {}
            (false, _, true) => self.require(base, Relation::NotEqual),
            _ => {
                // This much is exact, and is about to become a fact.
                if range.high <= 0.0 {
                    self.require(base, Relation::NotEqual);
                }
                self.audit.get_or_insert_default().powers.push((base, exponent));
            }
        }
    }

    /// Zero and negative numbers have some powers and not others, so a comparison is enough but may ask too much.
    /// It is no fact about the formula, and so must wait until all the facts are in.
    fn audit_loose_power(&mut self, base: Id, exponent: Id) {
        let power = self.facts(exponent).clone();
        let relation = match power.range.is_positive() {
            _ if power.integer || self.mode().complex => Relation::NotEqual,
            true => Relation::GreaterOrEqual,
            false => Relation::Greater,
        };
        Saturation::new(self).search_alone(base);
        let range = self.sharpened_facts(base).range;
        let is_varying = !self.profile(base).is_constant() && !range.is_zero();
        if is_varying && (relation == Relation::NotEqual || range.high > 0.0) {
            self.require(base, relation);
        } else if !range.proves(relation) {
            let power = self.written(base).zip(self.written(exponent)).map(|(base, exponent)| base.pow(exponent));
            self.audit.get_or_insert_default().others.extend(power.map(|power| test("defined", power)));
        }
    }

    fn audit_argument(&mut self, function: Function, domain: Domain, argument: Id) {
        let call = |graph: &mut Self, function: Function| graph.build(Node::new(Head::Call(function), [argument]));
        let (subject, bounds): (Id, &[(Relation, i64)]) = match (domain, domain.bounds()) {
            (Domain::AwayFromZerosOf(other), _) => (call(self, other), &[(Relation::NotEqual, 0)]),
            (Domain::AwayFromRootsOf(square), _) => (self.gap_to_roots(argument, square), &[(Relation::NotEqual, 0)]),
            (_, (of_size, bounds)) => (if of_size { call(self, Function::Abs) } else { argument }, bounds),
        };
        for (relation, bound) in bounds {
            let shift = self.number((-bound).into());
            let difference = self.chain(Head::Add, smallvec::smallvec![subject, shift]);
            self.require(difference, *relation);
        }
        let facts = self.facts(argument);
        let other = match domain {
            Domain::Real if !facts.real => self.written(argument).map(|argument| test("real", argument)),
            Domain::Natural if !facts.integer => self.written(argument).map(|argument| test("integer", argument)),
            Domain::AwayFromPoles if !facts.range.is_positive() && facts.value.is_none() => {
                let function = if function == Function::Polygamma { Function::Gamma } else { function };
                self.written(argument).map(|argument| test("defined", Expr::call(function, [argument])))
            }
            _ => None,
        };
        self.audit.get_or_insert_default().others.extend(other);
    }

    fn is_known(&self, term: Id, relation: Relation) -> bool {
        let Facts { range, real, .. } = self.facts(term);
        // A term may have turned out to be constant only once it was built, so loading has not checked every constant.
        let holds = |constant: Expr| match eval::proved_sign(&constant, &Budget::new(SIGN_WORK)) {
            Some(sign) => relation.admits(sign),
            None => !real || relation.admits(Ordering::Equal),
        };
        range.proves(relation) || (self.profile(term).is_constant() && self.written(term).is_none_or(holds))
    }

    fn require(&mut self, term: Id, relation: Relation) {
        self.require_within(term, relation, &mut Vec::new());
    }

    /// `open` holds the terms that are being taken apart, since a factor's own best form may lead back to one.
    fn require_within(&mut self, term: Id, relation: Relation, open: &mut Vec<Id>) {
        if self.is_known(term, relation) {
            return;
        }
        Saturation::new(self).search_alone(term);
        let node = self.shape(term).clone();
        let parts = match (&node.head, relation) {
            _ if self.is_known(term, relation) => return,
            (Head::Mul, Relation::NotEqual) => node.args.to_vec(),
            (Head::Pow | Head::Call(Function::Abs), Relation::NotEqual) => vec![node.args[0]],
            (Head::Add, Relation::NotEqual) => {
                algebra::run(self, Some(term), |ring| ring.factors_above_the_line()).to_vec()
            }
            (_, Relation::Greater) if self.facts(term).range.low >= 0.0 => {
                return self.require(term, Relation::NotEqual);
            }
            (Head::Mul | Head::Pow, _) => match self.sign_carrier(term, relation) {
                Some((carrier, relation)) if open.len() < 64 => {
                    open.push(term);
                    self.require_within(carrier, relation, open);
                    open.pop();
                    return;
                }
                _ => Vec::new(),
            },
            _ => Vec::new(),
        };
        open.push(term);
        if parts.is_empty()
            || !self.afford(open.len() as u64)
            || parts.iter().any(|part| open.iter().any(|other| self.same(*part, *other)))
        {
            self.report(term, relation);
        } else {
            parts.into_iter().for_each(|part| recurse(|| self.require_within(part, Relation::NotEqual, open)));
        }
        open.pop();
    }

    /// The one factor on which the sign of a product depends, with how it must then compare with zero.
    fn sign_carrier(&self, term: Id, mut relation: Relation) -> Option<(Id, Relation)> {
        let mut factors = self.operands(&Head::Mul, term);
        factors.retain(|factor| {
            let range = self.facts(*factor).range;
            relation = if range.is_negative() { relation.mirrored() } else { relation };
            !range.is_negative() && !range.is_positive()
        });
        let [only] = factors[..] else { return None };
        let (base, exponent) = self.base_and_exponent(only);
        let carrier = if exponent.has_even_numerator() { only } else { base };
        (!self.same(carrier, term)).then_some((carrier, relation))
    }

    /// Whether a stricter bound on the same variable, found later, has made a comparison needless.
    fn is_superseded(&self, term: Id, relation: Relation) -> bool {
        let node = self.shape(term);
        let args: Vec<&Facts> = node.args.iter().map(|arg| self.facts(*arg)).collect();
        let range = self.facts(term).range.meet(Facts::of(&node.head, &args, self.mode().complex).range);
        (range.low > 1e-9 || range.high < -1e-9)
            && !range.is_empty()
            && range.proves(relation)
            && self.value(term).is_none()
    }

    fn report(&mut self, term: Id, relation: Relation) {
        let is_backwards = relation == Relation::NotEqual && self.profile(term).negative;
        let term = if is_backwards { self.scaled_terms(term, &Rational::MINUS_ONE) } else { term };
        let range = Interval::related_to(relation, Interval::between(0.0, 0.0));
        let term = self.representative(term);
        let audit = self.audit.get_or_insert_default();
        let place = *audit.places.entry(term).or_insert(audit.comparisons.len());
        match audit.comparisons.get_mut(place) {
            None => audit.comparisons.push((term, relation)),
            Some((_, earlier)) => {
                let joint = range.meet(Interval::related_to(*earlier, Interval::between(0.0, 0.0)));
                let strongest = [Relation::Greater, Relation::Less, Relation::Equal]
                    .into_iter()
                    .find(|stronger| joint.proves(*stronger));
                if joint.is_empty() {
                    audit.comparisons.push((term, relation));
                } else {
                    *earlier = strongest.unwrap_or(relation);
                }
            }
        }
        self.narrow_to(term, range);
    }

    /// `term` compared with zero, solved for its variable if it is linear in just one.
    fn comparison(&mut self, term: Id, relation: Relation) -> Option<Expr> {
        let (constants, varying): (Vec<Id>, Vec<Id>) =
            self.operands(&Head::Add, term).iter().partition(|part| self.profile(**part).is_constant());
        if let [only] = varying[..] {
            let (slope, rest): (Vec<Id>, Vec<Id>) =
                self.operands(&Head::Mul, only).iter().partition(|part| self.profile(**part).is_constant());
            let (slope, offset) = (self.chain(Head::Mul, slope.into()), self.chain(Head::Add, constants.into()));
            let range = self.sharpened_facts(slope).range;
            if let [variable] = rest[..]
                && matches!(self.shape(variable).head, Head::Variable(_))
                && (range.is_positive() || range.is_negative() || (range.nonzero && relation == Relation::NotEqual))
            {
                let factors = smallvec::smallvec![
                    self.scaled(offset, &Rational::MINUS_ONE),
                    self.raised(slope, &Rational::MINUS_ONE)
                ];
                let bound = self.chain(Head::Mul, factors);
                let relation = if range.is_negative() { relation.mirrored() } else { relation };
                return Some(self.written(variable)?.related(relation, self.written(bound)?));
            }
        }
        Some(self.written(term)?.related(relation, Expr::integer(0)))
    }
}

fn test(name: &str, operand: Expr) -> Expr {
    Expr::new(Op::Apply(name.into()), [operand])
}
