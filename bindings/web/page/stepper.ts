/** Stepping through one operation, digit by digit. */

import type { Compiler } from "./compiler";
import { afterPause, countIn, find, make, settle, showDiagnostics } from "./dom";
import { showMap, showResidual } from "./map";
import type { OperatorSummary, Steps, Subject, Summary } from "./protocol";
import { explain, showTape } from "./tape";

const PLAY_MILLISECONDS = 1100;
const REAL_OPERANDS = ["5/7", "7/11", "1/5", "4/13"];
const COMPLEX_OPERANDS = ["0.6 + 0.3i", "0.2 - 0.7i", "1/5", "i/3"];

export class Stepper {
  private readonly choice = find("select", "operator");
  private readonly slider = find("input", "position");
  private readonly playButton = find("button", "play");
  private system: { subject: Subject; summary: Summary } | null = null;
  private run: Steps | null = null;
  /** The names of the operands of `run`. */
  private names: string[] = [];
  private timer: number | undefined;

  /** The operator that is wanted, which a system may lack. */
  private wanted = "mul";
  /** The operands that the user or a link has given. The others suit the system. */
  private typed: (string | undefined)[] = [];

  constructor(
    private readonly compiler: Compiler,
    onOperator: () => void,
    private readonly onOperands: () => void,
  ) {
    this.choice.onchange = (): void => {
      this.wanted = this.choice.value;
      this.showOperands();
      onOperator();
    };
    find("input", "step-digits").oninput = afterPause(() => this.trace());
    this.slider.oninput = (): void => this.goTo(this.slider.valueAsNumber);
    find("button", "first").onclick = (): void => this.goTo(0);
    find("button", "back").onclick = (): void => this.goTo(this.position - 1);
    find("button", "next").onclick = (): void => this.goTo(this.position + 1);
    this.playButton.onclick = (): void => this.play(this.timer === undefined);
  }

  get operator(): string {
    return this.choice.value || this.wanted;
  }

  get operands(): string[] {
    const inputs = find("div", "operands").querySelectorAll("input");
    return Array.from(inputs, (input: HTMLInputElement) => input.value);
  }

  /** Takes effect with the next `setSystem`. */
  prefer(operator: string, operands: string[]): void {
    [this.wanted, this.typed] = [operator, operands];
  }

  setSystem(subject: Subject, summary: Summary): void {
    this.system = { subject, summary };
    const names = this.available.map(({ name }: OperatorSummary) => name);
    this.choice.replaceChildren(
      ...this.available.map(({ name, formula }) => new Option(`${name}: ${formula}`, name)),
    );
    if (names.includes(this.wanted)) this.choice.value = this.wanted;
    find("section", "stepper").hidden = names.length === 0;
    this.showOperands();
  }

  private get available(): OperatorSummary[] {
    return this.system?.summary.operators.filter(({ delay }) => delay !== null) ?? [];
  }

  private get operandNames(): string[] {
    return this.available.find(({ name }) => name === this.operator)?.operands ?? [];
  }

  private get position(): number {
    return this.slider.valueAsNumber;
  }

  private showOperands(): void {
    const examples = this.system?.summary.isReal ? REAL_OPERANDS : COMPLEX_OPERANDS;
    const retrace = afterPause((): void => {
      this.trace();
      this.onOperands();
    });
    const field = (name: string, index: number): HTMLElement => {
      const value = this.typed[index] ?? examples[index % examples.length] ?? "";
      const input = make("input", { value, spellcheck: false, autocapitalize: "off" });
      input.oninput = (): void => {
        this.typed[index] = input.value;
        retrace();
      };
      return make("label", {}, name, input);
    };
    find("div", "operands").replaceChildren(...this.operandNames.map(field));
    this.trace();
  }

  private trace(): void {
    const [names, digits] = [this.operandNames, countIn(find("input", "step-digits"))];
    if (this.system === null || names.length === 0) return;
    const [{ subject }, errors] = [this.system, find("ul", "step-errors")];
    settle(
      this.compiler.ask("Tracing", subject, "steps", this.operator, this.operands, digits),
      (run): void => {
        [this.run, this.names, this.slider.max] = [run, names, `${run.steps.length}`];
        showDiagnostics(errors, []);
        find("div", "run").hidden = false;
        showMap(run.svg);
        this.goTo(this.position);
      },
      (diagnostics): void => {
        this.play(false);
        showDiagnostics(errors, diagnostics);
        find("div", "run").hidden = true;
      },
    );
  }

  private goTo(position: number): void {
    this.play(false);
    this.show(position);
  }

  private show(wanted: number): void {
    if (this.run === null) return;
    const before = Number(this.slider.dataset.shown);
    this.slider.valueAsNumber = wanted;
    const { position, run, names } = this;
    this.slider.dataset.shown = `${position}`;
    find("output", "step-count").value = `Step ${position} of ${run.steps.length}`;
    showTape(run, names, position);
    explain(run, names, position);
    showResidual(run.steps.slice(0, position), position === before + 1);
  }

  private play(plays: boolean): void {
    window.clearInterval(this.timer);
    this.timer = undefined;
    this.playButton.textContent = plays ? "Pause" : "Play";
    if (!plays) return;
    const isAtEnd = (): boolean => this.position === Number(this.slider.max);
    this.show(isAtEnd() ? 1 : this.position + 1);
    this.timer = window.setInterval((): void => {
      this.show(this.position + 1);
      if (isAtEnd()) this.play(false);
    }, PLAY_MILLISECONDS);
  }
}
