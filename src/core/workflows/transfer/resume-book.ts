import { makeZip } from "client-zip";
import { type SQL, sql } from "drizzle-orm";
import { guard } from "../../../platform/batch.ts";
import { allOf } from "../../../platform/sql.ts";
import { brokenOff } from "../../../platform/streams.ts";
import { fileRefusals } from "../../features/files/refusals.ts";
import type { Selection } from "../../features/search/selection.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { BYTE_ORDER_MARK, csvLine } from "../../kernel/tabular/write.ts";
import type { Answers } from "../../model/forms/definition.ts";
import type { Registrant } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { selectForAudience, sharedAnswers, sheetFor } from "./audiences.ts";
import type { Download } from "./export.ts";
import { registrantPages } from "./pages.ts";

/** Each resume is a subrequest, of which a Worker has 10,000. */
const MAX_RESUMES = 9000;

/** They share the wait for R2, and take 20 MB at most. */
const FILES_AT_ONCE = 4;

/** Most file systems take 255 bytes. */
const MAX_NAME_BYTES = 200;

/** A person as sponsors may know them. */
interface Owner {
  id: string;
  accountId: string;
  answers: Answers;
}

export interface ResumeBookOptions extends Selection {
  /** An entry's name, less `.pdf`. It is made safe and unique afterwards. */
  nameOf?: (owner: Owner) => string;
}

type ZipEntry = { name: string; input: Uint8Array | string; lastModified: Date };

function usualName({ id, answers }: Owner): string {
  return [answers.lastName, answers.firstName, id].filter(Boolean).join("_");
}

/** Letters, digits, `_` and `-` only: no path, no dot, and nothing that a shell or Windows minds. */
function safeName(name: string): string {
  const plain = name.normalize("NFC").replace(/[^\p{L}\p{M}\p{N}_-]+/gu, "-");
  const { read } = new TextEncoder().encodeInto(plain, new Uint8Array(MAX_NAME_BYTES));
  const short = plain.slice(0, read).replace(/^[-_]+/, "");
  return /^(con|prn|aux|nul|com\d|lpt\d|)$/i.test(short) ? `resume-${short}` : short;
}

interface Fetched {
  registrant: Registrant;
  resume: Omit<ZipEntry, "name"> | undefined;
}

/** Whole, because a stream comes in pieces of a few kilobytes and each piece costs more than its bytes. */
async function fetchResume({ r2 }: EventContext, registrant: Registrant): Promise<Fetched> {
  const key = registrant.files.resume?.key;
  const object = key === undefined ? null : await r2.get(key);
  if (!object) return { registrant, resume: undefined };
  return { registrant, resume: { input: await object.bytes(), lastModified: object.uploaded } };
}

async function* resumesOf(ctx: EventContext, where: SQL): AsyncGenerator<Fetched> {
  try {
    for await (const page of registrantPages(ctx, where)) {
      for (let start = 0; start < page.length; start += FILES_AT_ONCE) {
        const owners = page.slice(start, start + FILES_AT_ONCE);
        yield* await Promise.all(owners.map((owner) => fetchResume(ctx, owner)));
      }
    }
  } catch (error) {
    throw brokenOff(ctx, error);
  }
}

async function* entriesOf(
  ctx: EventContext,
  where: SQL,
  nameOf: (owner: Owner) => string,
): AsyncGenerator<ZipEntry> {
  const sheet = sheetFor(ctx, "sponsor");
  const index = [BYTE_ORDER_MARK, csvLine(["file", "note", ...sheet.headers])];
  const taken = new Set<string>();
  for await (const { registrant, resume } of resumesOf(ctx, where)) {
    const { id, accountId } = registrant;
    const wanted = safeName(nameOf({ id, accountId, answers: sharedAnswers(ctx, registrant) }));
    const name = `${taken.has(wanted.toLowerCase()) ? `${wanted}_${id}` : wanted}.pdf`;
    taken.add(wanted.toLowerCase());
    const whereabouts = resume ? [name, null] : [null, "The file is missing."];
    index.push(csvLine([...whereabouts, ...sheet.valuesOf(registrant)]));
    if (resume) yield { name, ...resume };
  }
  // Last, because only now is it known which files were there.
  yield { name: "index.csv", input: index.join(""), lastModified: new Date(ctx.now) };
}

/** A ZIP of the resumes of those who share with sponsors, which a selection can only narrow. */
export async function resumeBook(
  ctx: EventContext,
  { nameOf = usualName, ...selection }: ResumeBookOptions = {},
): Promise<Download> {
  const selected = await selectForAudience(ctx, "sponsor", selection);
  const where = allOf(selected.where, sql`${registrations.files} -> '$.resume' is not null`);
  await ctx.db.batch([
    selected.secrecyGuard,
    guard(
      sql`(select count(*) from ${registrations} where ${where}) <= ${MAX_RESUMES}`,
      fileRefusals.too_many_resumes(),
    ),
    auditStep(ctx, "resumes.exported"),
  ]);
  return {
    name: `${ctx.event.slug}-resumes.zip`,
    mediaType: "application/zip",
    body: makeZip(entriesOf(ctx, where, nameOf)),
  };
}
