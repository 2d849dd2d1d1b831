//! One lane in plain Rust. A tile still interleaves its operations, which hides their latency.

use super::{BYTE_TABLE, Job, Vector};

#[inline(never)]
pub(super) fn run(job: impl Job) {
    job.run::<Single>();
}

#[derive(Clone, Copy)]
struct Single(i64);

/// Methods that are one operator on floats.
macro_rules! floats {
    ($($name:ident = $operator:tt),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            let result = f64::from_bits(self.0 as u64) $operator f64::from_bits(other.0 as u64);
            Single(result.to_bits() as i64)
        }
    )*};
}

impl Vector for Single {
    const WIDTH: usize = 1;
    const QUICK_INTEGERS: usize = usize::MAX;
    type Wide = i128;

    #[inline(always)]
    fn splat(value: i64) -> Self {
        Single(value)
    }

    #[inline(always)]
    fn load(from: &[i64]) -> Self {
        Single(from[0])
    }

    #[inline(always)]
    fn store(self, to: &mut [i64]) {
        to[0] = self.0;
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Single(self.0.wrapping_add(other.0))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Single(self.0.wrapping_sub(other.0))
    }

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Single(self.0.wrapping_mul(other.0))
    }

    #[inline(always)]
    fn mul_short(self, other: Self) -> Self {
        self.mul(other)
    }

    #[inline(always)]
    fn mul_halves(self, other: Self) -> Self {
        self.mul(other)
    }

    #[inline(always)]
    fn add_signed(self, sign: Self, value: Self) -> Self {
        self.add(sign.mul(value))
    }

    #[inline(always)]
    fn shift_up(self, bits: u32) -> Self {
        Single(self.0 << bits)
    }

    #[inline(always)]
    fn shift_down(self, bits: u32) -> Self {
        Single((self.0 as u64 >> bits) as i64)
    }

    #[inline(always)]
    fn shift_signed(self, bits: u32) -> Self {
        Single(self.0 >> bits)
    }

    #[inline(always)]
    fn mul_wide(self, other: Self) -> i128 {
        i128::from(self.0) * i128::from(other.0)
    }

    #[inline(always)]
    fn add_wide(a: i128, b: i128) -> i128 {
        a + b
    }

    #[inline(always)]
    fn sub_wide(a: i128, b: i128) -> i128 {
        a - b
    }

    #[inline(always)]
    fn narrow(wide: i128, shift: u32) -> Self {
        Single((wide >> shift) as i64)
    }

    #[inline(always)]
    fn to_float(self) -> Self {
        Single((self.0 as f64).to_bits() as i64)
    }

    floats!(float_add = +, float_sub = -, float_mul = *, float_div = /);

    #[inline(always)]
    fn byte(self, place: usize) -> Self {
        Single(self.0 >> (8 * place) & 0xff)
    }

    #[inline(always)]
    fn pick_integer(self, table: &[i64], _: usize) -> Self {
        Single(table[self.0 as usize])
    }

    #[inline(always)]
    fn pick_byte(self, table: &[u8; BYTE_TABLE], _: usize) -> Self {
        Single(table[self.0 as usize % BYTE_TABLE].into())
    }
}
