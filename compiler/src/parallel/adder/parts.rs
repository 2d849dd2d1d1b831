//! Ways to split the second operand into parts that are added one after another.
//!
//! A smaller part gives fewer sums and fewer carries, and so a rule that is easier to find. The
//! price is a pass for each part.

use crate::parallel::limits::MAX_PARTS;
use crate::parallel::point::{Point, combine, is_zero};

/// What one pass adds of each digit. Over all passes, a digit's parts add up to it.
pub(super) type Part = Vec<Point>;

/// The splittings of `digits`, from the whole digit down to one step at a time. `size` orders points.
pub(super) fn splittings(digits: &[Point], size: impl Fn(&Point) -> u64) -> Vec<Vec<Part>> {
    let Walks { steps, of_digit } = Walks::new(digits, size);
    let origin = vec![0; digits[0].len()];
    let total = |walk: &[usize]| {
        let steps = walk.iter().map(|&step| &steps[step]);
        steps.fold(origin.clone(), |sum, step| combine(&sum, 1, step))
    };

    let (mut splittings, longest) = (Vec::new(), of_digit.iter().map(Vec::len).max().unwrap_or(1));
    for length in std::iter::successors(Some(longest), |&n| (n > 1).then(|| n.div_ceil(2))) {
        let part = |index: usize| {
            let stretch = |walk: &Vec<usize>| total(walk.chunks(length).nth(index).unwrap_or(&[]));
            of_digit.iter().map(stretch).collect()
        };
        splittings.push(Vec::from_iter((0..longest.div_ceil(length)).map(part)));
    }

    let mut single_steps = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        let count = |walk: &Vec<usize>| walk.iter().filter(|&&taken| taken == index).count();
        for level in 1..=of_digit.iter().map(count).max().unwrap_or(0) {
            let share = |walk| if count(walk) >= level { step } else { &origin };
            single_steps.push(of_digit.iter().map(share).cloned().collect());
        }
    }
    splittings.push(single_steps);
    splittings.retain(|parts| parts.len() <= MAX_PARTS);
    splittings
}

/// Each digit as a sum of a few short digits.
struct Walks {
    /// The digits that are not a smaller digit plus an earlier step.
    steps: Vec<Point>,
    /// Indices into `steps`.
    of_digit: Vec<Vec<usize>>,
}

impl Walks {
    fn new(digits: &[Point], size: impl Fn(&Point) -> u64) -> Walks {
        let mut order = Vec::from_iter(0..digits.len());
        order.retain(|&digit| !is_zero(&digits[digit]));
        order.sort_by_key(|&digit| size(&digits[digit]));
        let mut steps: Vec<Point> = Vec::new();
        let mut of_digit = vec![Vec::new(); digits.len()];
        for digit in order {
            let ending_in = |(index, step): (usize, &Point)| {
                let start = combine(&digits[digit], -1, step);
                let walk: &Vec<_> = &of_digit[digits.iter().position(|other| *other == start)?];
                (!walk.is_empty()).then(|| [&walk[..], &[index]].concat())
            };
            let walks = steps.iter().enumerate().filter_map(ending_in);
            of_digit[digit] = walks.min_by_key(Vec::len).unwrap_or_else(|| {
                steps.push(digits[digit].clone());
                vec![steps.len() - 1]
            });
        }
        Walks { steps, of_digit }
    }
}
