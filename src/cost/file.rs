//! A user's file of weights.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Cost, Kind, UNIT};
use crate::expr::{Function, Op};

const HEAVIEST: f64 = 1e6;
const OPERATORS: [&str; 5] = ["+", "-", "*", "/", "^"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `default` and `weights`, or `extends` and `shared` as well")]
struct Written {
    extends: Option<String>,
    shared: Option<bool>,
    default: Option<f64>,
    #[serde(default)]
    weights: BTreeMap<String, f64>,
}

#[derive(Clone, Debug)]
pub struct Weights {
    default: Option<u64>,
    by_key: BTreeMap<String, u64>,
}

impl Weights {
    /// None leaves it to the cost that the file extends.
    pub fn of(&self, op: &Op) -> Option<u64> {
        keys(op).into_iter().find_map(|key| self.by_key.get(key).copied()).or(self.default)
    }
}

/// An error starts with what should follow the file's name.
pub fn read(text: &str) -> Result<Cost, String> {
    let written: Written = serde_json::from_str(text).map_err(|error| {
        format!(":{}: {}", error.line(), error.to_string().split(" at line ").next().unwrap_or_default())
    })?;
    let mut weights = BTreeMap::new();
    for (key, weight) in &written.weights {
        if weights.insert(canonical(key)?, thousandths(key, *weight)?).is_some() {
            return Err(format!(": `{key}` is given a weight twice, under two names"));
        }
    }
    let default = written.default.map(|weight| thousandths("default", weight)).transpose()?;
    let name = written.extends.as_deref().unwrap_or("size");
    let base = Cost::built_in().find(|cost| cost.name == name).ok_or_else(|| {
        format!(
            ": `extends` must name a built-in cost ({}), not `{name}`",
            super::BUILT_IN.map(|(name, _)| name).join(", ")
        )
    })?;
    let is_shared = written.shared.unwrap_or(base.is_shared);
    if is_shared && base.kind == Kind::Depth {
        return Err(": `shared` has no meaning for a depth".into());
    }
    let weights = (default.is_some() || !weights.is_empty()).then_some(Weights { default, by_key: weights });
    Ok(Cost { weights, is_shared, ..base })
}

fn canonical(key: &str) -> Result<String, String> {
    match (key, Function::named(key)) {
        ("**" | "pow", _) => Ok("^".into()),
        ("%", _) => Ok(Function::Mod.name().into()),
        ("!", _) => Ok(Function::Factorial.name().into()),
        (_, Some(function)) => Ok(function.name().into()),
        _ if OPERATORS.contains(&key) || crate::syntax::is_name(key) || crate::syntax::is_operator(key) => {
            Ok(key.into())
        }
        _ => Err(format!(": `{key}` is not an operator ({}) or a name", OPERATORS.join(" "))),
    }
}

fn thousandths(key: &str, weight: f64) -> Result<u64, String> {
    if weight != 0.0 && !(0.001..=HEAVIEST).contains(&weight) {
        return Err(format!(": the weight of `{key}` is {weight}; it must be 0, or from 0.001 to 1000000"));
    }
    Ok((weight * UNIT as f64).round() as u64)
}

/// The keys that can give a symbol its weight, the most particular first.
fn keys(op: &Op) -> [&str; 3] {
    match op {
        Op::Number(_) => ["number"; 3],
        Op::Variable(name) => [name, name, "variable"],
        Op::Constant(constant) => [constant.name(), "constant", "constant"],
        Op::Neg => ["neg", "-", "-"],
        Op::Add => ["+"; 3],
        Op::Sub => ["-"; 3],
        Op::Mul => ["*"; 3],
        Op::Div => ["/"; 3],
        Op::Pow => ["^"; 3],
        Op::Call(Function::Ln) => ["ln", "log", "function"],
        Op::Call(function) => [function.name(), "function", "function"],
        Op::Apply(name) => [name, "function", "function"],
        Op::Relation(_) | Op::Define | Op::List => [""; 3],
    }
}
