//! Writes out the defined names and functions of an expression.

use rustc_hash::FxHashMap;

use super::substitution::Substitution;
use super::{Context, Definition, Definitions, Point, function_given};
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Binding, Expr, Function, Name, Op};
use crate::limits::recurse;
use crate::work::Budget;
use crate::{Error, ops::calculus};

const WORK: u64 = 100_000_000;
pub const WORK_PER_TERM: u64 = 10;

impl Context<'_> {
    pub(super) fn expand(&self, expr: &Expr) -> Result<Expr> {
        let (definitions, unknowns) = (self.definitions, &self.request.variables);
        let is_defined = |part: &Expr| {
            let name = part.as_variable().map(|name| &**name).or(part.free_name());
            name.is_some_and(|name| definitions.known.contains_key(name))
        };
        if definitions.known.is_empty() || !expr.any(is_defined) {
            return Ok(expr.clone());
        }
        let budget = Budget::new(WORK);
        if let Some((name, parameters)) = function_given(expr).filter(|_| self.equations_ask())
            && let [left, body] = expr.args()
            && !body.any(|part| *part.op() == Op::Apply(name.clone()))
        {
            let mut expansion = Expansion::new(self, [&unknowns[..], &parameters].concat(), &budget);
            return Ok(expr.with_args(&[left.clone(), expansion.expand(body, &mut Frame::new(&[]))?]));
        }
        Expansion::new(self, unknowns.clone(), &budget)
            .expand(&definitions.called_if_function(expr), &mut Frame::new(&[]))
    }
}

/// The formula with the values in the place of their names.
pub fn at_point(engine: &Engine, formula: &Expr, point: &Point) -> Result<Expr> {
    Substitution::new(engine, point.clone(), &Budget::new(WORK)).apply(formula)
}

impl Definitions {
    /// Alone on a line, or as the subject of an operation, `f` stands for `f(x)`.
    fn called_if_function(&self, expr: &Expr) -> Expr {
        match expr.as_variable().and_then(|name| self.known.get_key_value(name)) {
            Some((name, Definition { parameters, .. })) if !parameters.is_empty() => {
                Expr::new(Op::Apply(name.clone()), parameters.iter().cloned().map(Expr::variable))
            }
            _ => expr.clone(),
        }
    }
}

/// A part of the line in which the same variables are bound by operations.
struct Expansion<'a> {
    context: &'a Context<'a>,
    bound: Vec<Name>,
    /// The bodies of functions, written out, with stand-ins for their parameters.
    templates: FxHashMap<Name, Expr>,
    budget: &'a Budget,
}

/// The line itself, or the body of one function.
struct Frame<'a> {
    parameters: &'a [Name],
    known: FxHashMap<Expr, Expr>,
}

impl<'a> Frame<'a> {
    fn new(parameters: &'a [Name]) -> Self {
        Self { parameters, known: FxHashMap::default() }
    }
}

/// A name that cannot be typed, so that a parameter never meets a variable of the same name.
fn stand_in(parameter: &str) -> Name {
    format!("{parameter}'").into()
}

impl<'a> Expansion<'a> {
    fn new(context: &'a Context<'a>, bound: Vec<Name>, budget: &'a Budget) -> Self {
        Self { context, bound, templates: FxHashMap::default(), budget }
    }

    fn expand(&mut self, expr: &Expr, frame: &mut Frame) -> Result<Expr> {
        if expr.is_constant() && !expr.has_yielding_calls() {
            return Ok(expr.clone());
        }
        if let Some(known) = frame.known.get(expr) {
            return Ok(known.clone());
        }
        self.budget.spend(WORK_PER_TERM)?;
        let expanded = recurse(|| match (expr.op(), Binding::of(expr)) {
            (Op::Variable(name), _) => self.variable(name, frame),
            // A body may have been read before a definition took the name over.
            (Op::Call(function), _) if function.entry().yields && self.is_function(function.name()) => {
                let args = self.expand_all(expr.args(), frame)?;
                self.call(&function.name().into(), args)
            }
            (Op::Apply(name), _) => {
                let args = self.expand_all(expr.args(), frame)?;
                self.call(name, args)
            }
            (_, Some(binding)) => self.binding_call(expr, &binding, frame),
            (Op::Call(function @ (Function::Diff | Function::Inverse)), None) if expr.args().len() == 1 => {
                let body = self.expand(&self.context.definitions.called_if_function(&expr.args()[0]), frame)?;
                let name = calculus::default_variable(&body);
                let name = if frame.parameters.contains(&name) { stand_in(&name) } else { name };
                Ok(Expr::call(*function, [body, Expr::variable(name)]))
            }
            _ => Ok(expr.with_args(&self.expand_all(expr.args(), frame)?)),
        })?;
        if expr.is_shared() || expr.args().is_empty() {
            frame.known.insert(expr.clone(), expanded.clone());
        }
        Ok(expanded)
    }

    fn expand_all(&mut self, exprs: &[Expr], frame: &mut Frame) -> Result<Vec<Expr>> {
        exprs.iter().map(|expr| self.expand(expr, frame)).collect()
    }

    fn is_function(&self, name: &str) -> bool {
        self.context.definitions.known.get(name).is_some_and(|known| !known.parameters.is_empty())
    }

    fn visible(&self, name: &Name, frame: &Frame) -> Option<&'a Definition> {
        self.context
            .definitions
            .known
            .get(name)
            .filter(|_| !self.bound.contains(name) && !frame.parameters.contains(name))
    }

    fn variable(&mut self, name: &Name, frame: &mut Frame) -> Result<Expr> {
        match self.visible(name, frame) {
            None if frame.parameters.contains(name) => Ok(Expr::variable(stand_in(name))),
            None => Ok(Expr::variable(name.clone())),
            Some(value) if value.parameters.is_empty() => self.expand(&value.body, frame),
            Some(function) => {
                let parameters = function.parameters.join(", ");
                Err(Error::unsupported(format!("{name} is a function; give it arguments, as in {name}({parameters})")))
            }
        }
    }

    fn call(&mut self, name: &Name, args: Vec<Expr>) -> Result<Expr> {
        let Some(Definition { parameters, body }) = self.context.definitions.known.get(name) else {
            return Ok(Expr::new(Op::Apply(name.clone()), args));
        };
        if parameters.len() != args.len() {
            return Err(Error::unsupported(match parameters.len() {
                0 => format!("{name} is defined as a value, not as a function; to multiply, write {name}*(...)"),
                1 => format!("{name} takes 1 argument, not {}", args.len()),
                count => format!("{name} takes {count} arguments, not {}", args.len()),
            }));
        }
        if !self.templates.contains_key(name) {
            let template = self.expand(body, &mut Frame::new(parameters))?;
            self.templates.insert(name.clone(), template);
        }
        let mut values: Vec<_> = parameters.iter().map(|parameter| stand_in(parameter)).zip(args).collect();
        // A function that only hands its parameters on need not copy the one that it calls.
        values.retain(|(parameter, value)| value.as_variable() != Some(parameter));
        if values.is_empty() {
            return Ok(self.templates[name].clone());
        }
        Substitution::new(self.context.engine, values, self.budget).apply(&self.templates[name])
    }

    /// Inside the operation its variables are free to vary. Their values go into its answer.
    fn binding_call(&mut self, call: &Expr, binding: &Binding, frame: &mut Frame) -> Result<Expr> {
        let mut args = call.args().to_vec();
        args[0] = self.context.definitions.called_if_function(&args[0]);
        let hidden: Vec<Name> =
            binding.variables.iter().filter(|name| self.visible(name, frame).is_some()).cloned().collect();
        if hidden.is_empty() {
            return Ok(call.with_args(&self.expand_all(&args, frame)?));
        }
        let mut inner = Self::new(self.context, [&self.bound[..], &hidden].concat(), self.budget);
        let mut expanded = inner.expand_all(&args[..binding.reach], &mut Frame::new(frame.parameters))?;
        expanded.extend(self.expand_all(&args[binding.reach..], frame)?);
        let call = call.with_args(&expanded);
        if !binding.survives {
            return Ok(call);
        }
        let values =
            hidden.into_iter().map(|name| Ok((name.clone(), self.variable(&name, frame)?))).collect::<Result<_>>()?;
        Substitution::new(self.context.engine, values, self.budget).apply(&call)
    }
}
