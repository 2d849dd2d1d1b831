//! Streams and their operators.

use std::cell::Cell;
use std::cmp::Ordering;
use std::rc::Rc;

use numsys::__private::plan::OperatorId;
use numsys::__private::{Compiled, DigitIndex};
use numsys::Error;
use numsys_oracle::Rng;

use super::subjects::{Exact, SUBJECTS, Stream, Subject, indices, subject};

const OPERATORS: [OperatorId; 4] = [
    OperatorId::ADD,
    OperatorId::SUBTRACT,
    OperatorId::MULTIPLY,
    OperatorId::DIVIDE,
];

impl Subject {
    pub fn has(&self, operator: OperatorId) -> bool {
        let zero = self.parse("0");
        self.loaded.apply(operator, &[zero.clone(), zero]).is_ok()
    }

    pub fn apply(&self, operator: OperatorId, x: &Stream, y: &Stream) -> Stream {
        self.loaded
            .apply(operator, &[x.clone(), y.clone()])
            .unwrap()
    }

    /// Endless random digits after a first that is not 0, and a count of those that were read.
    pub fn counted(&self, seed: u64, exponent: i64) -> (Stream, Rc<Cell<usize>>) {
        let (count, mut rng) = (Rc::new(Cell::new(0)), Rng::new(seed));
        let (shared, size) = (count.clone(), self.oracle.digit_count());
        let digits = std::iter::repeat_with(move || {
            shared.set(shared.get() + 1);
            DigitIndex(if shared.get() <= 3 {
                size - 1
            } else {
                rng.below(size)
            } as u8)
        });
        (self.loaded.stream(digits, exponent), count)
    }

    /// How many bits smaller a stream's value is than its exponent allows.
    fn wasted_bits(&self, stream: &Stream) -> f64 {
        let prefix = stream.prefix(self.digits_in(300.0)).unwrap();
        let size = self.value(&prefix).shifted(-prefix.exponent()).modulus();
        let (re, im) = self.oracle.base();
        (self.oracle.bound() / re.hypot(im) / size).log2()
    }
}

fn exactly(operator: OperatorId, x: &Exact, y: &Exact) -> Exact {
    match operator {
        OperatorId::ADD => x.plus(y),
        OperatorId::SUBTRACT => x.minus(y),
        OperatorId::MULTIPLY => x.times(y),
        OperatorId::DIVIDE => x.over(y),
        _ => unreachable!("the systems have no other operator"),
    }
}

#[test]
fn random_pipelines_are_right_in_every_system() {
    let mut rng = Rng::new(1);
    for subject in SUBJECTS.iter() {
        for _ in 0..12 {
            let mut pool = vec![(subject.parse("2/7"), subject.ratio(2, 7))];
            for _ in 0..3 {
                let number = subject.random(&mut rng, 9);
                let digits: Vec<_> = number.digits().collect();
                let stream = match rng.below(2) {
                    0 => Stream::from(&number),
                    _ => subject.loaded.stream(digits.into_iter(), number.exponent()),
                };
                pool.push((stream, subject.value(&number)));
            }
            for _ in 0..7 {
                let [x, y] = [(); 2].map(|()| pool[rng.below(pool.len())].clone());
                match OPERATORS.get(rng.below(5)) {
                    Some(&OperatorId::DIVIDE) if y.1.is_zero() => {}
                    Some(&operator) => {
                        let result = subject.loaded.apply(operator, &[x.0, y.0]).ok();
                        pool.extend(result.map(|stream| (stream, exactly(operator, &x.1, &y.1))));
                    }
                    None => {
                        let negated = subject.loaded.negate(x.0).ok();
                        assert_eq!(negated.is_none(), subject.is_unsigned, "{}", subject.name);
                        pool.extend(negated.map(|stream| (stream, subject.integer(0).minus(&x.1))));
                    }
                }
            }
            for (stream, expected) in pool.iter().rev() {
                subject.hold(stream, expected, rng.below(150));
            }
        }
    }
}

#[test]
fn digits_do_not_depend_on_how_they_are_pulled() {
    for subject in ["Eisenstein", "Golden", "ThreeHalves"].map(subject) {
        let build = || {
            let (x, y) = (subject.counted(1, 3).0, subject.parse("22/7"));
            let sum = subject.apply(OperatorId::ADD, &x, &y);
            subject.apply(
                OperatorId::DIVIDE,
                &subject.apply(OperatorId::MULTIPLY, &sum, &x),
                &sum,
            )
        };
        let one_by_one: Vec<u8> = build().digits().unwrap().take(3000).map(|d| d.0).collect();
        assert_eq!(one_by_one, indices(&build().prefix(3000).unwrap()));
        let last = build().digits().unwrap().nth(2999);
        assert_eq!(last, Some(DigitIndex(one_by_one[2999])));
    }
}

#[test]
fn a_pipeline_pulls_only_what_it_needs() {
    let subject = subject("Decimal");
    for (operator, ahead) in OPERATORS.into_iter().zip([1, 6, 1, 4]) {
        let [(x, from_x), (y, from_y)] = [1, 2].map(|seed| subject.counted(seed, 0));
        let result = subject.apply(operator, &x, &y);
        assert_eq!((from_x.get(), from_y.get()), (0, 0));
        let mut digits = result.digits().unwrap();
        digits.nth(99);
        let pulled = from_x.get();
        assert!(
            (100..=100 + ahead).contains(&pulled),
            "{operator:?}: {pulled}"
        );
        for more in 1..=500 {
            digits.next();
            assert_eq!((from_x.get(), from_y.get()), (pulled + more, pulled + more));
        }
    }

    let [(large, _), (small, from_small)] = [0, -1000].map(|exponent| subject.counted(3, exponent));
    let sum = subject.apply(OperatorId::ADD, &large, &small);
    sum.prefix(900).unwrap();
    assert_eq!(from_small.get(), 0);
    sum.prefix(1100).unwrap();
    assert!((100..=101).contains(&from_small.get()));
}

#[test]
fn a_shared_operand_is_computed_once() {
    // As a tree, this would have 2^200 operators.
    let subject = subject("Binary");
    let (mut sum, pulled) = subject.counted(1, 0);
    let first = sum.clone();
    for _ in 0..200 {
        sum = subject.apply(OperatorId::ADD, &sum, &sum);
    }
    sum.prefix(100).unwrap();
    assert!(pulled.get() <= 100 + 200 * 3);
    let expected = subject.value(&first.prefix(1000).unwrap()).shifted(200);
    subject.hold(&sum, &expected, 100);
}

#[test]
fn exponents_follow_the_value_through_repeated_squaring() {
    let mut wasteful = Vec::new();
    for subject in SUBJECTS.iter().filter(|s| s.has(OperatorId::MULTIPLY)) {
        let mut starts = vec!["1", "0.99", "3", "1/1000"];
        starts.extend((!subject.is_unsigned).then_some("-1.01"));
        for start in starts
            .into_iter()
            .rev()
            .take(numsys_conformance::sample_size(2, 5))
        {
            let mut power = subject.parse(start);
            let mut worst = 0f64;
            for _ in 0..24 {
                power = subject.apply(OperatorId::MULTIPLY, &power, &power);
                let prefix = power.prefix(subject.digits_in(300.0)).unwrap();
                let mantissa = subject.loaded.number(indices(&prefix), 0);
                worst = worst.max(subject.wasted_bits(&mantissa.into()));
            }
            if worst > 24.0 {
                wasteful.push(format!("{}: {start}: {worst}", subject.name));
            }
        }
    }
    assert!(wasteful.is_empty(), "{wasteful:#?}");
}

/// On a stack far smaller than any recursion through the pipeline would need.
pub fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::sync::LazyLock::force(&SUBJECTS);
    let thread = std::thread::Builder::new().stack_size(256 * 1024);
    thread.spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_sum_of_ten_thousand_terms() {
    on_a_small_stack(|| {
        for subject in ["Binary", "Golden", "Eisenstein", "CarrySave"].map(subject) {
            let mut rng = Rng::new(4);
            let (mut sum, mut expected) = (subject.parse("0"), subject.integer(0));
            for _ in 0..10_000 {
                let term = subject.random(&mut rng, 30);
                let operator = OPERATORS[rng.below(2 - usize::from(subject.is_unsigned))];
                let value = subject.value(&term).0;
                expected.0 = match operator {
                    OperatorId::ADD => &expected.0 + &value,
                    _ => &expected.0 - &value,
                };
                sum = subject.apply(operator, &sum, &term.into());
            }
            subject.hold(&sum, &expected, 100);
        }
    });
}

#[test]
fn a_chain_of_a_thousand_products() {
    on_a_small_stack(|| {
        // Keeping the partial products leaves the chain as deep as it was written.
        for (name, keeps) in [("Decimal", true), ("Binary", true), ("Eisenstein", false)] {
            let subject = subject(name);
            let (mut product, mut kept) = (subject.parse("1"), Vec::new());
            for k in 1..=1000 {
                kept.extend(keeps.then(|| product.clone()));
                let factor = subject.parse(&format!("{}/{k}", k + 1));
                product = subject.apply(OperatorId::MULTIPLY, &product, &factor);
            }
            subject.hold(&product, &subject.integer(1001), 60);
            assert!(subject.wasted_bits(&product) < 12.0, "{name}");
        }
    });
}

#[test]
fn a_deep_pipeline_of_mixed_operators_runs_and_is_dropped() {
    on_a_small_stack(|| {
        let subject = subject("Decimal");
        let one = subject.parse("1");
        let (mut fraction, mut expected) = (one.clone(), subject.integer(1));
        for _ in 0..500 {
            let reciprocal = subject.apply(OperatorId::DIVIDE, &one, &fraction);
            fraction = subject.apply(OperatorId::ADD, &one, &reciprocal);
            expected = Exact(&expected.0 + &expected.1, expected.0);
        }
        subject.hold(&fraction, &expected, 300);

        let mut deep = one.clone();
        for round in 0..200_000 {
            deep = subject.apply(OPERATORS[round % 4], &deep, &one);
        }
        drop(deep);
        let negated = (0..20_000).fold(one, |x, _| subject.loaded.negate(x).unwrap());
        subject.hold(&negated, &subject.integer(1), 10);
    });
}

#[test]
fn a_divisor_that_is_zero_is_an_error() {
    for (name, zero) in [
        ("Binary", "0"),
        ("Binary", "[0 0 . 0]"),
        ("Binary", "[1 . (-1)*]"),
        ("Golden", "[1 -1 . -1] * base^900"),
        ("Gaps", "[1 -1 -3 . 1 1 (1)*]"),
        ("Eisenstein", "1 + w + w^2"),
        ("ThreeHalves", "[0]"),
    ] {
        let subject = subject(name);
        let (one, zero) = (subject.parse("1"), subject.parse(zero));
        let quotient = subject.apply(OperatorId::DIVIDE, &one, &zero);
        let product = subject.apply(OperatorId::MULTIPLY, &zero, &one);
        for failing in [
            subject.apply(OperatorId::DIVIDE, &zero, &zero),
            subject.apply(OperatorId::DIVIDE, &one, &product),
            subject.apply(OperatorId::MULTIPLY, &zero, &quotient),
            quotient,
        ] {
            assert_eq!(failing.exponent(), Err(Error::DivisionByZero), "{name}");
            assert_eq!(failing.to_decimal(3), Err(Error::DivisionByZero));
        }
    }
    let golden = subject("Golden");
    let ended = golden
        .loaded
        .stream([2, 0, 0].map(DigitIndex).into_iter(), 0);
    let quotient = golden.apply(OperatorId::DIVIDE, &golden.parse("1"), &ended);
    assert_eq!(quotient.exponent(), Err(Error::DivisionByZero));
}

#[test]
fn a_divisor_that_stays_zero_stops_at_a_limit_that_can_be_raised() {
    for subject in ["Binary", "Eisenstein", "ThreeHalves", "RootTwo", "Gaps"].map(subject) {
        let (one, x) = (subject.parse("1"), subject.parse("1/7"));
        let zero = subject.apply(OperatorId::SUBTRACT, &x, &x);
        let never = subject.apply(OperatorId::DIVIDE, &one, &zero);
        assert!(matches!(
            never.exponent(),
            Err(Error::ZeroLimit { limit: 10_000, .. })
        ));

        let tiny = subject.parse("base^-700");
        let near = subject.apply(
            OperatorId::SUBTRACT,
            &subject.apply(OperatorId::ADD, &x, &tiny),
            &x,
        );
        let quotient = subject.apply(OperatorId::DIVIDE, &one, &near.with_zero_limit(300));
        assert!(matches!(
            quotient.exponent(),
            Err(Error::ZeroLimit { limit: 300, .. })
        ));
        subject.hold(
            &quotient.with_zero_limit(1000),
            &subject.integer(1).shifted(700),
            90,
        );
    }
    // A finite divisor that is not 0 has no limit.
    let binary = subject("Binary");
    let disguised = binary.parse(&format!("[0.1{}]", "T".repeat(19_999)));
    let quotient = binary.apply(OperatorId::DIVIDE, &binary.parse("1"), &disguised);
    binary.hold(&quotient, &binary.integer(1).shifted(20_000), 50);
}

#[test]
fn huge_exponents_cost_nothing_and_overflow_is_an_error() {
    let subject = subject("Decimal");
    let huge = subject.parse("[2] * base^4000000000000000000");
    let square = subject.apply(OperatorId::MULTIPLY, &huge, &huge);
    let sum = subject.apply(OperatorId::ADD, &square, &subject.parse("1/3"));
    assert_eq!(
        sum.prefix(3).unwrap().to_string(),
        "[0 . 4 0 0] * base^8000000000000000001"
    );
    let fourth = subject.apply(OperatorId::MULTIPLY, &square, &square);
    assert_eq!(fourth.exponent(), Err(Error::ExponentOverflow));
    assert_eq!(sum.to_complex().unwrap().re, f64::INFINITY);
    assert_eq!(sum.to_decimal(2).unwrap(), "4.00e8000000000000000000");
    let nothing = subject.apply(OperatorId::SUBTRACT, &sum, &sum);
    assert_eq!(nothing.to_decimal(2), Err(Error::Cancellation));
}

#[test]
fn a_missing_operation_gives_its_reason() {
    let subject = subject("CarrySave");
    let (loaded, one) = (&subject.loaded, subject.parse("1"));
    let reason = loaded
        .plan()
        .operation(numsys_plan::OperatorId::SUBTRACT)
        .err();
    assert!(reason.is_some());
    assert_eq!(
        loaded
            .apply(OperatorId::SUBTRACT, &[one.clone(), one.clone()])
            .err(),
        reason
    );
    assert_eq!(loaded.negate(one).err(), reason);
}

#[test]
fn a_comparison_stops_once_it_is_decided() {
    for subject in SUBJECTS.iter().filter(|subject| subject.is_real) {
        let compare = |a: &str, b: &str| {
            let (a, b) = (subject.parse(a), subject.parse(b));
            subject
                .loaded
                .compare([&a, &b], subject.digits_in(200.0))
                .unwrap()
        };
        for (small, large) in [
            ("1/3", "0.33333333333333333334"),
            ("0", "1E-99"),
            ("7", "1E99"),
        ] {
            assert_eq!(
                compare(small, large),
                Some(Ordering::Less),
                "{}",
                subject.name
            );
            assert_eq!(
                compare(large, small),
                Some(Ordering::Greater),
                "{}",
                subject.name
            );
        }
        assert_eq!((compare("1/3", "2/6"), compare("0", "0")), (None, None));
    }
    let subject = subject("Decimal");
    let (x, pulled) = subject.counted(1, 0);
    let order = subject.loaded.compare([&x, &subject.parse("0.6")], 1000);
    assert_eq!((order, pulled.get()), (Ok(Some(Ordering::Greater)), 2));
}
