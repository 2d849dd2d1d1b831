//! The fixed-point levels, which serve any system. They are kept like a binary counter of blocks.
//!
//! There is a level for each set bit ℓ of the count. It holds R, X and Y after its 2^ℓ blocks, to
//! enough precision for 2^ℓ more, and the exact value of its digits. A new block joins the levels
//! that it carries through, and the joined chunk advances the state of the next level up, or the
//! exact origin. Each level costs O(M(n)) over n digits, and all hold O(n) bits together.

use alloc::vec::Vec;

use numsys_plan::{MAX_BLOCK, Operands};

use super::constants::Context;
use super::registers::{Origin, Registers};
use crate::big::{Vector, pair_of};

/// The numerators of x̃, ỹ and p̃ for some run of steps.
type Chunk = [Vector; 3];

/// R, X and Y in fixed point.
#[derive(Clone, Debug)]
struct State {
    r: Vector,
    x: Vector,
    y: Vector,
}

#[derive(Clone, Debug)]
struct Level {
    rank: usize,
    chunk: Chunk,
    state: State,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct FixedPoint {
    blocks: u64,
    /// By descending rank.
    levels: Vec<Level>,
}

impl FixedPoint {
    /// Takes in a block, and gives R, X and Y after it, within 2 units in each coordinate.
    pub fn absorb(&mut self, context: &Context<'_>, origin: &Origin, log: &[[u8; 3]]) -> Registers {
        let mut chunk: Chunk = core::array::from_fn(|stream| {
            let mut digits = [0; MAX_BLOCK];
            digits
                .iter_mut()
                .zip(log)
                .for_each(|(digit, step)| *digit = step[stream]);
            context.numbers().word_numerator(&digits[..log.len()])
        });
        let mut rank = 0;
        while let Some(earlier) = self.levels.pop_if(|level| level.rank == rank) {
            chunk = join(context, rank, &earlier.chunk, chunk);
            rank += 1;
        }
        let before = context.precision(rank + 1);
        let source = match self.levels.last() {
            None => State::at_origin(context, origin, before),
            Some(above) => above
                .state
                .truncated(context.precision(above.rank) - before),
        };
        let state = source.advance(context, rank, self.blocks >> (rank + 1), &chunk);
        self.blocks += 1;
        let dropped = context.precision(rank) - context.recurrence.fraction_bits as usize;
        let [r, x, y] = [&state.r, &state.x, &state.y].map(|value| pair_of(value, dropped));
        self.levels.push(Level { rank, chunk, state });
        Registers { r, x, y }
    }
}

/// The chunk of two runs of 2^`rank` blocks each.
fn join(context: &Context<'_>, rank: usize, earlier: &Chunk, later: Chunk) -> Chunk {
    let power = context.power(rank);
    let mut earlier = earlier.iter();
    later.map(|later| {
        let earlier = earlier.next().expect("both chunks have three streams");
        let mut sum = context.numbers().exact.apply(&power.numerator, earlier, 0);
        sum += &later.scaled(&power.denominator);
        sum
    })
}

impl State {
    /// Within 2 units in each coordinate.
    fn at_origin(context: &Context<'_>, origin: &Origin, precision: usize) -> State {
        let numbers = context.numbers();
        let zero = || numbers.plane.zero();
        let (x, y) = match (origin, context.recurrence.operands) {
            (_, Operands::Constant { lag, opposite, .. }) => {
                let y = numbers.inverse_power(lag, precision);
                (
                    if opposite {
                        y.map(|part| -part)
                    } else {
                        y.clone()
                    },
                    y,
                )
            }
            (Origin::Divisor(leading), _) => {
                (zero(), numbers.fixed(&numbers.word(leading), precision))
            }
            _ => (zero(), zero()),
        };
        State { r: zero(), x, y }
    }

    fn truncated(&self, bits: usize) -> State {
        State {
            r: self.r.truncated(bits),
            x: self.x.truncated(bits),
            y: self.y.truncated(bits),
        }
    }

    /// Applies the block identity to the `turn`th chunk of this rank, counting from 0.
    fn advance(mut self, context: &Context<'_>, rank: usize, turn: u64, chunk: &Chunk) -> State {
        let (numbers, constants) = (context.numbers(), context.level(rank));
        let plane = &numbers.plane;
        let (before, after) = (context.precision(rank + 1), context.precision(rank));
        let dropped = before - after;
        let [x, y, p] = chunk
            .each_ref()
            .map(|recurrence| numbers.evaluate(&constants.basis, recurrence));
        let weight = usize::try_from(turn)
            .ok()
            .and_then(|turn| constants.moves.get(turn));
        let grow = |operand: &mut Vector, digits: &crate::big::Factor| {
            if let Some(weight) = weight {
                let exponent = digits.exponent + weight.exponent + before as isize;
                *operand += &plane
                    .mul(&weight.mantissa, &digits.mantissa)
                    .shifted(exponent);
            }
        };

        let mut r = plane.apply(&constants.scale, &self.r, dropped);
        r += &plane.apply(&x, &self.y, dropped);
        grow(&mut self.x, &x);
        r += &plane.apply(&y, &self.x, dropped);
        grow(&mut self.y, &y);
        r -= &p.mantissa.shifted(p.exponent + after as isize);
        let shorten = |operand: Vector| operand.shifted(-(dropped as isize));
        State {
            r,
            x: shorten(self.x),
            y: shorten(self.y),
        }
    }
}
