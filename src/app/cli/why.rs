//! `whittle rules why`: what became of one rule on one formula, in words.

use std::io::{self, IsTerminal};

use clap::Args;

use super::session_options::SessionOptions;
use crate::app::batch::{self, Status};
use crate::app::diagnostic;
use crate::error::Result;
use crate::expr::Expr;
use crate::rules::{Right, Rule, Timing};
use crate::session::{Fate, Place, Why};
use crate::{InputNotation, Operation, Request};

#[derive(Args)]
pub struct WhyOptions {
    /// The rule's name, as `whittle rules list` shows it
    rule: String,

    /// The formula
    #[arg(allow_hyphen_values = true)]
    expression: String,

    /// The notation read
    #[arg(long, value_enum, default_value_t, value_name = "NOTATION")]
    from: InputNotation,

    #[command(flatten)]
    session: SessionOptions,
}

impl WhyOptions {
    pub fn run(self) -> Result<Status> {
        let session = self.session.session(|session| session.notation(self.from))?;
        let (request, mut lines) = (Request::new(Operation::Simplify), Vec::new());
        for position in session.rules().positions_of(&self.rule)? {
            let rule = &session.rules().rules()[position];
            lines.push(format!("{}:{}: {rule}", rule.file.path, rule.line));
            match request.guarded(|| session.why(&request, position, &self.expression)) {
                Ok((sides, _)) => {
                    for (result, why) in sides {
                        lines.extend(in_words(rule, &why, session.engine().cost.name()));
                        lines.push(format!("The result is {result}."));
                    }
                }
                Err(error) => {
                    let colour = io::stderr().is_terminal();
                    batch::tell(&diagnostic::render(&error, "<argument>", 1, &self.expression, colour));
                    return Ok(Status::LineFailed);
                }
            }
        }
        super::print(&(lines.join("\n") + "\n"))
    }
}

fn in_words(rule: &Rule, why: &Why, cost: &str) -> Vec<String> {
    match why {
        Why::Law => vec!["It states a law: it never fires, but every rule is matched with it in mind.".into()],
        Why::OnlyReal => {
            vec!["It is not in force: the formula is complex, and the rule is not tagged `complex`.".into()]
        }
        Why::Operation => {
            vec!["It belongs to an operation, which is carried out before the search: see --steps.".into()]
        }
        Why::Matched(place, fate) => vec![format!("It matches {}.", shown(place)), fate_in_words(rule, fate, cost)],
        Why::Unproved(place, [written, instance]) => vec![
            format!("It matches {}.", shown(place)),
            format!("Its condition {written} was not proved: that needs {instance}."),
        ],
        Why::Near(place, parts) => {
            let difference = |[wanted, found]: &[Expr; 2]| format!("It needs {wanted} where that has {found}.");
            let nearest = format!("It matches nowhere. The nearest is {}.", shown(place));
            [nearest].into_iter().chain(parts.iter().map(difference)).collect()
        }
        Why::Absent(side) => vec![format!("It matches nowhere, and no term is anything like {side}.")],
    }
}

fn fate_in_words(rule: &Rule, fate: &Fate, cost: &str) -> String {
    match (fate, &rule.right) {
        (Fate::Used, _) => "It fired, and the result rests on it.".into(),
        (Fate::Idle | Fate::Lost(_), _) if rule.timing == Timing::Unfold => {
            "It fires only inside @unfold, which found nothing better with it.".into()
        }
        (Fate::Lost([(given, price), (kept, least)]), _) => {
            let (price, least) = (price.value(), least.value());
            let outcome = if price > least { "lost on cost" } else { "lost a tie on cost" };
            format!("What it gives {outcome}: under `{cost}`, {given} costs {price} and {kept} costs {least}.")
        }
        (Fate::Idle, Right::Procedure(procedure)) => format!("@{} offered no other form.", procedure.name()),
        (Fate::Idle, _) => "The search did not apply it there: other rules came first, or the work ran out.".into(),
        (Fate::Needless, _) => "It fired, but the result was reached without it.".into(),
    }
}

fn shown(Place { term, bindings }: &Place) -> String {
    let bindings = Vec::from_iter(bindings.iter().map(|(name, term)| format!("{name} as {term}")));
    if bindings.is_empty() { term.to_string() } else { format!("{term}, with {}", bindings.join(" and ")) }
}
