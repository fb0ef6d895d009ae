/** Firefox puts the question to the reader. Other browsers decide by themselves. */
const WOULD_PROMPT = /\bGecko\/\d/.test(navigator.userAgent);

let hasAsked = false;

/** Asks the browser, once a visit, not to delete this site's storage of its own accord. */
export function askToPersist(): void {
  if (hasAsked || WOULD_PROMPT) return;
  hasAsked = true;
  // Pages on plain HTTP have no `storage`.
  navigator.storage?.persist?.().catch(() => {});
}
