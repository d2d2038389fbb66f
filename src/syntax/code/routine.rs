//! Writes named formulas as one function that compiles as it stands.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::frames::{self, Frame};
use super::lower::{filled, lower};
use super::names::Names;
use super::{Language, mentions};
use crate::error::{Error, Result};
use crate::expr::{Expr, Name, Op, Target};
use crate::syntax::{dag, print};

/// A subterm of more nodes gets a statement of its own. Compilers limit the nesting, and Python's to 200 brackets.
const LARGEST_STATEMENT: usize = 60;

pub struct Routine<'a> {
    pub name: &'a str,
    /// All the variables of the results, and perhaps more.
    pub arguments: &'a [Name],
    pub results: &'a [(Name, Expr)],
}

impl Language {
    pub fn check_function_name(&self, name: &str) -> Result<()> {
        let is_identifier = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let fault = match name {
            _ if !is_identifier => "it takes a letter, and then letters, digits and `_`".into(),
            _ if name.len() > self.identifiers.longest => format!("it is too long for {}", self.name),
            _ if (self.reserves)(name) => format!("{} keeps that name for itself", self.name),
            _ => return Ok(()),
        };
        Err(Error::unsupported(format!("`{name}` cannot name the function: {fault}")))
    }

    pub fn function(&self, routine: &Routine) -> Result<String> {
        let values = Expr::new(Op::List, routine.results.iter().map(|(_, value)| value.clone()));
        values.try_fold(|part, _| match part.op() {
            Op::Apply(name) => Err(Error::unsupported(format!(
                "the function `{name}` is unknown; define it on an earlier line, as in {name}(x) := x^2"
            ))),
            _ => Ok(()),
        })?;
        let mut names = Names::of_function(routine, self);
        let results = Vec::from_iter(routine.results.iter().map(|(name, _)| names.result(name).clone()));
        let values = if self.target == Target::C { with_powers_multiplied(&values) } else { values };
        let lowered = lower(&values, self, &names)?;
        let used: BTreeSet<Name> = lowered.variables();
        let statements = self.statements(&lowered, &results, &mut names)?;
        let arguments = Vec::from_iter(routine.arguments.iter().map(|name| &**names.variable(name)));
        let frame = Frame {
            name: routine.name,
            unused: arguments.iter().copied().filter(|name| !used.contains(*name)).collect(),
            arguments,
            results: results.iter().map(|name| &**name).collect(),
            statements,
        };
        Ok(frames::write(self.target, &frame))
    }

    /// Names with their values, each before its first use: the results, and the subterms that are repeated or long.
    fn statements(&self, values: &Expr, results: &[Name], names: &mut Names) -> Result<Vec<(Name, String)>> {
        let nodes = dag::nodes(values);
        let (list, nodes) = nodes.split_last().expect("a formula has a node");
        let mut results_at: FxHashMap<usize, Vec<&Name>> = FxHashMap::default();
        list.args.iter().zip(results).for_each(|(position, name)| results_at.entry(*position).or_default().push(name));
        let (mut uses, mut is_reached) = (vec![0; nodes.len()], vec![false; nodes.len()]);
        for (position, node) in nodes.iter().enumerate().rev() {
            is_reached[position] |= results_at.contains_key(&position);
            for (index, &arg) in node.args.iter().enumerate() {
                uses[arg] += mentions(&node.op, index);
                is_reached[arg] |= is_reached[position] && !self.must_wait(&node.op, index);
            }
        }
        let mut statements = Vec::new();
        let mut built: Vec<(Expr, usize)> = Vec::with_capacity(nodes.len());
        for (position, node) in nodes.iter().enumerate() {
            let mut code = Expr::new(node.op.clone(), node.args.iter().map(|&arg| built[arg].0.clone()));
            let sizes = node.args.iter().enumerate().map(|(index, &arg)| built[arg].1 * mentions(&node.op, index));
            let size = 1 + sizes.sum::<usize>();
            let is_value = !node.args.is_empty() && !self.is_test(&node.op);
            let is_bare_sign = node.op == Op::Neg && size == 2;
            let is_shared = uses[position] > 1 && is_reached[position] && !is_bare_sign;
            let own_names = match results_at.get(&position) {
                Some(results) => results.iter().copied().cloned().collect(),
                None if is_value && (is_shared || size > LARGEST_STATEMENT) => vec![names.temporary()],
                None => Vec::new(),
            };
            for name in &own_names {
                let value = print::print(&code, self)?;
                // What may have no value must wait for the test that guards it.
                let (value, usage) = match is_reached[position] {
                    true => (value, Expr::variable(name.clone())),
                    false => (format!("lambda: {value}"), filled(&format!("{name}()"), [])),
                };
                statements.push((name.clone(), value));
                code = if is_value { usage } else { code };
            }
            built.push((code, if own_names.is_empty() { size } else { 1 }));
        }
        Ok(statements)
    }
}

/// C's `pow` takes the time of a dozen products, whatever the exponent.
fn with_powers_multiplied(expr: &Expr) -> Expr {
    fn power(base: &Expr, count: u64) -> Expr {
        match count {
            1 => base.clone(),
            _ if count % 2 == 1 => power(base, count - 1) * base.clone(),
            _ => power(base, count / 2) * power(base, count / 2),
        }
    }
    expr.fold(|part, args: &[Expr]| {
        let exponent = (*part.op() == Op::Pow).then(|| args[1].as_rational()?.to_i64()).flatten();
        match exponent {
            Some(count @ 1..=16) => power(&args[0], count.unsigned_abs()),
            Some(count @ -16..=-1) => Expr::integer(1) / power(&args[0], count.unsigned_abs()),
            _ => part.with_args(args),
        }
    })
}
