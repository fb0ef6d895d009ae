// The playground's saved work: its controls, and its IndexedDB records as another program would reach them.
import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { expect } from "./fixtures.ts";

export const sample = (name: string) => readFile(new URL(`testdata/${name}`, import.meta.url));
export const notice = (page: Page) => page.locator("#notices");
export const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
export const open = (page: Page, buffer: Buffer) =>
  page.locator("input[type=file]").setInputFiles({ name: "mine.kvplay", mimeType: "application/octet-stream", buffer });

/** The file that pressing a button gives. */
export async function downloaded(page: Page, button: string): Promise<Buffer> {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFile(await download.path());
}

/** Bytes are given as an array of numbers. */
export type Records = [key: string | number, value: unknown][];

/** Gives the records, after putting `replacement` in their place if there is one. */
export function records(page: Page, replacement?: Records): Promise<Records> {
  return page.evaluate(async (replacement) => {
    const request = indexedDB.open(`kvplay ${location.pathname.replace(/[^/]*$/, "")}`);
    request.onupgradeneeded = () => request.result.createObjectStore("work");
    await new Promise((resolve) => request.addEventListener("success", resolve));
    const table = request.result.transaction("work", "readwrite").objectStore("work");
    if (replacement) table.clear();
    for (const [key, value] of replacement ?? []) table.put(Array.isArray(value) ? new Uint8Array(value) : value, key);
    const [keys, values] = [table.getAllKeys(), table.getAll()];
    await new Promise((resolve) => table.transaction.addEventListener("complete", resolve));
    request.result.close();
    return values.result.map((value, at) => [keys.result[at], value instanceof Uint8Array ? [...value] : value]);
  }, replacement) as Promise<Records>;
}

/** The head's text alone, which is quick however large the snapshot is. */
export function storedHead(page: Page): Promise<string | undefined> {
  return page.evaluate(async () => {
    const request = indexedDB.open(`kvplay ${location.pathname.replace(/[^/]*$/, "")}`);
    await new Promise((resolve) => request.addEventListener("success", resolve));
    const head = request.result.transaction("work").objectStore("work").get("head");
    await new Promise((resolve) => head.addEventListener("success", resolve));
    request.result.close();
    return head.result?.text;
  });
}

export async function saved(page: Page): Promise<void> {
  await expect(page.locator("#save-state")).toHaveText("Saved");
}

/** Waits until the stored work is a snapshot, with no line to run. */
export async function folded(page: Page): Promise<void> {
  const journal = async () => (await records(page)).filter(([key]) => typeof key === "number").join();
  await expect.poll(journal).toMatch(/^0,\w+ \[0,\[\["open",[^"]*$/);
}

/** Waits for the history too, which is written after the data. */
export async function savedWith(page: Page, line: string): Promise<void> {
  await saved(page);
  await expect.poll(async () => new Map(await records(page)).get("history")).toContain(line);
}
