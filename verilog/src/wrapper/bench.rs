//! The self-checking bench of a wrapped unit.
//!
//! It has the list of transfers that go in and of those that must come out, and runs them several times. With no
//! stall, each must come in the very clock that the model gives. The other passes stall one side or both.

use numsys_plan::Sign;
use numsys_plan::hardware::{FixedPoint, IBig, Word};

use super::Wrapped;
use super::model::Delivery;
use super::ports::signals;
use super::top::pins;
use crate::module::{Module, Signal, bundle, put, total_bits};
use crate::vectors::{Random, vectors};

/// About this many bits of transfers are written in one line.
const BITS_PER_LINE: usize = 256;
/// Every this many operations, `in_last` is high with the operands' words.
const MARK_PERIOD: usize = 3;
/// The clock of a sign that never becomes certain.
const NEVER: usize = i32::MAX as usize;
/// A bench fails once no transfer has happened for this many clocks for each pair that an operation can take.
const PATIENCE_PER_PAIR: usize = 64;

/// The values of some ports in one transfer, in their order.
type Transfer = Vec<IBig>;

/// One operation.
struct Operation {
    inputs: Vec<Transfer>,
    mark: bool,
    delivery: Delivery,
}

/// The module `<top>_tb`.
pub(super) fn module(unit: &Wrapped) -> String {
    let (inputs, outputs) = (signals(unit.data_inputs()), signals(unit.data_outputs()));
    let (operations, mut clock) = (operations(unit), unit.latency());
    let (mut lines, mut counts) = (Vec::new(), [0, 0]);
    for operation in &operations {
        let (transfers, delivery) = (results(unit, operation), &operation.delivery);
        let first = clock + delivery.outcome.wait;
        let due = match delivery.outcome.digits.len() {
            0 => clock + delivery.pairs - 1,
            digits => first + digits - transfers.len(),
        };
        let sign_due = delivery.sign.map_or(NEVER, |sign| first + sign.digits - 1);
        for chunk in operation.inputs.chunks(per_line(&inputs)) {
            lines.push(format!(
                "  offer({}, {});",
                chunk.len(),
                packed(chunk, &inputs)
            ));
        }
        for (chunk, due) in transfers
            .chunks(per_line(&outputs))
            .zip((due..).step_by(per_line(&outputs)))
        {
            let (count, bits) = (chunk.len(), packed(chunk, &outputs));
            lines.push(format!("  want({count}, {due}, {sign_due}, {bits});"));
        }
        counts = [
            counts[0] + operation.inputs.len(),
            counts[1] + transfers.len(),
        ];
        clock += delivery.pairs;
    }

    let mut module = Module::default();
    put!(
        module,
        "localparam INPUTS = {}, IN_BITS = {}, IN_LINE = {};
localparam OUTPUTS = {}, OUT_BITS = {}, OUT_LINE = {};
localparam LATENCY = {}, PATIENCE = {}, HANDSHAKE = 1'b{};",
        counts[0],
        total_bits(&inputs),
        per_line(&inputs),
        counts[1],
        total_bits(&outputs),
        per_line(&outputs),
        unit.latency(),
        PATIENCE_PER_PAIR * (unit.most_pairs() + unit.latency()),
        u8::from(unit.plan.handshake),
    );
    connect(&mut module, unit, &inputs, &outputs);
    module.lines(TASKS);
    put!(module, "initial begin\n{}\n{PASSES}", lines.join("\n"));
    let (top, count) = (&unit.top, operations.len());
    put!(
        module,
        "  $display(\"PASS: {top}, {count} operations, %0d transfers checked\", checked);\n  $finish;\nend"
    );
    let comment = "Checks the unit against its model in Rust, with stalls and resets, and ends with $fatal at \
                   the first mismatch. With +trace it prints each transfer.";
    module.finish(comment, &format!("{top}_tb"), &[])
}

/// The unit's instance. Its inputs are the parts of `offered`, whatever the operands' names.
fn connect(module: &mut Module, unit: &Wrapped, inputs: &[Signal], outputs: &[Signal]) {
    module.lines("reg clk = 1'b0;\nreg rst, in_valid, out_ready;\nreg [IN_BITS-1:0] offered;\nwire in_ready;");
    for port in outputs {
        module.declare(port);
    }
    let controls = signals(unit.control_inputs().into_iter().chain(unit.ready_output()));
    let offered = crate::bench::parts("offered", &Vec::from_iter(inputs));
    let offered = inputs
        .iter()
        .zip(offered)
        .map(|(port, part)| format!(".{port}({part})"));
    let pins = [pins(&controls), offered.collect(), pins(outputs)].concat();
    module.statement(&format!("{} unit ({});", unit.top, pins.join(", ")));
    if !unit.has_in_ready() {
        module.lines("assign in_ready = 1'b1;  // this unit is always ready");
    }
    module.statement(&format!("wire [OUT_BITS-1:0] seen = {};", bundle(outputs)));
    let is_offering = if unit.plan.handshake {
        "out_valid"
    } else {
        "out_valid || out_last"
    };
    let has_early_sign = unit.plan.sign.is_some() && unit.plan.output.is_some();
    let early_sign = if has_early_sign {
        "{out_positive, out_negative}"
    } else {
        "2'b00"
    };
    put!(
        module,
        "wire is_offering = {is_offering};
// The sign of a word comes before the word, and is the last two bits of its transfer.
localparam HAS_EARLY_SIGN = 1'b{};
wire [1:0] early_sign = {early_sign};",
        u8::from(has_early_sign)
    );
}

fn per_line(ports: &[Signal]) -> usize {
    (BITS_PER_LINE / total_bits(ports)).max(1)
}

/// A line of transfers as one literal. The first is in the lowest bits, and has its first port highest.
fn packed(transfers: &[Transfer], ports: &[Signal]) -> String {
    let fields = transfers
        .iter()
        .rev()
        .flat_map(|transfer| transfer.iter().zip(ports));
    let all = fields.fold(IBig::ZERO, |all, (value, port)| {
        append(all, value, port.bits)
    });
    format!("{}'h{all:x}", per_line(ports) * total_bits(ports))
}

/// `high`, followed by the lowest `bits` of `value`.
fn append(high: IBig, value: &IBig, bits: usize) -> IBig {
    (high << bits) + (value & ((IBig::ONE << bits) - IBig::ONE))
}

/// The core's own operations. Where operands are words, seeded and extreme ones take the place of their digits.
fn operations(unit: &Wrapped) -> Vec<Operation> {
    let (core, mut random) = (&unit.core, Random(1));
    let loaded = |place: usize, digits: &[u8]| {
        let port = core.circuit.loading(place)?;
        let word = (port.word)(digits);
        let coordinates = word.iter().zip(&port.format.bits);
        Some(coordinates.fold(IBig::ZERO, |all, (value, &bits)| append(all, value, bits)))
    };
    let operation = |(index, mut operands): (usize, Vec<Vec<u8>>)| {
        let mark = index % MARK_PERIOD == 0;
        let inputs = match &unit.plan.input {
            Some(input) => {
                let mut transfer = Vec::from_iter(unit.carries_mark().then(|| IBig::from(mark)));
                for (place, digits) in operands.iter_mut().enumerate() {
                    digits.resize(unit.steps(), core.alphabet.zero);
                    if let Some(whole) = loaded(place, digits) {
                        transfer.push(whole);
                        continue;
                    }
                    let word = word(&input.port, &mut random, index % 2 == 0);
                    *digits = unit.convert(&word).expect("operands are converted");
                    transfer.extend(word);
                }
                vec![transfer]
            }
            None => {
                // Every other time, the zeros after the operands are left to the unit.
                let is_zero = |&digit: &u8| digit == core.alphabet.zero;
                let is_padding = |digits: &Vec<u8>| digits.iter().skip(unit.steps()).all(is_zero);
                if unit.pads() && index % 2 == 0 && operands.iter().all(is_padding) {
                    operands
                        .iter_mut()
                        .for_each(|digits| digits.truncate(unit.steps()));
                }
                let pairs = operands[0].len();
                let pair = |at: usize| {
                    let ports = operands.iter().enumerate().map(|(place, digits)| {
                        match loaded(place, digits) {
                            Some(whole) if at == 0 => whole,
                            Some(whole) => !whole,
                            None => core.alphabet.code.of(digits[at]).into(),
                        }
                    });
                    [IBig::from(at + 1 == pairs)]
                        .into_iter()
                        .chain(ports)
                        .collect()
                };
                (0..pairs).map(pair).collect()
            }
        };
        Operation {
            inputs,
            mark,
            delivery: unit.run(&operands),
        }
    };
    let all = vectors(core).into_iter().map(|vector| vector.operands);
    all.enumerate().map(operation).collect()
}

/// Seeded parts for `port`. Extreme ones are the ends of the range, 0 and 1.
fn word(port: &FixedPoint, random: &mut Random, is_extreme: bool) -> Word {
    let [least, greatest] = port.range();
    let extremes = [
        least.clone(),
        greatest.clone(),
        IBig::ZERO,
        IBig::ONE.min(greatest),
    ];
    let part = |_| match is_extreme {
        true => extremes[random.below(extremes.len())].clone(),
        false => &least + (0..port.bits).fold(IBig::ZERO, |all, _| (all << 1) + random.below(2)),
    };
    (0..port.parts).map(part).collect()
}

/// What the outputs must offer for `operation`.
fn results(unit: &Wrapped, operation: &Operation) -> Vec<Transfer> {
    let Delivery {
        outcome,
        value,
        sign,
        ..
    } = &operation.delivery;
    let (core, count) = (&unit.core, outcome.digits.len());
    // The flags and the sign, once this many digits have come.
    let status = |digits: usize| {
        let known = sign
            .filter(|sign| sign.digits <= digits)
            .map(|sign| sign.sign);
        let signs = [Sign::Plus, Sign::Minus].map(|sign| known == Some(sign));
        let signs = signs.into_iter().filter(|_| unit.plan.sign.is_some());
        outcome.flags.iter().copied().chain(signs).map(IBig::from)
    };
    if let Some(value) = value {
        let controls = [
            true,
            operation.mark || !unit.carries_mark(),
            count == unit.steps(),
        ];
        let fields = controls.map(IBig::from).into_iter().chain(value.clone());
        return vec![fields.chain(status(count)).collect()];
    }
    let transfer = |at: usize| {
        let digit = outcome.digits.get(at).copied();
        let mut controls = vec![digit.is_some() || unit.plan.handshake, at + 1 >= count];
        controls.extend(unit.plan.handshake.then_some(digit.is_some()));
        let mut fields = Vec::from_iter(controls.into_iter().map(IBig::from));
        fields.push(
            core.alphabet
                .code
                .of(digit.unwrap_or(core.alphabet.zero))
                .into(),
        );
        let exponent = digit.map_or(0, |_| outcome.exponent);
        fields.extend(core.circuit.exponent().map(|_| IBig::from(exponent)));
        fields.extend(status(at + 1));
        fields
    };
    (0..count.max(1)).map(transfer).collect()
}

const TASKS: &str = r#"
// The transfers, and the clocks in which results and their signs are due if nothing stalls.
reg [IN_BITS-1:0] inputs [0:INPUTS-1];
reg [OUT_BITS-1:0] outputs [0:OUTPUTS-1];
integer due [0:OUTPUTS-1], sign_due [0:OUTPUTS-1];
integer sent = 0, got = 0, checked = 0, clocks;
reg [31:0] noise = 32'd1;
reg tracing;

task offer(input integer count, input [IN_LINE*IN_BITS-1:0] line);
  integer at;
  for (at = 0; at < count; at = at + 1) begin
    inputs[sent] = line[IN_BITS*at +: IN_BITS];
    sent = sent + 1;
  end
endtask

task want(input integer count, input integer first, input integer sign,
           input [OUT_LINE*OUT_BITS-1:0] line);
  integer at;
  for (at = 0; at < count; at = at + 1) begin
    outputs[got] = line[OUT_BITS*at +: OUT_BITS];
    due[got] = first + at;
    sign_due[got] = sign;
    got = got + 1;
  end
endtask

task tick;
  begin
    clk = 1'b1;
    #1 clk = 1'b0;
    clocks = clocks + 1;
    noise = noise * 32'd1664525 + 32'd1013904223;
  end
endtask

task check(input is_timed, input was_stalled);
  begin
    if (^{in_ready, is_offering} === 1'bx)
      $fatal(1, "FAIL in clock %0d: the handshake is undefined", clocks);
    if (was_stalled && !is_offering)
      $fatal(1, "FAIL in clock %0d: an offer was withdrawn", clocks);
    if (is_offering && got == OUTPUTS)
      $fatal(1, "FAIL in clock %0d: there is a transfer too many", clocks);
    if (is_offering && seen !== outputs[got])
      $fatal(1, "FAIL in clock %0d: the outputs are %b, not %b", clocks, seen, outputs[got]);
    if (is_timed && got < OUTPUTS && is_offering != (clocks == due[got]))
      $fatal(1, "FAIL in clock %0d: transfer %0d is due in clock %0d", clocks, got, due[got]);
    if (HAS_EARLY_SIGN && got < OUTPUTS && early_sign !== 2'b00 && early_sign !== outputs[got][1:0])
      $fatal(1, "FAIL in clock %0d: the sign is wrong", clocks);
    if (HAS_EARLY_SIGN && is_timed && got < OUTPUTS && |early_sign != (clocks >= sign_due[got]))
      $fatal(1, "FAIL in clock %0d: the sign is due in clock %0d", clocks, sign_due[got]);
  end
endtask

// Resets the unit, and runs until `wanted` transfers have come out. The input has a gap in `gaps`
// of 8 clocks, and the output stalls in `stalls` of 8. With `waits`, out_ready waits for out_valid.
task pass(input integer wanted, input [2:0] gaps, input [2:0] stalls, input waits);
  integer at, quiet;
  reg is_held, was_stalled;
  begin
    {rst, in_valid, out_ready} = {1'b1, noise[31:30]};
    #1 tick;
    if (tracing) $display("reset");
    {rst, is_held, was_stalled} = 3'b000;
    {sent, got, clocks, quiet} = {4{32'd0}};
    while (got < wanted || (wanted == OUTPUTS && (sent < INPUTS || quiet <= LATENCY))) begin
      in_valid = is_held || (sent < INPUTS && noise[31:29] >= gaps);
      if (in_valid) offered = inputs[sent];
      else for (at = 0; at < IN_BITS; at = at + 1) offered[at] = noise[25 - at % 16];
      out_ready = !HANDSHAKE || (noise[28:26] >= stalls && (is_offering || !waits));
      #1 check({gaps, stalls, waits} == 7'd0, was_stalled);
      {is_held, was_stalled} = {in_valid && !in_ready, is_offering && !out_ready};
      quiet = quiet + 1;
      if (quiet > PATIENCE) $fatal(1, "FAIL in clock %0d: nothing moves", clocks);
      if (in_valid && in_ready) begin
        if (tracing) $display("in %b", offered);
        {sent, quiet} = {sent + 32'd1, 32'd0};
      end
      if (is_offering && out_ready) begin
        if (tracing) $display("out %b", seen);
        {got, checked, quiet} = {got + 32'd1, checked + 32'd1, 32'd0};
      end
      tick;
    end
  end
endtask
"#;

/// The passes that end early leave the next one to reset a unit that is at work.
const PASSES: &str = r#"  tracing = $test$plusargs("trace") != 0;
  pass(OUTPUTS / 8 + 1, 3'd0, 3'd7, 1'b0);
  pass(OUTPUTS, 3'd0, 3'd0, 1'b0);
  pass(OUTPUTS / 8 + 1, 3'd6, 3'd0, 1'b1);
  pass(OUTPUTS / 2 + 1, 3'd0, 3'd5, 1'b1);
  pass(OUTPUTS, 3'd2, 3'd3, 1'b0);"#;
