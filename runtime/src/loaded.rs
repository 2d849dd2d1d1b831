//! A system whose plan is known only at run time. It runs the same engines as generated code.

use alloc::sync::Arc;
use core::fmt;

use numsys_plan::{OperatorId, Plan, Text};

use crate::engine::Cache;
use crate::system::{Compiled, Indexed, System};
use crate::{Adder, Divider, Multiplier, Preprocessor, Subtractor};

/// A shared plan. Its constructors give the reason where an operation is missing.
#[derive(Clone)]
pub struct Loaded(Arc<(Plan, Cache)>);

/// A digit of a [`Loaded`] system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DigitIndex(pub u8);

impl Loaded {
    /// `plan` must come from the compiler.
    pub fn new(plan: Plan) -> Loaded {
        Loaded(Arc::new((plan, Cache::new())))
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

    /// A preprocessor that has read nothing, if divisors are normalised by rules.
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
        &self.0.0
    }

    #[inline(always)]
    fn cache(&self) -> &Cache {
        &self.0.1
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
