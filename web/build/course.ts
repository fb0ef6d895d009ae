// Builds the course and the manual, and then the service worker from all that dist/ then holds.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { join, sep } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import { releaseConstants } from "./release.ts";

const WORKER = "service-worker.js";
/** What neither the playground nor the course loads. */
const NOT_KEPT = /^(?:(?:cli|console|node)\.|offline\.html$|manual\b|service-worker\.js$|\.)|\.(?:d\.c?ts|cjs|gz|br)$/;
const ON_DEMAND = ["kvplay-full.wasm"];

/** Runs the `kvplay build` that was just bundled. */
function buildSite(...args: string[]): Promise<unknown> {
  return promisify(execFile)(process.execPath, ["dist/cli.js", "build", ...args]);
}

export async function writeCourse(): Promise<void> {
  const lessons = ["tutorials/lessons", "--title=kvplay course"];
  await rm("dist/tutorials", { recursive: true, force: true });
  await Promise.all([
    buildSite(...lessons, "--out=dist/offline.html", "--single-file"),
    buildSite(
      ...lessons,
      "--out=dist/tutorials",
      "--assets-url=../",
      "--script=../keep-offline.js",
      "--link=Playground=../",
      "--link=The course as one file=../offline.html",
    ),
  ]);
}

export async function writeManual(): Promise<void> {
  await rm("dist/manual", { recursive: true, force: true });
  await buildSite(
    "docs",
    "--title=kvplay manual",
    "--out=dist/manual",
    "--assets-url=../",
    "--link=Playground=../",
    "--link=Course=../tutorials/",
  );
}

/** Run it last. */
export async function writeServiceWorker(dist = "dist"): Promise<void> {
  const files: Record<string, string> = {};
  for (const name of (await readdir(dist, { recursive: true })).sort()) {
    const path = join(dist, name);
    if (NOT_KEPT.test(name) || !(await stat(path)).isFile()) continue;
    const hash = createHash("sha256").update(await readFile(path));
    files[encodeURI(name.replaceAll(sep, "/"))] = hash.digest("hex").slice(0, 12);
  }
  const { outputFiles } = await build({
    entryPoints: ["web/src/offline/service-worker.ts"],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    define: { ...(await releaseConstants()), FILES: JSON.stringify(files), ON_DEMAND: JSON.stringify(ON_DEMAND) },
  });
  await writeFile(join(dist, WORKER), outputFiles[0]?.contents ?? "");
}
