import * as z from "zod";
import { EXTENSIBLE } from "../../../platform/extensible.ts";
import { idSchema } from "../../../platform/ids.ts";
import { instant } from "../../../platform/time.ts";
import { attendeeSchema } from "./attendees.ts";
import { PROBLEMS } from "./problems.ts";

export const scanSchema = z
  .object({
    id: idSchema,
    nonce: z.string(),
    registrationId: idSchema.nullable().describe("Null where an offline scan matched nobody."),
    checkpointId: idSchema.nullable().describe("Null is the door."),
    scannedAt: instant,
    receivedAt: instant,
    scannerId: idSchema.nullable(),
    count: z.int().describe("The person's scans at this place, this one included."),
    flag: z
      .enum(PROBLEMS)
      .meta(EXTENSIBLE)
      .nullable()
      .describe("Why an offline scan would have been refused."),
    enteredAt: instant.nullable(),
    exitedAt: instant.nullable(),
    undoneAt: instant.nullable(),
  })
  .meta({ id: "Scan" });

export const scanResultSchema = z
  .object({
    scan: scanSchema,
    repeat: z.boolean().describe("The person had passed here before this scan."),
    attendee: attendeeSchema,
  })
  .meta({ id: "ScanResult" });
