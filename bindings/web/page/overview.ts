/** What the compiler found: the delays, the figures and the report. */

import type { Compiler } from "./compiler";
import { download, find, imageOf, make, settle } from "./dom";
import type { Diagnostic, FigureName, OperatorSummary, Subject, Summary } from "./protocol";

const FIGURES: { name: FigureName; heading: string }[] = [
  { name: "select", heading: "Select" },
  { name: "fractions", heading: "The set T of all fractions" },
  { name: "covering", heading: "The covering that makes it on-line" },
  { name: "automaton", heading: "The rules for a divisor" },
];

function sentence(diagnostics: Diagnostic[]): string {
  return diagnostics.map((diagnostic) => diagnostic.message).join("\n");
}

export function showDelays(summary: Summary): void {
  const row = ({ name, formula, delay, refusal }: OperatorSummary): HTMLElement => {
    const cells =
      refusal === null
        ? [make("td", { className: "delay" }, `${delay}`), make("td", { className: "bound" })]
        : [make("td", { colSpan: 2, className: "refusal" }, refusal)];
    const heading = make("th", { scope: "row" }, name);
    return make("tr", {}, heading, make("td", {}, make("code", {}, formula)), ...cells);
  };
  find("tbody", "delays").replaceChildren(...summary.operators.map(row));
}

/** Fills in the table of `showDelays`. */
export function showBounds(compiler: Compiler, subject: Subject, summary: Summary): void {
  summary.operators.forEach(({ name }: OperatorSummary, index: number): void => {
    const cell = find("tbody", "delays").rows[index]?.querySelector(".bound");
    if (!cell) return;
    settle(
      compiler.ask(`Seeking a lower bound for ${name}`, subject, "bound", name),
      (bound): void => {
        const least = bound === null ? "no bound known" : `at least ${bound.delay}`;
        cell.textContent = bound?.isOptimal ? "optimal" : least;
        cell.classList.toggle("optimal", bound?.isOptimal === true);
      },
      (diagnostics): void => cell.replaceChildren(sentence(diagnostics)),
    );
  });
}

export function showReport(compiler: Compiler, subject: Subject): void {
  const report = find("pre", "report");
  const allRules = find("input", "all-rules").checked;
  settle(
    compiler.ask("Writing the report", subject, "report", allRules),
    (text): void => report.replaceChildren(text),
    (diagnostics): void => report.replaceChildren(sentence(diagnostics)),
  );
}

export function showFigures(
  compiler: Compiler,
  subject: Subject,
  system: string,
  operator: string,
): void {
  const hasTitle = find("input", "titles").checked;
  const figures = FIGURES.map(({ name, heading }): HTMLElement => {
    const frame = make("div", { className: "frame", tabIndex: 0, ariaLabel: heading });
    const caption = make("figcaption", {}, make("h3", {}, heading));
    settle(
      compiler.ask(`Drawing “${heading}”`, subject, "figure", name, operator, hasTitle),
      (svg): void => {
        frame.append(make("img", { src: imageOf(svg), alt: `${heading}, for ${system}` }));
        const onclick = (): void => download(`${system}-${name}.svg`, svg);
        const ariaLabel = `Download “${heading}” as SVG`;
        caption.append(make("button", { type: "button", onclick, ariaLabel }, "SVG"));
      },
      (diagnostics): void => frame.replaceWith(make("p", {}, sentence(diagnostics))),
    );
    return make("figure", { id: `figure-${name}` }, caption, frame);
  });
  find("div", "figures").replaceChildren(...figures);
}
