// Hands tasks to workers, and ends those that are cancelled or overdue.

import type { Context, Done, Job, Reply, Results, Task } from "./protocol";

/** A cancelled job may finish within this time, which is cheaper than a new worker. */
const GRACE_MS = 40;
/** The solver keeps its own limit, unless it is stuck in a step that cannot be interrupted. */
const OVERTIME_MS = 2000;
const MOST_IDLE = 3;

const compiled = fetch("solver.wasm").then(async (response) => {
  if (!response.ok) throw new Error(`solver.wasm: ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
});
const spawn = () => new Worker("worker.js", { type: "module" });
const idle = [spawn()];

function run(job: Job, signal: AbortSignal): Promise<Reply<unknown>> {
  const worker = idle.pop() ?? spawn();
  if (idle.length === 0) idle.push(spawn());
  return new Promise((resolve) => {
    const finish = ({ reply, isSpent }: Done) => {
      clearTimeout(timer);
      signal.removeEventListener("abort", cancel);
      worker.onmessage = worker.onerror = null;
      if (isSpent || idle.length >= MOST_IDLE) worker.terminate();
      else idle.push(worker);
      resolve(reply);
    };
    const stop = (reason: string) => finish({ reply: { verdict: "unknown", reason }, isSpent: true });
    let timer = setTimeout(() => stop("timeout"), job.request.seconds * 1000 + OVERTIME_MS);
    const cancel = () => {
      clearTimeout(timer);
      timer = setTimeout(() => stop("interrupted"), GRACE_MS);
    };
    signal.addEventListener("abort", cancel);
    worker.onmessage = (event: MessageEvent<Done>) => finish(event.data);
    worker.onerror = () => stop("the solver's worker failed");
    worker.postMessage(job);
  });
}

/** Rejects once the signal aborts, so that no one sees an answer about an older text. */
export async function ask<T extends Task>(
  context: Context,
  task: T,
  signal: AbortSignal,
  log?: Blob,
): Promise<Reply<Results[T["kind"]]>> {
  const module = await compiled.catch((error: unknown) => String(error));
  signal.throwIfAborted();
  if (typeof module === "string") return { verdict: "error", reason: `the solver did not load: ${module}` };
  const reply = await run({ module, request: { ...context, task }, log }, signal);
  signal.throwIfAborted();
  return reply as Reply<Results[T["kind"]]>;
}
