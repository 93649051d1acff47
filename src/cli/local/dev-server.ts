import { once } from "node:events";
import { Failure } from "../failure.ts";
import { spawnWrangler, type WranglerOptions } from "../wrangler.ts";
import { HOST, relay } from "./relay.ts";

/**
 * Runs in wrangler's process. It ends that even when the launcher was killed with no chance to
 * clean up, and reports the port of the Worker's runtime, which wrangler announces only inside.
 */
const PRELUDE = `data:text/javascript,${encodeURIComponent(`
  import { EventEmitter } from "node:events";
  process.on("disconnect", () => process.kill(process.pid));
  const { emit } = EventEmitter.prototype;
  EventEmitter.prototype.emit = function (name, ...details) {
    const runtime = name === "reloadComplete" && details[0]?.proxyData?.userWorkerUrl;
    if (runtime) process.send({ runtimePort: Number(runtime.port) });
    return emit.call(this, name, ...details);
  };
`)}`;

export interface DevServer {
  url: string;
  ended: Promise<unknown>;
  stop(): Promise<void>;
}

/**
 * Runs `wrangler dev` and waits until the Worker answers. Port 0 is any free one.
 *
 * Requests go straight to the runtime and not through wrangler's proxy. That proxy reuses idle
 * connections which a busy runtime has just closed, and each time this ends the whole of wrangler.
 */
export async function startDevServer(
  { config, port, storage }: { config: string; port: number; storage: string },
  options: WranglerOptions,
): Promise<DevServer> {
  const flags = {
    config,
    ip: HOST,
    port: 0,
    "inspector-port": 0,
    "persist-to": storage,
    "log-level": "warn",
    "show-interactive-dev-session": false,
  };
  const child = spawnWrangler(
    ["dev", "--local", ...Object.entries(flags).map(([name, value]) => `--${name}=${value}`)],
    options,
    ["ignore", "inherit", "pipe", "ipc"],
    ["--import", PRELUDE],
  );
  // Told to stop, wrangler may leave its bundler mid-build, which then prints pages of stack.
  child.stderr?.on("data", (text: Buffer) => child.killed || process.stderr.write(text));
  const ended = once(child, "exit");
  async function stopWrangler(): Promise<void> {
    child.kill();
    await ended;
  }

  let runtimePort = 0;
  const reported = Promise.withResolvers<void>();
  child.on("message", (message: { runtimePort?: number }) => {
    if (!message.runtimePort) return;
    runtimePort = message.runtimePort;
    reported.resolve();
  });
  await Promise.race([reported.promise, ended]);
  options.signal?.throwIfAborted();
  if (!runtimePort) throw new Failure("wrangler dev did not start. Its reason is above.");

  const front = await relay(port, () => runtimePort).catch(async (error: unknown) => {
    await stopWrangler();
    throw error;
  });
  return {
    url: `http://${HOST}:${front.port}`,
    ended,
    stop() {
      front.close();
      return stopWrangler();
    },
  };
}
