//! From the exact value of an expression to its digits.

use numsys::__private::Loaded;
use numsys::{Complex64, Error, Stream};
use numsys_algebra::{Element, IBig, RBig};
use numsys_spec::{Diagnostic, Expression, Scope, System, Value};

use super::{Built, placed};

pub struct Constants<'a> {
    system: &'a System,
    loaded: &'a Loaded,
}

impl<'a> Constants<'a> {
    pub fn new(system: &'a System, loaded: &'a Loaded) -> Self {
        Constants { system, loaded }
    }

    /// Each in a field of its own, so that the roots of a long expression do not add up in degree.
    fn evaluate(&self, expression: &Expression) -> Result<(Scope, Value), Diagnostic> {
        let mut scope = self.system.scope.clone();
        let value = scope.evaluate(expression)?;
        Ok((scope, value))
    }

    pub fn is_zero(&self, expression: &Expression) -> bool {
        self.evaluate(expression)
            .is_ok_and(|(_, value)| value.is_zero())
    }

    /// `None` if the value is not an integer that fits.
    pub fn integer(&self, expression: &Expression) -> Result<Option<i64>, Diagnostic> {
        let (scope, value) = self.evaluate(expression)?;
        Ok(scope
            .element(&value)
            .as_integer()
            .and_then(|integer| integer.try_into().ok()))
    }

    pub fn one(&self) -> Result<Stream<Loaded>, Error> {
        self.of_element(&self.system.field.one())
    }

    fn of_element(&self, element: &Element) -> Result<Stream<Loaded>, Error> {
        let denominator = IBig::from(element.denominator().clone());
        self.loaded
            .stream_of_element(element.numerators(), denominator)
    }

    /// A value of Q(β, 𝒜) is converted exactly, since it may have a finite expansion.
    pub fn stream(&self, expression: &Expression, text: &str) -> Built {
        let (scope, value) = self.evaluate(expression)?;
        let (field, value) = (scope.field().clone(), scope.element(&value));
        let stream = match self.lowered(&scope, &value) {
            Some(element) => self.of_element(&element),
            None if self.system.field.is_real() && !field.is_real_element(&value) => {
                Err(Error::NotReal)
            }
            None if let Some(surd) = self.surd(text, field.approximate(&value)) => Ok(surd),
            None => self.loaded.stream_of_enclosures(move |bits| {
                let enclosure = field.enclose(&value, bits);
                [enclosure.re, enclosure.im]
            }),
        };
        stream.map_err(|error| placed(&error, expression.span))
    }

    /// The library reads sums of square roots itself, and refines them several times faster than
    /// a general field does. Its reading must agree with ours.
    fn surd(&self, text: &str, (re, im): (f64, f64)) -> Option<Stream<Loaded>> {
        let stream = self.loaded.parse_stream(text).ok()?;
        let ratio = stream.to_complex().ok()? / Complex64::new(re, im);
        ((ratio - 1.0).norm_sqr() < 1e-28).then_some(stream)
    }

    /// `value` in the system's own field, if it lies there. Products of β and the digits span that
    /// field and are known in both, so Gaussian elimination on them carries it over.
    fn lowered(&self, scope: &Scope, value: &Element) -> Option<Element> {
        let (own, wide) = (&self.system.field, scope.field());
        if let Some(rational) = value.as_rational() {
            return Some(own.rational(&rational));
        }
        let digits = self.system.digits.iter().map(|digit| &digit.value);
        let generators = [scope.base()].into_iter().chain(scope.digits());
        let generators: Vec<_> = generators
            .zip([&self.system.base.value].into_iter().chain(digits))
            .collect();

        let (mut basis, mut next) = (vec![(wide.one(), own.one())], 0);
        while next < basis.len() {
            for (upper, lower) in &generators {
                if basis.len() < own.degree() {
                    let product = (
                        wide.mul(&basis[next].0, upper),
                        own.mul(&basis[next].1, lower),
                    );
                    basis.extend(Some(reduced(&basis, product)).filter(|rest| !rest.0.is_zero()));
                }
            }
            next += 1;
        }
        let (rest, taken) = reduced(&basis, (value.clone(), own.zero()));
        rest.is_zero().then(|| -&taken)
    }
}

/// `pair` less the multiples of `basis` that clear, in turn, the first coordinate that each has.
fn reduced(basis: &[(Element, Element)], mut pair: (Element, Element)) -> (Element, Element) {
    let coordinate = |element: &Element, k: usize| {
        RBig::from_parts(
            element.numerators()[k].clone(),
            element.denominator().clone(),
        )
    };
    for (upper, lower) in basis {
        let pivot = upper
            .numerators()
            .iter()
            .position(|n| !n.is_zero())
            .unwrap_or(0);
        let factor = coordinate(&pair.0, pivot) / coordinate(upper, pivot);
        pair = (
            &pair.0 - &upper.scale(&factor),
            &pair.1 - &lower.scale(&factor),
        );
    }
    pair
}
