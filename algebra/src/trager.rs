//! Trager's method for the field Q(θ, α), where α is a root of a polynomial over Q(θ).
//!
//! For a shift k that makes the norm squarefree, γ = α + kθ generates Q(θ, α), and its minimal
//! polynomial is the factor of the norm that vanishes there. Only finitely many shifts fail, so
//! 0, 1, −1, 2, … are tried in turn. The cost is that of factoring the norm over Z.

use crate::ball::FixedBall;
use crate::budget::Budget;
use crate::choice::{Candidate, choose};
use crate::element::divided;
use crate::embedding::FIRST_BITS;
use crate::relative::{Norm, RelativePolynomial};
use crate::roots::{self, Root};
use crate::subfield::Subfield;
use crate::{
    Element, Error, Extension, Field, IBig, MAX_DEGREE, RBig, RootChoice, UBig, factor, polynomial,
};

/// The highest degree of a norm: the field's degree times the polynomial's.
pub(crate) const MAX_NORM_DEGREE: usize = MAX_DEGREE * MAX_DEGREE;
/// After so many norms with repeated roots, the polynomial's own repeated roots are removed.
const SHIFTS_BEFORE_SQUAREFREE: i32 = 2;
/// Each shift tests its norm modulo this many more primes than the last, since a prime may be at fault.
const PRIMES_PER_SHIFT: usize = 4;

/// A squarefree polynomial, with a squarefree norm and its factors.
pub(crate) struct FactoredNorm {
    pub polynomial: RelativePolynomial,
    norm: Norm,
    factors: Vec<Vec<IBig>>,
}

impl FactoredNorm {
    pub(crate) fn new(
        field: &Field,
        coefficients: &[Element],
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let mut polynomial = RelativePolynomial::new(field, coefficients, budget)?;
        for attempt in 0.. {
            let is_too_long =
                |p: &RelativePolynomial| p.degree() * field.degree() > MAX_NORM_DEGREE;
            if attempt == SHIFTS_BEFORE_SQUAREFREE || is_too_long(&polynomial) {
                polynomial = polynomial.squarefree(budget)?;
            }
            if is_too_long(&polynomial) {
                break;
            }
            let shift = if attempt % 2 == 1 {
                attempt / 2 + 1
            } else {
                -attempt / 2
            };
            let norm = polynomial.norm(shift, budget)?;
            let primes = PRIMES_PER_SHIFT * (1 + attempt as usize);
            if factor::is_surely_squarefree(&norm.polynomial, primes, budget)? {
                let factors = factor::factor(&norm.polynomial, budget)?;
                if factors.iter().all(|factor| factor.len() > MAX_DEGREE + 1) {
                    return Err(Error::DegreeTooLarge);
                }
                return Ok(Self {
                    polynomial,
                    norm,
                    factors,
                });
            }
        }
        Err(Error::TooLarge)
    }

    /// γ, for the root α.
    fn gamma(&self, root: &mut Root, bits: usize, budget: &mut Budget) -> Result<FixedBall, Error> {
        let field = &self.polynomial.field;
        let theta = field.ball_within(&field.generator(), bits, budget)?;
        Ok(root
            .refine(&self.polynomial, bits, budget)?
            .add(&theta.times(&self.norm.shift)))
    }

    /// The index of the one factor of the norm that vanishes at γ.
    fn factor_of(&self, root: &mut Root, budget: &mut Budget) -> Result<usize, Error> {
        let mut factors: Vec<usize> = (0..self.factors.len()).collect();
        let mut bits = FIRST_BITS;
        while factors.len() > 1 {
            let gamma = self.gamma(root, bits, budget)?;
            for factor in factors.iter().map(|&k| &self.factors[k]) {
                let growth = factor.len() * gamma.size().saturating_sub(bits);
                budget.products(
                    8 * factor.len(),
                    bits + growth + polynomial::height_bits(factor),
                    gamma.size(),
                )?;
            }
            factors.retain(|&k| gamma.evaluate(&self.factors[k]).may_be_zero());
            bits *= 2;
        }
        Ok(factors[0])
    }

    /// Adjoins the root that `choice` names.
    pub(crate) fn adjoin_chosen(
        &self,
        choice: &RootChoice,
        budget: &mut Budget,
    ) -> Result<Extension, Error> {
        let mut candidates = Vec::new();
        for mut root in roots::isolate(&self.polynomial, budget)? {
            let factor = self.factor_of(&mut root, budget)?;
            candidates.push(Candidate {
                root,
                factor,
                degree: self.factors[factor].len() - 1,
            });
        }
        self.adjoin(
            choose(&self.polynomial, candidates, choice, budget)?,
            budget,
        )
    }

    /// Adjoins `root`, which is isolated among those of the polynomial.
    pub(crate) fn adjoin(&self, mut root: Root, budget: &mut Budget) -> Result<Extension, Error> {
        let (old, scale) = (&self.polynomial.field, &self.polynomial.scale);
        let minimal = self.factors[self.factor_of(&mut root, budget)?].as_slice();
        if minimal.len() > MAX_DEGREE + 1 {
            return Err(Error::DegreeTooLarge);
        }
        if let [constant, _] = minimal {
            return Extension::trivial(old, divided(&old.integer(-constant), scale), budget);
        }
        let new = Field::around(minimal.to_vec(), budget, |bits, budget| {
            self.gamma(&mut root, bits, budget)
        })?;
        let theta = if old.degree() == 1 {
            new.zero()
        } else {
            self.old_generator(&new, budget)?
        };
        let alpha = &new.generator() - &theta.scale(&RBig::from(self.norm.shift.clone()));
        if new.degree() > old.degree() {
            return Extension::new(new, divided(&alpha, scale), &theta, old.degree(), budget);
        }
        let alpha = Subfield::new(&new, &theta, budget)?.express(&alpha, budget)?;
        let alpha = alpha.expect("θ generates a field of its own degree");
        Extension::trivial(old, divided(&alpha, scale), budget)
    }

    /// θ in Q(γ), by interpolation over the roots of the norm.
    fn old_generator(&self, new: &Field, budget: &mut Budget) -> Result<Element, Error> {
        let Norm {
            polynomial: norm,
            moments,
            ..
        } = &self.norm;
        budget.products(
            norm.len() * norm.len(),
            polynomial::height_bits(norm),
            polynomial::height_bits(moments),
        )?;
        let numerator = new.element(polynomial::interpolate(norm, moments), UBig::ONE);
        let slope = new.element(polynomial::derivative(norm), UBig::ONE);
        new.mul_within(&numerator, &new.inv_within(&slope, budget)?, budget)
    }
}
