//! Every system under test, and exact values to expect of it.

use std::sync::LazyLock;

use numsys::__private::{Compiled as _, DigitIndex, Loaded};
use numsys_conformance::{Compiled, families, listed, oracle_of, shared};
use numsys_oracle::{Rng, System, Value};

pub type Number = numsys::Number<Loaded>;
pub type Stream = numsys::Stream<Loaded>;

pub struct Subject {
    pub name: String,
    pub loaded: Loaded,
    pub oracle: System,
    pub is_real: bool,
    pub is_unsigned: bool,
}

/// The catalogue, one system or more of every family, and some that only conversion tells apart.
pub static SUBJECTS: LazyLock<Vec<Subject>> = LazyLock::new(|| {
    let catalogue = numsys_oracle::CATALOGUE.map(listed);
    let others = [families(), shared(include_str!("systems.nsys"))].concat();
    catalogue.iter().chain(&others).map(Subject::new).collect()
});

pub fn subject(name: &str) -> &'static Subject {
    let found = SUBJECTS.iter().find(|subject| subject.name == name);
    found.unwrap_or_else(|| panic!("no system is named {name}"))
}

/// The quotient of two of the oracle's values.
#[derive(Clone)]
pub struct Exact(pub Value, pub Value);

impl Exact {
    pub fn plus(&self, other: &Exact) -> Exact {
        Exact(
            &(&self.0 * &other.1) + &(&other.0 * &self.1),
            &self.1 * &other.1,
        )
    }

    pub fn minus(&self, other: &Exact) -> Exact {
        Exact(
            &(&self.0 * &other.1) - &(&other.0 * &self.1),
            &self.1 * &other.1,
        )
    }

    pub fn times(&self, other: &Exact) -> Exact {
        Exact(&self.0 * &other.0, &self.1 * &other.1)
    }

    pub fn over(&self, other: &Exact) -> Exact {
        Exact(&self.0 * &other.1, &self.1 * &other.0)
    }

    pub fn shifted(&self, places: i64) -> Exact {
        Exact(self.0.clone().shifted(places), self.1.clone())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    pub fn to_complex(&self) -> numsys::Complex64 {
        // Both are scaled into the range of a float.
        let (mut top, mut bottom) = (self.0.clone(), self.1.clone());
        let complex = |value: &Value| {
            let (re, im) = value.to_f64();
            numsys::Complex64::new(re, im)
        };
        loop {
            let places = match complex(&bottom).l1_norm() {
                1e-100..1e100 => return complex(&top) / complex(&bottom),
                ..1.0 => 64,
                _ => -64,
            };
            (top, bottom) = (top.shifted(places), bottom.shifted(places));
        }
    }

    pub fn modulus(&self) -> f64 {
        self.to_complex().norm_sqr().sqrt()
    }
}

pub fn indices(number: &Number) -> Vec<u8> {
    number.digits().map(|DigitIndex(index)| index).collect()
}

impl Subject {
    pub fn new(compiled: &Compiled) -> Subject {
        let oracle = oracle_of(&compiled.system);
        let ((base, height), digits) = (oracle.base(), oracle.digits());
        let is_real = height == 0.0 && digits.iter().all(|digit| digit.1 == 0.0);
        Subject {
            name: compiled.loaded.plan().name.to_string(),
            loaded: compiled.loaded.clone(),
            is_unsigned: is_real && base > 0.0 && digits.iter().all(|digit| digit.0 >= 0.0),
            is_real,
            oracle,
        }
    }

    /// Some value that is not 0. No digit need be 1.
    fn unit(&self) -> Value {
        self.oracle.value(&[u8::from(self.oracle.zero() == 0)])
    }

    pub fn integer(&self, value: i128) -> Exact {
        let (unit, zero) = (self.unit(), self.oracle.value(&[]));
        let magnitude = (0..128).rev().fold(zero.clone(), |sum, bit| {
            match value.unsigned_abs() >> bit & 1 {
                0 => &sum + &sum,
                _ => &(&sum + &sum) + &unit,
            }
        });
        Exact(
            if value < 0 {
                &zero - &magnitude
            } else {
                magnitude
            },
            unit,
        )
    }

    pub fn ratio(&self, numerator: i128, denominator: i128) -> Exact {
        self.integer(numerator).over(&self.integer(denominator))
    }

    pub fn value(&self, number: &Number) -> Exact {
        let value = self.oracle.value(&indices(number));
        Exact(
            &value.shifted(number.exponent()) * &self.unit(),
            self.unit(),
        )
    }

    pub fn random(&self, rng: &mut Rng, longest: usize) -> Number {
        let length = 1 + rng.below(longest);
        let digits = self.oracle.random_word(rng, length);
        self.loaded.number(digits, rng.below(13) as i64 - 6)
    }

    pub fn parse(&self, text: &str) -> Stream {
        let stream = self.loaded.parse_stream(text);
        stream.unwrap_or_else(|error| panic!("{}: {text}: {error}", self.name))
    }

    /// The digits that hold this many bits.
    pub fn digits_in(&self, bits: f64) -> usize {
        let (re, im) = self.oracle.base();
        (bits / re.hypot(im).log2()).ceil() as usize
    }

    /// Asserts that `expected` is within A/(|β| − 1) units of the last of `count` digits.
    #[track_caller]
    pub fn hold(&self, stream: &Stream, expected: &Exact, count: usize) -> Number {
        let name = &self.name;
        let prefix = stream
            .prefix(count)
            .unwrap_or_else(|error| panic!("{name}: {error}"));
        let error = expected.minus(&self.value(&prefix));
        let units = error.shifted(count as i64 - prefix.exponent()).modulus();
        assert!(
            units <= self.oracle.bound() * (1.0 + 1e-9),
            "{name}: {count} digits are {units:e} units from {}",
            expected.to_complex()
        );
        prefix
    }
}
