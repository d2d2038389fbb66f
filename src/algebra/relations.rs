//! The atoms whose square is known. This ring and the engine's both reduce by these relations, and by those of roots.

use crate::expr::{Constant, Function, Op};

pub enum Square {
    MinusOne,
    /// That of the argument, so that the atom is a root of it.
    OfArgument,
}

pub fn square_of(atom: &Op, has_real_argument: bool) -> Option<Square> {
    match atom {
        Op::Constant(Constant::I) => Some(Square::MinusOne),
        Op::Call(Function::Abs) if has_real_argument => Some(Square::OfArgument),
        _ => None,
    }
}
