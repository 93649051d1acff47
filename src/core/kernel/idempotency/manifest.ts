import type { Manifest } from "../manifest.ts";
import { forgetOldIdempotencyKeys } from "./once.ts";
import { idempotencyData } from "./personal-data.ts";
import { idempotencyRefusals } from "./refusals.ts";

export const idempotencyManifest = {
  name: "idempotency",
  refusals: idempotencyRefusals,
  personalData: idempotencyData,
  schedule: { hourly: { forgetOldIdempotencyKeys } },
} satisfies Manifest;
