//! Declared operators whose last stage is a quotient or a root.

use numsys_conformance::{compile, sample_size};
use numsys_oracle::{Rng, Value};
use numsys_plan::hardware::Served;

use super::{Subject, modulus, ratio, root_near};

const OPERATORS: &str = "operator mix(x, y, z) = (x*y + z)/y;
    operator over(x, y, z) = x/(y*z + x);
    operator norm(x, y, z) = sqrt(x^2 + y^2 + z*z);";

/// The error of `result` in units of β^`last`, or `None` if the operator's divisor or radicand is 0.
/// `result` is `None` if no digit came.
fn error(name: &str, [x, y, z]: &[Value; 3], result: Option<(Value, i64)>) -> Option<f64> {
    let (top, bottom) = match name {
        "mix" => (&(x * y) + z, y.clone()),
        "over" => (x.clone(), &(y * z) + x),
        _ => (x.clone(), &(&(x * x) + &(y * y)) + &(z * z)),
    };
    if bottom.is_zero() {
        assert!(
            result.is_none(),
            "digits came for a divisor or radicand of 0"
        );
        return None;
    }
    let (result, last) = result.expect("digits come for a divisor or radicand that is not 0");
    if name != "norm" {
        let left = (&top - &(&result * &bottom)).shifted(-last);
        return Some(modulus(ratio(left.to_f64(), bottom.to_f64())));
    }
    let near = result.to_f64();
    let (root, left) = (
        root_near(bottom.to_f64(), near),
        (&bottom - &(&result * &result)).shifted(-last),
    );
    Some(modulus(ratio(
        left.to_f64(),
        (root.0 + near.0, root.1 + near.1),
    )))
}

#[test]
fn quotients_and_roots_of_polynomials_are_within_the_bound() {
    let systems = [
        "base = 2; alphabet = -1..=1;",
        "base = -3; alphabet = -1..=2;",
        "base = (1 + sqrt(5))/2; alphabet = 0..=1;",
        "base = 2i; alphabet = -2..=2;",
    ];
    for statements in &systems[..sample_size(1, systems.len())] {
        let compiled = compile(&format!("{statements} {OPERATORS}"));
        for name in ["mix", "over", "norm"] {
            let (operator, digits) = (compiled.system.operators.named(name).unwrap(), 8);
            let (subject, mut rng) = (
                Subject::new(&compiled, operator, digits).unwrap(),
                Rng::new(3),
            );
            let mut checked = 0;
            for round in 0..60 {
                let mut operands = [round / 25, round / 5, round]
                    .map(|kind| subject.hard_word(&mut rng, kind, digits));
                let (outcome, oracle) = (subject.run(&mut operands), &subject.oracle);
                let scale = subject.unit.scale(&outcome);
                let result = (outcome.digits.len() == digits).then(|| {
                    (
                        oracle.value(&outcome.digits).shifted(scale),
                        scale - digits as i64,
                    )
                });
                let error = error(
                    name,
                    &operands.each_ref().map(|word| oracle.value(word)),
                    result,
                );
                assert_eq!(error.is_none(), outcome.flags[0]);
                assert!(
                    error <= Some(oracle.bound()),
                    "{statements} {name}{operands:?} errs by {error:?}"
                );
                checked += usize::from(error.is_some());
            }
            assert!(checked >= 30);
        }
    }
}

/// The unit of `formula` in base 2, and a word for each of `places` with a 1 there, or with none for 0.
fn in_binary(formula: &str, digits: usize, places: [usize; 3]) -> (Subject, [Vec<u8>; 3]) {
    let compiled = compile(&format!(
        "base = 2; alphabet = -1..=1; operator f(x, y, z) = {formula};"
    ));
    let operator = compiled.system.operators.named("f").unwrap();
    let subject = Subject::new(&compiled, operator, digits).unwrap();
    let one = subject
        .oracle
        .digits()
        .iter()
        .position(|&digit| digit == (1.0, 0.0));
    let digit = |is_one| {
        if is_one {
            one.unwrap() as u8
        } else {
            subject.oracle.zero()
        }
    };
    let words = places.map(|place| Vec::from_iter((1..=digits).map(|at| digit(at == place))));
    (subject, words)
}

#[test]
fn a_small_coefficient_does_not_make_an_operand_too_small() {
    let root = 0.001f64.sqrt() / 64.0;
    for (formula, digits, places, size, exact) in [
        ("x/(y + z/1000)", 8, [1, 0, 3], 18, 4000.0),
        ("x/(y + z/1000)", 8, [1, 0, 8], 18, 128_000.0),
        ("sqrt((x*x + y*z)/1000)", 6, [6, 0, 0], 22, root),
    ] {
        let (subject, mut operands) = in_binary(formula, digits, places);
        let outcome = subject.run(&mut operands);
        assert_eq!(subject.waits.served, Served::Size(size), "{formula}");
        assert!(
            outcome.digits.len() == digits && !outcome.flags[0],
            "{formula}: {outcome:?}"
        );
        assert!(outcome.wait <= subject.waits.greatest, "{formula}");
        let scale = subject.unit.scale(&outcome);
        let (found, _) = subject
            .oracle
            .value(&outcome.digits)
            .shifted(scale)
            .to_f64();
        let last = 2f64.powi(scale as i32 - digits as i32);
        assert!(
            (found - exact).abs() <= last * subject.oracle.bound(),
            "{formula}: {found}"
        );
    }
}

#[test]
fn after_a_stage_the_flag_is_high_exactly_if_no_digit_comes() {
    // The coefficients are about 2^−5, 2^−31 and 2^−51, and have no denominator.
    for (power, is_served) in [(4, true), (24, false), (40, false)] {
        let formula = format!("x/(y + (sqrt(2) - 1)^{power} * z)");
        let (subject, mut operands) = in_binary(&formula, 8, [1, 0, 1]);
        let whole = subject.run(&mut operands);
        assert_eq!(
            whole.digits.len(),
            if is_served { 8 } else { 0 },
            "{formula}"
        );
        for pairs in 1..=operands[0].len() {
            let outcome = subject
                .unit
                .run(&operands.each_ref().map(|word| word[..pairs].to_vec()));
            assert_eq!(
                outcome.flags[0],
                outcome.digits.is_empty(),
                "{formula}, {pairs} pairs"
            );
        }
    }
}
