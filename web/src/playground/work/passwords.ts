/** A password comes early in its line, and a line may be megabytes long. */
const READ_CHARS = 2000;
const WITH_PASSWORD = [
  /(^|>|\b(hello|migrate|\w+-cli)\b.*\s)\s*["']?auth2?["']?\s/is,
  /\bacl["']?\s+["']?setuser\b/i,
  /\bconfig["']?\s+["']?set\b.*\b(requirepass|masterauth)\b/is,
  /-cli\s(.*\s)?(-a|--pass|-u\s+\S*@\S*)(\s|$)/s,
];

/** Whether a line may hold a password, and so is never written down. It errs towards yes. */
export function holdsPassword(line: string): boolean {
  const start = line.slice(0, READ_CHARS);
  return WITH_PASSWORD.some((pattern) => pattern.test(start));
}
