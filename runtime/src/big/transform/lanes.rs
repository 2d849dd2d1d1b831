//! Eight lanes of `u32`, and arithmetic modulo the primes on them.

use super::primes::{Factor, INVERSES, MODULI, Point};

/// Work that can run on any [`Lanes`].
pub(super) trait Job {
    /// It must be inlined with all that it calls, closures too, to be compiled for `L`.
    fn run<L: Lanes>(self);
}

/// A [`Point`] in a register. Arithmetic wraps.
pub(super) trait Lanes: Copy {
    /// Eight lanes of `u64`.
    type Sums: Copy;

    fn load(point: &Point) -> Self;
    fn store(self) -> Point;
    /// The low and the high 32 bits of `first` in the first half, and of `second` in the second.
    fn split(first: i64, second: i64) -> [Self; 2];
    /// The first half twice, and the second half twice.
    fn halves(self) -> [Self; 2];
    /// The first half of `self`, and the second half of `other`.
    fn join(self, other: Self) -> Self;

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn mul_low(self, other: Self) -> Self;
    fn mul_high(self, other: Self) -> Self;

    fn zero_sums() -> Self::Sums;
    /// Takes the high 32 bits of each sum from below 4p to below 2p.
    fn high_below_twice(sums: Self::Sums) -> Self::Sums;
    /// The low and the high 32 bits.
    fn narrow(sums: Self::Sums) -> [Self; 2];
    fn add_product(sums: Self::Sums, a: Self, b: Self) -> Self::Sums;

    #[inline(always)]
    fn primes() -> Self {
        Self::load(&MODULI)
    }

    #[inline(always)]
    fn twice_primes() -> Self {
        Self::primes().add(Self::primes())
    }

    /// From below 4p to below 2p.
    #[inline(always)]
    fn below_twice(self) -> Self {
        self.min(self.sub(Self::twice_primes()))
    }

    /// From below 2p to below p.
    #[inline(always)]
    fn below_once(self) -> Self {
        self.min(self.sub(Self::primes()))
    }

    /// The product, below 2p, for any `self`.
    #[inline(always)]
    fn times(self, factor: &Factor) -> Self {
        let quotient = self.mul_high(Self::load(&factor.quotient));
        self.mul_low(Self::load(&factor.value))
            .sub(quotient.mul_low(Self::primes()))
    }

    /// `high` + `low`·2^−32, by Montgomery's method. For `high` from −p to 2p, it is below 4p.
    #[inline(always)]
    fn montgomery([low, high]: [Self; 2]) -> Self {
        let excess = low.mul_low(Self::load(&INVERSES)).mul_high(Self::primes());
        high.add(Self::twice_primes()).sub(excess)
    }
}

/// Plain Rust, which a compiler may vectorise for any processor.
#[derive(Clone, Copy)]
pub(super) struct Portable([u32; 8]);

impl Portable {
    #[inline(always)]
    fn zip(mut self, other: Portable, combine: impl Fn(u32, u32) -> u32) -> Portable {
        for lane in 0..8 {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }
}

impl Lanes for Portable {
    type Sums = [u64; 8];

    #[inline(always)]
    fn load(&Point([[a, b, c, d], [e, f, g, h]]): &Point) -> Self {
        Portable([a, b, c, d, e, f, g, h])
    }

    #[inline(always)]
    fn store(self) -> Point {
        let [a, b, c, d, e, f, g, h] = self.0;
        Point([[a, b, c, d], [e, f, g, h]])
    }

    #[inline(always)]
    fn split(first: i64, second: i64) -> [Self; 2] {
        [0, 32].map(|shift| {
            Self::load(&Point([
                [(first >> shift) as u32; 4],
                [(second >> shift) as u32; 4],
            ]))
        })
    }

    #[inline(always)]
    fn halves(self) -> [Self; 2] {
        self.store().0.map(|half| Self::load(&Point([half; 2])))
    }

    #[inline(always)]
    fn join(self, other: Self) -> Self {
        Self::load(&Point([self.store().0[0], other.store().0[1]]))
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, u32::wrapping_add)
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, u32::wrapping_sub)
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.zip(other, u32::min)
    }

    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        self.zip(other, u32::wrapping_mul)
    }

    #[inline(always)]
    fn mul_high(self, other: Self) -> Self {
        self.zip(other, |a, b| ((u64::from(a) * u64::from(b)) >> 32) as u32)
    }

    #[inline(always)]
    fn zero_sums() -> [u64; 8] {
        [0; 8]
    }

    #[inline(always)]
    fn high_below_twice(mut sums: [u64; 8]) -> [u64; 8] {
        for (sum, twice) in sums.iter_mut().zip(Self::twice_primes().0) {
            *sum = (*sum).min(sum.wrapping_sub(u64::from(twice) << 32));
        }
        sums
    }

    #[inline(always)]
    fn narrow(sums: [u64; 8]) -> [Self; 2] {
        [0, 32].map(|shift| Portable(sums.map(|sum| (sum >> shift) as u32)))
    }

    #[inline(always)]
    fn add_product(mut sums: [u64; 8], a: Self, b: Self) -> [u64; 8] {
        for (lane, sum) in sums.iter_mut().enumerate() {
            *sum += u64::from(a.0[lane]) * u64::from(b.0[lane]);
        }
        sums
    }
}
