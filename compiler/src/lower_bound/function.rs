//! An operator's result as a function of its operands' values.

use std::ops::{Add, Mul};

use numsys_plan::{Equation, OperandId, OperatorId, Term};
use numsys_spec::{Body, System};

use crate::increment::Summand;
use crate::outward::Ball;

/// F, a polynomial of any degree. The checker has enclosures for `N`, and the search has points.
#[derive(Clone, Debug)]
pub struct Function<N = Ball> {
    pub(super) operands: usize,
    /// At least one.
    pub(super) terms: Vec<Monomial<N>>,
}

#[derive(Clone, Debug)]
pub(super) struct Monomial<N> {
    pub coefficient: N,
    /// The place of an operand, as often as it is a factor.
    pub factors: Vec<usize>,
}

impl Function {
    /// That of an operator, if its result is a polynomial in its operands.
    pub fn of(system: &System, id: OperatorId) -> Option<Function> {
        let operator = &system.operators[id];
        let places = |factors: &[OperandId]| factors.iter().map(|operand| operand.0).collect();
        let body = system.declaration(id).map(|declared| &declared.body.value);
        let terms = match (&operator.equation, body) {
            (Equation::Polynomial(polynomial), _) => {
                let terms = polynomial
                    .terms
                    .iter()
                    .zip(Summand::all(system, polynomial));
                let monomial = |(term, summand): (&Term, Summand)| Monomial {
                    coefficient: (term.sign)
                        .times(summand.coefficient.unwrap_or(Ball::exact(1.0, 0.0))),
                    factors: places(&term.factors),
                };
                terms.map(monomial).collect()
            }
            // The bound holds for the whole body, however it is cut into stages.
            (Equation::Graph(_), Some(Body::Polynomial(terms))) => {
                let monomial = |term: &numsys_spec::Monomial| Monomial {
                    coefficient: Ball::of(system.scope.field(), &term.coefficient),
                    factors: places(&term.factors),
                };
                terms.iter().map(monomial).collect()
            }
            _ => return None,
        };
        Some(Function {
            operands: operator.operands.len(),
            terms,
        })
    }
}

impl<N: Copy + Add<Output = N> + Mul<Output = N>> Function<N> {
    pub(super) fn at(&self, operands: &[N]) -> N {
        let terms = self.terms.iter().map(|term| {
            let factors = term.factors.iter();
            factors.fold(term.coefficient, |product, &place| {
                product * operands[place]
            })
        });
        terms.reduce(N::add).expect("a polynomial has a term")
    }

    /// Whether no term is a product.
    pub(super) fn is_linear(&self) -> bool {
        self.terms.iter().all(|term| term.factors.len() < 2)
    }

    /// The steps of work that one value takes.
    pub(super) fn cost(&self) -> usize {
        self.terms.iter().map(|term| 1 + term.factors.len()).sum()
    }

    pub(super) fn map<M>(&self, convert: impl Fn(N) -> M) -> Function<M> {
        let terms = self.terms.iter().map(|term| Monomial {
            coefficient: convert(term.coefficient),
            factors: term.factors.clone(),
        });
        Function {
            operands: self.operands,
            terms: terms.collect(),
        }
    }
}
