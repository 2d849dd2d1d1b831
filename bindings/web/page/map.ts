/** The residual, moving over the figure of Select. The compiler gives every coordinate. */

import { find, imageOf } from "./dom";
import type { Pair, Step } from "./protocol";

/** How many earlier residuals stay visible. */
const TRAIL = 12;
const MOVE_MILLISECONDS = 700;

function part(id: string): SVGElement {
  return find("div", "map").querySelector(`#${id}`) as SVGElement;
}

function path(points: Pair[]): string {
  return points.map(([x, y]: Pair, index: number) => `${index ? "L" : "M"}${x} ${y}`).join("");
}

function translation([x, y]: Pair): string {
  return `translate(${x}px, ${y}px)`;
}

export function showMap(svg: string): void {
  find("img", "map-figure").src = imageOf(svg);
  part("overlay").setAttribute("viewBox", /viewBox="([^"]*)"/.exec(svg)?.[1] ?? "");
}

/** Shows the last of `steps`. If it has just been taken, the residual moves there. */
export function showResidual(steps: Step[], moves: boolean): void {
  const marks = steps.flatMap((step: Step) => step.mark ?? []);
  const [earlier, mark] = [marks.at(-2), steps.at(-1)?.mark];
  part("overlay").style.visibility = mark ? "visible" : "hidden";
  if (!mark) return;

  const trail = marks.slice(-TRAIL - 1, -1).map(({ residual }) => `${path([residual])}h0`);
  part("trail").setAttribute("d", trail.join(""));
  part("growth").setAttribute("d", earlier ? path([earlier.remainder, mark.residual]) : "");
  const takesDigit = path([mark.residual]) !== path([mark.remainder]);
  part("subtraction").setAttribute("d", takesDigit ? path([mark.residual, mark.remainder]) : "");
  part("residual").style.transform = translation(mark.residual);
  part("remainder").style.transform = translation(mark.remainder);

  if (!moves || !earlier || window.matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const stops = [earlier.residual, earlier.remainder, mark.residual];
  const timing = { duration: MOVE_MILLISECONDS, easing: "ease-in-out" };
  part("residual").animate({ transform: stops.map(translation) }, timing);
  for (const id of ["subtraction", "remainder"])
    part(id).animate({ opacity: [0, 0, 0, 1] }, timing);
}
