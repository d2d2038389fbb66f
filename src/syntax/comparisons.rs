//! Inequalities that are chained, or joined by `and` and `or`: more than a formula's own syntax has.

use super::answer::{self, Commas, Item, Joint};
use super::{InputNotation, Reader, Reading};
use crate::expr::{Expr, Function, Op, Relation};

impl Reader {
    /// The line as one test, or as a list of tests that must all hold. There is none for equations alone.
    pub fn read_comparisons(&self, line: &str) -> Option<Reading> {
        let is_latex = self.notation == InputNotation::Latex;
        if !is_latex && self.notation != InputNotation::Text {
            return None;
        }
        let (item, notes) = answer::read(line, is_latex, Commas::PartMembers, &|text| self.read(text)).ok()?;
        let expr = match &tests_of(&item)?[..] {
            [only] => only.clone(),
            all => Expr::list(all.iter().cloned()),
        };
        let is_inequality = |part: &Expr| part.is_test() && *part.op() != Op::Relation(Relation::Equal);
        (expr.any(is_inequality) && expr.check_nesting().is_ok()).then_some(Reading { expr, notes })
    }
}

/// Tests that all hold just where the item does.
fn tests_of(item: &Item) -> Option<Vec<Expr>> {
    let joined = |function, tests: Vec<Expr>| tests.into_iter().reduce(|all, next| Expr::call(function, [all, next]));
    let members = || item.parts().iter().map(tests_of).collect::<Option<Vec<_>>>();
    match item {
        Item::Chain(sides, relations) => {
            let sides = sides.iter().map(Item::as_line).collect::<Option<Vec<_>>>()?;
            let link = |(pair, relation): (&[Expr], &Relation)| pair[0].clone().related(*relation, pair[1].clone());
            Some(sides.windows(2).zip(relations).map(link).collect())
        }
        Item::Joined(Joint::Comma | Joint::And, _) => Some(members()?.concat()),
        Item::Joined(Joint::Or, _) => {
            let choices = members()?.into_iter().map(|tests| joined(Function::And, tests)).collect::<Option<_>>()?;
            Some(vec![joined(Function::Or, choices)?])
        }
        _ => None,
    }
}
