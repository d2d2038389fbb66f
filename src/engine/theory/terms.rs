//! Terms as they are written, but that `a - b` is `a + -b` and `a/b` is `a` times the reciprocal of `b`.

use egg::{Analysis, DidMerge, Id, Language, RecExpr, Symbol};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::engine::graph::node::Head;
use crate::engine::procedures::fold_numbers;
use crate::expr::{Expr, Op, Rational};
use crate::work::Budget;

pub type EGraph = egg::EGraph<Term, Numbers>;

/// All the arithmetic of one graph.
const ARITHMETIC_WORK: u64 = 2_000_000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    /// Its number in the [`Vocabulary`].
    pub op: u32,
    pub args: SmallVec<[Id; 2]>,
}

impl Language for Term {
    type Discriminant = u32;

    fn discriminant(&self) -> u32 {
        self.op
    }

    fn matches(&self, other: &Self) -> bool {
        self.op == other.op && self.args.len() == other.args.len()
    }

    fn children(&self) -> &[Id] {
        &self.args
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.args
    }
}

/// Numbers the operators and leaves. `Op::Div` takes one argument here, and is its reciprocal.
#[derive(Clone, Default)]
pub struct Vocabulary {
    ops: Vec<Op>,
    numbers: FxHashMap<Op, u32>,
    associative: Vec<Op>,
    /// The operators that a rule folds on numbers, each with that rule's label.
    folded: Vec<(Op, Symbol)>,
    complex: bool,
}

impl Vocabulary {
    pub fn new(complex: bool) -> Self {
        Self { complex, ..Self::default() }
    }

    pub fn associates(&mut self, op: &Op) {
        self.associative.push(op.clone());
    }

    pub fn folds(&mut self, op: &Op, rule: Symbol) {
        let implied = match op {
            Op::Mul => Some(Op::Neg),
            Op::Pow => Some(Op::Div),
            _ => None,
        };
        self.folded.extend(implied.into_iter().chain([op.clone()]).map(|op| (op, rule)));
    }

    pub fn op(&self, term: &Term) -> &Op {
        &self.ops[term.op as usize]
    }

    pub fn term(&mut self, op: &Op, args: &[Id]) -> Term {
        let number = *self.numbers.entry(op.clone()).or_insert(self.ops.len() as u32);
        if number as usize == self.ops.len() {
            self.ops.push(op.clone());
        }
        Term { op: number, args: args.into() }
    }

    /// Gives `add` the one or more terms that spell an operator on its arguments, and returns the last one's id.
    pub fn spell(&mut self, op: &Op, args: &[Id], mut add: impl FnMut(Term) -> Id) -> Id {
        let is_chain = args.len() > 2 && self.associative.contains(op);
        let mut add = |op: &Op, args: &[Id]| add(self.term(op, args));
        match (op, args) {
            (Op::Sub | Op::Div, &[left, right]) => {
                let (join, invert) = if *op == Op::Sub { (Op::Add, Op::Neg) } else { (Op::Mul, Op::Div) };
                let inverse = add(&invert, &[right]);
                add(&join, &[left, inverse])
            }
            _ if is_chain => args[1..].iter().fold(args[0], |chain, next| add(op, &[chain, *next])),
            _ => add(op, args),
        }
    }

    pub fn spelled(&mut self, expr: &Expr) -> RecExpr<Term> {
        let mut term = RecExpr::default();
        expr.fold(|part, args| self.spell(part.op(), args, |node| term.add(node)));
        term
    }

    /// The reverse of [`Vocabulary::spell`].
    pub fn written(&self, term: &Term, args: Vec<Expr>, decimals: bool) -> Expr {
        let one = Expr::integer(1);
        match (self.op(term), &args[..]) {
            (Op::Number(value), _) => Expr::number_in(value, decimals),
            (Op::Div, [divisor]) => one / divisor.clone(),
            (Op::Add, [left, right]) if *right.op() == Op::Neg => left.clone() - right.args()[0].clone(),
            (Op::Mul, [left, right]) if *right.op() == Op::Div && right.args()[0] == one => {
                left.clone() / right.args()[1].clone()
            }
            (op, _) => Expr::new(op.clone(), args),
        }
    }
}

/// The analysis: which number a class is, if any.
pub struct Numbers {
    pub vocabulary: Vocabulary,
    /// Two different numbers that have come out equal.
    pub clash: Option<[Rational; 2]>,
    /// The last rule to fire before that.
    pub suspect: Option<Symbol>,
    budget: Budget,
}

impl Numbers {
    pub fn new(vocabulary: Vocabulary) -> Self {
        Self { vocabulary, clash: None, suspect: None, budget: Budget::new(ARITHMETIC_WORK) }
    }

    /// The value of a term whose arguments have these values.
    pub fn value(&self, term: &Term, mut value_of: impl FnMut(Id) -> Option<Rational>) -> Option<Rational> {
        let args = term.args.iter().map(|arg| value_of(*arg)).collect::<Option<SmallVec<[Rational; 2]>>>()?;
        let head = match (self.vocabulary.op(term), &args[..]) {
            (Op::Number(value), _) => return Some(value.clone()),
            (Op::Neg, [value]) => return Some(-value),
            (Op::Div, [value]) => return (!value.is_zero()).then(|| value.recip()),
            (Op::Add, _) => Head::Add,
            (Op::Mul, _) => Head::Mul,
            (Op::Pow, _) => Head::Pow,
            (Op::Call(function), _) => Head::Call(*function),
            _ => return None,
        };
        fold_numbers(&head, &args, self.vocabulary.complex, &self.budget)
    }
}

#[derive(Debug)]
pub struct Known {
    pub value: Rational,
    /// The term that was folded to it and the rule that did so, unless it is a literal.
    folding: Option<(Term, Symbol)>,
}

pub fn value_of(egraph: &EGraph, class: Id) -> Option<Rational> {
    egraph[class].data.as_ref().map(|known| known.value.clone())
}

pub fn add_number(egraph: &mut EGraph, value: Rational) -> Id {
    let literal = egraph.analysis.vocabulary.term(&Op::Number(value), &[]);
    egraph.add_uncanonical(literal)
}

impl Analysis<Term> for Numbers {
    type Data = Option<Box<Known>>;

    fn make(egraph: &mut EGraph, term: &Term, _: Id) -> Self::Data {
        let vocabulary = &egraph.analysis.vocabulary;
        let folding = match vocabulary.op(term) {
            Op::Number(_) => None,
            op => Some((term.clone(), vocabulary.folded.iter().find(|(folded, _)| folded == op)?.1)),
        };
        Some(Box::new(Known { value: egraph.analysis.value(term, |arg| value_of(egraph, arg))?, folding }))
    }

    fn merge(&mut self, kept: &mut Self::Data, other: Self::Data) -> DidMerge {
        egg::merge_option(kept, other, |kept, other| {
            if kept.value != other.value {
                self.clash.get_or_insert([kept.value.clone(), other.value]);
            }
            DidMerge(false, false)
        })
    }

    /// The folding is done on literals, so that it explains itself. Congruence then joins the class to it.
    fn modify(egraph: &mut EGraph, class: Id) {
        let Some(known) = &mut egraph[class].data else { return };
        let Some((mut term, rule)) = known.folding.take() else { return };
        let value = known.value.clone();
        for arg in &mut term.args {
            *arg = value_of(egraph, *arg).map_or(*arg, |value| add_number(egraph, value));
        }
        let (folded, literal) = (egraph.add_uncanonical(term), add_number(egraph, value));
        egraph.union_trusted(folded, literal, rule);
    }
}
