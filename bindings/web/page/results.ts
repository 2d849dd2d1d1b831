/** An expression's value, and the files to download. */

import type { Compiler } from "./compiler";
import { countIn, download, find, make, settle, showDiagnostics } from "./dom";
import type { Diagnostic, Evaluation, Subject } from "./protocol";

export function showValue(compiler: Compiler, subject: Subject): void {
  const [expression, digits] = [
    find("input", "expression").value,
    countIn(find("input", "digits")),
  ];
  const show = (lines: [string, string][], diagnostics: Diagnostic[]): void => {
    const entries = lines.flatMap(([term, text]) => [make("dt", {}, term), make("dd", {}, text)]);
    find("dl", "value").replaceChildren(...entries);
    showDiagnostics(find("ul", "value-errors"), diagnostics);
  };
  show([], []);
  if (expression.trim() === "") {
    compiler.drop("Evaluating");
    return;
  }
  settle(
    compiler.ask("Evaluating", subject, "evaluate", expression, digits),
    ({ digits, value, errorBound, hasReachedZeroLimit }: Evaluation): void => {
      const lines: [string, string][] = [
        ["Digits", digits],
        ["Value", value],
        ["Error", `at most ${errorBound}`],
      ];
      if (hasReachedZeroLimit) lines.push(["Note", "the value cannot be told from 0"]);
      show(lines, []);
    },
    (diagnostics): void => show([], diagnostics),
  );
}

export function downloadRust(compiler: Compiler, subject: Subject, system: string): void {
  save(`${system}.rs`, compiler.ask("Writing Rust", subject, "rust"));
}

export function downloadVerilog(
  compiler: Compiler,
  subject: Subject,
  system: string,
  operator: string,
): void {
  const digits = countIn(find("input", "unit-digits"));
  const text = compiler.ask("Writing Verilog", subject, "verilog", operator, digits);
  save(`${system}_${operator}.v`, text);
}

function save(name: string, text: Promise<string>): void {
  const errors = find("ul", "download-errors");
  showDiagnostics(errors, []);
  settle(
    text,
    (text): void => download(name.toLowerCase(), text),
    (diagnostics): void => showDiagnostics(errors, diagnostics),
  );
}
