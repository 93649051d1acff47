import * as z from "zod";
import { EXTENSIBLE } from "../../../platform/extensible.ts";
import { instant } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import { can, requireAccount, rolesAt } from "../../kernel/rights/authorize.ts";
import { self } from "../../kernel/rights/grants.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { formByKey } from "../../model/forms/rights.ts";
import { awaitedGuardian } from "../../model/registrations/guardian-links.ts";
import { findOwn, type Registrant } from "../../model/registrations/lookup.ts";
import { applicationWindow, deadlinesFor, statusOf } from "../../model/registrations/status.ts";
import { registrationViewSchema, viewRegistration } from "../../model/registrations/view.ts";
import { admissionSettings } from "../admissions/settings.ts";
import { applyingSettings } from "./settings.ts";

const NEXT_STEPS = [
  "verifyEmail",
  "save",
  "submit",
  "askGuardian",
  "rsvp",
  "getTicket",
  "withdraw",
] as const;

type NextStep = (typeof NEXT_STEPS)[number];

export const ownStatusSchema = z
  .object({
    registration: registrationViewSchema.nullable().describe("The hacker's, or else any other."),
    others: z.record(z.string(), registrationViewSchema).describe("Further ones, by kind."),
    withheld: z
      .array(z.string())
      .describe(
        "The kinds of registration that others filed under the caller's address, and that open once it is confirmed.",
      ),
    window: z
      .object({
        state: z.enum(["upcoming", "open", "closed"]),
        opensAt: instant.nullable(),
        closesAt: instant.nullable(),
      })
      .describe("When the caller may apply, with any personal extension."),
    roles: z.array(z.string()).describe("The roles that hold at this event."),
    next: z
      .array(z.enum(NEXT_STEPS).meta(EXTENSIBLE))
      .describe("What the caller can do now about `registration`."),
  })
  .meta({ id: "OwnStatus" });

export type OwnStatus = z.output<typeof ownStatusSchema>;

function nextSteps(ctx: EventContext, own: Registrant | undefined): NextStep[] {
  const { event, now } = ctx;
  if (!own && ctx.withheld.some(({ kind }) => kind === HACKER)) return ["verifyEmail"];
  const form = own
    ? formByKey(event, own.form)
    : event.forms.find(({ kind, staffOnly }) => kind === HACKER && !staffOnly);
  if (!form || !can(ctx, self("registrations:write"))) return [];

  const status = own && statusOf(event, own, now);
  const isOpen = applicationWindow(event, own, now) === "open";
  const isDraft = !own || own.submittedAt === null;
  const maySubmit = isOpen && (isDraft || status === "withdrawn");
  const isUnproven =
    applyingSettings.of(event).requireVerifiedEmail && requireAccount(ctx).emailVerifiedAt === null;
  const mayRetract =
    admissionSettings.of(event).allowRetraction &&
    now <= (deadlinesFor(event, own).rsvpDeadlineAt ?? Infinity);
  const possible: Record<NextStep, boolean> = {
    verifyEmail: maySubmit && isUnproven,
    save: isOpen && (isDraft || !form.lockOnSubmit),
    submit: maySubmit && !isUnproven,
    askGuardian: own !== undefined && awaitedGuardian(ctx, form, own) !== undefined,
    rsvp: status === "accepted" || (status === "declined" && mayRetract),
    getTicket: status === "confirmed" || status === "checkedIn",
    withdraw: status !== undefined && status !== "withdrawn" && status !== "checkedIn",
  };
  return NEXT_STEPS.filter((step) => possible[step]);
}

/** Everything that an applicant's page shows, from the context alone. */
export function ownStatus(ctx: EventContext): OwnStatus {
  const { caller, event, now } = ctx;
  const { email } = requireAccount(ctx);
  const readable = can(ctx, self("registrations:read")) ? ctx.own : [];
  const main = findOwn({ ...ctx, own: readable });
  const others = readable
    .filter(({ id }) => id !== main?.id)
    .map((other) => [other.kind, viewRegistration(ctx, { ...other, email }, "applicant")]);
  const { applicationsOpenAt, applicationsCloseAt } = deadlinesFor(event, main);
  const roles = "roles" in caller ? rolesAt(caller.roles, event) : [];
  return {
    registration: main ? viewRegistration(ctx, main, "applicant") : null,
    others: Object.fromEntries(others),
    withheld: ctx.withheld.map(({ kind }) => kind),
    window: {
      state: applicationWindow(event, main, now),
      opensAt: applicationsOpenAt,
      closesAt: applicationsCloseAt,
    },
    roles: [...new Set(roles.map(({ role }) => role))],
    next: nextSteps(ctx, main),
  };
}
