import { createApp } from "../app.ts";
import { readLocalMailbox } from "../core/features/mail/local-mailbox.ts";
import { readLocalLists } from "../core/features/mailing-lists/stores.ts";
import { createWorker, type Worker } from "../worker.ts";
import { metered, type Usage } from "./meter.ts";

const app = createApp();

app.get("/dev/lists", async (exchange) => exchange.json(await readLocalLists(exchange.env)));

app.get("/dev/mail", async (exchange) =>
  exchange.json(await readLocalMailbox(exchange.env, exchange.req.query("to"))),
);

/** Local mode: the deployed Worker plus a mailbox and a meter. A deploy never bundles this folder. */
const localWorker: Worker = {
  async fetch(request, env, execution) {
    const usage: Usage = { trips: 0, read: 0, written: 0 };
    const worker = createWorker(app, { database: metered(env.DB, usage) });
    const response = await worker.fetch(request, env, execution);
    // Local workerd drops the connection of a request whose body was refused unread.
    if (request.body && !request.bodyUsed) await request.body.pipeTo(new WritableStream());
    const { trips, read, written } = usage;
    response.headers.set("X-D1-Usage", `trips=${trips}; read=${read}; written=${written}`);
    return response;
  },

  queue: (batch, env, execution) =>
    createWorker(app, { database: env.DB }).queue(batch, env, execution),

  scheduled: (trigger, env, execution) =>
    createWorker(app, { database: env.DB }).scheduled(trigger, env, execution),
};

export default localWorker;
