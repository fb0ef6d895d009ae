// The entry of the playground, dist/index.html.
import { defineConsole, host } from "../console/element.ts";
import { scriptUrl } from "../host/assets.ts";
import { Clients } from "./clients.ts";
import { setUpClock } from "./clock.ts";
import { IndexList } from "./data/indexes.ts";
import { DataPanel } from "./data/panel.ts";
import { find } from "./dom.ts";
import { showExamples } from "./examples.ts";
import { offerOtherClient } from "./other-client.ts";
import { setUpPhone } from "./phone.ts";
import { showReference } from "./reference.ts";
import { sampleCards } from "./samples.ts";
import { setUpShareDialog } from "./share/dialog.ts";
import { openSharedLink } from "./share/open.ts";
import { Recording } from "./share/recording.ts";
import { isScratch } from "./share/scratch.ts";
import { setUpTabs } from "./tabs.ts";
import { showWelcome } from "./welcome.ts";
import { Keeper } from "./work/keeper.ts";
import { Workspace } from "./workspace.ts";

defineConsole(scriptUrl());

const clients = new Clients();
const terminal = clients.first;
const workspace = new Workspace(host, terminal.getAttribute("db") ?? "");
const showTab = setUpTabs(find('[role="tablist"]'));

/** Not on a touch screen, where a keyboard would rise over the page. */
function focusPrompt(): void {
  if (!matchMedia("(pointer: coarse)").matches) terminal.focus({ preventScroll: true });
}

function play(transcript: string): void {
  showTab("keys");
  terminal.enter(transcript);
  // A sample's card is about to be hidden, which would leave the keyboard nowhere.
  focusPrompt();
}

const indexes = new IndexList(play);
new DataPanel(host, workspace, indexes).refresh();
setUpClock(workspace);
offerOtherClient(workspace, clients);
showExamples(find("#examples"), play);
for (const place of ["#no-keys", "#samples"]) find(place).append(sampleCards(play, (name) => indexes.has(name)));
showReference(find("#reference"), host, (text) => terminal.write(text));
const recording = new Recording(workspace, clients);
const keeper = new Keeper(host, terminal, workspace, recording);
setUpShareDialog(recording, workspace, clients, () => keeper.download());
setUpPhone();
if (!isScratch) showWelcome(terminal, play);

// People come to this page to use the engine, so it does not wait for them to act.
terminal.load();
focusPrompt();
openSharedLink(recording, workspace, clients);
