// LCS's user object.

import type { Dossier } from "../../core/for-compat/lcs/dossiers.ts";
import type { Document } from "../../core/for-compat/lcs/pipeline.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { can } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import type { Form } from "../../core/model/forms/definition.ts";
import { formByKey } from "../../core/model/forms/rights.ts";
import { type Fields, isRecord } from "../framework/fields.ts";
import { ANSWERS, showField } from "./fields.ts";
import { FORM, requireForm } from "./route.ts";
import { stateOf } from "./states.ts";

/** LCS's roles, and Hackdesk's name for each. */
export const ROLES: ReadonlyMap<string, string> = new Map([
  ...["hacker", "volunteer", "judge", "sponsor", "mentor", "organizer"].map(
    (name) => [name, name] as const,
  ),
  ["director", "admin"],
]);

export const MLH = "mymlh";

export const VOTING = ["votes", "votes_from", "skipped_users"];

/** The key of `day_of` that means the door. Every other key is a checkpoint. */
export const DOOR = "checkIn";

/** The keys of `travelling_from` that are answers. */
export const TRAVEL = { formatted_addr: "travelOrigin", mode: "travelMode" } as const;

/** Never stored for a client, and never shown from what another client stored. */
export const RESERVED = ["_id", "password", "token", "auth", "email", "mlh", "qrcode", "role"];

export const recordIn = (value: unknown): Fields => (isRecord(value) ? value : {});

export function without(record: Fields, keys: readonly string[]): Document {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));
}

/** The form that a write obeys. The caller's own draft moves to LCS's. */
export function formFor(ctx: EventContext, { registration, isOwn }: Dossier): Form {
  const moves =
    !registration || (isOwn && registration.submittedAt === null && registration.kind === "hacker");
  if (moves) requireForm(ctx);
  return formByKey(ctx.event, moves ? FORM : registration.form);
}

function travel({ registration, reimbursementCents }: Dossier): Document | undefined {
  const kept = registration?.extras.travelling_from;
  const answered = Object.entries(TRAVEL).map(([name, key]) => [name, registration?.answers[key]]);
  const known = [
    ...answered,
    ["reimbursement", reimbursementCents === null ? undefined : reimbursementCents / 100],
  ].filter(([, value]) => value !== undefined);
  if (known.length === 0 && kept === undefined) return undefined;
  return { ...without(recordIn(kept), ["reimbursement"]), ...Object.fromEntries(known) };
}

/** A checkpoint shows its count, or `true` and `false` where a client set it so. */
function dayOf({ registration, scanCounts }: Dossier): Document {
  const flags = Object.entries(recordIn(registration?.extras.day_of)).filter(
    ([name, flag]) => typeof flag === "boolean" && Number(flag) === (scanCounts[name] ?? 0),
  );
  return {
    ...scanCounts,
    ...Object.fromEntries(flags),
    [DOOR]: registration?.status === "checkedIn",
  };
}

/** Votes hint at a decision, so only reviewers see them. A reviewer's own skips are no secret. */
function voting(ctx: EventContext, { registration, isOwn }: Dossier): Document {
  if (!can(ctx, all("reviews:read"))) return { votes: 0 };
  const kept = isOwn
    ? { skipped_users: registration?.extras.skipped_users }
    : registration?.staffExtras;
  return {
    ...Object.fromEntries(VOTING.map((name) => [name, recordIn(kept)[name]])),
    votes: recordIn(kept).votes ?? 0,
  };
}

export function toUser(ctx: EventContext, person: Dossier): Document {
  const { registration, profile } = person;
  const { answers, extras } = registration ?? { answers: profile, extras: {} as Fields };
  const form = registration && formByKey(ctx.event, registration.form);
  const answered = [...ANSWERS].map(([name, spelling]) => [
    name,
    showField(form, spelling, answers[spelling.key], extras[name]),
  ]);
  const user = {
    ...without(extras, [...RESERVED, ...VOTING]),
    email: person.email,
    role: Object.fromEntries([...ROLES].map(([name, role]) => [name, person.roles.includes(role)])),
    ...voting(ctx, person),
    ...Object.fromEntries(answered),
    registration_status: stateOf(registration),
    mlh: person.providers.includes(MLH),
    qrcode: person.codes,
    travelling_from: travel(person),
    day_of: dayOf(person),
  };
  return Object.fromEntries(Object.entries(user).filter(([, value]) => value !== undefined));
}
