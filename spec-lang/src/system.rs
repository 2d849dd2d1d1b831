//! A numeration system that has passed every check that needs no search.

use std::sync::OnceLock;

use numsys_algebra::{Element, Field};
use numsys_plan::{Notation, Operator, PerOperator};

use crate::base::Base;
use crate::declaration::{Coefficient, Declaration};
use crate::scope::Scope;
use crate::show::{Correspondence, Inclusion};
use crate::source::{Span, Spanned};

/// A base of modulus above 1, and distinct digits that include 0 and at least one other.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct System {
    /// The name as written.
    pub name: Spanned<String>,
    /// The name in snake case, unique in its file. It may be a Rust keyword.
    pub snake_name: String,
    /// The `///` lines before the system, each without its marker and one space.
    pub docs: Vec<String>,
    /// Exactly Q(β, 𝒜), or Q if β is transcendental.
    pub field: Field,
    /// β.
    pub base: Spanned<Base>,
    /// The base as written, on one line.
    pub base_text: String,
    /// 𝒜, in the order written.
    pub digits: Vec<Digit>,
    /// Where the alphabet is written.
    pub alphabet_span: Span,
    /// The index of the digit 0.
    pub zero: u8,
    /// `None` if the rules are to be derived, and empty for `rules = none;`. Otherwise the written
    /// rules in order, their images under [`System::symmetries`], then those of the `zero` words,
    /// without repeats. Two rules may share a left side.
    pub rules: Option<Spanned<Vec<Rule>>>,
    /// The operators to derive.
    pub operators: PerOperator<Operator>,
    /// What the block of each operator sets.
    pub settings: PerOperator<Settings>,
    /// The operators that the spec declares, in the order written.
    pub declarations: Vec<Declaration>,
    /// The coefficients in the equations of [`System::operators`], by `CoefficientId`.
    pub coefficients: Vec<Coefficient>,
    /// Each `root(…)` of the spec, with the root that it chose.
    pub roots: Vec<ChosenRoot>,
    /// The spec's names, in a field that may be larger than [`System::field`].
    pub scope: Scope,
    /// Built when it is first needed.
    pub(crate) inclusion: OnceLock<Inclusion>,
}

/// A member of the alphabet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Digit {
    /// Its value, in [`System::field`].
    pub value: Element,
    /// An expression for it in the spec's own names, with no space, comma, square bracket or
    /// decimal point. Any parentheses, as in `sqrt(2)`, are balanced.
    pub text: String,
}

/// A leading word of a divisor and its replacement: digit indices, of equal length and value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule {
    /// The word, whose first digit is not 0.
    pub from: Vec<u8>,
    /// Its replacement, whose first digit is 0.
    pub to: Vec<u8>,
}

/// What a spec pins for one operation. The compiler checks the ranges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// The delay δ.
    pub delay: Option<Spanned<u32>>,
    /// The fractional digits L that the parallel engine's Select reads.
    pub precision: Option<Spanned<u32>>,
    /// The budget of cells for the Select table.
    pub cells: Option<Spanned<u32>>,
}

/// A `root(…)` and the root that it stands for.
#[derive(Clone, Debug, PartialEq)]
pub struct ChosenRoot {
    /// The call as written, on one line.
    pub text: String,
    /// The `let` name whose definition holds it, or `base`. `None` if it stands anywhere else.
    pub name: Option<String>,
    /// The root's real and imaginary parts, rounded.
    pub value: (f64, f64),
}

impl System {
    /// Each u with u·𝒜 = 𝒜, as the permutation of indices that it makes. The identity is first.
    pub fn symmetries(&self) -> Vec<Vec<u8>> {
        let values: Vec<_> = self.digits.iter().map(|d| d.value.clone()).collect();
        crate::symmetries::symmetries(&self.field, &values)
    }

    /// An element of [`System::field`] in the spec's own names, in the form of [`Digit::text`].
    ///
    /// ```
    /// use numsys_spec::{Source, read};
    ///
    /// let text = "system Golden { base = (1 + sqrt(5))/2; alphabet = -1..=1; }";
    /// let golden = &read(&Source::new("golden.nsys", text)).systems[0];
    /// assert_eq!(golden.show(&golden.field.pow(golden.algebraic_base().unwrap(), 2)), "(3+sqrt(5))/2");
    /// ```
    pub fn show(&self, element: &Element) -> String {
        if let Some(digit) = self.digits.iter().find(|digit| digit.value == *element) {
            return digit.text.clone();
        }
        match element.as_rational() {
            Some(rational) => rational.to_string(),
            None => self.inclusion().speller.show(&self.in_scope(element)),
        }
    }

    /// What generates [`System::field`]: β if it is algebraic, then the digits. Each is given in
    /// that field, and then in the field of `scope`, which has grown from [`System::scope`].
    pub fn generators(&self, scope: &Scope) -> impl Iterator<Item = (Element, Element)> {
        let base = (self.algebraic_base()).map(|base| (base.clone(), scope.base()));
        let digits = self.digits.iter().map(|digit| digit.value.clone());
        base.into_iter().chain(digits.zip(scope.digits()))
    }

    /// The same for an element of the field of [`System::scope`].
    pub(crate) fn show_in_scope(&self, element: &Element) -> String {
        match element.as_rational() {
            Some(rational) => rational.to_string(),
            None => self.inclusion().speller.show(element),
        }
    }

    /// An element of [`System::field`] as one of the field of [`System::scope`].
    pub fn in_scope(&self, element: &Element) -> Element {
        self.inclusion().image(element)
    }

    /// An element of the field of `scope` as one of [`System::field`], if it lies there. `scope` has
    /// grown from [`System::scope`].
    pub fn in_own_field(&self, scope: &Scope, element: &Element) -> Option<Element> {
        if let Some(rational) = element.as_rational() {
            return Some(self.field.rational(&rational));
        }
        let generators = self.generators(scope).map(|(own, wide)| (wide, own));
        Correspondence::new(scope.field(), &self.field, generators).image(element)
    }

    fn inclusion(&self) -> &Inclusion {
        self.inclusion.get_or_init(|| Inclusion::new(self))
    }

    /// [`System::notation`] with other `digits`, which are elements of [`System::field`].
    pub fn notation_for(&self, digits: &[Element]) -> Notation {
        let value = |digit| crate::notation::coordinates(&self.in_scope(digit));
        Notation {
            digits: digits.iter().map(|digit| self.show(digit).into()).collect(),
            values: digits.iter().map(value).collect(),
            ..self.notation()
        }
    }

    /// What generated code needs to print digits, and to read any spelling of them.
    pub fn notation(&self) -> Notation {
        crate::notation::notation(self)
    }
}
