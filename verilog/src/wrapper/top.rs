//! The top module, which only wires the parts together. A part's port has the name of the wire at it.

use super::ports::{bits, parts, signals};
use super::{Wrapped, converter, feeder, outlet, queue};
use crate::circuit::further_outputs;
use crate::module::{Module, Signal, put};

/// A module of the wrapper.
pub(super) struct Part {
    /// What its name ends in.
    pub role: &'static str,
    pub comment: &'static str,
    pub body: Module,
    pub inputs: Vec<Signal>,
    /// The outputs that are registers, and the others.
    pub registers: Vec<Signal>,
    pub wires: Vec<Signal>,
}

impl Part {
    fn finish(self, top: &str) -> String {
        let ports = declarations(&self.inputs, &self.registers, &self.wires);
        (self.body).finish(self.comment, &format!("{top}_{}", self.role), &ports)
    }
}

/// A single bit is declared without a range.
fn declared(signal: &Signal) -> String {
    match signal.bits {
        1 => signal.name.clone(),
        _ => signal.declared(),
    }
}

fn declarations(inputs: &[Signal], registers: &[Signal], wires: &[Signal]) -> Vec<String> {
    let kinds = [
        ("input  wire", inputs),
        ("output reg ", registers),
        ("output wire", wires),
    ];
    let of_kind = |(kind, ports): (&str, &[Signal])| {
        Vec::from_iter(
            ports
                .iter()
                .map(|port| format!("{kind} {}", declared(port))),
        )
    };
    kinds.map(of_kind).concat()
}

/// What a pair has given, on its way from the core to the outlet. Each name starts with `stage`.
pub(super) fn payload(unit: &Wrapped, stage: &str) -> Vec<Signal> {
    let mut signals = bits(&["valid", "last"]);
    signals.push(Signal::new("result", unit.core.alphabet.code.bits));
    signals.extend(further_outputs(&*unit.core.circuit));
    signals.extend(unit.carries_mark().then(|| Signal::new("mark", 1)));
    let named = |signal: Signal| Signal::new(format!("{stage}_{signal}"), signal.bits);
    signals.into_iter().map(named).collect()
}

/// The body of the top module.
struct Wiring<'a> {
    unit: &'a Wrapped,
    module: Module,
    ports: [Vec<Signal>; 2],
    /// Those of its wires and instances.
    names: Vec<String>,
    parts: Vec<Part>,
}

impl<'a> Wiring<'a> {
    fn new(unit: &'a Wrapped) -> Wiring<'a> {
        let inputs = signals(unit.control_inputs().into_iter().chain(unit.data_inputs()));
        let outputs = signals(unit.ready_output().into_iter().chain(unit.data_outputs()));
        let mut wiring = Wiring {
            unit,
            module: Module::default(),
            ports: [inputs, outputs],
            names: Vec::new(),
            parts: Vec::new(),
        };
        wiring.declare_wires();
        wiring.feed();
        let operands = Vec::from_iter((0..unit.core.operands.len()).map(|at| wiring.operand(at)));
        wiring.parts.extend(
            unit.plan
                .input
                .as_ref()
                .map(|input| converter::part(unit, input)),
        );
        wiring.instantiate_core(&operands);
        if unit.plan.handshake {
            wiring.add(queue::part(unit));
        }
        wiring.add(outlet::part(unit));
        wiring
    }

    fn declare(&mut self, signals: &[Signal], meaning: &str) {
        self.names.extend(signals.iter().map(Signal::to_string));
        put!(self.module, "// {meaning}");
        for alike in signals.chunk_by(|a, b| a.bits == b.bits) {
            let others = String::from_iter(alike[1..].iter().map(|signal| format!(", {signal}")));
            put!(self.module, "wire {}{others};", declared(&alike[0]));
        }
    }

    fn declare_wires(&mut self) {
        let unit = self.unit;
        self.declare(
            &bits(&["fed_valid", "fed_last"]),
            "The core takes a pair, and it is the last.",
        );
        if unit.plan.input.is_some() {
            self.declare(&bits(&["fed_words"]), "The operands' words are taken.");
        }
        if unit.pads() {
            self.declare(
                &bits(&["fed_zeros"]),
                "The operands have ended, and zeros follow.",
            );
        }
        self.declare(&payload(unit, "core"), "What the core gives.");
        if unit.plan.handshake {
            self.declare(
                &payload(unit, "queued"),
                "The oldest of that which is not yet taken.",
            );
            let meaning =
                "The queue can hold what one more pair gives, and the outlet takes from it.";
            self.declare(&bits(&["has_room", "outlet_takes"]), meaning);
        }
        if unit.has_feeder() && unit.stops_at_sign() {
            let meaning =
                "The outlet has ended its result, and has come to the operation's last pair.";
            self.declare(&bits(&["outlet_done", "outlet_closes"]), meaning);
        }
    }

    fn feed(&mut self) {
        if self.unit.has_feeder() {
            return self.add(feeder::part(self.unit));
        }
        self.module.comment("The pairs go straight in.");
        self.module.lines(match self.unit.plan.handshake {
            true => "assign in_ready = has_room;\nassign fed_valid = in_valid && has_room;",
            false => "assign fed_valid = in_valid;",
        });
        self.module.lines("assign fed_last = in_last;");
    }

    /// What the core gets for the operand with this place.
    fn operand(&mut self, place: usize) -> String {
        let (unit, port) = (self.unit, &self.unit.core.operands[place]);
        let (is_loaded, mut source) = (unit.core.circuit.loading(place).is_some(), port.clone());
        if let Some(input) = &unit.plan.input {
            source = Signal::new(
                format!("{port}_{}", if is_loaded { "held" } else { "digit" }),
                port.bits,
            );
            self.names.push(source.name.clone());
            self.module.lines("");
            if is_loaded {
                self.module.register(&source.name, source.bits);
                put!(
                    self.module,
                    "always @(posedge clk) if (fed_words) {source} <= {port};"
                );
            } else {
                self.module.declare(&source);
                let mut pins = pins(&bits(&converter::CONTROLS));
                let words = parts(&port.name, &port.name, &input.port).into_iter();
                let words = converter::word(input).into_iter().zip(words);
                pins.extend(words.map(|(own, outer)| format!(".{own}({outer})")));
                pins.push(format!(".digit({source})"));
                self.instantiate("converter", &format!("{port}_converter"), &pins);
            }
        }
        match unit.pads() && !is_loaded {
            true => {
                let zero = unit.core.alphabet.code.literal(unit.core.alphabet.zero);
                format!("fed_zeros ? {zero} : {source}")
            }
            false => source.name,
        }
    }

    fn instantiate_core(&mut self, operands: &[String]) {
        let core = &self.unit.core;
        let mut pins =
            vec![".clk(clk), .rst(rst), .in_valid(fed_valid), .in_last(fed_last)".to_owned()];
        let operands = core.operands.iter().zip(operands);
        pins.extend(operands.map(|(port, source)| format!(".{port}({source})")));
        pins.push(".out_valid(core_valid), .out_last(core_last), .result(core_result)".to_owned());
        let others = further_outputs(&*core.circuit);
        pins.extend(others.iter().map(|port| format!(".{port}(core_{port})")));
        self.module.lines("");
        self.instantiate("core", "the_core", &pins);
    }

    fn add(&mut self, part: Part) {
        let pins = [pins(&part.inputs), pins(&part.registers), pins(&part.wires)].concat();
        self.module.lines("");
        self.instantiate(part.role, &format!("the_{}", part.role), &pins);
        self.parts.push(part);
    }

    fn instantiate(&mut self, role: &str, name: &str, pins: &[String]) {
        let (top, pins) = (&self.unit.top, pins.join(", "));
        self.names.push(name.to_owned());
        self.module
            .statement(&format!("{top}_{role} {name} ({pins});"));
    }
}

/// Each of `signals`, connected to the port of its name.
pub(super) fn pins(signals: &[Signal]) -> Vec<String> {
    signals
        .iter()
        .map(|signal| format!(".{signal}({signal})"))
        .collect()
}

/// All that the top module declares.
pub(super) fn names(unit: &Wrapped) -> Vec<String> {
    let Wiring { ports, names, .. } = Wiring::new(unit);
    ports
        .iter()
        .flatten()
        .map(Signal::to_string)
        .chain(names)
        .collect()
}

/// The top module, and then its parts other than the core.
pub(super) fn modules(unit: &Wrapped) -> Vec<String> {
    let Wiring {
        module,
        ports: [inputs, outputs],
        parts,
        ..
    } = Wiring::new(unit);
    let ports = declarations(&inputs, &[], &outputs);
    let top = module.finish("The core, and what stands around it.", &unit.top, &ports);
    let parts = parts.into_iter().map(|part| part.finish(&unit.top));
    [top].into_iter().chain(parts).collect()
}
