//! One derivation from a grammar.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::grammar::{Alternative, Count, Grammar, LARGEST_NUMBER, Place, Production};
use super::random::Random;
use super::template::{Piece, Range, Template};
use crate::expr::{Expr, Name};
use crate::work::Budget;
use crate::{Error, ErrorKind, Session};

/// The text of a formula may be so long for each node that it may have.
const BYTES_PER_NODE: usize = 100;

/// Why a derivation gave no problem.
pub enum Failure {
    /// Bad luck, for this reason: another draw may do.
    Miss(String),
    /// The grammar is at fault.
    Fault(Error),
}

pub type Drawn<T> = Result<T, Failure>;

pub struct Draw<'a> {
    pub grammar: &'a Grammar,
    pub session: &'a Session,
    pub budget: &'a Budget,
    pub random: Random,
    /// The line that is being worked on.
    pub place: &'a Place,
    /// What each parameter is for this problem.
    pub values: BTreeMap<&'a str, i64>,
    /// The named parts in sight, the innermost last.
    pub parts: Vec<(Name, String)>,
    /// What the text of a part stands for where it cannot be written out: an equation cannot go in brackets.
    pub stand_ins: Vec<(Name, Expr)>,
    depth: u32,
}

impl<'a> Draw<'a> {
    pub fn new(grammar: &'a Grammar, session: &'a Session, budget: &'a Budget, mut random: Random) -> Self {
        let values = grammar.parameters.iter().map(|(name, parameter)| (&**name, random.within(&parameter.range)));
        let (values, place) = (values.collect(), &grammar.productions[grammar.start].place);
        Self { grammar, session, budget, random, place, values, parts: Vec::new(), stand_ins: Vec::new(), depth: 0 }
    }

    /// Derives the start symbol, whose named parts stay in sight.
    pub fn problem(&mut self) -> Drawn<Expr> {
        let mut text = String::new();
        self.derive(&self.grammar.productions[self.grammar.start], &mut text)?;
        self.read(&text)
    }

    pub fn miss(&self, reason: impl std::fmt::Display) -> Failure {
        Failure::Miss(format!("{}: {reason}", self.place))
    }

    pub fn fault(&self, cause: impl std::fmt::Display) -> Failure {
        Failure::Fault(self.place.fault(cause))
    }

    /// A formula with no value is bad luck. One that is too much work would be as much at every draw.
    pub fn failure(&self, formula: &Expr, error: &Error) -> Failure {
        match error.kind() {
            ErrorKind::Limit => self.fault(format!("in `{formula:.60}`, {error}")),
            _ => self.miss(error),
        }
    }

    pub fn spend(&self, units: usize) -> Drawn<()> {
        self.budget.spend(units as u64).map_err(|_| self.miss("one problem takes more work than the limit allows"))
    }

    pub fn too_large(&self) -> Failure {
        self.miss(format!("the formula is larger than the limit `nodes: {}`", self.grammar.most_nodes))
    }

    pub fn text(&mut self, template: &'a [Piece]) -> Drawn<String> {
        let (mut text, in_sight) = (String::new(), self.parts.len());
        self.write(template, &mut text)?;
        self.parts.truncate(in_sight);
        Ok(text)
    }

    fn write(&mut self, template: &'a [Piece], text: &mut String) -> Drawn<()> {
        for piece in template {
            self.spend(1)?;
            match piece {
                Piece::Text(plain) => text.push_str(plain),
                Piece::Symbol(index) => {
                    let (place, in_sight) = (self.place, self.parts.len());
                    crate::limits::recurse(|| self.derive(&self.grammar.productions[*index], text))?;
                    self.parts.truncate(in_sight);
                    self.place = place;
                }
                Piece::Parameter(name) => text.push_str(&format!("({})", self.values[&**name])),
                Piece::Part(name) => {
                    let named = self.parts.iter().rev().find(|(other, _)| other == name);
                    text.extend([
                        "(",
                        &named.ok_or_else(|| self.fault(format!("${name} is not named at this point")))?.1,
                        ")",
                    ]);
                }
                Piece::Naming(name, body) => {
                    let part = self.text(body)?;
                    self.spend(part.len() / BYTES_PER_NODE)?;
                    self.parts.push((name.clone(), part));
                }
                Piece::Draw(range, exceptions) => text.push_str(&format!("({})", self.number(range, exceptions)?)),
                Piece::Calculation(body) => {
                    let formula = self.formula(body)?;
                    text.push_str(&format!("({})", self.calculate(&formula)?));
                }
            }
            if text.len() > self.grammar.most_nodes as usize * BYTES_PER_NODE {
                return Err(self.too_large());
            }
        }
        Ok(())
    }

    fn derive(&mut self, production: &'a Production, text: &mut String) -> Drawn<()> {
        self.place = &production.place;
        if self.depth >= self.grammar.most_depth {
            return Err(self.too_deep(production));
        }
        self.depth += 1;
        let (count, in_sight) = (self.count(production)?, self.parts.len());
        for round in 0..count {
            self.parts.truncate(in_sight);
            text.push_str(if round > 0 { " " } else { "" });
            match self.choose(production)? {
                Some(alternative) => self.write(&alternative.body, text)?,
                None if production.count.may_be_zero() => break,
                None => return Err(self.too_deep(production)),
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn too_deep(&self, production: &Production) -> Failure {
        self.miss(format!("no alternative of {} applies within `depth: {}`", production.name, self.grammar.most_depth))
    }

    fn count(&mut self, production: &'a Production) -> Drawn<i64> {
        let range = match &production.count {
            Count::Once => return Ok(1),
            Count::Exactly(count) => self.whole(count).map(|count| count..=count)?,
            Count::Within(range) => self.range(range)?,
        };
        let (name, most) = (&production.name, self.grammar.most_nodes);
        if *range.end() > most.into() {
            return Err(
                self.fault(format!("{name} repeats up to {} times, past the limit `nodes: {most}`", range.end()))
            );
        }
        if *range.start() < 0 {
            return Err(self.miss(format!("{name} cannot repeat {} times", range.start())));
        }
        Ok(self.random.within(&range))
    }

    /// One of the alternatives that apply and can end in the depth that is left.
    fn choose(&mut self, production: &'a Production) -> Drawn<Option<&'a Alternative>> {
        self.spend(production.alternatives.len())?;
        let (mut total, mut open) = (0, Vec::new());
        for alternative in &production.alternatives {
            let fits = alternative.height - 1 <= self.grammar.most_depth - self.depth;
            if fits && self.applies(alternative.guard.condition.as_ref())? {
                let weight = alternative.guard.weight.as_ref().map_or(Ok(1), |weight| self.whole(weight))?;
                if weight < 0 {
                    return Err(self.fault(format!("the weight {weight} is negative")));
                }
                total += weight;
                open.push((total, alternative));
            }
        }
        let lot = self.random.within(&(1..=total.max(1)));
        Ok(open.into_iter().find(|(reach, _)| lot <= *reach).map(|(_, alternative)| alternative))
    }

    fn number(&mut self, range: &'a Range, exceptions: &'a [Template]) -> Drawn<i64> {
        let range = self.range(range)?;
        let mut left_out = exceptions.iter().map(|exception| self.whole(exception)).collect::<Drawn<Vec<_>>>()?;
        left_out.retain(|number| range.contains(number));
        left_out.sort_unstable();
        left_out.dedup();
        let narrowed = *range.start()..=range.end() - left_out.len() as i64;
        if narrowed.is_empty() {
            return Err(self.miss(format!("every number in {}..{} is excepted", range.start(), range.end())));
        }
        Ok(left_out.iter().fold(self.random.within(&narrowed), |number, gap| number + i64::from(number >= *gap)))
    }

    pub fn range(&mut self, range: &'a Range) -> Drawn<RangeInclusive<i64>> {
        let (low, high) = match range {
            Range::Of(name) => return Ok(self.grammar.parameters[name].range.clone()),
            Range::Between(low, high) => (self.whole(low)?, self.whole(high)?),
        };
        if low <= high { Ok(low..=high) } else { Err(self.miss(format!("the range {low}..{high} is empty"))) }
    }

    fn whole(&mut self, template: &'a [Piece]) -> Drawn<i64> {
        let formula = self.formula(template)?;
        let value = self.calculate(&formula)?.as_rational().and_then(|value| value.to_i64());
        let value = value.filter(|value| (-LARGEST_NUMBER..=LARGEST_NUMBER).contains(value));
        value.ok_or_else(|| {
            self.fault(format!("`{formula:.60}` is not a whole number of at most 1,000,000,000 in size"))
        })
    }
}
