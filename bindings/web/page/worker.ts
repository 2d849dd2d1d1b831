/** The compiler, off the page's thread. It answers one request at a time. */

import initialise, { catalogue, Loaded } from "../generated/numsys_web.js";
import type { Reply, Request, Subject } from "./protocol";

const ready = initialise({ module_or_path: new URL("numsys.wasm", self.location.href) });

let last: { subject: Subject; loaded: Loaded } | null = null;

function load(subject: Subject): Loaded {
  if (last?.subject.spec !== subject.spec || last.subject.system !== subject.system) {
    const loaded = new Loaded(subject.spec, subject.system);
    last?.loaded.free();
    last = { subject, loaded };
  }
  return last.loaded;
}

function answer(request: Request): string {
  if (request.question === "catalogue") return catalogue();
  const loaded = load(request.subject);
  return Reflect.apply(loaded[request.question], loaded, request.parameters);
}

async function reply(request: Request): Promise<Reply> {
  try {
    await ready;
    return { answer: JSON.parse(answer(request)) };
  } catch (thrown: unknown) {
    // The interpreter throws text. Anything else comes from the browser, as when memory runs out.
    if (typeof thrown === "string") return { diagnostics: JSON.parse(thrown), isBroken: false };
    const message = `the compiler stopped: ${String(thrown)}`;
    return { diagnostics: [{ message, help: [], place: null }], isBroken: true };
  }
}

self.onmessage = async (event: MessageEvent<Request>): Promise<void> => {
  self.postMessage(await reply(event.data));
};
