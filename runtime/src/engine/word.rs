//! The word level: single steps on R, X and Y in machine words.
//!
//! Within a block the three stay within the errors that the compiler bounded by following these
//! same steps (`compiler/src/layout/word.rs`). A change to the order or rounding here changes that bound.

use numsys_plan::{
    Frame, MAX_BLOCK, Operands, OperatorId, Pair, Quotient, Recurrence, UpperLevels,
};

use super::select::select;
use super::steady::{combination_terms, prescaled, quotient_terms};
use super::tower::{Annex, Origin};
use super::{Context, FrameExt, Queue};
use crate::system::Compiled;

/// A divisor's leading digits.
pub(crate) type Leading = Queue<1>;

/// R, X and Y at the word level's precision.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Registers {
    pub r: Pair,
    pub x: Pair,
    pub y: Pair,
}

#[derive(Clone, Debug)]
pub(crate) struct WordLevel {
    pub(super) registers: Registers,
    /// −1/Y, in a quotient.
    pub(super) reciprocal: Pair,
    /// The steps taken in this block.
    filled: usize,
    /// The steps taken before this block, or any number that is past the plan's powers.
    position: usize,
    /// For a convolution, the values so far of this block's x, y and p.
    values: [Pair; 3],
    /// For the heap levels, the digits x, y and p of each step of this block.
    log: [[u8; 3]; MAX_BLOCK],
    pub annex: Annex,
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
            values: [Pair(0, 0); 3],
            log: [[0; 3]; MAX_BLOCK],
            annex: Annex::default(),
        }
    }

    /// Forgets the steps of [`WordLevel::accumulate`].
    #[inline(always)]
    pub fn restart(&mut self) {
        (self.registers, self.values, self.filled, self.position) = Default::default();
        self.annex.restart();
    }

    /// Sets Y to the divisor's `length` `leading` digits, read as an integer.
    #[inline(always)]
    pub fn start_quotient<S: Compiled>(
        &mut self,
        system: &S,
        word: &Recurrence,
        leading: Leading,
        length: usize,
    ) {
        let plan = system.plan();
        self.registers.y = match length <= word.lead.min(Leading::capacity(plan)) {
            true => (0..length).fold(Pair(0, 0), |sum, age| {
                sum + multiple(
                    &plan.frame,
                    word,
                    leading.recent(plan, age),
                    word.lead - 1 - age,
                )
            }),
            false => Context::new(system, word, OperatorId::DIVIDE)
                .long_word(&leading.digits(plan, &self.annex)),
        };
    }

    /// A step of a product, a sum or a difference.
    #[inline(always)]
    pub fn combine<S: Compiled, const OPERATOR: usize>(
        &mut self,
        system: &S,
        word: &Recurrence,
        x: u8,
        y: u8,
    ) -> u8 {
        let frame = &system.plan().frame;
        // A product by a real digit is as quick as a table.
        let has_terms = !frame.real_digits;
        if self.make_room::<S, OPERATOR>(system, word, |_| Origin::Zero)
            && has_terms
            && self.settles(word)
        {
            self.annex.open().terms = combination_terms(frame, word, self.registers);
        }
        if has_terms && let Some(p) = self.steady_step(system, word, x, y) {
            self.record(system, word, x, y, p);
            return p;
        }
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
                    self.registers.x = self.registers.x + multiple(frame, word, x, power);
                    self.registers.y = self.registers.y + multiple(frame, word, y, power);
                }
                first + frame.times_digit(y, self.registers.x)
            }
        };
        let w = system.times_base(self.registers.r) + increment;
        let p = select(frame, &word.select, w);
        self.registers.r = w - addend(system, word, p);
        self.record(system, word, x, y, p);
        p
    }

    /// A step of a quotient, in which X is the quotient, Y the divisor and p the numerator.
    #[inline(always)]
    pub fn divide<S: Compiled>(
        &mut self,
        system: &S,
        plan: &Quotient,
        leading: Leading,
        n: u8,
        d: u8,
    ) -> u8 {
        let (frame, word) = (&system.plan().frame, &plan.word);
        let refreshed = self.make_room::<S, { OperatorId::DIVIDE.0 }>(system, word, |annex| {
            Origin::Divisor(leading.digits(system.plan(), annex))
        });
        if refreshed && self.settles(word) {
            self.annex.open().terms = quotient_terms(frame, plan, self.registers, self.reciprocal);
        }
        if refreshed && !self.annex.open().terms.is_empty() {
            self.registers.r = prescaled(frame, plan, self.reciprocal, self.registers.r);
        }
        if let Some(q) = self.steady_step(system, word, n, d) {
            self.record(system, word, q, d, n);
            return q;
        }
        let power = self.power(word);
        if let Some(power) = power {
            self.registers.y = self.registers.y + multiple(frame, word, d, power);
            if power < word.lead + plan.reciprocal_steps {
                let bits = word.fraction_bits + plan.reciprocal_bits;
                self.reciprocal = frame.negated_reciprocal(self.registers.y, bits);
            }
        }
        let increment = frame.times_digit(d, self.registers.x) - addend(system, word, n);
        let v = system.times_base(self.registers.r) + increment;
        let head = Pair(v.0 >> plan.dropped_bits, v.1 >> plan.dropped_bits);
        let q = select(frame, &word.select, frame.product(self.reciprocal, head));
        self.registers.r = v + frame.times_digit(q, self.registers.y);
        if let Some(power) = power {
            self.registers.x = self.registers.x + multiple(frame, word, q, power);
        }
        self.record(system, word, q, d, n);
        q
    }

    /// With X and Y at 0, takes R to βR − d. Gives |R|²: that of all such digits, as an integer.
    pub fn accumulate<S: Compiled>(&mut self, system: &S, word: &Recurrence, d: u8) -> f64 {
        let plan = system.plan();
        self.make_room::<S, { OperatorId::DIVIDE.0 }>(system, word, |_| Origin::Zero);
        self.registers.r = system.times_base(self.registers.r) - addend(system, word, d);
        self.record(system, word, plan.zero, plan.zero, d);
        let unit = (1u64 << word.fraction_bits) as f64;
        plan.frame.norm_of(self.registers.r) / (unit * unit)
    }

    /// Whether the powers have run out, and the steady steps have yet to begin.
    #[inline(always)]
    fn settles(&mut self, word: &Recurrence) -> bool {
        self.power(word).is_none() && self.annex.open().terms.is_empty()
    }

    /// The next digit, if X and Y have settled.
    #[inline(always)]
    fn steady_step<S: Compiled>(
        &mut self,
        system: &S,
        word: &Recurrence,
        x: u8,
        y: u8,
    ) -> Option<u8> {
        let plan = system.plan();
        let term = self.annex.peek()?.terms.get(&plan.frame)?;
        let increment = term(0, x) + term(1, y);
        let w = system.times_base(self.registers.r) + increment;
        let p = select(&plan.frame, &word.select, w);
        self.registers.r = w + term(2, p);
        Some(p)
    }

    /// Which power weighs this step's digits in X and Y, while it is large enough to matter.
    #[inline(always)]
    fn power(&self, word: &Recurrence) -> Option<usize> {
        Some(word.lead + self.position + self.filled).filter(|&power| power < word.powers.len())
    }

    #[inline(always)]
    fn record<S: Compiled>(&mut self, system: &S, word: &Recurrence, x: u8, y: u8, p: u8) {
        match &word.upper_levels {
            UpperLevels::Convolution(convolution) => {
                let place = convolution
                    .values
                    .row(self.filled, system.plan().digits.len());
                let [first, second, third] = self.values;
                self.values = [first + place(x), second + place(y), third + place(p)];
            }
            UpperLevels::FixedPoint(_) => self.log[self.filled] = [x, y, p],
        }
        self.filled += 1;
    }

    /// Refreshes the registers if the block is full, and says whether it was.
    #[inline(always)]
    fn make_room<S: Compiled, const OPERATOR: usize>(
        &mut self,
        system: &S,
        word: &Recurrence,
        origin: impl FnOnce(&Annex) -> Origin,
    ) -> bool {
        if self.filled < word.block {
            return false;
        }
        core::hint::cold_path();
        let operator = OperatorId(OPERATOR);
        if self.annex.open().origin.is_none() {
            let origin = origin(&self.annex);
            self.annex.open().start(system.clone(), operator, origin);
        }
        let levels = self.annex.open();
        let values = core::mem::take(&mut self.values);
        self.registers = match &word.upper_levels {
            UpperLevels::FixedPoint(_) => levels.climb(
                &Context::new(system, word, operator),
                &self.log[..word.block],
            ),
            UpperLevels::Convolution(_) => levels.convolve::<S, OPERATOR>(system.clone(), values),
        };
        self.position = (self.position + word.block).min(word.powers.len());
        self.filled = 0;
        true
    }
}

/// The digit with this index times the power with this index.
#[inline(always)]
fn multiple(frame: &Frame, word: &Recurrence, digit: u8, power: usize) -> Pair {
    match word.multiples.is_empty() {
        true => frame.times_digit(digit, word.powers[power]),
        false => word.multiples.row(power, frame.digits.len())(digit),
    }
}

/// The digit with this index, at the word level's precision.
#[inline(always)]
fn addend<S: Compiled>(system: &S, word: &Recurrence, digit: u8) -> Pair {
    let frame = &system.plan().frame;
    match frame.first_of_range {
        Some(first) => Pair((first + i64::from(digit)) << word.fraction_bits, 0),
        None if frame.real_digits => Pair(word.addends[usize::from(digit)].0, 0),
        None => word.addends[usize::from(digit)],
    }
}
