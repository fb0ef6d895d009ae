import { host, type KvConsole } from "../../console/element.ts";
import type { Shared, SharedStep } from "../../console/link.ts";
import type { Clients } from "../clients.ts";
import { el } from "../dom.ts";
import { showNotice } from "../notices.ts";
import type { Watcher, Workspace } from "../workspace.ts";
import { isSharedLink, readFragment } from "./fragment.ts";
import { isScratch } from "./scratch.ts";

/** Plays the link in the page's address, if there is one, or says what is wrong with it. */
export async function openSharedLink(workspace: Workspace, clients: Clients): Promise<void> {
  // A browser does not load a page again when only its fragment changes.
  addEventListener("hashchange", () => {
    if (isScratch || isSharedLink(location.hash)) location.reload();
  });
  if (!isScratch) return;
  const notify = (kind: "info" | "error", text: string) => {
    const home = el("a", "", ["Go to your own playground"], { href: location.pathname + location.search });
    showNotice(kind, [el("p", "", [text]), home]);
  };
  const shared = await readFragment(location.hash).catch((error: Error) => notify("error", error.message));
  if (!shared) return;
  notify("info", "A shared link, in a scratch engine. Nothing here is saved, and your own work is untouched.");
  await engineLoaded();
  await replay(shared, workspace, clients);
}

async function replay(link: Shared & { version: number }, workspace: Workspace, clients: Clients): Promise<void> {
  const { steps, blocks = [], version } = link;
  let wasReset = false;
  clients.first.chain = () => (wasReset ? [] : blocks);
  workspace.watchers.add({
    replaced: () => {
      wasReset ||= !workspace.engine;
    },
  });
  if (version === 1) host.origin = "link 1";
  for (const step of steps) {
    if (!wasReset) await perform(step, workspace, clients);
  }
  host.origin = undefined;
}

async function perform(step: SharedStep, workspace: Workspace, clients: Clients): Promise<void> {
  if (typeof step === "string") await send(step, clients.first, workspace);
  else if (step[0] === "second") await send(step[1], clients.openSecond(), workspace);
  else if (step[0] === "skip") workspace.skip(step[1]);
  else if (step[0] === "stop") (step[1] === 1 ? clients.first : clients.second)?.client?.interrupt();
  else clients.closeSecond();
}

/** Resolves once the line has its reply, or has blocked: a later step may be what ends the wait. */
function send(line: string, terminal: KvConsole, workspace: Workspace): Promise<void> {
  return new Promise((resolve) => {
    const done = () => {
      workspace.watchers.delete(watcher);
      resolve();
    };
    const watcher: Watcher = {
      changed: (change, { updates }) => {
        const handle = terminal.client?.handle;
        const isOurs = change.op === "run" && change.client === handle && change.line === line;
        if (isOurs && updates.some(({ client, state }) => client === handle && state.blocked)) done();
      },
    };
    workspace.watchers.add(watcher);
    terminal.exec(line).then(done, done);
  });
}

/** A load that failed can be tried again, so the steps wait for one that works. */
function engineLoaded(): Promise<void> {
  return new Promise((resolve) => {
    const check = () => host.status.phase === "ready" && resolve();
    host.watchers.add(check);
    check();
  });
}
