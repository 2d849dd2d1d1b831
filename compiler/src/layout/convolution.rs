//! The constants of the convolution, where it applies. `docs/engine.md` argues its bounds.

use numsys_algebra::{Element, IBig};
use numsys_plan::{BLOCK_COUNT_BITS, Convolution, MAX_LOOKAHEAD, Pair};

use super::Layout;
use super::numbers::coordinates;
use crate::outward::{Interval, power_of_two};

/// The size of a block's value stays below this, and so a product of two below 2^88.
const LARGEST_VALUE: i128 = 1 << 44;
/// The coefficients of θ's polynomial must be below this.
const LARGEST_COEFFICIENT: i64 = 1 << 16;
/// The size of any other constant stays below this, so that its matrix fits machine words.
const LARGEST_CONSTANT: i128 = 1 << 62;
/// In a real quadratic ring, B's conjugate must be at most this, so that E's conjugate is bounded.
const LARGEST_CONJUGATE: f64 = 0.5;
/// Terms that shrink by a factor |B| ≥ 2 add up to at most this many times the first.
const GEOMETRIC_SUM: f64 = 2.0;
/// The fraction bits that a scale has beyond those of a register: two limbs.
const SCALE_GUARD_BITS: usize = 128;

/// Z[θ], where θ² + trace·θ + norm = 0.
#[derive(Clone, Copy)]
struct Order {
    trace: i64,
    norm: i64,
}

impl Order {
    /// `None` if its matrix does not fit machine words.
    fn times(self, a: Pair, b: Pair) -> Option<Pair> {
        let wide = |x: i64, y: i64| i128::from(x) * i128::from(y);
        let high = a.1.checked_mul(b.1)?;
        let cross = wide(a.0, b.1).checked_add(wide(a.1, b.0))? - wide(high, self.trace);
        let product = Pair(
            (wide(a.0, b.0) - wide(high, self.norm)).try_into().ok()?,
            cross.try_into().ok()?,
        );
        (self.size(product) < LARGEST_CONSTANT).then_some(product)
    }

    /// At least the largest row sum of the matrix that multiplies by a + bθ, and so at least its
    /// modulus in either embedding.
    fn size(self, Pair(a, b): Pair) -> i128 {
        let [a, b, trace, norm] = [a, b, self.trace, self.norm].map(i128::from);
        a.abs().max((a - trace * b).abs()) + b.abs() * norm.abs().max(1)
    }
}

fn pair(element: &Element) -> Option<Pair> {
    let at = |k: usize| {
        element
            .numerators()
            .get(k)
            .map_or(Some(0), |n| n.try_into().ok())
    };
    element
        .denominator()
        .is_one()
        .then_some(Pair(at(0)?, at(1)?))
}

/// `value` modulo 2^192, in limbs from −2^63 to 2^63.
fn limbs(mut value: IBig) -> [i64; 3] {
    [(); 3].map(|()| {
        let limb = u64::try_from(&value & IBig::from(u64::MAX)).unwrap_or(0) as i64;
        value = (&value - limb) >> 64;
        limb
    })
}

impl Layout<'_> {
    /// The convolution with the longest block that it allows, up to `longest`.
    pub(super) fn convolution(
        &self,
        fraction_bits: u32,
        longest: usize,
        lag: usize,
    ) -> Option<(Convolution, usize)> {
        let (field, geometry) = (&self.system.field, self.geometry);
        let is_quadratic = [false, true].get(field.degree() - 1).copied()?;
        let coefficient = |k: usize| {
            i64::try_from(&field.polynomial()[k])
                .ok()
                .filter(|c| c.unsigned_abs() < LARGEST_COEFFICIENT as u64)
        };
        let order = Order {
            trace: coefficient(1)?,
            norm: coefficient(0)?,
        };
        let base = pair(&self.system.base.value)?;
        let digits = self.system.digits.iter().map(|digit| pair(&digit.value));
        let digits: Vec<Pair> = digits.collect::<Option<_>>()?;

        // The last place of a block comes first here.
        let (mut places, mut block_power, mut size) = (Vec::new(), Pair(1, 0), 0);
        while places.len() < longest
            && let Some(next) = order.times(block_power, base)
            && let Some(place) = digits
                .iter()
                .map(|&a| order.times(a, block_power))
                .collect::<Option<Vec<_>>>()
        {
            size += place.iter().map(|&value| order.size(value)).max()?;
            if size >= LARGEST_VALUE {
                break;
            }
            places.push(place);
            block_power = next;
        }
        let block = places.len();

        // A real quadratic residual keeps small coordinates only if B's conjugate shrinks it.
        let scale = geometry.modulus.pow(block);
        if is_quadratic && !geometry.is_lattice {
            let [a, b] = [base.0, base.1].map(i128::from);
            let norm = a * (a - i128::from(order.trace) * b)
                + i128::from(order.norm).checked_mul(b * b)?;
            let conjugate =
                Interval::exact((norm.unsigned_abs() as f64).next_up()) / geometry.modulus;
            if conjugate.pow(block).high > LARGEST_CONJUGATE {
                return None;
            }
        }
        let terms =
            (Interval::exact(geometry.d_max) + 1.0).pow(2) * power_of_two(BLOCK_COUNT_BITS as i32);
        let left_out = |lookahead: usize| {
            terms * geometry.coordinate_per_modulus() * GEOMETRIC_SUM / scale.pow(lookahead - 1)
        };
        let half_unit = power_of_two(-1 - fraction_bits as i32);
        let lookahead =
            (2..=MAX_LOOKAHEAD).find(|&lookahead| left_out(lookahead).high <= half_unit)?;

        let inverse = field.inv(&self.system.base.value)?;
        let scales = (0..=lookahead).map(|t| {
            let scale = field.pow(&inverse, (lag + t * block) as u32);
            [field.one(), field.generator()].map(|basis| {
                let scaled = field.mul(&scale, &basis);
                coordinates(
                    field,
                    geometry,
                    &scaled,
                    fraction_bits as usize + SCALE_GUARD_BITS,
                )
                .map(limbs)
            })
        });
        let convolution = Convolution {
            is_quadratic,
            trace: order.trace,
            norm: order.norm,
            base,
            block_power,
            lag_power: (0..lag).try_fold(Pair(1, 0), |power, _| order.times(power, base))?,
            values: places.into_iter().rev().flatten().collect(),
            scales: scales.collect(),
        };
        Some((convolution, block))
    }
}
