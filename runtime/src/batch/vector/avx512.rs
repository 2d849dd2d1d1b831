//! Eight lanes, with AVX-512 F, DQ and BW.
//!
//! Every `unsafe` block needs those instructions, which `run` finds before it names the vector
//! type. A block that touches memory says why it stays in bounds.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use super::{BYTE_TABLE, Job, Vector, instructions, pick_singly, portable, wide_by_halves};

cpufeatures::new!(features, "avx2", "fma", "avx512f", "avx512dq", "avx512bw");

#[inline]
pub(super) fn is_available() -> bool {
    features::get()
}

pub(super) fn run(job: impl Job) {
    #[target_feature(enable = "avx512f,avx512dq,avx512bw")]
    fn enabled(job: impl Job) {
        job.run::<Eight>();
    }
    match is_available() {
        // SAFETY: the processor has just been asked.
        true => unsafe { enabled(job) },
        false => portable::run(job),
    }
}

#[derive(Clone, Copy)]
struct Eight(__m512i);

impl Vector for Eight {
    const WIDTH: usize = 8;
    const QUICK_INTEGERS: usize = 16;

    wide_by_halves!();
    instructions!(
        add = _mm512_add_epi64,
        sub = _mm512_sub_epi64,
        mul = _mm512_mullo_epi64,
        mul_short = _mm512_mullo_epi64,
        mul_halves = _mm512_mul_epi32
    );
    instructions!(
        _mm512_castsi512_pd, _mm512_castpd_si512:
        float_add = _mm512_add_pd,
        float_sub = _mm512_sub_pd,
        float_mul = _mm512_mul_pd,
        float_div = _mm512_div_pd
    );

    #[inline(always)]
    fn splat(value: i64) -> Self {
        Eight(unsafe { _mm512_set1_epi64(value) })
    }

    #[inline(always)]
    fn load(from: &[i64]) -> Self {
        // SAFETY: the slice is as long as the vector.
        Eight(unsafe { _mm512_loadu_epi64(from[..8].as_ptr()) })
    }

    #[inline(always)]
    fn store(self, to: &mut [i64]) {
        // SAFETY: the slice is as long as the vector.
        unsafe { _mm512_storeu_epi64(to[..8].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn add_signed(self, sign: Self, value: Self) -> Self {
        Eight(unsafe {
            let minus = _mm512_cmpeq_epi64_mask(sign.0, Self::splat(-1).0);
            let plus = _mm512_cmpeq_epi64_mask(sign.0, Self::splat(1).0);
            let sum = _mm512_mask_add_epi64(self.0, plus, self.0, value.0);
            _mm512_mask_sub_epi64(sum, minus, sum, value.0)
        })
    }

    #[inline(always)]
    fn shift_up(self, bits: u32) -> Self {
        Eight(unsafe { _mm512_sllv_epi64(self.0, Self::splat(bits.into()).0) })
    }

    #[inline(always)]
    fn shift_down(self, bits: u32) -> Self {
        Eight(unsafe { _mm512_srlv_epi64(self.0, Self::splat(bits.into()).0) })
    }

    #[inline(always)]
    fn shift_signed(self, bits: u32) -> Self {
        Eight(unsafe { _mm512_srav_epi64(self.0, Self::splat(bits.into()).0) })
    }

    #[inline(always)]
    fn to_float(self) -> Self {
        Eight(unsafe { _mm512_castpd_si512(_mm512_cvtepi64_pd(self.0)) })
    }

    #[inline(always)]
    fn byte(self, place: usize) -> Self {
        // A shuffle works within two lanes, and gives 0 where the control's top bit is set.
        let (even, odd) = (!0xff | place as i64, !0xf7 | place as i64);
        Eight(unsafe { _mm512_shuffle_epi8(self.0, _mm512_set4_epi64(odd, even, odd, even)) })
    }

    #[inline(always)]
    fn pick_integer(self, table: &[i64], count: usize) -> Self {
        let (low, high) = (Self::load(table).0, Self::load(&table[8..]).0);
        match count {
            ..=8 => Eight(unsafe { _mm512_permutexvar_epi64(self.0, low) }),
            9..=16 => Eight(unsafe { _mm512_permutex2var_epi64(low, self.0, high) }),
            _ => pick_singly::<Self, 8>(self, table),
        }
    }

    #[inline(always)]
    fn pick_byte(self, table: &[u8; BYTE_TABLE], count: usize) -> Self {
        // SAFETY: each load is from a slice of at least its own size.
        Eight(unsafe {
            if count <= 16 {
                let entries = _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast()));
                _mm512_maskz_shuffle_epi8(0x0101_0101_0101_0101, entries, self.0)
            } else {
                let low = _mm512_cvtepu8_epi16(_mm256_loadu_si256(table.as_ptr().cast()));
                let high = _mm512_cvtepu8_epi16(_mm256_loadu_si256(table[32..64].as_ptr().cast()));
                _mm512_maskz_permutex2var_epi16(0x1111_1111, low, self.0, high)
            }
        })
    }
}
