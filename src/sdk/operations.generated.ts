// Made from the routes by `npm run generate`. Do not edit.

export type Upload = Blob | Uint8Array<ArrayBuffer> | string;

export type Problem = {
  type: string;
  title: string;
  status: number;
  /** Stable. Branch on this, not on `detail`. */
  code: string;
  detail: string;
  errors?: {
    field: string;
    code: string;
    message: string;
  }[];
  requestId?: string;
};

export type Account = {
  id: string;
  email: string;
  emailVerifiedAt: string | null;
  username: string | null;
  profile: { [key: string]: string | number | boolean | string[] };
  hasPassword: boolean;
  bannedAt: string | null;
  createdAt: string;
};

export type Tokens = {
  accessToken: string;
  accessTokenExpiresAt: string;
  /** Null where a cookie carries the session. */
  refreshToken: string | null;
  sessionId: string;
  sessionExpiresAt: string;
  account: Account;
};

export type AddressPreview = {
  /** The address that the link confirms. */
  email: string;
  /** The caller is signed in to the link's account. */
  signedIn: boolean;
  hasPassword: boolean;
  /** The address is confirmed already, so nothing would end. */
  confirmed: boolean;
};

export type Profile = {
  firstName?: string | null;
  lastName?: string | null;
  displayName?: string | null;
  pronouns?: string | null;
  gender?: string | null;
  phone?: string | null;
  age?: number | null;
  country?: string | null;
  city?: string | null;
  school?: string | null;
  github?: string | null;
  linkedin?: string | null;
  portfolio?: string | null;
  dietaryRestrictions?: string[] | null;
};

export type SignInProvider = {
  name: string;
  label: string;
  /** A link that signs a browser in. It takes `?redirectTo=`. */
  url: string;
};

export type Me = {
  id: string;
  email: string;
  emailVerifiedAt: string | null;
  username: string | null;
  profile: { [key: string]: string | number | boolean | string[] };
  hasPassword: boolean;
  bannedAt: string | null;
  createdAt: string;
  roles: {
    role: string;
    eventId: string | null;
  }[];
  /** What you may do everywhere. */
  grants: Grant[];
  /** All that you may do at each event where you hold a role. */
  eventGrants: {
    eventId: string;
    grants: Grant[];
  }[];
};

export type Grant = {
  action:
    | "accounts:read"
    | "accounts:manage"
    | "roles:read"
    | "roles:define"
    | "roles:grant"
    | "tokens:manage"
    | "events:create"
    | "events:read"
    | "events:manage"
    | "schools:manage"
    | "registrations:read"
    | "registrations:read-shared"
    | "registrations:write"
    | "registrations:delete"
    | "registrations:erase"
    | "registrations:import"
    | "registrations:export"
    | "teams:read"
    | "teams:write"
    | "reviews:read"
    | "reviews:write"
    | "decisions:read"
    | "decisions:write"
    | "decisions:release"
    | "rsvp:write"
    | "tickets:read"
    | "door:scan"
    | "door:manage"
    | "statistics:read"
    | "audit:read"
    | "files:manage"
    | "mail:send"
    | "jobs:manage"
    | "integrations:manage"
    | "schedule:manage"
    | "travel:manage"
    | "projects:read"
    | "projects:write"
    | "judging:judge"
    | "judging:manage"
    | "phases:read"
    | "phases:manage"
    | "compat:admin";
  reach: "self" | "all";
};

export type Session = {
  id: string;
  current: boolean;
  createdAt: string;
  refreshedAt: string;
  expiresAt: string | null;
  ip: string | null;
  userAgent: string | null;
};

export type LinkedIdentity = {
  id: string;
  provider: string;
  /** The provider's own id for you. */
  subject: string;
  email: string | null;
  createdAt: string;
  usedAt: string;
};

export type Role = {
  /** Null for a built-in role. */
  id: string | null;
  name: string;
  description: string;
  grants: Grant[];
};

export type RoleBinding = {
  id: string;
  accountId: string;
  email: string;
  role: string;
  /** As the invitation gave it. */
  title: string | null;
  /** Null where the role holds for the whole deployment. */
  eventId: string | null;
  /** False until the account's address has been proven. */
  active: boolean;
  createdAt: string;
};

export type Invitation = {
  id: string;
  email: string;
  roles: string[];
  eventId: string | null;
  inviterId: string;
  createdAt: string;
  expiresAt: string;
};

export type NewApiToken = {
  id: string;
  name: string;
  roles: string[];
  eventId: string | null;
  /** Its maker, whose rights of the day cap its own. */
  accountId: string;
  createdAt: string;
  expiresAt: string | null;
  token: string;
};

export type ApiToken = {
  id: string;
  name: string;
  roles: string[];
  eventId: string | null;
  /** Its maker, whose rights of the day cap its own. */
  accountId: string;
  createdAt: string;
  expiresAt: string | null;
};

export type Event = {
  id: string;
  slug: string;
  name: string;
  summary: string;
  /** Hidden from participants until the start. */
  brief?: string;
  color: string;
  timeZone: string;
  admission: "reviewed" | "open";
  applicationsOpenAt: string | null;
  applicationsCloseAt: string | null;
  rsvpDeadlineAt: string | null;
  /** No waitlist offer goes out by itself after this. */
  waitlistCutoffAt?: string | null;
  startsAt: string | null;
  endsAt: string | null;
  /** Null is no limit. */
  seats: number | null;
  /** Null is no limit. */
  waitlistSize?: number | null;
  minTeamSize: number;
  maxTeamSize: number;
  hidden: boolean;
  /** The event that `current` and the single-event APIs mean. */
  current: boolean;
  settings?: {
    /** `rsvp` gives seats to the accepted who answer first. */
    seatTakenOn: "acceptance" | "rsvp";
    /** A free seat is offered to the waitlist without staff. */
    refillWaitlist: boolean;
    /** Someone who declined may say yes while a seat is free. */
    allowRetraction: boolean;
    /** How long a waitlist offer stands. */
    offerHours: number;
    /** Submitting needs a proven address. */
    requireVerifiedEmail: boolean;
    /** A public calendar whose entries join the schedule. */
    googleCalendarId: string | null;
    /** A channel whose messages join the announcements, which anyone can read. */
    slackChannelId: string | null;
    /** The id of the event's Discord server. */
    discordGuildId: string | null;
    /** The server role that goes with each role here. With none, an outside bot decides. */
    discordRoles: {
      role: string;
      id: string;
    }[];
    judgingOpen: boolean;
    /** For first place, second place, and so on. */
    pointsByPlace: number[];
    /** For an entered project that no place pays. */
    pointsForEntering: number;
    /** How long before the deadline drafts are reminded. */
    applicationReminderHours: number | null;
    /** How long before their deadline offers are reminded. */
    rsvpReminderHours: number | null;
    /** Personal data is erased for good this long after the end. Null keeps it. */
    eraseAfterDays: number | null;
    prizeTracks: string[];
    reviewsPerApplication: number;
    /** Reviewers do not see who an applicant is. */
    blindReview: boolean;
    /** `team` ranks each person by the better of their own score and their team's mean. */
    rankBy: "personal" | "team";
    /** Scores allow for harsh and lenient reviewers. */
    correctReviewers: boolean;
    /** Answers by which anyone may count the applicants. */
    publicCountKeys: string[];
    /** Public counts leave out smaller groups. */
    publicCountMinimum: number;
    /** The venue's address. */
    travelDestination: string | null;
    travelCurrency: string;
    travelUnit: "km" | "mi";
    /** Cents per unit of distance, one way. `cap` pays the cap whatever the distance. */
    travelRates: {
      car: number | "cap";
      bus: number | "cap";
      train: number | "cap";
      plane: number | "cap";
    };
    /** The most that is worked out for one person. */
    travelCapCents: number;
    /** Null is no limit. */
    travelBudgetCents: number | null;
  };
  /** `settings.prizeTracks`, which anyone may read. */
  prizeTracks: string[];
  seatsTaken?: number;
  /** Send it back with a write, so that the write cannot undo a change made since. */
  version: number;
  createdAt: string;
  deletedAt: string | null;
};

export type EventConsequence = {
  code: string;
  message: string;
  /** Absent where it is about nobody in particular, or you may not read about them. */
  affected?: {
    unit: "people" | "teams" | "projects";
    count: number;
    /** Up to 10 of them. */
    names: string[];
  };
};

export type Form = {
  key: string;
  name: string;
  /** The kind of registration that the form makes. */
  kind?: string;
  /** Only staff register people through it. */
  staffOnly?: boolean;
  /** Anyone may submit it with an address alone. */
  withoutSignIn?: boolean;
  questions: Question[];
  files?: {
    resume?: "none" | "optional" | "required";
    waiver?: "none" | "optional" | "required";
  };
  /** Anyone younger on the opening day must give a guardian. Null turns the rule off. */
  adultAge?: number | null;
  /** A minor may submit without a guardian. The door still warns of them. */
  guardianOptional?: boolean;
  /** The applicant cannot edit after submitting. */
  lockOnSubmit?: boolean;
  /** For staff only. */
  rubric?: RubricCategory[];
  /** Names this form at this event. */
  id: string;
  /** Send it back with a write, so that the write cannot undo a change made since. */
  version: number;
  /** For staff only. Sending such a key restores it. */
  removed?: {
    questions: Question[];
    rubric: RubricCategory[];
  };
};

export type Question = {
  key: string;
  label: string;
  help?: string;
  /** A heading to show the question under. */
  section?: string;
  type:
    | "text"
    | "longText"
    | "email"
    | "phone"
    | "url"
    | "date"
    | "school"
    | "country"
    | "integer"
    | "number"
    | "boolean"
    | "consent"
    | "choice"
    | "choices";
  /** The values that answers hold. */
  choices?: string[];
  /** By value: what people read, where it differs. Either is taken as an answer. */
  choiceLabels?: { [key: string]: string };
  /** Takes answers that are not among the choices. */
  allowOther?: boolean;
  stage?: "application" | "rsvp";
  /** Unless this holds, no submit rule applies. */
  askIf?: {
    question: string;
    is: "answered" | "oneOf" | "noneOf" | "below" | "atLeast";
    value?: number | (string | number | boolean)[];
  };
  /** Holds on every write, drafts included. */
  save?: {
    /** For a consent: it must be given. */
    required?: boolean;
    /** The least number, length of text, or count of choices. */
    min?: number;
    /** The greatest number, length of text, or count of choices. */
    max?: number;
    minWords?: number;
    maxWords?: number;
    /** A regular expression (RE2) for the whole text. */
    pattern?: string;
  };
  /** Holds from submission on, besides `save`. */
  submit?: {
    /** For a consent: it must be given. */
    required?: boolean;
    /** The least number, length of text, or count of choices. */
    min?: number;
    /** The greatest number, length of text, or count of choices. */
    max?: number;
    minWords?: number;
    maxWords?: number;
    /** A regular expression (RE2) for the whole text. */
    pattern?: string;
  };
  read?: ("applicant" | "staff" | "reviewer" | "door" | "sponsor")[];
  write?: ("applicant" | "staff")[];
  /** Hidden from reviewers in blind review. */
  identifying?: boolean;
  editableAfterSubmit?: boolean;
};

export type RubricCategory = {
  key: string;
  label: string;
  help?: string;
  /** Marks are whole numbers from 0 to this. */
  max: number;
  weight?: number;
  /** Unless this holds, the category is left out. */
  markIf?: {
    question: string;
    is: "answered" | "oneOf" | "noneOf" | "below" | "atLeast";
    value?: number | (string | number | boolean)[];
  };
};

export type FormConsequence = {
  kind:
    | "questionRemoved"
    | "questionRestored"
    | "questionReworded"
    | "answersHidden"
    | "answersShown"
    | "answerMissing"
    | "answersUnfit"
    | "newReaders"
    | "choiceRemoved"
    | "choiceReworded"
    | "sharingEnded"
    | "categoryRemoved"
    | "categoryRestored"
    | "categoryAdded"
    | "scoresChanged"
    | "minorsAdded"
    | "minorsRemoved"
    | "fileMissing"
    | "answersLocked";
  /** Of the question or rubric category. */
  key?: string;
  /** A choice's value. */
  choice?: string;
  /** What it means for these people. */
  message: string;
  /** Null where you may not read what this would count, or it is too much to count. */
  people: number | null;
  /** How many of them have submitted. */
  submitted: number | null;
  /** The addresses of up to 5 of them. */
  examples: string[];
};

export type Use = {
  /** What is used. */
  of: {
    kind: "question" | "choice" | "category" | "savedFilter" | "template" | "checkpoint";
    /** Its key or name. For a choice, its question's key. */
    key: string;
    /** A choice's value. */
    choice?: string;
    /** Leaves out the conditions of other forms. */
    form?: string;
  };
  /** What uses it, such as `savedFilter` or `mailingList`. */
  kind: string;
  /** Null where it has none, or you may not see it. */
  name: string | null;
  /** How many, for such things as scans. */
  count: number | null;
  /** The user in words, such as: the saved filter “vegans”. */
  label: string;
  /** What a change or a removal means for it. */
  effect: string;
  /** A removal is refused for as long as this uses it. */
  blocks: boolean;
};

export type SchoolImport = {
  dryRun: boolean;
  file: FileFormat;
  created: number;
  /** Names that were already listed. */
  unchanged: number;
  /** Names that the file repeats, ignoring case, accents and punctuation. */
  duplicates: number;
  /** The first 100. */
  skipped: {
    line: number;
    message: string;
  }[];
};

export type FileFormat = {
  format: "csv" | "xlsx";
  /** Such as utf-8, windows-1251 or shift_jis. */
  encoding?: string;
  delimiter?: "comma" | "semicolon" | "tab" | "pipe" | "none";
  /** The name of a workbook's sheet. */
  sheet?: string;
};

export type SchoolMerge = {
  dryRun: boolean;
  /** The name that won, at the end of any chain of merges. */
  into: string;
  /** How many earlier answers moved. */
  answers: number;
  /** Those that are rewritten to follow, if you may read saved filters. */
  savedFilters: string[];
};

export type NamedFile = {
  bucket: string;
  name: string;
  mediaType: string;
  size: number;
  uploadedAt: string;
};

export type RegistrationVersion = {
  version: number;
  at: string;
  action: string;
  by: "applicant" | "staff" | "guardian" | "system";
  /** For staff only. */
  actor?: {
    id: string;
    email: string | null;
  };
  changes: {
    field: string;
    from?: unknown;
    to?: unknown;
  }[];
};

export type OwnStatus = {
  /** The hacker's, or else any other. */
  registration: {
    id: string;
    /** Send it back with a write, so that the write cannot undo a change made since. */
    version: number;
    accountId: string;
    email: string;
    kind: string;
    form: string;
    /** The facts below in one word, as the applicant knows them. */
    status:
      | "draft"
      | "submitted"
      | "withdrawn"
      | "accepted"
      | "waitlisted"
      | "rejected"
      | "expired"
      | "confirmed"
      | "declined"
      | "checkedIn";
    answers: { [key: string]: string | number | boolean | string[] };
    /** By question key: the consents that someone other than the applicant answered. */
    enteredConsents: { [key: string]: "staff" | "import" };
    files: {
      resume?: {
        name: string;
        size: number;
        uploadedAt: string;
      };
      waiver?: {
        name: string;
        size: number;
        uploadedAt: string;
      };
    };
    /** Kept for a client; no form asks for it. */
    extras: { [key: string]: unknown };
    createdAt: string;
    editedAt: string;
    submittedAt: string | null;
    withdrawnAt: string | null;
    releasedDecision: "accepted" | "waitlisted" | "rejected" | null;
    releasedAt: string | null;
    rsvp: "yes" | "no" | null;
    rsvpAt: string | null;
    seatGuaranteed: boolean;
    checkedInAt: string | null;
    teamId: string | null;
    /** Under the form's `adultAge` on the opening day. */
    minor: boolean;
    guardianConsentedAt: string | null;
    /** Staff record a consent on paper. Null with no consent, or one that 0.1.0 stored. */
    guardianConsentBy: "guardian" | "staff" | null;
    /** Personal times where there are any, else the event's. */
    deadlines: {
      applicationsOpenAt: string | null;
      applicationsCloseAt: string | null;
      rsvpDeadlineAt: string | null;
    };
    personalDeadlines?: {
      applicationsOpenAt: string | null;
      applicationsCloseAt: string | null;
      rsvpDeadlineAt: string | null;
    };
    staffNotes?: string;
    staffExtras?: { [key: string]: unknown };
    checkInNotes?: string[];
    emailConfirmed?: boolean;
    deletedAt?: string | null;
    erasedAt?: string | null;
    /** Released or not. */
    decision?: "accepted" | "waitlisted" | "rejected" | null;
    holdsSeat?: boolean;
  } | null;
  /** Further ones, by kind. */
  others: { [key: string]: Registration };
  /** The kinds of registration that others filed under the caller's address, and that open once it is confirmed. */
  withheld: string[];
  /** When the caller may apply, with any personal extension. */
  window: {
    state: "upcoming" | "open" | "closed";
    opensAt: string | null;
    closesAt: string | null;
  };
  /** The roles that hold at this event. */
  roles: string[];
  /** What the caller can do now about `registration`. */
  next: ("verifyEmail" | "save" | "submit" | "askGuardian" | "rsvp" | "getTicket" | "withdraw")[];
};

export type Registration = {
  id: string;
  /** Send it back with a write, so that the write cannot undo a change made since. */
  version: number;
  accountId: string;
  email: string;
  kind: string;
  form: string;
  /** The facts below in one word, as the applicant knows them. */
  status:
    | "draft"
    | "submitted"
    | "withdrawn"
    | "accepted"
    | "waitlisted"
    | "rejected"
    | "expired"
    | "confirmed"
    | "declined"
    | "checkedIn";
  answers: { [key: string]: string | number | boolean | string[] };
  /** By question key: the consents that someone other than the applicant answered. */
  enteredConsents: { [key: string]: "staff" | "import" };
  files: {
    resume?: {
      name: string;
      size: number;
      uploadedAt: string;
    };
    waiver?: {
      name: string;
      size: number;
      uploadedAt: string;
    };
  };
  /** Kept for a client; no form asks for it. */
  extras: { [key: string]: unknown };
  createdAt: string;
  editedAt: string;
  submittedAt: string | null;
  withdrawnAt: string | null;
  releasedDecision: "accepted" | "waitlisted" | "rejected" | null;
  releasedAt: string | null;
  rsvp: "yes" | "no" | null;
  rsvpAt: string | null;
  seatGuaranteed: boolean;
  checkedInAt: string | null;
  teamId: string | null;
  /** Under the form's `adultAge` on the opening day. */
  minor: boolean;
  guardianConsentedAt: string | null;
  /** Staff record a consent on paper. Null with no consent, or one that 0.1.0 stored. */
  guardianConsentBy: "guardian" | "staff" | null;
  /** Personal times where there are any, else the event's. */
  deadlines: {
    applicationsOpenAt: string | null;
    applicationsCloseAt: string | null;
    rsvpDeadlineAt: string | null;
  };
  personalDeadlines?: {
    applicationsOpenAt: string | null;
    applicationsCloseAt: string | null;
    rsvpDeadlineAt: string | null;
  };
  staffNotes?: string;
  staffExtras?: { [key: string]: unknown };
  checkInNotes?: string[];
  emailConfirmed?: boolean;
  deletedAt?: string | null;
  erasedAt?: string | null;
  /** Released or not. */
  decision?: "accepted" | "waitlisted" | "rejected" | null;
  holdsSeat?: boolean;
};

export type GuardianConsent = {
  applicantName: string;
  guardianName: string;
  event: {
    name: string;
    startsAt: string | null;
    endsAt: string | null;
    timeZone: string;
  };
  consentedAt: string | null;
};

export type Application = {
  /** The default is the first form of the kind. */
  form?: string;
  /** The default is the form's kind, or `hacker`. */
  kind?: string;
  /** By question key. Merged with the stored answers; null or a blank removes one. */
  answers?: { [key: string]: unknown };
  /** Any JSON that a client wants kept, up to 32,000 bytes. Merged by key. */
  extras?: { [key: string]: unknown };
  /** The version that you read, or 0 if there was nothing. Any other is refused with 409. */
  version?: number;
};

export type SignedUrl = {
  url: string;
  expiresAt: string;
};

/** `{field, op, value}`, `{text}`, `{and: [...]}`, `{or: [...]}` or `{not: ...}`, with at most 200 terms. `op` is eq, ne, lt, lte, gt, gte, in, nin, exists, size, contains or matches. */
export type Filter = { [key: string]: unknown };

/** Sponsors and the door get only their fields. */
export type FoundRegistration = {
  id: string;
  /** Send it back with a write, so that the write cannot undo a change made since. */
  version?: number;
  accountId?: string;
  email: string;
  kind: string;
  form?: string;
  /** The facts below in one word, as the applicant knows them. */
  status?:
    | "draft"
    | "submitted"
    | "withdrawn"
    | "accepted"
    | "waitlisted"
    | "rejected"
    | "expired"
    | "confirmed"
    | "declined"
    | "checkedIn";
  answers: { [key: string]: string | number | boolean | string[] };
  /** By question key: the consents that someone other than the applicant answered. */
  enteredConsents?: { [key: string]: "staff" | "import" };
  files: {
    resume?: {
      name: string;
      size: number;
      uploadedAt: string;
    };
    waiver?: {
      name: string;
      size: number;
      uploadedAt: string;
    };
  };
  /** Kept for a client; no form asks for it. */
  extras?: { [key: string]: unknown };
  createdAt?: string;
  editedAt?: string;
  submittedAt?: string | null;
  withdrawnAt?: string | null;
  releasedDecision?: "accepted" | "waitlisted" | "rejected" | null;
  releasedAt?: string | null;
  rsvp?: "yes" | "no" | null;
  rsvpAt?: string | null;
  seatGuaranteed?: boolean;
  checkedInAt?: string | null;
  teamId?: string | null;
  /** Under the form's `adultAge` on the opening day. */
  minor?: boolean;
  guardianConsentedAt?: string | null;
  /** Staff record a consent on paper. Null with no consent, or one that 0.1.0 stored. */
  guardianConsentBy?: "guardian" | "staff" | null;
  /** Personal times where there are any, else the event's. */
  deadlines?: {
    applicationsOpenAt: string | null;
    applicationsCloseAt: string | null;
    rsvpDeadlineAt: string | null;
  };
  personalDeadlines?: {
    applicationsOpenAt: string | null;
    applicationsCloseAt: string | null;
    rsvpDeadlineAt: string | null;
  };
  staffNotes?: string;
  staffExtras?: { [key: string]: unknown };
  checkInNotes?: string[];
  emailConfirmed?: boolean;
  deletedAt?: string | null;
  erasedAt?: string | null;
  /** Released or not. */
  decision?: "accepted" | "waitlisted" | "rejected" | null;
  holdsSeat?: boolean;
};

export type FoundRegistrations = {
  items: FoundRegistration[];
  nextCursor: string | null;
  /** Of all pages. Null on a page after a cursor. */
  total: number | null;
};

export type SavedFilter = {
  name: string;
  description: string;
  filter: Filter;
  editedAt: string;
  /** Send it back with a write, so that the write cannot undo a change made since. */
  version: number;
  /** Why it cannot run until it is edited, or null. */
  problem: string | null;
};

export type ImportReport = {
  dryRun: boolean;
  /** The import, to correct or undo. Null in a dry run. */
  id: string | null;
  file: FileFormat;
  headerLine: number;
  /** Each column in order. One whose field is null was left out. */
  mapping: {
    header: string;
    field: string | null;
    choice?: string;
  }[];
  /** The columns that were left out, with how many rows have something there. */
  unused: {
    position: number;
    header: string;
    rows: number;
  }[];
  /** The import whose mapping was used again. */
  rememberedFrom: {
    id: string;
    name: string | null;
    createdAt: string;
  } | null;
  /** What the file leaves open. */
  doubts: ImportDoubt[];
  /** The import that this one corrects, and what becomes of people it no longer lists. */
  correction: {
    of: {
      id: string;
      name: string | null;
      createdAt: string;
    };
    /** Registrations that the import made, and that are deleted. */
    removed: number;
    /** How many of those an open event had admitted. */
    seatsFreed: number;
    /** People who were there before it, and get their answers back. */
    restored: number;
    /** Registrations that it made, and that stay because they are in use. */
    kept: number;
    /** The first 50. */
    removedPeople: {
      registrationId: string;
      email: string;
    }[];
    /** The first 50. */
    keptPeople: {
      registrationId: string;
      email: string;
      reason:
        | "scanned"
        | "inTeam"
        | "decided"
        | "reviewed"
        | "signedIn"
        | "changed"
        | "laterImport";
    }[];
  } | null;
  /** How many more `existing=update` would change. */
  differing: number;
  /** In a dry run. */
  preview?: {
    /** The first filled cell of each column. */
    examples: string[];
    /** The first five people that the import registers, as they would be stored. */
    people: {
      line: number;
      email: string;
      form: string;
      /** At an open event `confirmed` holds only while seats last. */
      status: string;
      submittedAt: string | null;
      answers: { [key: string]: string | number | boolean | string[] };
    }[];
    changes: ImportChanges;
  };
  counts: {
    rows: number;
    created: number;
    updated: number;
    /** Already registered. */
    unchanged: number;
    failed: number;
  };
  /** Why each failed row was left out. It is cut off at 1.5 MB, about 10,000 causes. */
  errors: {
    line: number;
    column: string | null;
    field: string;
    code: string;
    message: string;
  }[];
  /** What good rows lack, with how many rows lack it and their first 20 lines. */
  warnings: {
    field: string;
    code: string;
    message: string;
    rows: number;
    lines: number[];
  }[];
};

export type ImportDoubt = {
  code:
    | "dateOrder"
    | "sheet"
    | "address"
    | "someoneElse"
    | "unlistedChoices"
    | "repeatedHeader"
    | "removedQuestion";
  message: string;
  answers: {
    label: string;
    options: {
      /** How to read 03/04/2005: `dmy` is 3 April, `mdy` is March 4. */
      dateOrder?: "dmy" | "mdy";
      sheet?: string;
      columns?: { [key: string]: string | null };
    };
  }[];
};

/** Only what the caller may read. */
export type ImportChanges = {
  /** How many each changes for. */
  fields: {
    field: string;
    people: number;
  }[];
  /** The first 50, with long text cut short. */
  people: {
    registrationId: string;
    email: string;
    fields: {
      field: string;
      from: string | number | boolean | string[] | null;
      to: string | number | boolean | string[] | null;
    }[];
  }[];
};

export type Import = {
  id: string;
  name: string | null;
  createdAt: string;
  form: string;
  /** Send an unfinished import's file again, and undo a partly undone one again. */
  state: "unfinished" | "imported" | "partlyUndone" | "undone";
  /** How many people it registered, less those deleted since. */
  created: number;
  /** How many others hold answers from it. */
  updated: number;
  /** Until when it can be corrected or undone. */
  expiresAt: string;
};

export type ImportUndo = {
  dryRun: boolean;
  /** Registrations that the import made, and that are deleted. */
  removed: number;
  /** How many of those an open event had admitted. */
  seatsFreed: number;
  /** People who were there before it, and get their answers back. */
  restored: number;
  /** Registrations that it made, and that stay because they are in use. */
  kept: number;
  /** The first 50. */
  removedPeople: {
    registrationId: string;
    email: string;
  }[];
  /** The first 50. */
  keptPeople: {
    registrationId: string;
    email: string;
    reason: "scanned" | "inTeam" | "decided" | "reviewed" | "signedIn" | "changed" | "laterImport";
  }[];
  changes: ImportChanges;
};

export type LiveStatistics = {
  computedAt: string;
  /** Whom the funnel, statuses, answers and daily counts cover. */
  kind: string;
  kinds: { [key: string]: number };
  funnel: {
    registered: number;
    submitted: number;
    /** Those who have been told a decision. */
    released: number;
    /** Released acceptances, whatever came of them. */
    accepted: number;
    confirmed: number;
    checkedIn: number;
    inTeams: number;
    teams: number;
  };
  statuses: {
    draft?: number;
    submitted?: number;
    withdrawn?: number;
    accepted?: number;
    waitlisted?: number;
    rejected?: number;
    expired?: number;
    confirmed?: number;
    declined?: number;
    checkedIn?: number;
  };
  /** Needs `decisions:read`. */
  decisions?: {
    /** Those who withdrew are left out. */
    made: {
      accepted?: number;
      waitlisted?: number;
      rejected?: number;
    };
    /** Those who submitted and have not withdrawn, with no decision. */
    undecided: number;
    unreleased: {
      accepted?: number;
      waitlisted?: number;
      rejected?: number;
    };
    seatsTaken: number;
  };
  attendance: {
    checkedIn: number;
    flaggedScans: number;
    checkpoints: {
      id: string;
      key: string;
      name: string;
      people: number;
      scans: number;
    }[];
  };
  /** Needs `mail:send`. */
  mail?: {
    /** The event's mails that were given up on. */
    failed: number;
    /** Those that did not go through, and will be tried again. */
    delayed: number;
  };
};

export type Statistics = {
  computedAt: string;
  /** Whom the funnel, statuses, answers and daily counts cover. */
  kind: string;
  kinds: { [key: string]: number };
  funnel: {
    registered: number;
    submitted: number;
    /** Those who have been told a decision. */
    released: number;
    /** Released acceptances, whatever came of them. */
    accepted: number;
    confirmed: number;
    checkedIn: number;
    inTeams: number;
    teams: number;
  };
  statuses: {
    draft?: number;
    submitted?: number;
    withdrawn?: number;
    accepted?: number;
    waitlisted?: number;
    rejected?: number;
    expired?: number;
    confirmed?: number;
    declined?: number;
    checkedIn?: number;
  };
  /** Needs `decisions:read`. */
  decisions?: {
    /** Those who withdrew are left out. */
    made: {
      accepted?: number;
      waitlisted?: number;
      rejected?: number;
    };
    /** Those who submitted and have not withdrawn, with no decision. */
    undecided: number;
    unreleased: {
      accepted?: number;
      waitlisted?: number;
      rejected?: number;
    };
    seatsTaken: number;
  };
  /** By question, drafts included. */
  answered: { [key: string]: number };
  answers: {
    key: string;
    label: string;
    /** How many values there are. Only the commonest are listed. */
    distinct: number;
    values: {
      /** Null stands for all answers that are not among the choices. */
      value: string | number | boolean | null;
      /** What people read for a choice, where it differs. */
      label?: string;
      submitted: number;
      confirmed: number;
      checkedIn: number;
    }[];
  }[];
  review: {
    applications: number;
    /** Those with no mark. */
    untouched: number;
    /** Those with a mark in every category. */
    scored: number;
    /** Those with as many reviews as the event asks for. */
    complete: number;
    reviewers?: {
      id: string;
      name: string;
      applications: number;
      marks: number;
    }[];
    /** Personal scores, rounded. */
    scores?: {
      score: number;
      count: number;
    }[];
    /** By category. */
    marks?: {
      [key: string]: {
        score: number;
        count: number;
      }[];
    };
  };
  attendance: {
    checkedIn: number;
    flaggedScans: number;
    checkpoints: {
      id: string;
      key: string;
      name: string;
      people: number;
      scans: number;
    }[];
  };
  daily: {
    date: string;
    added: {
      registered?: number;
      submitted?: number;
      confirmed?: number;
      checkedIn?: number;
    };
    total: {
      registered?: number;
      submitted?: number;
      confirmed?: number;
      checkedIn?: number;
    };
  }[];
};

export type OwnData = {
  idempotencyKeys: {
    key: string;
    createdAt: string;
  }[];
  emailedLinks: {
    purpose: string;
    email: string;
    createdAt: string;
    expiresAt: string;
  }[];
  registrations: {
    id: string;
    /** Send it back with a write, so that the write cannot undo a change made since. */
    version: number;
    accountId: string;
    email: string;
    kind: string;
    form: string;
    /** The facts below in one word, as the applicant knows them. */
    status:
      | "draft"
      | "submitted"
      | "withdrawn"
      | "accepted"
      | "waitlisted"
      | "rejected"
      | "expired"
      | "confirmed"
      | "declined"
      | "checkedIn";
    answers: { [key: string]: string | number | boolean | string[] };
    /** By question key: the consents that someone other than the applicant answered. */
    enteredConsents: { [key: string]: "staff" | "import" };
    files: {
      resume?: {
        name: string;
        size: number;
        uploadedAt: string;
      };
      waiver?: {
        name: string;
        size: number;
        uploadedAt: string;
      };
    };
    /** Kept for a client; no form asks for it. */
    extras: { [key: string]: unknown };
    createdAt: string;
    editedAt: string;
    submittedAt: string | null;
    withdrawnAt: string | null;
    releasedDecision: "accepted" | "waitlisted" | "rejected" | null;
    releasedAt: string | null;
    rsvp: "yes" | "no" | null;
    rsvpAt: string | null;
    seatGuaranteed: boolean;
    checkedInAt: string | null;
    teamId: string | null;
    /** Under the form's `adultAge` on the opening day. */
    minor: boolean;
    guardianConsentedAt: string | null;
    /** Staff record a consent on paper. Null with no consent, or one that 0.1.0 stored. */
    guardianConsentBy: "guardian" | "staff" | null;
    /** Personal times where there are any, else the event's. */
    deadlines: {
      applicationsOpenAt: string | null;
      applicationsCloseAt: string | null;
      rsvpDeadlineAt: string | null;
    };
    personalDeadlines?: {
      applicationsOpenAt: string | null;
      applicationsCloseAt: string | null;
      rsvpDeadlineAt: string | null;
    };
    staffNotes?: string;
    staffExtras?: { [key: string]: unknown };
    checkInNotes?: string[];
    emailConfirmed?: boolean;
    deletedAt?: string | null;
    erasedAt?: string | null;
    /** Released or not. */
    decision?: "accepted" | "waitlisted" | "rejected" | null;
    holdsSeat?: boolean;
    event: {
      id: string;
      slug: string;
      name: string;
    };
    /** By key: the wording behind each answer. */
    questions: { [key: string]: string };
    history: RegistrationVersion[];
  }[];
  roles: {
    role: string;
    eventId: string | null;
  }[];
  apiTokens: {
    id: string;
    name: string;
    createdAt: string;
  }[];
  account: Account;
  formerAddresses: {
    email: string;
  }[];
  sessions: {
    createdAt: string;
    refreshedAt: string;
    ip: string | null;
    userAgent: string | null;
  }[];
  endedSessions: {
    id: string;
    expiresAt: string;
  }[];
  discord: {
    eventId: string;
    discordId: string;
    username: string | null;
    method: "oauth" | "email";
    linkedAt: string;
  }[];
  discordExtras: {
    eventId: string;
    extraRoles: string[];
    suffix: string | null;
  }[];
  scans: {
    registrationId: string | null;
    /** Null is the door. */
    checkpoint: string | null;
    scannedAt: string;
  }[];
  linkedCodes: {
    registrationId: string;
    code: string;
  }[];
  identities: LinkedIdentity[];
  providerSessions: {
    identityId: string;
    expiresAt: string;
  }[];
  providerVisits: {
    provider: string;
    expiresAt: string;
  }[];
  subscriptions: {
    eventId: string;
    createdAt: string;
  }[];
  judging: {
    eventId: string;
    /** The project that you were last sent to. */
    currentId: string | null;
    assignedAt: string | null;
  }[];
  awards: {
    eventId: string;
    place: number | null;
    points: number;
  }[];
  mail: {
    eventId: string | null;
    template: string;
    status: "pending" | "sent" | "skipped" | "failed";
    createdAt: string;
  }[];
  unsubscribed: {
    eventId: string | null;
    createdAt: string;
  }[];
  mailingLists: {
    eventId: string;
    listId: string;
  }[];
  phases: {
    phaseId: string;
    registrationId: string;
    readableData: { [key: string]: unknown };
  }[];
  projects: {
    id: string;
    eventId: string;
    title: string;
  }[];
  following: {
    accountId: string;
    createdAt: string;
  }[];
  followers: {
    accountId: string;
    createdAt: string;
  }[];
  reviewsHeld: {
    registrationId: string;
    expiresAt: string;
  }[];
  reviewsSkipped: {
    registrationId: string;
  }[];
  teams: {
    id: string;
    eventId: string;
    name: string;
  }[];
  reimbursements: {
    registrationId: string;
    amountCents: number;
    meters: number | null;
  }[];
  webhooksKept: {
    id: string;
    eventId: string;
  }[];
};

export type Team = {
  id: string;
  /** Never blank: a team that was given none has one made from its id. */
  name: string;
  /** For members, and for staff who may change teams. */
  code?: string;
  open: boolean;
  leaderId: string;
  members: {
    /** Their registration. */
    id: string;
    name: string;
    /** True if they are not coming. Only teammates who are coming see it. */
    absent?: boolean;
  }[];
  /** Send it back with a write, so that the write cannot undo a change made since. */
  version: number;
  createdAt: string;
};

export type OpenTeam = {
  id: string;
  name: string;
  code: string;
  size: number;
  freePlaces: number;
};

export type ReviewSheet = {
  registrationId: string;
  form: string;
  /** Absent in blind review. */
  email?: string;
  questions: {
    key: string;
    label: string;
    type:
      | "text"
      | "longText"
      | "email"
      | "phone"
      | "url"
      | "date"
      | "school"
      | "country"
      | "integer"
      | "number"
      | "boolean"
      | "consent"
      | "choice"
      | "choices";
  }[];
  answers: { [key: string]: string | number | boolean | string[] };
  /** You may download one. Never in blind review. */
  hasResume: boolean;
  /** Those of the rubric that apply to this application. */
  categories: {
    key: string;
    label: string;
    help?: string;
    max: number;
    weight: number;
  }[];
  /** Your own, by category. */
  marks: { [key: string]: number };
  /** Until then nobody else is given it. */
  holdExpiresAt: string | null;
};

export type Mark = {
  category: string;
  reviewerId: string;
  reviewerEmail: string | null;
  mark: number;
  outOf: number;
  markedAt: string;
};

export type Rank = {
  rank: number;
  registrationId: string;
  /** From 0 to 100. Null while a mark is missing. */
  personalScore: number | null;
  /** From 0 to 100. Null while a mark is missing. */
  teamScore: number | null;
  /** From 0 to 100. Null while a mark is missing. */
  finalScore: number | null;
  registration?: Registration;
};

export type AssignedOutcome = {
  registrationId: string;
  rank: number;
  decision: "accepted" | "waitlisted" | "rejected" | null;
  previous: "accepted" | "waitlisted" | "rejected" | null;
  passedOver: "ungraded" | "lapsed" | null;
};

/** Given for bulk mail, where MAIL_DAILY_QUOTA is set. */
export type QuotaForecast = {
  /** How many of the mails fit into what is left of the daily quota. */
  today: number;
  /** How many wait, and go by themselves as the quota allows. */
  later: number;
  /** After how many days the last of them goes, at the soonest. */
  days: number;
};

export type TravelAllocation = {
  dryRun: boolean;
  currency: string;
  /** Promised already, and taken off the budget first. */
  heldCents: number;
  /** What the rates and the cap give everyone else. */
  dueCents: number;
  /** What they get within the budget. */
  allocatedCents: number;
  /** People whose distance is not known yet. Ask again until 0. */
  unmeasured: number;
  items: {
    registrationId: string;
    /** Null with no route, or where the amount needs none. */
    meters: number | null;
    amountCents: number;
    dueCents: number;
  }[];
};

export type Reimbursement = {
  registrationId: string;
  /** Null with no route, or where the amount needs none. */
  meters: number | null;
  amountCents: number;
  overridden: boolean;
  /** An allocation leaves it as it is. */
  held: boolean;
  /** For those who may read registrations. */
  email?: string;
  /** For those who may read registrations. */
  status?:
    | "draft"
    | "submitted"
    | "withdrawn"
    | "accepted"
    | "waitlisted"
    | "rejected"
    | "expired"
    | "confirmed"
    | "declined"
    | "checkedIn";
};

export type Ticket = {
  registrationId: string;
  /** What the QR code holds. */
  text: string;
};

export type ScanResult = {
  scan: Scan;
  /** The person had passed here before this scan. */
  repeat: boolean;
  attendee: Attendee;
};

export type Scan = {
  id: string;
  nonce: string;
  /** Null where an offline scan matched nobody. */
  registrationId: string | null;
  /** Null is the door. */
  checkpointId: string | null;
  scannedAt: string;
  receivedAt: string;
  scannerId: string | null;
  /** The person's scans at this place, this one included. */
  count: number;
  /** Why an offline scan would have been refused. */
  flag:
    | "draft"
    | "submitted"
    | "withdrawn"
    | "accepted"
    | "waitlisted"
    | "rejected"
    | "expired"
    | "declined"
    | "invalidTicket"
    | "unknownPerson"
    | "notCheckedIn"
    | "limitReached"
    | null;
  enteredAt: string | null;
  exitedAt: string | null;
  undoneAt: string | null;
};

export type Attendee = {
  /** The registration. */
  id: string;
  accountId: string;
  email: string;
  kind: string;
  /** As the applicant knows it. */
  status:
    | "draft"
    | "submitted"
    | "withdrawn"
    | "accepted"
    | "waitlisted"
    | "rejected"
    | "expired"
    | "confirmed"
    | "declined"
    | "checkedIn";
  admissible: boolean;
  checkedInAt: string | null;
  /** Those that the door may read. A volunteer gets only the name of someone who may not come in. */
  answers: { [key: string]: string | number | boolean | string[] };
  notes: string[];
  warnings: ("minorWithoutConsent" | "banned")[];
  codes: string[];
  /** By checkpoint key. */
  scanCounts: { [key: string]: number };
};

export type PersonReference = {
  registrationId?: string;
  accountId?: string;
  email?: string;
  /** The text of a ticket or of a linked code. */
  scanned?: string;
  /** Chooses among one person's registrations. */
  kind?: string;
};

export type RosterEntry = {
  /** The registration. */
  id: string;
  accountId: string;
  email: string;
  kind: string;
  /** As the applicant knows it. */
  status:
    | "draft"
    | "submitted"
    | "withdrawn"
    | "accepted"
    | "waitlisted"
    | "rejected"
    | "expired"
    | "confirmed"
    | "declined"
    | "checkedIn";
  admissible: boolean;
  checkedInAt: string | null;
  /** Those that the door may read. A volunteer gets only the name of someone who may not come in. */
  answers: { [key: string]: string | number | boolean | string[] };
  notes: string[];
  warnings: ("minorWithoutConsent" | "banned")[];
  codes: string[];
  /** By checkpoint key. */
  scanCounts: { [key: string]: number };
  /** SHA-256, in hex, of their ticket's `signature`. */
  ticketDigest: string;
};

export type Checkpoint = {
  id: string;
  key: string;
  name: string;
  description: string;
  startsAt: string | null;
  /** Null is no limit. */
  limitPerPerson: number | null;
  needsCheckIn: boolean;
  /** If false, someone with no place at the event may pass. */
  needsAdmission: boolean;
  createdAt: string;
};

export type ScheduleItem = {
  id: string;
  /** Only Hackdesk's own can be changed here. */
  source: "hackdesk" | "google";
  title: string;
  description: string;
  location: string;
  startsAt: string;
  /** Null for a moment, such as a deadline. */
  endsAt: string | null;
  allDay: boolean;
  editedAt: string | null;
};

export type FeedStatus = {
  /** `stale` is the last good copy of a source that fails; `unavailable` has none. */
  state: "off" | "notConfigured" | "fresh" | "stale" | "unavailable";
  fetchedAt: string | null;
  /** For those who manage the schedule. */
  problem?: string;
};

export type Announcement = {
  id: string;
  /** Only Hackdesk's own can be changed here. */
  source: "hackdesk" | "slack";
  text: string;
  postedAt: string;
  editedAt: string | null;
};

export type Project = {
  id: string;
  /** Empty until the team has entered something. */
  title: string;
  description: string;
  url: string;
  videoUrl: string;
  tracks: string[];
  tableNumber: number | null;
  excluded: boolean;
  editedAt: string | null;
  /** Send it back with a write, so that the write cannot undo a change made since. */
  version: number;
  teamId: string | null;
  teamName: string | null;
  /** The leader's username, if they have one and attend. */
  leader: string | null;
  /** The usernames of those makers who have one. */
  members: string[];
};

export type JudgingRound = {
  /** Null when no project is free for you. */
  current: Project | null;
  previous: Project | null;
  seen: number;
  /** Projects that you have yet to visit, the current one included. */
  remaining: number;
};

export type ProjectSummary = {
  id: string;
  /** Empty until the team has entered something. */
  title: string;
  tableNumber: number | null;
  teamName: string | null;
  /** The leader's username, if they have one and attend. */
  leader: string | null;
  /** The usernames of those makers who have one. */
  members: string[];
};

export type PublicProfile = {
  username: string;
  displayName: string | null;
  points: number;
  followers: number;
  following: number;
  /** Whether the caller follows them. */
  followed: boolean;
  events: {
    slug: string;
    name: string;
    startsAt: string | null;
    endsAt: string | null;
    place: number | null;
    points: number;
  }[];
};

export type PhaseType = {
  id: string;
  name: string;
  builtIn: boolean;
  description?: string;
  /** Null if Hackdesk stores all its data. */
  baseUrl?: string | null;
  provides?: PhaseOutput[];
  requires?: PhaseInput[];
};

export type PhaseOutput = {
  name: string;
  /** One per participant, or one in all. */
  scope?: "participation" | "phase";
  /** It holds from this version until a later one replaces it. */
  version?: number;
  /** A JSON Schema. */
  schema: { [key: string]: unknown };
  /** The path at which the service serves it, or `core`. */
  endpoint?: string;
};

export type PhaseInput = {
  name: string;
  /** One per participant, or one in all. */
  scope?: "participation" | "phase";
  /** It holds from this version until a later one replaces it. */
  version?: number;
  /** A JSON Schema. */
  schema: { [key: string]: unknown };
  alternativeNames?: string[];
};

export type Phase = {
  id: string;
  type: string;
  name: string;
  /** The version of its type that it is pinned to. The default is 1. */
  version: number;
  /** Lets participants see their pass status and go on. */
  resultsReleased: boolean;
  provides: PhaseOutput[];
  requires: PhaseInput[];
};

export type DataGraph = {
  edges: DataEdge[];
  unmet: {
    phaseId: string;
    input: string;
    /** One per participant, or one in all. */
    scope: "participation" | "phase";
    suggestions: DataEdge[];
  }[];
};

export type DataEdge = {
  /** One per participant, or one in all. */
  scope?: "participation" | "phase";
  fromPhaseId: string;
  output: string;
  toPhaseId: string;
  input: string;
};

export type Participation = {
  /** Differs from phase to phase. */
  id: string;
  phaseId: string;
  /** The same in every phase of the event. */
  registrationId: string;
  person?: {
    accountId: string;
    email: string;
    answers: { [key: string]: string | number | boolean | string[] };
  };
  passStatus: "passed" | "failed" | "notAssessed";
  /** For staff alone. */
  restrictedData?: { [key: string]: unknown };
  readableData: { [key: string]: unknown };
  /** The inputs that Hackdesk could fill, by their names. */
  prevData: { [key: string]: unknown };
};

export type Resolution = {
  input: string;
  output: string;
  /** The phase that provides it. */
  phaseId: string;
  baseUrl: string;
  endpoint: string;
  schema: { [key: string]: unknown };
};

export type PhaseCaller = {
  accountId: string;
  roles: ("manager" | "reader" | "participant")[];
  eventRoles: string[];
  /** Theirs, if they are a participant. */
  registrationId: string | null;
};

export type MailSend = {
  id: string;
  template: string;
  actorId: string | null;
  createdAt: string;
  progress: {
    pending?: number;
    sent?: number;
    skipped?: number;
    failed?: number;
  };
};

export type MailDelivery = {
  id: string;
  sendId: string | null;
  to: string | null;
  template: string;
  /** `sent` means that the provider accepted it. */
  status: "pending" | "sent" | "skipped" | "failed";
  cause: string | null;
  attempts: number;
  createdAt: string;
  finishedAt: string | null;
};

export type MailReceipt = {
  /** Null on a dry run. */
  id: string | null;
  recipients: number;
  /** How many were left out because they have unsubscribed. */
  unsubscribed: number;
};

export type MailTemplate = {
  name: string;
  source: "builtIn" | "deployment" | "event";
  /** Only a deployment's admin edits it, and nobody sends it. */
  carriesLink: boolean;
  /** The tags that it reads and that a sender must give. */
  customTags: string[];
  content: {
    subject: string;
    /** The text part. A blank line starts a paragraph. */
    body: string;
    /** The HTML part. Without it, `body` is laid out. */
    html?: string;
    /** The label of a button that opens the mail's link, or else the event's page. */
    button?: string;
    /** Further merge tags, such as `FIRST_NAME` for `{{ firstName }}`. */
    tags?: { [key: string]: string };
    /** The id of a template kept at SparkPost or Mailtrain, to send in this one's place. */
    providerTemplate?: string;
  };
  /** Send it back with a write, so that the write cannot undo a change made since. */
  version: number;
};

export type MailPreview = {
  subject: string;
  text: string;
  html: string;
};

export type MailTemplateContent = {
  subject: string;
  /** The text part. A blank line starts a paragraph. */
  body: string;
  /** The HTML part. Without it, `body` is laid out. */
  html?: string;
  /** The label of a button that opens the mail's link, or else the event's page. */
  button?: string;
  /** Further merge tags, such as `FIRST_NAME` for `{{ firstName }}`. */
  tags?: { [key: string]: string };
  /** The id of a template kept at SparkPost or Mailtrain, to send in this one's place. */
  providerTemplate?: string;
};

export type MailingList = {
  name: string;
  savedFilter: string;
  remoteId: string | null;
  fields: { [key: string]: string };
  reconciledAt: string | null;
  /** Why it takes nobody new, or null. People still come off. */
  problem: string | null;
};

export type MailingListSync = {
  name: string;
  added: string[];
  deleted: string[];
  /** How many had their merge fields sent again. */
  updated: number;
  /** How many of all these changes were left to the queue. */
  queued: number;
};

export type Subscriber = {
  id: string;
  email: string;
  createdAt: string;
};

export type OwnDiscord = {
  link: {
    discordId: string;
    username: string | null;
    method: "oauth" | "email";
    linkedAt: string;
  } | null;
  roles: string[];
  /** The deployment is set up for linking by OAuth. */
  linkable: boolean;
};

export type DiscordEntry = {
  id: string;
  guildId: string | null;
  discordId: string;
  /** The roles are to be taken away. */
  revert: boolean;
  roles: string[];
  member: DiscordMember | null;
  queuedAt: string;
  /** When it comes back, unless it is acknowledged. */
  dueAt: string;
};

export type DiscordMember = {
  accountId: string;
  registrationId: string | null;
  email: string;
  firstName: string | null;
  lastName: string | null;
  roles: string[];
  extraRoles: string[];
  suffix: string | null;
  link: {
    discordId: string;
    username: string | null;
    method: "oauth" | "email";
    linkedAt: string;
    syncedAt: string | null;
    syncError: string | null;
  } | null;
};

export type WebhookDelivery = {
  /** The `webhook-id`, and the id of the job. */
  id: string;
  type: string;
  status: "pending" | "sent" | "skipped" | "failed";
  attempts: number;
  lastError: string | null;
  createdAt: string;
  finishedAt: string | null;
};

export type Webhook = {
  id: string;
  /** A public HTTPS address. */
  url: string;
  topics: ("registration" | "decision" | "rsvp" | "scan" | "project")[];
  description: string;
  enabled: boolean;
  previousSecretExpiresAt: string | null;
  createdAt: string;
};

export type AuditEntry = {
  sequence: number;
  at: string;
  action: string;
  eventId: string | null;
  /** Null for Hackdesk itself, or someone not signed in. */
  actorId: string | null;
  actorEmail: string | null;
  /** The API token through which the actor acted. */
  tokenId: string | null;
  target: string | null;
  details?: unknown;
  requestId: string;
};

export type Job = {
  id: string;
  kind: string;
  eventId: string | null;
  status: "pending" | "done" | "failed";
  attempts: number;
  /** Why the last attempt failed. */
  lastError: string | null;
  dueAt: string;
  createdAt: string;
  finishedAt: string | null;
};

export type Service = {
  name: string;
  purpose: string;
  state: "off" | "incomplete" | "ready";
  settings: {
    name: string;
    required: boolean;
    present: boolean;
  }[];
  problems: string[];
};

export interface Operations {
  /** Cancel a change of address */
  cancelOwnEmailChange: {
    input: object;
    output: undefined;
  };
  /** Get the change of address that waits for its link to be used */
  getOwnEmailChange: {
    input: object;
    output: {
      pending: {
        email: string;
        expiresAt: string;
      } | null;
    };
  };
  /** Ask to change your address */
  changeEmail: {
    input: {
      body: {
        email: string;
        currentPassword?: string;
      };
    };
    output: undefined;
  };
  /** Change your password */
  changePassword: {
    input: {
      body: {
        currentPassword?: string;
        password: string;
      };
    };
    output: undefined;
  };
  /** Confirm a new address */
  confirmEmailChange: {
    input: {
      body: {
        /** What follows `#token=` in the link. */
        token: string;
        password?: string;
      };
    };
    output: Account;
  };
  /** Sign in through a link */
  confirmSignInLink: {
    input: {
      body: {
        /** What follows `#token=` in the link. */
        token: string;
        /** Keeps the session in an HttpOnly cookie. */
        cookie?: boolean;
      };
    };
    output: Tokens;
  };
  /** Ask for a link to choose a new password */
  forgotPassword: {
    input: {
      body: {
        email: string;
      };
    };
    output: undefined;
  };
  /** Log in with a password */
  logIn: {
    input: {
      body: {
        email?: string;
        /** In place of `email`. */
        username?: string;
        password: string;
        /** Keeps the session in an HttpOnly cookie. */
        cookie?: boolean;
      };
    };
    output: Tokens;
  };
  /** Log out */
  logOut: {
    input: object;
    output: undefined;
  };
  /** See which new address a link would confirm */
  previewEmailChange: {
    input: {
      body: {
        /** What follows `#token=` in the link. */
        token: string;
      };
    };
    output: AddressPreview;
  };
  /** See which address a link would confirm */
  previewEmailVerification: {
    input: {
      body: {
        /** What follows `#token=` in the link. */
        token: string;
      };
    };
    output: AddressPreview;
  };
  /** Trade a refresh token for new tokens */
  refreshSession: {
    input: {
      body: {
        refreshToken: string;
      };
    };
    output: Tokens;
  };
  /** Ask for a sign-in link */
  requestSignInLink: {
    input: {
      body: {
        email: string;
      };
    };
    output: undefined;
  };
  /** Ask for another link to confirm your address */
  resendVerification: {
    input: object;
    output: undefined;
  };
  /** Choose a new password through a link */
  resetPassword: {
    input: {
      body: {
        /** What follows `#token=` in the link. */
        token: string;
        password: string;
        /** Keeps the session in an HttpOnly cookie. */
        cookie?: boolean;
      };
    };
    output: Tokens;
  };
  /** Log out with a refresh token */
  revokeRefreshToken: {
    input: {
      body: {
        refreshToken: string;
      };
    };
    output: undefined;
  };
  /** Sign up */
  signUp: {
    input: {
      body: {
        email: string;
        password: string;
        username?: string;
        profile?: Profile;
        /** The token of an invitation to this address. */
        invitation?: string;
        /** Keeps the session in an HttpOnly cookie. */
        cookie?: boolean;
      };
    };
    output: Tokens;
  };
  /** Confirm an address */
  verifyEmail: {
    input: {
      body: {
        /** What follows `#token=` in the link. */
        token: string;
        password?: string;
      };
    };
    output: Account;
  };
  /** Begin a sign-in that comes back to your own page */
  beginProviderSignIn: {
    input: {
      provider: string;
      body: {
        /** A page of this site, or of one in `ALLOWED_ORIGINS`. */
        callbackUrl: string;
        /** A page of this site, or of one in `ALLOWED_ORIGINS`. */
        redirectTo?: string;
        /** A secret that your site keeps for this visitor. Send the same to both calls. */
        browserKey?: string;
      };
    };
    output: {
      url: string;
    };
  };
  /** Sign in with the code that your page was sent */
  finishProviderSignIn: {
    input: {
      provider: string;
      body: {
        state: string;
        code: string;
        iss?: string;
        /** A secret that your site keeps for this visitor. Send the same to both calls. */
        browserKey?: string;
        /** Keeps the session in an HttpOnly cookie. */
        cookie?: boolean;
      };
    };
    output: {
      accessToken: string;
      accessTokenExpiresAt: string;
      /** Null where a cookie carries the session. */
      refreshToken: string | null;
      sessionId: string;
      sessionExpiresAt: string;
      account: Account;
      redirectTo: string | null;
    };
  };
  /** Send a browser to a provider */
  goToProvider: {
    input: {
      provider: string;
      query?: {
        /** A page of this site, or of one in `ALLOWED_ORIGINS`. */
        redirectTo?: string;
      };
    };
    output: Response;
  };
  /** List the sign-in providers */
  listSignInProviders: {
    input: object;
    output: {
      items: SignInProvider[];
    };
  };
  /** Log out, here and at the provider */
  logOutAtProvider: {
    input: {
      body?: {
        /** A page of this site, or of one in `ALLOWED_ORIGINS`. */
        redirectTo?: string;
      };
    };
    output: {
      logoutUrl: string | null;
    };
  };
  /** Where a provider sends the browser back to */
  returnFromProvider: {
    input: {
      provider: string;
      query?: {
        state?: string;
        code?: string;
        iss?: string;
      };
    };
    output: Response;
  };
  /** Sign in with a Google ID token */
  signInWithGoogleIdToken: {
    input: {
      body: {
        idToken: string;
        /** The token must carry it. */
        nonce?: string;
        /** Keeps the session in an HttpOnly cookie. */
        cookie?: boolean;
      };
    };
    output: Tokens;
  };
  /** End all of your sessions but this one */
  endOtherSessions: {
    input: object;
    output: undefined;
  };
  /** List your sessions */
  listOwnSessions: {
    input: object;
    output: {
      items: Session[];
    };
  };
  /** End one of your sessions */
  endOwnSession: {
    input: {
      session: string;
    };
    output: undefined;
  };
  /** Get your account, roles and rights */
  getMe: {
    input: object;
    output: Me;
  };
  /** Change your username or profile */
  updateMe: {
    input: {
      body?: {
        username?: string | null;
        profile?: Profile;
      };
    };
    output: Me;
  };
  /** Begin to link an identity */
  beginIdentityLink: {
    input: {
      body: {
        provider: string;
        currentPassword?: string;
        /** A page of this site, or of one in `ALLOWED_ORIGINS`. */
        callbackUrl?: string;
        /** A page of this site, or of one in `ALLOWED_ORIGINS`. */
        redirectTo?: string;
      };
    };
    output: {
      url: string;
    };
  };
  /** Link an identity with the code that your page was sent */
  linkIdentity: {
    input: {
      body: {
        state: string;
        code: string;
        iss?: string;
        provider: string;
      };
    };
    output: LinkedIdentity;
  };
  /** List your outside identities */
  listOwnIdentities: {
    input: object;
    output: {
      items: LinkedIdentity[];
    };
  };
  /** Unlink an identity */
  unlinkIdentity: {
    input: {
      identity: string;
    };
    output: undefined;
  };
  /** Ban an account */
  banAccount: {
    input: {
      account: string;
    };
    output: Account;
  };
  /** Get an account */
  getAccount: {
    input: {
      account: string;
    };
    output: Account;
  };
  /** Change someone's username or profile */
  updateAccount: {
    input: {
      account: string;
      body?: {
        username?: string | null;
        profile?: Profile;
      };
    };
    output: Account;
  };
  /** Get the account of someone at an event */
  getEventAccount: {
    input: {
      event: string;
      account: string;
    };
    output: Account;
  };
  /** List or search accounts */
  listAccounts: {
    input: {
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
        /** Part of an address, a username or a name. */
        q?: string;
        banned?: string;
      };
    };
    output: {
      items: Account[];
      nextCursor: string | null;
    };
  };
  /** List or search those who are registered or hold a role at an event */
  listEventAccounts: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
        /** Part of an address, a username or a name. */
        q?: string;
        banned?: string;
      };
    };
    output: {
      items: Account[];
      nextCursor: string | null;
    };
  };
  /** Lift a ban */
  restoreAccount: {
    input: {
      account: string;
    };
    output: Account;
  };
  /** Correct the address of an account */
  setAccountEmail: {
    input: {
      account: string;
      body: {
        email: string;
      };
    };
    output: Account;
  };
  /** Create a role */
  createRole: {
    input: {
      body: {
        description?: string;
        grants: Grant[];
        name: string;
      };
    };
    output: Role;
  };
  /** List built-in and custom roles */
  listRoles: {
    input: object;
    output: {
      items: Role[];
    };
  };
  /** Delete a custom role that nobody holds */
  deleteRole: {
    input: {
      role: string;
    };
    output: undefined;
  };
  /** Change a custom role */
  updateRole: {
    input: {
      role: string;
      body?: {
        description?: string;
        grants?: Grant[];
      };
    };
    output: Role;
  };
  /** List the actions that a role can allow */
  listActions: {
    input: object;
    output: {
      items: {
        action: string;
        description: string;
      }[];
    };
  };
  /** List the roles, as an event's staff */
  listEventRoles: {
    input: {
      event: string;
    };
    output: {
      items: Role[];
    };
  };
  /** Give someone a role at an event */
  createEventRoleBinding: {
    input: {
      event: string;
      body: {
        role: string;
        accountId?: string;
        /** In place of `accountId`. */
        email?: string;
      };
    };
    output: RoleBinding;
  };
  /** List who holds which role at an event */
  listEventRoleBindings: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
        role?: string;
        accountId?: string;
      };
    };
    output: {
      items: RoleBinding[];
      nextCursor: string | null;
    };
  };
  /** Give someone a role for the whole deployment */
  createRoleBinding: {
    input: {
      body: {
        role: string;
        accountId?: string;
        /** In place of `accountId`. */
        email?: string;
      };
    };
    output: RoleBinding;
  };
  /** List who holds which role, anywhere */
  listRoleBindings: {
    input: {
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
        role?: string;
        accountId?: string;
      };
    };
    output: {
      items: RoleBinding[];
      nextCursor: string | null;
    };
  };
  /** Take away a role at an event */
  deleteEventRoleBinding: {
    input: {
      event: string;
      roleBinding: string;
    };
    output: undefined;
  };
  /** Take a role away */
  deleteRoleBinding: {
    input: {
      roleBinding: string;
    };
    output: undefined;
  };
  /** Accept an invitation */
  acceptInvitation: {
    input: {
      body: {
        /** What follows `#token=` in the link. */
        token: string;
        password?: string;
        /** Keeps the session in an HttpOnly cookie. */
        cookie?: boolean;
      };
    };
    output: {
      email: string;
      roles: string[];
      event: {
        id: string;
        slug: string;
        name: string;
      } | null;
      tokens: Tokens | null;
    };
  };
  /** Invite people to roles at an event */
  createEventInvitations: {
    input: {
      event: string;
      body: {
        emails: string[];
        roles: string[];
        /** Kept with the roles, such as a sponsor's tier. */
        title?: string;
      };
      idempotencyKey?: string;
    };
    output: {
      items: Invitation[];
    };
  };
  /** List an event's open invitations */
  listEventInvitations: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: Invitation[];
      nextCursor: string | null;
    };
  };
  /** Invite people to roles at an event, and get the tokens to pass on */
  createInvitationTokens: {
    input: {
      event: string;
      body: {
        emails: string[];
        roles: string[];
        /** Kept with the roles, such as a sponsor's tier. */
        title?: string;
      };
    };
    output: {
      items: {
        id: string;
        email: string;
        roles: string[];
        eventId: string | null;
        inviterId: string;
        createdAt: string;
        expiresAt: string;
        token: string;
      }[];
    };
  };
  /** Invite people to roles for the whole deployment */
  createInvitations: {
    input: {
      body: {
        emails: string[];
        roles: string[];
        /** Kept with the roles, such as a sponsor's tier. */
        title?: string;
      };
      idempotencyKey?: string;
    };
    output: {
      items: Invitation[];
    };
  };
  /** List all open invitations */
  listInvitations: {
    input: {
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: Invitation[];
      nextCursor: string | null;
    };
  };
  /** See what an invitation offers */
  previewInvitation: {
    input: {
      body: {
        /** What follows `#token=` in the link. */
        token: string;
      };
    };
    output: {
      email: string;
      roles: string[];
      event: {
        id: string;
        slug: string;
        name: string;
      } | null;
      expiresAt: string;
      needsPassword: boolean;
    };
  };
  /** Revoke an invitation to an event */
  revokeEventInvitation: {
    input: {
      event: string;
      invitation: string;
    };
    output: undefined;
  };
  /** Revoke an invitation */
  revokeInvitation: {
    input: {
      invitation: string;
    };
    output: undefined;
  };
  /** Create an API token for the whole deployment */
  createApiToken: {
    input: {
      body: {
        name: string;
        roles: string[];
        expiresAt?: string | null;
      };
    };
    output: NewApiToken;
  };
  /** List all API tokens */
  listApiTokens: {
    input: {
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: ApiToken[];
      nextCursor: string | null;
    };
  };
  /** Create an API token for one event */
  createEventApiToken: {
    input: {
      event: string;
      body: {
        name: string;
        roles: string[];
        expiresAt?: string | null;
      };
    };
    output: NewApiToken;
  };
  /** List an event's API tokens */
  listEventApiTokens: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: ApiToken[];
      nextCursor: string | null;
    };
  };
  /** Revoke an API token */
  revokeApiToken: {
    input: {
      apiToken: string;
    };
    output: undefined;
  };
  /** Rename an API token */
  updateApiToken: {
    input: {
      apiToken: string;
      body: {
        name: string;
      };
    };
    output: ApiToken;
  };
  /** Revoke an event's API token */
  revokeEventApiToken: {
    input: {
      event: string;
      apiToken: string;
    };
    output: undefined;
  };
  /** Rename an event's API token */
  updateEventApiToken: {
    input: {
      event: string;
      apiToken: string;
      body: {
        name: string;
      };
    };
    output: ApiToken;
  };
  /** See whether the deployment needs its first admin */
  getSetup: {
    input: object;
    output: {
      needed: boolean;
    };
  };
  /** Create the first admin */
  setUp: {
    input: {
      body: {
        /** The `SETUP_TOKEN` secret. */
        token: string;
        email: string;
        password: string;
        /** Keeps the session in an HttpOnly cookie. */
        cookie?: boolean;
      };
    };
    output: Tokens;
  };
  /** Create an event */
  createEvent: {
    input: {
      body: {
        slug: string;
        name: string;
        summary?: string;
        /** Hidden from participants until the start. */
        brief?: string;
        color?: string;
        timeZone?: string;
        admission?: "reviewed" | "open";
        applicationsOpenAt?: string | null;
        applicationsCloseAt?: string | null;
        rsvpDeadlineAt?: string | null;
        /** No waitlist offer goes out by itself after this. */
        waitlistCutoffAt?: string | null;
        startsAt?: string | null;
        endsAt?: string | null;
        /** Null is no limit. */
        seats?: number | null;
        /** Null is no limit. */
        waitlistSize?: number | null;
        minTeamSize?: number;
        maxTeamSize?: number;
        hidden?: boolean;
        /** The event that `current` and the single-event APIs mean. */
        current?: boolean;
        settings?: {
          /** `rsvp` gives seats to the accepted who answer first. */
          seatTakenOn?: "acceptance" | "rsvp";
          /** A free seat is offered to the waitlist without staff. */
          refillWaitlist?: boolean;
          /** Someone who declined may say yes while a seat is free. */
          allowRetraction?: boolean;
          /** How long a waitlist offer stands. */
          offerHours?: number;
          /** Submitting needs a proven address. */
          requireVerifiedEmail?: boolean;
          /** A public calendar whose entries join the schedule. */
          googleCalendarId?: string | null;
          /** A channel whose messages join the announcements, which anyone can read. */
          slackChannelId?: string | null;
          /** The id of the event's Discord server. */
          discordGuildId?: string | null;
          /** The server role that goes with each role here. With none, an outside bot decides. */
          discordRoles?: {
            role: string;
            id: string;
          }[];
          judgingOpen?: boolean;
          /** For first place, second place, and so on. */
          pointsByPlace?: number[];
          /** For an entered project that no place pays. */
          pointsForEntering?: number;
          /** How long before the deadline drafts are reminded. */
          applicationReminderHours?: number | null;
          /** How long before their deadline offers are reminded. */
          rsvpReminderHours?: number | null;
          /** Personal data is erased for good this long after the end. Null keeps it. */
          eraseAfterDays?: number | null;
          prizeTracks?: string[];
          reviewsPerApplication?: number;
          /** Reviewers do not see who an applicant is. */
          blindReview?: boolean;
          /** `team` ranks each person by the better of their own score and their team's mean. */
          rankBy?: "personal" | "team";
          /** Scores allow for harsh and lenient reviewers. */
          correctReviewers?: boolean;
          /** Answers by which anyone may count the applicants. */
          publicCountKeys?: string[];
          /** Public counts leave out smaller groups. */
          publicCountMinimum?: number;
          /** The venue's address. */
          travelDestination?: string | null;
          travelCurrency?: string;
          travelUnit?: "km" | "mi";
          /** Cents per unit of distance, one way. `cap` pays the cap whatever the distance. */
          travelRates?: {
            car: number | "cap";
            bus: number | "cap";
            train: number | "cap";
            plane: number | "cap";
          };
          /** The most that is worked out for one person. */
          travelCapCents?: number;
          /** Null is no limit. */
          travelBudgetCents?: number | null;
        };
        /** Whose forms and rules it gets. */
        presets?: string[];
      };
    };
    output: {
      id: string;
      slug: string;
      name: string;
      summary: string;
      /** Hidden from participants until the start. */
      brief?: string;
      color: string;
      timeZone: string;
      admission: "reviewed" | "open";
      applicationsOpenAt: string | null;
      applicationsCloseAt: string | null;
      rsvpDeadlineAt: string | null;
      /** No waitlist offer goes out by itself after this. */
      waitlistCutoffAt?: string | null;
      startsAt: string | null;
      endsAt: string | null;
      /** Null is no limit. */
      seats: number | null;
      /** Null is no limit. */
      waitlistSize?: number | null;
      minTeamSize: number;
      maxTeamSize: number;
      hidden: boolean;
      /** The event that `current` and the single-event APIs mean. */
      current: boolean;
      settings?: {
        /** `rsvp` gives seats to the accepted who answer first. */
        seatTakenOn: "acceptance" | "rsvp";
        /** A free seat is offered to the waitlist without staff. */
        refillWaitlist: boolean;
        /** Someone who declined may say yes while a seat is free. */
        allowRetraction: boolean;
        /** How long a waitlist offer stands. */
        offerHours: number;
        /** Submitting needs a proven address. */
        requireVerifiedEmail: boolean;
        /** A public calendar whose entries join the schedule. */
        googleCalendarId: string | null;
        /** A channel whose messages join the announcements, which anyone can read. */
        slackChannelId: string | null;
        /** The id of the event's Discord server. */
        discordGuildId: string | null;
        /** The server role that goes with each role here. With none, an outside bot decides. */
        discordRoles: {
          role: string;
          id: string;
        }[];
        judgingOpen: boolean;
        /** For first place, second place, and so on. */
        pointsByPlace: number[];
        /** For an entered project that no place pays. */
        pointsForEntering: number;
        /** How long before the deadline drafts are reminded. */
        applicationReminderHours: number | null;
        /** How long before their deadline offers are reminded. */
        rsvpReminderHours: number | null;
        /** Personal data is erased for good this long after the end. Null keeps it. */
        eraseAfterDays: number | null;
        prizeTracks: string[];
        reviewsPerApplication: number;
        /** Reviewers do not see who an applicant is. */
        blindReview: boolean;
        /** `team` ranks each person by the better of their own score and their team's mean. */
        rankBy: "personal" | "team";
        /** Scores allow for harsh and lenient reviewers. */
        correctReviewers: boolean;
        /** Answers by which anyone may count the applicants. */
        publicCountKeys: string[];
        /** Public counts leave out smaller groups. */
        publicCountMinimum: number;
        /** The venue's address. */
        travelDestination: string | null;
        travelCurrency: string;
        travelUnit: "km" | "mi";
        /** Cents per unit of distance, one way. `cap` pays the cap whatever the distance. */
        travelRates: {
          car: number | "cap";
          bus: number | "cap";
          train: number | "cap";
          plane: number | "cap";
        };
        /** The most that is worked out for one person. */
        travelCapCents: number;
        /** Null is no limit. */
        travelBudgetCents: number | null;
      };
      /** `settings.prizeTracks`, which anyone may read. */
      prizeTracks: string[];
      seatsTaken?: number;
      /** Send it back with a write, so that the write cannot undo a change made since. */
      version: number;
      createdAt: string;
      deletedAt: string | null;
      /** Dates that contradict each other, if any. They are stored all the same. */
      warnings?: {
        field: string;
        code: string;
        message: string;
      }[];
    };
  };
  /** List events */
  listEvents: {
    input: {
      query?: {
        /** Deleted events are listed for those who manage them. */
        deleted?: "exclude" | "include" | "only";
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: Event[];
      nextCursor: string | null;
    };
  };
  /** Delete an event */
  deleteEvent: {
    input: {
      event: string;
    };
    output: undefined;
  };
  /** Get an event */
  getEvent: {
    input: {
      event: string;
    };
    output: Event;
  };
  /** Change an event */
  updateEvent: {
    input: {
      event: string;
      query?: {
        dryRun?: boolean;
      };
      body?: {
        slug?: string;
        name?: string;
        summary?: string;
        /** Hidden from participants until the start. */
        brief?: string;
        color?: string;
        timeZone?: string;
        admission?: "reviewed" | "open";
        applicationsOpenAt?: string | null;
        applicationsCloseAt?: string | null;
        rsvpDeadlineAt?: string | null;
        /** No waitlist offer goes out by itself after this. */
        waitlistCutoffAt?: string | null;
        startsAt?: string | null;
        endsAt?: string | null;
        /** Null is no limit. */
        seats?: number | null;
        /** Null is no limit. */
        waitlistSize?: number | null;
        minTeamSize?: number;
        maxTeamSize?: number;
        hidden?: boolean;
        /** The event that `current` and the single-event APIs mean. */
        current?: boolean;
        settings?: {
          /** `rsvp` gives seats to the accepted who answer first. */
          seatTakenOn?: "acceptance" | "rsvp";
          /** A free seat is offered to the waitlist without staff. */
          refillWaitlist?: boolean;
          /** Someone who declined may say yes while a seat is free. */
          allowRetraction?: boolean;
          /** How long a waitlist offer stands. */
          offerHours?: number;
          /** Submitting needs a proven address. */
          requireVerifiedEmail?: boolean;
          /** A public calendar whose entries join the schedule. */
          googleCalendarId?: string | null;
          /** A channel whose messages join the announcements, which anyone can read. */
          slackChannelId?: string | null;
          /** The id of the event's Discord server. */
          discordGuildId?: string | null;
          /** The server role that goes with each role here. With none, an outside bot decides. */
          discordRoles?: {
            role: string;
            id: string;
          }[];
          judgingOpen?: boolean;
          /** For first place, second place, and so on. */
          pointsByPlace?: number[];
          /** For an entered project that no place pays. */
          pointsForEntering?: number;
          /** How long before the deadline drafts are reminded. */
          applicationReminderHours?: number | null;
          /** How long before their deadline offers are reminded. */
          rsvpReminderHours?: number | null;
          /** Personal data is erased for good this long after the end. Null keeps it. */
          eraseAfterDays?: number | null;
          prizeTracks?: string[];
          reviewsPerApplication?: number;
          /** Reviewers do not see who an applicant is. */
          blindReview?: boolean;
          /** `team` ranks each person by the better of their own score and their team's mean. */
          rankBy?: "personal" | "team";
          /** Scores allow for harsh and lenient reviewers. */
          correctReviewers?: boolean;
          /** Answers by which anyone may count the applicants. */
          publicCountKeys?: string[];
          /** Public counts leave out smaller groups. */
          publicCountMinimum?: number;
          /** The venue's address. */
          travelDestination?: string | null;
          travelCurrency?: string;
          travelUnit?: "km" | "mi";
          /** Cents per unit of distance, one way. `cap` pays the cap whatever the distance. */
          travelRates?: {
            car: number | "cap";
            bus: number | "cap";
            train: number | "cap";
            plane: number | "cap";
          };
          /** The most that is worked out for one person. */
          travelCapCents?: number;
          /** Null is no limit. */
          travelBudgetCents?: number | null;
        };
        /** The version that you read, or 0 if there was nothing. Any other is refused with 409. */
        version?: number;
        /** Which of the new `settings.prizeTracks` are old ones under another name. */
        renamedTracks?: {
          from: string;
          to: string;
        }[];
      };
    };
    output: {
      id: string;
      slug: string;
      name: string;
      summary: string;
      /** Hidden from participants until the start. */
      brief?: string;
      color: string;
      timeZone: string;
      admission: "reviewed" | "open";
      applicationsOpenAt: string | null;
      applicationsCloseAt: string | null;
      rsvpDeadlineAt: string | null;
      /** No waitlist offer goes out by itself after this. */
      waitlistCutoffAt?: string | null;
      startsAt: string | null;
      endsAt: string | null;
      /** Null is no limit. */
      seats: number | null;
      /** Null is no limit. */
      waitlistSize?: number | null;
      minTeamSize: number;
      maxTeamSize: number;
      hidden: boolean;
      /** The event that `current` and the single-event APIs mean. */
      current: boolean;
      settings?: {
        /** `rsvp` gives seats to the accepted who answer first. */
        seatTakenOn: "acceptance" | "rsvp";
        /** A free seat is offered to the waitlist without staff. */
        refillWaitlist: boolean;
        /** Someone who declined may say yes while a seat is free. */
        allowRetraction: boolean;
        /** How long a waitlist offer stands. */
        offerHours: number;
        /** Submitting needs a proven address. */
        requireVerifiedEmail: boolean;
        /** A public calendar whose entries join the schedule. */
        googleCalendarId: string | null;
        /** A channel whose messages join the announcements, which anyone can read. */
        slackChannelId: string | null;
        /** The id of the event's Discord server. */
        discordGuildId: string | null;
        /** The server role that goes with each role here. With none, an outside bot decides. */
        discordRoles: {
          role: string;
          id: string;
        }[];
        judgingOpen: boolean;
        /** For first place, second place, and so on. */
        pointsByPlace: number[];
        /** For an entered project that no place pays. */
        pointsForEntering: number;
        /** How long before the deadline drafts are reminded. */
        applicationReminderHours: number | null;
        /** How long before their deadline offers are reminded. */
        rsvpReminderHours: number | null;
        /** Personal data is erased for good this long after the end. Null keeps it. */
        eraseAfterDays: number | null;
        prizeTracks: string[];
        reviewsPerApplication: number;
        /** Reviewers do not see who an applicant is. */
        blindReview: boolean;
        /** `team` ranks each person by the better of their own score and their team's mean. */
        rankBy: "personal" | "team";
        /** Scores allow for harsh and lenient reviewers. */
        correctReviewers: boolean;
        /** Answers by which anyone may count the applicants. */
        publicCountKeys: string[];
        /** Public counts leave out smaller groups. */
        publicCountMinimum: number;
        /** The venue's address. */
        travelDestination: string | null;
        travelCurrency: string;
        travelUnit: "km" | "mi";
        /** Cents per unit of distance, one way. `cap` pays the cap whatever the distance. */
        travelRates: {
          car: number | "cap";
          bus: number | "cap";
          train: number | "cap";
          plane: number | "cap";
        };
        /** The most that is worked out for one person. */
        travelCapCents: number;
        /** Null is no limit. */
        travelBudgetCents: number | null;
      };
      /** `settings.prizeTracks`, which anyone may read. */
      prizeTracks: string[];
      seatsTaken?: number;
      /** Send it back with a write, so that the write cannot undo a change made since. */
      version: number;
      createdAt: string;
      deletedAt: string | null;
      /** Dates that contradict each other, if any. They are stored all the same. */
      warnings?: {
        field: string;
        code: string;
        message: string;
      }[];
      dryRun?: true;
      /** Only in a dry run. */
      consequences?: EventConsequence[];
    };
  };
  /** List the presets that can set up an event */
  listPresets: {
    input: object;
    output: {
      items: {
        name: string;
        description: string;
      }[];
    };
  };
  /** Restore a deleted event */
  restoreEvent: {
    input: {
      event: string;
    };
    output: Event;
  };
  /** Add a preset to an event */
  addPreset: {
    input: {
      event: string;
      body: {
        name: string;
      };
    };
    output: {
      items: Form[];
    };
  };
  /** Delete a form that no registration uses */
  deleteForm: {
    input: {
      event: string;
      form: string;
    };
    output: undefined;
  };
  /** Get a form */
  getForm: {
    input: {
      event: string;
      form: string;
    };
    output: Form;
  };
  /** Add or replace a form */
  saveForm: {
    input: {
      event: string;
      form: string;
      query?: {
        dryRun?: boolean;
        /** Makes it the default form of its kind. */
        first?: boolean;
      };
      body: {
        key?: string;
        name: string;
        /** The kind of registration that the form makes. */
        kind?: string;
        /** Only staff register people through it. */
        staffOnly?: boolean;
        /** Anyone may submit it with an address alone. */
        withoutSignIn?: boolean;
        questions: Question[];
        files?: {
          resume?: "none" | "optional" | "required";
          waiver?: "none" | "optional" | "required";
        };
        /** Anyone younger on the opening day must give a guardian. Null turns the rule off. */
        adultAge?: number | null;
        /** A minor may submit without a guardian. The door still warns of them. */
        guardianOptional?: boolean;
        /** The applicant cannot edit after submitting. */
        lockOnSubmit?: boolean;
        rubric?: RubricCategory[];
        /** The version that you read, or 0 if there was nothing. Any other is refused with 409. */
        version?: number;
        /** With another form's id, `version` is ignored. */
        id?: string;
        /** Ignored, so that a form can be sent back as read. */
        removed?: unknown;
      };
    };
    output: {
      key: string;
      name: string;
      /** The kind of registration that the form makes. */
      kind?: string;
      /** Only staff register people through it. */
      staffOnly?: boolean;
      /** Anyone may submit it with an address alone. */
      withoutSignIn?: boolean;
      questions: Question[];
      files?: {
        resume?: "none" | "optional" | "required";
        waiver?: "none" | "optional" | "required";
      };
      /** Anyone younger on the opening day must give a guardian. Null turns the rule off. */
      adultAge?: number | null;
      /** A minor may submit without a guardian. The door still warns of them. */
      guardianOptional?: boolean;
      /** The applicant cannot edit after submitting. */
      lockOnSubmit?: boolean;
      /** For staff only. */
      rubric?: RubricCategory[];
      /** Names this form at this event. */
      id: string;
      /** Send it back with a write, so that the write cannot undo a change made since. */
      version: number;
      /** For staff only. Sending such a key restores it. */
      removed?: {
        questions: Question[];
        rubric: RubricCategory[];
      };
      dryRun?: true;
      /** Only in a dry run. */
      consequences?: FormConsequence[];
      /** In a dry run: what uses whatever would go or shift. */
      uses?: Use[];
    };
  };
  /** List the countries that a `country` question takes */
  listCountries: {
    input: object;
    output: {
      items: {
        code: string;
        name: string;
      }[];
    };
  };
  /** List an event's forms */
  listForms: {
    input: {
      event: string;
    };
    output: {
      items: Form[];
    };
  };
  /** List what uses a question, choice, category, saved filter, template or checkpoint */
  listUses: {
    input: {
      event: string;
      query: {
        kind: "question" | "choice" | "category" | "savedFilter" | "template" | "checkpoint";
        /** Its key or name. For a choice, its question's key. */
        key: string;
        /** A choice's value. */
        choice?: string;
        /** Leaves out the conditions of other forms. */
        form?: string;
      };
    };
    output: {
      items: Use[];
    };
  };
  /** Upload schools for one event */
  importEventSchools: {
    input: {
      event: string;
      query?: {
        dryRun?: boolean;
        /** Such as utf-8, windows-1251 or shift_jis. */
        encoding?: string;
        delimiter?: "comma" | "semicolon" | "tab" | "pipe" | "none";
        /** The name of a workbook's sheet. */
        sheet?: string;
      };
      file: Upload;
    };
    output: SchoolImport;
  };
  /** Upload schools for every event */
  importSchools: {
    input: {
      query?: {
        dryRun?: boolean;
        /** Such as utf-8, windows-1251 or shift_jis. */
        encoding?: string;
        delimiter?: "comma" | "semicolon" | "tab" | "pipe" | "none";
        /** The name of a workbook's sheet. */
        sheet?: string;
      };
      file: Upload;
    };
    output: SchoolImport;
  };
  /** Merge two names of a school at one event */
  mergeEventSchools: {
    input: {
      event: string;
      query?: {
        dryRun?: boolean;
      };
      body: {
        from: string;
        into: string;
      };
    };
    output: SchoolMerge;
  };
  /** Merge two names of a school at every event */
  mergeSchools: {
    input: {
      query?: {
        dryRun?: boolean;
      };
      body: {
        from: string;
        into: string;
      };
    };
    output: SchoolMerge;
  };
  /** Search the schools that an event offers */
  searchEventSchools: {
    input: {
      event: string;
      query?: {
        /** What has been typed so far. */
        q?: string;
        limit?: number;
      };
    };
    output: {
      items: {
        name: string;
      }[];
    };
  };
  /** Search the deployment's school list */
  searchSchools: {
    input: {
      query?: {
        /** What has been typed so far. */
        q?: string;
        limit?: number;
      };
    };
    output: {
      items: {
        name: string;
      }[];
    };
  };
  /** Delete a named file */
  deleteNamedFile: {
    input: {
      event: string;
      bucket: string;
      name: string;
    };
    output: undefined;
  };
  /** Download a named file */
  downloadNamedFile: {
    input: {
      event: string;
      bucket: string;
      name: string;
    };
    output: Response;
  };
  /** Store or replace a named file */
  uploadNamedFile: {
    input: {
      event: string;
      bucket: string;
      name: string;
      file: Upload;
    };
    output: NamedFile;
  };
  /** List named files */
  listNamedFiles: {
    input: {
      event: string;
      query?: {
        bucket?: string;
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: NamedFile[];
      nextCursor: string | null;
    };
  };
  /** Apply with an address alone */
  applyWithoutSignIn: {
    input: {
      event: string;
      body: {
        email: string;
        /** The default is the first form of the kind. */
        form?: string;
        /** The default is the form's kind, or `hacker`. */
        kind?: string;
        /** By question key. Merged with the stored answers; null or a blank removes one. */
        answers?: { [key: string]: unknown };
        /** Any JSON that a client wants kept, up to 32,000 bytes. Merged by key. */
        extras?: { [key: string]: unknown };
      };
    };
    output: undefined;
  };
  /** List the versions of my registration */
  getOwnRegistrationHistory: {
    input: {
      event: string;
      query?: {
        /** Which registration: the hacker's, or else any other. */
        kind?: string;
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: RegistrationVersion[];
      nextCursor: string | null;
    };
  };
  /** Get my status at an event */
  getOwnStatus: {
    input: {
      event: string;
    };
    output: OwnStatus;
  };
  /** Consent as a minor's guardian */
  giveGuardianConsent: {
    input: {
      body: {
        token: string;
      };
    };
    output: GuardianConsent;
  };
  /** List everyone who waits for one guardian's consent */
  previewAwaitedConsents: {
    input: {
      body: {
        token: string;
      };
    };
    output: {
      eventName: string;
      items: {
        applicantName: string;
        /** For `previewGuardianConsent` and `giveGuardianConsent`. */
        token: string;
      }[];
    };
  };
  /** See what a guardian's link asks consent for */
  previewGuardianConsent: {
    input: {
      body: {
        token: string;
      };
    };
    output: GuardianConsent;
  };
  /** Mail my guardian again */
  resendOwnConsentRequest: {
    input: {
      event: string;
      body?: {
        /** Which registration: the hacker's, or else any other. */
        kind?: string;
      };
    };
    output: undefined;
  };
  /** Save my application */
  saveOwnRegistration: {
    input: {
      event: string;
      body?: Application;
    };
    output: Registration;
  };
  /** Save my application, as PUT does */
  updateOwnRegistration: {
    input: {
      event: string;
      body?: Application;
    };
    output: Registration;
  };
  /** Submit my application */
  submitOwnRegistration: {
    input: {
      event: string;
      body?: Application;
    };
    output: Registration;
  };
  /** Withdraw, giving up any seat and team */
  withdrawOwnRegistration: {
    input: {
      event: string;
      body?: {
        /** Which registration: the hacker's, or else any other. */
        kind?: string;
      };
    };
    output: Registration;
  };
  /** Delete my resume or waiver */
  deleteOwnFile: {
    input: {
      event: string;
      document: string;
      query?: {
        /** Which registration: the hacker's, or else any other. */
        kind?: string;
      };
    };
    output: undefined;
  };
  /** Download my resume or waiver */
  downloadOwnFile: {
    input: {
      event: string;
      document: string;
      query?: {
        /** Which registration: the hacker's, or else any other. */
        kind?: string;
      };
    };
    output: Response;
  };
  /** Upload my resume or waiver */
  uploadOwnFile: {
    input: {
      event: string;
      document: string;
      query?: {
        /** Which registration: the hacker's, or else any other. */
        kind?: string;
        /** The name to keep for it. */
        name?: string;
      };
      file: Upload;
    };
    output: {
      name: string;
      size: number;
      uploadedAt: string;
    };
  };
  /** Delete someone's resume or waiver */
  deleteRegistrationFile: {
    input: {
      event: string;
      registration: string;
      document: string;
    };
    output: undefined;
  };
  /** Download someone's resume or waiver */
  downloadRegistrationFile: {
    input: {
      event: string;
      registration: string;
      document: string;
    };
    output: Response;
  };
  /** Upload someone's resume or waiver */
  uploadRegistrationFile: {
    input: {
      event: string;
      registration: string;
      document: string;
      query?: {
        /** The name to keep for it. */
        name?: string;
      };
      file: Upload;
    };
    output: {
      name: string;
      size: number;
      uploadedAt: string;
    };
  };
  /** Download from a signed URL */
  downloadSignedFile: {
    input: {
      token: string;
    };
    output: Response;
  };
  /** Upload to a signed URL */
  uploadSignedFile: {
    input: {
      token: string;
      query?: {
        /** The name to keep for it. */
        name?: string;
      };
      file: Upload;
    };
    output: {
      name: string;
      size: number;
      uploadedAt: string;
    };
  };
  /** Get a short-lived URL to GET my file from */
  signOwnDownload: {
    input: {
      event: string;
      document: string;
      query?: {
        /** Which registration: the hacker's, or else any other. */
        kind?: string;
      };
    };
    output: SignedUrl;
  };
  /** Get a short-lived URL to PUT my file to */
  signOwnUpload: {
    input: {
      event: string;
      document: string;
      query?: {
        /** Which registration: the hacker's, or else any other. */
        kind?: string;
      };
    };
    output: SignedUrl;
  };
  /** Get a short-lived URL to GET someone's file from */
  signRegistrationDownload: {
    input: {
      event: string;
      registration: string;
      document: string;
    };
    output: SignedUrl;
  };
  /** Register someone by address */
  createRegistration: {
    input: {
      event: string;
      body: {
        email: string;
        /** The default is the first form of the kind. */
        form?: string;
        /** The default is the form's kind, or `hacker`. */
        kind?: string;
        /** By question key. Merged with the stored answers; null or a blank removes one. */
        answers?: { [key: string]: unknown };
        /** Any JSON that a client wants kept, up to 32,000 bytes. Merged by key. */
        extras?: { [key: string]: unknown };
        staffNotes?: string;
        /** Kept for a client, and hidden from the applicant. It is replaced whole. */
        staffExtras?: { [key: string]: unknown };
        /** Holds for this registration and opens nothing. */
        emailConfirmed?: boolean;
        /** Records or takes back a consent on paper. */
        guardianConsented?: boolean;
        /** Each replaces the event's time, whether earlier or later. Null removes it. */
        personalDeadlines?: {
          applicationsOpenAt?: string | null;
          applicationsCloseAt?: string | null;
          rsvpDeadlineAt?: string | null;
        };
        /** Mails the applicant as if they had done it. */
        notify?: boolean;
        /** False makes a draft for them to finish. */
        submit?: boolean;
        /** Submits without the form's submit rules. */
        incomplete?: boolean;
      };
    };
    output: Registration;
  };
  /** List registrations */
  listRegistrations: {
    input: {
      event: string;
      query?: {
        /** Words to find in the address and the answers. */
        q?: string;
        status?: string;
        kind?: string;
        /** A `Filter`, as JSON. */
        filter?: string;
        /** The name of a saved filter. `filter` narrows it. */
        savedFilter?: string;
        /** Such as `-scores.final,answers.lastName`. */
        sort?: string;
        /** The default is the first that the caller may use. */
        as?: "staff" | "sponsor" | "door" | "applicant";
        deleted?: "exclude" | "include" | "only";
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
        /** From 1, in place of a cursor. */
        page?: number;
      };
    };
    output: FoundRegistrations;
  };
  /** Get a registration */
  getRegistration: {
    input: {
      event: string;
      registration: string;
    };
    output: Registration;
  };
  /** Edit a registration */
  updateRegistration: {
    input: {
      event: string;
      registration: string;
      body?: {
        /** By question key. Merged with the stored answers; null or a blank removes one. */
        answers?: { [key: string]: unknown };
        /** Any JSON that a client wants kept, up to 32,000 bytes. Merged by key. */
        extras?: { [key: string]: unknown };
        staffNotes?: string;
        /** Kept for a client, and hidden from the applicant. It is replaced whole. */
        staffExtras?: { [key: string]: unknown };
        /** Holds for this registration and opens nothing. */
        emailConfirmed?: boolean;
        /** Records or takes back a consent on paper. */
        guardianConsented?: boolean;
        /** Each replaces the event's time, whether earlier or later. Null removes it. */
        personalDeadlines?: {
          applicationsOpenAt?: string | null;
          applicationsCloseAt?: string | null;
          rsvpDeadlineAt?: string | null;
        };
        /** Mails the applicant as if they had done it. */
        notify?: boolean;
        /** The version that you read, or 0 if there was nothing. Any other is refused with 409. */
        version?: number;
        /** Only for someone who has no way to sign in. */
        email?: string;
        /** Moves a draft to another form of its kind. */
        form?: string;
        /** Submits a draft, or reinstates after a withdrawal. */
        submit?: boolean;
      };
    };
    output: Registration;
  };
  /** Delete a registration */
  deleteRegistration: {
    input: {
      event: string;
      registration: string;
    };
    output: undefined;
  };
  /** List the versions of a registration */
  getRegistrationHistory: {
    input: {
      event: string;
      registration: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: RegistrationVersion[];
      nextCursor: string | null;
    };
  };
  /** Mail a minor's guardian again */
  resendConsentRequest: {
    input: {
      event: string;
      registration: string;
    };
    output: undefined;
  };
  /** Withdraw someone */
  withdrawRegistration: {
    input: {
      event: string;
      registration: string;
      body?: {
        /** Mails the applicant as if they had done it. */
        notify?: boolean;
      };
    };
    output: Registration;
  };
  /** Count registrations by some fields */
  countRegistrations: {
    input: {
      event: string;
      body?: {
        by?: string[];
        filter?: Filter;
        /** The name of a saved filter. `filter` narrows it. */
        savedFilter?: string;
        /** The default is the first that the caller may use. */
        as?: "staff" | "sponsor" | "door" | "applicant";
        deleted?: "exclude" | "include" | "only";
      };
    };
    output: {
      total: number;
      items: {
        values: { [key: string]: unknown };
        count: number;
      }[];
      /** Only the 10,000 largest groups are here. */
      truncated: boolean;
    };
  };
  /** Read what one applicant shares with sponsors */
  getSharedRegistration: {
    input: {
      event: string;
      registration: string;
    };
    output: FoundRegistration;
  };
  /** List the fields that the caller may filter, sort and count by */
  listRegistrationFields: {
    input: {
      event: string;
      query?: {
        /** The default is the first that the caller may use. */
        as?: "staff" | "sponsor" | "door" | "applicant";
      };
    };
    output: {
      items: {
        name: string;
        type: "text" | "number" | "boolean" | "instant" | "list" | "any";
        label?: string;
        inTextSearch: boolean;
      }[];
    };
  };
  /** Search registrations */
  searchRegistrations: {
    input: {
      event: string;
      body?: {
        filter?: Filter;
        /** The name of a saved filter. `filter` narrows it. */
        savedFilter?: string;
        /** Field names, with `-` before for descending. */
        sort?: string[];
        /** The default is the first that the caller may use. */
        as?: "staff" | "sponsor" | "door" | "applicant";
        deleted?: "exclude" | "include" | "only";
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
        /** From 1, in place of a cursor. */
        page?: number;
      };
    };
    output: FoundRegistrations;
  };
  /** Delete a saved filter */
  deleteSavedFilter: {
    input: {
      event: string;
      savedFilter: string;
      query?: {
        /** The version that you read. Any other is refused with 409. */
        version?: number | null;
      };
    };
    output: undefined;
  };
  /** Get a saved filter */
  getSavedFilter: {
    input: {
      event: string;
      savedFilter: string;
    };
    output: SavedFilter;
  };
  /** Create or replace a saved filter */
  saveFilter: {
    input: {
      event: string;
      savedFilter: string;
      body: {
        description?: string;
        filter: Filter;
        /** The version that you read, or 0 if there was nothing. Any other is refused with 409. */
        version?: number;
      };
    };
    output: SavedFilter;
  };
  /** List saved filters */
  listSavedFilters: {
    input: {
      event: string;
    };
    output: {
      items: SavedFilter[];
    };
  };
  /** Give one decision to every application that a filter matches */
  bulkDecideRegistrations: {
    input: {
      event: string;
      query?: {
        dryRun?: boolean;
      };
      body: {
        filter?: Filter;
        /** The name of a saved filter. `filter` narrows it. */
        savedFilter?: string;
        /** Null takes it back. */
        decision: "accepted" | "waitlisted" | "rejected" | null;
      };
    };
    output: {
      dryRun: boolean;
      matched: number;
      /** The matched applications that did not have this decision. */
      changed: number;
      /** Drafts, withdrawn applications and your own. */
      leftOut: number;
    };
  };
  /** Delete every registration that a filter matches */
  bulkDeleteRegistrations: {
    input: {
      event: string;
      query?: {
        dryRun?: boolean;
      };
      body?: {
        filter?: Filter;
        /** The name of a saved filter. `filter` narrows it. */
        savedFilter?: string;
      };
    };
    output: {
      dryRun: boolean;
      matched: number;
    };
  };
  /** Edit every registration that a filter matches */
  bulkEditRegistrations: {
    input: {
      event: string;
      query?: {
        dryRun?: boolean;
      };
      body: {
        filter?: Filter;
        /** The name of a saved filter. `filter` narrows it. */
        savedFilter?: string;
        set: {
          /** Merged by key. Null removes one. */
          answers?: { [key: string]: unknown };
          staffNotes?: string;
          emailConfirmed?: boolean;
          personalDeadlines?: {
            applicationsOpenAt?: string | null;
            applicationsCloseAt?: string | null;
            rsvpDeadlineAt?: string | null;
          };
        };
      };
    };
    output: {
      dryRun: boolean;
      matched: number;
      /** The matched rows that were not already as wanted. */
      changed: number;
      /** The rows that keep a No to a consent, or the name of a guardian who consented. */
      kept: number;
    };
  };
  /** Import registrations from a file */
  importRegistrations: {
    input: {
      event: string;
      query?: {
        dryRun?: boolean;
        /** The form of every row. The default is the hackers'. */
        form?: string;
        /** Overrides the match, as JSON: `{"Uni": "school", "#7": null}`. */
        columns?: string;
        /** Starts from the mapping of the last import with such headers. */
        remembered?: boolean;
        /** The import that this one replaces. The default is that of the same file. */
        corrects?: string | "none";
        /** Such as the file's, for the list. */
        name?: string;
        /** How to read 03/04/2005: `dmy` is 3 April, `mdy` is March 4. */
        dateOrder?: "dmy" | "mdy";
        /** Of times that name none. The default is the event's. */
        timeZone?: string;
        /** What becomes of a row that lacks a required answer. */
        incomplete?: "submit" | "draft" | "skip";
        /** What becomes of the answers of someone who is already registered. */
        existing?: "keep" | "update";
        /** Mails each person who is newly registered, and a minor's guardian. */
        notify?: boolean;
        /** Such as utf-8, windows-1251 or shift_jis. */
        encoding?: string;
        delimiter?: "comma" | "semicolon" | "tab" | "pipe" | "none";
        /** The name of a workbook's sheet. */
        sheet?: string;
      };
      file: Upload;
      idempotencyKey?: string;
    };
    output: ImportReport;
  };
  /** List the imports that can be corrected or undone */
  listImports: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: Import[];
      nextCursor: string | null;
    };
  };
  /** Undo an import */
  undoImport: {
    input: {
      event: string;
      import: string;
      query?: {
        dryRun?: boolean;
      };
    };
    output: ImportUndo;
  };
  /** Download the resume book */
  downloadResumeBook: {
    input: {
      event: string;
      query?: {
        /** A `Filter`, as JSON. */
        filter?: string;
        /** The name of a saved filter. `filter` narrows it. */
        savedFilter?: string;
      };
    };
    output: Response;
  };
  /** Export registrations */
  exportRegistrations: {
    input: {
      event: string;
      query?: {
        format?: "csv" | "jsonl";
        /** The default is the caller's own. */
        audience?: "staff" | "sponsor" | "mlh";
        /** Gives choices as people read them. MLH's file always has their values. */
        labels?: boolean;
        /** A `Filter`, as JSON. */
        filter?: string;
        /** The name of a saved filter. `filter` narrows it. */
        savedFilter?: string;
      };
    };
    output: Response;
  };
  /** Get the funnel, decisions, attendance and failed mail as they are now */
  getLiveStatistics: {
    input: {
      event: string;
      query?: {
        /** The default is `hacker`. */
        kind?: string;
      };
    };
    output: LiveStatistics;
  };
  /** Count the applicants by answers that the event has made public */
  getPublicCounts: {
    input: {
      event: string;
      query: {
        /** Keys from the setting `publicCountKeys`, with commas. */
        by: string;
        /** Counts only those who have checked in. */
        checkedIn?: boolean;
      };
    };
    output: {
      items: {
        answers: { [key: string]: unknown };
        count: number;
      }[];
    };
  };
  /** Get the funnel, answers, review progress, attendance and daily counts */
  getStatistics: {
    input: {
      event: string;
      query?: {
        /** The default is `hacker`. */
        kind?: string;
        /** Counts afresh. */
        refresh?: boolean;
      };
    };
    output: Statistics;
  };
  /** Erase someone's account */
  eraseAccount: {
    input: {
      account: string;
      body: {
        /** The account's address, typed again. */
        confirmEmail: string;
      };
    };
    output: undefined;
  };
  /** Erase your account */
  eraseOwnAccount: {
    input: {
      body: {
        /** The account's address, typed again. */
        confirmEmail: string;
        password?: string;
      };
    };
    output: undefined;
  };
  /** Download all of your data */
  getOwnData: {
    input: object;
    output: OwnData;
  };
  /** Restore a deleted registration */
  restoreRegistration: {
    input: {
      event: string;
      registration: string;
    };
    output: Registration;
  };
  /** Submit your registration and get a team of your own */
  createOwnEntry: {
    input: {
      event: string;
      body?: {
        answers?: { [key: string]: unknown };
      };
    };
    output: Team;
  };
  /** Start a team and lead it */
  createOwnTeam: {
    input: {
      event: string;
      body?: {
        name?: string;
        /** Lists the team, with its code, for people seeking one. */
        open?: boolean;
      };
    };
    output: Team;
  };
  /** Disband the team that you lead */
  disbandOwnTeam: {
    input: {
      event: string;
    };
    output: undefined;
  };
  /** Get your team */
  getOwnTeam: {
    input: {
      event: string;
    };
    output: Team;
  };
  /** Rename, open or close the team that you lead, or pass on the lead */
  updateOwnTeam: {
    input: {
      event: string;
      body?: {
        name?: string;
        /** Lists the team, with its code, for people seeking one. */
        open?: boolean;
        leaderId?: string;
        /** The version that you read, or 0 if there was nothing. Any other is refused with 409. */
        version?: number;
      };
    };
    output: Team;
  };
  /** Join a team by its code */
  joinTeam: {
    input: {
      event: string;
      body: {
        code: string;
        /** Gives up a team that holds only you. */
        leaveIfAlone?: boolean;
      };
    };
    output: Team;
  };
  /** Leave your team */
  leaveTeam: {
    input: {
      event: string;
    };
    output: undefined;
  };
  /** List teams that want members */
  listOpenTeams: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: OpenTeam[];
      nextCursor: string | null;
    };
  };
  /** List your teams in open events */
  listOwnTeams: {
    input: {
      query?: {
        when?: "ahead" | "past";
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: {
        event: {
          slug: string;
          name: string;
        };
        team: Team;
      }[];
      nextCursor: string | null;
    };
  };
  /** Remove a member from the team that you lead */
  removeOwnTeamMember: {
    input: {
      event: string;
      registration: string;
    };
    output: undefined;
  };
  /** Replace the code of the team that you lead */
  renewOwnTeamCode: {
    input: {
      event: string;
    };
    output: Team;
  };
  /** Add a member to a team */
  addTeamMember: {
    input: {
      event: string;
      team: string;
      body: {
        registrationId: string;
      };
    };
    output: Team;
  };
  /** Start a team for someone */
  createTeam: {
    input: {
      event: string;
      body: {
        name?: string;
        /** Lists the team, with its code, for people seeking one. */
        open?: boolean;
        leaderId: string;
      };
    };
    output: Team;
  };
  /** List all teams */
  listTeams: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: Team[];
      nextCursor: string | null;
    };
  };
  /** Disband a team */
  disbandTeam: {
    input: {
      event: string;
      team: string;
    };
    output: undefined;
  };
  /** Get a team */
  getTeam: {
    input: {
      event: string;
      team: string;
    };
    output: Team;
  };
  /** Change a team */
  updateTeam: {
    input: {
      event: string;
      team: string;
      body?: {
        name?: string;
        /** Lists the team, with its code, for people seeking one. */
        open?: boolean;
        leaderId?: string;
        /** The version that you read, or 0 if there was nothing. Any other is refused with 409. */
        version?: number;
      };
    };
    output: Team;
  };
  /** Remove a member from a team */
  removeTeamMember: {
    input: {
      event: string;
      team: string;
      registration: string;
    };
    output: undefined;
  };
  /** Replace a team's code */
  renewTeamCode: {
    input: {
      event: string;
      team: string;
    };
    output: Team;
  };
  /** Choose a team's code */
  setTeamCode: {
    input: {
      event: string;
      team: string;
      body: {
        code: string;
      };
    };
    output: Team;
  };
  /** Take the next application to review */
  claimNextReview: {
    input: {
      event: string;
      body?: {
        /** Only one that wants a mark in this category. */
        category?: string;
      };
    };
    output: {
      application: ReviewSheet | null;
    };
  };
  /** Count what you have reviewed and what is left */
  getOwnReviewProgress: {
    input: {
      event: string;
    };
    output: {
      reviewed: number;
      marks: number;
      remaining: number;
    };
  };
  /** Get an application as a reviewer sees it */
  getReview: {
    input: {
      event: string;
      registration: string;
    };
    output: ReviewSheet;
  };
  /** Mark an application */
  updateReview: {
    input: {
      event: string;
      registration: string;
      body: {
        /** By category, all or some. Null takes your mark back. */
        marks: { [key: string]: number | null };
        /** Removes other reviewers' marks in these categories. */
        replaceOthers?: boolean;
      };
    };
    output: ReviewSheet;
  };
  /** List an application's raw marks, with its scores */
  listMarks: {
    input: {
      event: string;
      registration: string;
    };
    output: {
      /** From 0 to 100. Null while a mark is missing. */
      personalScore: number | null;
      /** From 0 to 100. Null while a mark is missing. */
      teamScore: number | null;
      /** From 0 to 100. Null while a mark is missing. */
      finalScore: number | null;
      items: Mark[];
    };
  };
  /** List applications by rank */
  listRanks: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
        /** `team` ranks each person by the better of their own score and their team's mean. */
        rankBy?: "personal" | "team";
        correctReviewers?: string;
      };
    };
    output: {
      items: Rank[];
      nextCursor: string | null;
    };
  };
  /** Give an application back for anyone to review */
  releaseReviewHold: {
    input: {
      event: string;
      registration: string;
    };
    output: undefined;
  };
  /** Leave an application to other reviewers */
  skipReview: {
    input: {
      event: string;
      registration: string;
    };
    output: undefined;
  };
  /** Fill the seats and the waitlist by rank */
  assignDecisions: {
    input: {
      event: string;
      query?: {
        dryRun?: boolean;
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
      body?: {
        /** The total to accept, in place of the seats. */
        acceptUpTo?: number;
        /** Decides on those with no score, last. */
        includeUngraded?: boolean;
        /** Rejects whoever would be left waiting. */
        closeWaitlist?: boolean;
        /** For those who move up from the waitlist. */
        promotedDeadlineAt?: string;
      };
    };
    output: {
      items: AssignedOutcome[];
      nextCursor: string | null;
      dryRun: boolean;
      counts: {
        accepted: number;
        waitlisted: number;
        rejected: number;
        undecided: number;
        /** Declined their offer or let it expire. */
        lapsed: number;
      };
      changed: number;
      /** A warning: so many were passed over for want of a score. */
      ungraded: number;
    };
  };
  /** Give up your seat and join the waitlist */
  joinWaitlist: {
    input: {
      event: string;
    };
    output: Registration;
  };
  /** Release decisions to applicants */
  releaseDecisions: {
    input: {
      event: string;
      query?: {
        dryRun?: boolean;
      };
      body?: {
        decisions?: ("accepted" | "waitlisted" | "rejected")[];
        registrationIds?: string[];
        /** Mails each applicant who has news. */
        notify?: boolean;
      };
      idempotencyKey?: string;
    };
    output: {
      dryRun: boolean;
      released: number;
      counts: {
        accepted: number;
        waitlisted: number;
        rejected: number;
        undecided: number;
      };
      quota?: QuotaForecast;
    };
  };
  /** Make or reverse one decision */
  setRegistrationDecision: {
    input: {
      event: string;
      registration: string;
      body: {
        /** Null takes the decision back. */
        decision: "accepted" | "waitlisted" | "rejected" | null;
        /** With an acceptance: this person's own deadline. */
        rsvpDeadlineAt?: string;
        /** Tells the applicant at once. */
        release?: boolean;
      };
    };
    output: Registration;
  };
  /** Take a registration from any status to another */
  setRegistrationStatus: {
    input: {
      event: string;
      registration: string;
      body: {
        status:
          | "draft"
          | "submitted"
          | "accepted"
          | "waitlisted"
          | "rejected"
          | "confirmed"
          | "checkedIn"
          | "withdrawn";
      };
    };
    output: Registration;
  };
  /** Say whether you are coming */
  submitOwnRsvp: {
    input: {
      event: string;
      body: {
        attending: boolean;
        /** To the form's questions of the `rsvp` stage. */
        answers?: { [key: string]: unknown };
        /** Which of your registrations, if you have several. */
        kind?: string;
      };
    };
    output: Registration;
  };
  /** Set a registration's decision, RSVP and guarantee at once */
  updateAdmission: {
    input: {
      event: string;
      registration: string;
      body?: {
        /** Null takes the decision back. */
        decision?: "accepted" | "waitlisted" | "rejected" | null;
        /** With an acceptance: this person's own deadline. */
        rsvpDeadlineAt?: string;
        /** Tells the applicant at once. */
        release?: boolean;
        /** On their behalf, whatever the deadline. Null clears it. */
        rsvp?: "yes" | "no" | null;
        seatGuaranteed?: boolean;
        /** Mails each applicant who has news. */
        notify?: boolean;
        /** Nothing changes unless these still hold. */
        expected?: {
          decision?: "accepted" | "waitlisted" | "rejected" | null;
          releasedDecision?: "accepted" | "waitlisted" | "rejected" | null;
          rsvp?: "yes" | "no" | null;
          seatGuaranteed?: boolean;
        };
      };
    };
    output: Registration;
  };
  /** Work out travel reimbursements */
  allocateReimbursements: {
    input: {
      event: string;
      query?: {
        dryRun?: boolean;
      };
      body?: {
        /** Only those whose acceptance is released. */
        acceptedOnly?: boolean;
        /** Only these. */
        registrationIds?: string[];
      };
    };
    output: TravelAllocation;
  };
  /** Remove one person's amount */
  deleteReimbursement: {
    input: {
      event: string;
      registration: string;
    };
    output: undefined;
  };
  /** Set one person's amount */
  setReimbursement: {
    input: {
      event: string;
      registration: string;
      body: {
        amountCents: number;
      };
    };
    output: Reimbursement;
  };
  /** Get your travel reimbursement */
  getOwnReimbursement: {
    input: {
      event: string;
      query?: {
        kind?: string;
      };
    };
    output: {
      /** Null until you are accepted and have an amount. */
      amountCents: number | null;
      currency: string;
    };
  };
  /** List travel reimbursements */
  listReimbursements: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: Reimbursement[];
      nextCursor: string | null;
      currency: string;
      heldCents: number;
      /** Of everyone who may still come. */
      totalCents: number;
    };
  };
  /** Get your ticket */
  getOwnTicket: {
    input: {
      event: string;
      query?: {
        /** Chooses among your registrations. */
        kind?: string;
      };
    };
    output: Ticket;
  };
  /** Get your ticket as a PNG image */
  getOwnTicketPng: {
    input: {
      event: string;
      query?: {
        /** Chooses among your registrations. */
        kind?: string;
      };
    };
    output: Response;
  };
  /** Get your ticket as an SVG image */
  getOwnTicketSvg: {
    input: {
      event: string;
      query?: {
        /** Chooses among your registrations. */
        kind?: string;
      };
    };
    output: Response;
  };
  /** Get someone's ticket */
  getTicket: {
    input: {
      event: string;
      registration: string;
    };
    output: Ticket;
  };
  /** Get someone's ticket as a PNG image */
  getTicketPng: {
    input: {
      event: string;
      registration: string;
    };
    output: Response;
  };
  /** Get someone's ticket as an SVG image */
  getTicketSvg: {
    input: {
      event: string;
      registration: string;
    };
    output: Response;
  };
  /** Check someone in */
  checkIn: {
    input: {
      event: string;
      body: {
        person: PersonReference;
        /** Unique to one scan at the event, so that sending it again records nothing more. */
        nonce?: string;
        /** Turning up counts as a yes to an open offer. */
        answersOffer?: boolean;
        refuseRepeat?: boolean;
      };
    };
    output: ScanResult;
  };
  /** Download the roster for offline use */
  getRoster: {
    input: {
      event: string;
      query?: {
        admissibleOnly?: boolean;
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: RosterEntry[];
      nextCursor: string | null;
    };
  };
  /** Link a pre-printed code to someone */
  linkCode: {
    input: {
      event: string;
      body: {
        person: PersonReference;
        code: string;
      };
    };
    output: Attendee;
  };
  /** List scans, the most recently received first */
  listScans: {
    input: {
      event: string;
      query?: {
        checkpoint?: string;
        /** Only check-ins, or only scans at checkpoints. */
        door?: string;
        registrationId?: string;
        flagged?: string;
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: Scan[];
      nextCursor: string | null;
    };
  };
  /** Upload scans made offline */
  uploadScans: {
    input: {
      event: string;
      body: {
        scans: {
          person: PersonReference;
          /** Unique to one scan at the event, so that sending it again records nothing more. */
          nonce: string;
          /** By the device's clock. */
          scannedAt: string;
          /** Leave it out for a check-in. */
          checkpoint?: string;
        }[];
      };
      idempotencyKey?: string;
    };
    output: {
      /** How many were new. */
      recorded: number;
      items: Scan[];
    };
  };
  /** See who a ticket or code belongs to, recording nothing */
  lookUpAttendee: {
    input: {
      event: string;
      body: {
        person: PersonReference;
      };
    };
    output: Attendee;
  };
  /** Find people by name or address */
  searchAttendees: {
    input: {
      event: string;
      query: {
        q: string;
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: Attendee[];
      nextCursor: string | null;
    };
  };
  /** Undo a check-in */
  undoCheckIn: {
    input: {
      event: string;
      registration: string;
    };
    output: Attendee;
  };
  /** Undo a scan at a checkpoint */
  undoScan: {
    input: {
      event: string;
      scan: string;
    };
    output: undefined;
  };
  /** Correct when someone entered and left a checkpoint */
  updateScan: {
    input: {
      event: string;
      scan: string;
      body: {
        enteredAt: string | null;
        exitedAt: string | null;
      };
    };
    output: undefined;
  };
  /** Unlink a pre-printed code */
  unlinkCode: {
    input: {
      event: string;
      registration: string;
      code: string;
    };
    output: undefined;
  };
  /** Add or remove notes that the scanner is shown */
  updateCheckInNotes: {
    input: {
      event: string;
      registration: string;
      body?: {
        add?: string[];
        remove?: string[];
      };
    };
    output: {
      notes: string[];
    };
  };
  /** Create a checkpoint */
  createCheckpoint: {
    input: {
      event: string;
      body: {
        /** Names the checkpoint in paths, as its id does. */
        key?: string;
        name: string;
        description?: string;
        startsAt?: string | null;
        /** Null is no limit. */
        limitPerPerson?: number | null;
        needsCheckIn?: boolean;
        /** If false, someone with no place at the event may pass. */
        needsAdmission?: boolean;
      };
    };
    output: Checkpoint;
  };
  /** List checkpoints */
  listCheckpoints: {
    input: {
      event: string;
    };
    output: {
      items: Checkpoint[];
    };
  };
  /** Delete a checkpoint */
  deleteCheckpoint: {
    input: {
      event: string;
      checkpoint: string;
      query?: {
        /** Needed once anyone has been scanned there. */
        withScans?: boolean;
      };
    };
    output: undefined;
  };
  /** Get a checkpoint by its id or key */
  getCheckpoint: {
    input: {
      event: string;
      checkpoint: string;
    };
    output: Checkpoint;
  };
  /** Change a checkpoint */
  updateCheckpoint: {
    input: {
      event: string;
      checkpoint: string;
      body?: {
        /** Names the checkpoint in paths, as its id does. */
        key?: string;
        name?: string;
        description?: string;
        startsAt?: string | null;
        /** Null is no limit. */
        limitPerPerson?: number | null;
        needsCheckIn?: boolean;
        /** If false, someone with no place at the event may pass. */
        needsAdmission?: boolean;
      };
    };
    output: Checkpoint;
  };
  /** Record that someone entered or left a meeting */
  recordMovement: {
    input: {
      event: string;
      checkpoint: string;
      body: {
        person: PersonReference;
        direction: "enter" | "exit";
        /** The default is now. */
        movedAt?: string;
      };
    };
    output: Scan;
  };
  /** Scan someone at a checkpoint */
  scanAtCheckpoint: {
    input: {
      event: string;
      checkpoint: string;
      body: {
        person: PersonReference;
        /** Unique to one scan at the event, so that sending it again records nothing more. */
        nonce?: string;
        /** Lets them pass though they have reached the limit. */
        pastLimit?: boolean;
        /** Makes a checkpoint with this key. */
        createIfMissing?: boolean;
      };
    };
    output: ScanResult;
  };
  /** Admit someone who is registered but has no place */
  admitAttendee: {
    input: {
      event: string;
      registration: string;
      body?: {
        checkIn?: boolean;
      };
    };
    output: Attendee;
  };
  /** Register a hacker at the door, give them a seat and check them in */
  admitWalkIn: {
    input: {
      event: string;
      body: {
        email: string;
        /** The default is the first form of the kind. */
        form?: string;
        answers?: { [key: string]: unknown };
        /** Records a consent given on paper. */
        guardianConsented?: boolean;
        /** Skips the form's submit rules. */
        incomplete?: boolean;
        checkIn?: boolean;
      };
    };
    output: Attendee;
  };
  /** Register a guest */
  createGuest: {
    input: {
      event: string;
      body: {
        email: string;
        /** The default is the first form of the kind. */
        form?: string;
        answers?: { [key: string]: unknown };
        /** Records a consent given on paper. */
        guardianConsented?: boolean;
        /** Skips the form's submit rules. */
        incomplete?: boolean;
        kind?: string;
        checkIn?: boolean;
      };
    };
    output: Attendee;
  };
  /** Add to the schedule */
  createScheduleItem: {
    input: {
      event: string;
      body: {
        title: string;
        description?: string;
        location?: string;
        startsAt: string;
        /** Null for a moment, such as a deadline. */
        endsAt?: string | null;
      };
    };
    output: ScheduleItem;
  };
  /** Get the schedule */
  getSchedule: {
    input: {
      event: string;
      query?: {
        /** Leaves out what is over. */
        upcoming?: boolean;
      };
    };
    output: {
      items: ScheduleItem[];
      feed: FeedStatus;
    };
  };
  /** Take an item off the schedule */
  deleteScheduleItem: {
    input: {
      event: string;
      scheduleItem: string;
    };
    output: undefined;
  };
  /** Change an item of the schedule */
  updateScheduleItem: {
    input: {
      event: string;
      scheduleItem: string;
      body?: {
        title?: string;
        description?: string;
        location?: string;
        startsAt?: string;
        /** Null for a moment, such as a deadline. */
        endsAt?: string | null;
      };
    };
    output: ScheduleItem;
  };
  /** Subscribe to the schedule in a calendar app */
  getScheduleAsICalendar: {
    input: {
      event: string;
    };
    output: Response;
  };
  /** Post an announcement */
  createAnnouncement: {
    input: {
      event: string;
      body: {
        text: string;
      };
      idempotencyKey?: string;
    };
    output: Announcement;
  };
  /** List the newest announcements */
  listAnnouncements: {
    input: {
      event: string;
      query?: {
        limit?: number;
      };
    };
    output: {
      items: Announcement[];
      feed: FeedStatus;
    };
  };
  /** Delete an announcement */
  deleteAnnouncement: {
    input: {
      event: string;
      announcement: string;
    };
    output: undefined;
  };
  /** Correct an announcement */
  updateAnnouncement: {
    input: {
      event: string;
      announcement: string;
      body: {
        text: string;
      };
    };
    output: Announcement;
  };
  /** Give a table number to each entered project that has none */
  assignTables: {
    input: {
      event: string;
      query?: {
        dryRun?: boolean;
      };
    };
    output: {
      dryRun: boolean;
      assigned: number;
    };
  };
  /** Get your team's project */
  getOwnProject: {
    input: {
      event: string;
    };
    output: Project;
  };
  /** Edit your team's project */
  updateOwnProject: {
    input: {
      event: string;
      body?: {
        title?: string;
        description?: string;
        url?: string;
        videoUrl?: string;
        /** From the event's `prizeTracks`. */
        tracks?: string[];
        /** The version that you read, or 0 if there was nothing. Any other is refused with 409. */
        version?: number;
      };
    };
    output: Project;
  };
  /** Get a project */
  getProject: {
    input: {
      event: string;
      project: string;
    };
    output: Project;
  };
  /** Edit a project, seat it or exclude it */
  updateProject: {
    input: {
      event: string;
      project: string;
      body?: {
        title?: string;
        description?: string;
        url?: string;
        videoUrl?: string;
        /** From the event's `prizeTracks`. */
        tracks?: string[];
        /** The version that you read, or 0 if there was nothing. Any other is refused with 409. */
        version?: number;
        tableNumber?: number | null;
        /** Takes it out of judging and the standings. */
        excluded?: boolean;
      };
    };
    output: Project;
  };
  /** Import a Devpost export */
  importProjects: {
    input: {
      event: string;
      query?: {
        dryRun?: boolean;
        includeHidden?: boolean;
        /** Such as utf-8, windows-1251 or shift_jis. */
        encoding?: string;
        delimiter?: "comma" | "semicolon" | "tab" | "pipe" | "none";
        /** The name of a workbook's sheet. */
        sheet?: string;
      };
      file: Upload;
    };
    output: {
      dryRun: boolean;
      created: number;
      updated: number;
      unchanged: number;
      /** Prizes in the file that join the event's tracks. */
      newTracks: string[];
      projects: {
        /** Empty until the team has entered something. */
        title: string;
        tracks: string[];
        teamId: string | null;
        line: number;
        outcome: "created" | "updated" | "unchanged";
      }[];
      skipped: {
        line: number;
        title: string;
        reason: "draft" | "hidden" | "untitled" | "noUrl";
      }[];
    };
  };
  /** List the teams that take part */
  listEntrants: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: {
        id: string;
        teamName: string | null;
        /** The leader's username, if they have one and attend. */
        leader: string | null;
        /** The usernames of those makers who have one. */
        members: string[];
      }[];
      nextCursor: string | null;
    };
  };
  /** List projects */
  listProjects: {
    input: {
      event: string;
      query?: {
        track?: string;
        includeEmpty?: boolean;
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: Project[];
      nextCursor: string | null;
    };
  };
  /** Get the project to visit next */
  claimNextProject: {
    input: {
      event: string;
    };
    output: JudgingRound;
  };
  /** See how far judging has got */
  getJudgingProgress: {
    input: {
      event: string;
    };
    output: {
      open: boolean;
      comparisons: number;
      coverage: {
        timesSeen: number;
        projects: number;
      }[];
      judges: {
        accountId: string;
        email: string;
        seen: number;
        skipped: number;
        currentProjectId: string | null;
        assignedAt: string | null;
      }[];
      absences: {
        projectId: string;
        title: string;
        tableNumber: number | null;
        reports: number;
        lastReportedAt: string;
      }[];
    };
  };
  /** Compare your current project with the one before, and get the next */
  judgeProject: {
    input: {
      event: string;
      body: {
        /** Your current project. */
        projectId: string;
        /** Leave it out for your first. */
        better?: "current" | "previous";
      };
    };
    output: JudgingRound;
  };
  /** List the raw comparisons */
  listComparisons: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: {
        id: string;
        judgeId: string;
        winnerId: string;
        loserId: string;
        at: string;
      }[];
      nextCursor: string | null;
    };
  };
  /** Skip your current project, and get the next */
  skipProject: {
    input: {
      event: string;
      body: {
        projectId: string;
        /** The team was not at its table. */
        absent?: boolean;
      };
    };
    output: JudgingRound;
  };
  /** Get the published leaderboard */
  getLeaderboard: {
    input: {
      event: string;
      query?: {
        /** One of `prizeTracks`. Without it, the overall ranking. */
        track?: string;
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: {
        project: ProjectSummary;
        /** Null for a project that was neither judged nor placed. */
        place: number | null;
        points: number;
      }[];
      nextCursor: string | null;
    };
  };
  /** Publish the standings and award their points */
  publishLeaderboard: {
    input: {
      event: string;
    };
    output: {
      publishedAt: string;
    };
  };
  /** Hide the leaderboard and take back its points */
  unpublishLeaderboard: {
    input: {
      event: string;
    };
    output: undefined;
  };
  /** See the ranking as it would be published now */
  getStandings: {
    input: {
      event: string;
      query?: {
        /** One of `prizeTracks`. Without it, the overall ranking. */
        track?: string;
      };
    };
    output: {
      publishedAt: string | null;
      items: {
        project: ProjectSummary;
        /** Null for a project that was neither judged nor placed. */
        place: number | null;
        overridden: boolean;
        /** The Bradley-Terry log-strength. 0 is average. */
        strength: number | null;
        timesSeen: number;
        wins: number;
        losses: number;
      }[];
    };
  };
  /** Choose places by hand */
  updateStandings: {
    input: {
      event: string;
      body: {
        /** One of `prizeTracks`. Without it, the overall ranking. */
        track?: string;
        places: {
          projectId: string;
          place: number | null;
        }[];
      };
    };
    output: undefined;
  };
  /** Follow someone */
  follow: {
    input: {
      username: string;
    };
    output: undefined;
  };
  /** Stop following someone */
  unfollow: {
    input: {
      username: string;
    };
    output: undefined;
  };
  /** Get a public profile */
  getProfile: {
    input: {
      username: string;
    };
    output: PublicProfile;
  };
  /** List who follows someone */
  listFollowers: {
    input: {
      username: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: {
        username: string;
      }[];
      nextCursor: string | null;
    };
  };
  /** List whom someone follows */
  listFollowing: {
    input: {
      username: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: {
        username: string;
      }[];
      nextCursor: string | null;
    };
  };
  /** Delete a phase type that no phase uses */
  deletePhaseType: {
    input: {
      phaseType: string;
    };
    output: undefined;
  };
  /** Register a phase type, or replace it */
  savePhaseType: {
    input: {
      phaseType: string;
      body?: {
        description?: string;
        /** Null if Hackdesk stores all its data. */
        baseUrl?: string | null;
        provides?: PhaseOutput[];
        requires?: PhaseInput[];
      };
    };
    output: PhaseType;
  };
  /** List the built-in and registered phase types */
  listPhaseTypes: {
    input: object;
    output: {
      items: PhaseType[];
    };
  };
  /** Add a phase after the others */
  createPhase: {
    input: {
      event: string;
      body: {
        name: string;
        /** The version of its type that it is pinned to. The default is 1. */
        version?: number;
        /** Lets participants see their pass status and go on. */
        resultsReleased?: boolean;
        type: string;
      };
    };
    output: Phase;
  };
  /** List an event's phases, in order */
  listPhases: {
    input: {
      event: string;
    };
    output: {
      items: Phase[];
    };
  };
  /** Delete a phase with its edges and data */
  deletePhase: {
    input: {
      phase: string;
    };
    output: undefined;
  };
  /** Rename a phase, pin it to another version, or release its results */
  updatePhase: {
    input: {
      phase: string;
      body?: {
        name?: string;
        /** The version of its type that it is pinned to. The default is 1. */
        version?: number;
        /** Lets participants see their pass status and go on. */
        resultsReleased?: boolean;
      };
    };
    output: Phase;
  };
  /** Get the edges between phases, and the inputs that have none */
  getDataGraph: {
    input: {
      event: string;
    };
    output: DataGraph;
  };
  /** Replace the edges between phases */
  saveDataGraph: {
    input: {
      event: string;
      body: {
        edges: DataEdge[];
      };
    };
    output: DataGraph;
  };
  /** List the phases that you are in */
  listOwnPhases: {
    input: {
      event: string;
    };
    output: {
      items: {
        id: string;
        name: string;
        type: string;
        passStatus: "passed" | "failed" | "notAssessed";
      }[];
    };
  };
  /** Put the phases in order */
  setPhaseOrder: {
    input: {
      event: string;
      body: {
        phaseIds: string[];
      };
    };
    output: {
      items: Phase[];
    };
  };
  /** Trade your token for one that only reads this phase */
  createPhaseToken: {
    input: {
      phase: string;
    };
    output: {
      token: string;
      expiresAt: string;
    };
  };
  /** Get your own participation */
  getOwnParticipation: {
    input: {
      phase: string;
    };
    output: {
      participation: Participation;
      requiresResolution: Resolution[];
    };
  };
  /** Get one participation */
  getParticipation: {
    input: {
      phase: string;
      registration: string;
    };
    output: {
      participation: Participation;
      requiresResolution: Resolution[];
    };
  };
  /** Check a token, and learn its holder's roles in the phase */
  getPhaseCaller: {
    input: {
      phase: string;
    };
    output: PhaseCaller;
  };
  /** Get the data and inputs of the phase as a whole */
  getPhaseData: {
    input: {
      phase: string;
    };
    output: {
      /** For staff alone. */
      restrictedData?: { [key: string]: unknown };
      readableData: { [key: string]: unknown };
      /** The inputs that Hackdesk could fill, by their names. */
      prevData: { [key: string]: unknown };
      requiresResolution: Resolution[];
    };
  };
  /** Set the data of the phase as a whole */
  updatePhaseData: {
    input: {
      phase: string;
      body?: {
        /** For staff alone. */
        restrictedData?: { [key: string]: unknown };
        readableData?: { [key: string]: unknown };
      };
    };
    output: undefined;
  };
  /** Map a phase's participation ids to registration ids */
  listParticipationIds: {
    input: {
      phase: string;
      query: {
        /** Up to 500 ids, joined by commas. */
        ids: string;
      };
    };
    output: {
      items: {
        /** Differs from phase to phase. */
        id: string;
        /** The same in every phase of the event. */
        registrationId: string;
      }[];
    };
  };
  /** List a phase's participants with their inputs */
  listParticipations: {
    input: {
      phase: string;
      query?: {
        /** Up to 500 ids, joined by commas. */
        registrationIds?: string;
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: Participation[];
      nextCursor: string | null;
      requiresResolution: Resolution[];
    };
  };
  /** Set participants' pass status and data */
  updateParticipations: {
    input: {
      phase: string;
      query?: {
        dryRun?: boolean;
      };
      body: {
        items: {
          /** For staff alone. */
          restrictedData?: { [key: string]: unknown };
          readableData?: { [key: string]: unknown };
          registrationId: string;
          passStatus?: "passed" | "failed" | "notAssessed";
        }[];
      };
    };
    output: {
      dryRun: boolean;
      changed: number;
    };
  };
  /** See how far a send has come */
  getMailSend: {
    input: {
      event: string;
      send: string;
    };
    output: MailSend;
  };
  /** Read an event's delivery log */
  listEventMailDeliveries: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
        sendId?: string;
        to?: string;
        status?: "pending" | "sent" | "skipped" | "failed";
      };
    };
    output: {
      items: MailDelivery[];
      nextCursor: string | null;
    };
  };
  /** Read the delivery log of mail that belongs to no event */
  listMailDeliveries: {
    input: {
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
        sendId?: string;
        to?: string;
        status?: "pending" | "sent" | "skipped" | "failed";
      };
    };
    output: {
      items: MailDelivery[];
      nextCursor: string | null;
    };
  };
  /** List sends with their progress */
  listMailSends: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: MailSend[];
      nextCursor: string | null;
    };
  };
  /** Send a template to people */
  sendMail: {
    input: {
      event: string;
      query?: {
        dryRun?: boolean;
      };
      body: {
        template: string;
        /** Values for merge tags. They win over the usual ones. */
        tags?: { [key: string]: string };
        recipients?: {
          email: string;
          /** Fills the tag `link`, and the button. */
          link?: string;
          /** Values for merge tags. They win over the usual ones. */
          tags?: { [key: string]: string };
        }[];
        filter?: Filter;
        /** The name of a saved filter. `filter` narrows it. */
        savedFilter?: string;
        interestList?: true;
      };
      idempotencyKey?: string;
    };
    output: {
      dryRun: boolean;
      /** Null on a dry run. */
      id: string | null;
      recipients: number;
      /** How many were left out because they have unsubscribed. */
      unsubscribed: number;
      /** On a dry run of a decision's template, the recipients for whom it was not written. */
      otherStatuses: {
        status:
          | "draft"
          | "submitted"
          | "withdrawn"
          | "accepted"
          | "waitlisted"
          | "rejected"
          | "expired"
          | "confirmed"
          | "declined"
          | "checkedIn"
          | "unregistered"
          | "unknown";
        count: number;
      }[];
      quota?: QuotaForecast;
    };
  };
  /** Send a template to your own address */
  sendOwnMail: {
    input: {
      event: string;
      body: {
        template: string;
        /** Values for merge tags. They win over the usual ones. */
        tags?: { [key: string]: string };
      };
    };
    output: MailReceipt;
  };
  /** Stop a send */
  stopMailSend: {
    input: {
      event: string;
      send: string;
    };
    output: MailSend;
  };
  /** Delete an event's own version of a template */
  deleteEventMailTemplate: {
    input: {
      event: string;
      template: string;
      query?: {
        /** The version that you read. Any other is refused with 409. */
        version?: number | null;
      };
    };
    output: undefined;
  };
  /** Get a template as an event uses it */
  getEventMailTemplate: {
    input: {
      event: string;
      template: string;
    };
    output: MailTemplate;
  };
  /** Reword a template for an event, or add one */
  saveEventMailTemplate: {
    input: {
      event: string;
      template: string;
      body: {
        subject: string;
        /** The text part. A blank line starts a paragraph. */
        body: string;
        /** The HTML part. Without it, `body` is laid out. */
        html?: string;
        /** The label of a button that opens the mail's link, or else the event's page. */
        button?: string;
        /** Further merge tags, such as `FIRST_NAME` for `{{ firstName }}`. */
        tags?: { [key: string]: string };
        /** The id of a template kept at SparkPost or Mailtrain, to send in this one's place. */
        providerTemplate?: string;
        /** The version that you read, or 0 if there was nothing. Any other is refused with 409. */
        version?: number;
      };
    };
    output: MailTemplate;
  };
  /** Delete the deployment's own version of a template */
  deleteMailTemplate: {
    input: {
      template: string;
      query?: {
        /** The version that you read. Any other is refused with 409. */
        version?: number | null;
      };
    };
    output: undefined;
  };
  /** Get one of the deployment's templates */
  getMailTemplate: {
    input: {
      template: string;
    };
    output: MailTemplate;
  };
  /** Reword a template for the whole deployment, or add one */
  saveMailTemplate: {
    input: {
      template: string;
      body: {
        subject: string;
        /** The text part. A blank line starts a paragraph. */
        body: string;
        /** The HTML part. Without it, `body` is laid out. */
        html?: string;
        /** The label of a button that opens the mail's link, or else the event's page. */
        button?: string;
        /** Further merge tags, such as `FIRST_NAME` for `{{ firstName }}`. */
        tags?: { [key: string]: string };
        /** The id of a template kept at SparkPost or Mailtrain, to send in this one's place. */
        providerTemplate?: string;
        /** The version that you read, or 0 if there was nothing. Any other is refused with 409. */
        version?: number;
      };
    };
    output: MailTemplate;
  };
  /** List an event's mail templates */
  listEventMailTemplates: {
    input: {
      event: string;
    };
    output: {
      items: MailTemplate[];
    };
  };
  /** List the deployment's mail templates */
  listMailTemplates: {
    input: object;
    output: {
      items: MailTemplate[];
    };
  };
  /** List the merge tags that every template may use */
  listMergeTags: {
    input: object;
    output: {
      items: {
        name: string;
        description: string;
      }[];
    };
  };
  /** Preview a template or a draft, with marked tags or for one registration */
  previewEventMailTemplate: {
    input: {
      event: string;
      template: string;
      body?: {
        draft?: MailTemplateContent;
        /** Values for merge tags. They win over the usual ones. */
        tags?: { [key: string]: string };
        registrationId?: string;
      };
    };
    output: MailPreview;
  };
  /** Preview one of the deployment's templates, or a draft */
  previewMailTemplate: {
    input: {
      template: string;
      body?: {
        draft?: MailTemplateContent;
        /** Values for merge tags. They win over the usual ones. */
        tags?: { [key: string]: string };
      };
    };
    output: MailPreview;
  };
  /** Send a test of an event's templates */
  testEventMail: {
    input: {
      event: string;
      body?: {
        /** By default, the caller. */
        to?: string;
        /** By default, all. */
        templates?: string[];
      };
      idempotencyKey?: string;
    };
    output: {
      to: string;
      templates: string[];
    };
  };
  /** Send a test of the deployment's templates */
  testMail: {
    input: {
      body?: {
        /** By default, the caller. */
        to?: string;
        /** By default, all. */
        templates?: string[];
      };
      idempotencyKey?: string;
    };
    output: {
      to: string;
      templates: string[];
    };
  };
  /** Stop syncing a mailing list */
  deleteMailingList: {
    input: {
      event: string;
      mailingList: string;
    };
    output: undefined;
  };
  /** Keep a saved filter's people on a mailing list */
  saveMailingList: {
    input: {
      event: string;
      mailingList: string;
      body: {
        savedFilter: string;
        /** The list's id at Mailtrain. */
        remoteId?: string | null;
        /** Merge fields, in Liquid. */
        fields?: { [key: string]: string };
      };
    };
    output: MailingList;
  };
  /** List mailing lists */
  listMailingLists: {
    input: {
      event: string;
    };
    output: {
      items: MailingList[];
    };
  };
  /** Sync mailing lists now */
  syncMailingLists: {
    input: {
      event: string;
      body?: {
        /** By default, all. */
        lists?: string[];
        /** Only this address. */
        email?: string;
        /** Send everyone's fields, changed or not. */
        force?: boolean;
      };
    };
    output: {
      items: MailingListSync[];
    };
  };
  /** Check mailing lists with a marker subscriber */
  verifyMailingLists: {
    input: {
      event: string;
      body?: {
        /** By default, all. */
        lists?: string[];
      };
    };
    output: {
      items: {
        name: string;
        marker: string;
      }[];
    };
  };
  /** Take an address off the interest list */
  deleteSubscriber: {
    input: {
      event: string;
      subscriber: string;
    };
    output: undefined;
  };
  /** List those on the interest list who have not unsubscribed */
  listSubscribers: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: Subscriber[];
      nextCursor: string | null;
      total: number;
    };
  };
  /** Join an event's interest list */
  subscribe: {
    input: {
      event: string;
      body: {
        email: string;
      };
    };
    output: undefined;
  };
  /** Go to the page that asks before unsubscribing */
  openUnsubscribePage: {
    input: {
      query: {
        token: string;
      };
    };
    output: Response;
  };
  /** Stop an event's bulk mail */
  unsubscribe: {
    input: {
      query?: {
        token?: string;
      };
      file: Upload;
    };
    output: undefined;
  };
  /** Undo an unsubscription */
  resubscribe: {
    input: {
      body: {
        token: string;
      };
    };
    output: undefined;
  };
  /** Begin to link your Discord account */
  beginDiscordLink: {
    input: {
      event: string;
      body?: {
        /** A page of this site, or of one in `ALLOWED_ORIGINS`. */
        callbackUrl?: string;
        /** A page of this site, or of one in `ALLOWED_ORIGINS`. */
        redirectTo?: string;
      };
    };
    output: {
      url: string;
    };
  };
  /** Link Discord with the code that your page was sent */
  finishDiscordLink: {
    input: {
      body: {
        state: string;
        code: string;
        iss?: string;
      };
    };
    output: {
      discordId: string;
      username: string;
    };
  };
  /** Where Discord sends the browser back to */
  returnFromDiscord: {
    input: {
      query?: {
        state?: string;
        code?: string;
        iss?: string;
      };
    };
    output: Response;
  };
  /** See your Discord link and roles */
  getOwnDiscord: {
    input: {
      event: string;
    };
    output: OwnDiscord;
  };
  /** Unlink your Discord account */
  unlinkOwnDiscord: {
    input: {
      event: string;
    };
    output: undefined;
  };
  /** Say that an entry is done */
  acknowledgeDiscordEntry: {
    input: {
      event: string;
      entry: string;
    };
    output: undefined;
  };
  /** Take the next entry, as an outside bot */
  claimDiscordEntry: {
    input: {
      event: string;
      body?: {
        leaseSeconds?: number;
        /** Acknowledges it at once. */
        acknowledge?: boolean;
      };
    };
    output: {
      entry: DiscordEntry | null;
    };
  };
  /** See someone's Discord link and roles */
  getDiscordMember: {
    input: {
      event: string;
      account: string;
    };
    output: DiscordMember;
  };
  /** Set someone's extra roles and suffix */
  updateDiscordMember: {
    input: {
      event: string;
      account: string;
      body?: {
        extraRoles?: string[];
        /** For a bot to put after their name. */
        suffix?: string | null;
      };
    };
    output: DiscordMember;
  };
  /** Look someone up by their Discord id */
  getDiscordMemberByUser: {
    input: {
      event: string;
      discordUser: string;
    };
    output: DiscordMember;
  };
  /** Ask Discord for someone's linked-role metadata */
  getDiscordMetadata: {
    input: {
      event: string;
      account: string;
    };
    output: {
      metadata: { [key: string]: string | number };
    };
  };
  /** List who has linked Discord */
  listDiscordMembers: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: DiscordMember[];
      nextCursor: string | null;
    };
  };
  /** Put an entry back */
  requeueDiscordEntry: {
    input: {
      event: string;
      entry: string;
      body?: {
        dueAt?: string;
      };
    };
    output: undefined;
  };
  /** Send everyone's roles and metadata again */
  syncDiscord: {
    input: {
      event: string;
    };
    output: undefined;
  };
  /** Unlink someone's Discord account */
  unlinkDiscordMember: {
    input: {
      event: string;
      account: string;
    };
    output: undefined;
  };
  /** Link a Discord account by the address that its owner gave a bot */
  verifyDiscordMember: {
    input: {
      event: string;
      body: {
        email: string;
        discordId: string;
        username?: string;
      };
    };
    output: DiscordMember;
  };
  /** Get a link to a Slack conversation with another registrant */
  openSlackConversation: {
    input: {
      event: string;
      body?: {
        email?: string;
        registrationId?: string;
      };
    };
    output: {
      url: string;
    };
  };
  /** Create a webhook */
  createWebhook: {
    input: {
      event: string;
      body: {
        /** A public HTTPS address. */
        url: string;
        topics: ("registration" | "decision" | "rsvp" | "scan" | "project")[];
        description?: string;
        enabled?: boolean;
      };
    };
    output: {
      id: string;
      /** A public HTTPS address. */
      url: string;
      topics: ("registration" | "decision" | "rsvp" | "scan" | "project")[];
      description: string;
      enabled: boolean;
      previousSecretExpiresAt: string | null;
      createdAt: string;
      /** Shown this once. */
      secret: string;
    };
  };
  /** List webhooks */
  listWebhooks: {
    input: {
      event: string;
    };
    output: {
      items: Webhook[];
    };
  };
  /** Delete a webhook */
  deleteWebhook: {
    input: {
      event: string;
      webhook: string;
    };
    output: undefined;
  };
  /** Change a webhook */
  updateWebhook: {
    input: {
      event: string;
      webhook: string;
      body?: {
        /** A public HTTPS address. */
        url?: string;
        topics?: ("registration" | "decision" | "rsvp" | "scan" | "project")[];
        description?: string;
        enabled?: boolean;
      };
    };
    output: Webhook;
  };
  /** List a webhook's deliveries */
  listWebhookDeliveries: {
    input: {
      event: string;
      webhook: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
      };
    };
    output: {
      items: WebhookDelivery[];
      nextCursor: string | null;
    };
  };
  /** Give a webhook a new secret */
  rotateWebhookSecret: {
    input: {
      event: string;
      webhook: string;
      body?: {
        /** How long the old one signs too. */
        overlapHours?: number;
      };
    };
    output: {
      id: string;
      /** A public HTTPS address. */
      url: string;
      topics: ("registration" | "decision" | "rsvp" | "scan" | "project")[];
      description: string;
      enabled: boolean;
      previousSecretExpiresAt: string | null;
      createdAt: string;
      /** Shown this once. */
      secret: string;
    };
  };
  /** Send a webhook a test message */
  testWebhook: {
    input: {
      event: string;
      webhook: string;
    };
    output: {
      delivered: boolean;
      /** What the receiver answered, if it did. */
      status: number | null;
      problem: string | null;
    };
  };
  /** Read the whole audit trail, newest first */
  getAuditTrail: {
    input: {
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
        /** Such as `role.granted`, or just `role`. */
        action?: string;
        actorId?: string;
        target?: string;
        since?: string;
        until?: string;
      };
    };
    output: {
      items: AuditEntry[];
      nextCursor: string | null;
    };
  };
  /** Read an event's audit trail, newest first */
  getEventAuditTrail: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
        /** Such as `role.granted`, or just `role`. */
        action?: string;
        actorId?: string;
        target?: string;
        since?: string;
        until?: string;
      };
    };
    output: {
      items: AuditEntry[];
      nextCursor: string | null;
    };
  };
  /** List an event's failed or pending jobs */
  listEventJobs: {
    input: {
      event: string;
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
        kind?: string;
        status?: "failed" | "pending";
      };
    };
    output: {
      items: Job[];
      nextCursor: string | null;
    };
  };
  /** List the deployment's failed or pending jobs */
  listJobs: {
    input: {
      query?: {
        /** The `nextCursor` of the page before. */
        cursor?: string;
        limit?: number;
        kind?: string;
        status?: "failed" | "pending";
      };
    };
    output: {
      items: Job[];
      nextCursor: string | null;
    };
  };
  /** Retry one of an event's jobs */
  retryEventJob: {
    input: {
      event: string;
      job: string;
    };
    output: undefined;
  };
  /** Retry every failed job of an event */
  retryFailedEventJobs: {
    input: {
      event: string;
      query?: {
        kind?: string;
        dryRun?: boolean;
      };
    };
    output: {
      dryRun: boolean;
      retried: number;
    };
  };
  /** Retry every failed job */
  retryFailedJobs: {
    input: {
      query?: {
        kind?: string;
        dryRun?: boolean;
      };
    };
    output: {
      dryRun: boolean;
      retried: number;
    };
  };
  /** Retry a job */
  retryJob: {
    input: {
      job: string;
    };
    output: undefined;
  };
  /** See which outside services are set up */
  listServices: {
    input: object;
    output: {
      items: Service[];
    };
  };
  /** Check that the Worker runs */
  checkLiveness: {
    input: object;
    output: undefined;
  };
  /** Check that the database answers */
  checkReadiness: {
    input: object;
    output: undefined;
  };
  /** Try the guards, the seat limit, the stores, the queue and cron */
  runSelfCheck: {
    input: {
      body: {
        token: string;
      };
    };
    output: {
      publicUrl: string;
      checks: {
        guards: "passed" | "waiting" | "failed";
        seatLimit: "passed" | "waiting" | "failed";
        kv: "passed" | "waiting" | "failed";
        files: "passed" | "waiting" | "failed";
        queue: "passed" | "waiting" | "failed";
        cron: "passed" | "waiting" | "failed";
      };
    };
  };
}

export const OPERATIONS = {
  cancelOwnEmailChange: ["DELETE", "/api/v1/me/email-change", "none"],
  getOwnEmailChange: ["GET", "/api/v1/me/email-change", "json"],
  changeEmail: ["POST", "/api/v1/auth/change-email", "none"],
  changePassword: ["POST", "/api/v1/auth/change-password", "none"],
  confirmEmailChange: ["POST", "/api/v1/auth/change-email/confirm", "json"],
  confirmSignInLink: ["POST", "/api/v1/auth/sign-in-link/confirm", "json"],
  forgotPassword: ["POST", "/api/v1/auth/forgot-password", "none"],
  logIn: ["POST", "/api/v1/auth/login", "json"],
  logOut: ["POST", "/api/v1/auth/logout", "none"],
  previewEmailChange: ["POST", "/api/v1/auth/change-email/preview", "json"],
  previewEmailVerification: ["POST", "/api/v1/auth/verify-email/preview", "json"],
  refreshSession: ["POST", "/api/v1/auth/refresh", "json"],
  requestSignInLink: ["POST", "/api/v1/auth/sign-in-link", "none"],
  resendVerification: ["POST", "/api/v1/auth/verify-email/resend", "none"],
  resetPassword: ["POST", "/api/v1/auth/reset-password", "json"],
  revokeRefreshToken: ["POST", "/api/v1/auth/revoke", "none"],
  signUp: ["POST", "/api/v1/auth/signup", "json"],
  verifyEmail: ["POST", "/api/v1/auth/verify-email", "json"],
  beginProviderSignIn: ["POST", "/api/v1/auth/providers/{provider}/flows", "json"],
  finishProviderSignIn: ["POST", "/api/v1/auth/providers/{provider}/sessions", "json"],
  goToProvider: ["GET", "/api/v1/auth/providers/{provider}/start", "raw"],
  listSignInProviders: ["GET", "/api/v1/auth/providers", "json"],
  logOutAtProvider: ["POST", "/api/v1/auth/providers/logout", "json"],
  returnFromProvider: ["GET", "/api/v1/auth/providers/{provider}/callback", "raw"],
  signInWithGoogleIdToken: ["POST", "/api/v1/auth/google-id-token", "json"],
  endOtherSessions: ["DELETE", "/api/v1/me/sessions", "none"],
  listOwnSessions: ["GET", "/api/v1/me/sessions", "json"],
  endOwnSession: ["DELETE", "/api/v1/me/sessions/{session}", "none"],
  getMe: ["GET", "/api/v1/me", "json"],
  updateMe: ["PATCH", "/api/v1/me", "json"],
  beginIdentityLink: ["POST", "/api/v1/me/identities/flows", "json"],
  linkIdentity: ["POST", "/api/v1/me/identities", "json"],
  listOwnIdentities: ["GET", "/api/v1/me/identities", "json"],
  unlinkIdentity: ["DELETE", "/api/v1/me/identities/{identity}", "none"],
  banAccount: ["POST", "/api/v1/accounts/{account}/ban", "json"],
  getAccount: ["GET", "/api/v1/accounts/{account}", "json"],
  updateAccount: ["PATCH", "/api/v1/accounts/{account}", "json"],
  getEventAccount: ["GET", "/api/v1/events/{event}/accounts/{account}", "json"],
  listAccounts: ["GET", "/api/v1/accounts", "json"],
  listEventAccounts: ["GET", "/api/v1/events/{event}/accounts", "json"],
  restoreAccount: ["POST", "/api/v1/accounts/{account}/restore", "json"],
  setAccountEmail: ["PUT", "/api/v1/accounts/{account}/email", "json"],
  createRole: ["POST", "/api/v1/roles", "json"],
  listRoles: ["GET", "/api/v1/roles", "json"],
  deleteRole: ["DELETE", "/api/v1/roles/{role}", "none"],
  updateRole: ["PATCH", "/api/v1/roles/{role}", "json"],
  listActions: ["GET", "/api/v1/actions", "json"],
  listEventRoles: ["GET", "/api/v1/events/{event}/roles", "json"],
  createEventRoleBinding: ["POST", "/api/v1/events/{event}/role-bindings", "json"],
  listEventRoleBindings: ["GET", "/api/v1/events/{event}/role-bindings", "json"],
  createRoleBinding: ["POST", "/api/v1/role-bindings", "json"],
  listRoleBindings: ["GET", "/api/v1/role-bindings", "json"],
  deleteEventRoleBinding: ["DELETE", "/api/v1/events/{event}/role-bindings/{roleBinding}", "none"],
  deleteRoleBinding: ["DELETE", "/api/v1/role-bindings/{roleBinding}", "none"],
  acceptInvitation: ["POST", "/api/v1/invitations/accept", "json"],
  createEventInvitations: ["POST", "/api/v1/events/{event}/invitations", "json"],
  listEventInvitations: ["GET", "/api/v1/events/{event}/invitations", "json"],
  createInvitationTokens: ["POST", "/api/v1/events/{event}/invitation-tokens", "json"],
  createInvitations: ["POST", "/api/v1/invitations", "json"],
  listInvitations: ["GET", "/api/v1/invitations", "json"],
  previewInvitation: ["POST", "/api/v1/invitations/preview", "json"],
  revokeEventInvitation: ["DELETE", "/api/v1/events/{event}/invitations/{invitation}", "none"],
  revokeInvitation: ["DELETE", "/api/v1/invitations/{invitation}", "none"],
  createApiToken: ["POST", "/api/v1/api-tokens", "json"],
  listApiTokens: ["GET", "/api/v1/api-tokens", "json"],
  createEventApiToken: ["POST", "/api/v1/events/{event}/api-tokens", "json"],
  listEventApiTokens: ["GET", "/api/v1/events/{event}/api-tokens", "json"],
  revokeApiToken: ["DELETE", "/api/v1/api-tokens/{apiToken}", "none"],
  updateApiToken: ["PATCH", "/api/v1/api-tokens/{apiToken}", "json"],
  revokeEventApiToken: ["DELETE", "/api/v1/events/{event}/api-tokens/{apiToken}", "none"],
  updateEventApiToken: ["PATCH", "/api/v1/events/{event}/api-tokens/{apiToken}", "json"],
  getSetup: ["GET", "/api/v1/setup", "json"],
  setUp: ["POST", "/api/v1/setup", "json"],
  createEvent: ["POST", "/api/v1/events", "json"],
  listEvents: ["GET", "/api/v1/events", "json"],
  deleteEvent: ["DELETE", "/api/v1/events/{event}", "none"],
  getEvent: ["GET", "/api/v1/events/{event}", "json"],
  updateEvent: ["PATCH", "/api/v1/events/{event}", "json"],
  listPresets: ["GET", "/api/v1/presets", "json"],
  restoreEvent: ["POST", "/api/v1/events/{event}/restore", "json"],
  addPreset: ["POST", "/api/v1/events/{event}/presets", "json"],
  deleteForm: ["DELETE", "/api/v1/events/{event}/forms/{form}", "none"],
  getForm: ["GET", "/api/v1/events/{event}/forms/{form}", "json"],
  saveForm: ["PUT", "/api/v1/events/{event}/forms/{form}", "json"],
  listCountries: ["GET", "/api/v1/countries", "json"],
  listForms: ["GET", "/api/v1/events/{event}/forms", "json"],
  listUses: ["GET", "/api/v1/events/{event}/uses", "json"],
  importEventSchools: ["POST", "/api/v1/events/{event}/schools/import", "json"],
  importSchools: ["POST", "/api/v1/schools/import", "json"],
  mergeEventSchools: ["POST", "/api/v1/events/{event}/schools/merge", "json"],
  mergeSchools: ["POST", "/api/v1/schools/merge", "json"],
  searchEventSchools: ["GET", "/api/v1/events/{event}/schools", "json"],
  searchSchools: ["GET", "/api/v1/schools", "json"],
  deleteNamedFile: ["DELETE", "/api/v1/events/{event}/named-files/{bucket}/{name}", "none"],
  downloadNamedFile: ["GET", "/api/v1/events/{event}/named-files/{bucket}/{name}", "raw"],
  uploadNamedFile: ["PUT", "/api/v1/events/{event}/named-files/{bucket}/{name}", "json"],
  listNamedFiles: ["GET", "/api/v1/events/{event}/named-files", "json"],
  applyWithoutSignIn: ["POST", "/api/v1/events/{event}/applications", "none"],
  getOwnRegistrationHistory: ["GET", "/api/v1/events/{event}/me/registration/history", "json"],
  getOwnStatus: ["GET", "/api/v1/events/{event}/me", "json"],
  giveGuardianConsent: ["POST", "/api/v1/guardian-consent", "json"],
  previewAwaitedConsents: ["POST", "/api/v1/guardian-consent/waiting", "json"],
  previewGuardianConsent: ["POST", "/api/v1/guardian-consent/preview", "json"],
  resendOwnConsentRequest: [
    "POST",
    "/api/v1/events/{event}/me/registration/guardian-consent/resend",
    "none",
  ],
  saveOwnRegistration: ["PUT", "/api/v1/events/{event}/me/registration", "json"],
  updateOwnRegistration: ["PATCH", "/api/v1/events/{event}/me/registration", "json"],
  submitOwnRegistration: ["POST", "/api/v1/events/{event}/me/registration/submit", "json"],
  withdrawOwnRegistration: ["POST", "/api/v1/events/{event}/me/registration/withdraw", "json"],
  deleteOwnFile: ["DELETE", "/api/v1/events/{event}/me/registration/files/{document}", "none"],
  downloadOwnFile: ["GET", "/api/v1/events/{event}/me/registration/files/{document}", "raw"],
  uploadOwnFile: ["PUT", "/api/v1/events/{event}/me/registration/files/{document}", "json"],
  deleteRegistrationFile: [
    "DELETE",
    "/api/v1/events/{event}/registrations/{registration}/files/{document}",
    "none",
  ],
  downloadRegistrationFile: [
    "GET",
    "/api/v1/events/{event}/registrations/{registration}/files/{document}",
    "raw",
  ],
  uploadRegistrationFile: [
    "PUT",
    "/api/v1/events/{event}/registrations/{registration}/files/{document}",
    "json",
  ],
  downloadSignedFile: ["GET", "/api/v1/signed-files/{token}", "raw"],
  uploadSignedFile: ["PUT", "/api/v1/signed-files/{token}", "json"],
  signOwnDownload: [
    "POST",
    "/api/v1/events/{event}/me/registration/files/{document}/download-url",
    "json",
  ],
  signOwnUpload: [
    "POST",
    "/api/v1/events/{event}/me/registration/files/{document}/upload-url",
    "json",
  ],
  signRegistrationDownload: [
    "POST",
    "/api/v1/events/{event}/registrations/{registration}/files/{document}/download-url",
    "json",
  ],
  createRegistration: ["POST", "/api/v1/events/{event}/registrations", "json"],
  listRegistrations: ["GET", "/api/v1/events/{event}/registrations", "json"],
  getRegistration: ["GET", "/api/v1/events/{event}/registrations/{registration}", "json"],
  updateRegistration: ["PATCH", "/api/v1/events/{event}/registrations/{registration}", "json"],
  deleteRegistration: ["DELETE", "/api/v1/events/{event}/registrations/{registration}", "none"],
  getRegistrationHistory: [
    "GET",
    "/api/v1/events/{event}/registrations/{registration}/history",
    "json",
  ],
  resendConsentRequest: [
    "POST",
    "/api/v1/events/{event}/registrations/{registration}/guardian-consent/resend",
    "none",
  ],
  withdrawRegistration: [
    "POST",
    "/api/v1/events/{event}/registrations/{registration}/withdraw",
    "json",
  ],
  countRegistrations: ["POST", "/api/v1/events/{event}/registrations/counts", "json"],
  getSharedRegistration: [
    "GET",
    "/api/v1/events/{event}/shared-registrations/{registration}",
    "json",
  ],
  listRegistrationFields: ["GET", "/api/v1/events/{event}/registrations/fields", "json"],
  searchRegistrations: ["POST", "/api/v1/events/{event}/registrations/search", "json"],
  deleteSavedFilter: ["DELETE", "/api/v1/events/{event}/saved-filters/{savedFilter}", "none"],
  getSavedFilter: ["GET", "/api/v1/events/{event}/saved-filters/{savedFilter}", "json"],
  saveFilter: ["PUT", "/api/v1/events/{event}/saved-filters/{savedFilter}", "json"],
  listSavedFilters: ["GET", "/api/v1/events/{event}/saved-filters", "json"],
  bulkDecideRegistrations: ["POST", "/api/v1/events/{event}/registrations/bulk-decide", "json"],
  bulkDeleteRegistrations: ["POST", "/api/v1/events/{event}/registrations/bulk-delete", "json"],
  bulkEditRegistrations: ["POST", "/api/v1/events/{event}/registrations/bulk-edit", "json"],
  importRegistrations: ["POST", "/api/v1/events/{event}/registrations/import", "json"],
  listImports: ["GET", "/api/v1/events/{event}/imports", "json"],
  undoImport: ["POST", "/api/v1/events/{event}/imports/{import}/undo", "json"],
  downloadResumeBook: ["GET", "/api/v1/events/{event}/resume-book", "raw"],
  exportRegistrations: ["GET", "/api/v1/events/{event}/registrations/export", "raw"],
  getLiveStatistics: ["GET", "/api/v1/events/{event}/statistics/live", "json"],
  getPublicCounts: ["GET", "/api/v1/events/{event}/public-counts", "json"],
  getStatistics: ["GET", "/api/v1/events/{event}/statistics", "json"],
  eraseAccount: ["POST", "/api/v1/accounts/{account}/erase", "none"],
  eraseOwnAccount: ["POST", "/api/v1/me/erase", "none"],
  getOwnData: ["GET", "/api/v1/me/data", "json"],
  restoreRegistration: [
    "POST",
    "/api/v1/events/{event}/registrations/{registration}/restore",
    "json",
  ],
  createOwnEntry: ["POST", "/api/v1/events/{event}/me/entry", "json"],
  createOwnTeam: ["POST", "/api/v1/events/{event}/me/team", "json"],
  disbandOwnTeam: ["DELETE", "/api/v1/events/{event}/me/team", "none"],
  getOwnTeam: ["GET", "/api/v1/events/{event}/me/team", "json"],
  updateOwnTeam: ["PATCH", "/api/v1/events/{event}/me/team", "json"],
  joinTeam: ["POST", "/api/v1/events/{event}/me/team/join", "json"],
  leaveTeam: ["POST", "/api/v1/events/{event}/me/team/leave", "none"],
  listOpenTeams: ["GET", "/api/v1/events/{event}/open-teams", "json"],
  listOwnTeams: ["GET", "/api/v1/me/teams", "json"],
  removeOwnTeamMember: ["DELETE", "/api/v1/events/{event}/me/team/members/{registration}", "none"],
  renewOwnTeamCode: ["POST", "/api/v1/events/{event}/me/team/code", "json"],
  addTeamMember: ["POST", "/api/v1/events/{event}/teams/{team}/members", "json"],
  createTeam: ["POST", "/api/v1/events/{event}/teams", "json"],
  listTeams: ["GET", "/api/v1/events/{event}/teams", "json"],
  disbandTeam: ["DELETE", "/api/v1/events/{event}/teams/{team}", "none"],
  getTeam: ["GET", "/api/v1/events/{event}/teams/{team}", "json"],
  updateTeam: ["PATCH", "/api/v1/events/{event}/teams/{team}", "json"],
  removeTeamMember: [
    "DELETE",
    "/api/v1/events/{event}/teams/{team}/members/{registration}",
    "none",
  ],
  renewTeamCode: ["POST", "/api/v1/events/{event}/teams/{team}/code", "json"],
  setTeamCode: ["PUT", "/api/v1/events/{event}/teams/{team}/code", "json"],
  claimNextReview: ["POST", "/api/v1/events/{event}/reviews/next", "json"],
  getOwnReviewProgress: ["GET", "/api/v1/events/{event}/me/review-progress", "json"],
  getReview: ["GET", "/api/v1/events/{event}/registrations/{registration}/review", "json"],
  updateReview: ["PATCH", "/api/v1/events/{event}/registrations/{registration}/review", "json"],
  listMarks: ["GET", "/api/v1/events/{event}/registrations/{registration}/marks", "json"],
  listRanks: ["GET", "/api/v1/events/{event}/ranks", "json"],
  releaseReviewHold: [
    "DELETE",
    "/api/v1/events/{event}/registrations/{registration}/review/hold",
    "none",
  ],
  skipReview: ["POST", "/api/v1/events/{event}/registrations/{registration}/review/skip", "none"],
  assignDecisions: ["POST", "/api/v1/events/{event}/decisions/assign", "json"],
  joinWaitlist: ["POST", "/api/v1/events/{event}/me/waitlist", "json"],
  releaseDecisions: ["POST", "/api/v1/events/{event}/decisions/release", "json"],
  setRegistrationDecision: [
    "PUT",
    "/api/v1/events/{event}/registrations/{registration}/decision",
    "json",
  ],
  setRegistrationStatus: [
    "PUT",
    "/api/v1/events/{event}/registrations/{registration}/status",
    "json",
  ],
  submitOwnRsvp: ["POST", "/api/v1/events/{event}/me/rsvp", "json"],
  updateAdmission: [
    "PATCH",
    "/api/v1/events/{event}/registrations/{registration}/admission",
    "json",
  ],
  allocateReimbursements: ["POST", "/api/v1/events/{event}/reimbursements/allocate", "json"],
  deleteReimbursement: ["DELETE", "/api/v1/events/{event}/reimbursements/{registration}", "none"],
  setReimbursement: ["PUT", "/api/v1/events/{event}/reimbursements/{registration}", "json"],
  getOwnReimbursement: ["GET", "/api/v1/events/{event}/me/reimbursement", "json"],
  listReimbursements: ["GET", "/api/v1/events/{event}/reimbursements", "json"],
  getOwnTicket: ["GET", "/api/v1/events/{event}/me/ticket", "json"],
  getOwnTicketPng: ["GET", "/api/v1/events/{event}/me/ticket.png", "raw"],
  getOwnTicketSvg: ["GET", "/api/v1/events/{event}/me/ticket.svg", "raw"],
  getTicket: ["GET", "/api/v1/events/{event}/registrations/{registration}/ticket", "json"],
  getTicketPng: ["GET", "/api/v1/events/{event}/registrations/{registration}/ticket.png", "raw"],
  getTicketSvg: ["GET", "/api/v1/events/{event}/registrations/{registration}/ticket.svg", "raw"],
  checkIn: ["POST", "/api/v1/events/{event}/check-ins", "json"],
  getRoster: ["GET", "/api/v1/events/{event}/roster", "json"],
  linkCode: ["POST", "/api/v1/events/{event}/linked-codes", "json"],
  listScans: ["GET", "/api/v1/events/{event}/scans", "json"],
  uploadScans: ["POST", "/api/v1/events/{event}/scans", "json"],
  lookUpAttendee: ["POST", "/api/v1/events/{event}/attendees/lookup", "json"],
  searchAttendees: ["GET", "/api/v1/events/{event}/attendees", "json"],
  undoCheckIn: ["DELETE", "/api/v1/events/{event}/check-ins/{registration}", "json"],
  undoScan: ["DELETE", "/api/v1/events/{event}/scans/{scan}", "none"],
  updateScan: ["PATCH", "/api/v1/events/{event}/scans/{scan}", "none"],
  unlinkCode: [
    "DELETE",
    "/api/v1/events/{event}/attendees/{registration}/linked-codes/{code}",
    "none",
  ],
  updateCheckInNotes: ["PATCH", "/api/v1/events/{event}/attendees/{registration}/notes", "json"],
  createCheckpoint: ["POST", "/api/v1/events/{event}/checkpoints", "json"],
  listCheckpoints: ["GET", "/api/v1/events/{event}/checkpoints", "json"],
  deleteCheckpoint: ["DELETE", "/api/v1/events/{event}/checkpoints/{checkpoint}", "none"],
  getCheckpoint: ["GET", "/api/v1/events/{event}/checkpoints/{checkpoint}", "json"],
  updateCheckpoint: ["PATCH", "/api/v1/events/{event}/checkpoints/{checkpoint}", "json"],
  recordMovement: ["POST", "/api/v1/events/{event}/checkpoints/{checkpoint}/movements", "json"],
  scanAtCheckpoint: ["POST", "/api/v1/events/{event}/checkpoints/{checkpoint}/scans", "json"],
  admitAttendee: ["POST", "/api/v1/events/{event}/attendees/{registration}/admit", "json"],
  admitWalkIn: ["POST", "/api/v1/events/{event}/walk-ins", "json"],
  createGuest: ["POST", "/api/v1/events/{event}/guests", "json"],
  createScheduleItem: ["POST", "/api/v1/events/{event}/schedule", "json"],
  getSchedule: ["GET", "/api/v1/events/{event}/schedule", "json"],
  deleteScheduleItem: ["DELETE", "/api/v1/events/{event}/schedule/{scheduleItem}", "none"],
  updateScheduleItem: ["PATCH", "/api/v1/events/{event}/schedule/{scheduleItem}", "json"],
  getScheduleAsICalendar: ["GET", "/api/v1/events/{event}/schedule.ics", "raw"],
  createAnnouncement: ["POST", "/api/v1/events/{event}/announcements", "json"],
  listAnnouncements: ["GET", "/api/v1/events/{event}/announcements", "json"],
  deleteAnnouncement: ["DELETE", "/api/v1/events/{event}/announcements/{announcement}", "none"],
  updateAnnouncement: ["PATCH", "/api/v1/events/{event}/announcements/{announcement}", "json"],
  assignTables: ["POST", "/api/v1/events/{event}/projects/assign-tables", "json"],
  getOwnProject: ["GET", "/api/v1/events/{event}/me/project", "json"],
  updateOwnProject: ["PATCH", "/api/v1/events/{event}/me/project", "json"],
  getProject: ["GET", "/api/v1/events/{event}/projects/{project}", "json"],
  updateProject: ["PATCH", "/api/v1/events/{event}/projects/{project}", "json"],
  importProjects: ["POST", "/api/v1/events/{event}/projects/import", "json"],
  listEntrants: ["GET", "/api/v1/events/{event}/entrants", "json"],
  listProjects: ["GET", "/api/v1/events/{event}/projects", "json"],
  claimNextProject: ["POST", "/api/v1/events/{event}/judging/next", "json"],
  getJudgingProgress: ["GET", "/api/v1/events/{event}/judging/progress", "json"],
  judgeProject: ["POST", "/api/v1/events/{event}/judging/judgements", "json"],
  listComparisons: ["GET", "/api/v1/events/{event}/judging/comparisons", "json"],
  skipProject: ["POST", "/api/v1/events/{event}/judging/skips", "json"],
  getLeaderboard: ["GET", "/api/v1/events/{event}/leaderboard", "json"],
  publishLeaderboard: ["PUT", "/api/v1/events/{event}/leaderboard", "json"],
  unpublishLeaderboard: ["DELETE", "/api/v1/events/{event}/leaderboard", "none"],
  getStandings: ["GET", "/api/v1/events/{event}/standings", "json"],
  updateStandings: ["PATCH", "/api/v1/events/{event}/standings", "none"],
  follow: ["PUT", "/api/v1/me/following/{username}", "none"],
  unfollow: ["DELETE", "/api/v1/me/following/{username}", "none"],
  getProfile: ["GET", "/api/v1/profiles/{username}", "json"],
  listFollowers: ["GET", "/api/v1/profiles/{username}/followers", "json"],
  listFollowing: ["GET", "/api/v1/profiles/{username}/following", "json"],
  deletePhaseType: ["DELETE", "/api/v1/phase-types/{phaseType}", "none"],
  savePhaseType: ["PUT", "/api/v1/phase-types/{phaseType}", "json"],
  listPhaseTypes: ["GET", "/api/v1/phase-types", "json"],
  createPhase: ["POST", "/api/v1/events/{event}/phases", "json"],
  listPhases: ["GET", "/api/v1/events/{event}/phases", "json"],
  deletePhase: ["DELETE", "/api/v1/phases/{phase}", "none"],
  updatePhase: ["PATCH", "/api/v1/phases/{phase}", "json"],
  getDataGraph: ["GET", "/api/v1/events/{event}/data-graph", "json"],
  saveDataGraph: ["PUT", "/api/v1/events/{event}/data-graph", "json"],
  listOwnPhases: ["GET", "/api/v1/events/{event}/me/phases", "json"],
  setPhaseOrder: ["PUT", "/api/v1/events/{event}/phase-order", "json"],
  createPhaseToken: ["POST", "/api/v1/phases/{phase}/tokens", "json"],
  getOwnParticipation: ["GET", "/api/v1/phases/{phase}/me", "json"],
  getParticipation: ["GET", "/api/v1/phases/{phase}/participations/{registration}", "json"],
  getPhaseCaller: ["GET", "/api/v1/phases/{phase}/caller", "json"],
  getPhaseData: ["GET", "/api/v1/phases/{phase}/data", "json"],
  updatePhaseData: ["PATCH", "/api/v1/phases/{phase}/data", "none"],
  listParticipationIds: ["GET", "/api/v1/phases/{phase}/participation-ids", "json"],
  listParticipations: ["GET", "/api/v1/phases/{phase}/participations", "json"],
  updateParticipations: ["PATCH", "/api/v1/phases/{phase}/participations", "json"],
  getMailSend: ["GET", "/api/v1/events/{event}/mail/sends/{send}", "json"],
  listEventMailDeliveries: ["GET", "/api/v1/events/{event}/mail/deliveries", "json"],
  listMailDeliveries: ["GET", "/api/v1/mail/deliveries", "json"],
  listMailSends: ["GET", "/api/v1/events/{event}/mail/sends", "json"],
  sendMail: ["POST", "/api/v1/events/{event}/mail/sends", "json"],
  sendOwnMail: ["POST", "/api/v1/events/{event}/me/mail", "json"],
  stopMailSend: ["POST", "/api/v1/events/{event}/mail/sends/{send}/stop", "json"],
  deleteEventMailTemplate: ["DELETE", "/api/v1/events/{event}/mail/templates/{template}", "none"],
  getEventMailTemplate: ["GET", "/api/v1/events/{event}/mail/templates/{template}", "json"],
  saveEventMailTemplate: ["PUT", "/api/v1/events/{event}/mail/templates/{template}", "json"],
  deleteMailTemplate: ["DELETE", "/api/v1/mail/templates/{template}", "none"],
  getMailTemplate: ["GET", "/api/v1/mail/templates/{template}", "json"],
  saveMailTemplate: ["PUT", "/api/v1/mail/templates/{template}", "json"],
  listEventMailTemplates: ["GET", "/api/v1/events/{event}/mail/templates", "json"],
  listMailTemplates: ["GET", "/api/v1/mail/templates", "json"],
  listMergeTags: ["GET", "/api/v1/mail/merge-tags", "json"],
  previewEventMailTemplate: [
    "POST",
    "/api/v1/events/{event}/mail/templates/{template}/preview",
    "json",
  ],
  previewMailTemplate: ["POST", "/api/v1/mail/templates/{template}/preview", "json"],
  testEventMail: ["POST", "/api/v1/events/{event}/mail/tests", "json"],
  testMail: ["POST", "/api/v1/mail/tests", "json"],
  deleteMailingList: ["DELETE", "/api/v1/events/{event}/mailing-lists/{mailingList}", "none"],
  saveMailingList: ["PUT", "/api/v1/events/{event}/mailing-lists/{mailingList}", "json"],
  listMailingLists: ["GET", "/api/v1/events/{event}/mailing-lists", "json"],
  syncMailingLists: ["POST", "/api/v1/events/{event}/mailing-lists/sync", "json"],
  verifyMailingLists: ["POST", "/api/v1/events/{event}/mailing-lists/verify", "json"],
  deleteSubscriber: ["DELETE", "/api/v1/events/{event}/subscribers/{subscriber}", "none"],
  listSubscribers: ["GET", "/api/v1/events/{event}/subscribers", "json"],
  subscribe: ["POST", "/api/v1/events/{event}/subscribers", "none"],
  openUnsubscribePage: ["GET", "/api/v1/unsubscribe", "raw"],
  unsubscribe: ["POST", "/api/v1/unsubscribe", "none"],
  resubscribe: ["POST", "/api/v1/resubscribe", "none"],
  beginDiscordLink: ["POST", "/api/v1/events/{event}/me/discord/flows", "json"],
  finishDiscordLink: ["POST", "/api/v1/discord/callback", "json"],
  returnFromDiscord: ["GET", "/api/v1/discord/callback", "raw"],
  getOwnDiscord: ["GET", "/api/v1/events/{event}/me/discord", "json"],
  unlinkOwnDiscord: ["DELETE", "/api/v1/events/{event}/me/discord", "none"],
  acknowledgeDiscordEntry: [
    "POST",
    "/api/v1/events/{event}/discord/entries/{entry}/acknowledge",
    "none",
  ],
  claimDiscordEntry: ["POST", "/api/v1/events/{event}/discord/entries/claim", "json"],
  getDiscordMember: ["GET", "/api/v1/events/{event}/discord/members/{account}", "json"],
  updateDiscordMember: ["PATCH", "/api/v1/events/{event}/discord/members/{account}", "json"],
  getDiscordMemberByUser: ["GET", "/api/v1/events/{event}/discord/users/{discordUser}", "json"],
  getDiscordMetadata: ["GET", "/api/v1/events/{event}/discord/members/{account}/metadata", "json"],
  listDiscordMembers: ["GET", "/api/v1/events/{event}/discord/members", "json"],
  requeueDiscordEntry: ["POST", "/api/v1/events/{event}/discord/entries/{entry}/requeue", "none"],
  syncDiscord: ["POST", "/api/v1/events/{event}/discord/sync", "none"],
  unlinkDiscordMember: ["DELETE", "/api/v1/events/{event}/discord/members/{account}/link", "none"],
  verifyDiscordMember: ["POST", "/api/v1/events/{event}/discord/verifications", "json"],
  openSlackConversation: ["POST", "/api/v1/events/{event}/me/slack-conversations", "json"],
  createWebhook: ["POST", "/api/v1/events/{event}/webhooks", "json"],
  listWebhooks: ["GET", "/api/v1/events/{event}/webhooks", "json"],
  deleteWebhook: ["DELETE", "/api/v1/events/{event}/webhooks/{webhook}", "none"],
  updateWebhook: ["PATCH", "/api/v1/events/{event}/webhooks/{webhook}", "json"],
  listWebhookDeliveries: ["GET", "/api/v1/events/{event}/webhooks/{webhook}/deliveries", "json"],
  rotateWebhookSecret: ["POST", "/api/v1/events/{event}/webhooks/{webhook}/rotate", "json"],
  testWebhook: ["POST", "/api/v1/events/{event}/webhooks/{webhook}/test", "json"],
  getAuditTrail: ["GET", "/api/v1/audit-trail", "json"],
  getEventAuditTrail: ["GET", "/api/v1/events/{event}/audit-trail", "json"],
  listEventJobs: ["GET", "/api/v1/events/{event}/jobs", "json"],
  listJobs: ["GET", "/api/v1/jobs", "json"],
  retryEventJob: ["POST", "/api/v1/events/{event}/jobs/{job}/retry", "none"],
  retryFailedEventJobs: ["POST", "/api/v1/events/{event}/jobs/retry", "json"],
  retryFailedJobs: ["POST", "/api/v1/jobs/retry", "json"],
  retryJob: ["POST", "/api/v1/jobs/{job}/retry", "none"],
  listServices: ["GET", "/api/v1/services", "json"],
  checkLiveness: ["GET", "/health/live", "none"],
  checkReadiness: ["GET", "/health/ready", "none"],
  runSelfCheck: ["POST", "/health/self-check", "json"],
} as const;
