//! The names that a declared operator and its operands may not have.
//!
//! An operator's name becomes a Rust type and function, a Verilog module and a function of `eval`.
//! An operand's becomes a parameter and a port. So each must be free in all of those.

use heck::{ToSnakeCase, ToUpperCamelCase};
use numsys_plan::BUILT_IN;
use numsys_plan::reading::{Function, meaning};

use crate::parse::STATEMENTS;
use crate::scope::{BASE, KEYWORDS};

/// Of every edition, those that are only reserved included.
const RUST_KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

/// Those of Verilog-2005, and then those that SystemVerilog adds, which many tools reserve too.
const VERILOG_KEYWORDS: &str = "always and assign automatic begin buf bufif0 bufif1 case casex \
    casez cell cmos config deassign default defparam design disable edge else end endcase endconfig \
    endfunction endgenerate endmodule endprimitive endspecify endtable endtask event for force \
    forever fork function generate genvar highz0 highz1 if ifnone incdir include initial inout input \
    instance integer join large liblist library localparam macromodule medium module nand negedge \
    nmos nor noshowcancelled not notif0 notif1 or output parameter pmos posedge primitive pull0 \
    pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent rcmos real realtime reg release \
    repeat rnmos rpmos rtran rtranif0 rtranif1 scalared showcancelled signed small specify specparam \
    strong0 strong1 supply0 supply1 table task time tran tranif0 tranif1 tri tri0 tri1 triand trior \
    trireg unsigned use uwire vectored wait wand weak0 weak1 while wire wor xnor xor \
    accept_on alias always_comb always_ff always_latch assert assume before bind bins binsof bit \
    break byte chandle checker class clocking const constraint context continue cover covergroup \
    coverpoint cross dist do endchecker endclass endclocking endgroup endinterface endpackage \
    endprogram endproperty endsequence enum eventually expect export extends extern final \
    first_match foreach forkjoin global iff ignore_bins illegal_bins implements implies import \
    inside int interconnect interface intersect join_any join_none let local logic longint matches \
    modport nettype new nexttime null package packed priority program property protected pure rand \
    randc randcase randsequence ref reject_on restrict return s_always s_eventually s_nexttime \
    s_until s_until_with sequence shortint shortreal soft solve static string strong struct super \
    sync_accept_on sync_reject_on tagged this throughout timeprecision timeunit type typedef union \
    unique unique0 until until_with untyped var virtual void wait_order weak wildcard with within";

/// The first word that SystemVerilog adds to [`VERILOG_KEYWORDS`].
const FIRST_OF_SYSTEM_VERILOG: &str = "accept_on";

/// The ports of a Verilog unit, apart from its operands.
const PORTS: &str = "clk rst in_valid in_last result out_valid out_last exponent zero_divisor \
    zero_radicand negative_radicand";

/// The types and traits that a generated module defines or uses, apart from those of its operators.
const MODULE_TYPES: &str = "Digit DigitPlace Number Stream System Preprocessor Cow Option Some None \
    Result Ok Err";

/// The values of a generated module, which a parameter of the same name would be matched against.
const MODULE_VALUES: &str = "System Some None Ok Err PLAN CACHE DIGIT_INTEGERS";

/// Whether `name` is a keyword of Rust.
pub fn is_rust_keyword(name: &str) -> bool {
    is_among(name, RUST_KEYWORDS)
}

fn is_among(name: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

/// The Rust type of the operator `name`.
pub(crate) fn type_name(name: &str) -> String {
    name.to_upper_camel_case()
}

/// The Rust function of the operator `name`.
pub(crate) fn function_name(name: &str) -> String {
    name.to_snake_case()
}

/// Whether Rust and Verilog can both spell `name`.
pub(crate) fn is_portable(name: &str) -> bool {
    name.is_ascii() && name.starts_with(char::is_alphabetic)
}

/// What `name` already is, if that keeps it from naming an operator. Letter case does not matter.
pub(crate) fn operator_clash(name: &str) -> Option<String> {
    let (lower, function) = (name.to_lowercase(), function_name(name));
    let is_spelt = |test: &dyn Fn(&str) -> bool| test(name) || test(&lower) || test(&function);
    let is_same = |other: &str| other.eq_ignore_ascii_case(&type_name(name));
    let built_in = BUILT_IN.values.iter().find(|operator| {
        [
            &operator.keyword,
            &operator.abbreviation,
            &operator.type_name,
        ]
        .iter()
        .any(|other| is_same(other))
    });
    if let Some(operator) = built_in {
        return Some(format!("a name of the built-in {}", operator.noun));
    }
    if let Some(item) = MODULE_TYPES.split(' ').find(|item| is_same(item)) {
        return Some(format!("the name of `{item}` in the generated module"));
    }
    let is_keyword =
        |name: &str| KEYWORDS.contains(&name) || STATEMENTS.contains(&name) || name == "system";
    // SystemVerilog's own keywords, such as `cross` and `dist`, may name an operator, since the
    // name of its module starts with that of the system.
    let mut verilog_2005 =
        (VERILOG_KEYWORDS.split(' ')).take_while(|word| *word != FIRST_OF_SYSTEM_VERILOG);
    let clash = if is_spelt(&is_rust_keyword) {
        "a keyword of Rust"
    } else if verilog_2005.any(|word| word == lower || word == function) {
        "a keyword of Verilog"
    } else if is_spelt(&|name| Function::named(name).is_some()) || is_same("CubeRoot") {
        "a function that expressions can call"
    } else if is_spelt(&is_keyword) {
        "a keyword of the spec"
    } else if is_spelt(&|name| name == "e" || meaning(name, |_| false).is_some()) {
        "a value in expressions"
    } else {
        return None;
    };
    Some(clash.to_owned())
}

/// The same for an operand. It keeps its letter case in Rust and in Verilog, so `IF` is free.
pub(crate) fn operand_clash(name: &str) -> Option<&'static str> {
    let lower = name.to_lowercase();
    Some(match name {
        _ if is_rust_keyword(name) || name == "Self" => "a keyword of Rust",
        _ if is_among(name, VERILOG_KEYWORDS) => "a keyword of Verilog",
        _ if is_among(&lower, PORTS) => "a port of every Verilog unit",
        _ if is_among(name, MODULE_VALUES) => "a name in the generated module",
        _ if KEYWORDS.contains(&lower.as_str()) || lower == BASE => "a keyword of the spec",
        _ => return None,
    })
}
