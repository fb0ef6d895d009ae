// Work as a file: a line that names the format, a sealed line, and the snapshot.
import {
  checkFormat,
  damaged,
  FORMAT,
  type Summary,
  seal,
  snapshotOf,
  summarise,
  toRows,
  toWork,
  Unreadable,
  unseal,
  type Work,
} from "./format.ts";

const MAGIC = "kvplay-work ";
const SNAPSHOT_MAGIC = "KVPLAY";
const NEWLINE = 10;
const MAX_BYTES = 1 << 30;

export function writeFile({ past, client, history, format = FORMAT }: Work): Blob {
  const contents = seal({ ...summarise(past, client), history, journal: toRows(past.changes) });
  const snapshot = (snapshotOf(past) ?? "") as BlobPart;
  return new Blob([`${MAGIC}${format}\n${contents}\n`, snapshot], { type: "application/octet-stream" });
}

/** Also takes what the JavaScript API's `snapshot()` returns. */
export async function readFile(file: Blob): Promise<Work> {
  const start = await file.slice(0, MAGIC.length).text();
  const isSnapshot = start.startsWith(SNAPSHOT_MAGIC);
  if (!isSnapshot && start !== MAGIC) throw new Unreadable("it is not a file that kvplay saved");
  if (file.size > MAX_BYTES) throw new Unreadable("it is larger than 1 GiB");
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (isSnapshot) {
    const summary = { client: 0, offset: 0, cost: 0, snapshot: bytes.length };
    return toWork(FORMAT, summary, [["open", Date.now(), 0, []]], bytes, []);
  }
  let at = MAGIC.length;
  const nextLine = () => {
    const end = bytes.indexOf(NEWLINE, at);
    if (end < 0) throw damaged("it is cut short");
    const line = new TextDecoder().decode(bytes.subarray(at, end));
    at = end + 1;
    return line;
  };
  const format = checkFormat(Number(nextLine()));
  const contents = unseal<Summary & { journal: unknown; history: unknown }>(nextLine(), "its journal");
  return toWork(format, contents, contents.journal, bytes.slice(at), contents.history);
}
