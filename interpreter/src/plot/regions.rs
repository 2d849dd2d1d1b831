//! The residuals that select each digit, as polygons, for every kind of Select.

use numsys::Complex64;
use numsys_compiler::outward::Ball;
use numsys_compiler::select::{Cell, Selector};
use numsys_plan::{Frame, OperatorId, Pair, Transducer};

use super::outline::{Outline, Sheet, extent};
use super::style::{Style, centre};
use crate::System;

/// The residuals that select one digit.
pub struct Region<'a> {
    pub style: &'a Style,
    /// Whether they occur only while every digit given has been 0.
    pub is_opening: bool,
    pub outline: Outline,
}

/// `None` if the operation is missing.
pub fn regions<'a>(
    system: &System,
    id: OperatorId,
    styles: &'a [Style],
) -> Option<Vec<Region<'a>>> {
    let proof = system.derivation().operation(id).ok()?;
    let geometry = system.geometry();
    let of_sheet = |sheet: Sheet<'_>| {
        let zero = styles.iter().filter(|style| style.index == geometry.zero);
        let opening = zero.map(|style| (style, Cell::Opening));
        let digits = styles.iter().map(|style| (style, Cell::Digit(style.index)));
        let regions = opening.chain(digits).map(|(style, cell)| Region {
            style,
            is_opening: cell == Cell::Opening,
            outline: sheet.outline(cell),
        });
        regions.collect()
    };
    Some(match &proof.selector {
        Selector::Table(table) => of_sheet(Sheet::of(table, geometry)),
        Selector::Transducer => {
            let transducer = system.transducer(id)?;
            let unit = centre(geometry.inverse.pow(proof.delay));
            let steps = [unit, unit * centre(geometry.tau)];
            let Pair(i, j) = transducer.table.corner;
            of_sheet(Sheet {
                origin: steps[0] * (i as f64 - 0.5) + steps[1] * (j as f64 - 0.5),
                steps,
                columns: transducer.table.columns,
                cells: &reached(system, transducer),
            })
        }
        Selector::Exact => {
            let offset = system.rounding_offset(id)?;
            let offset = offset.numerator as f64 / offset.denominator as f64;
            strips(styles, offset, [offset, offset + 1.0], Complex64::I)
        }
        Selector::Thresholds(rule) => {
            // Along a strip W = ℓ + v/β, and a step takes ℓ less the digit to v = −|β|² times it.
            let norm = geometry.modulus.pow(2).high;
            let side = match geometry.complex {
                true => {
                    let second = Ball::exact(0.0, norm / geometry.base.im);
                    let increment = proof.increment.reach(geometry, second);
                    centre(geometry.inverse) * (norm * rule.invariant.high + increment)
                }
                false => Complex64::I,
            };
            strips(
                styles,
                rule.offset,
                [rule.invariant.low, rule.invariant.high],
                side,
            )
        }
    })
}

/// The digit ⌊ℓ − `offset`⌋ for ℓ ± `side`. The outer digits go on as far as `invariant` lets them.
fn strips<'a>(
    styles: &'a [Style],
    offset: f64,
    invariant: [f64; 2],
    side: Complex64,
) -> Vec<Region<'a>> {
    let [first, last] = extent(styles.iter().map(|style| style.value.re));
    let strip = |style: &'a Style| {
        let value = style.value;
        let low = match value.re == first {
            true => (first + invariant[0]).min(0.0),
            false => value.re + offset,
        };
        let high = match value.re == last {
            true => (last + invariant[1]).max(0.0),
            false => value.re + offset + 1.0,
        };
        Region {
            style,
            is_opening: false,
            outline: vec![vec![low - side, high - side, high + side, low + side]],
        }
    };
    styles.iter().map(strip).collect()
}

/// The transducer's cells, of which only those that some input leads to have a digit.
fn reached(system: &System, transducer: &Transducer) -> Vec<Cell> {
    let (frame, table) = (&system.derivation().plan.frame, &transducer.table);
    let digits = || frame.digits.iter().copied();
    let mut increments: Vec<Pair> = digits()
        .flat_map(|x| digits().map(move |y| x + transducer.sign.times(y)))
        .collect();
    increments.sort_unstable();
    increments.dedup();

    let mut cells = vec![Cell::Unreached; table.cells.len()];
    // What is left of each residual once its digit is taken away.
    let mut remainders = vec![Pair(0, 0)];
    while let Some(remainder) = remainders.pop() {
        for &increment in &increments {
            let residual = times_base(frame, remainder) + increment;
            let Pair(column, row) = residual - table.corner;
            let index = row as usize * table.columns + column as usize;
            if cells[index] == Cell::Unreached {
                let digit = table.cells[index];
                cells[index] = Cell::Digit(digit);
                remainders.push(residual - transducer.scaled_digits[usize::from(digit)]);
            }
        }
    }
    cells
}

/// (a + bτ)·β, where β = c + dτ and τ² = −trace·τ − norm.
fn times_base(frame: &Frame, Pair(a, b): Pair) -> Pair {
    let Pair(c, d) = frame.base;
    Pair(
        a * c - frame.norm * b * d,
        a * d + b * c - frame.trace * b * d,
    )
}
