import { hold } from "../../console/database.ts";
import { host } from "../../console/element.ts";
import type { Seats } from "../../host/protocol.ts";
import type { Clients } from "../clients.ts";
import { el } from "../dom.ts";
import { showNotice } from "../notices.ts";
import { describeLosses } from "../work/losses.ts";
import type { Workspace } from "../workspace.ts";
import { isSharedLink, readFragment } from "./fragment.ts";
import { type Data, type Entry, pastOf } from "./link.ts";
import type { Recording } from "./recording.ts";
import { replay } from "./replay.ts";
import { isScratch } from "./scratch.ts";

/** Opens the link in the page's address, if there is one, or says what is wrong with it. */
export async function openSharedLink(recording: Recording, workspace: Workspace, clients: Clients): Promise<void> {
  // A browser does not load a page again when only its fragment changes.
  addEventListener("hashchange", () => {
    if (isScratch || isSharedLink(location.hash)) location.reload();
  });
  if (!isScratch) return;
  const notify = (kind: "info" | "error", text: string) => {
    const home = el("a", "", ["Go to your own playground"], { href: location.pathname + location.search });
    return showNotice(kind, [el("p", "", [text]), home]);
  };
  const link = await readFragment(location.hash).catch((error: Error) => void notify("error", error.message));
  if (!link) return;
  const notice = notify(
    "info",
    "A shared link, in a scratch engine. Nothing here is saved, and your own work is untouched.",
  );
  const { data, log = [] } = link;
  const { database } = clients.first;
  const trouble = data
    ? database && (await hold(database, () => show(data, log, recording, workspace, clients)))
    : await engineLoaded().then(() => replay(link, workspace, clients));
  if (!trouble) return;
  notice.remove();
  notify("error", trouble);
}

/** Puts the data in the engine and the log in the consoles, and runs nothing. Gives what went wrong, if anything. */
async function show(
  data: Data,
  log: Entry[],
  recording: Recording,
  workspace: Workspace,
  clients: Clients,
): Promise<string | undefined> {
  await engineLoaded();
  if (data.clients.some(([side]) => side === 2)) clients.openSecond();
  const terminals = [clients.first, clients.second];
  const engine = workspace.open();
  const seats = terminals.flatMap(
    (terminal, index): Seats => (terminal?.client ? [[terminal.client.handle, index + 1]] : []),
  );
  const past = pastOf(data, host.now());
  workspace.lag = data.skipped - past.offset;
  const { refused, findings } = await engine.load(past, seats);
  if (refused) {
    workspace.lag = 0;
    return `This link's data was not opened: ${refused}`;
  }
  for (const terminal of terminals) terminal?.output.follow(true);
  for (const entry of log) {
    const output = terminals[entry[0] - 1]?.output;
    if (entry[1] === "command") output?.command(entry[3], entry[2]);
    else output?.text(entry[1], entry[2]);
    recording.print(entry);
  }
  if (log.some(([side]) => side === 2)) clients.second?.showPreamble("");
  const losses = describeLosses(findings);
  return losses && `This link was opened, but not whole. ${losses}`;
}

/** A load that failed can be tried again, so the link waits for one that works. */
function engineLoaded(): Promise<void> {
  return new Promise((resolve) => {
    const check = () => host.status.phase === "ready" && resolve();
    host.watchers.add(check);
    check();
  });
}
