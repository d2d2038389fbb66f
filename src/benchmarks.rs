//! What the benchmarks in `benches/` measure. This is no part of the API.

use std::sync::Arc;

use crate::RuleSet;
use crate::batch::action::{Action, Extras};
use crate::batch::task::Task;
use crate::engine::Engine;
use crate::syntax::{Notation, Reader};

/// From the text of an equation to the text of its solution.
pub fn solver() -> impl Fn(&str) -> String {
    let engine = Engine::new(RuleSet::built_in());
    let task = Task {
        reader: Reader::default(),
        definitions: None,
        operation: Arc::new(move |line| Action::Solve(Vec::new()).answer(&engine, Extras::default(), line)),
        notation: Notation::Text,
        cse: false,
        timeout: None,
    };
    move |line| task.reply(line).expect("the equation can be solved").result
}
