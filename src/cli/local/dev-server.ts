import { once } from "node:events";
import { Failure } from "../failure.ts";
import { spawnWrangler, type WranglerOptions } from "../wrangler.ts";

export const HOST = "127.0.0.1";

/** Ends wrangler even when the launcher was killed with no chance to clean up. */
const DIE_WITH_PARENT = `data:text/javascript,process.on("disconnect",()=>process.kill(process.pid))`;

export interface DevServer {
  url: string;
  ended: Promise<unknown>;
  stop(): Promise<void>;
}

/** Runs `wrangler dev` and waits until it listens. Port 0 is any free one. */
export async function startDevServer(
  { config, port, storage }: { config: string; port: number; storage: string },
  options: WranglerOptions,
): Promise<DevServer> {
  const flags = {
    config,
    ip: HOST,
    port,
    "inspector-port": 0,
    "persist-to": storage,
    "log-level": "warn",
    "show-interactive-dev-session": false,
  };
  const child = spawnWrangler(
    ["dev", "--local", ...Object.entries(flags).map(([name, value]) => `--${name}=${value}`)],
    options,
    ["ignore", "inherit", "inherit", "ipc"],
    ["--import", DIE_WITH_PARENT],
  );
  const ended = once(child, "exit");
  const [message] = await Promise.race([once(child, "message"), ended.then(() => [])]);
  options.signal?.throwIfAborted();
  if (!message) throw new Failure("wrangler dev did not start. Its reason is above.");
  return {
    url: `http://${HOST}:${JSON.parse(message).port}`,
    ended,
    async stop() {
      child.kill();
      await ended;
    },
  };
}
