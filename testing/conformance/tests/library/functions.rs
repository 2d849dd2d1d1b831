//! Shifts, powers, absolute values and changes of system.

use numsys::__private::plan::OperatorId;
use numsys::Error;
use numsys_oracle::Rng;

use super::pipelines::on_a_small_stack;
use super::subjects::{SUBJECTS, Stream, Subject, subject};

/// One system or more of every family.
const FAMILIES: &str = "Binary Decimal Golden Knuth Eisenstein NegativeUnsigned ThreeHalves \
    Tribonacci RootTwo ComplexCubic Lopsided Halves CarrySave GaussianDigits Pi NegativeEuler";

impl Subject {
    /// A stream of this value, of which nothing is known but its digits.
    fn computed(&self, text: &str) -> Stream {
        let stream = self.parse(text);
        let digits = stream.digits().unwrap().fuse();
        self.loaded.stream(digits, stream.exponent().unwrap())
    }

    /// 1/7 + `text` − 1/7, whose first digits cancel.
    fn after_cancellation(&self, text: &str) -> Stream {
        let seventh = self.parse("1/7");
        let sum = self.apply(OperatorId::ADD, &seventh, &self.parse(text));
        self.apply(OperatorId::SUBTRACT, &sum, &seventh)
    }
}

#[test]
fn shifts_and_powers_are_right_in_every_system() {
    let mut rng = Rng::new(1);
    for subject in SUBJECTS.iter() {
        let number = subject.random(&mut rng, 9);
        let (x, value) = (Stream::from(&number), subject.value(&number));
        subject.hold(&(&x << 7), &value.shifted(7), 40);
        subject.hold(&(&x >> 7u8), &value.shifted(-7), 40);
        assert!(
            subject
                .value(&(&number << -3))
                .minus(&value.shifted(-3))
                .is_zero()
        );

        let exponent = rng.below(12);
        let expected = (0..exponent).fold(subject.integer(1), |power, _| power.times(&value));
        if let Ok(power) = subject.loaded.power(&x, exponent as u64) {
            subject.hold(&power, &expected, 60);
        }
    }
    let x = subject("Binary").parse("1/3");
    assert_eq!((&x << u128::MAX).exponent(), Err(Error::ExponentOverflow));
    assert_eq!(
        (&x >> i64::MAX >> 9).exponent(),
        Err(Error::ExponentOverflow)
    );
}

#[test]
fn an_absolute_value_needs_no_sign() {
    for subject in SUBJECTS.iter().filter(|subject| subject.is_real) {
        let magnitude = |x: &Stream| subject.loaded.magnitude(x).unwrap();
        subject.hold(
            &magnitude(&subject.computed("22/7")),
            &subject.ratio(22, 7),
            50,
        );
        subject.hold(&magnitude(&subject.parse("0")), &subject.integer(0), 50);
        if !subject.is_unsigned {
            subject.hold(
                &magnitude(&subject.computed("-22/7")),
                &subject.ratio(22, 7),
                50,
            );
        }
    }
    let names = "Binary NegativeBinary Golden ThreeHalves Tribonacci RootTwo Lopsided Gaps";
    for subject in names.split(' ').map(subject) {
        let tiny = subject.ratio(1, 3).shifted(-300);
        for (text, expected) in [
            ("0", subject.integer(0)),
            ("base^-300/3", tiny.clone()),
            ("-base^-300/3", tiny),
        ] {
            let magnitude = subject.loaded.magnitude(&subject.after_cancellation(text));
            subject.hold(&magnitude.unwrap(), &expected, 500);
        }
    }
}

#[test]
fn a_stream_converts_between_any_two_families() {
    let families: Vec<&Subject> = FAMILIES.split(' ').map(subject).collect();
    for source in &families {
        let (endless, finite) = (source.computed("22/7"), source.parse("3"));
        for target in &families {
            target.hold(&target.loaded.convert(&endless), &target.ratio(22, 7), 120);
            target.hold(&target.loaded.convert(&finite), &target.integer(3), 40);
        }
    }
    let (golden, knuth) = (subject("Golden"), subject("Knuth"));
    let zero = knuth.loaded.convert(&golden.after_cancellation("0"));
    knuth.hold(&zero, &knuth.integer(0), 300);
    let known_zero = knuth.loaded.convert(&golden.parse("[1 -1 -1]"));
    let quotient = knuth.apply(OperatorId::DIVIDE, &zero, &known_zero);
    assert_eq!(quotient.exponent(), Err(Error::DivisionByZero));
}

#[test]
fn a_conversion_is_lazy_and_on_line() {
    let (binary, decimal) = (subject("Binary"), subject("Decimal"));
    let (x, read) = binary.counted(1, 0);
    let converted = decimal.loaded.convert(&x);
    assert_eq!(read.get(), 0);
    for digits in [10, 100, 1000] {
        converted.prefix(digits).unwrap();
        let bits = digits * 10 / 3;
        assert!(
            (bits - 20..bits + 300).contains(&read.get()),
            "{}",
            read.get()
        );
    }
}

#[test]
fn a_value_that_a_system_cannot_hold_fails_when_its_digits_show_that() {
    for (source, target, large, tiny, error) in [
        (
            "Knuth",
            "Binary",
            "1/3 + i/7",
            "1/3 + i/2^900",
            Error::NotReal,
        ),
        ("Binary", "CarrySave", "-1/3", "-1/2^900", Error::Negative),
    ] {
        let (source, target) = (subject(source), subject(target));
        let at_once = target.loaded.convert(&source.computed(large));
        assert_eq!(at_once.to_decimal(3), Err(error.clone()));

        let late = target.loaded.convert(&source.after_cancellation(tiny));
        let sum = target.apply(OperatorId::ADD, &late, &target.parse("1"));
        assert!(sum.to_decimal(30).is_ok());
        let mut digits = sum.digits().unwrap();
        let wrapped = target.loaded.stream(digits.clone(), 0);
        assert!((600..1000).contains(&digits.by_ref().take(2000).count()));
        assert_eq!(
            (digits.error(), digits.clone().next()),
            (Some(&error), None)
        );
        for failing in [late, sum, wrapped] {
            assert_eq!(failing.prefix(2000), Err(error.clone()));
            assert_eq!(format!("{failing:.600}"), format!("<error: {error}>"));
        }
    }
}

#[test]
fn long_chains_of_conversions_shifts_and_absolute_values_do_not_recurse() {
    on_a_small_stack(|| {
        let systems = ["Binary", "Decimal", "Golden"].map(subject);
        let mut x = systems[0].computed("-22/7");
        for turn in 1..=3000 {
            x = systems[turn % 3].loaded.convert(&x);
        }
        for _ in 0..10_000 {
            x = systems[0].loaded.magnitude(&(x << 1 >> 1)).unwrap();
        }
        systems[0].hold(&x, &systems[0].ratio(22, 7), 100);
    });
}
