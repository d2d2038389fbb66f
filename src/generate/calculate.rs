//! Works out the formulas in a grammar: its calculations, conditions and checks.

use super::draw::{Draw, Drawn};
use super::grammar::Check;
use super::measure::{coefficients, measure, size};
use super::template::{Piece, Template};
use crate::expr::{Expr, Name, Op, Rational, Relation};
use crate::{Operation, syntax};

/// What the engine charges for each node, where a piece of a template costs 1.
const ENGINE_PRICE: usize = 2;
/// An intermediate formula may be so many times as large as a problem.
const ROOM: u32 = 10;
const BITS_PER_NODE: u64 = 64;

impl<'a> Draw<'a> {
    pub fn formula(&mut self, template: &'a [Piece]) -> Drawn<Expr> {
        let text = self.text(template)?;
        self.read(&text)
    }

    pub fn read(&self, text: &str) -> Drawn<Expr> {
        self.spend(text.len() / 10)?;
        let unreadable = |error| {
            self.fault(format!("this gives `{}`, which is not a formula: {error}", syntax::excerpt(text.trim())))
        };
        let formula = syntax::parse(text).map_err(unreadable)?.tidied();
        let stand_in =
            |name: &Name| self.stand_ins.iter().find(|(other, _)| other == name).map(|(_, part)| part.clone());
        Ok(if self.stand_ins.is_empty() { formula } else { formula.substitute(stand_in) })
    }

    /// Makes `$name` stand for a formula.
    pub fn name(&mut self, name: &str, formula: Expr) {
        let stand_in = format!("the_{name}_itself");
        self.stand_ins.push((stand_in.as_str().into(), formula));
        self.parts.push((name.into(), stand_in));
    }

    /// What `simplify` makes of a formula, in which an equation counts as its left side less its right.
    pub fn calculate(&self, formula: &Expr) -> Drawn<Expr> {
        let measured = formula.fold(|expr, args: &[Expr]| match (expr.op(), expr.args()) {
            (Op::Apply(name), [written]) => measure(name, written).map_or_else(|| expr.with_args(args), Expr::integer),
            (Op::Relation(_), _) => args[0].clone() - args[1].clone(),
            _ => expr.with_args(args),
        });
        let result = match measured.small_value() {
            Some(value) => Expr::number_in(&value, measured.has_decimals()),
            None => {
                self.pay_engine(&measured)?;
                let found = self.outcome(Operation::Simplify, &measured).and_then(Expr::try_from);
                found.map_err(|error| self.failure(&measured, &error))?
            }
        };
        let most = ROOM * self.grammar.most_nodes;
        let is_huge =
            |part: &Expr| matches!(part.op(), Op::Number(value) if value.bits() > u64::from(most) * BITS_PER_NODE);
        if size(&result) > most || result.any(is_huge) {
            return Err(
                self.fault(format!("`{formula:.60}` comes to far more than `nodes: {}`", self.grammar.most_nodes))
            );
        }
        Ok(result)
    }

    /// The engine keeps its own accounts, so this pays a guess: work grows with size and with exponents.
    pub fn pay_engine(&self, formula: &Expr) -> Drawn<()> {
        let degree = formula.fold(|expr, args: &[usize]| {
            let exponent = expr.args().get(1).filter(|_| *expr.op() == Op::Pow).and_then(Expr::small_value);
            let exponent = exponent.map_or(1, |exponent| exponent.abs().to_f64() as usize).max(1);
            args.iter().max().map_or(1, |degree| degree.saturating_mul(exponent))
        });
        self.spend((ENGINE_PRICE * size(formula) as usize).saturating_add(degree.saturating_mul(degree)))
    }

    pub fn applies(&mut self, condition: Option<&'a Template>) -> Drawn<bool> {
        let Some(condition) = condition else { return Ok(true) };
        let comparisons = self.formula(condition)?;
        self.holds(&comparisons)
    }

    pub fn require(&mut self, check: &'a Check) -> Drawn<()> {
        self.place = &check.place;
        if !self.applies(check.condition.as_ref())? {
            return Ok(());
        }
        let subject = self.formula(&check.subject)?;
        let passes = match &check.range {
            None => self.holds(&subject)?,
            Some(range) => {
                let (low, high) = self.range(range)?.into_inner();
                let values = match (subject.op(), subject.args()) {
                    (Op::Apply(name), [formula]) if &**name == "coefficients" => coefficients(formula),
                    _ => vec![self.rational(&self.calculate(&subject)?)?],
                };
                values.iter().all(|value| (Rational::from(low)..=Rational::from(high)).contains(value))
            }
        };
        if passes { Ok(()) } else { Err(self.miss(format!("the check `{}` fails", check.text))) }
    }

    /// Whether a comparison holds, or all of several that are joined by commas.
    fn holds(&self, comparison: &Expr) -> Drawn<bool> {
        match comparison.op() {
            Op::List => comparison.args().iter().try_fold(true, |all, member| Ok(all && self.holds(member)?)),
            Op::Relation(relation) => {
                let sides = [self.calculate(&comparison.args()[0])?, self.calculate(&comparison.args()[1])?];
                let difference = self.calculate(&comparison.with_args(&sides))?;
                match (relation, difference.as_rational()) {
                    (Relation::Equal | Relation::NotEqual, None) => Ok(*relation == Relation::NotEqual),
                    _ => Ok(relation.admits(self.rational(&difference)?.sign())),
                }
            }
            _ => Err(self.fault(format!("`{comparison:.60}` is not a comparison"))),
        }
    }

    fn rational(&self, value: &Expr) -> Drawn<Rational> {
        value.as_rational().ok_or_else(|| self.miss("what is compared is not a rational number"))
    }
}
