// Each module lies in dist/ three times: as it is, gzipped and in brotli. Many hosts compress no .wasm by themselves.

const GZIP_FIRST_BYTE = 0x1f;

/** The addresses to try for the module at `url`, best first. A site may have only the last. */
export function packedUrls(url: URL | string): URL[] {
  const suffixes = [".gz", ""];
  try {
    new DecompressionStream("brotli" as CompressionFormat);
    suffixes.unshift(".br");
  } catch {}
  return suffixes.map((suffix) => {
    const packed = new URL(url);
    packed.pathname += suffix;
    return packed;
  });
}

type Bytes = ReadableStream<Uint8Array<ArrayBuffer>>;

/** Goes by the bytes and not by the name, since a host may have unpacked the file, or packed it once more. */
export async function unpack(bytes: Bytes): Promise<Bytes> {
  const [probe, whole] = bytes.tee();
  const reader = probe.getReader();
  const first = (await reader.read()).value?.[0];
  reader.cancel().catch(() => {});
  // A module starts with a zero. Brotli has no mark of its own.
  if (!first) return whole;
  const format = first === GZIP_FIRST_BYTE ? "gzip" : "brotli";
  return unpack(whole.pipeThrough(new DecompressionStream(format as CompressionFormat)));
}
