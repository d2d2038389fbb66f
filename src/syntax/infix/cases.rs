//! Definitions by cases: `piecewise(a, p, b)`, `Piecewise((a, p), (b, True))`, `p ? a : b`, and LaTeX's `cases`.

use super::outline::{Outline, TEST_NAMES};
use super::{Parser, within_limit};
use crate::error::Result;
use crate::expr::{Cases, Expr, Function, Relation};
use crate::limits;
use crate::syntax::lexer::{Kind, Lexer};

impl Parser<'_> {
    pub(super) fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| Outline::of(Lexer::new(self.line, self.reader).tokens()))
    }

    pub(super) fn starts_choice(&self) -> bool {
        self.lexer.may_have_cases() && self.outline().choices.contains(&self.next.start)
    }

    /// A sum, or `p ? a : b`.
    pub(super) fn value(&mut self) -> Result<Expr> {
        let mut tested = Vec::new();
        while self.starts_choice() {
            let test = self.test()?;
            let mark = self.next;
            if !self.take(Kind::Question)? {
                return Err(self.misplaced());
            }
            self.brackets += 1;
            within_limit(self.brackets, mark)?;
            tested.push((limits::recurse(|| self.value())?, test));
            self.brackets -= 1;
            if !self.take(Kind::Colon)? {
                return Err(mark.error("this `?` has no `:`"));
            }
        }
        let last = self.sum()?;
        Cases { tested, otherwise: Some(last) }.into_expr()
    }

    /// Values and tests, with those in pairs set one after the other.
    pub(super) fn arguments_of_cases(&mut self) -> Result<Vec<Expr>> {
        let mut args = Vec::new();
        loop {
            match self.next.start {
                start if self.outline().tuples.contains(&start) => {
                    let (open, pair) = (self.next, self.bracketed(Kind::Close, Self::arguments_of_cases)?);
                    if pair.len() != 2 {
                        return Err(open.error("a case is a value and its test, as in (x, x > 0)"));
                    }
                    args.extend(pair);
                }
                start if self.outline().tests.contains(&start) => args.push(self.test()?),
                _ => args.push(self.value()?),
            }
            if !self.take(Kind::Comma)? {
                return Ok(args);
            }
        }
    }

    /// What stands between `\begin{cases}` and `\end{cases}`, where `&` is a colon and `\\` a comma.
    pub(super) fn rows_of_cases(&mut self) -> Result<Expr> {
        let mut cases = Cases::default();
        while cases.otherwise.is_none() && self.next.kind != Kind::EndFence(Function::Piecewise) {
            let value = self.sum()?;
            self.take(Kind::Comma)?;
            if !self.take(Kind::Colon)? {
                return Err(self.next.error("a case is a value, `&` and its test"));
            }
            if self.take_word(&["otherwise", "else"])? {
                cases.otherwise = Some(value);
            } else {
                self.take_word(&["if", "for", "when"])?;
                cases.tested.push((value, self.test()?));
            }
            while self.take(Kind::Comma)? {}
        }
        cases.into_expr().map_err(|_| self.missing_value())
    }

    fn is_word(&self, words: &[&str]) -> bool {
        self.next.kind == Kind::Name && words.contains(&&*self.spelling(self.next))
    }

    fn take_word(&mut self, words: &[&str]) -> Result<bool> {
        Ok(self.is_word(words) && self.take(Kind::Name)?)
    }

    /// Whether what comes next joins two tests, and so is no factor.
    pub(super) fn ends_comparison(&self) -> bool {
        self.is_in_test && (self.is_word(&["and", "or"]) || self.line[self.next.start..].starts_with("||"))
    }

    fn test(&mut self) -> Result<Expr> {
        let outer = std::mem::replace(&mut self.is_in_test, true);
        let mut any = self.conjunction()?;
        while self.take_or()? {
            any = Expr::call(Function::Or, [any, self.conjunction()?]);
        }
        self.is_in_test = outer;
        Ok(any)
    }

    fn take_or(&mut self) -> Result<bool> {
        if self.line[self.next.start..].starts_with("||") {
            self.take(Kind::Bar)?;
        }
        Ok(self.take(Kind::Bar)? || self.take(Kind::Or)? || self.take_word(&["or"])?)
    }

    fn conjunction(&mut self) -> Result<Expr> {
        let mut all = self.negation()?;
        while self.take(Kind::And)? || self.take_word(&["and"])? {
            all = Expr::call(Function::And, [all, self.negation()?]);
        }
        Ok(all)
    }

    fn negation(&mut self) -> Result<Expr> {
        let (mark, mut is_negated) = (self.next, false);
        while self.take(Kind::Not)? || self.take(Kind::Bang)? {
            is_negated = !is_negated;
        }
        let test = if self.outline().bracketed_tests.contains(&self.next.start) {
            self.bracketed(Kind::Close, Self::test)?
        } else if self.is_word(&TEST_NAMES) && self.line[self.next.end()..].starts_with('(') {
            self.named_test()?
        } else if mark.start == self.next.start {
            self.comparisons()?
        } else {
            // In C, `!a < b` compares `!a`.
            return Err(mark.error("what is negated must be a comparison in parentheses"));
        };
        Ok(if is_negated { test.opposite() } else { test })
    }

    /// As in C, a value alone holds unless it is zero. `a < x < b` means something else there, so only `?` refuses it.
    fn comparisons(&mut self) -> Result<Expr> {
        let (mut left, mut all) = (self.sum()?, None);
        while let Kind::Relation(relation) = self.next.kind {
            if all.is_some() && !self.outline().choices.is_empty() {
                return Err(self.next.error("comparisons cannot be chained: join them with &&"));
            }
            self.advance()?;
            let right = self.sum()?;
            let next = std::mem::replace(&mut left, right.clone()).related(relation, right);
            all = Some(all.map_or(next.clone(), |all| Expr::call(Function::And, [all, next])));
        }
        Ok(all.unwrap_or_else(|| left.related(Relation::NotEqual, Expr::integer(0))))
    }

    fn named_test(&mut self) -> Result<Expr> {
        let name = self.advance()?;
        let args = self.bracketed(Kind::Close, Self::arguments_of_cases)?;
        let fault = || name.error(format!("{} cannot take these arguments", name.quoted()));
        let joined = |function| args.iter().cloned().reduce(|all, next| Expr::call(function, [all, next]));
        let relation = match (name.text, &args[..]) {
            ("And" | "Or" | "Not", _) if !args.iter().all(Expr::is_test) => return Err(fault()),
            ("And", _) => return joined(Function::And).ok_or_else(fault),
            ("Or", _) => return joined(Function::Or).ok_or_else(fault),
            ("Not", [test]) => return Ok(test.opposite()),
            _ if args.len() != 2 || args.iter().any(Expr::is_test) => return Err(fault()),
            ("Eq", _) => Relation::Equal,
            ("Ne", _) => Relation::NotEqual,
            ("Lt", _) => Relation::Less,
            ("Le", _) => Relation::LessOrEqual,
            ("Gt", _) => Relation::Greater,
            _ => Relation::GreaterOrEqual,
        };
        Ok(args[0].clone().related(relation, args[1].clone()))
    }
}
