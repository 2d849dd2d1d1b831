//! An expression that names its parts, as `numsys eval` takes it.

use crate::diagnostic::Diagnostic;
use crate::expression::Expression;
use crate::scope::Scope;
use crate::source::{Source, Spanned};

/// Any number of `let NAME = VALUE;`, and then the expression that is the result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Program {
    /// The definitions, in order. A later one may take the name of an earlier one.
    pub definitions: Vec<Definition>,
    /// The expression at the end.
    pub result: Expression,
}

/// `let name = value;`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// The name, which is not `base`, `i` or a keyword.
    pub name: Spanned<String>,
    /// What it stands for, in terms of the definitions before it.
    pub value: Expression,
}

impl Program {
    /// Parses the whole of `source`, in linear time, for evaluation with the names of `scope`.
    ///
    /// ```
    /// use numsys_spec::{Program, Source, read};
    ///
    /// let spec = read(&Source::new("a.nsys", "system A { base = 2; alphabet = -1..=1; }"));
    /// let source = Source::new("program", "let x = 1/3; let x = 4*x*(1 - x); x*x");
    /// let program = Program::parse(&source, &spec.systems[0].scope).unwrap();
    /// assert_eq!(program.definitions.len(), 2);
    /// assert_eq!(source.slice(program.result.span), "x*x");
    /// ```
    ///
    /// # Errors
    ///
    /// The first mistake of syntax.
    pub fn parse(source: &Source, scope: &Scope) -> Result<Program, Diagnostic> {
        crate::parse::program(source, scope)
    }
}
