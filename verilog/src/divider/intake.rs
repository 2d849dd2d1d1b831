//! The divider's first clock: it normalises the divisor, while the numerator waits.
//!
//! The numerator's queue fills from its front and then shifts, so no multiplexer grows with the
//! number of digits. For the second clock, this drives `stepping`, `clear`, `x_due` and `y_now`.

use super::normaliser::Normaliser;
use crate::module::{Module, Signal, put};
use crate::text::{decimal, joined};

/// Gives the register of the divisor's first δ digits and its newest one.
pub(super) fn normalise(
    module: &mut Module,
    top: &str,
    normaliser: &Normaliser,
    delay: usize,
    bits: usize,
) -> Signal {
    let count = |value: usize| decimal(normaliser.length_bits(), value as i128);
    module.comment(&format!(
        "Clock 1: the divisor's leading digits are rewritten until they are normal, and then filled \
         up to {} digits. From then on each pair is a step, and replaces only the last of them.",
        delay + 1
    ));
    let word = module.register("word", normaliser.capacity * bits);
    let length = module.register("length", normaliser.length_bits());
    module.register("x_now", bits);
    put!(
        module,
        "reg fresh;  // the next pair is an operation's first\nreg normal, taken, opening, closing;"
    );
    let older = word.bits - bits;
    let appended = format!(
        "{{fresh ? {} : {}, y}}",
        decimal(older, 0),
        word.part(0, older)
    );
    module.wire("appended", word.bits, &appended);
    module.wire(
        "longer",
        length.bits,
        &format!("fresh ? {0} : length + {0}", count(1)),
    );
    put!(
        module,
        "wire {};
wire {};
wire becomes_normal;
{top}_rules rules (
  .word(appended), .length(longer),
  .next_word(rewritten), .next_length(shorter), .normal(becomes_normal)
);
wire full = normal && length == {};
always @(posedge clk) begin
  if (in_valid) begin
    x_now <= x;
    opening <= fresh;
    if (fresh || !normal) {{normal, length, word}} <= {{becomes_normal, shorter, rewritten}};
    else if (!full) {{length, word}} <= {{longer, appended}};
    else {} <= y;
  end
  if (rst) fresh <= 1'b1;
  else if (in_valid) fresh <= in_last;
  taken <= !rst && in_valid;
  closing <= !rst && in_valid && in_last;
end
wire stepping = taken && full;
wire clear = rst || closing;",
        Signal::new("rewritten", word.bits).declared(),
        Signal::new("shorter", length.bits).declared(),
        count(delay + 1),
        word.part(0, bits),
    );
    module.wire("y_now", bits, &word.part(0, bits));
    word
}

/// Gives `x_due`, the numerator's digit of this step. It reads `x_now`, `taken`, `full` and `clear`.
pub(crate) fn queue(module: &mut Module, steps: usize, bits: usize) -> Signal {
    module.comment(&format!(
        "The numerator waits until the steps begin, with its oldest digit in the lowest bits. \
         Only its first {steps} digits are ever due."
    ));
    let (queue, filled) = (
        module.register("queue", steps * bits),
        module.register("filled", steps),
    );
    let due = module.wire(
        "x_due",
        bits,
        &format!("filled[0] ? {} : x_now", queue.part(0, bits)),
    );
    module.wire("behind", queue.bits, &format!("queue >> {bits}"));
    module.wire("filled_behind", steps, "filled >> 1");
    put!(
        module,
        "always @(posedge clk)
  if (clear) filled <= {};
  else if (taken && !full) filled <= {};
genvar queued;
generate
  for (queued = 0; queued < {steps}; queued = queued + 1) begin : place
    always @(posedge clk)
      if (taken && (full || !filled[queued]))
        queue[{bits}*queued +: {bits}] <= filled_behind[queued] ? behind[{bits}*queued +: {bits}] : x_now;
  end
endgenerate",
        decimal(steps, 0),
        joined([filled.part(0, steps - 1), "1'b1".to_owned()]),
    );
    due
}
