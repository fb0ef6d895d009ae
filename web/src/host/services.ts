// The worker's side of `Host.consult`. What a console needs only once the engine has loaded goes here, out of kvplay.js.
import { lastReply } from "../api/resp.ts";
import { completionsFor, type FindKeys, offersOf } from "../assist/completion.ts";
import { hintFor } from "../assist/hint.ts";
import { type SharedStep, writeFragment } from "../console/link.ts";
import type { Runtime } from "../runtime/runtime.ts";
import type { Executor } from "./executor.ts";
import type { CommandInfo, Page, Services } from "./protocol.ts";

/** The most keys that Tab offers. They are the newest. */
const OFFERED_KEYS = 50;

export function servicesOf(runtime: Runtime, executor: Executor): Services {
  // Read when first wanted, which is after the first reply.
  let commands: CommandInfo[] | undefined;
  const table = () => (commands ??= runtime.commands());
  const keysOf =
    (client: number): FindKeys =>
    (prefix) => {
      const pattern = `${prefix.replace(/[\\*?[]/g, "\\$&")}*`;
      const answer = executor.lookAs(client, { words: ["?keys", pattern, ""], from: 0, count: OFFERED_KEYS });
      const [, rows = []] = answer ? (lastReply(answer) as [number, [string | Uint8Array][]]) : [];
      return rows.map(([name]) => name);
    };
  const read = (page: Page) => runtime.readChain(page).at(-1)?.steps ?? [];
  const stepsOf = (page: Page) =>
    read(page)
      .filter((step) => step.command)
      .map(({ command, client }): SharedStep => (client ? ["second", command] : command));
  return {
    look: (query) => executor.look(query),
    read,
    table,
    commands: (page) => {
      const steps = read(page);
      return { lines: steps.map((step) => step.command).filter(Boolean), isOpen: steps.at(-1)?.isOpen };
    },
    assist: ({ line, columns, client = 0 }) => ({
      hint: hintFor(line, table(), columns),
      offers: offersOf(completionsFor(line, table(), keysOf(client))),
    }),
    link: ({ setup, example, typed, page }) => {
      const steps = [...stepsOf(setup), ...stepsOf(example), ...typed];
      const blocks = page ? runtime.readChain(page) : [];
      // What a console shows beside the commands would only make the link longer.
      for (const step of blocks.flatMap((block) => block.steps)) step.text = step.prompt = undefined;
      return writeFragment(blocks.length > 1 ? { steps, blocks } : { steps });
    },
  };
}
