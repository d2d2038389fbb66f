//! Expressions cross the border as rows, arguments first, so that depth is no limit and sharing is kept.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use pyo3::prelude::*;
use whittle::{Constant, Expr, ExprKind, Relation};

use crate::{chosen, exception, raised};

const CONSTANTS: &[(&str, Constant)] = &[
    ("pi", Constant::Pi),
    ("e", Constant::E),
    ("phi", Constant::Phi),
    ("i", Constant::I),
    ("inf", Constant::Infinity),
];

const RELATIONS: &[(&str, Relation)] = &[
    ("=", Relation::Equal),
    ("!=", Relation::NotEqual),
    ("<", Relation::Less),
    ("<=", Relation::LessOrEqual),
    (">", Relation::Greater),
    (">=", Relation::GreaterOrEqual),
];

/// What a node holds beside its arguments.
#[derive(FromPyObject, IntoPyObject)]
pub enum Label {
    Name(String),
    Ratio(BigInt, BigInt),
}

/// A node's kind, its label, and the positions of its arguments' rows.
type Row = (String, Label, Vec<usize>);

#[pyclass(frozen, eq, hash, module = "pywhittle._native")]
#[derive(PartialEq, Hash)]
pub struct Tree(pub Expr);

#[pymethods]
impl Tree {
    /// The last row is the root.
    #[new]
    fn new(rows: Vec<Row>) -> PyResult<Self> {
        let mut built: Vec<Expr> = Vec::with_capacity(rows.len());
        for (kind, label, places) in rows {
            let args: Option<_> = places.iter().map(|place| built.get(*place).cloned()).collect();
            built.push(node(&kind, label, args.ok_or_else(|| malformed(&kind))?)?);
        }
        built.pop().map(Self).ok_or_else(|| malformed("tree"))
    }

    #[staticmethod]
    fn node(kind: &str, label: Label, args: Vec<Py<Tree>>) -> PyResult<Self> {
        node(kind, label, args.iter().map(|arg| arg.get().0.clone()).collect()).map(Self)
    }

    fn top(&self) -> (&'static str, Label, Vec<Tree>) {
        let (kind, label) = described(&self.0);
        (kind, label, self.0.args().iter().cloned().map(Self).collect())
    }

    /// Equal subterms get one row.
    fn rows(&self) -> Vec<(&'static str, Label, Vec<usize>)> {
        let (mut rows, mut places) = (Vec::new(), HashMap::new());
        self.0.fold(|part, args: &[usize]| {
            let leaf = args.is_empty().then(|| (part.clone(), part.has_decimals()));
            let (kind, label) = described(part);
            let name = if let Label::Name(name) = &label { name.clone() } else { String::new() };
            *places.entry((kind, name, leaf, args.to_vec())).or_insert_with(|| {
                rows.push((kind, label, args.to_vec()));
                rows.len() - 1
            })
        });
        rows
    }

    fn __getnewargs__(&self) -> (Vec<(&'static str, Label, Vec<usize>)>,) {
        (self.rows(),)
    }
}

/// Some names are built in only with the right number of arguments, so each number is tried.
#[pyfunction]
pub fn is_built_in(function: &str) -> bool {
    const MOST_ARGUMENTS: usize = 6;
    let mut calls = (1..=MOST_ARGUMENTS).map(|count| Expr::function(function, vec![Expr::variable("x"); count]));
    !calls.all(|call| call.is_ok_and(|call| matches!(call.kind(), ExprKind::UserFunction(_))))
}

fn malformed(kind: &str) -> PyErr {
    exception("InputError", format!("that is not a well-formed {kind}"), None)
}

fn node(kind: &str, label: Label, args: Vec<Expr>) -> PyResult<Expr> {
    let name = match label {
        Label::Name(name) => name,
        Label::Ratio(_, bottom) if bottom == BigInt::ZERO => return Err(malformed(kind)),
        Label::Ratio(top, bottom) => {
            let write = if kind == "decimal" { Expr::in_decimals } else { Expr::rational };
            return Ok(write(&BigRational::new_raw(top, bottom)));
        }
    };
    Ok(match (kind, &args[..]) {
        ("variable", []) => Expr::variable(name),
        ("constant", []) => Expr::constant(chosen(kind, &name, CONSTANTS)?),
        ("negation", [operand]) => -operand.clone(),
        ("sum", [left, right]) => left.clone() + right.clone(),
        ("difference", [left, right]) => left.clone() - right.clone(),
        ("product", [left, right]) => left.clone() * right.clone(),
        ("quotient", [left, right]) => left.clone() / right.clone(),
        ("power", [left, right]) => left.clone().pow(right.clone()),
        ("relation", [left, right]) => left.clone().related(chosen(kind, &name, RELATIONS)?, right.clone()),
        ("definition", [left, body]) => Expr::definition(left.clone(), body.clone()),
        ("function", _) => Expr::function(&name, args).map_err(raised)?,
        ("list", _) => Expr::list(args),
        _ => return Err(malformed(kind)),
    })
}

fn described(expr: &Expr) -> (&'static str, Label) {
    fn name_in<T: PartialEq>(table: &[(&'static str, T)], wanted: &T) -> &'static str {
        table.iter().find(|entry| entry.1 == *wanted).map_or("", |entry| entry.0)
    }
    let (kind, name) = match expr.kind() {
        ExprKind::Number(value) => {
            let (top, bottom) = value.into_raw();
            return (if expr.has_decimals() { "decimal" } else { "number" }, Label::Ratio(top, bottom));
        }
        ExprKind::Variable(name) => ("variable", name),
        ExprKind::Constant(constant) => ("constant", name_in(CONSTANTS, &constant)),
        ExprKind::Negation => ("negation", ""),
        ExprKind::Sum => ("sum", ""),
        ExprKind::Difference => ("difference", ""),
        ExprKind::Product => ("product", ""),
        ExprKind::Quotient => ("quotient", ""),
        ExprKind::Power => ("power", ""),
        ExprKind::Function(name) | ExprKind::UserFunction(name) => ("function", name),
        ExprKind::Relation(relation) => ("relation", name_in(RELATIONS, &relation)),
        ExprKind::Definition => ("definition", ""),
        ExprKind::List => ("list", ""),
        _ => ("unknown", ""),
    };
    (kind, Label::Name(name.into()))
}
