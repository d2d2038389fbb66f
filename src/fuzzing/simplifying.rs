//! The promises of `simplify`, checked on formulas that are grown from arbitrary bytes.

use std::sync::LazyLock;

use super::conditions::{assert_exact, compared, has_value};
use crate::cost::Cost;
use crate::engine::{Effort, Engine};
use crate::eval::sample::{self, Sample};
use crate::eval::{Comparison, Field};
use crate::expr::{Constant, Expr, Function};
use crate::rules::RuleSet;
use crate::syntax::parse;
use crate::{Error, ErrorKind, ops};

const NAMES: [&str; 3] = ["x", "y", "z"];
const NUMBERS: &[&str] =
    &["0", "1", "2", "-1", "3", "1/2", "4", "-2", "1/3", "6", "2/3", "-3/2", "8", "0.25", "-1.7", "12"];
/// At the edges of what a float holds, and past them.
const EXTREMES: &[&str] =
    &["1e308", "-1.7e308", "1e-308", "1e-323", "1e400", "-1e-400", "1e154", "710", "-746", "1e17"];
const EXPONENTS: &[&str] = &["2", "2", "3", "-1", "-2", "1/2", "1/3", "4", "3/2", "2/3", "-1/2", "0"];
const POINTS: usize = 8;

static ENGINE: LazyLock<Engine> = LazyLock::new(|| Engine::new(RuleSet::built_in()));

/// Reads choices off a string of bytes. Once they run out, every choice is the first.
pub struct Choices<'b> {
    bytes: std::slice::Iter<'b, u8>,
    /// Subterms so far. Using them again is what gives the rules something to do.
    earlier: Vec<Expr>,
    complex: bool,
    extreme: bool,
}

impl<'b> Choices<'b> {
    pub fn new(bytes: &'b [u8]) -> Self {
        Self { bytes: bytes.iter(), earlier: Vec::new(), complex: false, extreme: false }
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.bytes.next().map_or(0, |byte| usize::from(*byte) % count)
    }

    fn one_of(&mut self, texts: &[&str]) -> Expr {
        parse(texts[self.below(texts.len())]).expect("the texts are well formed")
    }

    pub fn formula(&mut self, depth: u32) -> Expr {
        use Function::{Abs, Cos, Exp, Ln, Sin, Sqrt};
        let kind = self.below(if depth == 0 { 6 } else { 24 });
        let is_extreme = self.extreme && kind == 3 && self.below(2) == 1;
        let has_earlier = !self.earlier.is_empty();
        let mut part = || self.formula(depth.saturating_sub(1));
        let formula = match kind {
            0..=2 => return self.one_of(&NAMES),
            3 => return self.one_of(if is_extreme { EXTREMES } else { NUMBERS }),
            4 | 5 if has_earlier => {
                let index = self.below(self.earlier.len());
                return self.earlier[index].clone();
            }
            4 | 5 => {
                return Expr::constant(
                    [Constant::Pi, Constant::E, if self.complex { Constant::I } else { Constant::Pi }][self.below(3)],
                );
            }
            6..=8 => part() + part(),
            9 | 10 => part() - part(),
            11..=13 => part() * part(),
            14 | 15 => part() / part(),
            16 | 17 => part().pow(self.one_of(EXPONENTS)),
            18 => part().pow(self.formula(0)),
            19 => -part(),
            20..=22 => {
                let argument = part();
                Expr::call([Sqrt, Exp, Ln, Abs, Sin, Cos][self.below(6)], [argument])
            }
            _ => {
                let functions: Vec<Function> =
                    Function::ALL.iter().copied().filter(|function| !function.is_operation()).collect();
                let function = functions[self.below(functions.len())];
                let count = (*function.arity().end()).min(2);
                Expr::call(function, (0..count).map(|_| self.formula(depth - 1)).collect::<Vec<_>>())
            }
        };
        if formula.size() < 20 {
            self.earlier.push(formula.clone());
        }
        formula
    }
}

/// Points among the simplest values, where restrictions bite, and as many among all.
pub fn points(formula: &Expr, field: Field) -> Vec<Sample> {
    let (names, mut values) = (formula.variables(), sample::special_values(field));
    let periods = if field == Field::Complex { &["pi", "i*pi", "i*pi/2"][..] } else { &["pi", "pi/2"] };
    values.splice(3..3, periods.iter().map(|text| parse(text).expect("it is well formed")));
    [&values[..8], &values].into_iter().flat_map(|values| sample::spread(&names, values).take(POINTS)).collect()
}

/// Panics at a point where `input` has a value and `result` has another or none.
pub fn assert_same_values(input: &Expr, result: &Expr, field: Field) {
    for point in points(input, field).iter().filter(|_| input != result) {
        let comparison = compared(&point.put_in(input), &point.put_in(result), field);
        assert!(
            !matches!(comparison, Comparison::Differ | Comparison::RightUndefined),
            "{comparison:?}: {input} gave {result}, at {point:?}"
        );
    }
}

fn assert_nowhere_defined(input: &Expr, error: &Error, field: Field) {
    assert_eq!(error.kind(), ErrorKind::Undefined, "{input}: {error}");
    for point in points(input, field) {
        let has_value = has_value(&point.put_in(input), field) == Some(true);
        assert!(!has_value, "{input} is called undefined, but has a value at {point:?}: {error}");
    }
}

/// The first bytes choose the settings, and the rest the formula.
pub fn pipeline(data: &[u8]) {
    let mut choices = Choices::new(data);
    let mut engine = ENGINE.clone();
    let costs: Vec<Cost> = Cost::built_in().collect();
    engine.cost = costs[choices.below(2 * costs.len()).saturating_sub(costs.len() - 2) % costs.len()].clone();
    engine.effort = if choices.below(8) == 7 { Effort::Fast } else { Effort::Normal };
    engine.complex = choices.below(8) == 7;
    choices.complex = engine.complex;
    choices.extreme = choices.below(4) == 3;
    let wants_steps = choices.below(8) == 7;
    let input = choices.formula(4);
    let field = engine.field();
    let found = match ops::simplify(&engine, &input, true) {
        Ok(found) => found,
        Err(error) if choices.extreme && error.kind() == ErrorKind::Limit => return,
        Err(error) => return assert_nowhere_defined(&input, &error, field),
    };
    assert_same_values(&input, &found.result, field);
    assert_exact(&input, &found.result, &found.conditions, field);
    assert!(found.cost_after <= found.cost_before, "{input} grew to {}", found.result);
    assert_eq!(parse(&found.result.to_string()).as_ref(), Ok(&found.result), "{input}");
    if wants_steps {
        let steps = match engine.steps(&input, &found.result) {
            Ok(steps) => steps,
            Err(error) => return assert_nowhere_defined(&input, &error, field),
        };
        assert_eq!(steps.last().map(|step| &step.expr), Some(&found.result));
        steps.iter().for_each(|step| {
            assert_same_values(&input, &parse(&step.expr.to_string()).expect("a step reads back"), field)
        });
    }
}

/// Any text is a rule file or a clear error, and any rule file lets a formula be answered.
pub fn rule_file(data: &[u8]) {
    let Some((choice, text)) = data.split_first() else { return };
    let mut rules = if choice & 2 == 0 { RuleSet::empty() } else { ENGINE.rules().clone() };
    if rules.add_text(if choice & 1 == 0 { "fuzz.rules" } else { "fuzz.json" }, &String::from_utf8_lossy(text)).is_err()
    {
        return;
    }
    let mut engine = Engine::new(rules);
    engine.effort = if choice & 4 == 0 { Effort::Fast } else { Effort::Normal };
    let input = parse("f(x + 1)*g(x, 2*y) + sin(x)^2/(x^2 - 1) - sqrt(f(f(y)))").expect("it is well formed");
    if let Ok(found) = ops::simplify(&engine, &input, true) {
        assert!(found.cost_after <= found.cost_before);
    }
}
