//! The parallel engine's data: carry-free circuits, a head of fixed width, and its Select.
//!
//! Position j of a digit string weighs β^−j. A residual is split at the position L. Its *head* is
//! the value of all positions up to L, held as a few integers. Its *tail* is the inner digits
//! after L, which only a [`Circuit`] ever changes. Select reads heads alone, so no part of a step
//! waits for more than a fixed number of digits.
//!
//! The compiler has proved everything in a plan, so its readers index the tables without checks of
//! their own. `docs/parallel.md` gives the step and the proofs.

mod circuit;

use alloc::vec::Vec;

pub use self::circuit::{Circuit, End, Lookup, Role, Tap};
use crate::{Automaton, Equation, List, Pair, Polynomial, Text};

/// All that the parallel engine needs to know of one system. An `Err` says why an operation is
/// missing.
#[derive(Clone, Debug, PartialEq)]
pub struct ParallelPlan {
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

/// The part of a plan that computes one operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParallelOperation<'a> {
    /// A product, step by step.
    Product(&'a Multiply),
    /// A quotient, step by step.
    Quotient(&'a Divide),
    /// A signed sum, in one pass and with no Select.
    Sum(&'a Circuit),
}

/// What a product and a quotient have in common: each step selects a digit from a head.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Selection<'a> {
    /// δ.
    pub delay: usize,
    /// The residual's head.
    pub head: &'a Head,
    /// From a cell to its digit.
    pub table: &'a DigitTable,
}

impl ParallelPlan {
    /// The operation that solves `equation`.
    ///
    /// # Errors
    /// Why the plan lacks it.
    pub fn operation(&self, equation: &Equation) -> Result<ParallelOperation<'_>, &str> {
        let polynomial = equation.polynomial();
        let found = match equation.divisor() {
            None if *polynomial == Polynomial::SUM => Ok(ParallelOperation::Sum(&self.add)),
            None if *polynomial == Polynomial::DIFFERENCE => {
                Ok(ParallelOperation::Sum(&self.subtract))
            }
            None if *polynomial == Polynomial::PRODUCT => {
                self.multiply.as_ref().map(ParallelOperation::Product)
            }
            Some(_) if *equation == crate::BUILT_IN[crate::OperatorId::DIVIDE].equation => {
                self.divide.as_ref().map(ParallelOperation::Quotient)
            }
            _ => return Err("the parallel engine has only X·Y, N/D, X + Y and X − Y"),
        };
        found.map_err(|reason| &**reason)
    }
}

impl<'a> ParallelOperation<'a> {
    /// How it selects its digits. A sum selects none.
    pub fn selection(self) -> Option<Selection<'a>> {
        let (delay, head, table) = match self {
            Self::Product(product) => (product.delay, &product.head, &product.select),
            Self::Quotient(quotient) => (quotient.delay, &quotient.head, &quotient.select),
            Self::Sum(_) => return None,
        };
        Some(Selection { delay, head, table })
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
    pub select: DigitTable,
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
    pub select: DigitTable,
    /// Normalises the divisor. Its window is at most δ + 1.
    pub preprocessing: Automaton,
}

impl Divide {
    /// The cell of the heads of W and D.
    pub fn cell(&self, residual: &[i64], divisor: &[i64]) -> Pair {
        // w = a + bτ and v = c + dτ.
        let [(a, b), (c, d)] = [residual, divisor].map(|head| {
            let Pair(x, y) = self.estimate.apply(head);
            (i128::from(x), i128::from(y))
        });
        let (trace, norm) = (i128::from(self.trace), i128::from(self.norm));
        let squared_modulus = c * c - trace * c * d + norm * d * d;
        let over = |part: i128| (part << self.quotient_bits).div_euclid(squared_modulus) as i64;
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

    /// The head of one inner digit at a position up to L, among the digit `zero`.
    pub fn of_digit(&self, digit: u8, position: isize, zero: u8) -> Vec<i64> {
        self.fold(position, |at| if at == position { digit } else { zero })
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
pub struct DigitTable {
    /// The first column and row.
    pub corner: Pair,
    /// The cells in a row.
    pub columns: usize,
    /// Own digits, row after row. A cell that cannot occur repeats the nearest one in its row.
    pub cells: List<u8>,
}

impl DigitTable {
    /// The number of rows. A real system has one.
    pub fn rows(&self) -> usize {
        self.cells.len() / self.columns
    }

    /// The digit of a cell in the rectangle.
    pub fn digit(&self, cell: Pair) -> u8 {
        let Pair(column, row) = cell - self.corner;
        let line = &self.cells[row as usize * self.columns..][..self.columns];
        line[column as usize]
    }
}
