//! The terms of a recurrence: their coefficients exactly, and as the register level holds them.

use numsys_algebra::{Element, IBig, RBig};
use numsys_plan::{ExactCoefficient, LinearTerm, Pair, Polynomial, ProductTerm, Sign, Term, pulse};

use super::Layout;
use super::numbers::{FACTOR_BITS, POWER_GUARD_BITS, base_coordinates, long_product, rounded};
use crate::outward::{Ball, Interval, bits_above, power_of_two};

/// A coefficient gets no more fraction bits than one of 2^−this would. Its product by any register
/// then errs by far less than a unit.
const SMALLEST_FACTOR_BITS: i32 = 32;

/// The terms of R ← βR + Σ c·(xY + yX) + Σ c·β^−lag·x − p.
#[derive(Clone)]
pub(super) struct Terms {
    pub lag: usize,
    pub products: Vec<Coefficient>,
    pub linear: Vec<Coefficient>,
}

/// The c of one term.
#[derive(Clone)]
pub(super) struct Coefficient {
    /// c in the scope's field, or c/β for a constant term.
    value: Element,
    is_constant: bool,
    /// c in the system's field, if it lies there.
    pub own: Option<Element>,
    /// The frame's coordinates of `value`, if those are integers that fit machine words.
    pub whole: Option<Pair>,
    /// |c|.
    pub size: Interval,
}

impl Terms {
    /// x and y.
    pub const STRINGS_OF_A_PRODUCT: f64 = 2.0;

    /// How many strings of digits they have.
    pub fn strings(&self) -> usize {
        2 * self.products.len() + self.linear.len()
    }
}

impl Layout<'_> {
    /// Those of R = β^−`delay`·`polynomial`.
    pub(super) fn terms_of_polynomial(&self, polynomial: &Polynomial, delay: usize) -> Terms {
        self.terms(
            polynomial.terms.iter().map(|term| (Sign::Plus, term)),
            delay,
        )
    }

    /// The result times the divisor, less `numerator`. One that is a single operand is p, and no term.
    pub(super) fn terms_of_quotient(&self, numerator: &Polynomial) -> Terms {
        let subtracted = match &numerator.terms[..] {
            [term]
                if term.factors.len() == 1
                    && numerator.sign_of(term.factors[0]) == Some(Sign::Plus) =>
            {
                &[]
            }
            terms => terms,
        };
        let product = Polynomial::PRODUCT;
        let product = product.terms.iter().map(|term| (Sign::Plus, term));
        self.terms(
            product.chain(subtracted.iter().map(|term| (Sign::Minus, term))),
            0,
        )
    }

    fn terms<'b>(&self, signed: impl Iterator<Item = (Sign, &'b Term)>, lag: usize) -> Terms {
        let (mut products, mut linear) = (Vec::new(), Vec::new());
        for (sign, term) in signed {
            let list = if term.factors.len() == 2 {
                &mut products
            } else {
                &mut linear
            };
            list.push(self.coefficient(sign, term));
        }
        Terms {
            lag,
            products,
            linear,
        }
    }

    /// That of `sign` × `term`.
    fn coefficient(&self, sign: Sign, term: &Term) -> Coefficient {
        let (system, field) = (self.system, self.system.scope.field());
        let mut value = match term.coefficient {
            Some(id) => system.coefficients[id.0].value.clone(),
            None => field.one(),
        };
        if sign != term.sign {
            value = -&value;
        }
        let is_constant = term.factors.is_empty();
        if is_constant {
            let digit = system.in_scope(&system.digits[usize::from(pulse(system.zero))].value);
            value = field.div(&value, &digit).expect("a pulse is not 0");
        }
        let mut own = system.in_own_field(&system.scope, &value);
        let whole = own.as_ref().and_then(|own| self.whole_coordinates(own));
        let mut size = Ball::of(field, &value).modulus();
        if is_constant {
            let factors = own.as_ref().zip(system.algebraic_base());
            own = factors.map(|(own, base)| system.field.mul(own, base));
            size = size * self.geometry.modulus;
        }
        Coefficient {
            value,
            is_constant,
            own,
            whole,
            size,
        }
    }

    fn whole_coordinates(&self, own: &Element) -> Option<Pair> {
        let has_own_coordinates = self.geometry.is_lattice || own.as_rational().is_some();
        if !(has_own_coordinates && own.denominator().is_one()) {
            return None;
        }
        let coordinate = |at: usize| {
            own.numerators()
                .get(at)
                .map_or(Some(0), |n| n.try_into().ok())
        };
        Some(Pair(coordinate(0)?, coordinate(1)?))
    }

    /// A bound on all that the engine holds of `terms` at the register level's precision.
    pub(super) fn largest_of(&self, terms: &Terms) -> f64 {
        let geometry = self.geometry;
        let scale = geometry.inverse.pow(terms.lag).modulus();
        let of_product = |c: &Coefficient| {
            // X itself, c·X, and the x·Y + y·X that a rounded coefficient multiplies.
            let both = Terms::STRINGS_OF_A_PRODUCT * geometry.largest_digit;
            let rounded = if c.whole.is_some() { 0.0 } else { both };
            scale * geometry.d_max * c.size.high.max(1.0).max(rounded)
        };
        let weights = terms.linear.iter().map(|c| scale * c.size);
        let bounds = terms.products.iter().map(of_product).chain(weights);
        bounds.fold(0.0, |largest, bound| bound.high.max(largest))
    }

    /// The fraction bits of a product's coefficient: none if it is whole, and otherwise as many as let
    /// its product by τ fit machine words.
    pub(super) fn shift_of(&self, coefficient: &Coefficient) -> Option<u32> {
        if coefficient.whole.is_some() {
            return Some(0);
        }
        let by_tau = (self.frame.norm + self.frame.trace) as f64;
        let coordinate = coefficient.size * self.geometry.coordinate_per_modulus() * by_tau;
        let bits = bits_above(coordinate.high.max(power_of_two(-SMALLEST_FACTOR_BITS)));
        u32::try_from(FACTOR_BITS - bits)
            .ok()
            .filter(|&shift| shift > 0)
    }

    pub(super) fn product_terms(&self, terms: &Terms) -> Option<Vec<ProductTerm>> {
        let term = |coefficient: &Coefficient| {
            let shift = self.shift_of(coefficient)?;
            let coordinates = self.enclose(coefficient, shift as usize + POWER_GUARD_BITS);
            Some(ProductTerm {
                factor: rounded(&coordinates, POWER_GUARD_BITS),
                shift,
                coefficient: self.exact(coefficient),
            })
        };
        terms.products.iter().map(term).collect()
    }

    pub(super) fn linear_terms(&self, terms: &Terms, fraction_bits: u32) -> Vec<LinearTerm> {
        let Some(largest) = terms.linear.iter().map(|c| c.size.high).reduce(f64::max) else {
            return Vec::new();
        };
        // A coefficient and β multiply the error of β^−lag.
        let growth = (self.geometry.modulus * largest.max(1.0)).high;
        let guard = POWER_GUARD_BITS + bits_above(growth) as usize;
        let bits = fraction_bits as usize + guard;
        let times = |a: &[IBig; 2], b: &[IBig; 2]| long_product(self.frame, a, b, bits);
        let [up, down] = [false, true]
            .map(|is_inverted| base_coordinates(self.system, self.geometry, is_inverted, bits));
        let one = [IBig::ONE << bits, IBig::ZERO];
        let power = (0..terms.lag).fold(one, |power, _| times(&power, &down));
        let power_for_constants = times(&power, &up);
        let term = |coefficient: &Coefficient| {
            let power = match coefficient.is_constant {
                true => &power_for_constants,
                false => &power,
            };
            LinearTerm {
                weight: rounded(&times(&self.enclose(coefficient, bits), power), guard),
                coefficient: self.exact(coefficient),
                is_constant: coefficient.is_constant,
            }
        };
        terms.linear.iter().map(term).collect()
    }

    fn exact(&self, coefficient: &Coefficient) -> ExactCoefficient {
        if let Some(whole) = coefficient.whole {
            return ExactCoefficient::Whole(whole);
        }
        match self.oblique_parts(&coefficient.value) {
            Some(parts) => {
                ExactCoefficient::Oblique(parts.each_ref().map(numsys_spec::coordinates))
            }
            None => ExactCoefficient::Cartesian(numsys_spec::coordinates(&coefficient.value)),
        }
    }

    /// The frame's coordinates of a coefficient's `value` at `bits`, each within 1.
    fn enclose(&self, coefficient: &Coefficient, bits: usize) -> [IBig; 2] {
        if let Some(Pair(u, v)) = coefficient.whole {
            return [u, v].map(|part| IBig::from(part) << bits);
        }
        let field = self.system.scope.field();
        match self.oblique_parts(&coefficient.value) {
            Some(parts) => parts.map(|part| field.enclose(&part, bits).re),
            None => {
                let enclosure = field.enclose(&coefficient.value, bits);
                [
                    enclosure.re,
                    if self.frame.complex {
                        enclosure.im
                    } else {
                        IBig::ZERO
                    },
                ]
            }
        }
    }

    /// Two elements whose real parts are the u and v of `value` = u + vτ, unless those are simply its
    /// own real and imaginary parts. As τ + trace/2 is i·Im τ, v is the real part of `value` over that.
    fn oblique_parts(&self, value: &Element) -> Option<[Element; 2]> {
        let (system, field) = (self.system, self.system.scope.field());
        if !(self.geometry.is_lattice && self.frame.complex) || field.is_real_element(value) {
            return None;
        }
        let half_trace = RBig::from(self.frame.trace) / RBig::from(2);
        let height = &system.in_scope(&system.field.generator()) + &field.rational(&half_trace);
        let second = field.div(value, &height).expect("τ is not real");
        Some([value + &second.scale(&half_trace), second])
    }
}
