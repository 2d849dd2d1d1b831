//! The sign is never wrong, and comes once the result is far enough from 0.

use numsys_compiler::hardware::Wrapping;
use numsys_conformance::{compile, listed, sample_size};
use numsys_oracle::{Rng, Value};
use numsys_plan::hardware::IBig;
use numsys_plan::{OperatorId, Sign};
use numsys_verilog::Wrapped;

use super::{Subject, length, systems};

const SIGN: Wrapping = Wrapping {
    handshake: true,
    input_bits: None,
    converts_output: false,
    gives_sign: true,
    stops_at_sign: false,
};

/// The digits so far are within one error bound of the result, and a threshold is one more and its rounding.
const BOUNDS_FROM_ZERO: f64 = 2.0;
const ROUNDING: f64 = 0.2;

impl Subject {
    /// Judges the sign for `operands`, whose result is `exact` over `divisor`. Says whether there is one.
    fn judge(&self, operands: &[Vec<u8>], exact: &Value, divisor: f64) -> Result<bool, String> {
        let (delivery, value) = (self.unit.run(operands), exact.to_f64().0 / divisor);
        let truth =
            (!exact.is_zero()).then_some(if value > 0.0 { Sign::Plus } else { Sign::Minus });
        if delivery.sign.is_some_and(|found| Some(found.sign) != truth) {
            return Err(format!("{}: the sign is wrong for {operands:?}", self.name));
        }
        let open = (delivery.sign).map_or(delivery.outcome.digits.len(), |found| found.digits - 1);
        let units = value.abs() / self.weight(self.core.scale(&delivery.outcome) - open as i64);
        if open > 0 && units > BOUNDS_FROM_ZERO * self.unit.plan().error + ROUNDING {
            return Err(format!("{}: the sign is late for {operands:?}", self.name));
        }
        Ok(delivery.sign.is_some())
    }

    fn judge_pair(&self, operator: OperatorId, x: Vec<u8>, y: Vec<u8>) -> Result<bool, String> {
        let (first, second) = (self.oracle.value(&x), self.oracle.value(&y));
        match operator {
            OperatorId::MULTIPLY => self.judge(&[x, y], &(&first * &second), 1.0),
            OperatorId::ADD => self.judge(&[x, y], &(&first + &second), 1.0),
            OperatorId::SUBTRACT => self.judge(&[x, y], &(&first - &second), 1.0),
            _ if second.is_zero() => Ok(false),
            _ => self.judge(&[x, y], &first, second.to_f64().0),
        }
    }

    /// A word that starts with some zeros and one seeded digit, and then is extreme or heads back to 0.
    fn hard_word(&self, rng: &mut Rng) -> Vec<u8> {
        let (oracle, zeros) = (
            &self.oracle,
            rng.below(self.digits).min(rng.below(self.digits)),
        );
        let start = [vec![oracle.zero(); zeros], oracle.random_word(rng, 1)].concat();
        let mut word = match rng.below(3) {
            0 => oracle.toward_zero(&start, self.digits),
            _ => oracle.extreme_word(rng.direction(), self.digits),
        };
        word[..start.len()].copy_from_slice(&start);
        word
    }
}

#[test]
fn extreme_operands_get_the_right_sign_in_time_in_every_real_family() {
    let quick = [
        "Decimal",
        "NegativeBinary",
        "NegativeGolden",
        "ThreeHalves",
        "Pi",
        "Halves",
        "CarrySave",
        "Lopsided",
    ];
    let (mut tried, mut certain) = (0, 0);
    for compiled in systems(&quick)
        .iter()
        .filter(|compiled| compiled.system.field.is_real())
    {
        for operator in [OperatorId::MULTIPLY, OperatorId::SUBTRACT] {
            let Some(digits) = length(compiled, operator) else {
                continue;
            };
            let (subject, mut rng) = (Subject::new(compiled, operator, digits, SIGN), Rng::new(3));
            for turn in 0..sample_size(24, 60) {
                let [x, mut y] = [(); 2].map(|()| subject.hard_word(&mut rng));
                // A difference cancels up to some digit, or wholly.
                let shared = rng.below(digits + 1) * (turn % 2);
                y[..shared].copy_from_slice(&x[..shared]);
                tried += 1;
                certain += usize::from(subject.judge_pair(operator, x, y).unwrap());
            }
        }
    }
    assert!(3 * certain > tried, "{certain} of {tried}");
}

#[test]
fn a_quotient_in_a_negative_base_counts_its_exponent() {
    for statements in [
        "base = -2; alphabet = -1..=1;",
        "base = -5/2; alphabet = -2..=2;",
    ] {
        let (subject, mut rng) = (
            Subject::new(&compile(statements), OperatorId::DIVIDE, 12, SIGN),
            Rng::new(4),
        );
        let mut judge = || {
            let [x, y] = [(); 2].map(|()| subject.hard_word(&mut rng));
            subject.judge_pair(OperatorId::DIVIDE, x, y).unwrap()
        };
        assert!((0..100).filter(|_| judge()).count() > 30);
    }
}

fn judge_all(subject: &Subject, operator: OperatorId) -> Result<(), String> {
    let words = Vec::from_iter(subject.oracle.all_words(subject.digits));
    let mut pairs = words.iter().flat_map(|x| words.iter().map(move |y| (x, y)));
    pairs.try_for_each(|(x, y)| subject.judge_pair(operator, x.clone(), y.clone()).map(drop))
}

#[test]
fn small_units_are_right_on_all_inputs() {
    for (statements, operator, digits) in [
        (
            "base = 2; alphabet = -1..=1;",
            OperatorId::SUBTRACT,
            sample_size(3, 5),
        ),
        (
            "base = -2; alphabet = 0..=2;",
            OperatorId::ADD,
            sample_size(3, 4),
        ),
        (
            "base = 4; alphabet = -2..=2;",
            OperatorId::MULTIPLY,
            sample_size(2, 3),
        ),
        (
            "base = 5/2; alphabet = -2..=2;",
            OperatorId::SUBTRACT,
            sample_size(2, 3),
        ),
    ] {
        judge_all(
            &Subject::new(&compile(statements), operator, digits, SIGN),
            operator,
        )
        .unwrap();
    }
}

#[test]
fn the_judge_exposes_a_threshold_that_is_too_low_or_too_high() {
    let mut subject = Subject::new(&listed("binary"), OperatorId::SUBTRACT, 5, SIGN);
    let plan = subject.unit.plan().clone();
    for (change, fault) in [(-2, "wrong"), (1, "late")] {
        let mut changed = plan.clone();
        let sign = changed.sign.as_mut().unwrap();
        sign.above[0][0] += IBig::from(change);
        sign.prefix.format.bits[0] += 1;
        subject.unit = Wrapped::new(&subject.core, changed).unwrap();
        assert!(
            judge_all(&subject, OperatorId::SUBTRACT)
                .unwrap_err()
                .contains(fault)
        );
    }
}

#[test]
fn words_whose_result_is_exactly_0_get_no_sign_though_their_digits_are_rounded() {
    let compiled = compile("base = 3; alphabet = -2..=2; operator f(x, y) = 2*x - y;");
    let wrapping = Wrapping {
        input_bits: Some(9),
        ..SIGN
    };
    let subject = Subject::new(
        &compiled,
        compiled.system.operators.named("f").unwrap(),
        10,
        wrapping,
    );
    let sign = |x: i32, y: i32| {
        let operands = [x, y].map(|word| subject.unit.convert(&vec![IBig::from(word)]).unwrap());
        subject.unit.run(&operands).sign.map(|found| found.sign)
    };
    for x in -127..127 {
        let signs = [-1, 0, 1].map(|off| sign(x, 2 * x + off));
        assert_eq!(signs, [Some(Sign::Plus), None, Some(Sign::Minus)], "{x}");
    }
}
