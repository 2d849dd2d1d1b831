//! A partial function of many bits, as a tree of multiplexers that share their branches.
//!
//! An input that cannot occur is free. So a bit is tested only where two inputs that do occur differ in
//! it alone, and a branch is used again wherever it agrees with all that occurs.

use crate::module::Module;
use crate::text::joined;

/// A function of the bits from some level on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Branch {
    Constant(bool),
    Node(usize),
}

/// A multiplexer, which tests the bit of its level.
struct Node {
    level: usize,
    branches: [Branch; 2],
}

/// The multiplexers of a function. Level 0 tests the highest bit of an input.
pub(crate) struct Tree {
    nodes: Vec<Node>,
    /// The nodes of each level.
    levels: Vec<Vec<usize>>,
    /// For each bit of the result, the highest first.
    roots: Vec<Branch>,
}

impl Tree {
    /// `entries` has each input that can occur, with its result.
    pub fn new(input_bits: usize, entries: &[(u64, u32)], result_bits: usize) -> Tree {
        let mut tree = Tree {
            nodes: Vec::new(),
            levels: vec![Vec::new(); input_bits],
            roots: Vec::new(),
        };
        for bit in (0..result_bits).rev() {
            let of_bit = |&(input, result): &(u64, u32)| (input, result >> bit & 1 == 1);
            let mut values = Vec::from_iter(entries.iter().map(of_bit));
            values.sort_unstable();
            let root = tree.branch(0, &values);
            tree.roots.push(root);
        }
        tree
    }

    /// The number of multiplexers.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    fn mask(&self, level: usize) -> u64 {
        1 << (self.levels.len() - 1 - level)
    }

    fn value(&self, mut branch: Branch, input: u64) -> bool {
        loop {
            match branch {
                Branch::Constant(value) => return value,
                Branch::Node(node) => {
                    let Node { level, branches } = &self.nodes[node];
                    branch = branches[usize::from(input & self.mask(*level) != 0)];
                }
            }
        }
    }

    /// A branch with these `values`, which are sorted and have no bit above that of `level`.
    fn branch(&mut self, level: usize, values: &[(u64, bool)]) -> Branch {
        let first = values.first().is_some_and(|&(_, value)| value);
        if values.iter().all(|&(_, value)| value == first) {
            return Branch::Constant(first);
        }
        let mask = self.mask(level);
        let mut merged =
            Vec::from_iter(values.iter().map(|&(input, value)| (input & !mask, value)));
        let (low, high) = merged.split_at(values.partition_point(|(input, _)| input & mask == 0));
        let halves = [low.to_vec(), high.to_vec()];
        merged.sort_unstable();
        merged.dedup();
        let mut known = self.levels[level].iter().map(|&node| Branch::Node(node));
        let agrees = |&node: &Branch| {
            values
                .iter()
                .all(|&(at, value)| self.value(node, at) == value)
        };
        if let Some(node) = known.find(agrees) {
            return node;
        }
        if merged.windows(2).all(|pair| pair[0].0 != pair[1].0) {
            return self.branch(level + 1, &merged);
        }
        let branches = halves.map(|half| self.branch(level + 1, &half));
        self.levels[level].push(self.nodes.len());
        self.nodes.push(Node { level, branches });
        Branch::Node(self.nodes.len() - 1)
    }

    /// Writes a wire for each multiplexer, and gives the result. `inputs` has the bit of each level.
    pub fn write(&self, module: &mut Module, name: &str, inputs: &[String]) -> String {
        let text = |branch: &Branch| match branch {
            Branch::Constant(value) => format!("1'b{}", u8::from(*value)),
            Branch::Node(node) => format!("{name}{node}"),
        };
        for (index, Node { level, branches }) in self.nodes.iter().enumerate() {
            let (bit, [low, high]) = (&inputs[*level], branches.each_ref().map(text));
            let value = match *branches {
                [Branch::Constant(false), Branch::Constant(true)] => bit.clone(),
                [Branch::Constant(true), Branch::Constant(false)] => format!("!{bit}"),
                _ => format!("{bit} ? {high} : {low}"),
            };
            module.lines(&format!("wire {name}{index} = {value};"));
        }
        joined(self.roots.iter().map(text))
    }
}
