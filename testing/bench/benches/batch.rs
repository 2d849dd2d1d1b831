//! The throughput of a batch on each path, against a loop over `push`.
//!
//! `cargo bench --bench batch -- 8 24 32` takes lengths; the default is 24.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Instant;

use numsys::__private::batch::{self, Path};
use numsys::{Divider, DividerStatus, Divides, Multiplier, Multiplies};
use numsys_oracle::Rng;

/// The operations in one pass: too many for the branch predictor to learn.
const COUNT: usize = 8192;
/// Each round times every contender once, and the least time counts.
const ROUNDS: usize = 100;

/// Digits, and for quotients their exponents.
type Results<D> = (Vec<D>, Vec<Option<i64>>);

#[inline(never)]
fn push_products<S: Multiplies>(
    length: usize,
    x: &[S::Digit],
    y: &[S::Digit],
    products: &mut [S::Digit],
) {
    let operands = x.chunks_exact(length).zip(y.chunks_exact(length));
    for (product, (x, y)) in products.chunks_exact_mut(length).zip(operands) {
        let mut multiplier = Multiplier::<S>::new();
        for (p, (&x, &y)) in product.iter_mut().zip(x.iter().zip(y)) {
            *p = multiplier.push(x, y);
        }
    }
}

#[inline(never)]
fn push_quotients<S: Divides>(
    length: usize,
    zero: S::Digit,
    n: &[S::Digit],
    d: &[S::Digit],
    (quotients, exponents): &mut Results<S::Digit>,
) {
    let operands = n.chunks_exact(length).zip(d.chunks_exact(length));
    let results = quotients.chunks_exact_mut(length).zip(exponents);
    for ((quotient, exponent), (n, d)) in results.zip(operands) {
        let mut divider = Divider::<S>::new();
        let (mut read, mut given) = (0, 0);
        while given < length {
            let (n, d) = if read < length {
                (n[read], d[read])
            } else {
                (zero, zero)
            };
            read += 1;
            if let Some(digit) = divider.push(n, d) {
                quotient[given] = digit;
                given += 1;
            } else if read >= length && divider.status() == DividerStatus::ZeroDivisor {
                quotient.fill(zero);
                break;
            }
        }
        *exponent = divider.exponent();
    }
}

/// Prints a row. `pass` runs on a path, or with `None` through `push`.
fn race<D: Copy + PartialEq>(
    label: &str,
    length: usize,
    zero: D,
    pass: impl Fn(Option<Path>, &mut Results<D>),
) {
    let paths = Path::ALL.into_iter().filter(|path| path.is_available());
    let blank = (vec![zero; COUNT * length], vec![None; COUNT]);
    let contenders = [None].into_iter().chain(paths.map(Some));
    let mut contenders: Vec<_> = contenders
        .map(|path| (path, blank.clone(), f64::INFINITY))
        .collect();
    for _ in 0..ROUNDS {
        for (path, results, least) in &mut contenders {
            let start = Instant::now();
            pass(*path, black_box(results));
            *least = least.min(start.elapsed().as_secs_f64() * 1e9 / COUNT as f64);
        }
    }
    let (_, expected, push) = &contenders[0];
    print!("{label:<16}{length:>7}{push:>9.1}");
    for (path, results, time) in &contenders[1..] {
        assert!(results == expected, "{label} differs on {path:?}");
        print!("{time:>9.1} ({:>4.1}×)", push / time);
    }
    println!();
}

fn rows<S: Multiplies + Divides>(name: &str, length: usize, alphabet: &[S::Digit], zero: S::Digit) {
    let (system, mut rng, length) = (S::default(), Rng::new(1), black_box(length));
    let mut random = || alphabet[rng.below(alphabet.len())];
    let [x, y]: [Vec<_>; 2] = [(); 2].map(|()| (0..COUNT * length).map(|_| random()).collect());
    race(
        &format!("{name} ×"),
        length,
        zero,
        |path, (p, _)| match path {
            None => push_products::<S>(length, &x, &y, p),
            Some(path) => {
                batch::multiply(&system, path, length, &x, &y, p).expect("the slices fit")
            }
        },
    );
    race(
        &format!("{name} ÷"),
        length,
        zero,
        |path, results| match (path, results) {
            (None, results) => push_quotients::<S>(length, zero, &x, &y, results),
            (Some(path), (q, e)) => {
                batch::divide(&system, path, length, &x, &y, q, e).expect("the slices fit")
            }
        },
    );
}

fn main() -> ExitCode {
    let mut lengths = Vec::new();
    for argument in std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
    {
        let Ok(length @ 1..=1000) = argument.parse() else {
            eprintln!("error: `{argument}` is not a length from 1 to 1000");
            return ExitCode::FAILURE;
        };
        lengths.push(length);
    }
    if lengths.is_empty() {
        lengths.push(24);
    }
    print!("{:<16}{:>7}{:>9}", "ns per operation", "digits", "push");
    for path in Path::ALL.into_iter().filter(|path| path.is_available()) {
        print!("{:>17}", format!("{path:?}"));
    }
    println!();
    macro_rules! systems {
        ($($name:ident)*) => {
            for length in lengths {$({
                use numsys_systems::$name::{Digit, System};
                rows::<System>(stringify!($name), length, &Digit::ALL, Digit::ZERO);
            })*}
        };
    }
    systems!(binary golden_square knuth eisenstein penney);
    ExitCode::SUCCESS
}
