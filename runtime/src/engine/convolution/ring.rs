//! Arithmetic in Z[θ] on machine words. It wraps, so only a result needs to fit.
//!
//! `N` is the room for coordinates. Up to [`LARGEST_FIXED_DEGREE`] it is also the degree, so that
//! every loop unrolls. Above that, the coordinates past the degree are 0.

use numsys_plan::Convolution;

const LARGEST_FIXED_DEGREE: usize = 4;

/// The coordinates of a block's value, or of a constant.
pub(super) type Short<const N: usize> = [i64; N];
/// The coordinates of a sum of products.
pub(super) type Wide<const N: usize> = [i128; N];

#[derive(Clone, Copy, Debug)]
pub(super) struct Ring<'a, const N: usize> {
    /// As in [`Convolution`].
    polynomial: &'a [i64],
}

/// The product by one number. Row j is that number times θ^j.
pub(super) struct Multiplier<const N: usize> {
    rows: [Short<N>; N],
    degree: usize,
}

impl<'a, const N: usize> Ring<'a, N> {
    #[inline(always)]
    pub fn new(plan: &'a Convolution) -> Self {
        Ring::of_polynomial(&plan.polynomial)
    }

    #[inline(always)]
    pub fn of_polynomial(polynomial: &'a [i64]) -> Self {
        Ring { polynomial }
    }

    #[inline(always)]
    pub fn degree(self) -> usize {
        match N <= LARGEST_FIXED_DEGREE {
            true => N,
            false => self.polynomial.len().min(N),
        }
    }

    #[inline(always)]
    pub fn polynomial(self) -> &'a [i64] {
        &self.polynomial[..self.degree()]
    }

    #[inline(always)]
    pub fn element(self, coordinates: &[i64]) -> Short<N> {
        let mut element = [0; N];
        element[..self.degree()].copy_from_slice(&coordinates[..self.degree()]);
        element
    }

    #[inline(always)]
    pub fn multiplier(self, factor: Short<N>) -> Multiplier<N> {
        let (degree, mut rows) = (self.degree(), [factor; N]);
        for j in 1..degree {
            let (earlier, top) = (rows[j - 1], rows[j - 1][degree - 1]);
            for (i, coefficient) in self.polynomial().iter().enumerate() {
                let shifted = if i == 0 { 0 } else { earlier[i - 1] };
                rows[j][i] = shifted.wrapping_sub(top.wrapping_mul(*coefficient));
            }
        }
        Multiplier { rows, degree }
    }

    /// `constant`·`value`, which must fit machine words.
    #[inline(always)]
    pub fn product(self, constant: Short<N>, value: Short<N>) -> Short<N> {
        if constant == core::array::from_fn(|i| i64::from(i == 0)) {
            return value;
        }
        let mut product = [0; N];
        self.multiplier(constant).add_to(&value, &mut product);
        core::array::from_fn(|i| product[i] as i64)
    }

    /// The sum of the products of `pairs`. It is reduced by θ's polynomial only once.
    #[inline(always)]
    pub fn sum_of_products<'b>(
        self,
        pairs: impl Iterator<Item = [[&'b Short<N>; 2]; 2]>,
        last: Option<[&Short<N>; 2]>,
    ) -> Wide<N> {
        let (degree, mut powers) = (self.degree(), [[0i128; N]; 2]);
        let powers = powers.as_flattened_mut();
        let mut add = |[a, b]: [&Short<N>; 2]| {
            let wide = |a: i64, b: i64| i128::from(a) * i128::from(b);
            if N == 2 {
                // Karatsuba's three products: the middle one is corrected below.
                powers[0] += wide(a[0], b[0]);
                powers[1] += wide(a[0] + a[N - 1], b[0] + b[N - 1]);
                powers[N] += wide(a[N - 1], b[N - 1]);
                return;
            }
            for i in 0..degree {
                for j in 0..degree {
                    powers[i + j] += wide(a[i], b[j]);
                }
            }
        };
        for [first, second] in pairs {
            add(first);
            add(second);
        }
        if let Some(last) = last {
            add(last);
        }
        if N == 2 {
            powers[1] -= powers[0] + powers[N];
        }
        for top in (degree..2 * degree - 1).rev() {
            let excess = core::mem::take(&mut powers[top]);
            for (i, &coefficient) in self.polynomial().iter().enumerate() {
                let lower = &mut powers[top - degree + i];
                *lower = lower.wrapping_sub(excess.wrapping_mul(coefficient.into()));
            }
        }
        core::array::from_fn(|i| powers[i])
    }
}

impl<const N: usize> Multiplier<N> {
    /// Adds the product by `value` to `sum`.
    #[inline(always)]
    pub fn add_to<T: Copy + Into<i128>>(&self, value: &[T; N], sum: &mut Wide<N>) {
        for (i, sum) in sum[..self.degree].iter_mut().enumerate() {
            for (row, &coordinate) in self.rows[..self.degree].iter().zip(value) {
                *sum = sum.wrapping_add(i128::from(row[i]).wrapping_mul(coordinate.into()));
            }
        }
    }
}
