//! The choice of a digit from an estimate.

use numsys_plan::{EvenRuns, Frame, Pair, Recurrence, Select, Table, WEIGHT_BITS};

/// The digit that a recurrence gives for `estimate`.
#[inline(always)]
pub(super) fn choose(frame: &Frame, recurrence: &Recurrence, estimate: Pair) -> u8 {
    let index = match recurrence.even_runs {
        Some(EvenRuns { start, shift }) => estimate.0.wrapping_sub(start).cast_unsigned() >> shift,
        None => select(frame, &recurrence.select, estimate).into(),
    };
    // This one check spares the optimiser one at each later use of the digit.
    assert!(
        index < frame.digits.len() as u64,
        "an estimate has left its proved range"
    );
    index as u8
}

#[inline(always)]
pub(crate) fn select(frame: &Frame, select: &Select, estimate: Pair) -> u8 {
    match select {
        Select::Table(table) => look_up(frame, table, estimate),
        Select::Thresholds(thresholds) => {
            let Pair(first, second) = thresholds.weights;
            let form = i128::from(first) * i128::from(estimate.0)
                + i128::from(second) * i128::from(estimate.1);
            let rank =
                ((form >> WEIGHT_BITS) - i128::from(thresholds.offset)) >> thresholds.fraction_bits;
            thresholds.ranked[rank.clamp(0, thresholds.ranked.len() as i128 - 1) as usize]
        }
    }
}

/// The compiler has proved that no estimate falls outside the table.
#[inline(always)]
pub(crate) fn look_up(frame: &Frame, table: &Table, estimate: Pair) -> u8 {
    let mut cell = (estimate.0 >> table.shifts[0]) - table.corner.0;
    if frame.complex {
        cell += ((estimate.1 >> table.shifts[1]) - table.corner.1) * table.columns as i64;
    }
    table.cells[cell as usize]
}
