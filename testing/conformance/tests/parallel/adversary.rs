//! Select against an adversary who is stronger than any operands.
//!
//! Real runs seldom have the worst tail and the worst increment at once. Here the residual is a
//! float, every increment is extreme, and Select is shown the worst head that a tail allows. The
//! bounds come from the oracle's extreme words, and not from the compiler's geometry.

use numsys::Complex64;
use numsys_oracle::{Rng, System, catalogue};

use super::{Built, listed};

const LATTICES: [&str; 7] = [
    "binary",
    "radix4",
    "ternary",
    "decimal",
    "knuth",
    "eisenstein",
    "penney",
];
const STEPS: usize = 1500;
/// Keeps rounding, and the corners between sampled directions, inside the true sets.
const SHRINK: f64 = 0.99;

fn complex((re, im): (f64, f64)) -> Complex64 {
    Complex64::new(re, im)
}

/// Points on the boundary of the hull of all fractions, each with its outward direction.
fn outline(oracle: &System) -> Vec<(Complex64, Complex64)> {
    let directions =
        (0..240).map(|k| complex((f64::from(k) * std::f64::consts::TAU / 240.0).sin_cos()));
    let point = |n: Complex64| {
        complex(
            oracle
                .value(&oracle.extreme_word((n.re, n.im), 40))
                .to_f64(),
        )
    };
    directions.map(|n| (point(n), n)).collect()
}

/// The heads of a lattice system that leave `value`, counted in the last place, a tail in `hull`.
fn heads(basis: &[Complex64], value: Complex64, hull: &[(Complex64, Complex64)]) -> Vec<Vec<i64>> {
    let (u, v) = (basis[0], basis.get(1).copied().unwrap_or(Complex64::i()));
    let near = [
        (value * v.conj()).im / (u * v.conj()).im,
        (value * u.conj()).im / (v * u.conj()).im,
    ];
    let rows = if basis.len() == 2 { -4..=4 } else { 0..=0 };
    let points = rows.flat_map(|y| (-4..=4).map(move |x| [near[0] as i64 + x, near[1] as i64 + y]));
    let is_head = |&[x, y]: &[i64; 2]| {
        let tail = value - u * x as f64 - v * y as f64;
        hull.iter()
            .all(|(point, n)| ((tail - point * SHRINK) * n.conj()).re <= 1e-9)
    };
    points
        .filter(is_head)
        .map(|point| point[..basis.len()].to_vec())
        .collect()
}

struct Board {
    base: Complex64,
    digits: Vec<Complex64>,
    basis: Vec<Complex64>,
    own: Vec<(Complex64, Complex64)>,
    inner: Vec<(Complex64, Complex64)>,
    bound: f64,
}

impl Board {
    fn new(name: &str, built: &Built) -> Board {
        let (oracle, field) = (catalogue(name), &built.word.system.field);
        Board {
            base: complex(oracle.base()),
            digits: oracle.digits().into_iter().map(complex).collect(),
            basis: built
                .engine
                .basis
                .iter()
                .map(|member| complex(field.approximate(member)))
                .collect(),
            own: outline(&oracle),
            inner: outline(&built.inner_oracle()),
            bound: oracle.bound(),
        }
    }

    /// Plays V ← β(V − a) + h, with the a of `selected` that is farthest from V, and mostly the h
    /// of `increments` that takes V farthest from every digit.
    fn play(
        &self,
        increments: &[Complex64],
        mut selected: impl FnMut(Complex64, &mut Rng) -> Vec<u8>,
    ) {
        let (mut rng, mut remainder) = (Rng::new(9), Complex64::ZERO);
        let clearance = |v: Complex64| {
            self.digits
                .iter()
                .map(|a| (v - a).norm_sqr().sqrt())
                .fold(f64::MAX, f64::min)
        };
        for _ in 0..STEPS {
            let tries = [1, 30][usize::from(rng.below(4) > 0)];
            let values = (0..tries)
                .map(|_| self.base * remainder + increments[rng.below(increments.len())] * SHRINK);
            let value = values
                .max_by(|a, b| clearance(*a).total_cmp(&clearance(*b)))
                .unwrap();
            let remainders = selected(value, &mut rng)
                .into_iter()
                .map(|a| value - self.digits[usize::from(a)]);
            remainder = remainders
                .max_by(|a, b| a.norm_sqr().sqrt().total_cmp(&b.norm_sqr().sqrt()))
                .expect("every value has a head");
            assert!(
                remainder.norm_sqr().sqrt() <= self.bound,
                "the residual escaped"
            );
        }
    }
}

#[test]
fn no_tail_and_no_increment_defeats_a_product() {
    for name in LATTICES {
        let built = listed(name);
        let (board, multiply) = (
            Board::new(name, built),
            built.plan().multiply.as_ref().unwrap(),
        );
        let scale = board.base.powi(multiply.head.precision as i32);
        let weight = 2.0 / board.base.powi(multiply.delay as i32);
        let increments: Vec<_> = board
            .digits
            .iter()
            .flat_map(|a| board.own.iter().map(move |(t, _)| a * t * weight))
            .collect();
        board.play(&increments, |value, _| {
            let heads = heads(&board.basis, value * scale, &board.inner);
            heads
                .iter()
                .map(|head| multiply.select.digit(multiply.estimate.apply(head)))
                .collect()
        });
    }
}

#[test]
fn no_tail_and_no_increment_defeats_a_quotient_by_a_least_divisor() {
    for name in LATTICES {
        let built = listed(name);
        let (board, divide) = (
            Board::new(name, built),
            built.plan().divide.as_ref().unwrap(),
        );
        let (scale, d_min) = (
            board.base.powi(divide.head.precision as i32),
            built.engine.d_min.unwrap(),
        );
        let turn = |rng: &mut Rng| match board.basis.len() {
            1 => Complex64::from([1.0, -1.0][rng.below(2)]),
            _ => complex(rng.direction()),
        };
        let least = d_min * board.base.norm_sqr().sqrt().powi(divide.delay as i32);
        let largest = board
            .digits
            .iter()
            .map(|a| a.norm_sqr().sqrt())
            .fold(0.0, f64::max);
        let d_max = board
            .own
            .iter()
            .map(|(t, _)| t.norm_sqr().sqrt())
            .fold(0.0, f64::max);
        let mut rng = Rng::new(4);
        let increments: Vec<_> = (0..500)
            .map(|_| turn(&mut rng) * largest * (1.0 + d_max / least) / least)
            .collect();
        board.play(&increments, |value, rng| {
            let divisor = turn(rng) * d_min * scale;
            // A divisor's head is a prefix of it, and so is itself at least D_min.
            let modulus = |head: &Vec<i64>| {
                head.iter()
                    .zip(&board.basis)
                    .map(|(&c, b)| b * c as f64)
                    .sum::<Complex64>()
                    .norm_sqr()
                    .sqrt()
            };
            let divisor = (0..).map(|k| divisor * (1.0 + f64::from(k) / 500.0));
            let prefixes = |divisor: Complex64| {
                let mut heads = heads(&board.basis, divisor, &board.own);
                heads.retain(|head| modulus(head) >= d_min * scale.norm_sqr().sqrt());
                (!heads.is_empty()).then_some((divisor, heads))
            };
            let (divisor, lower) = divisor.into_iter().find_map(prefixes).unwrap();
            let upper = heads(&board.basis, value * divisor, &board.inner);
            upper
                .iter()
                .flat_map(|w| lower.iter().map(|v| divide.select.digit(divide.cell(w, v))))
                .collect()
        });
    }
}
