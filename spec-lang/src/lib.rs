//! The reader of .nsys files, which describe numeration systems.
//!
//! [`read`] takes text through a pest grammar and a syntax tree to checked [`System`]s. Every value
//! is exact, and every mistake is a [`Diagnostic`] with a place.
//!
//! ```
//! use numsys_spec::{Source, read};
//!
//! let source = Source::new("penney.nsys", "system Penney { base = -1 + i; alphabet = {0, ±1, ±i}; }");
//! let spec = read(&source);
//! let digits: Vec<_> = spec.systems[0].digits.iter().map(|digit| &digit.text).collect();
//! assert_eq!(digits, ["0", "1", "-1", "i", "-i"]);
//! assert_eq!(spec.systems[0].field.degree(), 2);
//! ```

// The parser that pest derives names this crate.
extern crate alloc;

mod alphabet;
mod angles;
mod application;
mod base;
mod basis;
mod body;
mod check;
mod clean;
mod decimal_base;
mod declaration;
mod diagnostic;
mod evaluate;
mod expression;
mod formula;
pub mod limits;
mod names;
mod notation;
mod operators;
mod parse;
mod polynomial;
mod program;
mod radicals;
mod reserved;
mod root;
mod rules;
mod scope;
mod settings;
mod show;
mod source;
mod stages;
mod symmetries;
mod syntax;
mod system;
mod transcendental;

pub use base::{Base, exceeds};
pub use declaration::{Body, Coefficient, Declaration, Monomial};
pub use diagnostic::{Diagnostic, Severity};
pub use expression::{Expression, ExpressionKind, Factor, Sign};
pub use formula::EquationText;
pub use notation::coordinates;
pub use numsys_plan::reading::{Formula, Function};
pub use program::{Definition, Program};
pub use reserved::is_rust_keyword;
pub use scope::{Scope, Value};
pub use source::{Source, Span, Spanned};
pub use system::{ChosenRoot, Digit, Rule, Settings, System};

/// What a file holds.
#[derive(Clone, Debug)]
pub struct Spec {
    /// The systems that have no error, in the order written.
    pub systems: Vec<System>,
    /// The errors and notes, in the order of their places.
    pub diagnostics: Vec<Diagnostic>,
}

impl Spec {
    /// Whether any diagnostic is an error. If none is, there is at least one system.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Reads and checks every system of `source`, within the [`limits`].
pub fn read(source: &Source) -> Spec {
    let mut diagnostics = Vec::new();
    let syntax = parse::file(source, &mut diagnostics).unwrap_or_else(|refusal| {
        diagnostics.push(refusal);
        Vec::new()
    });
    let systems = check::systems(source, &syntax, &mut diagnostics);
    diagnostic::arrange(&mut diagnostics);
    Spec {
        systems,
        diagnostics,
    }
}
