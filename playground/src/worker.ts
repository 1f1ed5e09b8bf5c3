// Runs the solver, one job at a time. The page cancels a job by ending the worker.

import { answer, initSync } from "../generated/solver.js";
import type { Done, Failure, Job, Judged, Reply } from "./protocol";

/** WebAssembly never gives memory back. */
const MOST_MEMORY_KEPT = 128 << 20;
const MOST_VIOLATIONS_OF_A_STATEMENT = 25;
const LONGEST_EXCERPT = 200;

let panic: string | undefined;
Object.assign(globalThis, { recordPanic: (message: string) => (panic = message) });

function failureOf(error: unknown): Failure {
  const message = panic ?? String(error);
  if (/call stack|recursion|out of bounds/i.test(message) && panic === undefined) {
    return { verdict: "unknown", reason: "the file nests too deeply for a browser" };
  }
  // A failed allocation traps without a panic.
  if (/unreachable$|unreachable executed|memory|allocat|capacity overflow/i.test(message)) {
    return { verdict: "unknown", reason: "out of memory" };
  }
  return { verdict: "error", reason: `internal error: ${message}` };
}

/** Keeps what the page can show, so that it never handles a million violations. */
function abridged(judged: Judged, log: Uint8Array): Judged {
  const counts = new Map<string, number>();
  const violations = judged.violations?.filter(({ statements }) => {
    const key = statements.map(({ file, line }) => `${file}:${line}`).join();
    const count = counts.get(key) ?? 0;
    counts.set(key, count + 1);
    return count < MOST_VIOLATIONS_OF_A_STATEMENT;
  });
  const isText = !log.subarray(0, 1024).includes(0);
  const lines = isText && violations?.length ? new TextDecoder().decode(log).split(/\r\n?|\n/) : [];
  const wanted = violations?.flatMap((violation) => violation.lines) ?? [];
  const excerpts = Object.fromEntries(wanted.map((line) => [line, lines[line - 1]?.slice(0, LONGEST_EXCERPT) ?? ""]));
  const { verdict, reason, notes } = judged;
  return { verdict, reason, notes, counts: judged.counts, violations, excerpts };
}

async function perform({ module, request, log }: Job): Promise<Done> {
  try {
    const { memory } = initSync({ module });
    const bytes = new Uint8Array((await log?.arrayBuffer()) ?? new ArrayBuffer(0));
    const reply: Reply<unknown> = JSON.parse(answer(JSON.stringify(request), bytes));
    if (log && "ok" in reply) reply.ok = abridged(reply.ok as Judged, bytes);
    return { reply, isSpent: memory.buffer.byteLength > MOST_MEMORY_KEPT };
  } catch (error) {
    const reason = "the log cannot be read; if it has changed, choose it again";
    return { reply: error instanceof DOMException ? { verdict: "error", reason } : failureOf(error), isSpent: true };
  }
}

addEventListener("message", async (event: MessageEvent<Job>) => postMessage(await perform(event.data)));
