//! The nodes of a pipeline. Each keeps every digit that it has given, so it computes each once.
//!
//! A node never makes its operands work. It says what it lacks of them, and
//! [`schedule`](super::schedule) does the rest. Dropping a pipeline does not recurse.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::{Cell, Ref, RefCell};
use core::ops::ControlFlow::{Break, Continue};

use numsys_plan::OperatorId;
use smallvec::SmallVec;

use super::alignment::Size;
use super::constant::Constant;
use super::converted::{Converted, start_conversion};
use super::kernel::Host;
use super::leaf::{Leaf, Origin};
use super::magnitude::start_magnitude;
use super::stage::Stage;
use super::start::start_operation;
use super::view::View;
use crate::Error;

/// The most digits that a node computes before it asks whether to stop.
const UNINTERRUPTED_DIGITS: usize = 1 << 16;

pub(super) type Link = Rc<Node>;

/// A value for each operand of an operator.
pub(super) type PerOperand<T> = SmallVec<[T; 2]>;

pub(super) struct Node {
    /// The system of its digits.
    pub host: Rc<dyn Host>,
    pub source: RefCell<Source>,
    output: RefCell<Output>,
    /// The digits that are asked of it while it is in the schedule's queue, and otherwise 0.
    pub demanded: Cell<usize>,
}

/// β^`exponent` × 0.d₁d₂…, as far as it is known.
#[derive(Default)]
pub(super) struct Output {
    /// They are final once the exponent is known.
    pub digits: Vec<u8>,
    pub exponent: Option<i64>,
    pub zeroness: Zeroness,
    /// Leading zeros that were there from the start, which an operator need not read.
    pub leading_zeros: usize,
    /// Set if the value is known exactly, and is not 0.
    pub constant: Option<Box<Constant>>,
    /// Complete once the exponent is known.
    pub lineage: Lineage,
}

/// What a node inherits from all the nodes that it reads, directly or not.
#[derive(Clone, Copy, Default)]
pub(super) struct Lineage {
    /// The length of the longest chain of them.
    pub depth: usize,
    /// Whether one is a user's iterator. Reading that ahead has effects, and may block.
    pub reads_iterator: bool,
    /// Whether one can fail after it has its exponent.
    pub can_fail_late: bool,
}

/// Whether a value is 0, as far as exact arithmetic has told.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Zeroness {
    Zero,
    NonZero,
    #[default]
    Unknown,
}

/// Where a node's further digits come from.
pub(super) enum Source {
    /// From no other node.
    Leaf(Leaf),
    View(View),
    Running(Box<Stage>),
    Converted(Box<Converted>),
    /// From an operation that has not started. This and the next two give way to one of the above
    /// before the node has its exponent.
    Waiting(Application),
    /// From the value of a node of another system.
    ToConvert(Link),
    /// From the absolute value of a node.
    Magnitude(Link),
}

/// An operator with its operands.
pub(super) struct Application {
    pub operator: OperatorId,
    pub operands: PerOperand<Link>,
    /// Whether [`balance`] has nothing more to do here.
    pub is_balanced: bool,
}

/// A node, which has its exponent, must have `count` digits.
pub(super) struct Demand {
    pub node: Link,
    pub count: usize,
}

/// How far the search for a node's exponent has come.
pub(super) enum Progress {
    Found,
    NeedsExponent(Link),
    NeedsDigits(PerOperand<Demand>),
}

impl Demand {
    /// The demand, unless the node already has these digits.
    pub fn unmet(node: &Link, count: usize) -> Option<Demand> {
        let lacks_digits = node.output().digits.len() < count;
        lacks_digits.then(|| Demand {
            node: node.clone(),
            count,
        })
    }
}

impl Zeroness {
    pub fn exactly(is_zero: bool) -> Zeroness {
        match is_zero {
            true => Zeroness::Zero,
            false => Zeroness::NonZero,
        }
    }
}

impl Output {
    /// As an operand, whose leading zeros are skipped. It must have its exponent.
    pub fn size(&self) -> Size {
        let exponent = self.exponent.expect("an operand's exponent comes first");
        Size {
            exponent: i128::from(exponent) - self.leading_zeros as i128,
            zeroness: self.zeroness,
        }
    }

    /// How many digits come before only zeros follow, if that was known from the start.
    pub fn finite_length(&self) -> Option<usize> {
        self.constant.as_ref()?.length()
    }

    /// Ends the search for the exponent.
    pub fn set_exponent(&mut self, exponent: i128) -> Result<Progress, Error> {
        self.exponent = Some(exponent.try_into().map_err(|_| Error::ExponentOverflow)?);
        Ok(Progress::Found)
    }
}

impl Lineage {
    /// Adds an operand that has this lineage.
    pub fn include(&mut self, operand: Lineage) {
        self.depth = self.depth.max(operand.depth + 1);
        self.reads_iterator |= operand.reads_iterator;
        self.can_fail_late |= operand.can_fail_late;
    }
}

impl Node {
    /// A node of which nothing is known yet.
    pub fn new(host: Rc<dyn Host>, source: Source) -> Link {
        Node::with_output(host, source, Output::default())
    }

    pub fn leaf(host: Rc<dyn Host>, Origin { leaf, output }: Origin) -> Link {
        Node::with_output(host, Source::Leaf(leaf), output)
    }

    fn with_output(host: Rc<dyn Host>, source: Source, output: Output) -> Link {
        Rc::new(Node {
            host,
            source: RefCell::new(source),
            output: RefCell::new(output),
            demanded: Cell::new(0),
        })
    }

    pub fn output(&self) -> Ref<'_, Output> {
        self.output.borrow()
    }

    /// The output, unless the node is at work on it.
    pub fn idle_output(&self) -> Option<Ref<'_, Output>> {
        self.output.try_borrow().ok()
    }

    /// Works toward the exponent, and says what it lacks for that.
    pub fn seek_exponent(&self, zero_limit: usize) -> Result<Progress, Error> {
        let (source, output) = (
            &mut *self.source.borrow_mut(),
            &mut *self.output.borrow_mut(),
        );
        let arithmetic = self.host.arithmetic();
        while output.exponent.is_none() {
            let next = match source {
                Source::Waiting(application) => start_operation(&self.host, application, output)?,
                Source::ToConvert(operand) => start_conversion(arithmetic, operand, output)?,
                Source::Magnitude(operand) => start_magnitude(operand, output)?,
                Source::Leaf(leaf) => Break(leaf.seek_exponent(arithmetic, output)?),
                Source::View(view) => Break(view.seek_exponent(output)?),
                Source::Converted(converted) => Break(converted.seek_exponent(arithmetic, output)?),
                Source::Running(stage) => {
                    stage.seek_exponent(arithmetic.plan, output, zero_limit)?
                }
            };
            match next {
                Break(progress) => return Ok(progress),
                Continue(started) => *source = started,
            }
        }
        Ok(Progress::Found)
    }

    /// Hands `visit` each operand, with the digits that it must have for this node to have `count`.
    /// This node must have its exponent.
    pub fn try_for_each_demand(
        &self,
        count: usize,
        mut visit: impl FnMut(&Link, usize) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let missing = count.saturating_sub(self.output().digits.len());
        match &*self.source.borrow() {
            Source::Leaf(_) => Ok(()),
            Source::View(view) => visit(&view.operand, view.digits_read(count)),
            Source::Converted(converted) => {
                visit(&converted.operand, converted.digits_read(missing))
            }
            Source::Running(stage) => {
                // Once a stage has its exponent, each step gives one digit.
                let mut demands = stage.demands(missing);
                demands.try_for_each(|(operand, count)| visit(operand, count))
            }
            Source::Waiting(_) | Source::ToConvert(_) | Source::Magnitude(_) => {
                unreachable!("a node starts before it has an exponent")
            }
        }
    }

    /// Extends its digits to `count` or more. Its demands must have been met.
    pub fn compute(&self, count: usize) -> Result<(), Error> {
        let (source, output) = (
            &mut *self.source.borrow_mut(),
            &mut *self.output.borrow_mut(),
        );
        let arithmetic = self.host.arithmetic();
        while output.digits.len() < count {
            self.host.check_interruption()?;
            let missing = (count - output.digits.len()).min(UNINTERRUPTED_DIGITS);
            let goal = output.digits.len() + missing;
            match source {
                Source::Leaf(leaf) => leaf.compute(arithmetic, output, goal)?,
                Source::View(view) => view.compute(output, goal),
                Source::Converted(converted) => converted.compute(arithmetic, output, missing)?,
                Source::Running(stage) => stage.run(missing, &mut output.digits),
                Source::Waiting(_) | Source::ToConvert(_) | Source::Magnitude(_) => {
                    unreachable!("a node starts before it has an exponent")
                }
            }
        }
        Ok(())
    }

    /// Moves the links to its operands into `links`.
    fn release_operands(&mut self, links: &mut Vec<Link>) {
        match core::mem::replace(self.source.get_mut(), Source::Leaf(Leaf::Zeros)) {
            Source::Leaf(_) => {}
            Source::View(view) => links.push(view.operand),
            Source::Converted(converted) => links.push(converted.operand),
            Source::ToConvert(operand) | Source::Magnitude(operand) => links.push(operand),
            Source::Waiting(application) => links.extend(application.operands),
            Source::Running(stage) => links.extend(stage.into_operands()),
        }
    }
}

/// Takes the pipeline apart in a loop: each node that it drops has already lost its operands.
impl Drop for Node {
    fn drop(&mut self) {
        let mut links = Vec::new();
        self.release_operands(&mut links);
        while let Some(link) = links.pop() {
            if let Some(mut node) = Rc::into_inner(link) {
                node.release_operands(&mut links);
            }
        }
    }
}
