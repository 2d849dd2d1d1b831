//! Batches against `push`, on every path that the machine has.

mod interface;
mod systems;

use numsys::__private::batch::{self, Path};
use numsys::__private::plan::{OperatorId, Plan};
use numsys::__private::{Indexed, Loaded};
use numsys::System;
use numsys_conformance::{Operator, run, sample_size};
use numsys_oracle::{Rng, System as Oracle};

/// Pairs of operands of one length, as digit indices.
type Pairs = Vec<(Vec<u8>, Vec<u8>)>;

fn paths() -> impl Iterator<Item = Path> {
    Path::ALL.into_iter().filter(|path| path.is_available())
}

fn digits<'a, D: Indexed>(words: impl Iterator<Item = &'a Vec<u8>>) -> Vec<D> {
    words.flatten().map(|&index| D::from_raw(index)).collect()
}

fn indices<D: Indexed + Copy>(digits: &[D]) -> Vec<u8> {
    digits.iter().map(|digit| digit.raw()).collect()
}

/// Random, extreme and sparse operands, with divisors that are shifted, tiny or zero.
fn pairs(oracle: &Oracle, rng: &mut Rng, length: usize, count: usize) -> Pairs {
    let mut word = |kind: usize| {
        let (mut word, cut) = (oracle.random_word(rng, length), rng.below(length));
        let start = word[..length.min(2)].to_vec();
        match kind {
            0 => word = oracle.extreme_word(rng.direction(), length),
            1 => word[..cut].fill(oracle.zero()),
            2 => word[cut..].fill(oracle.zero()),
            3 => word = oracle.toward_zero(&start, length),
            4 => word[..=cut].copy_from_slice(&oracle.toward_zero(&start[..1], cut + 1)),
            5 => word.fill(oracle.zero()),
            _ => {}
        }
        word
    };
    (0..count)
        .map(|turn| (word(turn % 13), word(turn % 11)))
        .collect()
}

/// What `push` gives for operands followed by zeros. The oracle says which divisors are 0.
fn quotient(oracle: &Oracle, loaded: &Loaded, n: &[u8], d: &[u8]) -> (Vec<u8>, Option<i64>) {
    if oracle.value(d).is_zero() {
        return (vec![oracle.zero(); n.len()], None);
    }
    let mut divider = loaded.divider().unwrap();
    let at = |word: &[u8], k: usize| word.get(k).copied().unwrap_or(oracle.zero());
    let digits = (0..)
        .filter_map(|k| divider.step(at(n, k), at(d, k)))
        .take(n.len())
        .collect();
    (digits, divider.exponent())
}

/// Holds `system`, which has the plan of `loaded`, to `push` on these operands.
fn hold_on<S: System>(system: &S, loaded: &Loaded, oracle: &Oracle, pairs: &Pairs) {
    let (plan, length) = (system.plan(), pairs[0].0.len());
    let x: Vec<S::Digit> = digits(pairs.iter().map(|pair| &pair.0));
    let y: Vec<S::Digit> = digits(pairs.iter().map(|pair| &pair.1));
    if let Ok(multiplier) = loaded.multiplier() {
        let expected: Vec<_> = pairs
            .iter()
            .map(|(x, y)| run(&multiplier, x, y).0)
            .collect();
        for path in paths() {
            let mut products = x.clone();
            batch::multiply(system, path, length, &x, &y, &mut products).unwrap();
            for (k, product) in products.chunks(length).enumerate() {
                assert_eq!(
                    indices(product),
                    expected[k],
                    "{} × {path:?} {:?}",
                    plan.name,
                    pairs[k]
                );
            }
        }
    }
    if plan.division().is_some() {
        let expected: Vec<_> = pairs
            .iter()
            .map(|(n, d)| quotient(oracle, loaded, n, d))
            .collect();
        for path in paths() {
            let (mut quotients, mut exponents) = (x.clone(), vec![Some(-1); pairs.len()]);
            batch::divide(system, path, length, &x, &y, &mut quotients, &mut exponents).unwrap();
            for (k, quotient) in quotients.chunks(length).enumerate() {
                let found = (indices(quotient), exponents[k]);
                assert_eq!(
                    found, expected[k],
                    "{} ÷ {path:?} {:?}",
                    plan.name, pairs[k]
                );
            }
        }
    }
}

/// The longest product and quotient that the word level gives without a refresh.
fn blocks(plan: &Plan) -> [usize; 2] {
    [OperatorId::MULTIPLY, OperatorId::DIVIDE].map(|id| {
        let operation = plan.operation(id).ok();
        let recurrence = operation.and_then(|operation| operation.engine.recurrence());
        recurrence.map_or(1, |recurrence| recurrence.block)
    })
}

/// The same at lengths around a word and a block. A rounding that differs shows in a block's last
/// digits, so most operands are that long.
fn hold<S: System>(system: &S, loaded: &Loaded, oracle: &Oracle, count: usize) {
    let (mut rng, [product, quotient]) = (Rng::new(5), blocks(system.plan()));
    let short = [1, 2, 7, 8, 9, 24].map(|length| (length, sample_size(19, 67)));
    let long = [
        (product, count),
        (quotient, count),
        (product + 1, 9),
        (quotient + 1, 9),
        (200, 3),
    ];
    for (length, count) in short.into_iter().chain(long) {
        hold_on(
            system,
            loaded,
            oracle,
            &pairs(oracle, &mut rng, length, count),
        );
    }
}
