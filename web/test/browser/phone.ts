import type { Page } from "@playwright/test";

export const PHONE = { hasTouch: true, isMobile: true, viewport: { width: 375, height: 667 } };

/** The texts on the page, and in its consoles, that end in an ellipsis for want of room. */
export function cutTexts(page: Page): Promise<string[]> {
  return page.locator("body *").evaluateAll((all) =>
    all
      .filter((element) => element.scrollWidth > element.clientWidth)
      .filter((element) => getComputedStyle(element).textOverflow === "ellipsis")
      .map((element) => element.textContent ?? ""),
  );
}
