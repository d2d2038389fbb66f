//! Writes a formula as one line of Python, C or Rust that has its value in doubles.

mod languages;
mod lower;
mod names;
#[cfg(test)]
mod tests;

pub use languages::{C, Language, PYTHON, RUST};
use names::Names;

use super::dag;
use super::print::{self, Layout, Page};
use super::text::{self, Place, Text};
use crate::error::Result;
use crate::expr::{Expr, Op, Relation};

const OPERATORS: Text = Text { power: "**", ..text::PLAIN };

/// With `share`, every repeated subterm gets a name.
pub fn print(expr: &Expr, language: &Language, share: bool) -> Result<String> {
    let mut names = Names::new(expr, language);
    let (target, value) = match (expr.op(), expr.args()) {
        (Op::Define, [left, right]) => (Some(left), right),
        (Op::Relation(Relation::Equal), [left, right]) if is_assignment(left, right) => (Some(left), right),
        _ => (None, expr),
    };
    let lowered = lower::lower(value, language, &names)?;
    let mut first = String::new();
    let value = with_temporaries(&lowered, share, |subterm| {
        let (name, [before, after]) = (names.temporary(), language.temporary);
        first += &format!("{before}{name} = {}{after}", print::print(subterm, language)?);
        Ok(Expr::variable(name))
    })?;
    let (value, [before, after]) = (print::print(&value, language)?, language.assignment);
    Ok(match target.map(|target| (target.op(), target.args())) {
        Some((Op::Variable(name), _)) => format!("{first}{before}{} = {value}{after}", names.variable(name)),
        Some((Op::Apply(name), parameters)) => {
            let parameters = parameters.iter().filter_map(Expr::as_variable).map(|name| &**names.variable(name));
            (language.definition)(names.function(name), &Vec::from_iter(parameters), &first, &value)
        }
        _ => first + &value,
    })
}

/// Whether `left = right` gives a name a value, or a function a body, and does not just compare.
fn is_assignment(left: &Expr, right: &Expr) -> bool {
    let is_head = match left.op() {
        Op::Apply(_) => {
            left.args().iter().all(|arg| arg.as_variable().is_some()) && left.variables().len() == left.args().len()
        }
        op => matches!(op, Op::Variable(_)),
    };
    is_head && !right.any(|part| part.op() == left.op())
}

/// How many times the code for a node spells out one of its arguments.
fn mentions(op: &Op, argument: usize) -> usize {
    match op {
        Op::Apply(template) if !template.contains("$*") => {
            template.split(['$', '#']).skip(1).filter(|after| argument_index(after) == argument).count()
        }
        _ => 1,
    }
}

fn argument_index(after_marker: &str) -> usize {
    usize::from(after_marker.as_bytes()[0] - b'0')
}

/// Has `name` name the repeated subterms. Without `share` it names only those that a template repeats
/// and that hold such a repetition themselves, as the text would otherwise double at each level.
fn with_temporaries(expr: &Expr, share: bool, mut name: impl FnMut(&Expr) -> Result<Expr>) -> Result<Expr> {
    let nodes = dag::nodes(expr);
    let (mut uses, mut repeated) = (vec![0; nodes.len()], vec![false; nodes.len()]);
    for node in &nodes {
        for (index, &arg) in node.args.iter().enumerate() {
            uses[arg] += mentions(&node.op, index);
            repeated[arg] |= mentions(&node.op, index) > 1;
        }
    }
    let mut built: Vec<(Expr, bool)> = Vec::with_capacity(nodes.len());
    for (position, node) in nodes.iter().enumerate() {
        let expr = Expr::new(node.op.clone(), node.args.iter().map(|&arg| built[arg].0.clone()));
        let repeats = node.args.iter().enumerate().any(|(index, &arg)| built[arg].1 || mentions(&node.op, index) > 1);
        let is_value = !node.args.is_empty() && !matches!(node.op, Op::Relation(_));
        let is_named = is_value && if share { uses[position] > 1 } else { repeats && repeated[position] };
        built.push(if is_named { (name(&expr)?, false) } else { (expr, repeats) });
    }
    Ok(built.pop().expect("a formula has a node").0)
}

impl Layout for Language {
    type Place = Place;

    fn lay_out<'a>(&self, expr: &'a Expr, place: Place, page: &mut Page<'a, Place>) {
        let (args, top) = (expr.args(), Place::default());
        match expr.op() {
            Op::Number(_) if !place.brackets(text::binding(expr)) => {
                let literal = expr.to_string();
                page.display(&literal).text(if literal.contains(['.', 'e']) { "" } else { self.point });
            }
            Op::Apply(template) => fill(template, args, page),
            Op::Relation(Relation::Equal) => _ = page.parts(args, " == ", top),
            Op::List => _ = page.text(self.list[0]).parts(args, ", ", top).text(self.list[1]),
            _ => OPERATORS.lay_out(expr, place, page),
        }
    }
}

/// `$*` stands for all the arguments.
fn fill<'a>(mut template: &'a str, args: &'a [Expr], page: &mut Page<'a, Place>) {
    while let Some(marker) = template.find(['$', '#']) {
        page.text(&template[..marker]);
        match template[marker..].split_at(1) {
            (_, after) if after.starts_with('*') => page.parts(args, ", ", Place::default()),
            ("$", after) => page.part(&args[argument_index(after)], Place::default()),
            (_, after) => page.part(&args[argument_index(after)], Place::ATOM),
        };
        template = &template[marker + 2..];
    }
    page.text(template);
}
