//! The derived automaton. Its states are the values of words shorter than the window, read as
//! integers in base β. No two have one value, so none can be merged.

use std::collections::HashMap;

use numsys_algebra::{Element, IBig, RBig, UBig};
use numsys_spec::System;

use super::Graph;
use crate::layout::common_denominator;
use crate::limits::{MAX_DERIVED_TRANSITIONS, MAX_DERIVED_WINDOW};

/// Exact values, as coordinates over a denominator that serves every word within the window.
struct Values {
    /// The coordinates of βθ^k for each k, times `divisor`.
    columns: Vec<Vec<i128>>,
    divisor: i128,
    digits: Vec<Vec<i128>>,
}

impl Values {
    fn new(system: &System, window: usize) -> Option<Values> {
        let (field, base) = (&system.field, &system.base.value);
        let cleared = |element: &Element, scale: &UBig| -> Option<Vec<i128>> {
            let whole = element.scale(&RBig::from(scale.clone()));
            whole
                .numerators()
                .iter()
                .map(|n: &IBig| n.try_into().ok())
                .collect()
        };
        let digits = || system.digits.iter().map(|digit| &digit.value);
        let scale = common_denominator(digits()) * base.denominator().pow(window - 1);
        let column = |k| {
            cleared(
                &field.mul(base, &field.pow(&field.generator(), k)),
                base.denominator(),
            )
        };
        Some(Values {
            columns: (0..field.degree() as u32)
                .map(column)
                .collect::<Option<_>>()?,
            divisor: base.denominator().try_into().ok()?,
            digits: digits()
                .map(|digit| cleared(digit, &scale))
                .collect::<Option<_>>()?,
        })
    }

    fn times_base(&self, value: &[i128]) -> Option<Vec<i128>> {
        let coordinate = |k: usize| {
            let mut terms = self.columns.iter().zip(value);
            let sum = terms.try_fold(0i128, |sum, (column, x)| {
                sum.checked_add(column[k].checked_mul(*x)?)
            });
            Some(sum? / self.divisor)
        };
        (0..value.len()).map(coordinate).collect()
    }
}

/// `None` if it exceeds the limits.
pub(super) fn graph(system: &System, window: usize) -> Option<Graph> {
    let digits = system.digits.len();
    if window == 1 {
        let others = (0..digits)
            .map(|digit| digit as u8)
            .filter(|&digit| digit != system.zero);
        let zero = usize::from(system.zero);
        let target = |digit| {
            if digit == zero {
                0
            } else {
                digit + usize::from(digit < zero)
            }
        };
        let (exits, targets) = (
            others.map(|digit| vec![digit]).collect(),
            (0..digits).map(target).collect(),
        );
        return Some(Graph {
            digits,
            states: vec![Vec::new()],
            exits,
            targets,
        });
    }
    let arithmetic = Values::new(system, window).filter(|_| window <= MAX_DERIVED_WINDOW)?;
    // Breadth first, so each value is found by a shortest word, and all states come before any exit.
    let mut values = vec![vec![0; system.field.degree()]];
    let mut words = vec![Vec::new()];
    let mut known = HashMap::from([(values[0].clone(), 0)]);
    let (mut targets, mut states) = (Vec::new(), 0);
    while words.get(states).is_some_and(|word| word.len() < window) {
        if targets.len() + digits > MAX_DERIVED_TRANSITIONS {
            return None;
        }
        let shifted = arithmetic.times_base(&values[states])?;
        for (index, digit) in arithmetic.digits.iter().enumerate() {
            let sum = shifted.iter().zip(digit).map(|(a, b)| a.checked_add(*b));
            let entry = known.entry(sum.collect::<Option<_>>()?);
            targets.push(*entry.or_insert_with_key(|value| {
                values.push(value.clone());
                words.push([&words[states][..], &[index as u8]].concat());
                words.len() - 1
            }));
        }
        states += 1;
    }
    let exits = words.split_off(states);
    Some(Graph {
        digits,
        states: words,
        exits,
        targets,
    })
}
