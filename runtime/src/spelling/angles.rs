//! Roots of unity, cosines and sines, from those that the spec takes or from one formal cosine.
//!
//! An angle of `None` is one whose order is past the limit.

use dashu_int::IBig;
use numsys_plan::reading::{Turn, cosine_polynomial};

use super::SpellingError;
use super::field::Exact;
use super::radicals::Roots;
use super::real_root::RealRoot;
use super::ring::{FormalRoot, RingElement};
use crate::big::Fraction;

/// The highest degree of a formal cosine that is taken in place of one of lower degree.
const MAX_WIDENED_DEGREE: usize = 16;

/// ±k times the angle 2π/n, where the minus sign stands for half a turn more.
struct Multiple {
    count: u32,
    is_negated: bool,
}

/// `turn` as a multiple of the angle 2π/`order`, if it is one.
fn multiple_of(turn: Turn, order: u32) -> Option<Multiple> {
    if !(2 * order).is_multiple_of(turn.order) {
        return None;
    }
    let half_steps = turn.steps * (2 * order / turn.order);
    let is_negated = half_steps % 2 == 1;
    let half_steps = half_steps + if is_negated { order } else { 0 };
    half_steps.is_multiple_of(2).then_some(Multiple {
        count: half_steps / 2 % order,
        is_negated,
    })
}

impl Multiple {
    fn signed(&self, value: RingElement) -> RingElement {
        if self.is_negated {
            value.negated()
        } else {
            value
        }
    }
}

impl Roots<'_> {
    /// exp(i·`turn`).
    pub fn root_of_unity(&mut self, turn: Option<Turn>) -> Exact<RingElement> {
        let turn = turn.ok_or(SpellingError::TooManyRoots)?;
        if let Some(root) = self.own_root_of_unity(turn)? {
            return Ok(root);
        }
        let (cosine, sine) = self.cosine_and_sine(turn)?;
        if sine.is_zero() {
            return Ok(cosine);
        }
        let i = self.imaginary_unit()?;
        self.ring.add(&cosine, &self.ring.multiply(&i, &sine)?)
    }

    fn own_root_of_unity(&self, turn: Turn) -> Exact<Option<RingElement>> {
        for known in self.notation.roots_of_unity.iter() {
            if let Some(multiple) = multiple_of(turn, known.order) {
                let root = self
                    .ring
                    .power(&Fraction::read(&known.value).into(), multiple.count as i32)?;
                return Ok(Some(multiple.signed(root)));
            }
        }
        Ok(None)
    }

    /// The one of higher order is taken first, so that the other is a polynomial in it.
    pub fn cosine_and_sine(&mut self, turn: Turn) -> Exact<(RingElement, RingElement)> {
        let complement = turn.complement();
        if complement.is_some_and(|complement| complement.order < turn.order) {
            return Ok((self.cosine(Some(turn))?, self.cosine(complement)?));
        }
        let sine = self.cosine(complement)?;
        Ok((self.cosine(Some(turn))?, sine))
    }

    pub fn cosine(&mut self, turn: Option<Turn>) -> Exact<RingElement> {
        let twice = self.twice_cosine(turn.ok_or(SpellingError::TooManyRoots)?)?;
        self.ring.scale(&twice, &IBig::ONE, &IBig::from(2))
    }

    fn twice_cosine(&mut self, turn: Turn) -> Exact<RingElement> {
        if let Some(root) = self.own_root_of_unity(turn)? {
            return self.ring.add(&root, &self.ring.invert(&root)?);
        }
        for known in self.notation.cosines.iter() {
            if let Some(multiple) = multiple_of(turn, known.order) {
                let cosine = Fraction::read(&known.value).into();
                return self.at_multiple(&self.ring.add(&cosine, &cosine)?, &multiple);
            }
        }
        for (order, first) in &self.formal_cosines {
            if let Some(multiple) = multiple_of(turn, *order) {
                return self.at_multiple(first, &multiple);
            }
        }
        let polynomial = cosine_polynomial(turn.order).ok_or(SpellingError::TooManyRoots)?;
        let first = match polynomial[..] {
            [constant, _] => self.ring.integer(-constant),
            [constant, linear, _] => {
                let root = self.principal(&self.ring.integer(linear * linear - 4 * constant), 2)?;
                let sum = self.ring.add(&root, &self.ring.integer(-linear))?;
                self.ring.scale(&sum, &IBig::ONE, &IBig::from(2))?
            }
            _ => {
                // With an order that 4 divides, the same formal cosine gives this angle's sine.
                let wider = (turn.order..)
                    .step_by(turn.order as usize)
                    .find(|order| order % 4 == 0);
                let wider = wider.and_then(|order| Some((order, cosine_polynomial(order)?)));
                let wider =
                    wider.filter(|(_, polynomial)| polynomial.len() <= MAX_WIDENED_DEGREE + 1);
                let (order, polynomial) = wider.unwrap_or((turn.order, polynomial));
                let first = self
                    .ring
                    .adjoin(FormalRoot::Real(RealRoot::Largest { polynomial }))?;
                self.formal_cosines.push((order, first));
                return self.twice_cosine(turn);
            }
        };
        self.at_multiple(
            &first,
            &Multiple {
                count: turn.steps,
                is_negated: false,
            },
        )
    }

    /// From 2·cos(t) to 2·cos(kt): each is the one before times the first, less the one before that.
    fn at_multiple(&self, first: &RingElement, multiple: &Multiple) -> Exact<RingElement> {
        let (mut earlier, mut current) = (first.clone(), self.ring.integer(2));
        for _ in 0..multiple.count {
            let following = self
                .ring
                .add(&self.ring.multiply(first, &current)?, &earlier.negated())?;
            (earlier, current) = (current, following);
        }
        Ok(multiple.signed(current))
    }
}
