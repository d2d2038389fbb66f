//! The e-class analysis: what is proved of a class, its forms, and which of them represents it.

use egg::{Analysis, DidMerge, Id};
use smallvec::SmallVec;

use super::facts::Facts;
use super::node::{Names, Node};
use super::profile::Profile;
use crate::cost::Style;

pub type EGraph = egg::EGraph<Node, Algebraic>;

/// How the numbers of a line are meant.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mode {
    pub complex: bool,
    /// The line was typed with decimals, so it gets decimals back.
    pub decimals: bool,
    /// Constants will be printed as one number each, with so many digits.
    pub rounding: Option<u32>,
    pub style: Style,
}

#[derive(Debug)]
pub struct Algebraic {
    pub mode: Mode,
    pub names: Names,
    /// Facts that cannot both hold have met: the input has no value, or a rule is wrong.
    pub contradiction: bool,
    /// The [features](super::features) of the heads of all nodes.
    pub heads: u64,
    /// Kept here and not in egg's table of classes, where each look would cost a hash.
    classes: Vec<Class>,
    /// For each node, its class's place in `classes`. Looks far outnumber unions, so a union updates it at once.
    places: Vec<u32>,
    /// For each node, the next one of its class, in a ring.
    neighbours: Vec<u32>,
}

/// What egg holds for a class, or brings to it.
#[derive(Clone, Debug)]
pub enum Data {
    /// One of its nodes.
    Member(Id),
    /// What follows for a node from new facts about its arguments.
    Facts(Box<Facts>),
}

#[derive(Debug)]
pub struct Class {
    pub facts: Facts,
    /// The lightest normal form. Sums and products are flattened through it, and it names the class in sorted nodes.
    pub representative: Id,
    /// The representative's node.
    pub shape: Node,
    pub profile: Profile,
    /// Whether there is a normal form yet: one on which no eager rule fires.
    pub has_normal_form: bool,
    /// The nodes worth extracting.
    pub forms: SmallVec<[Id; 4]>,
    /// The kinds of term that a pattern can find in the normal forms.
    pub features: u64,
    /// The last pass of saturation that came by.
    pub visited: u32,
    /// Whether the input applies a function to it.
    pub is_argument: bool,
    /// Whether it is a sum that the input has with the opposite signs.
    pub was_typed_negated: bool,
    /// Whether some node has it as an argument.
    pub is_used: bool,
    /// How many nodes it has.
    members: u32,
}

impl Class {
    fn preference(&self) -> impl Ord + use<> {
        (
            self.forms.is_empty() && !self.has_normal_form,
            !self.has_normal_form,
            self.profile.weight,
            self.representative,
        )
    }
}

impl Algebraic {
    pub fn new(mode: Mode, names: Names) -> Self {
        Self {
            mode,
            names,
            contradiction: false,
            heads: 0,
            classes: Vec::with_capacity(96),
            places: Vec::with_capacity(96),
            neighbours: Vec::with_capacity(96),
        }
    }

    fn place(&self, id: Id) -> usize {
        self.places[usize::from(id)] as usize
    }

    pub fn class(&self, id: Id) -> &Class {
        &self.classes[self.place(id)]
    }

    pub fn class_mut(&mut self, id: Id) -> &mut Class {
        let place = self.place(id);
        &mut self.classes[place]
    }

    /// With explanations on, egg gives a known node a new id without a call to `make`.
    pub fn note_alias(&mut self, id: Id, known: Id) {
        if usize::from(id) == self.places.len() {
            self.places.push(self.places[usize::from(known)]);
            self.neighbours.push(usize::from(id) as u32);
            self.neighbours.swap(id.into(), known.into());
            self.class_mut(known).members += 1;
        }
    }

    /// Gives the nodes of `other` the class of `kept`. Only the smaller side moves, so long chains of unions stay cheap.
    fn join(&mut self, kept: Id, other: Id) {
        let counts = [kept, other].map(|id| self.class(id).members);
        self.class_mut(kept).members = counts[0] + counts[1];
        let (staying, moving) = if counts[0] < counts[1] { (other, kept) } else { (kept, other) };
        let (from, place) = (self.place(kept), self.place(staying));
        if from != place {
            self.classes.swap(from, place);
        }
        let mut node = usize::from(moving);
        while self.places[node] as usize != place {
            self.places[node] = place as u32;
            node = self.neighbours[node] as usize;
        }
        self.neighbours.swap(kept.into(), other.into());
    }

    /// Of two classes that are about to merge, the one whose representative is to stay.
    fn better_represented(&self, mut places: [usize; 2]) -> usize {
        places.sort_by_key(|place| self.classes[*place].preference());
        let [better, worse] = places;
        if self.leads_to(&self.classes[better].shape, self.classes[worse].representative) { worse } else { better }
    }

    /// Whether a class lies below a node, by way of representatives. Such a node must not come to represent it.
    ///
    /// Weights rule that out nearly always, so in a huge term only the top is searched.
    pub fn leads_to(&self, node: &Node, class: Id) -> bool {
        const MOST_SEARCHED: usize = 256;
        let target = self.place(class);
        let mut found: SmallVec<[usize; 32]> = SmallVec::new();
        let (mut node, mut next) = (node, 0);
        while self.classes[target].is_used && found.len() < MOST_SEARCHED {
            for place in node.args.iter().map(|arg| self.place(*arg)) {
                if place == target {
                    return true;
                }
                if found.len() < MOST_SEARCHED && !self.classes[place].shape.args.is_empty() && !found.contains(&place)
                {
                    found.push(place);
                }
            }
            let Some(place) = found.get(next) else { break };
            (node, next) = (&self.classes[*place].shape, next + 1);
        }
        false
    }

    fn facts_of(&self, node: &Node) -> Facts {
        let mut args: SmallVec<[&Facts; 8]> = SmallVec::new();
        node.args.iter().for_each(|arg| args.push(&self.class(*arg).facts));
        Facts::of(&node.head, &args, self.mode.complex)
    }
}

impl Analysis<Node> for Algebraic {
    type Data = Data;

    fn make(egraph: &mut EGraph, node: &Node, id: Id) -> Data {
        let (facts, profile) = (egraph.analysis.facts_of(node), Profile::of(egraph, node));
        node.args.iter().for_each(|arg| egraph.analysis.class_mut(*arg).is_used = true);
        egraph.analysis.heads |= super::features::of_head(&node.head);
        let Self { classes, places, neighbours, .. } = &mut egraph.analysis;
        places.push(classes.len() as u32);
        neighbours.push(usize::from(id) as u32);
        classes.push(Class {
            facts,
            representative: id,
            shape: node.clone(),
            profile,
            has_normal_form: false,
            forms: SmallVec::from_slice(&[id]),
            features: 0,
            visited: 0,
            is_argument: false,
            was_typed_negated: false,
            is_used: false,
            members: 1,
        });
        Data::Member(id)
    }

    fn remake(egraph: &mut EGraph, node: &Node, _: Id) -> Data {
        Data::Facts(Box::new(egraph.analysis.facts_of(node)))
    }

    fn merge(&mut self, kept: &mut Data, other: Data) -> DidMerge {
        let Data::Member(member) = *kept else { unreachable!("a class holds one of its nodes") };
        let place = self.place(member);
        let (kept, facts) = match &other {
            Data::Facts(facts) => (&mut self.classes[place], &**facts),
            Data::Member(other) => {
                let places = [place, self.place(*other)];
                let takes_over = self.better_represented(places) == places[1];
                let [kept, other] = self.classes.get_disjoint_mut(places).expect("egg merges two classes");
                if takes_over {
                    (kept.representative, kept.profile) = (other.representative, other.profile);
                    std::mem::swap(&mut kept.shape, &mut other.shape);
                }
                kept.has_normal_form |= other.has_normal_form;
                kept.is_used |= other.is_used;
                kept.forms.extend_from_slice(&std::mem::take(&mut other.forms));
                kept.features |= other.features;
                kept.visited = kept.visited.max(other.visited);
                kept.is_argument |= other.is_argument;
                kept.was_typed_negated |= other.was_typed_negated;
                (kept, &other.facts)
            }
        };
        self.contradiction |= kept.facts.contradicts(facts);
        let learned = kept.facts.learn(facts);
        let outcome = DidMerge(learned, kept.facts.summary() != facts.summary());
        if let Data::Member(other) = other {
            self.join(member, other);
        }
        outcome
    }
}
