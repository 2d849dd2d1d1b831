//! The proof that a transducer is right. It reads only the finished table, and all is in integers.
//!
//! The transducer's states form a graph, with an edge for each input x ± y. The residual is bounded
//! if no path leads from the start to a point outside the table. The graph has as many edges as cells
//! times inputs, too many to store, so it computes them when petgraph's search asks.

use petgraph::graph::DiGraph;
use petgraph::visit::{Bfs, GraphBase, GraphRef, IntoNeighbors, Visitable, Walker};

use numsys_plan::{Frame, Pair, Transducer};

use super::{ORIGIN, Rectangle, inputs};
use crate::layout::product;

/// Whether no input takes the residual from 0 out of the table.
pub(super) fn stays_in_table(frame: &Frame, transducer: &Transducer) -> bool {
    let table = &transducer.table;
    let states = States {
        frame,
        transducer,
        inputs: &inputs(frame, transducer.sign),
        rectangle: Rectangle {
            corner: table.corner,
            columns: table.columns as i64,
            rows: (table.cells.len() / table.columns) as i64,
        },
    };
    let mut reachable = Bfs::new(states, states.start()).iter(states);
    reachable.all(|state| state != states.outside())
}

/// The graph of a transducer. A node is the index of a residual in the table, or one of two more.
#[derive(Clone, Copy)]
struct States<'a> {
    frame: &'a Frame,
    transducer: &'a Transducer,
    inputs: &'a [Pair],
    rectangle: Rectangle,
}

impl States<'_> {
    /// The state before the first input, whose remainder is 0.
    fn start(&self) -> usize {
        self.rectangle.size()
    }

    /// The node for all residuals that the table lacks. No edge leaves it.
    fn outside(&self) -> usize {
        self.start() + 1
    }

    /// What the residual with this index leaves, once its digit is given.
    fn remainder(&self, index: usize) -> Pair {
        let digit = usize::from(self.transducer.table.cells[index]);
        self.rectangle.point(index) - self.transducer.scaled_digits[digit]
    }
}

impl GraphBase for States<'_> {
    type NodeId = usize;
    type EdgeId = ();
}

impl GraphRef for States<'_> {}

impl IntoNeighbors for States<'_> {
    type Neighbors = std::vec::IntoIter<usize>;

    fn neighbors(self, state: usize) -> Self::Neighbors {
        let outside = self.outside();
        let remainder = match state {
            _ if state == outside => return Vec::new().into_iter(),
            _ if state == self.start() => ORIGIN,
            _ => self.remainder(state),
        };
        let shifted = product(self.frame, self.frame.base, remainder);
        let next = |&input: &Pair| self.rectangle.index(shifted + input).unwrap_or(outside);
        self.inputs.iter().map(next).collect::<Vec<_>>().into_iter()
    }
}

impl Visitable for States<'_> {
    /// The set of bits that petgraph's own graphs use.
    type Map = <DiGraph<(), ()> as Visitable>::Map;

    fn visit_map(&self) -> Self::Map {
        Self::Map::with_capacity(self.outside() + 1)
    }

    fn reset_map(&self, map: &mut Self::Map) {
        *map = self.visit_map();
    }
}

#[cfg(test)]
mod tests {
    use numsys_spec::Source;

    use super::*;
    use crate::budget::Budget;
    use crate::geometry::Geometry;
    use crate::select::transducer::derive;

    #[test]
    fn a_table_that_lets_the_residual_escape_is_rejected() {
        for body in [
            "base = 2; alphabet = -1..=1;",
            "base = 3i; alphabet = -6..=6;",
        ] {
            let source = Source::new("test.nsys", format!("system Test {{ {body} }}"));
            let systems = numsys_spec::read(&source).systems;
            let (geometry, budget) = (Geometry::new(&systems[0]), Budget::new(&systems));
            let frame = crate::layout::frame(&systems[0], &geometry);
            let attempt = |delay| {
                derive(
                    &geometry,
                    &frame,
                    delay,
                    numsys_plan::Sign::Plus,
                    4096,
                    &budget,
                )
            };
            let mut transducer = (1..5).find_map(attempt).unwrap();
            assert!(stays_in_table(&frame, &transducer));

            // With no digit but 0, the residual grows by β at each step.
            transducer.table.cells.to_mut().fill(geometry.zero);
            assert!(!stays_in_table(&frame, &transducer));
        }
    }
}
