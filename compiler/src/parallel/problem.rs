//! What Select must withstand, for one operation at one (δ, L). Every bound is rounded outward.
//!
//! Both operations follow V ← β(V − a) + h, where V is W for a product and W/D for a quotient.
//! Select sees only an estimate of V, made from heads. A product's estimate lacks just the tail.
//! A quotient's lacks the tails of both W and D, and its errors are listed in [`EstimateErrors`].

use super::context::Context;
use crate::increment::{Increment, Numerator};
use crate::outward::{Ball, Interval};

/// A quotient's increment shrinks as β^δ·D grows, so any lower bound on that is sound. These two
/// caps keep the bound, and its square, within the range of an `f64`.
const LONGEST_COUNTED_DELAY: usize = 128;
const LARGEST_COUNTED_DIVISOR: f64 = 1e100;
/// A product's increment is x·Y + y·X.
const TERMS_OF_PRODUCT: f64 = 2.0;

/// Which of the two recurrences a step follows.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Recurrence {
    Product,
    Quotient {
        /// A lower bound on the modulus of each prefix of the normalised divisor that has at least
        /// `window` digits.
        d_min: f64,
        /// At most δ + 1.
        window: usize,
    },
}

/// One operation at one (δ, L).
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub context: &'a Context<'a>,
    pub recurrence: Recurrence,
    pub delay: usize,
    pub precision: usize,
}

/// An error of at most `fixed` + `relative`·m, for a number of modulus m.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ErrorBound {
    pub fixed: f64,
    pub relative: f64,
}

impl ErrorBound {
    pub fn at(self, modulus: Interval) -> Interval {
        modulus * self.relative + self.fixed
    }
}

/// Two bounds on the distance between a quotient's V and its estimate. Both are 0 for a product.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct EstimateErrors {
    /// In terms of the modulus of the estimate.
    pub given_estimate: ErrorBound,
    /// In terms of the modulus of V.
    pub given_value: ErrorBound,
}

impl Problem<'_> {
    pub fn is_quotient(&self) -> bool {
        matches!(self.recurrence, Recurrence::Quotient { .. })
    }

    /// The set of h.
    pub fn increment(&self) -> Increment {
        let Recurrence::Quotient { d_min, .. } = self.recurrence else {
            return Increment::product(self.delay);
        };
        let delay = self.delay.min(LONGEST_COUNTED_DELAY);
        let least = self.context.own.modulus.pow(delay) * d_min;
        Increment::Quotient {
            least_divisor: least.low.min(LARGEST_COUNTED_DIVISOR),
            numerator: Numerator::operand(self.context.own),
        }
    }

    /// A bound on |h|.
    pub fn increment_radius(&self) -> f64 {
        let own = self.context.own;
        match self.recurrence {
            Recurrence::Quotient { .. } => self.increment().reach(own, Ball::exact(1.0, 0.0)),
            Recurrence::Product => {
                let term = own.inverse.pow(self.delay).modulus() * own.d_max * own.largest_digit;
                (term * TERMS_OF_PRODUCT).high
            }
        }
    }

    /// β^−L, the weight of a head's last position.
    fn last_weight(&self) -> Ball {
        self.context.own.inverse.pow(self.precision)
    }

    /// A bound on the modulus of a residual's tail.
    pub fn tail_radius(&self) -> Interval {
        self.last_weight().modulus() * self.context.tails.d_max
    }

    /// An upper bound on Re(`direction`·t) over a product's tails. It is 0 for a quotient, whose
    /// tails are counted in its [`EstimateErrors`].
    pub fn tail_reach(&self, direction: Ball) -> f64 {
        match self.recurrence {
            Recurrence::Quotient { .. } => 0.0,
            Recurrence::Product => self.context.tails.reach(direction * self.last_weight()),
        }
    }

    /// A bound on the modulus of any head, in units of its last position, when V and its estimate
    /// are within `radius`.
    pub fn head_modulus(&self, radius: Interval) -> Interval {
        let value = match self.recurrence {
            // W is V·D, and D's own head has the same layout: hence a factor of at least 1.
            Recurrence::Quotient { .. } => {
                Interval::exact(radius.high.max(1.0)) * self.context.own.d_max + self.tail_radius()
            }
            Recurrence::Product => radius,
        };
        value / self.last_weight().modulus()
    }

    /// The same, under the assumption of [`Context::radius`].
    pub fn assumed_head_modulus(&self) -> Interval {
        self.head_modulus(self.context.next_radius())
    }

    /// The errors, if each head is projected to within `rounding`. `None` if D's may come out as 0.
    ///
    /// Let w and v be the projected heads, with W = w + e and D = v + f. Then W/D − w/v is both
    /// (e − f·w/v)/D and (e − f·W/D)/v, which give the two bounds.
    pub fn estimate_errors(&self, rounding: f64) -> Option<EstimateErrors> {
        let Recurrence::Quotient { d_min, window } = self.recurrence else {
            return Some(EstimateErrors::default());
        };
        let residual_error = self.tail_radius() + rounding;
        let divisor_error = self.last_weight().modulus() * self.context.own.d_max + rounding;
        // A head that covers the window is itself a prefix that D_min bounds.
        let shortfall = match self.precision < window {
            true => divisor_error.high,
            false => rounding,
        };
        let least_head = (Interval::exact(d_min) - shortfall).low;
        let over = |least: f64| ErrorBound {
            fixed: (residual_error / least).high,
            relative: (divisor_error / least).high,
        };
        (least_head > 0.0).then(|| EstimateErrors {
            given_estimate: over(d_min),
            given_value: over(least_head),
        })
    }
}
