// The process that gets killed: the Worker, its queue and its cron. `victim.ts` starts it.
import { setTimeout } from "node:timers/promises";
import { Response } from "miniflare";
import { SECOND } from "../../src/platform/time.ts";
import { startServer } from "../support/server.ts";

export type HostMessage = { url: string } | { mail: { key: string; to: string } };

const [script = "", storage = ""] = process.argv.slice(2);

const tell = (message: HostMessage): Promise<unknown> =>
  new Promise((resolve) => process.send?.(message, resolve));

const server = await startServer({
  script,
  storage,
  runsJobs: true,
  settings: { MAIL_PROVIDER: "resend", RESEND_API_KEY: "made-up", MAIL_FROM: "team@example.com" },
  // Stands in for the provider. The parent keeps what it accepts, so that outlives this process.
  async outbound(request) {
    const mails = [await request.json()].flat() as {
      to: string;
      headers: Record<string, string>;
    }[];
    for (const { to, headers } of mails) {
      await tell({ mail: { key: headers["X-Entity-Ref-ID"] ?? "", to } });
    }
    return Response.json({ id: "1", data: [] });
  },
});
process.on("disconnect", () => server.miniflare.dispose().finally(() => process.exit()));
await tell({ url: server.url });

for (;;) {
  await setTimeout(SECOND);
  const cron = new URLSearchParams({ cron: "* * * * *" });
  const response = await fetch(`${server.url}/cdn-cgi/local/scheduled?${cron}`);
  if (!response.ok) throw new Error(`Cron failed: ${response.status} ${await response.text()}`);
}
