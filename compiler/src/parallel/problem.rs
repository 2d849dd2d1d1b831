//! What Select is up against, for one operation at one (δ, L). Every bound is rounded outward.
//!
//! Both operations follow V ← β(V − a) + h, where V is W for a product and W/D for a quotient.
//! Select sees only an estimate of V, made from heads.

use crate::outward::{Ball, Interval};
use crate::{Geometry, Increment};
use numsys_algebra::Element;
use numsys_spec::{Digit, System};

use crate::parallel::head::Heads;

/// Beyond this delay a quotient's increment is not taken to shrink, so that nothing overflows.
const LONGEST_COUNTED_DELAY: usize = 128;

/// `system` with its inner digits for an alphabet.
fn widened(system: &System, inner: &[Element]) -> System {
    let digit = |value: &Element| Digit {
        value: value.clone(),
        text: String::new(),
    };
    let mut widened = system.clone();
    widened.digits = inner.iter().map(digit).collect();
    widened
}

/// A system with an adder and a finite head.
pub(crate) struct Setting<'a> {
    pub system: &'a System,
    pub own: &'a Geometry,
    /// The inner digits.
    pub inner: &'a [Element],
    /// The geometry of strings of inner digits.
    pub tails: Geometry,
    pub heads: Heads,
}

impl<'a> Setting<'a> {
    pub fn new(system: &'a System, own: &'a Geometry, inner: &'a [Element], heads: Heads) -> Self {
        Setting {
            system,
            own,
            inner,
            tails: Geometry::new(&widened(system, inner)),
            heads,
        }
    }

    /// 1 for a real system, and 2 for a complex one.
    pub fn dimension(&self) -> usize {
        1 + usize::from(self.own.complex)
    }

    /// No table is accepted unless its estimates, their errors and h are all within this radius.
    pub fn radius(&self) -> Interval {
        Interval::exact((self.own.modulus * self.own.d_max * 3.0).high)
    }

    /// A bound on V and on its estimate one step after any estimate within the radius. Rounding
    /// errors are bounded for heads of this size, before the step is known to stay in the table.
    pub fn next_radius(&self) -> Interval {
        self.radius() * (self.own.modulus * 3.0 + 2.0)
    }

    /// β^−`places`.
    pub fn weight(&self, places: usize) -> Element {
        let field = &self.system.field;
        let inverse = field.inv(&self.system.base.value).expect("a base is not 0");
        field.pow(&inverse, places as u32)
    }
}

/// What is known of a normalised divisor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Divisor {
    /// A lower bound on the modulus of each prefix of at least `window` digits.
    pub d_min: f64,
    /// At most δ + 1.
    pub window: usize,
}

/// One operation at one (δ, L).
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub setting: &'a Setting<'a>,
    pub delay: usize,
    pub precision: usize,
    /// `None` for a product.
    pub divisor: Option<Divisor>,
}

/// The radius `fixed` + `relative`·m, for a number of modulus m.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Doubt {
    pub fixed: f64,
    pub relative: f64,
}

impl Doubt {
    pub fn at(self, modulus: Interval) -> Interval {
        modulus * self.relative + self.fixed
    }
}

/// How far a quotient's V is from its estimate. Both are 0 for a product.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Doubts {
    /// By the modulus of the estimate.
    pub from_estimate: Doubt,
    /// By the modulus of V.
    pub from_value: Doubt,
}

impl Problem<'_> {
    /// The set of h.
    pub fn increment(&self) -> Increment {
        let Some(divisor) = self.divisor else {
            return Increment::Polynomial {
                polynomial: numsys_plan::Polynomial::PRODUCT,
                delay: self.delay,
            };
        };
        let scale = self
            .setting
            .own
            .modulus
            .pow(self.delay.min(LONGEST_COUNTED_DELAY));
        Increment::Quotient {
            least_divisor: (scale * divisor.d_min).low.min(1e100),
        }
    }

    /// A bound on |h|.
    pub fn increment_radius(&self) -> f64 {
        let own = self.setting.own;
        match self.divisor {
            Some(_) => self.increment().reach(own, Ball::exact(1.0, 0.0)),
            None => {
                (own.inverse.pow(self.delay).modulus() * own.d_max * own.largest_digit * 2.0).high
            }
        }
    }

    /// |β|^−L.
    pub fn last_place(&self) -> Interval {
        self.setting.own.inverse.pow(self.precision).modulus()
    }

    /// A bound on the modulus of a tail.
    pub fn tail_radius(&self) -> Interval {
        self.last_place() * self.setting.tails.d_max
    }

    /// An upper bound on Re(`direction`·t) over a product's tails. A quotient's are in its doubts.
    pub fn tail_reach(&self, direction: Ball) -> f64 {
        match self.divisor {
            Some(_) => 0.0,
            None => self
                .setting
                .tails
                .reach(direction * self.setting.own.inverse.pow(self.precision)),
        }
    }

    /// A bound on the modulus of any head, counted in its last place, when V and its estimate are
    /// within `radius`.
    pub fn head_modulus(&self, radius: Interval) -> Interval {
        let value = match self.divisor {
            Some(_) => {
                Interval::exact(radius.high.max(1.0)) * self.setting.own.d_max + self.tail_radius()
            }
            None => radius,
        };
        value / self.last_place()
    }

    /// The doubts, if each head is projected to within `blur`. `None` if D's may come out as 0.
    ///
    /// With W = w + e and D = v + f, W/D − w/v is both (e − f·w/v)/D and (e − f·W/D)/v.
    pub fn doubts(&self, blur: f64) -> Option<Doubts> {
        let Some(Divisor { d_min, window }) = self.divisor else {
            return Some(Doubts::default());
        };
        let e = self.tail_radius() + blur;
        let f = self.last_place() * self.setting.own.d_max + blur;
        let least_head = Interval::exact(d_min)
            - if self.precision < window {
                f.high
            } else {
                blur
            };
        let over = |least: f64| Doubt {
            fixed: (e / least).high,
            relative: (f / least).high,
        };
        (least_head.low > 0.0).then(|| Doubts {
            from_estimate: over(d_min),
            from_value: over(least_head.low),
        })
    }
}
