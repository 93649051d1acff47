import { eq, isNull, type SQL, sql } from "drizzle-orm";
import { ServiceError } from "../../../platform/errors.ts";
import { allOf } from "../../../platform/sql.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import { conversationOpener } from "../../../services/slack.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize, requireAccount } from "../../kernel/rights/authorize.ts";
import { self } from "../../kernel/rights/grants.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { throttleStep } from "../../kernel/throttle/throttle.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { type Registration, registrations } from "../../model/registrations/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { dayOfRefusals } from "./refusals.ts";

/** A miss counts too, because it tells the caller who has not registered. */

const MEMBER_ID = /^[UW][A-Z0-9]{2,}$/;
const USER_FAULTS = ["user_not_found", "user_not_visible", "user_disabled"];

export type OtherPerson = { email: string } | { registrationId: string };

function registrationsOf(other: OtherPerson): SQL {
  if ("registrationId" in other) return eq(registrations.id, other.registrationId);
  return sql`${registrations.accountId} = (select ${accounts.id} from ${accounts}
    where ${accounts.email} = ${normaliseEmail(other.email)})`;
}

function slackIdIn(theirs: readonly Pick<Registration, "answers">[], whose: string): string {
  const id = theirs
    .map(({ answers }) => String(answers.slackId ?? "").trim())
    .find((answer) => MEMBER_ID.test(answer));
  if (id) return id;
  throw dayOfRefusals.slack_id_missing({ message: `${whose} registration has no Slack id.` });
}

/** Slack's own name for its refusal is the `code` of the one field error. */
function asRefusal(error: unknown): unknown {
  const code = error instanceof ServiceError ? error.failure.reason : undefined;
  if (!code || !USER_FAULTS.includes(code)) return error;
  const message = `Slack refused one of the two ids: ${code}.`;
  return dayOfRefusals.slack_id_refused({
    message,
    errors: [{ field: "slackId", code, message }],
  });
}

/** Opens a conversation between the caller and another registrant, and gives the link to it. */
export async function openSlackConversation(
  ctx: EventContext,
  other: OtherPerson,
): Promise<{ url: string }> {
  authorize(ctx, self("registrations:read"));
  const { db, env, event } = ctx;
  const own = ctx.own.filter(({ withdrawnAt }) => withdrawnAt === null);
  if (own.length === 0) throw registrationRefusals.not_registered();
  const [, theirs] = await db.batch([
    throttleStep(ctx, LIMITS.slackConversationsByAccount, requireAccount(ctx).id),
    db
      .select({ answers: registrations.answers })
      .from(registrations)
      .where(allOf(registrationsOf(other), inEvent(event), isNull(registrations.withdrawnAt))),
  ]);
  if (theirs.length === 0) throw registrationRefusals.registration_not_found();
  const open = conversationOpener(env);
  const ids = new Set([slackIdIn(own, "Your"), slackIdIn(theirs, "Their")]);
  try {
    return { url: await open([...ids]) };
  } catch (error) {
    throw asRefusal(error);
  }
}
