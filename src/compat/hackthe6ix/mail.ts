import * as z from "zod";
import { sendByHand, sendTestMail } from "../../core/features/mail/send-by-hand.ts";
import { givenTags } from "../../core/features/mail/template-schema.ts";
import { syncListsNow, verifyLists } from "../../core/features/mailing-lists/on-request.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import type { Access } from "../../core/kernel/rights/authorize.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { emailAddress } from "../../platform/text.ts";
import type { Fields } from "../framework/fields.ts";
import { asBoolean, asName } from "./casts.ts";
import { type ActionCall, action, type Route, SUCCESS } from "./route.ts";

/** The original's templates, and Hackdesk's names for them. */
const TEMPLATE_NAMES = new Map([
  ["applicationIncomplete", "application-reminder"],
  ["applied", "submitted"],
  ...["accepted", "waitlisted", "rejected", "confirmed", "declined"].map(
    (name) => [name, name] as const,
  ),
]);

/** Hackdesk's own wording reads its own tags, so a value for the original's fills both. */
const TAG_NAMES = new Map([
  ["FIRST_NAME", "firstName"],
  ["LAST_NAME", "lastName"],
  ["MERGE_APPLICATION_DEADLINE", "applicationDeadline"],
  ["MERGE_CONFIRMATION_DEADLINE", "rsvpDeadline"],
]);

const kebabCase = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
const camelCase = (name: string): string =>
  name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());

const listNames = z.array(asName).max(100).nullish();
const syncSchema = z.object({
  mailingLists: listNames,
  mailingList: listNames,
  forceUpdate: asBoolean.optional(),
  email: asName.nullish(),
});

/** The documentation promises the addresses, and the original gives the lists' names. */
async function syncLists({ ctx, input }: ActionCall): Promise<Fields | string[]> {
  const { mailingLists, mailingList, forceUpdate, email } = parseInput(syncSchema, input);
  const lists = (mailingLists ?? mailingList)?.map(kebabCase);
  const reports = await syncListsNow(ctx, { lists, force: forceUpdate, email: email ?? undefined });
  if (mailingLists) return reports.map(({ name }) => camelCase(name));
  const across = (change: "added" | "deleted"): string[] => [
    ...new Set(reports.flatMap((report) => report[change])),
  ];
  return { added: across("added"), deleted: across("deleted") };
}

const sendSchema = z.object({
  email: emailAddress,
  templateName: asName,
  tags: z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]).transform(String))
    .pipe(givenTags)
    .nullish(),
});

async function sendEmail({ ctx, input }: ActionCall): Promise<string> {
  const { email, templateName, tags } = parseInput(sendSchema, input);
  const alsoNative = Object.entries(tags ?? {}).map(([tag, value]) => [
    TAG_NAMES.get(tag) ?? tag,
    value,
  ]);
  await sendByHand(ctx, {
    template: TEMPLATE_NAMES.get(templateName) ?? kebabCase(templateName),
    audience: { recipients: [{ email }] },
    tags: { ...Object.fromEntries(alsoNative), ...tags },
  });
  return SUCCESS;
}

const access: Access = [all("mail:send")];

export const MAIL_ROUTES: Route[] = [
  action("POST", "syncMailingLists", access, syncLists),
  action("POST", "verifyMailingList", access, async ({ ctx }) =>
    (await verifyLists(ctx)).map(({ name }) => camelCase(name)),
  ),
  action("POST", "sendEmail", access, sendEmail),
  action("POST", "templateTest", access, async ({ ctx }) => {
    await sendTestMail(ctx, { templates: [...TEMPLATE_NAMES.values()] });
    return [...TEMPLATE_NAMES.keys()];
  }),
];
