//! The operand makers reach the extremes, and steering finds faults that random digits miss.

use numsys_oracle::{CATALOGUE, Goal, Product, Rng, Steering, catalogue};

fn size((re, im): (f64, f64)) -> f64 {
    (re * re + im * im).sqrt()
}

#[test]
fn extreme_words_and_small_divisors_match_exhaustive_search() {
    let mut rng = Rng::new(1);
    for name in CATALOGUE {
        let system = catalogue(name);
        let length = if system.digit_count() > 7 { 3 } else { 4 };
        let all: Vec<_> = system
            .all_words(length)
            .map(|w| (system.value(&w), w))
            .collect();
        assert_eq!(all.len(), system.digit_count().pow(length as u32));
        let direction = rng.direction();
        let reach = |(re, im): (f64, f64)| re * direction.0 + im * direction.1;
        let furthest = all
            .iter()
            .map(|(v, _)| reach(v.to_f64()))
            .fold(0.0, f64::max);
        let found = system.value(&system.extreme_word(direction, length));
        assert!(reach(found.to_f64()) > furthest - 1e-12, "{name}");
        for first in 0..system.digit_count() as u8 {
            let sizes = all
                .iter()
                .filter(|(_, w)| w[0] == first)
                .map(|(v, _)| size(v.to_f64()));
            let found = system.value(&system.toward_zero(&[first], length));
            assert!(
                size(found.to_f64()) < sizes.fold(9.0, f64::min) + 1e-12,
                "{name}"
            );
        }
    }
}

#[test]
fn disguised_zeros_last_and_smallest_divisors_converge() {
    for (name, first) in [
        ("binary", 2),
        ("golden", 2),
        ("eisenstein", 1),
        ("penney", 1),
    ] {
        let system = catalogue(name);
        let value = system.value(&system.small_divisor(&[first], 300));
        assert!(
            !value.is_zero() && size(value.shifted(300).to_f64()) < 1.5,
            "{name}"
        );
    }
    let radix4 = catalogue("radix4");
    let smallest = radix4.small_divisor(&[3], 2000);
    assert_eq!((smallest[0], &smallest[1..]), (3, &[0; 1999][..]));
}

/// A radix-2 engine for up to 50 digits, which selects ±1 beyond a threshold. Near 1 it is faulty.
#[derive(Clone, Default)]
struct Engine {
    threshold: f64,
    x: i128,
    y: i128,
    result: i128,
    steps: u32,
}

const DELAY: u32 = 4;
/// Pushes that the divider takes without giving a digit.
const WAIT: u32 = 2;

impl Engine {
    fn read(&mut self, x: u8, y: u8) {
        self.x = 2 * self.x + i128::from(x) - 1;
        self.y = 2 * self.y + i128::from(y) - 1;
        self.steps += 1;
    }

    fn select(&mut self, top: i128, bottom: i128) -> u8 {
        let w = (top - 2 * self.result * bottom) as f64 / bottom as f64;
        let digit = i128::from(w > self.threshold) - i128::from(w < -0.5);
        self.result = 2 * self.result + digit;
        (digit + 1) as u8
    }

    fn multiply(&mut self, x: u8, y: u8) -> u8 {
        self.read(x, y);
        self.select(self.x * self.y, 1 << (self.steps + DELAY))
    }

    fn divide(&mut self, n: u8, d: u8) -> Option<u8> {
        self.read(n, d);
        (self.steps > WAIT).then(|| self.select(self.x << (self.steps - WAIT), self.y << DELAY))
    }
}

#[test]
fn steering_passes_a_sound_engine_and_catches_a_faulty_one() {
    let binary = catalogue("binary");
    let prefixes: (&[u8], &[u8]) = (&[2, 2], &[2, 1, 1]);
    let engine = |threshold| Engine {
        threshold,
        ..Engine::default()
    };
    let exponent = |_: &Engine| Some(i64::from(DELAY));
    let (mut steered, mut random) = ([0; 2], 0);
    for seed in 0..40 {
        let steering = Steering::new(seed, [Goal::Modulus, Goal::Direction][seed as usize % 2]);
        let product = |e| steering.product(&binary, 4, prefixes, 50, e, Engine::multiply);
        let quotient = |e| steering.quotient(&binary, prefixes, 50, e, Engine::divide, exponent);
        let run = product(engine(0.5)).unwrap();
        binary
            .check_product(&run.x, &run.y, &run.result, 4)
            .unwrap();
        assert!(run.peak <= 0.5 && run.x.starts_with(prefixes.0) && run.y.starts_with(prefixes.1));
        let run = quotient(engine(0.5)).unwrap();
        binary
            .check_quotient(&run.x, &run.y, &run.result, 4)
            .unwrap();
        assert!(run.peak <= 0.5 && run.result.len() == 48);

        steered[0] += usize::from(product(engine(0.97)).is_err());
        steered[1] += usize::from(quotient(engine(0.97)).is_err());
        let (mut faulty, mut exact) = (engine(0.97), Product::new(&binary, 4));
        let [x, y] = [0, 99].map(|k| binary.random_word(&mut Rng::new(seed + k), 50));
        let mut pairs = x.into_iter().zip(y);
        let outcome = pairs.try_for_each(|(x, y)| exact.push(x, y, faulty.multiply(x, y)));
        random += usize::from(outcome.is_err());
    }
    assert!(
        steered
            .iter()
            .all(|&count| count > 20 && count > 3 * random),
        "{steered:?} {random}"
    );
}
