//! Words into digits, and digits into words.

use numsys_compiler::hardware::Wrapping;
use numsys_conformance::{compile, listed, sample_size};
use numsys_oracle::Rng;
use numsys_plan::OperatorId;
use numsys_plan::hardware::{FixedPoint, IBig, Word};

use super::{Subject, length, systems};

type Complex = (f64, f64);

/// What floating point may add to a distance, as a part of the numbers' size.
const FLOATING_POINT: f64 = 1e-14;

fn both_ways(bits: usize) -> Wrapping {
    Wrapping {
        input_bits: Some(bits),
        converts_output: true,
        ..Wrapping::default()
    }
}

fn value(port: &FixedPoint, word: &Word) -> Complex {
    let unit = 0.5f64.powi(port.fraction_bits as i32);
    let part = |at: usize| {
        word.get(at)
            .map_or(0.0, |part| part.to_f64().value() * unit)
    };
    (part(0), part(1))
}

fn times((a, b): Complex, (c, d): Complex) -> Complex {
    (a * c - b * d, a * d + b * c)
}

fn over(x: Complex, (c, d): Complex) -> Complex {
    times(x, (c / (c * c + d * d), -d / (c * c + d * d)))
}

fn is_within(bound: f64, (a, b): Complex, (c, d): Complex) -> bool {
    (a - c).hypot(b - d) <= bound + FLOATING_POINT * a.hypot(b)
}

impl Subject {
    /// A word whose parts are seeded, or at an end of their range, or small.
    fn word(&self, rng: &mut Rng) -> Word {
        let port = self.unit.plan().input.as_ref().unwrap().port;
        let [least, greatest] = port.range();
        let part = |_| match rng.below(6) {
            0 => least.clone(),
            1 => greatest.clone(),
            2 => IBig::from(rng.below(2)),
            _ => &least + rng.below(1 << port.bits),
        };
        (0..port.parts).map(part).collect()
    }

    /// The digits of `word`, which must be as near it as is stated, and its value.
    fn converted(&self, word: &Word) -> (Vec<u8>, Complex) {
        let input = self.unit.plan().input.as_ref().unwrap();
        let (digits, exact) = (self.unit.convert(word).unwrap(), value(&input.port, word));
        let bound = input.error * self.weight(-(self.digits as i64));
        let found = self.oracle.value(&digits).to_f64();
        assert!(
            is_within(bound, exact, found),
            "{}: {word:?} gave {digits:?}",
            self.name
        );
        assert!(input.error <= self.oracle.bound() * 1.001, "{}", self.name);
        (digits, exact)
    }

    /// The word for `operands` and its stated bound, if all the digits come.
    fn result(&self, operands: &[Vec<u8>]) -> Option<(Complex, f64)> {
        let (output, delivery) = (
            self.unit.plan().output.as_ref().unwrap(),
            self.unit.run(operands),
        );
        let last = self.weight(self.core.scale(&delivery.outcome) - self.digits as i64);
        let bound = output.error * last;
        let lowest_bit = 0.5f64.powi(output.port.fraction_bits as i32);
        assert!(
            output
                .error_in_bits
                .is_none_or(|bits| bits * lowest_bit >= bound * (1.0 - 1e-9))
        );
        assert!(output.rounding < 0.36, "{}", self.name);
        let is_complete = delivery.outcome.digits.len() == self.digits;
        is_complete.then(|| (value(&output.port, &delivery.value.unwrap()), bound))
    }

    /// The result's word must be within its bound of `exact` of the operands' words.
    fn hold_polynomial(
        &self,
        operands: usize,
        count: usize,
        exact: impl Fn(&[Complex]) -> Complex,
    ) {
        assert!(self.unit.plan().counts_input_error);
        let mut rng = Rng::new(1);
        for _ in 0..count {
            let words = Vec::from_iter((0..operands).map(|_| self.word(&mut rng)));
            let (digits, values): (Vec<_>, Vec<_>) =
                words.iter().map(|word| self.converted(word)).unzip();
            let (found, bound) = self.result(&digits).unwrap();
            assert!(
                is_within(bound, exact(&values), found),
                "{}: {words:?} gave {found:?}",
                self.name
            );
        }
    }
}

#[test]
fn a_product_of_words_is_within_its_bound_in_every_family() {
    let quick = [
        "Eisenstein",
        "NegativeFiveHalves",
        "Tribonacci",
        "Pi",
        "Halves",
        "LargeDigits",
        "BarelyRedundantUnsigned",
        "IrrationalDigits",
        "UnsignedGolden",
        "ComplexCubic",
        "BarelyRedundantComplex",
    ];
    for compiled in systems(&quick) {
        let Some(digits) = length(&compiled, OperatorId::MULTIPLY) else {
            continue;
        };
        let subject = Subject::new(&compiled, OperatorId::MULTIPLY, digits, both_ways(12));
        subject.hold_polynomial(2, sample_size(16, 30), |x| times(x[0], x[1]));
    }
}

#[test]
fn the_bound_of_several_stages_counts_the_operands_errors() {
    let compiled =
        compile("base = 3/2; alphabet = -1..=1; operator f(x, y, z) = 5*x*y*z - 3*x + 1/8;");
    let operator = compiled.system.operators.named("f").unwrap();
    let subject = Subject::new(&compiled, operator, 44, both_ways(20));
    subject.hold_polynomial(3, 40, |x| {
        (5.0 * x[0].0 * x[1].0 * x[2].0 - 3.0 * x[0].0 + 0.125, 0.0)
    });
}

#[test]
fn a_system_with_no_negative_numbers_takes_unsigned_words() {
    let compiled = compile("base = 2; alphabet = 0..=2;");
    let subject = Subject::new(&compiled, OperatorId::ADD, 12, both_ways(9));
    assert!(!subject.unit.plan().input.as_ref().unwrap().port.is_signed);
    subject.hold_polynomial(2, 40, |x| (x[0].0 + x[1].0, 0.0));
}

#[test]
fn every_word_converts_and_a_power_of_2_as_base_loses_nothing() {
    for (statements, digits, bits, is_exact) in [
        ("base = 2; alphabet = -1..=1;", 8, 8, true),
        ("base = 2; alphabet = -1..=1;", 8, 9, false),
        ("base = -4; alphabet = -2..=2;", 4, 7, true),
        ("base = 2; alphabet = 0..=2;", 8, 6, false),
        ("base = 2.999; alphabet = -1..=1;", 6, 8, false),
        ("base = 10; alphabet = -6..=6;", 2, 9, false),
        ("base = (1 + sqrt(5))/2; alphabet = -1..=1;", 1, 1, false),
        ("base = 2i; alphabet = -2..=2;", 6, 4, false),
    ] {
        let subject = Subject::new(
            &compile(statements),
            OperatorId::MULTIPLY,
            digits,
            both_ways(bits),
        );
        let input = subject.unit.plan().input.as_ref().unwrap();
        assert_eq!(input.error == 0.0, is_exact, "{statements}");
        assert!(
            input.port.fraction_bits <= bits as i64 + 1,
            "{statements}: a narrow range"
        );
        let [least, _] = input.port.range();
        for all in 0..1usize << (bits * input.port.parts) {
            let part = |at: usize| &least + (all >> (bits * at)) % (1 << bits);
            subject.converted(&(0..input.port.parts).map(part).collect());
        }
    }
}

#[test]
fn the_word_of_a_quotient_or_a_root_includes_its_scale() {
    let negative = compile("base = -5/2; alphabet = -2..=2;");
    for compiled in [listed("golden"), listed("knuth"), negative] {
        let digits = length(&compiled, OperatorId::DIVIDE).unwrap();
        let root = compiled.system.operators.named("sqrt").unwrap();
        let [divider, root] =
            [OperatorId::DIVIDE, root].map(|id| Subject::new(&compiled, id, digits, both_ways(8)));
        let (mut rng, mut counts) = (Rng::new(2), [0, 0]);
        for _ in 0..40 {
            let [x, y] = [(); 2].map(|()| divider.converted(&divider.word(&mut rng)).0);
            let [top, bottom] = [&x, &y].map(|digits| divider.oracle.value(digits).to_f64());
            if let Some((found, bound)) = divider.result(&[x.clone(), y]) {
                assert!(
                    is_within(bound, over(top, bottom), found),
                    "{}: {top:?}/{bottom:?}",
                    divider.name
                );
                counts[0] += 1;
            }
            if let Some((found, bound)) = root.result(&[x]) {
                let of_square = bound * (2.0 * found.0.hypot(found.1) + bound);
                assert!(
                    is_within(of_square, top, times(found, found)),
                    "{}: {top:?}",
                    root.name
                );
                counts[1] += 1;
            }
        }
        assert!(
            counts[0] >= 25 && counts[1] >= 10,
            "{}: {counts:?}",
            divider.name
        );
    }
}

#[test]
fn integer_digits_with_gaps_take_words_of_a_wide_range() {
    for alphabet in ["{0, 1, 3}", "{0, ±2}", "{0, ±4}", "{0, ±30}"] {
        let compiled = compile(&format!("base = 2; alphabet = {alphabet};"));
        let subject = Subject::new(&compiled, OperatorId::MULTIPLY, 32, both_ways(8));
        let port = subject.unit.plan().input.as_ref().unwrap().port;
        assert!(port.fraction_bits <= 8, "{alphabet}: {port:?}");
        let mut rng = Rng::new(4);
        for _ in 0..20 {
            subject.converted(&subject.word(&mut rng));
        }
    }
}
