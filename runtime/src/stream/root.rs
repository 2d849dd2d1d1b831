//! A square root as the kernel of a stage.
//!
//! The operator must fix its branch from the radicand's first few digits. A stream may read further
//! before it gives any. So where those digits leave the branch in doubt, this kernel holds the root's
//! digits back until they show the sign of its real part, and starts again on the other branch if that
//! is negative.

use alloc::vec::Vec;

use num_complex::Complex64;

use super::kernel::Kernel;
use crate::Error;
use crate::engine::{Branch, Identity, Machine, direction_of_power};
use crate::system::System;

/// A root whose real part is less than this part of its modulus counts as imaginary. It is far more
/// than floating point loses, unless the exponent is in the millions.
const IMAGINARY: f64 = 1e-10;

pub(super) struct RootKernel<S: System, O: Identity> {
    root: Machine<S, O>,
    operator: O,
    scale: i64,
    /// `None` once the branch is settled.
    held: Option<Held>,
}

/// What is kept while the branch is open.
struct Held {
    read: Vec<u8>,
    given: Vec<u8>,
    /// The value 0.r₁r₂… of the digits given, and the weight of the last.
    value: Complex64,
    weight: Complex64,
}

impl<S: System, O: Identity> RootKernel<S, O> {
    /// For the radicand β^(2·`scale`) × 0.x₁x₂….
    pub fn new(system: S, operator: O, scale: i64) -> Self {
        let held = system.plan().frame.complex.then(|| Held {
            read: Vec::new(),
            given: Vec::new(),
            value: Complex64::ZERO,
            weight: Complex64::ONE,
        });
        RootKernel {
            root: Machine::start(system, operator).with_scale(scale),
            operator,
            scale,
            held,
        }
    }

    #[inline(never)]
    fn extend(&mut self, digits: &[u8], result: &mut Vec<u8>) {
        result.extend(digits.iter().filter_map(|&x| self.root.root_step(x)));
    }

    /// Takes a step while the branch is open. If that settles it, all digits so far go to `result`.
    fn step_in_doubt(&mut self, mut held: Held, x: u8, result: &mut Vec<u8>) {
        held.read.push(x);
        self.extend(&[x], &mut held.given);
        if let Some(&digit) = held.given.last() {
            let plan = self.root.system().plan();
            let [base, value] = [plan.base, plan.digits[usize::from(digit)]];
            held.weight /= Complex64::new(base.0, base.1);
            held.value += held.weight * Complex64::new(value.0, value.1);
        }
        match self.is_principal(&held) {
            None => self.held = Some(held),
            Some(true) => result.append(&mut held.given),
            Some(false) => {
                let root = Machine::start(self.root.system().clone(), self.operator);
                self.root = root.with_scale(self.scale).on_lower_branch();
                self.extend(&held.read, result);
            }
        }
    }

    /// Whether the root that is being given is the principal one, once its digits tell.
    fn is_principal(&self, held: &Held) -> Option<bool> {
        let exponent = self.root.root_exponent()?.wrapping_add(self.scale);
        if self.root.branch() != Branch::Upper {
            return Some(true);
        }
        let plan = self.root.extraction();
        let root = held.value * direction_of_power(plan, exponent);
        let to_come = plan.tail_norm * held.weight.norm_sqr();
        let negligible = IMAGINARY * IMAGINARY * root.norm_sqr();
        if root.re * root.re > to_come.max(negligible) {
            return Some(root.re > 0.0);
        }
        (to_come < negligible || !root.is_finite()).then_some(true)
    }
}

impl<S: System, O: Identity> Kernel for RootKernel<S, O> {
    fn run(&mut self, operands: &[&[u8]], result: &mut Vec<u8>) {
        let mut digits = operands[0].iter();
        while self.held.is_some()
            && let Some(&x) = digits.next()
            && let Some(held) = self.held.take()
        {
            self.step_in_doubt(held, x, result);
        }
        self.extend(digits.as_slice(), result);
    }

    fn own_exponent(&self) -> Result<Option<i64>, Error> {
        match self.root.has_negative_radicand() {
            true => Err(Error::NegativeRadicand),
            false => Ok(self.root.root_exponent()),
        }
    }
}
