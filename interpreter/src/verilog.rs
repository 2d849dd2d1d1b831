//! Operators as hardware: the Verilog of a unit, and its bit-exact model.

mod wrapper;

use std::cmp::Ordering;

use numsys_compiler::hardware::{Request, derive};
use numsys_plan::{OperandId, OperatorId, Role, Sign};
use numsys_verilog::{Length, Unit, Wrapped};

pub use wrapper::PortWord;

use crate::text::{counted, quoted};
use crate::{Digit, Error, ErrorKind, System};

/// A carry-free adder with more table entries than this takes more logic than one on binary words.
const ENTRIES_OF_A_SMALL_ADDER: usize = 500;

/// A unit on digit strings, and whether it is larger than the one on binary words.
struct OnStrings {
    unit: Unit,
    is_larger: bool,
}

/// How a unit holds its operands and its residual.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Datapath {
    /// As binary words. It serves every system and operator, and is mostly the smaller by far.
    Binary,
    /// As strings of digits, as the parallel engine does. Its depth does not grow with the digits.
    Digits,
}

/// What [`System::hardware`] and [`System::verilog`] generate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VerilogOptions {
    /// The digits of the result, from 1 to [`VerilogOptions::MAX_DIGITS`].
    pub digits: usize,
    /// Whether a self-checking bench follows the design.
    pub testbench: bool,
    /// `None` takes digit strings where the parallel engine has the operator, and binary words elsewhere.
    pub datapath: Option<Datapath>,
    /// The operands that are known in advance and loaded whole, by the names of their ports.
    pub loaded: Vec<String>,
    /// Whether both sides have ready and valid, as in AXI4-Stream.
    pub handshake: bool,
    /// Operands arrive as words in fixed point, with this many bits in each part, and are converted into digits.
    pub convert_in: Option<usize>,
    /// Whether the result leaves as a word in fixed point.
    pub convert_out: bool,
    /// Whether the sign of the result is given as soon as it is certain. The system must be real.
    pub sign: bool,
    /// The same, and the result also ends there.
    pub stop_at_sign: bool,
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
            datapath: None,
            loaded: Vec::new(),
            handshake: false,
            convert_in: None,
            convert_out: false,
            sign: false,
            stop_at_sign: false,
        }
    }
}

/// A unit of hardware: its Verilog, and a model that gives the same digits.
///
/// ```
/// use numsys_interpreter::{Datapath, System, VerilogOptions};
///
/// let radix4 = System::parse("system Radix4 { base = 4; alphabet = -2..=2; }")?;
/// let mut options = VerilogOptions::new(6);
/// options.datapath = Some(Datapath::Binary);
/// let unit = radix4.hardware("mul", &options)?;
/// assert!(unit.verilog().contains("module radix4_mul ("));
///
/// // 1/2 × 1/2 = 4^2 × 0.001000
/// let half = [radix4.digit("2")?];
/// let product = unit.run(&[&half, &half])?;
/// let digits: Vec<&str> = product.digits.iter().map(|&digit| radix4.digit_text(digit)).collect();
/// assert_eq!((product.scale, digits.concat()), (2, "001000".to_owned()));
/// # Ok::<(), numsys_interpreter::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hardware {
    system: System,
    unit: Unit,
    wrapped: Option<Wrapped>,
    datapath: Datapath,
    arity: usize,
    digits: usize,
    testbench: bool,
    note: Option<String>,
}

/// What a unit's outputs carry during one operation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HardwareOutput {
    /// The digits at the port `result`.
    pub digits: Vec<Digit>,
    /// The result is β to this power, times the fraction with those digits.
    pub scale: i64,
    /// The pairs that go in before the one that gives the first of them.
    pub wait: usize,
    /// The port `exponent`, or 0 if the unit has none.
    pub exponent: usize,
    /// The names of the outputs, such as `zero_divisor`, that are high with `out_last`.
    pub raised: Vec<&'static str>,
    /// With [`VerilogOptions::convert_out`], the integers at the ports of the result's word, in decimal.
    pub value: Option<Vec<String>>,
    /// With [`VerilogOptions::sign`], how the result compares with 0, if that becomes certain.
    pub sign: Option<Ordering>,
    /// The digits that make it certain.
    pub sign_digits: Option<usize>,
}

impl System {
    /// The named operator as synthesisable Verilog-2005. It needs the feature `verilog`.
    ///
    /// # Errors
    /// As for [`System::hardware`].
    pub fn verilog(&self, operator: &str, options: &VerilogOptions) -> Result<String, Error> {
        Ok(self.hardware(operator, options)?.verilog())
    }

    /// The named operator as a unit of hardware. It needs the feature `verilog`.
    ///
    /// # Errors
    /// If a name is unknown, the datapath lacks the operator, or the digits are out of range. Also if an
    /// option cannot be had, such as the sign in a complex system.
    pub fn hardware(&self, operator: &str, options: &VerilogOptions) -> Result<Hardware, Error> {
        let id = self.operator_id(operator)?;
        let length = Length::new(options.digits)
            .map_err(|error| Error::new(ErrorKind::Argument, error.to_string()))?;
        let loaded = self.loaded_operands(id, &options.loaded)?;
        let wrapping = options.wrapping()?;
        let on_strings = match options.datapath {
            Some(Datapath::Binary) => None,
            Some(Datapath::Digits) => Some(self.on_digit_strings(id, length, &loaded)?),
            None => self.on_digit_strings(id, length, &loaded).ok(),
        };
        let (unit, datapath, has_note) = match on_strings {
            Some(OnStrings { unit, is_larger }) => (
                unit,
                Datapath::Digits,
                is_larger && options.datapath.is_none(),
            ),
            None => (
                self.on_binary_words(id, length, &loaded)?,
                Datapath::Binary,
                false,
            ),
        };
        let note = "this unit holds strings of digits; the one that `--datapath binary` writes is smaller, \
                    and `--datapath digits` keeps this one";
        let request = Request {
            operator: id,
            digits: length.get(),
            loaded: &loaded,
        };
        let wrapped = wrapping.map(|wrapping| self.wrapped(&unit, request, wrapping));
        Ok(Hardware {
            system: self.clone(),
            unit,
            wrapped: wrapped.transpose()?,
            datapath,
            arity: self.checked().operators[id].operands.len(),
            digits: options.digits,
            testbench: options.testbench,
            note: has_note.then(|| note.to_owned()),
        })
    }

    fn loaded_operands(&self, id: OperatorId, names: &[String]) -> Result<Vec<OperandId>, Error> {
        let operator = &self.checked().operators[id];
        let ports = Unit::port_names(operator);
        let find = |name: &String| {
            let place = ports.iter().position(|port| port == name.trim());
            place.map(OperandId).ok_or_else(|| {
                let message = format!(
                    "`{}` has no operand {}",
                    operator.abbreviation,
                    quoted(name)
                );
                Error::new(ErrorKind::Argument, message)
                    .with_help(format!("it has {}", ports.join(", ")))
            })
        };
        names.iter().map(find).collect()
    }

    fn on_digit_strings(
        &self,
        id: OperatorId,
        length: Length,
        loaded: &[OperandId],
    ) -> Result<OnStrings, Error> {
        let operator = &self.checked().operators[id];
        let unavailable = |message: String| Error::new(ErrorKind::Unavailable, message);
        if operator.role != Role::BuiltIn || id == OperatorId::SQUARE_ROOT || !loaded.is_empty() {
            let message =
                "digit strings serve only mul, div, add and sub, with no operand loaded whole";
            return Err(unavailable(message.to_owned()).with_help("use `--datapath binary`"));
        }
        let derivation = self.parallel()?.operation(id);
        let derivation = derivation.map_err(|refusal| self.unavailable([refusal]))?;
        let unit = Unit::on_digit_strings(self.checked(), &derivation, id, length);
        let is_radix_two =
            self.is_real() && self.base().re.abs() == 2.0 && self.alphabet().len() == 3;
        Ok(OnStrings {
            unit: unit.map_err(|error| unavailable(error.to_string()))?,
            is_larger: match operator.equation.is_linear() {
                true => derivation.plan.add.entries() > ENTRIES_OF_A_SMALL_ADDER,
                false => !is_radix_two,
            },
        })
    }

    fn on_binary_words(
        &self,
        id: OperatorId,
        length: Length,
        loaded: &[OperandId],
    ) -> Result<Unit, Error> {
        self.proof(id)?;
        let request = Request {
            operator: id,
            digits: length.get(),
            loaded,
        };
        let plan = derive(self.compiled(), request).map_err(|cause| self.unavailable([cause]))?;
        Ok(Unit::on_binary_words(self.checked(), id, plan))
    }
}

impl Hardware {
    /// A self-contained file with the unit, and with its bench if the options ask for one.
    #[must_use]
    pub fn verilog(&self) -> String {
        match (&self.wrapped, self.testbench) {
            (Some(wrapped), true) => wrapped.design_with_bench(),
            (Some(wrapped), false) => wrapped.design(),
            (None, true) => self.unit.design_with_bench(),
            (None, false) => self.unit.design(),
        }
    }

    /// The name of the top module.
    #[must_use]
    pub fn module(&self) -> &str {
        self.unit.top()
    }

    /// The one that it has.
    #[must_use]
    pub fn datapath(&self) -> Datapath {
        self.datapath
    }

    /// Advice for the user, if the options left the datapath open and the other one is smaller.
    #[must_use]
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// δ. A polynomial is β^δ times the fraction that the unit gives.
    #[must_use]
    pub fn delay(&self) -> usize {
        self.unit.delay()
    }

    /// The clocks from a pair at the inputs to its digit at the output, if nothing stalls.
    #[must_use]
    pub fn latency(&self) -> usize {
        (self.wrapped.as_ref()).map_or(self.unit.latency(), Wrapped::latency)
    }

    /// The bits that stand for `digit` at a port.
    ///
    /// # Panics
    /// If it is a digit of a system with more digits.
    #[must_use]
    pub fn code(&self, digit: Digit) -> u32 {
        let (_, code) = self
            .unit
            .digits()
            .nth(digit.index())
            .expect("the digit is the system's");
        code
    }

    /// What the unit gives for these fractions, each followed by zeros until all of the result has come.
    ///
    /// # Errors
    /// If the operands are too few or too many, have more digits than the unit, or are of another system.
    /// Also if the unit is a carry-free adder whose ports have more digits than the system.
    pub fn run(&self, operands: &[&[Digit]]) -> Result<HardwareOutput, Error> {
        let (mut strings, zero) = (self.indices(operands)?, self.system.zero().index() as u8);
        let mut pad = |length: usize| {
            strings
                .iter_mut()
                .for_each(|string| string.resize(length, zero));
            strings.clone()
        };
        let padding = self.unit.padding(&pad(self.digits));
        let padded = pad(self.digits + padding);
        let (outcome, value, sign) = match self.wrapped.as_ref() {
            Some(wrapped) => {
                let delivery = wrapped.run(&padded);
                (delivery.outcome, delivery.value, delivery.sign)
            }
            None => (self.unit.run(&padded), None, None),
        };
        let flags = self.unit.flags().into_iter().zip(&outcome.flags);
        Ok(HardwareOutput {
            digits: self.digits_of(&outcome.digits),
            scale: self.unit.scale(&outcome),
            wait: outcome.wait,
            exponent: outcome.exponent,
            raised: flags
                .filter_map(|(name, &is_high)| is_high.then_some(name))
                .collect(),
            value: value.map(|word| word.iter().map(ToString::to_string).collect()),
            sign: sign.map(|certain| match certain.sign {
                Sign::Plus => Ordering::Greater,
                Sign::Minus => Ordering::Less,
            }),
            sign_digits: sign.map(|certain| certain.digits),
        })
    }

    fn digits_of(&self, indices: &[u8]) -> Vec<Digit> {
        let alphabet = Vec::from_iter(self.system.alphabet());
        Vec::from_iter(indices.iter().map(|&index| alphabet[usize::from(index)]))
    }

    /// The coordinates that the port of the operand with this place takes for the fraction `digits`, in
    /// decimal. `None` unless that operand is loaded whole.
    ///
    /// # Panics
    /// If a digit is of a system with more digits.
    #[must_use]
    pub fn loaded_word(&self, operand: usize, digits: &[Digit]) -> Option<Vec<String>> {
        let digits = Vec::from_iter(digits.iter().map(|digit| digit.index() as u8));
        let word = self.unit.loaded_word(operand, &digits)?;
        Some(word.iter().map(ToString::to_string).collect())
    }

    fn indices(&self, operands: &[&[Digit]]) -> Result<Vec<Vec<u8>>, Error> {
        let (module, given) = (self.module(), operands.len());
        let longest = operands
            .iter()
            .map(|digits| digits.len())
            .max()
            .unwrap_or(0);
        let mistake = |message: String| Err(Error::new(ErrorKind::Argument, message));
        if given != self.arity {
            let operands = counted(self.arity, "operand");
            return mistake(format!(
                "`{module}` takes {operands}, and was given {given}"
            ));
        }
        if longest > self.digits {
            let digits = counted(self.digits, "digit");
            return mistake(format!(
                "`{module}` is built for {digits}, and an operand has {longest}"
            ));
        }
        if self.unit.digits().count() > self.system.alphabet().len() {
            let message = format!("the ports of `{module}` carry digits that the system lacks");
            return Err(Error::new(ErrorKind::Unavailable, message));
        }
        let of_operand = |digits: &&[Digit]| {
            self.system.check_digits(digits)?;
            Ok(digits.iter().map(|digit| digit.index() as u8).collect())
        };
        operands.iter().map(of_operand).collect()
    }
}
