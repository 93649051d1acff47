// Made from the routes by `npm run generate`. Do not edit.

export type Upload = Blob | Uint8Array<ArrayBuffer> | string;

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
    /** Submitting needs a proven address. */
    requireVerifiedEmail: boolean;
    reviewsPerApplication: number;
    /** Reviewers do not see who an applicant is. */
    blindReview: boolean;
    /** `team` ranks each person by the better of their own score and their team's mean. */
    rankBy: "personal" | "team";
    /** Scores allow for harsh and lenient reviewers. */
    correctReviewers: boolean;
    /** `rsvp` gives seats to the accepted who answer first. */
    seatTakenAt: "acceptance" | "rsvp";
    /** Someone who declined may say yes while a seat is free. */
    allowRetraction: boolean;
    /** A free seat is offered to the waitlist without staff. */
    refillWaitlist: boolean;
    /** How long a waitlist offer stands. */
    offerHours: number;
  };
  seatsTaken?: number;
  createdAt: string;
  deletedAt: string | null;
};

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

export type Service = {
  name: string;
  purpose: string;
  state: "off" | "incomplete" | "ready";
  settings: {
    name: string;
    required: boolean;
    isSet: boolean;
  }[];
  problems: string[];
};

export interface Operations {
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
          /** Submitting needs a proven address. */
          requireVerifiedEmail?: boolean;
          reviewsPerApplication?: number;
          /** Reviewers do not see who an applicant is. */
          blindReview?: boolean;
          /** `team` ranks each person by the better of their own score and their team's mean. */
          rankBy?: "personal" | "team";
          /** Scores allow for harsh and lenient reviewers. */
          correctReviewers?: boolean;
          /** `rsvp` gives seats to the accepted who answer first. */
          seatTakenAt?: "acceptance" | "rsvp";
          /** Someone who declined may say yes while a seat is free. */
          allowRetraction?: boolean;
          /** A free seat is offered to the waitlist without staff. */
          refillWaitlist?: boolean;
          /** How long a waitlist offer stands. */
          offerHours?: number;
        };
        /** Whose forms and rules it gets. */
        presets?: string[];
      };
    };
    output: Event;
  };
  /** List events */
  listEvents: {
    input: {
      query?: {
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
          /** Submitting needs a proven address. */
          requireVerifiedEmail?: boolean;
          reviewsPerApplication?: number;
          /** Reviewers do not see who an applicant is. */
          blindReview?: boolean;
          /** `team` ranks each person by the better of their own score and their team's mean. */
          rankBy?: "personal" | "team";
          /** Scores allow for harsh and lenient reviewers. */
          correctReviewers?: boolean;
          /** `rsvp` gives seats to the accepted who answer first. */
          seatTakenAt?: "acceptance" | "rsvp";
          /** Someone who declined may say yes while a seat is free. */
          allowRetraction?: boolean;
          /** A free seat is offered to the waitlist without staff. */
          refillWaitlist?: boolean;
          /** How long a waitlist offer stands. */
          offerHours?: number;
        };
      };
    };
    output: Event;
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
}

export const OPERATIONS = {
  createEvent: ["POST", "/api/v1/events", "json"],
  listEvents: ["GET", "/api/v1/events", "json"],
  getEvent: ["GET", "/api/v1/events/{event}", "json"],
  updateEvent: ["PATCH", "/api/v1/events/{event}", "json"],
  listPresets: ["GET", "/api/v1/presets", "json"],
  listServices: ["GET", "/api/v1/services", "json"],
  checkLiveness: ["GET", "/health/live", "none"],
  checkReadiness: ["GET", "/health/ready", "none"],
} as const;
