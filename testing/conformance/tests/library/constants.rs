//! Products and quotients that have a constant for an operand.

use numsys::__private::plan::OperatorId;
use numsys::__private::{Compiled, DigitIndex};
use numsys::Complex64;
use numsys_conformance::sample_size;
use numsys_oracle::Rng;

use super::subjects::{Exact, SUBJECTS, Stream, Subject, subject};

/// Longer than two blocks of any scaling, so that the exact residual is used again and again.
const LENGTH: usize = 220;

impl Subject {
    /// Digits that no stage can know in advance, and their value.
    fn unknown(&self, digits: Vec<u8>) -> (Stream, Exact) {
        let value = self.value(&self.loaded.number(digits.clone(), 0));
        let digits = digits.into_iter().map(DigitIndex);
        (self.loaded.stream(digits, 0), value)
    }

    /// The places of an endless operand that `operation` reads past the last that it gives.
    fn places_ahead(&self, operation: impl Fn(&Stream) -> Stream) -> i64 {
        let (x, read) = self.counted(1, 0);
        let given = operation(&x).prefix(LENGTH).unwrap();
        read.get() as i64 - (LENGTH as i64 - given.exponent())
    }

    fn has_scaling(&self) -> bool {
        self.loaded.plan().scaling.is_some()
    }
}

#[test]
fn constants_of_every_kind_multiply_and_divide_in_every_system() {
    let mut rng = Rng::new(1);
    for subject in SUBJECTS.iter().filter(|s| s.has(OperatorId::MULTIPLY)) {
        let mut ratios = vec![(15, 4), (1, 1), (2, 1), (1, 1000), (1_000_003, 7)];
        ratios.extend((!subject.is_unsigned).then_some((-1, 3)));
        let ratio = |(n, d)| (subject.parse(&format!("{n}/{d}")), subject.ratio(n, d));
        let mut constants: Vec<_> = ratios.into_iter().map(ratio).collect();
        constants.push((subject.parse("base^-5"), subject.integer(1).shifted(-5)));
        // The longer numbers are near the limit of what is short, on either side.
        let random_count = if subject.has_scaling() {
            sample_size(6, 60)
        } else {
            1
        };
        for turn in 0..random_count {
            let number = subject.random(&mut rng, [6, subject.digits_in(70.0)][turn % 2]);
            constants.push((Stream::from(&number), subject.value(&number)));
        }
        for (turn, (constant, exact)) in constants.iter().enumerate() {
            let (x, value) = subject.unknown(subject.oracle.random_word(&mut rng, LENGTH));
            let [first, second] = [[constant, &x], [&x, constant]][turn % 2];
            let product = subject.apply(OperatorId::MULTIPLY, first, second);
            subject.hold(&product, &value.times(exact), LENGTH);
            if subject.has(OperatorId::DIVIDE) && !exact.is_zero() {
                let quotient = subject.apply(OperatorId::DIVIDE, &x, constant);
                subject.hold(&quotient, &value.over(exact), LENGTH);
            }
        }
    }
}

#[test]
fn the_largest_constant_that_is_proved_holds_for_extreme_operands() {
    const BITS: u32 = 24;
    let mut rng = Rng::new(2);
    for subject in SUBJECTS.iter().filter(|s| s.has(OperatorId::MULTIPLY)) {
        let Some(scaling) = &subject.loaded.plan().scaling else {
            continue;
        };
        let largest = (scaling.largest_constant - 4) >> (scaling.fraction_bits - BITS);
        // One unit more must take a place more, and so must be right too.
        let signs = [1, -1]
            .into_iter()
            .take(2 - usize::from(subject.is_unsigned));
        for numerator in signs.flat_map(|sign| [sign * largest, sign * (largest + 1)]) {
            let constant = subject.parse(&format!("{numerator}/{}", 1 << BITS));
            let exact = subject.ratio(numerator.into(), 1 << BITS);
            for _ in 0..sample_size(2, 20) {
                // Runs toward one edge of the set of fractions, and then toward another.
                let runs = (0..8).flat_map(|_| {
                    let direction = rng.direction();
                    subject.oracle.extreme_word(direction, 1 + rng.below(40))
                });
                let (x, value) = subject.unknown(runs.collect());
                let product = subject.apply(OperatorId::MULTIPLY, &constant, &x);
                subject.hold(&product, &value.times(&exact), LENGTH);
            }
        }
    }
}

#[test]
fn a_constant_lowers_the_delay_in_every_family_that_has_a_scaling() {
    let expected = "Binary Radix4 Ternary Decimal Golden GoldenSquare Knuth Eisenstein Penney \
        NegativeBinary NegativeUnsigned Hexadecimal Tribonacci Tetranacci Plastic ComplexPisot \
        Lopsided Gaps Halves CarrySave UnsignedDecimal UnsignedGolden GaussianDigits RealPenney";
    for subject in expected.split(' ').map(subject) {
        let name = &subject.name;
        assert!(subject.has_scaling(), "{name}");
        let mut saved = 0;
        for text in ["3.75", "2.5", "7", "1/3", "0.9", "11/8", "5.5", "17"] {
            let constant = subject.parse(text);
            let digits = constant.digits().unwrap();
            let hidden = subject
                .loaded
                .stream(digits.fuse(), constant.exponent().unwrap());
            let [own, general] = [constant, hidden].map(|factor| {
                subject.places_ahead(|x| subject.apply(OperatorId::MULTIPLY, &factor, x))
            });
            assert!(own <= general, "{name}: {text}: {own} and {general}");
            saved += general - own;
        }
        assert!(saved > 0, "{name}");
    }
    // The exact residual of these would grow without bound.
    for subject in ["ThreeHalves", "RootTwo", "Salem", "IrrationalDigits"].map(subject) {
        assert!(!subject.has_scaling(), "{}", subject.name);
    }

    let binary = subject("Binary");
    let ahead =
        |operator, text| binary.places_ahead(|x| binary.apply(operator, x, &binary.parse(text)));
    assert_eq!(ahead(OperatorId::MULTIPLY, "3.75"), 3);
    assert_eq!(ahead(OperatorId::MULTIPLY, "4"), 2);
    assert_eq!(ahead(OperatorId::DIVIDE, "3"), 0);
}

#[test]
fn a_complex_float_is_a_constant_too() {
    let mut rng = Rng::new(3);
    for subject in ["Knuth", "Penney", "GaussianDigits"].map(subject) {
        let value = Complex64::new(0.375, -1.25);
        let constant = subject.loaded.stream_of_complex(value).unwrap();
        let exact = subject.value(&subject.loaded.parse_number("3/8 - 5i/4").unwrap());
        let (x, value) = subject.unknown(subject.oracle.random_word(&mut rng, 3000));
        let product = subject.apply(OperatorId::MULTIPLY, &x, &constant);
        subject.hold(&product, &value.times(&exact), 3000);
    }
}
