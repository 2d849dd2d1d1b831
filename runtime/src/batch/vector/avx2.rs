//! Four lanes, with AVX2.
//!
//! Every `unsafe` block needs those instructions, which `run` finds before it names the vector
//! type. A block that touches memory says why it stays in bounds.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use super::{
    BYTE_TABLE, Job, Vector, high_half, instructions, pick_singly, portable, wide_by_halves,
};

cpufeatures::new!(features, "avx2");

#[inline]
pub(super) fn is_available() -> bool {
    features::get()
}

pub(super) fn run(job: impl Job) {
    #[target_feature(enable = "avx2")]
    fn enabled(job: impl Job) {
        job.run::<Four>();
    }
    match is_available() {
        // SAFETY: the processor has just been asked.
        true => unsafe { enabled(job) },
        false => portable::run(job),
    }
}

#[derive(Clone, Copy)]
struct Four(__m256i);

impl Four {
    instructions!(
        and = _mm256_and_si256,
        xor = _mm256_xor_si256,
        mul_unsigned_halves = _mm256_mul_epu32,
        shuffle_bytes = _mm256_shuffle_epi8
    );
}

impl Vector for Four {
    const WIDTH: usize = 4;
    const QUICK_INTEGERS: usize = 0;

    wide_by_halves!();
    instructions!(
        add = _mm256_add_epi64,
        sub = _mm256_sub_epi64,
        mul_halves = _mm256_mul_epi32
    );
    instructions!(
        _mm256_castsi256_pd, _mm256_castpd_si256:
        float_add = _mm256_add_pd,
        float_sub = _mm256_sub_pd,
        float_mul = _mm256_mul_pd,
        float_div = _mm256_div_pd
    );

    #[inline(always)]
    fn splat(value: i64) -> Self {
        Four(unsafe { _mm256_set1_epi64x(value) })
    }

    #[inline(always)]
    fn load(from: &[i64]) -> Self {
        // SAFETY: the slice is as long as the vector.
        Four(unsafe { _mm256_loadu_si256(from[..4].as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, to: &mut [i64]) {
        // SAFETY: the slice is as long as the vector.
        unsafe { _mm256_storeu_si256(to[..4].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let cross = self
            .shift_down(32)
            .mul_unsigned_halves(other)
            .add(self.mul_unsigned_halves(other.shift_down(32)));
        self.mul_unsigned_halves(other).add(cross.shift_up(32))
    }

    #[inline(always)]
    fn mul_short(self, other: Self) -> Self {
        self.mul_halves(other)
            .add(self.mul_unsigned_halves(high_half(other)).shift_up(32))
    }

    #[inline(always)]
    fn add_signed(self, sign: Self, value: Self) -> Self {
        let minus = Four(unsafe { _mm256_cmpeq_epi64(sign.0, Self::splat(-1).0) });
        let plus = Four(unsafe { _mm256_cmpeq_epi64(sign.0, Self::splat(1).0) });
        self.add(value.and(plus)).sub(value.and(minus))
    }

    #[inline(always)]
    fn shift_up(self, bits: u32) -> Self {
        Four(unsafe { _mm256_sllv_epi64(self.0, Self::splat(bits.into()).0) })
    }

    #[inline(always)]
    fn shift_down(self, bits: u32) -> Self {
        Four(unsafe { _mm256_srlv_epi64(self.0, Self::splat(bits.into()).0) })
    }

    #[inline(always)]
    fn shift_signed(self, bits: u32) -> Self {
        let sign = Self::splat(i64::MIN);
        self.xor(sign).shift_down(bits).sub(sign.shift_down(bits))
    }

    /// Each half becomes the low bits of a float. Only the last sum rounds.
    #[inline(always)]
    fn to_float(self) -> Self {
        let power = |exponent: i64| (1023 + exponent) << 52;
        let low = Four(unsafe { _mm256_blend_epi32::<0xaa>(self.0, Self::splat(power(52)).0) });
        let high = self.shift_down(32).xor(Self::splat(power(84) | 1 << 31));
        // 2^84 + 2^63 + 2^52
        let excess = Self::splat(power(84) | 1 << 31 | 1 << 20);
        high.float_sub(excess).float_add(low)
    }

    #[inline(always)]
    fn byte(self, place: usize) -> Self {
        // A shuffle works within two lanes, and gives 0 where the control's top bit is set.
        let (even, odd) = (!0xff | place as i64, !0xf7 | place as i64);
        self.shuffle_bytes(Four(unsafe { _mm256_set_epi64x(odd, even, odd, even) }))
    }

    #[inline(always)]
    fn pick_integer(self, table: &[i64], count: usize) -> Self {
        if count > 8 {
            return pick_singly::<Self, 4>(self, table);
        }
        // Each half of a lane picks from the same halves of eight entries.
        let (first, second) = (Self::load(table).0, Self::load(&table[4..]).0);
        Four(unsafe {
            let (first, second) = (_mm256_castsi256_ps(first), _mm256_castsi256_ps(second));
            let order = _mm256_setr_epi32(0, 1, 4, 5, 2, 3, 6, 7);
            let lows = _mm256_permutevar8x32_ps(_mm256_shuffle_ps::<0x88>(first, second), order);
            let highs = _mm256_permutevar8x32_ps(_mm256_shuffle_ps::<0xdd>(first, second), order);
            let twice = _mm256_shuffle_epi32::<0xa0>(self.0);
            _mm256_castps_si256(_mm256_blend_ps::<0xaa>(
                _mm256_permutevar8x32_ps(lows, twice),
                _mm256_permutevar8x32_ps(highs, twice),
            ))
        })
    }

    #[inline(always)]
    fn pick_byte(self, table: &[u8; BYTE_TABLE], count: usize) -> Self {
        // Each part of 16 entries overrides those before it, where the index reaches it.
        let mut picked = Self::splat(0);
        for part in 0..count.div_ceil(16) {
            let index = self.sub(Self::splat(16 * part as i64)).0;
            // SAFETY: the slice is as long as the load.
            picked.0 = unsafe {
                let entries = _mm_loadu_si128(table[16 * part..][..16].as_ptr().cast());
                let found = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(entries), index);
                if part == 0 {
                    found
                } else {
                    _mm256_blendv_epi8(found, picked.0, index)
                }
            };
        }
        picked.and(Self::splat(0xff))
    }
}
