//! Whether 0 = 0.z₁z₂… with z₁ ≠ 0.
//!
//! A prefix, read as an integer v, goes on to such a representation exactly when −v is in T. The
//! search follows v ← βv + z exactly, and drops each v that is proved to be too far out. A path to
//! 0 or to a cycle is a representation, and a search that runs dry proves that there is none.
//! Where the values never repeat, an OL witness can still show that −v is in T.

use std::collections::HashMap;

use numsys_algebra::Element;
use numsys_spec::System;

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

struct Node {
    value: Element,
    ball: Ball,
    /// The node and digit by which it was first reached.
    parent: Option<(usize, u8)>,
    edges: Vec<(u8, usize)>,
}

/// Breadth first from the empty word, which is node 0.
struct Graph<'a> {
    system: &'a System,
    geometry: &'a Geometry,
    nodes: Vec<Node>,
    /// Whether no value that may lead to a representation was left out.
    is_complete: bool,
}

pub(super) fn decide(
    system: &System,
    geometry: &Geometry,
    witness: Option<&Witness>,
) -> ZeroRepresentation {
    // A shift alone bounds divisors away from 0 only if there is none.
    if matches!(
        preprocessing::derive(system, geometry, 1),
        Derived::Found(_)
    ) {
        return ZeroRepresentation::OnlyTrivial;
    }
    let mut graph = Graph {
        system,
        geometry,
        nodes: Vec::new(),
        is_complete: true,
    };
    let found = graph.explore().or_else(|| graph.lasso());
    match found.or_else(|| graph.prefix(witness?)) {
        Some(found) => found,
        None if graph.is_complete => ZeroRepresentation::OnlyTrivial,
        None => ZeroRepresentation::Undecided,
    }
}

impl Graph<'_> {
    /// The shortest finite representation, if one is met.
    fn explore(&mut self) -> Option<ZeroRepresentation> {
        let (system, geometry, field) = (self.system, self.geometry, &self.system.field);
        // Positive digits first, so that a representation starts as people would write it.
        let mut digits: Vec<usize> = (0..system.digits.len()).collect();
        digits.sort_by(|&a, &b| geometry.digits[b].re.total_cmp(&geometry.digits[a].re));
        let mut known = HashMap::new();
        self.push(field.zero(), None);
        let mut at = 0;
        while at < self.nodes.len() {
            let shifted = field.mul(&self.nodes[at].value, &system.base.value);
            for &index in &digits {
                let ball = self.nodes[at].ball * geometry.base + geometry.digits[index];
                let digit = index as u8;
                if (at == 0 && digit == system.zero) || self.is_beyond_cancelling(ball) {
                    continue;
                }
                let value = &shifted + &system.digits[index].value;
                if value.is_zero() {
                    let (digits, repeat) = ([self.word(at), vec![digit]].concat(), Vec::new());
                    return Some(ZeroRepresentation::Found { digits, repeat });
                }
                let is_full = self.nodes.len() * field.degree() >= MAX_COORDINATES;
                let target = match known.get(&value) {
                    Some(&target) => target,
                    None if is_full || value.bit_size() > MAX_BITS => {
                        self.is_complete = false;
                        continue;
                    }
                    None => {
                        known.insert(value.clone(), self.nodes.len());
                        self.push(value, Some((at, digit)))
                    }
                };
                self.nodes[at].edges.push((digit, target));
            }
            at += 1;
        }
        None
    }

    fn push(&mut self, value: Element, parent: Option<(usize, u8)>) -> usize {
        self.nodes.push(Node {
            ball: Ball::of(&self.system.field, &value),
            value,
            parent,
            edges: Vec::new(),
        });
        self.nodes.len() - 1
    }

    /// Whether a line is proved to part −v from T.
    fn is_beyond_cancelling(&self, v: Ball) -> bool {
        let direction = Ball::exact(-v.re, v.im);
        v.length() > v.radius && (direction * -v).real().low > self.geometry.reach(direction)
    }

    fn word(&self, mut node: usize) -> Vec<u8> {
        let mut word = Vec::new();
        while let Some((parent, digit)) = self.nodes[node].parent {
            word.push(digit);
            node = parent;
        }
        word.reverse();
        word
    }

    /// A path into a cycle, if there is one.
    fn lasso(&self) -> Option<ZeroRepresentation> {
        let mut sources = vec![Vec::new(); self.nodes.len()];
        for (source, node) in self.nodes.iter().enumerate() {
            node.edges
                .iter()
                .for_each(|edge| sources[edge.1].push(source));
        }
        // Dead ends are removed until only edges remain that start an endless path.
        let mut ways: Vec<usize> = self.nodes.iter().map(|node| node.edges.len()).collect();
        let mut dead: Vec<usize> = (0..ways.len()).filter(|&node| ways[node] == 0).collect();
        while let Some(node) = dead.pop() {
            for &source in &sources[node] {
                ways[source] -= 1;
                dead.extend((ways[source] == 0).then_some(source));
            }
        }
        let (mut digits, mut places, mut at) = (Vec::new(), vec![None; ways.len()], 0);
        loop {
            if let Some(place) = places[at] {
                let repeat = digits.split_off(place);
                return Some(ZeroRepresentation::Found { digits, repeat });
            }
            places[at] = Some(digits.len());
            let live = self.nodes[at].edges.iter().filter(|edge| ways[edge.1] > 0);
            let &(digit, next) = live.min_by_key(|edge| (places[edge.1].is_none(), edge.1))?;
            digits.push(digit);
            at = next;
        }
    }

    fn prefix(&self, witness: &Witness) -> Option<ZeroRepresentation> {
        let (system, field) = (self.system, &self.system.field);
        let goes_on = |v: Ball| witness.represents(self.geometry, -v);
        let start = (1..self.nodes.len()).find(|&node| goes_on(self.nodes[node].ball))?;
        let (mut word, mut value) = (self.word(start), self.nodes[start].value.clone());
        while word.len() < PREFIX_DIGITS {
            let shifted = field.mul(&value, &system.base.value);
            let ball = Ball::of(field, &shifted);
            let Some(digit) = self.geometry.digits.iter().position(|&a| goes_on(ball + a)) else {
                break;
            };
            word.push(digit as u8);
            value = &shifted + &system.digits[digit].value;
        }
        Some(ZeroRepresentation::Prefix(word))
    }
}
