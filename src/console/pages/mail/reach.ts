// Whom a send would reach, in words.
import { listInWords } from "../../../shared/words.ts";
import { isRefusal, type Output } from "../../data/api.ts";
import { counted, formatNumber, inWords } from "../../data/format.ts";

export type Reach = Output<"sendMail">;

const people = (count: number): string => counted(count, "person", "people");

export function reachInWords({ recipients, unsubscribed }: Reach): string {
  const leftOut =
    unsubscribed > 0 ? ` It leaves out ${people(unsubscribed)} who unsubscribed.` : "";
  return `This reaches ${people(recipients)}.${leftOut}`;
}

const STATUS_WORDS: Readonly<Record<string, string>> = {
  draft: "with only a draft",
  submitted: "told no decision yet",
  expired: "whose offer ran out",
  unregistered: "not registered",
};

/** Nothing, unless a decision's template would go to people for whom it is untrue. */
export function warningOf({ otherStatuses }: Reach, template: string): string | undefined {
  if (otherStatuses.length === 0) return undefined;
  const name = `“${inWords(template)}”`;
  if (otherStatuses.some(({ status }) => status === "unknown")) {
    return `${name} tells people where their application stands, and your role cannot check that it is true of them.`;
  }
  const total = otherStatuses.reduce((sum, { count }) => sum + count, 0);
  const groups = otherStatuses.map(
    ({ status, count }) =>
      `${formatNumber(count)} ${STATUS_WORDS[status] ?? inWords(status).toLowerCase()}`,
  );
  return `${name} is not true for ${people(total)}: ${listInWords(groups)}. Sending it changes nobody's decision.`;
}

const ADDRESSES_NAMED = 5;

/** A mistyped address is easier to find by its text than by its place in the list. */
export function withAddressesNamed(
  error: unknown,
  typed: readonly { email: string }[] = [],
): unknown {
  const faults = isRefusal(error, "invalid_input") ? error.errors : [];
  const mistyped = faults.flatMap(({ field }) => {
    const index = /^recipients\.(\d+)\.email$/.exec(field)?.[1];
    return index === undefined ? [] : [`“${typed[Number(index)]?.email.slice(0, 60)}”`];
  });
  if (mistyped.length === 0) return error;
  const named = [...new Set(mistyped)].slice(0, ADDRESSES_NAMED);
  const verdict = named.length === 1 ? "is not an email address" : "are not email addresses";
  return new Error(`${listInWords(named)} ${verdict}.`);
}
