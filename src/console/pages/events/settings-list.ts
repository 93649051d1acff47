import type { Input, Schemas } from "../../data/api.ts";
import { OPTIONAL_GROUPS, optionalSettings } from "../optional-features.ts";
import * as kind from "../shared/setting-controls.tsx";

export const GROUPS = [
  "About",
  "Dates",
  "Places and teams",
  "Review",
  "Offers and reminders",
  "Contest",
  "Outside services",
  ...OPTIONAL_GROUPS,
  "Privacy",
] as const;

type Group = (typeof GROUPS)[number];

type Editable = Exclude<
  keyof NonNullable<Input<"updateEvent">["body"]>,
  "settings" | "current" | "version" | "renamedTracks"
>;

const NO_LIMIT = "Empty is no limit.";

export const FIELDS: kind.Listed<Pick<Schemas.Event, Editable>, Group> = {
  name: ["About", kind.text("Name")],
  slug: [
    "About",
    kind.text("Short name", "Part of every link. Links with an earlier one keep working."),
  ],
  summary: ["About", kind.longText("Summary", "Shown on the front page.")],
  brief: ["About", kind.longText("Brief", "Hidden from participants until the start.")],
  color: ["About", kind.colour("Colour")],
  hidden: ["About", kind.toggle("Hide the event", "Only its staff can see it.")],

  timeZone: ["Dates", kind.zone("Time zone", "The dates here are read on this zone's clocks.")],
  applicationsOpenAt: ["Dates", kind.instant("Applications open")],
  applicationsCloseAt: ["Dates", kind.instant("Applications close")],
  rsvpDeadlineAt: ["Dates", kind.instant("RSVP deadline")],
  waitlistCutoffAt: ["Dates", kind.instant("Last automatic waitlist offer")],
  startsAt: ["Dates", kind.instant("The event starts")],
  endsAt: ["Dates", kind.instant("The event ends")],

  admission: [
    "Places and teams",
    kind.choice("Who gets in", [
      ["reviewed", "Those whom you accept"],
      ["open", "Anyone who signs up"],
    ]),
  ],
  seats: ["Places and teams", kind.number("Seats", NO_LIMIT)],
  waitlistSize: ["Places and teams", kind.number("Places on the waitlist", NO_LIMIT)],
  minTeamSize: ["Places and teams", kind.number("Smallest team")],
  maxTeamSize: ["Places and teams", kind.number("Largest team")],
};

export const SETTINGS: kind.Listed<NonNullable<Schemas.Event["settings"]>, Group> = {
  requireVerifiedEmail: [
    "Places and teams",
    kind.toggle("Applicants must confirm their address before they submit"),
  ],

  reviewsPerApplication: ["Review", kind.number("Reviews for each application")],
  rankBy: [
    "Review",
    kind.choice("Rank people by", [
      ["personal", "Their own score"],
      ["team", "Their own or their team's, if better"],
    ]),
  ],
  blindReview: ["Review", kind.toggle("Hide who an applicant is from reviewers")],
  correctReviewers: ["Review", kind.toggle("Allow for harsh and lenient reviewers")],

  seatTakenOn: [
    "Offers and reminders",
    kind.choice("A seat is taken", [
      ["acceptance", "When you accept someone"],
      ["rsvp", "When they say yes, first come first served"],
    ]),
  ],
  offerHours: ["Offers and reminders", kind.number("Hours to answer a waitlist offer")],
  applicationReminderHours: [
    "Offers and reminders",
    kind.number("Remind those with a draft", "Hours before applications close. Empty sends none."),
  ],
  rsvpReminderHours: [
    "Offers and reminders",
    kind.number("Remind those with an offer", "Hours before their deadline. Empty sends none."),
  ],
  refillWaitlist: [
    "Offers and reminders",
    kind.toggle("Offer free seats to the waitlist automatically"),
  ],
  allowRetraction: [
    "Offers and reminders",
    kind.toggle("Someone who declined may say yes while a seat is free"),
  ],

  prizeTracks: [
    "Contest",
    kind.names("Prize tracks", "A track that you reword keeps its projects."),
  ],
  pointsByPlace: [
    "Contest",
    kind.numbers(
      "Points by place",
      "For first place, second place and so on, with commas between.",
    ),
  ],
  pointsForEntering: [
    "Contest",
    kind.number("Points for entering", "For a project whose place earns none."),
  ],
  judgingOpen: ["Contest", kind.toggle("Judging is open")],

  discordGuildId: ["Outside services", kind.optionalText("Discord server ID")],
  discordRoles: [
    "Outside services",
    kind.roleIds(
      "Discord roles",
      "On each line a role here, then the ID of the server's role: hacker 1234567890.",
    ),
  ],
  googleCalendarId: [
    "Outside services",
    kind.optionalText("Google Calendar ID", "A public calendar whose entries join the schedule."),
  ],
  slackChannelId: [
    "Outside services",
    kind.optionalText(
      "Slack channel ID",
      "Its messages join the announcements, which anyone can read.",
    ),
  ],

  ...optionalSettings(kind),

  publicCountKeys: [
    "Privacy",
    kind.lines(
      "Answers by which anyone may count the applicants",
      "One question's key on each line, such as school.",
    ),
  ],
  publicCountMinimum: ["Privacy", kind.number("Smallest group in a public count")],
  eraseAfterDays: [
    "Privacy",
    kind.number(
      "Erase personal data after",
      "Days after the event ends. It cannot be brought back. Empty keeps it.",
    ),
  ],
};
