// The worker's side of `Host.consult`. What a console needs only once the engine has loaded goes here, out of kvplay.js.
import { completionsFor } from "../assist/completion.ts";
import { hintFor } from "../assist/hint.ts";
import { type SharedStep, writeFragment } from "../console/link.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { CommandInfo, Page, Services } from "./protocol.ts";

export function servicesOf(runtime: Runtime, commands: CommandInfo[]): Services {
  const read = (page: Page) => runtime.readChain(page).at(-1)?.steps ?? [];
  const stepsOf = (page: Page) =>
    read(page)
      .filter((step) => step.command)
      .map(({ command, client }): SharedStep => (client ? ["second", command] : command));
  return {
    read,
    assist: (line) => ({ hint: hintFor(line, commands), completions: completionsFor(line, commands) }),
    link: ({ setup, example, typed, page }) => {
      const steps = [...stepsOf(setup), ...stepsOf(example), ...typed];
      const blocks = page ? runtime.readChain(page) : [];
      // What a console shows beside the commands would only make the link longer.
      for (const step of blocks.flatMap((block) => block.steps)) step.text = step.prompt = undefined;
      return writeFragment(blocks.length > 1 ? { steps, blocks } : { steps });
    },
  };
}
