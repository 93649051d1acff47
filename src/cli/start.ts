import { join } from "node:path";
import { DEMO_PASSWORD, DEMO_SIGN_INS } from "../local/demo/sign-ins.ts";
import { Failure } from "./failure.ts";
import { LOCAL_WORKER, staticAssets } from "./installation.ts";
import { announce, checkPortIsFree, chosenPort, claimState } from "./local/claim.ts";
import { tickCrons } from "./local/cron.ts";
import { startDevServer } from "./local/dev-server.ts";
import { lendToPlainDev } from "./local/plain-dev.ts";
import { HOST } from "./local/relay.ts";
import { localSettings, openState, wranglerIn, writeLocalConfig } from "./local/state.ts";
import { type Launch, prepareStorage } from "./local/storage.ts";
import { openProject } from "./project.ts";
import { stopWhenAsked } from "./stopping.ts";

function welcome(url: string, folder: string): string {
  return `
Hackdesk is running at ${url}

  Open the site  ${url}
  Demo accounts  ${Object.values(DEMO_SIGN_INS).join(", ")}
  Password       ${DEMO_PASSWORD}
  Mailbox        ${url}/mailbox (as JSON: /dev/mail)
  API reference  ${url}/docs
  API sign-in    POST ${url}/api/v1/auth/login with {"email", "password"}
  Data           ${folder} (delete it to start afresh)

Press Ctrl+C to stop.`;
}

async function checkReady(url: string, signal: AbortSignal): Promise<void> {
  const reply = await fetch(`${url}/health/ready`, { signal });
  if (!reply.ok) throw new Failure(`Hackdesk started but cannot serve: ${await reply.text()}`);
}

async function serve({ project, state, settings, signal }: Launch, port: number): Promise<void> {
  const { assets, queues, triggers } = project.config;
  const config = writeLocalConfig(project, state, "local", {
    main: LOCAL_WORKER,
    vars: settings,
    queues,
    assets: { ...assets, directory: staticAssets(join(state.folder, "assets")) },
  });
  const { storage } = state;
  const server = await startDevServer({ config, port, storage }, wranglerIn(state, signal));
  try {
    await checkReady(server.url, signal);
    announce(state, server.url);
    console.log(welcome(server.url, state.folder));
    await Promise.race([server.ended, tickCrons(server.url, triggers.crons, signal)]);
    if (!signal.aborted) throw new Failure("wrangler dev has stopped.");
  } finally {
    await server.stop();
  }
}

/** Local mode. The port opens only once the database is migrated and the demo is in it. */
export async function start(): Promise<void> {
  const project = openProject();
  const port = chosenPort();
  await checkPortIsFree(port);
  const state = openState(project);
  claimState(state);

  const stopping = stopWhenAsked();
  const { signal } = stopping;
  try {
    const settings = localSettings(project, state, `http://${HOST}:${port}`);
    const launch = { project, state, settings, signal };
    await prepareStorage(launch);
    lendToPlainDev(project, state, settings);
    await serve(launch, port);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    stopping.abort();
  }
}
