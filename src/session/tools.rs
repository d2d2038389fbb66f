//! What the front ends need beyond the public API: a rule author's tools, and the state between lines.

use super::definitions::Context;
use super::{Request, Session};
use crate::engine::{Engine, Picture};
pub use crate::engine::{Fate, Place, RuleStats, Why};
use crate::error::Result;
use crate::expr::{Expr, Name, Op};
use crate::ops;
use crate::rules::check::Finding;
use crate::rules::{Rule, RuleSet};
use crate::syntax::answer::Commas;

impl Session {
    pub(crate) fn engine(&self) -> &Engine {
        &self.engine
    }

    pub(crate) fn rules(&self) -> &RuleSet {
        self.engine.rules()
    }

    /// Whether the line holds nothing but space and a comment.
    pub(crate) fn is_blank(&self, line: &str) -> bool {
        self.reader.is_blank(line)
    }

    /// Whether the line is a statement of a program that is no assignment.
    pub(crate) fn passes_through(&self, line: &str) -> bool {
        self.reader.passes_through(line)
    }

    /// The request with what `for` and `at` add to it, and the line without them.
    pub(crate) fn with_clauses<'l>(&self, request: &Request, line: &'l str) -> (Request, &'l str) {
        let (request, formula) = self.context(request).asked(line);
        (request.into_owned(), formula)
    }

    /// The session for the lines after this one, if this one is a definition.
    pub(crate) fn after(&self, request: &Request, line: &str) -> Option<Self> {
        // One answer must not change how the next is marked.
        if request.key.is_some() {
            return None;
        }
        Some(Self { definitions: self.context(request).after(line)?, ..self.clone() })
    }

    /// Fails if the text cannot be read as an answer.
    pub(crate) fn check_key(&self, request: &Request, key: &str) -> Result<()> {
        request.guarded(|| self.context(request).read_answer(key.into(), Commas::PartThousands)).map(drop)
    }

    pub(crate) fn with_definitions_of(self, other: &Self) -> Self {
        Self { definitions: other.definitions.clone(), ..self }
    }

    /// The names that definitions and rules have brought in.
    pub(crate) fn own_names(&self) -> impl Iterator<Item = &Name> {
        self.definitions.names().chain(&self.reader.functions)
    }

    /// A formula that has been read, with its definitions and the values of the request written out.
    pub(crate) fn written_out(&self, request: &Request, line: &Expr) -> Result<Expr> {
        let context = self.context(request);
        Context { definitions: &context.valued()?.0, ..context }.written_out(line)
    }

    /// The line with its definitions written out, unless it is one.
    fn subject(&self, request: &Request, line: &str) -> Result<Option<Expr>> {
        let context = self.context(request);
        let line = self.reader.as_rules_see(context.read(line.into())?.expr);
        Ok(Some(context.written_out(&line)?).filter(|line| *line.op() != Op::Define))
    }

    /// The saturated e-graph of a line.
    pub(crate) fn picture(&self, request: &Request, line: &str) -> Result<Option<Picture>> {
        let picture = |line| self.engine.picture(&ops::resolve(&self.engine, ops::formula_of(&line))?.expr);
        self.subject(request, line)?.map(picture).transpose()
    }

    /// The sides of a comparison, or the members of a list, or else the whole line, with their operations carried out.
    fn sides(&self, request: &Request, line: &str) -> Result<Vec<Expr>> {
        fn opened(line: &Expr) -> Vec<&Expr> {
            if matches!(line.op(), Op::Relation(_) | Op::List) {
                line.args().iter().flat_map(opened).collect()
            } else {
                vec![line]
            }
        }
        let line = self.subject(request, line)?;
        line.iter().flat_map(opened).map(|side| Ok(ops::resolve(&self.engine, side)?.expr)).collect()
    }

    /// For each side of a line, what each rule did, in the order of the rule set.
    pub(crate) fn rule_stats(&self, request: &Request, line: &str) -> Result<Vec<Vec<RuleStats>>> {
        self.sides(request, line)?.iter().map(|side| self.engine.rule_stats(side)).collect()
    }

    /// For each side of a line, what became of the rule at this position.
    pub(crate) fn why(&self, request: &Request, position: usize, line: &str) -> Result<Vec<Why>> {
        self.sides(request, line)?.iter().map(|side| self.engine.why(position, side)).collect()
    }

    /// Whether the rule at this position states a law, and so never fires.
    pub(crate) fn is_law(&self, position: usize) -> bool {
        self.engine.is_law(position)
    }

    pub(crate) fn check_rule(rule: &Rule) -> Finding {
        ops::check_rule(rule)
    }

    /// A finding for each rule, in order.
    pub(crate) fn check_rules(&self) -> Vec<Finding> {
        ops::check_rules(self.rules())
    }
}
