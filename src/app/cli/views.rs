//! The options that look further into a saturation than its result: `--forms` and `--graph`.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Args;

use crate::Error;
use crate::app::batch::task::{Answer, Content};
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Op};
use crate::ops;
use crate::syntax::Note;

#[derive(Args, Default)]
#[command(next_help_heading = "Simplifying")]
pub struct ViewOptions {
    /// List the N best different forms
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub forms: Option<u16>,

    /// Write the e-graph of one formula: for Graphviz, or as JSON if FILE ends in .json
    #[arg(long, value_name = "FILE")]
    graph: Option<PathBuf>,

    #[arg(skip)]
    is_graph_written: AtomicBool,
}

impl ViewOptions {
    pub fn wants_graph(&self) -> bool {
        self.graph.is_some()
    }

    /// Adds to an answer what was asked for.
    pub fn complete(&self, engine: &Engine, line: &Expr, answer: &mut Answer) -> Result<()> {
        if *line.op() == Op::Define || (self.forms.is_none() && self.graph.is_none()) {
            return Ok(());
        }
        let formula = ops::resolve(engine, ops::formula_of(line))?.expr;
        if let Some(count) = self.forms {
            let forms = engine.survey(&formula, std::slice::from_ref(&engine.cost), count.into())?.forms;
            answer.extra.insert(
                "forms".into(),
                forms
                    .iter()
                    .map(|(score, form)| serde_json::json!({"result": form.to_string(), "cost": score.to_json()}))
                    .collect(),
            );
            answer.alternatives = forms.into_iter().map(|(_, form)| Content::from(form)).skip(1).collect();
        }
        let Some(path) = &self.graph else { return Ok(()) };
        if self.is_graph_written.swap(true, Ordering::Relaxed) {
            answer.notes.push(Note { topic: "graph", message: "--graph shows only the first formula".into() });
            return Ok(());
        }
        let picture = engine.picture(&formula)?;
        let is_json = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
        let written = std::fs::write(path, if is_json { picture.to_json() } else { picture.to_dot() });
        written.map_err(|error| Error::file(format!("cannot write {}: {error}", path.display())))
    }
}
