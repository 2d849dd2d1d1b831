//! The bench must fail when the unit is wrong.

use numsys_plan::OperatorId;

use crate::{listed, tools};

fn fails_with(system: &str, operation: OperatorId, [right, wrong]: [&str; 2], message: &str) {
    let text = listed(system, operation).unit(8).design_with_bench();
    assert_eq!(text.matches(right).count(), 1, "{right}");
    if tools::has("iverilog") {
        let (trace, has_passed) = tools::simulate(&text.replace(right, wrong));
        assert!(!has_passed && !trace.contains("PASS"));
        assert!(
            trace.contains("FAIL in clock") && trace.contains(message),
            "{trace}"
        );
    }
}

#[test]
fn a_broken_entry_of_select_fails() {
    let entry = [">= 3'sd1 ? 2'b01", ">= 3'sd2 ? 2'b01"];
    fails_with(
        "binary",
        OperatorId::MULTIPLY,
        entry,
        "result is 00, not 01",
    );
}

#[test]
fn a_broken_entry_of_a_carry_table_fails() {
    let entry = [
        "5'd0: kind_of = 7'b0000000;\n        5'd1, 5'd2: kind_of = 7'b1010000;",
        "5'd0: kind_of = 7'b0000000;\n        5'd1, 5'd2: kind_of = 7'b0010000;",
    ];
    fails_with("eisenstein", OperatorId::ADD, entry, "result is");
}

#[test]
fn a_unit_that_ignores_stalls_fails() {
    let enable = ["else if (in_valid) turn <=", "else turn <="];
    fails_with("binary", OperatorId::MULTIPLY, enable, "");
}

#[test]
fn a_unit_that_ignores_a_later_reset_fails() {
    let clear = [
        "wire clear = rst || closing;",
        "wire clear = $time < 2 || closing;",
    ];
    fails_with("binary", OperatorId::DIVIDE, clear, "");
}

#[test]
fn a_wrong_exponent_or_flag_fails() {
    let exponent = ["exponent <= exponent + 4'd1", "exponent <= exponent + 4'd2"];
    fails_with("binary", OperatorId::DIVIDE, exponent, "exponent is");
    let flag = ["zero_divisor <= ~|length", "zero_divisor <= 1'b0"];
    fails_with("binary", OperatorId::DIVIDE, flag, "zero_divisor is 0");
}
