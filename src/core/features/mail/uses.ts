import { eq, not, type SQL, sql } from "drizzle-orm";
import { allOf, inList } from "../../../platform/sql.ts";
import type { ScopedContext } from "../../kernel/context.ts";
import { jobs } from "../../kernel/outbox/tables.ts";
import { type UseSource, usesKeys, usesSql } from "../../kernel/uses/uses.ts";
import { MAIL_JOB } from "../../model/notify/mail.ts";
import { NAME_TAGS } from "./merge-tags.ts";
import { REMINDERS } from "./reminders.ts";
import { mailSettings } from "./settings.ts";
import { DEPLOYMENT, mailTemplates } from "./tables.ts";
import { TEMPLATES } from "./templates.ts";

const { scope, name, content } = mailTemplates;

const jobTemplate = sql`${jobs.payload} ->> 'template'`;

/** Whether the job in scope would still find wording if the context's own were deleted. */
function hasOtherWording({ event }: ScopedContext): SQL {
  const other = event ? DEPLOYMENT : jobs.eventId;
  return sql`(${inList(jobTemplate, Object.keys(TEMPLATES))}
    or exists (select 1 from ${mailTemplates} where ${scope} = ${other} and ${name} = ${jobTemplate}))`;
}

function waitingMail({ event }: ScopedContext, condition: SQL): SQL {
  const isWaiting = allOf(
    // Written out, so that SQLite can use the index of pending jobs.
    sql`${jobs.status} = 'pending'`,
    eq(jobs.kind, MAIL_JOB),
    event && eq(jobs.eventId, event.id),
    condition,
  );
  return usesSql(
    { key: jobTemplate, count: sql`count(*)` },
    sql`from ${jobs} where ${isWaiting} group by 1`,
  );
}

const byWaitingMail = {
  of: "template",
  kind: "waitingMail",
  noun: "mail that is waiting to go out",
  needs: "mail:send",
} as const;

/** The one use that the deployment's templates have too. */
export const mailWithoutOtherWording: UseSource<ScopedContext> = {
  ...byWaitingMail,
  effect: "That mail takes any new wording, and must go out before the template is deleted.",
  blocks: true,
  select: (ctx) => waitingMail(ctx, not(hasOtherWording(ctx))),
};

const namesFromProfile = "Without an answer, mail takes the name from the person's profile.";

export const mailUses: UseSource[] = [
  mailWithoutOtherWording,
  {
    ...byWaitingMail,
    effect: "That mail takes the wording that stands when it goes out.",
    select: (ctx) => waitingMail(ctx, hasOtherWording(ctx)),
  },
  {
    of: "template",
    kind: "reminder",
    noun: "the reminder before the deadline",
    effect: "Reminders from now on take the new wording.",
    select({ event }) {
      const switchedOn = REMINDERS.filter(({ setting }) => mailSettings.of(event)[setting]);
      return usesKeys(switchedOn.map(({ template }) => template));
    },
  },
  {
    of: "question",
    kind: "template",
    noun: "the mail template",
    needs: "mail:send",
    effect: namesFromProfile,
    select: ({ event }) =>
      usesSql(
        { key: sql`tag.value`, name },
        sql`from ${mailTemplates}, json_each(${JSON.stringify(NAME_TAGS)}) as tag
          where ${inList(scope, [DEPLOYMENT, event.id])} and instr(${content}, tag.value)`,
      ),
  },
  {
    of: "question",
    kind: "builtInMail",
    noun: "the built-in mail templates",
    effect: namesFromProfile,
    select: () => usesKeys(NAME_TAGS),
  },
];
