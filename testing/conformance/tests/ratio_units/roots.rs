//! Square roots.

use numsys_conformance::{Compiled, families, listed, sample_size};
use numsys_oracle::Rng;
use numsys_plan::OperatorId;

use super::{Subject, catalogue, modulus, ratio, root_near};

/// The result may be the root with a negative real part only if that part is at most this much of its modulus.
const NEAR_THE_CUT: f64 = 0.6;

fn square_root(compiled: &Compiled, digits: usize) -> Option<Subject> {
    Subject::new(compiled, OperatorId::SQUARE_ROOT, digits)
}

/// Holds one operation against the oracle, and says whether it gave digits.
fn hold(subject: &Subject, x: Vec<u8>) -> bool {
    let (oracle, mut operands) = (&subject.oracle, [x]);
    let (outcome, [x]) = (subject.run(&mut operands), operands);
    let context = || format!("{}: the root of {x:?} gives {outcome:?}", subject.name);
    let (is_zero, is_served) = (oracle.value(&x).is_zero(), subject.serves(&x));
    assert!(
        outcome.flags[0] == is_zero || !subject.is_exact && !is_zero && !is_served,
        "{}",
        context()
    );
    let is_negative = outcome.flags.len() == 2 && oracle.value(&x).to_f64().0 < 0.0;
    assert!(
        outcome
            .flags
            .get(1)
            .is_none_or(|&flag| flag == is_negative || !is_served),
        "{}",
        context()
    );
    if outcome.digits.is_empty() {
        assert!(!is_served || is_negative, "{}", context());
        return false;
    }
    let (digits, wait) = (&outcome.digits, outcome.wait);
    assert!(
        digits.len() == subject.digits && !is_negative,
        "{}",
        context()
    );
    assert!(
        wait == 2 * outcome.exponent + subject.unit.delay() % 2,
        "{}",
        context()
    );
    assert!(
        wait <= subject.waits.greatest || !is_served,
        "{}",
        context()
    );

    // β^k·(√X − R), from the exact X − R². The root is the one that the first digits lead to.
    let exponent = subject.scale - outcome.exponent as i64;
    let radicand = |read: usize| oracle.value(&x[..read]).shifted(-2 * exponent);
    let whole = root_near(radicand(x.len()).to_f64(), oracle.value(digits).to_f64());
    let residual = |read: usize, given: usize, power: usize| {
        let (radicand, prefix) = (radicand(read), oracle.value(&digits[..given]));
        let (root, near) = (root_near(radicand.to_f64(), whole), prefix.to_f64());
        let left = (&radicand - &(&prefix * &prefix)).shifted(power as i64);
        ratio(left.to_f64(), (root.0 + near.0, root.1 + near.1))
    };
    let error = modulus(residual(x.len(), digits.len(), digits.len()));
    assert!(error <= oracle.bound(), "it errs by {error}: {}", context());
    // Fewer digits may all be 0, and then do not tell the branch.
    if digits.len() > subject.unit.delay() {
        for step in 1..=digits.len() {
            let residual = residual(wait + step, step - 1, step);
            assert!(
                subject.may_select(residual, digits[step - 1]),
                "step {step} of {}",
                context()
            );
        }
        let result = oracle.value(digits).shifted(exponent).to_f64();
        assert!(result.0 >= -NEAR_THE_CUT * modulus(result), "{}", context());
    }
    true
}

/// Every third radicand runs on past N digits.
fn hold_hard_radicands(subject: &Subject, rounds: usize) {
    let mut rng = Rng::new(subject.digits as u64);
    let given = (0..rounds).filter(|&round| {
        let length = subject.digits * if round % 3 == 2 { 3 } else { 1 };
        hold(subject, subject.hard_word(&mut rng, round, length))
    });
    assert!(given.count() > rounds / 8, "{}", subject.name);
}

#[test]
fn the_catalogue_takes_roots_at_the_delay_of_the_word_engine() {
    for compiled in catalogue() {
        let subject = square_root(&compiled, 16).unwrap();
        assert_eq!(
            Some(subject.unit.delay()),
            compiled.delay(OperatorId::SQUARE_ROOT),
            "{}",
            subject.name
        );
        hold_hard_radicands(&subject, sample_size(20, 100));
    }
}

#[test]
fn every_family_takes_roots_at_no_more_than_one_more() {
    // The roots of these take seconds to derive. A complex base with real digits is among the others too.
    let is_costly = |compiled: &Compiled| {
        [
            "ThinOverlap",
            "BarelyRedundantComplex",
            "RealEisenstein",
            "LargestRadix",
        ]
        .contains(&&*compiled.system.name.value)
    };
    let systems = families()
        .into_iter()
        .filter(|compiled| !is_costly(compiled));
    for (index, compiled) in systems.enumerate().step_by(sample_size(11, 1)) {
        let Some(subject) = square_root(&compiled, [13, 21, 9][index % 3]) else {
            continue;
        };
        let delay = compiled.delay(OperatorId::SQUARE_ROOT).unwrap();
        assert!(
            (delay..=delay + 1).contains(&subject.unit.delay()),
            "{}",
            subject.name
        );
        hold_hard_radicands(&subject, sample_size(20, 40));
    }
}

#[test]
fn small_roots_are_right_on_all_radicands() {
    for (name, digits) in [
        ("binary", sample_size(5, 7)),
        ("golden", 5),
        ("radix4", 3),
        ("decimal", 2),
        ("ternary", 1),
    ] {
        let subject = square_root(&listed(name), digits).unwrap();
        subject
            .oracle
            .all_words(digits)
            .for_each(|x| _ = hold(&subject, x));
    }
}

#[test]
fn a_root_keeps_its_branch_while_the_radicand_crosses_any_line() {
    for name in &["knuth", "penney"][..sample_size(1, 2)] {
        let (subject, mut rng) = (square_root(&listed(name), 14).unwrap(), Rng::new(2));
        for _ in 0..sample_size(40, 300) {
            let length = 2 + rng.below(6);
            let leading = subject.oracle.random_word(&mut rng, length);
            hold(
                &subject,
                [leading, subject.oracle.extreme_word(rng.direction(), 10)].concat(),
            );
        }
    }
}

#[test]
#[ignore = "slow"]
fn a_root_whose_select_is_a_table_is_right() {
    let thin = families()
        .into_iter()
        .find(|compiled| compiled.system.name.value == "ThinOverlap");
    let subject = square_root(&thin.unwrap(), 8).unwrap();
    assert!(subject.select.comparisons.len() > 100);
    hold_hard_radicands(&subject, 10);
}
