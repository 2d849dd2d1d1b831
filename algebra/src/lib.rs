//! Exact number fields Q(θ), each with a fixed embedding in the complex numbers.
//!
//! Every answer is exact or certified, ties included, and is the same on every platform. The
//! operations that build a field count their work and return an [`Error`] past a fixed budget.
//! The others always answer, at a cost polynomial in the size of their arguments.
//!
//! ```
//! use numsys_algebra::{Field, RootChoice};
//!
//! // The golden ratio, the dominant root of x² − x − 1.
//! let q = Field::rationals();
//! let golden = q.adjoin_root(&[-1, -1, 1].map(|c| q.integer(c)), &RootChoice::Dominant)?;
//! let (field, phi) = (&golden.field, &golden.root);
//! assert_eq!(field.inv(phi), Some(phi - &field.one()));
//! assert!(field.cmp_modulus_with_one(phi).is_gt());
//!
//! // √5 is there already.
//! assert_eq!(field.adjoin_sqrt(&field.integer(5))?.field.degree(), 2);
//! # Ok::<(), numsys_algebra::Error>(())
//! ```
//!
//! The modules, each built on those before it:
//!
//! | Modules | Job |
//! |---|---|
//! | `polynomial`, `modular`, `factor` | Integer polynomials and their factors |
//! | `ball`, `aberth`, `roots` | Complex roots, each in a disc that is proved to hold it alone |
//! | `element`, `field`, `embedding` | Arithmetic in one field, and its elements as complex numbers |
//! | `relative`, `score`, `choice` | Polynomials over a field, and the choice of one root |
//! | `subfield`, `trager`, `extension` | Smaller and larger fields |

mod aberth;
mod ball;
mod budget;
mod choice;
mod element;
mod embedding;
mod error;
mod extension;
mod factor;
mod field;
mod modular;
mod polynomial;
mod relative;
mod roots;
mod score;
mod subfield;
mod trager;

pub use budget::Budget;
pub use choice::RootChoice;
pub use dashu_int::{IBig, UBig};
pub use dashu_ratio::RBig;
pub use element::Element;
pub use embedding::Enclosure;
pub use error::Error;
pub use extension::Extension;
pub use field::Field;

/// The highest degree of a field over Q.
pub const MAX_DEGREE: usize = 16;
