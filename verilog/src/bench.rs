//! The self-checking bench. It checks every output in every clock, so it also checks the latency.
//!
//! Operations run back to back. Every other one has stalls, with noise on the inputs, and a few are
//! first cut short by a reset.

use crate::binary::words::constant;
use crate::circuit::further_outputs;
use crate::code::Code;
use crate::module::{Module, Signal, put, total_bits};
use crate::text::{binary, joined};
use crate::unit::Unit;
use crate::vectors::{Vector, vectors};

/// One operation in this many is also run with a reset in its middle.
const RESET_PERIOD: usize = 16;
/// The first of those. It is even, so that no stall comes before the reset.
const FIRST_RESET: usize = 2;

/// A word as a literal of `digits` digits, with its first digit in the lowest bits.
fn packed(code: &Code, word: &[u8], digits: usize) -> String {
    let bits = word
        .iter()
        .flat_map(|&digit| (0..code.bits).map(move |bit| code.of(digit) >> bit & 1));
    let bits = Vec::from_iter(bits);
    let nibbles = bits
        .chunks(4)
        .rev()
        .map(|nibble| nibble.iter().rev().fold(0, |all, bit| all << 1 | bit));
    let hex = String::from_iter(nibbles.filter_map(|nibble| char::from_digit(nibble, 16)));
    let hex = hex.trim_start_matches('0');
    format!("{}'h{hex:0>1}", digits * code.bits)
}

/// The module `<top>_tb`.
pub(crate) fn module(unit: &Unit) -> String {
    let (top, circuit, vectors) = (unit.top(), &*unit.circuit, vectors(unit));
    let lengths = vectors.iter().map(|vector| vector.operands[0].len());
    let (most, flags, exponent) = (lengths.max().unwrap_or(1), unit.flags(), circuit.exponent());
    let (loaded, serial): (Vec<_>, Vec<_>) =
        (0..unit.operands.len()).partition(|&place| circuit.loading(place).is_some());
    let [loaded, serial] = [loaded, serial]
        .map(|places| Vec::from_iter(places.into_iter().map(|place| &unit.operands[place])));
    let mut module = Module::default();
    put!(
        module,
        "localparam BITS = {}, OPERANDS = {}, LOADED_BITS = {}, MOST_PAIRS = {most}, LATENCY = {};
localparam EXPONENT_BITS = {}, FLAGS = {};",
        unit.alphabet.code.bits,
        serial.len(),
        total_bits(loaded.iter().copied()).max(1),
        unit.latency(),
        exponent.as_ref().map_or(1, |port| port.bits),
        flags.len().max(1),
    );
    module.lines(SIGNALS);

    let digits = parts("pair", &serial);
    let mut pins = [
        "clk",
        "rst",
        "in_valid",
        "in_last",
        "out_valid",
        "out_last",
        "result",
    ]
    .map(|port| format!(".{port}({port})"))
    .to_vec();
    let operands = serial
        .iter()
        .zip(&digits)
        .map(|(port, part)| format!(".{port}({part})"));
    let words = loaded.iter().zip(parts("loaded", &loaded));
    pins.extend(operands.chain(words.map(|(port, part)| format!(".{port}({part})"))));
    pins.extend(further_outputs(circuit).iter().map(|port| {
        match flags.iter().position(|flag| *flag == port.name) {
            Some(place) => format!(".{port}(flags[{}])", flags.len() - 1 - place),
            None => format!(".{port}({port})"),
        }
    }));
    module.statement(&format!("{top} unit ({});", pins.join(", ")));
    for (name, is_absent) in [
        ("exponent", exponent.is_none()),
        ("flags", flags.is_empty()),
    ] {
        if is_absent {
            put!(module, "assign {name} = 1'b0;  // this unit has none");
        }
    }
    if loaded.is_empty() {
        module.drop_bits_of(&Signal::new("loaded", 1));
    }
    let shown = format!(
        "\"pair {}%b\", {}, in_last",
        "%b ".repeat(digits.len()),
        digits.join(", ")
    );
    module.lines(
        &TASKS
            .replace("$PAIR", &shown)
            .replace("$FLAGS", &flags.join(" and ")),
    );
    put!(
        module,
        "initial begin\n  tracing = $test$plusargs(\"trace\") != 0;\n  reset;"
    );
    write_runs(&mut module, unit, &vectors, most);
    put!(
        module,
        "  repeat (LATENCY + 1) idle;
  $display(\"PASS: {top}, %0d operations, %0d digits\", operations, checked);
  $finish;
end"
    );
    let comment = "Checks the unit against digits from its model in Rust, and ends with $fatal at the first \
                   mismatch. With +trace it prints each pair and each digit.";
    module.finish(comment, &format!("{top}_tb"), &[])
}

/// The part of the vector `name` that each of `ports` takes. The first has the highest bits.
pub(crate) fn parts(name: &str, ports: &[&Signal]) -> Vec<String> {
    let all = Signal::new(name, total_bits(ports.iter().copied()));
    let low = |place: usize| total_bits(ports[place + 1..].iter().copied());
    Vec::from_iter((0..ports.len()).map(|place| all.part(low(place), ports[place].bits)))
}

/// Runs each vector. Its words are padded to `most` digits.
fn write_runs(module: &mut Module, unit: &Unit, vectors: &[Vector], most: usize) {
    let (mut kind, code) = ("", &unit.alphabet.code);
    for (index, vector) in vectors.iter().enumerate() {
        if kind != vector.kind {
            kind = vector.kind;
            put!(module, "  // {kind}.");
        }
        let (mut loaded, mut serial) = (Vec::new(), Vec::new());
        for (place, digits) in vector.operands.iter().enumerate() {
            match unit.circuit.loading(place) {
                Some(port) => loaded.push(constant(&(port.word)(digits), port.format)),
                None => serial.push(packed(code, digits, most)),
            }
        }
        let loaded = if loaded.is_empty() {
            binary(1, 0)
        } else {
            joined(loaded)
        };
        let (pairs, outcome, serial) = (
            vector.operands[0].len(),
            &vector.outcome,
            serial.join(",\n       "),
        );
        let flags = outcome
            .flags
            .iter()
            .fold(0, |all, &flag| all << 1 | u32::from(flag));
        let (flags, result) = (
            binary(outcome.flags.len().max(1), flags),
            packed(code, &outcome.digits, most),
        );
        let run = |fed: usize| {
            format!(
                "  run({pairs}, {fed}, 1'b{}, {}, {}, {}, {flags}, {loaded},\n      {{{serial}}},\n      {result});",
                index % 2,
                outcome.wait,
                outcome.digits.len(),
                outcome.exponent,
            )
        };
        if index % RESET_PERIOD == FIRST_RESET {
            put!(module, "{}\n  reset;", run(pairs * 3 / 4));
        }
        module.lines(&run(pairs));
    }
}

const SIGNALS: &str = "reg clk = 1'b0;
reg rst, in_valid, in_last, tracing;
reg [BITS*OPERANDS-1:0] pair;
reg [LOADED_BITS-1:0] loaded;
wire out_valid, out_last;
wire [BITS-1:0] result;
wire [EXPONENT_BITS-1:0] exponent;
wire [FLAGS-1:0] flags;";

const TASKS: &str = r#"
// What the outputs must be. Entry 0 is for the pair now on the inputs.
reg [LATENCY-1:0] want_valid, want_last;
reg [FLAGS-1:0] want_flags [0:LATENCY-1];
reg [BITS-1:0] want_result [0:LATENCY-1];
reg [EXPONENT_BITS-1:0] want_exponent [0:LATENCY-1];
integer clocks = 0, operations = 0, checked = 0;
reg [31:0] noise = 32'd1;

task tick;
  integer age;
  begin
    #1 clk = 1'b1;
    #1 clk = 1'b0;
    clocks = clocks + 1;
    noise = noise * 32'd1664525 + 32'd1013904223;
    if (tracing && rst) $display("reset");
    if (tracing && !rst && in_valid) $display($PAIR);
    if (tracing && out_valid) $display("digit %b %0d", result, exponent);
    if (tracing && out_last) $display("end %b", flags);
    if (out_valid !== want_valid[LATENCY-1] || out_last !== want_last[LATENCY-1])
      $fatal(1, "FAIL in clock %0d: out_valid and out_last are %b%b, not %b%b", clocks,
             out_valid, out_last, want_valid[LATENCY-1], want_last[LATENCY-1]);
    if (out_valid && result !== want_result[LATENCY-1])
      $fatal(1, "FAIL in clock %0d: result is %b, not %b", clocks, result,
             want_result[LATENCY-1]);
    if (out_valid && exponent !== want_exponent[LATENCY-1])
      $fatal(1, "FAIL in clock %0d: exponent is %0d, not %0d", clocks, exponent,
             want_exponent[LATENCY-1]);
    if (out_last && flags !== want_flags[LATENCY-1])
      $fatal(1, "FAIL in clock %0d: $FLAGS is %b", clocks, flags);
    if (out_valid) checked = checked + 1;
    if (out_last) operations = operations + 1;
    {want_valid, want_last} = {want_valid << 1, want_last << 1};
    for (age = LATENCY - 1; age > 0; age = age - 1) begin
      want_result[age] = want_result[age-1];
      want_flags[age] = want_flags[age-1];
      want_exponent[age] = want_exponent[age-1];
    end
  end
endtask

// Puts noise on the inputs that the unit must not read.
task scramble;
  integer at;
  begin
    in_last = noise[29];
    for (at = 0; at < BITS*OPERANDS; at = at + 1) pair[at] = noise[28 - at % 16];
    for (at = 0; at < LOADED_BITS; at = at + 1) loaded[at] = noise[28 - at % 16];
  end
endtask

task idle;
  begin
    scramble;
    in_valid = 1'b0;
    tick;
  end
endtask

task reset;
  begin
    scramble;
    {rst, in_valid} = {1'b1, noise[12]};
    {want_valid, want_last} = {2*LATENCY{1'b0}};
    tick;
    rst = 1'b0;
  end
endtask

// Feeds the first `fed` of an operation's `pairs`. Its `digits` digits follow `silent` pairs
// that give none. Strings have their first digit in the lowest bits.
task run(input integer pairs, input integer fed, input stalls, input integer silent,
         input integer digits, input integer scale, input [FLAGS-1:0] raised,
         input [LOADED_BITS-1:0] words, input [BITS*MOST_PAIRS*OPERANDS-1:0] strings,
         input [BITS*MOST_PAIRS-1:0] results);
  integer k, operand;
  for (k = 0; k < fed; k = k + 1) begin
    while (stalls && noise[31:30] == 2'b00) idle;
    {in_valid, in_last} = {1'b1, k == pairs - 1};
    loaded = k == 0 ? words : ~words;
    for (operand = 0; operand < OPERANDS; operand = operand + 1)
      pair[BITS*operand +: BITS] = strings[BITS*(MOST_PAIRS*operand + k) +: BITS];
    want_valid[0] = k >= silent && k < silent + digits;
    want_last[0] = in_last;
    want_flags[0] = raised;
    want_exponent[0] = scale[EXPONENT_BITS-1:0];
    if (want_valid[0] && scale >> EXPONENT_BITS != 0) $fatal(1, "FAIL: the exponent does not fit");
    if (want_valid[0])
      want_result[0] = results[BITS*(k-silent) +: BITS];
    tick;
  end
endtask
"#;
