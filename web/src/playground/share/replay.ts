import { host, type KvConsole } from "../../console/element.ts";
import type { SharedStep } from "../../console/link.ts";
import { hasError } from "../../host/outcomes.ts";
import type { Clients } from "../clients.ts";
import type { Watcher, Workspace } from "../workspace.ts";
import type { Link } from "./link.ts";

const DIFFERS =
  "The link's last command did not go as it did for the sender, so the rest were not run. Ask for the work as a file.";

/** Runs a link's steps. Gives why it stopped short, if it did. */
export async function replay(
  { steps, blocks = [], failed, version }: Link & { version: number },
  workspace: Workspace,
  clients: Clients,
): Promise<string | undefined> {
  let wasReset = false;
  clients.first.chain = () => (wasReset ? [] : blocks);
  workspace.watchers.add({
    replaced: () => {
      wasReset ||= !workspace.engine;
    },
  });
  const errors = failed && new Set(failed);
  if (version === 1) host.origin = "link 1";
  try {
    for (const [index, step] of steps.entries()) {
      const reply = (await perform(step, workspace, clients)) ?? "";
      if (wasReset) break;
      if (errors && errors.has(index) !== hasError(reply)) return DIFFERS;
    }
    return undefined;
  } finally {
    host.origin = undefined;
  }
}

async function perform(step: SharedStep, workspace: Workspace, clients: Clients): Promise<string | undefined> {
  if (typeof step === "string") return send(step, clients.first, workspace);
  if (step[0] === "second") return send(step[1], clients.openSecond(), workspace);
  if (step[0] === "skip") workspace.skip(step[1]);
  else if (step[0] === "stop") (step[1] === 1 ? clients.first : clients.second)?.client?.interrupt();
  else clients.closeSecond();
  return undefined;
}

/** Gives the reply, or "" once the line has blocked: a later step may be what ends the wait. */
function send(line: string, terminal: KvConsole, workspace: Workspace): Promise<string> {
  return new Promise((resolve) => {
    const done = (reply = "") => {
      workspace.watchers.delete(watcher);
      resolve(reply);
    };
    const watcher: Watcher = {
      changed: (change, { updates }) => {
        const handle = terminal.client?.handle;
        const isOurs = change.op === "run" && change.client === handle && change.line === line;
        if (isOurs && updates.some(({ client, state }) => client === handle && state.blocked)) done();
      },
    };
    workspace.watchers.add(watcher);
    terminal.exec(line).then(done, () => done());
  });
}
