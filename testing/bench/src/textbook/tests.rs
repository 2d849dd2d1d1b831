//! The textbook peer is right on hard operands, and allocates only as its length doubles.

use numsys_oracle::{Product, Quotient, Rng, catalogue};

use super::*;
use crate::Engine;

macro_rules! in_every_system {
    ($test:ident) => {
        $test::<Binary>("binary");
        $test::<GoldenSquare>("golden_square");
        $test::<Knuth>("knuth");
        $test::<Eisenstein>("eisenstein");
        $test::<Penney>("penney");
    };
}

/// Checks every digit, on operands that start with the largest values and the smallest divisors.
fn hard_operands<S: Numeration>(name: &str) {
    let (system, mut rng) = (catalogue(name), Rng::new(1));
    for trial in 0..60 {
        let hard = [12, 40, 300][trial % 3];
        let lead = system.random_word(&mut rng, 1 + trial % 4);
        let starts = [
            system.extreme_word(rng.direction(), hard),
            system.extreme_word(rng.direction(), hard),
            system.small_divisor(&lead, hard),
        ];
        let [x, y, d] = starts.map(|start| [start, system.random_word(&mut rng, 200)].concat());

        let (mut engine, mut exact) = (Multiplier::<S>::start(), Product::new(&system, S::DELAY));
        for (&x, &y) in x.iter().zip(&y) {
            let p = engine.step(x, y).unwrap();
            exact.push(x, y, p).expect(name);
        }

        let mut engine = Divider::<S>::start();
        let q: Vec<_> = x.iter().zip(&d).map(|(&n, &d)| engine.step(n, d)).collect();
        let exponent = engine.scale().expect(name);
        assert_eq!(q.iter().flatten().count(), q.len() - exponent as usize);
        let mut exact = Quotient::new(&system, exponent);
        for ((&n, &d), q) in x.iter().zip(&d).zip(q) {
            exact.push(n, d, q).expect(name);
        }
    }
}

#[test]
fn every_digit_is_final_on_hard_operands() {
    in_every_system!(hard_operands);
}

fn growths<E: Engine<Digit = u8>>(name: &str, capacity: fn(&E) -> usize) -> usize {
    let [x, y] = [1, 2].map(|seed| catalogue(name).random_word(&mut Rng::new(seed), 20_000));
    let mut engine = E::start();
    let grows = |&(x, y): &(u8, u8)| {
        let before = capacity(&engine);
        engine.step(x, y);
        capacity(&engine) != before
    };
    x.into_iter().zip(y).filter(grows).count()
}

fn few_allocations<S: Numeration>(name: &str) {
    let counts = [
        growths(name, Multiplier::<S>::capacity),
        growths(name, Divider::<S>::capacity),
    ];
    // At most 28,000 bits, from 512.
    assert!(
        counts.iter().all(|count| (1..=6).contains(count)),
        "{name}: {counts:?}"
    );
}

#[test]
fn buffers_grow_only_by_doubling() {
    in_every_system!(few_allocations);
}
