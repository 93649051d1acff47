import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, it, onTestFinished } from "vitest";

const ROOT = join(import.meta.dirname, "../..");

/** Runs one of the project's scripts in a scratch tree that holds only `files`. */
function run(script, files, ...args) {
  const cwd = mkdtempSync(join(tmpdir(), "hackdesk-lint-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(ROOT, script), ...args], {
    cwd,
    encoding: "utf8",
  });
  return { status, output: stdout + stderr };
}

const PASSED = { status: 0, output: "" };

const usingValue = (path) =>
  `import { value as other } from "${path}"; export const value = () => other;`;
const usingType = (path) =>
  `import type { value as other } from "${path}"; export let value: typeof other;`;

it("reports an import that points up a tier, unless it is of a type", () => {
  const check = (using) =>
    run("scripts/lint/imports.ts", {
      "src/core/kernel/low.ts": using("../features/teams/high.ts"),
      "src/core/features/teams/high.ts": "export const value = 1;",
    });
  expect(check(usingValue)).toEqual({
    status: 1,
    output:
      "src/core/kernel/low.ts imports src/core/features/teams/high.ts, which is in a higher tier\n",
  });
  expect(check(usingType)).toEqual(PASSED);
});

it.each(["src/core/features", "src/console/pages"])(
  "reports a cycle in %s, unless a type closes it",
  (parent) => {
    const check = (using) =>
      run("scripts/lint/imports.ts", {
        [`${parent}/door/a.ts`]: usingValue("../teams/b.ts"),
        [`${parent}/door/c.ts`]: "export const value = 1;",
        [`${parent}/teams/b.ts`]: using("../door/c.ts"),
      });
    const { status, output } = check(usingValue);
    expect(status).toBe(1);
    expect(output).toContain("Folders import each other");
    expect(output).toContain(`${parent}/teams/b.ts imports ${parent}/door/c.ts`);
    expect(check(usingType)).toEqual(PASSED);
  },
);

it.each(["src/api", "src/console/pages"])(
  "reports a folder of %s that the core lacks",
  (parent) => {
    const check = (name) =>
      run("scripts/lint/names.ts", {
        "src/core/features/door/a.ts": "",
        [`${parent}/${name}/a.ts`]: "",
      });
    expect(check("attendance")).toEqual({
      status: 1,
      output: `${parent}/attendance is not named after a folder of the core\n`,
    });
    expect(check("door")).toEqual(PASSED);
    expect(check("shared")).toEqual(PASSED);
  },
);

const lintSteps = (code) =>
  run(
    "node_modules/@biomejs/biome/bin/biome",
    {
      "biome.json": JSON.stringify({ plugins: ["steps.grit"] }),
      "steps.grit": readFileSync(join(ROOT, "scripts/lint/steps.grit"), "utf8"),
      "code.ts": code,
    },
    "lint",
    "code.ts",
  );

it.each([
  ["auditStep(ctx);", "This only builds a step"],
  ["await auditStep(ctx);", "This only builds a step"],
  ["isDue ? auditStep(ctx) : undefined;", "This only builds a step"],
  ["ids.map((id) => auditStep(ctx, id));", "This only builds a step"],
  ["export function audit(): Step { return step; }", "End the name of a function"],
  ["export const audit = (): Step => step;", "End the name of a function"],
])("reports %s", (code, message) => {
  expect(lintSteps(code)).toEqual({ status: 1, output: expect.stringContaining(message) });
});

it("passes a step that is well named and batched", () => {
  const code = "const auditStep = (): Step => step;\nawait db.batch([auditStep()]);";
  expect(lintSteps(code).status).toBe(0);
});
