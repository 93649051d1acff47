import * as z from "zod";
import { shortName } from "../../core/forms/definition.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";

export const ownKind = {
  kind: shortName.optional().describe("Which registration: the hacker's, or else any other."),
};

/** Spread into a body's shape. The form judges the values, so that it can name every fault at once. */
export const entryFields = {
  answers: z
    .record(z.string(), z.unknown())
    .optional()
    .describe("By question key. Merged with the stored answers; null or a blank removes one."),
  extras: z
    .record(z.string(), z.unknown())
    .optional()
    .describe("Any JSON that a client wants kept, up to 32,000 bytes. Merged by key."),
};

export const formChoice = {
  form: shortName.optional().describe("The default is the first form of the kind."),
  kind: shortName.optional().describe("The default is the form's kind, or `hacker`."),
};

export const versionSchema = z
  .object({
    version: z.int(),
    at: instant,
    action: z.string(),
    by: z.enum(["applicant", "staff", "guardian", "system"]),
    actor: z
      .object({ id: idSchema, email: z.string().nullable() })
      .optional()
      .describe("For staff only."),
    changes: z.array(z.object({ field: z.string(), from: z.unknown(), to: z.unknown() })),
  })
  .meta({ id: "RegistrationVersion" });
