//! `whittle plot`: the graph of a formula, as SVG.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;

use crate::Error;
use crate::app::batch::output::Output;
use crate::app::batch::task::guarded;
use crate::app::batch::{self, Status, diagnostic};
use crate::engine::Engine;
use crate::error::Result;
use crate::plot::{self, Plot, Range};
use crate::rules::RuleSet;
use crate::{eval, syntax};

#[derive(Args)]
pub struct PlotOptions {
    /// A formula in one variable; of an equation, the difference of its sides is drawn
    #[arg(allow_hyphen_values = true)]
    expression: String,

    /// The variable's range, as in -pi..pi [default: around the roots and poles, else -10..10]
    #[arg(long, value_name = "FROM..TO", allow_hyphen_values = true, value_parser = range)]
    range: Option<Range>,

    /// Write the picture to this file, whole or not at all [default: standard output]
    #[arg(short, long, value_name = "FILE.svg")]
    output: Option<PathBuf>,
}

impl PlotOptions {
    pub fn run(self) -> Result<Status> {
        let engine = Engine::new(RuleSet::built_in());
        let svg = match guarded(None, || Plot::new(&engine, &syntax::parse(&self.expression)?, self.range)) {
            Ok((plot, _)) => plot.to_svg(plot::DEFAULT_WIDTH),
            Err(error) => {
                batch::tell(&diagnostic::render(&error, "<argument>", 1, &self.expression, io::stderr().is_terminal()));
                return Ok(Status::LineFailed);
            }
        };
        let Some(path) = &self.output else { return super::print(&svg) };
        if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
            batch::tell(&format!("note: {} is written as SVG, whatever its name\n", path.display()));
        }
        let written = Output::open(Some(path)).and_then(|mut output| {
            output.write(svg.as_bytes())?;
            output.commit()
        });
        let failure =
            |error| Error::file(format!("cannot write {}: {}", path.display(), diagnostic::plain_cause(&error)));
        written.map(|()| Status::Success).map_err(failure)
    }
}

fn range(text: &str) -> Result<Range, &'static str> {
    let value = |end: &str| Some(eval::to_f64(&syntax::parse(end).ok()?, |_| None)).filter(|value| value.is_finite());
    let ends = text.split_once("..").and_then(|(from, to)| Some([value(from)?, value(to)?]));
    ends.filter(|[from, to]| from < to).ok_or("expected a lower and a higher number, as in -5..5 or 0..2*pi")
}
