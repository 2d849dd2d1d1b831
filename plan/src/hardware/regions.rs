//! A partition of the plane into convex regions, each with a digit, as a tree of straight borders.

use alloc::vec::Vec;

/// The point u + vτ is above it if `normal`·(u, v) ≥ `threshold`/2^`fraction_bits`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Border {
    /// Not 0.
    pub normal: [i64; 2],
    /// Odd, or 0.
    pub threshold: i64,
    /// 0 if the threshold is 0. It may be negative.
    pub fraction_bits: i32,
}

impl Border {
    /// In lowest terms, so that equal borders compare equal.
    pub fn new(normal: [i64; 2], threshold: i64, fraction_bits: i32) -> Border {
        let twos = threshold.trailing_zeros();
        let (threshold, fraction_bits) = match threshold {
            0 => (0, 0),
            _ => (threshold >> twos, fraction_bits - twos as i32),
        };
        Border {
            normal,
            threshold,
            fraction_bits,
        }
    }
}

/// A node of the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// A region, and the index of its digit.
    Digit(u8),
    /// The two sides of a border.
    Split {
        /// The index of the border.
        border: usize,
        /// The node for the points below it.
        below: usize,
        /// The node for the points on it or above it.
        above: usize,
    },
}

/// The tree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Regions {
    /// No two are equal.
    pub borders: Vec<Border>,
    /// Each comes after those under it.
    pub nodes: Vec<Choice>,
}

impl Regions {
    /// Adds a region, and gives its node.
    pub fn leaf(&mut self, digit: u8) -> usize {
        self.nodes.push(Choice::Digit(digit));
        self.root()
    }

    /// Joins two nodes along a border, and gives the new node.
    pub fn split(&mut self, border: Border, below: usize, above: usize) -> usize {
        let known = self.borders.iter().position(|known| *known == border);
        let border = known.unwrap_or_else(|| {
            self.borders.push(border);
            self.borders.len() - 1
        });
        self.nodes.push(Choice::Split {
            border,
            below,
            above,
        });
        self.root()
    }

    /// The node of the whole plane.
    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// The digit of a point, which is known by the borders that it is above.
    pub fn digit(&self, is_above: impl Fn(usize) -> bool) -> u8 {
        let mut node = self.root();
        loop {
            node = match self.nodes[node] {
                Choice::Digit(digit) => return digit,
                Choice::Split { border, above, .. } if is_above(border) => above,
                Choice::Split { below, .. } => below,
            };
        }
    }
}
