//! What a design needs around a unit: a handshake, conversions from and to words, and the result's sign.

use numsys_compiler::hardware::{Request, Wrapping, derive_wrapper};
use numsys_plan::hardware::{FixedPoint, IBig};
use numsys_verilog::{Unit, Wrapped};

use super::{Hardware, VerilogOptions};
use crate::text::{counted, quoted};
use crate::{Digit, Error, ErrorKind, System};

/// A number at the ports of a unit, in fixed point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PortWord {
    /// 1 in a real system. A complex one has 2: the real part, and then the imaginary part.
    pub parts: usize,
    /// The width of each part.
    pub bits: usize,
    /// The lowest bit weighs 2 to the power of minus this.
    pub fraction_bits: i64,
    /// Whether it is in two's complement. An operand is unsigned in a system with no negative numbers.
    pub is_signed: bool,
    /// A proved bound, in units of the last digit, on how far an operand's digits are from its word, or a
    /// result's word from the exact result.
    pub error: f64,
}

impl PortWord {
    fn new(port: &FixedPoint, error: f64) -> PortWord {
        PortWord {
            parts: port.parts,
            bits: port.bits,
            fraction_bits: port.fraction_bits,
            is_signed: port.is_signed,
            error,
        }
    }
}

impl VerilogOptions {
    /// The most bits of [`VerilogOptions::convert_in`].
    pub const MAX_WORD_BITS: usize = 4096;

    /// What is wanted around the unit, if anything is.
    pub(super) fn wrapping(&self) -> Result<Option<Wrapping>, Error> {
        let most = VerilogOptions::MAX_WORD_BITS;
        if self
            .convert_in
            .is_some_and(|bits| !(1..=most).contains(&bits))
        {
            let message = format!("an operand's word has from 1 to {most} bits");
            return Err(Error::new(ErrorKind::Argument, message));
        }
        if self.stop_at_sign && self.convert_out {
            let message = "a result that stops at its sign lacks the digits for a word";
            let help = "`--sign` gives the sign ahead of the whole word";
            return Err(Error::new(ErrorKind::Argument, message).with_help(help));
        }
        let wrapping = Wrapping {
            handshake: self.handshake,
            input_bits: self.convert_in,
            converts_output: self.convert_out,
            gives_sign: self.sign || self.stop_at_sign,
            stops_at_sign: self.stop_at_sign,
        };
        Ok((wrapping != Wrapping::default()).then_some(wrapping))
    }
}

impl System {
    pub(super) fn wrapped(
        &self,
        unit: &Unit,
        request: Request,
        wrapping: Wrapping,
    ) -> Result<Wrapped, Error> {
        let plan = derive_wrapper(self.compiled(), request, &unit.result_digits(), wrapping);
        let plan = plan.map_err(|cause| self.unavailable([cause]))?;
        Wrapped::new(unit, plan).map_err(|clash| {
            Error::new(ErrorKind::Unavailable, clash.to_string()).with_help("rename the operand")
        })
    }
}

impl Hardware {
    /// The format of the operands' words, with [`VerilogOptions::convert_in`].
    #[must_use]
    pub fn input_word(&self) -> Option<PortWord> {
        let input = self.wrapped.as_ref()?.plan().input.as_ref()?;
        Some(PortWord::new(&input.port, input.error))
    }

    /// The format of the result's word, with [`VerilogOptions::convert_out`].
    #[must_use]
    pub fn output_word(&self) -> Option<PortWord> {
        let output = self.wrapped.as_ref()?.plan().output.as_ref()?;
        Some(PortWord::new(&output.port, output.error))
    }

    /// The digits that the unit makes of an operand's word, for [`Hardware::run`]. Each of its `parts` is the
    /// integer at a port, in decimal.
    ///
    /// ```
    /// use numsys_interpreter::{System, VerilogOptions};
    ///
    /// let radix2 = System::parse("system Radix2 { base = 2; alphabet = -1..=1; }")?;
    /// let mut options = VerilogOptions::new(12);
    /// (options.convert_in, options.convert_out) = (Some(4), true);
    /// let unit = radix2.hardware("mul", &options)?;
    /// let words = [unit.input_word(), unit.output_word()];
    /// assert_eq!(words.map(|word| word.unwrap().fraction_bits), [4, 9]);
    ///
    /// // 5/16 × −3/16 = −30/512
    /// let product = unit.run(&[&unit.convert(&["5"])?, &unit.convert(&["-3"])?])?;
    /// assert_eq!(product.value.unwrap(), ["-30"]);
    /// # Ok::<(), numsys_interpreter::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the unit does not convert its operands, or the parts are too few, too many, or not integers in range.
    pub fn convert(&self, parts: &[&str]) -> Result<Vec<Digit>, Error> {
        let (module, wrapped) = (self.module(), self.wrapped.as_ref());
        let mistake = |message: String| Error::new(ErrorKind::Argument, message);
        let Some(input) = wrapped.and_then(|wrapped| wrapped.plan().input.as_ref()) else {
            return Err(mistake(format!("`{module}` takes its operands as digits")));
        };
        if parts.len() != input.port.parts {
            let (wanted, given) = (counted(input.port.parts, "part"), parts.len());
            return Err(mistake(format!(
                "a word of `{module}` has {wanted}, and was given {given}"
            )));
        }
        let [least, greatest] = input.port.range();
        let read = |text: &&str| {
            let typed = String::from_iter(text.trim().chars().map(numsys_plan::keyboard_form));
            let part = typed.parse::<IBig>().ok();
            part.filter(|part| (&least..=&greatest).contains(&part))
                .ok_or_else(|| {
                    mistake(format!(
                        "{} is no integer from {least} to {greatest}",
                        quoted(text)
                    ))
                })
        };
        let word = parts.iter().map(read).collect::<Result<_, _>>()?;
        let indices = wrapped.and_then(|wrapped| wrapped.convert(&word));
        Ok(self.digits_of(&indices.unwrap_or_default()))
    }
}
