//! The budget of cells counts what a table keeps, and grows for a system that needs more.

use numsys_compiler::limits::DEFAULT_CELLS;
use numsys_compiler::select::Selector;
use numsys_compiler::{Derivation, Verdict};
use numsys_plan::{BUILT_IN, OperatorId};

use crate::{BARELY_REDUNDANT, compile};

const SIXTH_ROOTS: &str = "let w = root(x^2 + x + 1); base = 2; alphabet = {0, ±1, ±w, ±w^2};";

fn delay_and_cells(derivation: &Derivation, id: OperatorId) -> (usize, usize) {
    let proof = derivation.operation(id).unwrap();
    let Selector::Table(table) = &proof.selector else {
        panic!("{:?} is no table", proof.selector);
    };
    (proof.delay, table.cells.len())
}

#[test]
fn the_budget_counts_the_cells_that_are_kept() {
    let product = |settings: &str| {
        let (_, derivation) = compile(&format!("{SIXTH_ROOTS} {settings}"));
        delay_and_cells(&derivation, OperatorId::MULTIPLY)
    };
    assert_eq!(product(""), (4, 53_824));
    assert_eq!(product("multiply { cells = 53824; }"), (4, 53_824));
    assert_eq!(product("multiply { cells = 53823; }"), (5, 6_728));
}

#[test]
fn a_barely_redundant_system_needs_no_setting() {
    let (_, derivation) = compile(BARELY_REDUNDANT);
    for id in BUILT_IN.ids() {
        let (delay, cells) = delay_and_cells(&derivation, id);
        assert!(
            delay <= 6 && cells > DEFAULT_CELLS as usize,
            "{delay}, {cells}"
        );
    }
}

#[test]
fn a_budget_that_the_spec_sets_does_not_grow() {
    let settings = "multiply { cells = 2^20; } divide { cells = 2^16; }";
    let (_, derivation) = compile(&format!("{BARELY_REDUNDANT} {settings}"));
    assert_eq!(delay_and_cells(&derivation, OperatorId::MULTIPLY).0, 5);
    let refusal = derivation.operation(OperatorId::DIVIDE).unwrap_err();
    assert_eq!(refusal.verdict, Verdict::NotFound);
    assert!(refusal.cause.contains("65536 cells"), "{}", refusal.cause);
}

#[test]
fn a_base_with_hundreds_of_decimals_gets_shorter_blocks() {
    let [short, long] = [
        "1.13".to_owned(),
        format!("1.13{}", "1415926533".repeat(30)),
    ]
    .map(|base| {
        let (_, derivation) = compile(&format!("base = {base}; alphabet = -30..=30;"));
        let product = derivation.plan.operation(OperatorId::MULTIPLY).unwrap();
        product.engine.recurrence().unwrap().block
    });
    assert!(short == 96 && (1..=48).contains(&long), "{short}, {long}");
}
