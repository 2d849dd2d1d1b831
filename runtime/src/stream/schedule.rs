//! The order in which the nodes of a pipeline work. Nothing here recurses, so a pipeline may be of
//! any depth.
//!
//! Reading has two parts. First the exponents are found, each after those of its operands. From
//! then on a node can tell exactly how many digits of its operands it needs, so any number of
//! digits takes one pass down the pipeline, to gather those demands, and one pass up, in which
//! each node computes its share as one block.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Ordering;

use super::node::{Demand, Link, Progress};
use crate::Error;

/// Makes `node` have its exponent and `count` digits. After an error it may be called again.
pub(super) fn pull(node: &Link, count: usize, zero_limit: usize) -> Result<(), Error> {
    if node.output().exponent.is_none() {
        find_exponent(node, zero_limit)?;
    }
    match Demand::unmet(node, count) {
        Some(demand) => meet([demand]),
        None => Ok(()),
    }
}

fn find_exponent(node: &Link, zero_limit: usize) -> Result<(), Error> {
    let mut waiting = alloc::vec![node.clone()];
    while let Some(node) = waiting.last() {
        match node.seek_exponent(zero_limit)? {
            Progress::Found => drop(waiting.pop()),
            Progress::NeedsExponent(operand) => waiting.push(operand),
            Progress::NeedsDigits(demands) => meet(demands)?,
        }
    }
    Ok(())
}

/// Computes the digits demanded, of nodes that have their exponents.
///
/// The deepest node is visited first, so every reader of a shared node has made its demand by the
/// time that the node passes it on. Were each reader served in turn, a block would be split in two
/// at every shared node, and soon be single digits.
fn meet(demands: impl IntoIterator<Item = Demand>) -> Result<(), Error> {
    let mut queue = Queue::default();
    demands.into_iter().for_each(|demand| queue.add(demand));
    let mut visited = Vec::new();
    while let Some(demand) = queue.take_deepest() {
        for operand_demand in demand.node.demands(demand.count) {
            queue.add(operand_demand);
        }
        visited.push(demand);
    }
    let mut operands_first = visited.into_iter().rev();
    operands_first.try_for_each(|demand| demand.node.compute(demand.count))
}

/// The nodes that have yet to pass a demand on. Each is here once, with the largest count that was
/// asked of it in its `demanded`.
#[derive(Default)]
struct Queue {
    entries: BinaryHeap<Entry>,
    arrivals: usize,
}

struct Entry {
    depth: usize,
    /// It settles ties, so that inputs are read in the same order in every run.
    arrival: usize,
    node: Link,
}

impl Queue {
    fn add(&mut self, Demand { node, count }: Demand) {
        let earlier = node.demanded.get();
        node.demanded.set(earlier.max(count));
        if earlier == 0 {
            self.arrivals += 1;
            let (depth, arrival) = (node.output().depth, self.arrivals);
            self.entries.push(Entry {
                depth,
                arrival,
                node,
            });
        }
    }

    fn take_deepest(&mut self) -> Option<Demand> {
        let node = self.entries.pop()?.node;
        let count = node.demanded.take();
        Some(Demand { node, count })
    }
}

impl Ord for Entry {
    fn cmp(&self, other: &Entry) -> Ordering {
        (self.depth, self.arrival).cmp(&(other.depth, other.arrival))
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Entry) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Entry) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Entry {}
