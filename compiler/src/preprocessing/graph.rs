//! A preprocessing automaton as a graph, and its packing into the form that engines run.
//!
//! The nodes are the states, then the exits. Each state has one edge for each digit, and an exit has
//! none. Nodes and edges are numbered in the order that they were added, which no hash table decides,
//! so the same system gives the same bytes everywhere.

use std::ops::Index;

use numsys_plan::Automaton;
use numsys_spec::Rule;
use petgraph::graph::{DiGraph, NodeIndex};

/// A state or an exit of an [`AutomatonGraph`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// Digit indices with the value of all that was read, and no leading zero. A state holds this word
    /// back. An exit gives it as the start of the normalised divisor.
    pub word: Vec<u8>,
    /// Whether preprocessing ends here.
    pub is_exit: bool,
}

impl Node {
    /// The state in which nothing is held back.
    pub(super) const START: Node = Node {
        word: Vec::new(),
        is_exit: false,
    };
}

/// One edge that leaves a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// The index of the digit read.
    pub digit: u8,
    /// A state or an exit.
    pub target: NodeIndex,
}

/// The states and exits of a preprocessing automaton, with the digits that lead between them.
///
/// Node i is state i of the packed [`Automaton`]. Node 0 is the start, whose word is empty.
#[derive(Clone, Debug)]
pub struct AutomatonGraph {
    digraph: DiGraph<Node, u8>,
    digits: usize,
}

impl AutomatonGraph {
    /// `digraph` has its states before its exits, and its edges by state and then by digit.
    pub(super) fn new(digraph: DiGraph<Node, u8>, digits: usize) -> AutomatonGraph {
        let graph = AutomatonGraph { digraph, digits };
        assert!(graph.states().all(|state| !graph[state].is_exit));
        assert!(graph.exits().all(|exit| graph[exit].is_exit));
        graph
    }

    /// The graph for petgraph's algorithms. An edge's weight is the index of its digit, and the edges
    /// are in order of state and then of digit.
    pub fn digraph(&self) -> &DiGraph<Node, u8> {
        &self.digraph
    }

    /// The states, the start first.
    pub fn states(&self) -> impl ExactSizeIterator<Item = NodeIndex> + use<> {
        (0..self.digraph.edge_count() / self.digits).map(NodeIndex::new)
    }

    /// The exits.
    pub fn exits(&self) -> impl ExactSizeIterator<Item = NodeIndex> + use<> {
        (self.states().len()..self.digraph.node_count()).map(NodeIndex::new)
    }

    /// The edges that leave `state`, by ascending digit.
    pub fn transitions(&self, state: NodeIndex) -> impl Iterator<Item = Step> {
        let first = state.index() * self.digits;
        let edges = &self.digraph.raw_edges()[first..][..self.digits];
        edges.iter().map(|edge| Step {
            digit: edge.weight,
            target: edge.target(),
        })
    }

    /// Each state's word and next digit, with what the automaton turns them into, where the two
    /// differ. A right side that starts with 0 is shorter; any other is a second spelling.
    pub fn rules(&self, zero: u8) -> Vec<Rule> {
        let mut rules = Vec::new();
        // The start only drops zeros, which needs no rule.
        for state in self.states().skip(1) {
            for Step { digit, target } in self.transitions(state) {
                let from = [&self[state].word[..], &[digit]].concat();
                let word = &self[target].word[..];
                let to = [&vec![zero; from.len().saturating_sub(word.len())], word].concat();
                if from != to {
                    rules.push(Rule { from, to });
                }
            }
        }
        rules
    }

    /// The word of each exit.
    pub(super) fn exit_words(&self) -> Vec<&[u8]> {
        self.exits().map(|exit| &self[exit].word[..]).collect()
    }

    /// The byte strings that engines read. The limits on transitions keep every node within a `u16`.
    pub(super) fn packed(&self) -> Automaton {
        let words = self.exit_words();
        let window = words.iter().map(|word| word.len()).max().unwrap_or(0);
        let mut exits = Vec::new();
        for word in words {
            exits.push(word.len() as u8);
            exits.extend(word);
            exits.resize(exits.len() + window - word.len(), 0);
        }
        let edges = self.digraph.raw_edges().iter();
        let transitions = edges.flat_map(|edge| (edge.target().index() as u16).to_le_bytes());
        Automaton {
            digits: self.digits,
            states: self.states().len(),
            window,
            transitions: transitions.collect(),
            exits: exits.into(),
        }
    }
}

impl Index<NodeIndex> for AutomatonGraph {
    type Output = Node;

    fn index(&self, node: NodeIndex) -> &Node {
        &self.digraph[node]
    }
}

impl PartialEq for AutomatonGraph {
    /// Equal node for node, and not merely isomorphic.
    fn eq(&self, other: &Self) -> bool {
        self.digits == other.digits
            && self.digraph.node_weights().eq(other.digraph.node_weights())
            && self
                .states()
                .all(|state| self.transitions(state).eq(other.transitions(state)))
    }
}
