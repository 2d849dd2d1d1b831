//! The register level: single steps on R, X and Y in machine words.
//!
//! Within a block the three stay within the errors that the compiler bounded by following these
//! same steps (`register_level.rs` and `quotient.rs` in `compiler/src/layout`). A change to the
//! order or rounding here changes that bound.

use numsys_plan::{Frame, MAX_BLOCK, Operands, OperatorId, Pair, Quotient, Recurrence};

use super::frame::FrameExt;
use super::queue::Queue;
use super::registers::{Origin, Registers};
use super::select::choose;
use super::steady::{combination_terms, prescaled, quotient_terms};
use super::storage::LazyStorage;
use super::upper_levels::takes_values;
use crate::system::Compiled;

/// A divisor's leading digits.
pub(crate) type Leading = Queue<1>;

/// The log comes last, so that the optimiser sees that no write to it changes another field.
#[derive(Clone, Debug)]
#[repr(C)]
pub(crate) struct RegisterLevel {
    pub(super) registers: Registers,
    /// −1/Y, in a quotient.
    pub(super) reciprocal: Pair,
    /// The steps taken in this block.
    filled: usize,
    /// The steps taken before this block, or any number that is past the plan's powers.
    position: usize,
    /// The values so far of this block's x, y and p, where the upper levels take values.
    values: [Pair; 3],
    pub storage: LazyStorage,
    /// Otherwise, the digits x, y and p of each step of this block.
    log: [[u8; 3]; MAX_BLOCK],
}

impl RegisterLevel {
    /// R, X and Y are 0.
    #[inline(always)]
    pub fn new() -> RegisterLevel {
        RegisterLevel {
            registers: Registers::default(),
            reciprocal: Pair(0, 0),
            filled: 0,
            position: 0,
            values: [Pair(0, 0); 3],
            log: [[0; 3]; MAX_BLOCK],
            storage: LazyStorage::default(),
        }
    }

    /// Forgets the steps of [`RegisterLevel::accumulate`].
    #[inline(always)]
    pub fn restart(&mut self) {
        (self.registers, self.values, self.filled, self.position) = Default::default();
        self.storage.restart();
    }

    /// Sets Y to the divisor's `length` `leading` digits, read as an integer.
    #[inline(always)]
    pub fn start_quotient<S: Compiled>(
        &mut self,
        system: &S,
        recurrence: &Recurrence,
        leading: Leading,
        length: usize,
    ) {
        let plan = system.plan();
        self.registers.y = match length <= recurrence.lead.min(Leading::capacity(plan)) {
            true => (0..length).fold(Pair(0, 0), |sum, age| {
                sum + multiple(
                    &plan.frame,
                    recurrence,
                    leading.recent(plan, age),
                    recurrence.lead - 1 - age,
                )
            }),
            false => system
                .cache()
                .context(plan, OperatorId::DIVIDE)
                .divisor_register(&leading.digits(plan, &self.storage)),
        };
    }

    /// A step of a product, a sum or a difference.
    #[inline(always)]
    pub fn combine<S: Compiled, const OPERATOR: usize>(
        &mut self,
        system: &S,
        recurrence: &Recurrence,
        x: u8,
        y: u8,
    ) -> u8 {
        let frame = &system.plan().frame;
        // A product by a real digit is as quick as a table.
        let has_terms = !frame.real_digits;
        if self.make_room::<S, OPERATOR>(system, recurrence, |_| Origin::Zero)
            && has_terms
            && self.settles(recurrence)
        {
            self.storage.get_or_allocate().terms =
                combination_terms(frame, recurrence, self.registers);
        }
        if has_terms && let Some(p) = self.steady_step(system, recurrence, x, y) {
            self.record(system, recurrence, x, y, p);
            return p;
        }
        let increment = match recurrence.operands {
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
                if let Some(power) = self.power(recurrence) {
                    self.registers.x = self.registers.x + multiple(frame, recurrence, x, power);
                    self.registers.y = self.registers.y + multiple(frame, recurrence, y, power);
                }
                first + frame.times_digit(y, self.registers.x)
            }
        };
        let w = self.shifted_residual(system, increment);
        let p = choose(frame, recurrence, w);
        self.registers.r = w - addend(system, recurrence, p);
        self.record(system, recurrence, x, y, p);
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
        let (frame, recurrence) = (&system.plan().frame, &plan.recurrence);
        let refreshed =
            self.make_room::<S, { OperatorId::DIVIDE.0 }>(system, recurrence, |storage| {
                Origin::Divisor(leading.digits(system.plan(), storage))
            });
        if refreshed && self.settles(recurrence) {
            self.storage.get_or_allocate().terms =
                quotient_terms(frame, plan, self.registers, self.reciprocal);
        }
        if refreshed && !self.storage.get_or_allocate().terms.is_empty() {
            self.registers.r = prescaled(frame, plan, self.reciprocal, self.registers.r);
        }
        if let Some(q) = self.steady_step(system, recurrence, n, d) {
            self.record(system, recurrence, q, d, n);
            return q;
        }
        let power = self.power(recurrence);
        if let Some(power) = power {
            self.registers.y = self.registers.y + multiple(frame, recurrence, d, power);
            if power < recurrence.lead + plan.reciprocal_steps {
                let bits = recurrence.fraction_bits + plan.reciprocal_bits;
                self.reciprocal = frame.negated_reciprocal(self.registers.y, bits);
            }
        }
        let increment = frame.times_digit(d, self.registers.x) - addend(system, recurrence, n);
        let v = self.shifted_residual(system, increment);
        let head = Pair(v.0 >> plan.dropped_bits, v.1 >> plan.dropped_bits);
        let q = choose(frame, recurrence, frame.product(self.reciprocal, head));
        self.registers.r = v + frame.times_digit(q, self.registers.y);
        if let Some(power) = power {
            self.registers.x = self.registers.x + multiple(frame, recurrence, q, power);
        }
        self.record(system, recurrence, q, d, n);
        q
    }

    /// With X and Y at 0, takes R to βR − d. Gives |R|²: that of all such digits, as an integer.
    #[inline(always)]
    pub fn accumulate<S: Compiled>(&mut self, system: &S, recurrence: &Recurrence, d: u8) -> f64 {
        let plan = system.plan();
        self.make_room::<S, { OperatorId::DIVIDE.0 }>(system, recurrence, |_| Origin::Zero);
        self.registers.r = system.times_base(self.registers.r) - addend(system, recurrence, d);
        self.record(system, recurrence, plan.zero, plan.zero, d);
        let unit = (1u64 << recurrence.fraction_bits) as f64;
        plan.frame.norm_of(self.registers.r) / (unit * unit)
    }

    /// βR + `increment`.
    #[inline(always)]
    fn shifted_residual<S: Compiled>(&self, system: &S, increment: Pair) -> Pair {
        let frame = &system.plan().frame;
        match frame.base_shift {
            0 => system.times_base(self.registers.r) + increment,
            _ => frame.times_base_plus(self.registers.r, increment),
        }
    }

    /// Whether the powers have run out, and the steady steps have yet to begin.
    #[inline(always)]
    fn settles(&mut self, recurrence: &Recurrence) -> bool {
        self.power(recurrence).is_none() && self.storage.get_or_allocate().terms.is_empty()
    }

    /// The next digit, if X and Y have settled.
    #[inline(always)]
    fn steady_step<S: Compiled>(
        &mut self,
        system: &S,
        recurrence: &Recurrence,
        x: u8,
        y: u8,
    ) -> Option<u8> {
        let plan = system.plan();
        let term = self.storage.get()?.terms.get(&plan.frame)?;
        let increment = term(0, x) + term(1, y);
        let w = self.shifted_residual(system, increment);
        let p = choose(&plan.frame, recurrence, w);
        self.registers.r = w + term(2, p);
        Some(p)
    }

    /// Which power weighs this step's digits in X and Y, while it is large enough to matter.
    #[inline(always)]
    fn power(&self, recurrence: &Recurrence) -> Option<usize> {
        Some(recurrence.lead + self.position + self.filled)
            .filter(|&power| power < recurrence.powers.len())
    }

    #[inline(always)]
    fn record<S: Compiled>(&mut self, system: &S, recurrence: &Recurrence, x: u8, y: u8, p: u8) {
        match takes_values(recurrence) {
            // Horner's rule is quicker than a table where the base and the digits are integers.
            Some(convolution)
                if convolution.polynomial.len() == 1
                    && let Some(first) = system.plan().frame.first_of_range =>
            {
                let next = |value: Pair, digit: u8| {
                    Pair(
                        value.0 * convolution.base[0] + (first + i64::from(digit)),
                        0,
                    )
                };
                let [first, second, third] = self.values;
                self.values = [next(first, x), next(second, y), next(third, p)];
            }
            Some(convolution) => {
                let place = convolution
                    .values
                    .row(self.filled, system.plan().digits.len());
                let [first, second, third] = self.values;
                self.values = [first + place(x), second + place(y), third + place(p)];
            }
            None => self.log[self.filled] = [x, y, p],
        }
        self.filled += 1;
    }

    /// Refreshes the registers if the block is full, and says whether it was.
    #[inline(always)]
    fn make_room<S: Compiled, const OPERATOR: usize>(
        &mut self,
        system: &S,
        recurrence: &Recurrence,
        origin: impl FnOnce(&LazyStorage) -> Origin,
    ) -> bool {
        if self.filled < recurrence.block {
            return false;
        }
        core::hint::cold_path();
        if self.storage.get_or_allocate().upper_levels.is_none() {
            let origin = origin(&self.storage);
            self.storage
                .get_or_allocate()
                .start::<S, OPERATOR>(system.clone(), origin);
        }
        let storage = self.storage.get_or_allocate();
        self.registers = match takes_values(recurrence) {
            Some(_) => storage
                .absorb_values::<S, OPERATOR>(system.clone(), core::mem::take(&mut self.values)),
            None => {
                let (log, operator) = (self.log, OperatorId(OPERATOR));
                storage.started().absorb_digits(
                    system.plan(),
                    system.cache(),
                    operator,
                    &log[..recurrence.block],
                )
            }
        };
        self.position = (self.position + recurrence.block).min(recurrence.powers.len());
        self.filled = 0;
        true
    }
}

/// The digit with this index times the power with this index.
#[inline(always)]
fn multiple(frame: &Frame, recurrence: &Recurrence, digit: u8, power: usize) -> Pair {
    match recurrence.multiples.is_empty() {
        true => frame.times_digit(digit, recurrence.powers[power]),
        false => recurrence.multiples.row(power, frame.digits.len())(digit),
    }
}

/// The digit with this index, at the register level's precision.
#[inline(always)]
fn addend<S: Compiled>(system: &S, recurrence: &Recurrence, digit: u8) -> Pair {
    let frame = &system.plan().frame;
    match frame.first_of_range {
        Some(first) => Pair((first + i64::from(digit)) << recurrence.fraction_bits, 0),
        None if frame.real_digits => Pair(recurrence.addends[usize::from(digit)].0, 0),
        None => recurrence.addends[usize::from(digit)],
    }
}
