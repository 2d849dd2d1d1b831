//! The proved error bound, measured: right digits alone would hide an estimate that is too coarse.

extern crate std;

mod fused;

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use num_complex::Complex64;
use numsys_compiler::select::Selector;
use numsys_compiler::{Derivation, compile_source};
use numsys_oracle::{Product, Quotient, Rng, System};
use numsys_plan::OperatorId;
use numsys_plan::{Normalise, Pair, UpperLevels};
use numsys_spec::Source;

use super::register_level::{Leading, RegisterLevel};
use super::registers::recurrence;
use crate::loaded::Loaded;

/// The first [`CONVOLUTIONS`] have a convolution, and the others have fixed-point levels.
const SYSTEMS: [&str; 15] = [
    "base = 2; alphabet = -1..=1;",
    "base = 100; alphabet = -55..=55;",
    "base = (3 + sqrt(5))/2; alphabet = -1..=1;",
    "base = (1 + sqrt(5))/2; alphabet = 0..=1;",
    "base = 2i; alphabet = -2..=2;",
    "let w = root(x^2 + x + 1); base = w - 1; alphabet = {0, ±1, ±w, ±w^2};",
    "base = root(x^3 - x^2 - x - 1); alphabet = -1..=1;",
    "base = 2; alphabet = {0, ±1/2, ±1};",
    "base = root(x^4 - x^3 - x^2 - x + 1); alphabet = 0..=1;",
    "base = root(x^5 - x^4 - x^3 - x^2 - x - 1); alphabet = -1..=1;",
    "base = 5/2; alphabet = -1..=1;",
    "base = (1 + sqrt(13))/2; alphabet = 0..=2;",
    "base = 2; alphabet = {0, ±sqrt(2)};",
    "base = 7/3; alphabet = 0..=2;",
    "base = 2; alphabet = {0, ±sqrt(2), ±i*sqrt(2), ±sqrt(2) ± i*sqrt(2)};",
];
const CONVOLUTIONS: usize = 10;
const STEPS: usize = 700;

struct Trial {
    derivation: Derivation,
    loaded: Loaded,
    oracle: System,
}

impl Trial {
    fn new(statements: &str) -> Trial {
        let source = Source::new("test", std::format!("system Test {{ {statements} }}"));
        let numsys_compiler::Compiled {
            system, derivation, ..
        } = compile_source(&source).systems.remove(0);
        fn texts(integers: &[impl ToString]) -> Vec<String> {
            integers.iter().map(ToString::to_string).collect()
        }
        let values = [system.algebraic_base().unwrap()]
            .into_iter()
            .chain(system.digits.iter().map(|digit| &digit.value));
        let values: Vec<_> = values
            .map(|a| (texts(a.numerators()), a.denominator().to_string()))
            .collect();
        let theta = system.field.approximate(&system.field.generator());
        let oracle = System::from_decimal(
            &texts(system.field.polynomial()),
            theta,
            &values[0],
            &values[1..],
        );
        Trial {
            loaded: Loaded::new(derivation.plan.clone()),
            derivation,
            oracle: oracle.unwrap(),
        }
    }

    fn value(&self, Pair(u, v): Pair, fraction_bits: u32) -> Complex64 {
        let tau = self.derivation.geometry.tau;
        (Complex64::new(tau.re, tau.im) * v as f64 + u as f64) / 2f64.powi(fraction_bits as i32)
    }

    /// The estimate of W less the digit just given.
    fn quotient_estimate(
        &self,
        level: &RegisterLevel<OperatorId>,
        quotient: &numsys_plan::Quotient,
    ) -> Complex64 {
        let (r, bits) = (level.residual, quotient.recurrence.fraction_bits);
        match level
            .storage
            .get()
            .is_none_or(|storage| storage.terms.is_empty())
        {
            true => self.value(r, bits) * self.value(level.reciprocal, quotient.reciprocal_bits),
            false => self.value(r, bits - quotient.dropped_bits + quotient.reciprocal_bits),
        }
    }

    fn assert_close(&self, kind: OperatorId, estimate: Complex64, (re, im): (f64, f64)) {
        let Selector::Table(table) = &self.derivation.operation(kind).unwrap().selector else {
            panic!("each of these systems has a table");
        };
        let error = (estimate - Complex64::new(re, im)).norm_sqr().sqrt();
        assert!(
            error <= table.tolerance,
            "{kind:?}: {error} > {}",
            table.tolerance
        );
    }

    /// Random words, and those of the largest values, whose roundings all lean one way.
    fn operands(&self) -> Vec<[Vec<u8>; 2]> {
        let mut rng = Rng::new(9);
        let mut word = |turn: usize| match turn % 2 {
            0 => self.oracle.random_word(&mut rng, STEPS),
            _ => self.oracle.extreme_word(rng.direction(), STEPS),
        };
        (0..4).map(|turn| [word(turn), word(turn)]).collect()
    }
}

#[test]
fn a_products_estimate_stays_within_the_tolerance() {
    for (number, trial) in SYSTEMS.map(Trial::new).iter().enumerate() {
        let plan = &trial.derivation.plan;
        let recurrence = recurrence(plan, OperatorId::MULTIPLY);
        assert_eq!(
            matches!(recurrence.upper_levels, UpperLevels::Convolution(_)),
            number < CONVOLUTIONS
        );
        for [x, y] in trial.operands() {
            let mut level = RegisterLevel::new(plan, OperatorId::MULTIPLY);
            let mut exact = Product::new(
                &trial.oracle,
                plan.operation(OperatorId::MULTIPLY).unwrap().delay,
            );
            for (x, y) in x.into_iter().zip(y) {
                exact
                    .push(x, y, level.combine(&trial.loaded, recurrence, &[x, y]))
                    .unwrap();
                let estimate = trial.value(level.residual, recurrence.fraction_bits);
                trial.assert_close(OperatorId::MULTIPLY, estimate, exact.residual());
            }
        }
    }
}

#[test]
fn a_quotients_estimate_stays_within_the_tolerance() {
    for trial in SYSTEMS.map(Trial::new) {
        let plan = &trial.derivation.plan;
        let (delay, quotient) = plan.division().unwrap();
        for (turn, [n, mut d]) in trial.operands().into_iter().enumerate() {
            let (mut level, mut leading) = (
                RegisterLevel::new(plan, OperatorId::DIVIDE),
                Leading::default(),
            );
            // The digits of the divisor that come before the first step.
            let delay = match &quotient.normalise {
                Normalise::Rules(automaton) => {
                    let mut exits = automaton.exits.chunks(1 + automaton.window).cycle();
                    let exit = exits.nth(turn).unwrap();
                    d[..exit[0].into()].copy_from_slice(&exit[1..=exit[0].into()]);
                    delay
                }
                Normalise::Value(threshold) => {
                    let mut norms = (d.iter()).map(|&digit| {
                        level.accumulate(
                            &trial.loaded,
                            &quotient.recurrence,
                            &[plan.zero; 2],
                            digit,
                        )
                    });
                    let read = (1..)
                        .zip(&mut norms)
                        .find(|(read, norm)| *read >= delay && norm >= threshold);
                    level.restart();
                    read.unwrap().0
                }
            };
            // The oracle gets the numerator δ digits late, as the engine does.
            let mut exact = Quotient::new(&trial.oracle, 0);
            for &digit in &d[..delay] {
                leading.push(plan, &mut level.storage, digit, delay);
                exact.push(plan.zero, digit, None).unwrap();
            }
            level.start_quotient(&trial.loaded, &quotient.recurrence, leading, delay);
            for step in delay..STEPS {
                let q = level.divide(
                    &trial.loaded,
                    quotient,
                    leading,
                    &mut [plan.zero, d[step]],
                    n[step - delay],
                );
                exact.push(n[step - delay], d[step], Some(q)).unwrap();
                let estimate = trial.quotient_estimate(&level, quotient);
                trial.assert_close(OperatorId::DIVIDE, estimate, exact.residual().unwrap());
            }
        }
    }
}
