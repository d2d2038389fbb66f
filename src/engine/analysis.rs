//! The e-class analysis: what is proved of a class, its forms, and which of them represents it.

use egg::{Analysis, DidMerge, Id};
use smallvec::SmallVec;

use super::facts::Facts;
use super::look::Look;
use super::node::{Names, Node};

pub type EGraph = egg::EGraph<Node, Algebraic>;

/// How the numbers of a line are meant.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    pub complex: bool,
    /// The line was typed with decimals, so it gets decimals back.
    pub decimals: bool,
    /// Constants will be printed as one number each, with so many digits.
    pub rounding: Option<u32>,
}

#[derive(Debug)]
pub struct Algebraic {
    pub mode: Mode,
    pub names: Names,
    /// Facts that cannot both hold have met: the input has no value, or a rule is wrong.
    pub contradiction: bool,
}

#[derive(Clone, Debug)]
pub struct Class {
    pub facts: Facts,
    /// The lightest normal form. Sums and products are flattened through it, and it names the class in sorted nodes.
    pub representative: Id,
    pub look: Look,
    /// Whether there is a normal form yet: one on which no eager rule fires.
    pub has_normal_form: bool,
    /// The nodes worth extracting.
    pub forms: SmallVec<[Id; 4]>,
    /// The kinds of term that a pattern can find in the normal forms.
    pub marks: u64,
    /// The last pass of saturation that came by.
    pub visited: u32,
    /// Whether the input applies a function to it.
    pub is_argument: bool,
}

fn facts_of(egraph: &EGraph, node: &Node) -> Facts {
    let args: SmallVec<[&Facts; 8]> = node.args.iter().map(|arg| &egraph[*arg].data.facts).collect();
    Facts::of(&node.head, &args, egraph.analysis.mode.complex)
}

impl Class {
    fn new(facts: Facts, id: Id, look: Look, forms: SmallVec<[Id; 4]>) -> Self {
        Self {
            facts,
            representative: id,
            look,
            has_normal_form: false,
            forms,
            marks: 0,
            visited: 0,
            is_argument: false,
        }
    }

    fn preference(&self) -> impl Ord + use<> {
        (!self.has_normal_form, self.look.weight, self.representative)
    }
}

impl Analysis<Node> for Algebraic {
    type Data = Class;

    fn make(egraph: &mut EGraph, node: &Node, id: Id) -> Class {
        Class::new(facts_of(egraph, node), id, Look::of(egraph, node), smallvec::smallvec![id])
    }

    fn remake(egraph: &mut EGraph, node: &Node, id: Id) -> Class {
        Class::new(facts_of(egraph, node), id, Look::HEAVIEST, SmallVec::new())
    }

    fn merge(&mut self, kept: &mut Class, other: Class) -> DidMerge {
        self.contradiction |= kept.facts.contradicts(&other.facts);
        if other.preference() < kept.preference() && !other.forms.is_empty() {
            (kept.representative, kept.look, kept.has_normal_form) =
                (other.representative, other.look, other.has_normal_form);
        }
        kept.forms.extend_from_slice(&other.forms);
        kept.marks |= other.marks;
        kept.visited = kept.visited.max(other.visited);
        kept.is_argument |= other.is_argument;
        let learned = kept.facts.learn(&other.facts);
        DidMerge(learned, kept.facts.summary() != other.facts.summary())
    }
}
