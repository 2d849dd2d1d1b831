//! The systems that are measured: the catalogue, and invented ones of every family.

use numsys_oracle::System as Oracle;

use crate::{Online, Operands, Operation, generated, textbook};

mod invented {
    numsys::numsys!("invented.nsys");
}

/// Prepares an on-line contender's job.
pub(crate) type Prepare = fn(Operation, Operands) -> Box<dyn Online>;

/// What decides how fast a base can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// One of the nine systems of `numsys-systems`.
    Catalogue,
    /// An algebraic integer of degree up to 4 whose other conjugates contract.
    Contracting,
    /// Any other real base.
    Real,
    /// Any other complex base.
    Complex,
}

impl Family {
    /// The name on the command line and in tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Catalogue => "catalogue",
            Self::Contracting => "contracting",
            Self::Real => "real",
            Self::Complex => "complex",
        }
    }
}

struct Entry {
    name: &'static str,
    family: Family,
    oracle: fn() -> Oracle,
    generated: Prepare,
    textbook: Option<Prepare>,
}

macro_rules! listed {
    ($name:ident, $textbook:expr) => {
        Entry {
            name: stringify!($name),
            family: Family::Catalogue,
            oracle: || numsys_oracle::catalogue(stringify!($name)),
            generated: generated::job::<numsys_systems::$name::System>,
            textbook: $textbook,
        }
    };
}

macro_rules! invented {
    ($name:ident, $family:ident, $oracle:expr) => {
        Entry {
            name: stringify!($name),
            family: Family::$family,
            oracle: || $oracle,
            generated: generated::job::<invented::$name::System>,
            textbook: None,
        }
    };
}

#[rustfmt::skip]
const ENTRIES: &[Entry] = &[
    listed!(binary, Some(textbook::job::<textbook::Binary>)),
    listed!(radix4, None),
    listed!(ternary, None),
    listed!(decimal, None),
    listed!(golden, None),
    listed!(golden_square, Some(textbook::job::<textbook::GoldenSquare>)),
    listed!(knuth, Some(textbook::job::<textbook::Knuth>)),
    listed!(eisenstein, Some(textbook::job::<textbook::Eisenstein>)),
    listed!(penney, Some(textbook::job::<textbook::Penney>)),
    invented!(tribonacci, Contracting, root_base(&[-1, -1, -1, 1], (1.839, 0.0), 1)),
    invented!(plastic, Contracting, root_base(&[-1, -1, 0, 1], (1.325, 0.0), 1)),
    invented!(tetranacci, Contracting, root_base(&[-1, -1, -1, -1, 1], (1.928, 0.0), 1)),
    invented!(complex_tribonacci, Contracting, root_base(&[-1, 1, 1, 1], (-0.772, 1.115), 1)),
    invented!(eighth_roots, Contracting, eighth_roots()),
    invented!(three_halves, Real, range_system(&[0, 1], (0.0, 0.0), (&[3], 2), 1)),
    invented!(five_halves, Real, range_system(&[0, 1], (0.0, 0.0), (&[5], 2), 2)),
    invented!(seven_thirds, Real, range_system(&[0, 1], (0.0, 0.0), (&[7], 3), 2)),
    invented!(root_two, Real, root_base(&[-2, 0, 1], (1.415, 0.0), 1)),
    invented!(root_thirteen, Real, root_base(&[-3, -1, 1], (2.303, 0.0), 2)),
    invented!(salem, Real, root_base(&[1, -1, -1, -1, 1], (1.722, 0.0), 1)),
    invented!(complex_fraction, Complex, range_system(&[1, 0, 1], (0.0, 1.0), (&[0, 3], 2), 1)),
    invented!(complex_cubic, Complex, root_base(&[3, 1, 0, 1], (0.607, 1.451), 2)),
];

/// The digits −`largest`..=`largest`, and the other arguments of [`Oracle::new`].
fn range_system(
    polynomial: &[i64],
    theta: (f64, f64),
    base: (&[i64], i64),
    largest: i64,
) -> Oracle {
    let values: Vec<_> = (-largest..=largest).map(|digit| [digit]).collect();
    let digits: Vec<_> = values.iter().map(|digit| (&digit[..], 1)).collect();
    Oracle::new(polynomial, theta, base, &digits).expect("a valid system")
}

/// The same, where the base is θ itself.
fn root_base(polynomial: &[i64], theta: (f64, f64), largest: i64) -> Oracle {
    range_system(polynomial, theta, (&[0, 1], 1), largest)
}

fn eighth_roots() -> Oracle {
    let signed_power = |power, sign| [vec![0; power], vec![sign]].concat();
    let units = (0..4).flat_map(|power| [1, -1].map(|sign| signed_power(power, sign)));
    let values: Vec<_> = [vec![0]].into_iter().chain(units).collect();
    let digits: Vec<_> = values.iter().map(|digit| (&digit[..], 1)).collect();
    Oracle::new(&[1, 0, 0, 0, 1], (0.71, 0.71), (&[1, 1], 1), &digits).expect("a valid system")
}

/// A system that is measured. The order is that of the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct System(usize);

impl System {
    /// Every system.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..ENTRIES.len()).map(Self)
    }

    /// The system with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|system| system.name() == name)
    }

    /// The name of its module.
    pub fn name(self) -> &'static str {
        ENTRIES[self.0].name
    }

    /// The family of its base.
    pub fn family(self) -> Family {
        ENTRIES[self.0].family
    }

    /// The oracle's view of it, which owes nothing to its spec.
    pub fn oracle(self) -> Oracle {
        (ENTRIES[self.0].oracle)()
    }

    pub(crate) fn generated(self) -> Prepare {
        ENTRIES[self.0].generated
    }

    pub(crate) fn textbook(self) -> Option<Prepare> {
        ENTRIES[self.0].textbook
    }
}
