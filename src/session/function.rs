//! Turns `name = formula` lines into one function of a programming language.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Answer, Input, Request, Session};
use crate::cost::Kind;
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Binding, Constant, Expr, Name, Op, Relation};
use crate::syntax::{self, Language, Listing, Routine};
use crate::{Cost, Error, Notation, Note, Stop, ops};

/// A function's text, or the faults that keep it from being written. Lines are counted from 0.
#[derive(Default)]
pub(crate) struct Draft {
    pub text: String,
    pub faults: Vec<(usize, Error)>,
    pub notes: Vec<(usize, Note)>,
    pub timed_out: bool,
}

/// The lines that have been read.
struct Model {
    /// It has the definitions so far.
    session: Session,
    listing: Listing,
    arguments: BTreeSet<Name>,
    /// In the order in which they were first assigned.
    names: Vec<Name>,
    /// The last value of each name, as a formula in the arguments, and the line that gave it.
    values: FxHashMap<Name, (Expr, usize)>,
}

impl Session {
    /// One function in a programming language, from lines of the form `name = formula`.
    ///
    /// Its arguments are the free variables in alphabetical order, and its results the assigned names in the order of
    /// the lines. A line may use the names of earlier ones; definitions, comments and blank lines may stand among them.
    /// All are simplified together, under the `flops` cost unless [`Session::cost`] has set another.
    ///
    /// Of the request, the timeout and the [`Cancel`](crate::Cancel) count. An error in a line starts with `line N: `.
    ///
    /// ```
    /// # use whittle::{Notation, Operation, Request, Session};
    /// let lines = ["area = w*h", "volume = d*h*w"];
    /// let code = Session::new().function(&Request::new(Operation::Simplify), "box", Notation::Python, lines)?.result;
    /// assert!(code.starts_with("def box(d, h, w):\n") && code.ends_with("return (area, volume)\n"));
    /// assert_eq!(code.matches('*').count(), 2);
    /// # Ok::<(), whittle::Error>(())
    /// ```
    pub fn function<'a>(
        &self,
        request: &Request,
        name: &str,
        notation: Notation,
        lines: impl IntoIterator<Item = impl Into<Input<'a>>>,
    ) -> Result<Answer<String>, Error> {
        let draft = self.draft(request, name, notation, &Vec::from_iter(lines.into_iter().map(Into::into)))?;
        if let Some((index, error)) = draft.faults.into_iter().next() {
            return Err(error.within(&format!("line {}", index + 1)));
        }
        Ok(Answer {
            result: draft.text,
            conditions: Vec::new(),
            steps: Vec::new(),
            forms: Vec::new(),
            notes: draft.notes.into_iter().map(|(_, note)| note).collect(),
            cost_before: None,
            cost_after: None,
            extent: None,
            stop: draft.timed_out.then_some(Stop::Timeout),
        })
    }

    /// An error is one that no line is to blame for.
    pub(crate) fn draft(&self, request: &Request, name: &str, notation: Notation, lines: &[Input]) -> Result<Draft> {
        let language = notation.language_of_function(name)?;
        let (draft, timed_out) = request.guarded(|| {
            let (mut model, mut draft) = (Model::new(self, request, lines), Draft::default());
            for (index, line) in lines.iter().enumerate() {
                match model.add(request, *line, index) {
                    Ok(notes) => draft.notes.extend(notes.into_iter().map(|note| (index, note))),
                    Err(error) => draft.faults.push((index, error)),
                }
            }
            if draft.faults.is_empty() {
                match model.written(name, language, &model.names) {
                    Ok(text) => draft.text = text,
                    Err(error) => draft.faults.push(model.first_fault(name, language).ok_or(error)?),
                }
            }
            // No line is to blame for what failed for want of time.
            if !draft.faults.is_empty() {
                crate::work::proceed(1)?;
            }
            Ok(draft)
        })?;
        Ok(Draft { timed_out, ..draft })
    }
}

impl Model {
    fn new(session: &Session, request: &Request, lines: &[Input]) -> Self {
        // A name such as `phi` that is a variable on one line, or is assigned, is a variable on all.
        let readings = lines.iter().filter_map(|line| session.context(request).read(*line).ok());
        let doubtful = readings
            .flat_map(|reading| {
                let is_phi_assigned =
                    reading.expr.args().first().is_some_and(|left| *left.op() == Op::Constant(Constant::Phi));
                reading.expr.variables().into_iter().chain(is_phi_assigned.then(|| Constant::Phi.name().into()))
            })
            .filter(|name| syntax::is_doubtful(name));
        let (doubtful, mut session) = (Vec::from_iter(doubtful), session.clone());
        Arc::make_mut(&mut session.reader).variables.extend(doubtful);
        if !session.is_cost_chosen {
            session = session.cost(Cost::of(Kind::Flops));
        }
        Self {
            session,
            listing: Listing::default(),
            arguments: BTreeSet::new(),
            names: Vec::new(),
            values: FxHashMap::default(),
        }
    }

    fn engine(&self) -> &Engine {
        &self.session.engine
    }

    fn add(&mut self, request: &Request, line: Input, index: usize) -> Result<Vec<Note>> {
        let Input::Text(text) = line else { return self.assign(request, line, index) };
        if self.session.is_blank(text) {
            return Ok(Vec::new());
        }
        let Some(elements) = self.listing.take(&self.session.reader, text)? else {
            return self.assign(request, line, index);
        };
        let mut notes = Vec::new();
        for element in elements {
            notes
                .extend(self.assign(request, (&element).into(), index).map_err(|error| error.within("in the matrix"))?);
        }
        self.learn_declarations(line);
        Ok(notes)
    }

    fn learn_declarations(&mut self, line: Input) {
        if let Input::Text(text) = line
            && let Some(later) = self.session.after_declarations(text)
        {
            self.session = later;
        }
    }

    fn assign(&mut self, request: &Request, line: Input, index: usize) -> Result<Vec<Note>> {
        let reading = self.session.context(request).read(line)?;
        self.learn_declarations(line);
        match (reading.expr.op(), reading.expr.args()) {
            (Op::Define, [left, body]) => self.session.definitions.define(left, body)?,
            (Op::Relation(Relation::Equal), [left, formula]) if !matches!(formula.op(), Op::List | Op::Relation(_)) => {
                let name = assigned_name(left)?;
                let value = self.value_of(&self.session.context(request).written_out(formula)?)?;
                self.session.definitions.forget(name);
                if self.values.insert(name.clone(), (value, index)).is_none() {
                    self.names.push(name.clone());
                }
            }
            _ => return Err(no_assignment()),
        }
        Ok(reading.notes)
    }

    /// The formula with the earlier names put in, which share their values, and with its operations carried out.
    fn value_of(&mut self, formula: &Expr) -> Result<Expr> {
        let mut bound = BTreeSet::new();
        formula.for_each(|part| bound.extend(Binding::of(part).into_iter().flat_map(|binding| binding.variables)));
        if let Some(name) = bound.iter().find(|name| self.values.contains_key(*name)) {
            return Err(Error::unsupported(format!("{name} has been given a value, so an operation cannot vary it")));
        }
        for element in formula.variables() {
            let (array, index) = syntax::indexed(&element).unwrap_or_default();
            let mut names = index.split(|c: char| !c.is_alphanumeric() && c != '_').chain([array]);
            if let Some(name) = names.find(|name| self.values.contains_key(*name)) {
                return Err(Error::unsupported(format!(
                    "{name} has been given a value, so {element} cannot be an argument"
                )));
            }
            let mut assigned = self.names.iter().take_while(|_| !array.is_empty());
            if let Some(name) = assigned.find(|name| syntax::may_coincide(name, &element)) {
                return Err(Error::unsupported(format!(
                    "{name} has been given a value, and {element} may be that element"
                )));
            }
        }
        let filled = formula.substitute(|name| self.values.get(name).map(|(value, _)| value.clone()));
        let value = ops::resolve(self.engine(), &filled)?.expr;
        self.arguments.extend(free_variables(formula).into_iter().filter(|name| !self.values.contains_key(name)));
        if formula.has_operations() {
            self.arguments.extend(value.variables());
        }
        Ok(value)
    }

    fn written(&self, name: &str, language: &Language, results: &[Name]) -> Result<String> {
        if results.is_empty() {
            return Err(Error::unsupported("a function needs at least one line of the form name = formula"));
        }
        let formulas = Vec::from_iter(results.iter().map(|name| self.values[name].0.clone()));
        let results = Vec::from_iter(results.iter().cloned().zip(self.engine().simplify_jointly(&formulas)?));
        let mut arguments = Vec::from_iter(self.arguments.iter().cloned());
        arguments.sort_by_cached_key(|name| place_among_arguments(name));
        language.function(&Routine { name, arguments: &arguments, results: &results })
    }

    /// The first line that cannot be written even alone. Later ones may only have inherited its fault.
    fn first_fault(&self, name: &str, language: &Language) -> Option<(usize, Error)> {
        let mut results = self.names.clone();
        results.sort_by_key(|result| self.values[result].1);
        results.chunks(1).find_map(|alone| Some((self.values[&alone[0]].1, self.written(name, language, alone).err()?)))
    }
}

/// Alphabetical, but that `x[2]` comes before `x[10]`.
fn place_among_arguments(name: &str) -> (String, Vec<u64>) {
    let (array, index) = syntax::indexed(name).unwrap_or((name, ""));
    (array.into(), index.split(|c: char| !c.is_ascii_digit()).filter_map(|number| number.parse().ok()).collect())
}

/// The variable of a limit or an integral is none of them.
fn free_variables(formula: &Expr) -> BTreeSet<Name> {
    if !formula.has_operations() {
        return formula.variables();
    }
    formula.fold(|part, args: &[BTreeSet<Name>]| {
        let binding = Binding::of(part).filter(|binding| !binding.survives);
        let is_free = |index: usize, name: &Name| {
            binding.as_ref().is_none_or(|binding| index >= binding.reach || !binding.variables.contains(name))
        };
        let inner =
            args.iter().enumerate().flat_map(|(index, names)| names.iter().filter(move |name| is_free(index, name)));
        inner.chain(part.as_variable()).cloned().collect()
    })
}

fn assigned_name(left: &Expr) -> Result<&Name> {
    match left.op() {
        Op::Variable(name) => Ok(name),
        Op::Constant(_) => {
            Err(Error::unsupported(format!("{left} is a constant; --symbols {left} makes it a variable")))
        }
        _ => Err(no_assignment()),
    }
}

fn no_assignment() -> Error {
    Error::unsupported("a line of a function must have the form name = formula, unless --from names its language")
}
