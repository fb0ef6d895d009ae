// The entry of dist/site.js, the script of every site that `kvplay build` makes.
import { startExercise } from "./exercise.ts";
import { closeContents, revealCurrent, showProgress } from "./navigation.ts";
import { Progress } from "./progress.ts";
import { startRouter } from "./router.ts";
import { provideAssets } from "./single-file.ts";

const progress = new Progress(document.documentElement.dataset.site ?? "", () => showProgress(progress));

function startPage(): void {
  const exercise = document.querySelector<HTMLElement>("main .exercise");
  if (exercise) startExercise(exercise, progress);
}

showProgress(progress);
revealCurrent();
document.querySelector(".contents")?.addEventListener("toggle", revealCurrent);
addEventListener("hashchange", closeContents);
if (document.getElementById("kvplay-worker")) {
  provideAssets();
  startRouter(startPage);
} else {
  startPage();
}
