//! The self-checking bench. It checks every output in every clock, so it also checks the latency.
//!
//! Operations run back to back. Every other one has stalls, with noise on the inputs, and a few are
//! first cut short by a reset.

use numsys_plan::parallel::ParallelOperation;

use crate::code::Code;
use crate::divider::exponent_bits;
use crate::module::{Module, put};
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
pub(crate) fn module(unit: &Unit, steps: usize) -> String {
    let (top, code, vectors) = (unit.top(), unit.code(), vectors(unit, steps));
    let most = vectors
        .iter()
        .map(|vector| vector.operands[0].len())
        .max()
        .unwrap_or(1);
    let exponent_port = match unit.operation() {
        ParallelOperation::Quotient(divide) => Some(exponent_bits(&unit.plan, divide, steps)),
        ParallelOperation::Product(_) | ParallelOperation::Sum(_) => None,
    };
    let (exponent_bits, mut module) = (exponent_port.unwrap_or(1), Module::default());
    put!(
        module,
        "localparam BITS = {}, EXPONENT_BITS = {exponent_bits}, MOST_PAIRS = {most}, LATENCY = {};",
        code.bits,
        unit.latency()
    );
    module.lines(SIGNALS);
    let pins = match exponent_port {
        Some(_) => ",\n  .exponent(exponent), .zero_divisor(zero_divisor)",
        None => "",
    };
    put!(
        module,
        "{top} unit (
  .clk(clk), .rst(rst), .in_valid(in_valid), .in_last(in_last), .x(x), .y(y),
  .out_valid(out_valid), .out_last(out_last), .result(result){pins}
);"
    );
    if exponent_port.is_none() {
        module.lines("assign {exponent, zero_divisor} = 2'b00;  // only a divider has these");
    }
    module.lines(TASKS);
    put!(
        module,
        "initial begin\n  tracing = $test$plusargs(\"trace\") != 0;\n  reset;"
    );
    write_runs(&mut module, &vectors, code, most);
    put!(
        module,
        "  repeat (LATENCY + 1) idle;
  $display(\"PASS: {top}, %0d operations, %0d digits\", operations, checked);
  $finish;
end"
    );
    let comment = "Checks the unit against digits from the Rust engine, and ends with $fatal at the first \
                   mismatch. With +trace it prints each pair and each digit.";
    module.finish(comment, &format!("{top}_tb"), &[])
}

/// Runs each vector. Its words are padded to `most` digits.
fn write_runs(module: &mut Module, vectors: &[Vector], code: &Code, most: usize) {
    let mut kind = "";
    for (index, vector) in vectors.iter().enumerate() {
        if kind != vector.kind {
            kind = vector.kind;
            put!(module, "  // {kind}.");
        }
        let pairs = vector.operands[0].len();
        let [x, y, result] = [&vector.operands[0], &vector.operands[1], &vector.result]
            .map(|word| packed(code, word, most));
        let (digits, is_zero) = (vector.result.len(), u8::from(vector.is_zero_divisor));
        let run = |fed: usize| {
            let stalls = index % 2;
            format!(
                "  run({pairs}, {fed}, 1'b{stalls}, {}, {digits}, 1'b{is_zero},\n      {x},\n      {y},\n      {result});",
                vector.wait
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
reg [BITS-1:0] x, y;
wire out_valid, out_last, zero_divisor;
wire [BITS-1:0] result;
wire [EXPONENT_BITS-1:0] exponent;";

const TASKS: &str = r#"
// What the outputs must be. Entry 0 is for the pair now on the inputs.
reg [LATENCY-1:0] want_valid, want_last, want_zero;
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
    if (tracing && !rst && in_valid) $display("pair %b %b %b", x, y, in_last);
    if (tracing && out_valid) $display("digit %b %0d", result, exponent);
    if (tracing && out_last) $display("end %b", zero_divisor);
    if (out_valid !== want_valid[LATENCY-1] || out_last !== want_last[LATENCY-1])
      $fatal(1, "FAIL in clock %0d: out_valid and out_last are %b%b, not %b%b", clocks,
             out_valid, out_last, want_valid[LATENCY-1], want_last[LATENCY-1]);
    if (out_valid && result !== want_result[LATENCY-1])
      $fatal(1, "FAIL in clock %0d: result is %b, not %b", clocks, result,
             want_result[LATENCY-1]);
    if (out_valid && exponent !== want_exponent[LATENCY-1])
      $fatal(1, "FAIL in clock %0d: exponent is %0d, not %0d", clocks, exponent,
             want_exponent[LATENCY-1]);
    if (out_last && zero_divisor !== want_zero[LATENCY-1])
      $fatal(1, "FAIL in clock %0d: zero_divisor is %b", clocks, zero_divisor);
    if (out_valid) checked = checked + 1;
    if (out_last) operations = operations + 1;
    {want_valid, want_last, want_zero} = {want_valid << 1, want_last << 1, want_zero << 1};
    for (age = LATENCY - 1; age > 0; age = age - 1) begin
      want_result[age] = want_result[age-1];
      want_exponent[age] = want_exponent[age-1];
    end
  end
endtask

task idle;
  begin
    {in_valid, in_last, x, y} = {1'b0, noise[29 -: 1+2*BITS]};
    tick;
  end
endtask

task reset;
  begin
    {rst, in_valid, in_last, x, y} = {1'b1, noise[29 -: 2+2*BITS]};
    {want_valid, want_last, want_zero} = {3*LATENCY{1'b0}};
    tick;
    rst = 1'b0;
  end
endtask

// Feeds the first `fed` of an operation's `pairs`. Its `digits` digits follow `silent` pairs
// that give none. Words have their first digit in the lowest bits.
task run(input integer pairs, input integer fed, input stalls,
         input integer silent, input integer digits, input zero,
         input [BITS*MOST_PAIRS-1:0] xs, input [BITS*MOST_PAIRS-1:0] ys,
         input [BITS*MOST_PAIRS-1:0] results);
  integer k;
  for (k = 0; k < fed; k = k + 1) begin
    while (stalls && noise[31:30] == 2'b00) idle;
    {in_valid, in_last, x, y} = {1'b1, k == pairs - 1, xs[BITS*k +: BITS], ys[BITS*k +: BITS]};
    want_valid[0] = k >= silent && k < silent + digits;
    want_last[0] = in_last;
    want_zero[0] = zero;
    want_exponent[0] = silent[EXPONENT_BITS-1:0];
    if (want_valid[0]) want_result[0] = results[BITS*(k-silent) +: BITS];
    tick;
  end
endtask
"#;
