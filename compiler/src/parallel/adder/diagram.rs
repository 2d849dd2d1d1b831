//! A set of carries for each window of sums, as a decision diagram.
//!
//! A branch reads one sum, the most significant first, and a leaf holds a set. Equal nodes are
//! stored once. So a diagram grows with the number of ways in which windows can go on, which is far
//! below the number of windows.

use std::collections::HashMap;

use super::carries::{CarrySet, index_in};
use super::recipe::Layer;

/// A node, and so the diagram below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct NodeId(u32);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    /// The set, whatever sums follow.
    Leaf(CarrySet),
    /// A node for each value of the next sum.
    Branch(Box<[NodeId]>),
}

struct Node {
    shape: Shape,
    /// The union of the sets below it.
    carries: CarrySet,
    /// Whether each of those sets has one member.
    is_decided: bool,
}

/// The nodes of any number of diagrams.
#[derive(Default)]
pub(super) struct Diagrams {
    nodes: Vec<Node>,
    ids: HashMap<Shape, NodeId>,
}

impl Diagrams {
    fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    fn intern(&mut self, node: Node) -> NodeId {
        *self.ids.entry(node.shape.clone()).or_insert_with(|| {
            self.nodes.push(node);
            NodeId(self.nodes.len() as u32 - 1)
        })
    }

    pub fn leaf(&mut self, set: CarrySet) -> NodeId {
        self.intern(Node {
            shape: Shape::Leaf(set),
            carries: set,
            is_decided: set.is_power_of_two(),
        })
    }

    /// The node that goes on to one of `children`, according to the next sum.
    pub fn branch(&mut self, children: Vec<NodeId>) -> NodeId {
        if self.is_leaf(children[0]) && children.iter().all(|&child| child == children[0]) {
            return children[0];
        }
        let below = || children.iter().map(|&child| self.node(child));
        self.intern(Node {
            carries: below().fold(0, |all, child| all | child.carries),
            is_decided: below().all(|child| child.is_decided),
            shape: Shape::Branch(children.into()),
        })
    }

    pub fn is_leaf(&self, id: NodeId) -> bool {
        matches!(self.node(id).shape, Shape::Leaf(_))
    }

    /// The union of the diagram's sets.
    pub fn carries(&self, id: NodeId) -> CarrySet {
        self.node(id).carries
    }

    /// Whether every window has one carry.
    pub fn is_decided(&self, id: NodeId) -> bool {
        self.node(id).is_decided
    }

    /// The diagram of the windows that follow `sum`.
    pub fn after(&self, id: NodeId, sum: usize) -> NodeId {
        match &self.node(id).shape {
            Shape::Leaf(_) => id,
            Shape::Branch(children) => children[sum],
        }
    }

    /// A decided diagram as one layer for each sum that it reads. The last layer's states are
    /// indices into the diagram's carries.
    pub fn layers(&self, root: NodeId, radix: usize) -> Vec<Layer> {
        let (mut layers, mut states) = (Vec::new(), vec![root]);
        loop {
            let row = |&state: &NodeId| (0..radix).map(move |sum| self.after(state, sum));
            let children = Vec::from_iter(states.iter().flat_map(row));
            if children.iter().all(|&child| self.is_leaf(child)) {
                let used = self.carries(root);
                let carry = |&leaf: &NodeId| usize::from(index_in(used, self.carries(leaf)));
                layers.push(Layer {
                    states: used.count_ones() as usize,
                    next: children.iter().map(carry).collect(),
                });
                return layers;
            }
            let mut index = HashMap::new();
            states.clear();
            let state = |&child: &NodeId| {
                *index.entry(child).or_insert_with(|| {
                    states.push(child);
                    states.len() - 1
                })
            };
            let next = children.iter().map(state).collect();
            layers.push(Layer {
                states: states.len(),
                next,
            });
        }
    }
}
