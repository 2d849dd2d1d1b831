//! A set of squares of a grid, held as the runs in each row. Its size is that of its border.

/// The squares of one row from `start` up to, but without, `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Run {
    pub start: i64,
    pub end: i64,
}

/// Whether one of `runs`, which ascend, has this column.
pub(super) fn contains(runs: &[Run], column: i64) -> bool {
    let (mut low, mut high) = (0, runs.len());
    while low < high {
        let middle = (low + high) >> 1;
        match runs[middle] {
            Run { start, .. } if column < start => high = middle,
            Run { end, .. } if column >= end => low = middle + 1,
            _ => return true,
        }
    }
    false
}

/// The map that takes a run to the one from `scale`·start + `start` to `scale`·end + `end`.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub scale: i64,
    pub start: i64,
    pub end: i64,
}

impl Stretch {
    pub const fn shift(by: i64) -> Stretch {
        Stretch {
            scale: 1,
            start: by,
            end: by,
        }
    }
}

/// Takes runs out of rows, and counts the work.
#[derive(Default)]
pub(super) struct Cutter {
    /// Room for what is left of a row.
    rest: Vec<Run>,
    /// The runs handled so far.
    pub work: usize,
}

impl Cutter {
    /// Removes each of `cuts`, stretched, from `row`. Both ascend, and neither has an empty run.
    pub fn cut(&mut self, row: &mut Vec<Run>, cuts: &[Run], stretch: Stretch) {
        let runs = row.as_mut_slice();
        let most = runs.len() + cuts.len();
        self.work += most;
        let mut rest = self.rest.as_mut_slice();
        if rest.len() < most {
            self.rest.resize(2 * most, Run::default());
            rest = self.rest.as_mut_slice();
        }
        let (mut k, mut next_cut, mut kept) = (0, 0, 0);
        while k < runs.len() {
            let Run { mut start, end } = runs[k];
            k += 1;
            while next_cut < cuts.len() {
                let cut_start = cuts[next_cut].start * stretch.scale + stretch.start;
                let cut_end = cuts[next_cut].end * stretch.scale + stretch.end;
                if cut_start >= end {
                    break;
                }
                if cut_start > start {
                    rest[kept] = Run {
                        start,
                        end: cut_start,
                    };
                    kept += 1;
                }
                if cut_end > start {
                    start = cut_end;
                }
                // A cut that passes the end of this run may reach the next.
                if cut_end >= end {
                    break;
                }
                next_cut += 1;
            }
            if start < end {
                rest[kept] = Run { start, end };
                kept += 1;
            }
        }
        if kept == runs.len() {
            while kept > 0 {
                kept -= 1;
                runs[kept] = rest[kept];
            }
        } else {
            row.clear();
            row.extend_from_slice(rest.split_at(kept).0);
        }
    }
}

/// A straight piece of a border, between two corners of squares.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub from: [i64; 2],
    pub to: [i64; 2],
}

/// Gives `visit` each edge of the border of the set with these `rows`. An even number of them end at
/// each corner, so a line crosses the border an even number of times.
pub(super) fn trace_border(rows: &[Vec<Run>], mut visit: impl FnMut(Edge)) {
    let (mut below, mut index): (&[Run], _) = (&[], 0);
    while index <= rows.len() {
        let above = match index < rows.len() {
            true => rows[index].as_slice(),
            false => &[],
        };
        // Between the two rows, the border runs where just one of them is in the set. So it starts
        // or stops at each end of a run of either.
        let y = index as i64;
        let (mut passed_below, mut passed_above, mut previous) = (0, 0, 0);
        let (mut next_below, mut next_above) = (end_of_run(below, 0), end_of_run(above, 0));
        while next_below != NO_END || next_above != NO_END {
            let x;
            if next_below < next_above {
                x = next_below;
                passed_below += 1;
                next_below = end_of_run(below, passed_below);
            } else {
                x = next_above;
                passed_above += 1;
                next_above = end_of_run(above, passed_above);
                visit(Edge {
                    from: [x, y],
                    to: [x, y + 1],
                });
            }
            if (passed_below + passed_above) & 1 == 0 && previous < x {
                visit(Edge {
                    from: [previous, y],
                    to: [x, y],
                });
            }
            previous = x;
        }
        (below, index) = (above, index + 1);
    }
}

const NO_END: i64 = i64::MAX;

/// Counts the starts and the ends of `runs` together, from 0.
fn end_of_run(runs: &[Run], index: usize) -> i64 {
    match index & 1 {
        _ if index >= 2 * runs.len() => NO_END,
        0 => runs[index >> 1].start,
        _ => runs[index >> 1].end,
    }
}
