import type { Clients } from "./clients.ts";
import type { Workspace } from "./workspace.ts";

/** Under a line that was refused because its client is listening, offers to take it to the other client. */
export function offerOtherClient(workspace: Workspace, clients: Clients): void {
  workspace.watchers.add({
    changed: (change, { updates }) => {
      if (change.op !== "run" || !updates[0]?.outcome?.needsOtherClient) return;
      const isFirst = change.client === clients.first.client?.handle;
      const terminal = isFirst ? clients.first : clients.second;
      const label = `Take this line to the ${isFirst ? "second" : "first"} client`;
      const move = () => (isFirst ? clients.openSecond() : clients.first).write(change.line);
      // Watchers hear of a reply before its console has shown it.
      terminal?.addEventListener("kv-reply", () => terminal.output.offer("other", label, move), { once: true });
    },
  });
}
