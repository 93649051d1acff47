import { once } from "node:events";
import { existsSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { Failure } from "../failure.ts";
import { HOST } from "./relay.ts";
import type { State } from "./state.ts";

const HEARTBEAT_MS = 5000;

export function chosenPort(): number {
  const given = process.env.PORT || "8787";
  const port = Number(given);
  if (/^\d+$/.test(given) && port >= 1 && port <= 65_535) return port;
  throw new Failure(`PORT must be a number from 1 to 65535, not "${given}".`);
}

export async function checkPortIsFree(port: number): Promise<void> {
  const probe = createServer().listen(port, HOST);
  try {
    await once(probe, "listening");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`;
    throw new Failure(`Port ${port} ${cause}. Set PORT to another.`);
  }
  await once(probe.close(), "close");
}

/** Process ids come round again, so a claim counts only while its holder keeps it fresh. */
function holderOf(path: string): number | undefined {
  if (!existsSync(path) || Date.now() - statSync(path).mtimeMs > 4 * HEARTBEAT_MS) return undefined;
  const pid = Number(readFileSync(path, "utf8"));
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0) ? pid : undefined;
  } catch {
    return undefined;
  }
}

const claimPath = ({ folder }: State): string => join(folder, "in-use.pid");
const addressPath = ({ folder }: State): string => join(folder, "address.txt");

/** Tells other commands where this process serves the state, until it ends. */
export function announce(state: State, url: string): void {
  writeFileSync(addressPath(state), url);
}

/** Where local mode serves this state, if it does now. */
export function runningAt(state: State): string | undefined {
  const isServed = holderOf(claimPath(state)) && existsSync(addressPath(state));
  return isServed ? readFileSync(addressPath(state), "utf8") : undefined;
}

/** Keeps other commands from writing to the state folder until this process ends. */
export function claimState(state: State): void {
  const path = claimPath(state);
  const holder = holderOf(path);
  if (holder) {
    throw new Failure(
      `${state.folder} is in use by process ${holder}. Stop it, or set HACKDESK_STATE to another folder.`,
    );
  }
  rmSync(addressPath(state), { force: true });
  writeFileSync(path, String(process.pid));
  const refresh = (): void => {
    if (existsSync(path)) utimesSync(path, new Date(), new Date());
  };
  setInterval(refresh, HEARTBEAT_MS).unref();
  process.once("exit", () => rmSync(path, { force: true }));
}
