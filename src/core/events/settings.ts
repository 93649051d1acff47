import * as z from "zod";
import { EXTENSIBLE } from "../../platform/extensible.ts";
import { discordSettings } from "../discord/fields.ts";
import { fieldKey } from "../forms/definition.ts";
import { travelSettingsShape } from "../travel/rates.ts";

const points = z.int().min(0).max(1_000_000);
/** Null sends none. The longest is well within the time that a sent mail stays on record. */
const reminderHours = z.int().min(1).max(336).nullable();

/** An event stores only the settings that differ from the defaults, so new ones need no migration. */
export const eventSettingsSchema = z.strictObject({
  // Applying
  requireVerifiedEmail: z.boolean().describe("Submitting needs a proven address."),

  // Review
  reviewsPerApplication: z.int().min(1).max(20),
  blindReview: z.boolean().describe("Reviewers do not see who an applicant is."),
  rankBy: z
    .enum(["personal", "team"])
    .meta(EXTENSIBLE)
    .describe("`team` ranks each person by the better of their own score and their team's mean."),
  correctReviewers: z.boolean().describe("Scores allow for harsh and lenient reviewers."),

  // Admissions
  seatTakenOn: z
    .enum(["acceptance", "rsvp"])
    .describe("`rsvp` gives seats to the accepted who answer first."),
  allowRetraction: z.boolean().describe("Someone who declined may say yes while a seat is free."),
  refillWaitlist: z.boolean().describe("A free seat is offered to the waitlist without staff."),
  offerHours: z.number().positive().max(2400).describe("How long a waitlist offer stands."),

  // Data
  publicCountKeys: z
    .array(fieldKey)
    .max(50)
    .describe("Answers by which anyone may count the applicants."),
  publicCountMinimum: z.int().min(1).max(1000).describe("Public counts leave out smaller groups."),
  eraseAfterDays: z
    .int()
    .min(1)
    .max(3650)
    .nullable()
    .describe("Personal data is erased for good this long after the end. Null keeps it."),

  // Mail
  applicationReminderHours: reminderHours.describe(
    "How long before the deadline drafts are reminded.",
  ),
  rsvpReminderHours: reminderHours.describe("How long before their deadline offers are reminded."),

  // Outside services
  ...discordSettings,
  googleCalendarId: z
    .string()
    .regex(
      /^\w[\w.#+@-]{0,254}$/,
      "Must be a calendar's id, such as abc@group.calendar.google.com.",
    )
    .nullable()
    .describe("A public calendar whose entries join the schedule."),
  slackChannelId: z
    .string()
    .regex(/^[CG][A-Z0-9]{2,30}$/, "Must be a channel's id, such as C0123ABCD.")
    .nullable()
    .describe("A channel whose messages join the announcements, which anyone can read."),
  ...travelSettingsShape,

  // Contest
  prizeTracks: z.array(z.string().trim().min(1).max(200)).max(100),
  judgingOpen: z.boolean(),
  pointsByPlace: z.array(points).max(1000).describe("For first place, second place, and so on."),
  pointsForEntering: points.describe("For an entered project that no place pays."),
});

export type EventSettings = z.output<typeof eventSettingsSchema>;

export const DEFAULT_EVENT_SETTINGS: EventSettings = {
  // Applying
  requireVerifiedEmail: false,

  // Review
  reviewsPerApplication: 1,
  blindReview: false,
  rankBy: "personal",
  correctReviewers: false,

  // Admissions
  seatTakenOn: "acceptance",
  allowRetraction: false,
  refillWaitlist: false,
  offerHours: 48,

  // Data
  publicCountKeys: [],
  publicCountMinimum: 5,
  eraseAfterDays: null,

  // Mail
  applicationReminderHours: null,
  rsvpReminderHours: null,

  // Outside services
  discordGuildId: null,
  discordRoles: [],
  googleCalendarId: null,
  slackChannelId: null,
  travelDestination: null,
  travelCurrency: "USD",
  travelUnit: "km",
  travelRates: { car: 15, bus: 15, train: 15, plane: "cap" },
  travelCapCents: 6000,
  travelBudgetCents: null,

  // Contest
  prizeTracks: [],
  judgingOpen: false,
  pointsByPlace: [100, 75, 60, 50, 40, 30, 25, 20, 15, 10],
  pointsForEntering: 5,
};
