//! What the two readers of expressions share, so that they give one text one value.
//!
//! One reader takes specs and the command's expressions, and the other is in the `no_std` runtime.
//! Each has its own parser and its own exact arithmetic. What a name, a number or a pasted formula means
//! is decided here, for both.

mod formula;
mod numbers;
mod pasted;
mod turns;
mod vocabulary;

pub use formula::{
    Coefficients, Formula, MAX_FORMULA_EXPONENT, MAX_FORMULA_TERMS, Monomial, Ratio,
};
pub use numbers::{
    DoubtfulNumber, decimal_exponent, doubtful_exponent, doubtful_number, radix_literal,
};
pub use pasted::{plain_text, translate_pasted};
pub use turns::{Turn, cosine_polynomial, unity_polynomial};
pub use vocabulary::{Function, Meaning, is_euler, is_spaced_product, meaning};
