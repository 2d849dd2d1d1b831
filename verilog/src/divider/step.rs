//! The divider's second clock: one whole step, from the old residual to the digit `selected`.
//!
//! Unlike a multiplier's, the rows need the last digit, since the step subtracts it times D. So the
//! rows, the heads and Select all lie in this one clock.

use numsys_plan::Sign;
use numsys_plan::parallel::Divide;

use crate::datapath::{Datapath, next_turn, pins};
use crate::digits::Digits;
use crate::head::{self, HeadWriter};
use crate::module::{Module, Signal, bundle, input, output, put, total_bits};
use crate::row::Operand;
use crate::select;
use crate::table::Table;
use crate::text::{decimal, joined};

/// What the step is written from.
pub(super) struct Step<'a> {
    pub top: &'a str,
    pub path: &'a Datapath<'a>,
    pub divide: &'a Divide,
    /// The last position of the datapath.
    pub last: isize,
    /// N.
    pub steps: usize,
}

/// What a step reads from the steps before it.
struct State {
    head: Vec<Signal>,
    tail: Digits,
    /// The one-hot count of the steps.
    turn: Signal,
    /// D, without the step's own digit.
    divisor: Digits,
    /// Q over β^δ.
    quotient: Digits,
}

impl Step<'_> {
    /// `word` is the register of the divisor's first digits. Gives the modules that the step uses,
    /// other than its rows.
    pub fn write(&self, module: &mut Module, word: &Signal) -> Vec<String> {
        let Step {
            top, path, divide, ..
        } = *self;
        let heads = HeadWriter::new(&divide.head, path.zero);
        let state = self.declare_state(module, word, heads.signals("head"));
        let total = self.update_tail(module, &state);

        module.comment("The heads of the new W, and of D with the step's own digit.");
        let leading = self.leading_digits(module, &state.divisor);
        let moved = Digits::new("moved", total.first, leading.last, &path.inner, path.zero);
        module.wire(
            "moved",
            moved.signal.bits,
            &total.between(moved.first, moved.last),
        );
        let (next_head, divisor) = (heads.signals("next_head"), heads.signals("divisor"));
        let (heads_text, signals) = heads_module(top, path, divide, &moved, &leading);
        for signal in next_head.iter().chain(&divisor) {
            module.declare(signal);
        }
        module.statement(&format!(
            "{top}_heads heads ({});",
            pins(&signals, &signals)
        ));

        module.lines("");
        module.declare(&Signal::new("selected", path.own.bits));
        let pins = [pins(&state.head, &next_head), pins(&divisor, &divisor)].join(", ");
        module.statement(&format!("{top}_select select ({pins}, .digit(selected));"));
        self.write_registers(module, &state, &next_head, &total);
        let name = format!("{top}_select");
        let select = select::of_quotient(&name, divide, [&state.head, &divisor], path.own);
        vec![heads_text, select]
    }

    /// The steps whose digits of D and Q are stored. Later ones lie beyond the datapath.
    fn stored_steps(&self) -> isize {
        (self.last - self.divide.delay as isize).min(self.steps as isize)
    }

    fn declare_state(&self, module: &mut Module, word: &Signal, head: Vec<Signal>) -> State {
        let Step {
            path,
            divide,
            last,
            steps,
            ..
        } = *self;
        let (delay, bits) = (divide.delay as isize, path.own.bits);
        let tail = path.residual(module, &head, divide.head.precision, last);
        module.comment(&format!(
            "The normal divisor D without the step's own digit, and the quotient Q over base^{delay}. \
             Bit k of turn is set once k steps are done, and bit {steps} stays set."
        ));
        let turn = module.register("turn", steps + 1);
        module.register("previous", bits);
        let [later, quotient] = ["ys", "qs"]
            .map(|name| path.operand(module, name, delay + 1, delay + self.stored_steps()));
        let divisor = Digits::new("ds", 1, later.last, path.own, path.zero);
        let digits = joined([
            word.part(bits, divide.delay * bits),
            later.signal.to_string(),
        ]);
        module.wire("ds", divisor.signal.bits, &digits);
        State {
            head,
            tail,
            turn,
            divisor,
            quotient,
        }
    }

    /// Gives β times the tail, plus all of the increment that does not go straight into the head.
    fn update_tail(&self, module: &mut Module, state: &State) -> Digits {
        let (path, delay, last) = (self.path, self.divide.delay, self.last);
        module.comment(&format!(
            "Clock 2: W <- base * (W - previous * D) + (x - y * Q) / base^{delay}."
        ));
        let (times, add) = (&path.times, &path.add);
        let (y, previous) = (Operand::Digit("y_now"), Operand::Digit("previous"));
        let mut arriving = times.apply(module, "y_qs", y, &state.quotient, last);
        if delay > self.divide.head.precision {
            let x = inner_digit(module, path, delay as isize);
            arriving = add.apply(module, "arriving", Operand::String(&arriving), &x, last);
        }
        let removed = times
            .apply(module, "q_ds", previous, &state.divisor, last)
            .shifted();
        let addend = add.apply(module, "addend", Operand::String(&arriving), &removed, last);
        add.apply(
            module,
            "total",
            Operand::String(&state.tail.shifted()),
            &addend,
            last,
        )
    }

    /// The first L digits of D, with the step's own digit in its place if it is one of them.
    fn leading_digits(&self, module: &mut Module, divisor: &Digits) -> Digits {
        let (delay, precision) = (
            self.divide.delay as isize,
            self.divide.head.precision as isize,
        );
        let leading = Digits::new("leading", 1, precision, self.path.own, self.path.zero);
        let digit = |position: isize| {
            let (step, stored) = (position - delay - 1, divisor.at(position));
            match (0..self.stored_steps()).contains(&step) {
                true => format!("turn[{step}] ? y_now : {stored}"),
                false => stored,
            }
        };
        module.wire(
            "leading",
            leading.signal.bits,
            &joined((1..=precision).map(digit)),
        );
        leading
    }

    fn write_registers(
        &self,
        module: &mut Module,
        state: &State,
        next_head: &[Signal],
        total: &Digits,
    ) {
        let State {
            head, tail, turn, ..
        } = state;
        let (own, kept, last) = (self.path.own, self.stored_steps(), self.last);
        let (all, next, zero) = (bundle(head), bundle(next_head), own.literal(self.path.zero));
        let slot = format!("[{0}*({1}-k) +: {0}]", own.bits, kept - 1);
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
genvar k;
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
            decimal(total_bits(head), 0),
            tail.zeros(last + 1 - tail.first),
            decimal(turn.bits, 1),
            total.between(tail.first, last),
            next_turn(turn),
        );
    }
}

/// The module that forms both heads, which is the same for any number of digits, and its ports.
fn heads_module(
    top: &str,
    path: &Datapath,
    divide: &Divide,
    moved: &Digits,
    leading: &Digits,
) -> (String, Vec<Signal>) {
    let (mut heads, mut module) = (HeadWriter::new(&divide.head, path.zero), Module::default());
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
        head::add(&mut terms, Sign::Plus, &share);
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
    module.declare(&lone.signal);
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
