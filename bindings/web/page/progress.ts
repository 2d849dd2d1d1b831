/** The line that says what a compiler is doing, and for how long it has. */

import { Compiler } from "./compiler";
import { make } from "./dom";

const TICK_MILLISECONDS = 100;

/** A compiler whose work shows in `line`, with a button that stops it. */
export function compilerShownIn(line: HTMLElement): Compiler {
  const [words, clock] = [make("span", { role: "status" }), make("span", { className: "clock" })];
  const stop = make("button", { type: "button" }, "Stop");
  line.append(make("progress", { ariaLabel: "Working" }), words, clock, stop);
  let timer: number | undefined;

  const compiler = new Compiler((topic: string | null): void => {
    window.clearInterval(timer);
    line.classList.toggle("busy", topic !== null);
    words.textContent = topic === null ? "" : `${topic}…`;
    clock.textContent = "";
    if (topic === null) return;
    const start = performance.now();
    timer = window.setInterval((): void => {
      clock.textContent = `${((performance.now() - start) / 1000).toFixed(1)} s`;
    }, TICK_MILLISECONDS);
  });
  stop.onclick = (): void => compiler.drop();
  return compiler;
}
