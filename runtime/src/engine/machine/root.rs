//! A square root's way from its first digit of input to its steps.
//!
//! The radicand is first normalised by value: it is read as an integer v until that is large enough,
//! and an even number of places from where an unshifted radicand would stop. That push gives the
//! first digit, and fixes the exponent and the branch.

use num_complex::Complex64;
use numsys_plan::{Engine, Extraction, Plan};

use super::{Machine, State};
use crate::SquareRootStatus;
use crate::engine::identity::Identity;
use crate::engine::root::FirstSteps;
use crate::system::Compiled;

/// What a root keeps beside its registers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extractor {
    /// The pushes up to the first digit.
    read: usize,
    /// The caller multiplies the result by β^this. Which root is principal depends on that.
    pub scale: i64,
    branch: Branch,
    phase: Phase,
    first: FirstSteps,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Normalising,
    Negative,
    FirstSteps,
    LaterSteps,
}

/// Which of the two roots is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Branch {
    /// The principal one, or so it seems while no digit has been given.
    #[default]
    Principal,
    /// The one with a positive imaginary part, of a radicand that may lie on the negative axis.
    Upper,
    /// The one with a negative imaginary part, because the caller knows that it is principal.
    Lower,
}

impl Extractor {
    /// e, from the first digit on.
    #[inline(always)]
    pub fn exponent(&self, delay: usize) -> Option<i64> {
        let has_digits = matches!(self.phase, Phase::FirstSteps | Phase::LaterSteps);
        has_digits.then(|| self.exponent_if_stopped(delay))
    }

    #[inline(always)]
    fn exponent_if_stopped(&self, delay: usize) -> i64 {
        (delay as i64 + 1 - self.read as i64) / 2
    }
}

impl<S: Compiled, O: Identity> Machine<S, O> {
    /// For a root that has read nothing, and whose result the caller will multiply by β^`scale`. It
    /// then gives the digits that make that product the principal root. Any other operator ignores this.
    #[must_use]
    pub fn with_scale(mut self, scale: i64) -> Self {
        self.state.extractor.scale = scale;
        self
    }

    /// The same for the [`Branch::Lower`].
    pub(crate) fn on_lower_branch(mut self) -> Self {
        self.state.extractor.branch = Branch::Lower;
        self
    }

    /// The engine of a root.
    pub(crate) fn extraction(&self) -> &Extraction {
        self.state.extraction(self.system.plan()).1
    }

    pub(crate) fn branch(&self) -> Branch {
        self.state.extractor.branch
    }

    /// [`Machine::push`], where the equation is known to be a root.
    #[inline(always)]
    pub(crate) fn root_step(&mut self, radicand: u8) -> Option<u8> {
        self.state.root_step(&self.system, radicand)
    }

    /// [`Machine::exponent`], likewise.
    #[inline(always)]
    pub(crate) fn root_exponent(&self) -> Option<i64> {
        let delay = self.state.operation(self.system.plan()).delay;
        self.state.extractor.exponent(delay)
    }

    /// Why [`push`](Self::push) has given no digit so far, where the equation or its last stage is a root.
    #[must_use]
    pub fn root_status(&self) -> SquareRootStatus {
        match self.state.operation(self.system.plan()).engine {
            Engine::Graph(_) => self.with_last_stage(|stage| stage.root_status(&self.system)),
            _ => self.state.root_status(&self.system),
        }
    }

    /// Whether it is a root, or ends in one, whose radicand has proved negative. This takes no time.
    #[must_use]
    pub fn has_negative_radicand(&self) -> bool {
        let phase = match self.state.operation(self.system.plan()).engine {
            Engine::Graph(_) => self.with_last_stage(|stage| stage.extractor.phase),
            _ => self.state.extractor.phase,
        };
        phase == Phase::Negative
    }
}

impl<O: Identity> State<O> {
    /// Reads a digit of the radicand.
    #[inline(always)]
    pub(super) fn root_step<S: Compiled>(&mut self, system: &S, x: u8) -> Option<u8> {
        let (delay, plan) = self.extraction(system.plan());
        let Extractor { phase, first, .. } = &mut self.extractor;
        if *phase == Phase::LaterSteps {
            return Some(self.level.root_step(system, plan, first, x));
        }
        match *phase {
            Phase::FirstSteps => {
                let digit = self.level.early_root_step(system, (delay, plan), first, x);
                if first.taken == plan.quotient.reciprocal_steps {
                    *phase = Phase::LaterSteps;
                }
                Some(digit)
            }
            Phase::Normalising => self.normalise_radicand(system, x),
            _ => None,
        }
    }

    fn root_status<S: Compiled>(&self, system: &S) -> SquareRootStatus {
        let Extractor { phase, first, .. } = self.extractor;
        match phase {
            Phase::Normalising if self.level.spells_zero(system, first.radicand_digits) => {
                SquareRootStatus::ZeroRadicand
            }
            Phase::Normalising => SquareRootStatus::SmallRadicand,
            Phase::Negative => SquareRootStatus::NegativeRadicand,
            Phase::FirstSteps | Phase::LaterSteps => SquareRootStatus::Ready,
        }
    }

    #[inline(always)]
    fn extraction<'a>(&self, plan: &'a Plan) -> (usize, &'a Extraction) {
        let operation = self.operation(plan);
        let Engine::Root(extraction) = &operation.engine else {
            unreachable!("a root has no other engine")
        };
        (operation.delay, extraction)
    }

    /// Takes a digit of v, and the first step if v is then large enough.
    #[inline(always)]
    fn normalise_radicand<S: Compiled>(&mut self, system: &S, x: u8) -> Option<u8> {
        let ((delay, plan), own) = (self.extraction(system.plan()), &mut self.extractor);
        let (is_complex, has_negative_base) = (system.plan().frame.complex, plan.direction.0 < 0.0);
        own.read += 1;
        let digits = &mut own.first.radicand_digits;
        if digits.len() == 0 && x == system.plan().zero {
            return None;
        }
        digits.push(system.plan(), &mut self.level.storage, x, usize::MAX);
        let leading = self.level.read_radicand(system, plan, x);
        // The radicand is v·β^−read, and the digits to come.
        let is_negative = match has_negative_base && own.read % 2 == 1 {
            true => leading.re > plan.signed_beyond.1,
            false => leading.re < plan.signed_beyond.0,
        };
        if !is_complex && is_negative {
            own.phase = Phase::Negative;
            return None;
        }
        let norm = match is_complex {
            true => leading.norm_sqr(),
            false => leading.re * leading.re,
        };
        if (own.read + delay).is_multiple_of(2) || norm < plan.stopping_norm {
            return None;
        }

        own.phase = Phase::FirstSteps;
        // The caller's result is Z times this power of β.
        let places = (own.scale).wrapping_add(own.exponent_if_stopped(delay) - delay as i64);
        let branch = &mut own.branch;
        let is_reversed = |root: Complex64| match is_complex {
            true => branch.settle(
                root * direction_of_power(plan, places),
                plan.tail_norm / norm,
            ),
            false => has_negative_base && places % 2 != 0,
        };
        Some((self.level).start_root(system, (delay, plan), &mut own.first, is_reversed))
    }
}

impl Branch {
    /// Whether `root` must be negated. Later digits may turn its square by an angle whose squared sine
    /// is up to `doubt`.
    #[inline(always)]
    fn settle(&mut self, root: Complex64, doubt: f64) -> bool {
        let square = root * root;
        let may_be_on_axis = square.re < 0.0 && square.im * square.im <= doubt * square.norm_sqr();
        if may_be_on_axis && *self == Branch::Principal {
            *self = Branch::Upper;
        }
        match self {
            Branch::Principal => root.re < 0.0,
            Branch::Upper => root.im < 0.0,
            Branch::Lower => root.im > 0.0,
        }
    }
}

/// (β/|β|)^`exponent`, whose angle errs by about `exponent` × 10⁻¹⁶.
#[inline(always)]
pub(crate) fn direction_of_power(plan: &Extraction, exponent: i64) -> Complex64 {
    let (mut power, mut square) = (
        Complex64::ONE,
        Complex64::new(plan.direction.0, plan.direction.1),
    );
    let mut bits = exponent.unsigned_abs();
    while bits > 0 {
        if bits & 1 == 1 {
            power *= square;
        }
        (square, bits) = (square * square, bits >> 1);
    }
    if exponent < 0 { power.conj() } else { power }
}
