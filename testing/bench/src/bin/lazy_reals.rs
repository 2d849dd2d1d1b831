//! The pipelines in three crates of lazy reals, as a worker of `benches/computations`.
//!
//! Each crate holds an expression as a tree, so a value that is used twice is copied. The logistic
//! map is therefore written as 15/16 − 15/4·(x − 1/2)², which uses x once. The complex quadratic map
//! has no such form: its tree would have 2⁶⁰⁰ leaves, so it is left out.

use std::time::Instant;

use num_bigint::{BigInt, Sign};

/// The crates recurse through an expression.
const STACK_BYTES: usize = 1 << 30;

trait Lazy: Sized {
    fn ratio(numerator: i64, denominator: u64) -> Self;
    fn plus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    fn squared(self) -> Self;
    fn reciprocal(self) -> Self;
    fn root(self) -> Self;
    /// The value times 2^`bits`, within 1.
    fn scaled(self, bits: i32) -> BigInt;
}

/// hyperreal is a fork of realistic, and has kept its interface.
macro_rules! computable {
    ($($library:ident)*) => {$(
        impl Lazy for $library::Computable {
            fn ratio(numerator: i64, denominator: u64) -> Self {
                let ratio = $library::Rational::fraction(numerator, denominator);
                Self::rational(ratio.expect("the denominator is not 0"))
            }

            fn plus(self, other: Self) -> Self {
                self.add(other)
            }

            fn times(self, other: Self) -> Self {
                self.multiply(other)
            }

            fn squared(self) -> Self {
                self.square()
            }

            fn reciprocal(self) -> Self {
                self.inverse()
            }

            fn root(self) -> Self {
                self.sqrt()
            }

            fn scaled(self, bits: i32) -> BigInt {
                self.approx(-bits)
            }
        }
    )*};
}

computable!(hyperreal realistic);

impl Lazy for computable_real::Real {
    fn ratio(numerator: i64, denominator: u64) -> Self {
        let numerator = Self::int(numerator.into());
        match denominator.is_power_of_two() {
            true => numerator.shifted(-(denominator.ilog2() as i32)),
            false => numerator / Self::int(denominator.into()),
        }
    }

    fn plus(self, other: Self) -> Self {
        self + other
    }

    fn times(self, other: Self) -> Self {
        self * other
    }

    fn squared(self) -> Self {
        Self::squared(self)
    }

    fn reciprocal(self) -> Self {
        self.inv()
    }

    fn root(self) -> Self {
        self.sqrt()
    }

    fn scaled(mut self, bits: i32) -> BigInt {
        self.appr(-bits).value
    }
}

/// A positive value, to `places` decimal places.
fn decimal(value: impl Lazy, places: u32) -> String {
    const GUARD_BITS: i32 = 8;
    let bits = (f64::from(places) * 10f64.log2()) as i32 + GUARD_BITS;
    let halves = (value.scaled(bits) * BigInt::from(10).pow(places)) >> (bits - 1);
    let units: BigInt = (halves + 1) >> 1;
    assert_eq!(units.sign(), Sign::Plus);
    let text = format!("{units:0>width$}", width = places as usize + 1);
    let (whole, fraction) = text.split_at(text.len() - places as usize);
    format!("{whole}.{fraction}")
}

/// 1/first + … + 1/last, as a balanced tree.
fn harmonic<R: Lazy>(first: u64, last: u64) -> R {
    if first == last {
        return R::ratio(1, first);
    }
    let middle = first.midpoint(last);
    harmonic::<R>(first, middle).plus(harmonic(middle + 1, last))
}

fn compute<R: Lazy>(pipeline: &str, steps: u64) -> Option<String> {
    let iterate = |step: fn(R) -> R| (0..steps).fold(R::ratio(1, 2).root(), |x, _| step(x));
    Some(match pipeline {
        "logistic" => {
            let x = iterate(|x| {
                let square = x.plus(R::ratio(-1, 2)).squared();
                R::ratio(-15, 4).times(square).plus(R::ratio(15, 16))
            });
            decimal(x, 30)
        }
        "fraction" => decimal(iterate(|x| x.reciprocal().plus(R::ratio(1, 1))), 30),
        "harmonic" => decimal(harmonic::<R>(1, steps), 1000),
        _ => return None,
    })
}

fn run(library: &str, workload: &str) -> Option<()> {
    let mut words = workload.split([' ', ',']);
    let (pipeline, steps) = (words.next()?, words.next()?.parse().ok()?);
    let start = Instant::now();
    let value = match library {
        "hyperreal" => compute::<hyperreal::Computable>(pipeline, steps),
        "realistic" => compute::<realistic::Computable>(pipeline, steps),
        "computable-real" => compute::<computable_real::Real>(pipeline, steps),
        _ => None,
    }?;
    println!("{} {value}", start.elapsed().as_secs_f64());
    Some(())
}

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [library, workload] = arguments.try_into().expect("a crate and a workload");
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    let worker = thread.spawn(move || run(&library, &workload));
    worker.expect("a thread").join().expect("no panic");
}
