//! The e-graph's language. `a - b` is a sum, `a/b` a product with a power, and `sqrt` and `exp` are powers.

use egg::{Id, Language};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::expr::{Constant, Expr, Function, Name, Op, Rational};

pub type Args = SmallVec<[Id; 4]>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    Number(Rational),
    Variable(u32),
    Constant(Constant),
    Add,
    Mul,
    Pow,
    Call(Function),
    Apply(u32),
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    pub head: Head,
    pub args: Args,
}

impl Head {
    pub fn op(&self, names: &Names) -> Op {
        match self {
            Self::Number(value) => Op::Number(value.clone()),
            Self::Variable(name) => Op::Variable(names.name(*name).clone()),
            Self::Constant(constant) => Op::Constant(*constant),
            Self::Add => Op::Add,
            Self::Mul => Op::Mul,
            Self::Pow => Op::Pow,
            Self::Call(function) => Op::Call(*function),
            Self::Apply(name) => Op::Apply(names.name(*name).clone()),
        }
    }
}

impl Node {
    pub fn new(head: Head, args: impl IntoIterator<Item = Id>) -> Self {
        let mut node = Self { head, args: Args::new() };
        args.into_iter().for_each(|arg| node.args.push(arg));
        node
    }
}

// egg clones every node several times, and the derived clone copies the arguments one by one.
impl Clone for Node {
    #[inline]
    fn clone(&self) -> Self {
        let args = match self.args[..] {
            [] => Args::new(),
            [a] => Args::from_buf_and_len([a; 4], 1),
            [a, b] => Args::from_buf_and_len([a, b, b, b], 2),
            [a, b, c] => Args::from_buf_and_len([a, b, c, c], 3),
            _ => Args::from_slice(&self.args),
        };
        Self { head: self.head.clone(), args }
    }
}

impl Language for Node {
    type Discriminant = std::mem::Discriminant<Head>;

    fn discriminant(&self) -> Self::Discriminant {
        std::mem::discriminant(&self.head)
    }

    fn matches(&self, other: &Self) -> bool {
        self.head == other.head && self.args.len() == other.args.len()
    }

    fn children(&self) -> &[Id] {
        &self.args
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.args
    }
}

/// Numbers the names of one line. egg's own symbols are never freed, so a long file would fill memory with them.
#[derive(Clone, Debug, Default)]
pub struct Names {
    names: Vec<Name>,
    numbers: FxHashMap<Name, u32>,
    opaque: FxHashMap<u32, Expr>,
    numbers_of_opaque: FxHashMap<Expr, u32>,
}

impl Names {
    pub fn number(&mut self, name: &Name) -> u32 {
        if let Some(number) = self.numbers.get(name) {
            return *number;
        }
        let number = self.names.len() as u32;
        self.names.push(name.clone());
        self.numbers.insert(name.clone(), number);
        number
    }

    /// Names a call that the graph must not look into, such as a derivative that could not be taken.
    pub fn number_of_opaque(&mut self, call: &Expr) -> u32 {
        // Shared subterms can make the text of a call far too long to write.
        const LARGEST_NAMED_BY_TEXT: u64 = 1000;
        if let Some(number) = self.numbers_of_opaque.get(call) {
            return *number;
        }
        let is_short = call.size() <= LARGEST_NAMED_BY_TEXT;
        let name = if is_short { call.to_string() } else { format!("call'{}", self.opaque.len()) };
        let number = self.number(&name.into());
        self.opaque.insert(number, call.clone());
        self.numbers_of_opaque.insert(call.clone(), number);
        number
    }

    pub fn opaque(&self, number: u32) -> Option<&Expr> {
        self.opaque.get(&number)
    }

    pub fn name(&self, number: u32) -> &Name {
        &self.names[number as usize]
    }
}
