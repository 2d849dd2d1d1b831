//! What the text of a file promises.

use numsys_plan::OperatorId;
use numsys_spec::Source;
use numsys_verilog::{Length, Unit};

use crate::simulation::{hold, stated};
use crate::{compiled, listed, tools, unit_of, words_unit};

#[test]
fn the_header_states_the_interface() {
    let text = listed("golden_square", OperatorId::DIVIDE)
        .unit(20)
        .design();
    let (header, body) = text.split_once("`default_nettype none").unwrap();
    let ports = body
        .split_once("module golden_square_div (")
        .unwrap()
        .1
        .split_once(");")
        .unwrap()
        .0;
    for port in ports
        .split(',')
        .map(|port| port.split_whitespace().last().unwrap())
    {
        let is_listed = |line: &str| {
            line.split([' ', '['])
                .filter(|word| !word.is_empty())
                .nth(2)
                == Some(port)
        };
        assert!(header.lines().any(is_listed), "{port}");
    }
    assert!(header.contains("2'b11 = -1\n//   2'b00 = 0\n//   2'b01 = 1\n"));
    assert!(header.contains("|base|^(e - 20)") && header.contains("0.618"));
    assert_eq!(stated(&text, "The on-line delay is "), 4);
    let bench = listed("golden_square", OperatorId::DIVIDE)
        .unit(2)
        .design_with_bench();
    assert!(bench.contains(&format!("LATENCY = {};", stated(&text, "The latency is "))));
}

#[test]
fn names_stay_identifiers_and_comments_stay_comments() {
    for (name, top) in [
        ("Module", "module_div"),
        ("Verilator", "verilator_div"),
        ("Größe", "gru00f6u00dfe_div"),
        ("Φ2", "u03c62_div"),
    ] {
        let spec = format!(
            "/// */ `define X\n/// synthesis translate_off\n\
             system {name} {{ let synopsys = 1; let β = 2; base = β; alphabet = {{-synopsys, 0, synopsys}}; }}"
        );
        let unit = unit_of(&spec, OperatorId::DIVIDE);
        assert_eq!(unit.unit(4).top(), top);
        assert!(unit.unit(4).design_with_bench().is_ascii());
        hold(&unit, OperatorId::DIVIDE, 4, None);
    }
}

#[test]
fn units_can_share_a_design() {
    let units = crate::OPERATIONS.map(|operation| listed("binary", operation).unit(4).design());
    let modules = Vec::from_iter(
        units
            .iter()
            .flat_map(|text| text.lines().filter_map(|line| line.strip_prefix("module "))),
    );
    let names =
        std::collections::BTreeSet::from_iter(modules.iter().map(|line| line.split(' ').next()));
    assert!(
        modules.len() > 10 && names.len() == modules.len(),
        "{modules:?}"
    );
}

#[test]
fn the_text_does_not_grow_with_the_digits() {
    let unit = listed("binary", OperatorId::DIVIDE);
    let [short, long] = [16, Length::MAX].map(|digits| unit.unit(digits).design());
    assert!(long.len() < short.len() * 11 / 10);
}

#[test]
#[ignore = "slow"]
fn the_longest_unit_passes_the_linter() {
    if tools::has("verilator") {
        tools::lint(
            "the longest multiplier",
            &listed("binary", OperatorId::MULTIPLY)
                .unit(Length::MAX)
                .design(),
        );
    }
}

#[test]
fn lengths_out_of_range_are_refused() {
    for text in ["0", "1025", "-1", "", "1e3", "99999999999999999999999"] {
        let error = text.parse::<Length>().unwrap_err();
        assert_eq!(error.to_string(), "a unit has from 1 to 1024 digits");
    }
}

#[test]
fn the_walk_through_of_the_manual_runs_as_shown() {
    let manual = include_str!("../../../docs/hardware.md");
    let between = |start, end| {
        manual
            .split_once(start)
            .unwrap()
            .1
            .split_once(end)
            .unwrap()
            .0
    };
    let text = words_unit(&compiled(between("```nsys", "```")), "fma", 16, &[]).design_with_bench();
    let (right, wrong) = between("sed \"s/", "/\"").split_once('/').unwrap();
    if tools::has("iverilog") {
        for (text, start) in [
            (text.clone(), "PASS: "),
            (text.replace(right, wrong), "FAIL in "),
        ] {
            let (trace, has_passed) = tools::simulate(&text);
            assert_eq!(has_passed, start == "PASS: ");
            assert!(
                trace.contains(&format!("{start}{}", between(start, "\n").trim_end())),
                "{trace}"
            );
        }
    }
}

#[test]
fn a_unit_needs_its_operation_in_the_derivation() {
    let source = Source::new("test.nsys", "system Test { base = 2; alphabet = -1..=1; }");
    let compiled = &numsys_compiler::compile_source(&source).systems[0];
    let adder = compiled.parallel_compiler().unwrap().adder();
    let unit = |operator| {
        Unit::on_digit_strings(&compiled.system, &adder, operator, Length::new(4).unwrap())
    };
    assert_eq!(unit(OperatorId::SUBTRACT).unwrap().top(), "test_sub");
    let error = unit(OperatorId::DIVIDE).unwrap_err();
    assert_eq!(error.to_string(), "parallel division was not derived");
}
