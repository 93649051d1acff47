import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "smol-toml";
import * as z from "zod";
import { Failure } from "./failure.ts";
import { readText } from "./text-file.ts";

const binding = <Name extends string, Shape extends z.ZodRawShape>(name: Name, shape: Shape) =>
  z.looseObject({ binding: z.literal(name), ...shape });

const route = z.union([
  z.string(),
  z.looseObject({ pattern: z.string(), custom_domain: z.boolean().optional() }),
]);

export type Route = z.output<typeof route>;

export type Domain = Exclude<Route, string>;

export const isDomain = (route: Route): route is Domain =>
  typeof route !== "string" && route.custom_domain === true;

const optional = z.string().optional();

/** What the commands rely on in `wrangler.toml`. The rest is wrangler's business. */
const configSchema = z.looseObject({
  name: z.string(),
  main: z.string(),
  vars: z.record(z.string(), z.unknown()).default({}),
  assets: z.looseObject({ directory: z.string() }),
  compatibility_flags: z.array(z.string()).default([]),
  observability: z
    .looseObject({ enabled: z.boolean().optional(), logs: z.looseObject({}).optional() })
    .optional(),
  workers_dev: z.boolean().optional(),
  route: route.optional(),
  routes: z.array(route).optional(),
  d1_databases: z.tuple([
    binding("DB", {
      database_name: z.string(),
      database_id: optional,
      migrations_dir: z.string(),
      jurisdiction: optional,
    }),
  ]),
  kv_namespaces: z.tuple([binding("KV", { id: optional })]),
  r2_buckets: z.tuple([
    binding("FILES", {
      bucket_name: z.string(),
      preview_bucket_name: optional,
      jurisdiction: optional,
    }),
  ]),
  queues: z.looseObject({
    producers: z.tuple([binding("JOBS", { queue: z.string() })]),
    consumers: z.tuple([z.looseObject({ queue: z.string() })]),
  }),
  send_email: z.array(z.looseObject({ name: z.string() })).default([]),
  triggers: z.looseObject({ crons: z.array(z.string()) }),
});

/** The folder that a command runs in: a clone, or what `hackdesk init` wrote. */
export interface Project {
  root: string;
  configPath: string;
  config: z.output<typeof configSchema>;
  migrationsFolder: string;
}

export function openProject(root: string = process.cwd()): Project {
  const configPath = join(root, "wrangler.toml");
  if (!existsSync(configPath)) {
    throw new Failure(`There is no wrangler.toml in ${root}. \`hackdesk init\` writes one.`);
  }
  const parsed = configSchema.safeParse(readToml(configPath));
  if (!parsed.success) {
    throw new Failure(`wrangler.toml is wrong:\n${z.prettifyError(parsed.error)}`);
  }
  const config = parsed.data;
  const migrationsFolder = resolve(root, config.d1_databases[0].migrations_dir);
  if (!existsSync(migrationsFolder)) {
    throw new Failure(`wrangler.toml names ${migrationsFolder}, which does not exist.`);
  }
  return { root, configPath, config, migrationsFolder };
}

function readToml(path: string): unknown {
  try {
    return parse(readText(path));
  } catch (error) {
    throw new Failure(`wrangler.toml cannot be read: ${(error as Error).message}`);
  }
}

/** What `wrangler.toml` puts into the deployed Worker's `env`, besides the four stores. */
export function configuredValues({ config }: Project): Record<string, unknown> {
  const senders = config.send_email.map(({ name }) => [name, { send: () => undefined }]);
  return { ...config.vars, ...Object.fromEntries(senders) };
}

/** Wrangler takes a list, or a lone `route`. */
export function routesOf({ config: { route, routes } }: Project): Route[] {
  return routes ?? (route ? [route] : []);
}

export function migrationNames({ migrationsFolder }: Project): string[] {
  return readdirSync(migrationsFolder)
    .filter((name) => name.endsWith(".sql"))
    .sort();
}
