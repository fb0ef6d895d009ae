import { isCommand, isComment, type Line } from "./lines.ts";
import type { Output } from "./output.ts";

/** Shows an example before the engine has read it. `prompt` is for the commands that have none, or with `isForced` for all. */
export function showAsWritten(output: Output, text: string, lines: Line[], prompt: string, isForced: boolean): void {
  const hasPrompts = lines.some((line) => line.prompt);
  const indent = new RegExp(`^[ \\t]{0,${/([ \t]*)\S/.exec(text)?.[1]?.length ?? 0}}`);
  let reply = "";
  let isFirst = true;
  const showReply = () => {
    const shown = reply.replace(/^\n+/, "").trimEnd();
    output.text(shown.startsWith("(error)") ? "error" : "reply", shown);
    reply = "";
  };
  for (const line of lines) {
    const body = line.text.replace(indent, "").trimEnd();
    const isBare = !line.prompt && body && (isFirst || (!hasPrompts && isCommand(body) && /^\S+ |^[A-Z]/.test(body)));
    if (line.prompt || isBare || isComment(body)) {
      showReply();
      if (body) output.command((!isForced && line.prompt) || prompt, body);
      isFirst &&= isComment(body);
    } else {
      reply += `${body}\n`;
    }
  }
  showReply();
}
