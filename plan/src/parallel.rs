//! The parallel engine's data: local circuits, a head of fixed width, and its Select.
//!
//! Position j of a digit string weighs β^−j. A residual is a *head*, one ring element for all
//! positions up to L, and a *tail* of inner digits at the positions after L. `docs/parallel.md`
//! gives the step and the proofs.

use alloc::vec::Vec;

use crate::{Automaton, List, Pair, Text};

/// All that the parallel engine needs to know of one system. An `Err` says why an operation is
/// missing.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// The size of the system's own alphabet.
    pub digits: usize,
    /// The index of the digit 0, in both alphabets.
    pub zero: u8,
    /// Each inner digit as it prints. The system's own digits come first, at their own indices.
    pub inner: List<Text>,
    /// The real and imaginary parts of each inner digit, rounded.
    pub inner_values: List<(f64, f64)>,
    /// a + b, for strings of inner digits.
    pub add: Circuit,
    /// a − b, for strings of inner digits.
    pub subtract: Circuit,
    /// x·Y in inner digits. The first input is the own digit x at every position, and the second
    /// a string of own digits.
    pub times: Circuit,
    /// −x·Y, likewise.
    pub negated_times: Circuit,
    /// X·Y.
    pub multiply: Result<Multiply, Text>,
    /// N/D.
    pub divide: Result<Divide, Text>,
}

/// A local function of two strings: the same cells at every position.
///
/// A *wire* has one symbol at each position. Wires 0 and 1 are the inputs, cell k drives wire
/// k + 2 and reads only earlier wires, and the last wire is the output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Circuit {
    /// The number of symbols of each input.
    pub inputs: [usize; 2],
    /// At least one.
    pub cells: List<Cell>,
    /// The output at position j reads no input after position j + `memory`.
    pub memory: usize,
    /// The output at position j reads no input before position j − `anticipation`.
    pub anticipation: usize,
    /// The output is 0 at more than this many positions before the inputs' first non-zero digit.
    pub lead: usize,
    /// The output is 0 at more than this many positions after the inputs' last non-zero digit.
    pub trail: usize,
}

/// One table look-up of a [`Circuit`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    /// What it computes.
    pub role: Role,
    /// What it reads.
    pub taps: List<Tap>,
    /// The number of symbols that it gives, at most 256.
    pub symbols: usize,
    /// What it gives far from every non-zero digit.
    pub rest: u8,
    /// Indexed by the taps' symbols in mixed radix, the first tap being the most significant.
    pub table: List<u8>,
}

/// What a [`Cell`] reads at position j: `wire` at position j + `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tap {
    /// An input, or 2 plus the index of a cell.
    pub wire: usize,
    /// Positive toward the less significant end.
    pub offset: isize,
}

/// The part that a [`Cell`] plays. It names the cell, and changes nothing in how it is run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// One digit of the word for a product of two digits, or for a negated digit.
    Term,
    /// A sum at one position, before any carry.
    Sum,
    /// All that a carry needs to know of some of the sums in its window.
    Class,
    /// The carry that a position sends.
    Carry,
    /// What is left of a sum when its own carry has gone.
    Remainder,
    /// A remainder plus the carries that arrive.
    Digit,
}

impl Circuit {
    /// The number of symbols of a wire.
    pub fn symbols(&self, wire: usize) -> usize {
        match wire.checked_sub(2) {
            Some(cell) => self.cells[cell].symbols,
            None => self.inputs[wire],
        }
    }

    /// The entries of all its tables.
    pub fn entries(&self) -> usize {
        self.cells.iter().map(|cell| cell.table.len()).sum()
    }
}

/// How to multiply. Step k forms W ← β(W − p) + β^−δ·(x·Y + y·X), and then selects p.
///
/// X includes the step's own digit, and Y does not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Multiply {
    /// δ.
    pub delay: usize,
    /// The residual's head.
    pub head: Head,
    /// From the head to its cell.
    pub estimate: Projection,
    /// From a cell to its digit.
    pub select: Select,
}

/// How to divide. Step k forms W ← β(W − q·D) + β^−δ·(n − d·Q), and then selects q.
///
/// n is the dividend's digit k, and d the normalised divisor's digit k + δ, which D lacks in the
/// recurrence and includes in the selection. With w and v the projections of the heads of W and
/// D, the cell is w·v̄·2^`quotient_bits`/(v·v̄), each coordinate rounded down.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Divide {
    /// δ.
    pub delay: usize,
    /// The head of W. That of D has the same form, and holds its first L digits.
    pub head: Head,
    /// From a head to the coordinates of a + bτ.
    pub estimate: Projection,
    /// −(τ + τ̄), which is 0 or 1.
    pub trace: i64,
    /// ττ̄.
    pub norm: i64,
    /// The fraction bits of the estimate of W/D.
    pub quotient_bits: u32,
    /// From a cell to its digit.
    pub select: Select,
    /// Normalises the divisor. Its window is at most δ + 1.
    pub preprocessing: Automaton,
}

impl Divide {
    /// The cell of the heads of W and D.
    pub fn cell(&self, residual: &[i64], divisor: &[i64]) -> Pair {
        let [(a, b), (c, d)] = [residual, divisor].map(|head| {
            let Pair(x, y) = self.estimate.apply(head);
            (i128::from(x), i128::from(y))
        });
        let (trace, norm) = (i128::from(self.trace), i128::from(self.norm));
        let square = c * c - trace * c * d + norm * d * d;
        let over = |part: i128| (part << self.quotient_bits).div_euclid(square) as i64;
        Pair(
            over(a * c - trace * a * d + norm * b * d),
            over(b * c - a * d),
        )
    }
}

/// Σ wⱼ·β^(L − j) over the positions j ≤ L, as integer coordinates. Sums may wrap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Head {
    /// L, at least 1.
    pub precision: usize,
    /// For each coordinate, the bits that hold it in two's complement at every selection.
    pub bits: List<u32>,
    /// Multiplication by β, row after row: coordinate i of βh is row i times h.
    pub base: List<i64>,
    /// The coordinates of each inner digit, one digit after another.
    pub digits: List<i64>,
}

impl Head {
    /// The number of coordinates.
    pub fn rank(&self) -> usize {
        self.bits.len()
    }

    /// The head of the digit `at` each position from `first` to L.
    pub fn fold(&self, first: isize, at: impl Fn(isize) -> u8) -> Vec<i64> {
        let positions = first..=self.precision as isize;
        positions.fold(alloc::vec![0; self.rank()], |sum, position| {
            self.append(&sum, at(position))
        })
    }

    /// The coordinates of an inner digit.
    pub fn digit(&self, index: u8) -> &[i64] {
        &self.digits[usize::from(index) * self.rank()..][..self.rank()]
    }

    /// β·`value` plus an inner digit.
    pub fn append(&self, value: &[i64], digit: u8) -> Vec<i64> {
        let rows = self.base.chunks(self.rank()).zip(self.digit(digit));
        rows.map(|(row, &digit)| {
            let products = row.iter().zip(value).map(|(a, b)| a.wrapping_mul(*b));
            products.fold(digit, i64::wrapping_add)
        })
        .collect()
    }
}

/// A linear map from a head to the plane, rounded down.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Projection {
    /// The image of each coordinate. In a real system, every second member is 0.
    pub weights: List<Pair>,
    /// The bits dropped from the weighted sum.
    pub shift: u32,
}

impl Projection {
    /// The image of a head.
    pub fn apply(&self, head: &[i64]) -> Pair {
        let (mut x, mut y) = (0, 0);
        for (weight, &coordinate) in self.weights.iter().zip(head) {
            x += i128::from(weight.0) * i128::from(coordinate);
            y += i128::from(weight.1) * i128::from(coordinate);
        }
        Pair((x >> self.shift) as i64, (y >> self.shift) as i64)
    }
}

/// A digit for each cell of a rectangle. No estimate falls outside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Select {
    /// The first column and row.
    pub corner: Pair,
    /// The cells in a row.
    pub columns: usize,
    /// Own digits, row after row. A cell that cannot occur repeats the nearest one in its row.
    pub cells: List<u8>,
}

impl Select {
    /// The digit of a cell in the rectangle.
    pub fn digit(&self, cell: Pair) -> u8 {
        let Pair(column, row) = cell - self.corner;
        let line = &self.cells[row as usize * self.columns..][..self.columns];
        line[column as usize]
    }
}
