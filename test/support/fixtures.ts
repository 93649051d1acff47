// Arranges state without the password hashing that signing up would cost each test.
import { roleBindings } from "../../src/core/features/access/tables.ts";
import { accounts } from "../../src/core/features/accounts/tables.ts";
import { systemContext } from "../../src/core/kernel/context.ts";
import { accessTokens } from "../../src/core/model/identify/access-tokens.ts";
import { storedAnswers } from "../../src/core/model/registrations/answers-sql.ts";
import { createRegistrationStep } from "../../src/core/model/registrations/change.ts";
import { newId } from "../../src/platform/ids.ts";
import { createRuntime } from "../../src/platform/runtime.ts";
import { DAY } from "../../src/platform/time.ts";
import { client, ok } from "./http.ts";
import { createExecutionContext, env } from "./workerd.ts";

/** A well-formed id that nothing has. */
export const NOBODY = "0123456789abcdef01234567";

let serial = 0;

export const uniqueEmail = (name = "person") => `${name}-${++serial}@example.com`;

export const system = () =>
  systemContext(createRuntime(env, createExecutionContext(), { database: env.DB }));

/** A signed-in person with a proven address. `role` is bound at `event`, or for the deployment. */
export async function person({ role, event, email = uniqueEmail(role), ...account } = {}) {
  const ctx = system();
  const { db, now } = ctx;
  const id = newId(now);
  await db.batch([
    db.insert(accounts).values({ id, email, emailVerifiedAt: now, createdAt: now, ...account }),
    role &&
      db
        .insert(roleBindings)
        .values({ id: newId(now), accountId: id, role, eventId: event?.id, createdAt: now }),
  ]);
  const claims = { sub: id, sid: newId(now), epoch: 0 };
  return { id, email, ...client(await accessTokens.sign(ctx, claims, now + 10_000 * DAY)) };
}

let admin: ReturnType<typeof person> | undefined;

/** The deployment's admin, made on first use. */
export function theAdmin() {
  admin ??= person({ role: "admin" });
  return admin;
}

export function forgetTheAdmin() {
  admin = undefined;
}

/** A new event with an organizer of its own. `url` is its path in the native API. */
export async function newEvent(fields = {}) {
  const slug = `event-${++serial}`;
  const admin = await theAdmin();
  const event = await ok(admin.post("/api/v1/events", { slug, name: "Test Hacks", ...fields }));
  const organizer = await person({ role: "organizer", event });
  return { ...event, url: `/api/v1/events/${event.slug}`, organizer };
}

/** Someone whose custom role at the event holds just these actions, over everyone. */
export async function holderOf(event, ...actions) {
  const name = `custom-${++serial}`;
  const grants = actions.map((action) => ({ action, reach: "all" }));
  await ok((await theAdmin()).post("/api/v1/roles", { name, grants }));
  return person({ role: name, event });
}

/** Enough to submit the `mlh` form. */
export const COMPLETE_ANSWERS = {
  firstName: "Ada",
  lastName: "Example",
  age: 20,
  phone: "+1 416 555 0100",
  country: "CA",
  school: "Example University",
  levelOfStudy: "Graduate",
  codeOfConduct: true,
  mlhDataSharing: true,
};

/** Facts to spread into `applicant`. */
export const ACCEPTED = { decision: "accepted", releasedDecision: "accepted", holdsSeat: true };
export const CONFIRMED = { ...ACCEPTED, rsvp: "yes" };

/** A person who has submitted the `mlh` form. `facts` are further columns of the registration. */
export async function applicant(event, { answers, email, who, ...facts } = {}) {
  const holder = who ?? (await person({ email }));
  const ctx = system();
  const registrationId = newId(ctx.now);
  const change = createRegistrationStep(ctx, {
    id: registrationId,
    eventId: event.id,
    accountId: holder.id,
    kind: "hacker",
    form: "mlh",
    submittedAt: ctx.now,
    ...storedAnswers({ ...COMPLETE_ANSWERS, ...answers }),
    ...facts,
  });
  await ctx.db.batch([change]);
  return { ...holder, registrationId };
}

/** `count` applicants, in order. `factsOf` is given each one's index. */
export async function applicants(event, count, factsOf = () => ({})) {
  const made = [];
  for (let index = 0; index < count; index++) made.push(await applicant(event, factsOf(index)));
  return made;
}

/** Thousands of submitted applicants in two statements. They have no history and cannot sign in. */
export async function crowd(event, size, answers = {}) {
  const prefix = newId(Date.now()).slice(8, 24);
  const stored = storedAnswers({ ...COMPLETE_ANSWERS, ...answers });
  const numbered = `with recursive n(i) as (select 1 union all select i + 1 from n where i < ?1)`;
  const id = `?2 || printf('%08x', i)`;
  await env.DB.batch([
    env.DB.prepare(
      `${numbered} insert into accounts (id, email, created_at)
       select ${id}, 'crowd-' || i || '-' || ?2 || '@example.com', ?3 from n`,
    ).bind(size, prefix, Date.now()),
    env.DB.prepare(
      `${numbered} insert into registrations (id, event_id, account_id, kind, form, created_at,
         edited_at, submitted_at, change_id, answers, folded_answers)
       select ${id}, ?4, ${id}, 'hacker', 'mlh', ?3, ?3, ?3, '', ?5, ?6 from n`,
    ).bind(
      size,
      prefix,
      Date.now(),
      event.id,
      JSON.stringify(stored.answers),
      JSON.stringify(stored.foldedAnswers),
    ),
  ]);
}
