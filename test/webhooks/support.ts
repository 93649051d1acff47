import { Webhook } from "standardwebhooks";
import { ok } from "../support/http.ts";
import { jobsSettled } from "../support/jobs.ts";
import { standIn } from "../support/stand-ins.ts";

let serial = 0;

/** Throws unless the Standard Webhooks project's own library accepts the call. */
export const verified = (secret, { text, headers }) => new Webhook(secret).verify(text, headers);

/** A webhook with a receiver of its own, which replies with whatever `answer` gives. */
export async function hookAt(event, topics) {
  const host = `receiver-${++serial}.example.com`;
  const created = await ok(
    event.organizer.post(`${event.url}/webhooks`, { url: `https://${host}/in`, topics }),
  );
  const path = `${event.url}/webhooks/${created.id}`;
  const hook = {
    ...created,
    path,
    host,
    answer: () => new Response(null, { status: 204 }),
    calls: standIn(host, { fetch: () => hook.answer() }),
    /** The messages that have come since it was last asked. */
    async heard() {
      await jobsSettled();
      return hook.calls.splice(0).map((call) => verified(created.secret, call));
    },
    types: async () => (await hook.heard()).map(({ type }) => type).sort(),
    async deliveries() {
      await jobsSettled();
      return (await ok(event.organizer.get(`${path}/deliveries`))).items;
    },
  };
  return hook;
}
