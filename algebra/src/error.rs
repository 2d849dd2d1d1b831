//! Why a field could not be built.

use std::fmt;

use crate::MAX_DEGREE;

/// Why a field could not be built.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The polynomial is a constant, so it singles out no root.
    ConstantPolynomial,
    /// Two distinct roots are as near to the given point, and none is nearer. Squared distances
    /// that differ by less than 2^-8192 may count as equal.
    AmbiguousRoot {
        /// The real and imaginary parts of one root.
        first: (f64, f64),
        /// Those of the other.
        second: (f64, f64),
    },
    /// The field's degree would exceed [`MAX_DEGREE`].
    DegreeTooLarge,
    /// The computation would exceed its budget of work.
    TooLarge,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ConstantPolynomial => f.write_str("the polynomial is constant"),
            Self::AmbiguousRoot { first: (a, b), second: (c, d) } => {
                write!(f, "the point is equally close to the roots {a}{b:+}i and {c}{d:+}i")
            }
            Self::DegreeTooLarge => {
                write!(f, "the number field has too high a degree: the limit is {MAX_DEGREE}")
            }
            Self::TooLarge => f.write_str(
                "the polynomial is too large, or its roots too close together, to compute with exactly",
            ),
        }
    }
}

impl std::error::Error for Error {}
