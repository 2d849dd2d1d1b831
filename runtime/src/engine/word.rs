//! The word level: single steps on R, X and Y in machine words.
//!
//! Within a block the three stay within the errors that the compiler bounded by following these
//! same steps (`compiler/src/word.rs`). A change to the order or rounding here changes that bound.

use alloc::boxed::Box;

use numsys_plan::{MAX_BLOCK, Operands, Pair, Quotient, Word};

use super::select::select;
use super::tower::{Origin, Tower};
use super::{Context, FrameExt, Slot};
use crate::system::Compiled;

/// The digits x, y and p of each step of a block.
pub(crate) type Log = [[u8; 4]; MAX_BLOCK];

/// R, X and Y at the word level's precision.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Registers {
    pub r: Pair,
    pub x: Pair,
    pub y: Pair,
}

#[derive(Clone, Debug)]
pub(crate) struct WordLevel {
    registers: Registers,
    /// −1/Y, in a quotient.
    reciprocal: Pair,
    /// The steps taken in this block.
    filled: usize,
    /// The steps taken before this block, or any number that is past the plan's powers.
    position: usize,
    log: Log,
    tower: Option<Box<Tower>>,
}

impl WordLevel {
    /// R, X and Y are 0.
    #[inline(always)]
    pub fn new() -> WordLevel {
        WordLevel {
            registers: Registers::default(),
            reciprocal: Pair(0, 0),
            filled: 0,
            position: 0,
            log: [[0; 4]; MAX_BLOCK],
            tower: None,
        }
    }

    /// Sets Y to the divisor's `leading` digits, read as an integer, and all else to 0.
    #[inline(always)]
    pub fn start_quotient<S: Compiled>(&mut self, system: &S, plan: &Quotient, leading: &[u8]) {
        let (frame, word) = (&system.plan().frame, &plan.word);
        let y = match word.lead.checked_sub(leading.len()) {
            Some(first) => leading
                .iter()
                .zip(&word.powers[first..])
                .fold(Pair(0, 0), |sum, (&digit, &power)| {
                    sum + frame.times_digit(digit, power)
                }),
            None => Context::new(system, word, Slot::Divide).long_word(leading),
        };
        self.registers = Registers {
            y,
            ..Registers::default()
        };
        (self.filled, self.position, self.tower) = (0, 0, None);
    }

    /// A step of a product, a sum or a difference.
    #[inline(always)]
    pub fn combine<S: Compiled>(
        &mut self,
        system: &S,
        word: &Word,
        slot: Slot,
        x: u8,
        y: u8,
    ) -> u8 {
        let frame = &system.plan().frame;
        self.make_room(system, word, slot, || match word.operands {
            Operands::Growing { .. } => Origin::Zero,
            Operands::Constant { .. } => Origin::Sum,
        });
        let increment = match word.operands {
            Operands::Constant {
                opposite,
                y: weight,
                ..
            } => {
                let (x, y) = (frame.times_digit(x, weight), frame.times_digit(y, weight));
                if opposite { x - y } else { x + y }
            }
            Operands::Growing { .. } => {
                let first = frame.times_digit(x, self.registers.y);
                if let Some(power) = self.power(word) {
                    self.registers.x = self.registers.x + frame.times_digit(x, power);
                    self.registers.y = self.registers.y + frame.times_digit(y, power);
                }
                first + frame.times_digit(y, self.registers.x)
            }
        };
        let w = system.times_base(self.registers.r) + increment;
        let p = select(frame, &word.select, w);
        self.registers.r = w - addend(system, word, p);
        self.record(x, y, p);
        p
    }

    /// A step of a quotient, in which X is the quotient, Y the divisor and p the numerator.
    #[inline(always)]
    pub fn divide<S: Compiled>(
        &mut self,
        system: &S,
        plan: &Quotient,
        leading: &[u8],
        n: u8,
        d: u8,
    ) -> u8 {
        let (frame, word) = (&system.plan().frame, &plan.word);
        let refreshed = self.make_room(system, word, Slot::Divide, || Origin::Divisor(leading));
        let power = self.power(word);
        if let Some(power) = power {
            self.registers.y = self.registers.y + frame.times_digit(d, power);
        }
        if refreshed || power.is_some() {
            let bits = word.fraction_bits + plan.reciprocal_bits;
            self.reciprocal = frame.negated_reciprocal(self.registers.y, bits);
        }
        let increment = frame.times_digit(d, self.registers.x) - addend(system, word, n);
        let v = system.times_base(self.registers.r) + increment;
        let head = Pair(v.0 >> plan.dropped_bits, v.1 >> plan.dropped_bits);
        let q = select(frame, &word.select, frame.product(self.reciprocal, head));
        self.registers.r = v + frame.times_digit(q, self.registers.y);
        if let Some(power) = power {
            self.registers.x = self.registers.x + frame.times_digit(q, power);
        }
        self.record(q, d, n);
        q
    }

    /// With X and Y at 0, takes R to βR − d. Gives |R|²: that of all such digits, as an integer.
    pub fn accumulate<S: Compiled>(&mut self, system: &S, word: &Word, d: u8) -> f64 {
        let plan = system.plan();
        self.make_room(system, word, Slot::Divide, || Origin::Zero);
        self.registers.r = system.times_base(self.registers.r) - addend(system, word, d);
        self.record(plan.zero, plan.zero, d);
        let unit = (1u64 << word.fraction_bits) as f64;
        plan.frame.norm_of(self.registers.r) / (unit * unit)
    }

    /// The weight of this step's digits in X and Y, while it is large enough to matter.
    #[inline(always)]
    fn power(&self, word: &Word) -> Option<Pair> {
        word.powers
            .get(word.lead + self.position + self.filled)
            .copied()
    }

    #[inline(always)]
    fn record(&mut self, x: u8, y: u8, p: u8) {
        self.log[self.filled] = [x, y, p, 0];
        self.filled += 1;
    }

    /// Refreshes the registers if the block is full, and says whether it was.
    #[inline(always)]
    fn make_room<'a, S: Compiled>(
        &mut self,
        system: &S,
        word: &Word,
        slot: Slot,
        origin: impl FnOnce() -> Origin<'a>,
    ) -> bool {
        let full = self.filled >= word.block;
        if full {
            let context = Context::new(system, word, slot);
            self.registers = Tower::refresh(&mut self.tower, &context, origin(), &self.log);
            self.position = (self.position + word.block).min(word.powers.len());
            self.filled = 0;
        }
        full
    }
}

/// The digit with this index, at the word level's precision.
#[inline(always)]
fn addend<S: Compiled>(system: &S, word: &Word, digit: u8) -> Pair {
    let frame = &system.plan().frame;
    match frame.first_of_range {
        Some(first) => Pair((first + i64::from(digit)) << word.fraction_bits, 0),
        None if frame.real_digits => Pair(word.addends[usize::from(digit)].0, 0),
        None => word.addends[usize::from(digit)],
    }
}
