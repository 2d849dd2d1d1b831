//! Square roots, cube roots and the roots behind fractional powers.

use numsys_algebra::{RBig, RootChoice};

use crate::diagnostic::{Checked, Diagnostic, brief};
use crate::expression::Expression;
use crate::limits::MAX_POLYNOMIAL_DEGREE;
use crate::scope::{Atom, AtomKind, Scope, Value};
use crate::source::Span;

impl Scope {
    /// The root whose argument is above −π/`index` and at most π/`index`. It is spelt `text`.
    pub(crate) fn principal_root(
        &mut self,
        radicand: &Value,
        index: u32,
        text: String,
        span: Span,
    ) -> Checked<Value> {
        if let Some(value) = self.known_atom(&text, span)? {
            return Ok(value);
        }
        if radicand.is_zero() {
            return Ok(radicand.clone());
        }
        let element = self.coefficient(radicand, span)?;
        let extension = if index == 2 {
            self.spend_on_root(std::slice::from_ref(&element), 2, span)?;
            self.construct(span, |field, budget| {
                field.adjoin_sqrt_within(&element, budget)
            })?
            .map_err(|error| self.refusal(&error, span))?
        } else {
            // All the roots have one modulus, so the dominant one is the principal one.
            let mut polynomial = vec![self.field().zero(); index as usize];
            polynomial[0] = -&element;
            polynomial.push(self.field().one());
            self.adjoin(&polynomial, &[RootChoice::Dominant], span, span)?
        };
        let value = self.extend(extension);
        let radicand = radicand.clone();
        self.atoms.push(Atom {
            text,
            value: value.clone(),
            kind: AtomKind::Radical { radicand, index },
        });
        Ok(value)
    }

    /// The real cube root of a real number, and the principal one of any other.
    pub(crate) fn cube_root(&mut self, argument: &Expression, span: Span) -> Checked<Value> {
        let value = self.value_of(argument)?;
        if self.is_negative(&value, span)? {
            let text = format!("cbrt({})", negation_token(&value, argument));
            return Ok(self
                .principal_root(&value.negated(), 3, text, span)?
                .negated());
        }
        self.principal_root(&value, 3, format!("cbrt({})", argument.token()), span)
    }

    /// The root of `base`, whose value is `value`, that the denominator of `exponent` asks for.
    pub(crate) fn root_for_power(
        &mut self,
        value: &Value,
        base: &Expression,
        exponent: &RBig,
        span: Span,
    ) -> Checked<Value> {
        let index = u32::try_from(exponent.denominator()).unwrap_or(u32::MAX);
        if index as usize > MAX_POLYNOMIAL_DEGREE {
            let message = format!(
                "the denominator of this exponent is too large: the limit is {MAX_POLYNOMIAL_DEGREE}"
            );
            let help = "a decimal is exact: write a fraction, as in `2^(1/3)`";
            return Err(Diagnostic::error(message, span).with_help(help).into());
        }
        if index % 2 == 1 && self.is_negative(value, span)? {
            let modulus = negation_token(value, base);
            let (power, count) = (
                format!("({})^({exponent})", brief(&modulus)),
                exponent.numerator(),
            );
            let sign = if count % 2_i8 == 0 { "" } else { "-" };
            let message = "this power of a negative number is ambiguous";
            return Err(Diagnostic::error(message, span).with_help(format!(
                "write `({sign}{power})` for the real root, or `({power}*exp({count}*pi*i/{index}))` for the principal one"
            )).into());
        }
        let text = match index {
            2 => format!("sqrt({})", base.token()),
            _ => format!("({}^(1/{index}))", base.atom_token()),
        };
        self.principal_root(value, index, text, span)
    }

    fn is_negative(&mut self, value: &Value, span: Span) -> Checked<bool> {
        if let Some(rational) = value.as_rational() {
            return Ok(rational < RBig::ZERO);
        }
        // This bounds the cost of proving that a part is exactly 0.
        let element = self.coefficient(value, span)?;
        self.spend(2 * self.inversion_work(&element), span)?;
        Ok(self.field().is_real_element(&element) && self.field().re_sign(&element).is_lt())
    }
}

/// The negation of `expression`, whose value is `value`, as one token.
fn negation_token(value: &Value, expression: &Expression) -> String {
    match value.as_rational() {
        Some(rational) => (-rational).to_string(),
        None => format!("-{}", expression.atom_token()),
    }
}
