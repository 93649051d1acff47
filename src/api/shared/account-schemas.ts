import * as z from "zod";

export const linkToken = z.string().max(200).describe("What follows `#token=` in the link.");

/** A password to check, which need not obey today's rule for choosing one. */
export const givenPassword = z.string().max(1024);
