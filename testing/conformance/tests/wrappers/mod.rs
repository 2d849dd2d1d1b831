//! The models of the conversions and of the sign around a unit, against the oracle.

mod conversions;
mod signs;

use numsys_compiler::hardware::{Request, Wrapping, derive, derive_wrapper};
use numsys_conformance::{Compiled, families, listed, oracle_of};
use numsys_oracle::{CATALOGUE, System};
use numsys_plan::OperatorId;
use numsys_verilog::{Unit, Wrapped};

/// A unit's last digit weighs about 2^−this of its first, so floating point judges it with bits to spare.
const BITS_OF_A_RESULT: f64 = 14.0;

/// A wrapped unit and its judge.
struct Subject {
    name: String,
    digits: usize,
    core: Unit,
    unit: Wrapped,
    oracle: System,
}

impl Subject {
    fn new(
        compiled: &Compiled,
        operator: OperatorId,
        digits: usize,
        wrapping: Wrapping,
    ) -> Subject {
        let whole = numsys_compiler::Compiled {
            system: compiled.system.clone(),
            derivation: compiled.derivation.clone(),
            parallel: None,
        };
        let request = Request {
            operator,
            digits,
            loaded: &[],
        };
        let core = Unit::on_binary_words(&whole.system, operator, derive(&whole, request).unwrap());
        let plan = derive_wrapper(&whole, request, &core.result_digits(), wrapping);
        let plan = plan.unwrap_or_else(|error| panic!("{core:?}: {error:?}"));
        Subject {
            name: format!("{core:?}"),
            digits,
            unit: Wrapped::new(&core, plan).unwrap(),
            core,
            oracle: oracle_of(&whole.system),
        }
    }

    /// |β|^`power`.
    fn weight(&self, power: i64) -> f64 {
        let (re, im) = self.oracle.base();
        re.hypot(im).powi(power as i32)
    }
}

/// The digits that give a result some [`BITS_OF_A_RESULT`] bits, if the system has the operator.
fn length(compiled: &Compiled, operator: OperatorId) -> Option<usize> {
    let bits_per_digit = compiled.derivation.geometry.modulus.middle().log2();
    let wanted = (BITS_OF_A_RESULT / bits_per_digit).ceil().min(40.0) as usize;
    Some(compiled.delay(operator)?.min(24) + wanted)
}

/// The catalogue and every family in the slow set, and otherwise these families.
fn systems(quick: &[&str]) -> Vec<Compiled> {
    let is_chosen = |compiled: &Compiled| {
        cfg!(feature = "slow") || quick.contains(&&*compiled.system.name.value)
    };
    let all = CATALOGUE.map(listed).into_iter().chain(families());
    let chosen = Vec::from_iter(all.filter(is_chosen));
    assert!(chosen.len() >= quick.len());
    chosen
}
