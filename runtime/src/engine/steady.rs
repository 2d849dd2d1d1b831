//! The steps once later digits no longer move any X or Y at the register level's precision.
//!
//! A step then adds to βR one entry of a small table for each string, and one for p. It selects its
//! digit before it adds that digit's own entry. A quotient has all tables, and R, multiplied by its
//! −1/Y beforehand.

use alloc::vec::Vec;

use numsys_plan::{Frame, Pair, Quotient, Recurrence};

use super::frame::FrameExt;

/// The table of each string and then that of p, as a column for each coordinate of each. Empty until
/// the operands have settled.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terms(Vec<i64>);

impl Terms {
    /// The tables of a polynomial whose products have these `operands`.
    #[inline(never)]
    pub fn of_polynomial(frame: &Frame, recurrence: &Recurrence, operands: &[Pair]) -> Terms {
        Terms::new(frame, recurrence, operands, |entry| entry)
    }

    /// The same for a quotient.
    #[inline(never)]
    pub fn of_quotient(
        frame: &Frame,
        plan: &Quotient,
        operands: &[Pair],
        reciprocal: Pair,
    ) -> Terms {
        let scaled = |entry| prescaled(frame, plan, reciprocal, entry);
        Terms::new(frame, &plan.recurrence, operands, scaled)
    }

    fn new(
        frame: &Frame,
        recurrence: &Recurrence,
        operands: &[Pair],
        scaled: impl Fn(Pair) -> Pair,
    ) -> Terms {
        let (digits, factors) = (recurrence.addends.len(), 2 * recurrence.products.len());
        let entry = |table: usize, digit: u8| match table.checked_sub(factors) {
            // The digit of one factor multiplies the other factor.
            None => frame.times_coefficient(
                &recurrence.products[table / 2],
                frame.times_digit(digit, operands[table ^ 1]),
            ),
            Some(term) => match recurrence.linear.get(term) {
                Some(term) => frame.times_digit(digit, term.weight),
                None => -recurrence.addends[usize::from(digit)],
            },
        };
        let mut columns = alloc::vec![0; 2 * (recurrence.strings() + 1) * digits];
        for (table, columns) in columns.chunks_exact_mut(2 * digits).enumerate() {
            for digit in 0..digits {
                Pair(columns[digit], columns[digits + digit]) = scaled(entry(table, digit as u8));
            }
        }
        Terms(columns)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The entry of a table and a digit, unless they are empty.
    #[inline(always)]
    pub fn get(&self, frame: &Frame, strings: usize) -> Option<impl Fn(usize, u8) -> Pair> {
        let digits = frame.digits.len();
        let columns = self.0.get(..2 * (strings + 1) * digits)?;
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

/// `reciprocal`·`value` at the precision of an estimate, rounded down.
#[inline(always)]
pub(crate) fn prescaled(frame: &Frame, plan: &Quotient, reciprocal: Pair, value: Pair) -> Pair {
    frame.shifted_product(reciprocal, value, plan.dropped_bits)
}
