import { copyFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import type { Page, TestInfo } from "@playwright/test";
import { DIST } from "./site.ts";

export async function copyOfCourse(info: TestInfo): Promise<string> {
  const file = info.outputPath("my course.html");
  await copyFile(new URL("offline.html", DIST), file);
  return pathToFileURL(file).href;
}

export async function typeInExercise(page: Page, ...lines: string[]): Promise<void> {
  const input = page.locator(".exercise").getByRole("textbox", { name: "Command" });
  for (const line of lines) {
    await input.fill(line);
    await input.press("Enter");
  }
}
