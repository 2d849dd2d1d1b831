//! The refusals that only a declared operator can meet.

use numsys_plan::OperatorId;

use super::Operations;
use crate::derivation::{Refusal, Verdict};
use crate::outward::{Ball, power_of_two};

/// The modulus of a coefficient is at most 2^this. Its product by a register loses that many bits.
const MAX_COEFFICIENT_BITS: i32 = 32;

impl Operations<'_> {
    /// Whether the engine can hold each coefficient of a fused equation.
    pub(super) fn check_coefficients(&self, id: OperatorId) -> Result<(), Refusal> {
        let system = self.layout.system;
        let (field, span) = (system.scope.field(), system.body_span(id, system.name.span));
        let terms = system.operators[id].equation.polynomial().terms.iter();
        for place in terms.filter_map(|term| term.coefficient) {
            let value = &system.coefficients[place.0].value;
            if !self.layout.geometry.complex && !field.is_real_element(value) {
                let cause = "a coefficient is not real, and all numbers of this system are";
                return Err(Refusal::impossible(cause, span)
                    .with_help("use a complex base or complex digits"));
            }
            let size = Ball::of(field, value).length();
            if size.is_nan() || size > power_of_two(MAX_COEFFICIENT_BITS) {
                let cause =
                    format!("the modulus of a coefficient may be at most 2^{MAX_COEFFICIENT_BITS}");
                return Err(Refusal::beyond_limits(cause, span)
                    .with_help("divide the body by a power of the base, and raise the result's exponent to match"));
            }
        }
        Ok(())
    }

    /// The refusal of a declared operator, placed at its body unless a setting is at fault. A body past
    /// the limits is a mistake in the spec. For any other cause the operator is only missing.
    pub(super) fn blame_declaration(&self, id: OperatorId, mut refusal: Refusal) -> Refusal {
        let system = self.layout.system;
        if [system.alphabet_span, system.name.span].contains(&refusal.span) {
            refusal.span = system.body_span(id, refusal.span);
        }
        if refusal.verdict == Verdict::BeyondLimits {
            refusal.cause = refusal.sentence(&system.operators[id].noun);
            refusal.verdict = Verdict::Mistake;
        }
        refusal
    }
}
