//! What the REPL remembers from line to line, and how it answers one.

use std::io::{self, IsTerminal, Write};
use std::time::SystemTime;

use super::entry::Entry;
use super::plot::PlotEntry;
use super::settings::{COMMANDS, Settings};
use crate::app::batch::{self, Status};
use crate::app::diagnostic;
use crate::app::reply::Reply;
use crate::error::Result;
use crate::expr::Op;
use crate::{Cancel, Error, ErrorKind, Expr, Operation, Outcome, Request, Root, Session};

pub const LAST_RESULT: &str = "ans";

#[derive(PartialEq)]
pub enum Flow {
    Continue,
    Quit,
}

pub struct Workspace {
    settings: Settings,
    session: Session,
    file_stamps: Vec<Option<(SystemTime, u64)>>,
    last_result: Option<Expr>,
    line_number: usize,
    pub status: Status,
}

impl Workspace {
    pub fn new(settings: Settings) -> Result<Self> {
        let (file_stamps, session) = (settings.file_stamps(), load(&settings)?);
        Ok(Self { settings, session, file_stamps, last_result: None, line_number: 0, status: Status::Success })
    }

    /// The names that are not built in.
    pub fn names(&self) -> Vec<String> {
        self.session.own_names().map(ToString::to_string).chain([LAST_RESULT.into()]).collect()
    }

    pub fn enter(&mut self, line: &str, cancel: &Cancel) -> Flow {
        self.line_number += 1;
        let line = line.trim();
        let output = match line {
            ":quit" | ":q" | "quit" | "exit" => return Flow::Quit,
            ":help" | "help" | "?" => Ok(help()),
            _ if line.strip_prefix("help ").and_then(Operation::named).is_some() => Ok(help()),
            _ if self.session.is_blank(line) => Ok(String::new()),
            _ if line.starts_with(':') => self.obey(line),
            _ => Ok(match PlotEntry::read(line, &self.session) {
                Some(entry) => self.plot(&entry, cancel),
                None => {
                    let entry = Entry::read(line, &self.session);
                    self.answer(Entry { request: entry.request.cancel(cancel), ..entry })
                }
            }),
        };
        let output = output.unwrap_or_else(|error| self.fail(&format!("error: {error}\n")));
        if io::stdout().write_all(output.as_bytes()).is_ok() { Flow::Continue } else { Flow::Quit }
    }

    fn fail(&mut self, message: &str) -> String {
        self.status = Status::LineFailed;
        batch::tell(message);
        String::new()
    }

    fn obey(&mut self, line: &str) -> Result<String> {
        let (command, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        match (command, argument.trim()) {
            (":definitions", _) => {
                let line = |definition| Ok(self.session.print(definition, self.settings.to)? + "\n");
                return self.session.definitions().into_iter().map(line).collect();
            }
            (":forget", name) if self.session.forget(name) => {}
            (":forget", name) => return Err(Error::unsupported(format!("`{name}` is not defined"))),
            (":reload", _) => self.reload()?,
            (_, argument) => {
                let mut settings = self.settings.clone();
                settings.switch(command, argument)?;
                let file_stamps = settings.file_stamps();
                self.session = load(&settings)?.with_definitions_of(&self.session);
                (self.settings, self.file_stamps) = (settings, file_stamps);
            }
        }
        Ok(String::new())
    }

    /// A faulty file leaves the earlier rules in force.
    fn reload(&mut self) -> Result<()> {
        self.file_stamps = self.settings.file_stamps();
        let kept = |error| Error::file(format!("{error}; the rules are kept as they were"));
        self.session = load(&self.settings).map_err(kept)?.with_definitions_of(&self.session);
        batch::tell(&format!("note: reloaded; {} rules are in force\n", self.session.rules().rules().len()));
        Ok(())
    }

    fn answer(&mut self, entry: Entry) -> String {
        if self.file_stamps != self.settings.file_stamps()
            && let Err(error) = self.reload()
        {
            self.fail(&format!("error: {error}\n"));
        }
        match self.reply(&entry) {
            Ok(reply) => {
                reply.notes.iter().for_each(|note| batch::tell(&format!("note: {}\n", note.message)));
                reply.lines() + &reply.provisos(", ").map_or(String::new(), |all| format!("  provided that {all}\n"))
            }
            Err(error) => self.report(&error, entry.formula),
        }
    }

    fn plot(&mut self, entry: &PlotEntry, cancel: &Cancel) -> String {
        let request = Request::new(Operation::Simplify).cancel(cancel);
        let picture = entry.draw(&self.session, &request, |line| self.with_last_result(line));
        picture.unwrap_or_else(|error| self.report(&error, entry.formulas))
    }

    fn report(&mut self, error: &Error, formula: &str) -> String {
        match error.span() {
            _ if error.kind() == ErrorKind::Cancelled => self.fail("\ninterrupted\n"),
            None => self.fail(&format!("error: {error}\n")),
            Some(_) => {
                self.fail(&diagnostic::render(error, "<repl>", self.line_number, formula, io::stderr().is_terminal()))
            }
        }
    }

    /// A line that fails or is interrupted changes nothing.
    fn reply(&mut self, entry: &Entry) -> Result<Reply> {
        let request = entry.request.clone().steps(self.settings.steps);
        let mut session = self.session.clone();
        let mut words = request.values.iter().flat_map(|values| values.split(|c: char| !c.is_alphabetic()));
        if words.any(|word| word == LAST_RESULT) {
            let ans = Expr::variable(LAST_RESULT);
            session.define(&Expr::definition(ans.clone(), self.with_last_result(&ans)?))?;
        }
        let reading = session.read(&request, entry.formula)?;
        let line = self.with_last_result(&reading.expr)?;
        let mut answer = session.ask(&request, &line)?;
        answer.notes.retain(|note| !reading.notes.contains(note));
        answer.notes.splice(..0, reading.notes);
        let (reply, _) = request.guarded(|| Reply::new(&answer, &session.printer(self.settings.to), false))?;
        if *line.op() == Op::Define {
            self.session.define(&line)?;
        }
        self.last_result = formula_in(answer.result).or(self.last_result.take());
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

fn load(settings: &Settings) -> Result<Session> {
    settings.session.session(|session| session.notation(settings.from).letters(settings.letters).symbols([LAST_RESULT]))
}

/// What `ans` becomes: the result, or the roots of a solution. Definitions, verdicts and tables have nothing for it.
fn formula_in(outcome: Outcome) -> Option<Expr> {
    match outcome {
        Outcome::Formula(result) => Some(result).filter(|result| *result.op() != Op::Define),
        Outcome::Solution(solution) => {
            let mut roots = Vec::from_iter(solution.cases.iter().flat_map(|case| &case.roots).map(Root::value));
            if roots.len() > 1 { Some(Expr::list(roots)) } else { roots.pop() }
        }
        _ => None,
    }
}

fn help() -> String {
    let commands =
        COMMANDS.map(|[name, argument, meaning]| format!("  {:<25}{meaning}\n", format!("{name} {argument}")));
    format!(
        "A formula is simplified, unless an operation comes before it:\n  {}\n\n\
         \x20 factor x^2 - 1           solve a*x = b for x      eval x^2 at x=3\n\
         \x20 f(x) := x^2 + 1          diff f(x)                ans + 1\n\
         \x20 plot f(x)                plot sin(x), cos(x) from -pi to pi\n\n\
         {}\nTab completes names. Ctrl-C stops a calculation.\n",
        Vec::from_iter(Operation::ALL.iter().map(|operation| operation.name())).join(", "),
        commands.concat()
    )
}
