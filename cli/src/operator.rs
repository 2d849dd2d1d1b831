//! The four operators, as they are named on the command line.

use numsys_compiler::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Operator {
    /// X·Y
    #[value(alias = "multiply")]
    Mul,
    /// X/Y
    #[value(alias = "divide")]
    Div,
    /// X + Y
    Add,
    /// X − Y
    #[value(alias = "subtract")]
    Sub,
}

impl Operator {
    pub fn kind(self) -> Kind {
        match self {
            Operator::Mul => Kind::Multiply,
            Operator::Div => Kind::Divide,
            Operator::Add => Kind::Add,
            Operator::Sub => Kind::Subtract,
        }
    }
}
