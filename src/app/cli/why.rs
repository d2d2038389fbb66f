//! `whittle rules why`: what became of one rule on one formula, in words.

use std::sync::Arc;

use clap::Args;

use super::options::LineOptions;
use super::session_options::SessionOptions;
use crate::Operation;
use crate::app::batch::Status;
use crate::error::Result;
use crate::expr::Expr;
use crate::rules::{Right, Rule, Timing};
use crate::session::{Fate, Place, Why};

#[derive(Args)]
pub struct WhyOptions {
    /// The rule's name, as `whittle rules list` shows it
    rule: String,
    #[command(flatten)]
    line: LineOptions,
    #[command(flatten)]
    session: SessionOptions,
}

impl WhyOptions {
    pub fn run(self) -> Result<Status> {
        let session = self.session.session(|session| self.line.reading(session))?;
        let positions = session.rules().positions_of(&self.rule)?;
        let mut task = self.line.task(session, Operation::Simplify);
        task.extras.push(Arc::new(move |task, line, _, reply| {
            let (session, mut lines) = (&task.session, Vec::new());
            for position in &positions {
                let rule = &session.rules().rules()[*position];
                lines.push(format!("{}:{}: {rule}", rule.file.path, rule.line));
                let sides = session.why(&task.request, *position, line)?;
                lines.extend(sides.iter().flat_map(|why| in_words(rule, why, session.engine().cost.name())));
            }
            if task.json {
                reply.details.insert("why".into(), lines.into());
            } else {
                reply.result = format!("{}\nThe result is {}.", lines.join("\n"), reply.result);
            }
            Ok(())
        }));
        Ok(self.line.into_batch().run(task))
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
