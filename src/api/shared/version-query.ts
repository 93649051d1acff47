import * as z from "zod";

/** A DELETE has no body, so it names the version that its sender saw here. */
export const versionQuery = z.strictObject({
  version: z.coerce
    .number()
    .int()
    .min(0)
    .optional()
    .describe("The version that you read. Any other is refused with 409."),
});
