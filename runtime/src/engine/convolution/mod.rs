//! R, X and Y after each block, from the operands' exact products as polynomials in B = β^block.
//!
//! Take block values xᵢ, yᵢ, pᵢ in Z[θ]. Let cₛ be the sum, over all products c·X·Y, of the c·xᵢ·yⱼ
//! known so far with i + j = s, and let lₖ be the sum of the c·xₖ of the linear terms. Then
//!
//! ```text
//! β^lag·R = E + Σ c_(k+t)·B^−t over t ≥ 1        E ← B·E + c_k + l_k − β^lag·p_k
//! ```
//!
//! E is exact and of fixed size, so no error is ever multiplied by B, and only K terms of the sum
//! matter. Products with a factor among the first K blocks are added as they become known. The
//! others are an on-line product that is K blocks ahead.
//!
//! Digits and coefficients are held without their common denominators, so E and cₛ are held times
//! that of the coefficients and the square of that of the digits.

mod relaxed;
mod ring;

use numsys_plan::{BLOCK_COUNT_BITS, Convolution, MAX_LOOKAHEAD, Pair, Recurrence};
use relaxed::Relaxed;
use ring::{Ring, Short, Wide};
use smallvec::{SmallVec, smallvec};

use super::registers::{Log, Origin};

/// `N` is the room for the coordinates of Z[θ].
#[derive(Clone, Debug)]
pub(super) struct Convolver<const N: usize> {
    blocks: u64,
    /// E, and then c_(k+1) to c_(k+K).
    coefficients: [Wide<N>; 1 + MAX_LOOKAHEAD],
    /// For each product.
    factors: SmallVec<[Factors<N>; 1]>,
    /// Of the blocks from number K on.
    far: Relaxed<N>,
}

/// The beginnings of the two factors of a product.
#[derive(Clone, Debug)]
struct Factors<const N: usize> {
    /// xⱼ and yⱼ for j below K, or 0 until they are known. Block 0 is what X and Y start from.
    early: [[Short<N>; 2]; MAX_LOOKAHEAD],
    /// X and Y.
    registers: [Pair; 2],
}

impl<const N: usize> Convolver<N> {
    #[inline(always)]
    pub fn new(recurrence: &Recurrence, plan: &Convolution, origin: &Origin) -> Self {
        let zeros = Factors {
            early: [[[0; N]; 2]; MAX_LOOKAHEAD],
            registers: [Pair(0, 0); 2],
        };
        let mut convolver = Convolver {
            blocks: 0,
            coefficients: [[0; N]; 1 + MAX_LOOKAHEAD],
            factors: smallvec![zeros; recurrence.products.len()],
            far: Relaxed::new(recurrence.products.len()),
        };
        match origin {
            Origin::Zero => {}
            Origin::Divisor(leading) => {
                convolver.factors[0].early[0][1] = read_integer(recurrence, plan, leading);
            }
            Origin::Root { root, radicand } => {
                let (ring, root) = (Ring::<N>::new(plan), read_integer(recurrence, plan, root));
                convolver.factors[0].early[0] = [root; 2];
                let negated = read_wide_integer(recurrence, plan, radicand).map(i128::wrapping_neg);
                let exact = &mut convolver.coefficients[0];
                (ring.multiplier(ring.element(&plan.lag_power))).add_to(&negated, exact);
                ring.multiplier(root).add_to(&root, exact);
            }
        }
        convolver
    }

    /// Takes in the digits of a block, gives R, and sets `operands`. It is compiled once for each `N`.
    #[inline(never)]
    pub fn absorb_digits(
        &mut self,
        recurrence: &Recurrence,
        plan: &Convolution,
        log: Log<'_>,
        operands: &mut [Pair],
    ) -> Pair {
        let value = |digits: &[u8]| {
            let mut value = [0; N];
            for (place, &digit) in digits.iter().enumerate() {
                add_digit(recurrence, plan, place, digit, &mut value);
            }
            value
        };
        let subtracted = value(log.subtracted);
        let r = self.absorb(recurrence, plan, |at| value(log.string(at)), subtracted);
        self.hand_down(recurrence, operands);
        r
    }

    /// Takes in a block's `value` of each string, and that of p. Gives R after it, within 2 units in
    /// each coordinate.
    #[inline(always)]
    pub fn absorb(
        &mut self,
        recurrence: &Recurrence,
        plan: &Convolution,
        value: impl Fn(usize) -> Short<N>,
        subtracted: Short<N>,
    ) -> Pair {
        let (ring, products) = (Ring::<N>::new(plan), recurrence.products.len());
        let lookahead = (plan.scales.len() / ring.degree() - 1).min(MAX_LOOKAHEAD);
        let coefficient = |term: usize| ring.element(&plan.coefficients[term * ring.degree()..]);
        self.blocks += u64::from(products > 0);
        assert!(
            self.blocks >> BLOCK_COUNT_BITS == 0,
            "the operands have outgrown the engine"
        );
        let early_block = Some(self.blocks as usize).filter(|&block| block < lookahead);

        let mut sums = [[0; N]; MAX_LOOKAHEAD];
        sums[..lookahead].copy_from_slice(&self.coefficients[1..=lookahead]);
        for (term, factors) in self.factors[..products].iter_mut().enumerate() {
            let [x, y] = [value(2 * term), value(2 * term + 1)];
            if let Some(block) = early_block {
                factors.early[block][1] = y;
            }
            let scaled_x = ring.product(coefficient(term), x);
            let scaled_y = ring.product(coefficient(term), y);
            let (times_x, times_y) = (ring.multiplier(scaled_x), ring.multiplier(scaled_y));
            for (sum, [early_x, early_y]) in sums[..lookahead].iter_mut().zip(&factors.early) {
                times_x.add_to(early_y, sum);
                times_y.add_to(early_x, sum);
            }
            match early_block {
                Some(block) => {
                    factors.early[block][0] = x;
                    factors.renew_registers(plan, ring, lookahead);
                }
                None => self.far.take_in(term, [scaled_x, y]),
            }
        }
        for term in 0..recurrence.linear.len() {
            (ring.multiplier(coefficient(products + term)))
                .add_to(&value(2 * products + term), &mut sums[0]);
        }
        ring.multiplier(ring.element(&plan.block_power))
            .add_to(&self.coefficients[0], &mut sums[0]);
        ring.multiplier(ring.element(&plan.lag_power))
            .add_to(&subtracted.map(i64::wrapping_neg), &mut sums[0]);

        self.coefficients[..lookahead].copy_from_slice(&sums[..lookahead]);
        if early_block.is_none() {
            self.coefficients[lookahead] = self.next_far(&plan.polynomial);
        }
        evaluate(plan, ring, self.coefficients[..=lookahead].iter().copied())
    }

    /// Sets X and Y of each product in turn, within 2 units in each coordinate.
    #[inline(always)]
    pub fn hand_down(&self, recurrence: &Recurrence, operands: &mut [Pair]) {
        let factors = &self.factors[..recurrence.products.len()];
        for (operands, factors) in operands.as_chunks_mut().0.iter_mut().zip(factors) {
            *operands = factors.registers;
        }
    }

    #[inline(never)]
    fn next_far(&mut self, polynomial: &[i64]) -> Wide<N> {
        self.far.next(Ring::of_polynomial(polynomial))
    }
}

impl<const N: usize> Factors<N> {
    #[inline(always)]
    fn renew_registers(&mut self, plan: &Convolution, ring: Ring<'_, N>, lookahead: usize) {
        let denominator =
            i128::from(plan.digit_denominator) * i128::from(plan.coefficient_denominator);
        for side in 0..2 {
            let terms = self.early[..lookahead].iter();
            let terms = terms.map(|early| early[side].map(|part| i128::from(part) * denominator));
            self.registers[side] = evaluate(plan, ring, terms);
        }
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

/// For digits whose value fits a machine word in each coordinate.
#[inline(always)]
fn read_integer<const N: usize>(
    recurrence: &Recurrence,
    plan: &Convolution,
    digits: &[u8],
) -> Short<N> {
    read_wide_integer(recurrence, plan, digits).map(|part| part as i64)
}

/// By Horner's rule.
#[inline(always)]
fn read_wide_integer<const N: usize>(
    recurrence: &Recurrence,
    plan: &Convolution,
    digits: &[u8],
) -> Wide<N> {
    let ring = Ring::<N>::new(plan);
    let times_base = ring.multiplier(ring.element(&plan.base));
    digits.iter().fold([0; N], |value, &digit| {
        let mut last = [0; N];
        add_digit(recurrence, plan, recurrence.block - 1, digit, &mut last);
        let mut next = last.map(i128::from);
        times_base.add_to(&value, &mut next);
        next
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
