//! Facts that come from outside the rules: what the user assumes, and what the input needs in order to have a value.

use egg::Id;

use super::Graph;
use super::facts::Facts;
use super::node::{Head, Node};
use crate::engine::matcher::proving::CONSTANT_WORK;
use crate::error::Result;
use crate::eval::Interval;
use crate::expr::{Domain, Expr, Function, Op, Rational, Relation};
use crate::limits::recurse;
use crate::{Error, eval};

/// One operation of the input that is not defined everywhere.
#[derive(Clone, Copy, Debug)]
pub enum Restriction {
    Power { base: Id, exponent: Id },
    Argument { function: Function, domain: Domain, argument: Id },
    Divisor(Id),
}

impl Restriction {
    pub fn is_same(&self, other: &Self, graph: &Graph) -> bool {
        match (*self, *other) {
            (Self::Power { base, exponent }, Self::Power { base: other, exponent: power }) => {
                graph.same(base, other) && graph.same(exponent, power)
            }
            (Self::Argument { domain, argument, .. }, Self::Argument { domain: set, argument: other, .. }) => {
                domain == set && graph.same(argument, other)
            }
            _ => false,
        }
    }
}

impl Graph<'_> {
    pub fn narrow_to(&mut self, id: Id, range: Interval) {
        self.narrow(id, &Facts { real: self.facts(id).real, ..Facts::real_in(range) });
    }

    /// Takes a comparison, or `integer(n)`, as a fact.
    pub fn assume(&mut self, fact: &Expr) -> Result<()> {
        let consistent = match (fact.op(), fact.args()) {
            (Op::Relation(relation), [left, right]) => {
                let real = *relation != Relation::NotEqual;
                let mut consistent = true;
                for (side, relation, other) in [(left, *relation, right), (right, relation.mirrored(), left)] {
                    let difference = (side.clone() - other.clone(), Expr::integer(0));
                    for (side, other) in [(side.clone(), other.clone()), difference] {
                        let (side, other) = (self.load(&side)?, self.load(&other)?);
                        let facts = Facts::real_in(Interval::related_to(relation, self.facts(other).range));
                        let real = real && self.facts(other).real;
                        consistent &=
                            self.narrow(side, &if real { facts } else { Facts::complex(facts.range.nonzero) });
                    }
                }
                consistent
            }
            (Op::Apply(test), [operand]) => {
                let operand = self.load(operand)?;
                self.narrow(operand, &Facts { integer: &**test == "integer", ..Facts::real_in(Interval::ALL) })
            }
            _ => true,
        };
        if consistent { Ok(()) } else { Err(Error::undefined(format!("the assumption {fact} cannot hold"))) }
    }

    /// Adds facts to a class, and what follows for its factors. Tells whether they are consistent with it.
    fn narrow(&mut self, id: Id, facts: &Facts) -> bool {
        if self.facts(id).contradicts(facts) {
            return false;
        }
        if !self.class_mut(id).facts.learn(facts) {
            return true;
        }
        if self.class(id).is_used {
            self.egraph.set_analysis_data(id, self.egraph[id].data.clone());
            self.is_stale = true;
        }
        let (node, known) = (self.shape(id).clone(), self.facts(id).clone());
        let nonzero = Facts::complex(known.range.nonzero);
        let is_odd = |exponent: &Rational| exponent.is_integer() && !exponent.has_even_numerator();
        recurse(|| match (&node.head, &node.args[..]) {
            (Head::Mul, &[a, b]) if known.real && (self.value(a).is_some() || self.value(b).is_some()) => {
                let (coefficient, other) = self.split_coefficient(id);
                let range = (!coefficient.is_zero()).then(|| known.range.times(Interval::of(&coefficient.recip())));
                range.is_none_or(|range| other.iter().all(|other| self.narrow(*other, &Facts::real_in(range))))
            }
            (Head::Add, &[a, b]) if known.real => [(a, b), (b, a)].into_iter().all(|(part, other)| {
                let Some(shift) = self.value(other) else { return true };
                let facts = Facts {
                    integer: known.integer && shift.is_integer(),
                    ..Facts::real_in(known.range.plus(Interval::of(&-shift)))
                };
                self.narrow(part, &facts)
            }),
            (Head::Mul, factors) => factors.iter().all(|factor| self.narrow(*factor, &nonzero)),
            // An odd power has the sign of its base.
            (Head::Pow, &[base, exponent])
                if known.real && self.facts(base).real && self.value(exponent).is_some_and(is_odd) =>
            {
                self.narrow(base, &Facts::real_in(known.range.signs_only()))
            }
            (Head::Pow | Head::Call(Function::Abs), &[base, ..]) => self.narrow(base, &nonzero),
            _ => true,
        })
    }

    /// Draws the facts that follow from a restriction; an error if it can never be met.
    pub fn enforce(&mut self, restriction: Restriction) -> Result<()> {
        let nonzero = Facts::complex(true);
        let (holds, cause) = match restriction {
            Restriction::Divisor(divisor) => (self.narrow(divisor, &nonzero), "division by zero"),
            Restriction::Power { base, exponent } => {
                let (power, is_fraction) = (self.facts(exponent).range, self.value(exponent).is_some());
                if self.refuses_negative_bases(exponent) && !self.narrow(base, &Facts::real_in(Interval::NON_NEGATIVE))
                {
                    let root = "an even root of a negative number is undefined over the reals";
                    let power = "an irrational power of a negative number is undefined over the reals";
                    (false, if is_fraction { root } else { power })
                } else if power.is_zero() {
                    (self.narrow(base, &nonzero), "0^0 is undefined")
                } else {
                    (power.high > 0.0 || self.narrow(base, &nonzero), "division by zero")
                }
            }
            Restriction::Argument { function, domain, argument } => {
                return if self.admits(domain, argument) { Ok(()) } else { Err(domain.error(function)) };
            }
        };
        if holds { Ok(()) } else { Err(Error::undefined(cause)) }
    }

    /// Whether [`Graph::enforce`] is sure to decide a restriction on constants.
    pub(super) fn settles(&self, restriction: Restriction) -> bool {
        let is_exact = |id| self.value(id).is_some();
        match restriction {
            Restriction::Divisor(divisor) => self.facts(divisor).range.nonzero,
            Restriction::Power { base, exponent } => {
                let range = self.facts(base).range;
                range.is_positive() || (is_exact(exponent) && (range.nonzero || is_exact(base)))
            }
            Restriction::Argument { domain: Domain::Positive, argument, .. } => self.facts(argument).range.nonzero,
            Restriction::Argument { argument, .. } => is_exact(argument),
        }
    }

    /// Whether it is proved that no negative number has a real power with this exponent.
    pub fn refuses_negative_bases(&self, exponent: Id) -> bool {
        let is_irrational =
            |exponent: Expr| self.budget.share(CONSTANT_WORK, |work| eval::is_irrational(&exponent, work));
        !self.mode().complex
            && match self.value(exponent) {
                Some(value) => value.has_even_denominator(),
                None => self.profile(exponent).is_constant() && self.written(exponent).is_some_and(is_irrational),
            }
    }

    /// `argument^2 - square`, which is zero at the two roots of `square`.
    pub fn gap_to_roots(&mut self, argument: Id, square: i8) -> Id {
        let terms = smallvec::smallvec![self.raised(argument, &2.into()), self.number((-i64::from(square)).into())];
        self.chain(Head::Add, terms)
    }

    fn admits(&mut self, domain: Domain, argument: Id) -> bool {
        let value = self.value(argument).cloned();
        let (size, is_one) =
            (self.facts(argument).range.abs(), value.as_ref().is_some_and(|value| value.abs().is_one()));
        let mut within = |range: Interval| self.narrow(argument, &Facts::real_in(range));
        match domain {
            Domain::All => true,
            Domain::Real => within(Interval::ALL),
            Domain::NonNegative => within(Interval::NON_NEGATIVE),
            Domain::Unit => within(Interval::between(-1.0, 1.0)),
            Domain::InsideUnit => !is_one && within(Interval::between(-1.0, 1.0)),
            Domain::FromOne => within(Interval::between(1.0, f64::INFINITY)),
            Domain::Positive => within(Interval::POSITIVE),
            Domain::UpToOne => within(Interval::between(0.0, 1.0)) && within(Interval::NONZERO),
            Domain::NonZero | Domain::OffOrigin => self.narrow(argument, &Facts::complex(true)),
            Domain::BeyondUnit => size.high >= 1.0 && within(Interval::NONZERO),
            Domain::OutsideUnit => !is_one && size.high >= 1.0 && within(Interval::NONZERO),
            Domain::Base => self.admits(Domain::AwayFromZerosOf(Function::Ln), argument),
            Domain::AwayFromRootsOf(square) => {
                let gap = self.gap_to_roots(argument, square);
                self.narrow(gap, &Facts::complex(true))
            }
            Domain::Natural => {
                let natural = Facts { integer: true, ..Facts::real_in(Interval::NON_NEGATIVE) };
                let range = self.facts(argument).range;
                range.low.ceil() <= range.high
                    && value.is_none_or(|value| value.is_integer())
                    && self.narrow(argument, &natural)
            }
            Domain::AwayFromPoles => value.is_none_or(|value| !value.is_integer() || value.is_positive()),
            Domain::AwayFromZerosOf(other) => {
                let other = self.build(Node::new(Head::Call(other), [argument]));
                self.narrow(other, &Facts::complex(true))
            }
        }
    }
}
