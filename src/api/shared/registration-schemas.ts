import * as z from "zod";
import { shortName } from "../../core/model/forms/definition.ts";

export const ownKind = {
  kind: shortName.optional().describe("Which registration: the hacker's, or else any other."),
};

/** Spread into a body's shape. The form judges the values, so that it can name every fault at once. */
export const editFields = {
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
