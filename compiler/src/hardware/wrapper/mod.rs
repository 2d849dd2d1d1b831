//! What a design puts around a unit, and the proofs of it.
//!
//! The unit may have either datapath. All that is used of it is its [`ResultDigits`].

mod input;
mod output;
mod sensitivity;
mod sign;
mod weights;

use numsys_algebra::Element;
use numsys_plan::hardware::WrapperPlan;
use numsys_spec::Diagnostic;

use super::Request;
use crate::derivation::{Refusal, Verdict};
use crate::driver::Compiled;
use crate::outward::{Ball, Interval};

/// What is wanted around a unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Wrapping {
    /// Ready and valid on both sides.
    pub handshake: bool,
    /// The bits, at least 1, of each part of an operand that arrives as a word.
    pub input_bits: Option<usize>,
    /// Whether the result leaves as a word.
    pub converts_output: bool,
    /// Whether the sign of the result is given.
    pub gives_sign: bool,
    /// Whether the result ends with its sign, if that is given.
    pub stops_at_sign: bool,
}

/// What a unit promises of its result, which is β^s times a fraction of N digits.
#[derive(Clone, Debug)]
pub struct ResultDigits<'a> {
    /// The digits that its port carries.
    pub alphabet: &'a [Element],
    /// s, where the port `exponent` is 0 or absent.
    pub scale: i64,
    /// s where that port has its greatest value.
    pub last_scale: i64,
    /// A bound on the error in units of the last digit, if it is not known to be within A/(|β| − 1).
    pub larger_error: Option<f64>,
}

/// Derives and proves what `wrapping` asks for, around the unit of `request`.
///
/// # Errors
/// If the sign of a complex number is asked for, or no Select is found for the operands' words.
pub fn derive_wrapper(
    compiled: &Compiled,
    request: Request,
    result: &ResultDigits,
    wrapping: Wrapping,
) -> Result<WrapperPlan, Diagnostic> {
    let (system, geometry) = (&compiled.system, &compiled.derivation.geometry);
    if wrapping.gives_sign && geometry.complex {
        let refusal = Refusal::impossible("the system's numbers are complex", system.name.span);
        let help = "convert the result, and read the signs of its two parts";
        return Err(refusal.with_help(help).diagnostic("the sign of a result"));
    }
    let convert = |bits| {
        input::derive(compiled, request.digits, bits).ok_or_else(|| {
            let cause = "no Select on the top bits of a word serves the system";
            let refusal = Refusal::new(Verdict::NotFound, cause, system.name.span);
            (refusal.with_help("add digits")).diagnostic("conversion into digits")
        })
    };
    let input = wrapping.input_bits.map(convert).transpose()?;

    let moduli = (result.alphabet.iter()).map(|digit| Ball::of(&system.field, digit).modulus());
    let largest = moduli.map(|modulus| modulus.high).fold(0.0, f64::max);
    let usual = (Interval::exact(largest) / (geometry.modulus - 1.0)).high;
    let own = result.larger_error.map_or(usual, |error| error.max(usual));
    let inherited = match input.as_ref().filter(|input| input.error > 0.0) {
        Some(input) => sensitivity::inherited(compiled, request, input, result.scale),
        None => Some(0.0),
    };
    let error = match inherited {
        Some(inherited) if inherited > 0.0 => (Interval::exact(own) + inherited).high,
        _ => own,
    };
    let known = Known {
        compiled,
        result,
        digits: request.digits,
        error,
    };
    Ok(WrapperPlan {
        handshake: wrapping.handshake,
        input,
        output: wrapping.converts_output.then(|| output::derive(&known)),
        sign: (wrapping.gives_sign).then(|| sign::derive(&known, wrapping.stops_at_sign)),
        error,
        counts_input_error: inherited.is_some(),
    })
}

/// All that is known of a result.
struct Known<'a> {
    compiled: &'a Compiled,
    result: &'a ResultDigits<'a>,
    /// N.
    digits: usize,
    /// A bound on the error of those digits, in units of the last.
    error: f64,
}
