import { AwsV4Signer } from "aws4fetch";
import * as z from "zod";
import { HOUR, SECOND } from "../../platform/time.ts";
import { callService, type Explanation } from "../http.ts";
import { baseUrl, defineService } from "../service.ts";
import { fromHeader, headersOf, type Message, type Provider, type Sender } from "./message.ts";

export const ses = defineService({
  name: "Amazon SES",
  purpose: "Sends mail when MAIL_PROVIDER is ses.",
  settings: z.object({
    SES_REGION: z.string().regex(/^[a-z0-9-]+$/, "must be a region, such as us-east-1"),
    SES_ACCESS_KEY_ID: z.string(),
    SES_SECRET_ACCESS_KEY: z.string(),
    SES_SESSION_TOKEN: z.string().optional(),
    SES_URL: baseUrl().optional(),
  }),
});

const failure = z.object({ message: z.string(), Message: z.string() }).partial();

function explain(body: unknown, { ok, status }: Response): Explanation | undefined {
  if (ok) return undefined;
  const { data } = failure.safeParse(body);
  const message = data?.message ?? data?.Message;
  if (status !== 429) return { message };
  // SES does not say how long to wait. Its limits are by the second and by the day.
  return { message, retryAfterMs: /daily/i.test(message ?? "") ? HOUR : SECOND };
}

function requestFor(message: Message, sender: Sender): object {
  const part = (text: string): object => ({ Data: text, Charset: "UTF-8" });
  return {
    FromEmailAddress: fromHeader(sender),
    ReplyToAddresses: sender.replyTo ? [sender.replyTo] : [],
    Destination: { ToAddresses: [message.to] },
    Content: {
      Simple: {
        Subject: part(message.subject),
        Body: { Text: part(message.text), Html: part(message.html) },
        Headers: Object.entries(headersOf(message)).map(([Name, Value]) => ({ Name, Value })),
      },
    },
  };
}

export const sendThroughSes: Provider = (env, sender) => {
  const settings = ses.settings(env);
  const origin = settings.SES_URL ?? `https://email.${settings.SES_REGION}.amazonaws.com`;
  const url = `${origin}/v2/email/outbound-emails`;
  const signing = {
    service: "ses",
    region: settings.SES_REGION,
    accessKeyId: settings.SES_ACCESS_KEY_ID,
    secretAccessKey: settings.SES_SECRET_ACCESS_KEY,
    sessionToken: settings.SES_SESSION_TOKEN,
    cache: new Map<string, ArrayBuffer>(),
  };
  async function send(message: Message): Promise<void> {
    const body = JSON.stringify(requestFor(message, sender));
    const headers = { "content-type": "application/json" };
    const signed = await new AwsV4Signer({ ...signing, url, method: "POST", headers, body }).sign();
    await callService(ses.name, {
      url,
      headers: Object.fromEntries(signed.headers),
      body,
      reply: z.object({ MessageId: z.string() }),
      explain,
    });
  }
  return { send };
};
