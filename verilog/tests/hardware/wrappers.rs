//! Units behind a handshake, conversions and the sign. Each bench stalls both sides and checks every clock.

use numsys_compiler::Compiled;
use numsys_compiler::hardware::{Request, Wrapping, derive_wrapper};
use numsys_plan::hardware::IBig;
use numsys_plan::{OperandId, OperatorId};
use numsys_verilog::{Unit, Wrapped};

use crate::{compiled, listed, listed_spec, tools, words_unit};

/// The options whose letters are in `letters`: handshake, in, out, sign, and `t` to stop there.
fn options(letters: &str) -> Wrapping {
    Wrapping {
        handshake: letters.contains('h'),
        input_bits: letters.contains('i').then_some(7),
        converts_output: letters.contains('o'),
        gives_sign: letters.contains(['s', 't']),
        stops_at_sign: letters.contains('t'),
    }
}

/// A core, with all that wraps it.
struct Core<'a> {
    system: &'a Compiled,
    unit: Unit,
    operator: OperatorId,
    digits: usize,
    loaded: Vec<OperandId>,
}

impl<'a> Core<'a> {
    fn on_words(system: &'a Compiled, name: &str, digits: usize, loaded: &[usize]) -> Core<'a> {
        Core {
            system,
            unit: words_unit(system, name, digits, loaded),
            operator: system.system.operators.named(name).unwrap(),
            digits,
            loaded: loaded.iter().copied().map(OperandId).collect(),
        }
    }

    fn on_strings(
        system: &'a Compiled,
        name: &str,
        operator: OperatorId,
        digits: usize,
    ) -> Core<'a> {
        Core {
            system,
            unit: listed(name, operator).unit(digits),
            operator,
            digits,
            loaded: Vec::new(),
        }
    }

    fn wrapped(&self, letters: &str) -> Wrapped {
        let request = Request {
            operator: self.operator,
            digits: self.digits,
            loaded: &self.loaded,
        };
        let plan = derive_wrapper(
            self.system,
            request,
            &self.unit.result_digits(),
            options(letters),
        );
        Wrapped::new(&self.unit, plan.unwrap()).unwrap()
    }

    /// With each of the sets of options, it must be clean and pass its bench.
    fn pass(&self, sets: &str) {
        for letters in sets.split(' ') {
            let (unit, name) = (
                self.wrapped(letters),
                format!("{:?} with {letters}", self.unit),
            );
            if tools::has("verilator") {
                tools::lint(&name, &unit.design());
            }
            if let Some(verdict) = verdict(&unit.design_with_bench()) {
                assert!(verdict.starts_with("PASS"), "{name}: {verdict}");
            }
        }
    }
}

/// The line with which a bench ends, if there is a simulator.
fn verdict(text: &str) -> Option<String> {
    let (trace, has_passed) = tools::has("iverilog").then(|| tools::simulate(text))?;
    let word = if has_passed { "PASS" } else { "FAIL" };
    Some(
        trace
            .lines()
            .find(|line| line.contains(word))
            .unwrap_or(&trace)
            .to_owned(),
    )
}

#[test]
fn all_the_options_together_pass_on_either_datapath() {
    let binary = compiled(listed_spec("binary"));
    Core::on_words(&binary, "div", 6, &[]).pass("hit");
    Core::on_strings(&binary, "binary", OperatorId::MULTIPLY, 8).pass("hios");
}

#[test]
#[ignore = "slow"]
fn every_combination_passes() {
    let negative = compiled("system Test { base = -2; alphabet = -1..=1; }");
    let all = "h i o s t hi ho hs ht io is it os hio his hit hos ios hios";
    Core::on_words(&negative, "div", 5, &[]).pass(all);
    Core::on_words(&negative, "add", 6, &[]).pass("h i s ht hios");
}

#[test]
#[ignore = "slow"]
fn every_kind_of_core_passes() {
    let declared = "operator dot(a, b, p, q) = a*p + b*q; operator cubic(x, z) = x*x*x - z;";
    let golden = compiled(&format!(
        "system Test {{ base = (1 + sqrt(5))/2; alphabet = -1..=1; {declared} }}"
    ));
    Core::on_words(&golden, "dot", 9, &[2, 3]).pass("ht hios");
    Core::on_words(&golden, "cubic", 14, &[]).pass("hit");
    Core::on_words(&golden, "sqrt", 6, &[]).pass("hs io");
    Core::on_words(&golden, "div", 1, &[]).pass("ht hios");
    let [binary, penney] = ["binary", "penney"].map(|name| compiled(listed_spec(name)));
    Core::on_strings(&binary, "binary", OperatorId::DIVIDE, 6).pass("ht io");
    Core::on_strings(&penney, "penney", OperatorId::ADD, 4).pass("hio");
    for (statements, sets) in [
        ("base = pi; alphabet = -2..=2;", "hios"),
        ("base = 2; alphabet = 0..=2;", "ios"),
        ("base = 173i/100; alphabet = -1..=1;", "io"),
    ] {
        Core::on_words(
            &compiled(&format!("system Test {{ {statements} }}")),
            "mul",
            7,
            &[],
        )
        .pass(sets);
    }
}

#[test]
fn the_bench_exposes_a_faulty_handshake() {
    let binary = compiled(listed_spec("binary"));
    let text = Core::on_words(&binary, "mul", 4, &[])
        .wrapped("h")
        .design_with_bench();
    for (right, wrong, fault) in [
        ("booked != 3'd5", "booked != 3'd6", "FAIL"),
        ("booked != 3'd5", "booked != 3'd4", "is due in clock"),
        ("= !out_valid || out_ready;", "= 1'b1;", "FAIL"),
        (
            "= !out_valid || out_ready;",
            "= out_ready;",
            "nothing moves",
        ),
    ] {
        assert!(text.contains(right));
        let verdict = verdict(&text.replace(right, wrong));
        assert!(
            verdict.as_ref().is_none_or(|line| line.contains(fault)),
            "{wrong}: {verdict:?}"
        );
    }
}

/// Words go into a multiplier, its digits straight into a root, and words come out. Both ends stall at random.
const CHAIN: &str = r#"
module chain_tb;
  reg clk = 1'b0, rst = 1'b1, in_valid = 1'b0, out_ready = 1'b0;
  reg [6:0] x, y;
  wire in_ready, valid, ready, last, out_valid, out_complete;
  wire [2:0] digit;
  wire [TOP:0] root;
  integer seed = 1, got = 0;
  radix4_mul first (.clk(clk), .rst(rst), .in_valid(in_valid), .in_ready(in_ready), .x(x), .y(y),
      .out_valid(valid), .out_ready(ready), .out_last(last), .out_keep(), .result(digit));
  radix4_sqrt second (.clk(clk), .rst(rst), .in_valid(valid), .in_ready(ready), .in_last(last), .x(digit),
      .out_valid(out_valid), .out_ready(out_ready), .out_last(), .out_complete(out_complete),
      .out_value(root), .zero_radicand(), .negative_radicand());
  always #1 clk = !clk;
  always @(posedge clk) begin
    rst <= 1'b0;
    if (!rst && in_valid && in_ready) $display("in %0d %0d", $signed(x), $signed(y));
    if (!rst && (!in_valid || in_ready)) {in_valid, x, y} <= $random(seed);
    out_ready <= $random(seed) % 16 == 0;
    if (!rst && out_valid && out_ready) begin
      $display("out %0d %0d", out_complete, $signed(root));
      got = got + 1;
      if (got == 100) $finish;
    end
  end
  initial #100000 $finish;
endmodule
"#;

#[test]
fn two_units_chain_and_lose_nothing() {
    let radix4 = compiled(listed_spec("radix4"));
    let multiplier = Core::on_words(&radix4, "mul", 10, &[]).wrapped("hi");
    let root = Core::on_words(&radix4, "sqrt", 10, &[]).wrapped("ho");
    let input = multiplier.plan().input.as_ref().unwrap().port;
    let output = root.plan().output.as_ref().unwrap().port;
    if !tools::has("iverilog") {
        return;
    }
    let bench = CHAIN.replace("TOP", &(output.bits - 1).to_string());
    let (trace, _) = tools::simulate(&[multiplier.design(), root.design(), bench].concat());
    let lines = |start: &str| {
        let numbers =
            |line: &str| Vec::from_iter(line.split(' ').map(|word| word.parse::<i64>().unwrap()));
        Vec::from_iter(
            trace
                .lines()
                .filter_map(|line| line.strip_prefix(start))
                .map(numbers),
        )
    };
    let (sent, got) = (lines("in "), lines("out "));
    assert!(
        got.len() == 100 && (100..104).contains(&sent.len()),
        "{trace}"
    );
    for (words, result) in sent.iter().zip(&got) {
        let digits = words
            .iter()
            .map(|&word| multiplier.convert(&vec![word.into()]).unwrap());
        let product = multiplier.run(&Vec::from_iter(digits)).outcome.digits;
        assert_eq!(
            root.run(&[product]).value,
            Some(vec![IBig::from(result[1])])
        );

        // The root takes the product over 4^2, which 10 digits hold exactly.
        let radicand = (words[0] * words[1]) as f64 / 4f64.powi(input.fraction_bits as i32 + 2);
        let found = result[1] as f64 / 2f64.powi(output.fraction_bits as i32);
        assert_eq!(result[0] == 1, radicand > 0.0, "{words:?}");
        assert!(
            (found - radicand.max(0.0).sqrt()).abs() < 1e-5,
            "{words:?} gave {found}"
        );
    }
}

#[test]
fn the_header_scales_the_whole_of_a_sum() {
    let system = compiled(
        "system S { base = 2; alphabet = -1..=1; operator f(x, y, z) = x*y + z/3 + 1/5; }",
    );
    for (name, scaled) in [
        ("f", " (X * Y + 1/3 * Z + 1/5) * 2^"),
        ("sub", " (X - Y) * 2^"),
        ("mul", " X * Y * 2^"),
    ] {
        let text = Core::on_words(&system, name, 8, &[]).wrapped("o").design();
        assert!(text.contains(scaled), "{name}: {text}");
    }
}
