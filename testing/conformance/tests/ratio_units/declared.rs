//! Declared operators whose last stage is a quotient or a root.

use numsys_conformance::{compile, sample_size};
use numsys_oracle::{Rng, Value};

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
