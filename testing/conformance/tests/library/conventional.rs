//! Systems with no redundancy, greedy digits, exact finite arithmetic and periods.

use std::sync::LazyLock;

use numsys::__private::{Compiled, DigitIndex, Loaded};
use numsys::Error;
use numsys_conformance::{conventional, sample_size};
use numsys_oracle::Rng;
use numsys_plan::{ExactBase, OperatorId};

use super::subjects::{Exact, Number, SUBJECTS, Stream, Subject, indices, subject};

type Periodic = numsys::Periodic<Loaded>;

static CONVENTIONAL: LazyLock<Vec<Subject>> =
    LazyLock::new(|| conventional().iter().map(Subject::new).collect());

/// Those before this one have digits for every value of their sign.
const FIRST_INCOMPLETE: &str = "Cantor";
const GREEDY: [&str; 4] = [
    "PlainDecimal",
    "UnsignedGolden",
    "UnsignedGoldenSquare",
    "UnsignedThreeHalves",
];

fn named(name: &str) -> &'static Subject {
    let found = CONVENTIONAL.iter().find(|subject| subject.name == name);
    found.unwrap_or_else(|| subject(name))
}

fn complete() -> impl Iterator<Item = &'static Subject> {
    CONVENTIONAL
        .iter()
        .take_while(|subject| subject.name != FIRST_INCOMPLETE)
}

fn periodic(subject: &Subject, text: &str) -> Result<Periodic, Error> {
    subject.loaded.parse_periodic(text)
}

/// The digits up to one period's end, and then the sum of the geometric series.
fn value_of(subject: &Subject, periodic: &Periodic) -> Exact {
    let digits: Vec<u8> = periodic.digits().map(|DigitIndex(index)| index).collect();
    let value =
        |digits: &[u8]| subject.value(&subject.loaded.number(digits.to_vec(), periodic.exponent()));
    let (all, before) = (
        value(&digits),
        value(&digits[..digits.len() - periodic.period()]),
    );
    if periodic.period() == 0 {
        return all;
    }
    let (one, period) = (subject.integer(1), periodic.period() as i64);
    before.plus(&all.minus(&before).over(&one.minus(&one.shifted(-period))))
}

/// The same value, from a pipeline that does not know it.
fn computed(subject: &Subject, text: &str) -> Stream {
    let stream = subject.parse(text);
    // The digits themselves would join the pipeline.
    let digits = stream.digits().unwrap().fuse();
    subject.loaded.stream(digits, stream.exponent().unwrap())
}

#[test]
fn values_have_their_well_known_digits() {
    for (name, value, digits) in [
        ("QuaterImaginary", "-14", "[1030002]"),
        ("QuaterImaginary", "i", "[10.2]"),
        ("Twindragon", "2", "[1100]"),
        ("Twindragon", "-1", "[11101]"),
        ("Negabinary", "-3", "[1101]"),
        ("BalancedTernary", "8", "[10T]"),
        ("Negadecimal", "-15", "[25]"),
        ("PlainDecimal", "1/7", "[0.(142857)*]"),
        ("PlainDecimal", "1/999", "[0.(001)*]"),
        ("PlainDecimal", "1000/99", "[10.(10)*]"),
        ("PlainDecimal", "3227/555", "[5.8(144)*]"),
        ("PlainDecimal", "1e100/3", "[0.(3)*] * base^100"),
        ("PlainDecimal", "1/3e100", "[0.(3)*] * base^-100"),
        ("PlainDecimal", "0", "[0]"),
        ("Cantor", "1/4", "[0.(02)*]"),
        ("Cantor", "1", "[0.(2)*]"),
        ("UnsignedGolden", "7", "[10000.0001]"),
        ("UnsignedGolden", "1/2", "[0.(010)*]"),
        ("UnsignedGoldenSquare", "base - 1", "[1.(1)*]"),
        ("Decimal", "1/3", "[0.(3)*]"),
    ] {
        assert_eq!(
            format!("{:#}", periodic(named(name), value).unwrap()),
            digits,
            "{name}: {value}"
        );
    }
}

#[test]
fn no_operator_exists() {
    for subject in CONVENTIONAL.iter() {
        let one = [(); 2].map(|()| subject.parse("0"));
        let reason = subject.loaded.apply(OperatorId::ADD, &one).unwrap_err();
        assert!(reason.contains("too little redundancy"), "{}", subject.name);
    }
}

#[test]
fn every_fraction_has_digits_that_repeat_and_are_read_back() {
    let mut rng = Rng::new(1);
    let redundant = [
        "Binary",
        "Golden",
        "Eisenstein",
        "CarrySave",
        "Tribonacci",
        "UnsignedGolden",
    ];
    for subject in complete().chain(redundant.map(named)) {
        for round in 0..sample_size(4, 24) {
            let numerator =
                i128::from(rng.next_u64() as i64 >> [56, 0][round % 2]).pow(1 + round as u32 % 2);
            let sign = if subject.is_unsigned {
                numerator.signum()
            } else {
                [1, -1][round / 2 % 2]
            };
            let (numerator, denominator) = (numerator * sign, 1 + rng.below(20) as i128);
            let (text, expected) = (
                format!("{numerator}/{denominator}"),
                subject.ratio(numerator, denominator),
            );
            let name = format!("{}: {text}", subject.name);
            let found = periodic(subject, &text).unwrap_or_else(|error| panic!("{name}: {error}"));
            assert!(
                value_of(subject, &found).minus(&expected).is_zero(),
                "{name}"
            );
            for written in [format!("{found}"), format!("{found:#}")] {
                let read = periodic(subject, &written).unwrap();
                assert!(
                    value_of(subject, &read).minus(&expected).is_zero(),
                    "{name}: {written}"
                );
            }
            subject.hold(&subject.parse(&text), &expected, 150);
        }
    }
}

/// With no redundancy a wrong digit cannot be made up for, so a long prefix that is near the value is right.
#[test]
fn long_expansions_and_conversions_are_right() {
    let source = subject("Binary");
    for subject in complete().chain(GREEDY.map(named)) {
        let (count, expected) = (
            subject.digits_in(sample_size(600, 9000) as f64),
            subject.ratio(1000, 1009),
        );
        let direct = subject.hold(&subject.parse("1000/1009"), &expected, count);
        let converted = subject.loaded.convert(&computed(source, "1000/1009"));
        let converted = subject.hold(&converted, &expected, count);
        if subject.loaded.plan().conversion.recurrence.is_none() {
            assert_eq!(indices(&converted), indices(&direct), "{}", subject.name);
        }
        let root = subject.value(&subject.parse("sqrt(11)").prefix(count).unwrap());
        let error = root.times(&root).minus(&subject.integer(11));
        assert!(
            error.shifted(count as i64 - 24).modulus() < 1e3,
            "{}",
            subject.name
        );
        source.hold(
            &source.loaded.convert(&subject.parse("1/3")),
            &source.ratio(1, 3),
            100,
        );
    }
}

#[test]
fn greedy_digits_leave_less_than_a_unit_at_every_place() {
    for subject in GREEDY.map(named) {
        let tiny = subject
            .ratio(1, 1 << 100)
            .times(&subject.ratio(1, 1 << 100));
        let cases = [
            ("7", subject.integer(7)),
            ("5/2", subject.ratio(5, 2)),
            ("1/1009", subject.ratio(1, 1009)),
            ("1 + 2^-200", subject.integer(1).plus(&tiny)),
            (
                "base^2 - 2^-200",
                subject.integer(1).shifted(2).minus(&tiny),
            ),
        ];
        for (text, value) in cases {
            let from_elsewhere = named("Binary")
                .loaded
                .parse_stream(text)
                .ok()
                .filter(|_| !text.contains("base"));
            let converted = from_elsewhere.map(|stream| subject.loaded.convert(&stream));
            for stream in converted.into_iter().chain([subject.parse(text)]) {
                for count in (0..12).chain([subject.digits_in(199.0), subject.digits_in(230.0)]) {
                    let prefix = stream.prefix(count).unwrap();
                    let rest = value
                        .minus(&subject.value(&prefix))
                        .shifted(count as i64 - prefix.exponent());
                    let is_below_one = subject.integer(1).minus(&rest).to_complex().re > 0.0;
                    assert!(
                        rest.to_complex().re >= 0.0 && is_below_one,
                        "{}: {text}: {prefix}",
                        subject.name
                    );
                }
            }
        }
    }
    let (golden, greedy) = (subject("Golden"), subject("UnsignedGolden"));
    let number = greedy
        .loaded
        .convert_number(&golden.loaded.parse_number("[1 1]").unwrap());
    assert_eq!(number.unwrap().to_string(), "[1 0 0]");
}

#[test]
fn the_value_of_any_string_is_found_again() {
    let mut rng = Rng::new(2);
    for subject in CONVENTIONAL.iter() {
        let zero = subject.loaded.number(vec![], 0);
        for longest in [3, 12, 40, sample_size(200, 3000)] {
            let number = subject.random(&mut rng, longest);
            let again = number.exact_add(&zero);
            let again = again.unwrap_or_else(|error| panic!("{}: {number}: {error}", subject.name));
            assert!(
                subject
                    .value(&again)
                    .minus(&subject.value(&number))
                    .is_zero(),
                "{}",
                subject.name
            );
        }
    }
}

#[test]
fn exact_results_are_right_and_exist_where_numbers_form_a_ring() {
    let rings = "PlainBinary PlainDecimal Bytes BalancedTernary Negabinary Negadecimal Shifted QuaterImaginary \
        Twindragon MirroredTwindragon Elongated RootOfMinusTwo TameTwindragon Terdragon Cross Binary Radix4 \
        Ternary Decimal Golden GoldenSquare Knuth Eisenstein Penney UnsignedGolden Tribonacci RootTwo";
    let mut rng = Rng::new(3);
    let is_ring = |subject: &Subject| rings.split_whitespace().any(|name| name == subject.name);
    let chosen = SUBJECTS.iter().filter(|subject| is_ring(subject));
    for subject in CONVENTIONAL.iter().chain(chosen) {
        for longest in [4, 9, if is_ring(subject) { 40 } else { 9 }] {
            let [a, b] = [(); 2].map(|()| subject.random(&mut rng, longest));
            let (x, y) = (subject.value(&a), subject.value(&b));
            let results = [
                (a.exact_add(&b), x.plus(&y)),
                (a.exact_sub(&b), x.minus(&y)),
                (a.exact_mul(&b), x.times(&y)),
            ];
            for (result, expected) in results {
                let name = format!("{}: {a} and {b}", subject.name);
                match result {
                    Ok(number) => {
                        assert!(subject.value(&number).minus(&expected).is_zero(), "{name}")
                    }
                    Err(Error::Negative) => assert!(expected.to_complex().re < 0.0, "{name}"),
                    Err(error) => assert!(!is_ring(subject), "{name}: {error}"),
                }
            }
        }
    }
}

/// Adding 0 and multiplying by a digit 1 have a finite result in any base, and a value alone may hide it.
#[test]
fn exact_results_are_found_in_bases_that_are_not_pisot() {
    let mut rng = Rng::new(4);
    let is_other = |subject: &&Subject| {
        let plan = subject.loaded.plan();
        plan.conversion.contraction.is_none() && matches!(plan.ring.base, ExactBase::Algebraic(_))
    };
    for subject in SUBJECTS.iter().filter(is_other) {
        for longest in [8, sample_size(60, 600)] {
            let [a, b] = [(); 2].map(|()| subject.random(&mut rng, longest));
            // These two have no place in common.
            let far = b.exponent() - a.exponent() + a.digits().len() as i64;
            let b = subject.loaded.number(indices(&b), b.exponent() - far);
            let sum = a.exact_add(&b);
            let sum = sum.unwrap_or_else(|error| panic!("{}: {a} + {b}: {error}", subject.name));
            let expected = subject.value(&a).plus(&subject.value(&b));
            assert!(
                subject.value(&sum).minus(&expected).is_zero(),
                "{}",
                subject.name
            );
        }
    }
    let (root_two, length) = (subject("RootTwo"), 9000);
    let [a, b] = [(); 2].map(|()| {
        root_two
            .loaded
            .number(root_two.oracle.random_word(&mut rng, length), 0)
    });
    let expected = root_two.value(&a).minus(&root_two.value(&b));
    assert!(
        root_two
            .value(&a.exact_sub(&b).unwrap())
            .minus(&expected)
            .is_zero()
    );
    let one = subject("ThreeHalves").loaded.parse_number("1").unwrap();
    assert_eq!(one.exact_add(&one), Err(Error::Endless));
}

#[test]
fn numbers_pass_between_any_two_systems() {
    let others = ["Golden", "Penney", "Decimal", "UnsignedGolden"].map(named);
    let systems: Vec<&Subject> = complete().chain(others).collect();
    for (at, source) in systems.iter().enumerate() {
        for target in systems.iter().skip(at % 3).step_by(sample_size(3, 1)) {
            let number: Number = source.loaded.parse_number("1234").unwrap();
            let converted = target.loaded.convert_number(&number).unwrap();
            assert!(
                target
                    .value(&converted)
                    .minus(&target.integer(1234))
                    .is_zero(),
                "{}",
                target.name
            );
        }
    }
    // Both lie on a border between two digits, which only their exact values settle.
    let (binary, ternary) = (subject("Binary"), named("BalancedTernary"));
    let half = named("PlainDecimal")
        .loaded
        .convert(&ternary.parse("[0 . (1)*]"));
    assert_eq!(half.prefix(3).unwrap().to_string(), "[0 . 5 0 0]");
    ternary.hold(
        &ternary.loaded.convert(&(binary.parse("1") >> 1)),
        &ternary.ratio(1, 2),
        500,
    );
}

#[test]
fn a_refusal_says_whether_the_digits_exist() {
    let number = |name, text: &str| named(name).loaded.parse_number(text);
    for (name, text, error) in [
        ("PlainDecimal", "-1", Error::Negative),
        ("Negabinary", "i", Error::NotReal),
        ("PlainDecimal", "1/3", Error::NoFiniteExpansion),
        ("Cantor", "1/2", Error::NoExpansion),
        ("NonPositive", "1", Error::NoExpansion),
        ("Quadrant", "1 - i", Error::NoExpansion),
    ] {
        assert_eq!(number(name, text), Err(error), "{name}");
    }
    for (name, text, error) in [
        ("PlainDecimal", "sqrt(2)", Error::NotPeriodic),
        ("UnsignedThreeHalves", "2", Error::NotPeriodic),
        ("PlainDecimal", "1/(3 + 10^9000)", Error::SearchLimit),
    ] {
        assert_eq!(periodic(named(name), text).unwrap_err(), error, "{name}");
    }
    for (name, [a, b], error) in [
        ("UnsignedThreeHalves", ["[1]", "[1]"], Error::Endless),
        (
            "PlainDecimal",
            ["[1] * base^1000000000000", "[1]"],
            Error::SearchLimit,
        ),
        ("Cantor", ["[2]", "[2]"], Error::NoExpansion),
    ] {
        assert_eq!(
            number(name, a)
                .unwrap()
                .exact_add(&number(name, b).unwrap()),
            Err(error),
            "{name}"
        );
    }
}

#[test]
fn a_computed_value_on_a_border_gets_no_wrong_digit() {
    let (binary, decimal) = (subject("Binary"), named("PlainDecimal"));
    let converted = decimal.loaded.convert(&computed(binary, "42"));
    assert_eq!(converted.prefix(1).unwrap().to_string(), "[4 0]");
    assert_eq!(converted.prefix(2), Err(Error::Undecided));
    let negative = decimal.loaded.convert(&computed(binary, "-1/3"));
    assert_eq!(negative.exponent(), Err(Error::Negative));
    let zero = decimal.loaded.convert(&computed(binary, "[1 . (-1)*]"));
    assert_eq!(
        zero.to_decimal(300).unwrap(),
        format!("0.{}", "0".repeat(300))
    );
}

#[test]
fn absolute_values_need_no_subtraction() {
    let subject = named("Negabinary");
    for stream in [
        subject.parse("-3/7"),
        computed(subject, "-3/7"),
        computed(subject, "3/7"),
    ] {
        subject.hold(
            &subject.loaded.magnitude(&stream).unwrap(),
            &subject.ratio(3, 7),
            400,
        );
    }
}
