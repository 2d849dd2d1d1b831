//! The grids on which a table is sought.
//!
//! Every grid covers βT, since a bounded residual never leaves that set. The sides of its cells are
//! powers of two, so that an engine finds a cell by shifting. Each grid halves the longer side of the
//! one before, so all the games together cost a few times the last.

use super::table::Grid;
use crate::geometry::Geometry;
use crate::outward::{bits_above, power_of_two};

/// The coarsest grid has at most 2^this cells across βT.
const COARSEST_BITS: i32 = 3;
/// The cells added at each end of an axis: one for the part of a cell that βT may still reach into,
/// and one for a border that the game removes at once.
const EXTRA_CELLS: i64 = 2;

/// How far βT reaches from 0 along one coordinate.
#[derive(Clone, Copy)]
struct Extent {
    below: f64,
    above: f64,
}

/// The cells along one coordinate.
struct Axis {
    first: i64,
    count: usize,
}

impl Extent {
    /// Along the coordinate that `weights` picks out.
    fn new(geometry: &Geometry, weights: [f64; 2], opposite: [f64; 2]) -> Extent {
        let reach = |weights| geometry.reach(geometry.functional(weights) * geometry.base);
        Extent {
            below: reach(opposite),
            above: reach(weights),
        }
    }

    fn coarsest_exponent(self) -> i32 {
        bits_above(self.below + self.above) - COARSEST_BITS
    }

    /// In cells whose side is 2^`exponent`.
    fn axis(self, exponent: i32) -> Axis {
        let cells = |length: f64| (length / power_of_two(exponent)) as i64 + EXTRA_CELLS;
        Axis {
            first: -cells(self.below),
            count: (cells(self.below) + cells(self.above)) as usize,
        }
    }
}

/// The grids of at most `cells` cells, coarsest first.
pub(crate) fn within(geometry: &Geometry, cells: usize) -> Vec<Grid> {
    let along_u = Extent::new(geometry, [1.0, 0.0], [-1.0, 0.0]);
    let along_v = Extent::new(geometry, [0.0, 1.0], [0.0, -1.0]);
    let mut u_exponent = along_u.coarsest_exponent();
    let mut v_exponent = if geometry.complex {
        along_v.coarsest_exponent()
    } else {
        0
    };
    let mut grids = Vec::new();
    loop {
        let columns = along_u.axis(u_exponent);
        let rows = match geometry.complex {
            true => along_v.axis(v_exponent),
            false => Axis { first: 0, count: 1 },
        };
        if columns.count * rows.count > cells {
            return grids;
        }
        grids.push(Grid {
            exponents: [u_exponent, v_exponent],
            corner: [columns.first, rows.first],
            columns: columns.count,
            rows: rows.count,
        });
        let height = power_of_two(v_exponent) * geometry.tau.im;
        if geometry.complex && height > power_of_two(u_exponent) {
            v_exponent -= 1;
        } else {
            u_exponent -= 1;
        }
    }
}
