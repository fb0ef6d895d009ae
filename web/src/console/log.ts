import type { Step } from "../host/protocol.ts";
import { isComment } from "./lines.ts";
import type { SessionView } from "./session.ts";
import type { View } from "./view.ts";

type Log = Pick<SessionView, "started" | "answered" | "received" | "noted">;

/** Writes what a session does in a view's log. `write` puts a line at the prompt. */
export function logIn({ output, input }: View, prompt: (step?: Step) => string, write: (line: string) => void): Log {
  return {
    started: ({ line, step, isFirst }) => {
      if (isFirst) output.clear(true);
      if (step && !isComment(line)) input.history.add(line);
      output.command(step && !line ? "" : prompt(step), step?.text ?? line);
    },
    answered: ({ kind, text, note, fix, line }, job) => {
      if (line && line !== job?.line) {
        output.retract();
        output.command(prompt(job?.step), line);
      }
      if (kind === "clear") output.clear();
      else if (kind !== "none") output.text(kind, text);
      output.text("note", note);
      if (fix) output.offer("fix", fix, () => write(fix));
    },
    received: ({ text, isError }, after) => {
      if (after) output.command(prompt(after), "");
      output.text(isError ? "error" : "reply", text);
    },
    noted: (text) => output.text("note", text),
  };
}
