//! A frame's arithmetic on vectors. Each function gives the bits of its namesake in `engine`.
//! With a constant plan every branch folds away.

use numsys_plan::{Frame, Pair};

use super::vector::Vector;

/// Adding this to a float of magnitude below 2^51 leaves its nearest integer in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// A [`Pair`] in each lane.
#[derive(Clone, Copy)]
pub(super) struct Point<V>(pub V, pub V);

impl<V: Vector> Point<V> {
    #[inline(always)]
    pub fn add(self, other: Self) -> Self {
        Point(self.0.add(other.0), self.1.add(other.1))
    }

    #[inline(always)]
    pub fn sub(self, other: Self) -> Self {
        Point(self.0.sub(other.0), self.1.sub(other.1))
    }
}

#[inline(always)]
pub(super) fn times_base<V: Vector>(frame: &Frame, value: Point<V>) -> Point<V> {
    let Frame {
        base: Pair(a, b),
        base_shift,
        norm,
        trace,
        ..
    } = *frame;
    if base_shift > 0 {
        return scaled(Point(V::splat(a), V::splat(b)), base_shift, b == 0, value);
    }
    Point(
        times(value.0, a).sub(times(value.1, b * norm)),
        times(value.0, b).add(times(value.1, a - b * trace)),
    )
}

/// For a shift of 32 to 63, and so for τ = i.
#[inline(always)]
pub(super) fn scaled<V: Vector>(
    Point(a, b): Point<V>,
    shift: u32,
    is_real: bool,
    Point(u, v): Point<V>,
) -> Point<V> {
    let (au, av) = (a.mul_wide(u), a.mul_wide(v));
    if is_real {
        return Point(V::narrow(au, shift), V::narrow(av, shift));
    }
    Point(
        V::narrow(V::sub_wide(au, b.mul_wide(v)), shift),
        V::narrow(V::add_wide(av, b.mul_wide(u)), shift),
    )
}

#[inline(always)]
pub(super) fn product<V: Vector>(
    frame: &Frame,
    Point(a, b): Point<V>,
    Point(u, v): Point<V>,
) -> Point<V> {
    if !frame.complex {
        return Point(a.mul(u), V::splat(0));
    }
    let (above, beside) = (times(b, frame.norm), a.sub(times(b, frame.trace)));
    Point(a.mul(u).sub(above.mul(v)), b.mul(u).add(beside.mul(v)))
}

/// The floats are rounded in the same order as in `engine`, and never fused.
#[inline(always)]
pub(super) fn norm<V: Vector>(frame: &Frame, value: Point<V>) -> V {
    let (a, b) = (value.0.to_float(), value.1.to_float());
    if !frame.complex {
        return a.float_mul(a);
    }
    let factor = if frame.trace == 0 { a } else { a.float_sub(b) };
    let second = b.float_mul(b).float_mul(float(frame.norm as f64));
    a.float_mul(factor).float_add(second)
}

#[inline(always)]
pub(super) fn negated_reciprocal<V: Vector>(frame: &Frame, value: Point<V>, bits: u32) -> Point<V> {
    let scale = f64::from_bits(u64::from(1023 + bits) << 52);
    let (a, b) = (value.0.to_float(), value.1.to_float());
    if !frame.complex {
        return Point(nearest(float::<V>(-scale).float_div(a)), V::splat(0));
    }
    let first = match frame.trace {
        0 => float::<V>(-0.0).float_sub(a),
        _ => b.float_sub(a),
    };
    let scale = float::<V>(scale).float_div(norm(frame, value));
    Point(nearest(first.float_mul(scale)), nearest(b.float_mul(scale)))
}

/// `value` times a constant that fits 32 bits.
#[inline(always)]
pub(super) fn times<V: Vector>(value: V, factor: i64) -> V {
    let (size, zero) = (factor.unsigned_abs(), V::splat(0));
    let product = match size.count_ones() {
        0 => zero,
        1 => value.shift_up(size.ilog2()),
        2 => value
            .shift_up(size.ilog2())
            .add(value.shift_up(size.trailing_zeros())),
        _ => return V::splat(factor).mul_short(value),
    };
    if factor < 0 {
        zero.sub(product)
    } else {
        product
    }
}

#[inline(always)]
fn float<V: Vector>(value: f64) -> V {
    V::splat(value.to_bits() as i64)
}

#[inline(always)]
fn nearest<V: Vector>(value: V) -> V {
    value.float_add(float(ROUNDER)).sub(float(ROUNDER))
}
