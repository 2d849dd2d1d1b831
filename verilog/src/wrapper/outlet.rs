//! The registers at the outputs. They end each result, add up its value and test its sign.

use numsys_plan::hardware::{DigitSum, Format, OutputConverter, SignDetector, Word};

use super::Wrapped;
use super::ports::{bits, parts, signals};
use super::top::{Part, payload};
use crate::binary::words::{Bus, Sum, constant, rom};
use crate::module::{Module, Signal, put};
use crate::text::{bits_for, decimal};

struct Writer<'a> {
    unit: &'a Wrapped,
    body: Module,
    /// What the names of its inputs start with.
    source: &'static str,
    digit: Signal,
    count: Signal,
    /// What each clock that takes from the source assigns, after a reset or not.
    updates: Vec<String>,
}

pub(super) fn part(unit: &Wrapped) -> Part {
    let source = if unit.plan.handshake {
        "queued"
    } else {
        "core"
    };
    let mut writer = Writer {
        unit,
        body: Module::default(),
        source,
        digit: Signal::new("digit", unit.core.alphabet.code.bits),
        count: Signal::new("count", bits_for(unit.steps() + 1)),
        updates: Vec::new(),
    };
    writer.take_digit();
    if let Some(sign) = &unit.plan.sign {
        writer.test_sign(sign);
    }
    writer.end_result();
    match &unit.plan.output {
        Some(output) => writer.give_word(output),
        None => writer.give_digit(),
    }
    for flag in unit.core.flags() {
        (writer.updates).push(format!("{flag} <= ending && !adding && {source}_{flag};"));
    }

    let Writer {
        mut body, updates, ..
    } = writer;
    let (mut inputs, mut outputs) = (bits(&["clk", "rst"]), Vec::new());
    let (mut guard, mut takes) = ("", "");
    if unit.plan.handshake {
        inputs.extend(bits(&["out_ready"]));
        outputs.extend(bits(&["outlet_takes"]));
        body.comment("Nothing moves while the outputs offer what is not taken.");
        body.lines("assign outlet_takes = !out_valid || out_ready;");
        (guard, takes) = (" if (rst || outlet_takes)", "outlet_takes && ");
    }
    if unit.has_feeder() && unit.stops_at_sign() {
        outputs.extend(bits(&["outlet_done", "outlet_closes"]));
        put!(
            body,
            "assign {{outlet_done, outlet_closes}} = {{done, {takes}{source}_last}};"
        );
    }
    put!(
        body,
        "\nalways @(posedge clk){guard} begin\n  {}\nend",
        updates.join("\n  ")
    );
    inputs.extend(payload(unit, source));
    Part {
        role: "outlet",
        comment: "The registers at the outputs.",
        body,
        inputs,
        registers: signals(unit.data_outputs()),
        wires: outputs,
    }
}

impl Writer<'_> {
    fn number(&self, value: usize) -> String {
        decimal(self.count.bits, value as i128)
    }

    /// Drives `adding`, `digit`, and those of `exponent_now`, `count` and `fresh` that are needed.
    fn take_digit(&mut self) {
        let (unit, source, alphabet) = (self.unit, self.source, &self.unit.core.alphabet);
        self.body
            .comment("Once a result is done, what the rest of its operation gives is dropped.");
        put!(
            self.body,
            "reg done;\nwire adding = {source}_valid && !done;"
        );
        let value = format!(
            "adding ? {source}_result : {}",
            alphabet.code.literal(alphabet.zero)
        );
        self.body.wire("digit", self.digit.bits, &value);
        if let Some(port) = unit.core.circuit.exponent() {
            let value = format!("adding ? {source}_exponent : {}", decimal(port.bits, 0));
            self.body.wire("exponent_now", port.bits, &value);
        }
        if unit.is_bounded() || unit.plan.sign.is_some() {
            let [zero, one, all] = [0, 1, unit.steps()].map(|value| self.number(value));
            put!(
                self.body,
                "reg {};  // the digits before this one",
                self.count.declared()
            );
            let is_counted = match unit.is_bounded() {
                true => "adding".to_owned(),
                false => format!("adding && count != {all}"),
            };
            put!(self.body, "wire counting = {is_counted};");
            self.updates
                .push(format!("if (rst || {source}_last) count <= {zero};"));
            self.updates
                .push(format!("else if (counting) count <= count + {one};"));
        }
        if unit.plan.output.is_some() || unit.plan.sign.is_some() {
            self.body
                .lines("reg fresh;  // the outputs are still those of the result before");
            self.updates.push("fresh <= rst || ending;".to_owned());
        }
    }

    /// A wire that is `words[index]`, or the last of them.
    fn look_up(&mut self, name: &str, index: &Signal, words: &[Word], format: &Format) -> Bus {
        match words {
            [only] => Bus::wire(&mut self.body, name, format, |_, at| {
                let bits = vec![format.bits[at]];
                constant(&vec![only[at].clone()], &Format { bits })
            }),
            _ => rom(&mut self.body, name, index, words, format),
        }
    }

    /// The register `held` as this result has left it, and as it is with `digit` in this `position`.
    fn add_digit(
        &mut self,
        name: &str,
        plan: &DigitSum,
        held: &Bus,
        position: &Signal,
    ) -> [Bus; 2] {
        let weight_format = Format::holding(&plan.weights);
        let weight = self.look_up(
            &format!("{name}_weight"),
            position,
            &plan.weights,
            &weight_format,
        );
        let (body, code) = (&mut self.body, &self.unit.core.alphabet.code);
        let before = Bus::wire(body, &format!("{name}_before"), &plan.format, |_, at| {
            format!(
                "fresh ? {} : {}",
                decimal(plan.format.bits[at], 0),
                held.coordinates[at]
            )
        });
        let (mut sum, product) = (Sum::new(&plan.format), format!("{name}_product"));
        sum.add_map(body, &plan.growth, &before);
        sum.add_digit_product(
            body,
            &product,
            &self.digit,
            code,
            &plan.times_digit,
            &weight,
        );
        [before, sum.finish(body, &format!("{name}_after"))]
    }

    /// Drives `positive` and `negative`.
    fn test_sign(&mut self, sign: &SignDetector) {
        self.body.comment(
            "The prefix is a multiple of the digits so far. Past a threshold, no later digits and no error \
             can bring it back to 0.",
        );
        let (format, count) = (&sign.prefix.format, self.count.clone());
        let prefix = Bus::register(&mut self.body, "prefix", format);
        let [before, after] = self.add_digit("prefix", &sign.prefix, &prefix, &count);
        let above = self.look_up("upper", &count, &sign.above, format);
        let below = self.look_up("lower", &count, &sign.below, format);
        let [is_positive, is_negative] =
            [["is_above", "is_below"], ["is_below", "is_above"]].map(|tests| {
                let even = tests[usize::from(sign.is_opposite)];
                let odd = tests[usize::from(!sign.is_opposite)];
                match sign.alternates {
                    true => format!("(exponent_now[0] ? {odd} : {even})"),
                    false => even.to_owned(),
                }
            });
        put!(
            self.body,
            "wire is_above = $signed({after}) > $signed({above});
wire is_below = $signed({after}) < $signed({below});
wire is_known = !fresh && (out_positive || out_negative);
wire positive = is_known ? out_positive : counting && {is_positive};
wire negative = is_known ? out_negative : counting && {is_negative};"
        );
        self.updates.extend([
            format!("prefix <= adding ? {after} : {before};"),
            "out_positive <= !rst && positive;".to_owned(),
            "out_negative <= !rst && negative;".to_owned(),
        ]);
    }

    /// Drives `ending`, and `is_whole` if a result ends with its digit N.
    fn end_result(&mut self) {
        let (unit, source) = (self.unit, self.source);
        self.body.comment("The end of the result.");
        let mut reasons = vec![format!("{source}_last")];
        if unit.is_bounded() {
            put!(
                self.body,
                "wire is_whole = adding && count == {};",
                self.number(unit.steps() - 1)
            );
            reasons.push("is_whole".to_owned());
        }
        if unit.stops_at_sign() {
            reasons.push("positive || negative".to_owned());
        }
        put!(
            self.body,
            "wire ending = !done && ({});",
            reasons.join(" || ")
        );
        (self.updates).push(format!(
            "done <= !rst && !{source}_last && (done || ending);"
        ));
    }

    fn give_digit(&mut self) {
        let mut updates = match self.unit.plan.handshake {
            true => vec![
                "out_valid <= !rst && (adding || ending);",
                "out_keep <= adding;",
            ],
            false => vec!["out_valid <= !rst && adding;"],
        };
        updates.extend(["out_last <= !rst && ending;", "result <= digit;"]);
        updates.extend((self.unit.core.circuit.exponent()).map(|_| "exponent <= exponent_now;"));
        self.updates.extend(updates.into_iter().map(str::to_owned));
    }

    fn give_word(&mut self, output: &OutputConverter) {
        self.body.comment(
            "The value gains each digit times its weight, which has the result's scale in it.",
        );
        let (core, mut position) = (&self.unit.core, self.count.clone());
        if let Some(port) = core.circuit.exponent() {
            let bits = bits_for(output.sum.weights.len() + 1);
            // The weights start with that of the greatest scale.
            let inverse = if core.scale.slope > 0 { "~" } else { "" };
            let first = self.body.wire(
                "first_position",
                port.bits,
                &format!("{inverse}exponent_now"),
            );
            let [first, count] =
                [&first, &self.count].map(|term| self.body.resized(term, bits, false));
            position = self
                .body
                .wire("position", bits, &format!("{first} + {count}"));
        }
        let value = Bus {
            coordinates: parts("out_value", "out", &output.port),
        };
        let [_, after] = self.add_digit("value", &output.sum, &value, &position);
        let mark = match self.unit.carries_mark() {
            true => format!(" && {}_mark", self.source),
            false => String::new(),
        };
        self.updates.extend([
            "out_valid <= !rst && ending;".to_owned(),
            format!("out_last <= !rst && ending{mark};"),
            "out_complete <= is_whole;".to_owned(),
            format!("{value} <= {after};"),
        ]);
    }
}
