//! A tile of divisors, normalised by value as `Divider` would.
//!
//! Each lane reads its divisor as an integer until that is large enough. The divisors are then shifted
//! so that what was read ends at one place, and all lanes take the same steps from there.

use numsys_plan::{Plan, Recurrence};

use super::divisor::{Heads, splice};
use super::frame::{norm, times_base};
use super::step::{Register, Tables};
use super::tile::{Column, Rows, TILE, groups};
use super::vector::Vector;
use crate::engine::Leading;

pub(super) struct Accumulator<'a> {
    pub plan: &'a Plan,
    pub recurrence: &'a Recurrence,
    /// The squared modulus at which reading stops.
    pub threshold: f64,
    pub delay: usize,
    pub length: usize,
}

impl Accumulator<'_> {
    /// The most leading digits, zeros aside, that the register level sums as lanes do.
    #[inline(always)]
    fn longest_head(&self) -> usize {
        self.recurrence.lead.min(Leading::capacity(self.plan))
    }

    /// Takes as many divisors from the start of `digits` as there are `exponents`. One that is 0, or
    /// too small to be decided within a block, is left out.
    #[inline(always)]
    pub fn normalise<V: Vector>(
        &self,
        tables: &Tables,
        digits: &Rows,
        shifted: &mut [Column],
        exponents: &mut [Option<i64>],
    ) -> Heads {
        let (count, longest) = (exponents.len().min(TILE), self.longest_head());
        let read = self.digits_read::<V>(tables, digits, count);
        let mut heads = Heads {
            length: 0,
            left_out: 0,
        };
        for (lane, exponent) in exponents[..count].iter_mut().enumerate() {
            let read = read.0[lane] as usize;
            let is_zero = |k| digits.digit(lane * self.length + k) == self.plan.zero;
            if read <= self.recurrence.block && (0..read.saturating_sub(longest)).all(is_zero) {
                heads.length = heads.length.max(read.min(longest));
            } else {
                heads.left_out |= 1 << lane;
            }
            *exponent = Some(read as i64);
        }
        let needed = (heads.length + self.length).div_ceil(8);
        for (k, column) in shifted[..needed].iter_mut().enumerate() {
            for lane in 0..count {
                let place = read.0[lane] + (8 * k) as i64 - heads.length as i64;
                column.0[lane] = self.eight_digits(digits, lane, place);
            }
        }
        heads
    }

    /// For each lane, how many digits decide its exponent, or one more than a block.
    #[inline(always)]
    fn digits_read<V: Vector>(&self, tables: &Tables, digits: &Rows, count: usize) -> Column {
        let (frame, recurrence) = (&self.plan.frame, self.recurrence);
        let step = tables.step(frame, recurrence, 0);
        let unit = (1u64 << recurrence.fraction_bits) as f64;
        // Scaling by a power of 2 is exact, so this is the engine's comparison.
        let threshold = self.threshold * unit * unit;

        let mut values = Register::ZERO;
        let [mut next, mut norms, mut is_undecided] = [Column::ZERO; 3];
        let mut read = Column([self.delay as i64; TILE]);
        is_undecided.0[..count].fill(1);
        for k in 0..recurrence.block {
            if k % 8 == 0 {
                for lane in 0..count {
                    next.0[lane] = self.eight_digits(digits, lane, k as i64);
                }
            }
            for group in 0..groups::<V>(count) {
                let d = next.get::<V>(group).byte(k % 8);
                let value = times_base(frame, values.get(group)).sub(step.addend(d));
                values.set(frame, group, value);
                if k + 1 >= self.delay {
                    norms.set(group, norm(frame, value));
                }
            }
            if k + 1 >= self.delay {
                let mut any_undecided = 0;
                for lane in 0..TILE {
                    let is_large = f64::from_bits(norms.0[lane] as u64) >= threshold;
                    is_undecided.0[lane] &= i64::from(!is_large);
                    read.0[lane] += is_undecided.0[lane];
                    any_undecided |= is_undecided.0[lane];
                }
                if any_undecided == 0 {
                    break;
                }
            }
        }
        read
    }

    /// Eight digits of one divisor from `place` on, with zeros before its start and after its end.
    #[inline(always)]
    fn eight_digits(&self, digits: &Rows, lane: usize, place: i64) -> i64 {
        let zeros = i64::from_le_bytes([self.plan.zero; 8]);
        let (first, before) = (place.max(0), (-place).clamp(0, 8));
        let own = digits.eight_digits(lane * self.length + first as usize);
        let own = splice(own, self.length as i64 - first, zeros);
        splice(zeros, before, own.unbounded_shl(8 * before as u32))
    }
}
