// Stand-ins for the mail providers. Each keeps what it accepted in `sent`, and answers with
// `trouble(to)` where that returns a reply. Resend also asks `beforeCall(mails)`.
import { createHash, createHmac } from "node:crypto";
import { Hono } from "hono";
import { DAY } from "../../src/platform/time.ts";
import { useSettings } from "../support/settings.ts";
import { standIn } from "../support/stand-ins.ts";

export const KEY = "a-key-for-the-stand-in";

function provider(name, host, settings, declare) {
  const state = { sent: [], calls: [], trouble: () => undefined };
  const app = new Hono();
  declare(app, state);
  if (host) state.calls = standIn(host, app);
  const sender = { MAIL_FROM: "team@example.com", MAIL_FROM_NAME: "Équipe" };
  useSettings({ MAIL_PROVIDER: name, ...sender, ...settings });
  return state;
}

export const resendError = (statusCode, name, headers = {}) =>
  Response.json({ statusCode, name, message: name }, { status: statusCode, headers });

export const useResend = () =>
  provider("resend", "api.resend.com", { RESEND_API_KEY: KEY }, (app, state) => {
    const seen = new Map();
    state.beforeCall = () => undefined;
    app.post("/emails/*", async (c) => {
      if (!c.req.header("user-agent")) return c.text("Forbidden", 403);
      if (c.req.header("authorization") !== `Bearer ${KEY}`)
        return resendError(403, "invalid_api_key");
      const [key, text] = [c.req.header("idempotency-key"), await c.req.text()];
      const isBatch = c.req.path === "/emails/batch";
      const mails = isBatch ? JSON.parse(text) : [JSON.parse(text)];
      if (mails.length > 100) return resendError(422, "validation_error");
      const troubles = mails.map(({ to }) => state.trouble(to));
      const isLenient = isBatch && c.req.header("x-batch-validation") === "permissive";
      const isSkipped = (trouble) => isLenient && trouble?.status === 422;
      const trouble = state.beforeCall(mails) ?? troubles.find((each) => each && !isSkipped(each));
      if (trouble instanceof Response) return trouble;

      const fingerprint = createHash("sha256").update(text).digest("hex");
      const earlier = seen.get(key)?.at > Date.now() - DAY ? seen.get(key) : undefined;
      if (earlier && earlier.fingerprint !== fingerprint) {
        return resendError(409, "invalid_idempotent_request");
      }
      const errors = troubles.flatMap((each, index) =>
        isSkipped(each) ? { index, message: "Invalid" } : [],
      );
      const taken = mails.filter((_, index) => !isSkipped(troubles[index]));
      const at = Date.now();
      if (!earlier)
        state.sent.push(...taken.map((mail) => ({ ...mail, at, html: mail.html.slice(0, 1000) })));
      if (key && !earlier) seen.set(key, { fingerprint, at });
      if (trouble === "lose the reply") throw new TypeError("Network connection lost.");
      return c.json(isBatch ? { data: taken.map(() => ({ id: key })), errors } : { id: key });
    });
    app.onError((error) => Promise.reject(error));
  });

/** Signature Version 4, worked out apart from the library that the client uses. */
function awsSignature(request, body, signedHeaders) {
  const url = new URL(request.url);
  const header = (name) => (name === "host" ? url.host : request.headers.get(name));
  const sha = (text) => createHash("sha256").update(text).digest("hex");
  const hmac = (key, text) => createHmac("sha256", key).update(text).digest();
  const lines = signedHeaders.split(";").map((name) => `${name}:${header(name)}\n`);
  const canonical = ["POST", url.pathname, "", lines.join(""), signedHeaders, sha(body)].join("\n");
  const scope = [header("x-amz-date").slice(0, 8), "us-east-1", "ses", "aws4_request"];
  const toSign = ["AWS4-HMAC-SHA256", header("x-amz-date"), scope.join("/"), sha(canonical)];
  return hmac(scope.reduce(hmac, `AWS4${KEY}`), toSign.join("\n")).toString("hex");
}

const SES = { SES_REGION: "us-east-1", SES_ACCESS_KEY_ID: "EXAMPLE", SES_SECRET_ACCESS_KEY: KEY };

export const useSes = () =>
  provider("ses", "email.us-east-1.amazonaws.com", SES, (app, state) => {
    app.post("/v2/email/outbound-emails", async (c) => {
      const body = await c.req.text();
      const [, signed, signature] = /SignedHeaders=(.*), Signature=(.*)/.exec(
        c.req.header("authorization"),
      );
      if (signature !== awsSignature(c.req.raw, body, signed))
        return c.json({ message: "Bad signature" }, 403);
      const { Destination, Content, FromEmailAddress: from } = JSON.parse(body);
      const { Subject, Body, Headers } = Content.Simple;
      const [to] = Destination.ToAddresses;
      const trouble = state.trouble(to);
      if (trouble) return trouble;
      const headers = Object.fromEntries(Headers.map(({ Name, Value }) => [Name, Value]));
      state.sent.push({
        from,
        to,
        subject: Subject.Data,
        text: Body.Text.Data,
        html: Body.Html.Data,
        headers,
      });
      return c.json({ MessageId: "1" });
    });
  });

export const useSparkPost = () =>
  provider("sparkpost", "api.sparkpost.com", { SPARKPOST_API_KEY: KEY }, (app, state) => {
    const keys = new Set();
    app.onError((error) => Promise.reject(error));
    app.post("/api/v1/transmissions", async (c) => {
      if (c.req.header("authorization") !== KEY)
        return c.json({ errors: [{ message: "Unauthorized." }] }, 401);
      const { content, recipients, options, substitution_data: tags = {} } = await c.req.json();
      const to = recipients[0].address.email;
      const trouble = state.trouble(to);
      if (trouble instanceof Response) return trouble;
      if (JSON.stringify(tags).length > 100_000)
        return c.json({ errors: [{ message: "Too big" }] }, 422);
      const key = c.req.header("idempotency-key");
      if (key && keys.has(key)) return c.json({ errors: [{ message: "Used", code: "1600" }] }, 409);
      keys.add(key);
      const template = content.template_id;
      if (template && template !== "7") {
        return c.json({ errors: [{ message: "Template not found", code: "1603" }] }, 422);
      }
      const fill = (part) => part?.replace(/\{\{\{?(\w+)\}?\}\}/g, (_, name) => tags[name] ?? "");
      const [text, html] = [content.text, content.html].map((part) =>
        options.perform_substitutions === false ? part : fill(part),
      );
      const [subject, { headers }] = [fill(content.subject), content];
      state.sent.push({ to, subject, text, html, headers, template, tags, options });
      if (trouble === "lose the reply") throw new TypeError("Network connection lost.");
      return c.json({
        results: { id: "1", total_accepted_recipients: 1, total_rejected_recipients: 0 },
      });
    });
  });

export function useCloudflare() {
  const state = provider("cloudflare", undefined, {}, () => {});
  async function send(mail) {
    state.calls.push(mail);
    const code = state.trouble(mail.to);
    if (code) throw Object.assign(new Error("Refused."), { code });
    state.sent.push(mail);
    return { messageId: "1" };
  }
  useSettings({ EMAIL: { send } });
  return state;
}

const MAILTRAIN = {
  MAILTRAIN_URL: "https://mailtrain.test/",
  MAILTRAIN_ACCESS_TOKEN: KEY,
  MAILTRAIN_TEMPLATE_ID: "1",
};

/** `lists` holds each list's rows by its id. */
export const useMailtrain = () =>
  provider("mailtrain", "mailtrain.test", MAILTRAIN, (app, state) => {
    state.lists = new Map();
    const refuse = (c, status, error) => c.json({ error, data: [] }, status);
    const withList = (handle) => async (c) => {
      const rows = state.lists.get(c.req.param("cid"));
      if (!rows) return refuse(c, 403, "Permission denied");
      const body = c.req.method === "POST" ? await c.req.json() : {};
      return state.trouble(body.EMAIL) ?? handle(c, rows, body);
    };
    app.use((c, next) =>
      c.req.header("access-token") === KEY ? next() : refuse(c, 403, "Invalid access_token"),
    );

    app.post("/api/templates/:id/send", async (c) => {
      const { EMAIL: to, SUBJECT: subject, TAGS: tags } = await c.req.json();
      const trouble = state.trouble(to);
      if (trouble) return trouble;
      state.sent.push({
        to,
        subject,
        text: tags.TEXT,
        html: tags.HTML,
        template: c.req.param("id"),
        tags,
      });
      return c.json({});
    });
    app.get(
      "/api/subscriptions/:cid",
      withList((c, rows) => {
        const [start, limit] = [Number(c.req.query("start")), Number(c.req.query("limit"))];
        return c.json({ data: { start, limit, subscriptions: rows.slice(start, start + limit) } });
      }),
    );
    app.post(
      "/api/subscribe/:cid",
      withList((c, rows, body) => {
        const lowered = Object.entries(body).map(([name, value]) => [name, value.toLowerCase()]);
        const { EMAIL: email, FORCE_SUBSCRIBE, ...fields } = Object.fromEntries(lowered);
        const row = rows.find((each) => each.email === email);
        if (row) Object.assign(row, fields, FORCE_SUBSCRIBE && { status: 1 });
        else rows.push({ email, status: 1, ...fields });
        return c.json({ data: { id: "1" } });
      }),
    );
    app.post(
      "/api/delete/:cid",
      withList((c, rows, { EMAIL }) => {
        const index = rows.findIndex(({ email }) => email === EMAIL);
        if (index < 0) return refuse(c, 404, "Subscription not found");
        rows.splice(index, 1);
        return c.json({ data: { id: "1", deleted: true } });
      }),
    );
  });
