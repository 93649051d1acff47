import type { Found } from "../../core/features/search/registrations.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import type { Question } from "../../core/model/forms/definition.ts";
import { formByKey, readableQuestions } from "../../core/model/forms/rights.ts";
import type { Status } from "../../core/model/registrations/status.ts";
import type { SettableStatus } from "../../core/workflows/registrations/set-status.ts";
import type { Fields } from "../framework/fields.ts";
import { applicationOf } from "./application.ts";
import type { Reader } from "./lookup.ts";

/** Each word with the statuses that show as it. Setting a word sets the first. */
export const STATUSES = {
  None: ["draft"],
  Applied: ["submitted"],
  Accepted: ["accepted"],
  Waitlisted: ["waitlisted"],
  Declined: ["rejected"],
  Confirmed: ["confirmed"],
  Withdrawn: ["withdrawn", "declined", "expired"],
  "Checked-in": ["checkedIn"],
} as const satisfies Record<string, readonly [SettableStatus, ...Status[]]>;

type Word = keyof typeof STATUSES;

export const WORDS = Object.keys(STATUSES) as [Word, ...Word[]];

export const wordFor = (status: Status | undefined): Word | undefined =>
  WORDS.find((word) => STATUSES[word].some((each) => each === status));

export const REVIEWER_KEYS = ["", "2"].flatMap((suffix) =>
  ["reviewerStatus", "reviewerName", "reviewerComments"].map((key) => key + suffix),
);

/** `shared` is all that the reader may see, where they may not see everything. */
function isHidden(key: string, shared: readonly Question[] | false): boolean {
  const asked = key === "fieldsOfStudy" ? "major" : key;
  return shared && !shared.some((question) => question.key === asked);
}

export function hackerOf(ctx: EventContext, { view, accountId, form }: Found, as: Reader): Fields {
  const { id, answers, files, status, teamId, staffNotes } = view;
  const shared = as === "sponsor" && readableQuestions(formByKey(ctx.event, form), as);
  const isForStaff = staffNotes !== undefined;
  return {
    id,
    _id: id,
    accountId,
    status: wordFor(status),
    teamId: teamId ?? undefined,
    application: applicationOf(answers, files.resume?.name ?? "", (key) => isHidden(key, shared)),
    ...(isForStaff && Object.fromEntries(REVIEWER_KEYS.map((key) => [key, answers[key] ?? ""]))),
  };
}
