//! What a fused equation says of a result before any digit is read: whether it is 0, its exponent,
//! and how its inputs must be lined up.
//!
//! An operation works on fractions 0.d₁d₂…, so all terms of its polynomial need one exponent. A
//! term with a smaller one gets zeros before its first input. Each term has inputs of its own, so
//! that works even where two terms share an operand. A constant term has the exponent 0.

use alloc::vec::Vec;

use numsys_plan::{Equation, OperandId, OperatorId, Term};

use super::node::{PerOperand, Zeroness};
use crate::Error;
use crate::loaded::Loaded;
use crate::system::Compiled;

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
    /// The zeros that come before the digits of each of the equation's inputs.
    pub padding: PerOperand<i128>,
}

impl Alignment {
    /// It fails if a divisor is known to be 0.
    pub fn new(equation: &Equation, operands: &[Size]) -> Result<Alignment, Error> {
        let terms = &equation.polynomial().terms;
        let sizes: PerOperand<Size> = terms.iter().map(|term| size_of(term, operands)).collect();
        let nonzero = sizes.iter().filter(|size| size.zeroness != Zeroness::Zero);
        let largest = nonzero.clone().max_by_key(|size| size.exponent);
        let largest = *largest.unwrap_or(&sizes[0]);
        let mut alignment = Alignment {
            exponent: largest.exponent,
            zeroness: match nonzero.count() {
                0 | 1 => largest.zeroness,
                _ => Zeroness::Unknown,
            },
            padding: PerOperand::new(),
        };
        for (term, size) in terms.iter().zip(&sizes) {
            let (first, others) = match size.zeroness {
                Zeroness::Zero => (ENDLESS_PADDING, ENDLESS_PADDING),
                _ => (largest.exponent - size.exponent, 0),
            };
            alignment.padding.push(first);
            (alignment.padding).extend(term.factors.iter().skip(1).map(|_| others));
        }
        if let Some(OperandId(divisor)) = equation.divisor() {
            alignment.padding.push(0);
            alignment.exponent -= operands[divisor].exponent;
            match operands[divisor].zeroness {
                Zeroness::Zero => return Err(Error::DivisionByZero),
                Zeroness::Unknown => alignment.zeroness = Zeroness::Unknown,
                Zeroness::NonZero => {}
            }
        }
        if *equation == Equation::Root {
            // An odd exponent is raised, so that it can be halved.
            alignment.padding[0] += alignment.exponent & 1;
            alignment.exponent = (alignment.exponent + 1) >> 1;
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

/// The answer of [`Loaded::line_up`].
pub struct LinedUp {
    /// What the operands' exponents add to that which the operator gives its result.
    pub exponent: i128,
    /// The zeros that each input reads first.
    pub padding: Vec<i128>,
}

impl Loaded {
    /// How the inputs of a fused operator are lined up, for operands that have these exponents.
    pub fn line_up(&self, operator: OperatorId, exponents: &[i128]) -> LinedUp {
        let zeroness = Zeroness::Unknown;
        let sizes = Vec::from_iter(
            exponents
                .iter()
                .map(|&exponent| Size { exponent, zeroness }),
        );
        let alignment = Alignment::new(&self.plan().operators[operator].equation, &sizes);
        let alignment = alignment.expect("no divisor is known to be 0");
        LinedUp {
            exponent: alignment.exponent,
            padding: alignment.padding.to_vec(),
        }
    }
}
