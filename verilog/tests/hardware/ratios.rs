//! Dividers and square roots on binary words, in the simulator, the linter and the synthesiser.
//!
//! Their benches compare every clock with the model, which the conformance tests hold against the oracle.

use numsys_compiler::hardware::{Request, derive};
use numsys_plan::OperatorId;
use numsys_verilog::Unit;

use crate::compiled;
use crate::tools::{has, lint, simulate, synthesise};

const DIVIDE: OperatorId = OperatorId::DIVIDE;
const ROOT: OperatorId = OperatorId::SQUARE_ROOT;

const RADIX4: &str = "base = 4; alphabet = -2..=2;";
const KNUTH: &str = "base = 2i; alphabet = -2..=2;";

fn unit(statements: &str, operator: OperatorId, digits: usize) -> Unit {
    let compiled = compiled(&format!("system Test {{ {statements} }}"));
    let plan = derive(
        &compiled,
        Request {
            operator,
            digits,
            loaded: &[],
        },
    );
    Unit::on_binary_words(&compiled.system, operator, plan.unwrap())
}

fn passes(statements: &str, operator: OperatorId, digits: usize) {
    let unit = unit(statements, operator, digits);
    if has("iverilog") {
        let (output, has_passed) = simulate(&unit.design_with_bench());
        assert!(
            has_passed && output.contains("PASS"),
            "{statements} {digits}: {output}"
        );
    }
    if has("verilator") {
        lint(unit.top(), &unit.design());
    }
}

#[test]
fn a_divider_and_a_root_pass_their_benches() {
    passes(RADIX4, DIVIDE, 9);
    passes("base = -2; alphabet = -1..=1;", ROOT, 7);
}

#[test]
#[ignore = "slow"]
fn each_kind_of_word_and_of_select_passes_its_bench() {
    let systems = [
        (KNUTH, 7),
        (
            "let w = root(x^2 + x + 1); base = w - 1; alphabet = {0, ±1, ±w, ±w^2};",
            4,
        ),
        ("base = (1 + sqrt(5))/2; alphabet = 0..=1;", 16),
        ("base = 2; alphabet = {0, ±1/2, ±1};", 1),
        ("base = pi; alphabet = -2..=2;", 2),
    ];
    for (statements, digits) in systems {
        passes(statements, DIVIDE, digits);
        passes(statements, ROOT, digits);
    }
}

#[test]
fn a_bench_fails_if_select_reads_a_border_the_wrong_way() {
    if has("iverilog") {
        let text = unit(RADIX4, DIVIDE, 6).design_with_bench();
        let (output, has_passed) = simulate(&text.replace("above1 = !", "above1 = "));
        assert!(!has_passed && output.contains("result is"), "{output}");
    }
}

#[test]
#[ignore = "slow"]
fn the_radix4_divider_is_small_and_grows_linearly() {
    if has("yosys") {
        let units = [16, 48].map(|digits| unit(RADIX4, DIVIDE, digits));
        let [short, long] = units.map(|unit| synthesise(unit.top(), &unit.design(), ""));
        assert!(short.luts <= 900 && short.depth <= 18, "{short:?}");
        assert!(
            long.luts <= 3 * short.luts && long.depth <= short.depth + 4,
            "{long:?}"
        );
    }
}

#[test]
fn a_computed_divisor_is_served_by_size_and_flagged_if_too_small() {
    let statements = "base = 2; alphabet = -1..=1; operator f(x, y, z) = x/(y + z/1000);";
    let system = compiled(&format!("system Test {{ {statements} }}"));
    let operator = system.system.operators.named("f").unwrap();
    let text = unit(statements, operator, 8).design();
    assert!(
        text.contains("|base|^-18") && text.contains("0, or too small"),
        "{text}"
    );
    passes(statements, operator, 8);
    passes(
        &statements.replace("x/(y + z/1000)", "sqrt((x*x + y*z)/1000)"),
        operator,
        6,
    );
}
