//! What an operator's equation says of a result before any digit is read: whether it is 0, its
//! exponent, and how its operands must be lined up.
//!
//! An operation works on fractions 0.d₁d₂…, so all terms of its polynomial need one exponent. A
//! term with a smaller one gets zeros before its first factor. Each operand stands in one term.

use numsys_plan::{Equation, OperandId, Term};
use smallvec::smallvec;

use super::node::{PerOperand, Zeroness};
use crate::Error;

/// More zeros than any stage can read.
const ENDLESS_PADDING: i128 = i128::MAX / 2;

/// What is known of the size of an operand, or of a term.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub exponent: i128,
    pub zeroness: Zeroness,
}

pub(super) struct Alignment {
    /// The exponent of the result for fractions with no delay: the operation adds its own.
    pub exponent: i128,
    pub zeroness: Zeroness,
    /// The zeros that come before the digits of each operand.
    pub padding: PerOperand<i128>,
}

impl Alignment {
    /// It fails if a divisor is known to be 0.
    pub fn new(equation: &Equation, operands: &[Size]) -> Result<Alignment, Error> {
        let terms = &equation.polynomial().terms;
        let sizes: PerOperand<Size> = terms.iter().map(|term| size_of(term, operands)).collect();
        let nonzero = sizes.iter().filter(|size| size.zeroness != Zeroness::Zero);

        let mut alignment = Alignment {
            exponent: sizes[0].exponent,
            zeroness: Zeroness::Zero,
            padding: smallvec![0; operands.len()],
        };
        if let Some(largest) = nonzero.clone().max_by_key(|size| size.exponent) {
            alignment.exponent = largest.exponent;
            alignment.zeroness = match nonzero.count() {
                1 => largest.zeroness,
                _ => Zeroness::Unknown,
            };
            for (term, size) in terms.iter().zip(&sizes) {
                let OperandId(first) = term.factors[0];
                alignment.padding[first] = match size.zeroness {
                    Zeroness::Zero => ENDLESS_PADDING,
                    _ => largest.exponent - size.exponent,
                };
            }
        }
        if let Some(OperandId(divisor)) = equation.divisor() {
            alignment.exponent -= operands[divisor].exponent;
            match operands[divisor].zeroness {
                Zeroness::Zero => return Err(Error::DivisionByZero),
                Zeroness::Unknown => alignment.zeroness = Zeroness::Unknown,
                Zeroness::NonZero => {}
            }
        }
        Ok(alignment)
    }
}

fn size_of(term: &Term, operands: &[Size]) -> Size {
    let factors = term.factors.iter().map(|&OperandId(at)| operands[at]);
    let has = |zeroness| factors.clone().any(|factor| factor.zeroness == zeroness);
    Size {
        zeroness: if has(Zeroness::Zero) {
            Zeroness::Zero
        } else if has(Zeroness::Unknown) {
            Zeroness::Unknown
        } else {
            Zeroness::NonZero
        },
        exponent: factors.map(|factor| factor.exponent).sum(),
    }
}
