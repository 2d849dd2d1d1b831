//! Whether 0 = 0.z₁z₂… with z₁ ≠ 0. If so, a divisor needs more than a shift to be normalised.
//!
//! A prefix, read as an integer v, goes on to such a representation exactly when −v is in T. The
//! search follows v ← βv + z exactly, and drops each v that is proved to be too far out. The values
//! that remain are the nodes of a graph. A path to 0 or into a cycle is a representation, and a finite
//! graph with neither proves that there is none. Where the values never repeat, an OL witness can
//! still show that −v is in T. In a transcendental base they never do, and each v is only enclosed.
//! The cost is #𝒜 exact sums for each node, and the nodes are limited.

use std::collections::HashMap;

use numsys_algebra::Element;
use numsys_spec::System;
use petgraph::Direction;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::Witness;
use crate::geometry::Geometry;
use crate::outward::Ball;
use crate::preprocessing::{self, Derived};

/// The values that the search keeps, times the degree of their field.
const MAX_COORDINATES: usize = 8_000;
/// The size of a value, in bits, past which it is not followed.
const MAX_BITS: usize = 1024;
/// The digits of a prefix that are given, at least.
const PREFIX_DIGITS: usize = 12;

/// Whether 0 has a representation with a digit other than 0. Words are digit indices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ZeroRepresentation {
    /// 0.`digits`, and then `repeat` for ever, is 0.
    Found {
        /// What comes once.
        digits: Vec<u8>,
        /// Empty if the representation is finite.
        repeat: Vec<u8>,
    },
    /// One is proved to exist, and to start with these digits.
    Prefix(Vec<u8>),
    /// It is proved that there is none.
    OnlyTrivial,
    /// The search ended with neither proof.
    Undecided,
}

pub(super) fn decide(
    system: &System,
    geometry: &Geometry,
    witness: Option<&Witness>,
) -> ZeroRepresentation {
    // A shift alone bounds divisors away from 0 only if there is none.
    if let Derived::Found(_) = preprocessing::derive(system, geometry, 1) {
        return ZeroRepresentation::OnlyTrivial;
    }
    let mut prefixes = Prefixes {
        system,
        geometry,
        graph: DiGraph::new(),
        is_complete: true,
    };
    let found = prefixes.explore().or_else(|| prefixes.periodic());
    match found.or_else(|| prefixes.by_witness(witness?)) {
        Some(found) => found,
        None if prefixes.is_complete => ZeroRepresentation::OnlyTrivial,
        None => ZeroRepresentation::Undecided,
    }
}

/// The value v of a prefix.
#[derive(Clone)]
struct Value {
    /// `None` in a transcendental base, where no two prefixes have one value, and none has 0.
    exact: Option<Element>,
    ball: Ball,
}

/// The prefixes that may go on to represent 0.
struct Prefixes<'a> {
    system: &'a System,
    geometry: &'a Geometry,
    /// Nodes are added breadth first, from the empty prefix. An edge's weight is its digit's index.
    graph: DiGraph<Value, u8>,
    /// Whether no value that may lead to a representation was left out.
    is_complete: bool,
}

impl Prefixes<'_> {
    /// Builds the graph. Stops at the shortest finite representation, if it meets one.
    fn explore(&mut self) -> Option<ZeroRepresentation> {
        let (system, geometry) = (self.system, self.geometry);
        // Positive digits first, so that a representation starts as people would write it.
        let mut digits: Vec<usize> = (0..system.digits.len()).collect();
        digits.sort_by(|&a, &b| geometry.digits[b].re.total_cmp(&geometry.digits[a].re));
        let mut known = HashMap::new();
        let empty = self.graph.add_node(Value {
            exact: Some(system.field.zero()),
            ball: Ball::exact(0.0, 0.0),
        });
        let mut node = empty;
        while let Some(prefix) = self.graph.node_weight(node) {
            let shifted = self.shifted(prefix);
            for &index in &digits {
                let digit = index as u8;
                let is_leading_zero = node == empty && digit == system.zero;
                if is_leading_zero || self.is_too_far_out(shifted.ball + geometry.digits[index]) {
                    continue;
                }
                let value = self.plus_digit(&shifted, index);
                if value.exact.as_ref().is_some_and(Element::is_zero) {
                    let (digits, repeat) = ([self.word(node), vec![digit]].concat(), Vec::new());
                    return Some(ZeroRepresentation::Found { digits, repeat });
                }
                if let Some(target) = self.node_of(value, &mut known) {
                    self.graph.add_edge(node, target, digit);
                }
            }
            node = NodeIndex::new(node.index() + 1);
        }
        None
    }

    /// The node of `value`, unless it is new and past the limits. `known` is never iterated.
    fn node_of(
        &mut self,
        value: Value,
        known: &mut HashMap<Element, NodeIndex>,
    ) -> Option<NodeIndex> {
        if let Some(&node) = value.exact.as_ref().and_then(|exact| known.get(exact)) {
            return Some(node);
        }
        let is_full = self.graph.node_count() * self.system.field.degree() >= MAX_COORDINATES;
        let is_too_long = (value.exact.as_ref()).is_some_and(|exact| exact.bit_size() > MAX_BITS);
        if is_full || is_too_long {
            self.is_complete = false;
            return None;
        }
        let exact = value.exact.clone();
        let node = self.add_node(value);
        known.extend(exact.map(|exact| (exact, node)));
        Some(node)
    }

    fn add_node(&mut self, mut value: Value) -> NodeIndex {
        value.ball = self.tightest(&value);
        self.graph.add_node(value)
    }

    fn tightest(&self, value: &Value) -> Ball {
        let exact = value.exact.as_ref();
        exact.map_or(value.ball, |exact| Ball::of(&self.system.field, exact))
    }

    /// βv.
    fn shifted(&self, value: &Value) -> Value {
        let factors = value.exact.as_ref().zip(self.system.algebraic_base());
        Value {
            exact: factors.map(|(exact, base)| self.system.field.mul(exact, base)),
            ball: value.ball * self.geometry.base,
        }
    }

    fn plus_digit(&self, value: &Value, index: usize) -> Value {
        Value {
            exact: (value.exact.as_ref()).map(|exact| exact + &self.system.digits[index].value),
            ball: value.ball + self.geometry.digits[index],
        }
    }

    /// Whether a line is proved to part −v from T.
    fn is_too_far_out(&self, v: Ball) -> bool {
        let direction = Ball::exact(-v.re, v.im);
        v.length() > v.radius && (direction * -v).real().low > self.geometry.reach(direction)
    }

    /// A shortest prefix with the value of `node`. Each node's oldest edge is the one that found it.
    fn word(&self, mut node: NodeIndex) -> Vec<u8> {
        let incoming = |node| self.graph.edges_directed(node, Direction::Incoming);
        let mut word = Vec::new();
        while let Some(edge) = incoming(node).min_by_key(EdgeRef::id) {
            word.push(*edge.weight());
            node = edge.source();
        }
        word.reverse();
        word
    }

    /// For each node, whether an endless path starts there: whether it can reach a cycle.
    fn endless_nodes(&self) -> Vec<bool> {
        let mut is_endless = vec![false; self.graph.node_count()];
        // Each component comes after all those that it leads to.
        for component in kosaraju_scc(&self.graph) {
            let node = component[0];
            let mut successors = self.graph.neighbors(node);
            if component.len() > 1
                || successors.any(|next| next == node || is_endless[next.index()])
            {
                component
                    .iter()
                    .for_each(|node| is_endless[node.index()] = true);
            }
        }
        is_endless
    }

    /// An eventually periodic representation, if the graph has a cycle.
    ///
    /// Any endless path spells one. To keep it short, this one closes its cycle as soon as it can, and
    /// otherwise goes to the node that was found first.
    fn periodic(&self) -> Option<ZeroRepresentation> {
        let is_endless = self.endless_nodes();
        // For each node on the path, the number of digits before it.
        let mut places = vec![None; self.graph.node_count()];
        let (mut digits, mut node) = (Vec::new(), NodeIndex::new(0));
        loop {
            if let Some(place) = places[node.index()] {
                let repeat = digits.split_off(place);
                return Some(ZeroRepresentation::Found { digits, repeat });
            }
            places[node.index()] = Some(digits.len());
            let onward = self
                .graph
                .edges(node)
                .filter(|edge| is_endless[edge.target().index()]);
            let edge = onward
                .min_by_key(|edge| (places[edge.target().index()].is_none(), edge.target()))?;
            digits.push(*edge.weight());
            node = edge.target();
        }
    }

    /// The first prefix that `witness` shows to go on to a representation, with some more of its digits.
    fn by_witness(&self, witness: &Witness) -> Option<ZeroRepresentation> {
        let goes_on = |v: Ball| witness.represents(self.geometry, -v);
        let mut not_empty = self.graph.node_indices().skip(1);
        let start = not_empty.find(|&node| goes_on(self.graph[node].ball))?;
        let (mut word, mut value) = (self.word(start), self.graph[start].clone());
        while word.len() < PREFIX_DIGITS {
            let shifted = self.shifted(&value);
            let ball = self.tightest(&shifted);
            let Some(digit) = self.geometry.digits.iter().position(|&a| goes_on(ball + a)) else {
                break;
            };
            word.push(digit as u8);
            value = self.plus_digit(&shifted, digit);
        }
        Some(ZeroRepresentation::Prefix(word))
    }
}
