//! What an operation gives back.

use crate::{Cost, Expr, Extent, Note, Solution, Step, Stop, Structure, Verdict};

/// A result, with all that was found beside it.
///
/// ```
/// let answer = whittle::Session::new().simplify("1/2x*x/x")?;
/// assert_eq!((answer.result.to_string(), answer.conditions[0].to_string()), ("x/2".into(), "x != 0".into()));
/// assert!(answer.cost_after < answer.cost_before && answer.notes[0].message.contains("is read as"));
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer<T = Outcome> {
    /// What was asked for.
    pub result: T,
    /// What the input needs in order to have a value, and the result does not. Of a solution, those of its first case.
    pub conditions: Vec<Expr>,
    /// The working, if it was asked for and the operation has any.
    pub steps: Vec<Step>,
    /// The best different forms, best first, if they were asked for.
    pub forms: Vec<Form>,
    /// Remarks on how the input was read, and on what the result leaves out.
    pub notes: Vec<Note>,
    /// The cost of the input, if the result was chosen by cost.
    pub cost_before: Option<f64>,
    /// The cost of the result, likewise.
    pub cost_after: Option<f64>,
    /// Why the search ended, if there was one.
    pub stop: Option<Stop>,
    /// How far it went.
    pub extent: Option<Extent>,
}

/// The result of any operation. It displays as the command line prints it.
///
/// ```
/// # use whittle::{Operation, Outcome, Request, Session};
/// let outcome = Session::new().ask(&Request::new(Operation::Solve), "2x = 6")?.result;
/// assert!(matches!(outcome, Outcome::Solution(_)) && outcome.to_string() == "x = 3");
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// An expression, a relation or a list; or a definition, which every operation answers with itself.
    Formula(Expr),
    /// From [`Operation::Solve`](crate::Operation::Solve).
    Solution(Solution),
    /// From [`Operation::Equal`](crate::Operation::Equal) and [`Operation::Prove`](crate::Operation::Prove).
    Verdict(Verdict),
    /// From [`Operation::Compare`](crate::Operation::Compare).
    Comparison(Comparison),
    /// From [`Operation::Convert`](crate::Operation::Convert), for a line that is no formula.
    Structure(Structure),
}

/// Each cost's winner from one saturation, scored under every cost.
///
/// ```
/// let comparison = whittle::Session::new().compare("(x + 1)^2")?.result;
/// let expanded = comparison.costs.iter().position(|cost| cost.name() == "expanded").unwrap();
/// assert_eq!(comparison.winners[expanded].formula.to_string(), "x^2 + 2*x + 1");
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// The costs, in the order of the winners and of their scores.
    pub costs: Vec<Cost>,
    /// The best form under each.
    pub winners: Vec<Form>,
    /// The formula as it was given.
    pub input: Form,
}

/// One way to write a formula.
///
/// ```
/// # use whittle::{Operation, Request, Session};
/// let forms = Session::new().ask(&Request::new(Operation::Simplify).forms(2), "x^2 + 2x + 1")?.forms;
/// assert!(forms[0].scores[0] <= forms[1].scores[0]);
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Form {
    /// How it is written.
    pub formula: Expr,
    /// Under each cost that is compared, or else under the session's.
    pub scores: Vec<f64>,
}

impl Form {
    pub(super) fn scored(formula: Expr, costs: &[Cost]) -> Self {
        Self { scores: costs.iter().map(|cost| cost.score(&formula).value()).collect(), formula }
    }
}

impl Answer {
    pub(super) fn new(result: impl Into<Outcome>) -> Self {
        let (conditions, steps, forms, notes) = Default::default();
        Self {
            result: result.into(),
            conditions,
            steps,
            forms,
            notes,
            cost_before: None,
            cost_after: None,
            stop: None,
            extent: None,
        }
    }

    /// The answer with its result as the one kind that its operation gives, unless the line was a definition.
    pub(super) fn narrowed<T: TryFrom<Outcome, Error = crate::Error>>(self) -> crate::error::Result<Answer<T>> {
        let Self { result, conditions, steps, forms, notes, cost_before, cost_after, stop, extent } = self;
        Ok(Answer {
            result: result.try_into()?,
            conditions,
            steps,
            forms,
            notes,
            cost_before,
            cost_after,
            stop,
            extent,
        })
    }
}

macro_rules! outcomes {
    ($($variant:ident($type:ty)),*) => {$(
        impl From<$type> for Outcome {
            fn from(result: $type) -> Self {
                Self::$variant(result)
            }
        }

        impl TryFrom<Outcome> for $type {
            type Error = crate::Error;

            fn try_from(outcome: Outcome) -> Result<Self, crate::Error> {
                match outcome {
                    Outcome::$variant(result) => Ok(result),
                    other => Err(crate::Error::unsupported(format!("`{other:.60}` is another kind of answer"))),
                }
            }
        }
    )*};
}

outcomes!(Formula(Expr), Solution(Solution), Verdict(Verdict), Comparison(Comparison), Structure(Structure));
