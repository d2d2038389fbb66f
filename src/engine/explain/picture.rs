//! The e-graph of a line, written out for other tools.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde_json::json;

use crate::cost::Score;
use crate::engine::extract::{Extractor, Scope};
use crate::engine::graph::node::Head;
use crate::engine::search::Runner;
use crate::expr::{Expr, Op};

pub struct Picture {
    /// Each class's nodes.
    classes: BTreeMap<usize, Vec<PicturedNode>>,
    root: usize,
}

struct PicturedNode {
    label: String,
    args: Vec<usize>,
    /// What it adds to the cost of its arguments.
    cost: f64,
    is_extracted: bool,
}

impl Runner<'_> {
    /// The classes that the input's class leads to, with the forms that are on offer to the extractor.
    pub fn picture(&self) -> Picture {
        let graph = &self.graph;
        let scope = Scope { only_representatives: false, rounding: None };
        let mut extractor = Extractor::new(graph, &self.engine.cost, scope, self.root);
        if self.engine.cost.is_shared() {
            extractor.shared_forms();
        }
        extractor.best();
        let chosen = extractor.chosen_forms();
        let class_of = |id: egg::Id| usize::from(graph.representative(id));
        let mut picture = Picture { classes: BTreeMap::new(), root: class_of(self.root) };
        let mut pending = vec![(picture.root, true)];
        let mut extracted = std::collections::BTreeSet::new();
        while let Some((class, is_extracted)) = pending.pop() {
            let is_news = is_extracted && extracted.insert(class);
            if picture.classes.contains_key(&class) && !is_news {
                continue;
            }
            let choice = chosen.get(&class.into()).copied().unwrap_or(class.into());
            let pictured = |form: &egg::Id| {
                let node = graph.node(*form);
                let label = match (&node.head, graph.op_of(&node.head)) {
                    (Head::Number(value), _) => Expr::number_in(value, graph.mode().decimals).to_string(),
                    (_, Op::Variable(name) | Op::Apply(name)) => name.to_string(),
                    (Head::Constant(constant), _) => constant.name().into(),
                    (Head::Call(function), _) => function.name().into(),
                    (Head::Add, _) => "+".into(),
                    (Head::Mul, _) => "*".into(),
                    _ => "^".into(),
                };
                PicturedNode {
                    label,
                    args: node.args.iter().map(|arg| class_of(*arg)).collect(),
                    cost: Score::of_thousandths(extractor.own_weight(node)).value(),
                    is_extracted: is_extracted && *form == choice,
                }
            };
            let nodes: Vec<PicturedNode> = graph.class(class.into()).forms.iter().map(pictured).collect();
            pending.extend(nodes.iter().flat_map(|node| node.args.iter().map(|arg| (*arg, node.is_extracted))));
            picture.classes.insert(class, nodes);
        }
        picture
    }
}

impl Picture {
    /// For Graphviz: a dashed box for each class, and the extracted term filled in.
    pub fn to_dot(&self) -> String {
        let mut dot = String::from("digraph egraph {\n  compound=true\n");
        let mut edges = String::new();
        for (class, nodes) in &self.classes {
            let _ = writeln!(dot, "  subgraph cluster_{class} {{\n    style=dashed");
            for (index, node) in nodes.iter().enumerate() {
                let marking = if node.is_extracted { ", style=filled, fillcolor=gold" } else { "" };
                let _ =
                    writeln!(dot, "    n{class}_{index} [label={}, xlabel={}{marking}]", json!(node.label), node.cost);
                for (position, arg) in node.args.iter().enumerate() {
                    let head = if arg == class { String::new() } else { format!("lhead=cluster_{arg}, ") };
                    let label = if matches!(node.label.as_str(), "+" | "*") || node.args.len() == 1 {
                        String::new()
                    } else {
                        (position + 1).to_string()
                    };
                    let width = if node.is_extracted { 3 } else { 1 };
                    let _ = writeln!(
                        edges,
                        "  n{class}_{index} -> n{arg}_0 [{head}taillabel=\"{label}\", penwidth={width}]"
                    );
                }
            }
            dot += "  }\n";
        }
        dot + &edges + "}\n"
    }

    /// In the format of the `egraph-serialize` crate, with `extracted` added to each node.
    pub fn to_json(&self) -> String {
        let nodes = self.classes.iter().flat_map(|(class, nodes)| {
            nodes.iter().enumerate().map(move |(index, node)| {
                let children: Vec<String> = node.args.iter().map(|arg| format!("{arg}.0")).collect();
                let fields = json!({"op": node.label, "children": children, "eclass": class.to_string(), "cost": node.cost, "extracted": node.is_extracted});
                (format!("{class}.{index}"), fields)
            })
        });
        format!(
            "{:#}\n",
            json!({"nodes": nodes.collect::<serde_json::Map<_, _>>(), "root_eclasses": [self.root.to_string()]})
        )
    }
}
