// Takes a further few per cent off kvplay.js, which every reader of a page downloads.
import { readFile, writeFile } from "node:fs/promises";
import type { Plugin } from "esbuild";
import { minify } from "terser";

/**
 * Members that no code outside kvplay.js names, and so may be renamed: none is public, used on an object of the
 * browser's, or part of a message to the worker. One that is missing from here only costs bytes.
 */
export const INNER_NAMES =
  `advance alive answered attach canStop changed checkpointWatchers consult copy database discard dropQueue edit edited
  editor failure finished fold follow hasSelection holds isExample isFirst job lastStep leave members noted offer
  onAdd ownPrompt pageOf paste patience percent phase preamble preparation promptOf queue received restart restarted
  retract retry rewind setBusy settled showEditing showExample showHint showPreamble stalled started stateOf toolbar
  wantsCheckpoint warmUp watchers whenSettled`.split(/\s+/);

export const squeeze: Plugin = {
  name: "squeeze",
  setup(build) {
    build.onEnd(async ({ errors }) => {
      const { outfile } = build.initialOptions;
      if (!outfile || errors.length > 0) return;
      const { code = "" } = await minify(await readFile(outfile, "utf8"), {
        // Inlining more, or turning comparisons round, makes fewer bytes that compress worse.
        compress: { ecma: 2020, passes: 2, inline: 1, lhs_constants: false },
        mangle: { properties: { builtins: true, regex: new RegExp(`^(?:${INNER_NAMES.join("|")})$`) } },
      });
      await writeFile(outfile, code);
    });
  },
};
