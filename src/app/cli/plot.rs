//! `whittle plot`: the graphs of formulas, as SVG or in characters.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;

use crate::app::batch::{self, Status};
use crate::app::diagnostic;
use crate::error::Result;
use crate::plot::{self, Plot, Range};
use crate::{Operation, Request, Session};

#[derive(Args)]
pub struct PlotOptions {
    /// A formula in one variable, or several joined by commas; of an equation, the difference of its sides is drawn
    #[arg(allow_hyphen_values = true)]
    expression: String,

    /// The variable's range, as in -pi..pi [default: around the roots and poles, else -10..10]
    #[arg(long, value_name = "FROM..TO", allow_hyphen_values = true, value_parser = range)]
    range: Option<Range>,

    /// Draw in characters, and not as SVG [default: on a terminal]
    #[arg(long)]
    text: bool,

    /// Write the picture to this file, whole or not at all [default: standard output]
    #[arg(short, long, value_name = "FILE.svg")]
    output: Option<PathBuf>,
}

impl PlotOptions {
    pub fn run(self) -> Result<Status> {
        let (session, request) = (Session::new(), Request::new(Operation::Simplify));
        let plot = || Plot::new(&session, &session.read(&request, &self.expression)?.expr, self.range);
        let is_shown = self.output.is_none() && io::stdout().is_terminal();
        let picture = match request.guarded(plot) {
            Ok((plot, _)) if self.text || is_shown => plot.to_text(is_shown && has_colours()),
            Ok((plot, _)) => plot.to_svg(plot::DEFAULT_WIDTH),
            Err(error) => {
                batch::tell(&diagnostic::render(&error, "<argument>", 1, &self.expression, io::stderr().is_terminal()));
                return Ok(Status::LineFailed);
            }
        };
        let Some(path) = &self.output else { return super::print(&picture) };
        if !self.text && path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
            batch::tell(&format!("note: {} is written as SVG, whatever its name\n", path.display()));
        }
        batch::write_whole(Some(path), &picture).map(|()| Status::Success)
    }
}

/// Whether standard output is a terminal whose user has not asked to do without colours.
pub fn has_colours() -> bool {
    io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

fn range(text: &str) -> Result<Range, &'static str> {
    let value = |end: &str| plot::coordinate(&crate::parse(end).ok()?);
    let ends = text.split_once("..").and_then(|(from, to)| Some([value(from)?, value(to)?]));
    ends.filter(|[from, to]| from < to).ok_or("expected a lower and a higher number, as in -5..5 or 0..2*pi")
}
