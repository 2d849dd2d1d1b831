//! The value of a name, and the help for one that has none.

use numsys_algebra::RBig;
use numsys_plan::reading::{Formula, Function, Meaning, decimal_exponent, is_euler, meaning};
use numsys_plan::{Transcendental, is_overbar};

use crate::diagnostic::{Checked, Diagnostic, Failure, closest};
use crate::expression::{Expression, ExpressionKind as Kind};
use crate::scope::{BASE, Name, Scope, Value};
use crate::source::Span;

const FUNCTIONS: [&str; 8] = ["sqrt", "cbrt", "root", "exp", "cos", "sin", "tan", "zeta"];
/// Functions that people try, whose values are not algebraic or are not read.
const OTHER_FUNCTIONS: [&str; 18] = [
    "ln", "log", "log2", "log10", "abs", "pow", "floor", "ceil", "round", "conj", "asin", "acos",
    "atan", "sinh", "cosh", "tanh", "cot", "sec",
];

impl Scope {
    /// Whether `name` has a definition, or is the imaginary unit, which algebra systems write `I`.
    pub(crate) fn is_defined(&self, name: &str) -> bool {
        self.names.contains_key(name) || name.eq_ignore_ascii_case("i")
    }

    /// What `name` means for want of a definition.
    pub(crate) fn implied(&self, name: &str) -> Option<Meaning> {
        let is_defined = |name: &str| self.names.contains_key(name);
        if is_defined(name) {
            return None;
        }
        meaning(name, is_defined)
    }

    /// Whether `expression` names the base. `beta` does not where it is a polynomial's `variable`.
    pub(crate) fn uses_base(&self, expression: &Expression, variable: Option<&str>) -> bool {
        match &expression.kind {
            Kind::Name(name) => {
                name == BASE
                    || (variable != Some(name) && self.implied(name) == Some(Meaning::Base))
            }
            Kind::Root {
                polynomial, near, ..
            } => {
                self.uses_base(polynomial, self.variable(polynomial).ok())
                    || near.as_ref().is_some_and(|near| self.uses_base(near, None))
            }
            _ => {
                let mut parts = expression.parts().into_iter();
                parts.any(|part| self.uses_base(part, variable))
            }
        }
    }

    pub(crate) fn look_up(&mut self, name: &str, span: Span) -> Checked<Formula<Value>> {
        if is_euler(name, |name| self.names.contains_key(name)) {
            return Ok(self.power_of(Transcendental::E, 1));
        }
        if let Some(meaning) = self.implied(name) {
            return self.value_of_meaning(meaning, name, span);
        }
        match self.names.get(name) {
            Some(Name::Known(value)) => Ok(value.clone()),
            Some(Name::Broken) => Err(Failure::Reported),
            Some(Name::Inexact) => {
                let message = format!("an exact value is needed here, and `{name}` has none");
                let help = format!("define `{name}` without digit text, and with smaller numbers");
                Err(Diagnostic::error(message, span).with_help(help).into())
            }
            Some(Name::Ahead) => {
                let message = format!("`{name}` is used before it is defined");
                Err(Diagnostic::error(message, span).into())
            }
            None => Err(self.unknown_name(name, span)),
        }
    }

    fn value_of_meaning(
        &mut self,
        meaning: Meaning,
        name: &str,
        span: Span,
    ) -> Checked<Formula<Value>> {
        let value = match meaning {
            Meaning::Defined(other) => return self.look_up(other, span),
            Meaning::Base => return self.look_up(BASE, span),
            Meaning::ImaginaryUnit => self.imaginary_unit(span),
            Meaning::GoldenRatio => {
                let root =
                    self.principal_root(&self.rational(&5.into()), 2, "sqrt(5)".to_owned(), span)?;
                let sum = self.add(&root, &self.rational(&RBig::ONE), span)?;
                self.halved(&sum, span)
            }
            Meaning::RootOfUnity(order) => self.root_of_unity(order, Some(name), span),
            Meaning::Pi => return Ok(self.power_of(Transcendental::Pi, 1)),
            Meaning::PiTimesI => {
                return Ok(Formula::monomial(
                    self.imaginary_unit(span)?,
                    Transcendental::Pi,
                    1,
                ));
            }
        };
        value.map(Formula::Algebraic)
    }

    pub(crate) fn imaginary_unit(&mut self, span: Span) -> Checked<Value> {
        self.principal_root(&self.rational(&RBig::NEG_ONE), 2, "i".to_owned(), span)
    }

    /// The value of a member of an alphabet or an entry of a word, where a lone `T` is −1.
    pub(crate) fn value_as_digit(&mut self, expression: &Expression) -> Checked<Value> {
        if expression.as_name() == Some("T") && !self.is_defined("T") {
            return Ok(self.rational(&RBig::NEG_ONE));
        }
        self.value_of(expression)
    }

    fn unknown_name(&mut self, name: &str, span: Span) -> Failure {
        if self.has_gaps {
            return Failure::Reported;
        }
        if let Err(failure) = self.spend((self.names.len() * name.len()) as u64, span) {
            return failure;
        }
        let help = self.help_for(name);
        Diagnostic::error(format!("unknown name `{name}`"), span)
            .with_help(help)
            .into()
    }

    /// Whether `name` is defined, or needs no definition.
    pub(crate) fn has_meaning(&self, name: &str) -> bool {
        self.is_defined(name) || self.implied(name).is_some()
    }

    /// The help for an unknown name that seems to have lost a sign, as `x2` and `xy` do.
    pub(crate) fn likely_meaning(
        &self,
        name: &str,
        has_value: impl Fn(&str) -> bool,
    ) -> Option<String> {
        if name.ends_with(is_overbar) {
            return Some(
                "a bar over a name may mean its negation or its conjugate: write out which"
                    .to_owned(),
            );
        }
        if let Some((stem, exponent)) = lost_exponent(name).filter(|(stem, _)| has_value(stem)) {
            return Some(match decimal_exponent(name) {
                Some(_) => format!(
                    "`{stem}` is a name here: write `{stem}^{exponent}`, or `*10^{exponent}` for a power of ten"
                ),
                None => format!("did you mean `{stem}^{exponent}`?"),
            });
        }
        let mut halves = name
            .char_indices()
            .skip(1)
            .map(|(cut, _)| name.split_at(cut));
        if let Some((left, right)) =
            halves.find(|(left, right)| has_value(left) && has_value(right))
        {
            return Some(format!("did you mean `{left}*{right}`?"));
        }
        let is_function = |stem: &&str| *stem == "sqrt" || Function::named(stem).is_some();
        if let Some((function, argument)) =
            lost_exponent(name).filter(|(stem, _)| is_function(stem))
        {
            return Some(format!("did you mean `{function}({argument})`?"));
        }
        if OTHER_FUNCTIONS.contains(&name.to_lowercase().as_str()) {
            return Some(format!(
                "write this value as a decimal; the functions are {}",
                FUNCTIONS.join(", ")
            ));
        }
        None
    }

    fn help_for(&self, name: &str) -> String {
        if let Some(help) = self.likely_meaning(name, |name| self.has_meaning(name)) {
            return help;
        }
        if let Some(operator) = closest(name, self.operator_names()) {
            return format!("did you mean `{operator}(…)`?");
        }
        let known = self.names.keys().map(String::as_str).chain(FUNCTIONS);
        match (closest(name, known), name) {
            (_, "ζ" | "Zeta") => "the root of unity exp(2πi/5) is `zeta(5)`".to_owned(),
            (Some(function), _) if FUNCTIONS.contains(&function) => {
                format!("did you mean `{function}(…)`?")
            }
            (Some(known), _) => format!("did you mean `{known}`?"),
            (_, "ı" | "J") => "the imaginary unit is `i`".to_owned(),
            (_, "T") => "`T` is -1 only as a whole digit, as in the digit text `[1T0]`".to_owned(),
            (_, "x") if self.is_in_spec => {
                "a polynomial stands in `root(…)`, as in `root(x^2 - x - 1)`".to_owned()
            }
            _ if self.is_in_spec => format!("define it in the system, with `let {name} = …;`"),
            _ => format!("define it first, as in `let {name} = 1/3; 2*{name}`"),
        }
    }
}

/// The two parts of a name such as `x2`, which is what copying x² from a PDF gives.
pub(crate) fn lost_exponent(name: &str) -> Option<(&str, &str)> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem.len() < name.len()).then(|| name.split_at(stem.len()))
}
