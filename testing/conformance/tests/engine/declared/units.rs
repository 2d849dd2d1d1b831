//! The models of declared operators on binary words, against their bodies as written.

use numsys_compiler::hardware::{Request, derive};
use numsys_conformance::{Compiled, compile, sample_size};
use numsys_oracle::Rng;
use numsys_plan::hardware::UnitPlan;
use numsys_plan::{OperandId, Role};
use numsys_verilog::Unit;

use super::corpus::Trial;
use super::{SIGNED, UNSIGNED, id, inner_product};

const DIGITS: usize = 22;

fn plan(compiled: &Compiled, name: &str, loaded: &[usize]) -> Result<UnitPlan, String> {
    let whole = numsys_compiler::Compiled {
        system: compiled.system.clone(),
        derivation: compiled.derivation.clone(),
        parallel: None,
    };
    let request = Request {
        operator: id(compiled, name),
        digits: DIGITS,
        loaded: &Vec::from_iter(loaded.iter().copied().map(OperandId)),
    };
    derive(&whole, request).map_err(|error| format!("{error:?}"))
}

/// Holds the unit against the oracle, and gives its delay.
fn hold(compiled: &Compiled, name: &str, loaded: &[usize]) -> usize {
    let (system, id, trial) = (&compiled.system, id(compiled, name), Trial::new(compiled));
    let plan = plan(compiled, name, loaded).unwrap();
    let (mut rng, mut whole) = (Rng::new(1), 0);
    let unit = Unit::on_binary_words(system, id, plan);
    let turns = sample_size(12, 36);
    for turn in 0..turns {
        let words = trial.words(system.operators[id].operands.len(), turn, DIGITS, &mut rng);
        let zeros = vec![system.zero; unit.padding(&words)];
        let outcome = unit.run(&Vec::from_iter(
            words.iter().map(|word| [&word[..], &zeros].concat()),
        ));
        if outcome.digits.len() == DIGITS {
            let verdict = trial.judge_body(id, &words, &outcome.digits, unit.scale(&outcome));
            verdict.unwrap_or_else(|cause| panic!("{name} in base {}: {cause}", system.base_text));
            whole += 1;
        }
    }
    // Only a divisor of 0 leaves a result out.
    assert!(
        3 * whole >= 2 * turns,
        "{name} in base {}: {whole} results",
        system.base_text
    );
    unit.delay()
}

#[test]
fn every_kind_of_stage_is_right_on_exact_and_rounded_words() {
    let systems = [
        ("base = 2; alphabet = -1..=1;", SIGNED),
        ("base = -5/2; alphabet = -1..=2;", SIGNED),
        ("base = (1 + sqrt(5))/2; alphabet = 0..=1;", ""),
        ("base = 2i; alphabet = -2..=2;", SIGNED),
        ("base = root(x^3 - x^2 - x - 1); alphabet = -1..=1;", SIGNED),
        ("base = pi; alphabet = -2..=2;", SIGNED),
    ];
    for (system, signed) in &systems[..sample_size(2, systems.len())] {
        let compiled = compile(&format!("{system} {UNSIGNED} {signed}"));
        for operator in compiled.system.operators.values.iter() {
            if operator.role == Role::Declared {
                hold(&compiled, &operator.keyword, &[]);
            }
        }
    }
}

#[test]
fn a_coefficient_may_lie_outside_the_field() {
    let compiled = compile(
        "base = 2; alphabet = -1..=1;
        operator third(x, y) = x*y/3 - 1000*x + 5/7;
        operator foreign(x, y) = sqrt(2)*x*y - sqrt(3)*y + sqrt(6);",
    );
    for name in ["third", "foreign"] {
        assert_eq!(
            Some(hold(&compiled, name, &[])),
            compiled.delay(id(&compiled, name))
        );
    }
}

#[test]
fn a_radicand_may_have_an_even_or_an_odd_exponent() {
    let roots = "operator norm(x, y) = sqrt(x^2 + y^2); operator lifted(x) = sqrt(x^2 + x/4 + 3);";
    let mut parities = Vec::new();
    for system in [
        "base = 2; alphabet = -1..=1;",
        "base = 4; alphabet = -2..=2;",
    ] {
        let compiled = compile(&format!("{system} {roots}"));
        for name in ["norm", "lifted"] {
            hold(&compiled, name, &[]);
            parities.push(plan(&compiled, name, &[]).unwrap().stages[1].inputs[0].lag);
        }
    }
    assert!(
        parities.contains(&0) && parities.contains(&1),
        "{parities:?}"
    );
}

#[test]
fn operands_may_be_loaded_whole() {
    let compiled = compile(&format!(
        "base = 2; alphabet = -1..=1; {} {UNSIGNED}
        operator scaled(x, a, b) = x^3 + a*x + b;",
        inner_product(4)
    ));
    assert_eq!(
        (
            hold(&compiled, "dot4", &[]),
            hold(&compiled, "dot4", &[1, 3, 5, 7])
        ),
        (5, 4)
    );
    hold(&compiled, "mixed", &[1, 2]);
    hold(&compiled, "ratio", &[1]);
    hold(&compiled, "scaled", &[1, 2]);
    for (name, loaded, cause) in [
        ("mixed", &[0, 1][..], "multiply each other"),
        ("ratio", &[2], "digit by digit"),
        ("harmonic", &[1], "several stages read it"),
        ("add", &[0, 1], "every operand is loaded"),
    ] {
        let refusal = plan(&compiled, name, loaded).unwrap_err();
        assert!(refusal.contains(cause), "{refusal}");
    }
}
