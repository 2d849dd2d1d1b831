//! Benchmarks of numsys against its peers, on the same operands in the same run.
//!
//! | command | shows |
//! |---|---|
//! | `cargo bench --bench speed` | time per digit and ratios, as Markdown and as a plot |
//! | `cargo bench --bench pause` | the longest single `push` |
//! | `cargo bench --bench memory` | peak memory and the number of allocations |
//! | `cargo bench --bench batch` | batches on each vector path, against `push` |
//! | `cargo bench --bench fused` | declared operators, against their chains of built-in ones |
//! | `cargo bench --bench computations` | pipelines and conversions, against the first release, Arb and lazy reals |
//!
//! Words after `--` select cases: `cargo bench --bench speed -- knuth div 1000 numsys`.
//! `--help` lists them. The peers link the system's GMP (Debian: `libgmp-dev`).

mod case;
mod decimals;
mod engine;
mod generated;
mod lazy;
mod offline;
mod operands;
mod options;
mod plot;
mod speed_tables;
mod systems;
mod table;
mod textbook;
mod timing;

pub use case::{Case, Contender, Operation};
pub use decimals::decimals_agree;
pub use engine::{Engine, Job, Online, Stream};
pub use operands::Operands;
pub use options::{Options, run};
pub use plot::plot;
pub use speed_tables::speed_tables;
pub use systems::{Family, System};
pub use table::{Table, figure, grouped};
pub use timing::{Timings, time};

/// The job of an on-line contender, or `None` for the other contenders.
pub fn online_job(case: Case, operands: Operands) -> Option<Box<dyn Online>> {
    match case.contender {
        Contender::Numsys => Some(case.system.generated()(case.operation, operands)),
        Contender::Textbook => Some(case.system.textbook()?(case.operation, operands)),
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
