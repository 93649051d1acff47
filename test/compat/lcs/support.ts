import { applicant, newEvent, person } from "../../support/fixtures.ts";
import { ok, send } from "../../support/http.ts";

export const PASSWORD = "a made-up password";

/** An event with LCS's form first. `call` posts to it, with `who`'s token in the body. */
export async function lcsEvent({ settings, ...fields } = {}) {
  const event = await newEvent({
    presets: ["lcs", "mlh"],
    settings: { publicCountMinimum: 1, ...settings },
    ...fields,
  });
  const base = `/e/${event.slug}`;
  const call = (path, who, body = {}) =>
    send("POST", base + path, { body: { token: who?.token, ...body } });
  const director = await person({ role: "admin", event });
  const update = (who, target, updates) =>
    call("/update", who, { user_email: target.email, updates });
  const find = async (query, who = director) => (await ok(call("/read", who, { query }))).body;
  return {
    ...event,
    base,
    call,
    director,
    update,
    find,
    set: (who, target, $set) => update(who, target, { $set }),
    own: async (who) => (await ok(call("/validate", who))).body,
    user: async ({ email }) => (await find({ email }))[0],
    hacker: (facts) => applicant(event, { form: "lcs", ...facts }),
    volunteer: () => person({ role: "volunteer", event }),
  };
}

/** A reply as `"403 Invalid token"`, once its two statuses are seen to agree. */
export async function said(pending) {
  const { status, body } = await pending;
  if (body.statusCode !== status) throw new Error(`HTTP ${status} carries ${body.statusCode}.`);
  return `${status} ${body.body}`;
}

export const dropped = async (pending) => (await pending).headers.get("x-dropped-keys");
