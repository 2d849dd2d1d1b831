//! The names that have a meaning unless a spec gives them another.

/// The spellings of each Greek letter: its name, the letter, and any variants.
const GREEK: [&[&str]; 23] = [
    &["alpha", "α"],
    &["beta", "β"],
    &["gamma", "γ"],
    &["delta", "δ"],
    &["epsilon", "ε", "varepsilon", "ϵ"],
    &["zeta", "ζ"],
    &["eta", "η"],
    &["theta", "θ", "vartheta", "ϑ"],
    &["iota", "ι"],
    &["kappa", "κ"],
    &["lambda", "λ"],
    &["mu", "μ"],
    &["nu", "ν"],
    &["xi", "ξ"],
    &["pi", "π"],
    &["rho", "ρ", "varrho", "ϱ"],
    &["sigma", "σ"],
    &["tau", "τ"],
    &["upsilon", "υ"],
    &["phi", "φ", "varphi", "ϕ"],
    &["chi", "χ"],
    &["psi", "ψ"],
    &["omega", "ω"],
];

/// All the spellings of the Greek letter that `name` spells, or none.
fn greek_spellings(name: &str) -> &'static [&'static str] {
    let mut letters = GREEK.into_iter();
    (letters.find(|spellings| spellings.contains(&name))).unwrap_or_default()
}

/// The letter for a name such as `omega`.
pub(super) fn greek_letter(name: &str) -> Option<&'static str> {
    greek_spellings(name).get(1).copied()
}

/// What a name stands for that the spec does not define.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// The spec's own value for another spelling of the same Greek letter.
    Defined(&'static str),
    /// The system's base.
    Base,
    /// i.
    ImaginaryUnit,
    /// (1 + √5)/2.
    GoldenRatio,
    /// exp(2πi/n), for this n.
    RootOfUnity(u32),
    /// π.
    Pi,
    /// π·i, written as one word.
    PiTimesI,
}

/// The meaning of `name`, which is not itself defined.
///
/// ```
/// use numsys_plan::reading::{Meaning, meaning};
///
/// assert_eq!(meaning("omega", |_| false), Some(Meaning::RootOfUnity(3)));
/// assert_eq!(meaning("omega", |name| name == "ω"), Some(Meaning::Defined("ω")));
/// ```
pub fn meaning(name: &str, is_defined: impl Fn(&str) -> bool) -> Option<Meaning> {
    let defined_as = |name| greek_spellings(name).iter().find(|other| is_defined(other));
    if let Some(other) = defined_as(name) {
        return Some(Meaning::Defined(other));
    }
    Some(match greek_letter(name).unwrap_or(name) {
        "β" => Meaning::Base,
        "i" | "I" | "j" => Meaning::ImaginaryUnit,
        "φ" | "GoldenRatio" | "golden_ratio" => Meaning::GoldenRatio,
        "ω" => Meaning::RootOfUnity(3),
        "π" | "Pi" | "PI" => Meaning::Pi,
        "πi" | "iπ" if defined_as("π").is_none() => Meaning::PiTimesI,
        // Where the spec has a ζ of its own, `ζ5` may be its fifth power.
        _ if defined_as("ζ").is_none() => Meaning::RootOfUnity(zeta_order(name)?),
        _ => return None,
    })
}

/// Whether `name` is the constant e. It has no [`Meaning`], since it is as free as `x` to be the
/// variable of a polynomial. Beside a name `e` or `E` of the spec's own, the other is more likely a slip.
pub fn is_euler(name: &str, is_defined: impl Fn(&str) -> bool) -> bool {
    matches!(name, "e" | "E") && !is_defined("e") && !is_defined("E")
}

/// The 5 of `zeta5`, `ζ_5` or `ζ₅`.
fn zeta_order(name: &str) -> Option<u32> {
    let subscript = name.strip_prefix("zeta").or(name.strip_prefix('ζ'))?;
    let mut numerals = subscript.strip_prefix('_').unwrap_or(subscript).chars();
    let order = numerals.try_fold(0_u32, |order, numeral| {
        let value = match numeral {
            '₀'..='₉' => u32::from(numeral) - u32::from('₀'),
            _ => numeral.to_digit(10)?,
        };
        order.checked_mul(10)?.checked_add(value)
    });
    order.filter(|&order| order > 0)
}

/// Whether two names with only space between them are a product, as in `2 pi i`. Any other two are
/// more likely members of a list that has lost a comma.
pub fn is_spaced_product(left: &str, right: &str) -> bool {
    let is_pi = |name| meaning(name, |_| false) == Some(Meaning::Pi);
    matches!(left, "i" | "I") || is_pi(left) || is_pi(right)
}

/// A function other than `sqrt` and `root`, which are keywords.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// The real cube root of a real number, and the principal one of any other.
    Cbrt,
    /// Of an integer, or of a rational multiple of πi.
    Exp,
    /// Of a rational multiple of π.
    Cos,
    /// Of a rational multiple of π.
    Sin,
    /// Of a rational multiple of π.
    Tan,
    /// exp(2πi/n), of a positive integer n.
    Zeta,
}

impl Function {
    /// The function that `name` calls, unless the spec defines that name. `Zeta` and `ζ` call none,
    /// since in Mathematica and in print they are Riemann's function.
    pub fn named(name: &str) -> Option<Function> {
        use Function::*;
        match name {
            "zeta" => Some(Zeta),
            "CubeRoot" => Some(Cbrt),
            _ => [Cbrt, Exp, Cos, Sin, Tan]
                .into_iter()
                .find(|function| name.eq_ignore_ascii_case(function.name())),
        }
    }

    /// Its usual name.
    pub fn name(self) -> &'static str {
        match self {
            Function::Cbrt => "cbrt",
            Function::Exp => "exp",
            Function::Cos => "cos",
            Function::Sin => "sin",
            Function::Tan => "tan",
            Function::Zeta => "zeta",
        }
    }

    /// The function that `name` calls when `rest` follows it, and what is left from the `(` on.
    /// `e^(…)` is `exp(…)`.
    pub fn called<'a>(name: &str, rest: &'a str) -> Option<(Function, &'a str)> {
        let rest = rest.trim_start();
        let (function, rest) = match name {
            "e" | "E" => (
                Function::Exp,
                rest.strip_prefix('^').or(rest.strip_prefix("**"))?,
            ),
            _ => (Function::named(name)?, rest),
        };
        let rest = rest.trim_start();
        rest.starts_with('(').then_some((function, rest))
    }
}
