//! Linear identities between the wires of a circuit, checked on every window.
//!
//! An [`Identity`] names some *source* wires, and claims that some terms add up to 0 at a position,
//! whatever the sources carry around it. Each term's wire is worked out from the circuit's own
//! tables. This is half of the proof: it trusts no search.
//!
//! The windows can be far too many to list. So the sources take their symbols one at a time, from
//! left to right, and beginnings of windows are merged if they agree on every symbol that is still
//! to be read. They cannot differ in any term, however they go on.
//!
//! Macros run unoptimised: the inner loops keep to slices, casts and `while`.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use numsys_plan::parallel::{Circuit, Tap};

use crate::parallel::limits::MAX_PROOF_CASES;
use crate::parallel::point::{Point, negated};

/// A value for each symbol of a wire, read at an offset.
#[derive(Clone, Debug)]
pub(super) struct Term {
    pub tap: Tap,
    pub values: Vec<Point>,
}

impl Term {
    pub fn new(tap: Tap, values: &[Point]) -> Term {
        let values = values.to_vec();
        Term { tap, values }
    }

    pub fn negated(&self) -> Term {
        Term {
            tap: self.tap,
            values: negated(&self.values),
        }
    }
}

/// Terms whose sum is 0, whatever symbols the wires `sources` carry.
#[derive(Clone, Debug)]
pub(super) struct Identity {
    pub sources: Vec<usize>,
    pub terms: Vec<Term>,
}

impl Identity {
    /// What it claims of `circuit`. `None` if its terms are not functions of its sources.
    pub fn claim(&self, circuit: &Circuit) -> Option<Claim> {
        let taps = Vec::from_iter(self.terms.iter().map(|term| term.tap));
        Some(Claim {
            program: Program::new(circuit, &self.sources, &taps)?,
            rank: self.terms[0].values[0].len(),
            values: self.terms.iter().map(|term| term.values.concat()).collect(),
        })
    }
}

/// An identity with all the tables that it depends on. Equal passes of any circuits make equal claims.
#[derive(PartialEq, Eq)]
pub(super) struct Claim {
    program: Program,
    rank: usize,
    /// For each term, the `rank` coordinates of each symbol in turn.
    values: Vec<Vec<i64>>,
}

impl Claim {
    /// Whether it is true. It is taken to be false if there are too many cases to try.
    pub fn holds(&self) -> bool {
        let (program, rank) = (&self.program, self.rank);
        let values = Vec::from_iter(self.values.iter().map(Vec::as_slice));
        let (values, slots, mut all_zero) = (&values[..], &program.results[..], true);
        let finished = program.run(&mut |symbols| {
            let mut coordinate = 0;
            while coordinate < rank {
                let (mut sum, mut k) = (0, 0);
                while k < slots.len() {
                    sum += values[k][symbols[slots[k]] as usize * rank + coordinate];
                    k += 1;
                }
                all_zero &= sum == 0;
                coordinate += 1;
            }
        });
        finished && all_zero
    }
}

/// Works out some taps from the sources. It keeps the symbol of each wire, at each offset that is
/// needed, in a *slot*.
#[derive(PartialEq, Eq)]
struct Program {
    slots: usize,
    /// One for each source at each offset, from left to right.
    stages: Vec<Stage>,
    /// The slots of the taps that were asked for.
    results: Vec<usize>,
}

/// One source, and the look-ups that read no later one.
#[derive(PartialEq, Eq)]
struct Stage {
    slot: usize,
    symbols: usize,
    /// Each comes after those that it reads.
    steps: Vec<Step>,
}

/// A look-up at one offset.
#[derive(PartialEq, Eq)]
struct Step {
    slot: usize,
    /// The slot of each tap, and its number of symbols.
    reads: Box<[usize]>,
    radices: Box<[usize]>,
    table: Box<[u8]>,
}

impl Program {
    /// `None` if a tap depends on an input that is not a source, or none depends on a source.
    fn new(circuit: &Circuit, sources: &[usize], results: &[Tap]) -> Option<Program> {
        let (mut needed, mut open) = (BTreeSet::new(), results.to_vec());
        while let Some(tap) = open.pop() {
            if needed.insert(tap) && !sources.contains(&tap.wire) {
                let taps = circuit.driver(tap.wire)?.taps.iter();
                open.extend(taps.map(|read| read.shifted(tap.offset)));
            }
        }
        // Slots are in the order of the wires, so each comes after those that it reads.
        let slots: BTreeMap<Tap, usize> = needed.iter().copied().zip(0..).collect();
        let (mut free, driven): (Vec<Tap>, Vec<Tap>) =
            needed.iter().partition(|tap| sources.contains(&tap.wire));
        free.sort_by_key(|tap| tap.offset);

        let (mut stages, mut stage_of) = (Vec::new(), vec![0; slots.len()]);
        for tap in free {
            stage_of[slots[&tap]] = stages.len();
            stages.push(Stage {
                slot: slots[&tap],
                symbols: circuit.symbols(tap.wire),
                steps: Vec::new(),
            });
        }
        for tap in driven {
            let lookup = circuit.driver(tap.wire)?;
            let taps = || lookup.taps.iter();
            let step = Step {
                slot: slots[&tap],
                reads: taps()
                    .map(|read| slots[&read.shifted(tap.offset)])
                    .collect(),
                radices: taps().map(|read| circuit.symbols(read.wire)).collect(),
                table: lookup.table[..].into(),
            };
            let stage = step
                .reads
                .iter()
                .map(|&slot| stage_of[slot])
                .max()
                .unwrap_or(0);
            stage_of[step.slot] = stage;
            stages.get_mut(stage)?.steps.push(step);
        }
        Some(Program {
            slots: slots.len(),
            stages,
            results: results.iter().map(|tap| slots[tap]).collect(),
        })
    }

    /// Calls `visit` with the slots, at least once for each way in which a window can fill the
    /// results. Gives `false` if there are too many cases.
    fn run(&self, visit: &mut dyn FnMut(&[u8])) -> bool {
        let mut beginnings = HashSet::from([vec![0; self.slots]]);
        for (index, stage) in self.stages.iter().enumerate() {
            if beginnings.len() * stage.symbols > MAX_PROOF_CASES {
                return false;
            }
            let later = &self.stages[index + 1..];
            let steps = later.iter().flat_map(|stage| &stage.steps);
            let reads = steps.flat_map(|step| step.reads.iter());
            let kept = Vec::from_iter(BTreeSet::from_iter(reads.chain(&self.results).copied()));
            let (mut longer, mut remembered) = (HashSet::new(), vec![0; self.slots]);
            for mut slots in beginnings {
                if later.is_empty() {
                    stage.run(&mut slots, visit);
                    continue;
                }
                stage.run(&mut slots, &mut |slots| {
                    let (kept, memory, mut k) = (&kept[..], &mut remembered[..], 0);
                    while k < kept.len() {
                        memory[kept[k]] = slots[kept[k]];
                        k += 1;
                    }
                    if !longer.contains(&remembered) {
                        longer.insert(remembered.clone());
                    }
                });
            }
            beginnings = longer;
        }
        true
    }
}

impl Stage {
    /// Fills the stage's slots for each symbol of its source in turn, and calls `visit` with them.
    fn run(&self, slots: &mut [u8], visit: &mut dyn FnMut(&[u8])) {
        let (steps, mut symbol) = (&self.steps[..], 0);
        while symbol < self.symbols {
            slots[self.slot] = symbol as u8;
            let mut next = 0;
            while next < steps.len() {
                let (step, mut entry, mut k) = (&steps[next], 0, 0);
                while k < step.reads.len() {
                    entry = entry * step.radices[k] + slots[step.reads[k]] as usize;
                    k += 1;
                }
                slots[step.slot] = step.table[entry];
                next += 1;
            }
            visit(slots);
            symbol += 1;
        }
    }
}
