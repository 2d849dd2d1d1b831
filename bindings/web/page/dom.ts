/** Making and finding elements. Text only ever becomes a text node, and a figure an image. */

import { Dropped, Refusal } from "./compiler";
import type { Diagnostic } from "./protocol";

type Tags = HTMLElementTagNameMap;

export function find<Tag extends keyof Tags>(tag: Tag, id: string): Tags[Tag] {
  const found = document.querySelector(`${tag}#${id}`);
  if (found === null) throw new Error(`the page has no ${tag} #${id}`);
  return found as Tags[Tag];
}

export function make<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Tags[Tag]>,
  ...children: (Node | string)[]
): Tags[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** In an image, SVG can run no script and fetch nothing. */
export function imageOf(svg: string): string {
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  window.setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function showDiagnostics(list: HTMLElement, diagnostics: Diagnostic[]): void {
  const item = ({ message, help, place }: Diagnostic): HTMLElement => {
    const line = place?.source === "spec" ? `Line ${place.line}: ` : "";
    const column = place && !line ? `${place.source}, column ${place.column}: ` : "";
    const remedies = help.map((remedy) => make("span", { className: "help" }, `Help: ${remedy}`));
    return make("li", {}, line + column + message, ...remedies);
  };
  list.replaceChildren(...diagnostics.map(item));
}

/** Hands on an answer or the reasons for a refusal. A question that was dropped gives neither. */
export async function settle<Answer>(
  question: Promise<Answer>,
  onAnswer: (answer: Answer) => void,
  onRefusal: (diagnostics: Diagnostic[]) => void,
): Promise<void> {
  try {
    onAnswer(await question);
  } catch (reason: unknown) {
    if (reason instanceof Refusal) onRefusal(reason.diagnostics);
    else if (!(reason instanceof Dropped)) throw reason;
  }
}

/** How long typing must pause before the compiler is asked. */
const PAUSE_MILLISECONDS = 200;

export function afterPause(action: () => void): () => void {
  let timer: number | undefined;
  return (): void => {
    window.clearTimeout(timer);
    timer = window.setTimeout(action, PAUSE_MILLISECONDS);
  };
}

/** The integer in `input`, or the nearest that it allows. */
export function countIn(input: HTMLInputElement): number {
  const count = Math.round(input.valueAsNumber) || Number(input.defaultValue);
  return Math.min(Math.max(count, Number(input.min)), Number(input.max));
}
