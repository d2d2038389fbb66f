//! A line such as `plot f(x), ans from -pi to pi`, drawn in characters.

use super::entry::inside_brackets;
use super::workspace::LAST_RESULT;
use crate::app::cli::plot::has_colours;
use crate::error::Result;
use crate::expr::Op;
use crate::plot::{self, Plot, Range};
use crate::{Error, Expr, Request, Session};

pub const WORD: &str = "plot";

pub struct PlotEntry<'a> {
    pub formulas: &'a str,
    range: Option<&'a str>,
}

impl<'a> PlotEntry<'a> {
    /// There is none if the line does not start with the word, or uses it as a name.
    pub fn read(line: &'a str, session: &Session) -> Option<Self> {
        let rest = line.strip_prefix(WORD).filter(|_| session.own_names().all(|name| &**name != WORD))?;
        let split = [" from ", " --range "].into_iter().find_map(|word| rest.rsplit_once(word));
        let (rest, range) = split.map_or((rest, None), |(rest, range)| (rest, Some(range)));
        let formulas = match rest.chars().next() {
            None => LAST_RESULT,
            Some('(') => inside_brackets(rest)?,
            Some(' ' | '\t') => rest.trim_start(),
            Some(_) => return None,
        };
        let is_operand = formulas.starts_with([':', '=', '+', '*', '/', '^', '<', '>']) || formulas.starts_with("- ");
        (!is_operand).then_some(Self { formulas, range })
    }

    /// `with_last_result` puts the value of `ans` into a formula.
    pub fn draw(
        &self,
        session: &Session,
        request: &Request,
        with_last_result: impl Fn(&Expr) -> Result<Expr>,
    ) -> Result<String> {
        let meaning = |text: &str| {
            let (request, text) = session.with_clauses(request, text);
            let written = with_last_result(&session.read(&request, text)?.expr)?;
            session.written_out(&request, &with_calls(&written, session))
        };
        let (plot, _) = request.guarded(|| {
            let line = meaning(self.formulas)?;
            let (line, range) = match self.range {
                Some(text) => (line, Some(range(text, meaning)?)),
                None => split_off_range(&line).map_or((line, None), |(line, range)| (line, Some(range))),
            };
            Plot::new(session, &line, range)
        })?;
        Ok(plot.to_text(has_colours()))
    }
}

fn range(text: &str, meaning: impl Fn(&str) -> Result<Expr>) -> Result<Range> {
    let unclear = || Error::unsupported("expected a range of two numbers, as in `from -5 to 5` or `from 0 to 2*pi`");
    let (from, to) = text.split_once(" to ").or_else(|| text.split_once("..")).ok_or_else(unclear)?;
    let value =
        |end| plot::coordinate(&meaning(end).map_err(|error| error.within("after `from`"))?).ok_or_else(unclear);
    Ok([value(from)?, value(to)?])
}

/// `plot(f, x, 0, 1)` ends in its variable and range, as `nintegrate(f, x, 0, 1)` does.
fn split_off_range(line: &Expr) -> Option<(Expr, Range)> {
    let (Op::List, [formulas @ .., variable, from, to]) = (line.op(), line.args()) else { return None };
    let name = variable.as_variable()?;
    let range = [plot::coordinate(from)?, plot::coordinate(to)?];
    formulas.iter().any(|formula| formula.mentions(name)).then(|| (Expr::list(formulas.iter().cloned()), range))
}

/// In `plot f, g`, the name of a defined function stands for its call.
fn with_calls(line: &Expr, session: &Session) -> Expr {
    let definitions = session.definitions();
    let called = |member: &Expr| {
        let mut heads = definitions.iter().map(|definition| &definition.args()[0]);
        let head = heads.find(|head| matches!(head.op(), Op::Apply(name) if member.as_variable() == Some(name)));
        head.unwrap_or(member).clone()
    };
    if *line.op() == Op::List { Expr::list(line.args().iter().map(called)) } else { called(line) }
}
