//! The options of every command that simplifies.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::Error;
use crate::cost::Cost;
use crate::engine::{Effort, Engine};
use crate::error::Result;
use crate::rules::RuleSet;
use crate::syntax::Reader;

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
pub struct EngineOptions {
    /// What to make least: readable (the default), size, depth, flops, expanded, factored, constants, or a .json file
    #[arg(long, value_name = "NAME_OR_FILE")]
    pub cost: Vec<String>,

    /// The work budget for a line
    #[arg(long, value_enum, default_value = "normal")]
    pub effort: EffortName,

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

#[derive(Clone, Copy, ValueEnum)]
pub enum EffortName {
    Fast,
    Normal,
    Max,
}

impl RuleOptions {
    pub fn load(&self) -> Result<RuleSet> {
        let mut rules = if self.no_default_rules { RuleSet::empty() } else { RuleSet::built_in() };
        self.rules.iter().try_for_each(|path| rules.load(path))?;
        rules.remove_all(&self.without)?;
        Ok(rules)
    }
}

impl EngineOptions {
    pub fn costs(&self) -> Result<Vec<Cost>> {
        self.cost.iter().map(|name| Cost::named_or_loaded(name)).collect()
    }

    /// The engine with the last `--cost`. Also teaches the reader the functions that the rules use.
    pub fn engine(&self, reader: &mut Reader) -> Result<Engine> {
        let mut engine = Engine::new(self.rules.load()?);
        reader.functions.extend(engine.rules().own_functions());
        engine.cost = self.costs()?.pop().unwrap_or_default();
        engine.effort = match self.effort {
            EffortName::Fast => Effort::Fast,
            EffortName::Normal => Effort::Normal,
            EffortName::Max => Effort::Max,
        };
        (engine.digits, engine.complex) = (self.digits, self.complex);
        for fact in &self.assume {
            let assumed = reader.read_fact(fact).and_then(|fact| engine.assume(&fact));
            assumed.map_err(|error| Error::new(error.kind(), format!("--assume \"{fact}\": {error}")))?;
        }
        Ok(engine)
    }
}
