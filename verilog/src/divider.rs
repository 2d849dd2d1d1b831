//! The divider: one clock normalises the divisor, and the next takes a whole step.
//!
//! The numerator waits in a queue that fills from its front and then shifts, so no multiplexer
//! grows with the number of digits. The exponent is the number of pairs before the first step.

use numsys_plan::parallel::{Divide, Plan};

use crate::code::Alphabets;
use crate::datapath::{Datapath, next_turn, pins, ports};
use crate::head::{self, Heads};
use crate::normaliser::Normaliser;
use crate::row::{Digits, Operand};
use crate::select;
use crate::table::Table;
use crate::text::{Module, Signal, bits_for, decimal, input, joined, output, put};
use crate::width::Recurrence;

/// The clocks from a pair to its digit.
pub(crate) const LATENCY: usize = 2;

/// A bound on the exponent for a non-zero divisor of `steps` digits.
pub(crate) fn greatest_exponent(plan: &Plan, divide: &Divide, steps: usize) -> usize {
    divide.delay + steps + Normaliser::new(plan, divide).longest_wait() - 1
}

/// The width of the port `exponent`.
pub(crate) fn exponent_bits(plan: &Plan, divide: &Divide, steps: usize) -> usize {
    bits_for(greatest_exponent(plan, divide, steps) + 1)
}

/// The top module, and then those that it uses.
pub(crate) fn modules(
    top: &str,
    plan: &Plan,
    divide: &Divide,
    alphabets: &Alphabets,
    steps: usize,
) -> Vec<String> {
    let (delay, precision) = (divide.delay, divide.head.precision);
    let path = Datapath::new(
        top,
        plan,
        alphabets,
        (&plan.negated_times, "-a * b, for one digit a"),
    );
    let additions = 1 + usize::from(delay > precision);
    let recurrence = Recurrence {
        plan,
        times: &plan.negated_times,
        delay,
        precision,
        additions,
        shift: 1,
    };
    let (last, normaliser) = (
        recurrence.last_position(steps),
        Normaliser::new(plan, divide),
    );
    let mut module = Module::default();
    let word = normalise(&mut module, top, &normaliser, delay, path.own.bits);
    queue(&mut module, steps, path.own.bits);
    let selection = step(&mut module, top, &path, divide, &word, (last, steps));
    let exponent = Signal::new("exponent", exponent_bits(plan, divide, steps));
    give_out(&mut module, &exponent, steps);

    let ports = ports(
        path.own.bits,
        &[exponent.declared(), "zero_divisor".to_owned()],
    );
    let rules = normaliser.module(&format!("{top}_rules"), path.own);
    [
        vec![module.finish("The divider.", top, &ports), rules],
        selection,
        path.modules(),
    ]
    .concat()
}

/// The first clock. Gives the register of the divisor's first δ digits and its newest one.
fn normalise(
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

/// Gives `x_due`, the numerator's digit of this step.
fn queue(module: &mut Module, steps: usize, bits: usize) {
    module.comment(&format!(
        "The numerator waits until the steps begin, with its oldest digit in the lowest bits. \
         Only its first {steps} digits are ever due."
    ));
    let (queue, filled) = (
        module.register("queue", steps * bits),
        module.register("filled", steps),
    );
    module.wire(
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
genvar k;
generate
  for (k = 0; k < {steps}; k = k + 1) begin : place
    always @(posedge clk)
      if (taken && (full || !filled[k]))
        queue[{bits}*k +: {bits}] <= filled_behind[k] ? behind[{bits}*k +: {bits}] : x_now;
  end
endgenerate",
        decimal(steps, 0),
        joined([filled.part(0, steps - 1), "1'b1".to_owned()]),
    );
}

/// The second clock, which drives `selected`. Gives the text of the heads and of Select.
fn step(
    module: &mut Module,
    top: &str,
    path: &Datapath,
    divide: &Divide,
    word: &Signal,
    (last, steps): (isize, usize),
) -> Vec<String> {
    let (delay, precision) = (divide.delay as isize, divide.head.precision as isize);
    let (bits, kept) = (path.own.bits, (last - delay).min(steps as isize));
    let heads = Heads::new(&divide.head, path.zero);
    let head = heads.signals("head");
    let tail = path.residual(module, &head, divide.head.precision, last);
    module.comment(&format!(
        "The normal divisor D without the step's own digit, and the quotient Q over base^{delay}. \
         Bit k of turn is set once k steps are done, and bit {steps} stays set."
    ));
    let turn = module.register("turn", steps + 1);
    module.register("previous", bits);
    let [later, qs] = ["ys", "qs"].map(|name| path.operand(module, name, delay + 1, delay + kept));
    let ds = Digits::new("ds", 1, later.last, path.own, path.zero);
    let digits = joined([
        word.part(bits, divide.delay * bits),
        later.signal.to_string(),
    ]);
    module.wire("ds", ds.signal.bits, &digits);

    module.comment(&format!(
        "Clock 2: W <- base * (W - previous * D) + (x - y * Q) / base^{delay}."
    ));
    let mut arriving = path
        .times
        .apply(module, "y_qs", Operand::Digit("y_now"), &qs, last);
    if delay > precision {
        let lone = inner_digit(module, path, delay);
        arriving = path
            .add
            .apply(module, "arriving", Operand::String(&arriving), &lone, last);
    }
    let removed = path
        .times
        .apply(module, "q_ds", Operand::Digit("previous"), &ds, last);
    let addend = path.add.apply(
        module,
        "addend",
        Operand::String(&arriving),
        &removed.shifted(),
        last,
    );
    let total = path.add.apply(
        module,
        "total",
        Operand::String(&tail.shifted()),
        &addend,
        last,
    );

    module.comment("The heads of the new W, and of D with the step's own digit.");
    let leading = Digits::new("leading", 1, precision, path.own, path.zero);
    let digits = (1..=precision).map(|position| match position - delay - 1 {
        step if (0..kept).contains(&step) => format!("turn[{step}] ? y_now : {}", ds.at(position)),
        _ => ds.at(position),
    });
    module.wire("leading", leading.signal.bits, &joined(digits));
    let moved = Digits::new("moved", total.first, precision, &path.inner, path.zero);
    module.wire(
        "moved",
        moved.signal.bits,
        &total.between(moved.first, precision),
    );
    let (next, divisor) = (heads.signals("next_head"), heads.signals("divisor"));
    let (heads_text, signals) = heads_module(top, path, divide, &moved, &leading);
    for signal in next.iter().chain(&divisor) {
        put!(module, "wire {};", signal.declared());
    }
    module.statement(&format!(
        "{top}_heads heads ({});",
        pins(&signals, &signals)
    ));

    put!(
        module,
        "\nwire {};",
        Signal::new("selected", bits).declared()
    );
    let pins = [pins(&head, &next), pins(&divisor, &divisor)].join(", ");
    module.statement(&format!("{top}_select select ({pins}, .digit(selected));"));
    let [all, next] = [&head, &next].map(|head| joined(head.iter().map(Signal::to_string)));
    let (slot, zero) = (
        format!("[{bits}*({}-k) +: {bits}]", kept - 1),
        path.own.literal(path.zero),
    );
    put!(
        module,
        "always @(posedge clk)
  if (clear) begin
    {all} <= {};
    tail <= {};
    previous <= {zero};
    turn <= {};
  end else if (stepping) begin
    {all} <= {next};
    tail <= {};
    previous <= selected;
    turn <= {};
  end
generate
  for (k = 0; k < {kept}; k = k + 1) begin : slot
    always @(posedge clk)
      if (clear) begin
        ys{slot} <= {zero};
        qs{slot} <= {zero};
      end else if (stepping && turn[k]) begin
        ys{slot} <= y_now;
        qs{slot} <= selected;
      end
  end
endgenerate",
        decimal(head.iter().map(|coordinate| coordinate.bits).sum(), 0),
        tail.zeros(last + 1 - tail.first),
        decimal(turn.bits, 1),
        total.between(tail.first, last),
        next_turn(&turn),
    );
    let select = select::of_quotient(
        &format!("{top}_select"),
        divide,
        [&head, &divisor],
        path.own,
    );
    vec![heads_text, select]
}

/// The module that forms both heads, which is the same for any number of digits, and its ports.
fn heads_module(
    top: &str,
    path: &Datapath,
    divide: &Divide,
    moved: &Digits,
    leading: &Digits,
) -> (String, Vec<Signal>) {
    let (mut heads, mut module) = (Heads::new(&divide.head, path.zero), Module::default());
    let head = heads.signals("head");
    let mut inputs = [&head[..], &[moved.signal.clone(), leading.signal.clone()]].concat();

    module.comment("W: the old head times the base, and the digits that move into it.");
    let mut terms = heads.times_base(&head);
    heads.fold(&mut module, &mut terms, path.inner_alphabet(), moved);
    if divide.delay <= divide.head.precision {
        let share = heads.share(
            &mut module,
            "x_share",
            path.own_alphabet(),
            "x_due",
            divide.delay as isize,
        );
        head::add(&mut terms, 1, share);
        inputs.push(Signal::new("x_due", path.own.bits));
    }
    let mut outputs = heads.drive(&mut module, "next_head", &terms);

    module.comment("D: its leading digits.");
    let mut terms = heads.nothing();
    heads.fold(&mut module, &mut terms, path.own_alphabet(), leading);
    outputs.extend(heads.drive(&mut module, "divisor", &terms));

    let ports = Vec::from_iter(inputs.iter().map(input).chain(outputs.iter().map(output)));
    let comment = "The heads of the residual W and of the divisor D. Their sums wrap.";
    (
        module.finish(comment, &format!("{top}_heads"), &ports),
        [inputs, outputs].concat(),
    )
}

/// `x_due` as a string of one inner digit.
fn inner_digit(module: &mut Module, path: &Datapath, position: isize) -> Digits {
    let lone = Digits::new("x_inner", position, position, &path.inner, path.zero);
    put!(module, "wire {};", lone.signal.declared());
    let digits = (0..path.own.codes.len()).map(|digit| digit as u8);
    let table = Table {
        operands: vec![Signal::new("x_due", path.own.bits)],
        result: lone.signal.clone(),
        entries: digits
            .map(|digit| (vec![path.own.of(digit)], path.inner.of(digit)))
            .collect(),
    };
    table.write(module, &[]);
    lone
}

fn give_out(module: &mut Module, exponent: &Signal, steps: usize) {
    module.comment(
        "The exponent counts the pairs before the first step. If it overflows, no digit goes out.",
    );
    put!(
        module,
        "reg overflow;
always @(posedge clk) begin
  if (taken && opening) exponent <= full ? {} : {1};
  else if (taken && !full) exponent <= exponent + {1};
  if (clear) overflow <= 1'b0;
  else if (taken && !opening && !full && &exponent) overflow <= 1'b1;
  if (taken) zero_divisor <= ~|length;
  if (stepping) result <= selected;
  out_valid <= !rst && stepping && !turn[{steps}] && !overflow;
  out_last <= !rst && closing;
end",
        decimal(exponent.bits, 0),
        decimal(exponent.bits, 1),
    );
}
