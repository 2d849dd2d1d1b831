//! The equation that an operator's result R solves.
//!
//! An equation of degree at most 2 in R and the operands has one residual and one Select: it is
//! *fused*. Any other is a [`Graph`] of fused stages.

use alloc::borrow::Cow;
use core::ops::Neg;

use crate::{List, OperandId, OperatorId};

/// The equation that an operator's result R solves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Equation {
    /// R = P, for a polynomial P in the operands.
    Polynomial(Polynomial),
    /// R·D = P, for an operand D.
    Quotient {
        /// P.
        numerator: Polynomial,
        /// D.
        divisor: OperandId,
    },
    /// R² = X, for the one operand X.
    Root,
    /// R is the result of the last of several stages.
    Graph(Graph),
}

/// A sum of terms of degree at most 2.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    /// At least one, by descending degree.
    pub terms: List<Term>,
}

/// `sign` × `coefficient` × the product of `factors`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    /// The sign of a real coefficient. That of any other is [`Sign::Plus`].
    pub sign: Sign,
    /// `None` stands for 1.
    pub coefficient: Option<CoefficientId>,
    /// None in a constant term, and otherwise one operand or two, which may be the same.
    pub factors: List<OperandId>,
}

/// A factor of 1 or −1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// 1.
    Plus,
    /// −1.
    Minus,
}

/// The place of a coefficient among those of its system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CoefficientId(pub usize);

/// A string of digits that the engine of a fused equation reads.
///
/// Each factor of each term has its own. So the terms can be scaled one by one, even where they
/// share an operand: zeros before one input of a term divide that term by a power of β.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    /// The digits of an operand, as a factor of the term with this index.
    Factor {
        /// The term's index.
        term: usize,
        /// The operand.
        operand: OperandId,
    },
    /// The digit [`pulse`] and then zeros, which stand for the constant term with this index.
    Constant {
        /// The term's index.
        term: usize,
    },
    /// The digits of a quotient's divisor.
    Divisor(OperandId),
}

/// Fused stages that feed one another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    /// Each reads only earlier ones. The last gives the result, and only it may be a quotient or a root.
    pub stages: List<Stage>,
}

/// One use of a fused operator in a [`Graph`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stage {
    /// Several stages may have the same.
    pub operator: OperatorId,
    /// Where each operand of that operator comes from.
    pub operands: List<Wire>,
}

/// Where an operand of a [`Stage`] comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Wire {
    /// An operand of the graph.
    Operand(OperandId),
    /// The result of the stage with this index.
    Stage(usize),
}

/// The first digit that is not 0, in an alphabet whose 0 has the index `zero`.
#[inline(always)]
pub const fn pulse(zero: u8) -> u8 {
    (zero == 0) as u8
}

/// The polynomial with these terms, each a sign and the names of its [`OperandId`]s.
macro_rules! polynomial {
    ($($sign:ident [$($factor:ident),+]),+) => {
        Polynomial {
            terms: Cow::Borrowed(&[$(Term {
                sign: Sign::$sign,
                coefficient: None,
                factors: Cow::Borrowed(&[$(OperandId::$factor),+]),
            }),+]),
        }
    };
}

impl Polynomial {
    /// X.
    pub const OPERAND: Polynomial = polynomial!(Plus[FIRST]);
    /// X·Y.
    pub const PRODUCT: Polynomial = polynomial!(Plus[FIRST, SECOND]);
    /// X + Y.
    pub const SUM: Polynomial = polynomial!(Plus[FIRST], Plus[SECOND]);
    /// X − Y.
    pub const DIFFERENCE: Polynomial = polynomial!(Plus[FIRST], Minus[SECOND]);

    /// Whether no term is a product.
    pub fn is_linear(&self) -> bool {
        self.terms.iter().all(|term| term.factors.len() < 2)
    }

    /// Whether some term is subtracted.
    pub fn has_negative_term(&self) -> bool {
        self.terms.iter().any(|term| term.sign == Sign::Minus)
    }

    /// The sign of the term that is `operand` alone, if there is one.
    pub fn sign_of(&self, operand: OperandId) -> Option<Sign> {
        let is_alone = |term: &&Term| *term.factors == [operand] && term.coefficient.is_none();
        self.terms.iter().find(is_alone).map(|term| term.sign)
    }
}

impl Equation {
    /// R·D = N.
    pub const QUOTIENT: Equation = Equation::Quotient {
        numerator: Polynomial::OPERAND,
        divisor: OperandId::SECOND,
    };

    /// The right side of a fused equation: the result itself, a numerator, or a radicand.
    ///
    /// # Panics
    /// For a graph, in which each stage has its own.
    #[inline(always)]
    pub fn polynomial(&self) -> &Polynomial {
        match self {
            Equation::Polynomial(polynomial) => polynomial,
            Equation::Quotient { numerator, .. } => numerator,
            Equation::Root => const { &Polynomial::OPERAND },
            Equation::Graph(_) => panic!("a graph has a polynomial for each stage"),
        }
    }

    /// D, in a fused quotient.
    #[inline(always)]
    pub fn divisor(&self) -> Option<OperandId> {
        match self {
            Equation::Quotient { divisor, .. } => Some(*divisor),
            _ => None,
        }
    }

    /// The stages, unless the equation is fused.
    #[inline(always)]
    pub fn graph(&self) -> Option<&Graph> {
        match self {
            Equation::Graph(graph) => Some(graph),
            _ => None,
        }
    }

    /// Whether the result is a polynomial in which no term is a product.
    pub fn is_linear(&self) -> bool {
        matches!(self, Equation::Polynomial(polynomial) if polynomial.is_linear())
    }

    /// What the engine of a fused equation reads, in order: term after term, and then any divisor.
    ///
    /// # Panics
    /// For a graph.
    pub fn inputs(&self) -> impl Iterator<Item = Input> {
        let terms = self.polynomial().terms.iter().enumerate();
        let of_terms = terms.flat_map(|(term, Term { factors, .. })| {
            let constant = factors.is_empty().then_some(Input::Constant { term });
            let factor = move |&operand| Input::Factor { term, operand };
            factors.iter().map(factor).chain(constant)
        });
        of_terms.chain(self.divisor().map(Input::Divisor))
    }
}

impl Input {
    /// The operand whose digits it reads, unless it feeds a constant term.
    pub fn operand(self) -> Option<OperandId> {
        match self {
            Input::Factor { operand, .. } | Input::Divisor(operand) => Some(operand),
            Input::Constant { .. } => None,
        }
    }
}

impl Graph {
    /// The stage that gives the result.
    pub fn last(&self) -> &Stage {
        self.stages.last().expect("a graph has a stage")
    }
}

impl Sign {
    /// `value` times this factor.
    #[inline(always)]
    pub fn times<T: Neg<Output = T>>(self, value: T) -> T {
        match self {
            Sign::Plus => value,
            Sign::Minus => -value,
        }
    }
}
