/** The page's end of a worker. */

import type { CatalogueEntry, Diagnostic, Questions, Reply, Request, Subject } from "./protocol";

/** What the compiler said instead of an answer. */
export class Refusal extends Error {
  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics[0]?.message);
  }
}

/** The question was dropped, for a newer one or by the user. */
export class Dropped extends Error {}

interface Job {
  request: Request;
  /** A newer job on the same topic replaces it. */
  topic: string;
  resolve: (answer: unknown) => void;
  reject: (reason: Refusal | Dropped) => void;
}

/** A job that is no longer wanted gets this long to end, before its worker is replaced. */
const GRACE_MILLISECONDS = 250;

export class Compiler {
  private worker: Worker | null = null;
  private running: Job | null = null;
  private waiting: Job[] = [];
  private grace: number | undefined;

  /** `onWork` hears the topic of each job as it begins, and null when none is left. */
  constructor(private readonly onWork: (topic: string | null) => void) {}

  catalogue(): Promise<CatalogueEntry[]> {
    return this.submit("Loading the compiler", { question: "catalogue" });
  }

  /** `topic` says what is being done, in words for the user. */
  ask<Question extends keyof Questions>(
    topic: string,
    subject: Subject,
    question: Question,
    ...parameters: Parameters<Questions[Question]>
  ): Promise<ReturnType<Questions[Question]>> {
    return this.submit(topic, { subject, question, parameters });
  }

  /** Drops every job, or those on one topic. */
  drop(topic?: string): void {
    const isDropped = (job: Job): boolean => topic === undefined || job.topic === topic;
    for (const job of this.waiting.filter(isDropped)) job.reject(new Dropped());
    this.waiting = this.waiting.filter((job) => !isDropped(job));
    if (this.running !== null && isDropped(this.running)) {
      this.running.reject(new Dropped());
      this.grace ??= window.setTimeout(() => this.finish(true), GRACE_MILLISECONDS);
    }
  }

  private submit<Answer>(topic: string, request: Request): Promise<Answer> {
    this.drop(topic);
    return new Promise<unknown>((resolve, reject) => {
      this.waiting.push({ request, topic, resolve, reject });
      if (this.running === null) this.begin();
    }) as Promise<Answer>;
  }

  private begin(): void {
    this.running = this.waiting.shift() ?? null;
    this.onWork(this.running?.topic ?? null);
    if (this.running === null) return;
    this.worker ??= this.newWorker();
    this.worker.postMessage(this.running.request);
  }

  private newWorker(): Worker {
    const worker = new Worker("worker.js", { type: "module" });
    worker.onmessage = (event: MessageEvent<Reply>): void => this.receive(event.data);
    worker.onerror = (): void => {
      const message = "the compiler could not be loaded";
      this.receive({ diagnostics: [{ message, help: [], place: null }], isBroken: true });
    };
    return worker;
  }

  private receive(reply: Reply): void {
    if ("answer" in reply) this.running?.resolve(reply.answer);
    else this.running?.reject(new Refusal(reply.diagnostics));
    this.finish("isBroken" in reply && reply.isBroken);
  }

  private finish(replacesWorker: boolean): void {
    window.clearTimeout(this.grace);
    this.grace = undefined;
    if (replacesWorker && this.worker !== null) {
      this.worker.onmessage = null;
      this.worker.terminate();
      this.worker = null;
    }
    this.begin();
  }
}
