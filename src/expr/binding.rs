//! The variables that an operation lets vary.

use super::{Expr, Function, Name, Op};

/// The variables that a call names, as `diff(f, x)` names `x`.
pub struct Binding {
    pub variables: Vec<Name>,
    /// They are bound in so many arguments, counted from the first.
    pub reach: usize,
    /// Whether the answer is a formula in them.
    pub survives: bool,
}

impl Binding {
    pub fn of(call: &Expr) -> Option<Self> {
        use Function::*;
        let (named, survives) = match call.op() {
            Op::Call(Diff) => (1..call.args().len(), true),
            Op::Call(Taylor | Inverse | Degree | Content | Apart | Collect | Coeff) => (1..2, true),
            Op::Call(Quo | Rem | IntegerQuo | IntegerRem) => (2..3, true),
            Op::Call(Limit | Nintegrate | Subs | Sum | Product) => (1..2, false),
            _ => return None,
        };
        let variables: Vec<_> = call.args().get(named.clone())?.iter().filter_map(Expr::as_variable).cloned().collect();
        (!variables.is_empty()).then_some(Self { variables, reach: named.end, survives })
    }

    /// Whether arguments such as `f, k, 1, 10` plainly name a variable to vary. `a, b, c, d` and `x, low, high` do not.
    pub fn is_plain_in(args: &[Expr]) -> bool {
        let Some(name) = args.get(1).and_then(Expr::as_variable) else { return false };
        (args.len() > 2 && args[2..].iter().take(2).all(Expr::is_constant)) || args[0].mentions(name)
    }
}
