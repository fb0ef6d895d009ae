import { ReplyError } from "../../api/contract.ts";
import { quote } from "../../assist/quoting.ts";
import { setText } from "../../console/dom.ts";
import { button, type Child, el, find, redraw, styled } from "../dom.ts";
import { caption, row, shown, table } from "../draw/parts.ts";
import { typeBadge } from "../draw/types.ts";
import { type Bytes, counted, exact, identity, memory, readable } from "./format.ts";
import { pairs, type Reader, record } from "./reader.ts";

const MOST_INDEXES = 20;
const HUES: Record<string, number> = { TEXT: 250, TAG: 140, NUMERIC: 55, GEO: 182, GEOSHAPE: 182, VECTOR: 280 };

/** The parts of FT.INFO that are shown. Each array is a map's keys and values in turn. */
interface Info {
  index_name: Bytes;
  index_definition: unknown[];
  attributes: unknown[][];
  num_docs: number;
  num_terms: number;
  total_index_memory_sz_mb: number;
  "Index Errors": unknown[];
}

interface Attribute {
  identifier: Bytes;
  attribute: Bytes;
  type: string;
  flags: string[];
  WEIGHT?: number;
  dim?: number;
  distance_metric?: string;
}

/** The Indexes tab, which is there only while the engine has a search index. */
export class IndexList {
  readonly #tab = find("#indexes-tab");
  readonly #play: (line: string) => void;
  #names: Bytes[] = [];

  constructor(play: (line: string) => void) {
    this.#play = play;
  }

  /** Reads the indexes, and returns the function that draws them. */
  async load(reader: Reader): Promise<() => void> {
    const names = await reader.ask<Bytes[]>(["FT._LIST"]).catch((error) => {
      if (error instanceof ReplyError) return []; // The core build has no search.
      throw error;
    });
    const infos = await Promise.all(
      names.slice(0, MOST_INDEXES).map((name) => reader.ask<unknown[]>(["FT.INFO", name])),
    );
    return () => this.#show(names, infos.map(record<Info>));
  }

  clear(): void {
    this.#show([], []);
  }

  has(name: string): boolean {
    return this.#names.includes(name);
  }

  #show(names: Bytes[], infos: Info[]): void {
    const total = names.length;
    this.#names = names;
    if (total === 0 && this.#tab.ariaSelected === "true") find("#keys-tab").click();
    this.#tab.hidden = total === 0;
    setText(find("#index-count"), exact(total));
    redraw(find("#indexes"), [
      ...infos.map((info) => this.#card(info)),
      total > infos.length && caption(`And ${exact(total - infos.length)} more, which FT._LIST names.`),
    ]);
  }

  #card(info: Info): HTMLElement {
    const { index_name: name, num_docs, num_terms, total_index_memory_sz_mb: megabytes } = info;
    const { key_type, prefixes, filter } = record<{ key_type: string; prefixes: Bytes[]; filter?: Bytes }>(
      info.index_definition,
    );
    const search = () => this.#play(`FT.SEARCH ${quote(name)} * LIMIT 0 3`);
    const scope =
      prefixes.map((prefix) => `${readable(prefix)}*`).join(" ") + (filter ? ` if ${readable(filter)}` : "");
    const sizes = [counted(num_docs, "document"), counted(num_terms, "term"), memory(megabytes * 2 ** 20)];
    return el("section", "search-index", [
      el("div", "title", [
        el("h2", "", [shown(name, 100)]),
        typeBadge(key_type === "JSON" ? "ReJSON-RL" : "hash"),
        el("code", "quiet", [shown(scope, 200)]),
        button("", ["Search"], search, { "data-id": identity(name), "aria-label": `Search ${readable(name)}` }),
      ]),
      caption(sizes.join(" · ")),
      failures(info["Index Errors"]),
      table("", ["Field", "Type", "Details"], info.attributes.map(record<Attribute>).map(fieldRow)),
    ]);
  }
}

function failures(flat: unknown[]): Child {
  const [count = 0, reason = "", key = ""] = pairs<string, Bytes | number>(flat).map(([, value]) => value);
  if (count === 0) return false;
  const text = `${counted(Number(count), "write")} could not be indexed. The last, to `;
  return el("p", "caption failures", [text, el("code", "", [shown(key as Bytes)]), ": ", shown(reason as Bytes)]);
}

function fieldRow({ identifier, attribute, type, flags, WEIGHT = 1, dim, distance_metric }: Attribute): HTMLElement {
  const details = [
    identity(identifier) !== identity(attribute) && readable(identifier),
    WEIGHT !== 1 && `weight ${exact(WEIGHT)}`,
    dim !== undefined && `${counted(dim, "dimension")}, ${distance_metric}`,
    ...flags.filter((flag) => flag !== "UNF").map((flag) => flag.toLowerCase()),
  ];
  const badge = styled(el("span", "badge", [type.toLowerCase()]), "--hue", HUES[type] ?? 250);
  return row([el("code", "", [shown(attribute, 100)]), badge, details.filter(Boolean).join(", ")]);
}
