//! The tree of an expression. Sums and products are flat, so its depth is bounded by the limit on
//! nesting, and walking it by recursion is safe.

use numsys_algebra::RBig;
use numsys_plan::reading::Function;

use crate::source::{Span, Spanned};

/// An expression, and where it was written. [`Program::parse`](crate::Program::parse) gives one, and
/// [`Scope::evaluate`](crate::Scope::evaluate) the value of any part that has no digit text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expression {
    /// What it is.
    pub kind: ExpressionKind,
    /// Where it was written, with any parentheses around it.
    pub span: Span,
}

/// The forms of an [`Expression`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExpressionKind {
    /// An integer or a decimal, which is never negative.
    Number(RBig),
    /// `i`, `base`, a `let` name, a known one such as `phi`, or the variable of a polynomial.
    Name(String),
    /// `[ … ]`, with the place of the unread text between the brackets.
    Digits(Span),
    /// Terms to add from left to right. A lone term is a negation.
    Sum(Vec<(Sign, Expression)>),
    /// Two or more factors, from left to right. The first has [`Factor::Times`] or
    /// [`Factor::Adjacent`].
    Product(Vec<(Factor, Expression)>),
    /// A base and its exponent.
    Power(Box<Expression>, Box<Expression>),
    /// The principal square root.
    Sqrt(Box<Expression>),
    /// Another function, and its argument.
    Call(Function, Box<Expression>),
    /// The call of an operator that the spec declares. [`Scope::check_call`](crate::Scope::check_call)
    /// tells whether it is a right one.
    #[non_exhaustive]
    Application {
        /// The operator, as it is written here.
        name: Spanned<String>,
        /// At least one.
        operands: Vec<Expression>,
    },
    /// `root(polynomial)` or `root(polynomial, near point)`.
    #[non_exhaustive]
    Root {
        /// The polynomial.
        polynomial: Box<Expression>,
        /// The point that the root is nearest to.
        near: Option<Box<Expression>>,
        /// The call as written, on one line.
        text: String,
    },
}

/// How a term enters a sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// It is added.
    Plus,
    /// It is subtracted.
    Minus,
}

/// How a factor enters a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Factor {
    /// It multiplies, after `*`.
    Times,
    /// It multiplies with no operator, as in `3x`.
    Adjacent,
    /// It divides.
    Over,
}

impl Sign {
    pub(crate) fn times(self, other: Sign) -> Sign {
        if self == other {
            Sign::Plus
        } else {
            Sign::Minus
        }
    }
}

impl Expression {
    /// Whether a digit string `[ … ]` occurs in it.
    pub fn has_digits(&self) -> bool {
        self.any(&|part| matches!(part.kind, ExpressionKind::Digits(_)))
    }

    /// Whether `test` holds of it, or of any part.
    pub fn any(&self, test: &impl Fn(&Expression) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.any(test))
    }

    /// Its immediate parts, in the order written.
    pub fn parts(&self) -> Vec<&Expression> {
        match &self.kind {
            ExpressionKind::Number(_) | ExpressionKind::Name(_) | ExpressionKind::Digits(_) => {
                Vec::new()
            }
            ExpressionKind::Sum(terms) => terms.iter().map(|(_, term)| term).collect(),
            ExpressionKind::Product(factors) => factors.iter().map(|(_, factor)| factor).collect(),
            ExpressionKind::Power(base, exponent) => vec![base, exponent],
            ExpressionKind::Sqrt(argument) | ExpressionKind::Call(_, argument) => vec![argument],
            ExpressionKind::Application { operands, .. } => operands.iter().collect(),
            ExpressionKind::Root {
                polynomial, near, ..
            } => [&**polynomial].into_iter().chain(near.as_deref()).collect(),
        }
    }

    pub(crate) fn as_name(&self) -> Option<&str> {
        match &self.kind {
            ExpressionKind::Name(name) => Some(name),
            _ => None,
        }
    }

    pub(crate) fn is_decimal(&self) -> bool {
        matches!(&self.kind, ExpressionKind::Number(number) if !number.denominator().is_one())
    }

    /// The expression as one token that reads back to the same value: no space, comma or point.
    pub(crate) fn token(&self) -> String {
        match &self.kind {
            ExpressionKind::Number(number) => number.to_string(),
            ExpressionKind::Name(name) => name.clone(),
            ExpressionKind::Digits(_) => "[…]".to_owned(),
            ExpressionKind::Sum(_) => {
                let token = self.signed_terms(Sign::Plus);
                token.strip_prefix('+').unwrap_or(&token).to_owned()
            }
            ExpressionKind::Product(factors) => product_token(factors),
            ExpressionKind::Power(base, exponent) => {
                format!("{}^{}", base.atom_token(), exponent.atom_token())
            }
            ExpressionKind::Sqrt(square) => format!("sqrt({})", square.token()),
            ExpressionKind::Call(function, argument) => {
                format!("{}({})", function.name(), argument.token())
            }
            ExpressionKind::Application { name, operands } => {
                let operands: Vec<_> = operands.iter().map(Expression::token).collect();
                format!("{}({})", name.value, operands.join(","))
            }
            ExpressionKind::Root {
                polynomial, near, ..
            } => match near {
                Some(near) => format!("root(({})near({}))", polynomial.token(), near.token()),
                None => format!("root({})", polynomial.token()),
            },
        }
    }

    /// Every term with its sign, so that −(1 + i) is `-1-i`.
    fn signed_terms(&self, sign: Sign) -> String {
        match (&self.kind, sign) {
            (ExpressionKind::Sum(terms), _) => terms
                .iter()
                .map(|(inner, term)| term.signed_terms(sign.times(*inner)))
                .collect(),
            (_, Sign::Plus) => format!("+{}", self.token()),
            (_, Sign::Minus) => format!("-{}", self.token()),
        }
    }

    /// [`Expression::token`], in a form that can be raised to a power.
    pub(crate) fn atom_token(&self) -> String {
        match self.kind {
            ExpressionKind::Product(_) | ExpressionKind::Power(..) => format!("({})", self.token()),
            _ => self.factor_token(),
        }
    }

    fn factor_token(&self) -> String {
        if self.is_decimal() || matches!(self.kind, ExpressionKind::Sum(_)) {
            format!("({})", self.token())
        } else {
            self.token()
        }
    }
}

fn product_token(factors: &[(Factor, Expression)]) -> String {
    let mut token = String::new();
    for (index, (how, factor)) in factors.iter().enumerate() {
        let text = match (how, &factor.kind) {
            (Factor::Over, ExpressionKind::Product(_)) => factor.atom_token(),
            _ => factor.factor_token(),
        };
        let is_coefficient = *how == Factor::Adjacent
            && token.bytes().all(|byte| byte.is_ascii_digit())
            && text.starts_with(char::is_alphabetic);
        match how {
            _ if index == 0 || is_coefficient => {}
            Factor::Over => token.push('/'),
            _ => token.push('*'),
        }
        token.push_str(&text);
    }
    token
}
