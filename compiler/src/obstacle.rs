//! Reasons why an operation cannot exist, whatever the delay and the budget. Each test is exact.

use std::cmp::Ordering;

use numsys_algebra::RBig;
use numsys_plan::Equation;
use numsys_spec::{Base, System, exceeds};

use crate::derivation::Refusal;
use crate::geometry::Geometry;
use crate::limits::{MAX_DIGIT_BITS, MIN_BASE};
use crate::outward::{Ball, power_of_two};

/// What rules out every on-line operation.
pub(crate) fn of_redundancy(system: &System) -> Option<Refusal> {
    let field = &system.field;
    let (count, dimension) = (system.digits.len(), 2 - u32::from(field.is_real()));
    let has_too_few = match &system.base.value {
        Base::Algebraic(base) => {
            let share = (field.pow(base, dimension)).scale(&(RBig::ONE / RBig::from(count)));
            field.cmp_modulus_with_one(&share).is_ge()
        }
        Base::Transcendental(base) => exceeds(base, &RBig::from(count)),
    };
    has_too_few.then(|| {
        let (measure, space) = if field.is_real() {
            ("|β|", "line")
        } else {
            ("|β|²", "plane")
        };
        let size = Ball::of_base(system).pow(dimension as usize).length();
        let cause = format!(
            "the alphabet has too little redundancy: on the {space}, on-line arithmetic needs more \
             than {measure} = {} digits, and there are {count}",
            short(size)
        );
        Refusal::impossible(cause, system.alphabet_span).with_help(suggestion(system))
    })
}

/// What rules out even numbers. It needs no [`Geometry`], and guards the making of one.
pub(crate) fn of_sizes(system: &System) -> Option<Refusal> {
    let field = &system.field;
    if Ball::of_base(system).length() < MIN_BASE {
        let cause = format!("the base's modulus is below the limit of {MIN_BASE}");
        return Some(
            Refusal::beyond_limits(cause, system.base.span)
                .with_help("use a power of it as the base"),
        );
    }
    let sizes = system
        .digits
        .iter()
        .map(|digit| Ball::of(field, &digit.value).length());
    let largest = sizes.fold(0.0, f64::max);
    if !(power_of_two(-MAX_DIGIT_BITS)..=power_of_two(MAX_DIGIT_BITS)).contains(&largest) {
        let cause = format!(
            "the largest digit's modulus must lie between 2^-{MAX_DIGIT_BITS} and 2^{MAX_DIGIT_BITS}"
        );
        let refusal = Refusal::beyond_limits(cause, system.alphabet_span);
        return Some(refusal.with_help("multiply all the digits by one number"));
    }
    None
}

/// What rules out one operation: results that have no representation.
pub(crate) fn of_equation(
    system: &System,
    geometry: &Geometry,
    equation: &Equation,
) -> Option<Refusal> {
    let subtracts = equation.polynomial().has_negative_term();
    let cause = match geometry.sign {
        // A sum stays on whichever side of 0 its terms are.
        _ if equation.is_linear() && !subtracts => return None,
        Some(_) if subtracts => {
            "a difference may have either sign, and all numbers of this system have one"
        }
        Some(Ordering::Less) => {
            "the result is positive for negative operands, and no positive number has a representation"
        }
        _ if is_one_sided(system, geometry) => {
            "the base is positive and the digits lie on one side of a line through 0, so all numbers \
             do, but not all results"
        }
        _ => return None,
    };
    Some(Refusal::impossible(cause, system.alphabet_span).with_help(suggestion(system)))
}

/// Whether β > 0, and complex digits lie in a half-plane without lying on its edge alone.
fn is_one_sided(system: &System, geometry: &Geometry) -> bool {
    let field = &system.field;
    if !(geometry.complex && geometry.base.re > 0.0 && system.has_real_base()) {
        return false;
    }
    let seems_an_edge = |edge: &Ball| {
        geometry
            .digits
            .iter()
            .all(|&a| (a * edge.conjugate()).imaginary().high >= 0.0)
    };
    let edges = geometry
        .digits
        .iter()
        .zip(&system.digits)
        .filter(|(edge, _)| seems_an_edge(edge));
    edges
        .filter_map(|(_, edge)| field.inv(&edge.value))
        .take(1)
        .any(|inverse| {
            let sides = system
                .digits
                .iter()
                .map(|a| field.im_sign(&field.mul(&a.value, &inverse)));
            let sides: Vec<Ordering> = sides.collect();
            !sides.contains(&Ordering::Less) && sides.contains(&Ordering::Greater)
        })
}

/// An alphabet that the two theorems on thresholds cover, with some redundancy to spare.
pub(crate) fn suggestion(system: &System) -> String {
    let ball = Ball::of_base(system);
    let needed = match system.has_real_base() {
        true => ball.length(),
        false => ball.length() * ball.length() + 2.0 * ball.re.abs(),
    };
    let largest = ((needed - 1.0) / 2.0 + 1e-3).floor() + 1.0;
    match 2.0 * largest < numsys_spec::limits::MAX_DIGITS as f64 {
        true => format!("this base works with `alphabet = -{largest}..={largest};`"),
        false => format!(
            "an alphabet holds at most {} digits, so use a smaller base",
            numsys_spec::limits::MAX_DIGITS
        ),
    }
}

/// To six significant digits or so, with no trailing zeros.
fn short(value: f64) -> String {
    match value < 1e6 {
        true => format!("{value:.4}")
            .trim_end_matches('0')
            .trim_end_matches('.')
            .to_owned(),
        false => format!("{value:.2e}"),
    }
}
