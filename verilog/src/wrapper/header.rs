//! The comment that opens the file of a wrapped unit. That of its core follows it.

use numsys_plan::hardware::{InputConverter, OutputConverter};

use super::Wrapped;
use super::ports::Port;
use crate::header::{port_line, prose, rounded_up, with_sections};

/// The comment of `unit`.
pub(super) fn comment(unit: &Wrapped) -> String {
    let (top, core, plan) = (&unit.top, unit.core.top(), &unit.plan);
    let line = |direction: &'static str| {
        move |port: Port| {
            port_line(
                direction,
                &port.signal.name,
                port.signal.bits,
                &port.meaning,
            )
        }
    };
    let inputs = unit.control_inputs().into_iter().chain(unit.data_inputs());
    let outputs = unit.ready_output().into_iter().chain(unit.data_outputs());
    let ports = inputs.map(line("in")).chain(outputs.map(line("out")));
    let optional = |text: Option<String>| text.map_or(Vec::new(), prose);
    let sections = [
        ("Ports", ports.collect()),
        ("Protocol", prose(protocol(unit))),
        ("Timing", prose(timing(unit))),
        (
            "Conversion in",
            optional(plan.input.as_ref().map(|input| conversion_in(unit, input))),
        ),
        (
            "Conversion out",
            optional(
                plan.output
                    .as_ref()
                    .map(|output| conversion_out(unit, output)),
            ),
        ),
        ("Sign", optional(plan.sign.as_ref().map(|_| sign(unit)))),
    ];
    let opening = vec![
        format!("// Module {top}: the top module, around {core}."),
        "// The next comment describes that core, with the codes of its digits and its accuracy."
            .to_owned(),
    ];
    with_sections(opening, sections)
}

fn protocol(unit: &Wrapped) -> String {
    let (plan, steps) = (&unit.plan, unit.steps());
    let mut sentences = vec![match (plan.handshake, unit.has_in_ready()) {
        (true, _) => {
            "Both sides follow the AXI4-Stream handshake: a transfer happens in each clock with valid and ready \
             high. out_valid never waits for out_ready, and what it offers stays until it is taken."
        }
        (false, true) => "The operands are taken in a clock with in_valid and in_ready high. The result cannot be stalled.",
        (false, false) => "A pair is taken in each clock with in_valid high. The result cannot be stalled.",
    }
    .to_owned()];
    if unit.pads() && plan.input.is_none() {
        sentences.push(format!(
            "After operands of {steps} digits or more, in_ready stays low while the unit feeds itself the zeros \
             that the result needs. Shorter ones cut the operation short."
        ));
    }
    sentences.push(match unit.is_bounded() {
        true => format!(
            "A result ends with its digit {steps}, or with its operation if that is earlier."
        ),
        false => "A result ends with its operation.".to_owned(),
    });
    if unit.stops_at_sign() {
        sentences.push("It also ends with the digit that makes its sign certain.".to_owned());
    }
    sentences.join(" ")
}

fn timing(unit: &Wrapped) -> String {
    let (steps, latency) = (unit.steps(), unit.latency());
    let exponent = unit.core.circuit.exponent();
    let wait = exponent.map_or(String::new(), |port| format!("{} + ", port.wait));
    let last = match unit.plan.output {
        Some(_) => "the result".to_owned(),
        None => format!("digit {steps}"),
    };
    let mut text = format!(
        "If nothing stalls, the core takes a pair in every clock, with no gap between operations. With the first \
         transfer in clock 1, {last} is offered in clock {wait}{}.",
        steps + latency
    );
    if unit.pads() {
        text += &format!(
            " An operation that gives no digit takes {} pairs.",
            unit.most_pairs()
        );
    }
    text
}

fn conversion_in(unit: &Wrapped, input: &InputConverter) -> String {
    let (port, steps) = (&input.port, unit.steps());
    let range = match port.is_signed {
        true => format!("[-2^({0}), 2^({0}))", port.extent()),
        false => format!("[0, 2^({}))", port.extent()),
    };
    let subject = if port.parts == 1 {
        "An operand"
    } else {
        "Each part of an operand"
    };
    let start = format!(
        "{subject} lies in {range}, and every word is allowed. The core gets {steps} digits"
    );
    if input.error == 0.0 {
        return format!("{start}, which have exactly its value.");
    }
    let effect = match unit.plan.counts_input_error {
        true => format!(
            "With those errors and its own, the core's result is within {} of that for the words. Each bound in \
             this comment, and the sign, is about the words.",
            units(unit, unit.plan.error)
        ),
        false => "A small divisor or radicand magnifies that without bound. So each bound in this comment, and \
                  the sign, is about the operands' digits."
            .to_owned(),
    };
    format!(
        "{start}, whose value is within {} * |base|^(-{steps}) of the word's. {effect}",
        rounded_up(input.error)
    )
}

/// This many units of the result's last digit.
fn units(unit: &Wrapped, count: f64) -> String {
    format!(
        "{} * |base|^{}",
        rounded_up(count),
        crate::header::last_place(&unit.core)
    )
}

fn conversion_out(unit: &Wrapped, output: &OutputConverter) -> String {
    let weights = match output.rounding {
        0.0 => "The weights are exact.".to_owned(),
        rounding => format!(
            "Rounded weights account for {} of that.",
            units(unit, rounding)
        ),
    };
    let in_bits = output.error_in_bits.map_or(String::new(), |error| {
        format!(
            ", which is at most {} units of its lowest bit",
            rounded_up(error)
        )
    });
    format!(
        "Each digit is added as it comes, so the word needs no further clock. It includes the result's scale, and \
         cannot overflow. With out_complete, it differs from {} by at most {}{in_bits}. {weights}",
        unit.core.formula,
        units(unit, output.error)
    )
}

fn sign(unit: &Wrapped) -> String {
    let reading = match unit.plan.output {
        Some(_) => " They may be read in any clock, before out_valid too.",
        None => "",
    };
    format!(
        "out_positive or out_negative rises with the first digit after which neither later digits nor an error of {} \
         can change the sign, and stays up to the end of the result.{reading} The sign is that of the exact \
         result, however the operands go on up to {} digits. If neither rises, the result is too near 0 to tell.",
        units(unit, unit.plan.error),
        unit.steps()
    )
}
