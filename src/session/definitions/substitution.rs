//! Puts values in the place of variables, with care for the operations that bind a variable.

use rustc_hash::FxHashMap;

use super::expansion::WORK_PER_TERM;
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Binding, Expr, Name};
use crate::limits::recurse;
use crate::work::Budget;
use crate::{Error, ops};

pub struct Substitution<'a> {
    engine: &'a Engine,
    values: Vec<(Name, Expr)>,
    known: FxHashMap<Expr, Expr>,
    budget: &'a Budget,
    /// Whether the operations that are met are those that could not be carried out.
    is_final: bool,
}

impl<'a> Substitution<'a> {
    pub fn new(engine: &'a Engine, values: Vec<(Name, Expr)>, budget: &'a Budget) -> Self {
        Self { engine, values, known: FxHashMap::default(), budget, is_final: false }
    }

    fn with(&self, values: Vec<(Name, Expr)>) -> Self {
        Self::new(self.engine, values, self.budget)
    }

    fn value(&self, name: &Name) -> Expr {
        let given = self.values.iter().find(|(known, _)| known == name);
        given.map_or_else(|| Expr::variable(name.clone()), |(_, value)| value.clone())
    }

    pub fn apply(&mut self, expr: &Expr) -> Result<Expr> {
        if !expr.has_operations() {
            return self.blindly(expr);
        }
        if let Some(known) = self.known.get(expr) {
            return Ok(known.clone());
        }
        let result = recurse(|| match Binding::of(expr) {
            Some(binding) => self.binding_call(expr, binding),
            None => Ok(expr.with_args(&self.apply_all(expr.args())?)),
        })?;
        self.known.insert(expr.clone(), result.clone());
        Ok(result)
    }

    fn apply_all(&mut self, exprs: &[Expr]) -> Result<Vec<Expr>> {
        exprs.iter().map(|expr| self.apply(expr)).collect()
    }

    fn blindly(&self, expr: &Expr) -> Result<Expr> {
        expr.try_fold(|node, args| {
            self.budget.spend(WORK_PER_TERM)?;
            Ok(node.as_variable().map_or_else(|| node.with_args(args), |name| self.value(name)))
        })
    }

    fn binding_call(&mut self, call: &Expr, mut binding: Binding) -> Result<Expr> {
        let (inside, outside) = call.args().split_at(binding.reach);
        let present = call.variables();
        let in_body = inside[0].variables();
        // In `diff(f, x, n)`, a later name that the body lacks and that has a constant value is an order.
        let first = binding.variables[0].clone();
        binding.variables.retain(|name| *name == first || in_body.contains(name) || !self.value(name).is_constant());
        let meets_another = |name: &Name, target: &Name| {
            // A variable that the body lacks is meant to come in with an argument, as in `slope(u) := diff(u, x)`.
            (name != target || in_body.contains(name))
                && present.iter().any(|other| other != name && self.value(other).mentions(target))
        };
        let mut renamed = self.values.clone();
        renamed.retain(|(name, _)| !binding.variables.contains(name));
        let mut postponed = Vec::new();
        for name in &binding.variables {
            let value = self.value(name);
            if value.as_variable().is_some_and(|target| !meets_another(name, target)) {
                renamed.push((name.clone(), value));
                continue;
            }
            let mut fresh = format!("{name}'");
            while present.contains(fresh.as_str()) || self.values.iter().any(|(_, value)| value.mentions(&fresh)) {
                fresh.push('\'');
            }
            renamed.push((name.clone(), Expr::variable(fresh.as_str())));
            postponed.push((fresh.into(), value));
        }
        let mut args = Self { is_final: self.is_final, ..self.with(renamed) }.apply_all(inside)?;
        args.extend(self.apply_all(outside)?);
        let call = call.with_args(&args);
        if postponed.is_empty() || !binding.survives {
            return Ok(call);
        }
        if self.is_final {
            let body = self.blindly(&inside[0])?;
            return Err(Error::unsupported(format!("no rule gives the derivative that is needed of {body}")));
        }
        Self { is_final: true, ..self.with(postponed) }.apply(&ops::resolve(self.engine, &call)?.expr)
    }
}
