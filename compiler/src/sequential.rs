//! From a system to the plan of its sequential engine: each operation, and then the conversion.

use std::collections::BTreeMap;

use numsys_plan::{Frame, OperatorId, PerOperator, Plan, Text};
use numsys_spec::{Diagnostic, System};

use crate::budget::Budget;
use crate::derivation::{Derivation, Proof, Refusal, Verdict};
use crate::geometry::Geometry;
use crate::layout::{self, Layout};
use crate::limits::MAX_CONVENTIONAL_BASE;
use crate::obstacle;
use crate::operations::Operations;
use crate::outward::Ball;

/// Derives each of the system's operations. One that is missing leaves the others usable.
///
/// # Errors
/// If the spec pins what cannot be had, or the system can neither multiply nor divide. One that has no
/// redundancy is accepted all the same, with no operation, if `accepts_conventional`.
pub(crate) fn derive(
    system: &System,
    budget: &Budget,
    accepts_conventional: bool,
) -> Result<Derivation, Vec<Diagnostic>> {
    let (no_redundancy, too_large) = (obstacle::of_redundancy(system), obstacle::of_sizes(system));
    let is_conventional = no_redundancy.is_some()
        && accepts_conventional
        && too_large.is_none()
        && Ball::of_base(system).length() <= MAX_CONVENTIONAL_BASE
        && (system.settings.values.iter()).all(|settings| settings.delay.is_none());
    if let Some(refusal) = no_redundancy.as_ref().or(too_large.as_ref())
        && !is_conventional
    {
        return Err(vec![refusal.of_both()]);
    }
    let geometry = Geometry::new(system);
    let frame = layout::frame(system, &geometry);
    let layout = Layout {
        system,
        geometry: &geometry,
        frame: &frame,
    };
    let range = integer_range(&frame);

    let outcomes = match &no_redundancy {
        Some(refusal) => system.operators.map(|_, _| Err(refusal.clone())),
        None => Operations::new(&layout, range, budget).derive_all(),
    };
    let proofs = outcomes.map(|_, outcome| match outcome {
        Ok(derived) => Ok(derived.proof.clone()),
        Err(refusal) => Err(refusal.clone()),
    });
    let (mut recurrence, mut scaling) = (None, None);
    if !is_conventional {
        let errors = fatal_errors(system, &proofs, budget);
        if !errors.is_empty() {
            return Err(errors);
        }
        let others = proofs
            .iter()
            .filter(|&(id, _)| id != OperatorId::SQUARE_ROOT);
        recurrence = layout.selected_digits(range, others.flat_map(|(_, proof)| proof));
        if recurrence.is_none() {
            let cause = "64-bit words cannot estimate the residual closely enough";
            let refusal = Refusal::beyond_limits(cause, system.alphabet_span);
            return Err(vec![refusal.diagnostic("conversion to digits")]);
        }
        scaling = layout.scaling(range, proofs.values.iter().flatten());
    }
    let conversion = layout.conversion(range, recurrence);
    let mut normalisations: BTreeMap<_, _> = (outcomes.iter())
        .filter_map(|(id, outcome)| Some((id, outcome.as_ref().ok()?.normalisation.clone()?)))
        .collect();
    let plan = Plan {
        name: system.name.value.clone().into(),
        notation: system.notation(),
        zero: system.zero,
        base: (geometry.base.re, geometry.base.im),
        digits: geometry
            .digits
            .iter()
            .map(|digit| (digit.re, digit.im))
            .collect(),
        ring: layout::ring(system, &geometry),
        frame,
        operators: system.operators.clone(),
        operations: outcomes.map(|id, outcome| match outcome {
            Ok(derived) => Ok(derived.operation.clone()),
            Err(refusal) => Err(reason(refusal, &system.operators[id].noun)),
        }),
        conversion,
        scaling,
    };
    Ok(Derivation {
        plan,
        geometry,
        range,
        normalisation: normalisations.remove(&OperatorId::DIVIDE),
        declared_normalisations: normalisations,
        proofs,
    })
}

/// The least and greatest digit, if the digits are consecutive integers.
fn integer_range(frame: &Frame) -> Option<[i64; 2]> {
    let (first, last) = (frame.digits.iter().min()?.0, frame.digits.iter().max()?.0);
    let are_integers = frame.digit_shift == 0 && frame.real_digits;
    (are_integers && last - first + 1 == frame.digits.len() as i64).then_some([first, last])
}

/// Why `subject` is missing, and the remedies, on one line.
fn reason(refusal: &Refusal, subject: &str) -> Text {
    let mut clauses = vec![refusal.sentence(subject)];
    clauses.extend(refusal.help.iter().cloned());
    clauses.join("; ").into()
}

/// The refusals that the whole system cannot survive.
fn fatal_errors(
    system: &System,
    proofs: &PerOperator<Result<Proof, Refusal>>,
    budget: &Budget,
) -> Vec<Diagnostic> {
    let diagnostic = |id, refusal: &Refusal| refusal.diagnostic(&system.operators[id].noun);
    // A root that the spec does not mention is never a cause: it would only repeat the divider's.
    let is_mentioned =
        |id| system.settings[id].delay.is_some() || system.settings[id].cells.is_some();
    let mut refusals = proofs
        .iter()
        .filter(|&(id, _)| id != OperatorId::SQUARE_ROOT || is_mentioned(id))
        .filter_map(|(id, proof)| Some((id, proof.as_ref().err()?)));
    if budget.is_spent() {
        return refusals
            .next_back()
            .map(|(_, refusal)| refusal.diagnostic("on-line arithmetic"))
            .into_iter()
            .collect();
    }
    let fatal: Vec<Diagnostic> = refusals
        .filter(|&(id, refusal)| {
            refusal.verdict == Verdict::Mistake || system.settings[id].delay.is_some()
        })
        .map(|(id, refusal)| diagnostic(id, refusal))
        .collect();
    match (&proofs[OperatorId::MULTIPLY], &proofs[OperatorId::DIVIDE]) {
        (Err(product), Err(quotient)) if fatal.is_empty() => {
            match product.cause == quotient.cause {
                true => vec![product.of_both()],
                false => vec![
                    diagnostic(OperatorId::MULTIPLY, product),
                    diagnostic(OperatorId::DIVIDE, quotient),
                ],
            }
        }
        _ => fatal,
    }
}
