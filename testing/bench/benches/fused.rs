//! Fused operators against their chains: the built-in operators that compute the same body.
//!
//! `cargo bench --bench fused -- 32 1000` takes lengths. The operands of a chain are delayed beforehand,
//! so its delay lines cost it nothing. The oracle checks the last result of each contender.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Instant;

use numsys::__private::Indexed;
use numsys::{Adder, Adds, Divider, Divides, Multiplier, Multiplies};
use numsys_bench::{Table, figure, grouped};
use numsys_oracle::{Rng, System as Oracle, Value, catalogue};

numsys::numsys!("fused.nsys");

/// The digits of each operand in one pass, unless one operation has more. A short pass is seldom interrupted.
const DIGITS_IN_A_PASS: usize = 10_000;
/// Each round times both contenders once, and the least time counts.
const ROUNDS: usize = 60;
/// A quotient of fewer digits may give none.
const LEAST_LENGTH: usize = 32;
/// The most operands of a body.
const OPERANDS: usize = 8;

/// A digit of each operand.
type Row<D> = [D; OPERANDS];
/// Runs one operation on `rows`. It writes the digits, and gives their count and their exponent.
type Contender<D> = fn(&[Row<D>], &mut [D]) -> (usize, i64);

/// What is computed, from the operands in the order of a [`Row`].
#[derive(Clone, Copy)]
enum Body {
    /// x·y + z
    Fma,
    /// a·p + b·q + c·r + d·s
    Dot4,
    /// (x·y + z)/d
    Ratio,
}

impl Body {
    fn name(self) -> &'static str {
        match self {
            Body::Fma => "x·y + z",
            Body::Dot4 => "4 products",
            Body::Ratio => "(x·y + z)/d",
        }
    }

    /// The numerator and the divisor.
    fn value(self, oracle: &Oracle, operands: &[Value]) -> [Value; 2] {
        let product = |first: usize| &operands[first] * &operands[first + 1];
        let one = oracle.number(&["1".to_owned()]);
        match self {
            Body::Fma => [&product(0) + &operands[2], one],
            Body::Dot4 => [
                &(&product(0) + &product(2)) + &(&product(4) + &product(6)),
                one,
            ],
            Body::Ratio => [&product(0) + &operands[2], operands[3].clone()],
        }
    }
}

/// Writes what `push` gives for each row, and counts it.
#[inline(always)]
fn run<D: Copy>(
    rows: &[Row<D>],
    result: &mut [D],
    mut push: impl FnMut(Row<D>) -> Option<D>,
) -> usize {
    let mut count = 0;
    for &row in rows {
        if let Some(digit) = push(row) {
            result[count] = digit;
            count += 1;
        }
    }
    count
}

/// Operand 2 comes as late as the product.
fn chained_fma<S: Multiplies + Adds>(
    rows: &[Row<S::Digit>],
    result: &mut [S::Digit],
) -> (usize, i64) {
    let (mut product, mut sum) = (Multiplier::<S>::new(), Adder::<S>::new());
    let count = run(rows, result, |[x, y, z, ..]| {
        Some(sum.push(product.push(x, y), z))
    });
    (count, (Multiplier::<S>::DELAY + Adder::<S>::DELAY) as i64)
}

fn chained_dot4<S: Multiplies + Adds>(
    rows: &[Row<S::Digit>],
    result: &mut [S::Digit],
) -> (usize, i64) {
    let [mut first, mut second, mut third, mut fourth] = [(); 4].map(|()| Multiplier::<S>::new());
    let [mut left, mut right, mut sum] = [(); 3].map(|()| Adder::<S>::new());
    let count = run(rows, result, |[a, p, b, q, c, r, d, s]| {
        let left = left.push(first.push(a, p), second.push(b, q));
        Some(sum.push(left, right.push(third.push(c, r), fourth.push(d, s))))
    });
    (
        count,
        (Multiplier::<S>::DELAY + 2 * Adder::<S>::DELAY) as i64,
    )
}

/// Operand 2 comes as late as the product.
fn chained_ratio<S: Multiplies + Adds + Divides>(
    rows: &[Row<S::Digit>],
    result: &mut [S::Digit],
) -> (usize, i64) {
    let (mut product, mut sum) = (Multiplier::<S>::new(), Adder::<S>::new());
    let mut quotient = Divider::<S>::new();
    let count = run(rows, result, |[x, y, z, d, ..]| {
        quotient.push(sum.push(product.push(x, y), z), d)
    });
    let delays = (Multiplier::<S>::DELAY + Adder::<S>::DELAY) as i64;
    (count, quotient.exponent().unwrap_or(0) + delays)
}

/// Nanoseconds a digit of the fused operator and of its chain, at one length.
fn race<S: Multiplies>(
    oracle: &Oracle,
    body: Body,
    contenders: [Contender<S::Digit>; 2],
    length: usize,
) -> [f64; 2] {
    let (mut rng, zero) = (Rng::new(1), S::Digit::from_raw(oracle.zero()));
    let mut random = || Indexed::from_raw(rng.below(oracle.digit_count()) as u8);
    let count = (DIGITS_IN_A_PASS / length).max(1) * length;
    let rows: Vec<Row<S::Digit>> = (0..count)
        .map(|_| std::array::from_fn(|_| random()))
        .collect();
    let mut delayed = rows.clone();
    if !matches!(body, Body::Dot4) {
        for (at, row) in delayed.iter_mut().enumerate() {
            let is_padding = at % length < Multiplier::<S>::DELAY;
            row[2] = if is_padding {
                zero
            } else {
                rows[at - Multiplier::<S>::DELAY][2]
            };
        }
    }

    let (mut least, mut result) = ([f64::INFINITY; 2], vec![zero; length]);
    for round in 0..ROUNDS {
        for (side, inputs) in [&rows, &delayed].into_iter().enumerate() {
            let (start, mut last) = (Instant::now(), (0, 0));
            for operation in inputs.chunks_exact(length) {
                last = black_box(contenders[side])(operation, &mut result);
            }
            least[side] = least[side].min(start.elapsed().as_secs_f64() * 1e9 / count as f64);
            if round == 0 {
                check(
                    oracle,
                    body,
                    &rows[count - length..],
                    &result[..last.0],
                    last.1,
                );
            }
        }
    }
    least
}

fn check<D: Indexed + Copy>(
    oracle: &Oracle,
    body: Body,
    rows: &[Row<D>],
    result: &[D],
    exponent: i64,
) {
    let word = |operand: usize| Vec::from_iter(rows.iter().map(|row| row[operand].raw()));
    let operands = Vec::from_iter((0..OPERANDS).map(|operand| oracle.value(&word(operand))));
    let [top, bottom] = body.value(oracle, &operands);
    let digits = Vec::from_iter(result.iter().map(|digit| digit.raw()));
    if let Err(cause) = oracle.check_ratio(&top, &bottom, &digits, exponent) {
        panic!("{}: {cause}", body.name());
    }
}

/// Adds the rows of one system of `fused.nsys`.
macro_rules! rows {
    ($table:ident, $lengths:ident, $name:ident, $oracle:expr) => {{
        use $name::{Digit, Dot4, Fma, Ratio, System};
        let fma: Contender<Digit> = |rows, result| {
            let mut fused = Fma::new();
            let count = run(rows, result, |[x, y, z, ..]| Some(fused.push([x, y, z])));
            (count, Fma::DELAY as i64)
        };
        let dot4: Contender<Digit> = |rows, result| {
            let mut fused = Dot4::new();
            (
                run(rows, result, |row| Some(fused.push(row))),
                Dot4::DELAY as i64,
            )
        };
        let ratio: Contender<Digit> = |rows, result| {
            let mut fused = Ratio::new();
            let count = run(rows, result, |[x, y, z, d, ..]| fused.push([x, y, z, d]));
            (count, fused.exponent().unwrap_or(0))
        };
        let oracle = $oracle;
        for (body, contenders) in [
            (Body::Fma, [fma, chained_fma::<System>]),
            (Body::Dot4, [dot4, chained_dot4::<System>]),
            (Body::Ratio, [ratio, chained_ratio::<System>]),
        ] {
            let cells = $lengths.iter().map(|&length| {
                let [fused, chain] = race::<System>(&oracle, body, contenders, length);
                format!("{} ({:.2})", figure(fused), chain / fused)
            });
            $table.row(
                [stringify!($name), body.name()]
                    .map(String::from)
                    .into_iter()
                    .chain(cells),
            );
        }
    }};
}

fn main() -> ExitCode {
    let mut lengths = Vec::new();
    for argument in std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
    {
        let Ok(length @ LEAST_LENGTH..=1_000_000) = argument.parse() else {
            eprintln!("error: `{argument}` is not a length from {LEAST_LENGTH} to 1000000");
            return ExitCode::FAILURE;
        };
        lengths.push(length);
    }
    if lengths.is_empty() {
        lengths = vec![LEAST_LENGTH, 1000, 10_000];
    }
    let headings = lengths.iter().map(|&length| grouped(length as u64));
    let mut table = Table::new(
        "Nanoseconds a digit when fused, and how many times faster that is than the chain",
        ["System", "Body"]
            .map(String::from)
            .into_iter()
            .chain(headings),
    );
    let digits: [(&[i64], i64); 3] = [(&[-1], 1), (&[0], 1), (&[1], 1)];
    let rational = Oracle::new(&[0, 1], (0.0, 0.0), (&[3], 2), &digits).expect("it is a system");
    rows!(table, lengths, binary, catalogue("binary"));
    rows!(table, lengths, golden, catalogue("golden"));
    rows!(table, lengths, eisenstein, catalogue("eisenstein"));
    rows!(table, lengths, three_halves, rational);
    print!("{table}");
    ExitCode::SUCCESS
}
