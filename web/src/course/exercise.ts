// Judges an exercise by reading the data after each line, over a connection of its own.
import type { KvConsole } from "../console/element.ts";
import type { Progress } from "./progress.ts";

/** As tutorials/page/exercise.go writes it. */
interface Probe {
  command: string;
  reply: string;
  range?: [number, number];
}

function holds({ reply, range }: Probe, actual: string): boolean {
  if (!range) return actual === reply;
  const value = Number(/^\(integer\) (-?\d+)$/.exec(actual)?.[1]);
  return value >= range[0] && value <= range[1];
}

export function startExercise(section: HTMLElement, progress: Progress): void {
  const terminal = section.querySelector("kv-console");
  const verdict = section.querySelector(".verdict");
  if (!terminal || !verdict) return;
  const name = section.dataset.name ?? "";
  const goals = [...section.querySelectorAll<HTMLElement>("[data-probes]")];
  const invitation = verdict.textContent;
  let judge: KvConsole | undefined;
  let round = 0;

  const show = (met: boolean[]) => {
    for (const [index, goal] of goals.entries()) goal.classList.toggle("met", met[index] === true);
    const count = met.filter(Boolean).length;
    const solved = count === goals.length;
    section.classList.toggle("solved", solved);
    if (solved) progress.add(name);
    const idle = progress.has(name) ? "You have solved this one before." : invitation;
    const text = solved ? "Solved. Well done!" : count > 0 ? `${count} of ${goals.length} goals met.` : idle;
    // Setting the same text again would make a screen reader repeat it.
    if (verdict.textContent !== text) verdict.textContent = text;
  };

  terminal.addEventListener("kv-reply", async () => {
    const own = ++round;
    // A paste gives many replies at once, and only the last is worth judging.
    await new Promise((resolve) => setTimeout(resolve, 30));
    if (own !== round || !terminal.isConnected) return;
    judge ??= connectBeside(terminal);
    const met = await Promise.all(goals.map(meets.bind(null, judge))).catch(() => []);
    if (own === round) show(met);
  });
  terminal.addEventListener("click", (event) => {
    if (!event.composedPath().some((node) => node instanceof Element && node.part.contains("reset"))) return;
    round++;
    show([]);
  });
  section.querySelector("details button")?.addEventListener("click", () => {
    terminal.reset();
    // With the line break, even one line is read as a page's, and may have a comment.
    terminal.enter(`${section.querySelector(".solution")?.textContent}\n`);
    terminal.scrollIntoView({ block: "nearest" });
  });
  show([]);
}

/** The reader's own connection may be inside MULTI, subscribed, or on another database. */
function connectBeside(terminal: KvConsole): KvConsole {
  const judge = document.createElement("kv-console");
  judge.hidden = true;
  judge.setAttribute("db", terminal.getAttribute("db") ?? "");
  terminal.after(judge);
  return judge;
}

async function meets(judge: KvConsole, goal: HTMLElement): Promise<boolean> {
  const probes: Probe[] = JSON.parse(goal.dataset.probes ?? "[]");
  const results = await Promise.all(probes.map(async (probe) => holds(probe, await judge.exec(probe.command))));
  return results.every(Boolean);
}
