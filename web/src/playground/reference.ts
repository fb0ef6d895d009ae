import { VERBATIM } from "../console/dom.ts";
import type { Host } from "../host/host.ts";
import type { CommandInfo } from "../host/protocol.ts";
import { counted } from "./data/format.ts";
import { button, el } from "./dom.ts";

/** The commands that hold every word of the query, with the best names first. */
function searchCommands(commands: CommandInfo[], query: string): CommandInfo[] {
  const words = query.toLowerCase().trim().split(/\s+/);
  const phrase = words.join(" ");
  const rank = (command: CommandInfo) => {
    const name = command.name.toLowerCase();
    if (name === phrase) return 0;
    if (name.startsWith(phrase)) return 1;
    if (groupName(command) === phrase) return 2;
    return name.includes(phrase) ? 3 : 4;
  };
  const fits = (command: CommandInfo) => {
    const text = `${command.name} ${command.syntax} ${command.summary} ${groupName(command)}`.toLowerCase();
    return words.every((word) => text.includes(word));
  };
  return commands.filter(fits).sort((a, b) => rank(a) - rank(b));
}

function groupName({ group }: CommandInfo): string {
  return group.replace(/[-_]/g, " ");
}

/** Fills `panel` with the command table, by family or by search. `write` puts text at the prompt. */
export function showReference(panel: HTMLElement, host: Host, write: (text: string) => void): void {
  const label = "Search the reference";
  const search = el("input", "", [], { type: "search", placeholder: label, "aria-label": label, ...VERBATIM });
  const status = el("output", "quiet");
  const results = el("div", "scroller");
  panel.append(el("div", "filters", [search, status]), results);

  let table: CommandInfo[] = [];
  const list = (commands: CommandInfo[]) =>
    el(
      "ul",
      "commands",
      commands.map((command) => entry(command, write)),
    );
  const family = (name: string) => {
    const members = table.filter((command) => groupName(command) === name);
    const details = el("details", "", [el("summary", "", [name, el("span", "quiet", [String(members.length)])])]);
    details.addEventListener("toggle", () => details.append(list(members)), { once: true });
    return details;
  };
  const show = () => {
    const found = searchCommands(table, search.value);
    status.value = table.length > 0 ? counted(found.length, "command") : "Waiting for the engine";
    if (search.value.trim()) results.replaceChildren(list(found));
    else results.replaceChildren(...[...new Set(found.map(groupName))].sort().map(family));
    results.scrollTop = 0;
  };
  search.addEventListener("input", show);
  // Each load may be of another build.
  let wasReady = false;
  const refresh = async () => {
    const hasLoaded = !wasReady && host.status.phase === "ready";
    wasReady = host.status.phase === "ready";
    if (!hasLoaded) return;
    table = (await host.consult("table", null)) ?? table;
    show();
  };
  host.watchers.add(refresh);
  show();
  refresh();
}

function entry({ name, syntax, summary, since, build }: CommandInfo, write: (text: string) => void): HTMLElement {
  const use = button("link", [name], () => write(`${name} `), { title: "Write it at the prompt" });
  const remark = build === "none" ? "Not available in a browser" : since && `Since ${since}`;
  return el("li", "", [
    el("code", "", [use, ` ${syntax}`]),
    el("p", "", [summary, " ", el("span", "quiet", [remark])]),
  ]);
}
