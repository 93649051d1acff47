import * as z from "zod";
import type { Mark, Person } from "../../../core/for-compat/hackthe6ix/people.ts";
import type { EventContext } from "../../../core/kernel/context.ts";
import { can } from "../../../core/kernel/rights/authorize.ts";
import { all } from "../../../core/kernel/rights/grants.ts";
import type { Event } from "../../../core/model/events/event.ts";
import {
  HACKER,
  type Question,
  type RubricCategory,
} from "../../../core/model/forms/definition.ts";
import { formByKey } from "../../../core/model/forms/rights.ts";
import { emailAddress } from "../../../platform/text.ts";
import { formatForPeople } from "../../../platform/time.ts";
import type { Fields } from "../../framework/fields.ts";
import {
  askedAt,
  ownForms,
  pathOfKey,
  resumeFileName,
  showAnswer,
  takeAnswer,
} from "../application.ts";
import { asInteger, asTime, noteList, orEmpty } from "../casts.ts";
import { documentMaker, type Properties, type Property, respelt } from "../documents.ts";
import { ADMIN } from "../route.ts";
import { DISCORD_PROPERTIES } from "./discord.ts";
import { groupsOf, ROLE_PROPERTIES } from "./roles.ts";
import { statusProperties } from "./status.ts";

/** What the original shows for a window with no end: the last second of 2099. */
export const NO_DEADLINE = 4_102_444_799_000;

export const DEADLINES = {
  ApplicationOpen: "applicationsOpenAt",
  ApplicationDeadline: "applicationsCloseAt",
  RSVPDeadline: "rsvpDeadlineAt",
} as const;

type Entries = [string, Property<Person>][];

/** Each question that some form of the event asks hackers, by its path in a user. */
export function questionsByPath({ forms }: Pick<Event, "forms">): Map<string, Question> {
  const asked = forms
    .filter(({ kind }) => kind === HACKER)
    .flatMap((form) => [...askedAt(form, "application"), ...askedAt(form, "rsvp")]);
  return new Map(
    asked.map((question) => [
      question.stage === "rsvp"
        ? `rsvpForm.${question.key}`
        : `hackerApplication.${pathOfKey(question.key)}`,
      question,
    ]),
  );
}

const RSVP_DEFAULTS: Readonly<Record<string, unknown>> = {
  selectedCompanies: [],
  remindInPersonRSVP: false,
};

// An isolate keeps an event's forms until they change, and these depend on nothing else.
const answerPropertiesByForms = new WeakMap<Event["forms"], Entries>();

function answerProperties({ event: { forms } }: EventContext): Entries {
  const entries = answerPropertiesByForms.get(forms) ?? describeAnswers({ forms });
  answerPropertiesByForms.set(forms, entries);
  return entries;
}

function describeAnswers(event: Pick<Event, "forms">): Entries {
  return [...questionsByPath(event)].map(([path, question]) => {
    const { key } = question;
    const stored = `answers.${key}`;
    const property: Property<Person> = {
      read({ registration }) {
        const answer = registration?.answers[key];
        if (!registration || answer === undefined) return RSVP_DEFAULTS[key];
        const asAsked = formByKey(event, registration.form).questions.find(
          (each) => each.key === key,
        );
        return showAnswer(asAsked ?? question, answer);
      },
      write: z.unknown().transform((value) => takeAnswer(question, value)),
      stored,
      filter: (test) => ({
        field: stored,
        ...respelt(test, (value) => takeAnswer(question, value)),
      }),
    };
    return [path, property];
  });
}

const asDeadline = asTime.nullable();

function deadlineProperties({ event }: EventContext): Entries {
  return Object.entries(DEADLINES).flatMap(
    ([name, key]): Entries => [
      [
        `personal${name}`,
        {
          read: ({ registration }) => registration?.personalDeadlines?.[key],
          write: asDeadline,
          stored: `personalDeadlines.${key}`,
        },
      ],
      [
        `computed${name}`,
        {
          read: ({ registration }) =>
            (registration?.deadlines ?? event)[key] ??
            (key === "applicationsOpenAt" ? 0 : NO_DEADLINE),
        },
      ],
    ],
  );
}

const UNGRADED = -1;

export const asMark = asInteger.transform((mark) => (mark === UNGRADED ? null : mark));

export const SCORES = "internal.applicationScores.";

function scoreProperties(ctx: EventContext): Entries {
  const { event } = ctx;
  if (!can(ctx, all("reviews:read"))) return [];
  const categories = new Set(event.forms.flatMap(({ rubric }) => rubric.map(({ key }) => key)));
  const rubricOf = ({ registration }: Person): readonly RubricCategory[] =>
    (registration ? formByKey(event, registration.form) : ownForms(event)[0])?.rubric ?? [];
  const marks = [...categories].flatMap((key): Entries => {
    const latest = ({ review }: Person): Mark | undefined =>
      review?.marks.findLast(({ category }) => category === key);
    const read = (person: Person): number | undefined =>
      rubricOf(person).some((category) => category.key === key)
        ? (latest(person)?.mark ?? UNGRADED)
        : undefined;
    return [
      [`${SCORES}${key}.score`, { read, ...(can(ctx, ADMIN) && { write: asMark, sticky: true }) }],
      [`${SCORES}${key}.reviewer`, { read: (person) => latest(person)?.reviewerId }],
    ];
  });
  return [
    ...marks,
    [
      "internal.computedApplicationScore",
      { read: ({ review }) => review?.personalScore ?? UNGRADED, stored: "scores.personal" },
    ],
    [
      "internal.computedFinalApplicationScore",
      { read: ({ review }) => review?.finalScore ?? UNGRADED, stored: "scores.final" },
    ],
  ];
}

function mergeProperties(ctx: EventContext): Entries {
  // Writing a date in a zone is slow, and most people share the event's.
  const written = new Map<number, string>();
  const deadline =
    (key: "applicationsCloseAt" | "rsvpDeadlineAt") =>
    ({ registration }: Person): string => {
      const at = (registration?.deadlines ?? ctx.event)[key];
      if (at === null) return "";
      if (!written.has(at)) written.set(at, formatForPeople(at, ctx.event.timeZone));
      return written.get(at) ?? "";
    };
  const first = ({ firstName = "" }: Person): string => firstName;
  const last = ({ lastName = "" }: Person): string => lastName;
  const readers = {
    FIRST_NAME: first,
    LAST_NAME: last,
    MERGE_FIRST_NAME: first,
    MERGE_LAST_NAME: last,
    MERGE_APPLICATION_DEADLINE: deadline("applicationsCloseAt"),
    MERGE_CONFIRMATION_DEADLINE: deadline("rsvpDeadlineAt"),
  };
  return Object.entries(readers).map(([tag, read]) => [`mailmerge.${tag}`, { read }]);
}

const personName = z.string().max(64).nullable();

/** What users and external users have in common. */
export const PERSON_PROPERTIES: Properties<Person> = {
  email: { read: ({ email }) => email, write: emailAddress, stored: "email" },
  checkInNotes: {
    read: ({ registration }) => registration?.checkInNotes ?? [],
    write: orEmpty(noteList, []),
    stored: "checkInNotes",
  },
  checkInTime: { read: ({ registration }) => registration?.checkedInAt, stored: "checkedInAt" },
};

export function nameProperties(prefix: "" | "answers."): Properties<Person> {
  return {
    firstName: {
      read: ({ firstName = "" }) => firstName,
      write: personName,
      stored: `${prefix}firstName`,
    },
    lastName: {
      read: ({ lastName = "" }) => lastName,
      write: personName,
      stored: `${prefix}lastName`,
    },
  };
}

export const STAFF_NOTES: Property<Person> = {
  read: ({ registration }) => registration?.staffNotes ?? "",
  write: orEmpty(z.string().max(10_000), ""),
  stored: "staffNotes",
};

/** A user as staff see them, or as they see themselves. A `Person` holds no more than its reader may know. */
export function userProperties(ctx: EventContext, forStaff: boolean): Properties<Person> {
  return {
    _id: { read: ({ id }) => id, stored: "id" },
    ...nameProperties(""),
    fullName: { read: ({ firstName = "", lastName = "" }) => `${firstName} ${lastName}`.trim() },
    created: { read: ({ createdAt }) => createdAt, stored: "accountCreatedAt" },
    ...PERSON_PROPERTIES,
    ...ROLE_PROPERTIES,
    ...statusProperties(ctx, forStaff),
    rsvpForm: { read: () => ({}) },
    "hackerApplication.emergencyContact": { read: () => ({}) },
    "hackerApplication.lastUpdated": {
      read: ({ registration }) => registration?.editedAt,
      stored: "editedAt",
    },
    "hackerApplication.teamCode": { read: ({ teamCode }) => teamCode, stored: "team.code" },
    "hackerApplication.resumeFileName": {
      read: ({ id, registration }) => registration?.files.resume && resumeFileName(id),
      filter: (test) =>
        test.op === "exists"
          ? { field: "files.resume", op: test.value ? "eq" : "ne", value: true }
          : { field: "", ...test },
    },
    "hackerApplication.friendlyResumeFileName": {
      read: ({ registration }) => registration?.files.resume?.name,
    },
    ...Object.fromEntries([...answerProperties(ctx), ...deadlineProperties(ctx)]),
    ...(forStaff && {
      "internal.notes": STAFF_NOTES,
      ...DISCORD_PROPERTIES,
      ...Object.fromEntries([...scoreProperties(ctx), ...mergeProperties(ctx)]),
    }),
  };
}

/** Users as the routes for staff show them. They carry `id` and `groups` too, as the original's raw ones do. */
export function showUsers(ctx: EventContext, people: readonly Person[]): Fields[] {
  const documentOf = documentMaker(userProperties(ctx, true));
  return people.map((person) => ({
    id: person.id,
    groups: groupsOf(person),
    ...documentOf(person),
  }));
}
