import { copyText } from "../../console/clipboard.ts";
import type { SharedStep } from "../../console/link.ts";
import type { Clients } from "../clients.ts";
import { counted, duration } from "../data/format.ts";
import { button, el, find } from "../dom.ts";
import type { Workspace } from "../workspace.ts";
import type { Link } from "./link.ts";
import { makeOffer, type Offer } from "./offer.ts";
import type { Recording } from "./recording.ts";

const SHOWN = { lines: 200, chars: 300 };
const TOO_LARGE = "too large for a link, which holds 64,000 characters";

/** Makes the Share button open a dialog with the link, and with what is in it. `download` gives the work as a file. */
export function setUpShareDialog(
  recording: Recording,
  workspace: Workspace,
  clients: Clients,
  download: () => void,
): void {
  const dialog = el("dialog", "", [], { "aria-labelledby": "share-title" });
  document.body.append(dialog);
  find("#share").addEventListener("click", async () => {
    const offer = await makeOffer(recording, workspace, clients);
    const isWhole = offer === "nothing" || (offer !== "too large" && offer.link.log);
    dialog.replaceChildren(
      el("h2", "", ["Share your work"], { id: "share-title" }),
      ...contents(offer),
      el("div", "choices", [
        !isWhole && button(offer === "too large" ? "primary" : "", ["Download the file"], download),
        button("", ["Close"], () => dialog.close()),
      ]),
    );
    dialog.showModal();
  });
}

function contents(offer: Offer | "nothing" | "too large"): Node[] {
  if (offer === "nothing") {
    return [el("p", "", ["There is nothing to share yet. Run a few commands, and the link will show them."])];
  }
  if (offer === "too large") {
    const text = `This work is ${TOO_LARGE}. Send it as a file, which Open reads in any playground.`;
    return [el("p", "", [text], { role: "alert" })];
  }
  const link = new URL(offer.fragment, location.href).href;
  const field = el("input", "", [], { readonly: "", "aria-label": "Link", value: link });
  field.addEventListener("focus", () => field.select());
  const copy = button(
    "primary",
    ["Copy link"],
    async () => {
      copy.textContent = (await copyText(link, copy)) ? "Copied" : "Not copied";
    },
    { autofocus: "", "aria-live": "polite" },
  );
  const lines = list(offer.link);
  return [
    el("p", "", [`${explain(offer)} No server sees what a link holds.`]),
    ...(lines ? [el("pre", "", [lines], { tabindex: 0, role: "group", "aria-label": "What the link holds" })] : []),
    el("div", "filters", [field, copy]),
  ];
}

function explain({ link, keys }: Offer): string {
  const data = `your data as it is now (${counted(keys, "key")})`;
  if (link.log) return `The link shows what you see: ${data}, and this visit's commands and replies.`;
  if (link.data) return `The link has ${data}. The commands and replies are left out: they are ${TOO_LARGE}.`;
  const instead =
    "The link runs your commands again, so times and random picks may differ. The file has the data itself.";
  return `The data is left out: it is ${TOO_LARGE}. ${instead}`;
}

function list({ log = [], steps }: Link): string {
  const lines = [
    ...log.flatMap(([, kind, line, prompt]) => (kind === "command" ? `${prompt} ${line}` : [])),
    ...steps.map(describe),
  ];
  const shown = lines.slice(0, SHOWN.lines).map((line) => line.slice(0, SHOWN.chars));
  if (lines.length > shown.length) shown.push(`# and ${counted(lines.length - shown.length, "more step")}`);
  return shown.join("\n");
}

function describe(step: SharedStep): string {
  if (typeof step === "string") return `redis> ${step}`;
  if (step[0] === "second") return `second> ${step[1]}`;
  if (step[0] === "skip") return `# skip ${duration(step[1])}`;
  return step[0] === "stop" ? "# stop waiting" : "# close the second client";
}
