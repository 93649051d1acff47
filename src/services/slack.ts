import * as z from "zod";
import type { Env } from "../platform/bindings.ts";
import { SettingsError } from "../platform/settings.ts";
import { callService, type Explanation, type ServiceCall } from "./http.ts";
import { baseUrl, defineService } from "./service.ts";

export const slack = defineService({
  name: "Slack",
  purpose: "Adds a channel to an event's announcements, and opens conversations between people.",
  settings: z.object({
    SLACK_BOT_TOKEN: z.string(),
    /** Only links to conversations need it. */
    SLACK_TEAM_ID: z
      .string()
      .regex(/^[TE][A-Z0-9]+$/, "must be like T0123ABCD")
      .optional(),
    SLACK_URL: baseUrl("https://slack.com/api"),
  }),
});

const MAX_PAGES = 5;
const PAGE_SIZE = 200;

/** Someone's words. The other subtypes are notices, such as that a person joined. */
const SPOKEN = [undefined, "bot_message", "file_share", "thread_broadcast"];

export const slackMessageSchema = z.object({
  type: z.literal("message"),
  subtype: z.string().optional(),
  user: z.string().optional(),
  /** In Slack's markup. */
  text: z.string().min(1),
  /** Unix seconds with a fraction, which is also the message's id in its channel. */
  ts: z.string().regex(/^\d{1,11}(\.\d+)?$/),
});

export type SlackMessage = z.output<typeof slackMessageSchema>;

const failure = z.object({ ok: z.literal(false), error: z.string() });

/** Slack's failures come with the status 200. Its name for one becomes the error's `reason`. */
function explain(body: unknown): Explanation | undefined {
  const { data } = failure.safeParse(body);
  return data && { reason: data.error };
}

function callSlack<Reply>(
  env: Env,
  method: string,
  call: Pick<ServiceCall<Reply>, "query" | "json" | "reply">,
): Promise<Reply> {
  const { SLACK_BOT_TOKEN, SLACK_URL } = slack.settings(env);
  const headers = { authorization: `Bearer ${SLACK_BOT_TOKEN}` };
  return callService(slack.name, { ...call, url: `${SLACK_URL}/${method}`, headers, explain });
}

const historyPage = z.object({
  messages: z.array(z.unknown()),
  response_metadata: z.object({ next_cursor: z.string().optional() }).optional(),
});

/** The newest messages that people wrote in a channel, newest first. */
export async function readChannel(
  env: Env,
  channel: string,
  most: number,
): Promise<SlackMessage[]> {
  const spoken: SlackMessage[] = [];
  let cursor: string | undefined;
  for (let pages = 0; pages < MAX_PAGES && spoken.length < most; pages++) {
    const page = await callSlack(env, "conversations.history", {
      query: { channel, limit: PAGE_SIZE, cursor },
      reply: historyPage,
    });
    const messages = page.messages.flatMap((each) => slackMessageSchema.safeParse(each).data ?? []);
    spoken.push(...messages.filter(({ subtype }) => SPOKEN.includes(subtype)));
    cursor = page.response_metadata?.next_cursor;
    if (!cursor) break;
  }
  return spoken.slice(0, most);
}

/** Throws now if a setting is missing. The result opens a conversation, and gives its address. */
export function conversationOpener(env: Env): (userIds: readonly string[]) => Promise<string> {
  const { SLACK_TEAM_ID } = slack.settings(env);
  if (!SLACK_TEAM_ID) throw new SettingsError(["SLACK_TEAM_ID is not set"]);
  return async (userIds) => {
    const { channel } = await callSlack(env, "conversations.open", {
      json: { users: userIds.join(",") },
      reply: z.object({ channel: z.object({ id: z.string().regex(/^\w+$/) }) }),
    });
    return `https://app.slack.com/client/${SLACK_TEAM_ID}/${channel.id}`;
  };
}
