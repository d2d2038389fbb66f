//! Patterns matched against terms as they are written.

use crate::expr::{Expr, Function, Name};
use crate::rules::is_hole;

#[derive(Clone, Default)]
pub struct Bindings(Vec<(Name, Expr)>);

impl Bindings {
    pub fn get(&self, hole: &str) -> Option<&Expr> {
        self.0.iter().find(|(name, _)| **name == *hole).map(|(_, term)| term)
    }

    /// Binds the holes of `pattern` so that it reads as `term`, if that can be done.
    pub fn fit(&mut self, pattern: &Expr, term: &Expr) -> bool {
        match pattern.as_variable().filter(|name| is_hole(name)) {
            Some(hole) => self.get(hole).map(|bound| bound == term).unwrap_or_else(|| {
                self.0.push((hole.clone(), term.clone()));
                true
            }),
            None => {
                pattern.op() == term.op()
                    && pattern.args().len() == term.args().len()
                    && pattern.args().iter().zip(term.args()).all(|(pattern, term)| self.fit(pattern, term))
            }
        }
    }

    /// One node of a pattern, over arguments that are filled in already.
    pub fn fill_node(&self, node: &Expr, args: &[Expr]) -> Expr {
        node.as_variable().and_then(|hole| self.get(hole)).cloned().unwrap_or_else(|| node.with_args(args).folded())
    }

    pub fn fill(&self, pattern: &Expr) -> Expr {
        pattern.fold(|node, args| self.fill_node(node, args))
    }
}

/// `min` or `max` as calls of two arguments, which is how patterns state them.
pub fn in_pairs(function: Function, args: &[Expr]) -> Expr {
    match args {
        [only] => only.clone(),
        _ => {
            let (left, right) = args.split_at(args.len() / 2);
            Expr::call(function, [in_pairs(function, left), in_pairs(function, right)])
        }
    }
}
