import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE, SECOND } from "../../platform/time.ts";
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

const THROUGH_PROXY = `This wrangler did not say where its runtime listens, so requests go through its proxy.
That is slower, and under load a request may fail now and then.`;

/** Waits until the Worker runs, and gives the port to reach it at, which a reload may change. */
async function findWorkerPort(child: ChildProcess, ended: Promise<unknown>): Promise<() => number> {
  const ports = { runtime: 0, proxy: 0 };
  const [runtime, proxy] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
  child.on("message", (message: string | { runtimePort: number }) => {
    if (typeof message !== "string") {
      ports.runtime = message.runtimePort;
      runtime.resolve();
    } else if (message.includes("DEV_SERVER_READY")) {
      ports.proxy = JSON.parse(message).port;
      proxy.resolve();
    }
  });
  const after = (ms: number): Promise<void> => sleep(ms, undefined, { ref: false });
  const gaveUp = proxy.promise.then(() => after(5 * SECOND));
  await Promise.race([runtime.promise, gaveUp, ended, after(3 * MINUTE)]);
  const hasEnded = child.exitCode !== null || child.signalCode !== null;
  if (hasEnded) throw new Failure("wrangler dev did not start. Its reason is above.");
  if (!ports.runtime && !ports.proxy) throw new Failure("wrangler dev did not start in 3 minutes.");
  if (!ports.runtime) console.warn(THROUGH_PROXY);
  return () => ports.runtime || ports.proxy;
}

export interface DevServer {
  url: string;
  ended: Promise<unknown>;
  stop(): Promise<void>;
}

/**
 * Runs `wrangler dev` and waits until the Worker answers. Port 0 is any free one.
 *
 * Requests go straight to the runtime and not through wrangler's proxy. That proxy reuses idle
 * connections which a busy runtime has just closed, and then fails each request but a GET.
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

  const target = await findWorkerPort(child, ended).catch(async (error: unknown) => {
    await stopWrangler();
    options.signal?.throwIfAborted();
    throw error;
  });
  const front = await relay(port, target).catch(async (error: unknown) => {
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
