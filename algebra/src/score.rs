//! The quantities by which roots are compared, and how close two of them can be without a tie.
//!
//! A score is a real algebraic integer, so it is a root of a monic integer polynomial. That
//! polynomial is never built. Only its degree and its Mahler measure are bounded, the latter being
//! the product of the moduli of its roots outside the unit circle.

use crate::ball::FixedBall;
use crate::polynomial::bit_length;
use crate::{IBig, RBig, UBig};

/// Upper bounds on a monic integer polynomial.
#[derive(Clone, Copy)]
pub(crate) struct PolynomialSize {
    pub degree: usize,
    /// Its Mahler measure is at most 2 to this power.
    pub mahler_bits: usize,
}

impl PolynomialSize {
    /// The size of a product.
    pub(crate) fn times(self, other: Self) -> Self {
        Self {
            degree: self.degree + other.degree,
            mahler_bits: self.mahler_bits + other.mahler_bits,
        }
    }

    /// Distinct roots are at least 2^-this apart: (D·M)^-D is below Mahler's bound.
    pub(crate) fn root_separation(self) -> usize {
        let degree_bits = self.degree.ilog2() as usize + 1;
        self.mahler_bits
            .saturating_add(degree_bits)
            .saturating_mul(self.degree)
    }
}

/// A real algebraic integer that is computed from a root α.
pub(crate) enum Score {
    /// |`denominator`·α − (`re` + `im`·i)|².
    Distance {
        re: IBig,
        im: IBig,
        denominator: IBig,
    },
    /// 2 Re α.
    RealPart,
}

impl Score {
    /// The squared distance to `re` + `im`·i, for roots that are `scale` times those asked about.
    pub(crate) fn distance(re: &RBig, im: &RBig, scale: &UBig) -> Self {
        Self::Distance {
            re: re.numerator() * im.denominator() * scale,
            im: im.numerator() * re.denominator() * scale,
            denominator: (re.denominator() * im.denominator()).into(),
        }
    }

    /// The score of a root, as the real part of a ball.
    pub(crate) fn of(&self, root: &FixedBall) -> FixedBall {
        match self {
            Self::Distance {
                re,
                im,
                denominator,
            } => {
                let point = FixedBall::point(re << root.bits, im << root.bits, root.bits);
                let gap = root.times(denominator).sub(&point);
                gap.mul(&gap.conjugate())
            }
            Self::RealPart => root.add(&root.conjugate()),
        }
    }

    /// Whether conjugate roots have the same score.
    pub(crate) fn is_symmetric(&self) -> bool {
        !matches!(self, Self::Distance { im, .. } if !im.is_zero())
    }

    /// Whether this is the squared modulus.
    pub(crate) fn is_modulus(&self) -> bool {
        matches!(self, Self::Distance { re, im, .. } if re.is_zero() && im.is_zero())
    }

    /// The size of a polynomial that has the score of any root of a polynomial of size `of`.
    ///
    /// Its roots are the scores with any two roots in the places of α and conj(α). There are d² such
    /// pairs, with each root in 2d places, or if the order does not matter d(d + 1)/2 and d + 1.
    pub(crate) fn polynomial(&self, of: PolynomialSize) -> PolynomialSize {
        let d = of.degree;
        let (pairs, places) = match self.is_symmetric() {
            true => (d * (d + 1) / 2, d + 1),
            false => (d * d, 2 * d),
        };
        PolynomialSize {
            degree: pairs,
            mahler_bits: places * (of.mahler_bits + d * self.growth_bits()),
        }
    }

    /// The score of α and α′ is at most 4^this · max(1, |α|) · max(1, |α′|) in modulus.
    pub(crate) fn growth_bits(&self) -> usize {
        match self {
            Self::Distance {
                re,
                im,
                denominator,
            } => bit_length(
                &(denominator + FixedBall::point(re.clone(), im.clone(), 0).modulus_above() - 1_u8),
            ),
            Self::RealPart => 1,
        }
    }
}
