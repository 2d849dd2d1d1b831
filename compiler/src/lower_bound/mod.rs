//! Proofs that a polynomial operator cannot have a smaller delay.
//!
//! An algorithm of delay δ writes F(X, Y, …) as β^δ·0.p₁p₂…, where p_k depends only on the first k
//! digits of each operand. A *witness* against δ is a finite set of inputs which no such algorithm
//! gets all right. It refutes every smaller delay too, since an algorithm can wait by writing 0.
//!
//! The search plays the operands against every choice of digits, in floating point. Its witness
//! counts only once [`refutes`] has proved it. `docs/lower-bounds.md` has the argument.

mod adversary;
mod checker;
mod directions;
mod function;
mod game;
mod inputs;
pub mod limits;
mod openings;
mod shapes;
mod sums;

use numsys_plan::OperatorId;
use numsys_spec::System;

pub use checker::refutes;
pub use function::Function;

use crate::budget::Budget;
use crate::geometry::Geometry;
use game::Game;
use limits::{WORK_IN_THE_PLANE, WORK_ON_THE_LINE};
use shapes::Shapes;

/// A witness of at most this many inputs is cleared of those that it does not need.
const PRUNED_INPUTS: usize = 16;
/// The inputs of a witness that a message shows.
const SHOWN_INPUTS: usize = 4;

/// A word of digits for each operand. The words have one length, and zeros follow them for ever.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Input {
    /// By operand.
    pub words: Vec<Vec<u8>>,
}

/// A proof that an operator needs some delay.
///
/// ```
/// use numsys_compiler::{compile_source, lower_bound::LowerBound};
/// use numsys_plan::OperatorId;
/// use numsys_spec::Source;
///
/// let source = Source::new("binary.nsys", "system Binary { base = 2; alphabet = -1..=1; }");
/// let binary = &compile_source(&source).systems[0];
/// let bound = LowerBound::find(&binary.system, &binary.derivation.geometry, OperatorId::MULTIPLY, 3);
/// assert_eq!(bound.unwrap().delay, 2);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LowerBound {
    /// The least delay that is not refuted.
    pub delay: usize,
    /// Inputs that no algorithm of a smaller delay gets all right. There are none if `delay` is 0.
    pub witness: Vec<Input>,
}

impl LowerBound {
    /// The best bound up to `ceiling` that is found within the [`limits`]. `None` if the
    /// operator is no polynomial.
    pub fn find(
        system: &System,
        geometry: &Geometry,
        id: OperatorId,
        ceiling: usize,
    ) -> Option<LowerBound> {
        let function = Function::of(system, id)?;
        let work = match geometry.complex {
            true => WORK_IN_THE_PLANE,
            false => WORK_ON_THE_LINE,
        };
        let shapes = Shapes::new(geometry, &function);
        let is_proved = |delay, inputs: &[Input]| refutes(geometry, &function, delay, inputs);
        let mut bound = LowerBound {
            delay: 0,
            witness: Vec::new(),
        };

        // Two results that lie too far apart are cheap to find, and come close to the best bound.
        // Far below it they are too large for floating point, so the steps down start small.
        let budget = Budget::of_steps(work);
        let (mut unrefuted, mut step) = (ceiling, 1);
        while bound.delay < unrefuted {
            let delay = bound
                .delay
                .midpoint(unrefuted)
                .max(unrefuted.saturating_sub(step));
            match openings::distant_pair(&Game::new(&shapes, delay, &budget)) {
                Some(pair) if is_proved(delay, &pair) => bound = LowerBound::above(delay, pair),
                _ => (unrefuted, step) = (delay, 2 * step),
            }
        }
        if geometry.is_lattice && function.is_linear() {
            let budget = Budget::of_steps(work);
            while bound.delay < ceiling
                && let Some(witness) = sums::witness(&Game::new(&shapes, bound.delay, &budget))
                && is_proved(bound.delay, &witness)
            {
                bound = LowerBound::above(bound.delay, witness);
            }
        }
        // A search that fails uses up the budget, so the easier delays go first.
        let budget = Budget::of_steps(work);
        while bound.delay < ceiling
            && let Some(witness) =
                adversary::witness(&Game::new(&shapes, bound.delay, &budget), |inputs| {
                    is_proved(bound.delay, inputs)
                })
        {
            bound = LowerBound::above(bound.delay, witness);
        }

        if bound.witness.len() <= PRUNED_INPUTS {
            for place in (0..bound.witness.len()).rev() {
                let mut fewer = bound.witness.clone();
                fewer.remove(place);
                if is_proved(bound.delay - 1, &fewer) {
                    bound.witness = fewer;
                }
            }
        }
        bound.witness.sort();
        Some(bound)
    }

    fn above(refuted: usize, witness: Vec<Input>) -> LowerBound {
        LowerBound {
            delay: refuted + 1,
            witness,
        }
    }

    /// The first few inputs of the witness, each as `x = [0 . 1 1], y = [0 . 1 -1]`, and then how
    /// many more there are.
    pub fn witness_lines(&self, system: &System, id: OperatorId) -> Vec<String> {
        let spelt = |(name, word): (_, &Vec<u8>)| {
            let digits = word
                .iter()
                .map(|&digit| &*system.digits[usize::from(digit)].text);
            format!("{name} = [0 . {}]", digits.collect::<Vec<_>>().join(" "))
        };
        let line = |input: &Input| {
            let operands = system.operators[id].operands.iter().zip(&input.words);
            operands.map(spelt).collect::<Vec<_>>().join(", ")
        };
        let mut lines: Vec<String> = self.witness.iter().take(SHOWN_INPUTS).map(line).collect();
        if self.witness.len() > SHOWN_INPUTS {
            lines.push(format!("and {} more", self.witness.len() - SHOWN_INPUTS));
        }
        lines
    }

    /// What the witness shows, as a clause that its lines follow.
    pub fn claim(&self) -> String {
        let inputs = match self.witness.len() {
            1 => "this input".to_owned(),
            count => format!("one of these {count} inputs"),
        };
        format!(
            "any algorithm with a delay below {} fails on {inputs}:",
            self.delay
        )
    }
}
