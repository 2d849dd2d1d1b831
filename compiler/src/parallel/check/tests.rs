//! The checkers accept what the searches find, and refuse a Select that is wrong.

use super::line::{self, Runs};
use super::plane::{self, PartialTable};
use crate::budget::Budget;
use crate::geometry::Geometry;
use crate::parallel::basis::IntegerBasis;
use crate::parallel::context::Context;
use crate::parallel::grid::{EstimateGrid, GridFamily};
use crate::parallel::head::HeadBounds;
use crate::parallel::problem::{Problem, Recurrence};
use crate::parallel::search;
use crate::parallel::successors::Successors;
use crate::parallel::testing::system;

const BINARY: &str = "base = 2; alphabet = -1..=1;";
const KNUTH: &str = "base = 2i; alphabet = -2..=2;";

/// Runs `test` on the finest grid of at most 4096 cells.
fn on_grid(
    statements: &str,
    recurrence: Recurrence,
    [delay, precision]: [usize; 2],
    test: impl Fn(Problem, &EstimateGrid),
) {
    let system = system(statements);
    let digits = Vec::from_iter(system.digits.iter().map(|digit| digit.value.clone()));
    let heads = HeadBounds::new(
        &system,
        &IntegerBasis::of_system(&system, system.algebraic_base().unwrap()),
        &digits,
    )
    .unwrap();
    let geometry = Geometry::new(&system);
    let problem = Problem {
        context: &Context::new(&system, &geometry, &digits, heads),
        recurrence,
        delay,
        precision,
    };
    let family = GridFamily::new(problem).unwrap();
    let finest = *family.exponents(4096).last().unwrap();
    test(problem, &family.grid(finest).unwrap());
}

/// The head counts quarters. At (3, 2) a threshold may be 2 or 3 of them, each with no slack on one side.
#[test]
fn the_line_is_checked_exactly() {
    on_grid(BINARY, Recurrence::Product, [3, 2], |problem, grid| {
        for threshold in 0..6 {
            let runs = Runs {
                digits: vec![0, 1, 2],
                thresholds: vec![-2, threshold],
            };
            let is_proved =
                |delay| line::prove(&Problem { delay, ..problem }, grid, &runs).is_some();
            assert_eq!(is_proved(3), [2, 3].contains(&threshold), "{threshold}");
            assert!(!is_proved(2));
        }
    });
}

#[test]
fn a_quotient_on_the_line_needs_its_d_min() {
    let quotient = |d_min| Recurrence::Quotient { d_min, window: 2 };
    on_grid(BINARY, quotient(0.25), [4, 6], |mut problem, grid| {
        let runs = search::line::runs(&problem, grid).unwrap();
        assert!(line::prove(&problem, grid, &runs).is_some());
        problem.recurrence = quotient(0.125);
        assert!(line::prove(&problem, grid, &runs).is_none());
    });
}

#[test]
fn a_table_in_the_plane_needs_its_delay_its_cells_and_its_digits() {
    let quotient = Recurrence::Quotient {
        d_min: 0.29,
        window: 3,
    };
    for (recurrence, pair) in [(Recurrence::Product, [6, 6]), (quotient, [9, 14])] {
        on_grid(KNUTH, recurrence, pair, |problem, grid| {
            let (successors, budget) =
                (Successors::new(&problem, grid), Budget::of_steps(u64::MAX));
            let game = search::plane::play(&problem, grid, &successors, &budget).unwrap();
            let table = game.table().unwrap();
            let is_proved = |table: &PartialTable| plane::prove(&problem, grid, table).is_some();
            assert!(is_proved(&table));
            let hurried = Problem {
                delay: 4,
                ..problem
            };
            assert!(plane::prove(&hurried, grid, &table).is_none());

            let origin = (-table.corner[1] * table.columns as i64 - table.corner[0]) as usize;
            for wrong in [None, Some(0), Some(4), Some(5)] {
                let mut changed = table.clone();
                changed.cells[origin] = wrong;
                assert!(!is_proved(&changed), "{wrong:?}");
            }
            let mut cut = table.clone();
            cut.cells.truncate(table.cells.len() - 2 * table.columns);
            assert!(!is_proved(&cut));
        });
    }
}
