//! Picks one root of a polynomial, by exact comparisons.
//!
//! Enclosures settle all but ties. A tie between conjugates or rotations is seen from discs.
//! Any other rests on Mahler's bound: distinct roots of an integer polynomial of degree D and
//! Mahler measure M are more than D^-(D+2)/2 · M^-(D−1) apart. D is quadratic in the roots' degree.

use std::cmp::Ordering;

use crate::ball::Ball;
use crate::budget::Budget;
use crate::embedding::real_sign;
use crate::polynomial::length;
use crate::relative::Relative;
use crate::roots::{self, Root};
use crate::{Error, IBig, MAX_DEGREE, RBig, UBig};

/// Distances from a point that agree to this many bits are a tie. Such a tie is refused, so it needs
/// no proof.
const NEAR_TIE_BITS: usize = 8192;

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

/// A real algebraic integer that is computed from a root α.
enum Measure {
    /// |`denominator`·α − (`re` + `im`·i)|².
    Distance {
        re: IBig,
        im: IBig,
        denominator: IBig,
    },
    /// 2 Re α.
    RealPart,
}

impl Measure {
    fn distance(re: &RBig, im: &RBig, scale: &UBig) -> Self {
        Self::Distance {
            re: re.numerator() * im.denominator() * scale,
            im: im.numerator() * re.denominator() * scale,
            denominator: (re.denominator() * im.denominator()).into(),
        }
    }

    fn of(&self, root: &Ball) -> Ball {
        match self {
            Self::Distance {
                re,
                im,
                denominator,
            } => {
                let point = Ball::point(re << root.bits, im << root.bits, root.bits);
                let gap = root.times(denominator).sub(&point);
                gap.mul(&gap.conjugate())
            }
            Self::RealPart => root.add(&root.conjugate()),
        }
    }

    /// Whether conjugate roots measure the same.
    fn is_symmetric(&self) -> bool {
        !matches!(self, Self::Distance { im, .. } if !im.is_zero())
    }

    /// Take a monic integer polynomial of degree d whose Mahler measure is at most 2^`mahler`.
    /// This measure, with any two of its roots for α and conj(α), gives the roots of another:
    /// here are its degree, and the bits in its Mahler measure.
    fn pair_polynomial(&self, d: usize, mahler: usize) -> (usize, usize) {
        let mahler = mahler + d * self.growth_bits();
        if self.is_symmetric() {
            (d * (d + 1) / 2, (d + 1) * mahler)
        } else {
            (d * d, 2 * d * mahler)
        }
    }

    /// The measure of α and α′ is at most 4^this · max(1, |α|) · max(1, |α′|) in modulus.
    fn growth_bits(&self) -> usize {
        match self {
            Self::Distance {
                re,
                im,
                denominator,
            } => length(&(denominator + Ball::point(re.clone(), im.clone(), 0).upper() - 1_u8)),
            Self::RealPart => 1,
        }
    }
}

/// The roots of a polynomial, as they are compared.
struct Contest<'a> {
    polynomial: &'a Relative,
    candidates: Vec<Candidate>,
    mahler_bits: Option<usize>,
    budget: &'a mut Budget,
}

/// The chosen one of `candidates`, which are all the roots of `polynomial`.
pub(crate) fn choose(
    polynomial: &Relative,
    candidates: Vec<Candidate>,
    choice: &RootChoice,
    budget: &mut Budget,
) -> Result<Root, Error> {
    let mut contest = Contest {
        polynomial,
        candidates,
        mahler_bits: None,
        budget,
    };
    let winner = contest.winner(choice)?;
    Ok(contest.candidates.swap_remove(winner).root)
}

impl Contest<'_> {
    fn winner(&mut self, choice: &RootChoice) -> Result<usize, Error> {
        let all = (0..self.candidates.len()).collect();
        let scale = &self.polynomial.scale;
        if let RootChoice::Near { re, im } = choice {
            let bits =
                |part: &RBig| length(part.numerator()) + length(&part.denominator().clone().into());
            self.budget
                .products(8, bits(re) + bits(im), bits(re) + bits(im))?;
            let distance = Measure::distance(re, im, scale);
            let nearest = self.extremes(all, &distance, Ordering::Less, false)?;
            let &[first, second, ..] = nearest.as_slice() else {
                return Ok(nearest[0]);
            };
            let (first, second) = (self.approximate(first)?, self.approximate(second)?);
            let (first, second) = if first < second {
                (second, first)
            } else {
                (first, second)
            };
            return Err(Error::AmbiguousRoot { first, second });
        }
        let modulus = Measure::distance(&RBig::ZERO, &RBig::ZERO, scale);
        let largest = self.extremes(all, &modulus, Ordering::Greater, true)?;
        let rightmost = self.extremes(largest, &Measure::RealPart, Ordering::Greater, true)?;
        let &[first, second] = rightmost.as_slice() else {
            return Ok(rightmost[0]);
        };
        // The two are conjugate and distinct, so neither is real.
        let sign = real_sign(usize::MAX / 2, |bits| Ok(self.ball(first, bits)?.swapped()))?;
        Ok(if sign.is_gt() { first } else { second })
    }

    fn ball(&mut self, k: usize, bits: usize) -> Result<Ball, Error> {
        self.candidates[k]
            .root
            .refine(self.polynomial, bits, self.budget)
    }

    fn measure(&mut self, k: usize, measure: &Measure, bits: usize) -> Result<Ball, Error> {
        let root = self.ball(k, bits)?;
        let size = root.size() + measure.growth_bits();
        self.budget.products(8, size, size)?;
        Ok(measure.of(&root))
    }

    /// The root for a message, with 0 for a part that cannot be told from it.
    fn approximate(&mut self, k: usize) -> Result<(f64, f64), Error> {
        let ball = self.ball(k, 1200)?.over(&self.polynomial.scale);
        let (re, im) = ball.to_f64();
        // Adding 0 turns −0 into 0.
        Ok((re + 0.0, im + 0.0))
    }

    /// All of `entrants` whose measure is greatest, or least. If `wins_ties`, one of them will be
    /// chosen, so there is no use in going on when none has a small degree.
    fn extremes(
        &mut self,
        entrants: Vec<usize>,
        measure: &Measure,
        better: Ordering,
        wins_ties: bool,
    ) -> Result<Vec<usize>, Error> {
        // Drop clear losers first, so that no tie among them is ever proved.
        let mut scores = Vec::new();
        for k in entrants {
            let ball = self.measure(k, measure, 64)?;
            scores.push((
                k,
                if better.is_gt() { ball.re } else { -ball.re },
                ball.radius,
            ));
        }
        let floor = scores.iter().map(|(_, score, radius)| score - radius).max();
        scores.retain(|(_, score, radius)| Some(score + radius) >= floor);
        let mut entrants: Vec<usize> = scores.into_iter().map(|(k, ..)| k).collect();
        // Ties with a leader of low degree are the cheapest to prove.
        entrants.sort_by_key(|&k| self.candidates[k].degree);
        if wins_ties && self.candidates[entrants[0]].degree > MAX_DEGREE {
            return Err(Error::DegreeTooLarge);
        }
        if entrants.len() == 1 {
            return Ok(entrants);
        }
        let is_symmetric = measure.is_symmetric() && self.polynomial.is_real(self.budget)?;
        let witnesses = self.witnesses(&entrants, measure)?;
        let are_twins = |a: &Root, b: &Root| a.is(b) || (is_symmetric && a.mirrors(b));
        // The first is far more than the budget allows, and leaves room for sums on any platform.
        let most_bits = if wins_ties {
            usize::MAX / 2
        } else {
            NEAR_TIE_BITS
        };
        let mut leaders = vec![0];
        for k in 1..entrants.len() {
            let order = if leaders
                .iter()
                .any(|&j| are_twins(&witnesses[j], &witnesses[k]))
            {
                Ordering::Equal
            } else {
                // Unproved ties are not transitive, so a new leader must beat all the others.
                let mut order = better;
                for &j in &leaders {
                    if order == better {
                        order = self.compare(entrants[k], entrants[j], measure, most_bits)?;
                    }
                }
                order
            };
            match order {
                Ordering::Equal => leaders.push(k),
                order if order == better => leaders = vec![k],
                _ => {}
            }
        }
        Ok(leaders.into_iter().map(|k| entrants[k]).collect())
    }

    /// For each entrant α, a root that determines its measure: αᵏ for the modulus of a root of
    /// q(xᵏ) or x·q(xᵏ), and α itself otherwise.
    fn witnesses(&mut self, entrants: &[usize], measure: &Measure) -> Result<Vec<Root>, Error> {
        let (exponent, deflated) = self.polynomial.deflated();
        let is_modulus =
            matches!(measure, Measure::Distance { re, im, .. } if re.is_zero() && im.is_zero());
        if exponent == 1 || !is_modulus {
            return Ok(entrants
                .iter()
                .map(|&k| self.candidates[k].root.clone())
                .collect());
        }
        let powers = roots::isolate(&deflated, self.budget)?;
        let witness = |&k: &usize| {
            roots::identify(powers.clone(), |bits| {
                let root = self.ball(k, bits)?;
                self.budget
                    .products(4 * exponent, exponent * root.size(), root.size())?;
                Ok((1..exponent).fold(root.clone(), |power, _| power.mul(&root)))
            })
        };
        entrants.iter().map(witness).collect()
    }

    /// A bound on the bits in the Mahler measure of any root: by Landau's inequality, the
    /// Euclidean length of a polynomial that has them all.
    fn mahler_bits(&mut self) -> Result<usize, Error> {
        if let Some(bits) = self.mahler_bits {
            return Ok(bits);
        }
        let norm = self.polynomial.norm(0, self.budget)?.polynomial;
        let square: IBig = norm.iter().map(|c| c * c).sum();
        Ok(*self.mahler_bits.insert(length(&square).div_ceil(2)))
    }

    /// Measures that agree to `most_bits` count as equal.
    fn compare(
        &mut self,
        a: usize,
        b: usize,
        measure: &Measure,
        most_bits: usize,
    ) -> Result<Ordering, Error> {
        let mahler = self.mahler_bits()?;
        let (first, second) = (&self.candidates[a], &self.candidates[b]);
        let mut pairs = vec![measure.pair_polynomial(first.degree, mahler)];
        if first.factor != second.factor || first.degree > MAX_DEGREE {
            pairs.push(measure.pair_polynomial(second.degree, mahler));
        }
        let degree: usize = pairs.iter().map(|pair| pair.0).sum();
        let mahler: usize = pairs.iter().map(|pair| pair.1).sum();
        let separation = (mahler.saturating_add(degree.ilog2() as usize + 1))
            .saturating_mul(degree)
            .min(most_bits);
        real_sign(separation, |bits| {
            Ok(self
                .measure(a, measure, bits)?
                .sub(&self.measure(b, measure, bits)?))
        })
    }
}
