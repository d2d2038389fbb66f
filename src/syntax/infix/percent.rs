//! The signs after a value: degrees, and a percentage, as in `50% - 10`, which is no remainder as in `7 % -3`.

use super::Parser;
use crate::error::Result;
use crate::expr::{Constant, Expr, Function, Op};
use crate::syntax::lexer::Kind;

impl Parser<'_> {
    /// A hundredth of the value, if a `%` comes next that has no divisor after it.
    pub(super) fn percentage(&mut self, value: Expr) -> Result<Expr> {
        if self.next.kind != Kind::Percent || !self.is_percentage() {
            return Ok(value);
        }
        self.advance()?;
        if self.next.text == "of" {
            self.next.kind = Kind::Times;
        }
        Ok(value / Expr::integer(100))
    }

    /// The value in radians, if a degree sign comes next.
    pub(super) fn angle(&mut self, value: Expr) -> Result<Expr> {
        if !self.take(Kind::Degree)? {
            return Ok(value);
        }
        if self.next.kind == Kind::Number || matches!(&*self.spelling(self.next), "C" | "F" | "K") {
            return Err(self.last.error("a degree sign is read only as an angle, with no minutes after it"));
        }
        Ok(value * Expr::constant(Constant::Pi) / Expr::integer(180))
    }

    /// `sin(30)` is seldom meant.
    pub(super) fn note_radians(&mut self, call: &Expr) {
        if let (Op::Call(Function::Sin | Function::Cos | Function::Tan), [angle]) = (call.op(), call.args())
            && let Op::Number(size) = angle.op()
            && size.to_i64().is_some_and(|size| (30..=360).contains(&size) && size % 15 == 0)
        {
            self.notes.add("radians", || format!("the angle of {call} is in radians; in degrees it is {angle}°"));
        }
    }

    fn is_percentage(&mut self) -> bool {
        if self.is_latex() {
            return self.next.text == "\\%";
        }
        let mut ahead = self.lexer.clone().tokens();
        let Some(after) = ahead.next() else { return true };
        let (beyond, touches_value) = (ahead.next(), self.last.end() == self.next.start);
        let is_doubtful = match after.kind {
            Kind::Minus if touches_value && beyond.is_some_and(|beyond| beyond.start > after.end()) => return true,
            Kind::Minus => touches_value || beyond.is_some_and(|beyond| beyond.start > after.end()),
            Kind::Name if after.text == "of" && beyond.is_some_and(|beyond| starts_value(beyond.kind)) => return true,
            Kind::Bar if self.inside_bars => return true,
            kind if starts_value(kind) => touches_value && after.start > self.next.end(),
            _ => return true,
        };
        if is_doubtful {
            self.notes.add("percent", || "this % is read as mod; for a percentage, write it as (50%)".into());
        }
        false
    }

    /// On a pocket calculator, `200 + 10%` is 220.
    pub(super) fn note_added_percentage(&mut self, start: usize, sum: &Expr) {
        let is_bare = |term: &Expr| term.args().first().is_some_and(|value| value.args().is_empty());
        let term = &sum.args()[1];
        if self.last.kind == Kind::Percent
            && sum.args()[0] != Expr::integer(1)
            && term.args().get(1) == Some(&Expr::integer(100))
            && is_bare(term)
            && sum.args()[0].args().get(1) != Some(&Expr::integer(100))
        {
            self.note_reading("added percent", start, sum, "multiply by (1 + 10%) to add a percentage of a value");
        }
    }
}

fn starts_value(kind: Kind) -> bool {
    matches!(kind, Kind::Number | Kind::Name | Kind::Open | Kind::Bar)
}
