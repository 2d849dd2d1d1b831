//! Loads a numeration system at run time, and evaluates, streams, traces, reports and plots.
//!
//! It runs the compiler and the engines of the `numsys!` macro, and so gives the same digits. It
//! reads no file and writes to no terminal: text and bytes go in, and values or an [`Error`] come
//! out. The `numsys` command is built on it.
//!
//! ```
//! use numsys_interpreter::System;
//!
//! let golden = System::parse("system Golden { base = (1 + sqrt(5))/2; alphabet = -1..=1; }")?;
//! assert_eq!(golden.operator("mul")?.delay(), 4);
//!
//! let result = golden.evaluate("1/3 + 1/7")?.approximate(60)?;
//! assert!(result.re().starts_with("0.476190476"));
//!
//! let error = golden.evaluate("2 / (1 - 1)").unwrap_err();
//! assert_eq!(error.diagnostics()[0].message(), "division by zero");
//! assert_eq!(error.diagnostics()[0].place().unwrap().column, 5);
//! # Ok::<(), numsys_interpreter::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | load | [`System::parse`], or a [`Spec`] for a file of several systems |
//! | evaluate | [`System::evaluate`], then [`Stream::approximate`] |
//! | run one operator, digit by digit | [`Operator::start`], and a [`RowReader`] for digits in text |
//! | trace | [`Operator::trace`] |
//! | report | [`System::report`], [`Operator::lower_bound`] |
//! | plot | [`Operator::plot_select`], [`System::plot_covering`], [`System::plot_fractions`], [`System::plot_automaton`] |
//!
//! # Stability
//!
//! A program written against one release keeps working, and JSON fields keep their names and
//! meanings. The wording of messages, text reports and figures may change.

mod approximation;
mod batch;
mod error;
mod evaluate;
mod feed;
mod finite;
mod functions;
mod interruption;
mod lower_bound;
mod number;
mod operator;
mod periodic;
mod plot;
mod report;
mod rows;
mod running;
#[cfg(feature = "rust")]
mod rust;
mod source;
mod spec;
mod stream;
mod system;
mod text;
mod trace;
mod value;
#[cfg(feature = "verilog")]
mod verilog;

pub use approximation::{Approximation, Progress};
pub use batch::Batch;
pub use error::{Diagnostic, Error, ErrorKind, Place};
pub use feed::Feeder;
pub use interruption::interruptible;
pub use lower_bound::LowerBound;
pub use number::Number;
pub use numsys::Complex64;
pub use operator::{Operator, Signature};
pub use periodic::Periodic;
pub use plot::{AutomatonFigure, PlotOptions, StepMark, TraceFigure};
pub use report::{Report, ReportOptions};
pub use rows::RowReader;
pub use running::Running;
#[cfg(feature = "rust")]
pub use rust::RustOptions;
pub use source::Source;
pub use spec::{Declaration, Spec};
pub use stream::Stream;
pub use system::{Digit, System};
pub use trace::{Residual, Step, Trace, TraceOptions};
pub use value::Value;
#[cfg(feature = "verilog")]
pub use verilog::{Datapath, Hardware, HardwareOutput, PortWord, VerilogOptions};
