//! Picks one root of a polynomial, by exact comparisons.
//!
//! Enclosures settle all but ties. A tie between conjugates is seen from their discs; any other
//! takes a precision proportional to the product of the degrees of the quantities compared.

use std::cmp::Ordering;

use dashu_int::ops::BitTest;

use crate::ball::Ball;
use crate::budget::Budget;
use crate::embedding::real_sign;
use crate::polynomial::length;
use crate::relative::Relative;
use crate::roots::Root;
use crate::{Error, IBig, MAX_DEGREE, RBig, UBig};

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

/// A root, and a bound on its degree over Q.
pub(crate) struct Candidate {
    pub root: Root,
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

    /// A bound on the degree, for a root of degree at most d, real or not.
    fn degree(&self, d: usize) -> usize {
        d.max(d * (d - 1) / if self.is_symmetric() { 2 } else { 1 })
    }

    /// Every conjugate is below 2 to this power, if those of the root are below 2^`root_bits`.
    fn house_bits(&self, root_bits: usize) -> usize {
        match self {
            Self::Distance {
                re,
                im,
                denominator,
            } => {
                let root = UBig::ONE << (root_bits + length(&(denominator - 1)));
                2 * (root + Ball::point(re.clone(), im.clone(), 0).upper() - 1_u8).bit_len()
            }
            Self::RealPart => root_bits + 1,
        }
    }
}

/// The roots of a polynomial, as they are compared.
pub(crate) struct Contest<'a> {
    pub polynomial: &'a Relative,
    pub candidates: Vec<Candidate>,
    pub budget: &'a mut Budget,
}

impl Contest<'_> {
    /// The index of the chosen candidate.
    pub(crate) fn winner(&mut self, choice: &RootChoice) -> Result<usize, Error> {
        let all = (0..self.candidates.len()).collect();
        let scale = &self.polynomial.scale;
        if let RootChoice::Near { re, im } = choice {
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
        let size = bits + measure.house_bits(self.polynomial.root_bits()) / 2;
        self.budget.products(8, size, size)?;
        Ok(measure.of(&self.ball(k, bits)?))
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
        let mut leaders = vec![entrants[0]];
        let is_symmetric = measure.is_symmetric() && self.polynomial.is_plainly_real();
        for &k in &entrants[1..] {
            let mirrors = |&j: &usize| self.candidates[j].root.mirrors(&self.candidates[k].root);
            if is_symmetric && leaders.iter().any(mirrors) {
                leaders.push(k);
                continue;
            }
            match self.compare(k, leaders[0], measure)? {
                Ordering::Equal => leaders.push(k),
                order if order == better => leaders = vec![k],
                _ => {}
            }
        }
        Ok(leaders)
    }

    fn compare(&mut self, a: usize, b: usize, measure: &Measure) -> Result<Ordering, Error> {
        let degree = |k: usize| measure.degree(self.candidates[k].degree);
        let house = measure.house_bits(self.polynomial.root_bits()) + 1;
        let separation = (degree(a) * degree(b)).saturating_mul(house);
        real_sign(separation, |bits| {
            Ok(self
                .measure(a, measure, bits)?
                .sub(&self.measure(b, measure, bits)?))
        })
    }
}
