import * as z from "zod";
import { type Engine, htmlLiquid, plainLiquid } from "./liquid.ts";
import { liquidFault } from "./liquid-faults.ts";
import { MERGE_TAGS, markedTags } from "./merge-tags.ts";

const MAX_TAGS = 30;

const SAMPLE = markedTags(Object.keys(MERGE_TAGS));

export function liquidSource(longest: number, engine: Engine = plainLiquid): z.ZodString {
  return z
    .string()
    .max(longest, { abort: true })
    .superRefine((source, check) => {
      try {
        engine.render(source, SAMPLE);
      } catch (error) {
        check.addIssue({ code: "custom", message: liquidFault(error) });
      }
    });
}

export function tagRecord(
  value: z.ZodString,
  name = z.string().regex(/^[A-Za-z]\w{0,63}$/, "Must be letters, digits and underscores."),
): z.ZodRecord<z.ZodString, z.ZodString> {
  return z
    .record(name, value)
    .refine((tags) => Object.keys(tags).length <= MAX_TAGS, `At most ${MAX_TAGS} tags.`);
}

export const givenTags = tagRecord(z.string().max(10_000)).describe(
  "Values for merge tags. They win over the usual ones.",
);

export const templateSchema = z
  .strictObject({
    subject: liquidSource(500).min(1),
    body: liquidSource(20_000).min(1).describe("The text part. A blank line starts a paragraph."),
    html: liquidSource(100_000, htmlLiquid)
      .optional()
      .describe("The HTML part. Without it, `body` is laid out."),
    button: z
      .string()
      .max(100)
      .optional()
      .describe("The label of a button that opens the mail's link, or else the event's page."),
    tags: tagRecord(liquidSource(500))
      .optional()
      .describe("Further merge tags, such as `FIRST_NAME` for `{{ firstName }}`."),
    providerTemplate: z
      .string()
      .regex(/^[\w-]{1,64}$/, "Use up to 64 letters, digits, hyphens and underscores.")
      .optional()
      .describe(
        "The id of a template kept at SparkPost or Mailtrain, to send in this one's place.",
      ),
  })
  .meta({ id: "MailTemplateContent" });
