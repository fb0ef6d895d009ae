import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";

/** What axe finds wrong within `scope`, a line for each element. */
export async function violations(page: Page, scope = "html"): Promise<string[]> {
  const results = await new AxeBuilder({ page }).setLegacyMode().include(scope).analyze();
  return results.violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}
