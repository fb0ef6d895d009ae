import { expect } from "./fixtures.ts";
import { test } from "./inspector.ts";

test("memory is shown against maxmemory, with the keys that were evicted", async ({ page, inspector, terminal }) => {
  const gauge = page.getByRole("region", { name: "Memory" });
  await inspector.run("MSET a 1 b 2 c 3 d 4");
  await expect(inspector.names).toHaveCount(4);
  await expect(gauge).toBeHidden();
  await inspector.run("CONFIG SET maxmemory 500 maxmemory-policy allkeys-lru");
  await expect(gauge.getByRole("meter")).toHaveAttribute("aria-valuetext", "480 B of 500 B");
  await inspector.run("GET a", "SET e 5", "SET f 6");
  await expect(gauge).toContainText("2 keys evicted");
  await expect(gauge.getByRole("deletion")).toHaveText(["c", "b"]);
  await expect(gauge.getByTitle("Evicted by the last command")).toHaveText("c");
  await inspector.run("SET b again");
  await expect(gauge.getByRole("deletion")).toHaveText(["d", "c"]);
  await inspector.run("CONFIG SET maxmemory 1");
  await expect(gauge).toContainText("7 keys evicted");
  await terminal.button("Reset").click();
  await expect(gauge).toBeHidden();
});
