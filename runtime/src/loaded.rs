//! A system whose plan is known only at run time. It runs the same engines as generated code.

use alloc::sync::Arc;
use core::fmt;

use numsys_plan::{OperatorId, Plan, Text};

use crate::engine::{Cache, Machine};
use crate::system::{Compiled, Indexed, System};
use crate::{Adder, Divider, Multiplier, Preprocessor, Subtractor};

/// A shared plan. Its constructors give the reason where an operation is missing.
#[derive(Clone)]
pub struct Loaded(Arc<Shared>);

struct Shared {
    plan: Plan,
    cache: Cache,
    is_interrupted: fn() -> bool,
}

/// A digit of a [`Loaded`] system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DigitIndex(pub u8);

impl Loaded {
    /// `plan` must come from the compiler.
    pub fn new(plan: Plan) -> Loaded {
        Loaded::interruptible(plan, || false)
    }

    /// The same, with pipelines that ask `is_interrupted` every few thousand digits.
    pub fn interruptible(plan: Plan, is_interrupted: fn() -> bool) -> Loaded {
        let cache = Cache::new();
        Loaded(Arc::new(Shared {
            plan,
            cache,
            is_interrupted,
        }))
    }

    /// Any operator of the plan, which has read nothing.
    pub fn machine(&self, id: OperatorId) -> Result<Machine<Loaded>, &Text> {
        (self.plan().operation(id)).map(|_| Machine::start(self.clone(), id))
    }

    /// A multiplier that has read nothing.
    pub fn multiplier(&self) -> Result<Multiplier<Loaded>, &Text> {
        self.plan()
            .operation(OperatorId::MULTIPLY)
            .map(|_| Multiplier::start(self.clone()))
    }

    /// A divider that has read nothing.
    pub fn divider(&self) -> Result<Divider<Loaded>, &Text> {
        self.plan()
            .operation(OperatorId::DIVIDE)
            .map(|_| Divider::start(self.clone()))
    }

    /// An adder that has read nothing.
    pub fn adder(&self) -> Result<Adder<Loaded>, &Text> {
        self.plan()
            .operation(OperatorId::ADD)
            .map(|_| Adder::start(self.clone()))
    }

    /// A subtractor that has read nothing.
    pub fn subtractor(&self) -> Result<Subtractor<Loaded>, &Text> {
        self.plan()
            .operation(OperatorId::SUBTRACT)
            .map(|_| Subtractor::start(self.clone()))
    }

    /// A preprocessor that has read nothing, if the system has rules.
    pub fn preprocessor(&self) -> Option<Preprocessor<Loaded>> {
        self.plan()
            .preprocessing()
            .is_some()
            .then(|| Preprocessor::start(self.clone()))
    }
}

impl fmt::Debug for Loaded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.plan().name)
    }
}

impl Compiled for Loaded {
    #[inline(always)]
    fn plan(&self) -> &Plan {
        &self.0.plan
    }

    #[inline(always)]
    fn cache(&self) -> &Cache {
        &self.0.cache
    }

    fn is_interrupted(&self) -> bool {
        (self.0.is_interrupted)()
    }
}

impl System for Loaded {
    type Digit = DigitIndex;
}

impl Indexed for DigitIndex {
    #[inline(always)]
    fn from_raw(index: u8) -> Self {
        DigitIndex(index)
    }

    #[inline(always)]
    fn raw(self) -> u8 {
        self.0
    }
}
