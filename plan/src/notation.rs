//! How a system's digits are written, with the exact data that reading any other spelling needs.
//!
//! Every algebraic value lies in one number field Q(θ), the one that all the expressions of the spec
//! generate. It may be larger than Q(β, 𝒜). Integers are decimal text, so that generated code can
//! hold a `Notation` of any size as a constant.

use alloc::borrow::Cow;

use crate::reading::Formula;

/// The names and exact values of a system's spec.
#[derive(Clone, Debug, PartialEq)]
pub struct Notation {
    /// Each digit as it prints, by index.
    pub digits: Cow<'static, [Cow<'static, str>]>,
    /// The value of each digit, by index.
    pub values: Cow<'static, [Coordinates]>,
    /// The value of the base.
    pub base: Formula<Coordinates>,
    /// The integer coefficients of the minimal polynomial of θ, the constant term first.
    pub polynomial: Cow<'static, [Cow<'static, str>]>,
    /// The real and imaginary parts of θ, rounded.
    pub generator: (f64, f64),
    /// The `let` names, and each `root(…)` both as written without spaces and as it prints.
    pub names: Cow<'static, [NamedValue]>,
    /// Roots known to lie in the field. The square root of −1 is `i`.
    pub radicals: Cow<'static, [Radical]>,
    /// Each exp(2πi/order) that the spec takes.
    pub roots_of_unity: Cow<'static, [CirclePart]>,
    /// Each cos(2π/order) that the spec takes.
    pub cosines: Cow<'static, [CirclePart]>,
}

/// The element (n₀ + n₁θ + n₂θ² + …)/d of a [`Notation`]'s field, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coordinates {
    /// n₀, n₁, …: as many as the field's degree.
    pub numerators: Cow<'static, [Cow<'static, str>]>,
    /// d, which is positive.
    pub denominator: Cow<'static, str>,
}

/// A name that a spec gives to a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NamedValue {
    /// The name.
    pub name: Cow<'static, str>,
    /// What it stands for.
    pub value: Formula<Coordinates>,
}

/// A value together with its principal root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Radical {
    /// The value under the root sign, never zero.
    pub radicand: Coordinates,
    /// 2 for a square root, 3 for a cube root, and so on.
    pub index: u32,
    /// The root whose argument is above −π/`index`, and at most π/`index`.
    pub root: Coordinates,
}

/// A value that comes of dividing the circle into equal parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CirclePart {
    /// The number of parts.
    pub order: u32,
    /// The value for the angle of one part.
    pub value: Coordinates,
}
