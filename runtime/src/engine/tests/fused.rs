//! The same for fused operators, whose coefficients multiply the errors of their registers.

use alloc::string::ToString;
use alloc::vec::Vec;

use numsys_oracle::{Rng, Value};
use numsys_plan::Engine;

use super::{SYSTEMS, Trial, std};

/// A large whole coefficient, a rounded one, a linear term and a constant.
const OPERATORS: &str = "
    operator whole(x, y, z) = 50*x*y + 7*x^2/3 + 11*z + 1;
    operator over(x, y, z, d) = (50*x*y + 7*x^2/3 + 11*z + 1)/d;";
/// Enough for the operands to settle.
const BLOCKS: usize = 5;

#[test]
fn a_fused_estimate_stays_within_the_tolerance() {
    for statements in SYSTEMS {
        let trial = Trial::new(&std::format!("{statements} {OPERATORS}"));
        for name in ["whole", "over"] {
            (0..2).for_each(|turn| measure(&trial, name, turn));
        }
    }
}

/// Compares the residual at the end of each block, where its error is greatest.
fn measure(trial: &Trial, name: &str, turn: u64) {
    let (plan, oracle, mut rng) = (&trial.derivation.plan, &trial.oracle, Rng::new(turn));
    let id = plan.operators.named(name).unwrap();
    let operation = plan.operation(id).unwrap();
    let recurrence = operation.engine.recurrence().unwrap();
    let length = BLOCKS * recurrence.block + 2 * operation.delay;
    let mut word = || match turn {
        0 => oracle.random_word(&mut rng, length),
        _ => oracle.extreme_word(rng.direction(), length),
    };
    let words = [(); 4].map(|()| word());
    let times = |factor: i32, value: &Value| &oracle.number(&[factor.to_string()]) * value;

    let (mut machine, mut result) = (trial.loaded.machine(id).unwrap(), Vec::new());
    for read in 1..=length {
        result.extend(machine.push(&words.each_ref().map(|word| word[read - 1])));
        let given = result.len();
        if given == 0 || given % recurrence.block != 0 {
            continue;
        }
        let [x, y, z] = [0, 1, 2].map(|at| oracle.value(&words[at][..given]));
        let three = oracle.number(&["3".to_string()]);
        let products = &times(150, &(&x * &y)) + &times(7, &(&x * &x));
        let top = &(&products + &times(33, &z)) + &three;
        let (level, bits) = (machine.level(), recurrence.fraction_bits);
        let (bottom, estimate) = match &operation.engine {
            Engine::Quotient(quotient) => (
                times(3, &oracle.value(&words[3][..read])),
                trial.quotient_estimate(level, quotient),
            ),
            _ => (three, trial.value(level.residual, bits)),
        };
        let remainder =
            &top.shifted(-machine.exponent().unwrap()) - &(&bottom * &oracle.value(&result));
        let [remainder, bottom] = [remainder.shifted(given as i64), bottom].map(|value| {
            let (re, im) = value.to_f64();
            num_complex::Complex64::new(re, im)
        });
        let exact = remainder / bottom;
        trial.assert_close(id, estimate, (exact.re, exact.im));
    }
    assert!(result.len() > 2 * recurrence.block);
}
