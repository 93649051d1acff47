import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { scratchFolder } from "../support/workspace.ts";
import type { HostMessage } from "./host.ts";

/** What the mail provider has been given, by job. */
export type Inbox = Map<string, { to: string; times: number }>;

/** A server in a process of its own, which can be killed and started again on the same storage. */
export class Victim {
  readonly inbox: Inbox = new Map();
  /** How many requests are waiting for a reply. */
  inFlight = 0;
  readonly #args: string[];
  #child: ChildProcess | undefined;
  #url = Promise.withResolvers<string>();

  constructor(script: string, storage: string) {
    this.#args = [script, storage];
    process.on("exit", () => this.#signal());
  }

  async start(): Promise<void> {
    // Detached, it leads a process group, so one signal takes workerd with it.
    const env = { ...process.env, TMPDIR: scratchFolder("host") };
    const child = fork(join(import.meta.dirname, "host.ts"), this.#args, { detached: true, env });
    this.#child = child;
    child.on("exit", (code) => {
      if (this.#child === child) throw new Error(`The server ended by itself, with code ${code}.`);
    });
    child.on("message", (message: HostMessage) => {
      if ("url" in message) return this.#url.resolve(message.url);
      const { key, to } = message.mail;
      this.inbox.set(key, { to, times: (this.inbox.get(key)?.times ?? 0) + 1 });
    });
    await this.#url.promise;
  }

  async kill(): Promise<void> {
    const closed = this.#child && once(this.#child, "close");
    this.#url = Promise.withResolvers();
    this.#signal();
    await closed;
  }

  #signal(): void {
    if (this.#child?.pid) process.kill(-this.#child.pid, "SIGKILL");
    this.#child = undefined;
  }

  /** Waits for a server to be up. It rejects with `CutOff` if no whole reply comes. */
  readonly fetch = async (path: string, init: RequestInit): Promise<Response> => {
    const url = await this.#url.promise;
    this.inFlight++;
    try {
      const response = await fetch(url + path, init);
      const text = await response.text();
      return new Response(text || null, response);
    } catch (cause) {
      throw new CutOff("The server went away.", { cause });
    } finally {
      this.inFlight--;
    }
  };
}

export class CutOff extends Error {}
