//! The precisions and the constant factors of each level. `docs/engine.md` argues them.
//!
//! A level holds R, X and Y times a power of 2 that makes their limb at place 0 the leading bits
//! of the register. Whatever multiplies them is held unscaled, so no product needs a shift.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use dashu_int::IBig;
use numsys_plan::{
    FixedPointLevels, GROWTH_BLOCKS, LEVEL_DAMPING_BITS, Pair, Plan, Recurrence, UpperLevels,
};
use once_cell::race::OnceBox;

use super::chunks::{Chunks, RANKS};
use crate::big::{
    Accumulator, Algebraic, Base, Factor, LIMB_BITS, Limbs, LimbsView, Matrix, Numbers, Term,
    Vector, limbs_for,
};

/// The bits of a register that are below its limb at place 0.
const REGISTER_SHIFT: usize = i64::BITS as usize - LIMB_BITS;
/// The weights are powers of a factor of at most 1/1.1, so their errors stay below 64κ units, where
/// κ < 2^64. With this many further bits those vanish.
const WEIGHT_GUARD_BITS: usize = 2 * LIMB_BITS;
/// A weight below 2^−this of a unit is taken as 0, and so are all later ones.
const NEGLIGIBLE_BITS: usize = 4;

/// The constants of one operation.
#[derive(Debug)]
pub(in crate::engine) struct Constants {
    /// In an algebraic base.
    chunks: OnceBox<Chunks>,
    /// The products by 1 and by τ in the frame's coordinates.
    pub(super) one: Matrix,
    pub(super) tau: Matrix,
    /// The limbs that a product by τ can add.
    pub(super) tau_limbs: usize,
    levels: [OnceBox<LevelConstants>; RANKS],
    /// Takes a block's numerator to a scaled value with as many limbs as a level's operands have.
    pub(super) divisor_bases: [OnceBox<Matrix>; RANKS],
    /// The same for a register.
    register_basis: OnceBox<Matrix>,
}

/// The places of the limbs of a level's numbers.
#[derive(Debug)]
pub(super) struct Places {
    /// Of R after the level's chunk.
    pub residual: Range<isize>,
    /// Of X and Y, and of R before the chunk.
    pub operands: Range<isize>,
    /// Of x̃ and ỹ. They have one limb more than R, which covers the size of X and Y.
    pub values: Range<isize>,
}

impl Places {
    /// Of c·X and c·Y. With a limb more than X and Y, their own roundings vanish beside those of X and Y.
    pub fn scaled_operands(&self) -> Range<isize> {
        self.operands.start - 1..self.operands.end
    }
}

/// What advances R, X and Y over the m digits of a chunk.
#[derive(Debug)]
pub(super) struct LevelConstants {
    pub places: Places,
    /// The product by β^m.
    pub power: Matrix,
    /// From a chunk's numerator to its value.
    pub basis: Matrix,
    /// From a chunk's numerator to minus its value, scaled like R.
    pub subtracted_basis: Matrix,
    /// For each turn j, the product by β^−(2m·j + m + lag), scaled like X, until it ceases to matter.
    pub weights: Vec<Matrix>,
    /// For each product, the product by its coefficient, unless that is 1.
    pub coefficients: Vec<Option<Matrix>>,
    /// For each linear term, the product by c·β^−lag, scaled like R.
    pub linear_weights: Vec<Matrix>,
    /// X and Y before the first step, unless Y is a divisor.
    pub zero: Limbs,
}

/// One operation of one system, with no type parameter, so that the levels are compiled only once.
#[derive(Clone, Copy)]
pub(in crate::engine) struct Context<'a> {
    pub plan: &'a Plan,
    pub numbers: &'a Numbers,
    pub recurrence: &'a Recurrence,
    pub constants: &'a Constants,
}

impl Constants {
    pub fn new(numbers: &Numbers) -> Constants {
        let plane = &numbers.plane;
        let units = plane.multiples(&plane.integer(IBig::ONE));
        let tau = plane.multiples(&units[units.len() - 1]);
        Constants {
            chunks: OnceBox::new(),
            one: Matrix::of_vectors(&units, 0),
            tau: Matrix::of_vectors(&tau, 0),
            tau_limbs: limbs_for(tau.iter().map(Vector::bits).sum()),
            levels: [const { OnceBox::new() }; RANKS],
            divisor_bases: [const { OnceBox::new() }; RANKS],
            register_basis: OnceBox::new(),
        }
    }
}

/// The register of a scaled value that has limbs at the places −1 and 0, and none above.
#[inline(always)]
pub(super) fn register(value: LimbsView<'_>) -> Pair {
    let coordinate = |coordinate: usize| match *value.coordinate(coordinate) {
        [.., low, high] => {
            (high << REGISTER_SHIFT).wrapping_add(low >> (LIMB_BITS - REGISTER_SHIFT))
        }
        _ => 0,
    };
    Pair(
        coordinate(0),
        if value.coordinates > 1 {
            coordinate(1)
        } else {
            0
        },
    )
}

impl<'a> Context<'a> {
    /// R, X and Y are held times 2^this.
    fn scale_bits(&self) -> usize {
        self.recurrence.fraction_bits as usize - REGISTER_SHIFT
    }

    /// The bits of a number whose lowest limb is at `place`, scaled like R.
    pub(super) fn scaled_bits(&self, place: isize) -> usize {
        LIMB_BITS * place.unsigned_abs() + self.scale_bits()
    }

    #[inline(always)]
    pub(super) fn level(&self, rank: usize) -> &'a LevelConstants {
        self.constants.levels[rank].get_or_init(|| Box::new(self.new_level(rank)))
    }

    #[inline(always)]
    pub(super) fn chunks(&self, numbers: Algebraic<'_>) -> &'a Chunks {
        let new = || Box::new(Chunks::new(numbers, self.recurrence.block));
        self.constants.chunks.get_or_init(new)
    }

    /// The limbs before the point in the numerator of a chunk.
    fn numerator_limbs(&self, rank: usize) -> usize {
        match self.numbers.base() {
            Base::Algebraic(numbers) => self.chunks(numbers).rank(numbers, rank).numerator_limbs(),
            Base::Transcendental(base) => base.whole_limbs(self.recurrence.block << rank),
        }
    }

    fn places(&self, rank: usize) -> Places {
        let UpperLevels::FixedPoint(FixedPointLevels { guard_bits, growth }) =
            self.recurrence.upper_levels
        else {
            unreachable!("only the fixed-point levels have a precision")
        };
        let power_bits =
            |rank: usize| ((growth as u64) << rank).div_ceil(GROWTH_BLOCKS as u64) as usize;
        let precision = |rank: usize| {
            let dropped = (0..rank).map(|below| power_bits(below) + LEVEL_DAMPING_BITS);
            REGISTER_SHIFT + guard_bits + dropped.sum::<usize>()
        };
        // The roundings of one advance add up to fewer units of the last limb than this. Each sum
        // errs by half a unit for each product of limbs at one place, and each basis by 3 units.
        let operand_limbs = precision(rank + 1) / LIMB_BITS + 3;
        // A numerator that is not exact has fewer limbs after the point than an operand, and counting
        // them covers its own error of 2 units too.
        let numerator_limbs =
            self.numerator_limbs(rank) + self.numbers.algebraic().map_or(operand_limbs, |_| 0);
        let pairs_of_strings = self.recurrence.strings().div_ceil(2);
        let roundings = 4
            * pairs_of_strings
            * (self.numbers.exact.degree() * (numerator_limbs + 2) + operand_limbs + 2);
        let lowest = |rank: usize| {
            -((precision(rank) + roundings.ilog2() as usize + 1).div_ceil(LIMB_BITS) as isize)
        };
        Places {
            residual: lowest(rank)..1,
            operands: lowest(rank + 1)..1,
            // |x̃| ≤ C·|β|^m, and the guard bits exceed those of C.
            values: lowest(rank) - 1..limbs_for(power_bits(rank) + guard_bits) as isize,
        }
    }

    #[cold]
    fn new_level(&self, rank: usize) -> LevelConstants {
        let (numbers, places) = (self.numbers, self.places(rank));
        let length = self.recurrence.block << rank;
        let bits = LIMB_BITS * places.values.start.unsigned_abs();
        let (power, denominator) = match numbers.algebraic() {
            Some(numbers) => (
                numbers.fixed(&self.chunks(numbers).rank(numbers, rank).power, bits),
                numbers.word_denominator(length),
            ),
            None => (
                numbers.fixed_power(length, bits),
                numbers.digit_denominator.clone(),
            ),
        };

        let lowest = places.values.start - self.numerator_limbs(rank) as isize;
        let basis = numbers.generator_powers(&denominator, LIMB_BITS * lowest.unsigned_abs());
        let subtracted = |row: &Vector| {
            row.truncated(LIMB_BITS - self.scale_bits())
                .map(|part| -part)
        };
        let subtracted_basis: Vec<Vector> = basis.iter().map(subtracted).collect();

        let weights = match self.recurrence.products.is_empty() {
            true => Vec::new(),
            false => self.weights(length, self.recurrence.lag, &places),
        };
        LevelConstants {
            power: Matrix::of_vectors(&numbers.plane.multiples(&power), places.values.start),
            basis: Matrix::of_vectors(&basis, lowest),
            subtracted_basis: Matrix::of_vectors(&subtracted_basis, lowest + 1),
            weights,
            coefficients: self.coefficients(&places),
            linear_weights: self.linear_weights(&places),
            zero: Limbs::zero(numbers.plane.degree()),
            places,
        }
    }

    /// A weight has so many limbs that its product by a chunk's value errs by less than a unit of X.
    /// So does the sum of all digits from the first turn that has no weight.
    fn weights(&self, length: usize, lag: usize, places: &Places) -> Vec<Matrix> {
        let (numbers, plane) = (self.numbers, &self.numbers.plane);
        let lowest = places.operands.start - places.values.end;
        let bits = self.scaled_bits(lowest) + WEIGHT_GUARD_BITS;
        let mut weight = numbers.inverse_power(length + lag, bits);
        // This is β^−length. Its error may be large, but never times a weight.
        let lag_power = Factor::new(numbers.fixed_power(lag, bits), bits);
        let shrink = Factor::new(plane.apply(&lag_power, &weight, 0), bits);
        let mut weights = Vec::new();
        while weight.bits() > WEIGHT_GUARD_BITS - NEGLIGIBLE_BITS {
            let rows = plane.multiples(&weight.truncated(WEIGHT_GUARD_BITS));
            weights.push(Matrix::of_vectors(&rows, lowest));
            weight = plane.apply(&shrink, &plane.apply(&shrink, &weight, 0), 0);
        }
        weights
    }

    /// A divisor's leading `digits` read as an integer, at the places of this level's operands.
    pub(super) fn divisor(
        &self,
        rank: usize,
        digits: &[u8],
        accumulator: &mut Accumulator,
        value: &mut Limbs,
    ) {
        let places = self.level(rank).places.operands.clone();
        self.read_integer(
            digits,
            &self.constants.divisor_bases[rank],
            places,
            accumulator,
            value,
        );
    }

    /// The same as a register, within 2 units. It serves the convolution too.
    #[cold]
    pub fn divisor_register(&self, digits: &[u8]) -> Pair {
        let (mut accumulator, mut value) = (Accumulator::default(), Limbs::default());
        self.read_integer(
            digits,
            &self.constants.register_basis,
            -1..1,
            &mut accumulator,
            &mut value,
        );
        register(value.view())
    }

    /// `basis` must always meet the same `places`.
    pub(super) fn read_integer(
        &self,
        digits: &[u8],
        basis: &OnceBox<Matrix>,
        places: Range<isize>,
        accumulator: &mut Accumulator,
        value: &mut Limbs,
    ) {
        let block = self.recurrence.block;
        let Some(numbers) = self.numbers.algebraic().filter(|_| digits.len() <= block) else {
            let fixed = (self.numbers).fixed_word(digits, self.scaled_bits(places.start));
            *value = Limbs::at_places(&fixed.0, places);
            return;
        };
        let chunks = self.chunks(numbers);
        let basis = basis.get_or_init(|| {
            let lowest = places.start - chunks.rank(numbers, 0).numerator_limbs() as isize;
            let rows = numbers
                .generator_powers(&numbers.word_denominator(block), self.scaled_bits(lowest));
            Box::new(Matrix::of_vectors(&rows, lowest))
        });
        let mut numerator = Limbs::default();
        chunks.read_block(digits, &mut numerator);
        accumulator.sum(
            &[Term::new(numerator.view(), basis)],
            numbers.plane.degree(),
            places,
            value,
        );
    }
}
