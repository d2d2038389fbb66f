//! Making one move wherever it fits in a line.

use super::School;
use super::term::{is_sum, key, number};
use crate::expr::{Expr, Op};

/// The forms that a part takes in turn, each with its reason.
pub type Lines = Vec<(Expr, String)>;
pub type Move = fn(&School, &Expr, Place) -> Option<Lines>;

/// Where a part stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// The whole formula, or a side of an equation.
    Top,
    Term,
    Factor,
    /// Above or below a fraction bar.
    Fraction,
    Inside,
    /// The beginning of a longer sum or product, which is no part by itself.
    Link,
}

pub fn line(expr: Expr, words: impl Into<String>) -> Option<Lines> {
    Some(vec![(expr, words.into())])
}

impl School {
    /// The move is made at the first innermost part that it fits, and at every other where its reasons are the same.
    pub(super) fn everywhere(&self, action: Move, whole: &Expr) -> Option<Lines> {
        let mut reasons = Vec::new();
        let forms = self.forms(action, whole, Place::Top, &mut reasons)?;
        Some(forms.into_iter().zip(reasons).collect())
    }

    fn forms(&self, action: Move, part: &Expr, place: Place, reasons: &mut Vec<String>) -> Option<Vec<Expr>> {
        let is_kept = || !matches!(place, Place::Top | Place::Link) && self.kept.contains(&key(part));
        if part.args().is_empty() || part.has_operations() && matches!(part.op(), Op::Call(_)) {
            return None;
        }
        let args = part.args().iter().enumerate();
        let inner: Vec<_> = args.map(|(at, arg)| self.forms(action, arg, place_of(part, at, place), reasons)).collect();
        if inner.iter().any(Option::is_some) {
            let form = |turn: usize| {
                let args = inner.iter().zip(part.args()).map(|(new, old)| new.as_ref().map_or(old, |new| &new[turn]));
                rebuilt(part, args.cloned().collect())
            };
            return Some((0..reasons.len()).map(form).collect());
        }
        if place == Place::Link {
            return None;
        }
        let (forms, words): (Vec<_>, Vec<_>) = action(self, part, place)?.into_iter().unzip();
        if forms.last() == Some(part) || !(reasons.is_empty() || *reasons == words) || is_kept() {
            return None;
        }
        *reasons = words;
        Some(forms)
    }
}

fn place_of(parent: &Expr, position: usize, place: Place) -> Place {
    let arg = &parent.args()[position];
    match parent.op() {
        Op::Relation(_) | Op::List => Place::Top,
        Op::Add | Op::Sub if position == 0 && is_sum(arg) => Place::Link,
        Op::Add | Op::Sub => Place::Term,
        Op::Mul if position == 0 && *arg.op() == Op::Mul => Place::Link,
        Op::Mul => Place::Factor,
        Op::Neg if place == Place::Term => Place::Term,
        Op::Div => Place::Fraction,
        _ => Place::Inside,
    }
}

/// New members of a list join it, and so do new factors of a product.
fn rebuilt(part: &Expr, args: Vec<Expr>) -> Expr {
    match (part.op(), &args[..]) {
        (Op::List, _) => Expr::new(Op::List, args.iter().flat_map(members).cloned()),
        (Op::Mul, [left, right]) if *right != part.args()[1] => joined(left.clone(), right),
        (Op::Add | Op::Sub, [left, right]) if *right != part.args()[1] && !right.is_constant() => {
            match (right.without_minus(), part.op()) {
                (Some(size), Op::Add) => left.clone() - size,
                _ => part.with_args(&args),
            }
        }
        (Op::Neg, [inner]) if *inner.op() == Op::Mul && inner.without_minus().is_none() => inner.negated(),
        (Op::Neg, [inner]) if inner.args().is_empty() => -inner.clone(),
        _ => part.with_args(&args),
    }
}

/// A product, with brackets around the right factor only if it starts with a number or a sign.
pub fn joined(left: Expr, right: &Expr) -> Expr {
    let is_plain = right.without_minus().is_none() && number(right.factors()[0].0).is_none();
    match (right.op(), right.args()) {
        (Op::Mul, [first, last]) if is_plain => joined(left, first) * last.clone(),
        _ => left * right.clone(),
    }
}

pub fn members(line: &Expr) -> &[Expr] {
    if *line.op() == Op::List { line.args() } else { std::slice::from_ref(line) }
}
