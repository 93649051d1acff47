// What a dry run shows of the people: a few as they would be stored, and what changes for others.
import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { instant } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { type Answer, answerSchema } from "../../model/forms/definition.ts";
import { everyQuestion } from "../../model/forms/removed.ts";
import { formByKey } from "../../model/forms/rights.ts";
import { changesRegistration, type Revision } from "./revision.ts";
import type { ImportRow } from "./rows.ts";

const SAMPLE_PEOPLE = 5;
export const PEOPLE_LISTED = 50;
const LONGEST_SHOWN = 300;

const valueSchema = answerSchema.nullable();

export const changesSchema = z
  .object({
    fields: z
      .array(z.object({ field: z.string(), people: z.int() }))
      .describe("How many each changes for."),
    people: z
      .array(
        z.object({
          registrationId: idSchema,
          email: z.string(),
          fields: z.array(z.object({ field: z.string(), from: valueSchema, to: valueSchema })),
        }),
      )
      .describe("The first 50, with long text cut short."),
  })
  .describe("Only what the caller may read.")
  .meta({ id: "ImportChanges" });

type ChangeList = z.output<typeof changesSchema>;

export const previewSchema = z.object({
  examples: z.array(z.string()).describe("The first filled cell of each column."),
  people: z
    .array(
      z.object({
        line: z.int(),
        email: z.string(),
        form: z.string(),
        status: z.string().describe("At an open event `confirmed` holds only while seats last."),
        submittedAt: instant.nullable(),
        answers: z.record(z.string(), answerSchema),
      }),
    )
    .describe("The first five people that the import registers, as they would be stored."),
  changes: changesSchema,
});

type Sample = z.output<typeof previewSchema>["people"][number];

type Change = ChangeList["people"][number]["fields"][number];

function statusOf(
  times: { submittedAt: number | null; withdrawnAt: number | null },
  isAdmitted: boolean,
): string {
  if (times.withdrawnAt !== null) return "withdrawn";
  if (times.submittedAt === null) return "draft";
  return isAdmitted ? "confirmed" : "submitted";
}

const shortened = (answer: Answer | null | undefined): Answer | null =>
  typeof answer === "string" && answer.length > LONGEST_SHOWN
    ? `${answer.slice(0, LONGEST_SHOWN).toWellFormed()}…`
    : (answer ?? null);

const timeText = (at: number | null): string | null =>
  at === null ? null : new Date(at).toISOString();

/** Gathers, up to a fixed size, what an import or an undo does to people. */
export class Preview {
  readonly samples: Sample[] = [];
  readonly #people: ChangeList["people"] = [];
  readonly #counts = new Map<string, number>();
  readonly #ctx: EventContext;

  constructor(ctx: EventContext) {
    this.#ctx = ctx;
  }

  get changes(): ChangeList {
    const fields = [...this.#counts].map(([field, people]) => ({ field, people }));
    return { fields, people: this.#people };
  }

  addSample(row: ImportRow): void {
    if (this.samples.length === SAMPLE_PEOPLE) return;
    const { line, email, form, submittedAt, answers } = row;
    const status = statusOf(row, this.#ctx.event.admission === "open" && row.mayAttend);
    this.samples.push({ line, email, form: form.key, status, submittedAt, answers });
  }

  addRevision(revision: Revision): void {
    if (!changesRegistration(revision) || !can(this.#ctx, all("registrations:read"))) return;
    const fields = [...this.#factChanges(revision), ...this.#answerChanges(revision)];
    for (const { field } of fields) this.#counts.set(field, (this.#counts.get(field) ?? 0) + 1);
    const { id, email } = revision.existing;
    if (fields.length > 0 && this.#people.length < PEOPLE_LISTED) {
      this.#people.push({ registrationId: id, email, fields });
    }
  }

  #factChanges({ existing, facts, endsAdmission }: Revision): Change[] {
    const after = { ...existing, ...facts };
    return [
      { field: "status", from: statusOf(existing, endsAdmission), to: statusOf(after, false) },
      {
        field: "submittedAt",
        from: timeText(existing.submittedAt),
        to: timeText(after.submittedAt),
      },
      { field: "form", from: existing.form, to: after.form },
    ].filter(({ from, to }) => from !== to);
  }

  #answerChanges({ existing, answers }: Revision): Change[] {
    return everyQuestion(formByKey(this.#ctx.event, existing.form))
      .filter(({ key, read }) => key in answers && read.includes("staff"))
      .map(({ key }) => ({
        field: `answers.${key}`,
        from: shortened(existing.answers[key]),
        to: shortened(answers[key]),
      }));
  }
}
