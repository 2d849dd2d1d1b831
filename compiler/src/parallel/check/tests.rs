//! The checkers accept what the searches find, and refuse a Select that is wrong.

use crate::Geometry;

use super::{line, plane};
use crate::parallel::grid::{Grid, Ladder};
use crate::parallel::head::Heads;
use crate::parallel::motion::Motion;
use crate::parallel::problem::{Divisor, Problem, Setting};
use crate::parallel::search;
use crate::parallel::testing::{span, system};

/// Runs `test` on the finest grid of at most 4096 cells.
fn on_grid(
    statements: &str,
    (delay, precision): (usize, usize),
    divisor: Option<Divisor>,
    test: impl Fn(&Problem, &Grid),
) {
    let system = system(statements);
    let (digits, span) = span(&system);
    let geometry = Geometry::new(&system);
    let setting = Setting::new(
        &system,
        &geometry,
        &digits,
        Heads::new(&system, &span, &digits).unwrap(),
    );
    let problem = Problem {
        setting: &setting,
        delay,
        precision,
        divisor,
    };
    let ladder = Ladder::new(problem).unwrap();
    test(
        &problem,
        &ladder.grid(*ladder.rungs(4096).last().unwrap()).unwrap(),
    );
}

/// The head counts quarters. At (3, 2) a threshold may be 2 or 3 of them, each with no slack on one side.
#[test]
fn the_line_is_checked_exactly() {
    on_grid(
        "base = 2; alphabet = -1..=1;",
        (3, 2),
        None,
        |problem, grid| {
            for threshold in 0..6 {
                let runs = line::Runs {
                    digits: vec![0, 1, 2],
                    thresholds: vec![-2, threshold],
                };
                assert_eq!(
                    line::prove(problem, grid, &runs).is_some(),
                    [2, 3].contains(&threshold),
                    "{threshold}"
                );
                assert!(
                    line::prove(
                        &Problem {
                            delay: 2,
                            ..*problem
                        },
                        grid,
                        &runs
                    )
                    .is_none()
                );
            }
        },
    );
}

#[test]
fn a_quotient_on_the_line_needs_its_d_min() {
    let divisor = |d_min| Some(Divisor { d_min, window: 2 });
    on_grid(
        "base = 2; alphabet = -1..=1;",
        (4, 6),
        divisor(0.25),
        |problem, grid| {
            let runs = search::line::runs(problem, grid).unwrap();
            assert!(line::prove(problem, grid, &runs).is_some());
            assert!(
                line::prove(
                    &Problem {
                        divisor: divisor(0.125),
                        ..*problem
                    },
                    grid,
                    &runs
                )
                .is_none()
            );
        },
    );
}

#[test]
fn a_table_in_the_plane_needs_its_delay_its_cells_and_its_digits() {
    let divisor = Some(Divisor {
        d_min: 0.29,
        window: 3,
    });
    for (pair, divisor) in [((6, 6), None), ((9, 14), divisor)] {
        on_grid(
            "base = 2i; alphabet = -2..=2;",
            pair,
            divisor,
            |problem, grid| {
                let motion = Motion::new(problem, grid);
                let table = search::plane::play(problem, grid, &motion, &mut { u64::MAX })
                    .unwrap()
                    .table()
                    .unwrap();
                assert!(plane::prove(problem, grid, &table).is_some());
                assert!(
                    plane::prove(
                        &Problem {
                            delay: 4,
                            ..*problem
                        },
                        grid,
                        &table
                    )
                    .is_none()
                );

                let origin = (-table.corner[1] * table.columns as i64 - table.corner[0]) as usize;
                for wrong in [None, Some(0), Some(4), Some(5)] {
                    let mut changed = table.clone();
                    changed.cells[origin] = wrong;
                    assert!(plane::prove(problem, grid, &changed).is_none(), "{wrong:?}");
                }
                let cut = plane::Table {
                    cells: table.cells[..table.cells.len() - 2 * table.columns].to_vec(),
                    ..table.clone()
                };
                assert!(plane::prove(problem, grid, &cut).is_none());
            },
        );
    }
}
