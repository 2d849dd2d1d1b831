//! The register level: single steps on R, and on X and Y of each product, in machine words.
//!
//! Within a block they stay within the errors that the compiler bounded by following these same
//! steps (`register_level.rs` and `quotient.rs` in `compiler/src/layout`). A change to the order or
//! rounding here changes that bound.
//!
//! A step takes `digits`, with one for each of the recurrence's strings. Where the plan is a constant,
//! the loops over its terms unroll.

use numsys_plan::{EvenRuns, Frame, MAX_BLOCK, Pair, Plan, Quotient, Recurrence};

use super::frame::FrameExt;
use super::identity::Identity;
use super::queue::Queue;
use super::registers::{Log, Origin};
use super::select::choose;
use super::steady::{Terms, prescaled};
use super::storage::LazyStorage;
use super::upper_levels::takes_values;
use crate::system::Compiled;

/// A divisor's leading digits.
pub(crate) type Leading = Queue<1>;

/// In a quotient, the string of the result, whose register is X,
pub(crate) const RESULT: usize = 0;
/// that of the divisor, whose register is Y,
pub(crate) const DIVISOR: usize = 1;
/// and the first string of the numerator's terms, if it has any.
pub(crate) const NUMERATOR: usize = 2;

/// The logs come last, so that the optimiser sees that no write to them changes another field.
#[derive(Clone, Debug)]
#[repr(C)]
pub(crate) struct RegisterLevel<O: Identity> {
    pub operator: O,
    /// R.
    pub(super) residual: Pair,
    /// X or Y, for each string of a product.
    pub(super) operands: O::PerString<Pair>,
    /// −1/Y, in a quotient.
    pub(super) reciprocal: Pair,
    /// The steps taken in this block.
    filled: usize,
    /// The steps taken before this block, or any number that is past the plan's powers.
    position: usize,
    /// The value so far of each string in this block, where the upper levels take values.
    values: O::PerString<Pair>,
    /// The same for p.
    subtracted_value: Pair,
    pub storage: LazyStorage,
    /// Otherwise, the digits of each string in this block.
    log: O::PerString<[u8; MAX_BLOCK]>,
    /// The same for p.
    subtracted_log: [u8; MAX_BLOCK],
}

impl<O: Identity> RegisterLevel<O> {
    /// All registers are 0.
    #[inline(always)]
    pub fn new(plan: &Plan, operator: O) -> Self {
        RegisterLevel {
            operator,
            residual: Pair(0, 0),
            operands: operator.per_string(plan, Pair(0, 0)),
            reciprocal: Pair(0, 0),
            filled: 0,
            position: 0,
            values: operator.per_string(plan, Pair(0, 0)),
            subtracted_value: Pair(0, 0),
            storage: LazyStorage::default(),
            log: operator.per_string(plan, [0; MAX_BLOCK]),
            subtracted_log: [0; MAX_BLOCK],
        }
    }

    /// Forgets the steps of [`RegisterLevel::accumulate`].
    #[inline(always)]
    pub fn restart(&mut self) {
        (
            self.residual,
            self.subtracted_value,
            self.filled,
            self.position,
        ) = Default::default();
        self.operands.as_mut().fill(Pair(0, 0));
        self.values.as_mut().fill(Pair(0, 0));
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
        self.operands.as_mut()[DIVISOR] = self.integer(system, recurrence, leading, length);
    }

    /// The `length` `leading` digits, read as an integer.
    #[inline(always)]
    pub(super) fn integer<S: Compiled>(
        &self,
        system: &S,
        recurrence: &Recurrence,
        leading: Leading,
        length: usize,
    ) -> Pair {
        let plan = system.plan();
        match length <= recurrence.lead.min(Leading::capacity(plan)) {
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
                .context(plan, self.operator.id())
                .divisor_register(&leading.digits(plan, &self.storage)),
        }
    }

    /// Whether the `leading` digits have the value 0.
    pub fn spells_zero<S: Compiled>(&self, system: &S, leading: Leading) -> bool {
        let plan = system.plan();
        let digits = leading.digits(plan, &self.storage);
        // Zeros at the end cannot change the answer, and a finite string has many.
        let last = digits.iter().rposition(|&digit| digit != plan.zero);
        last.is_none_or(|last| system.cache().numbers(plan).is_zero_word(&digits[..=last]))
    }

    /// A step of a polynomial.
    #[inline(always)]
    pub fn combine<S: Compiled>(
        &mut self,
        system: &S,
        recurrence: &Recurrence,
        digits: &[u8],
    ) -> u8 {
        let (frame, strings) = (&system.plan().frame, recurrence.strings());
        // A product by a real digit is as quick as a table.
        let has_terms = !frame.real_digits;
        if self.make_room(system, recurrence, |_| Origin::Zero)
            && has_terms
            && self.settles(recurrence)
        {
            self.storage.get_or_allocate().terms = O::lend(&mut self.operands, |operands| {
                Terms::of_polynomial(frame, recurrence, operands.as_ref())
            });
        }
        let p = if has_terms && let Some(p) = self.steady_step(system, recurrence, digits, None) {
            p
        } else {
            let increment = self.take_in(frame, recurrence, digits, 0);
            let w = self.shifted_residual(system, increment);
            let p = choose(frame, recurrence, w);
            self.residual = remainder(system, recurrence, w, p);
            p
        };
        self.record(system, recurrence, &digits[..strings], p);
        p
    }

    /// A step of a quotient, with `n` as p. It finds the digit of the string [`RESULT`].
    #[inline(always)]
    pub fn divide<S: Compiled>(
        &mut self,
        system: &S,
        plan: &Quotient,
        leading: Leading,
        digits: &mut [u8],
        n: u8,
    ) -> u8 {
        let (frame, recurrence) = (&system.plan().frame, &plan.recurrence);
        let refreshed = self.make_room(system, recurrence, |storage| {
            Origin::Divisor(leading.digits(system.plan(), storage))
        });
        if refreshed {
            self.prescale(frame, plan, None);
        }
        let q = match self.steady_step(system, recurrence, digits, Some(n)) {
            Some(q) => q,
            None => self.early_quotient_step(system, plan, digits, n),
        };
        digits[RESULT] = q;
        self.record(system, recurrence, digits, n);
        q
    }

    /// The next digit of a quotient whose operands have yet to settle.
    #[inline(always)]
    fn early_quotient_step<S: Compiled>(
        &mut self,
        system: &S,
        plan: &Quotient,
        digits: &[u8],
        n: u8,
    ) -> u8 {
        let (frame, recurrence) = (&system.plan().frame, &plan.recurrence);
        let (power, d) = (self.power(recurrence), digits[DIVISOR]);
        if let Some(power) = power {
            self.add_to_operand(DIVISOR, multiple(frame, recurrence, d, power));
            if power < recurrence.lead + plan.reciprocal_steps {
                let bits = recurrence.fraction_bits + plan.reciprocal_bits;
                self.reciprocal = frame.negated_reciprocal(self.operand(DIVISOR), bits);
            }
        }
        let increment = frame.times_digit(d, self.operand(RESULT)) - addend(system, recurrence, n)
            + self.take_in(frame, recurrence, digits, NUMERATOR / 2);
        let v = self.shifted_residual(system, increment);
        let q = choose(frame, recurrence, self.over_divisor(frame, plan, v));
        self.residual = v + frame.times_digit(q, self.operand(DIVISOR));
        if let Some(power) = power {
            self.add_to_operand(RESULT, multiple(frame, recurrence, q, power));
        }
        q
    }

    /// The estimate of −`v`/Y.
    #[inline(always)]
    pub(super) fn over_divisor(&self, frame: &Frame, plan: &Quotient, v: Pair) -> Pair {
        let head = Pair(v.0 >> plan.dropped_bits, v.1 >> plan.dropped_bits);
        frame.product(self.reciprocal, head)
    }

    /// After a refresh, readies a quotient's steady steps if they are due. Their tables are those of
    /// the operands, or of any `substitutes`.
    #[inline(always)]
    pub(super) fn prescale(
        &mut self,
        frame: &Frame,
        plan: &Quotient,
        substitutes: Option<[Pair; 2]>,
    ) {
        if self.settles(&plan.recurrence) {
            let reciprocal = self.reciprocal;
            let terms = |operands: &[Pair]| Terms::of_quotient(frame, plan, operands, reciprocal);
            self.storage.get_or_allocate().terms = match substitutes {
                Some(substitutes) => terms(&substitutes),
                None => O::lend(&mut self.operands, |operands| terms(operands.as_ref())),
            };
        }
        if !self.storage.get_or_allocate().terms.is_empty() {
            self.residual = prescaled(frame, plan, self.reciprocal, self.residual);
        }
    }

    /// With every X and Y at 0, takes R to βR − d. Gives |R|²: that of all such digits, as an integer.
    /// `zeros` has the digit 0 for each string.
    #[inline(always)]
    pub fn accumulate<S: Compiled>(
        &mut self,
        system: &S,
        recurrence: &Recurrence,
        zeros: &[u8],
        d: u8,
    ) -> f64 {
        self.make_room(system, recurrence, |_| Origin::Zero);
        self.residual = system.times_base(self.residual) - addend(system, recurrence, d);
        self.record(system, recurrence, zeros, d);
        let unit = (1u64 << recurrence.fraction_bits) as f64;
        system.plan().frame.norm_of(self.residual) / (unit * unit)
    }

    #[inline(always)]
    pub(super) fn operand(&self, string: usize) -> Pair {
        self.operands.as_ref()[string]
    }

    #[inline(always)]
    pub(super) fn add_to_operand(&mut self, string: usize, gain: Pair) {
        self.operands.as_mut()[string] = self.operand(string) + gain;
    }

    /// What the linear terms add to R, and the products from `first_product` on. The X and Y of those
    /// take in their digits.
    #[inline(always)]
    fn take_in(
        &mut self,
        frame: &Frame,
        recurrence: &Recurrence,
        digits: &[u8],
        first_product: usize,
    ) -> Pair {
        let (power, products) = (self.power(recurrence), &*recurrence.products);
        let mut sum = Pair(0, 0);
        for (index, term) in (first_product..).zip(&products[first_product..]) {
            let (of_x, of_y) = (2 * index, 2 * index + 1);
            let (x, y) = (digits[of_x], digits[of_y]);
            let first = frame.times_digit(x, self.operand(of_y));
            if let Some(power) = power {
                self.add_to_operand(of_x, multiple(frame, recurrence, x, power));
                self.add_to_operand(of_y, multiple(frame, recurrence, y, power));
            }
            let both = first + frame.times_digit(y, self.operand(of_x));
            sum = sum + frame.times_coefficient(term, both);
        }
        for (string, term) in (2 * products.len()..).zip(&*recurrence.linear) {
            sum = sum + frame.times_digit(digits[string], term.weight);
        }
        sum
    }

    /// βR + `increment`.
    #[inline(always)]
    pub(super) fn shifted_residual<S: Compiled>(&self, system: &S, increment: Pair) -> Pair {
        let frame = &system.plan().frame;
        match frame.base_shift {
            0 => system.times_base(self.residual) + increment,
            _ => frame.times_base_plus(self.residual, increment),
        }
    }

    /// Whether the powers have run out, and the steady steps have yet to begin.
    #[inline(always)]
    pub(super) fn settles(&mut self, recurrence: &Recurrence) -> bool {
        self.power(recurrence).is_none() && self.storage.get_or_allocate().terms.is_empty()
    }

    /// The next digit, if the operands have settled. That is p, unless p is `given`, and then it is
    /// the digit of the string [`RESULT`].
    #[inline(always)]
    pub(super) fn steady_step<S: Compiled>(
        &mut self,
        system: &S,
        recurrence: &Recurrence,
        digits: &[u8],
        given: Option<u8>,
    ) -> Option<u8> {
        let (frame, strings) = (&system.plan().frame, recurrence.strings());
        let entry = self.storage.get()?.terms.get(frame, strings)?;
        let (mut increment, first_known, unknown) = match given {
            Some(p) => (entry(strings, p), RESULT + 1, RESULT),
            None => (Pair(0, 0), 0, strings),
        };
        for (string, &digit) in (first_known..).zip(&digits[first_known..strings]) {
            increment = increment + entry(string, digit);
        }
        let w = self.shifted_residual(system, increment);
        let digit = choose(frame, recurrence, w);
        self.residual = w + entry(unknown, digit);
        Some(digit)
    }

    /// Which power weighs this step's digits in X and Y, while it is large enough to matter.
    #[inline(always)]
    pub(super) fn power(&self, recurrence: &Recurrence) -> Option<usize> {
        Some(recurrence.lead + self.position + self.filled)
            .filter(|&power| power < recurrence.powers.len())
    }

    /// Keeps a step's digits for the upper levels.
    #[inline(always)]
    pub(super) fn record<S: Compiled>(
        &mut self,
        system: &S,
        recurrence: &Recurrence,
        digits: &[u8],
        p: u8,
    ) {
        match takes_values(recurrence) {
            // Horner's rule is quicker than a table where the base and the digits are integers.
            Some(convolution)
                if convolution.polynomial.len() == 1
                    && let Some(first) = system.plan().frame.first_of_range =>
            {
                let base = convolution.base[0];
                self.advance_values(digits, p, |value, digit| {
                    Pair(value.0 * base + (first + i64::from(digit)), 0)
                });
            }
            Some(convolution) => {
                let place = convolution
                    .values
                    .row(self.filled, system.plan().digits.len());
                self.advance_values(digits, p, |value, digit| value + place(digit));
            }
            None => {
                self.subtracted_log[self.filled] = p;
                for (log, &digit) in self.log.as_mut().iter_mut().zip(digits) {
                    log[self.filled] = digit;
                }
            }
        }
        self.filled += 1;
    }

    #[inline(always)]
    fn advance_values(&mut self, digits: &[u8], p: u8, next: impl Fn(Pair, u8) -> Pair) {
        for (value, &digit) in self.values.as_mut().iter_mut().zip(digits) {
            *value = next(*value, digit);
        }
        self.subtracted_value = next(self.subtracted_value, p);
    }

    /// Refreshes the registers if the block is full, and says whether it was.
    #[inline(always)]
    pub(super) fn make_room<S: Compiled>(
        &mut self,
        system: &S,
        recurrence: &Recurrence,
        origin: impl FnOnce(&LazyStorage) -> Origin,
    ) -> bool {
        if self.filled < recurrence.block {
            return false;
        }
        core::hint::cold_path();
        let operator = self.operator;
        if self.storage.get_or_allocate().upper_levels.is_none() {
            let origin = origin(&self.storage);
            (self.storage.get_or_allocate()).start(system.clone(), operator, origin);
        }
        let storage = self.storage.get_or_allocate();
        if takes_values(recurrence).is_some() {
            let subtracted = core::mem::take(&mut self.subtracted_value);
            core::mem::swap(&mut self.operands, &mut self.values);
            self.values.as_mut().fill(Pair(0, 0));
            self.residual = O::lend(&mut self.operands, |values| {
                storage.absorb_values(system.clone(), operator, values, subtracted)
            });
        } else {
            let (plan, cache, subtracted) = (system.plan(), system.cache(), self.subtracted_log);
            self.residual = O::lend(&mut self.log, |strings| {
                let log = Log {
                    strings: strings.as_ref(),
                    subtracted: &subtracted[..recurrence.block],
                };
                O::lend(&mut self.operands, |operands| {
                    let levels = storage.started();
                    levels.absorb_digits(plan, cache, operator.id(), log, operands.as_mut())
                })
            });
        }
        self.position = (self.position + recurrence.block).min(recurrence.powers.len());
        self.filled = 0;
        true
    }
}

/// The digit with this index times the power with this index.
#[inline(always)]
pub(super) fn multiple(frame: &Frame, recurrence: &Recurrence, digit: u8, power: usize) -> Pair {
    match recurrence.multiples.is_empty() {
        true => frame.times_digit(digit, recurrence.powers[power]),
        false => recurrence.multiples.row(power, frame.digits.len())(digit),
    }
}

/// `w` less the digit `p` that Select has chosen for it. Where the digits have even runs of width 1,
/// that is where `w` lies within its run, which need not wait for `p`.
#[inline(always)]
fn remainder<S: Compiled>(system: &S, recurrence: &Recurrence, w: Pair, p: u8) -> Pair {
    match (recurrence.even_runs, system.plan().frame.first_of_range) {
        (Some(EvenRuns { start, shift }), Some(first)) if shift == recurrence.fraction_bits => {
            let within_run = w.0.wrapping_sub(start) & ((1 << shift) - 1);
            Pair(
                within_run.wrapping_add(start).wrapping_sub(first << shift),
                0,
            )
        }
        _ => w - addend(system, recurrence, p),
    }
}

/// The digit with this index, at the register level's precision.
#[inline(always)]
pub(super) fn addend<S: Compiled>(system: &S, recurrence: &Recurrence, digit: u8) -> Pair {
    let frame = &system.plan().frame;
    match frame.first_of_range {
        Some(first) => Pair((first + i64::from(digit)) << recurrence.fraction_bits, 0),
        None if frame.real_digits => Pair(recurrence.addends[usize::from(digit)].0, 0),
        None => recurrence.addends[usize::from(digit)],
    }
}
