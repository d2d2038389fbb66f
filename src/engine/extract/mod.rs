//! Finds the cheapest way to print a class.
//!
//! `b^-1` is cheaper inside `a/b` than alone, and `-1*b` inside `a - b`, so each class is priced four ways: plain,
//! negated, inverted and both.

mod dag;
mod faults;
mod number;
mod power;
mod prices;
mod product;
mod shared;
mod sum;
mod sweep;
mod write;

use std::cell::Cell;

use egg::Id;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::Graph;
use super::graph::node::Head;
use super::graph::profile::SYMBOL;
use crate::cost::{Cost, Kind, Style};
use crate::expr::{Expr, Op, Rational};
use crate::limits::recurse;
use faults::{Makeup, Traits};
use prices::{INFINITE, Price, Prices, tie};

/// What is printed of a class. The flags combine by exclusive or.
type View = usize;
const PLAIN: View = 0;
const NEGATED: View = 1;
const INVERTED: View = 2;

/// Each use of a shared chain is a copy once it is opened, so only so many operands are, beyond one for each class.
const MOST_SPLICED: usize = 1 << 20;
/// What one class takes once it is written out.
const WRITTEN_BYTES: u64 = 80;

pub struct Extractor<'a, 'p> {
    graph: &'a Graph<'p>,
    prices: Prices<'a>,
    scope: Scope,
    /// Set if faults have a price.
    style: Option<Style>,
    /// The root is first.
    entries: Vec<Entry>,
    /// By representative.
    positions: FxHashMap<Id, usize>,
    /// Entries, each after those that it holds, cycles aside.
    order: Vec<usize>,
    /// None while it is being written.
    written: FxHashMap<(usize, View), Option<Expr>>,
    /// How many more operands of inner sums and products may be opened into outer ones.
    splices: Cell<usize>,
    /// Writing has come back to what it was writing, or to a view with no price.
    is_stuck: bool,
    /// Constants are priced as if rounded, but written precisely enough to work on with.
    keeps_precise: bool,
}

#[derive(Clone, Copy)]
pub struct Scope {
    pub only_representatives: bool,
    pub rounding: Option<u32>,
}

struct Entry {
    class: Id,
    forms: SmallVec<[Form; 1]>,
    best: [Best; 4],
    value: Option<Rational>,
    is_nonzero: bool,
    /// It will be printed as one rounded number.
    is_rounded: bool,
    /// A polynomial that the input did not write as a product, so that in a sum it should be multiplied out.
    must_not_nest: bool,
    makeup: Makeup,
    /// The only form allowed, while alternatives are tried.
    forced: Option<usize>,
    /// It is paid for once, so it is not opened into the chains that hold it.
    is_repeated: bool,
    /// The last sweep that made it cheaper.
    changed: usize,
}

#[derive(Clone)]
struct Form {
    id: Id,
    args: SmallVec<[usize; 3]>,
}

#[derive(Clone, Copy)]
struct Best {
    price: Price,
    choice: Choice,
    shape: Shape,
    traits: Traits,
}

#[derive(Clone, Copy, PartialEq)]
enum Choice {
    Form(usize),
    /// A minus sign before the opposite view.
    Minus,
    /// `1/` or `-1/` before the inverse view.
    OneOver {
        negative: bool,
    },
    Rounded,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Simple,
    Sum,
    /// A product or power with a sum in it.
    Bracketed,
}

const UNPRICED: Best = Best { price: INFINITE, choice: Choice::Minus, shape: Shape::Simple, traits: Traits::NONE };

impl<'a, 'p> Extractor<'a, 'p> {
    pub fn new(graph: &'a Graph<'p>, cost: &'a Cost, scope: Scope, root: Id) -> Self {
        let room = graph.egraph.number_of_classes().min(if scope.only_representatives { 8 } else { 256 });
        let (entries, order) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let (positions, written) = (
            FxHashMap::with_capacity_and_hasher(room, Default::default()),
            FxHashMap::with_capacity_and_hasher(room.min(28), Default::default()),
        );
        let mut extractor = Self {
            graph,
            prices: Prices::new(cost),
            scope,
            style: (*cost.kind() == Kind::Readable).then_some(graph.mode().style),
            entries,
            positions,
            order,
            written,
            splices: Cell::new(0),
            is_stuck: false,
            keeps_precise: false,
        };
        extractor.enter(root);
        extractor.sweep();
        extractor
    }

    /// None if every form is too large to price.
    pub fn best(&mut self) -> Option<Expr> {
        self.best_view(PLAIN)
    }

    /// The best form with each constant that it would round exact if it is short, or else with digits to spare.
    pub fn best_with_spare_digits(&mut self) -> Option<Expr> {
        self.keeps_precise = true;
        self.best()
    }

    /// The forms that were last written, but for numbers and names.
    pub fn written_forms(&self) -> impl Iterator<Item = Id> {
        self.written.keys().filter_map(|&(position, view)| {
            let entry = &self.entries[position];
            let Choice::Form(form) = entry.best[view].choice else { return None };
            Some(&entry.forms[form]).filter(|form| entry.value.is_none() && !form.args.is_empty()).map(|form| form.id)
        })
    }

    fn best_view(&mut self, view: View) -> Option<Expr> {
        // An opened chain is laid out afresh, which can call for views that its price did not rest on.
        [MOST_SPLICED + self.len(), 0].into_iter().find_map(|splices| {
            self.written.clear();
            (self.splices, self.is_stuck) = (Cell::new(splices), false);
            Some(self.write(0, view)).filter(|_| !self.is_stuck)
        })
    }

    /// The classes of the form last written, each with another form of it.
    pub fn alternatives(&self) -> Vec<(usize, usize)> {
        let mut seen = vec![false; self.entries.len()];
        let (mut pending, mut alternatives) = (std::collections::VecDeque::from([0]), Vec::new());
        while let Some(position) = pending.pop_front() {
            let entry = &self.entries[position];
            let Some(chosen) =
                entry.best.iter().find_map(|best| if let Choice::Form(form) = best.choice { Some(form) } else { None })
            else {
                continue;
            };
            alternatives.extend((0..entry.forms.len()).filter(|form| *form != chosen).map(|form| (position, form)));
            pending.extend(entry.forms[chosen].args.iter().filter(|arg| !std::mem::replace(&mut seen[**arg], true)));
        }
        alternatives
    }

    /// By representative, the form of each class that was last written, or else its cheapest.
    pub fn chosen_forms(&self) -> FxHashMap<Id, Id> {
        let chosen = |(position, entry): (usize, &Entry)| {
            let forms = (0..4).filter_map(|view| {
                if let Choice::Form(form) = entry.best[view].choice { Some((view, form)) } else { None }
            });
            let (_, form) = forms
                .min_by_key(|(view, _)| (!self.written.contains_key(&(position, *view)), entry.best[*view].price))?;
            Some((entry.class, entry.forms[form].id))
        };
        self.entries.iter().enumerate().filter_map(chosen).collect()
    }

    /// Allows a class only one of its forms, or all again, and tells what was allowed before.
    pub fn force(&mut self, position: usize, form: Option<usize>) -> Option<usize> {
        let before = std::mem::replace(&mut self.entries[position].forced, form);
        self.sweep();
        before
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Adds a class that has no entry yet, with all that it holds.
    fn enter(&mut self, class: Id) -> usize {
        let graph = self.graph;
        let data = graph.class(class);
        let position = self.entries.len();
        self.positions.insert(data.representative, position);
        let is_rounded = self.scope.rounding.is_some() && data.profile.is_constant() && data.facts.real;
        let is_typed_product =
            |form: &Id| graph.is_loaded(*form) && matches!(graph.node(*form).head, Head::Mul | Head::Pow);
        self.entries.push(Entry {
            class: data.representative,
            forms: SmallVec::new(),
            best: [UNPRICED; 4],
            value: data.facts.value.clone(),
            is_nonzero: data.facts.range.nonzero,
            is_rounded,
            must_not_nest: self.prices.is_textbook
                && data.profile.polynomial
                && !data.profile.is_constant()
                && !data.forms.iter().any(is_typed_product),
            makeup: Makeup::default(),
            forced: None,
            is_repeated: false,
            changed: 0,
        });
        let is_leaf = graph.node(data.representative).args.is_empty();
        let is_short = is_leaf
            && data.profile.weight
                <= if data.facts.value.as_ref().is_some_and(Rational::is_integer) { SYMBOL } else { 3 * SYMBOL };
        let ids = match (is_rounded && !is_leaf, is_short || is_rounded || self.scope.only_representatives) {
            (true, _) => &[],
            (false, true) => std::slice::from_ref(&data.representative),
            (false, false) => &data.forms[..],
        };
        for id in ids {
            let mut args = SmallVec::new();
            for arg in &graph.node(*id).args {
                let known = self.positions.get(&graph.representative(*arg)).copied();
                args.push(known.unwrap_or_else(|| recurse(|| self.enter(*arg))));
            }
            self.entries[position].forms.push(Form { id: *id, args });
        }
        // Ties then fall the same way whatever order the classes were merged in.
        self.entries[position].forms.sort_by_key(|form| form.id);
        if self.style.is_some() {
            self.entries[position].makeup = self.makeup(&self.entries[position]);
        }
        self.order.push(position);
        position
    }

    /// The form by which a view is printed, if it has this head and may be spliced into a chain of the same.
    fn spliced(&self, position: usize, view: View, head: &Head) -> Option<&Form> {
        let entry = &self.entries[position];
        let Choice::Form(index) = entry.best[view].choice else { return None };
        let form = &entry.forms[index];
        if entry.is_repeated || self.graph.node(form.id).head != *head || !self.graph.program.laws.of(head).associative
        {
            return None;
        }
        self.splices.set(self.splices.get().checked_sub(form.args.len())?);
        Some(form)
    }
}

impl Best {
    /// What brackets add to it as a factor or a base.
    fn bracket(&self) -> Price {
        if self.shape == Shape::Sum { tie::BRACKET } else { 0 }
    }
}

impl Shape {
    fn inside_product(self) -> Self {
        if self == Self::Simple { Self::Simple } else { Self::Bracketed }
    }
}

impl Graph<'_> {
    /// The representative of a class, exactly.
    pub fn written(&self, class: Id) -> Option<Expr> {
        let scope = Scope { only_representatives: true, rounding: None };
        self.check_limits().ok()?;
        let cost = Cost::of(Kind::Readable);
        let mut extractor = Extractor::new(self, &cost, scope, class);
        self.budget.keep(WRITTEN_BYTES * extractor.len() as u64).ok()?;
        extractor.best()
    }

    pub fn op_of(&self, head: &Head) -> Op {
        head.op(&self.egraph.analysis.names)
    }
}
