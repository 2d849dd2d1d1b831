/** What the page and its workers say to each other. `src/` writes these shapes. */

export interface Diagnostic {
  message: string;
  help: string[];
  /** `source` is "spec", "expression", or the name of an operand. */
  place: { source: string; from: number; to: number; line: number; column: number } | null;
}

export interface OperatorSummary {
  name: string;
  formula: string;
  operands: string[];
  /** Exactly one of these two is null. */
  delay: number | null;
  refusal: string | null;
}

export interface Summary {
  name: string;
  systems: string[];
  isReal: boolean;
  notes: Diagnostic[];
  operators: OperatorSummary[];
}

/** A complex number, or a point of a figure. */
export type Pair = [number, number];

export interface Step {
  read: string[];
  digit: string | null;
  /** What Select sees. */
  point: Pair | null;
  mark: { residual: Pair; remainder: Pair } | null;
  /** The value of the result's digits up to here. */
  soFar: Pair;
}

export interface Steps {
  svg: string;
  delay: number;
  steps: Step[];
  operandExponents: string[];
  exponent: string;
}

export interface Evaluation {
  digits: string;
  value: string;
  errorBound: string;
  hasReachedZeroLimit: boolean;
}

export interface CatalogueEntry {
  name: string;
  spec: string;
}

export type FigureName = "select" | "fractions" | "covering" | "automaton";

/** The questions about one system. */
export interface Questions {
  summary(): Summary;
  bound(operator: string): { delay: number; isOptimal: boolean } | null;
  report(allRules: boolean): string;
  figure(figure: FigureName, operator: string, hasTitle: boolean): string;
  steps(operator: string, operands: string[], digits: number): Steps;
  evaluate(expression: string, digits: number): Evaluation;
  rust(): string;
  verilog(operator: string, digits: number): string;
}

/** A spec, and the name of the system that is meant if it has several. */
export interface Subject {
  spec: string;
  system: string;
}

/** Each names its subject, so a worker can be replaced at any time. */
export type Request =
  | { subject: Subject; question: keyof Questions; parameters: unknown[] }
  | { question: "catalogue" };

/** After `isBroken`, the worker cannot be trusted with another request. */
export type Reply = { answer: unknown } | { diagnostics: Diagnostic[]; isBroken: boolean };
