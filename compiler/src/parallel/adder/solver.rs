//! A small solver for Boolean constraints, by propagation and backtracking.
//!
//! It decides the variables in order and tries `false` first, and its work is counted. So every
//! machine finds the same solution, or gives up at the same point.

use crate::parallel::limits::MAX_PROPAGATIONS;

/// The most variables of a constraint, so that their cases fit the bits of a `u32`.
pub(super) const MAX_VARIABLES: usize = 5;

/// For each variable of a constraint, the set of the cases in which it is true.
const TRUE_CASES: [u32; MAX_VARIABLES] = [
    0xAAAA_AAAA,
    0xCCCC_CCCC,
    0xF0F0_F0F0,
    0xFF00_FF00,
    0xFFFF_0000,
];

/// A *case* is a value for each of the variables: variable k is its bit k.
pub(super) struct Constraint {
    pub variables: Vec<usize>,
    /// One bit for each case.
    pub allowed: u32,
}

pub(super) struct Solver {
    constraints: Vec<Constraint>,
    /// For each variable, the constraints that it is in.
    occurrences: Vec<Vec<usize>>,
    values: Vec<Option<bool>>,
    /// The variables with values, in the order that they got them.
    decided: Vec<usize>,
    /// The constraints looked at, counting repeats.
    pub work: usize,
}

impl Solver {
    pub fn new(variables: usize, constraints: Vec<Constraint>) -> Solver {
        let mut occurrences = vec![Vec::new(); variables];
        for (index, constraint) in constraints.iter().enumerate() {
            for &variable in &constraint.variables {
                occurrences[variable].push(index);
            }
        }
        Solver {
            constraints,
            occurrences,
            values: vec![None; variables],
            decided: Vec::new(),
            work: 0,
        }
    }

    /// A value for each variable, unless there is none or the work runs out.
    pub fn solve(&mut self) -> Option<Vec<bool>> {
        if !self.propagate((0..self.constraints.len()).collect()) {
            return None;
        }
        // The place in `decided` of each guess of `false` that may still be reversed.
        let mut guesses = Vec::new();
        while let Some(mut variable) = self.values.iter().position(Option::is_none) {
            guesses.push(self.decided.len());
            let mut value = false;
            while !self.assume(variable, value) {
                let latest = guesses.pop().filter(|_| self.work < MAX_PROPAGATIONS)?;
                (variable, value) = (self.decided[latest], true);
                for undone in self.decided.drain(latest..) {
                    self.values[undone] = None;
                }
            }
        }
        self.values.iter().copied().collect()
    }

    /// Sets a variable and all that follows from it. Gives `false` at a contradiction.
    fn assume(&mut self, variable: usize, value: bool) -> bool {
        self.values[variable] = Some(value);
        self.decided.push(variable);
        self.propagate(self.occurrences[variable].clone())
    }

    /// Sets every variable that has one value left. Gives `false` at a contradiction.
    fn propagate(&mut self, mut pending: Vec<usize>) -> bool {
        while let Some(index) = pending.pop() {
            self.work += 1;
            let Constraint { variables, allowed } = &self.constraints[index];
            let mut cases = *allowed;
            for (&variable, when_true) in variables.iter().zip(TRUE_CASES) {
                if let Some(value) = self.values[variable] {
                    cases &= if value { when_true } else { !when_true };
                }
            }
            if cases == 0 {
                return false;
            }
            for (&variable, when_true) in variables.iter().zip(TRUE_CASES) {
                let is_settled = cases & when_true == 0 || cases & !when_true == 0;
                if is_settled && self.values[variable].is_none() {
                    self.values[variable] = Some(cases & when_true != 0);
                    self.decided.push(variable);
                    pending.extend(&self.occurrences[variable]);
                }
            }
        }
        true
    }
}
