//! Tests a rule at many points: wherever its left side has a value, its right side must have the same.

use std::fmt;

use super::{Condition, Right, Rule, Test, poles};
use crate::eval::sample::{self, Sample};
use crate::eval::{self, Approximation, Comparison, Field};
use crate::expr::{Expr, Name, Op, Rational, Relation};
use crate::work::Budget;

/// How many points at which a rule applies are compared exactly, whatever floats say of them.
const EXACT_POINTS: usize = 18;
/// How many are compared in all. Past the exact ones, only a point that floats find doubtful is looked at again.
const COMPARED_POINTS: usize = 400;
/// How many more are compared because the right side may have a pole there.
const SUSPECT_POINTS: usize = 60;
const WORK_AT_A_POINT: u64 = 400_000;

#[derive(Clone, Debug)]
pub enum Finding {
    /// At every point tried.
    Sound,
    /// With the counterexample.
    Faulty(String),
    /// With the reason.
    Untested(String),
    /// It calls a built-in procedure, which gives only equal forms whatever it is called on.
    Procedure,
}

impl Finding {
    pub fn word(&self) -> &'static str {
        match self {
            Self::Sound => "sound",
            Self::Faulty(_) => "faulty",
            Self::Untested(_) => "untested",
            Self::Procedure => "procedure",
        }
    }

    pub fn reason(&self) -> Option<&str> {
        if let Self::Faulty(reason) | Self::Untested(reason) = self { Some(reason) } else { None }
    }
}

struct Fault {
    from: Expr,
    to: Expr,
    point: Sample,
    field: Field,
    is_undefined: bool,
}

pub fn check(rule: &Rule) -> Finding {
    let mut verdict = Finding::Sound;
    for (from, to) in rule.directions() {
        let Right::Pattern(to) = to else { return Finding::Procedure };
        if let Some(name) = [&from, &to]
            .into_iter()
            .chain(rule.conditions.iter().flat_map(Condition::operands))
            .find_map(unknown_function)
        {
            return Finding::Untested(format!("the function {name} is unknown"));
        }
        let needs_complex = from.has_imaginary_unit() || to.has_imaginary_unit();
        let fields = [(Field::Real, !needs_complex), (Field::Complex, rule.complex || needs_complex)];
        let mut applies = false;
        for (field, _) in fields.into_iter().filter(|(_, is_claimed)| *is_claimed) {
            match first_fault(&from, &to, &rule.conditions, field) {
                Err(fault) => return Finding::Faulty(fault.to_string()),
                Ok(points) => applies |= points > 0,
            }
        }
        if !applies {
            verdict =
                Finding::Untested("at no point tried do its conditions hold and its left side have a value".into());
        }
    }
    verdict
}

fn unknown_function(side: &Expr) -> Option<Name> {
    let name = |part: &Expr| match part.op() {
        Op::Apply(name) => Some(name.clone()),
        Op::Call(function) if function.is_operation() => Some(function.name().into()),
        _ => None,
    };
    side.try_fold(|part, _| name(part).map_or(Ok(()), Err)).err()
}

/// The first point at which the sides part, or else the number of points at which they agree.
fn first_fault(from: &Expr, to: &Expr, conditions: &[Condition], field: Field) -> Result<usize, Box<Fault>> {
    let (names, values) = (&from.variables() | &to.variables(), sample::special_values(field));
    let (mut agreed, mut applied) = (0, 0);
    for point in sample::thorough(&names, &values) {
        let at = |side: &Expr| point.put_in(side);
        if !conditions.iter().all(|condition| holds(&condition.map(at), field)) {
            continue;
        }
        let (left, right) = (at(from), at(to));
        applied += 1;
        if applied > COMPARED_POINTS || (agreed >= EXACT_POINTS * 2 && field == Field::Complex) {
            break;
        }
        if agreed >= EXACT_POINTS && field == Field::Real && floats_agree(&left, &right) {
            continue;
        }
        match eval::compare_at(&left, &right, &[], field, &Budget::new(WORK_AT_A_POINT)) {
            Comparison::Agree => agreed += 1,
            Comparison::LeftUndefined | Comparison::Undecided => {}
            parted => {
                let is_undefined = parted == Comparison::RightUndefined;
                return Err(Box::new(Fault { from: from.clone(), to: to.clone(), point, field, is_undefined }));
            }
        }
    }
    let suspects = (field == Field::Real).then(|| poles::suspects(from, to, &names)).into_iter().flatten();
    let applies =
        |point: &Sample| conditions.iter().all(|condition| holds(&condition.map(|side| point.put_in(side)), field));
    for point in suspects.filter(applies).take(SUSPECT_POINTS) {
        let (left, right) = (point.put_in(from), point.put_in(to));
        if eval::compare_at(&left, &right, &[], field, &Budget::new(WORK_AT_A_POINT)) == Comparison::RightUndefined {
            return Err(Box::new(Fault { from: from.clone(), to: to.clone(), point, field, is_undefined: true }));
        }
    }
    Ok(agreed)
}

/// Near a pole floats can agree on nonsense, so huge and tiny values are never left to them.
fn floats_agree(left: &Expr, right: &Expr) -> bool {
    let (a, b) = (eval::to_f64(left, |_| None), eval::to_f64(right, |_| None));
    a.is_nan() || (a == 0.0 && b == 0.0) || ((1e-12..1e12).contains(&a.abs()) && (a - b).abs() <= 1e-12 * a.abs())
}

fn holds(condition: &Condition, field: Field) -> bool {
    let budget = Budget::new(WORK_AT_A_POINT / 20);
    let value = |operand: &Expr| {
        let exact = operand.as_rational().map(|real| Approximation { real, imaginary: Rational::ZERO });
        exact.or_else(|| eval::to_digits(operand, 20, field, &budget).ok())
    };
    if let Condition::Compare(relation, [left, right]) = condition
        && let difference = eval::to_f64(left, |_| None) - eval::to_f64(right, |_| None)
        && difference.abs() > 1e-9
        && field == Field::Real
    {
        return relation.admits(difference.total_cmp(&0.0));
    }
    match condition {
        Condition::Compare(relation, [left, right]) => {
            value(&(left.clone() - right.clone())).is_some_and(|difference| {
                if difference.imaginary.is_zero() {
                    relation.admits(difference.real.sign())
                        && (matches!(relation, Relation::Equal | Relation::NotEqual) || !left.has_imaginary_unit())
                } else {
                    *relation == Relation::NotEqual
                }
            })
        }
        Condition::Test(Test::Constant | Test::Variable | Test::Angle, _) | Condition::Free(_) => true,
        // A term of any other form may have this value.
        Condition::Not(test) => {
            !matches!(**test, Condition::Test(test, _) if !test.is_of_form()) || !holds(test, field)
        }
        Condition::Test(Test::Real | Test::Rounded, [operand]) => {
            value(operand).is_some_and(|value| value.imaginary.is_zero())
        }
        Condition::Test(test, [operand]) => match operand.as_rational() {
            Some(number) => test.admits(&number),
            None => value(operand)
                .is_some_and(|value| value.imaginary.is_zero() && value.real.bits() < 40 && test.admits(&value.real)),
        },
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = |side: &Expr| {
            eval::to_digits(&self.point.put_in(side), 12, self.field, &Budget::new(WORK_AT_A_POINT))
                .map_or("about 0".into(), |value| value.to_expr().to_string())
        };
        if self.field == Field::Complex {
            f.write_str("over the complex numbers, ")?;
        }
        for (index, (name, value)) in self.point.0.iter().enumerate() {
            write!(f, "{}{name} = {value}, ", if index == 0 { "at " } else { "" })?;
        }
        let other = if self.is_undefined { "undefined".into() } else { value(&self.to) };
        write!(f, "{} is {} but {} is {other}", self.from, value(&self.from), self.to)
    }
}
