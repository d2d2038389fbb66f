//! Finds the rule that differentiates a term.

use rustc_hash::FxHashMap;

use super::pattern::Bindings;
use crate::engine::Engine;
use crate::expr::{Expr, Function, Op, Rational, Relation};
use crate::limits::recurse;
use crate::rules::{Condition, Outline, Right, Rule, Test, is_hole};

/// A rule of the form `diff(term, variable) => right`. It never fires in the e-graph.
#[derive(Clone, Copy)]
pub struct Entry<'r> {
    pub rule: &'r Rule,
    pub term: &'r Expr,
    pub variable: &'r Expr,
    pub right: &'r Expr,
}

impl<'r> Entry<'r> {
    pub fn of(rule: &'r Rule) -> Option<Self> {
        match (rule.left.op(), rule.left.args(), &rule.right) {
            (Op::Call(Function::Diff), [term, variable], Right::Pattern(right)) => {
                Some(Self { rule, term, variable, right })
            }
            _ => None,
        }
    }

    /// For `diff(f(?x, ?y), ?y) => ...`, the position of the argument that it varies.
    pub fn varied_argument(&self) -> Option<usize> {
        let args = self.term.args();
        let is_call = matches!(self.term.op(), Op::Call(_) | Op::Apply(_));
        let all_holes = args.iter().all(|arg| arg.as_variable().is_some_and(|name| is_hole(name)));
        let is_plain = is_call && all_holes && self.term.variables().len() == args.len();
        args.iter().position(|arg| arg == self.variable).filter(|_| is_plain)
    }
}

pub struct Match<'r> {
    pub entry: Entry<'r>,
    pub bindings: Bindings,
    /// The inner function, whose derivative the chain rule multiplies by.
    pub inner: Option<Expr>,
}

/// The rules in force, for one variable.
pub struct Table<'e> {
    engine: &'e Engine,
    entries: Vec<Entry<'e>>,
    pub variable: Expr,
    dependence: FxHashMap<Expr, bool>,
}

impl<'e> Table<'e> {
    pub fn new(engine: &'e Engine, variable: &Expr) -> Self {
        let rules = engine.rules().rules().iter().filter(|rule| rule.outline().is_none_or(Outline::has_operations));
        let in_force = rules.map(|rule| &**rule).filter(|rule| rule.complex || !engine.complex);
        let mut entries: Vec<_> = in_force.filter_map(Entry::of).collect();
        // A user's rules come before the built-in ones, but for those on constants and the variable itself.
        entries.sort_by_key(|entry| (!entry.term.args().is_empty(), entry.rule.file.built_in));
        Self { engine, entries, variable: variable.clone(), dependence: FxHashMap::default() }
    }

    pub fn varies(&mut self, term: &Expr) -> bool {
        if term.args().is_empty() || term.is_constant() {
            return *term == self.variable;
        }
        if let Some(known) = self.dependence.get(term) {
            return *known;
        }
        let varies = recurse(|| term.args().iter().any(|arg| self.varies(arg)));
        self.dependence.insert(term.clone(), varies);
        varies
    }

    /// The matches whose right sides add up to the derivative: one, or one for each argument that varies.
    pub fn matches(&mut self, term: &Expr) -> Option<Vec<Match<'e>>> {
        (0..self.entries.len()).find_map(|index| {
            let entry = self.entries[index];
            if !entry.term.args().is_empty() && entry.term.op() != term.op() {
                return None;
            }
            if entry.varied_argument().is_some() {
                return self.partial_matches(term);
            }
            let mut bindings = Bindings::default();
            let fits = bindings.fit(entry.variable, &self.variable) && bindings.fit(entry.term, term);
            (fits && self.conditions_hold(entry.rule, &bindings)).then(|| vec![Match { entry, bindings, inner: None }])
        })
    }

    fn partial_matches(&mut self, term: &Expr) -> Option<Vec<Match<'e>>> {
        let varying: Vec<_> = term.args().iter().enumerate().filter(|(_, arg)| self.varies(arg)).collect();
        let partial = |(position, inner): (usize, &Expr)| {
            (0..self.entries.len()).find_map(|index| {
                let (entry, mut bindings) = (self.entries[index], Bindings::default());
                // A derivative by `?x` on the right cannot be written once `?x` stands for a formula.
                let fits = entry.varied_argument() == Some(position)
                    && (*inner == self.variable || !entry.right.has_operations())
                    && bindings.fit(entry.term, term)
                    && self.conditions_hold(entry.rule, &bindings);
                fits.then(|| Match { entry, bindings, inner: Some(inner.clone()) })
            })
        };
        varying.into_iter().map(partial).collect()
    }

    fn conditions_hold(&mut self, rule: &Rule, bindings: &Bindings) -> bool {
        rule.conditions.iter().all(|condition| self.holds(condition.map(|operand| bindings.fill(operand))))
    }

    fn holds(&mut self, condition: Condition) -> bool {
        match condition {
            Condition::Not(negated) => match *negated {
                Condition::Test(test, [term]) if !test.is_of_form() => {
                    self.value(term).is_some_and(|value| !test.admits(&value))
                }
                test => !self.holds(test),
            },
            Condition::Free([term, variable]) if variable == self.variable => !self.varies(&term),
            Condition::Free([term, variable]) => term.variables().is_disjoint(&variable.variables()),
            Condition::Compare(relation, [left, right]) => self.proves(relation, left - right),
            Condition::Test(Test::Constant, [term]) => term.is_constant(),
            Condition::Test(Test::Variable, [term]) => term.as_variable().is_some(),
            Condition::Test(Test::Real, _) if !self.engine.complex => true,
            Condition::Test(Test::Rounded | Test::Angle, _) => false,
            Condition::Test(test, [term]) => self.value(term).is_some_and(|value| test.admits(&value)),
        }
    }

    fn proves(&self, relation: Relation, difference: Expr) -> bool {
        self.value(Expr::call(Function::Sign, [difference])).is_some_and(|sign| relation.admits(sign.sign()))
    }

    fn value(&self, term: Expr) -> Option<Rational> {
        self.engine.simplify(&term).ok()?.result.as_rational()
    }
}
