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

use numsys_plan::{BLOCK_COUNT_BITS, Convolution, MAX_LOOKAHEAD, Operands, Pair, Plan, Recurrence};

use super::registers::{Origin, Registers};
use super::relaxed::{Product, Relation};

/// The coordinates of a + bθ. Sums wrap, so only a result needs to fit.
type Wide = [i128; 2];

#[derive(Clone, Debug, Default)]
pub(crate) struct Convolver {
    blocks: u64,
    /// E.
    settled: Wide,
    /// c_(k+1) to c_(k+K).
    pending: [Wide; MAX_LOOKAHEAD],
    /// xⱼ and yⱼ for j below K, or 0 until they are known.
    early: [[Pair; 2]; MAX_LOOKAHEAD],
    /// X and Y.
    operands: [Pair; 2],
    /// Of the blocks from number K on.
    far: Product,
}

impl Convolver {
    #[inline(always)]
    pub fn start(
        &mut self,
        plan: &Plan,
        recurrence: &Recurrence,
        convolution: &Convolution,
        origin: &Origin,
    ) {
        let last_place = convolution
            .values
            .row(recurrence.block - 1, plan.digits.len());
        let horner = |sum: Pair, &digit: &u8| {
            let [a, b] = product(convolution, convolution.base, sum);
            Pair(a as i64, b as i64) + last_place(digit)
        };
        self.early[0] = match (origin, recurrence.operands) {
            (Origin::Divisor(leading), _) => [Pair(0, 0), leading.iter().fold(Pair(0, 0), horner)],
            (_, Operands::Constant { opposite, y, .. }) => {
                self.operands = [if opposite { Pair(0, 0) - y } else { y }, y];
                [Pair(if opposite { -1 } else { 1 }, 0), Pair(1, 0)]
            }
            (_, Operands::Growing { .. }) => [Pair(0, 0); 2],
        };
    }

    /// Takes in a block's values. Gives R, X and Y after it, within 2 units in each coordinate.
    #[inline(always)]
    pub fn absorb(
        &mut self,
        recurrence: &Recurrence,
        plan: &Convolution,
        [x, y, p]: [Pair; 3],
    ) -> Registers {
        let lookahead = plan.scales.len() - 1;
        let grows = matches!(recurrence.operands, Operands::Growing { .. });
        self.blocks += u64::from(grows);
        assert!(
            self.blocks >> BLOCK_COUNT_BITS == 0,
            "the operands have outgrown any memory"
        );
        let is_early = grows && self.blocks < lookahead as u64;

        let relation = Relation {
            trace: plan.trace,
            norm: plan.norm,
        };
        let far = match plan.is_quadratic {
            _ if is_early || !grows => [0; 2],
            true => self.far.push(relation, x, y),
            false => [self.far.push_integers(x.0, y.0), 0],
        };
        if is_early {
            self.early[self.blocks as usize][1] = y;
        }
        let near = |[early_x, early_y]: [Pair; 2]| {
            sum(product(plan, x, early_y), product(plan, y, early_x))
        };
        let due = sum(self.pending[0], near(self.early[0]));
        for t in 1..lookahead {
            self.pending[t - 1] = sum(self.pending[t], near(self.early[t]));
        }
        self.pending[lookahead - 1] = far;
        let given = product(plan, plan.lag_power, Pair(0, 0) - p);
        self.settled = sum(
            wide_product(plan, plan.block_power, self.settled),
            sum(due, given),
        );

        if is_early {
            self.early[self.blocks as usize][0] = x;
            self.operands = [0, 1].map(|side| {
                let term = |t: usize| {
                    self.early
                        .get(t)
                        .map_or([0; 2], |early| widened(early[side]))
                };
                evaluate(plan, term)
            });
        }
        let [x, y] = self.operands;
        let r = evaluate(plan, |t| {
            if t == 0 {
                self.settled
            } else {
                self.pending[t - 1]
            }
        });
        Registers { r, x, y }
    }
}

#[inline(always)]
fn widened(Pair(a, b): Pair) -> Wide {
    [a.into(), b.into()]
}

#[inline(always)]
fn sum(a: Wide, b: Wide) -> Wide {
    [a[0].wrapping_add(b[0]), a[1].wrapping_add(b[1])]
}

/// `small` is no larger than a block's value, or `other` is.
#[inline(always)]
fn product(plan: &Convolution, small: Pair, other: Pair) -> Wide {
    wide_product(plan, small, widened(other))
}

#[inline(always)]
fn wide_product(plan: &Convolution, Pair(a, b): Pair, [c, d]: Wide) -> Wide {
    let times = |factor: i64, value: i128| i128::from(factor).wrapping_mul(value);
    if !plan.is_quadratic {
        return [times(a, c), 0];
    }
    sum(
        [times(a, c), times(b, c)],
        [times(-plan.norm * b, d), times(a - plan.trace * b, d)],
    )
}

/// Σ term(t)·β^−lag·B^−t as a register: bits 128 to 191 of the sum of its products by the scales.
#[inline(always)]
fn evaluate(plan: &Convolution, term: impl Fn(usize) -> Wide) -> Pair {
    let wide = |a: i64, b: i64| i128::from(a) * i128::from(b);
    let (mut middles, mut tops) = ([0i128; 2], [0i64; 2]);
    for (t, scales) in plan.scales.iter().enumerate() {
        let term = term(t);
        for from in 0..1 + usize::from(plan.is_quadratic) {
            let low = term[from] as i64;
            let high = (term[from] >> 64) as i64 - (low >> 63);
            for to in 0..2 {
                let [first, second, third] = scales[from][to];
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
