import * as z from "zod";
import type { Env } from "../../platform/bindings.ts";
import { ServiceError } from "../../platform/errors.ts";
import { SettingsError } from "../../platform/settings.ts";
import { callService, type ServiceCall } from "../http.ts";
import { baseUrl, defineService } from "../service.ts";
import type { Message, Provider } from "./message.ts";

const numericId = z.coerce.number().int().positive().optional();

export const mailtrain = defineService({
  name: "Mailtrain",
  purpose: "Keeps mailing lists, and sends mail when MAIL_PROVIDER is mailtrain.",
  settings: z.object({
    MAILTRAIN_URL: baseUrl(),
    MAILTRAIN_ACCESS_TOKEN: z.string(),
    /** Mailtrain sends only stored templates. This one holds just `[HTML]` and `[TEXT]`. */
    MAILTRAIN_TEMPLATE_ID: numericId,
    MAILTRAIN_SEND_CONFIGURATION_ID: numericId,
  }),
});

const failure = z.object({ error: z.string() });

function call<Reply>(
  env: Env,
  path: string,
  rest: Omit<ServiceCall<Reply>, "url">,
): Promise<Reply> {
  const { MAILTRAIN_URL, MAILTRAIN_ACCESS_TOKEN } = mailtrain.settings(env);
  return callService(mailtrain.name, {
    url: `${MAILTRAIN_URL}/api${path}`,
    headers: { "access-token": MAILTRAIN_ACCESS_TOKEN },
    explain(body, { ok, status }) {
      if (status === 403)
        return { message: "the token is wrong, or there is no such list or template" };
      return ok ? undefined : { message: failure.safeParse(body).data?.error };
    },
    ...rest,
  });
}

/** Mailtrain puts one value into both HTML and text, so no escaping suits. Markup is dropped. */
function withoutMarkup(tags: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(tags).map(([name, value]) => [name, value.replace(/[<>"]/g, "")]),
  );
}

export const sendThroughMailtrain: Provider = (env) => {
  const { MAILTRAIN_TEMPLATE_ID, MAILTRAIN_SEND_CONFIGURATION_ID } = mailtrain.settings(env);
  async function send({ to, subject, html, text, stored }: Message): Promise<void> {
    const template = stored?.template ?? MAILTRAIN_TEMPLATE_ID;
    if (template === undefined) throw new SettingsError(["MAILTRAIN_TEMPLATE_ID is not set"]);
    await call(env, `/templates/${encodeURIComponent(template)}/send`, {
      json: {
        EMAIL: to,
        SUBJECT: subject,
        TAGS: stored ? withoutMarkup(stored.tags) : { HTML: html, TEXT: text },
        SEND_CONFIGURATION_ID: MAILTRAIN_SEND_CONFIGURATION_ID,
      },
      reply: z.object({}),
    });
  }
  return { send };
};

interface ListEntry {
  /** Spelt as the list has it. */
  email: string;
  /** False once they have unsubscribed, bounced or complained. */
  isSubscribed: boolean;
}

export interface RemoteList {
  entries(): Promise<ListEntry[]>;
  /** Adds the address or updates its fields. Someone who has left stays away. */
  put(email: string, fields: Readonly<Record<string, string>>): Promise<void>;
  remove(email: string): Promise<void>;
}

/** A row holds every merge field, and a page must stay within the limit on a reply's size. */
const PAGE = 2000;
const SUBSCRIBED = 1;

const subscriptionsPage = z.object({
  data: z.object({
    subscriptions: z.array(z.object({ email: z.string().nullable(), status: z.number() })),
  }),
});

export function mailtrainList(env: Env, cid: string): RemoteList {
  const list = encodeURIComponent(cid);
  const reply = z.object({ data: z.object({}) });
  return {
    async entries() {
      const entries: ListEntry[] = [];
      // The reply has no total, so only a short page marks the end.
      for (let start = 0; ; start += PAGE) {
        const query = { start, limit: PAGE };
        const { data } = await call(env, `/subscriptions/${list}`, {
          query,
          reply: subscriptionsPage,
        });
        for (const { email, status } of data.subscriptions) {
          if (email) entries.push({ email, isSubscribed: status === SUBSCRIBED });
        }
        if (data.subscriptions.length < PAGE) return entries;
      }
    },

    async put(email, fields) {
      await call(env, `/subscribe/${list}`, {
        json: { ...withoutMarkup(fields), EMAIL: email },
        reply,
      });
    },

    async remove(email) {
      try {
        await call(env, `/delete/${list}`, { json: { EMAIL: email }, reply });
      } catch (error) {
        if (!(error instanceof ServiceError && error.failure.status === 404)) throw error;
      }
    },
  };
}
