//! Declared operators on streams of any exponents.

use numsys::__private::{DigitIndex, Loaded};
use numsys::{Error, Stream};
use numsys_conformance::{Compiled, compile, oracle_of, sample_size};
use numsys_oracle::{Rng, Value};

/// The digits of each result that are checked.
const DIGITS: usize = 150;

/// A result R, as the two sides of R·`divisor` = `numerator`.
struct Exact {
    numerator: Value,
    divisor: Value,
}

/// A declaration, and the same body in the oracle's arithmetic, which is also given the value 1.
type Case = (&'static str, fn(&[Value], &Value) -> Exact);

fn times(count: usize, value: &Value) -> Value {
    (1..count).fold(value.clone(), |sum, _| &sum + value)
}

/// None has a negative coefficient. Their terms share operands, or have no operand at all.
const CASES: [Case; 6] = [
    ("fma(x, y, z) = x*y + z", |v, one| Exact {
        numerator: &(&v[0] * &v[1]) + &v[2],
        divisor: one.clone(),
    }),
    ("shared(x, y) = x*y + x + y^2/3 + 2", |v, one| Exact {
        numerator: &times(3, &(&(&(&v[0] * &v[1]) + &v[0]) + &times(2, one))) + &(&v[1] * &v[1]),
        divisor: times(3, one),
    }),
    ("triple(x, y) = 3*x*y", |v, one| Exact {
        numerator: times(3, &(&v[0] * &v[1])),
        divisor: one.clone(),
    }),
    ("over(d, x) = (x*d + x + 1)/d", |v, one| Exact {
        numerator: &(&(&v[1] * &v[0]) + &v[1]) + one,
        divisor: v[0].clone(),
    }),
    ("cubic(x, y) = x^2*y + y + 1", |v, one| Exact {
        numerator: &(&(&(&v[0] * &v[0]) * &v[1]) + &v[1]) + one,
        divisor: one.clone(),
    }),
    ("resistors(r, s) = 1/(1/r + 1/s)", |v, _| Exact {
        numerator: &v[0] * &v[1],
        divisor: &v[0] + &v[1],
    }),
];

fn with_operators(system: &str, declarations: impl IntoIterator<Item = &'static str>) -> Compiled {
    let operators = declarations
        .into_iter()
        .map(|each| format!("operator {each};"));
    compile(&format!("{system} {}", operators.collect::<String>()))
}

fn apply(compiled: &Compiled, name: &str, operands: &[Stream<Loaded>]) -> Stream<Loaded> {
    let id = compiled.system.operators.named(name).unwrap();
    compiled.loaded.apply(id, operands).unwrap()
}

#[test]
fn operands_may_have_any_exponents() {
    let systems = [
        "base = 2; alphabet = -1..=1;",
        "base = 2; alphabet = 0..=2;",
        "base = -3/2; alphabet = -1..=1;",
        "base = 3i; alphabet = -6..=6;",
        "base = 1 + sqrt(2); alphabet = -2..=2;",
    ];
    let mut rng = Rng::new(14);
    for system in &systems[..sample_size(3, systems.len())] {
        let compiled = with_operators(system, CASES.map(|(declaration, _)| declaration));
        let oracle = oracle_of(&compiled.system);
        let unit = oracle
            .digits()
            .iter()
            .position(|&digit| digit == (1.0, 0.0));
        let one = oracle.value(&[unit.unwrap() as u8]).shifted(1);
        for (declaration, body) in CASES {
            let (name, _) = declaration.split_once('(').unwrap();
            let arity = declaration.split_once(')').unwrap().0.split(',').count();
            for round in 0..sample_size(8, 40) {
                let mut operand = || {
                    let length = [0, 3, 60, 400][rng.below(4)];
                    let reach = [1, 4, 30, 300][round % 4];
                    let exponent = rng.below(2 * reach + 1) as i64 - reach as i64;
                    let word = oracle.random_word(&mut rng, length);
                    let value = oracle.value(&word).shifted(exponent);
                    // Nothing is known in advance of a stream that an iterator feeds.
                    let stream = match rng.below(2) {
                        0 => compiled.loaded.number(word, exponent).into(),
                        _ => (compiled.loaded).stream(word.into_iter().map(DigitIndex), exponent),
                    };
                    (stream, value)
                };
                let (streams, values): (Vec<_>, Vec<_>) = (0..arity).map(|_| operand()).unzip();
                let Exact { numerator, divisor } = body(&values, &one);
                let result = apply(&compiled, name, &streams)
                    .with_zero_limit(1000)
                    .prefix(DIGITS);
                let context = format!("{declaration} in {system}, round {round}");
                if divisor.is_zero() {
                    let is_refused =
                        matches!(result, Err(Error::DivisionByZero | Error::ZeroLimit { .. }));
                    assert!(is_refused, "{context}");
                    continue;
                }
                let result = result.unwrap_or_else(|error| panic!("{context}: {error}"));
                let digits = Vec::from_iter(result.digits().map(|digit| digit.0));
                let checked = oracle.check_ratio(&numerator, &divisor, &digits, result.exponent());
                assert_eq!(checked, Ok(()), "{context}");
            }
        }
    }
}

#[test]
fn a_fused_operator_reads_ahead_by_its_own_delay_alone() {
    let binary = with_operators("base = 2; alphabet = -1..=1;", ["fma(x, y, z) = x*y + z"]);
    let counts = [(); 3].map(|()| std::rc::Rc::new(std::cell::Cell::new(0)));
    let operand = |(count, exponent): (&std::rc::Rc<std::cell::Cell<usize>>, i64)| {
        let (count, one) = (count.clone(), DigitIndex(2));
        let ones = std::iter::repeat(one).inspect(move |_| count.set(count.get() + 1));
        binary.loaded.stream(ones, exponent)
    };
    let operands = Vec::from_iter(counts.iter().zip([0, 0, -500]).map(operand));
    let result = apply(&binary, "fma", &operands).prefix(100).unwrap();
    // The last digit given has the weight 2^(exponent − 100), and needs 3 more places of x and y.
    let places = (100 - result.exponent()) as usize;
    assert_eq!(counts.map(|count| count.get()), [places + 3, places + 3, 0]);
}
