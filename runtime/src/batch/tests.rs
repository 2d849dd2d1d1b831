//! Lanes against the engine, bit for bit. An error of one unit seldom shows in a digit.

use alloc::vec::Vec;

use numsys_oracle::Rng;
use numsys_plan::{Frame, Pair};

use super::frame::{Point, negated_reciprocal, norm, product, times_base};
use super::vector::{BYTE_TABLE, Job, Path, Vector};
use crate::engine::FrameExt;

/// Below 2^`bits` in magnitude, and often with a low half at which a carry is due.
fn random(rng: &mut Rng, bits: u32) -> i64 {
    let value = rng.next_u64() as i64 >> (63 - bits);
    match rng.below(8) {
        0 => value & !0xffff_ffff | [0, 0x7fff_ffff, 0x8000_0000, 0xffff_ffff][rng.below(4)],
        1 => value >> rng.below(bits as usize),
        _ => value,
    }
}

fn lanes<V: Vector>(vector: V) -> Vec<i64> {
    let mut lanes = alloc::vec![0; V::WIDTH];
    vector.store(&mut lanes);
    lanes
}

fn point<V: Vector>(pairs: &[Pair]) -> Point<V> {
    let (first, second): (Vec<_>, Vec<_>) = pairs.iter().map(|pair| (pair.0, pair.1)).unzip();
    Point(V::load(&first), V::load(&second))
}

struct Arithmetic;

impl Job for Arithmetic {
    fn run<V: Vector>(self) {
        let rng = &mut Rng::new(1);
        for turn in 0..6000 {
            let (complex, is_exact) = (turn % 3 > 0, turn % 2 == 0);
            let pair = |rng: &mut Rng, bits| {
                Pair(random(rng, bits), random(rng, bits) * i64::from(complex))
            };
            let mut frame = Frame {
                complex,
                trace: 0,
                norm: 1,
                // An odd first coordinate has no low half of −2^31, which `suits` may refuse.
                base: Pair(random(rng, 61) | 1, pair(rng, 61).1),
                base_shift: 32 + rng.below(32) as u32,
                digits: Vec::new().into(),
                digit_shift: 0,
                real_digits: true,
                first_of_range: None,
            };
            if is_exact {
                let Pair(a, b) = pair(rng, 62);
                (frame.base, frame.base_shift) = (Pair(a % 17, b % 17), 0);
                (frame.trace, frame.norm) = (rng.below(2) as i64, 1 + rng.below(20) as i64);
            }
            let [xs, ys]: [Vec<_>; 2] =
                [(); 2].map(|()| (0..V::WIDTH).map(|_| pair(rng, 62)).collect());
            let (x, y, bits) = (point::<V>(&xs), point::<V>(&ys), 90 + rng.below(20) as u32);
            let same = |found: Point<V>, expected: &dyn Fn(usize) -> Pair| {
                for (k, (a, b)) in lanes(found.0).into_iter().zip(lanes(found.1)).enumerate() {
                    assert_eq!(Pair(a, b), expected(k), "{frame:?} {:?} {:?}", xs[k], ys[k]);
                }
            };
            same(times_base(&frame, x), &|k| frame.times_base(xs[k]));
            same(product(&frame, x, y), &|k| frame.product(xs[k], ys[k]));
            let norms = xs.iter().map(|&x| frame.norm_of(x).to_bits() as i64);
            assert!(norms.eq(lanes(norm(&frame, x))));
            if !xs.contains(&Pair(0, 0)) {
                same(negated_reciprocal(&frame, x, bits), &|k| {
                    frame.negated_reciprocal(xs[k], bits)
                });
            }
        }
    }
}

#[test]
fn arithmetic_has_the_bits_of_the_engine() {
    Path::ALL.into_iter().for_each(|path| path.run(Arithmetic));
}

struct Picks;

impl Job for Picks {
    fn run<V: Vector>(self) {
        let rng = &mut Rng::new(2);
        let integers = [(); BYTE_TABLE].map(|()| rng.next_u64() as i64);
        let bytes = integers.map(|integer| integer as u8);
        for (count, first) in (1..=BYTE_TABLE).flat_map(|count| (0..count).map(move |k| (count, k)))
        {
            let places: [usize; 8] = core::array::from_fn(|lane| (first + 5 * lane) % count);
            let index = V::load(&places.map(|place| place as i64));
            assert_eq!(
                lanes(index.pick_integer(&integers, count)),
                places.map(|k| integers[k])[..V::WIDTH]
            );
            assert_eq!(
                lanes(index.pick_byte(&bytes, count)),
                places.map(|k| i64::from(bytes[k]))[..V::WIDTH]
            );
        }
    }
}

#[test]
fn tables_of_every_size_are_read_in_every_lane() {
    Path::ALL.into_iter().for_each(|path| path.run(Picks));
}
