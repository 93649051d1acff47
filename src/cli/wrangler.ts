import { type ChildProcess, type StdioOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { Failure } from "./failure.ts";

/** Keeps wrangler from calling any host that the command at hand does not need. */
export const QUIET_WRANGLER = {
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  // Printing the banner is what checks for a newer version.
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_NO_SKILLS_UPDATE_PROMPTS: "true",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
};

export interface WranglerOptions {
  cwd: string;
  env?: Record<string, string>;
  /** Ends the process when it aborts. */
  signal?: AbortSignal;
  /** Hears what a command that succeeded wrote to stderr. */
  onWarnings?(text: string): void;
}

export function spawnWrangler(
  args: readonly string[],
  { cwd, env, signal }: WranglerOptions,
  stdio: StdioOptions,
  nodeArgs: readonly string[] = [],
): ChildProcess {
  signal?.throwIfAborted();
  // The package's `bin` only starts a second Node for this file, and hides death by a signal.
  const program = createRequire(import.meta.url).resolve("wrangler");
  const child = spawn(process.execPath, ["--no-warnings", ...nodeArgs, program, ...args], {
    cwd,
    stdio,
    env: { ...process.env, ...QUIET_WRANGLER, ...env },
  });
  signal?.addEventListener("abort", () => child.kill(), { once: true });
  return child;
}

/** Runs a wrangler command and gives what it printed. A failure holds all of its output. */
export async function askWrangler(
  args: readonly string[],
  options: WranglerOptions,
): Promise<string> {
  const child = spawnWrangler(args, options, ["ignore", "pipe", "pipe"]);
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream]?.setEncoding("utf8").on("data", (text: string) => {
      printed[stream] += text;
    });
  }
  const [code] = await once(child, "close");
  options.signal?.throwIfAborted();
  if (code !== 0) {
    const command = args.join(" ").split(" --")[0];
    throw new Failure(`${printed.stdout}${printed.stderr}\n\`wrangler ${command}\` failed.`);
  }
  if (printed.stderr.trim()) options.onWarnings?.(printed.stderr);
  return printed.stdout;
}
