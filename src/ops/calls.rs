//! Replaces calls such as `expand(...)` and `diff(...)` by their answers, innermost first.

use rustc_hash::FxHashMap;

use super::common::main_variable;
use super::{Working, calculus, cases, polynomial, ranges, solve};
use crate::Error;
use crate::engine::{Effort, Engine};
use crate::error::Result;
use crate::expr::{Expr, Function, Op};
use crate::limits::recurse;
use crate::work::{self, Spent};

/// No further operation is started once a formula has had so many times the budget of one.
const BUDGETS_PER_FORMULA: u64 = 2;

/// An expression whose operations have been carried out.
pub struct Resolved {
    pub expr: Expr,
    /// Arguments that are gone from `expr`, but without whose values the input has none.
    pub consumed: Vec<Expr>,
}

impl Resolved {
    /// An expression that has a value just where the input has one.
    pub fn domain(&self) -> Expr {
        self.domain_of(self.expr.clone())
    }

    /// As [`Resolved::domain`], with another expression in the place of the answer.
    pub fn domain_of(&self, answer: Expr) -> Expr {
        self.consumed.iter().cloned().fold(answer, |sum, argument| sum + argument)
    }
}

pub fn resolve(engine: &Engine, expr: &Expr) -> Result<Resolved> {
    let mut scope = Scope::new(engine);
    let resolved = scope.resolve(expr)?;
    // Simplifying a case may widen its domain.
    scope.consumed.extend((resolved.has_cases() && !resolved.is_constant()).then(|| resolved.clone()));
    Ok(Resolved { expr: cases::settled(engine, &resolved)?, consumed: scope.consumed })
}

/// Whether the form of the answer is the point of the call, so that simplifying would undo it.
pub fn fixes_form(expr: &Expr) -> bool {
    use Function::{Apart, Collect, Expand, Factor, Gcd, IntegerQuo, IntegerRem, Lcm, Quo, Rem, Taylor, Together};
    matches!(expr.op(), Op::Call(Expand | Factor | Quo | Rem | IntegerQuo | IntegerRem | Gcd | Lcm | Taylor))
        || matches!(expr.op(), Op::Call(Apart | Collect | Together))
}

/// Whether the line is a limit with the answer `inf` or `-inf`, which nothing more can be done with.
pub fn is_infinite_limit(line: &Expr, answer: &Expr) -> bool {
    *line.op() == Op::Call(Function::Limit) && answer.has_infinity()
}

/// The answer to one call, whose arguments are resolved already.
fn answer(engine: &Engine, function: Function, args: &[Expr]) -> Result<Expr> {
    let answer = polynomial::answer(engine, function, args, &mut Working::default());
    // An expansion has all the work that there is at any effort.
    answer.map_err(|error| if function == Function::Expand { error } else { advising_effort(engine, error) })
}

/// For the error of a calculation whose budget follows the effort.
pub fn advising_effort(engine: &Engine, error: Error) -> Error {
    let is_spent = error.to_string().ends_with(&Error::from(Spent).to_string());
    if is_spent && engine.effort != Effort::Max { error.adding("--effort max allows more") } else { error }
}

/// Whether the operation lets a variable of its first argument range freely.
fn binds(function: Function) -> bool {
    use Function::{Diff, Inverse, Limit, Nintegrate, Taylor};
    matches!(function, Diff | Taylor | Limit | Inverse | Nintegrate)
}

/// A part of the expression in which the same assumptions hold.
struct Scope<'e> {
    engine: &'e Engine,
    known: FxHashMap<Expr, Expr>,
    consumed: Vec<Expr>,
    last_start: u64,
}

impl<'e> Scope<'e> {
    fn new(engine: &'e Engine) -> Self {
        let last_start = work::paid().saturating_add(BUDGETS_PER_FORMULA * super::budget(engine.effort).left());
        Self { engine, known: FxHashMap::default(), consumed: Vec::new(), last_start }
    }

    fn may_start(&self) -> Result<()> {
        if work::paid() > self.last_start {
            return Err(advising_effort(self.engine, Spent.into()));
        }
        Ok(work::proceed(1)?)
    }

    fn resolve(&mut self, expr: &Expr) -> Result<Expr> {
        if !expr.has_operations() {
            return Ok(expr.clone());
        }
        if let Some(known) = self.known.get(expr) {
            return Ok(known.clone());
        }
        let resolved = recurse(|| match *expr.op() {
            Op::Call(Function::Subs) => self.substituted(expr.args()),
            Op::Call(function @ (Function::Sum | Function::Product)) => self.over_range(function, expr.args()),
            Op::Call(function) if binds(function) => self.binding_call(function, expr.args()),
            // What one case needs, the whole does not.
            Op::Call(function) if function.is_of_cases() => {
                let (outer, args) = (self.consumed.len(), self.resolve_all(expr.args())?);
                self.consumed.truncate(outer);
                Ok(expr.with_args(&args))
            }
            Op::Call(function) if function.is_operation() => {
                let args = self.resolve_all(expr.args())?;
                let args = args.iter().map(|arg| cases::settled(self.engine, arg)).collect::<Result<Vec<_>>>()?;
                self.consumed.extend_from_slice(&args);
                self.may_start()?;
                answer(self.engine, function, &args)
            }
            _ => Ok(expr.with_args(&self.resolve_all(expr.args())?)),
        })?;
        self.known.insert(expr.clone(), resolved.clone());
        Ok(resolved)
    }

    fn resolve_all(&mut self, exprs: &[Expr]) -> Result<Vec<Expr>> {
        exprs.iter().map(|expr| self.resolve(expr)).collect()
    }

    /// What an answer took not to be zero counts as a divisor, and so shows among the conditions.
    fn accept(&mut self, worked: calculus::Worked) -> Expr {
        self.consumed.extend(worked.provisos.into_iter().map(|proviso| Expr::integer(1) / proviso));
        worked.expr
    }

    /// The answer to `subs(f, x, a)`. What is assumed of `x` does not hold inside `f`.
    fn substituted(&mut self, args: &[Expr]) -> Result<Expr> {
        let (name, value) = (main_variable(&[], args.get(1))?, self.resolve(&args[2])?);
        let mut engine = self.engine.clone();
        engine.assumptions.retain(|fact| !fact.mentions(&name));
        let mut inner = Scope { last_start: self.last_start, ..Scope::new(&engine) };
        let body = inner.resolve(&args[0])?;
        let is_left_over = |part: &Expr| {
            matches!(part.op(), Op::Call(call) if call.is_operation() && !call.is_of_cases()) && part.mentions(&name)
        };
        if body.any(is_left_over) {
            return Err(Error::unsupported(format!("no rule gives the derivative that is needed in {body:.60}")));
        }
        self.consumed.extend(inner.consumed.iter().map(|needed| needed.with_value(&name, &value)));
        self.may_start().map(|()| body.with_value(&name, &value))
    }

    fn over_range(&mut self, function: Function, args: &[Expr]) -> Result<Expr> {
        let (engine, bounds) = (self.engine, self.resolve_all(&args[2..])?);
        self.may_start()?;
        ranges::written_out(engine, function, [&args[0], &args[1], &bounds[0], &bounds[1]], |term| self.resolve(term))
            .map_err(|error| advising_effort(engine, error))
    }

    fn binding_call(&mut self, function: Function, args: &[Expr]) -> Result<Expr> {
        let bound = match args {
            [body] => body.variables().into_iter().collect(),
            _ if function == Function::Diff => args[1..].iter().filter_map(Expr::as_variable).cloned().collect(),
            _ => Vec::from_iter(args[1].as_variable().cloned()),
        };
        let mut engine = self.engine.clone();
        engine.assumptions.retain(|fact| !bound.iter().any(|name| fact.mentions(name)));
        let outer = self.consumed.len();
        let is_of_derivative = args[0].has_operations() && args[0].any(|part| *part.op() == Op::Call(Function::Diff));
        let args = if engine.assumptions.len() == self.engine.assumptions.len() {
            self.resolve_all(args)?
        } else {
            let mut inner = Scope::new(&engine);
            let args = inner.resolve_all(args)?;
            self.consumed.append(&mut inner.consumed);
            args
        };
        // A derivative exists only where its function does; a limit or an integral needs no value at any one point.
        if function == Function::Diff {
            self.consumed.push(args[0].clone());
        } else {
            self.consumed.truncate(outer);
        }
        self.may_start()?;
        match function {
            Function::Diff => calculus::diff(&engine, &args, is_of_derivative).map(|derivative| {
                self.consumed.extend(derivative.uncancelled);
                derivative.expr
            }),
            Function::Taylor => calculus::taylor(&engine, &args).map(|worked| self.accept(worked)),
            Function::Limit => calculus::limit(&engine, &args).map(|worked| self.accept(worked)),
            Function::Nintegrate => calculus::nintegrate(&engine, &args),
            Function::Inverse => {
                let (inverse, range) = solve::inverse(&engine, &args)?;
                self.consumed.extend(range);
                Ok(inverse)
            }
            _ => answer(&engine, function, &args),
        }
    }
}
