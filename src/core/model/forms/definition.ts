import * as z from "zod";
import { EXTENSIBLE } from "../../../platform/extensible.ts";

export const answerSchema = z.union([z.string(), z.number(), z.boolean(), z.array(z.string())]);

export type Answer = z.output<typeof answerSchema>;

/** Flat, by question key. An unanswered question has no entry. */
export type Answers = Record<string, Answer>;

/** Safe inside a JSON path, a column header and a merge tag. */
export const fieldKey = z
  .string()
  .max(64)
  .regex(/^[a-z][A-Za-z0-9]*$/, "Use only letters and digits, and start with a lower-case letter.")
  .refine((key) => !(key in Object.prototype), "This name is reserved.");

/** Forms and kinds of registration are named like `hacker` or `early-bird`. */
export const shortName = z
  .string()
  .max(40)
  .regex(/^[a-z][a-z0-9-]*$/, "Use lower-case letters, digits and hyphens.");

/** The kind of registration that is reviewed, takes a seat and joins a team. */
export const HACKER = "hacker";

/** In what capacity someone looks at a registration. */
const audienceSchema = z.enum(["applicant", "staff", "reviewer", "door", "sponsor"]);

export type Audience = z.output<typeof audienceSchema>;

const rulesSchema = z
  .strictObject({
    required: z.boolean().describe("For a consent: it must be given."),
    min: z.number().describe("The least number, length of text, or count of choices."),
    max: z.number().describe("The greatest number, length of text, or count of choices."),
    minWords: z.int().min(0),
    maxWords: z.int().min(0),
    pattern: z.string().max(200).describe("A regular expression (RE2) for the whole text."),
  })
  .partial()
  .meta({ id: "Rules" });

export type Rules = z.output<typeof rulesSchema>;

const conditionSchema = z
  .strictObject({
    question: fieldKey,
    is: z.enum(["answered", "oneOf", "noneOf", "below", "atLeast"]).meta(EXTENSIBLE),
    value: z
      .union([z.number(), z.array(z.union([z.string(), z.number(), z.boolean()]))])
      .optional(),
  })
  .meta({ id: "Condition" });

export type Condition = z.output<typeof conditionSchema>;

const choiceText = z.string().min(1).max(256);

export const questionSchema = z
  .strictObject({
    key: fieldKey,
    label: z.string().min(1).max(1000),
    help: z.string().max(2000).optional(),
    section: z.string().max(100).optional().describe("A heading to show the question under."),
    type: z
      .enum([
        "text",
        "longText",
        "email",
        "phone",
        "url",
        "date",
        "school",
        "country",
        "integer",
        "number",
        "boolean",
        "consent",
        "choice",
        "choices",
      ])
      .meta(EXTENSIBLE),
    choices: z.array(choiceText).max(500).optional().describe("The values that answers hold."),
    choiceLabels: z
      .record(choiceText, choiceText)
      .optional()
      .describe("By value: what people read, where it differs. Either is taken as an answer."),
    allowOther: z
      .boolean()
      .default(false)
      .describe("Takes answers that are not among the choices."),
    stage: z.enum(["application", "rsvp"]).default("application"),
    askIf: conditionSchema.optional().describe("Unless this holds, no submit rule applies."),
    save: rulesSchema.default({}).describe("Holds on every write, drafts included."),
    submit: rulesSchema.default({}).describe("Holds from submission on, besides `save`."),
    read: z.array(audienceSchema).default(["applicant", "staff", "reviewer"]),
    write: z.array(audienceSchema.extract(["applicant", "staff"])).default(["applicant", "staff"]),
    identifying: z.boolean().default(false).describe("Hidden from reviewers in blind review."),
    editableAfterSubmit: z.boolean().default(false),
  })
  .meta({ id: "Question" });

export type Question = z.output<typeof questionSchema>;

const categorySchema = z
  .strictObject({
    key: fieldKey,
    label: z.string().min(1).max(200),
    help: z.string().max(2000).optional(),
    max: z.int().min(1).max(1000).describe("Marks are whole numbers from 0 to this."),
    weight: z.number().positive().max(1000).default(1),
    markIf: conditionSchema.optional().describe("Unless this holds, the category is left out."),
  })
  .meta({ id: "RubricCategory" });

export type RubricCategory = z.output<typeof categorySchema>;

export const fileKindSchema = z.enum(["resume", "waiver"]);

export type FileKind = z.output<typeof fileKindSchema>;

const fileNeed = z.enum(["none", "optional", "required"]);

export const formSchema = z.strictObject({
  key: shortName,
  name: z.string().min(1).max(200),
  kind: shortName.default(HACKER).describe("The kind of registration that the form makes."),
  staffOnly: z.boolean().default(false).describe("Only staff register people through it."),
  withoutSignIn: z.boolean().default(false).describe("Anyone may submit it with an address alone."),
  questions: z.array(questionSchema).max(200),
  files: z
    .strictObject({ resume: fileNeed.default("optional"), waiver: fileNeed.default("optional") })
    .prefault({}),
  adultAge: z
    .int()
    .min(1)
    .max(30)
    .nullable()
    .default(18)
    .describe("Anyone younger on the opening day must give a guardian. Null turns the rule off."),
  guardianOptional: z
    .boolean()
    .default(false)
    .describe("A minor may submit without a guardian. The door still warns of them."),
  lockOnSubmit: z.boolean().default(true).describe("The applicant cannot edit after submitting."),
  rubric: z.array(categorySchema).max(10).default([]),
});

export type Form = z.output<typeof formSchema>;

/** Answers and marks outlive what asked for them, so a form remembers what their keys meant. */
export const removedSchema = z.object({
  questions: z.array(questionSchema),
  rubric: z.array(categorySchema),
});

export type Removed = z.output<typeof removedSchema>;

export interface StoredForm extends Form {
  version: number;
  removed: Removed;
}
