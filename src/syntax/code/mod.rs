//! Writes a formula as one line of a programming language that has its value in doubles.

mod fortran;
mod frames;
mod languages;
mod lower;
mod matlab;
mod names;
mod numpy;
mod reserved;
mod routine;
#[cfg(test)]
mod tests;

use std::cell::Cell;

pub use fortran::FORTRAN;
pub use languages::{C, Language, PYTHON, RUST};
use lower::{filled, lower};
pub use matlab::MATLAB;
use names::Names;
pub use numpy::NUMPY;
pub use routine::Routine;

use super::dag;
use super::print::{self, Layout, Page};
use super::text::{self, Binding, Place, Text};
use crate::error::Result;
use crate::expr::{Expr, Name, Op, Relation, Target};

pub struct Coder<'a> {
    pub(super) language: &'a Language,
    /// Whether every repeated subterm gets a name.
    pub(super) shares: bool,
    pub(super) line: usize,
    /// How many the line has so far.
    pub(super) temporaries: &'a Cell<usize>,
}

/// A name with its value, or with a list if it has several.
pub struct Assignment {
    pub name: Name,
    pub values: Vec<Guarded>,
}

/// A value that is not a number unless its conditions hold.
pub struct Guarded {
    pub value: Expr,
    pub conditions: Vec<Expr>,
}

impl Coder<'_> {
    /// An assignment or a definition if the formula is one, and otherwise an expression.
    pub fn statement(&self, expr: &Expr) -> Result<String> {
        let (target, value) = match (expr.op(), expr.args()) {
            (Op::Define, [left, right]) => (left, right),
            (Op::Relation(Relation::Equal), [left, right]) if is_assignment(left, right) => (left, right),
            _ => return self.expression(expr),
        };
        let names = Names::new(expr, self.language)?;
        let (first, value) = self.written(value, &names)?;
        Ok(self.language.fitted(match target.op() {
            Op::Variable(name) => first + &self.assignment(names.variable(name), "", &value),
            Op::Apply(name) => {
                let parameters = target.args().iter().filter_map(Expr::as_variable).map(|name| &**names.variable(name));
                (self.language.definition)(names.function(name), &Vec::from_iter(parameters), &first, &value)
            }
            _ => first + &value,
        }))
    }

    pub fn expression(&self, expr: &Expr) -> Result<String> {
        self.written(expr, &Names::new(expr, self.language)?).map(|(first, value)| self.language.fitted(first + &value))
    }

    /// The statements, and after them the comment unless that is empty.
    pub fn assignments(&self, assignments: &[Assignment], comment: &str) -> Result<String> {
        let language = self.language;
        let guarded = || assignments.iter().flat_map(|assignment| &assignment.values);
        let formulas = guarded().flat_map(|guarded| guarded.conditions.iter().chain([&guarded.value])).cloned();
        let targets = assignments.iter().map(|assignment| Expr::variable(assignment.name.clone()));
        let mut code = String::new();
        if !assignments.is_empty() {
            let names = Names::new(&Expr::new(Op::List, formulas.chain(targets)), language)?;
            let values = guarded().map(|guarded| self.guarded(guarded, &names)).collect::<Result<Vec<_>>>()?;
            let (first, values) = self.with_temporaries(&Expr::new(Op::List, values), self.shares)?;
            let mut values = values.args().iter().cloned();
            let statements = assignments.iter().map(|assignment| {
                let (value, array) = match assignment.values.len() {
                    1 => (values.next().expect("each has its values"), ""),
                    count => (Expr::new(Op::List, values.by_ref().take(count)), language.array),
                };
                Ok(self.assignment(names.variable(&assignment.name), array, &print::print(&value, language)?))
            });
            code = language.fitted(first + &statements.collect::<Result<Vec<_>>>()?.join(language.between_statements));
        }
        let ([open, close], gap) = (language.comment, if code.is_empty() { "" } else { "  " });
        Ok(if comment.is_empty() { code } else { format!("{code}{gap}{open}{comment}{close}") })
    }

    fn guarded(&self, Guarded { value, conditions }: &Guarded, names: &Names) -> Result<Expr> {
        let lowered = |expr| lower(expr, self.language, names);
        let conditions = conditions.iter().map(lowered).collect::<Result<Vec<_>>>()?;
        Ok(match conditions.into_iter().reduce(|all, next| filled(self.language.and, [all, next])) {
            Some(all) => filled(self.language.conditional, [all, lowered(value)?]),
            None => lowered(value)?,
        })
    }

    fn assignment(&self, name: &str, array: &str, value: &str) -> String {
        let [before, after] = self.language.assignment;
        format!("{before}{name}{array} = {value}{after}")
    }

    /// The statements that must come first, and the expression.
    fn written(&self, expr: &Expr, names: &Names) -> Result<(String, String)> {
        let (first, value) = self.with_temporaries(&lower(expr, self.language, names)?, self.shares)?;
        Ok((first, print::print(&value, self.language)?))
    }

    fn with_temporaries(&self, lowered: &Expr, share: bool) -> Result<(String, Expr)> {
        let (mut first, [before, after]) = (String::new(), self.language.temporary);
        let value = with_names(lowered, self.language, share, |subterm| {
            // No identifier of the user's starts with `_`, on this line or on one that is still to be read.
            // Where none may, the language reserves the names of this form.
            let count = self.temporaries.replace(self.temporaries.get() + 1);
            let name = format!("{}{}_{count}", self.language.identifiers.temporary, self.line);
            first += &format!("{before}{name} = {}{after}", print::print(subterm, self.language)?);
            Ok(Expr::variable(name))
        })?;
        Ok((first, value))
    }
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
fn with_names(
    expr: &Expr,
    language: &Language,
    share: bool,
    mut name: impl FnMut(&Expr) -> Result<Expr>,
) -> Result<Expr> {
    let nodes = dag::nodes(expr);
    let (mut uses, mut repeated) = (vec![0; nodes.len()], vec![false; nodes.len()]);
    for node in &nodes {
        for (index, &arg) in node.args.iter().enumerate() {
            uses[arg] += mentions(&node.op, index);
            repeated[arg] |= mentions(&node.op, index) > 1;
        }
    }
    // A temporary is worked out before any test is made.
    let mut is_reached: Vec<bool> = (1..=nodes.len()).map(|count| count == nodes.len()).collect();
    for (position, node) in nodes.iter().enumerate().rev() {
        for (index, &arg) in node.args.iter().enumerate() {
            is_reached[arg] |= is_reached[position] && !language.must_wait(&node.op, index);
        }
    }
    let mut built: Vec<(Expr, bool)> = Vec::with_capacity(nodes.len());
    for (position, node) in nodes.iter().enumerate() {
        let expr = Expr::new(node.op.clone(), node.args.iter().map(|&arg| built[arg].0.clone()));
        let repeats = node.args.iter().enumerate().any(|(index, &arg)| built[arg].1 || mentions(&node.op, index) > 1);
        let is_value = !node.args.is_empty() && !language.is_test(&node.op) && is_reached[position];
        let is_named = is_value && if share { uses[position] > 1 } else { repeats && repeated[position] };
        built.push(if is_named { (name(&expr)?, false) } else { (expr, repeats) });
    }
    Ok(built.pop().expect("a formula has a node").0)
}

impl Language {
    fn is_test(&self, op: &Op) -> bool {
        matches!(op, Op::Relation(_)) || matches!(op, Op::Apply(template) if [self.and, self.or].contains(&&**template))
    }

    /// The code, continued over several lines if the language limits their length.
    fn fitted(&self, line: String) -> String {
        if self.target == Target::Fortran { fortran::continued(&line) } else { line }
    }

    fn literal(&self, number: &Expr) -> String {
        match (number.to_string(), self.target) {
            (digits, Target::Fortran) if digits.contains('e') => digits.replace('e', "d"),
            (digits, target) if target == Target::Fortran || !digits.contains(['.', 'e']) => digits + self.point,
            (digits, _) => digits,
        }
    }
}

impl Layout for Language {
    type Place = Place;

    fn lay_out<'a>(&self, expr: &'a Expr, place: Place, page: &mut Page<'a, Place>) {
        let (args, top) = (expr.args(), Place::default());
        let (operators, is_bare) = (&self.operators, !place.brackets(text::binding(expr)));
        let left = |needs| Place { needs, ..place };
        match expr.op() {
            Op::Number(_) if is_bare => _ = page.display(self.literal(expr)),
            Op::Div if is_bare => {
                let divisor = Place { needs: Binding::Power, after_operator: true };
                page.part(&args[0], left(Binding::Product)).text(operators.over).part(&args[1], divisor);
            }
            // Only Python's own operator takes a sign or another power after it as whittle's does.
            Op::Pow if is_bare && self.target != Target::Python => {
                page.part(&args[0], left(Binding::Atom)).text(operators.power);
                match args[1]
                    .as_rational()
                    .and_then(|it| it.to_i64())
                    .filter(|it| operators.whole_exponents.contains(it))
                {
                    Some(whole @ 0..) => page.display(whole),
                    Some(whole) => page.display(format_args!("({whole})")),
                    None => page.part(&args[1], Place::ATOM),
                };
            }
            Op::Relation(Relation::NotEqual) => _ = page.parts(args, operators.unequal, top),
            Op::Apply(template) => fill(template, args, page),
            Op::Relation(Relation::Equal) => _ = page.parts(args, " == ", top),
            Op::List => _ = page.text(self.list[0]).parts(args, ", ", top).text(self.list[1]),
            _ => Text { times: operators.times, power: operators.power, ..text::PLAIN }.lay_out(expr, place, page),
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
