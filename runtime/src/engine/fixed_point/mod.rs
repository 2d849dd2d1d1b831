//! The fixed-point levels, which serve any system. They are kept like a binary counter of blocks.
//!
//! Level ℓ is full while bit ℓ of the count is set. It then holds a *chunk* of 2^ℓ blocks, and R, X
//! and Y after that chunk, to enough precision for 2^ℓ more. A new block joins the chunks that it
//! carries through. The joined chunk advances the values of the next full level above, or the exact
//! origin, by the identity for a run of m digits:
//!
//! ```text
//! X′ = X + x̃·weight        R′ = β^m·R + x̃·Y + ỹ·X′ − p̃        Y′ = Y + ỹ·weight
//! ```
//!
//! Each line is one sum of products, and asks nothing of β but its value. Each level costs O(M(n))
//! over n digits, and all hold O(n) bits together. A level keeps its memory from one chunk to the next.

mod chunks;
mod constants;
mod history;

use alloc::vec::Vec;
use core::mem::swap;

use constants::register;
pub(super) use constants::{Constants, Context};
use history::History;

use super::registers::{Log, Origin, Registers};
use crate::big::{Accumulator, Base, Limbs, LimbsView, Matrix, Term};

/// The numerators of x̃, ỹ and p̃.
type Chunk = [Limbs; 3];

/// X or Y.
#[derive(Clone, Debug, Default)]
struct Operand {
    value: Limbs,
    /// The product by `value`. Once the operand stands still, this keeps its transforms.
    multiplier: Matrix,
}

#[derive(Clone, Debug, Default)]
struct Level {
    chunk: Chunk,
    r: Limbs,
    x: Operand,
    y: Operand,
}

/// Memory for intermediate results.
#[derive(Clone, Debug, Default)]
struct Scratch {
    accumulator: Accumulator,
    /// x̃ and ỹ in fixed point.
    values: [Limbs; 2],
    spare: Limbs,
}

#[derive(Clone, Debug)]
pub(super) struct FixedPoint {
    origin: Origin,
    blocks: u64,
    /// By rank.
    levels: Vec<Level>,
    /// The chunk that is being carried upward, and room for its next value.
    carried: [Chunk; 2],
    /// What takes its place in a transcendental base.
    history: History,
    scratch: Scratch,
}

impl FixedPoint {
    pub fn new(origin: Origin) -> FixedPoint {
        FixedPoint {
            origin,
            blocks: 0,
            levels: Vec::new(),
            carried: Default::default(),
            history: History::default(),
            scratch: Scratch::default(),
        }
    }

    /// Takes in a block, and gives R, X and Y after it, within 2 units in each coordinate.
    pub fn absorb(&mut self, context: Context<'_>, log: &Log) -> Registers {
        let rank = self.blocks.trailing_ones() as usize;
        let turn = self.blocks >> (rank + 1);
        self.blocks += 1;
        if rank == self.levels.len() {
            self.levels.push(Level::default());
        }
        let (below, rest) = self.levels.split_at_mut(rank);
        let (level, higher) = rest
            .split_first_mut()
            .expect("the level has just been added");
        let above = higher.get(turn.trailing_zeros() as usize);

        let constants = context.level(rank);
        match context.numbers.base() {
            Base::Algebraic(numbers) => {
                let chunks = context.chunks(numbers);
                let [mut later, mut spare] = self.carried.each_mut();
                chunks.read_block(log, if rank == 0 { &mut level.chunk } else { later });
                for (earlier_rank, earlier) in below.iter().enumerate() {
                    let joined = if earlier_rank + 1 == rank {
                        &mut level.chunk
                    } else {
                        &mut *spare
                    };
                    let accumulator = &mut self.scratch.accumulator;
                    chunks.join(
                        numbers,
                        earlier_rank,
                        [&earlier.chunk, later],
                        accumulator,
                        joined,
                    );
                    swap(&mut later, &mut spare);
                }
            }
            Base::Transcendental(base) => {
                let strings = 0..level.chunk.len();
                (self.history).extend(strings.map(|at| log.iter().map(move |step| step[at])));
                let (length, lowest) = (
                    context.recurrence.block << rank,
                    constants.places.values.start,
                );
                self.history.read(base, length, lowest, &mut level.chunk);
            }
        }

        let turn = usize::try_from(turn).unwrap_or(usize::MAX);
        // One turn after the last weight, X and Y have all that this level can see of them.
        let takes_operands = turn <= constants.weights.len();
        if takes_operands {
            let [x, y] = above.map_or(constants.first_operands.each_ref(), |above| {
                [&above.x.value, &above.y.value]
            });
            level
                .x
                .value
                .assign(x.view().down_to(constants.places.operands.start));
            level
                .y
                .value
                .assign(y.view().down_to(constants.places.operands.start));
            if let (None, Origin::Divisor(digits)) = (above, &self.origin) {
                context.divisor(
                    rank,
                    digits,
                    &mut self.scratch.accumulator,
                    &mut level.y.value,
                );
            }
        }
        let advance = Advance {
            context,
            constants,
            weight: constants.weights.get(turn),
            takes_operands,
        };
        advance.run(above.map(|above| above.r.view()), level, &mut self.scratch);
        let [r, x, y] =
            [&level.r, &level.x.value, &level.y.value].map(|value| register(value.view()));
        Registers { r, x, y }
    }
}

/// One use of the identity.
struct Advance<'a> {
    context: Context<'a>,
    constants: &'a constants::LevelConstants,
    /// That of the chunk in X and Y, unless it is too small to matter.
    weight: Option<&'a Matrix>,
    /// Whether X and Y have new values, so that their multipliers are out of date.
    takes_operands: bool,
}

impl Advance<'_> {
    /// `level` has the chunk, and X and Y before it. `r` is R before it, unless that is 0.
    fn run(&self, r: Option<LimbsView<'_>>, level: &mut Level, scratch: &mut Scratch) {
        let (constants, places) = (self.constants, &self.constants.places);
        let coordinates = self.context.numbers.plane.degree();
        let Scratch {
            accumulator,
            values,
            spare,
        } = scratch;
        for (numerator, value) in level.chunk.iter().zip(values.iter_mut()) {
            let term = Term::new(numerator.view(), &constants.basis);
            accumulator.sum(&[term], coordinates, places.values.clone(), value);
        }
        let [x, y] = values.each_ref().map(Limbs::view);

        self.take_in(x, &mut level.x.value, accumulator, spare);
        if self.takes_operands {
            self.renew_multiplier(&mut level.x, accumulator, spare);
            self.renew_multiplier(&mut level.y, accumulator, spare);
        }
        let terms = [
            Term::new(x, &level.y.multiplier),
            Term::new(y, &level.x.multiplier),
            Term::new(level.chunk[2].view(), &constants.subtracted_basis),
            Term::new(
                r.unwrap_or(x).down_to(places.operands.start),
                &constants.power,
            ),
        ];
        let terms = &terms[..terms.len() - usize::from(r.is_none())];
        accumulator.sum(terms, coordinates, places.residual.clone(), &mut level.r);
        self.take_in(y, &mut level.y.value, accumulator, spare);
    }

    /// Adds the weighted value of a chunk to an operand.
    #[inline(always)]
    fn take_in(
        &self,
        value: LimbsView<'_>,
        operand: &mut Limbs,
        accumulator: &mut Accumulator,
        spare: &mut Limbs,
    ) {
        if let Some(weight) = self.weight {
            let terms = [
                Term::new(operand.view(), &self.context.constants.one),
                Term::new(value, weight),
            ];
            accumulator.sum(
                &terms,
                value.coordinates,
                self.constants.places.operands.clone(),
                spare,
            );
            swap(operand, spare);
        }
    }

    fn renew_multiplier(
        &self,
        operand: &mut Operand,
        accumulator: &mut Accumulator,
        spare: &mut Limbs,
    ) {
        let (value, Constants { tau, tau_limbs, .. }) =
            (operand.value.view(), self.context.constants);
        operand.multiplier.clear();
        operand.multiplier.set_row(0, value);
        if value.coordinates > 1 {
            let places = value.lowest..value.places().end + *tau_limbs as isize;
            accumulator.sum(&[Term::new(value, tau)], value.coordinates, places, spare);
            operand.multiplier.set_row(1, spare.view());
        }
    }
}
