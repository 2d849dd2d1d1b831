//! An operator that a spec declares, with its body multiplied out.

use numsys_algebra::Element;
use numsys_plan::{BUILT_IN, OperandId, OperatorId, Role};

use crate::source::{Span, Spanned};
use crate::system::{Settings, System};

/// A statement such as `operator fma(x, y, z) = x*y + z;`.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// The name as written.
    pub name: Spanned<String>,
    /// The name of the Rust type that runs it.
    pub type_name: String,
    /// The name of the Rust function that applies it to streams.
    pub function_name: String,
    /// The `///` lines before it, each without its marker and one space.
    pub docs: Vec<String>,
    /// The name of each operand, by [`OperandId`].
    pub operands: Vec<String>,
    /// What it computes, and where that is written.
    pub body: Spanned<Body>,
    /// The body as written, on one line.
    pub text: String,
    /// What its block sets.
    pub settings: Settings,
}

/// The right side of a [`Declaration`]. Each list is a polynomial: it has at least one term, and no
/// two terms with the same factors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body {
    /// P.
    Polynomial(Vec<Monomial>),
    /// P/Q.
    Quotient {
        /// P.
        numerator: Vec<Monomial>,
        /// Q, which is not a constant.
        divisor: Vec<Monomial>,
    },
    /// √P.
    Root(Vec<Monomial>),
}

/// A term of a polynomial of any degree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monomial {
    /// Not 0, in the field of [`System::scope`].
    pub coefficient: Element,
    /// In ascending order, each as often as its exponent says.
    pub factors: Vec<OperandId>,
}

/// A coefficient in an equation, apart from its sign. It is not 1, and is positive if it is real.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coefficient {
    /// In the field of [`System::scope`], which may be larger than Q(β, 𝒜).
    pub value: Element,
    /// An expression for it in the spec's own names.
    pub text: String,
}

impl System {
    /// The statement that declares an operator, or the one that it is a stage of.
    pub fn declaration(&self, id: OperatorId) -> Option<&Declaration> {
        match self.operators[id].role {
            Role::BuiltIn => None,
            Role::Declared => Some(&self.declarations[id.0 - BUILT_IN.values.len()]),
            Role::StageOf(owner) => self.declaration(owner),
        }
    }

    /// Where the body of a declared operator is, or `otherwise` for one that is built in.
    pub fn body_span(&self, id: OperatorId, otherwise: Span) -> Span {
        self.declaration(id)
            .map_or(otherwise, |declaration| declaration.body.span)
    }
}
