//! Monic polynomials over a field Q(θ), with coefficients in Z\[θ\].
//!
//! Any polynomial is brought to this form by scaling its roots, which makes them algebraic integers.
//! Its *norm* is the product of its conjugates, one for each conjugate of θ, and so a polynomial
//! over Z. The norm is built from power sums by Newton's identities: for degree m over a field of
//! degree n, that takes n·m² field products. Every product is charged to the budget.

use dashu_int::ops::BitTest;

use crate::ball::FixedBall;
use crate::budget::{Budget, PRODUCTS_PER_GCD};
use crate::polynomial::Division;
use crate::roots::Coefficients;
use crate::{Element, Error, Field, IBig, RBig, UBig, polynomial};

/// A monic polynomial over Z\[θ\]. Its roots are `scale` times those that were asked about.
pub(crate) struct RelativePolynomial {
    pub field: Field,
    pub coefficients: Vec<Element>,
    pub scale: UBig,
}

/// The polynomial over Z whose roots are γ = α + `shift`·θ, for every conjugate of θ and every
/// root α that goes with it.
pub(crate) struct Norm {
    pub shift: IBig,
    pub polynomial: Vec<IBig>,
    /// The sums of θ·γᵏ over those roots.
    pub moments: Vec<IBig>,
}

impl RelativePolynomial {
    /// `p` has a non-zero leading coefficient.
    pub(crate) fn new(field: &Field, p: &[Element], budget: &mut Budget) -> Result<Self, Error> {
        let mut coefficients = monic(field, p, budget)?;
        let lower = coefficients.iter().rev().skip(1);
        let denominators: Vec<UBig> = lower.map(|c| c.denominator().clone()).collect();
        let bits = denominators.iter().map(|d| d.bit_len() - 1).sum();
        budget.products(4 * PRODUCTS_PER_GCD * p.len(), bits, bits)?;
        let scale = polynomial::integral_scale(&denominators);
        let (step, mut power) = (field.integer(scale.clone()), field.one());
        for c in coefficients.iter_mut().rev().skip(1) {
            power = field.mul_within(&power, &step, budget)?;
            *c = field.mul_within(c, &power, budget)?;
        }
        Ok(Self {
            field: field.clone(),
            coefficients,
            scale,
        })
    }

    pub(crate) fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// Whether the coefficients are real.
    pub(crate) fn is_real(&self, budget: &mut Budget) -> Result<bool, Error> {
        for c in &self.coefficients {
            if self.field.im_sign_within(c, budget)?.is_ne() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Every conjugate of every root has modulus below 2 to this power (Fujiwara's bound).
    pub(crate) fn root_bits(&self) -> usize {
        let terms = self.coefficients.iter().rev().enumerate().skip(1);
        1 + terms
            .map(|(k, c)| self.field.house_bits(c).div_ceil(k))
            .max()
            .unwrap_or(0)
    }

    /// The largest k for which this is q(xᵏ) or x·q(xᵏ), and the polynomial whose roots are the
    /// kth powers of its own. It must be squarefree.
    pub(crate) fn deflated(&self) -> (usize, Self) {
        let zero_roots = usize::from(self.coefficients[0].is_zero());
        let (zeros, rest) = self.coefficients.split_at(zero_roots);
        let fits = |k: &usize| {
            let mut terms = rest.iter().enumerate();
            terms.all(|(j, c)| j.is_multiple_of(*k) || c.is_zero())
        };
        let k = (2..rest.len()).rfind(fits).unwrap_or(1);
        let coefficients = zeros
            .iter()
            .chain(rest.iter().step_by(k))
            .cloned()
            .collect();
        (
            k,
            Self {
                field: self.field.clone(),
                coefficients,
                scale: self.scale.pow(k),
            },
        )
    }

    /// Divides by the greatest common divisor with the derivative, which keeps each root once.
    pub(crate) fn squarefree(&self, budget: &mut Budget) -> Result<Self, Error> {
        let field = &self.field;
        let terms = self.coefficients.iter().enumerate().skip(1);
        let mut next: Vec<Element> = terms.map(|(k, c)| c.scale(&RBig::from(k))).collect();
        let mut common = self.coefficients.clone();
        while !next.is_empty() {
            let divisor = monic(field, &next, budget)?;
            next = div_rem(field, common, &divisor, budget)?.remainder;
            common = divisor;
        }
        let quotient = div_rem(field, self.coefficients.clone(), &common, budget)?.quotient;
        let result = Self::new(field, &quotient, budget)?;
        Ok(Self {
            scale: result.scale * &self.scale,
            ..result
        })
    }

    /// The power sums of the norm's roots are the traces of those of the shifted polynomial.
    pub(crate) fn norm(&self, shift: i32, budget: &mut Budget) -> Result<Norm, Error> {
        let (field, m) = (&self.field, self.degree());
        let (theta, count) = (field.generator(), m * field.degree());
        let root_bits = self
            .root_bits()
            .max(polynomial::root_bits(field.polynomial()));
        budget.products(count * count, count * root_bits / 2, count * root_bits / 4)?;
        let offset = theta.scale(&RBig::from(shift));
        // p(x − offset), by repeated synthetic division.
        let mut shifted = self.coefficients.clone();
        for low in (0..m).filter(|_| shift != 0) {
            for k in (low..m).rev() {
                shifted[k] = &shifted[k] - &field.mul_within(&shifted[k + 1], &offset, budget)?;
            }
        }
        // Newton's identities, in the field.
        let mut sums = vec![field.integer(m)];
        for k in 1..=count {
            let mut sum = field.zero();
            for j in 1..=k.min(m) {
                let other = if j == k {
                    &field.integer(k)
                } else {
                    &sums[k - j]
                };
                sum = &sum - &field.mul_within(&shifted[m - j], other, budget)?;
            }
            sums.push(sum);
        }
        let traces: Vec<IBig> = sums.iter().map(|sum| field.trace(sum)).collect();
        let moment = |sum| Ok(field.trace(&field.mul_within(sum, &theta, budget)?));
        Ok(Norm {
            shift: shift.into(),
            polynomial: polynomial::from_power_sums(&traces).expect("the roots are integral"),
            moments: sums.iter().map(moment).collect::<Result<_, Error>>()?,
        })
    }
}

impl Coefficients for RelativePolynomial {
    fn balls(&self, bits: usize, budget: &mut Budget) -> Result<Vec<FixedBall>, Error> {
        let ball = |c| self.field.ball_within(c, bits, budget);
        self.coefficients.iter().map(ball).collect()
    }
}

fn monic(field: &Field, p: &[Element], budget: &mut Budget) -> Result<Vec<Element>, Error> {
    let inverse = field.inv_within(&p[p.len() - 1], budget)?;
    p.iter()
        .map(|c| field.mul_within(c, &inverse, budget))
        .collect()
}

/// The quotient by a monic divisor, and the remainder with no zero at its end.
fn div_rem(
    field: &Field,
    mut p: Vec<Element>,
    monic: &[Element],
    budget: &mut Budget,
) -> Result<Division<Element>, Error> {
    let degree = monic.len() - 1;
    for top in (degree..p.len()).rev() {
        for (k, c) in (top - degree..top).zip(monic) {
            p[k] = &p[k] - &field.mul_within(&p[top], c, budget)?;
        }
    }
    let quotient = p.split_off(degree);
    while p.last().is_some_and(Element::is_zero) {
        p.pop();
    }
    Ok(Division {
        quotient,
        remainder: p,
    })
}
