//! Traversals. None recurses, and each visits a shared subterm once.

use std::collections::BTreeSet;
use std::convert::Infallible;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Expr, Name, Op};

impl Expr {
    /// As [`Expr::fold`], up to the first error.
    pub(crate) fn try_fold<T: Clone, E>(&self, mut step: impl FnMut(&Expr, &[T]) -> Result<T, E>) -> Result<T, E> {
        let mut known: FxHashMap<usize, T> = FxHashMap::default();
        let mut values: Vec<T> = Vec::with_capacity(16);
        let mut pending = Vec::with_capacity(32);
        pending.push((self, false));
        while let Some((expr, args_done)) = pending.pop() {
            if args_done || expr.args().is_empty() {
                let first = values.len() - expr.args().len();
                let shared = expr.is_shared();
                let value = step(expr, &values[first..])?;
                values.truncate(first);
                if shared {
                    known.insert(expr.address(), value.clone());
                }
                values.push(value);
            } else if let Some(value) = expr.is_shared().then(|| known.get(&expr.address())).flatten() {
                values.push(value.clone());
            } else {
                pending.push((expr, true));
                expr.args().iter().rev().for_each(|arg| pending.push((arg, false)));
            }
        }
        Ok(values.pop().expect("the root leaves its value"))
    }

    /// Combines values from the leaves up: `step` gets each subterm with the values of its arguments.
    /// It does not recurse, and comes to a shared subterm once, unless that is a leaf.
    ///
    /// ```
    /// let depth = whittle::parse("sin(x) + 1")?.fold(|_, args: &[u32]| 1 + args.iter().max().unwrap_or(&0));
    /// assert_eq!(depth, 3);
    /// # Ok::<(), whittle::Error>(())
    /// ```
    pub fn fold<T: Clone>(&self, mut step: impl FnMut(&Expr, &[T]) -> T) -> T {
        let Ok(value) = self.try_fold(|expr, args| Ok::<T, Infallible>(step(expr, args)));
        value
    }

    /// Visits every subterm, arguments first.
    pub(crate) fn for_each(&self, mut visit: impl FnMut(&Expr)) {
        self.fold(|expr, _| visit(expr));
    }

    pub(crate) fn any(&self, mut test: impl FnMut(&Expr) -> bool) -> bool {
        self.try_fold(|expr, _| if test(expr) { Err(()) } else { Ok(()) }).is_err()
    }

    /// How many subterms there are. One that is shared counts once.
    pub(crate) fn subterm_count(&self) -> u64 {
        let mut size = 0;
        self.for_each(|_| size += 1);
        size
    }

    /// The variables' names, in alphabetical order.
    pub(crate) fn variables(&self) -> BTreeSet<Name> {
        let mut names = BTreeSet::new();
        self.for_each(|expr| names.extend(expr.as_variable().cloned()));
        names
    }

    pub(crate) fn only_variable(&self) -> Option<Name> {
        let mut names = self.variables();
        names.pop_first().filter(|_| names.is_empty())
    }

    pub(crate) fn mentions(&self, name: &str) -> bool {
        self.any(|expr| expr.as_variable().is_some_and(|other| **other == *name))
    }

    /// Replaces variables, all at once.
    pub(crate) fn substitute(&self, mut value_of: impl FnMut(&Name) -> Option<Expr>) -> Expr {
        self.fold(|expr, args| expr.as_variable().and_then(&mut value_of).unwrap_or_else(|| expr.with_args(args)))
    }

    pub(crate) fn with_value(&self, name: &str, value: &Expr) -> Expr {
        self.substitute(|other| (**other == *name).then(|| value.clone()))
    }

    /// The terms of a chain of `+` and `-`, each with whether it is subtracted. Brackets are opened.
    pub(crate) fn terms(&self) -> Vec<(&Expr, bool)> {
        self.chain(&Op::Add, &Op::Sub)
    }

    /// The factors of a chain of `*` and `/`, each with whether it divides. Brackets are opened, but for a quotient that divides.
    pub(crate) fn factors(&self) -> Vec<(&Expr, bool)> {
        self.chain(&Op::Mul, &Op::Div)
    }

    // A shared link is left closed: opening it could take exponential time.
    fn chain(&self, forward: &Op, inverse: &Op) -> Vec<(&Expr, bool)> {
        const LINKS_OPENED_FREELY: usize = 4096;
        let mut members = Vec::with_capacity(8);
        let mut pending: SmallVec<[_; 8]> = smallvec::smallvec![(self, false)];
        while let Some((expr, inverted)) = pending.pop() {
            // Opening `a/(b/c)` would hide that `c` divides.
            let divides_twice = inverted && *expr.op() == Op::Div;
            let opens = !divides_twice && (members.len() < LINKS_OPENED_FREELY || !expr.is_shared());
            match expr.args() {
                [left, right] if opens && (expr.op() == forward || expr.op() == inverse) => {
                    pending.push((right, inverted != (expr.op() == inverse)));
                    pending.push((left, inverted));
                }
                _ => members.push((expr, inverted)),
            }
        }
        members
    }
}
