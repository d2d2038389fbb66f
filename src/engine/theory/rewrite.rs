//! One direction of a rule as egg's rewrite, with its conditions and its arithmetic.

use egg::{Applier, ENodeOrVar, Id, Pattern, PatternAst, Subst, Symbol, Var};
use rustc_hash::FxHashSet;

use super::operators;
use super::terms::{EGraph, Numbers, Term, Vocabulary, add_number, value_of};
use crate::expr::{Expr, Name, Op, Rational};
use crate::rules::{Condition, Test, is_hole};

pub type Rewrite = egg::Rewrite<Term, Numbers>;
type Ast = PatternAst<Term>;

pub struct Direction {
    pub rewrite: Rewrite,
    /// The operator at the top of the left side, unless that is a lone hole.
    pub top: Option<u32>,
    pub needs: FxHashSet<Op>,
    pub gives: FxHashSet<Op>,
    pub shrinks: bool,
    pub is_law: bool,
    /// Both sides, if there is no more to the rule.
    plain: Option<[Ast; 2]>,
}

struct RightSide {
    pattern: Pattern<Term>,
    conditions: Vec<Condition<Operand>>,
    /// The parts that are arithmetic on holes, innermost first.
    arithmetic: Vec<Ast>,
    label: Symbol,
}

struct Operand {
    ast: Ast,
    /// One that may have no value must stay out of the graph.
    is_safe: bool,
}

impl Direction {
    pub fn new(
        vocabulary: &mut Vocabulary,
        position: usize,
        [from, to]: [&Expr; 2],
        conditions: &[Condition],
        is_law: bool,
    ) -> Self {
        let mut holes = Vec::new();
        let mut translate = |side: &Expr| translated(vocabulary, &mut holes, side);
        let (left, right) = (translate(from), translate(to));
        let mut arithmetic = Vec::new();
        to.for_each(|part| arithmetic.extend((!is_law && is_arithmetic(part)).then(|| translate(part))));
        let mut gives = operators(to);
        gives.extend(conditions.iter().flat_map(Condition::operands).flat_map(operators));
        let mut operand = |operand: &Expr| Operand { ast: translate(operand), is_safe: is_safe(operand) };
        let conditions: Vec<_> = conditions.iter().map(|condition| condition.map(&mut operand)).collect();

        let uses = |side: &Ast, node: &ENodeOrVar<Term>| side.iter().filter(|other| *other == node).count();
        let copies =
            |node: &ENodeOrVar<Term>| matches!(node, ENodeOrVar::Var(_)) && uses(&right, node) > uses(&left, node);
        let shrinks = right.len() < left.len() && !right.iter().any(copies);
        let top = if let Some(ENodeOrVar::ENode(top)) = left.last() { Some(top.op) } else { None };
        let plain = conditions.is_empty().then(|| [left.clone(), right.clone()]);
        let label = position.to_string().into();
        let right = RightSide { pattern: Pattern::new(right), conditions, arithmetic, label };
        let rewrite = Rewrite::new(label, Pattern::new(left), right).expect("rules are validated");
        Self { rewrite, top, needs: operators(from), gives, shrinks, is_law, plain }
    }

    pub fn repeats(&self, other: &Self) -> bool {
        self.plain.is_some() && self.plain == other.plain
    }

    /// egg wants a name of its own for each rewrite. Explanations carry the rule's label instead.
    pub fn number(&mut self, index: usize) {
        self.rewrite.name = format!("#{index}").into();
    }
}

fn translated(vocabulary: &mut Vocabulary, holes: &mut Vec<Name>, pattern: &Expr) -> Ast {
    let mut ast = Ast::default();
    pattern.fold(|part, args| match part.as_variable().filter(|name| is_hole(name)) {
        Some(name) => {
            let number = holes.iter().position(|known| known == name).unwrap_or(holes.len());
            holes.extend((number == holes.len()).then(|| name.clone()));
            ast.add(ENodeOrVar::Var(Var::from_u32(number as u32)))
        }
        None => vocabulary.spell(part.op(), args, |term| ast.add(ENodeOrVar::ENode(term))),
    });
    ast
}

fn is_arithmetic(part: &Expr) -> bool {
    let is_unknown =
        |inner: &Expr| matches!(inner.op(), Op::Apply(_)) || inner.as_variable().is_some_and(|name| !is_hole(name));
    !part.args().is_empty() && !part.is_constant() && !part.any(is_unknown)
}

fn is_safe(operand: &Expr) -> bool {
    !operand.any(|part| matches!(part.op(), Op::Div | Op::Pow | Op::Call(_)))
}

/// The class of a pattern's instance, if the graph holds it.
pub fn lookup(egraph: &EGraph, ast: &Ast, at: Id, subst: &Subst) -> Option<Id> {
    match &ast[at] {
        ENodeOrVar::Var(hole) => Some(egraph.find(subst[*hole])),
        ENodeOrVar::ENode(term) => {
            let mut term = term.clone();
            for arg in &mut term.args {
                *arg = lookup(egraph, ast, *arg, subst)?;
            }
            egraph.lookup(term)
        }
    }
}

fn exact(egraph: &EGraph, ast: &Ast, at: Id, subst: &Subst) -> Option<Rational> {
    let computed = match &ast[at] {
        ENodeOrVar::Var(_) => None,
        ENodeOrVar::ENode(term) => egraph.analysis.value(term, |arg| exact(egraph, ast, arg, subst)),
    };
    computed.or_else(|| value_of(egraph, lookup(egraph, ast, at, subst)?))
}

/// Whether a condition holds, as far as numbers and equal classes tell.
fn decided(egraph: &EGraph, condition: &Condition<Operand>, subst: &Subst) -> Option<bool> {
    let value = |Operand { ast, .. }: &Operand| exact(egraph, ast, ast.root(), subst);
    let class = |Operand { ast, .. }: &Operand| lookup(egraph, ast, ast.root(), subst);
    match condition {
        Condition::Compare(relation, [left, right]) => match value(left).zip(value(right)) {
            Some((left, right)) => Some(relation.admits(left.cmp(&right))),
            None => (class(left)? == class(right)?).then(|| relation.admits(std::cmp::Ordering::Equal)),
        },
        Condition::Test(Test::Rounded | Test::Variable | Test::Angle, _) | Condition::Free(_) => None,
        Condition::Test(test, [operand]) => Some(test.admits(&value(operand)?)),
        Condition::Not(condition) => decided(egraph, condition, subst).map(|holds| !holds),
    }
}

impl Applier<Term, Numbers> for RightSide {
    fn apply_one(&self, egraph: &mut EGraph, class: Id, subst: &Subst, from: Option<&Ast>, _: Symbol) -> Vec<Id> {
        for condition in &self.conditions {
            match decided(egraph, condition, subst) {
                Some(true) => continue,
                Some(false) => {}
                // Once the operands are in the graph, other rules may settle it for a later round.
                None => condition.operands().iter().filter(|operand| operand.is_safe).for_each(|operand| {
                    egraph.add_instantiation(&operand.ast, subst);
                }),
            }
            return Vec::new();
        }
        if egraph.analysis.clash.is_none() {
            egraph.analysis.suspect = Some(self.label);
        }
        let changed = self.pattern.apply_one(egraph, class, subst, from, self.label);
        for part in &self.arithmetic {
            if let Some(value) = exact(egraph, part, part.root(), subst) {
                let (written, literal) = (egraph.add_instantiation(part, subst), add_number(egraph, value));
                egraph.union_trusted(written, literal, self.label);
            }
        }
        changed
    }

    fn get_pattern_ast(&self) -> Option<&Ast> {
        Some(&self.pattern.ast)
    }
}
