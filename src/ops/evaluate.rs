//! What `eval` does to a line.

use rustc_hash::FxHashMap;

use super::resolve;
use crate::engine::Engine;
use crate::error::Result;
use crate::eval;
use crate::expr::{Expr, Function, Op, Rational, Relation};
use crate::work::Budget;
use crate::{Error, ErrorKind};

const MOST_STEPS: usize = 2000;

/// A formula that only rounded integrals keep from being exact is worked out with so many more digits of them.
const SPARE_DIGITS: [u32; 4] = [5, 15, 40, 100];

/// The value of an expression, or of each side of a relation, or of each member of a list.
pub fn evaluate(engine: &Engine, line: &Expr) -> Result<Expr> {
    // In `y = 2^10`, the left side only names the value.
    if let (Op::Relation(Relation::Equal), [name, formula]) = (line.op(), line.args())
        && matches!(name.op(), Op::Variable(_) | Op::Apply(_))
    {
        return Ok(line.with_args(&[name.clone(), evaluate(engine, formula)?]));
    }
    if matches!(line.op(), Op::Relation(_) | Op::List) {
        let parts = line.args().iter().map(|part| evaluate(engine, part));
        return Ok(line.with_args(&parts.collect::<Result<Vec<_>>>()?));
    }
    let evaluator = Evaluator::new(engine, line);
    if !line.has_operations() || !line.args().iter().any(|arg| arg.any(is_integral)) {
        return evaluator.with_integrals_to(evaluator.digits, line);
    }
    for spare in SPARE_DIGITS {
        // The digits of the whole are right only if an error in the last digit of any one integral leaves them alone.
        let (digits, mut integrals) = (evaluator.digits + spare, FxHashMap::default());
        let mut engine = evaluator.engine.clone();
        engine.digits = Some(digits);
        line.for_each(|part| {
            if is_integral(part)
                && part.variables().len() <= 1
                && let Ok(value) = resolve(&engine, part)
            {
                integrals.insert(part.clone(), value.expr);
            }
        });
        let with_error_in = |blurred: Option<&Expr>, error: i64| {
            let scale = Expr::number(&(&Rational::ONE + &(&Rational::from(10).pow(1 - digits as i32) * &error.into())));
            let line = line.fold(|part, args| match integrals.get(part) {
                Some(value) if Some(part) == blurred => value.clone() * scale.clone(),
                Some(value) => value.clone(),
                None => part.with_args(args),
            });
            evaluator.with_integrals_to(digits, &line)
        };
        let value = with_error_in(None, 0)?;
        let mut errors = integrals.keys().flat_map(|integral| [(integral, -1), (integral, 1)]);
        if errors.all(|(integral, error)| with_error_in(Some(integral), error).is_ok_and(|other| other == value)) {
            return Ok(value);
        }
    }
    Err(Error::unsupported("too many digits of the integrals cancel to tell the value"))
}

/// The line after each operation in turn, innermost and leftmost first. Values are rounded only to be shown.
pub fn evaluation_steps(engine: &Engine, line: &Expr) -> Result<Vec<Expr>> {
    let mut steps = vec![line.clone()];
    let line = resolve(engine, line)?.expr;
    steps.push(line.clone());
    let mut operations = Vec::new();
    line.for_each(|part| {
        if !matches!(part.op(), Op::Number(_) | Op::Relation(_) | Op::List) && part.is_constant() {
            operations.push(part.clone());
        }
    });
    if operations.len() > MOST_STEPS {
        return Err(Error::limit("the formula has more steps than the limit of 2,000"));
    }
    let evaluator = Evaluator::new(engine, &line);
    let mut values = FxHashMap::default();
    for operation in operations {
        // A part may be too large to write although the whole is not.
        values.extend(evaluator.value(&operation).ok().map(|value| (operation, value)));
        steps.push(line.fold(|part, args| values.get(part).cloned().unwrap_or_else(|| part.with_args(args))));
    }
    steps.dedup();
    Ok(steps)
}

fn is_integral(expr: &Expr) -> bool {
    *expr.op() == Op::Call(Function::Nintegrate)
}

struct Evaluator {
    /// It rounds nothing.
    engine: Engine,
    digits: u32,
    budget: Budget,
}

impl Evaluator {
    fn new(engine: &Engine, line: &Expr) -> Self {
        let mut engine = engine.clone();
        let digits = engine.digits.take().unwrap_or(eval::DEFAULT_DIGITS);
        engine.complex |= line.has_imaginary_unit();
        Self { engine, digits, budget: Budget::new(200_000_000 + 10_000 * u64::from(digits)) }
    }

    fn with_integrals_to(&self, digits: u32, line: &Expr) -> Result<Expr> {
        let mut engine = self.engine.clone();
        engine.digits = line.any(is_integral).then_some(digits);
        let resolved = resolve(&engine, line)?;
        if super::calls::is_infinite_limit(line, &resolved.expr) {
            return Ok(resolved.expr);
        }
        for argument in resolved.consumed.iter().filter(|argument| argument.is_constant()) {
            self.check_domain(argument)?;
        }
        // A value for its variable would not help.
        resolved.expr.try_fold(|part, _: &[()]| match part.op() {
            Op::Apply(name) => Err(Error::unsupported(format!("the function {name} is unknown"))),
            _ => Ok(()),
        })?;
        if let Some(name) = resolved.expr.variables().first() {
            return Err(Error::unsupported(format!(
                "the variable {name} has no value; give it one with --at {name}=..., or end the line in `at {name} = ...`"
            )));
        }
        self.value(&resolved.expr)
    }

    fn value(&self, constant: &Expr) -> Result<Expr> {
        match self.rounded(constant, self.digits) {
            // No precision shows that a number is exactly zero, or exactly at the edge of a domain. Algebra may.
            Err(error) if error.kind() != ErrorKind::Undefined && constant.is_constant() && !self.budget.is_spent() => {
                self.rounded(&self.simplified_from_inside(constant)?, self.digits)
            }
            outcome => outcome,
        }
    }

    fn rounded(&self, constant: &Expr, digits: u32) -> Result<Expr> {
        Ok(eval::to_digits(constant, digits, self.engine.field(), &self.budget)?.to_expr())
    }

    /// Simplifying may drop a part that has no value, so each is tried before the formula round it is simplified.
    fn simplified_from_inside(&self, constant: &Expr) -> Result<Expr> {
        let simplified = |expr: &Expr| {
            self.budget.spend(2000 + 400 * expr.subterm_count())?;
            Ok::<_, Error>(self.budget.pay_for(|| self.engine.simplify(expr))??.result)
        };
        let checked = constant.try_fold(|part, args| {
            if !matches!(part.op(), Op::Div | Op::Pow | Op::Call(_)) {
                return Ok(part.with_args(args));
            }
            let part = part.with_args(&args.iter().map(simplified).collect::<Result<Vec<_>>>()?);
            self.check_domain(&part).map(|()| part)
        })?;
        simplified(&checked)
    }

    fn check_domain(&self, constant: &Expr) -> Result<()> {
        // Times zero, all that is asked is whether it has a value.
        match self.rounded(&(Expr::integer(0) * constant.clone()), 1) {
            Err(error) if error.kind() != ErrorKind::Limit => Err(error),
            _ => Ok(()),
        }
    }
}
