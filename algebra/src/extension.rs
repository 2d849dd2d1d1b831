//! Adjoining a root of a polynomial, or a square root, to a field.
//!
//! The result is always a field Q(γ) with one generator, so towers of fields never arise: an
//! [`Extension`] says where the old field's elements lie in it. `trager` does the algebra, at a cost
//! that factoring dominates. One budget covers all the steps.

use crate::ball::FixedBall;
use crate::budget::Budget;
use crate::element::divided;
use crate::embedding::{NEVER_ZERO, real_sign};
use crate::trager::{FactoredNorm, MAX_NORM_DEGREE};
use crate::{Element, Error, Field, IBig, MAX_DEGREE, RBig, RootChoice, roots};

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

    /// `theta` is the old field's generator in `field`, and `degree` the old field's degree.
    pub(crate) fn new(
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

    /// For a root that `field` holds already.
    pub(crate) fn trivial(
        field: &Field,
        root: Element,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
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
            let alone = FactoredNorm::new(&q, &rational, budget)?.adjoin_chosen(choice, budget)?;
            return self.compose(&alone, budget);
        }
        FactoredNorm::new(self, coefficients, budget)?.adjoin_chosen(choice, budget)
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
        let factored = FactoredNorm::new(self, &[-a, self.zero(), self.one()], budget)?;
        // A real part of 0 is that of the root of a negative number.
        let is_negative = self.im_sign_within(a, budget)?.is_eq() && self.re_sign(a).is_lt();
        let mut root = roots::isolate(&factored.polynomial, budget)?.swap_remove(0);
        let is_principal = real_sign(NEVER_ZERO, |bits| {
            let ball = root.refine(&factored.polynomial, bits, budget)?;
            Ok(if is_negative { ball.swapped() } else { ball })
        })?;
        if is_principal.is_lt() {
            root = root.negated();
        }
        factored.adjoin(root, budget)
    }

    /// Adjoins the root of an extension of Q.
    fn compose(&self, alone: &Extension, budget: &mut Budget) -> Result<Extension, Error> {
        let other = &alone.field;
        if let Some(root) = alone.root.as_rational() {
            return Extension::trivial(self, self.rational(&root), budget);
        }
        // The degree of a field that holds both is a multiple of each one's.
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
            FactoredNorm::new(self, &coefficients, budget)?.adjoin(other.root().clone(), budget)?;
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
        mut enclose: impl FnMut(usize, &mut Budget) -> Result<FixedBall, Error>,
    ) -> Result<Field, Error> {
        let roots = roots::isolate(polynomial.as_slice(), budget)?;
        Ok(Field::new(
            polynomial,
            roots::identify(roots, |bits| enclose(bits, budget))?,
        ))
    }
}
