//! R, X and Y after each block, from the operands' exact product as polynomials in B = β^block.
//!
//! With block values xᵢ, yᵢ, pᵢ in Z[θ], and cₛ the sum of the xᵢ·yⱼ known so far with i + j = s,
//!
//! ```text
//! β^lag·R = E + Σ c_(k+t)·B^−t over t ≥ 1        E ← B·E + c_k − β^lag·p_k
//! ```
//!
//! E is exact and of fixed size, so no error is ever multiplied by B, and only K terms of the sum
//! matter. Products with a factor among the first K blocks are added as they become known. The
//! others are an on-line product that is K blocks ahead.
//!
//! Digits that have a common denominator are held without it, so E and cₛ are held times its square.

mod relaxed;
mod ring;

use numsys_plan::{BLOCK_COUNT_BITS, Convolution, MAX_LOOKAHEAD, Operands, Pair, Recurrence};
use relaxed::Relaxed;
use ring::{Ring, Short, Wide};

use super::registers::{Log, Origin, Registers};

/// `N` is the room for the coordinates of Z[θ].
#[derive(Clone, Debug)]
pub(super) struct Convolver<const N: usize> {
    blocks: u64,
    /// E, and then c_(k+1) to c_(k+K).
    coefficients: [Wide<N>; 1 + MAX_LOOKAHEAD],
    /// xⱼ and yⱼ for j below K, or 0 until they are known. Block 0 is what X and Y start from.
    early: [[Short<N>; 2]; MAX_LOOKAHEAD],
    /// X and Y.
    operands: [Pair; 2],
    /// Of the blocks from number K on.
    far: Relaxed<N>,
}

impl<const N: usize> Convolver<N> {
    #[inline(always)]
    pub fn new(recurrence: &Recurrence, plan: &Convolution, origin: &Origin) -> Self {
        let (mut early, mut operands) = ([[[0; N]; 2]; MAX_LOOKAHEAD], [Pair(0, 0); 2]);
        match (origin, recurrence.operands) {
            (Origin::Divisor(leading), _) => early[0][1] = read_integer(recurrence, plan, leading),
            (_, Operands::Constant { opposite, y, .. }) => {
                let one = plan.digit_denominator;
                operands = [if opposite { -y } else { y }, y];
                (early[0][0][0], early[0][1][0]) = (if opposite { -one } else { one }, one);
            }
            (_, Operands::Growing { .. }) => {}
        }
        Convolver {
            blocks: 0,
            coefficients: [[0; N]; 1 + MAX_LOOKAHEAD],
            early,
            operands,
            far: Relaxed::default(),
        }
    }

    /// Takes in the digits of a block. It is compiled once for each `N`.
    #[inline(never)]
    pub fn absorb_digits(
        &mut self,
        recurrence: &Recurrence,
        plan: &Convolution,
        log: &Log,
    ) -> Registers {
        let mut values = [[0; N]; 3];
        for (place, step) in log.iter().enumerate() {
            for (value, &digit) in values.iter_mut().zip(step) {
                add_digit(recurrence, plan, place, digit, value);
            }
        }
        self.absorb(recurrence, plan, values)
    }

    /// Takes in a block's values. Gives R, X and Y after it, within 2 units in each coordinate.
    #[inline(always)]
    pub fn absorb(
        &mut self,
        recurrence: &Recurrence,
        plan: &Convolution,
        [x, y, p]: [Short<N>; 3],
    ) -> Registers {
        let ring = Ring::<N>::new(plan);
        let lookahead = (plan.scales.len() / ring.degree() - 1).min(MAX_LOOKAHEAD);
        let grows = matches!(recurrence.operands, Operands::Growing { .. });
        self.blocks += u64::from(grows);
        assert!(
            self.blocks >> BLOCK_COUNT_BITS == 0,
            "the operands have outgrown the engine"
        );
        let is_early = grows && self.blocks < lookahead as u64;

        if is_early {
            self.early[self.blocks as usize][1] = y;
        }
        let settled = self.coefficients[0];
        let (times_x, times_y) = (ring.multiplier(x), ring.multiplier(y));
        for t in 0..lookahead {
            let (mut sum, [early_x, early_y]) = (self.coefficients[t + 1], &self.early[t]);
            times_x.add_to(early_y, &mut sum);
            times_y.add_to(early_x, &mut sum);
            self.coefficients[t] = sum;
        }
        let sum = &mut self.coefficients[0];
        ring.multiplier(ring.element(&plan.block_power))
            .add_to(&settled, sum);
        ring.multiplier(ring.element(&plan.lag_power))
            .add_to(&p.map(i64::wrapping_neg), sum);

        if is_early {
            self.early[self.blocks as usize][0] = x;
            let denominator = i128::from(plan.digit_denominator);
            for side in 0..2 {
                let terms = self.early[..lookahead].iter();
                let terms =
                    terms.map(|early| early[side].map(|part| i128::from(part) * denominator));
                self.operands[side] = evaluate(plan, ring, terms);
            }
        } else if grows {
            self.coefficients[lookahead] = self.push_far(&plan.polynomial, [x, y]);
        }
        let [x, y] = self.operands;
        let r = evaluate(plan, ring, self.coefficients[..=lookahead].iter().copied());
        Registers { r, x, y }
    }

    #[inline(never)]
    fn push_far(&mut self, polynomial: &[i64], next: [Short<N>; 2]) -> Wide<N> {
        self.far.push(Ring::of_polynomial(polynomial), next)
    }
}

/// Adds the value of a digit at a place of a block.
#[inline(always)]
fn add_digit<const N: usize>(
    recurrence: &Recurrence,
    plan: &Convolution,
    place: usize,
    digit: u8,
    sum: &mut Short<N>,
) {
    let degree = Ring::<N>::new(plan).degree();
    let index = place * recurrence.addends.len() + usize::from(digit);
    let pairs = plan.values.row(index, degree.div_ceil(2));
    for (at, sums) in (0..).zip(sum[..degree].chunks_mut(2)) {
        let Pair(first, second) = pairs(at);
        for (sum, part) in sums.iter_mut().zip([first, second]) {
            *sum = sum.wrapping_add(part);
        }
    }
}

/// By Horner's rule.
#[inline(always)]
fn read_integer<const N: usize>(
    recurrence: &Recurrence,
    plan: &Convolution,
    digits: &[u8],
) -> Short<N> {
    let ring = Ring::<N>::new(plan);
    let times_base = ring.multiplier(ring.element(&plan.base));
    digits.iter().fold([0; N], |value, &digit| {
        let mut shifted = [0; N];
        times_base.add_to(&value, &mut shifted);
        let mut value = shifted.map(|part| part as i64);
        add_digit(recurrence, plan, recurrence.block - 1, digit, &mut value);
        value
    })
}

/// Σ term t times β^−lag·B^−t, as a register: bits 128 to 191 of the sum of products by the scales.
#[inline(always)]
fn evaluate<const N: usize>(
    plan: &Convolution,
    ring: Ring<'_, N>,
    terms: impl Iterator<Item = Wide<N>>,
) -> Pair {
    let wide = |a: i64, b: i64| i128::from(a) * i128::from(b);
    let (mut middles, mut tops) = ([0i128; 2], [0i64; 2]);
    for (term, scales) in terms.zip(plan.scales.chunks_exact(ring.degree())) {
        for (coordinate, scale) in term.into_iter().zip(scales) {
            let low = coordinate as i64;
            let high = ((coordinate >> 64) as i64).wrapping_sub(low >> 63);
            for to in 0..1 + usize::from(plan.is_complex) {
                let [first, second, third] = scale[to];
                let middle =
                    (wide(low, second) + (wide(low, first) >> 64)).wrapping_add(wide(high, first));
                middles[to] = middles[to].wrapping_add(middle);
                tops[to] = tops[to]
                    .wrapping_add(low.wrapping_mul(third))
                    .wrapping_add(high.wrapping_mul(second));
            }
        }
    }
    Pair(tops[0], tops[1]) + Pair((middles[0] >> 64) as i64, (middles[1] >> 64) as i64)
}
