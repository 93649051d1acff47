import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyFolder, launch, ROOT } from "./support.ts";

test("a release that breaks a promise is refused, and leaves the baseline as it was", async () => {
  const clone = emptyFolder();
  for (const name of ["package.json", "released"]) {
    cpSync(join(ROOT, name), join(clone, name), { recursive: true });
  }
  const path = join(clone, "released/promises.json");
  const promises = JSON.parse(readFileSync(path, "utf8"));
  promises.names.command.push("launch --now");
  promises.names["database fixture"].push("0.0.1.json");
  writeFileSync(path, JSON.stringify(promises));

  const release = [process.execPath, join(ROOT, "scripts/release/main.ts")];
  const { code, output } = await launch(release, clone).ended;
  expect(output).toContain("The command launch --now was removed");
  expect(output).toContain("The database fixture 0.0.1.json was removed");
  expect(code).toBe(1);
  expect(readFileSync(path, "utf8")).toBe(JSON.stringify(promises));
});
