// Grades an exercise, by comparing the file with the solution.

import { byId, element, failure, figure, headline, prose } from "./dom";
import type { Exercise } from "./examples";
import { Latest, TYPING_PAUSE_MS } from "./latest";
import type { Context, Graded } from "./protocol";
import { ask } from "./solver";

function grade({ report, figure: counterexample }: Graded): Node[] {
  if (report.verdict === "holds") return [headline("sat", "correct", "Your file has exactly the right models.")];
  if (!counterexample) {
    return [headline("unknown", "unknown", `No difference was found, but there is no proof: ${report.reason}.`)];
  }
  const fault = report.rejected_by === 0 ? "rejects this word, but should allow it" : "allows this word, but should not";
  return [headline("unsat", "not yet", `Your file ${fault}.`), figure(counterexample.html)];
}

export class GradePane {
  private readonly output = byId("grade", HTMLElement);
  private readonly latest = new Latest(this.output);

  update(context: Context, exercise: Exercise | undefined): void {
    const task = byId("task", HTMLElement);
    task.hidden = this.output.hidden = !exercise;
    if (!exercise) {
      this.output.replaceChildren();
      return this.latest.cancel();
    }
    task.replaceChildren(element("strong", "", `${exercise.title}. `), ...prose(exercise.summary));
    this.latest.start(TYPING_PAUSE_MS, async (signal) => {
      const errors = await ask(context, { kind: "errors" }, signal);
      if ("ok" in errors && errors.ok.length > 0) {
        return this.output.replaceChildren(headline("unknown", "not graded", "Fix the errors first."));
      }
      const reply = await ask(context, { kind: "grade", solution: exercise.solution }, signal);
      this.output.replaceChildren(...("ok" in reply ? grade(reply.ok) : [failure(reply)]));
    });
  }
}
