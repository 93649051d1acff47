import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort } from "../../support/free-port.ts";

/** Starts local mode on fresh data, unless `HACKDESK_URL` names one that is running. */
export default async function startServer() {
  if (process.env.HACKDESK_URL) return;
  const PORT = await freePort();
  const HACKDESK_STATE = mkdtempSync(join(tmpdir(), "hackdesk-browser-"));
  const server = spawn(process.execPath, ["src/cli/main.ts", "start"], {
    cwd: join(import.meta.dirname, "../../.."),
    env: { ...process.env, PORT, HACKDESK_STATE },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(server, "close");
  await new Promise((resolve, reject) => {
    server.stdout.on("data", (text) => String(text).includes("Ctrl+C") && resolve());
    ended.then(() => reject(new Error("Local mode did not start.")));
  });
  process.env.HACKDESK_URL = `http://127.0.0.1:${PORT}`;

  return async () => {
    server.kill();
    await ended;
    rmSync(HACKDESK_STATE, { recursive: true, force: true });
  };
}
