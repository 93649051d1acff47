import { globSync, readFileSync } from "node:fs";
import { ROUTES } from "../../src/api/routes.ts";
import { COMMANDS } from "../../src/cli/commands.ts";
import { settingNames } from "../../src/cli/settings-check.ts";
import { COMPATIBLE_APIS } from "../../src/compat/index.ts";
import { MERGE_TAGS } from "../../src/core/features/mail/merge-tags.ts";
import { TEMPLATES } from "../../src/core/features/mail/templates.ts";
import { BUILT_IN_ROLES } from "../../src/core/kernel/rights/built-in-roles.ts";
import { ALL_REFUSALS } from "../../src/core/manifests.ts";
import { STATUS_OF_KIND } from "../../src/http/failure.ts";
import { BINDINGS } from "../../src/platform/bindings.ts";
import { PRESETS } from "../../src/presets/index.ts";
import * as sdk from "../../src/sdk/index.ts";
import type { Promises } from "./promise-breaks.ts";

const commandLines = (): string[] =>
  Object.entries(COMMANDS).flatMap(([name, { usage }]) => [
    name,
    ...(usage.match(/--[\w-]+|FOLDER/g) ?? []).map((argument) => `${name} ${argument}`),
  ]);

/** The reach `all` includes `self`, so widening a grant removes no name. */
const builtInGrants = (): string[] =>
  Object.entries(BUILT_IN_ROLES).flatMap(([role, grants]) =>
    grants.flatMap(({ action, reach }) =>
      [reach, "self"].map((within) => `${role} ${action} (${within})`),
    ),
  );

export function currentPromises(databasesFolder: string): Promises {
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  const routes = [{ name: "native", routes: ROUTES }, ...COMPATIBLE_APIS].flatMap((api) =>
    api.routes.map(({ method, path, access }) => [`${method} ${path} (${api.name})`, access]),
  );
  const names = {
    refusal: ALL_REFUSALS.map(({ code, kind }) => `${code} (${STATUS_OF_KIND[kind]})`),
    setting: settingNames({ OIDC_PROVIDERS: "name" }),
    binding: BINDINGS,
    command: commandLines(),
    "package export": Object.keys(manifest.exports),
    "SDK export": Object.keys(sdk),
    "built-in grant": builtInGrants(),
    preset: PRESETS.map(({ name }) => name),
    "mail template": Object.keys(TEMPLATES),
    "merge tag": Object.keys(MERGE_TAGS),
    "database fixture": globSync("*.json", { cwd: databasesFolder }),
  };
  return {
    access: Object.fromEntries(routes),
    names: Object.fromEntries(
      Object.entries(names).map(([kind, listed]) => [kind, [...new Set(listed)].sort()]),
    ),
  };
}
