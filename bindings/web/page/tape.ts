/** The digits that have been read and written, and the words that explain a step. */

import { find, make } from "./dom";
import type { Pair, Step, Steps } from "./protocol";

const SIGNIFICANT_DIGITS = 6;

function typeset(text: string): string {
  return text.replaceAll("-", "−");
}

function shown([re, im]: Pair): string {
  const short = (part: number): string =>
    typeset(`${Number(part?.toPrecision(SIGNIFICANT_DIGITS))}`);
  // JSON has null for a value beyond the range of floating point.
  if (re === null || im === null) return "too large to show";
  return im === 0 ? short(re) : `${short(re)} ${im < 0 ? "−" : "+"} ${short(Math.abs(im))}i`;
}

/** A row for each operand and one for the result, with a column for each step. */
export function showTape(run: Steps, operands: string[], position: number): void {
  const row = (name: string, exponent: string, digits: (string | null)[]): HTMLElement => {
    const power = make("sup", {}, typeset(exponent));
    const cells = digits.map((digit: string | null, index: number): HTMLElement => {
      const time = index + 1 === position ? "now" : index < position ? "past" : "future";
      return make("td", { className: time }, make("span", {}, typeset(digit ?? "")));
    });
    return make("tr", {}, make("th", { scope: "row" }, `${name} = β`, power, " × 0."), ...cells);
  };
  const rows = operands.map((name: string, index: number): HTMLElement => {
    const digits = run.steps.map((step: Step) => step.read[index] ?? null);
    return row(name, run.operandExponents[index] ?? "", digits);
  });
  const result = row(
    "result",
    run.exponent,
    run.steps.map((step: Step) => step.digit),
  );
  result.className = "result";
  const tape = find("table", "tape");
  tape.replaceChildren(...rows, result);

  // The earliest column that leaves the present one in view stands next to the names.
  const frame = find("div", "tape-frame");
  const [names, ...columns] = Array.from(result.querySelectorAll<HTMLElement>("th, td"));
  const ahead = columns[Math.min(position, columns.length - 1)];
  if (names === undefined || ahead === undefined) return;
  const least = ahead.offsetLeft + ahead.offsetWidth - frame.clientWidth + names.offsetWidth;
  const first = columns.find((column: HTMLElement) => column.offsetLeft >= least) ?? ahead;
  frame.scrollLeft = first.offsetLeft - names.offsetWidth;
}

export function explain(run: Steps, operands: string[], position: number): void {
  const step = run.steps[position - 1];
  const line = (...parts: (Node | string)[]): HTMLElement => make("li", {}, ...parts);
  const strong = (text: string): HTMLElement => make("strong", {}, typeset(text));
  const lines: HTMLElement[] = [];
  if (step === undefined) {
    const lag = `The delay is ${run.delay}: the result has that many more places before its point.`;
    lines.push(
      line("Nothing has been read. Each step reads one digit of each operand."),
      line(lag),
    );
  } else {
    const read = step.read.map((digit: string, index: number) => `${digit} of ${operands[index]}`);
    lines.push(line("Reads ", strong(read.join(", ")), "."));
    if (step.digit === null) {
      lines.push(line("Writes nothing yet: it must first see how large the result can be."));
    } else {
      const residual = step.point === null ? "" : shown(step.point);
      const cause = "What was left grows by the base and takes in the new digits. The residual is ";
      if (residual) lines.push(line(cause, strong(residual), "."));
      lines.push(
        line("That selects ", strong(step.digit), ", which is written for good and taken away."),
        line("The result so far is ", strong(shown(step.soFar)), "."),
      );
    }
  }
  find("ol", "explanation").replaceChildren(...lines);
}
