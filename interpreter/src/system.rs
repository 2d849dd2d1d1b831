//! A compiled numeration system, and its digits.

use std::fmt;
use std::sync::Arc;

use numsys::__private::Loaded;
use numsys_compiler::parallel::ParallelCompiler;
use numsys_compiler::{Compiled, Derivation, Geometry, Proof};
use numsys_plan::{Engine, OperatorId, Transducer};
use numsys_spec::Diagnostic;

use crate::{Complex64, Error, ErrorKind, Source, Spec};

/// A numeration system, with its operators derived and proved.
///
/// Clones are cheap, and any thread may use one.
#[derive(Clone)]
pub struct System {
    shared: Arc<Shared>,
    zero_limit: usize,
}

struct Shared {
    /// The spec that the spans of `compiled` index.
    source: Source,
    compiled: Compiled,
    loaded: Loaded,
}

/// A member of a [`System`]'s alphabet. It knows only its index, and the system knows the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Digit(pub(crate) u8);

impl Digit {
    /// Its place in [`System::alphabet`], by which JSON gives it too.
    #[must_use]
    pub fn index(self) -> usize {
        self.0.into()
    }
}

impl System {
    /// The [zero limit](Self::with_zero_limit) of a system that was given none.
    pub const DEFAULT_ZERO_LIMIT: usize = numsys::Stream::<Loaded>::DEFAULT_ZERO_LIMIT;

    /// Reads and compiles a spec that has one system.
    ///
    /// # Errors
    /// As for [`Spec::read`] and [`Spec::compile`].
    pub fn parse(spec: impl Into<Source>) -> Result<System, Error> {
        Spec::read(spec)?.compile()
    }

    /// The same system, which gives up on a value that seems to be 0 after this many digits.
    ///
    /// No number of digits can show that a stream such as `x - x` is 0, so without a limit a
    /// division by it would never end.
    #[must_use]
    pub fn with_zero_limit(self, digits: usize) -> System {
        System {
            zero_limit: digits,
            ..self
        }
    }

    /// The [zero limit](Self::with_zero_limit).
    #[must_use]
    pub fn zero_limit(&self) -> usize {
        self.zero_limit
    }

    /// The name, as the spec writes it.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.checked().name.value
    }

    /// The spec that it came from, which may have other systems too.
    #[must_use]
    pub fn source(&self) -> &Source {
        &self.shared.source
    }

    /// β, with each part rounded.
    #[must_use]
    pub fn base(&self) -> Complex64 {
        let (re, im) = self.derivation().plan.base;
        Complex64::new(re, im)
    }

    /// Whether the base and all digits are real.
    #[must_use]
    pub fn is_real(&self) -> bool {
        !self.geometry().complex
    }

    /// The digits, in the order of the spec.
    pub fn alphabet(&self) -> impl ExactSizeIterator<Item = Digit> + use<> {
        (0..self.checked().digits.len()).map(|index| Digit(index as u8))
    }

    /// The digit 0.
    #[must_use]
    pub fn zero(&self) -> Digit {
        Digit(self.checked().zero)
    }

    /// The digit whose value `text` spells, such as `-1`, `w^2` or `-1-w`.
    ///
    /// # Errors
    /// If it spells none.
    pub fn digit(&self, text: &str) -> Result<Digit, Error> {
        let index = numsys::__private::parse_digit(&self.derivation().plan, text);
        let refuse =
            |error: numsys::ParseDigitError| Error::new(ErrorKind::Input, error.to_string());
        index.map(Digit).map_err(refuse)
    }

    /// How a digit prints.
    ///
    /// # Panics
    /// If it is not in the alphabet.
    #[must_use]
    pub fn digit_text(&self, digit: Digit) -> &str {
        &self.checked().digits[digit.index()].text
    }

    /// A digit's value, with each part rounded.
    ///
    /// # Panics
    /// If it is not in the alphabet.
    #[must_use]
    pub fn digit_value(&self, digit: Digit) -> Complex64 {
        let (re, im) = self.derivation().plan.digits[digit.index()];
        Complex64::new(re, im)
    }
}

/// What the other modules read.
impl System {
    pub(crate) fn new(compiled: Compiled, source: &Source) -> System {
        let shared = Shared {
            source: source.clone(),
            loaded: Loaded::interruptible(
                compiled.derivation.plan.clone(),
                crate::interruption::is_requested,
            ),
            compiled,
        };
        System {
            shared: Arc::new(shared),
            zero_limit: System::DEFAULT_ZERO_LIMIT,
        }
    }

    /// All that the compiler gave.
    #[cfg(feature = "verilog")]
    pub(crate) fn compiled(&self) -> &Compiled {
        &self.shared.compiled
    }

    /// What the spec says.
    pub(crate) fn checked(&self) -> &numsys_spec::System {
        &self.shared.compiled.system
    }

    /// What the compiler found.
    pub(crate) fn derivation(&self) -> &Derivation {
        &self.shared.compiled.derivation
    }

    pub(crate) fn geometry(&self) -> &Geometry {
        &self.derivation().geometry
    }

    /// The system as the engines run it.
    pub(crate) fn loaded(&self) -> &Loaded {
        &self.shared.loaded
    }

    /// Searches for the carry-free adder, on which the parallel engine is built.
    pub(crate) fn parallel(&self) -> Result<ParallelCompiler<'_>, Error> {
        let compiler = self.shared.compiled.parallel_compiler();
        compiler.map_err(|refusal| self.unavailable([refusal]))
    }

    /// Whether the two came from one compilation.
    pub(crate) fn is(&self, other: &System) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared)
    }

    pub(crate) fn check_digits(&self, digits: &[Digit]) -> Result<(), Error> {
        let size = self.checked().digits.len();
        if digits.iter().all(|digit| digit.index() < size) {
            return Ok(());
        }
        let message = format!("a digit is not in the alphabet of {}", self.name());
        Err(Error::new(ErrorKind::Argument, message))
    }

    /// How an operation selects its digits, or why it is missing.
    pub(crate) fn proof(&self, id: OperatorId) -> Result<&Proof, Error> {
        self.derivation().operation(id).map_err(|_| self.lacks(id))
    }

    /// The error for an operation that is missing, placed in the spec.
    pub(crate) fn lacks(&self, id: OperatorId) -> Error {
        self.unavailable([self.refusal(id)])
    }

    /// Why an operation is missing, which it must be.
    pub(crate) fn refusal(&self, id: OperatorId) -> Diagnostic {
        let refusal = self.derivation().operation(id);
        let refusal = refusal.expect_err("the operation is missing");
        let sentence = refusal.sentence(&self.checked().operators[id].noun);
        let error = Diagnostic::error(sentence, refusal.span);
        refusal.help.iter().fold(error, Diagnostic::with_help)
    }

    pub(crate) fn unavailable(&self, causes: impl IntoIterator<Item = Diagnostic>) -> Error {
        Error::in_source(ErrorKind::Unavailable, self.source(), causes)
    }

    /// The exact transducer of an operation, if it has one.
    pub(crate) fn transducer(&self, id: OperatorId) -> Option<&Transducer> {
        match &self.derivation().plan.operation(id).ok()?.engine {
            Engine::Transducer(transducer) => Some(transducer),
            _ => None,
        }
    }

    /// λ, if the operation's digit is ⌊W − λ⌋ for the exact W.
    pub(crate) fn rounding_offset(&self, id: OperatorId) -> Option<Ratio> {
        let Engine::ExactProduct(rounding) = &self.derivation().plan.operation(id).ok()?.engine
        else {
            return None;
        };
        // The plan counts from the least digit.
        let [least_digit, _] = self.derivation().range?;
        let denominator = i128::from(rounding.denominator);
        Some(Ratio {
            numerator: i128::from(rounding.offset) - i128::from(least_digit) * denominator,
            denominator,
        })
    }
}

/// A fraction that need not be in lowest terms.
pub(crate) struct Ratio {
    pub numerator: i128,
    pub denominator: i128,
}

impl fmt::Debug for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("System").field(&self.name()).finish()
    }
}
