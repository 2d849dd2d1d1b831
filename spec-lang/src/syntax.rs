//! The syntax tree of a spec. A statement with a mistake of syntax stays in it as far as is needed
//! to keep that mistake from causing others.

use crate::expression::Expression;
use crate::source::{Span, Spanned};

pub(crate) struct SystemSyntax {
    pub name: Spanned<String>,
    pub docs: Vec<String>,
    pub statements: Vec<Spanned<Statement>>,
    /// Whether a mistake of syntax has been reported in it.
    pub has_errors: bool,
    /// Whether some statement could not be told, so that nothing is known to be missing.
    pub has_gaps: bool,
}

/// `None` stands for a part that could not be parsed.
pub(crate) enum Statement {
    Let(Spanned<String>, Option<Expression>),
    Base(Option<Expression>),
    Alphabet(Option<Spanned<AlphabetSyntax>>),
    NoRules,
    Rule(WordSyntax, WordSyntax),
    Zero(WordSyntax),
    Operator(OperatorSyntax),
    /// The settings of the operator with this name, which is spelt as the operator spells it.
    Block(String, Vec<(Spanned<String>, Expression)>),
}

/// `operator name(operands) = body;`.
pub(crate) struct OperatorSyntax {
    pub name: Spanned<String>,
    pub docs: Vec<String>,
    pub operands: Vec<Spanned<String>>,
    pub body: Option<Expression>,
}

/// The entries of `[1, -1]`.
pub(crate) type WordSyntax = Spanned<Vec<Expression>>;

pub(crate) struct AlphabetSyntax {
    pub members: Vec<Member>,
    /// Whether it stands in square brackets, as an interval also would.
    pub is_bracketed: bool,
}

/// What stands between two commas of an alphabet.
pub(crate) enum Member {
    /// An expression, once for each choice of its `±` signs.
    Values(Vec<Expression>),
    Range(Expression, Expression),
    Ellipsis(Span),
}

impl SystemSyntax {
    pub fn operators(&self) -> impl Iterator<Item = &OperatorSyntax> {
        (self.statements.iter()).filter_map(|statement| match &statement.value {
            Statement::Operator(operator) => Some(operator),
            _ => None,
        })
    }

    /// Gives the `///` line at `offset` to the statement after it, if that declares an operator.
    pub fn document_operator(&mut self, offset: usize, line: &str) {
        let place = (self.statements).partition_point(|statement| statement.span.end <= offset);
        if let Some(Spanned {
            value: Statement::Operator(operator),
            span,
        }) = self.statements.get_mut(place)
            && offset < span.start
        {
            operator.docs.push(line.to_owned());
        }
    }
}

impl OperatorSyntax {
    pub fn operand_names(&self) -> Vec<String> {
        self.operands
            .iter()
            .map(|name| name.value.clone())
            .collect()
    }
}
