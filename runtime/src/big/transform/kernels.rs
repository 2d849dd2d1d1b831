//! The loops of the transforms, written once for any lanes. Reduction is lazy (Harvey's method).

use core::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::lanes::{Job, Lanes};
use super::primes::{Factor, Point};

/// The points that a sum of products works on at once. Every size is a multiple of it.
pub(super) const GROUP: usize = 4;
/// A product of two residues adds less than p/4 to the high half of a sum. So this many take that
/// half from below 2p to below 4p.
const PRODUCTS_BETWEEN_REDUCTIONS: usize = 8;

/// (a + w·b, a − w·b), from below 4p to below 4p.
#[inline(always)]
fn split<L: Lanes>(a: L, b: L, root: &Factor) -> (L, L) {
    let (kept, turned) = (a.below_twice(), b.times(root));
    (kept.add(turned), kept.add(L::twice_primes()).sub(turned))
}

/// (a + b, w·(a − b)), from below 2p to below 2p: the transpose of [`split`].
#[inline(always)]
fn merge<L: Lanes>(a: L, b: L, root: &Factor) -> (L, L) {
    let difference = a.add(L::twice_primes()).sub(b);
    (a.add(b).below_twice(), difference.times(root))
}

/// Two stages in one pass over `points`, of which the first has `blocks` blocks.
#[inline(always)]
fn two_stages<L: Lanes, const FORWARD: bool>(points: &mut [Point], blocks: usize) {
    let (outer, inner) = (Factor::roots(blocks), Factor::roots(2 * blocks));
    let quarter = points.len() >> (blocks.ilog2() + 2);
    let roots = outer.iter().zip(inner.as_chunks().0);
    if quarter == 1 {
        for ([a, b, c, d], (outer, inner)) in points.as_chunks_mut().0.iter_mut().zip(roots) {
            four_points::<L, FORWARD, true>([a, b, c, d], outer, inner);
        }
        return;
    }
    for (block, (outer, inner)) in points.chunks_exact_mut(4 * quarter).zip(roots) {
        let (low, high) = block.split_at_mut(2 * quarter);
        let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
        for ((a, b), (c, d)) in a.iter_mut().zip(b).zip(c.iter_mut().zip(d)) {
            four_points::<L, FORWARD, false>([a, b, c, d], outer, inner);
        }
    }
}

/// The forward transform's last stages, which are `ADJACENT`, leave residues below p.
#[inline(always)]
fn four_points<L: Lanes, const FORWARD: bool, const ADJACENT: bool>(
    points: [&mut Point; 4],
    outer: &Factor,
    [left, right]: &[Factor; 2],
) {
    let (mut a, mut b) = (L::load(points[0]), L::load(points[1]));
    let (mut c, mut d) = (L::load(points[2]), L::load(points[3]));
    if FORWARD {
        ((a, c), (b, d)) = (split(a, c, outer), split(b, d, outer));
        ((a, b), (c, d)) = (split(a, b, left), split(c, d, right));
    } else {
        ((a, b), (c, d)) = (merge(a, b, left), merge(c, d, right));
        ((a, c), (b, d)) = (merge(a, c, outer), merge(b, d, outer));
    }
    if FORWARD && ADJACENT {
        (a, b) = (a.below_twice().below_once(), b.below_twice().below_once());
        (c, d) = (c.below_twice().below_once(), d.below_twice().below_once());
    }
    (*points[0], *points[1]) = (a.store(), b.store());
    (*points[2], *points[3]) = (c.store(), d.store());
}

/// The stage with one block, which stands alone where the count of stages is odd.
#[inline(always)]
fn single_stage<L: Lanes, const FORWARD: bool>(points: &mut [Point]) {
    let root = &Factor::roots(1)[0];
    let (low, high) = points.split_at_mut(points.len() / 2);
    for (low, high) in low.iter_mut().zip(high) {
        let (a, b) = match FORWARD {
            true => split(L::load(low), L::load(high), root),
            false => merge(L::load(low), L::load(high), root),
        };
        (*low, *high) = (a.store(), b.store());
    }
}

/// See [`super::forward`].
pub(super) struct Forward<'a> {
    pub coefficients: &'a [i64],
    pub points: &'a mut [Point],
}

impl Job for Forward<'_> {
    #[inline(always)]
    fn run<L: Lanes>(self) {
        let (points, size) = (&mut *self.points, self.coefficients.len());
        let (low, high) = self.coefficients.split_at(size.min(points.len()));
        let (folded, plain) = points.split_at_mut(high.len());
        for ((point, &low), &high) in folded.iter_mut().zip(low).zip(high) {
            *point = L::montgomery(L::split(low + high, low - high)).store();
        }
        for (point, &low) in plain.iter_mut().zip(&low[high.len()..]) {
            *point = L::montgomery(L::split(low, low)).store();
        }
        points[low.len()..].fill(Point::default());

        let stages = points.len().ilog2();
        if stages % 2 == 1 {
            single_stage::<L, true>(points);
        }
        for pass in 0..stages / 2 {
            two_stages::<L, true>(points, 1 << (stages % 2 + 2 * pass));
        }
    }
}

/// See [`super::backward`].
pub(super) struct Backward<'a> {
    pub points: &'a mut [Point],
}

impl Job for Backward<'_> {
    /// This is the transpose of the forward transform, so that it needs no roots of its own. That
    /// is the inverse but for a factor, and with the coefficient −k in the place of k.
    #[inline(always)]
    fn run<L: Lanes>(self) {
        let (size, points) = (self.points.len(), self.points);
        let stages = size.ilog2();
        for pass in (0..stages / 2).rev() {
            two_stages::<L, false>(points, 1 << (stages % 2 + 2 * pass));
        }
        if stages % 2 == 1 {
            single_stage::<L, false>(points);
        }
        let scale = Factor::scale(size);
        for point in points.iter_mut() {
            let [first, second] = L::load(point).halves();
            let difference = first.add(L::twice_primes()).sub(second);
            *point = difference
                .join(first.add(second))
                .times(scale)
                .below_once()
                .store();
        }
        points[0].0.swap(0, 1);
        points[1..].reverse();
    }
}

/// See [`super::sum_of_products`].
pub(super) struct SumOfProducts<'a> {
    pub reduction: &'a [Option<Factor>],
    pub pairs: &'a [[&'a [Point]; 2]],
    pub sum: &'a mut [Point],
}

impl Job for SumOfProducts<'_> {
    /// A group of points is finished before the next is begun, so each operand leaves memory once.
    #[inline(always)]
    fn run<L: Lanes>(self) {
        let sum = self.sum.as_chunks_mut::<GROUP>().0;
        if self.reduction.len() <= 1 {
            for (at, group) in sum.iter_mut().enumerate() {
                *group = products::<L>(self.pairs, at..at + 1, 2 * at);
            }
            return;
        }
        let degree = self.reduction.len();
        let groups = sum.len() / degree;
        let mut powers: SmallVec<[_; 7]> = smallvec![[Point::default(); GROUP]; 2 * degree - 1];
        for group in 0..groups {
            let (first, powers) = (group * degree, &mut powers[..]);
            for (power, points) in powers.iter_mut().enumerate() {
                let factors =
                    first + power.saturating_sub(degree - 1)..first + degree.min(power + 1);
                *points = products::<L>(self.pairs, factors, 2 * first + power);
            }
            for top in (degree..powers.len()).rev() {
                let excess = powers[top];
                for (lower, factor) in powers[top - degree..].iter_mut().zip(self.reduction) {
                    let Some(factor) = factor else { continue };
                    for k in 0..GROUP {
                        let multiple = L::load(&excess[k]).times(factor);
                        lower[k] = L::load(&lower[k]).add(multiple).below_twice().store();
                    }
                }
            }
            for (coordinate, points) in powers[..degree].iter().enumerate() {
                sum[coordinate * groups + group] = *points;
            }
        }
    }
}

/// Over all `pairs`, and each i of `factors`: group i of the first operand times group `total` − i of
/// the second. The sum is below 2p.
#[inline(always)]
fn products<L: Lanes>(
    pairs: &[[&[Point]; 2]],
    factors: Range<usize>,
    total: usize,
) -> [Point; GROUP] {
    let mut sums = [L::zero_sums(); GROUP];
    for i in factors {
        for pairs in pairs.chunks(PRODUCTS_BETWEEN_REDUCTIONS) {
            for [a, b] in pairs {
                let (a, b) = (
                    &a.as_chunks::<GROUP>().0[i],
                    &b.as_chunks::<GROUP>().0[total - i],
                );
                for k in 0..GROUP {
                    sums[k] = L::add_product(sums[k], L::load(&a[k]), L::load(&b[k]));
                }
            }
            for sum in &mut sums {
                *sum = L::high_below_twice(*sum);
            }
        }
    }
    let mut points = [Point::default(); GROUP];
    for k in 0..GROUP {
        points[k] = L::montgomery(L::narrow(sums[k])).below_twice().store();
    }
    points
}
