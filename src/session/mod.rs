//! The public API. A line is read, its definitions are put in, one operation answers it, and the answer is printed.

mod answer;
mod asking;
mod definitions;
mod derivative;
mod dispatch;
mod function;
mod marking;
mod operation;
mod request;
mod sentence;
mod simplifier;
mod tools;

use std::sync::Arc;

pub use answer::{Answer, Comparison, Form, Outcome};
pub use marking::Structure;
pub use operation::{Operation, Takes};
pub use request::{Input, Request};
pub use sentence::Sentence;
pub use simplifier::{Simplified, Simplifier};
pub use tools::{Fate, Place, RuleStats, Why};

use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Op};
use crate::syntax::{Printer, Reader};
use crate::{Cost, Effort, Error, InputNotation, Notation, Reading, RuleSet, Solution, Stop, Verdict};
use definitions::{Context, Definitions};

/// Rules, settings and definitions. It can be shared between threads, and a clone is cheap and independent.
///
/// No method panics: a fault inside whittle comes back as [`ErrorKind::Internal`](crate::ErrorKind::Internal).
///
/// ```
/// # use whittle::{Cost, Effort, InputNotation, Session};
/// let session = Session::new().cost(Cost::named("size")?).effort(Effort::Max).digits(3).complex(false);
/// let session = session.notation(InputNotation::Latex).letters(true).symbols(["e"]).assume("e > 0")?;
/// assert_eq!(session.simplify(r"\frac{\sqrt{e^2}}{0.3}")?.result.to_string(), "3.33*e");
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Session {
    engine: Arc<Engine>,
    reader: Arc<Reader>,
    definitions: Definitions,
    /// If not, a function is written under `flops`.
    is_cost_chosen: bool,
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

/// Settings.
impl Session {
    /// The built-in rules over the reals, with the `readable` cost and normal effort.
    pub fn new() -> Self {
        Self::with_rules(RuleSet::built_in())
    }

    /// As [`Session::new`], with other rules. They are compiled once, on first use, for the session and its clones.
    pub fn with_rules(rules: RuleSet) -> Self {
        let reader = Reader { functions: rules.own_functions().into_iter().collect(), ..Reader::default() };
        Self {
            engine: Arc::new(Engine::new(rules)),
            reader: Arc::new(reader),
            definitions: Definitions::default(),
            is_cost_chosen: false,
        }
    }

    /// Sets the cost to minimise.
    pub fn cost(mut self, cost: Cost) -> Self {
        Arc::make_mut(&mut self.engine).cost = cost;
        Self { is_cost_chosen: true, ..self }
    }

    /// Sets how hard to look.
    pub fn effort(mut self, effort: Effort) -> Self {
        Arc::make_mut(&mut self.engine).effort = effort;
        self
    }

    /// Sets the most rounds of a search.
    ///
    /// ```
    /// let answer = whittle::Session::new().iterations(1).simplify("x*(x + 1) - x")?;
    /// assert_eq!(answer.extent.unwrap().rounds, 1);
    /// # Ok::<(), whittle::Error>(())
    /// ```
    pub fn iterations(mut self, rounds: usize) -> Self {
        Arc::make_mut(&mut self.engine).limits.rounds = Some(rounds);
        self
    }

    /// Sets the size at which an e-graph stops growing.
    ///
    /// ```
    /// let answer = whittle::Session::new().nodes(5).simplify("(x + 1)^2 - (x - 1)^2")?;
    /// assert_eq!(answer.stop, Some(whittle::Stop::Budget));
    /// # Ok::<(), whittle::Error>(())
    /// ```
    pub fn nodes(mut self, nodes: usize) -> Self {
        Arc::make_mut(&mut self.engine).limits.nodes = Some(nodes.min(crate::limits::GRAPH_NODES));
        self
    }

    /// Sets the significant digits (at least 1) of values, and of the constants of a formula with decimals.
    pub fn digits(mut self, digits: u32) -> Self {
        Arc::make_mut(&mut self.engine).digits = Some(digits.clamp(1, crate::limits::NUMBER_DIGITS as u32));
        self
    }

    /// Sets whether variables and results may be complex.
    pub fn complex(mut self, complex: bool) -> Self {
        Arc::make_mut(&mut self.engine).complex = complex;
        self
    }

    /// Takes a comparison such as `x > 0`, or `integer(n)` or `real(z)`, as a fact. Text is read as infix.
    pub fn assume<'a>(mut self, fact: impl Into<Input<'a>>) -> Result<Self, Error> {
        guarded(|| {
            let fact = match fact.into() {
                Input::Text(text) => Arc::make_mut(&mut self.reader).read_fact(text)?,
                Input::Expr(fact) => fact.clone(),
            };
            Arc::make_mut(&mut self.engine).assume(&fact)
        })?;
        Ok(self)
    }

    /// Sets the notation that text is read in.
    pub fn notation(mut self, notation: InputNotation) -> Self {
        Arc::make_mut(&mut self.reader).notation = notation;
        self
    }

    /// Sets whether `xyz` is read as `x*y*z`.
    pub fn letters(mut self, letters: bool) -> Self {
        Arc::make_mut(&mut self.reader).letters = letters;
        self
    }

    /// Sets whether `log(x)` has the base 10, as at school, and not e.
    pub fn log10(mut self, log10: bool) -> Self {
        Arc::make_mut(&mut self.reader).log10 = log10;
        self
    }

    /// Reads these names as plain variables, even if they are built in.
    pub fn symbols(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Arc::make_mut(&mut self.reader).symbols.extend(names.into_iter().map(|name| name.as_ref().into()));
        self
    }
}

/// Definitions.
///
/// ```
/// let mut session = whittle::Session::new().at("a = 2")?;
/// session.define("f(x) := a*x^2")?;
/// assert_eq!(session.simplify("f(3)")?.result.to_string(), "18");
/// assert!(session.forget("a") && session.definitions().len() == 1);
/// # Ok::<(), whittle::Error>(())
/// ```
impl Session {
    /// Defines a name or a function, as in `f(x) := x^2`. An earlier definition of it is replaced.
    pub fn define<'a>(&mut self, definition: impl Into<Input<'a>>) -> Result<(), Error> {
        let written = self.read(&Request::new(Operation::Simplify), definition)?.expr;
        match (written.op(), written.args()) {
            (Op::Define, [left, body]) => self.definitions.define(left, body),
            _ => Err(Error::unsupported(format!("`{written:.60}` is not a definition such as f(x) := x^2"))),
        }
    }

    /// Gives variables values, as in `x = 2, y = pi`.
    pub fn at(mut self, values: &str) -> Result<Self, Error> {
        self.definitions = guarded(|| self.context(&Request::new(Operation::Eval)).with_values(values))?.0;
        Ok(self)
    }

    /// Drops a definition, and tells whether there was one.
    pub fn forget(&mut self, name: &str) -> bool {
        self.definitions.forget(name)
    }

    /// Each definition as `left := body`, in alphabetical order.
    pub fn definitions(&self) -> Vec<Expr> {
        self.definitions.list().collect()
    }
}

/// Operations. Each but [`ask`](Self::ask) is short for it with a plain [`Request`].
///
/// ```
/// # let session = whittle::Session::new();
/// assert_eq!(session.simplify("sin(x)^2 + cos(x)^2")?.result.to_string(), "1");
/// assert_eq!(session.expand("(x + 1)^2")?.result.to_string(), "x^2 + 2*x + 1");
/// assert_eq!(session.factor("x^2 - 1")?.result.to_string(), "(x - 1)*(x + 1)");
/// assert_eq!(session.diff("t^3", "t")?.result.to_string(), "3*t^2");
/// assert_eq!(session.evaluate("1/8")?.result.to_string(), "0.125");
/// assert_eq!(session.solve("x^2 = 4", &["x"])?.result.cases[0].roots.len(), 2);
/// assert!(matches!(session.equal("2x = x + x")?.result, whittle::Verdict::True(_)));
/// # Ok::<(), whittle::Error>(())
/// ```
impl Session {
    /// Answers any request. A definition is answered with itself, and changes nothing.
    ///
    /// Text may end in `for x`, which names the variables, and in `at x = 2`, which gives values for this line.
    pub fn ask<'a>(&self, request: &Request, input: impl Into<Input<'a>>) -> Result<Answer, Error> {
        let (mut answer, timed_out) = request.guarded(|| self.context(request).answer(input.into()))?;
        answer.stop = if timed_out { Some(Stop::Timeout) } else { answer.stop };
        Ok(answer)
    }

    /// The best form found. It is an error if the formula is seen to have no value anywhere.
    pub fn simplify<'a>(&self, formula: impl Into<Input<'a>>) -> Result<Answer<Expr>, Error> {
        self.ask(&Request::new(Operation::Simplify), formula)?.narrowed()
    }

    /// The formula with its products and powers multiplied out.
    pub fn expand<'a>(&self, formula: impl Into<Input<'a>>) -> Result<Answer<Expr>, Error> {
        self.ask(&Request::new(Operation::Expand), formula)?.narrowed()
    }

    /// The formula factored over the rationals, or a number into primes.
    pub fn factor<'a>(&self, formula: impl Into<Input<'a>>) -> Result<Answer<Expr>, Error> {
        self.ask(&Request::new(Operation::Factor), formula)?.narrowed()
    }

    /// The derivative by a variable.
    pub fn diff<'a>(&self, formula: impl Into<Input<'a>>, variable: &str) -> Result<Answer<Expr>, Error> {
        self.ask(&Request::new(Operation::Diff).variables([variable]), formula)?.narrowed()
    }

    /// The value, to the session's digits or else 15, all of them correct.
    pub fn evaluate<'a>(&self, formula: impl Into<Input<'a>>) -> Result<Answer<Expr>, Error> {
        self.ask(&Request::new(Operation::Eval), formula)?.narrowed()
    }

    /// All solutions of an equation or a system. With no unknowns given, the solver chooses.
    pub fn solve<'a>(&self, equation: impl Into<Input<'a>>, unknowns: &[&str]) -> Result<Answer<Solution>, Error> {
        self.ask(&Request::new(Operation::Solve).variables(unknowns), equation)?.narrowed()
    }

    /// Whether the sides of an equation are equal wherever both have a value.
    pub fn equal<'a>(&self, equation: impl Into<Input<'a>>) -> Result<Answer<Verdict>, Error> {
        self.ask(&Request::new(Operation::Equal), equation)?.narrowed()
    }

    /// Whether an answer is the one that the key gives. Both may be tuples, sets, inequalities and so on.
    ///
    /// ```
    /// let verdict = whittle::Session::new().equal_to_key("x >= 0", "[0, inf)")?.result;
    /// assert!(matches!(verdict, whittle::Verdict::True(_)));
    /// # Ok::<(), whittle::Error>(())
    /// ```
    pub fn equal_to_key<'a>(&self, answer: impl Into<Input<'a>>, key: &str) -> Result<Answer<Verdict>, Error> {
        self.ask(&Request::new(Operation::Equal).against(key), answer)?.narrowed()
    }

    /// Whether the rules, and nothing else, lead from one side of an equation to the other. It is never `False`.
    ///
    /// ```
    /// # use whittle::{RuleSet, Session, Verdict};
    /// assert!(matches!(Session::new().prove("x*y = y*x")?.result, Verdict::True(_)));
    /// assert!(matches!(Session::with_rules(RuleSet::empty()).prove("x*y = y*x")?.result, Verdict::Unknown));
    /// # Ok::<(), whittle::Error>(())
    /// ```
    pub fn prove<'a>(&self, equation: impl Into<Input<'a>>) -> Result<Answer<Verdict>, Error> {
        self.ask(&Request::new(Operation::Prove), equation)?.narrowed()
    }

    /// The winner of each built-in cost.
    pub fn compare<'a>(&self, formula: impl Into<Input<'a>>) -> Result<Answer<Comparison>, Error> {
        self.ask(&Request::new(Operation::Compare), formula)?.narrowed()
    }
}

/// Notations.
///
/// ```
/// # use whittle::{InputNotation, Notation, Operation, Request, Session};
/// let session = Session::new().notation(InputNotation::Rpn);
/// let formula = session.read(&Request::new(Operation::Convert), "x 2 ^ 1 +")?.expr;
/// assert_eq!(session.print(formula, Notation::Python)?, "x**2 + 1");
/// # Ok::<(), whittle::Error>(())
/// ```
impl Session {
    /// A line just as it is written, in the reading that the request would give it. An `at` becomes calls of `subs`.
    pub fn read<'a>(&self, request: &Request, input: impl Into<Input<'a>>) -> Result<Reading, Error> {
        let context = self.context(request);
        Ok(request.guarded(|| Context { definitions: &context.valued()?.0, ..context }.read(input.into()))?.0)
    }

    /// A formula or another result as text. Fails if it would be too long, or a language has no way to say it.
    pub fn print(&self, result: impl Into<Outcome>, notation: Notation) -> Result<String, Error> {
        guarded(|| result.into().printed(&self.printer(notation)))
    }

    pub(crate) fn printer(&self, notation: Notation) -> Printer<'_> {
        Printer::new(notation).for_reader(&self.reader)
    }

    /// The session for the statements of a program after this one, if they are read otherwise for what it declares.
    pub(crate) fn after_declarations(&self, statement: &str) -> Option<Self> {
        Some(Self { reader: Arc::new(self.reader.after(statement)?), ..self.clone() })
    }

    fn context<'a>(&'a self, request: &'a Request) -> Context<'a> {
        Context { definitions: &self.definitions, engine: &self.engine, reader: &self.reader, request }
    }
}

fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    Ok(Request::new(Operation::Convert).guarded(work)?.0)
}
