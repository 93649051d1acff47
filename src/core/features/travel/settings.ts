import * as z from "zod";
import { defineSettings } from "../../kernel/event-settings.ts";

export const cents = z.int().min(0).max(1_000_000_000);

const rate = z.union([z.number().min(0).max(100_000), z.literal("cap")]);

export const travelSettings = defineSettings(
  {
    travelDestination: z
      .string()
      .trim()
      .min(1)
      .max(500)
      .nullable()
      .describe("The venue's address."),
    travelCurrency: z.string().regex(/^[A-Z]{3}$/, "Must be a currency code such as USD."),
    travelUnit: z.enum(["km", "mi"]),
    travelRates: z
      .strictObject({ car: rate, bus: rate, train: rate, plane: rate })
      .describe("Cents per unit of distance, one way. `cap` pays the cap whatever the distance."),
    travelCapCents: cents.describe("The most that is worked out for one person."),
    travelBudgetCents: cents.nullable().describe("Null is no limit."),
  },
  {
    travelDestination: null,
    travelCurrency: "USD",
    travelUnit: "km",
    travelRates: { car: 15, bus: 15, train: 15, plane: "cap" },
    travelCapCents: 6000,
    travelBudgetCents: null,
  },
);
