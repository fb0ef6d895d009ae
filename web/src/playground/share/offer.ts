// Chooses the fullest link that fits.
import { writeFragment } from "../../console/link.ts";
import type { Seats } from "../../host/protocol.ts";
import { toCharacters } from "../../runtime/characters.ts";
import type { Clients } from "../clients.ts";
import { Reader } from "../data/reader.ts";
import type { Workspace } from "../workspace.ts";
import { MAX_CONTENT, readFragment } from "./fragment.ts";
import type { Data, Link } from "./link.ts";
import type { Recording } from "./recording.ts";

export interface Offer {
  /** How many the engine has, in all its databases. */
  keys: number;
  link: Link;
  fragment: string;
}

export async function makeOffer(
  recording: Recording,
  workspace: Workspace,
  clients: Clients,
): Promise<Offer | "nothing" | "too large"> {
  const keys = await countKeys(workspace);
  await workspace.engine?.checkpoint();
  const data = dataOf(workspace, clients);
  const { log, steps } = recording;
  if (keys === 0 && log?.length === 0 && steps?.steps.length === 0) return "nothing";
  const links: (Link | undefined)[] = [
    data && log && { steps: [], data, log },
    data && { steps: [], data },
    // Without the data that they started from, the steps would show something else.
    recording.wasLoaded ? undefined : steps,
  ];
  for (const link of links) {
    const fragment = link && (await writeFragment(link));
    // Reading it back applies the very limits that the visitor's page will.
    if (fragment && (await readFragment(fragment).catch(() => undefined))) return { keys, link, fragment };
  }
  return "too large";
}

async function countKeys({ engine }: Workspace): Promise<number> {
  const store = engine && (await new Reader(engine, 0).ask<[unknown, number[]]>(["?store"]).catch(() => undefined));
  return store?.[1].reduce((sum, size) => sum + size, 0) ?? 0;
}

/** Nothing if the journal was not folded, or its checkpoint is surely too large. */
function dataOf({ engine, skipped }: Workspace, { first, second }: Clients): Data | undefined {
  const [start, next] = engine?.journal?.changes ?? [];
  const from = start?.op === "open" && !next ? start.from : undefined;
  if (!engine || !from || from.snapshot.length > MAX_CONTENT) return undefined;
  const clients = [first, second].flatMap((terminal, index): Seats => {
    const id = new Map(from.clients).get(terminal?.client?.handle ?? 0);
    return id === undefined ? [] : [[index + 1, id]];
  });
  return { checkpoint: toCharacters(from.snapshot), clients, time: engine.now, skipped };
}
