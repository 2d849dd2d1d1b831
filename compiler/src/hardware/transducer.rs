//! Select for a sum in a lattice, whose residual takes finitely many values.
//!
//! The word engine's transducer proposes the digits. They are proved here for the very words of the stage, by
//! following every input from the start, which also shows which values occur.

use std::collections::{BTreeMap, BTreeSet};

use numsys_plan::Transducer;
use numsys_plan::hardware::{Addend, Word, add};

use super::select::{Found, cell_select};
use super::words::Words;
use crate::geometry::Geometry;
use crate::outward::Ball;

/// `None` if some input leads out of the transducer's table.
pub(super) fn select(geometry: &Geometry, words: &Words, transducer: &Transducer) -> Option<Found> {
    let sum = |first: &Word, second: &Word| {
        let mut sum = first.clone();
        add(&mut sum, second);
        sum
    };
    let mut increments = BTreeSet::from([words.taken[usize::from(geometry.zero)].clone()]);
    for addend in &words.addends {
        let Addend::Digit { words, .. } = addend else {
            return None;
        };
        let sums = increments
            .iter()
            .flat_map(|before| words.iter().map(|word| sum(before, word)));
        increments = sums.collect();
    }
    let (table, mut cells) = (&transducer.table, BTreeMap::new());
    let first = words.times_base.apply(&words.initial);
    let (mut open, mut seen) = (vec![first.clone()], BTreeSet::from([first]));
    let (mut remainder, mut residual) = (0f64, 0f64);
    let unscale = geometry
        .inverse
        .pow(words.scale.residual.power_of_base as usize);
    while let Some(carried) = open.pop() {
        for word in increments.iter().map(|increment| sum(&carried, increment)) {
            let cell: Option<Vec<i64>> = word.iter().map(|at| at.try_into().ok()).collect();
            let cell = cell?;
            let (u, v) = (cell[0], cell.get(1).copied().unwrap_or(0));
            let column = usize::try_from(u - table.corner.0)
                .ok()
                .filter(|&at| at < table.columns)?;
            let row = usize::try_from(v - table.corner.1).ok()?;
            let digit = *table.cells.get(row * table.columns + column)?;
            if cells.insert(cell, digit).is_some() {
                continue;
            }
            let value =
                (Ball::exact(u as f64, 0.0) + geometry.tau * Ball::exact(v as f64, 0.0)) * unscale;
            remainder = remainder.max((value - geometry.digits[usize::from(digit)]).modulus().high);
            residual = residual.max(value.modulus().high);
            let next = sum(
                &words.times_base.apply(&word),
                &words.taken[usize::from(digit)],
            );
            open.extend(seen.insert(next.clone()).then_some(next));
        }
    }
    let coordinates = Vec::from_iter(0..words.initial.len());
    Some(Found {
        select: cell_select(&coordinates, &vec![0; coordinates.len()], cells),
        remainder,
        residual,
    })
}
