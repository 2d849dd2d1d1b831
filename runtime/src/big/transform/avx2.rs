//! The lanes with AVX2.
//!
//! Every `unsafe` block needs those instructions, which `run` finds before it names the type.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use super::lanes::{Job, Lanes, Portable};
use super::primes::Point;

cpufeatures::new!(features, "avx2");

/// Runs `job` with AVX2 if the processor has it, and otherwise in plain Rust.
#[inline(always)]
pub(super) fn run(job: impl Job) {
    #[target_feature(enable = "avx2")]
    fn enabled(job: impl Job) {
        job.run::<Avx2>();
    }
    #[inline(never)]
    fn portable(job: impl Job) {
        job.run::<Portable>();
    }
    match features::get() {
        // SAFETY: the processor has just been asked.
        true => unsafe { enabled(job) },
        false => portable(job),
    }
}

#[derive(Clone, Copy)]
struct Avx2(__m256i);

/// The mask of a blend that takes the odd lanes from its second operand.
const ODD_LANES: i32 = 0b1010_1010;

macro_rules! instructions {
    ($($name:ident = $instruction:ident),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            // SAFETY: the type is used only where AVX2 was found.
            Self(unsafe { $instruction(self.0, other.0) })
        }
    )*};
}

impl Avx2 {
    instructions!(
        mul_even_lanes = _mm256_mul_epu32,
        add_wide = _mm256_add_epi64
    );

    /// Each odd lane, in its own place and in that of the even lane before it.
    #[inline(always)]
    fn odd_lanes(self) -> Self {
        // SAFETY: the type is used only where AVX2 was found.
        Self(unsafe { _mm256_shuffle_epi32::<0b11_11_01_01>(self.0) })
    }

    /// Each even lane, in its own place and in that of the odd lane after it.
    #[inline(always)]
    fn even_lanes(self) -> Self {
        // SAFETY: as above.
        Self(unsafe { _mm256_shuffle_epi32::<0b10_10_00_00>(self.0) })
    }

    /// The even lanes of `self`, and the odd lanes of `other`.
    #[inline(always)]
    fn interleave(self, other: Self) -> Self {
        // SAFETY: as above.
        Self(unsafe { _mm256_blend_epi32::<ODD_LANES>(self.0, other.0) })
    }
}

impl Lanes for Avx2 {
    /// The sums of the even lanes, and of the odd ones.
    type Sums = [Avx2; 2];

    instructions!(
        add = _mm256_add_epi32,
        sub = _mm256_sub_epi32,
        min = _mm256_min_epu32,
        mul_low = _mm256_mullo_epi32
    );

    #[inline(always)]
    fn load(point: &Point) -> Self {
        // SAFETY: both types are 32 bytes of plain integers.
        Self(unsafe { core::mem::transmute::<Point, __m256i>(*point) })
    }

    #[inline(always)]
    fn store(self) -> Point {
        // SAFETY: as above.
        unsafe { core::mem::transmute::<__m256i, Point>(self.0) }
    }

    #[inline(always)]
    fn split(first: i64, second: i64) -> [Self; 2] {
        // SAFETY: the type is used only where AVX2 was found.
        let both = Self(unsafe { _mm256_set_epi64x(second, second, first, first) });
        [both.even_lanes(), both.odd_lanes()]
    }

    #[inline(always)]
    fn halves(self) -> [Self; 2] {
        // SAFETY: as above.
        unsafe {
            [
                Self(_mm256_permute4x64_epi64::<0b01_00_01_00>(self.0)),
                Self(_mm256_permute4x64_epi64::<0b11_10_11_10>(self.0)),
            ]
        }
    }

    #[inline(always)]
    fn join(self, other: Self) -> Self {
        // SAFETY: as above.
        Self(unsafe { _mm256_blend_epi32::<0b1111_0000>(self.0, other.0) })
    }

    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        let odd = self.odd_lanes().mul_even_lanes(other.odd_lanes());
        self.mul_even_lanes(other).odd_lanes().interleave(odd)
    }

    #[inline(always)]
    fn zero_sums() -> [Avx2; 2] {
        [Self::load(&Point::default()); 2]
    }

    #[inline(always)]
    fn high_below_twice([even, odd]: [Avx2; 2]) -> [Avx2; 2] {
        let (zero, twice) = (Self::load(&Point::default()), Self::twice_primes());
        [
            even.min(even.sub(zero.interleave(twice.even_lanes()))),
            odd.min(odd.sub(zero.interleave(twice))),
        ]
    }

    #[inline(always)]
    fn narrow([even, odd]: [Avx2; 2]) -> [Self; 2] {
        [
            even.interleave(odd.even_lanes()),
            even.odd_lanes().interleave(odd),
        ]
    }

    #[inline(always)]
    fn add_product([even, odd]: [Avx2; 2], a: Self, b: Self) -> [Avx2; 2] {
        [
            even.add_wide(a.mul_even_lanes(b)),
            odd.add_wide(a.odd_lanes().mul_even_lanes(b.odd_lanes())),
        ]
    }
}
