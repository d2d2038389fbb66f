//! Problems one a line. Answers and working are comments, so that another command can read the lines.

use serde::Serialize;

use super::Exercise;
use crate::Operation;
use crate::app::reply::Reply;
use crate::error::Result;
use crate::syntax::{self, Notation};

pub struct Style {
    pub notation: Notation,
    pub json: bool,
    pub answers: bool,
}

#[derive(Serialize)]
struct JsonLine<'a> {
    line: usize,
    /// The name under which other commands look for it.
    formula: &'a str,
    task: &'a str,
    seed: u64,
    #[serde(flatten)]
    reply: Option<Reply>,
}

impl Style {
    pub fn lines(&self, exercises: &[Exercise], task: Operation, seed: u64) -> Result<String> {
        let task = task.name();
        let mut text = String::new();
        for (index, exercise) in exercises.iter().enumerate() {
            let formula = &syntax::print(&exercise.problem, self.notation)?;
            let answer = exercise.answer.as_ref().filter(|_| self.answers);
            let reply =
                answer.map(|answer| Reply::new(answer, &syntax::Printer::new(self.notation), self.json)).transpose()?;
            text += &match reply {
                reply if self.json => serde_json::to_string(&JsonLine { line: index + 1, formula, task, seed, reply })
                    .expect("every key is a string"),
                Some(reply) => self.commented(formula, &reply),
                None => formula.clone(),
            };
            text.push('\n');
        }
        Ok(text)
    }

    fn commented(&self, formula: &str, reply: &Reply) -> String {
        let mark = match self.notation {
            Notation::C | Notation::Rust | Notation::Dot => "//",
            Notation::Matlab => "%",
            Notation::Fortran => "!",
            _ => "#",
        };
        let mut text = format!("{formula}    {mark} {}", reply.result);
        text.extend(reply.provisos(" and ").map(|provisos| format!(" if {provisos}")));
        for step in reply.steps.iter().skip_while(|step| step.result == formula) {
            text += &format!("\n{mark}   {}", step.result);
            if let Some(reason) = [&step.description, &step.rule].into_iter().find(|reason| !reason.is_empty()) {
                text += &format!("    {mark} {reason}");
            }
        }
        text
    }
}
