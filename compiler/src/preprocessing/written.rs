//! The automaton of the rules that a spec writes.
//!
//! After each digit, the rules are applied to the front of the word until none can be. If what is left
//! begins some rule's left side, it is a state, and more must be read. Otherwise it is an exit. States
//! that no digits tell apart are then merged, by Moore's algorithm, whose rounds each cost one pass
//! over the transitions.

use std::collections::{BTreeMap, BTreeSet};

use numsys_spec::Rule;
use petgraph::graph::{DiGraph, NodeIndex};

use super::graph::{AutomatonGraph, Node};
use crate::limits::MAX_WRITTEN_TRANSITIONS;

/// The rules, arranged for applying them.
struct Rewriter<'a> {
    /// The right side for each left side. Of two rules with one left side, it is the earlier's.
    replacements: BTreeMap<&'a [u8], &'a [u8]>,
    /// The proper prefixes of the left sides.
    prefixes: BTreeSet<&'a [u8]>,
    zero: u8,
}

impl<'a> Rewriter<'a> {
    fn new(rules: &'a [Rule], zero: u8) -> Self {
        let sides = |rule: &'a Rule| (&rule.from[..], &rule.to[..]);
        let prefixes = |rule: &'a Rule| (1..rule.from.len()).map(|end| &rule.from[..end]);
        Rewriter {
            replacements: rules.iter().rev().map(sides).collect(),
            prefixes: rules.iter().flat_map(prefixes).collect(),
            zero,
        }
    }

    /// Drops leading zeros and applies the shortest rule that fits, until none does. This ends,
    /// because the reader accepts only rules whose right side starts with 0.
    fn rewritten(&self, mut word: Vec<u8>) -> Vec<u8> {
        loop {
            word.drain(..word.iter().take_while(|&&digit| digit == self.zero).count());
            match (1..=word.len()).find_map(|end| self.replacements.get(&word[..end])) {
                Some(to) => word[..to.len()].copy_from_slice(to),
                None => return word,
            }
        }
    }

    /// Whether no further digit can make a rule apply to `word`.
    fn is_final(&self, word: &[u8]) -> bool {
        !word.is_empty() && !self.prefixes.contains(word)
    }
}

/// `None` if it is too large.
pub(super) fn graph(rules: &[Rule], digits: usize, zero: u8) -> Option<AutomatonGraph> {
    let rewriter = Rewriter::new(rules, zero);
    let mut graph = DiGraph::new();
    let mut nodes = BTreeMap::from([(Vec::new(), graph.add_node(Node::START))]);
    let mut state = NodeIndex::new(0);
    while let Some(node) = graph.node_weight(state) {
        if !node.is_exit {
            if graph.edge_count() + digits > MAX_WRITTEN_TRANSITIONS {
                return None;
            }
            for digit in (0..digits).map(|digit| digit as u8) {
                let word = rewriter.rewritten([&graph[state].word[..], &[digit]].concat());
                let target = *nodes.entry(word).or_insert_with_key(|word| {
                    let is_exit = rewriter.is_final(word);
                    graph.add_node(Node {
                        word: word.clone(),
                        is_exit,
                    })
                });
                graph.add_edge(state, target, digit);
            }
        }
        state = NodeIndex::new(state.index() + 1);
    }
    Some(minimised(&graph, digits))
}

/// One node for each class of equivalent nodes, with the word of the first that was met.
fn minimised(graph: &DiGraph<Node, u8>, digits: usize) -> AutomatonGraph {
    let (exits, states): (Vec<_>, Vec<_>) =
        graph.node_indices().partition(|&node| graph[node].is_exit);
    let classes = classes(graph, &states, &exits);
    let mut merged = DiGraph::new();
    let mut firsts = Vec::new();
    for &node in states.iter().chain(&exits) {
        if classes[node.index()] == merged.node_count() {
            merged.add_node(graph[node].clone());
            firsts.push(node);
        }
    }
    let class = |node: NodeIndex| NodeIndex::new(classes[node.index()]);
    for node in firsts {
        for (digit, target) in targets(graph, node).into_iter().enumerate() {
            merged.add_edge(class(node), class(target), digit as u8);
        }
    }
    AutomatonGraph::new(merged, digits)
}

/// The class of each node. Classes are numbered by their first members, those of states first.
///
/// Each exit is a class of its own. The states start in one class, which is split until the members
/// of each class agree on the class that each digit leads to.
fn classes(graph: &DiGraph<Node, u8>, states: &[NodeIndex], exits: &[NodeIndex]) -> Vec<usize> {
    let (mut classes, mut count) = (vec![0; graph.node_count()], 1);
    loop {
        for (place, exit) in exits.iter().enumerate() {
            classes[exit.index()] = count + place;
        }
        let (mut refined, mut numbers) = (classes.clone(), BTreeMap::new());
        for &state in states {
            let nodes = std::iter::once(state).chain(graph.neighbors(state));
            let behaviour: Vec<usize> = nodes.map(|node| classes[node.index()]).collect();
            let unused = numbers.len();
            refined[state.index()] = *numbers.entry(behaviour).or_insert(unused);
        }
        if numbers.len() == count {
            return classes;
        }
        (classes, count) = (refined, numbers.len());
    }
}

/// Where each digit leads from `node`. petgraph lists the newest edge first.
fn targets(graph: &DiGraph<Node, u8>, node: NodeIndex) -> Vec<NodeIndex> {
    let mut targets: Vec<NodeIndex> = graph.neighbors(node).collect();
    targets.reverse();
    targets
}
