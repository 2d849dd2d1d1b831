//! The parallel engine as hardware.

use numsys_verilog::{Length, Unit};

use crate::{Error, ErrorKind, System};

/// What [`System::verilog`] generates.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VerilogOptions {
    /// The digits of the result, from 1 to [`VerilogOptions::MAX_DIGITS`].
    pub digits: usize,
    /// Whether a self-checking bench follows the design.
    pub testbench: bool,
}

impl VerilogOptions {
    /// The most digits of a unit.
    pub const MAX_DIGITS: usize = Length::MAX;

    /// A unit of this many digits, with no bench.
    #[must_use]
    pub fn new(digits: usize) -> VerilogOptions {
        VerilogOptions {
            digits,
            testbench: false,
        }
    }
}

impl System {
    /// The named operator of the parallel engine, as synthesisable Verilog-2005. It needs the
    /// feature `verilog`.
    ///
    /// # Errors
    /// If the name is unknown, the parallel engine lacks the operator, or the digits are out of range.
    pub fn verilog(&self, operator: &str, options: &VerilogOptions) -> Result<String, Error> {
        let id = self.operator_id(operator)?;
        let length = Length::new(options.digits)
            .map_err(|error| Error::new(ErrorKind::Argument, error.to_string()))?;
        let derivation = self.parallel()?.operation(id);
        let derivation = derivation.map_err(|refusal| self.unavailable([refusal]))?;
        let unit = Unit::new(self.checked(), &derivation, id)
            .map_err(|error| Error::new(ErrorKind::Unavailable, error.to_string()))?;
        Ok(match options.testbench {
            true => unit.design_with_bench(length),
            false => unit.design(length),
        })
    }
}
