//! The models of the multipliers and adders on binary words, against the oracle.

use numsys_compiler::hardware::{Request, derive};
use numsys_conformance::{Compiled, compile, families, listed, oracle_of, sample_size};
use numsys_oracle::{CATALOGUE, Rng, System};
use numsys_plan::hardware::{PolynomialStage, StageKind, UnitPlan, WordSelect};
use numsys_plan::{OperandId, OperatorId};
use numsys_verilog::Unit;

const OPERATORS: [OperatorId; 3] = [OperatorId::MULTIPLY, OperatorId::ADD, OperatorId::SUBTRACT];

/// A unit and its judge.
struct Subject {
    operator: OperatorId,
    digits: usize,
    plan: UnitPlan,
    unit: Unit,
    oracle: System,
}

impl Subject {
    fn new(
        compiled: &Compiled,
        operator: OperatorId,
        digits: usize,
        loaded: &[OperandId],
    ) -> Subject {
        let whole = numsys_compiler::Compiled {
            system: compiled.system.clone(),
            derivation: compiled.derivation.clone(),
            parallel: None,
        };
        let plan = derive(
            &whole,
            Request {
                operator,
                digits,
                loaded,
            },
        );
        let plan = plan.unwrap_or_else(|error| panic!("{}: {error:?}", whole.system.name.value));
        Subject {
            operator,
            digits,
            unit: Unit::on_binary_words(&whole.system, operator, plan.clone()),
            plan,
            oracle: oracle_of(&whole.system),
        }
    }

    fn stage(&mut self) -> &mut PolynomialStage {
        match &mut self.plan.stages[0].kind {
            StageKind::Polynomial(stage) => stage,
            other => panic!("{other:?}"),
        }
    }

    fn judge(&self, x: &[u8], y: &[u8]) -> Result<(), String> {
        let (result, delay) = (
            self.unit.run(&[x.to_vec(), y.to_vec()]).digits,
            self.unit.delay(),
        );
        assert_eq!(result.len(), self.digits);
        let verdict = match self.operator {
            OperatorId::MULTIPLY => self.oracle.check_product(x, y, &result, delay),
            OperatorId::ADD => self.oracle.check_sum(x, y, &result, delay),
            _ => self.oracle.check_difference(x, y, &result, delay),
        };
        verdict.map_err(|cause| format!("{:?} on {x:?} and {y:?}: {cause}", self.unit))
    }

    /// Operands that are extreme throughout, or from a place on, or up to it. Extreme tails lose the most
    /// to truncation, and extreme heads give the largest increments.
    fn judge_extremes(&self, count: usize) -> Result<(), String> {
        let (oracle, mut rng) = (&self.oracle, Rng::new(self.digits as u64));
        (0..count).try_for_each(|turn| {
            let mut word = || {
                let mut word = oracle.extreme_word(rng.direction(), self.digits);
                let (random, cut) = (
                    oracle.random_word(&mut rng, self.digits),
                    rng.below(self.digits),
                );
                match turn % 4 {
                    0 => {}
                    1 => word[cut..].copy_from_slice(&random[cut..]),
                    _ => word[..cut / 2].copy_from_slice(&random[..cut / 2]),
                }
                word
            };
            self.judge(&word(), &word())
        })
    }
}

#[test]
fn the_catalogue_has_the_delays_of_the_word_engine_and_right_results() {
    for compiled in CATALOGUE.map(listed) {
        let lengths = &[16, 5, 41][..sample_size(1, 3)];
        let products = lengths.iter().map(|&digits| (OperatorId::MULTIPLY, digits));
        for (operator, digits) in products.chain([(OperatorId::ADD, 16), (OperatorId::SUBTRACT, 9)])
        {
            let subject = Subject::new(&compiled, operator, digits, &[]);
            assert_eq!(
                Some(subject.unit.delay()),
                compiled.delay(operator),
                "{:?}",
                subject.unit
            );
            subject.judge_extremes(sample_size(40, 200)).unwrap();
        }
    }
}

#[test]
fn every_family_has_units_with_at_most_one_more_delay() {
    const QUICK: [&str; 8] = [
        "ThreeHalves",
        "Tribonacci",
        "RootTwo",
        "CarrySave",
        "Halves",
        "UnsignedThreeHalves",
        "BarelyRedundant",
        "BarelyRedundantComplex",
    ];
    let is_chosen = |compiled: &Compiled| {
        cfg!(feature = "slow") || QUICK.contains(&&*compiled.system.name.value)
    };
    for compiled in families().into_iter().filter(is_chosen) {
        for operator in OPERATORS.into_iter().take(2) {
            let Some(delay) = compiled.delay(operator) else {
                continue;
            };
            // Past the delay, so that the operands' words drop digits that matter.
            let subject = Subject::new(&compiled, operator, delay + 14, &[]);
            assert!(
                (delay..=delay + 1).contains(&subject.unit.delay()),
                "{:?}",
                subject.unit
            );
            subject.judge_extremes(sample_size(24, 60)).unwrap();
        }
    }
}

#[test]
fn small_units_are_right_on_all_inputs() {
    for (statements, digits) in [
        ("base = 2; alphabet = -1..=1;", sample_size(3, 5)),
        ("base = 2; alphabet = 0..=2;", sample_size(3, 4)),
        ("base = 4; alphabet = -2..=2;", sample_size(2, 3)),
        (
            "base = (1 + sqrt(5))/2; alphabet = 0..=1;",
            sample_size(5, 7),
        ),
        ("base = 3/2; alphabet = -1..=1;", sample_size(3, 4)),
        ("base = pi; alphabet = -2..=2;", sample_size(2, 3)),
        ("base = i*sqrt(2); alphabet = -1..=1;", sample_size(3, 4)),
        ("base = 2; alphabet = -1..=1;", 1),
    ] {
        let subject = Subject::new(&compile(statements), OperatorId::MULTIPLY, digits, &[]);
        for x in subject.oracle.all_words(digits) {
            for y in subject.oracle.all_words(digits) {
                subject.judge(&x, &y).unwrap();
            }
        }
    }
}

#[test]
fn a_loaded_factor_lowers_the_delay() {
    for name in ["binary", "golden", "knuth"] {
        let subject = Subject::new(
            &listed(name),
            OperatorId::MULTIPLY,
            12,
            &[OperandId::SECOND],
        );
        assert!(
            Some(subject.unit.delay()) < listed(name).delay(OperatorId::MULTIPLY),
            "{name}"
        );
        subject.judge_extremes(40).unwrap();
    }
    let rounded = compile("base = -5/2; alphabet = -1..=2;");
    for operator in OPERATORS {
        let subject = Subject::new(&rounded, operator, 12, &[OperandId::FIRST]);
        subject.judge_extremes(40).unwrap();
    }
}

#[test]
fn the_words_and_the_select_suit_the_base() {
    for (statements, coordinates, is_exact, has_thresholds) in [
        ("base = 10; alphabet = -6..=6;", 1, true, false),
        (
            "base = root(x^3 - x^2 - x - 1); alphabet = -1..=1;",
            3,
            true,
            false,
        ),
        ("base = sqrt(2); alphabet = -1..=1;", 1, false, false),
        ("base = 173i/100; alphabet = -1..=1;", 2, false, true),
    ] {
        let mut subject = Subject::new(&compile(statements), OperatorId::MULTIPLY, 24, &[]);
        subject.judge_extremes(24).unwrap();
        let stage = subject.stage();
        let by_thresholds = matches!(stage.select, WordSelect::Thresholds(_));
        let found = (
            stage.residual_format.bits.len(),
            stage.scale.is_exact,
            by_thresholds,
        );
        assert_eq!(
            found,
            (coordinates, is_exact, has_thresholds),
            "{statements}"
        );
    }
}

#[test]
fn the_extreme_operands_expose_a_word_that_keeps_one_digit_too_few() {
    let compiled = listed("radix4");
    let mut subject = Subject::new(&compiled, OperatorId::MULTIPLY, 16, &[]);
    subject.stage().weights.pop();
    subject.unit = Unit::on_binary_words(&compiled.system, subject.operator, subject.plan.clone());
    assert!(
        subject
            .judge_extremes(200)
            .unwrap_err()
            .contains("wrong from digit 16")
    );
}
