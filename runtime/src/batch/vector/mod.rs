//! Vectors of 64-bit lanes, and the choice among them at run time.
//!
//! The vector types are private to their files, each of which names its type only where it has
//! found the instructions. So code that is generic over [`Vector`] is safe.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;
mod portable;

/// A table of integers is padded to at least this.
pub(super) const INTEGER_TABLE: usize = 16;
/// The most entries in a table of bytes that vectors look up.
pub(super) const BYTE_TABLE: usize = 64;

/// Work that can run on any vector.
pub(super) trait Job {
    /// It must be inlined with all that it calls, closures too, to be compiled for `V`.
    fn run<V: Vector>(self);
}

/// Lanes of `i64`. Integer arithmetic wraps, and a float is held as its bits.
pub(super) trait Vector: Copy {
    const WIDTH: usize;
    /// Up to this many entries, `pick_integer` is one instruction.
    const QUICK_INTEGERS: usize;
    /// A product of two lanes, or a sum or difference of two products.
    type Wide: Copy;

    fn splat(value: i64) -> Self;
    fn load(from: &[i64]) -> Self;
    fn store(self, to: &mut [i64]);

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    /// `self` + `sign`·`value`, for a sign of −1, 0 or 1.
    fn add_signed(self, sign: Self, value: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// The product, where `self` fits an `i32`.
    fn mul_short(self, other: Self) -> Self;
    /// The product, where both fit an `i32`.
    fn mul_halves(self, other: Self) -> Self;
    fn shift_up(self, bits: u32) -> Self;
    /// Shifts zeros in.
    fn shift_down(self, bits: u32) -> Self;
    /// Shifts the sign in.
    fn shift_signed(self, bits: u32) -> Self;

    /// The product, where `self` is at most 2^61 in magnitude, and `other` is a register.
    fn mul_wide(self, other: Self) -> Self::Wide;
    fn add_wide(a: Self::Wide, b: Self::Wide) -> Self::Wide;
    fn sub_wide(a: Self::Wide, b: Self::Wide) -> Self::Wide;
    /// `wide` >> `shift`, for a shift of 32 to 63.
    fn narrow(wide: Self::Wide, shift: u32) -> Self;

    /// The nearest float.
    fn to_float(self) -> Self;
    fn float_add(self, other: Self) -> Self;
    fn float_sub(self, other: Self) -> Self;
    fn float_mul(self, other: Self) -> Self;
    fn float_div(self, other: Self) -> Self;

    /// The byte at this place, the lowest being 0.
    fn byte(self, place: usize) -> Self;
    /// `table[self]`, for a padded table of `count` entries.
    fn pick_integer(self, table: &[i64], count: usize) -> Self;
    /// `table[self]`, for `count` entries. Any other index gives some byte of the table, or 0.
    fn pick_byte(self, table: &[u8; BYTE_TABLE], count: usize) -> Self;
}

/// The wide products of a vector that multiplies only signed halves.
///
/// The three parts weigh 1, 2^32 and 2^64. Halves are balanced, so that no part overflows.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
macro_rules! wide_by_halves {
    () => {
        type Wide = [Self; 3];

        #[inline(always)]
        fn mul_wide(self, other: Self) -> [Self; 3] {
            let (a, b) = (super::high_half(self), super::high_half(other));
            let middle = a.mul_halves(other).add(self.mul_halves(b));
            [self.mul_halves(other), middle, a.mul_halves(b)]
        }

        #[inline(always)]
        fn add_wide(a: [Self; 3], b: [Self; 3]) -> [Self; 3] {
            [a[0].add(b[0]), a[1].add(b[1]), a[2].add(b[2])]
        }

        #[inline(always)]
        fn sub_wide(a: [Self; 3], b: [Self; 3]) -> [Self; 3] {
            [a[0].sub(b[0]), a[1].sub(b[1]), a[2].sub(b[2])]
        }

        #[inline(always)]
        fn narrow([low, middle, high]: [Self; 3], shift: u32) -> Self {
            let below = middle.add(low.shift_signed(32)).shift_signed(shift - 32);
            high.shift_up(64 - shift).add(below)
        }
    };
}

/// Methods that are one instruction on two vectors, of integers or, between two casts, of floats.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
macro_rules! instructions {
    ($($name:ident = $instruction:ident),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            // SAFETY: the vector type is used only where its instructions were found.
            Self(unsafe { $instruction(self.0, other.0) })
        }
    )*};
    ($to:ident, $from:ident: $($name:ident = $instruction:ident),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            // SAFETY: as above.
            Self(unsafe { $from($instruction($to(self.0), $to(other.0))) })
        }
    )*};
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use {instructions, wide_by_halves};

/// In its low half, the h for which `value` is h·2^32 plus its own low half, read as signed.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn high_half<V: Vector>(value: V) -> V {
    value.add(V::splat(1 << 31)).shift_down(32)
}

/// `table[index]`, a lane at a time. Gather instructions are slower on many processors.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn pick_singly<V: Vector, const WIDTH: usize>(index: V, table: &[i64]) -> V {
    let mut lanes = [0; WIDTH];
    index.store(&mut lanes);
    for lane in &mut lanes {
        *lane = table[*lane as usize];
    }
    V::load(&lanes)
}

/// The instructions that a batch runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Path {
    /// Plain Rust.
    Portable,
    /// Four lanes.
    Avx2,
    /// Eight lanes, with AVX-512 F, DQ and BW.
    Avx512,
}

impl Path {
    /// The slowest first.
    pub const ALL: [Path; 3] = [Path::Portable, Path::Avx2, Path::Avx512];

    /// Whether this machine has it. If not, the portable path runs in its place.
    #[inline]
    pub fn is_available(self) -> bool {
        match self {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Path::Avx2 => avx2::is_available(),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Path::Avx512 => avx512::is_available(),
            path => path == Path::Portable,
        }
    }

    /// The fastest that this machine has.
    #[inline]
    pub fn best() -> Path {
        Path::ALL
            .into_iter()
            .rfind(|path| path.is_available())
            .unwrap_or(Path::Portable)
    }

    pub(super) fn run(self, job: impl Job) {
        match self {
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Path::Avx2 => avx2::run(job),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Path::Avx512 => avx512::run(job),
            _ => portable::run(job),
        }
    }
}
