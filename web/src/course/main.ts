// The entry of dist/site.js, the script of every site that `kvplay build` makes.
import { startExercise } from "./exercise.ts";
import { closeContents, showProgress } from "./navigation.ts";
import { Progress } from "./progress.ts";
import { provideAssets, startRouter } from "./single-file.ts";

const progress = new Progress(document.documentElement.dataset.site ?? "", () => showProgress(progress));

function startPage(): void {
  const exercise = document.querySelector<HTMLElement>("main .exercise");
  if (exercise) startExercise(exercise, progress);
}

showProgress(progress);
addEventListener("hashchange", closeContents);
if (document.getElementById("kvplay-worker")) {
  provideAssets();
  startRouter(startPage);
} else {
  startPage();
}
