// Writes FILE.gz or FILE.br beside a module, for hosts that do not compress it. `make dist` runs it for each.
import { existsSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { basename, extname } from "node:path";
import { brotliCompressSync, brotliDecompressSync, constants, gunzipSync, gzipSync } from "node:zlib";

/** docs/internals/modules.md gives the sizes and times behind the qualities. With a window of 24 a file may start as gzip does. */
function brotli(bytes: Buffer, name: string): Buffer {
  const quality = name.includes("-full.") ? 9 : 10;
  const params = { [constants.BROTLI_PARAM_QUALITY]: quality, [constants.BROTLI_PARAM_LGWIN]: 23 };
  return brotliCompressSync(bytes, { params });
}

const formats: Record<string, { pack: typeof brotli; unpack(bytes: Buffer): Buffer }> = {
  ".gz": { pack: (bytes) => gzipSync(bytes, { level: 9 }), unpack: gunzipSync },
  ".br": { pack: brotli, unpack: brotliDecompressSync },
};

function pack(target: string): void {
  const format = formats[extname(target)];
  if (!format) throw new Error(`${target} ends in none of ${Object.keys(formats).join(", ")}`);
  const module = readFileSync(target.slice(0, -extname(target).length));
  // Any edit to a Go file relinks every module, but most edits leave one of them as it was.
  const isCurrent = existsSync(target) && format.unpack(readFileSync(target)).equals(module);
  if (isCurrent) utimesSync(target, new Date(), new Date());
  else writeFileSync(target, format.pack(module, basename(target)));
}

for (const target of process.argv.slice(2)) pack(target);
