//! The steps of a square root, in the register level.
//!
//! X holds the root so far, Q, and R is Q² less the radicand so far, both scaled. So a step is that of
//! a product of Q by itself, read backwards. Select reads W = −V/(Z + Q), where Z is the root of the
//! radicand so far. Only the first steps need Z: after them Z + Q stands still, as a divisor does.
//!
//! `compiler/src/layout/root.rs` bounds the errors by following these same steps. A change to the
//! order or rounding here changes that bound.

use num_complex::Complex64;
use numsys_plan::{Extraction, Frame, Pair};

use super::frame::FrameExt;
use super::identity::Identity;
use super::queue::Queue;
use super::register_level::{Leading, RESULT, RegisterLevel, addend, multiple};
use super::registers::Origin;
use super::select::choose;
use super::storage::LazyStorage;
use crate::system::Compiled;

/// What only the first steps of a root keep.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FirstSteps {
    /// How many have been taken.
    pub taken: usize,
    /// The radicand's digits up to step δ, without leading zeros.
    pub radicand_digits: Leading,
    /// The root's digits up to step δ.
    root_digits: Queue<0>,
    /// The radicand so far, scaled like v.
    radicand: Pair,
    /// 1 and τ, each as the last bit of a register, over v.
    units_over_leading: [Complex64; 2],
    /// Z in the first step.
    first_root: Complex64,
    /// Z over that. Its real part is positive, so it needs no choice of a branch.
    growth: Complex64,
    /// What W gains in the latest step, for each unit that `growth` does.
    weight: Complex64,
    /// W less the digit given, in the direct steps.
    remainder: Pair,
}

impl FirstSteps {
    /// The root of the radicand so far over v. That ratio has a positive real part.
    #[inline(always)]
    fn root_of_ratio(&self, frame: &Frame) -> Complex64 {
        let (Pair(u, v), [of_one, of_tau]) = (self.radicand, self.units_over_leading);
        match frame.complex {
            true => right_half_root(of_one * u as f64 + of_tau * v as f64),
            false => libm::sqrt(of_one.re * u as f64).into(),
        }
    }

    /// Where the upper levels start, after step δ.
    #[inline(always)]
    fn origin<S: Compiled>(self, system: &S, storage: &LazyStorage) -> Origin {
        Origin::Root {
            root: self.root_digits.digits(system.plan(), storage),
            radicand: self.radicand_digits.digits(system.plan(), storage),
        }
    }
}

impl<O: Identity> RegisterLevel<O> {
    /// Takes R to βR − x, and gives the radicand so far as an integer, v = −R.
    #[inline(always)]
    pub fn read_radicand<S: Compiled>(
        &mut self,
        system: &S,
        plan: &Extraction,
        x: u8,
    ) -> Complex64 {
        self.accumulate(
            system,
            &plan.quotient.recurrence,
            &[system.plan().zero; 2],
            x,
        );
        value(&system.plan().frame, plan, -self.residual)
    }

    /// Takes the first step. `first` has the digits of v, and `is_reversed` says whether the root that
    /// it is given must be negated.
    #[inline(always)]
    pub fn start_root<S: Compiled>(
        &mut self,
        system: &S,
        (delay, plan): (usize, &Extraction),
        first: &mut FirstSteps,
        is_reversed: impl FnOnce(Complex64) -> bool,
    ) -> u8 {
        let (frame, digits) = (&system.plan().frame, first.radicand_digits);
        self.restart();
        first.radicand = self.integer(system, &plan.quotient.recurrence, digits, digits.len());
        let leading = value(frame, plan, first.radicand);
        let root = root_of(frame, plan, leading);
        first.first_root = if is_reversed(root) { -root } else { root };
        let inverse = over(frame, unit(plan).into(), leading);
        first.units_over_leading = [inverse, inverse * Complex64::new(plan.tau.0, plan.tau.1)];
        (first.growth, first.weight) = (Complex64::ONE, over(frame, leading, first.first_root));
        let w = register(frame, plan, first.weight);
        self.finish_first_step(system, (delay, plan), first, -first.radicand, w)
    }

    /// A later one of the first steps.
    #[inline(always)]
    pub fn early_root_step<S: Compiled>(
        &mut self,
        system: &S,
        (delay, plan): (usize, &Extraction),
        first: &mut FirstSteps,
        x: u8,
    ) -> u8 {
        let (frame, recurrence) = (&system.plan().frame, &plan.quotient.recurrence);
        if first.taken < delay {
            (first.radicand_digits).push(system.plan(), &mut self.storage, x, usize::MAX);
        } else {
            let digits = *first;
            self.make_room(system, recurrence, |storage| digits.origin(system, storage));
        }
        let power = recurrence.lead - 1 + first.taken;
        if power < recurrence.powers.len() {
            first.radicand = first.radicand + multiple(frame, recurrence, x, power);
        }
        let (before, (re, im)) = (first.growth, system.plan().base);
        first.growth = first.root_of_ratio(frame);
        first.weight = times(frame, first.weight, Complex64::new(re, im));
        let increment = times(frame, first.growth - before, first.weight);

        let w = system.times_base(first.remainder) + register(frame, plan, increment);
        let v = self.shifted_residual(system, -addend(system, recurrence, x));
        let is_recorded = first.taken >= delay;
        let q = self.finish_first_step(system, (delay, plan), first, v, w);
        if is_recorded {
            self.record(system, recurrence, &[q; 2], x);
        }
        q
    }

    /// Selects from `w` in a direct step, and otherwise from `v`.
    #[inline(always)]
    fn finish_first_step<S: Compiled>(
        &mut self,
        system: &S,
        (delay, plan): (usize, &Extraction),
        first: &mut FirstSteps,
        v: Pair,
        w: Pair,
    ) -> u8 {
        let (frame, quotient) = (&system.plan().frame, &plan.quotient);
        let recurrence = &quotient.recurrence;
        first.taken += 1;
        let estimate = if first.taken <= plan.direct_steps {
            let rescaled =
                |part: i64| match quotient.reciprocal_bits.checked_sub(quotient.dropped_bits) {
                    Some(bits) => part << bits,
                    None => part >> (quotient.dropped_bits - quotient.reciprocal_bits),
                };
            Pair(rescaled(w.0), rescaled(w.1))
        } else {
            let sum = register(frame, plan, times(frame, first.first_root, first.growth))
                + self.operand(RESULT);
            let bits = recurrence.fraction_bits + quotient.reciprocal_bits;
            self.reciprocal = frame.negated_reciprocal(sum, bits);
            self.over_divisor(frame, quotient, v)
        };
        let q = choose(frame, recurrence, estimate);
        first.remainder = w - addend(system, recurrence, q);
        let power = recurrence.lead - delay + first.taken - 1;
        self.extend_root(frame, plan, v, q, Some(power));

        if first.taken <= delay {
            (first.root_digits).push(system.plan(), &mut self.storage, q, delay);
            if plan.renews_registers
                && (first.taken == delay || first.taken.is_multiple_of(recurrence.block))
            {
                let context = system.cache().context(system.plan(), self.operator.id());
                let [root, radicand] = [
                    first.root_digits.digits(system.plan(), &self.storage),
                    first.radicand_digits.digits(system.plan(), &self.storage),
                ];
                let zeros = alloc::vec![system.plan().zero; delay - first.taken];
                [self.operands.as_mut()[RESULT], self.residual] =
                    context.root_registers(&root, &zeros, &radicand);
            }
        }
        q
    }

    /// A step after the first ones.
    #[inline(always)]
    pub fn root_step<S: Compiled>(
        &mut self,
        system: &S,
        plan: &Extraction,
        first: &FirstSteps,
        x: u8,
    ) -> u8 {
        let (frame, quotient) = (&system.plan().frame, &plan.quotient);
        let recurrence = &quotient.recurrence;
        let refreshed = self.make_room(system, recurrence, |storage| first.origin(system, storage));
        if refreshed {
            let twice = self.operand(RESULT) + self.operand(RESULT);
            self.prescale(frame, quotient, Some([Pair(0, 0), twice]));
        }
        let q = match self.steady_step(system, recurrence, &[system.plan().zero; 2], Some(x)) {
            Some(q) => q,
            None => {
                let v = self.shifted_residual(system, -addend(system, recurrence, x));
                let q = choose(frame, recurrence, self.over_divisor(frame, quotient, v));
                self.extend_root(frame, plan, v, q, self.power(recurrence));
                q
            }
        };
        self.record(system, recurrence, &[q; 2], x);
        q
    }

    /// Adds the digit `q` to Q, weighed by `power`, and makes R what is then left of `v`.
    #[inline(always)]
    fn extend_root(
        &mut self,
        frame: &Frame,
        plan: &Extraction,
        v: Pair,
        q: u8,
        power: Option<usize>,
    ) {
        let before = self.operand(RESULT);
        if let Some(power) = power {
            self.add_to_operand(RESULT, multiple(frame, &plan.quotient.recurrence, q, power));
        }
        self.residual = v + frame.times_digit(q, before + self.operand(RESULT));
    }
}

/// The value of a register's last bit.
#[inline(always)]
fn unit(plan: &Extraction) -> f64 {
    1.0 / (1u64 << plan.quotient.recurrence.fraction_bits) as f64
}

/// The number that a register holds, rounded.
#[inline(always)]
fn value(frame: &Frame, plan: &Extraction, Pair(u, v): Pair) -> Complex64 {
    let (u, v) = (u as f64 * unit(plan), v as f64 * unit(plan));
    match frame.complex {
        true => Complex64::new(u + v * plan.tau.0, v * plan.tau.1),
        false => Complex64::new(u, 0.0),
    }
}

/// `number` as a register, rounded toward 0.
#[inline(always)]
fn register(frame: &Frame, plan: &Extraction, number: Complex64) -> Pair {
    let fixed = |coordinate: f64| (coordinate / unit(plan)) as i64;
    if !frame.complex {
        return Pair(fixed(number.re), 0);
    }
    let v = number.im * (1.0 / plan.tau.1);
    Pair(fixed(number.re - v * plan.tau.0), fixed(v))
}

#[inline(always)]
fn times(frame: &Frame, a: Complex64, b: Complex64) -> Complex64 {
    match frame.complex {
        true => a * b,
        false => Complex64::new(a.re * b.re, 0.0),
    }
}

#[inline(always)]
fn over(frame: &Frame, top: Complex64, bottom: Complex64) -> Complex64 {
    match frame.complex {
        true => top * bottom.conj() * (1.0 / bottom.norm_sqr()),
        false => Complex64::new(top.re / bottom.re, 0.0),
    }
}

/// ±Z, for the radicand `leading`, which is scaled like v. In a real system Z² must be positive.
#[inline(always)]
fn root_of(frame: &Frame, plan: &Extraction, leading: Complex64) -> Complex64 {
    let square = times(frame, leading, Complex64::new(plan.scale.0, plan.scale.1));
    match frame.complex {
        true if square.re >= 0.0 => right_half_root(square),
        true => right_half_root(-square) * Complex64::I,
        false => libm::sqrt(square.re).into(),
    }
}

/// The principal root of a number whose real part is not negative, so that nothing here cancels.
#[inline(always)]
fn right_half_root(square: Complex64) -> Complex64 {
    let twice_square_of_re = libm::sqrt(square.norm_sqr()) + square.re;
    let re = libm::sqrt(0.5 * twice_square_of_re);
    Complex64::new(re, re * (square.im / twice_square_of_re))
}
