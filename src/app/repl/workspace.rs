//! What the REPL remembers from line to line, and how it answers one.

use std::io::{self, IsTerminal, Write};
use std::time::SystemTime;

use super::request::{OPERATIONS, Request};
use super::settings::{COMMANDS, Settings};
use crate::app::batch::action::{Action, Extras};
use crate::app::batch::task::{Answer, Content, Reply, guarded};
use crate::app::batch::{self, Status, diagnostic};
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Op};
use crate::session::definitions::Definitions;
use crate::syntax::{self, Reader};
use crate::{Error, work};

pub const LAST_RESULT: &str = "ans";

#[derive(PartialEq)]
pub enum Flow {
    Continue,
    Quit,
}

pub struct Workspace {
    settings: Settings,
    /// These three follow from the settings.
    reader: Reader,
    engine: Engine,
    file_stamps: Vec<Option<(SystemTime, u64)>>,
    definitions: Definitions,
    last_result: Option<Expr>,
    line_number: usize,
    pub status: Status,
}

impl Workspace {
    pub fn new(settings: Settings) -> Result<Self> {
        let file_stamps = settings.file_stamps();
        let (reader, engine) = load(&settings)?;
        let definitions = Definitions::new(&engine);
        let status = Status::Success;
        Ok(Self { settings, reader, engine, file_stamps, definitions, last_result: None, line_number: 0, status })
    }

    /// The names that are not built in.
    pub fn names(&self) -> Vec<String> {
        let defined = self.definitions.list().map(|(name, _)| name);
        defined.chain(&self.reader.functions).map(ToString::to_string).chain([LAST_RESULT.into()]).collect()
    }

    pub fn enter(&mut self, line: &str) -> Flow {
        self.line_number += 1;
        let line = line.trim();
        let output = match line {
            ":quit" | ":q" | "quit" | "exit" => return Flow::Quit,
            ":help" | "help" | "?" => Ok(help().into()),
            _ if self.reader.is_blank(line) => Ok(Vec::new()),
            _ if line.starts_with(':') => self.obey(line).map(Vec::from),
            _ => Request::read(line, &self.settings).map(|request| self.answer(&request)),
        };
        let output = output.unwrap_or_else(|error| self.fail(&format!("error: {error}\n")));
        if io::stdout().write_all(&output).is_ok() { Flow::Continue } else { Flow::Quit }
    }

    fn fail(&mut self, message: &str) -> Vec<u8> {
        self.status = Status::LineFailed;
        batch::tell(message);
        Vec::new()
    }

    fn obey(&mut self, line: &str) -> Result<String> {
        let (command, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        match (command, argument.trim()) {
            (":definitions", _) => {
                let lines =
                    self.definitions.list().map(|(_, whole)| Ok(syntax::print(&whole, self.settings.to)? + "\n"));
                return lines.collect();
            }
            (":forget", name) if self.definitions.forget(name) => {}
            (":forget", name) => return Err(Error::unsupported(format!("`{name}` is not defined"))),
            (":reload", _) => self.reload()?,
            (_, argument) => {
                let mut settings = self.settings.clone();
                settings.switch(command, argument)?;
                let file_stamps = settings.file_stamps();
                (self.reader, self.engine) = load(&settings)?;
                (self.settings, self.file_stamps) = (settings, file_stamps);
            }
        }
        Ok(String::new())
    }

    /// A faulty file leaves the earlier rules in force.
    fn reload(&mut self) -> Result<()> {
        self.file_stamps = self.settings.file_stamps();
        let kept = |error| Error::file(format!("{error}; the rules are kept as they were"));
        (self.reader, self.engine) = load(&self.settings).map_err(kept)?;
        batch::tell(&format!("note: reloaded; {} rules are in force\n", self.engine.rules().rules().len()));
        Ok(())
    }

    fn answer(&mut self, request: &Request) -> Vec<u8> {
        if self.file_stamps != self.settings.file_stamps()
            && let Err(error) = self.reload()
        {
            self.fail(&format!("error: {error}\n"));
        }
        match guarded(None, || self.reply(request)) {
            Ok((reply, _)) => {
                let mut output = batch::lines(&reply);
                // Those of a solution are part of its line.
                if !reply.conditions.is_empty() && !matches!(request.action, Some(Action::Solve(_))) {
                    output.extend(format!("  provided that {}\n", reply.conditions.join(", ")).bytes());
                }
                reply.notes.iter().for_each(|note| batch::tell(&format!("note: {}\n", note.message)));
                output
            }
            Err(_) if work::is_interrupted() => self.fail("\ninterrupted\n"),
            Err(error) if error.span().is_none() => self.fail(&format!("error: {error}\n")),
            Err(error) => {
                let colour = io::stderr().is_terminal();
                self.fail(&diagnostic::render(&error, "<repl>", self.line_number, request.formula, colour))
            }
        }
    }

    /// A line that fails or is interrupted changes nothing.
    fn reply(&mut self, request: &Request) -> Result<Reply> {
        let mut definitions = request.action.as_ref().unwrap_or(&Action::Simplify).definitions(&self.engine);
        definitions.adopt(&self.definitions);
        if let Some(values) = request.values {
            let given = definitions.give_values(&self.reader, values);
            given.map_err(|error| Error::new(error.kind(), format!("after `at`: {error}")))?;
        }
        let reading = definitions.read_as_written(&self.reader, request.formula)?;
        let written = self.with_last_result(&reading.expr)?;
        let mut defined = self.definitions.clone();
        let line = match (written.op(), written.args()) {
            (Op::Define, [left, body]) => defined.define(left, body).map(|()| written.clone())?,
            _ => definitions.expand(&written)?,
        };
        let mut answer = match &request.action {
            Some(action) => {
                action.answer(&self.engine, Extras { conditions: true, steps: self.settings.steps }, &line)?
            }
            None => Answer::new(line),
        };
        answer.notes.splice(..0, reading.notes);
        let result = formula_in(&answer);
        let reply = answer.printed(&syntax::Printer::new(self.settings.to))?;
        if work::is_interrupted() {
            return Err(work::Spent.into());
        }
        self.definitions = defined;
        self.last_result = result.or(self.last_result.take());
        Ok(reply)
    }

    /// Puts the value in at once, so that a definition that uses `ans` does not change with it.
    fn with_last_result(&self, line: &Expr) -> Result<Expr> {
        if !line.mentions(LAST_RESULT) {
            return Ok(line.clone());
        }
        let Some(last) = &self.last_result else { return Err(Error::undefined("there is no result yet for ans")) };
        if *line.op() == Op::Define && line.args()[0].mentions(LAST_RESULT) {
            return Err(Error::unsupported("ans is the last result, and cannot be defined"));
        }
        if matches!(last.op(), Op::Relation(_) | Op::List) && line.as_variable().is_none() {
            return Err(Error::unsupported(format!("ans is `{last:.60}`, which cannot be part of a formula")));
        }
        Ok(line.substitute(|name| (&**name == LAST_RESULT).then(|| last.clone())))
    }
}

fn load(settings: &Settings) -> Result<(Reader, Engine)> {
    let symbols = [LAST_RESULT.into()].into_iter().collect();
    let mut reader = Reader { notation: settings.from, letters: settings.letters, symbols, ..Reader::default() };
    let engine = settings.engine.engine(&mut reader)?;
    Ok((reader, engine))
}

/// What `ans` becomes: the result, or the roots of a solution. Definitions, verdicts and tables have nothing for it.
fn formula_in(answer: &Answer) -> Option<Expr> {
    if let Content::Formula(result) = &answer.result {
        return Some(result.clone()).filter(|result| *result.op() != Op::Define);
    }
    let roots = answer.extra.get("roots")?.as_array()?.iter().map(|root| root["value"].as_str());
    syntax::parse(&roots.collect::<Option<Vec<_>>>()?.join(", ")).ok()
}

fn help() -> String {
    let commands =
        COMMANDS.map(|[name, argument, meaning]| format!("  {:<25}{meaning}\n", format!("{name} {argument}")));
    format!(
        "A formula is simplified, unless an operation comes before it:\n  {}\n\n\
         \x20 factor x^2 - 1           solve a*x = b for x      eval x^2 at x=3\n\
         \x20 f(x) := x^2 + 1          diff f(x)                ans + 1\n\n\
         {}\nTab completes names. Ctrl-C stops a calculation.\n",
        OPERATIONS.join(", "),
        commands.concat()
    )
}
