//! From the body of a declared operator to its equation: one fused stage, or a graph of them.
//!
//! A term of degree above 2 is cut into two halves, and each half of several factors becomes a
//! product stage, which all terms share. What is left has degree 2, so one stage sums all terms. A
//! divisor or a radicand that is more than an operand is summed by a stage of its own, and so is the
//! numerator over such a divisor.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;

use numsys_algebra::Element;
use numsys_plan::{
    CoefficientId, Equation, Graph, OperandId, Operator, OperatorId, Polynomial, Role, Sign, Stage,
    Term, Wire,
};

use crate::declaration::{Body, Coefficient, Declaration, Monomial};
use crate::diagnostic::Diagnostic;
use crate::limits::MAX_STAGES;
use crate::system::{Settings, System};

/// A fused equation, and where each of its operands comes from.
struct Fused {
    equation: Equation,
    operands: Vec<Wire>,
}

/// The stages of one body, as they are found.
struct Builder<'a> {
    system: &'a mut System,
    stages: Vec<Fused>,
    /// The stage that multiplies each list of factors.
    products: BTreeMap<Vec<OperandId>, Wire>,
}

impl System {
    /// Adds `declarations` to the operators, and after them the stages that they need.
    ///
    /// # Errors
    /// If a body needs more than [`MAX_STAGES`] stages.
    pub fn declare(&mut self, declarations: Vec<Declaration>) -> Result<(), Diagnostic> {
        let first_stage = self.operators.values.len() + declarations.len();
        let mut stages = Vec::new();
        for declaration in declarations {
            let id = OperatorId(self.operators.values.len());
            let mut parts = Builder::stages(self, &declaration)?;
            let is_fused = parts.len() == 1 && parts[0].reads_in_order(declaration.operands.len());
            let equation = match is_fused {
                true => parts.remove(0).equation,
                false => graph(id, &declaration, parts, first_stage, &mut stages),
            };
            let name = &declaration.name.value;
            self.operators.values.to_mut().push(Operator {
                keyword: name.clone().into(),
                abbreviation: name.clone().into(),
                noun: format!("`{name}`").into(),
                type_name: declaration.type_name.clone().into(),
                trait_name: "".into(),
                operands: declaration
                    .operands
                    .iter()
                    .cloned()
                    .map(Into::into)
                    .collect(),
                result: "r".into(),
                equation,
                role: Role::Declared,
            });
            self.settings.values.to_mut().push(declaration.settings);
            self.declarations.push(declaration);
        }
        for (stage, settings) in stages {
            self.operators.values.to_mut().push(stage);
            self.settings.values.to_mut().push(settings);
        }
        Ok(())
    }

    /// The sign of `value`, and the rest of it unless that is 1.
    fn coefficient(&mut self, value: &Element) -> (Sign, Option<CoefficientId>) {
        let field = self.scope.field();
        let (sign, value) = match field.is_real_element(value).then(|| field.re_sign(value)) {
            Some(Ordering::Less) => (Sign::Minus, -value),
            _ => (Sign::Plus, value.clone()),
        };
        if value == field.one() {
            return (sign, None);
        }
        let known = self
            .coefficients
            .iter()
            .position(|known| known.value == value);
        let place = known.unwrap_or_else(|| {
            let text = self.show_in_scope(&value);
            self.coefficients.push(Coefficient { value, text });
            self.coefficients.len() - 1
        });
        (sign, Some(CoefficientId(place)))
    }
}

/// The graph of `parts`. Each distinct equation among them joins `operators`, whose first has the
/// place `first`.
fn graph(
    owner: OperatorId,
    declaration: &Declaration,
    parts: Vec<Fused>,
    first: usize,
    operators: &mut Vec<(Operator, Settings)>,
) -> Equation {
    let (name, own) = (&declaration.name.value, operators.len());
    let stage = |Fused { equation, operands }| {
        let mut earlier = operators[own..].iter();
        let shared = earlier.position(|(other, _)| other.equation == equation);
        let place = shared.unwrap_or_else(|| {
            let number = operators.len() - own + 1;
            let keyword = format!("{name}_stage{number}");
            let operator = Operator {
                abbreviation: keyword.clone().into(),
                keyword: keyword.into(),
                noun: format!("`{name}`").into(),
                type_name: "".into(),
                trait_name: "".into(),
                operands: (1..=operands.len())
                    .map(|k| format!("x{k}").into())
                    .collect(),
                result: "r".into(),
                equation,
                role: Role::StageOf(owner),
            };
            let settings = Settings {
                cells: declaration.settings.cells,
                ..Settings::default()
            };
            operators.push((operator, settings));
            number - 1
        });
        Stage {
            operator: OperatorId(first + own + place),
            operands: operands.into(),
        }
    };
    Equation::Graph(Graph {
        stages: parts.into_iter().map(stage).collect(),
    })
}

impl Fused {
    /// Whether its operands are the `count` operands of the whole body.
    fn reads_in_order(&self, count: usize) -> bool {
        let own = (0..count).map(|place| Wire::Operand(OperandId(place)));
        self.operands.iter().copied().eq(own)
    }
}

impl Builder<'_> {
    /// Each stage comes after those that it reads.
    fn stages(system: &mut System, declaration: &Declaration) -> Result<Vec<Fused>, Diagnostic> {
        let mut builder = Builder {
            system,
            stages: Vec::new(),
            products: BTreeMap::new(),
        };
        let last = match &declaration.body.value {
            Body::Polynomial(terms) => builder.fuse(terms, None),
            Body::Quotient { numerator, divisor } => builder.quotient(numerator, divisor),
            Body::Root(terms) => Fused {
                equation: Equation::Root,
                operands: vec![builder.wire_of_sum(terms)],
            },
        };
        builder.push(last);
        if builder.stages.len() > MAX_STAGES {
            let message = format!(
                "this body needs {} stages, and the limit is {MAX_STAGES}",
                builder.stages.len()
            );
            return Err(Diagnostic::error(message, declaration.body.span).with_help(
                "declare its factors as operators of their own, and combine their results",
            ));
        }
        Ok(builder.stages)
    }

    fn push(&mut self, stage: Fused) -> Wire {
        self.stages.push(stage);
        Wire::Stage(self.stages.len() - 1)
    }

    /// The last stage of a quotient. While a divisor's own stages run, the numerator has time for its.
    fn quotient(&mut self, numerator: &[Monomial], divisor: &[Monomial]) -> Fused {
        let divisor = self.wire_of_sum(divisor);
        let is_constant = numerator.iter().all(|term| term.factors.is_empty());
        if is_constant || matches!(divisor, Wire::Operand(_)) {
            return self.fuse(numerator, Some(divisor));
        }
        Fused {
            equation: Equation::QUOTIENT,
            operands: vec![self.wire_of_sum(numerator), divisor],
        }
    }

    fn wire_of_sum(&mut self, terms: &[Monomial]) -> Wire {
        if let [term] = terms
            && !term.factors.is_empty()
            && term.coefficient == self.system.scope.field().one()
        {
            return self.wire_of_product(&term.factors);
        }
        let stage = self.fuse(terms, None);
        self.push(stage)
    }

    fn wire_of_product(&mut self, factors: &[OperandId]) -> Wire {
        if let [operand] = factors {
            return Wire::Operand(*operand);
        }
        if let Some(&wire) = self.products.get(factors) {
            return wire;
        }
        let stage = Fused {
            equation: Equation::Polynomial(Polynomial::PRODUCT),
            operands: self.halves(factors),
        };
        let wire = self.push(stage);
        self.products.insert(factors.to_vec(), wire);
        wire
    }

    /// At most two wires, whose product is that of `factors`.
    fn halves(&mut self, factors: &[OperandId]) -> Vec<Wire> {
        let halves = factors.chunks(factors.len().div_ceil(2).max(1));
        halves.map(|half| self.wire_of_product(half)).collect()
    }

    /// The stage that sums `monomials`, over `divisor` if there is one.
    fn fuse(&mut self, monomials: &[Monomial], divisor: Option<Wire>) -> Fused {
        let factors: Vec<Vec<Wire>> = (monomials.iter())
            .map(|monomial| self.halves(&monomial.factors))
            .collect();
        let mut operands: Vec<Wire> = factors.iter().flatten().copied().chain(divisor).collect();
        operands.sort_unstable();
        operands.dedup();
        let place = |wire: &Wire| OperandId(operands.partition_point(|other| other < wire));

        let term = |(monomial, factors): (&Monomial, &Vec<Wire>)| {
            let (sign, coefficient) = self.system.coefficient(&monomial.coefficient);
            Term {
                sign,
                coefficient,
                factors: factors.iter().map(place).collect(),
            }
        };
        let mut terms: Vec<Term> = monomials.iter().zip(&factors).map(term).collect();
        terms.sort_by_key(|term| Reverse(term.factors.len()));
        // −X + Y is written as a difference, which may have an exact engine.
        if let [first, second] = &mut terms[..]
            && (first.sign, second.sign) == (Sign::Minus, Sign::Plus)
            && first.factors.len() == second.factors.len()
        {
            std::mem::swap(first, second);
        }
        let polynomial = Polynomial {
            terms: terms.into(),
        };
        let equation = match divisor {
            None => Equation::Polynomial(polynomial),
            Some(divisor) => Equation::Quotient {
                numerator: polynomial,
                divisor: place(&divisor),
            },
        };
        Fused { equation, operands }
    }
}
