//! The Verilog of a polynomial stage, clock by clock. Only the last clock is a loop.

use std::collections::BTreeSet;

use numsys_plan::hardware::{Addend, Format, Held, PolynomialStage};

use super::held_words;
use crate::binary::select;
use crate::binary::words::{Bus, Sum, constant, rom};
use crate::circuit::ports;
use crate::code::Code;
use crate::module::{Module, Signal, put};
use crate::text::{bits_for, decimal};

/// The module `name`.
pub(super) fn module(
    stage: &PolynomialStage,
    name: &str,
    operands: &[Signal],
    code: &Code,
) -> String {
    let mut writer = Writer {
        module: Module::default(),
        stage,
        operands,
        code,
        held: held_words(stage),
    };
    writer.count_pairs();
    let (increment, control) = match stage.weights.is_empty() {
        true => (
            writer.increment(operands, "increment"),
            ["stepping", "closing"],
        ),
        false => (writer.pipelined_increment(), ["stepping_3", "closing_3"]),
    };
    writer.update_residual(&increment, control);
    let comment = "A polynomial on binary words. Each step adds an increment to the residual, and selects a digit.";
    writer
        .module
        .finish(comment, name, &ports(operands, code.bits, &[], "reg"))
}

struct Writer<'a> {
    module: Module,
    stage: &'a PolynomialStage,
    operands: &'a [Signal],
    code: &'a Code,
    held: BTreeSet<Held>,
}

impl Writer<'_> {
    fn count(&self) -> Option<Signal> {
        (self.stage.digits).map(|digits| Signal::new("count", bits_for(digits + 1)))
    }

    fn count_pairs(&mut self) {
        let count = self.count();
        let module = &mut self.module;
        module.comment("A pair is a step if it gives a digit. The last pair closes its operation.");
        module.lines("wire closing = in_valid && in_last;");
        let (Some(count), Some(digits)) = (count, self.stage.digits) else {
            return module.lines("wire stepping = in_valid;");
        };
        let [zero, one, all] = [0, 1, digits].map(|value| decimal(count.bits, value as i128));
        put!(
            module,
            "reg {};  // the steps so far
wire stepping = in_valid && count != {all};
always @(posedge clk)
  if (rst || closing) count <= {zero};
  else if (stepping) count <= count + {one};",
            count.declared()
        );
    }

    /// The first two clocks. Gives the register of the increment.
    fn pipelined_increment(&mut self) -> Bus {
        self.module
            .comment("Clock 1: take in a pair. A signal that ends in _2 or _3 is for that clock.");
        self.module.lines(
            "reg first, stepping_2, stepping_3, closing_2, closing_3;
always @(posedge clk) begin
  if (rst || in_valid) first <= rst || in_last;
  {stepping_2, stepping_3} <= rst ? 2'b00 : {stepping, stepping_2};
  {closing_2, closing_3} <= rst ? 2'b00 : {closing, closing_2};
end",
        );
        let digits = self.operands.iter().enumerate().map(|(place, port)| {
            if self.held.contains(&Held::Loaded(place)) {
                return port.clone();
            }
            let digit = self.module.register(format!("{port}_digit"), port.bits);
            put!(self.module, "always @(posedge clk) {digit} <= {port};");
            digit
        });
        let digits = Vec::from_iter(digits);
        self.hold_operands(&digits);

        self.module
            .comment("Clock 2: the increment, which is what this pair adds to the polynomial.");
        let next = self.increment(&digits, "next_increment");
        let increment = Bus::register(&mut self.module, "increment", &self.stage.increment_format);
        put!(self.module, "always @(posedge clk) {increment} <= {next};");
        increment
    }

    fn bus(&self, word: Held) -> Bus {
        let name = match word {
            Held::After(operand) => format!("{}_after", self.operands[operand]),
            Held::Before(operand) => format!("{}_before", self.operands[operand]),
            Held::Loaded(operand) => format!("{}_whole", self.operands[operand]),
        };
        Bus::new(&name, &self.stage.operand_format)
    }

    /// The register that has the weight of the pair at the ports.
    fn weight(&mut self) -> Bus {
        let (weights, count) = (
            &self.stage.weights,
            self.count().expect("a product has N digits"),
        );
        let (format, module) = (Format::holding(weights), &mut self.module);
        module.comment(&format!(
            "The weight of the next digit. An operand's word keeps {} digits, and later ones weigh 0.",
            weights.len()
        ));
        let later = [&weights[1..], &[format.zero()]].concat();
        let next = rom(module, "next_weight", &count, &later, &format);
        let weight = Bus::register(module, "weight", &format);
        put!(
            module,
            "always @(posedge clk)
  if (rst || closing) {weight} <= {};
  else if (in_valid) {weight} <= {next};",
            constant(&weights[0], &format)
        );
        weight
    }

    /// Declares and drives each word that the addends read in the second clock.
    fn hold_operands(&mut self, digits: &[Signal]) {
        let (held, format) = (self.held.clone(), &self.stage.operand_format);
        let is_serial = |word: &Held| !matches!(word, Held::Loaded(_));
        let weight = held.iter().any(is_serial).then(|| self.weight());
        let mut late_weight = None;
        for &word in &held {
            let (Held::After(operand) | Held::Before(operand) | Held::Loaded(operand)) = word;
            let (bus, port) = (self.bus(word), &self.operands[operand]);
            self.module.comment(&match word {
                Held::After(_) => format!("The value of {port} so far, with the digit of clock 2."),
                Held::Before(_) => {
                    format!("The value of {port} so far, without the digit of clock 2.")
                }
                Held::Loaded(_) => format!("All of {port}."),
            });
            bus.declare_register(&mut self.module);
            let earlier = Bus::new(&format!("{port}_earlier"), format);
            let update = match (word, &weight) {
                (Held::After(_), Some(weight)) => {
                    let cleared = |_: &mut Module, at: usize| {
                        format!(
                            "first ? {} : {}",
                            decimal(format.bits[at], 0),
                            bus.coordinates[at]
                        )
                    };
                    Bus::wire(
                        &mut self.module,
                        &format!("{port}_earlier"),
                        format,
                        cleared,
                    );
                    let next = self.with_digit(port, &earlier, port, weight);
                    format!("if (in_valid) {bus} <= {next};")
                }
                (Held::Before(_), _) if held.contains(&Held::After(operand)) => {
                    format!("if (in_valid) {bus} <= {earlier};")
                }
                (Held::Before(_), Some(weight)) => {
                    let late = late_weight.get_or_insert_with(|| {
                        let late = Bus::register(&mut self.module, "late_weight", &weight.format());
                        put!(self.module, "always @(posedge clk) {late} <= {weight};");
                        late
                    });
                    let next = self.with_digit(port, &bus, &digits[operand], late);
                    let zero = decimal(format.total_bits(), 0);
                    format!(
                        "if (rst || closing_2) {bus} <= {zero};\n  else if (stepping_2) {bus} <= {next};"
                    )
                }
                _ => format!("if (first) {bus} <= {port};"),
            };
            put!(self.module, "always @(posedge clk)\n  {update}");
        }
    }

    /// `word` + `digit`·`weight`, for the operand at `port`.
    fn with_digit(&mut self, port: &Signal, word: &Bus, digit: &Signal, weight: &Bus) -> Bus {
        let (module, stage) = (&mut self.module, self.stage);
        let mut sum = Sum::new(&stage.operand_format);
        sum.add(module, word);
        let name = format!("{port}_weighed");
        sum.add_digit_product(module, &name, digit, self.code, &stage.times_digit, weight);
        sum.finish(module, &format!("{port}_next"))
    }

    /// The sum of the addends, as the wire `name`.
    fn increment(&mut self, digits: &[Signal], name: &str) -> Bus {
        let (stage, code) = (self.stage, self.code);
        let mut sum = Sum::new(&stage.increment_format);
        if stage
            .addends
            .iter()
            .any(|addend| matches!(addend, Addend::First { .. }))
        {
            self.module
                .lines("reg first_2;\nalways @(posedge clk) first_2 <= first;");
        }
        for (place, addend) in stage.addends.iter().enumerate() {
            let name = format!("addend{}", place + 1);
            match addend {
                Addend::Product { digit, word, maps } => {
                    let (word, digit) = (self.bus(*word), &digits[*digit]);
                    put!(
                        self.module,
                        "// {name} is a multiple of {digit} times {word}."
                    );
                    sum.add_digit_product(&mut self.module, &name, digit, code, maps, &word);
                }
                Addend::Digit { digit, words } => {
                    put!(
                        self.module,
                        "// {name} is a multiple of {}.",
                        digits[*digit]
                    );
                    sum.add_digit_word(&mut self.module, &name, &digits[*digit], code, words);
                }
                Addend::First { loaded, map } => {
                    let (whole, format) = (self.bus(Held::Loaded(*loaded)), &stage.operand_format);
                    let once = Bus::wire(&mut self.module, &name, format, |_, at| {
                        format!(
                            "first_2 ? {} : {}",
                            whole.coordinates[at],
                            decimal(format.bits[at], 0)
                        )
                    });
                    sum.add_map(&mut self.module, map, &once);
                }
            }
        }
        sum.finish(&mut self.module, name)
    }

    /// The last clock. `stepping` and `closing` are those of the pair whose increment it adds.
    fn update_residual(&mut self, increment: &Bus, [stepping, closing]: [&str; 2]) {
        let (module, stage, code) = (&mut self.module, self.stage, self.code);
        module.comment(
            "The last clock: residual <- base * (residual - given) + increment, and its digit.",
        );
        let residual = Bus::register(module, "residual", &stage.residual_format);
        let given = module.register("given", code.bits);
        let mut sum = Sum::new(&stage.residual_format);
        sum.add_map(module, &stage.times_base, &residual);
        sum.add(module, increment);
        sum.add_digit_word(module, "taken", &given, code, &stage.taken);
        let next = sum.finish(module, "next_residual");
        select::digit(module, "selected", &stage.select, &next, code);
        put!(
            module,
            "
always @(posedge clk) begin
  if (rst || {closing}) begin
    {residual} <= {};
    given <= {};
  end else if ({stepping}) begin
    {residual} <= {next};
    given <= selected;
  end
  result <= selected;
  out_valid <= !rst && {stepping};
  out_last <= !rst && {closing};
end",
            constant(&stage.initial, &stage.residual_format),
            code.literal(stage.zero),
        );
    }
}
