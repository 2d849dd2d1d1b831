//! Adjoins a root α of a polynomial over Q(θ), by Trager's method.
//!
//! For a shift k that makes the norm squarefree, γ = α + kθ generates Q(θ, α), and its minimal
//! polynomial is the factor of the norm that vanishes there. One budget covers all the steps.

use crate::ball::Ball;
use crate::budget::Budget;
use crate::choice::{Candidate, choose};
use crate::element::divided;
use crate::embedding::real_sign;
use crate::relative::{Norm, Relative};
use crate::roots::{self, Root};
use crate::subfield::Subfield;
use crate::{Element, Error, Field, IBig, MAX_DEGREE, RBig, RootChoice, UBig, factor, polynomial};

/// The highest degree of a norm: the field's degree times the polynomial's.
const MAX_NORM_DEGREE: usize = MAX_DEGREE * MAX_DEGREE;

/// A field with a root adjoined.
#[derive(Clone, Debug)]
pub struct Extension {
    /// The least field that holds the old one and the root. If the root was in the old field,
    /// this is that field, with the same θ.
    pub field: Field,
    /// The root, as an element of `field`.
    pub root: Element,
    /// The images of the old field's 1, θ, θ², ….
    basis: Vec<Element>,
}

impl Extension {
    /// An element of the old field, as the same complex number in the new one.
    ///
    /// # Panics
    /// If `a` is from a field of another degree.
    pub fn lift(&self, a: &Element) -> Element {
        assert_eq!(
            a.numerators().len(),
            self.basis.len(),
            "an element of another field"
        );
        let sum =
            Budget::unlimited(|budget| self.field.combination(a.numerators(), &self.basis, budget));
        divided(&sum, a.denominator())
    }

    fn new(
        field: Field,
        root: Element,
        theta: &Element,
        degree: usize,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let mut basis = vec![field.one()];
        for k in 1..degree {
            basis.push(field.mul_within(&basis[k - 1], theta, budget)?);
        }
        Ok(Self { field, root, basis })
    }

    fn trivial(field: &Field, root: Element, budget: &mut Budget) -> Result<Self, Error> {
        Self::new(
            field.clone(),
            root,
            &field.generator(),
            field.degree(),
            budget,
        )
    }
}

impl Field {
    /// Adjoins a root of the polynomial with these coefficients, constant term first. It may be
    /// reducible and may have repeated roots.
    ///
    /// # Errors
    /// If the polynomial is constant, the choice is ambiguous, the degree would exceed
    /// [`MAX_DEGREE`], or the work would exceed its budget.
    pub fn adjoin_root(
        &self,
        coefficients: &[Element],
        choice: &RootChoice,
    ) -> Result<Extension, Error> {
        self.adjoin_root_within(coefficients, choice, &mut Budget::default())
    }

    /// [`Field::adjoin_root`], at the expense of `budget`.
    ///
    /// # Errors
    /// As for [`Field::adjoin_root`].
    pub fn adjoin_root_within(
        &self,
        coefficients: &[Element],
        choice: &RootChoice,
        budget: &mut Budget,
    ) -> Result<Extension, Error> {
        let degree = coefficients.iter().rposition(|c| !c.is_zero()).unwrap_or(0);
        if degree == 0 {
            return Err(Error::ConstantPolynomial);
        }
        if degree > MAX_NORM_DEGREE {
            return Err(Error::TooLarge);
        }
        let coefficients = &coefficients[..=degree];
        if self.degree() > 1 && degree > 2 && coefficients.iter().all(Element::is_rational) {
            // Choosing over Q first keeps the other factors out of the norm.
            let q = Field::rationals();
            let rational: Vec<Element> = (coefficients.iter())
                .map(|c| q.element([c.numerators()[0].clone()], c.denominator().clone()))
                .collect();
            let alone = Splitting::new(&q, &rational, budget)?.adjoin_chosen(choice, budget)?;
            return self.compose(&alone, budget);
        }
        Splitting::new(self, coefficients, budget)?.adjoin_chosen(choice, budget)
    }

    /// Adjoins the principal square root of a: the one with a positive real part or, failing
    /// that, a positive imaginary part.
    ///
    /// # Errors
    /// If the degree would exceed [`MAX_DEGREE`], or the work would exceed its budget.
    pub fn adjoin_sqrt(&self, a: &Element) -> Result<Extension, Error> {
        self.adjoin_sqrt_within(a, &mut Budget::default())
    }

    /// [`Field::adjoin_sqrt`], at the expense of `budget`.
    ///
    /// # Errors
    /// As for [`Field::adjoin_sqrt`].
    pub fn adjoin_sqrt_within(&self, a: &Element, budget: &mut Budget) -> Result<Extension, Error> {
        if a.is_zero() {
            return Extension::trivial(self, self.zero(), budget);
        }
        let splitting = Splitting::new(self, &[-a, self.zero(), self.one()], budget)?;
        // A real part of 0 is that of the root of a negative number.
        let is_negative = self.im_sign_within(a, budget)?.is_eq() && self.re_sign(a).is_lt();
        let mut root = roots::isolate(&splitting.polynomial, budget)?.swap_remove(0);
        let is_principal = real_sign(usize::MAX / 2, |bits| {
            let ball = root.refine(&splitting.polynomial, bits, budget)?;
            Ok(if is_negative { ball.swapped() } else { ball })
        })?;
        if is_principal.is_lt() {
            root = root.negated();
        }
        splitting.adjoin(root, budget)
    }

    /// Adjoins the root of an extension of Q.
    fn compose(&self, alone: &Extension, budget: &mut Budget) -> Result<Extension, Error> {
        let other = &alone.field;
        if let Some(root) = alone.root.as_rational() {
            return Extension::trivial(self, self.rational(&root), budget);
        }
        let multiple = |degree: &usize| degree.is_multiple_of(self.degree());
        if !(other.degree()..=MAX_DEGREE)
            .step_by(other.degree())
            .any(|degree| multiple(&degree))
        {
            return Err(Error::DegreeTooLarge);
        }
        let coefficients: Vec<Element> = other
            .polynomial()
            .iter()
            .map(|c| self.integer(c.clone()))
            .collect();
        let mut extension =
            Splitting::new(self, &coefficients, budget)?.adjoin(other.root().clone(), budget)?;
        // Over Q, the root is a rational multiple of the generator.
        let ratio = RBig::from_parts(
            alone.root.numerators()[1].clone(),
            alone.root.denominator().clone(),
        );
        extension.root = extension.root.scale(&ratio);
        Ok(extension)
    }

    /// The field of the root of the monic, irreducible `polynomial` that `enclose` encloses.
    pub(crate) fn around(
        polynomial: Vec<IBig>,
        budget: &mut Budget,
        mut enclose: impl FnMut(usize, &mut Budget) -> Result<Ball, Error>,
    ) -> Result<Field, Error> {
        let roots = roots::isolate(polynomial.as_slice(), budget)?;
        Ok(Field::new(
            polynomial,
            roots::identify(roots, |bits| enclose(bits, budget))?,
        ))
    }
}

/// A squarefree polynomial, with a squarefree norm and its factors.
struct Splitting {
    polynomial: Relative,
    norm: Norm,
    factors: Vec<Vec<IBig>>,
}

impl Splitting {
    fn new(field: &Field, coefficients: &[Element], budget: &mut Budget) -> Result<Self, Error> {
        /// After so many norms with repeated roots, the polynomial itself is suspected.
        const HOPEFUL_TRIES: i32 = 2;
        let mut polynomial = Relative::new(field, coefficients, budget)?;
        for attempt in 0.. {
            let is_too_long = |p: &Relative| p.degree() * field.degree() > MAX_NORM_DEGREE;
            if attempt == HOPEFUL_TRIES || is_too_long(&polynomial) {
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
            if factor::is_surely_squarefree(&norm.polynomial, 4 + 4 * attempt as usize, budget)? {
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
    fn gamma(&self, root: &mut Root, bits: usize, budget: &mut Budget) -> Result<Ball, Error> {
        let field = &self.polynomial.field;
        let theta = field.ball_within(&field.generator(), bits, budget)?;
        Ok(root
            .refine(&self.polynomial, bits, budget)?
            .add(&theta.times(&self.norm.shift)))
    }

    /// The index of the one factor of the norm that vanishes at γ.
    fn factor_of(&self, root: &mut Root, budget: &mut Budget) -> Result<usize, Error> {
        let mut factors: Vec<_> = self.factors.iter().enumerate().collect();
        let mut bits = 64;
        while factors.len() > 1 {
            let gamma = self.gamma(root, bits, budget)?;
            for (_, factor) in &factors {
                let growth = factor.len() * gamma.size().saturating_sub(bits);
                budget.products(
                    8 * factor.len(),
                    bits + growth + polynomial::height(factor),
                    gamma.size(),
                )?;
            }
            factors.retain(|(_, factor)| gamma.evaluate(factor).may_be_zero());
            bits *= 2;
        }
        Ok(factors[0].0)
    }

    fn adjoin_chosen(&self, choice: &RootChoice, budget: &mut Budget) -> Result<Extension, Error> {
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

    fn adjoin(&self, mut root: Root, budget: &mut Budget) -> Result<Extension, Error> {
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
            polynomial::height(norm),
            polynomial::height(moments),
        )?;
        let numerator = new.element(polynomial::interpolate(norm, moments), UBig::ONE);
        let slope = new.element(polynomial::derivative(norm), UBig::ONE);
        new.mul_within(&numerator, &new.inv_within(&slope, budget)?, budget)
    }
}
