//! One operator of one system for N digits, with all that its Verilog is written from.
//!
//! A [`Unit`] exists only if its circuit does, so writing it cannot fail.

use std::fmt;
use std::sync::Arc;

use numsys::__private::parallel::Loaded;
use numsys_algebra::Element;
use numsys_compiler::hardware::ResultDigits;
use numsys_compiler::parallel::ParallelDerivation;
use numsys_plan::hardware::{StageKind, UnitPlan, Word};
use numsys_plan::{Operator, OperatorId, Role};
use numsys_spec::System;

use crate::circuit::{Circuit, Outcome};
use crate::code::{Alphabets, Code};
use crate::length::Length;
use crate::module::Signal;
use crate::strings::DigitStrings;
use crate::text::{identifier, printable};
use crate::{bench, binary, formula, header};

/// The most table entries of an adder that is written out. Each may take a line of Verilog.
const MAX_ADDER_ENTRIES: usize = 1 << 20;
/// The ports of the operands of a built-in operator.
const BUILT_IN_PORTS: [&str; 2] = ["x", "y"];

/// One operator of one system, for one number of digits.
#[derive(Clone)]
pub struct Unit {
    pub(crate) circuit: Arc<dyn Circuit + Send + Sync>,
    /// N.
    pub(crate) steps: usize,
    pub(crate) operands: Vec<Signal>,
    pub(crate) alphabet: PortAlphabet,
    /// What it is, such as "multiplier".
    pub(crate) noun: String,
    /// Its result, in the names of [`Unit::value_of`].
    pub(crate) formula: String,
    /// The system's name and base, as written.
    pub(crate) system_name: String,
    pub(crate) base_text: String,
    /// The real and imaginary parts of β, rounded.
    pub(crate) base: (f64, f64),
    pub(crate) scale: Scale,
    pub(crate) top: String,
}

/// The power of β by which a result is scaled is `offset` + `slope` times the port `exponent`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    offset: i64,
    pub slope: i64,
}

/// The digits at the ports. The system's own come first, and a carry-free adder may have more.
#[derive(Clone, Debug)]
pub(crate) struct PortAlphabet {
    pub code: Code,
    pub texts: Vec<String>,
    pub elements: Vec<Element>,
    /// Real and imaginary parts, rounded.
    pub values: Vec<(f64, f64)>,
    /// How many are the system's own.
    pub own: usize,
    pub zero: u8,
}

/// A derivation has no hardware for the operation that a unit was asked for. This prints as the reason.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MissingOperation {
    reason: String,
}

impl fmt::Display for MissingOperation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)
    }
}

impl std::error::Error for MissingOperation {}

impl fmt::Debug for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Unit({} for {} digits)", self.top, self.steps)
    }
}

impl Unit {
    /// The unit on digit strings of one of the operators of `system`, from that system's `derivation`.
    ///
    /// # Errors
    /// If the operation was refused or was not derived, or if the adder is too large for hardware.
    pub fn on_digit_strings(
        system: &System,
        derivation: &ParallelDerivation,
        operator: OperatorId,
        digits: Length,
    ) -> Result<Unit, MissingOperation> {
        let (plan, equation) = (&derivation.plan, &system.operators[operator].equation);
        if let Err(reason) = plan.operation(equation) {
            let reason = reason.to_owned();
            return Err(MissingOperation { reason });
        }
        let entries = plan.add.entries();
        if entries > MAX_ADDER_ENTRIES {
            let reason = format!(
                "the carry-free adder has {entries} table entries, and Verilog is written for \
                 at most {MAX_ADDER_ENTRIES}; more digits usually give a smaller adder"
            );
            return Err(MissingOperation { reason });
        }
        let circuit = DigitStrings {
            plan: plan.clone(),
            model: Loaded::new(plan.clone()),
            equation: equation.clone(),
            alphabets: Alphabets::new(derivation),
            steps: digits.get(),
        };
        let scale = match circuit.exponent() {
            Some(_) => Scale {
                offset: 0,
                slope: 1,
            },
            None => Scale {
                offset: circuit.delay() as i64,
                slope: 0,
            },
        };
        let count = circuit.code().codes.len();
        let alphabet = PortAlphabet {
            code: circuit.code().clone(),
            texts: plan.inner[..count]
                .iter()
                .map(ToString::to_string)
                .collect(),
            values: plan.inner_values[..count].to_vec(),
            elements: derivation.inner[..count].to_vec(),
            own: plan.digits,
            zero: plan.zero,
        };
        Ok(Unit::new(
            system,
            operator,
            Arc::new(circuit),
            alphabet,
            scale,
            digits.get(),
        ))
    }

    /// The unit on binary words that the compiler has planned for one of the operators of `system`.
    pub fn on_binary_words(system: &System, operator: OperatorId, plan: UnitPlan) -> Unit {
        let (digits, steps) = (|| system.digits.iter(), plan.digits);
        let values = Vec::from_iter(digits().map(|digit| digit.value.clone()));
        let alphabet = PortAlphabet {
            code: Code::of_digits(&values, system.zero),
            texts: digits().map(|digit| digit.text.clone()).collect(),
            values: values
                .iter()
                .map(|value| system.field.approximate(value))
                .collect(),
            own: values.len(),
            elements: values,
            zero: system.zero,
        };
        let (offset, slope) = match &plan.stages[plan.stages.len() - 1].kind {
            StageKind::Polynomial(_) => (plan.exponent.unwrap_or(0) as i64, 0),
            StageKind::Quotient(stage) => (stage.scale, 1),
            StageKind::Root(stage) => (stage.scale, -1),
        };
        let scale = Scale { offset, slope };
        let is_built_in = system.operators[operator].role == Role::BuiltIn;
        let circuit = binary::circuit(plan, system.zero, is_built_in);
        Unit::new(system, operator, circuit, alphabet, scale, steps)
    }

    fn new(
        system: &System,
        id: OperatorId,
        circuit: Arc<dyn Circuit + Send + Sync>,
        alphabet: PortAlphabet,
        scale: Scale,
        steps: usize,
    ) -> Unit {
        let operator = &system.operators[id];
        let port = |(place, name): (usize, String)| {
            let loaded = circuit.loading(place).map(|port| port.format.total_bits());
            Signal::new(name, loaded.unwrap_or(alphabet.code.bits))
        };
        let operands = Vec::from_iter(Unit::port_names(operator).into_iter().enumerate().map(port));
        let values = Vec::from_iter(operands.iter().map(|port| Unit::value_of(port, &operands)));
        Unit {
            circuit,
            steps,
            noun: match operator.role {
                Role::BuiltIn if id == OperatorId::SQUARE_ROOT => operator.noun.to_string(),
                Role::BuiltIn => operator.type_name.to_lowercase(),
                _ => format!("operator {}", operator.keyword),
            },
            formula: printable(&formula::of_operator(system, id, &values)),
            operands,
            alphabet,
            scale,
            system_name: system.name.value.clone(),
            base_text: system.base_text.clone(),
            base: system.approximate_base_power(1),
            top: identifier(&format!("{}_{}", system.snake_name, operator.abbreviation)),
        }
    }

    /// The name of the port of each operand of `operator`.
    pub fn port_names(operator: &Operator) -> Vec<String> {
        let name = |(place, name): (usize, &numsys_plan::Text)| match operator.role {
            Role::BuiltIn => BUILT_IN_PORTS[place].to_owned(),
            _ => identifier(name),
        };
        operator.operands.iter().enumerate().map(name).collect()
    }

    /// The header's name for the value at `port`. It is in capitals, unless that would be ambiguous.
    pub(crate) fn value_of(port: &Signal, all: &[Signal]) -> String {
        let is_plain = |port: &Signal| port.name == port.name.to_lowercase() && port.name != "r";
        match all.iter().all(is_plain) {
            true => port.name.to_uppercase(),
            false => format!("[{port}]"),
        }
    }

    /// The name of the top module. That of every other module starts with it.
    pub fn top(&self) -> &str {
        &self.top
    }

    /// δ.
    pub fn delay(&self) -> usize {
        self.circuit.delay()
    }

    /// The clocks from a pair to its digit.
    pub fn latency(&self) -> usize {
        self.circuit.latency()
    }

    /// Each digit that the ports carry, as text and as its code. The system's own come first.
    pub fn digits(&self) -> impl Iterator<Item = (&str, u32)> {
        let PortAlphabet { code, texts, .. } = &self.alphabet;
        (0..=u8::MAX)
            .zip(texts)
            .map(|(digit, text)| (text.as_str(), code.of(digit)))
    }

    /// The names of the one-bit outputs that [`Outcome::flags`] has.
    pub fn flags(&self) -> Vec<&'static str> {
        self.circuit.flags().iter().map(|flag| flag.name).collect()
    }

    /// The bit-exact model: what the unit gives for one operation. An operand that is loaded whole is
    /// given by its digits too.
    ///
    /// # Panics
    /// Unless there is a string of indices of [`Unit::digits`] for each operand, all of one length above 0.
    pub fn run(&self, operands: &[Vec<u8>]) -> Outcome {
        self.circuit.run(operands)
    }

    /// The s for which the result of an operation is β^s times the fraction with its digits.
    pub fn scale(&self, outcome: &Outcome) -> i64 {
        self.scale.offset + self.scale.slope * outcome.exponent as i64
    }

    /// What it promises of its result, for the proofs of what is put around it.
    pub fn result_digits(&self) -> ResultDigits<'_> {
        let greatest = (self.circuit.exponent()).map_or(0, |port| (1 << port.bits) - 1);
        ResultDigits {
            alphabet: &self.alphabet.elements,
            scale: self.scale.offset,
            last_scale: self.scale.offset + self.scale.slope * greatest,
            larger_error: self.circuit.larger_error(),
        }
    }

    /// The pairs of zeros that must follow these operands of N digits, for all of the result to come.
    pub fn padding(&self, operands: &[Vec<u8>]) -> usize {
        self.circuit.padding(operands)
    }

    /// The coordinates that the port of the operand with this place takes for `digits`, if it is loaded.
    pub fn loaded_word(&self, operand: usize, digits: &[u8]) -> Option<Word> {
        Some((self.circuit.loading(operand)?.word)(digits))
    }

    /// A self-contained file with the unit.
    pub fn design(&self) -> String {
        self.file_with(None, Vec::new(), None)
    }

    /// The same with a self-checking bench, which synthesis skips.
    pub fn design_with_bench(&self) -> String {
        self.file_with(None, Vec::new(), Some(bench::module(self)))
    }

    /// The file, with the `comment` and the `modules` of whatever stands around the unit before its own.
    pub(crate) fn file_with(
        &self,
        comment: Option<String>,
        modules: Vec<String>,
        bench: Option<String>,
    ) -> String {
        let mut parts = Vec::from_iter(comment);
        parts.extend([header::comment(self), "`default_nettype none\n".to_owned()]);
        parts.extend(modules);
        parts.extend((self.circuit).modules(&self.top, &self.operands, &self.alphabet.code));
        parts.extend(bench.map(|bench| format!("`ifndef SYNTHESIS\n{bench}`endif\n")));
        parts.push("`default_nettype wire\n".to_owned());
        parts.join("\n")
    }
}
