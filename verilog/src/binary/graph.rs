//! The top module of a declared operator: its stages, and the registers that line them up.
//!
//! A stage takes its pair as many clocks after the unit as its slowest source needs. Every stage sees every
//! pair, and a source that has no digit for one gives 0. A source that *lags* also passes a shift register,
//! which puts zeros before its digits.

use std::collections::BTreeSet;
use std::sync::Arc;

use numsys_plan::hardware::{Input, Source, UnitPlan};

use super::polynomial;
use crate::circuit::{Circuit, Exponent, Flag, Loading, Outcome, further_outputs, ports};
use crate::code::Code;
use crate::module::{Module, Signal, put};
use crate::text::{decimal, joined};
use crate::vectors::Trials;

/// A stage, and when it runs.
struct Node {
    circuit: Arc<dyn Circuit + Send + Sync>,
    inputs: Vec<Input>,
    /// The clocks from a pair at the unit's ports to the same pair at this stage's.
    start: usize,
}

impl Node {
    fn end(&self) -> usize {
        self.start + self.circuit.latency()
    }
}

/// The stages of a unit.
pub(super) struct Graph {
    nodes: Vec<Node>,
    digits: usize,
    exponent: Option<usize>,
    zero: u8,
}

/// Whether the unit is one stage, whose inputs are the unit's operands in order.
pub(super) fn is_one_stage_in_order(plan: &UnitPlan) -> bool {
    let is_own = |(place, input): (usize, &Input)| matches!(input.source, Source::Port(port) | Source::LoadedPort(port) if port == place);
    matches!(&plan.stages[..], [only] if only.inputs.iter().enumerate().all(is_own))
}

impl Graph {
    pub fn new(plan: UnitPlan, zero: u8) -> Graph {
        let mut nodes: Vec<Node> = Vec::new();
        for stage in plan.stages {
            let ends = stage.inputs.iter().map(|input| match input.source {
                Source::Stage(index) => nodes[index].end(),
                Source::Port(_) | Source::LoadedPort(_) => 0,
            });
            nodes.push(Node {
                start: ends.max().unwrap_or(0),
                circuit: super::stage(stage.kind, zero),
                inputs: stage.inputs,
            });
        }
        Graph {
            nodes,
            digits: plan.digits,
            exponent: plan.exponent,
            zero,
        }
    }

    fn last(&self) -> &Node {
        self.nodes.last().expect("a unit has a stage")
    }

    /// The lines of each stage, under its name if there are several.
    fn by_stage(&self, lines: impl Fn(&dyn Circuit) -> Vec<String>) -> Vec<String> {
        let of_stage = |(index, node): (usize, &Node)| {
            let lines = lines(&*node.circuit);
            match self.nodes.len() {
                1 => lines,
                _ => vec![format!("Stage {}: {}", index + 1, lines.join(" "))],
            }
        };
        self.nodes.iter().enumerate().flat_map(of_stage).collect()
    }
}

impl Circuit for Graph {
    fn delay(&self) -> usize {
        self.exponent.unwrap_or(self.last().circuit.delay())
    }

    fn latency(&self) -> usize {
        self.last().end()
    }

    fn exponent(&self) -> Option<Exponent> {
        self.last().circuit.exponent()
    }

    fn flags(&self) -> Vec<Flag> {
        self.last().circuit.flags()
    }

    fn loading(&self, operand: usize) -> Option<Loading<'_>> {
        self.nodes.iter().find_map(|node| {
            let is_it = |input: &Input| input.source == Source::LoadedPort(operand);
            node.circuit.loading(node.inputs.iter().position(is_it)?)
        })
    }

    fn modules(&self, name: &str, operands: &[Signal], code: &Code) -> Vec<String> {
        let mut wiring = Wiring::new(self, operands, code);
        let mut modules = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let stage_name = format!("{name}_stage{}", index + 1);
            let own_ports = wiring.instantiate(index, &stage_name);
            modules.extend(node.circuit.modules(&stage_name, &own_ports, code));
        }
        let results = Vec::from_iter(further_outputs(self).iter().map(Signal::declared));
        let ports = ports(operands, code.bits, &results, "wire");
        modules.insert(
            0,
            wiring
                .module
                .finish("The stages, and what lines them up.", name, &ports),
        );
        modules
    }

    fn run(&self, operands: &[Vec<u8>]) -> Outcome {
        let (pairs, mut outcomes) = (operands[0].len(), Vec::<Outcome>::new());
        for node in &self.nodes {
            let inputs = node.inputs.iter().map(|input| {
                let mut digits = vec![self.zero; input.lag];
                digits.extend(match input.source {
                    Source::Port(place) | Source::LoadedPort(place) => &operands[place],
                    Source::Stage(index) => &outcomes[index].digits,
                });
                digits.resize(pairs, self.zero);
                digits
            });
            let mut inputs = Vec::from_iter(inputs);
            if inputs.is_empty() {
                // A constant reads no digits, but its model must know how many pairs there are.
                inputs.push(vec![self.zero; pairs]);
            }
            outcomes.push(node.circuit.run(&inputs));
        }
        outcomes.pop().expect("a unit has a stage")
    }

    fn padding(&self, operands: &[Vec<u8>]) -> usize {
        // The longest wait is at most twice what the port holds.
        let longest = self.exponent().map_or(0, |port| 2 << port.bits);
        let padded = operands
            .iter()
            .map(|digits| [digits.clone(), vec![self.zero; longest]].concat());
        if longest == 0 {
            0
        } else {
            self.run(&Vec::from_iter(padded)).wait
        }
    }

    fn add_trials(&self, trials: &mut Trials) {
        for zeros in [self.digits / 2, self.digits - 1, self.digits] {
            let mut operands = trials.operands(self.digits);
            for digits in &mut operands {
                digits[..zeros].fill(self.zero);
            }
            trials.complete("Operands that start with zeros", operands);
        }
    }

    fn operation(&self, formula: &str) -> String {
        let (of_last, digits) = (self.last().circuit.operation(formula), self.digits);
        match self.exponent {
            _ if self.nodes.len() == 1 => of_last,
            Some(exponent) => polynomial::operation(formula, exponent, Some(digits)),
            None => format!("{of_last} The operands' digits after the first {digits} must be 0."),
        }
    }

    fn formats(&self) -> Vec<String> {
        self.by_stage(|circuit| circuit.formats())
    }

    fn budget(&self) -> Vec<String> {
        self.by_stage(|circuit| circuit.budget())
    }

    fn larger_error(&self) -> Option<f64> {
        // A quotient or a root is as accurate as its operands.
        let of_operands = self
            .last()
            .inputs
            .iter()
            .filter_map(|input| match input.source {
                Source::Stage(index) if self.exponent.is_none() => {
                    self.nodes[index].circuit.larger_error()
                }
                _ => None,
            });
        of_operands
            .chain(self.last().circuit.larger_error())
            .reduce(f64::max)
    }
}

/// The body of the top module.
struct Wiring<'a> {
    module: Module,
    graph: &'a Graph,
    operands: &'a [Signal],
    code: &'a Code,
    /// What the names of this module's own signals start with. No operand's name does.
    prefix: String,
    /// The registers that are declared so far.
    declared: BTreeSet<String>,
}

impl<'a> Wiring<'a> {
    fn new(graph: &'a Graph, operands: &'a [Signal], code: &'a Code) -> Self {
        let mut prefix = "s".to_owned();
        let clashes = |prefix: &str, name: &str| {
            name.strip_prefix(prefix)
                .is_some_and(|rest| rest.contains('_'))
        };
        while operands.iter().any(|port| clashes(&prefix, &port.name)) {
            prefix.push('s');
        }
        Wiring {
            module: Module::default(),
            graph,
            operands,
            code,
            prefix,
            declared: BTreeSet::new(),
        }
    }

    /// `signal` as it was `clocks` ago. A control signal is cleared by a reset.
    fn delayed(&mut self, signal: Signal, clocks: usize, is_control: bool) -> Signal {
        (1..=clocks).fold(signal.clone(), |younger, age| {
            let older = Signal::new(format!("{}_ago{age}_{signal}", self.prefix), signal.bits);
            if self.declared.insert(older.name.clone()) {
                let guard = if is_control { "!rst && " } else { "" };
                self.module.register(&older.name, older.bits);
                put!(
                    self.module,
                    "always @(posedge clk) {older} <= {guard}{younger};"
                );
            }
            older
        })
    }

    /// An output of the stage with this index.
    fn output(&self, index: usize, name: &str, bits: usize) -> Signal {
        match index + 1 == self.graph.nodes.len() {
            true => Signal::new(name, bits),
            false => Signal::new(format!("{}{}_{name}", self.prefix, index + 1), bits),
        }
    }

    /// Writes the instance of a stage's module, and gives that module's ports for its operands.
    fn instantiate(&mut self, index: usize, module_name: &str) -> Vec<Signal> {
        let (node, bits) = (&self.graph.nodes[index], self.code.bits);
        let stage = format!("{}{}", self.prefix, index + 1);
        self.module.comment(&format!(
            "Stage {}, with the delay {}. It takes each pair {} clocks after the unit does.",
            index + 1,
            node.circuit.delay(),
            node.start
        ));
        let [valid, last] = ["in_valid", "in_last"]
            .map(|name| self.delayed(Signal::new(name, 1), node.start, true));
        let mut pins = vec![format!(
            ".clk(clk), .rst(rst), .in_valid({valid}), .in_last({last})"
        )];
        let mut own_ports = Vec::new();
        for (place, input) in node.inputs.iter().enumerate() {
            let (source, age) = match input.source {
                Source::Port(at) | Source::LoadedPort(at) => (self.operands[at].clone(), 0),
                Source::Stage(at) => (self.output(at, "digit", bits), self.graph.nodes[at].end()),
            };
            let name = match input.lag == 0 && is_short(&source.name) {
                true => source.name.clone(),
                false => format!("operand{}", place + 1),
            };
            let mut signal = self.delayed(source, node.start - age, false);
            if input.lag > 0 {
                signal = self.lagged(
                    &format!("{stage}_{name}"),
                    &signal,
                    input.lag,
                    [&valid, &last],
                );
            }
            pins.push(format!(".{name}({signal})"));
            own_ports.push(Signal::new(name, signal.bits));
        }
        let outputs = [("out_valid", 1), ("out_last", 1), ("result", bits)];
        let outputs = outputs.map(|(name, bits)| (name, self.output(index, name, bits)));
        pins.extend(
            outputs
                .iter()
                .map(|(name, signal)| format!(".{name}({signal})")),
        );
        pins.extend(
            further_outputs(&*node.circuit)
                .iter()
                .map(|port| format!(".{port}({port})")),
        );
        let is_inner = index + 1 < self.graph.nodes.len();
        if is_inner {
            let [(_, has_digit), (_, last), (_, result)] = &outputs;
            for signal in [has_digit, last, result] {
                self.module.declare(signal);
            }
            self.module.drop_bits_of(last);
            let (digit, zero) = (
                self.output(index, "digit", bits),
                self.code.literal(self.graph.zero),
            );
            self.module.wire(
                digit.name,
                bits,
                &format!("{has_digit} ? {result} : {zero}"),
            );
        }
        self.module.statement(&format!(
            "{module_name} {stage}_stage ({});",
            pins.join(", ")
        ));
        own_ports
    }

    /// The digits of `signal`, after `lag` zeros. The digit 0 has the code 0.
    fn lagged(
        &mut self,
        name: &str,
        signal: &Signal,
        lag: usize,
        [valid, last]: [&Signal; 2],
    ) -> Signal {
        let line = self
            .module
            .register(format!("{name}_line"), lag * signal.bits);
        let kept = (lag - 1) * signal.bits;
        let next = joined([line.part(0, kept), signal.name.clone()]);
        put!(
            self.module,
            "always @(posedge clk)
  if (rst || ({valid} && {last})) {line} <= {};
  else if ({valid}) {line} <= {next};",
            decimal(line.bits, 0)
        );
        self.module.wire(
            format!("{name}_lagged"),
            signal.bits,
            &line.part(kept, signal.bits),
        )
    }
}

/// Whether a name is one or two letters and perhaps a number. No signal within a stage is so named.
fn is_short(name: &str) -> bool {
    let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
    letters.len() <= 2 && letters.chars().all(|c| c.is_ascii_alphabetic())
}
