//! Systems made up from a seed. Each is refused with a reason, or is right.

use numsys_conformance::{Effort, compile_all, oracle_of, sample_size};
use numsys_oracle::Rng;
use numsys_plan::OperatorId;

struct Inventor(Rng);

impl Inventor {
    fn between(&mut self, low: i64, high: i64) -> i64 {
        low + self.0.below((high - low + 1) as usize) as i64
    }

    fn base(&mut self) -> String {
        let [a, b, c] = [(); 3].map(|()| self.between(-3, 3));
        match self.0.below(7) {
            0 => format!("{}", self.between(-7, 7)),
            1 => format!("({})/{}", self.between(-13, 13), self.between(2, 4)),
            2 => format!("{a} + ({b})*sqrt({})/2", self.between(2, 7)),
            3 => format!("root(x^2 + ({a})*x + ({}))", self.between(-4, 4)),
            4 => format!("root(x^3 + ({a})*x^2 + ({b})*x + ({c}))"),
            5 => format!("({a} + ({b})*i)/{}", self.between(1, 2)),
            _ => format!("root(x^4 + ({a})*x^3 + ({b})*x + ({c}))"),
        }
    }

    /// A generous delay takes an operation to another engine, or to another precision.
    fn pin(&mut self) -> String {
        match ["multiply", "divide", "add", "subtract"].get(self.0.below(7)) {
            Some(operation) => format!("{operation} {{ delay = {}; }}", self.between(8, 20)),
            None => String::new(),
        }
    }

    fn alphabet(&mut self) -> String {
        let (low, high) = (self.between(-4, 0), self.between(1, 5));
        match self.0.below(8) {
            0 => format!("0..={high}"),
            1 => format!("{{{low}..=1, {}}}", high + 2),
            2 => format!("{{-{high}..={high}, ±{}/2}}", 2 * high - 1),
            3 => format!("{{{low}..={high}, ±sqrt(2)}}"),
            4 => format!("{{-{high}..={high}, ±i, ±1 ± i}}"),
            5 => format!("-{high}..={high}"),
            _ => format!("{low}..={high}"),
        }
    }
}

fn hold(seed: u64, count: usize) {
    let (mut inventor, mut compiled) = (Inventor(Rng::new(seed)), 0);
    for _ in 0..count {
        let (base, alphabet) = (inventor.base(), inventor.alphabet());
        let pin = inventor.pin();
        let text = format!("system Invented {{ base = {base}; alphabet = {alphabet}; {pin} }}");
        println!("{text}");
        match compile_all(&text) {
            Ok(systems) => {
                systems[0].hold_against(&oracle_of(&systems[0].system), Effort::LIGHT);
                compiled += 1;
            }
            Err(errors) => assert!(errors.iter().all(|error| error.contains("test.nsys:1:"))),
        }
    }
    assert!(3 * compiled >= count, "only {compiled} of {count} compiled");
}

#[test]
fn whatever_compiles_is_right() {
    // NUMSYS_SEED starts a longer search of other systems.
    match std::env::var("NUMSYS_SEED") {
        Ok(seed) => hold(seed.parse().expect("NUMSYS_SEED is a number"), 1000),
        Err(_) => hold(2026, sample_size(10, 60)),
    }
}

/// Real bases need #𝒜 > |β|, and complex ones #𝒜 > ββ̄ + |β + β̄|.
#[test]
fn the_least_alphabets_of_the_two_theorems_work() {
    let mut inventor = Inventor(Rng::new(7));
    for turn in 0..sample_size(4, 24) {
        let (base, low, high) = if turn % 2 == 0 {
            let tenths = inventor.between(12, 120) * [1, -1][turn / 2 % 2];
            let span = tenths.abs() / 10;
            let high = inventor.between(i64::from(tenths > 0), span);
            (format!("({tenths})/10"), high - span, high)
        } else {
            let (re, im) = (inventor.between(-5, 5), inventor.between(3, 7));
            let high = ((re * re + im * im + 4 * re.abs()) / 4 + 1) / 2;
            (format!("({re} + {im}i)/2"), -high, high)
        };
        let statements = format!("base = {base}; alphabet = {low}..={high};");
        let compiled = numsys_conformance::compile(&statements);
        assert!(
            compiled
                .delay(OperatorId::MULTIPLY)
                .and(compiled.delay(OperatorId::DIVIDE))
                .is_some(),
            "{statements}"
        );
        compiled.hold_against(&oracle_of(&compiled.system), Effort::LIGHT);
    }
}
