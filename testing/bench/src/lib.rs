//! Benchmarks of numsys against its peers, on the same operands in the same run.
//!
//! | command | shows |
//! |---|---|
//! | `cargo bench --bench speed` | time per digit and ratios, as Markdown and as a plot |
//! | `cargo bench --bench pause` | the longest single `push` |
//! | `cargo bench --bench memory` | peak memory and the number of allocations |
//!
//! Words after `--` select cases: `cargo bench --bench speed -- knuth div 1000 numsys`.
//! `--help` lists them. The peers link the system's GMP (Debian: `libgmp-dev`).

mod case;
mod engine;
mod generated;
mod lazy;
mod offline;
mod operands;
mod options;
mod plot;
mod table;
mod textbook;
mod timing;

pub use case::{Case, Contender, Operation, System};
pub use engine::{Engine, Job, Online, Stream};
pub use operands::Operands;
pub use options::{Options, run};
pub use plot::plot;
pub use table::{Table, grouped, speed_tables};
pub use timing::{Timings, time};

/// The job of an on-line contender, or `None` for the other contenders.
pub fn online_job(case: Case, operands: Operands) -> Option<Box<dyn Online>> {
    match case.contender {
        Contender::Numsys => Some(generated::job(case, operands)),
        Contender::Textbook => Some(textbook::job(case, operands)),
        _ => None,
    }
}

/// The job of any contender, or `None` where it does not compete.
pub fn job(case: Case, operands: Operands) -> Option<Box<dyn Job>> {
    match case.contender {
        _ if !case.is_contested() => None,
        Contender::Numsys | Contender::Textbook => Some(online_job(case, operands)?),
        Contender::Lazy => Some(Box::new(lazy::Lazy::new(case.operation, operands))),
        Contender::Offline => Some(Box::new(offline::Offline::new(case.operation, &operands))),
    }
}
