// Judges an exercise by reading the data after the reader's lines.
import { setText } from "../console/dom.ts";
import { examine, examineAtOnce, type Finding, showFinding } from "./goal.ts";
import { Judge } from "./judge.ts";
import type { Progress } from "./progress.ts";

const PASTE_REST_MS = 30;

export function startExercise(section: HTMLElement, progress: Progress): void {
  const terminal = section.querySelector("kv-console");
  const verdict = section.querySelector<HTMLElement>(".verdict");
  if (!terminal || !verdict) return;
  const name = section.dataset.name ?? "";
  const goals = [...section.querySelectorAll<HTMLElement>(".goals li")];
  const atOnce = goals.findIndex((goal) => "atOnce" in goal.dataset);
  const invitation = verdict.textContent;
  let judge: Judge | undefined;
  let findings: Finding[] = [];
  let timer: ReturnType<typeof setTimeout> | undefined;

  const show = (latest: Finding[]) => {
    findings = latest;
    for (const [index, goal] of goals.entries()) showFinding(goal, findings[index]);
    const count = findings.filter(({ isMet }) => isMet).length;
    const solved = count === goals.length;
    section.classList.toggle("solved", solved);
    if (solved) progress.add(name);
    const idle = progress.has(name) ? "You have solved this one before." : invitation;
    setText(verdict, solved ? "Solved. Well done!" : count > 0 ? `${count} of ${goals.length} goals met.` : idle);
  };
  const judgeAfter = async (line: string) => {
    const engine = terminal.client?.engine;
    if (!engine) return;
    const own = judge?.engine === engine ? judge : new Judge(engine);
    judge = own;
    const latest = await Promise.all(goals.map((goal) => examine(goal, own)));
    if (atOnce >= 0) latest[atOnce] = examineAtOnce(latest.slice(0, atOnce), line, findings[atOnce]);
    show(latest);
  };

  terminal.addEventListener("kv-reply", ({ detail: { line } }) => {
    clearTimeout(timer);
    // A paste gives many replies at once. Only the last is worth judging, unless a goal is about the steps between.
    if (atOnce >= 0) judgeAfter(line);
    else timer = setTimeout(judgeAfter, PASTE_REST_MS, line);
  });
  terminal.addEventListener("click", (event) => {
    if (event.composedPath().some((node) => node instanceof Element && node.part.contains("reset"))) show([]);
  });
  section.querySelector("details button")?.addEventListener("click", () => {
    terminal.reset();
    show([]);
    // With the line break, even one line is read as a page's, and may have a comment.
    terminal.enter(`${section.querySelector(".solution")?.textContent}\n`);
    terminal.scrollIntoView({ block: "nearest" });
  });
  show([]);
}
