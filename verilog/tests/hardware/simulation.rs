//! Reads a simulation back, and holds it against the Rust engine and the oracle.
//!
//! Digits are decoded with the table in the file's header, so that is checked too.

use numsys::__private::DigitIndex;
use numsys::__private::parallel::Loaded;
use numsys_oracle::System;
use numsys_plan::OperatorId;
use numsys_verilog::Unit;

use crate::{Strings, tools};

/// One operation, as it was seen at the ports.
#[derive(Clone, Debug, Default)]
pub struct Seen {
    pub x: Vec<u8>,
    pub y: Vec<u8>,
    pub result: Vec<u8>,
    pub exponent: i64,
    pub is_zero_divisor: bool,
}

/// The number that follows `key` in the file's header.
pub fn stated(text: &str, key: &str) -> usize {
    let prose = text
        .split("`default_nettype")
        .next()
        .unwrap()
        .replace("\n//  ", "");
    let rest = prose
        .split_once(key)
        .unwrap_or_else(|| panic!("no {key:?} in {prose}"))
        .1;
    rest.split(|c: char| !c.is_ascii_digit())
        .next()
        .unwrap()
        .parse()
        .unwrap()
}

/// The operations of a trace that ran to their end.
pub fn read(text: &str, trace: &str) -> Vec<Seen> {
    let table = text.split_once("// Digit encoding\n").unwrap().1.lines();
    let codes =
        Vec::from_iter(table.map_while(|line| Some(line.split_once("'b")?.1.split_once(" = ")?.0)));
    let digit = |code: &str| codes.iter().position(|&known| known == code).unwrap() as u8;
    // The inputs may be some operations ahead of the outputs.
    let (mut seen, mut ended) = (vec![Seen::default()], 0);
    for line in trace.lines() {
        match Vec::from_iter(line.split(' '))[..] {
            ["reset"] => {
                seen.truncate(ended);
                seen.push(Seen::default());
            }
            ["pair", x, y, last] => {
                let open = seen.last_mut().unwrap();
                open.x.push(digit(x));
                open.y.push(digit(y));
                seen.extend((last == "1").then(Seen::default));
            }
            ["digit", code, exponent] => {
                seen[ended].result.push(digit(code));
                seen[ended].exponent = exponent.parse().unwrap();
            }
            ["end", zero] => {
                seen[ended].is_zero_divisor = zero == "1";
                ended += 1;
            }
            _ => {}
        }
    }
    seen.truncate(ended);
    seen
}

/// Lints a unit and runs its bench, which must pass. Gives the file and its trace, if there is a simulator.
pub fn pass(unit: &Unit) -> Option<(String, String)> {
    if tools::has("verilator") {
        tools::lint(&format!("{unit:?}"), &unit.design());
    }
    if !tools::has("iverilog") {
        return None;
    }
    let text = unit.design_with_bench();
    let (trace, has_passed) = tools::simulate(&text);
    let verdict = trace
        .lines()
        .find(|line| line.contains("PASS") || line.contains("FAIL"));
    assert!(
        has_passed && verdict.is_some_and(|line| line.starts_with("PASS")),
        "{unit:?}: {verdict:?}"
    );
    Some((text, trace))
}

/// A unit on digit strings must [`pass`]. With an oracle, every result must meet the exact error bound.
pub fn hold(unit: &Strings, operation: OperatorId, digits: usize, oracle: Option<&System>) {
    let name = format!("{:?}", unit.unit(digits));
    let Some((text, trace)) = pass(&unit.unit(digits)) else {
        return;
    };
    let (all, delay) = (read(&text, &trace), stated(&text, "The on-line delay is "));
    let whole = all
        .iter()
        .filter(|seen| seen.result.len() >= digits)
        .count();
    assert!(whole >= 10, "{name}: only {whole} whole results");
    let model = Loaded::new(unit.derivation.plan.clone());
    for seen in &all {
        if let Some(expected) = of_model(&model, operation, seen, digits) {
            let is_overflow = seen.result.is_empty() && seen.x.len() > digits;
            assert!(
                expected == seen.result || is_overflow,
                "{name}: {seen:?}, not {expected:?}"
            );
        }
        if let Some(oracle) = oracle {
            let verdict = check(oracle, operation, seen, delay);
            verdict.unwrap_or_else(|error| panic!("{name}: {error}: {seen:?}"));
        }
    }
    if let (OperatorId::DIVIDE, Some(oracle)) = (operation, oracle) {
        assert!(all.iter().any(|seen| seen.is_zero_divisor), "{name}");
        let greatest = stated(&text, "then e is at most ");
        let is_short = |seen: &&Seen| {
            seen.y
                .iter()
                .skip(digits)
                .all(|&digit| digit == oracle.zero())
        };
        for seen in all
            .iter()
            .filter(is_short)
            .filter(|seen| !oracle.value(&seen.y).is_zero())
        {
            assert!(seen.exponent <= greatest as i64, "{name}: {seen:?}");
            assert!(
                seen.y.len() <= greatest || !seen.result.is_empty(),
                "{name}: {seen:?}"
            );
        }
    }
}

/// The first digits that the Rust engine gives for a product or a quotient.
fn of_model(model: &Loaded, operation: OperatorId, seen: &Seen, digits: usize) -> Option<Vec<u8>> {
    let pairs = seen
        .x
        .iter()
        .zip(&seen.y)
        .map(|(&x, &y)| (DigitIndex(x), DigitIndex(y)));
    let all: Vec<_> = match operation {
        OperatorId::MULTIPLY => {
            let mut multiplier = model.multiplier().unwrap();
            pairs.map(|(x, y)| multiplier.push(x, y)).collect()
        }
        OperatorId::DIVIDE => {
            let mut divider = model.divider().unwrap();
            pairs.filter_map(|(x, y)| divider.push(x, y)).collect()
        }
        _ => return None,
    };
    Some(all.iter().take(digits).map(|digit| digit.0).collect())
}

/// The exact error bound, for all the pairs that went in.
pub fn check(
    oracle: &System,
    operation: OperatorId,
    seen: &Seen,
    delay: usize,
) -> Result<(), String> {
    let Seen { x, y, result, .. } = seen;
    match operation {
        OperatorId::MULTIPLY => oracle.check_product(x, y, result, delay),
        OperatorId::ADD => oracle.check_sum(x, y, result, delay),
        OperatorId::SUBTRACT => oracle.check_difference(x, y, result, delay),
        OperatorId::DIVIDE if seen.is_zero_divisor != oracle.value(y).is_zero() => {
            Err("zero_divisor is wrong".to_owned())
        }
        OperatorId::DIVIDE if result.is_empty() => Ok(()),
        OperatorId::DIVIDE => oracle.check_quotient(x, y, result, seen.exponent),
        other => Err(format!("the oracle has no check for {other:?}")),
    }
}
