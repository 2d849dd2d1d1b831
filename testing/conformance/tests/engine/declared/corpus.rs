//! The operands that every declared operator must get right, with the oracle as judge.

use numsys_algebra::{Element, RBig, UBig};
use numsys_conformance::{Compiled, oracle_of};
use numsys_oracle::{Rng, System, Value};
use numsys_plan::{Equation, Input, OperatorId, Role, Sign};
use numsys_spec::{Body, Monomial};

/// The leading digits that hold an operand at an extreme value, while later ones push the residual.
const HEAD: usize = 12;
/// The longest run of extreme digits in one direction.
const LONGEST_RUN: usize = 9;

/// A divisor or a radicand below this may leave the result's exponent open.
const NEARLY_ZERO: f64 = 1e-6;
/// Far more than the relative error of a few roundings.
const ROUNDING: f64 = 1e-12;

/// The declared operators of one system, and their judge.
pub struct Trial<'a> {
    compiled: &'a Compiled,
    /// In the field of all the spec's values, so that it has every coefficient.
    oracle: System,
}

/// A sum of terms, as a quotient.
struct Fraction {
    top: Value,
    bottom: Value,
}

fn texts(integers: &[impl ToString]) -> Vec<String> {
    integers.iter().map(ToString::to_string).collect()
}

impl<'a> Trial<'a> {
    pub fn new(compiled: &'a Compiled) -> Trial<'a> {
        let (system, scope) = (&compiled.system, &compiled.system.scope);
        let fraction = |a: &Element| (texts(a.numerators()), a.denominator().to_string());
        let field = scope.field();
        let oracle = match system.algebraic_base() {
            None => oracle_of(system),
            Some(_) => System::from_decimal(
                &texts(field.polynomial()),
                field.approximate(&field.generator()),
                &fraction(&scope.base()),
                &Vec::from_iter(scope.digits().iter().map(fraction)),
            )
            .unwrap(),
        };
        Trial { compiled, oracle }
    }

    /// Runs each declared operator on operands of each kind, at each of the `lengths`.
    pub fn hold(&self, lengths: &[usize]) {
        let system = &self.compiled.system;
        let declared = (system.operators.iter()).filter(|(_, own)| own.role == Role::Declared);
        for (id, operator) in declared {
            let mut rng = Rng::new(id.0 as u64);
            let has_terms = !matches!(operator.equation, Equation::Root | Equation::Graph(_));
            for (turn, &length) in lengths.iter().enumerate() {
                let verdict = match turn % 2 == 1 && has_terms {
                    true => self.judge_inputs(id, turn / 2, length, &mut rng),
                    false => self.judge_operands(id, turn / 2, length, &mut rng),
                };
                if let Err(cause) = verdict {
                    let (base, name) = (&system.base_text, &operator.keyword);
                    panic!("`{name}` in base {base}, turn {turn}: {cause}");
                }
            }
        }
    }

    /// By `kind`: all as far out as they go in one direction, extreme with tails that swing between
    /// extremes, or random.
    pub fn words(&self, count: usize, kind: usize, length: usize, rng: &mut Rng) -> Vec<Vec<u8>> {
        let (oracle, common) = (&self.oracle, rng.direction());
        let mut word = || match kind % 3 {
            0 => oracle.extreme_word(common, length),
            1 => {
                let mut word = oracle.extreme_word(rng.direction(), HEAD);
                while word.len() < length {
                    word.extend(oracle.extreme_word(rng.direction(), 1 + rng.below(LONGEST_RUN)));
                }
                word[..length].to_vec()
            }
            _ => oracle.random_word(rng, length),
        };
        (0..count).map(|_| word()).collect()
    }

    /// Holds the operator against its body as written.
    fn judge_operands(
        &self,
        id: OperatorId,
        kind: usize,
        length: usize,
        rng: &mut Rng,
    ) -> Result<(), String> {
        let declaration = self.compiled.system.declaration(id).unwrap();
        let words = self.words(declaration.operands.len(), kind, length, rng);
        let sum = |terms: &[Monomial]| self.sum_at(terms, &words);
        let mut machine = self.compiled.loaded.machine(id).unwrap();
        let digits = steps(&words, |digits| machine.push(digits));
        let exponent = machine.exponent();
        match &declaration.body.value {
            Body::Polynomial(terms) => self.judge(id, &sum(terms), None, &digits, exponent, length),
            Body::Quotient { numerator, divisor } => self.judge(
                id,
                &sum(numerator),
                Some(sum(divisor)),
                &digits,
                exponent,
                length,
            ),
            Body::Root(terms) => self.judge_root(&sum(terms), &digits, exponent),
        }
    }

    /// Whether the body of `id` is β^`exponent`·0.`digits`, for these operands.
    pub fn judge_body(
        &self,
        id: OperatorId,
        words: &[Vec<u8>],
        digits: &[u8],
        exponent: i64,
    ) -> Result<(), String> {
        let sum = |terms: &[Monomial]| self.sum_at(terms, words);
        match &self.compiled.system.declaration(id).unwrap().body.value {
            Body::Polynomial(terms) => {
                let Fraction { top, bottom } = sum(terms);
                self.oracle.check_ratio(&top, &bottom, digits, exponent)
            }
            Body::Quotient { numerator, divisor } => self.judge(
                id,
                &sum(numerator),
                Some(sum(divisor)),
                digits,
                Some(exponent),
                digits.len(),
            ),
            Body::Root(terms) => {
                // If R is within u of a root of P, then |P − R²| is at most u·(2|R| + u).
                let (Fraction { top, bottom }, root) =
                    (sum(terms), self.oracle.value(digits).shifted(exponent));
                let modulus = |value: &Value| value.to_f64().0.hypot(value.to_f64().1);
                let gap = modulus(&(&top - &(&bottom * &(&root * &root)))) / modulus(&bottom);
                let last = self.integer(1).shifted(exponent - digits.len() as i64);
                let allowed = self.oracle.bound() * modulus(&last) * (1.0 + 1e-9);
                match gap <= allowed * (2.0 * modulus(&root) + allowed) {
                    true => Ok(()),
                    false => Err(format!("the square of the result is off by {gap}")),
                }
            }
        }
    }

    fn sum_at(&self, terms: &[Monomial], words: &[Vec<u8>]) -> Fraction {
        let factors = |term: &Monomial| {
            Vec::from_iter(
                term.factors
                    .iter()
                    .map(|at| self.oracle.value(&words[at.0])),
            )
        };
        self.sum(
            terms
                .iter()
                .map(|term| (term.coefficient.clone(), factors(term))),
        )
    }

    /// Gives each input of a fused equation digits of its own, and a constant term any place.
    fn judge_inputs(
        &self,
        id: OperatorId,
        kind: usize,
        length: usize,
        rng: &mut Rng,
    ) -> Result<(), String> {
        let (system, plan) = (&self.compiled.system, &self.compiled.derivation.plan);
        let (equation, field) = (&system.operators[id].equation, system.scope.field());
        let coefficient = |term: &numsys_plan::Term| {
            let size = (term.coefficient)
                .map_or(field.one(), |at| system.coefficients[at.0].value.clone());
            (
                if term.sign == Sign::Minus {
                    -&size
                } else {
                    size
                },
                Vec::new(),
            )
        };
        let mut terms = Vec::from_iter(equation.polynomial().terms.iter().map(coefficient));
        let mut words = self.words(equation.inputs().count(), kind, length, rng);
        let mut divisor = None;
        for (input, word) in equation.inputs().zip(&mut words) {
            match input {
                Input::Factor { term, .. } => terms[term].1.push(self.oracle.value(word)),
                Input::Constant { term } => {
                    let place = rng.below(length / 2);
                    word.fill(plan.zero);
                    word[place] = plan.pulse();
                    terms[term].1.push(self.integer(1).shifted(-(place as i64)));
                }
                Input::Divisor(_) => {
                    // As small as it can stay for a while, which makes the increments largest.
                    let small = self
                        .oracle
                        .small_divisor(&self.oracle.random_word(rng, 3), HEAD);
                    word[..HEAD].copy_from_slice(&small);
                    let (top, bottom) = (self.oracle.value(word), self.integer(1));
                    divisor = Some(Fraction { top, bottom });
                }
            }
        }
        let mut machine = self.compiled.loaded.machine(id).unwrap();
        let digits = steps(&words, |digits| machine.push_inputs(digits));
        let numerator = self.sum(terms.into_iter());
        self.judge(id, &numerator, divisor, &digits, machine.exponent(), length)
    }

    /// `digits` came of `length` pushes.
    fn judge(
        &self,
        id: OperatorId,
        numerator: &Fraction,
        divisor: Option<Fraction>,
        digits: &[u8],
        exponent: Option<i64>,
        length: usize,
    ) -> Result<(), String> {
        let Some(divisor) = divisor else {
            let delay = self.compiled.delay(id).unwrap() as i64;
            if (digits.len(), exponent) != (length, Some(delay)) {
                return Err("a push gave no digit, or the exponent is not the delay".to_owned());
            }
            return (self.oracle).check_ratio(&numerator.top, &numerator.bottom, digits, delay);
        };
        let (top, bottom) = (
            &numerator.top * &divisor.bottom,
            &numerator.bottom * &divisor.top,
        );
        let (re, im) = divisor.top.to_f64();
        match exponent {
            Some(exponent) => self.oracle.check_ratio(&top, &bottom, digits, exponent),
            None if re.hypot(im) < NEARLY_ZERO => Ok(()),
            None => Err("the exponent is late".to_owned()),
        }
    }

    /// An error of u in R leaves at most u·(2|R| + u) of R² − X. A real root is not negative.
    fn judge_root(
        &self,
        radicand: &Fraction,
        digits: &[u8],
        exponent: Option<i64>,
    ) -> Result<(), String> {
        let (scale, _) = radicand.bottom.to_f64();
        let is_real = !self.compiled.derivation.geometry.complex;
        let Some(exponent) = exponent else {
            let (re, im) = radicand.top.to_f64();
            let has_no_root = re.hypot(im) < NEARLY_ZERO * scale || (is_real && re < 0.0);
            return has_no_root
                .then_some(())
                .ok_or("the exponent is late".to_owned());
        };
        let (root, length) = (self.oracle.value(digits), digits.len() as i64);
        let square = &(&root * &root) * &radicand.bottom;
        let remainder = &radicand.top.clone().shifted(-2 * exponent) - &square;
        let modulus = |value: Value| {
            let (re, im) = value.to_f64();
            re.hypot(im)
        };
        let unit = self.oracle.bound() * modulus(self.integer(1).shifted(-length));
        let allowed = self.oracle.bound() * (2.0 * modulus(root.clone()) + unit) * (1.0 + ROUNDING);
        if modulus(remainder.shifted(length)) > allowed * scale {
            return Err("the root's square is not the radicand".to_owned());
        }
        match is_real && root.shifted(exponent).to_f64().0 < 0.0 {
            true => Err("the root is negative".to_owned()),
            false => Ok(()),
        }
    }

    fn integer(&self, value: impl ToString) -> Value {
        self.oracle.number(&[value.to_string()])
    }

    /// Of terms that are each a coefficient and its factors.
    fn sum(&self, terms: impl Iterator<Item = (Element, Vec<Value>)>) -> Fraction {
        let terms = Vec::from_iter(terms);
        let denominator: UBig = terms.iter().map(|(c, _)| c.denominator().clone()).product();
        let mut top = self.integer(0);
        for (coefficient, factors) in &terms {
            let cleared = coefficient.scale(&RBig::from(denominator.clone()));
            let first = self.oracle.number(&texts(cleared.numerators()));
            top = &top
                + &factors
                    .iter()
                    .fold(first, |product, factor| &product * factor);
        }
        Fraction {
            top,
            bottom: self.integer(denominator),
        }
    }
}

/// The digits that `push` gives for a digit of each word at a time.
fn steps(words: &[Vec<u8>], mut push: impl FnMut(&[u8]) -> Option<u8>) -> Vec<u8> {
    let column = |at: usize| Vec::from_iter(words.iter().map(|word| word[at]));
    (0..words[0].len())
        .filter_map(|at| push(&column(at)))
        .collect()
}
