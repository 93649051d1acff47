// What can be learnt only by calling the Worker.
import { setTimeout as sleep } from "node:timers/promises";
import type { CheckState } from "../../core/features/health/background.ts";
import { selfCheckPass } from "../../core/features/health/pass.ts";
import type { SelfCheck } from "../../core/features/health/self-check.ts";
import { newId } from "../../platform/ids.ts";
import { settingsSchema } from "../../platform/settings.ts";
import { MINUTE, SECOND } from "../../platform/time.ts";
import { Failure } from "../failure.ts";

/** Longer than from one tick of cron to the next. */
const PATIENCE = 75 * SECOND;

type Check = keyof SelfCheck["checks"];

const SEE_LOG = 'The log has the cause, under "self-check failed".';

const CHECKS: Readonly<Record<Check, [name: string, problem: string]>> = {
  guards: ["guards", `A guard's error was not recognised, so refusals come as 500. ${SEE_LOG}`],
  seatLimit: ["the seat limit", `A seat too many was not refused as it should be. ${SEE_LOG}`],
  kv: ["KV", `KV did not answer. ${SEE_LOG}`],
  files: ["R2", `R2 did not answer. ${SEE_LOG}`],
  queue: ["the queue", "No job came through the queue, so mail is late. Check its consumer."],
  cron: [
    "cron",
    "Cron has not run, so retries and reminders wait. A new trigger can take 15 minutes to start.",
  ],
};

export interface Running {
  url: string;
  /** Nothing where this folder does not know it. */
  secret: string | undefined;
  /** The file that `secret` is kept in. */
  secretFile: string;
}

/** A redirect is not followed, because the token must go nowhere else. */
async function call(url: string, init: RequestInit = {}): Promise<Response> {
  try {
    const signal = AbortSignal.timeout(20 * SECOND);
    return await fetch(url, { ...init, redirect: "manual", signal });
  } catch (error) {
    const { message, cause } = error as Error;
    const reason = cause instanceof Error ? cause.message || cause.name : message;
    throw new Failure(`${new URL(url).origin} cannot be reached: ${reason}`);
  }
}

const problemIn = (reply: Response): Promise<{ code?: string; detail?: string }> =>
  reply.json<object>().catch(() => ({}));

async function checkReady(url: string): Promise<void> {
  const reply = await call(`${url}/health/ready`);
  if (reply.status === 204) return;
  const { code, detail } = await problemIn(reply);
  throw new Failure(
    code
      ? `${url} is not ready: ${detail}`
      : `${url} does not lead to Hackdesk: /health/ready answered ${reply.status}`,
  );
}

function newToken({ url, secret }: Running): Promise<string> {
  const now = Date.now();
  const settings = settingsSchema.parse({ HACKDESK_SECRET: secret, PUBLIC_URL: url });
  return selfCheckPass.sign({ settings, now }, { id: newId(now) }, now + 5 * MINUTE);
}

async function askForCheck({ url, secretFile }: Running, token: string): Promise<SelfCheck> {
  const reply = await call(`${url}/health/self-check`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ token }),
  });
  if (reply.status === 200) return reply.json();
  const { code = "", detail = "" } = await problemIn(reply);
  const causes: Record<string, string> = {
    invalid_token: `${url} has another HACKDESK_SECRET than ${secretFile}. Either it is another deployment, or the file is wrong, and a restore would need the right one`,
    token_expired: "This machine's clock is more than five minutes behind",
    route_not_found: `${url} runs an earlier Hackdesk, which cannot check itself: run \`hackdesk deploy\``,
  };
  throw new Failure(causes[code] ?? `The self-check answered ${reply.status}. ${detail}`);
}

async function waitForCheck(running: Running, patience: number): Promise<SelfCheck> {
  const started = Date.now();
  let token = await newToken(running);
  for (let round = 1; ; round += 1) {
    const result = await askForCheck(running, token);
    const { queue, cron } = result.checks;
    if ((queue === "passed" && cron === "passed") || Date.now() - started > patience) return result;
    // Cron may have been the quicker by chance, so the queue gets another job.
    if (queue === "failed") token = await newToken(running);
    if (round === 4) console.log("Waiting for the queue and cron, which can take a minute...");
    await sleep(Math.min(round * 250, 3 * SECOND));
  }
}

export interface RunningReport {
  problems: string[];
  /** The `PUBLIC_URL` that the Worker has, if it could be asked. */
  publicUrl?: string;
}

export async function examineRunning(
  running: Running,
  patience = PATIENCE,
): Promise<RunningReport> {
  const { url, secret, secretFile } = running;
  try {
    await checkReady(url);
    if (!settingsSchema.shape.HACKDESK_SECRET.safeParse(secret).success) {
      console.log(`${url} answers. Trying more needs its HACKDESK_SECRET in ${secretFile}.`);
      return { problems: [] };
    }
    const { checks, publicUrl } = await waitForCheck(running, patience);
    const states = Object.entries(checks) as [Check, CheckState][];
    const known = states.filter(([check]) => check in CHECKS);
    const passed = known.flatMap(([check, state]) => (state === "passed" ? CHECKS[check][0] : []));
    console.log(`Working at ${url}: ${passed.join(", ")}`);
    const problems = known.flatMap(([check, state]) =>
      state === "passed" ? [] : CHECKS[check][1],
    );
    return { problems, publicUrl };
  } catch (error) {
    if (error instanceof Failure) return { problems: [error.message] };
    throw error;
  }
}
