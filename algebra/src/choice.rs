//! Picks one root of a polynomial, by exact comparisons of a [`Score`] such as the modulus.
//!
//! Enclosures settle all but ties. A tie between complex conjugates, or between roots that differ by
//! a root of unity, is seen from their isolating discs. Any other rests on Mahler's bound: distinct
//! roots of an integer polynomial of degree D and Mahler measure M are more than
//! D^-(D+2)/2 · M^-(D−1) apart. D is quadratic in the roots' degree, so such a tie can cost many
//! thousands of bits, and is proved only between roots that may be chosen.

use std::cmp::Ordering;

use crate::ball::FixedBall;
use crate::budget::Budget;
use crate::embedding::{FIRST_BITS, NEVER_ZERO, real_sign};
use crate::polynomial::bit_length;
use crate::relative::RelativePolynomial;
use crate::roots::{self, Root};
use crate::score::{PolynomialSize, Score};
use crate::{Error, IBig, MAX_DEGREE, RBig};

/// Distances from a point that agree to this many bits are a tie. Such a tie is refused, so it needs
/// no proof.
const NEAR_TIE_BITS: usize = 8192;
/// The precision of a root in a message. Its error underflows in an `f64`, so a part of 0 shows as 0.
const MESSAGE_BITS: usize = 1200;

/// Which root of a polynomial is meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RootChoice {
    /// The root of largest modulus; among those, of largest real part; among those, the one with
    /// a positive imaginary part.
    Dominant,
    /// The root nearest to a point. A tie is an [`Error::AmbiguousRoot`].
    Near {
        /// The point's real part.
        re: RBig,
        /// Its imaginary part.
        im: RBig,
    },
}

/// A root, with its factor of the norm. Roots with the same factor of at most `MAX_DEGREE` are
/// conjugate over Q.
pub(crate) struct Candidate {
    pub root: Root,
    pub factor: usize,
    /// The factor's degree, which bounds the root's.
    pub degree: usize,
}

/// Which scores are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// The greatest. A later rule will choose among tied roots, so each tie must be proved.
    Greatest,
    /// The least. A tie will be refused, so it needs no proof.
    UniqueLeast,
}

/// The roots of a polynomial, as they are compared.
struct Chooser<'a> {
    polynomial: &'a RelativePolynomial,
    candidates: Vec<Candidate>,
    /// Computed at the first tie that needs it.
    mahler_bits: Option<usize>,
    budget: &'a mut Budget,
}

/// The chosen one of `candidates`, which are all the roots of `polynomial`.
pub(crate) fn choose(
    polynomial: &RelativePolynomial,
    candidates: Vec<Candidate>,
    choice: &RootChoice,
    budget: &mut Budget,
) -> Result<Root, Error> {
    let mut chooser = Chooser {
        polynomial,
        candidates,
        mahler_bits: None,
        budget,
    };
    let chosen = match choice {
        RootChoice::Dominant => chooser.dominant()?,
        RootChoice::Near { re, im } => chooser.nearest(re, im)?,
    };
    Ok(chooser.candidates.swap_remove(chosen).root)
}

impl Chooser<'_> {
    fn dominant(&mut self) -> Result<usize, Error> {
        let all = (0..self.candidates.len()).collect();
        let modulus = Score::distance(&RBig::ZERO, &RBig::ZERO, &self.polynomial.scale);
        let largest = self.best(all, &modulus, Goal::Greatest)?;
        let rightmost = self.best(largest, &Score::RealPart, Goal::Greatest)?;
        let &[first, second] = rightmost.as_slice() else {
            return Ok(rightmost[0]);
        };
        // The two are conjugate and distinct, so neither is real.
        let sign = real_sign(NEVER_ZERO, |bits| Ok(self.ball(first, bits)?.swapped()))?;
        Ok(if sign.is_gt() { first } else { second })
    }

    fn nearest(&mut self, re: &RBig, im: &RBig) -> Result<usize, Error> {
        let bits = |part: &RBig| {
            bit_length(part.numerator()) + bit_length(&part.denominator().clone().into())
        };
        let size = bits(re) + bits(im);
        self.budget.products(8, size, size)?;
        let all = (0..self.candidates.len()).collect();
        let distance = Score::distance(re, im, &self.polynomial.scale);
        let nearest = self.best(all, &distance, Goal::UniqueLeast)?;
        let &[first, second, ..] = nearest.as_slice() else {
            return Ok(nearest[0]);
        };
        let (first, second) = (self.approximate(first)?, self.approximate(second)?);
        let (first, second) = if first < second {
            (second, first)
        } else {
            (first, second)
        };
        Err(Error::AmbiguousRoot { first, second })
    }

    fn ball(&mut self, k: usize, bits: usize) -> Result<FixedBall, Error> {
        self.candidates[k]
            .root
            .refine(self.polynomial, bits, self.budget)
    }

    fn score(&mut self, k: usize, score: &Score, bits: usize) -> Result<FixedBall, Error> {
        let root = self.ball(k, bits)?;
        let size = root.size() + score.growth_bits();
        self.budget.products(8, size, size)?;
        Ok(score.of(&root))
    }

    /// The root for a message, with 0 for a part that cannot be told from it.
    fn approximate(&mut self, k: usize) -> Result<(f64, f64), Error> {
        let ball = self
            .ball(k, MESSAGE_BITS)?
            .divided_by(&self.polynomial.scale);
        let (re, im) = ball.to_f64();
        // Adding 0 turns −0 into 0.
        Ok((re + 0.0, im + 0.0))
    }

    /// All of the candidates `among` whose score meets the goal.
    fn best(&mut self, among: Vec<usize>, score: &Score, goal: Goal) -> Result<Vec<usize>, Error> {
        let mut close = self.close_to_best(among, score, goal)?;
        // Ties with a root of low degree are the cheapest to prove.
        close.sort_by_key(|&k| self.candidates[k].degree);
        if goal == Goal::Greatest && self.candidates[close[0]].degree > MAX_DEGREE {
            return Err(Error::DegreeTooLarge);
        }
        if close.len() == 1 {
            return Ok(close);
        }
        let is_symmetric = score.is_symmetric() && self.polynomial.is_real(self.budget)?;
        let keys = self.score_keys(&close, score)?;
        let is_plain_tie = |a: &Root, b: &Root| a.is_same(b) || (is_symmetric && a.mirrors(b));
        let (better, most_bits) = match goal {
            Goal::Greatest => (Ordering::Greater, NEVER_ZERO),
            Goal::UniqueLeast => (Ordering::Less, NEAR_TIE_BITS),
        };
        // The places in `close` of the best so far.
        let mut best = vec![0];
        for k in 1..close.len() {
            let mut order = better;
            if best.iter().any(|&j| is_plain_tie(&keys[j], &keys[k])) {
                order = Ordering::Equal;
            }
            // Unproved ties are not transitive, so a new best must beat each of the others.
            for &j in &best {
                if order == better {
                    order = self.compare(close[k], close[j], score, most_bits)?;
                }
            }
            if order == better {
                best = vec![k];
            } else if order.is_eq() {
                best.push(k);
            }
        }
        Ok(best.into_iter().map(|k| close[k]).collect())
    }

    /// Without those that one enclosure shows to be worse than another, so that no tie among them is
    /// ever proved.
    fn close_to_best(
        &mut self,
        among: Vec<usize>,
        score: &Score,
        goal: Goal,
    ) -> Result<Vec<usize>, Error> {
        let mut balls = Vec::new();
        for &k in &among {
            let ball = self.score(k, score, FIRST_BITS)?;
            balls.push(match goal {
                Goal::Greatest => ball,
                Goal::UniqueLeast => ball.times(&IBig::NEG_ONE),
            });
        }
        let floor = balls.iter().map(|ball| &ball.re - &ball.radius).max();
        let is_close = |ball: &FixedBall| Some(&ball.re + &ball.radius) >= floor;
        let scored = among.into_iter().zip(&balls);
        Ok(scored
            .filter(|(_, ball)| is_close(ball))
            .map(|(k, _)| k)
            .collect())
    }

    /// For each candidate α of `among`, a root that determines its score: αᵏ for the modulus of a
    /// root of q(xᵏ) or x·q(xᵏ), and α itself otherwise.
    fn score_keys(&mut self, among: &[usize], score: &Score) -> Result<Vec<Root>, Error> {
        let (exponent, deflated) = self.polynomial.deflated();
        if exponent == 1 || !score.is_modulus() {
            return Ok(among
                .iter()
                .map(|&k| self.candidates[k].root.clone())
                .collect());
        }
        let powers = roots::isolate(&deflated, self.budget)?;
        let key = |&k: &usize| {
            roots::identify(powers.clone(), |bits| {
                let root = self.ball(k, bits)?;
                self.budget
                    .products(4 * exponent, exponent * root.size(), root.size())?;
                Ok((1..exponent).fold(root.clone(), |power, _| power.mul(&root)))
            })
        };
        among.iter().map(key).collect()
    }

    /// A bound on the bits in the Mahler measure of any root: by Landau's inequality, the
    /// Euclidean length of a polynomial that has them all.
    fn mahler_bits(&mut self) -> Result<usize, Error> {
        if let Some(bits) = self.mahler_bits {
            return Ok(bits);
        }
        let norm = self.polynomial.norm(0, self.budget)?.polynomial;
        let square: IBig = norm.iter().map(|c| c * c).sum();
        Ok(*self.mahler_bits.insert(bit_length(&square).div_ceil(2)))
    }

    /// How the scores of two candidates compare. Those that agree to `most_bits` count as equal.
    fn compare(
        &mut self,
        a: usize,
        b: usize,
        score: &Score,
        most_bits: usize,
    ) -> Result<Ordering, Error> {
        let mahler_bits = self.mahler_bits()?;
        let (first, second) = (&self.candidates[a], &self.candidates[b]);
        let size = |degree| {
            score.polynomial(PolynomialSize {
                degree,
                mahler_bits,
            })
        };
        // Both scores are roots of one polynomial, or of the product of two.
        let mut both = size(first.degree);
        if first.factor != second.factor || first.degree > MAX_DEGREE {
            both = both.times(size(second.degree));
        }
        let separation = both.root_separation().min(most_bits);
        real_sign(separation, |bits| {
            Ok(self
                .score(a, score, bits)?
                .sub(&self.score(b, score, bits)?))
        })
    }
}
