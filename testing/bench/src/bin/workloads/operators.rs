//! Single operators: the catalogue's `push`, and a batch whose divisors are normalised by value.

use std::hint::black_box;
use std::time::{Duration, Instant};

use numsys::{Divider, Divides, Multiplier, Multiplies, Number};
use numsys_systems::{binary, eisenstein, golden_square, knuth, penney};

use crate::{Outcome, Workload, near_one, places_fixed_by, random_digits};

/// Digits of each operand in a pass, at least: too many for a branch predictor to learn.
const DIGITS_A_PASS: usize = 1 << 17;
/// A pass is repeated for this long, and its least time counts.
const TURN: Duration = Duration::from_millis(40);
/// The decimal places by which a result is checked, at most.
const CHECKED_PLACES: usize = 3000;
/// A second operand starts with 1 and this many zeros, so that no divider waits for it.
const LEADING_ZEROS: usize = 5;

/// The least time of a pass, and what the last one gave.
fn least<T>(mut pass: impl FnMut() -> T) -> (Duration, T) {
    let (turn, mut least) = (Instant::now(), Duration::MAX);
    loop {
        let start = Instant::now();
        let result = black_box(pass());
        least = least.min(start.elapsed());
        if turn.elapsed() >= TURN {
            return (least, result);
        }
    }
}

/// Pushes the pairs into an operator, adds its digits to the list, and gives its exponent.
type Run<D> = fn(&[(D, D)], &mut Vec<D>) -> Option<i64>;

fn multiply<S: Multiplies>(pairs: &[(S::Digit, S::Digit)], out: &mut Vec<S::Digit>) -> Option<i64> {
    let mut multiplier = Multiplier::<S>::new();
    out.extend(pairs.iter().map(|&(x, y)| multiplier.push(x, y)));
    Some(Multiplier::<S>::DELAY as i64)
}

fn divide<S: Divides>(pairs: &[(S::Digit, S::Digit)], out: &mut Vec<S::Digit>) -> Option<i64> {
    let mut divider = Divider::<S>::new();
    out.extend(pairs.iter().filter_map(|&(n, d)| divider.push(n, d)));
    divider.exponent()
}

/// The time of one operation on `length` digits. `lead` is how each second operand starts.
fn pushes<S: Multiplies>(
    alphabet: &[S::Digit],
    lead: &[S::Digit],
    length: usize,
    run: Run<S::Digit>,
) -> Outcome {
    let count = DIGITS_A_PASS.div_ceil(length);
    let random = random_digits(alphabet, 1).zip(random_digits(alphabet, 2));
    let mut pairs: Vec<_> = random.take(count * length).collect();
    for operands in pairs.chunks_mut(length) {
        for (pair, &digit) in operands.iter_mut().zip(lead) {
            pair.1 = digit;
        }
    }
    let mut digits = Vec::with_capacity(length);
    let (time, exponent) = least(|| {
        let mut exponent = None;
        for operands in pairs.chunks(length) {
            digits.clear();
            exponent = run(operands, black_box(&mut digits));
        }
        exponent
    });
    let base = Number::<S>::new([lead[0]], 2).to_complex();
    let places = places_fixed_by(length, base).min(CHECKED_PLACES);
    let result = Number::<S>::new(digits, exponent.expect("the divisor is large"));
    Ok((time / count as u32, result.to_decimal(places)))
}

macro_rules! catalogue {
    ($($system:ident)*) => {{
        let mut all = Vec::new();
        $(
            let operations: [(_, Run<$system::Digit>); 2] =
                [("mul", multiply::<$system::System>), ("div", divide::<$system::System>)];
            for (operation, run) in operations {
                for length in [32, 1000, 1_000_000] {
                    let name = format!("{operation} {length}, {}", stringify!($system));
                    all.push(Workload::new("pushes", &name, move || {
                        let mut lead = [$system::Digit::ZERO; 1 + LEADING_ZEROS];
                        lead[0] = "1".parse()?;
                        pushes::<$system::System>(&$system::Digit::ALL, &lead, length, run)
                    }));
                }
            }
        )*
        all
    }};
}

/// The first three digits of `[1 0 0]/[1 -1 0]` in base 101/100, whose divisor takes hundreds of
/// padding zeros to normalise.
fn small_divisor(in_batch: bool) -> Outcome {
    use near_one::{Digit, Divider};
    let [one, zero, minus_one]: [Digit; 3] = ["1".parse()?, Digit::ZERO, "-1".parse()?];
    let (numerator, divisor) = ([one, zero, zero], [one, minus_one, zero]);
    let batch = || {
        let (mut digits, mut exponents) = (vec![zero; 3], [None]);
        Divider::batch(3, &numerator, &divisor, &mut digits, &mut exponents)
            .expect("the slices fit");
        (digits, exponents[0])
    };
    let push = || {
        let mut divider = Divider::new();
        let pairs = numerator.into_iter().zip(divisor);
        let padded = pairs.chain(std::iter::repeat((zero, zero)));
        let digits = padded.filter_map(|(n, d)| divider.push(n, d)).take(3);
        (digits.collect::<Vec<_>>(), divider.exponent())
    };
    let (time, _) = if in_batch { least(batch) } else { least(push) };
    // Three digits fix no decimal place, so the two ways are held against each other.
    assert_eq!(batch(), push());
    Ok((time, "equal".to_owned()))
}

pub fn all() -> Vec<Workload> {
    let mut all = catalogue!(binary golden_square knuth eisenstein penney);
    for (name, in_batch) in [
        ("small divisor, push", false),
        ("small divisor, batch", true),
    ] {
        all.push(Workload::new("batches", name, move || {
            small_divisor(in_batch)
        }));
    }
    all
}
