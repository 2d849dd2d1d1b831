//! The order in which the nodes of a pipeline work. The stack that it uses does not grow with the
//! pipeline's depth.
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

/// From this depth on, the cost of a visit to each node outweighs that of a few steps.
pub(super) const DEEP: usize = 8;
/// The most digits that are computed ahead of need, to make a block.
pub(super) const MAX_BLOCK: usize = 256;

/// Makes `node` have its exponent and `count` digits. After an error it may be called again.
pub(super) fn pull(node: &Link, count: usize, zero_limit: usize) -> Result<(), Error> {
    if node.output().exponent.is_none() {
        find_exponent(node, zero_limit)?;
    }
    match is_deep(node) {
        true => meet(Demand::unmet(node, count)),
        false => meet_directly(node, count),
    }
}

fn is_deep(node: &Link) -> bool {
    node.output().lineage.depth >= DEEP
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
    let mut readers_first = Vec::new();
    for Demand { node, count } in demands {
        queue.add(&node, count, &mut readers_first);
    }
    while let Some(Demand { node, count }) = queue.take_deepest() {
        let visited = node.clone();
        readers_first.push(Demand { node, count });
        visited.try_for_each_demand(count, |operand, count| {
            queue.add(operand, count, &mut readers_first);
            Ok(())
        })?;
    }
    for Demand { node, count } in readers_first.into_iter().rev() {
        match is_deep(&node) {
            true => node.compute(count)?,
            false => meet_directly(&node, count)?,
        }
    }
    Ok(())
}

/// The same for a node that is not deep, which needs no queue: it recurses less than [`DEEP`] times.
fn meet_directly(node: &Link, count: usize) -> Result<(), Error> {
    if node.output().digits.len() >= count {
        return Ok(());
    }
    node.try_for_each_demand(count, meet_directly)?;
    node.compute(count)
}

/// The deep nodes that have yet to pass a demand on. Each is here once, with the largest count that was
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
    /// A demand on a node that is not deep goes to `direct`, as it has none to pass on here.
    fn add(&mut self, node: &Link, count: usize, direct: &mut Vec<Demand>) {
        let Some(demand) = Demand::unmet(node, count) else {
            return;
        };
        if !is_deep(node) {
            return direct.push(demand);
        }
        let earlier = node.demanded.get();
        node.demanded.set(earlier.max(count));
        if earlier == 0 {
            self.arrivals += 1;
            self.entries.push(Entry {
                depth: node.output().lineage.depth,
                arrival: self.arrivals,
                node: demand.node,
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
