//! The fixed-point levels, which serve any system. They are kept like a binary counter of blocks.
//!
//! Level ℓ is full while bit ℓ of the count is set. It then holds a *chunk* of 2^ℓ blocks, and R, X
//! and Y after that chunk, to enough precision for 2^ℓ more. A new block joins the chunks that it
//! carries through. The joined chunk advances the values of the next full level above, or the exact
//! origin, by the identity for a run of m digits:
//!
//! ```text
//! X′ = X + x̃·weight    R′ = β^m·R + Σ (x̃·cY + ỹ·cX′) + Σ x̃·cβ^−lag − p̃    Y′ = Y + ỹ·weight
//! ```
//!
//! Each line is one sum of products, and asks nothing of β but its value. Each level costs O(M(n))
//! over n digits, and all hold O(n) bits together. A level keeps its memory from one chunk to the next.

mod chunks;
mod coefficients;
mod constants;
mod history;
mod root;

use alloc::vec::Vec;
use core::mem::swap;

use constants::register;
pub(super) use constants::{Constants, Context};
use history::History;
use numsys_plan::Pair;
use smallvec::SmallVec;

use super::registers::{Log, Origin};
use crate::big::{Accumulator, Base, Limbs, LimbsView, Matrix, Term};

/// The numerator of each string's value, and then that of p̃.
type Chunk = Vec<Limbs>;

/// X or Y.
#[derive(Clone, Debug, Default)]
struct Operand {
    value: Limbs,
    /// The product by c·`value`, for the coefficient c of its term. Once the operand stands still, this
    /// keeps its transforms.
    multiplier: Matrix,
}

#[derive(Clone, Debug)]
struct Level {
    chunk: Chunk,
    r: Limbs,
    /// X and Y of each product.
    operands: Vec<[Operand; 2]>,
}

/// Memory for intermediate results.
#[derive(Clone, Debug, Default)]
struct Scratch {
    accumulator: Accumulator,
    /// Each string's value, in fixed point.
    values: Vec<Limbs>,
    spare: Limbs,
    /// c·X or c·Y.
    scaled: Limbs,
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

    /// Takes in a block. Gives R after it, and sets each X and Y, all within 2 units in each coordinate.
    pub fn absorb(&mut self, context: Context<'_>, log: Log<'_>, operands: &mut [Pair]) -> Pair {
        let rank = self.blocks.trailing_ones() as usize;
        let turn = self.blocks >> (rank + 1);
        self.blocks += 1;
        if rank == self.levels.len() {
            self.add_level(context);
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
                let numerators = if rank == 0 {
                    &mut level.chunk
                } else {
                    &mut *later
                };
                for (string, numerator) in numerators.iter_mut().enumerate() {
                    chunks.read_block(log.string(string), numerator);
                }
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
                (self.history).extend(strings.map(|at| log.string(at).iter().copied()));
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
            let zero = constants.zero.view();
            for (index, operand) in level.operands.as_flattened_mut().iter_mut().enumerate() {
                let before = above.map(|above| above.operands.as_flattened()[index].value.view());
                let lowest = constants.places.operands.start;
                operand.value.assign(before.unwrap_or(zero).down_to(lowest));
            }
            if let (None, Origin::Divisor(digits)) = (above, &self.origin) {
                let [_, y] = &mut level.operands[0];
                context.divisor(rank, digits, &mut self.scratch.accumulator, &mut y.value);
            }
        }
        let mut first_r = None;
        if let (None, Origin::Root { root, radicand }) = (above, &self.origin) {
            let origin = context.root_origin(rank, root, radicand, &mut self.scratch.accumulator);
            for operand in &mut level.operands[0] {
                operand.value.assign(origin.x.view());
            }
            first_r = Some(origin.r);
        }
        let advance = Advance {
            context,
            constants,
            weight: constants.weights.get(turn),
            takes_operands,
        };
        let r = above.map(|above| &above.r).or(first_r.as_ref());
        advance.run(r.map(Limbs::view), level, &mut self.scratch);
        for (own, operand) in operands.iter_mut().zip(level.operands.as_flattened()) {
            *own = register(operand.value.view());
        }
        register(level.r.view())
    }

    #[cold]
    fn add_level(&mut self, context: Context<'_>) {
        let recurrence = context.recurrence;
        let chunk = alloc::vec![Limbs::default(); recurrence.strings() + 1];
        if self.levels.is_empty() {
            self.carried = [chunk.clone(), chunk.clone()];
            self.scratch.values = chunk[1..].to_vec();
        }
        self.levels.push(Level {
            chunk,
            r: Limbs::default(),
            operands: alloc::vec![Default::default(); recurrence.products.len()],
        });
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
            scaled,
        } = scratch;
        for (numerator, value) in level.chunk.iter().zip(values.iter_mut()) {
            let term = Term::new(numerator.view(), &constants.basis);
            accumulator.sum(&[term], coordinates, places.values.clone(), value);
        }
        let (pairs, linear) = values.split_at(2 * level.operands.len());
        let pairs = pairs.as_chunks().0;

        let products = level.operands.iter_mut().zip(&constants.coefficients);
        for ((operands, coefficient), [x, _]) in products.zip(pairs) {
            self.take_in(x.view(), &mut operands[0].value, accumulator, spare);
            if self.takes_operands {
                for Operand { value, multiplier } in operands {
                    let value = match coefficient {
                        Some(coefficient) => {
                            let term = Term::new(value.view(), coefficient);
                            accumulator.sum(&[term], coordinates, places.scaled_operands(), scaled);
                            scaled.view()
                        }
                        None => value.view(),
                    };
                    self.renew_multiplier(multiplier, value, accumulator, spare);
                }
            }
        }

        let mut terms: SmallVec<[Term<'_>; 4]> = SmallVec::new();
        for ([x, y], [of_x, of_y]) in pairs.iter().zip(&level.operands) {
            terms.push(Term::new(x.view(), &of_y.multiplier));
            terms.push(Term::new(y.view(), &of_x.multiplier));
        }
        for (value, weight) in linear.iter().zip(&constants.linear_weights) {
            terms.push(Term::new(value.view(), weight));
        }
        let subtracted = level.chunk[values.len()].view();
        terms.push(Term::new(subtracted, &constants.subtracted_basis));
        if let Some(r) = r {
            terms.push(Term::new(
                r.down_to(places.operands.start),
                &constants.power,
            ));
        }
        accumulator.sum(&terms, coordinates, places.residual.clone(), &mut level.r);
        drop(terms);

        for ([_, operand], [_, y]) in level.operands.iter_mut().zip(pairs) {
            self.take_in(y.view(), &mut operand.value, accumulator, spare);
        }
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

    /// Makes `multiplier` the product by `value`.
    fn renew_multiplier(
        &self,
        multiplier: &mut Matrix,
        value: LimbsView<'_>,
        accumulator: &mut Accumulator,
        spare: &mut Limbs,
    ) {
        let Constants { tau, tau_limbs, .. } = self.context.constants;
        multiplier.clear();
        multiplier.set_row(0, value);
        if value.coordinates > 1 {
            let places = value.lowest..value.places().end + *tau_limbs as isize;
            accumulator.sum(&[Term::new(value, tau)], value.coordinates, places, spare);
            multiplier.set_row(1, spare.view());
        }
    }
}
