//! The options of every command that simplifies.

use std::path::PathBuf;

use clap::Args;
use clap::builder::RangedU64ValueParser;

use crate::error::Result;
use crate::{Cost, Effort, RuleSet, Session};

#[derive(Args, Clone)]
#[command(next_help_heading = "Rules")]
pub struct RuleOptions {
    /// Add the rules of a file or folder; repeatable
    #[arg(long, value_name = "FILE_OR_FOLDER")]
    pub rules: Vec<PathBuf>,

    /// Drop all built-in rules
    #[arg(long)]
    pub no_default_rules: bool,

    /// Drop one rule, or the rules of one file; repeatable
    #[arg(long, value_name = "NAME")]
    without: Vec<String>,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Simplifying")]
pub struct SessionOptions {
    /// The cost to minimise: readable (the default), size, depth, flops, expanded, factored, constants, or a .json file
    #[arg(long, value_name = "NAME_OR_FILE")]
    pub cost: Vec<String>,

    /// The work budget for a line
    #[arg(long, value_enum, default_value = "normal")]
    pub effort: Effort,

    /// The most rounds of a search [default: by --effort]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    pub iterations: Option<usize>,

    /// The size at which an e-graph stops growing [default: by --effort]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=crate::limits::GRAPH_NODES as u64))]
    pub nodes: Option<usize>,

    /// A fact about a variable, as in "x > 0"; repeatable
    #[arg(long, value_name = "FACT", allow_hyphen_values = true)]
    pub assume: Vec<String>,

    /// Round the constants of a line with decimals to N significant digits; also the digits of approximate values
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=crate::limits::NUMBER_DIGITS as i64))]
    pub digits: Option<u32>,

    /// Let variables and results be complex
    #[arg(long)]
    pub complex: bool,

    #[command(flatten)]
    pub rules: RuleOptions,
}

impl RuleOptions {
    pub fn load(&self) -> Result<RuleSet> {
        let mut rules = if self.no_default_rules { RuleSet::empty() } else { RuleSet::built_in() };
        add_files(&mut rules, &self.rules)?;
        rules.remove_all(&self.without)?;
        Ok(rules)
    }
}

pub fn add_files(rules: &mut RuleSet, paths: &[PathBuf]) -> Result<()> {
    let loaded = rules.load_all(paths);
    rules.notes().iter().for_each(|note| crate::app::batch::tell(&format!("note: {note}\n")));
    loaded
}

impl SessionOptions {
    pub fn costs(&self) -> Result<Vec<Cost>> {
        self.cost.iter().map(|name| Cost::named_or_loaded(name)).collect()
    }

    /// The session with the last `--cost`. `reading` sets how text is read, which the assumptions depend on.
    pub fn session(&self, reading: impl FnOnce(Session) -> Session) -> Result<Session> {
        let session = reading(Session::with_rules(self.rules.load()?));
        let session = self.costs()?.into_iter().fold(session, Session::cost).effort(self.effort).complex(self.complex);
        let session = self.digits.into_iter().fold(session, Session::digits);
        let session = self.iterations.into_iter().fold(session, Session::iterations);
        let session = self.nodes.into_iter().fold(session, Session::nodes);
        self.assume.iter().try_fold(session, |session, fact| {
            session.assume(fact).map_err(|error| error.within(&format!("--assume \"{fact}\"")))
        })
    }
}
