//! What the digits of a stream in one base, α, add to the residual of its conversion to another, β.
//!
//! Before each block, W takes in the source's digits down to where the rest adds less than a unit.
//! So the source's digits fall into *pieces*, one for each block, and pieces join as runs do.
//! After a run of m digits, whose piece has l digits and is x̃ as an integer, W′ gains S′·x̃.
//! Here S is the weight in W of the last digit read, and S′ = S·β^m·α^−l.
//!
//! S has `MARGIN` more bits than the W that it belongs to, and x̃ as many more than W′. So an
//! increment errs by its last rounding and a vanishing part of another unit.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use dashu_int::IBig;

use super::runs::{MARGIN, Precision, starting_rank};
use crate::big::{Algebraic, BasePower, Basis, Factor, Vector, WordPart};
use crate::value::{Arithmetic, Float};

/// The two systems of a conversion.
#[derive(Clone, Copy)]
pub(super) struct Systems<'a> {
    pub source: Arithmetic<'a>,
    pub target: Arithmetic<'a>,
}

impl<'a> Systems<'a> {
    /// The system in whose frame W is held: the target, unless only the source is complex. The
    /// second coordinate is then 0 for a real value, and the first is that value.
    pub fn working(self) -> Arithmetic<'a> {
        match self.source.plan.frame.complex && !self.target.plan.frame.complex {
            true => self.source,
            false => self.target,
        }
    }

    /// `value`·α^`source_places`·β^`target_places`, from the source's frame to the working one.
    pub fn scaled(
        self,
        value: Float,
        source_places: i128,
        target_places: i128,
        precision: usize,
    ) -> Float {
        let (Systems { source, target }, working) = (self, self.working());
        let value = source.times_base_power(value, source_places, precision);
        let power = target.times_base_power(target.one(), target_places, precision);
        working.times(
            &working.adopt(source, value, precision),
            &working.adopt(target, power, precision),
            precision,
        )
    }
}

/// Follows the [`Runs`](super::runs::Runs) of one conversion.
pub(super) struct Increments {
    precision: Precision,
    /// By rank, S at the start of the latest second half. The last is S at the top run's start.
    weights: Vec<Float>,
    /// The lengths of the pieces of the runs that make up the blocks given, the longest first.
    lengths: Vec<usize>,
    /// Those pieces, if α is algebraic, and otherwise their digits.
    exact: ExactPieces,
    digits: Vec<u8>,
    /// By the rank of a run, and the length of its piece.
    transitions: BTreeMap<(usize, usize), Transition>,
}

#[derive(Default)]
struct ExactPieces {
    pieces: Vec<Piece>,
    /// α to each length that a piece has had. Those of one rank differ by at most 2.
    powers: BTreeMap<usize, BasePower>,
    /// By the rank of a run, and the length of its piece.
    bases: BTreeMap<(usize, usize), Basis>,
}

struct Piece {
    /// Over s·q^`length`, which unlike a word's denominator serves for no digits too.
    numerator: Vector,
    length: usize,
}

struct Transition {
    /// β^m·α^−l.
    ratio: Float,
    /// The τ of a complex source's frame, in the working frame.
    tau: Option<Float>,
}

impl Increments {
    pub fn new(precision: Precision) -> Increments {
        Increments {
            precision,
            weights: Vec::new(),
            lengths: Vec::new(),
            exact: ExactPieces::default(),
            digits: Vec::new(),
            transitions: BTreeMap::new(),
        }
    }

    /// The top run gets the next rank. `weight` is S at its start, to that rank's precision and
    /// [`MARGIN`].
    pub fn double(&mut self, weight: Float) {
        self.weights.push(weight);
    }

    /// Changes the sign of all later increments.
    pub fn negate(&mut self) {
        self.weights.iter_mut().for_each(Float::negate);
    }

    /// What W gains after `blocks` blocks, the last of which has the piece `digits`. It is at the
    /// precision of the run that ends there.
    pub fn after(&mut self, systems: Systems<'_>, blocks: usize, digits: &[u8]) -> Vector {
        let top = self.weights.len() - 1;
        let rank = starting_rank(blocks, top);
        let joined = self.lengths.drain(self.lengths.len() - rank..);
        let length = joined.sum::<usize>() + digits.len();
        self.lengths.push(length);
        if !self.transitions.contains_key(&(rank, length)) {
            let transition = self.transition(systems, rank, length);
            self.transitions.insert((rank, length), transition);
        }
        let Transition { ratio, tau } = &self.transitions[&(rank, length)];

        let (bits, working) = (self.precision.at(rank), systems.working());
        let significant = self.precision.at(rank + 1) + MARGIN;
        let weight = self.weights[starting_rank(blocks - (1 << rank), top)].shortened(significant);
        let weight = working.times(&weight, ratio, significant);

        let value = match systems.source.numbers.algebraic() {
            Some(numbers) => self.exact.value(numbers, rank, digits, bits + MARGIN),
            None => {
                self.digits.extend_from_slice(digits);
                let piece = &self.digits[self.digits.len() - length..];
                Factor::new(
                    systems.source.numbers.fixed_word(piece, bits + MARGIN),
                    bits + MARGIN,
                )
            }
        };
        let term = |weight: &Float, coordinate: &IBig| {
            let term = Float {
                mantissa: weight.mantissa.clone().scaled(coordinate),
                exponent: weight.exponent + value.exponent as i128,
            };
            term.fixed(bits + MARGIN)
        };
        let mut increment = term(&weight, &value.mantissa.0[0]);
        if let Some(tau) = tau {
            let turned = working.times(&weight, tau, significant);
            increment += &term(&turned, &value.mantissa.0[1]);
        }
        self.weights[rank] = weight.shortened(bits + MARGIN);
        increment.truncated(MARGIN)
    }

    fn transition(&self, systems: Systems<'_>, rank: usize, length: usize) -> Transition {
        let Systems { source, target } = systems;
        let significant = self.precision.at(rank + 1) + MARGIN;
        let run = (target.plan.conversion.recurrence().block << rank) as i128;
        let tau = source.plan.frame.complex.then(|| Float {
            mantissa: Vector::from_iter([IBig::ZERO, IBig::ONE]),
            exponent: 0,
        });
        Transition {
            ratio: systems.scaled(source.one(), -(length as i128), run, significant),
            tau: tau.map(|tau| systems.working().adopt(source, tau, significant)),
        }
    }
}

impl ExactPieces {
    /// The piece of the run of `rank` whose last block has the piece `digits`, as an integer. It is
    /// within 2 units at `bits`, which depend on the rank alone.
    fn value(&mut self, numbers: Algebraic<'_>, rank: usize, digits: &[u8], bits: usize) -> Factor {
        let piece = self.joined(numbers, rank, digits);
        let basis = self.bases.entry((rank, piece.length)).or_insert_with(|| {
            let power = &self.powers[&piece.length];
            let digit_bits = numbers.digits.iter().map(Vector::bits).max().unwrap_or(0);
            let denominator = power.denominator() * &numbers.digit_denominator;
            numbers.basis(denominator, power.bits() + digit_bits + MARGIN, bits)
        });
        let value = numbers.evaluate(basis, &piece.numerator);
        self.pieces.push(piece);
        value
    }

    fn joined(&mut self, numbers: Algebraic<'_>, rank: usize, digits: &[u8]) -> Piece {
        let mut piece = Piece {
            numerator: (numbers.word_numerator(digits)).scaled(&numbers.base.denominator),
            length: digits.len(),
        };
        self.keep_power(numbers, piece.length);
        for _ in 0..rank {
            let high = self.pieces.pop().expect("a first half has ended");
            let length = high.length + piece.length;
            let part = |piece: Piece| WordPart {
                numerator: piece.numerator,
                power: &self.powers[&piece.length],
            };
            let numerator = numbers.joined(part(high), part(piece));
            piece = Piece { numerator, length };
            self.keep_power(numbers, length);
        }
        piece
    }

    fn keep_power(&mut self, numbers: Algebraic<'_>, length: usize) {
        let power = || BasePower::new(numbers, length);
        self.powers.entry(length).or_insert_with(power);
    }
}
