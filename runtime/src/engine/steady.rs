//! The steps once later digits no longer move X and Y at the register level's precision.
//!
//! Every operation is then W = βR + first(x) + second(y), p = Select(W), R = W + third(p), with
//! three small tables. A quotient has all of them, and R, multiplied by its −1/Y beforehand.

use alloc::vec::Vec;

use numsys_plan::{Frame, Pair, Quotient, Recurrence};

use super::frame::FrameExt;
use super::registers::Registers;

/// The three tables, as a column for each coordinate of each. Empty until X and Y have settled.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terms(Vec<i64>);

impl Terms {
    fn new(recurrence: &Recurrence, terms: impl Fn(u8, Pair) -> [Pair; 3]) -> Terms {
        let digits = recurrence.addends.len();
        let mut columns = alloc::vec![0; 6 * digits];
        for (digit, &addend) in recurrence.addends.iter().enumerate() {
            for (table, Pair(u, v)) in terms(digit as u8, addend).into_iter().enumerate() {
                columns[2 * table * digits + digit] = u;
                columns[(2 * table + 1) * digits + digit] = v;
            }
        }
        Terms(columns)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The term of a table and a digit, unless they are empty.
    #[inline(always)]
    pub fn get(&self, frame: &Frame) -> Option<impl Fn(usize, u8) -> Pair> {
        let digits = frame.digits.len();
        let columns = self.0.get(..6 * digits)?;
        let at = move |column: usize, digit: u8| {
            columns[column * digits..][..digits][usize::from(digit)]
        };
        Some(move |table, digit| {
            Pair(
                at(2 * table, digit),
                if frame.complex {
                    at(2 * table + 1, digit)
                } else {
                    0
                },
            )
        })
    }
}

/// For a product, a sum or a difference.
#[inline(never)]
pub(crate) fn combination_terms(
    frame: &Frame,
    recurrence: &Recurrence,
    Registers { x, y, .. }: Registers,
) -> Terms {
    let terms = |digit, addend| {
        [
            frame.times_digit(digit, y),
            frame.times_digit(digit, x),
            Pair(0, 0) - addend,
        ]
    };
    Terms::new(recurrence, terms)
}

/// For a quotient, which reads the numerator first and the divisor second.
#[inline(never)]
pub(crate) fn quotient_terms(
    frame: &Frame,
    plan: &Quotient,
    Registers { x, y, .. }: Registers,
    reciprocal: Pair,
) -> Terms {
    let terms = |digit, addend| {
        let terms = [
            Pair(0, 0) - addend,
            frame.times_digit(digit, x),
            frame.times_digit(digit, y),
        ];
        terms.map(|term| prescaled(frame, plan, reciprocal, term))
    };
    Terms::new(&plan.recurrence, terms)
}

/// `reciprocal`·`value` at the precision of an estimate, rounded down.
#[inline(always)]
pub(crate) fn prescaled(
    frame: &Frame,
    plan: &Quotient,
    Pair(a, b): Pair,
    Pair(c, d): Pair,
) -> Pair {
    let wide = |x: i64, y: i64| i128::from(x) * i128::from(y);
    let narrow = |product: i128| (product >> plan.dropped_bits) as i64;
    Pair(
        narrow(wide(a, c) - wide(b * frame.norm, d)),
        narrow(wide(b, c) + wide(a - b * frame.trace, d)),
    )
}
