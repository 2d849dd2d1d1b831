/** The playground: it ties the editor and the address to the panels that follow them. */

import { readAddress, writeAddress } from "./address";
import { afterPause, download, find, settle, showDiagnostics } from "./dom";
import { Editor } from "./editor";
import { showBounds, showDelays, showFigures, showReport } from "./overview";
import { compilerShownIn } from "./progress";
import type { CatalogueEntry, Diagnostic, Subject, Summary } from "./protocol";
import { downloadRust, downloadVerilog, showValue } from "./results";
import { Stepper } from "./stepper";

const FIRST_SYSTEM = "eisenstein";

// Searches and figures have a worker of their own, so that they hold up nothing that is typed.
const quick = compilerShownIn(find("div", "quick-progress"));
const slow = compilerShownIn(find("div", "slow-progress"));

const [catalogueChoice, systemChoice] = [find("select", "catalogue"), find("select", "system")];
const expression = find("input", "expression");
let catalogue: CatalogueEntry[] = [];
let systemName = "";
/** Null while the editor's text has not compiled. */
let current: { subject: Subject; summary: Summary } | null = null;

const compileAfterPause = afterPause(compile);
const editor = new Editor(find("div", "editor"), (): void => {
  forget();
  compileAfterPause();
});
const stepper = new Stepper(
  quick,
  whenCompiled((): void => drawFigures()),
  share,
);

/** An action on the present system, after which the address is brought up to date. */
function whenCompiled(action: (subject: Subject, name: string) => void): () => void {
  return (): void => {
    if (current !== null) action(current.subject, current.summary.name);
    share();
  };
}

function share(): void {
  const { operator, operands } = stepper;
  const spec = editor.text;
  writeAddress({ spec, system: systemName, operator, operands, expression: expression.value });
}

/** What is shown stays, dimmed, until the new text has compiled. */
function forget(): void {
  current = null;
  quick.drop();
  slow.drop();
  setStale(true);
}

function setStale(isStale: boolean): void {
  for (const panel of document.querySelectorAll<HTMLElement>(".follows")) panel.inert = isStale;
}

function compile(): void {
  forget();
  const subject = { spec: editor.text, system: systemName };
  catalogueChoice.value = catalogue.find(({ spec }) => spec === subject.spec)?.name ?? "";
  settle(
    quick.ask("Deriving and proving the operators", subject, "summary"),
    (summary): void => show(subject, summary),
    (diagnostics): void => {
      remark(diagnostics, "error");
      share();
    },
  );
}

function remark(diagnostics: Diagnostic[], severity: "error" | "info"): void {
  editor.underline(diagnostics, severity);
  const list = find("ul", "spec-errors");
  list.classList.toggle("notes", severity === "info");
  showDiagnostics(list, diagnostics);
}

function show(subject: Subject, summary: Summary): void {
  current = { subject, summary };
  setStale(false);
  remark(summary.notes, "info");
  systemChoice.replaceChildren(...summary.systems.map((name: string) => new Option(name)));
  systemChoice.value = summary.name;
  find("label", "system-label").hidden = summary.systems.length === 1;
  showDelays(summary);
  stepper.setSystem(subject, summary);
  showValue(quick, subject);
  showBounds(slow, subject, summary);
  drawFigures();
  showReport(slow, subject);
  share();
}

function drawFigures(): void {
  if (current === null) return;
  find("button", "download-verilog").textContent = `Verilog of ${stepper.operator}`;
  showFigures(slow, current.subject, current.summary.name, stepper.operator);
}

function followAddress(): void {
  const shared = readAddress();
  systemName = shared.system;
  stepper.prefer(shared.operator, shared.operands);
  expression.value = shared.expression ?? expression.defaultValue;
  editor.text = shared.spec ?? catalogue.find(({ name }) => name === FIRST_SYSTEM)?.spec ?? "";
}

catalogueChoice.onchange = (): void => {
  const entry = catalogue.find(({ name }) => name === catalogueChoice.value);
  if (entry === undefined) return;
  // Operands of another system may mean nothing in this one.
  stepper.prefer(stepper.operator, []);
  editor.text = entry.spec;
};
systemChoice.onchange = (): void => {
  systemName = systemChoice.value;
  compile();
};
expression.oninput = afterPause(whenCompiled((subject) => showValue(quick, subject)));
find("input", "digits").oninput = expression.oninput;
find("input", "titles").onchange = drawFigures;
find("input", "all-rules").onchange = whenCompiled((subject) => showReport(slow, subject));
find("button", "download-spec").onclick = whenCompiled(({ spec }, name) =>
  download(`${name.toLowerCase()}.nsys`, spec),
);
find("button", "download-rust").onclick = whenCompiled((subject, name) =>
  downloadRust(slow, subject, name),
);
find("button", "download-verilog").onclick = whenCompiled((subject, name) =>
  downloadVerilog(slow, subject, name, stepper.operator),
);

settle(
  quick.catalogue(),
  (entries): void => {
    catalogue = entries;
    catalogueChoice.append(...entries.map(({ name }) => new Option(name)));
    window.onhashchange = followAddress;
    followAddress();
  },
  (diagnostics): void => remark(diagnostics, "error"),
);
