//! The four operations of one system, each from its selector to its engine.

use std::cell::OnceCell;

use numsys_plan::{Operation, Product, Quotient, Rounding, Sum};

use crate::budget::Budget;
use crate::derivation::{Kind, Normalisation, Proof, Refusal};
use crate::increment::Increment;
use crate::layout::Layout;
use crate::select::{Search, Selector, rounding, transducer};
use crate::{delay, divider, obstacle};

/// An operation's proof and engine.
pub(crate) type Outcome<E> = Result<(Proof, Operation<E>), Refusal>;

pub(crate) struct Operations<'a> {
    layout: &'a Layout<'a>,
    range: Option<[i64; 2]>,
    budget: &'a Budget,
    /// One for each budget of cells, at the first operation that has it.
    searches: [OnceCell<Search<'a>>; 4],
}

impl<'a> Operations<'a> {
    pub fn new(layout: &'a Layout<'a>, range: Option<[i64; 2]>, budget: &'a Budget) -> Self {
        Operations {
            layout,
            range,
            budget,
            searches: Default::default(),
        }
    }

    fn search(&self, kind: Kind) -> Result<&Search<'a>, Refusal> {
        let Layout {
            system, geometry, ..
        } = *self.layout;
        let cells = delay::cells(system, kind)?;
        if let Some(obstacle) = obstacle::of_operation(system, geometry, kind) {
            return Err(obstacle);
        }
        let first = Kind::ALL
            .into_iter()
            .find(|&other| delay::cells(system, other) == Ok(cells));
        let search = &self.searches[first.unwrap_or(kind) as usize];
        Ok(search.get_or_init(|| Search::new(geometry, self.range, cells, self.budget)))
    }

    fn finish<E>(&self, kind: Kind, proof: Proof, engine: Option<E>) -> Outcome<E> {
        let (system, delay) = (self.layout.system, proof.delay);
        let Some(engine) = engine else {
            let cause = format!(
                "at a delay of {delay}, 64-bit words cannot estimate the residual closely enough"
            );
            return Err(match kind.settings(system).delay {
                Some(pin) => Refusal::beyond_limits(cause, pin.span)
                    .with_help("pin a smaller delay, or none"),
                None => Refusal::beyond_limits(cause, system.alphabet_span).with_help(
                    "add digits, or use a complex base that is further from the real line",
                ),
            });
        };
        Ok((proof, Operation { delay, engine }))
    }

    pub fn product(&self) -> Outcome<Product> {
        let search = self.search(Kind::Multiply)?;
        let (delay, (selector, exact)) = delay::choose(
            self.layout.system,
            Kind::Multiply,
            self.budget,
            |delay, is_pinned| match search.selector(Increment::Product { delay }) {
                Some(selector) => Some((selector, None)),
                None if is_pinned => Some((Selector::Exact, Some(self.rounding(delay)?))),
                None => None,
            },
        )?;
        let word = || {
            self.layout
                .combination(delay, None, &selector)
                .map(Product::Word)
        };
        let engine = exact.map(Product::Exact).or_else(word);
        self.finish(
            Kind::Multiply,
            Proof {
                delay,
                increment: Increment::Product { delay },
                selector,
            },
            engine,
        )
    }

    fn rounding(&self, delay: usize) -> Option<Rounding> {
        let base = self
            .layout
            .system
            .base
            .value
            .as_integer()?
            .try_into()
            .ok()?;
        let offset = rounding::offset(base, self.range?, delay)?;
        let (ranked, first) = self.layout.ranked();
        let offset = offset + numsys_algebra::RBig::from(first);
        Some(Rounding {
            offset: offset.numerator().try_into().ok()?,
            denominator: offset.denominator().try_into().ok()?,
            ranked: ranked.into(),
        })
    }

    pub fn quotient(&self) -> (Outcome<Quotient>, Option<Normalisation>) {
        let derived =
            divider::written(self.layout.system, self.layout.geometry).and_then(|written| {
                divider::derive(
                    self.layout,
                    self.search(Kind::Divide)?,
                    written,
                    self.budget,
                )
            });
        match derived {
            Ok((proof, normalisation, engine)) => {
                let normalisation = engine.is_some().then_some(normalisation);
                (self.finish(Kind::Divide, proof, engine), normalisation)
            }
            Err(refusal) => (Err(refusal), None),
        }
    }

    /// An exact transducer while one fits the budget, and past that an estimate.
    pub fn sum(&self, kind: Kind) -> Outcome<Sum> {
        let Layout {
            system,
            geometry,
            frame,
        } = *self.layout;
        let (search, cells) = (self.search(kind)?, delay::cells(system, kind)?);
        let subtracts = kind == Kind::Subtract;
        let (delay, (selector, exact)) = delay::choose(system, kind, self.budget, |delay, _| {
            if !transducer::fits(geometry, delay, cells) {
                return Some((search.selector(Increment::Sum { delay, subtracts })?, None));
            }
            let exact =
                transducer::derive(geometry, frame, (delay, subtracts), cells, self.budget)?;
            Some((Selector::Transducer, Some(exact)))
        })?;
        let word = || {
            self.layout
                .combination(delay, Some(subtracts), &selector)
                .map(Sum::Word)
        };
        let engine = exact.map(Sum::Transducer).or_else(word);
        self.finish(
            kind,
            Proof {
                delay,
                increment: Increment::Sum { delay, subtracts },
                selector,
            },
            engine,
        )
    }

    /// X − Y. Where 𝒜 = −𝒜 it has the increments of X + Y, and so the same proof.
    pub fn difference(&self, sum: &Outcome<Sum>) -> Outcome<Sum> {
        let system = self.layout.system;
        let values = || system.digits.iter().map(|digit| &digit.value);
        let (own, shared) = (system.subtract, system.add);
        let is_alike = [own.delay, own.cells, shared.delay, shared.cells]
            .iter()
            .all(Option::is_none)
            && values()
                .map(|a| -a)
                .all(|negated| values().any(|a| *a == negated));
        let (Ok((proof, operation)), true) = (sum, is_alike) else {
            return self.sum(Kind::Subtract);
        };
        let mut operation = operation.clone();
        if let Sum::Word(word) = &mut operation.engine
            && let numsys_plan::Operands::Constant { opposite, .. } = &mut word.operands
        {
            *opposite = true;
        }
        let increment = Increment::Sum {
            delay: proof.delay,
            subtracts: true,
        };
        Ok((
            Proof {
                increment,
                ..proof.clone()
            },
            operation,
        ))
    }
}
