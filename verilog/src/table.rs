//! A partial function of a few codes, written in the simplest form that agrees with all its entries.
//!
//! The forms are, in order: wiring; a sum of one term for each operand; a sum of products for each
//! bit; and `case` statements in which equal rows and equal results share a line.

use std::collections::{BTreeMap, BTreeSet};

use crate::cover::{cover, literals};
use crate::module::{Module, Signal, put, total_bits};
use crate::text::{binary, wrapped};

/// With this many input bits, each output bit is one LUT, which no adder beats.
const LUT_INPUTS: usize = 4;
/// The most input bits of a sum of products.
const MAX_EQUATION_INPUTS: usize = 6;

/// Codes of the operands, and the code that they give.
pub(crate) type Entries = BTreeMap<Vec<u32>, u32>;

/// For each operand a map, such that the maps' values add up to each entry modulo 2^`bits`.
///
/// Each map is 0 at its member of `origin`, but for the first.
pub(crate) fn separate(
    entries: &Entries,
    origin: &[u32],
    bits: usize,
) -> Option<Vec<BTreeMap<u32, u32>>> {
    let mask = (1 << bits) - 1;
    let mut terms = Vec::from_iter(origin.iter().map(|&code| BTreeMap::from([(code, 0)])));
    terms[0].clear();
    let mut open = Vec::from_iter(entries);
    while !open.is_empty() {
        let mut later = Vec::new();
        for &(codes, &result) in &open {
            let known = |&operand: &usize| terms[operand].get(&codes[operand]);
            let missing = Vec::from_iter((0..codes.len()).filter(|o| known(o).is_none()));
            let sum: u32 = (0..codes.len()).filter_map(|o| known(&o)).sum();
            let left = result.wrapping_sub(sum) & mask;
            match missing[..] {
                [] if left != 0 => return None,
                [] => {}
                [operand] => drop(terms[operand].insert(codes[operand], left)),
                _ => later.push(entries.get_key_value(codes)?),
            }
        }
        if later.len() == open.len() {
            return None;
        }
        open = later;
    }
    Some(terms)
}

/// A function of some signals.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub operands: Vec<Signal>,
    pub result: Signal,
    pub entries: Entries,
}

impl Table {
    /// Drives the result, which is declared. `origin` holds the operands' codes at rest.
    pub fn write(&self, module: &mut Module, origin: &[u32]) {
        let inputs = total_bits(&self.operands);
        let may_add = self.operands.len() > 1 && inputs > LUT_INPUTS;
        let terms = may_add.then(|| separate(&self.entries, origin, self.result.bits));
        if let Some(wiring) = self.wiring(module) {
            put!(module, "assign {} = {wiring};", self.result);
        } else if let Some(terms) = terms.flatten() {
            self.write_sum(module, terms);
        } else if inputs <= MAX_EQUATION_INPUTS {
            self.write_equations(module);
        } else {
            self.write_cases(module);
        }
    }

    /// The operands' codes side by side.
    fn packed(&self, codes: &[u32]) -> u32 {
        let fields = self.operands.iter().zip(codes);
        fields.fold(0, |all, (operand, code)| all << operand.bits | code)
    }

    /// The result as a lone operand resized, or its negation.
    fn wiring(&self, module: &mut Module) -> Option<String> {
        let ([operand], bits) = (&self.operands[..], self.result.bits) else {
            return None;
        };
        let forms = [(1, false), (1, true), (-1, false), (-1, true)];
        let (factor, is_signed) = forms.into_iter().find(|&(factor, is_signed)| {
            self.entries.iter().all(|(codes, &result)| {
                let code = i64::from(codes[0]);
                let sign = i64::from(is_signed) * (code >> (operand.bits - 1) << operand.bits);
                (factor * (code - sign)).rem_euclid(1 << bits) == i64::from(result)
            })
        })?;
        let minus = if factor < 0 { "-" } else { "" };
        Some(minus.to_owned() + &module.resized(operand, bits, is_signed))
    }

    fn write_sum(&self, module: &mut Module, terms: Vec<BTreeMap<u32, u32>>) {
        let mut parts = Vec::new();
        for (operand, term) in self.operands.iter().zip(terms) {
            let term = Table {
                operands: vec![operand.clone()],
                result: Signal::new(format!("{}_from_{operand}", self.result), self.result.bits),
                entries: term
                    .into_iter()
                    .map(|(code, value)| (vec![code], value))
                    .collect(),
            };
            parts.push(term.wiring(module).unwrap_or_else(|| {
                module.declare(&term.result);
                term.write(module, &[]);
                term.result.name
            }));
        }
        let sum = parts.join(" + ").replace("+ -", "- ");
        module.statement(&format!("assign {} = {sum};", self.result));
    }

    fn write_equations(&self, module: &mut Module) {
        let bits_of =
            |operand: &Signal| Vec::from_iter((0..operand.bits).map(|bit| operand.part(bit, 1)));
        let variables = Vec::from_iter(self.operands.iter().rev().flat_map(bits_of));
        let mut read = 0;
        for bit in (0..self.result.bits).rev() {
            let [off, on] = [0, 1].map(|level| {
                let entries = self.entries.iter();
                let entries = entries.filter(|&(_, result)| result >> bit & 1 == level);
                Vec::from_iter(entries.map(|(codes, _)| self.packed(codes)))
            });
            let [direct, inverse] =
                [(&on, &off), (&off, &on)].map(|(on, off)| cover(variables.len(), on, off));
            let is_inverse = literals(&inverse) < literals(&direct);
            let products = if is_inverse { inverse } else { direct };
            let written = products.iter().map(|product| {
                read |= product.mask;
                let used = (0..variables.len())
                    .rev()
                    .filter(|v| product.mask >> v & 1 == 1);
                let not = |v: usize| if product.value >> v & 1 == 1 { "" } else { "~" };
                let factors = Vec::from_iter(used.map(|v| format!("{}{}", not(v), variables[v])));
                match (factors.len(), products.len()) {
                    (0, _) => "1'b1".to_owned(),
                    (1, _) | (_, 1) => factors.join(" & "),
                    _ => format!("({})", factors.join(" & ")),
                }
            });
            let sum = match (Vec::from_iter(written).join(" | "), is_inverse) {
                (sum, _) if sum.is_empty() => "1'b0".to_owned(),
                (sum, true) => format!("~({sum})"),
                (sum, false) => sum,
            };
            module.statement(&format!("assign {} = {sum};", self.result.part(bit, 1)));
        }
        for operand in self.operands.iter().rev() {
            if read.trailing_ones() < operand.bits as u32 {
                module.drop_bits_of(operand);
            }
            read >>= operand.bits;
        }
    }

    /// A function, unlike an `always` block, is also evaluated where its operands are constant.
    fn write_cases(&self, module: &mut Module) {
        let function = Signal::new(format!("{}_of", self.result), self.result.bits);
        let arguments = self.operands.iter().enumerate();
        let arguments =
            Vec::from_iter(arguments.map(|(n, o)| Signal::new(format!("in{n}"), o.bits)));
        let inputs = Vec::from_iter(arguments.iter().map(|a| format!("input {}", a.declared())));
        put!(
            module,
            "function {}({});",
            function.declared(),
            inputs.join(", ")
        );
        put!(
            module,
            "  {}",
            cases(&self.entries, &arguments, &function, "  ")
        );
        let operands = Vec::from_iter(self.operands.iter().map(Signal::to_string)).join(", ");
        put!(
            module,
            "endfunction\nassign {} = {function}({operands});",
            self.result
        );
    }
}

/// Codes of the first operand that share a line, and the function of the others that they give.
struct CaseItem {
    labels: Vec<u32>,
    entries: Entries,
}

/// One statement that sets `target`. Its lines after the first start with `indent`.
fn cases(entries: &Entries, arguments: &[Signal], target: &Signal, indent: &str) -> String {
    let results = BTreeSet::from_iter(entries.values());
    if let (Some(&&result), 1) = (results.first(), results.len()) {
        return format!("{target} = {};", binary(target.bits, result));
    }
    let mut rows: BTreeMap<u32, Entries> = BTreeMap::new();
    for (codes, &result) in entries {
        rows.entry(codes[0])
            .or_default()
            .insert(codes[1..].to_vec(), result);
    }
    let mut groups: Vec<CaseItem> = Vec::new();
    for (code, row) in rows {
        let agrees = |other: &Entries| row.iter().all(|(k, v)| other.get(k).is_none_or(|o| o == v));
        match groups.iter_mut().find(|group| agrees(&group.entries)) {
            Some(group) => {
                group.labels.push(code);
                group.entries.extend(row);
            }
            None => groups.push(CaseItem {
                labels: vec![code],
                entries: row,
            }),
        }
    }
    let largest = (0..groups.len()).max_by_key(|&group| groups[group].labels.len());
    let default = groups.remove(largest.expect("a table has an entry"));
    let inner = format!("{indent}  ");
    let body = |row| cases(row, &arguments[1..], target, &inner);
    let mut text = format!("case ({})\n", arguments[0]);
    for CaseItem {
        labels: codes,
        entries: row,
    } in &groups
    {
        let labels = Vec::from_iter(
            codes
                .iter()
                .map(|code| format!("{}'d{code}", arguments[0].bits)),
        );
        text += &format!(
            "{}: {}\n",
            wrapped(&labels.join(", "), &inner, &inner),
            body(row)
        );
    }
    format!(
        "{text}{inner}default: {}\n{indent}endcase",
        body(&default.entries)
    )
}
