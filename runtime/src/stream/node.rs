//! The nodes of a pipeline. Each keeps every digit that it has given, so it computes each once.
//!
//! Nothing here recurses. A node that lacks digits of an operand says so, and [`pull`] keeps the
//! stack. A node's exponent is known only after those of its operands, and once it is known no
//! error can follow.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::balance::balance;
use super::kernel::{Host, Operator};
use super::leading::Leading;
use super::stage::Stage;
use crate::Error;
use crate::convert::{Converter, Expansion};
use crate::value::{Arithmetic, Word};

pub(crate) type Link = Rc<RefCell<Node>>;

/// Digits that an iterator gives in one call.
pub(crate) type Feed = Box<dyn FnMut(&mut Vec<u8>, usize)>;

pub(crate) struct Node {
    pub(super) source: Source,
    pub(super) output: Output,
}

/// β^`exponent` × 0.d₁d₂…, as far as it is known.
#[derive(Default)]
pub(super) struct Output {
    /// They are final once the exponent is known.
    pub digits: Vec<u8>,
    pub exponent: Option<i64>,
    /// Whether the value is 0, where exact arithmetic has told.
    pub is_zero: Option<bool>,
    /// Leading zeros that were there from the start, which an operator need not read.
    pub leading_zeros: usize,
}

pub(super) enum Source {
    /// All further digits are 0.
    Ended,
    /// Each further digit is the one this many places before it.
    Repeating(usize),
    /// It appends up to this many digits, and fewer only at its end.
    Fed(Feed),
    /// A value that has no finite expansion.
    Converted(Box<(Converter, Leading)>),
    /// The operand with each digit replaced by its negation.
    Negated(Link, Vec<u8>),
    /// An operation that has not started, and whether its operands have been [`balance`]d.
    Waiting(Operator, [Link; 2], bool),
    Running(Box<Stage>),
}

/// A node must first have its exponent and this many digits.
pub(super) struct Need(pub Link, pub usize);

impl Need {
    pub fn unless_met(link: &Link, count: usize) -> Option<Need> {
        let is_met = link.borrow().output.has(count);
        (!is_met).then(|| Need(link.clone(), count))
    }
}

impl Output {
    pub fn has(&self, count: usize) -> bool {
        self.exponent.is_some() && self.digits.len() >= count
    }
}

/// Makes `link` have its exponent and `count` digits. After an error it may be called again.
pub(super) fn pull(host: &dyn Host, link: &Link, count: usize, limit: usize) -> Result<(), Error> {
    let mut stack: Vec<Need> = Need::unless_met(link, count).into_iter().collect();
    while let Some(Need(link, count)) = stack.last() {
        let need = link.borrow_mut().advance(host, *count, limit)?;
        match need {
            Some(need) => stack.push(need),
            None => drop(stack.pop()),
        }
    }
    Ok(())
}

impl Node {
    pub(super) fn new(source: Source) -> Node {
        let output = Output::default();
        Node { source, output }
    }

    pub(super) fn link(self) -> Link {
        Rc::new(RefCell::new(self))
    }

    /// These digits, of which the last `period` repeat for ever.
    pub fn written(arithmetic: Arithmetic<'_>, word: Word, period: usize) -> Node {
        let (source, is_zero) = match period {
            0 => (Source::Ended, arithmetic.is_zero(&word)),
            _ => (
                Source::Repeating(period),
                arithmetic.is_zero_repeating(&word.digits, period),
            ),
        };
        let zeros = word
            .digits
            .iter()
            .take_while(|&&d| d == arithmetic.plan.zero);
        let output = Output {
            leading_zeros: zeros.count(),
            digits: word.digits,
            exponent: Some(word.exponent),
            is_zero: Some(is_zero),
        };
        Node { source, output }
    }

    pub fn expansion(arithmetic: Arithmetic<'_>, expansion: Expansion) -> Node {
        match expansion {
            Expansion::Finite(word) => Node::written(arithmetic, word, 0),
            Expansion::Endless(converter) => {
                // The value is not 0, so its leading zeros end.
                let leading = Leading::new(usize::MAX);
                Node::new(Source::Converted(Box::new((converter, leading))))
            }
        }
    }

    pub(super) fn fed(feed: Feed, exponent: i64) -> Node {
        let mut node = Node::new(Source::Fed(feed));
        node.output.exponent = Some(exponent);
        node
    }

    /// Works toward the exponent and `count` digits, and says what it lacks for them.
    fn advance(
        &mut self,
        host: &dyn Host,
        count: usize,
        limit: usize,
    ) -> Result<Option<Need>, Error> {
        let (arithmetic, output) = (host.arithmetic(), &mut self.output);
        let zero = arithmetic.plan.zero;
        while !output.has(count) {
            let digits = &mut output.digits;
            match &mut self.source {
                Source::Ended => digits.resize(count, zero),
                Source::Repeating(period) => {
                    (digits.len()..count).for_each(|at| digits.push(digits[at - *period]));
                }
                Source::Fed(feed) => {
                    let missing = count - digits.len();
                    feed(digits, missing);
                    if digits.len() < count {
                        let word = Word {
                            digits: digits.clone(),
                            exponent: 0,
                        };
                        output.is_zero = Some(arithmetic.is_zero(&word));
                        self.source = Source::Ended;
                    }
                }
                Source::Converted(converter) => output.convert(arithmetic, converter),
                Source::Negated(operand, negations) => {
                    if let Some(need) = Need::unless_met(operand, count) {
                        return Ok(Some(need));
                    }
                    output.negate(&operand.borrow().output, negations, count);
                }
                Source::Waiting(operator, operands, is_balanced) => {
                    if !core::mem::replace(is_balanced, true) {
                        balance(arithmetic.plan, operator, operands);
                    }
                    if let Some(need) = operands.iter().find_map(|x| Need::unless_met(x, 0)) {
                        return Ok(Some(need));
                    }
                    self.source = match Stage::start(host, *operator, operands, output)? {
                        Some(stage) => Source::Running(Box::new(stage)),
                        None => Source::Ended,
                    };
                }
                Source::Running(stage) => {
                    return stage.advance(arithmetic.plan, output, count, limit);
                }
            }
        }
        Ok(None)
    }

    /// Moves the links to its operands into `links`.
    fn release(&mut self, links: &mut Vec<Link>) {
        match core::mem::replace(&mut self.source, Source::Ended) {
            Source::Negated(operand, _) => links.push(operand),
            Source::Waiting(_, operands, _) => links.extend(operands),
            Source::Running(stage) => links.extend(stage.into_operands()),
            _ => {}
        }
    }
}

impl Output {
    /// The converter's next digits, less any leading zeros.
    fn convert(
        &mut self,
        arithmetic: Arithmetic<'_>,
        (converter, leading): &mut (Converter, Leading),
    ) {
        converter.extend(arithmetic, &mut self.digits);
        if self.exponent.is_none()
            && let Some(zeros) = leading.shorten(arithmetic.plan, &mut self.digits)
        {
            self.exponent = Some(converter.exponent - zeros as i64);
            self.is_zero = Some(false);
        }
    }

    fn negate(&mut self, operand: &Output, negations: &[u8], count: usize) {
        if self.exponent.is_none() {
            (self.exponent, self.leading_zeros) = (operand.exponent, operand.leading_zeros);
        }
        self.is_zero = operand.is_zero;
        let fresh = operand.digits[..count].iter().skip(self.digits.len());
        self.digits
            .extend(fresh.map(|&digit| negations[usize::from(digit)]));
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut links = Vec::new();
        self.release(&mut links);
        while let Some(link) = links.pop() {
            if let Some(node) = Rc::into_inner(link) {
                node.into_inner().release(&mut links);
            }
        }
    }
}
