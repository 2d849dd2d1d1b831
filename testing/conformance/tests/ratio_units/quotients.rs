//! Dividers.

use numsys_conformance::{Compiled, families, listed, paper_systems, sample_size};
use numsys_oracle::Rng;
use numsys_plan::OperatorId;

use super::{Subject, catalogue, ratio};

fn divider(compiled: &Compiled, digits: usize) -> Option<Subject> {
    Subject::new(compiled, OperatorId::DIVIDE, digits)
}

/// Holds one operation against the oracle, and says whether it gave digits.
fn hold(subject: &Subject, x: Vec<u8>, y: Vec<u8>) -> bool {
    let (oracle, mut operands) = (&subject.oracle, [x, y]);
    let (outcome, [x, y]) = (subject.run(&mut operands), operands);
    let context = || format!("{}: {x:?} / {y:?} gives {outcome:?}", subject.name);
    let (is_zero, is_served) = (oracle.value(&y).is_zero(), subject.serves(&y));
    assert!(
        outcome.flags[0] == is_zero || !subject.is_exact && !is_zero && !is_served,
        "{}",
        context()
    );
    if outcome.digits.is_empty() {
        assert!(!is_served, "{}", context());
        return false;
    }
    let (digits, wait) = (&outcome.digits, outcome.wait);
    assert!(
        digits.len() == subject.digits && wait == outcome.exponent,
        "{}",
        context()
    );
    assert!(
        wait >= subject.unit.delay() && (wait <= subject.waits.greatest || !is_served),
        "{}",
        context()
    );
    let checked = oracle.check_quotient(&x, &y, digits, subject.scale + wait as i64);
    checked.unwrap_or_else(|error| panic!("{error}\n{}", context()));
    for step in 1..=digits.len() {
        let divisor = oracle.value(&y[..wait + step]).shifted(wait as i64);
        let left = &oracle.value(&x[..step]) - &(&oracle.value(&digits[..step - 1]) * &divisor);
        let residual = ratio(left.shifted(step as i64).to_f64(), divisor.to_f64());
        assert!(
            subject.may_select(residual, digits[step - 1]),
            "step {step} of {}",
            context()
        );
    }
    true
}

/// Every third pair of operands runs on past N digits.
fn hold_hard_operands(subject: &Subject, rounds: usize) {
    let mut rng = Rng::new(subject.digits as u64);
    let given = (0..rounds).filter(|&round| {
        let length = subject.digits * if round % 3 == 2 { 3 } else { 1 };
        let x = subject.hard_word(&mut rng, round / 5 % 2, length);
        hold(subject, x, subject.hard_word(&mut rng, round, length))
    });
    assert!(2 * given.count() >= rounds, "{}", subject.name);
}

#[test]
fn the_catalogue_divides_at_the_delay_of_the_word_engine() {
    for compiled in catalogue() {
        let subject = divider(&compiled, 16).unwrap();
        assert_eq!(
            Some(subject.unit.delay()),
            compiled.delay(OperatorId::DIVIDE)
        );
        hold_hard_operands(&subject, sample_size(10, 100));
        // The largest divisors need no shift.
        let words = [(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0)]
            .map(|direction| subject.oracle.extreme_word(direction, 16));
        let waits = words.map(|word| subject.run(&mut [word.clone(), word]).wait);
        assert!(
            waits.contains(&subject.unit.delay()),
            "{}: {waits:?}",
            subject.name
        );
    }
}

#[test]
fn every_family_divides_at_no_more_than_one_more() {
    let systems = families().into_iter().chain(paper_systems());
    for (index, compiled) in systems.enumerate().step_by(sample_size(9, 1)) {
        let Some(subject) = divider(&compiled, [13, 6, 21, 2][index % 4]) else {
            continue;
        };
        let delay = compiled.delay(OperatorId::DIVIDE).unwrap();
        assert!(
            (delay..=delay + 1).contains(&subject.unit.delay()),
            "{}",
            subject.name
        );
        hold_hard_operands(&subject, sample_size(10, 30));
    }
}

#[test]
fn small_dividers_are_right_on_all_operands() {
    let sizes = [
        ("binary", sample_size(3, 4)),
        ("golden", 3),
        ("radix4", 2),
        ("knuth", 2),
        ("eisenstein", 1),
        ("decimal", 1),
    ];
    for (name, digits) in sizes {
        let subject = divider(&listed(name), digits).unwrap();
        for x in subject.oracle.all_words(digits) {
            for y in subject.oracle.all_words(digits) {
                hold(&subject, x.clone(), y);
            }
        }
    }
}

#[test]
fn long_dividers_are_right_past_the_range_of_floating_point() {
    for (name, digits) in [("decimal", 700), ("golden", 150)] {
        hold_hard_operands(
            &divider(&listed(name), sample_size(digits / 10, digits)).unwrap(),
            2,
        );
    }
}
