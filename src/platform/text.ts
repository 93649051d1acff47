import * as z from "zod";

export { fold } from "../shared/fold.ts";

/** The one spelling of an address. Apply it before storing or comparing one. */
export function normaliseEmail(address: string): string {
  return address.trim().toLowerCase();
}

export const emailAddress = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .check(z.email({ pattern: z.regexes.html5Email, error: "Must be an email address." }))
  .refine((address) => !/@[^.]*$/.test(address), "Must have a full domain after the @.");

/** The address without a tag after a plus, which changes nothing about where its mail arrives. */
export const mailboxOf = (address: string): string => address.replace(/\+[^@]*@/, "@");
