//! The choice of an alphabet and a recipe for the adder. It proves nothing.
//!
//! Every strategy is tried on the system's own alphabet, and the recipe with the shortest reach, then
//! the smallest tables, wins. Only if there is none are wider alphabets tried, smallest first.
//! The extended search comes last: it is the slowest, and an adder's alphabet is part of the types
//! and ports that users rely on, so a further strategy must not change it.

use numsys_plan::parallel::{Circuit, Lookup};
use numsys_spec::System;

use super::boxes::Boxes;
use super::carries::Conversion;
use super::circuits::{Assembler, Circuits};
use super::recipe::{Pass, Recipe};
use super::words::WordLimits;
use super::zero_word::ZeroWord;
use super::{extended, two_sided, window};
use crate::budget::Budget;
use crate::parallel::basis::IntegerBasis;
use crate::parallel::limits::{
    MAX_ADDER_WORK, MAX_PASSES, MAX_SYMBOLS, MAX_TERMS, MAX_TWO_SIDED_WORDS, MAX_WIDER_ADDERS,
    MAX_WIDER_SEARCHES, MAX_WORDS,
};
use crate::parallel::point::{Point, distinct, is_zero, scaled, sums};

/// The proved circuits of `system`, unless the search ends without them.
pub(crate) fn derive(system: &System, basis: &IntegerBasis) -> Option<Circuits> {
    let search = AdderSearch::new(system, basis)?;
    let on_own_alphabet = search.own_recipe();
    on_own_alphabet
        .and_then(|recipe| search.circuits(&search.assembler.digits, &recipe))
        .or_else(|| search.on_wider_alphabet())
        .or_else(|| extended::circuits(&search.assembler))
}

pub(super) struct AdderSearch<'a> {
    pub assembler: Assembler<'a>,
    /// Those of the powers of β, by ascending stride.
    zero_words: Vec<ZeroWord>,
}

/// What one pass adds of the second operand: 0 or `unit`, according to the digit.
struct UnitPart {
    unit: Point,
    of_digit: Vec<Point>,
}

impl<'a> AdderSearch<'a> {
    pub fn new(system: &'a System, basis: &'a IntegerBasis) -> Option<Self> {
        let assembler = Assembler::new(system, basis)?;
        let powers = assembler.powers.iter();
        let zero_words = powers.filter_map(|power| ZeroWord::new(&system.field, power));
        Some(AdderSearch {
            zero_words: zero_words.collect(),
            assembler,
        })
    }

    /// The best recipe on the system's own alphabet.
    pub fn own_recipe(&self) -> Option<Recipe> {
        let (digits, budget) = (&self.assembler.digits, Budget::of_steps(MAX_ADDER_WORK));
        self.best(digits, self.recipes(digits, &budget))
    }

    /// The proved circuits of a recipe, if short words spell all that they need.
    fn circuits(&self, inner: &[Point], recipe: &Recipe) -> Option<Circuits> {
        let limits = WordLimits {
            terms: MAX_TERMS,
            words: MAX_WORDS,
        };
        let words = self.assembler.words(inner, limits)?;
        self.assembler.circuits(inner, recipe, &words)
    }

    /// Recipes on `inner` that add the whole second operand at once, and one unit at a time.
    fn recipes(&self, inner: &[Point], budget: &Budget) -> Vec<Recipe> {
        let mut recipes = self.ways_to_add(inner, inner.to_vec(), None, budget);
        let first_way = |part: UnitPart| {
            let ways = self.ways_to_add(inner, part.of_digit, Some(part.unit), budget);
            ways.into_iter().next()
        };
        let by_units: Option<Vec<Recipe>> =
            unit_parts(inner).and_then(|parts| parts.into_iter().map(first_way).collect());
        recipes.extend(by_units.map(|recipes| recipes.concat()));
        recipes
    }

    /// Recipes that add one `part` of each digit and come back to `inner`, the shortest first.
    fn ways_to_add(
        &self,
        inner: &[Point],
        part: Vec<Point>,
        unit: Option<Point>,
        budget: &Budget,
    ) -> Vec<Recipe> {
        let sums = sums(inner, &part);
        if sums.len() > MAX_SYMBOLS {
            return Vec::new();
        }
        let (basis, mut rules, mut memory) = (self.assembler.basis, Vec::new(), usize::MAX);
        for power in &self.assembler.powers {
            if power.stride > memory {
                break;
            }
            let conversion = Conversion {
                power,
                sums: &sums,
                digits: inner,
                locate: &|carry| basis.approximate(carry).into(),
            };
            let found = window::rules(conversion, memory / power.stride, budget);
            if let Some(rule) = found.first() {
                memory = rule.window.len() * power.stride;
            }
            rules.splice(..0, found);
        }
        if let Some(unit) = unit
            && rules.is_empty()
        {
            let mut words = self.zero_words.iter().take(MAX_TWO_SIDED_WORDS);
            rules.extend(words.find_map(|word| two_sided::rule(word, &unit, &sums, inner, budget)));
        }
        let add = Pass::Add { part, sums };
        let recipe = |rule| vec![add.clone(), Pass::Carry(rule)];
        rules.into_iter().map(recipe).collect()
    }

    fn best(&self, inner: &[Point], recipes: Vec<Recipe>) -> Option<Recipe> {
        let rated = recipes.into_iter().filter_map(|recipe| {
            let circuit = self.assembler.adder(inner, &recipe)?.circuit;
            let reach = circuit.memory + circuit.anticipation;
            Some(((reach, table_bits(&circuit)), recipe))
        });
        let (_, recipe) = rated.min_by_key(|(rating, _)| *rating)?;
        Some(recipe)
    }

    /// The boxes on a basis of the digits and their products.
    fn boxes(&self) -> Option<Boxes> {
        let Assembler { basis, .. } = self.assembler;
        let points = distinct([&self.assembler.digits[..], &self.assembler.products].concat());
        let elements = Vec::from_iter(points.iter().map(|point| basis.element(point)));
        let members = IntegerBasis::new(&basis.field, &elements).members;
        Some(Boxes {
            basis: basis.points(&members)?,
        })
    }

    /// The circuits on the smallest box that has them.
    fn on_wider_alphabet(&self) -> Option<Circuits> {
        let (digits, boxes) = (&self.assembler.digits, self.boxes()?);
        let budget = Budget::of_steps(MAX_ADDER_WORK);
        let (mut searches, mut adders) = (0, 0);
        for radius in 1.. {
            // The sums of two digits fill the box of twice the radius, and must fit on a wire.
            boxes.points(2 * radius)?;
            let mut added = boxes.points(radius)?;
            if !digits.iter().all(|digit| added.contains(digit)) {
                continue;
            }
            added.retain(|point| !digits.contains(point));
            let inner = [&digits[..], &added].concat();
            let words = self.zero_words.iter();
            let mut recipes =
                Vec::from_iter(words.filter_map(|word| boxes.recipe(word, radius, &inner)));
            if !added.is_empty() && searches < MAX_WIDER_SEARCHES {
                searches += 1;
                recipes.extend(self.recipes(&inner, &budget));
            }
            let Some(recipe) = self.best(&inner, recipes) else {
                continue;
            };
            if adders == MAX_WIDER_ADDERS {
                break;
            }
            adders += 1;
            if let Some(circuits) = self.circuits(&inner, &recipe) {
                return Some(circuits);
            }
        }
        None
    }
}

/// For digits that are a few consecutive multiples of one number: parts that add up to each digit.
fn unit_parts(digits: &[Point]) -> Option<Vec<UnitPart>> {
    // Each part takes a pass to add and a pass to carry.
    let most = (MAX_PASSES / 2) as i64;
    let size = |digit: &&Point| digit.iter().map(|c| c.abs()).sum::<i64>();
    let unit = digits
        .iter()
        .filter(|digit| !is_zero(digit))
        .min_by_key(size)?;
    let multiple = |digit: &Point| (-most..=most).find(|&k| scaled(unit, k) == *digit);
    let multiples: Vec<_> = digits.iter().map(multiple).collect::<Option<_>>()?;
    let (least, greatest) = (*multiples.iter().min()?, *multiples.iter().max()?);
    if greatest - least > most {
        return None;
    }
    // The part at a level is one signed unit, for the digits that reach that level.
    let part = |level: i64| {
        let unit = scaled(unit, level.signum());
        let of_digit = |k: &i64| scaled(&unit, i64::from(k * level.signum() >= level.abs()));
        UnitPart {
            of_digit: multiples.iter().map(of_digit).collect(),
            unit,
        }
    };
    let levels = (least..=greatest).rev().filter(|&level| level != 0);
    Some(levels.map(part).collect())
}

/// The size of a circuit's tables as read-only memories.
fn table_bits(circuit: &Circuit) -> usize {
    let size = |lookup: &Lookup| {
        let taps = lookup.taps.iter();
        let addresses = taps.map(|tap| circuit.symbols(tap.wire).next_power_of_two());
        addresses.product::<usize>() * lookup.symbols.next_power_of_two().ilog2() as usize
    };
    circuit.lookups.iter().map(size).sum()
}
