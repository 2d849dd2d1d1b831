//! The top bits of √X: a table of tangents, one small product, and the sign that keeps to one branch.

use numsys_plan::hardware::{Form, Format, IBig, RootTable, Tangent, Word, middle};

use super::intake::Normalised;
use crate::binary::words::{Bus, constant};
use crate::module::{Module, Signal, put};
use crate::text::{decimal, joined};

/// The formats of an intercept and of a slope.
fn formats(table: &RootTable) -> [Format; 2] {
    let bits = table.product.iter().map(|form| form.bits).collect();
    [Format { bits }, table.product[0].left.clone()]
}

/// Whether the tangents' sign can ever be the wrong one.
fn has_branches(table: &RootTable) -> bool {
    table.product.len() > 1
        || table
            .tangents
            .iter()
            .any(|tangent| tangent.negated.contains(&true))
}

/// A wire with those bits.
pub(super) fn write(module: &mut Module, table: &RootTable, radicand: &mut Normalised) -> Bus {
    module.comment("A few bits of the radicand's root, from a tangent that is chosen by the radicand's top bits.");
    let ([of_intercept, of_slope], top) = (formats(table), radicand.estimate.top.clone());
    let (intercept, slope) = (
        Bus::new("intercept", &of_intercept),
        Bus::new("slope", &of_slope),
    );
    let shifts = if has_branches(table) {
        table.tangents[0].negated.len()
    } else {
        0
    };
    let negated = (shifts > 0).then(|| Signal::new("negated_by_shift", shifts));
    let outputs = Vec::from_iter(
        intercept
            .coordinates
            .iter()
            .chain(&slope.coordinates)
            .chain(&negated),
    );
    let function = Signal::new("tangent_of", outputs.iter().map(|signal| signal.bits).sum());
    let argument = Signal::new("tangent_at", top.format().total_bits());
    put!(
        module,
        "function {}(input {});\n  casez ({argument})",
        function.declared(),
        argument.declared()
    );
    for tangent in &table.tangents {
        let signs = String::from_iter(
            tangent.negated[..shifts]
                .iter()
                .rev()
                .map(|&bit| if bit { '1' } else { '0' }),
        );
        let signs = if shifts > 0 {
            format!("{shifts}'b{signs}")
        } else {
            signs
        };
        let value = joined([
            constant(&tangent.intercept, &of_intercept),
            constant(&tangent.slope, &of_slope),
            signs,
        ]);
        put!(
            module,
            "    {}: {function} = {value};",
            pattern(tangent, &top.format())
        );
    }
    put!(
        module,
        "    default: {function} = {};\n  endcase\nendfunction",
        decimal(function.bits, 0)
    );
    outputs.iter().for_each(|signal| module.declare(signal));
    let outputs = joined(outputs.iter().map(|signal| signal.name.clone()));
    module.statement(&format!("assign {outputs} = {function}({top});"));

    let root = Bus::wire(module, "tangent", &table.format, |module, axis| {
        let rise =
            radicand
                .estimate
                .times(module, &format!("rise{axis}"), &table.product[axis], &slope);
        let fine = module.wire(
            format!("tangent_fine{axis}"),
            rise.bits,
            &format!("{} + {rise}", intercept.coordinates[axis]),
        );
        module.drop_bits_of(&fine);
        fine.part(table.guard_bits, table.format.bits[axis])
    });
    let Some(negated) = negated else { return root };

    module.comment(
        "Step 1 chooses one of the two roots. In the plane the tangents change sign on the negative axis, so \
         that choice is reversed while the radicand is across it.",
    );
    let first = format!(
        "{negated}[{}]",
        radicand.waited.part(1, radicand.waited.bits - 1)
    );
    let mut latched = vec![("was_negated", first.clone())];
    let mut later = "was_negated".to_owned();
    if let [u, v] = &top.coordinates[..] {
        latched.extend([("was_left", u.sign()), ("was_below", v.sign())]);
        later += &format!(" ^ (was_left && was_below != {})", v.sign());
    }
    for (name, value) in latched {
        put!(
            module,
            "reg {name};\nalways @(posedge clk) if (~|{}) {name} <= {value};",
            radicand.step
        );
    }
    module.statement(&format!(
        "wire is_negated = (|{}) ? {later} : {first};",
        radicand.step
    ));
    Bus::wire(module, "estimated_root", &table.format, |_, axis| {
        format!("is_negated ? -{0} : {0}", root.coordinates[axis])
    })
}

/// The top bits of the radicands in the square of `tangent`, as a label of `casez`.
fn pattern(tangent: &Tangent, format: &Format) -> String {
    let coordinate = |(place, &bits): (&IBig, &usize)| {
        let fixed = bits - tangent.side_bits;
        let place = place & ((IBig::ONE << fixed) - IBig::ONE);
        format!("{place:0fixed$b}{}", "?".repeat(tangent.side_bits))
    };
    let coordinates = Vec::from_iter(tangent.square.iter().zip(&format.bits).map(coordinate));
    format!("{}'b{}", format.total_bits(), coordinates.join("_"))
}

/// The model of that wire, within one operation.
pub(super) struct Branch {
    is_negated: bool,
    /// The top bits of the radicand at step 1.
    first: Word,
}

fn tangent<'a>(table: &'a RootTable, top: &Word) -> &'a Tangent {
    let holds = |tangent: &&Tangent| {
        top.iter()
            .zip(&tangent.square)
            .all(|(top, place)| top >> tangent.side_bits == *place)
    };
    table
        .tangents
        .iter()
        .find(holds)
        .expect("the squares cover every radicand that has a root")
}

impl Branch {
    /// At step 1, after `shift` even shifts.
    pub fn new(table: &RootTable, top: Word, shift: usize) -> Branch {
        Branch {
            is_negated: tangent(table, &top).negated[shift],
            first: top,
        }
    }

    pub fn root(&self, table: &RootTable, top: &Word) -> Word {
        let is_negative =
            |word: &Word, axis: usize| word.get(axis).is_some_and(|part| *part < IBig::ZERO);
        let is_across =
            is_negative(&self.first, 0) && is_negative(&self.first, 1) != is_negative(top, 1);
        let Tangent {
            intercept, slope, ..
        } = tangent(table, top);
        let part = |(form, intercept): (&Form, &IBig)| {
            let root = (intercept + form.of(slope, &middle(top))) >> table.guard_bits;
            if self.is_negated != is_across {
                -root
            } else {
                root
            }
        };
        table
            .format
            .wrap(table.product.iter().zip(intercept).map(part).collect())
    }
}
