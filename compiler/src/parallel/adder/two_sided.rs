//! Carries that run both ways, for a base with conjugates on both sides of the unit circle.
//!
//! A pass adds 0 or one unit at each position, and each position subtracts the zero word once or
//! not at all. Which windows do so is a satisfiability problem, with a variable for each window and
//! a constraint for each longer window that decides an output digit. It is solved by propagation
//! and backtracking, preferring no carry.

use super::recipe::{CarryRule, bounded_power};
use super::work::Work;
use super::zero_word::ZeroWord;
use crate::parallel::lattice::{Point, combine, is_zero};
use crate::parallel::limits::{MAX_CONSTRAINTS, MAX_PROPAGATIONS};

/// The most carries that may meet in one digit, so that their cases fit the bits of a `u32`.
const MAX_MEETING: usize = 5;

/// A rule that takes `sums` to `digits`, with the carries 0 and `unit`.
pub(super) fn rule(
    word: &ZeroWord,
    unit: &Point,
    sums: &[Point],
    digits: &[Point],
    work: &Work,
) -> Option<CarryRule> {
    let effects = word.effects(&[vec![0; unit.len()], unit.clone()]);
    let offsets: Vec<_> = effects
        .iter()
        .map(|(offset, _)| offset / word.stride)
        .collect();
    let (first, last) = (*offsets.iter().min()?, *offsets.iter().max()?);
    if effects.len() > MAX_MEETING || first == 0 || last == 0 {
        return None;
    }
    let cases = |sum: &Point| {
        let allowed = (0..1 << effects.len()).filter(|case| {
            let chosen = effects
                .iter()
                .enumerate()
                .map(|(k, (_, effect))| &effect[case >> k & 1]);
            digits.contains(&chosen.fold(sum.clone(), |total, effect| combine(&total, 1, effect)))
        });
        allowed.fold(0, |set: u32, case| set | 1 << case)
    };
    let cases: Vec<_> = sums.iter().map(cases).collect();
    let (radix, zero) = (sums.len(), sums.iter().position(|sum| is_zero(sum))?);
    for reach in 0.. {
        let length = 2 * reach + 1;
        let count = bounded_power(radix, length + (last - first) as usize, MAX_CONSTRAINTS)?;
        work.spend(count)?;
        let windows = radix.pow(length as u32);
        let divisors: Vec<_> = offsets
            .iter()
            .map(|k| radix.pow((last - k) as u32))
            .collect();
        let constraints = (0..count).map(|long| {
            let variables: Vec<_> = divisors
                .iter()
                .map(|divisor| long / divisor % windows)
                .collect();
            let centre = variables[0] / radix.pow(reach as u32) % radix;
            (variables, cases[centre])
        });
        let zeros = (0..length).fold(0, |window, _| window * radix + zero);
        let at_rest = (vec![zeros], 1);
        let mut solver = Solver::new(windows, constraints.chain([at_rest]).collect());
        let solution = solver.solve();
        work.spend(solver.work / 4)?;
        if let Some(table) = solution {
            let window = (-(reach as isize)..=reach as isize)
                .map(|k| k * word.stride)
                .collect();
            return Some(CarryRule {
                window,
                table,
                effects,
                output: digits.to_vec(),
            });
        }
    }
    None
}

/// Some variables, and the set of their allowed cases: variable k is bit k of a case.
type Constraint = (Vec<usize>, u32);

struct Solver {
    constraints: Vec<Constraint>,
    occurrences: Vec<Vec<usize>>,
    values: Vec<Option<bool>>,
    /// The variables with values, in the order that they got them.
    trail: Vec<usize>,
    work: usize,
}

/// For each variable of a constraint, the cases in which it is true.
const TRUE_CASES: [u32; MAX_MEETING] = [
    0xAAAA_AAAA,
    0xCCCC_CCCC,
    0xF0F0_F0F0,
    0xFF00_FF00,
    0xFFFF_0000,
];

impl Solver {
    fn new(variables: usize, constraints: Vec<Constraint>) -> Solver {
        let mut occurrences = vec![Vec::new(); variables];
        for (index, (members, _)) in constraints.iter().enumerate() {
            for &variable in members {
                occurrences[variable].push(index);
            }
        }
        Solver {
            constraints,
            occurrences,
            values: vec![None; variables],
            trail: Vec::new(),
            work: 0,
        }
    }

    fn solve(&mut self) -> Option<Vec<u8>> {
        self.propagate((0..self.constraints.len()).collect())?;
        // The length of the trail before each guess of `false` that may still be reversed.
        let mut guesses = Vec::new();
        while let Some(mut variable) = self.values.iter().position(Option::is_none) {
            guesses.push(self.trail.len());
            let mut value = false;
            while self.assume(variable, value).is_none() {
                let mark = guesses.pop().filter(|_| self.work < MAX_PROPAGATIONS)?;
                (variable, value) = (self.trail[mark], true);
                for undone in self.trail.drain(mark..) {
                    self.values[undone] = None;
                }
            }
        }
        Some(
            self.values
                .iter()
                .map(|&value| u8::from(value == Some(true)))
                .collect(),
        )
    }

    fn assume(&mut self, variable: usize, value: bool) -> Option<()> {
        self.values[variable] = Some(value);
        self.trail.push(variable);
        self.propagate(self.occurrences[variable].clone())
    }

    /// Sets every variable that has one value left, or finds a contradiction.
    fn propagate(&mut self, mut pending: Vec<usize>) -> Option<()> {
        while let Some(index) = pending.pop() {
            self.work += 1;
            let (variables, mut cases) = (&self.constraints[index].0, self.constraints[index].1);
            for (&variable, when_true) in variables.iter().zip(TRUE_CASES) {
                if let Some(value) = self.values[variable] {
                    cases &= if value { when_true } else { !when_true };
                }
            }
            if cases == 0 {
                return None;
            }
            for (&variable, when_true) in variables.iter().zip(TRUE_CASES) {
                let settled = cases & when_true == 0 || cases & !when_true == 0;
                if settled && self.values[variable].is_none() {
                    self.values[variable] = Some(cases & when_true != 0);
                    self.trail.push(variable);
                    pending.extend(&self.occurrences[variable]);
                }
            }
        }
        Some(())
    }
}
