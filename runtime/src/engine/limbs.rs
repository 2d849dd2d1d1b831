//! The limb level, for a base and digits that are algebraic integers of degree at most 2.
//!
//! A block's values x̃, ỹ and p̃ are then pairs of machine words, and the block identity is one pass
//! of integer matrices over fixed-size numbers. In a lattice a number is held by its coordinates.
//! With a real irrational θ a number V is held as (V, θV), on which Z[θ] acts by integer matrices
//! too. Each coordinate stays within 8 units of the precision that the plan gives to its block.

use alloc::boxed::Box;
use alloc::vec::Vec;

use dashu_int::IBig;
use numsys_plan::{LIMB_BITS, Limbs, MAX_EPOCH_BLOCKS, Pair};

use super::heap::{Chunk, State};
use super::limb_kernel::{Column, Matrix, Number, ZERO, add_product, horner, load, word_of};
use super::word::Registers;
use super::{Context, Origin};
use crate::big::{Factor, Fraction, Vector};

/// How a number's coordinates are held.
enum Form {
    /// V alone.
    Integer,
    /// a and b of a + bθ.
    Lattice,
    /// V and θV; this is θ.
    Dual(Factor),
}

pub(crate) struct LimbConstants {
    plan: Limbs,
    form: Form,
    /// θ² + trace·θ + norm = 0.
    trace: i64,
    norm: i64,
    /// The size of the alphabet.
    digits: usize,
    /// For each place in a block and each digit, its value there.
    weights: Vec<Pair>,
    /// β^block.
    power: Pair,
    one: Number,
    /// β^−(k + m + lag) for each block from the first, while it matters.
    moves: Vec<Number>,
}

impl LimbConstants {
    pub fn new(context: &Context<'_>, plan: Limbs) -> LimbConstants {
        let (numbers, block) = (context.numbers(), context.word.block);
        let polynomial = word_of(&numbers.exact.polynomial.iter().cloned().collect(), 0);
        let fraction = plan.precision.div_ceil(LIMB_BITS) + 1;
        // One more limb covers the factor θ of the dual form.
        let precision = (fraction + 1) * LIMB_BITS;
        let form = match (numbers.exact.degree(), numbers.is_lattice()) {
            (1, _) => Form::Integer,
            (_, true) => Form::Lattice,
            (_, false) => {
                let numerator = [IBig::ZERO, IBig::ONE].into_iter().collect();
                let root = Fraction {
                    numerator,
                    denominator: IBig::ONE,
                };
                Form::Dual(Factor::new(numbers.fixed(&root, precision), precision))
            }
        };
        let number = |value: &Vector| {
            let mut number = ZERO;
            form.load(&mut number, value, precision, fraction);
            number
        };
        let mut weights = Vec::new();
        for place in (0..block).rev() {
            let power = numbers.base_power(place).numerator;
            weights.extend(
                numbers
                    .digits
                    .iter()
                    .map(|a| word_of(&numbers.exact.mul(a, &power), 0)),
            );
        }
        let moves = context.moves(block, 1, precision);
        let mut moves: Vec<_> = moves.iter().map(|weight| weight.fixed(precision)).collect();
        // The weight matters only while a block's value can lift it to a unit.
        let unit = precision - plan.precision - plan.growth.min(LIMB_BITS);
        while moves
            .pop_if(|weight| weight.bits() + 2 + form.root_bits() <= unit)
            .is_some()
        {}
        LimbConstants {
            plan,
            trace: polynomial.1,
            norm: polynomial.0,
            digits: numbers.digits.len(),
            weights,
            power: word_of(&numbers.base_power(block).numerator, 0),
            one: number(&numbers.plane.integer(IBig::ONE << precision)),
            moves: moves.iter().map(number).collect(),
            form,
        }
    }

    /// Multiplication by a + bθ on coordinates in Z[θ].
    #[inline(always)]
    fn exact_matrix(&self, Pair(a, b): Pair) -> Matrix {
        Matrix([[a, -self.norm * b], [b, a - self.trace * b]])
    }

    #[inline(always)]
    fn matrix(&self, value: Pair) -> Matrix {
        match self.form {
            Form::Dual(_) => self.exact_matrix(value).transposed(),
            Form::Integer | Form::Lattice => self.exact_matrix(value),
        }
    }

    /// The values of the three streams of a block.
    #[inline(always)]
    fn values(&self, log: &[[u8; 4]]) -> [Pair; 3] {
        let mut sums = [Pair(0, 0); 3];
        for (step, weights) in log.iter().zip(self.weights.chunks_exact(self.digits)) {
            for (sum, &digit) in sums.iter_mut().zip(step) {
                *sum = *sum + weights[usize::from(digit)];
            }
        }
        sums
    }

    /// The limbs of the fraction that block `turn` of an epoch starts from.
    #[inline(always)]
    fn fraction(&self, turn: usize) -> usize {
        (self.plan.precision - turn * self.plan.growth).div_ceil(LIMB_BITS)
    }
}

impl Form {
    /// Sets `target` to `value`·2^−`precision`.
    fn load(&self, target: &mut Number, value: &Vector, precision: usize, fraction: usize) {
        let Form::Dual(root) = self else {
            for (coordinate, value) in value.0.iter().enumerate() {
                load(target, coordinate, value, precision, fraction);
            }
            return;
        };
        let kept = precision.min((fraction + 1) * LIMB_BITS);
        let value = &value.0[0] >> (precision - kept);
        load(target, 0, &value, kept, fraction);
        let scaled = value * &root.mantissa.0[0];
        load(
            target,
            1,
            &scaled,
            kept.saturating_add_signed(-root.exponent),
            fraction,
        );
    }

    /// The bits by which a coordinate may exceed the value.
    fn root_bits(&self) -> usize {
        match self {
            Form::Dual(root) => root.mantissa.bits().saturating_add_signed(root.exponent),
            Form::Integer | Form::Lattice => 0,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct LimbLevel {
    r: Number,
    x: Number,
    y: Number,
    /// The values of this epoch's blocks.
    values: [[Pair; 3]; MAX_EPOCH_BLOCKS],
    /// The blocks taken in this epoch.
    turn: usize,
    /// The blocks taken before this epoch, or any number that is past the moves.
    earlier: usize,
}

impl LimbLevel {
    pub fn new(context: &Context<'_>, constants: &LimbConstants, origin: Origin<'_>) -> Box<Self> {
        let mut level = Box::new(LimbLevel {
            r: ZERO,
            x: ZERO,
            y: ZERO,
            values: [[Pair(0, 0); 3]; MAX_EPOCH_BLOCKS],
            turn: 0,
            earlier: 0,
        });
        match origin {
            Origin::Zero => {}
            Origin::Divisor(leading) if leading.len() <= context.word.block => {
                let places = constants.weights.rchunks_exact(constants.digits);
                let terms = leading.iter().rev().zip(places);
                let y = terms.fold(Pair(0, 0), |sum, (&d, place)| sum + place[usize::from(d)]);
                let (matrix, fraction) = (constants.matrix(y), constants.fraction(0));
                add_product::<2>(&mut level.y, &matrix, &constants.one, fraction);
            }
            _ => {
                let precision = context.precision(0);
                let state = State::at_origin(context, origin, precision);
                level.load(constants, &state, precision, true);
            }
        }
        level
    }

    /// Takes in a block. If that ends an epoch, gives the epoch instead, and awaits a restart.
    pub fn absorb(&mut self, constants: &LimbConstants, log: &[[u8; 4]]) -> Option<Chunk> {
        let values = constants.values(log);
        self.values[self.turn] = values;
        if self.turn + 1 == constants.plan.blocks {
            return Some(self.epoch(constants));
        }
        match constants.form {
            Form::Integer => self.advance::<1, false>(constants, values),
            Form::Lattice => self.advance::<2, false>(constants, values),
            Form::Dual(_) => self.advance::<2, true>(constants, values),
        }
        self.turn += 1;
        None
    }

    fn advance<const N: usize, const DUAL: bool>(
        &mut self,
        constants: &LimbConstants,
        [x, y, p]: [Pair; 3],
    ) {
        let fraction = constants.fraction(self.turn);
        let p = Pair(0, 0) - p;
        let [power, x, y, scaled_one] = [constants.power, x, y, p].map(|v| constants.matrix(v));
        let weight = constants.moves.get(self.earlier + self.turn);
        if let Some(weight) = weight {
            add_product::<N>(&mut self.x, &x, weight, fraction);
        }
        let mut column = Column::<N>::new();
        for at in (0..fraction + 1).rev() {
            column.add_product(&power, self.r[at]);
            column.add_product(&x, self.y[at]);
            column.add_product(&y, self.x[at]);
            if DUAL {
                column.add_product(&scaled_one, constants.one[at]);
            }
            if at > 0 {
                self.r[at] = column.carry();
            }
        }
        if !DUAL {
            column.add([p.0, p.1]);
        }
        self.r[0] = column.rest();
        if let Some(weight) = weight {
            add_product::<N>(&mut self.y, &y, weight, fraction);
        }
    }

    fn epoch(&self, constants: &LimbConstants) -> Chunk {
        let (base, Limbs { blocks, growth, .. }) =
            (constants.exact_matrix(constants.power), constants.plan);
        core::array::from_fn(|stream| {
            let blocks = self.values[..blocks].iter().map(|values| values[stream]);
            match constants.form {
                Form::Integer => horner::<1>(&base, growth, blocks),
                Form::Lattice | Form::Dual(_) => horner::<2>(&base, growth, blocks),
            }
        })
    }

    /// Begins an epoch from the `state` that the heap levels gave.
    pub fn restart(&mut self, constants: &LimbConstants, state: &State, precision: usize) {
        let moved = self.earlier < constants.moves.len();
        self.load(constants, state, precision, moved);
        self.turn = 0;
        self.earlier = (self.earlier + constants.plan.blocks).min(constants.moves.len());
    }

    fn load(&mut self, constants: &LimbConstants, state: &State, precision: usize, operands: bool) {
        let fraction = constants.fraction(0);
        constants
            .form
            .load(&mut self.r, &state.r, precision, fraction);
        if operands {
            constants
                .form
                .load(&mut self.x, &state.x, precision, fraction);
            constants
                .form
                .load(&mut self.y, &state.y, precision, fraction);
        }
    }

    pub fn registers(&self, constants: &LimbConstants, fraction_bits: u32) -> Registers {
        let word = |number: &Number| {
            let coordinate = |at: usize| {
                (number[0][at] << fraction_bits)
                    + (number[1][at] >> (LIMB_BITS as u32 - fraction_bits))
            };
            match constants.form {
                Form::Lattice => Pair(coordinate(0), coordinate(1)),
                Form::Integer | Form::Dual(_) => Pair(coordinate(0), 0),
            }
        };
        Registers {
            r: word(&self.r),
            x: word(&self.x),
            y: word(&self.y),
        }
    }
}
