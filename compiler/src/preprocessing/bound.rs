//! D_min: the least modulus of an exit word followed by any digits, by branch and bound.
//!
//! A word of k digits and value p leads only to p + β^−k·T, which lies beyond a line across the
//! direction of p. The least such bound over the words not yet extended holds at any time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::geometry::Geometry;
use crate::limits::MAX_BOUND_NODES;
use crate::outward::Ball;

/// The search ends once its bounds agree to this part of D_max.
const ACCURACY: f64 = 5e-11;
/// A divisor below this part of D_max counts as 0.
const NEGLIGIBLE: f64 = 1e-9;
/// The exits, nearest to 0 first, from which a greedy descent is tried.
const DESCENTS: usize = 24;

/// A divisor 0.d₁d₂… that preprocessing leaves unchanged.
#[derive(Clone, Debug, PartialEq)]
pub struct SmallDivisor {
    /// Its digits, the first of which is not 0.
    pub digits: Vec<u8>,
    /// An upper bound on its modulus.
    pub modulus: f64,
}

/// A word: an exit, or another word and one more digit.
struct Node {
    value: Ball,
    /// β^−k for its k digits.
    weight: Ball,
    origin: Origin,
    /// Whether its bound in the queue uses the shape of T, and not only D_max.
    is_refined: bool,
}

#[derive(Clone, Copy)]
enum Origin {
    Exit(usize),
    Extension(usize, u8),
}

struct Tree<'a> {
    geometry: &'a Geometry,
    exits: &'a [Vec<u8>],
    nodes: Vec<Node>,
    /// The node of least modulus.
    nearest: usize,
}

impl Tree<'_> {
    fn push(&mut self, value: Ball, weight: Ball, origin: Origin) -> usize {
        self.nodes.push(Node {
            value,
            weight,
            origin,
            is_refined: false,
        });
        if value.length() < self.nodes[self.nearest].value.length() {
            self.nearest = self.nodes.len() - 1;
        }
        self.nodes.len() - 1
    }

    fn extend(&mut self, node: usize, digit: usize) -> usize {
        let weight = self.nodes[node].weight * self.geometry.inverse;
        let value = self.nodes[node].value + weight * self.geometry.digits[digit];
        self.push(value, weight, Origin::Extension(node, digit as u8))
    }

    fn least(&self) -> f64 {
        self.nodes[self.nearest].value.modulus().high
    }

    /// Appends the digit that comes nearest to 0, while the digits to come can still cancel it.
    fn descend(&mut self, mut node: usize) {
        let geometry = self.geometry;
        while let Node { value, weight, .. } = self.nodes[node]
            && value.length() <= weight.length() * geometry.d_max * 1.001
            && weight.length() > 0.5 * NEGLIGIBLE
        {
            let weight = weight * geometry.inverse;
            let distance =
                |&digit: &usize| (value + weight * geometry.digits[digit]).length().to_bits();
            node = self.extend(
                node,
                (0..geometry.digits.len()).min_by_key(distance).unwrap_or(0),
            );
        }
    }

    fn rough_bound(&self, node: usize) -> f64 {
        let Node { value, weight, .. } = self.nodes[node];
        (value.modulus() - weight.modulus() * self.geometry.d_max).low
    }

    fn refined_bound(&self, node: usize) -> f64 {
        let Node { value, weight, .. } = self.nodes[node];
        let direction = Ball::exact(value.re, -value.im);
        let nearest = (direction * value).real() - self.geometry.reach(-direction * weight);
        (nearest / direction.modulus()).low
    }

    fn witness(&self) -> SmallDivisor {
        let (mut node, mut tail) = (self.nearest, Vec::new());
        loop {
            match self.nodes[node].origin {
                Origin::Extension(parent, digit) => {
                    tail.push(digit);
                    node = parent;
                }
                Origin::Exit(exit) => {
                    let digits = self.exits[exit]
                        .iter()
                        .chain(tail.iter().rev())
                        .copied()
                        .collect();
                    return SmallDivisor {
                        digits,
                        modulus: self.least(),
                    };
                }
            }
        }
    }
}

/// A float that orders as it does, with the node that it bounds.
fn entry(bound: f64, node: usize) -> Reverse<(i64, usize)> {
    Reverse((ordered(bound.to_bits() as i64), node))
}

/// Takes the bits of a float to an integer in the same order, and back.
fn ordered(bits: i64) -> i64 {
    bits ^ ((bits >> 63) & i64::MAX)
}

/// A positive lower bound, or else the smallest divisor found.
pub(super) fn least_modulus(geometry: &Geometry, exits: &[Vec<u8>]) -> Result<f64, SmallDivisor> {
    let mut tree = Tree {
        geometry,
        exits,
        nodes: Vec::new(),
        nearest: 0,
    };
    // Exits share their prefixes with their neighbours: this holds the value and weight of each.
    let mut prefixes = vec![(Ball::exact(0.0, 0.0), Ball::exact(1.0, 0.0))];
    let mut previous: &[u8] = &[];
    let mut queue = BinaryHeap::new();
    for (exit, word) in exits.iter().enumerate() {
        let shared = word
            .iter()
            .zip(previous)
            .take_while(|(a, b)| a == b)
            .count();
        prefixes.truncate(shared + 1);
        let (mut value, mut weight) = prefixes[shared];
        for &digit in &word[shared..] {
            weight = weight * geometry.inverse;
            value = value + weight * geometry.digits[usize::from(digit)];
            prefixes.push((value, weight));
        }
        previous = word;
        let node = tree.push(value, weight, Origin::Exit(exit));
        queue.push(entry(tree.rough_bound(node), node));
    }
    let mut first = queue.clone();
    for Reverse((_, node)) in std::iter::from_fn(|| first.pop()).take(DESCENTS) {
        if tree.least() > NEGLIGIBLE * geometry.d_max {
            tree.descend(node);
        }
    }

    let limit = tree.nodes.len() + MAX_BOUND_NODES;
    let mut bound = 0.0;
    while tree.least() > NEGLIGIBLE * geometry.d_max
        && let Some(Reverse((key, node))) = queue.pop()
    {
        bound = f64::from_bits(ordered(key) as u64);
        if tree.least() - bound <= ACCURACY * geometry.d_max || tree.nodes.len() > limit {
            break;
        }
        if !std::mem::replace(&mut tree.nodes[node].is_refined, true) {
            queue.push(entry(tree.refined_bound(node).max(bound), node));
            continue;
        }
        for digit in 0..geometry.digits.len() {
            let child = tree.extend(node, digit);
            queue.push(entry(tree.rough_bound(child).max(bound), child));
        }
    }
    match bound > NEGLIGIBLE * geometry.d_max {
        true => Ok(bound),
        false => Err(tree.witness()),
    }
}
