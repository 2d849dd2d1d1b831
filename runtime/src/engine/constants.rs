//! Powers of β and other constants of the fixed-point levels, computed on first use and then shared.

use alloc::boxed::Box;
use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use numsys_plan::{Operands, OperatorId, Pair, Plan, Recurrence, UpperLevels};
use once_cell::race::OnceBox;

use crate::big::{Basis, Factor, Fraction, Numbers, Vector, pair_of};

/// Fraction bits that a constant has beyond those of its product's result. The compiler keeps
/// A/(|β| − 1), R, X and Y below 2^40, so a constant's own error never reaches a unit.
const MARGIN: usize = 72;
/// A weight of at most this many bits, at its margin, no longer moves an operand.
const NEGLIGIBLE_BITS: usize = 16;
/// One for each bit of the count of blocks.
const RANKS: usize = 64;

/// The recurrence of an operation that estimates its residual.
#[inline(always)]
pub(crate) fn recurrence(plan: &Plan, operator: OperatorId) -> &Recurrence {
    let operation = plan.operation(operator).ok();
    let recurrence = operation.and_then(|operation| operation.engine.recurrence());
    recurrence.expect("only an operation that has a recurrence asks for it")
}

/// The constants of one system.
#[derive(Debug, Default)]
pub struct Cache {
    numbers: OnceBox<Numbers>,
    /// By [`OperatorId`].
    operations: OnceBox<Vec<OnceBox<Constants>>>,
}

impl Cache {
    /// With nothing computed yet.
    pub const fn new() -> Cache {
        Cache {
            numbers: OnceBox::new(),
            operations: OnceBox::new(),
        }
    }

    pub(crate) fn numbers(&self, plan: &Plan) -> &Numbers {
        self.numbers.get_or_init(|| Box::new(Numbers::new(plan)))
    }
}

/// The constants of one operation.
struct Constants {
    powers: [OnceBox<Power>; RANKS],
    levels: [OnceBox<LevelConstants>; RANKS],
}

/// β^m exactly, for the m digits of a chunk.
pub(crate) struct Power {
    pub numerator: Factor,
    pub denominator: IBig,
}

/// What advances a state by the m digits of a chunk.
pub(crate) struct LevelConstants {
    /// β^m.
    pub scale: Factor,
    /// Evaluates the chunk's numerators.
    pub basis: Basis,
    /// β^−(2m·turn + m + lag) for each turn, while it matters.
    pub moves: Vec<Factor>,
}

/// One operation of one system, with no type parameter, so that the upper levels compile once.
pub(crate) struct Context<'a> {
    pub plan: &'a Plan,
    pub recurrence: &'a Recurrence,
    cache: &'a Cache,
    operator: OperatorId,
}

impl<'a> Context<'a> {
    #[inline(always)]
    pub fn new(plan: &'a Plan, cache: &'a Cache, operator: OperatorId) -> Self {
        Context {
            plan,
            recurrence: recurrence(plan, operator),
            cache,
            operator,
        }
    }

    pub fn numbers(&self) -> &'a Numbers {
        self.cache.numbers(self.plan)
    }

    fn constants(&self) -> &'a Constants {
        let empty = || Box::new(self.plan.operators.ids().map(|_| OnceBox::new()).collect());
        self.cache.operations.get_or_init(empty)[self.operator.0].get_or_init(|| {
            Box::new(Constants {
                powers: [const { OnceBox::new() }; RANKS],
                levels: [const { OnceBox::new() }; RANKS],
            })
        })
    }

    /// The fraction bits of the level of this rank.
    pub fn precision(&self, rank: usize) -> usize {
        let UpperLevels::FixedPoint(levels) = self.recurrence.upper_levels else {
            unreachable!("only the fixed-point levels have a precision")
        };
        levels.precision + levels.growth * ((1 << rank) - 1)
    }

    /// The digits read as an integer, at the register level's precision, within 2 units.
    #[cold]
    pub fn long_divisor(&self, digits: &[u8]) -> Pair {
        let (numbers, bits) = (self.numbers(), self.recurrence.fraction_bits as usize);
        pair_of(&numbers.fixed(&numbers.word(digits), bits), 0)
    }

    pub fn power(&self, rank: usize) -> &'a Power {
        self.constants().powers[rank].get_or_init(|| {
            let numbers = self.numbers();
            let power = match rank.checked_sub(1).map(|below| self.power(below)) {
                None => numbers.base_power(self.recurrence.block),
                Some(Power {
                    numerator,
                    denominator,
                }) => Fraction {
                    numerator: numbers.exact.apply(numerator, &numerator.fixed(0), 0),
                    denominator: denominator * denominator,
                },
            };
            Box::new(Power {
                numerator: Factor::new(power.numerator, 0),
                denominator: power.denominator,
            })
        })
    }

    pub fn level(&self, rank: usize) -> &'a LevelConstants {
        self.constants().levels[rank].get_or_init(|| {
            let (numbers, power) = (self.numbers(), self.power(rank));
            let length = self.recurrence.block << rank;
            let (before, after) = (self.precision(rank + 1), self.precision(rank));
            let numerator = power.numerator.fixed(0);
            let digit_bits = numbers.digits.iter().map(Vector::bits).max().unwrap_or(0);
            let capacity = numerator.bits().max(power.denominator.bit_len()) + digit_bits + MARGIN;
            let powers = numbers.basis(power.denominator.clone(), capacity, after + MARGIN);
            let scale = numbers.evaluate(&powers, &numerator);
            let denominator = numbers.word_denominator(length);
            let basis = match denominator == power.denominator {
                true => powers,
                false => numbers.basis(denominator, capacity, after + MARGIN),
            };
            let moves = self.moves(length, 2 * before - after);
            Box::new(LevelConstants {
                scale,
                basis,
                moves,
            })
        })
    }

    /// β^−(2m·j + m + lag) for j = 0, 1, … and m = `length`, until they no longer matter at
    /// `precision`. Each is far within a unit of that precision, and so is all that is left out.
    fn moves(&self, length: usize, precision: usize) -> Vec<Factor> {
        let Operands::Growing { lag } = self.recurrence.operands else {
            return Vec::new();
        };
        let (numbers, bits) = (self.numbers(), precision + MARGIN);
        let plane = &numbers.plane;
        let shrink = Factor::new(numbers.inverse_power(length, bits), bits);
        let mut weight = plane.apply(&shrink, &numbers.inverse_power(lag, bits), 0);
        let mut moves = Vec::new();
        while weight.bits() > NEGLIGIBLE_BITS {
            moves.push(Factor::new(weight.clone(), bits));
            for _ in 0..2 {
                weight = plane.apply(&shrink, &weight, 0);
            }
        }
        moves
    }
}
