// What is measured: each kind of work, as each API that offers it is asked for it.
import type { Call } from "../support/load.ts";
import type { Cohort, Person } from "./cohorts.ts";

/** `serial` is new for every call, so that no write repeats what is stored. */
export type Ask = (person: Person, serial: number) => Call;

export interface Work {
  name: string;
  floor: keyof typeof FLOORS;
  /** The least share of the floor's rate. */
  target: number;
  /** A compatible API that is held to the target as well. */
  alsoHeld?: string;
  cohort: Cohort;
  native: Ask;
  compatible: Record<string, Ask>;
}

export const FLOORS = {
  read: ({ accountId }) => ({ method: "GET", path: `/accounts/${accountId}` }),
  write: ({ accountId }, serial) => ({
    method: "PUT",
    path: `/accounts/${accountId}`,
    body: { serial },
  }),
} satisfies Record<string, Ask>;

const event = "/api/v1/events/current";

const lcsUpdate = ({ token, email }: Person, $set: object): Call => ({
  method: "POST",
  path: "/update",
  body: { token, user_email: email, updates: { $set } },
});

/** Addresses set aside for benchmarks. From a single one, sign-ups would meet its throttle. */
const ipOf = (serial: number): string => `198.18.${(serial >> 8) & 255}.${serial & 255}`;

/** `volunteer` is the token of whoever scans. */
export const workWith = (volunteer: string): Work[] => [
  {
    name: "Own status",
    floor: "read",
    target: 0.6,
    cohort: "offered",
    native: ({ token }) => ({ method: "GET", path: `${event}/me`, token }),
    compatible: {
      "Hack the 6ix": ({ token }) => ({ method: "GET", path: "/api/action/profile", token }),
      HackerAPI: ({ token }) => ({ method: "GET", path: "/api/hacker/self", token }),
      LCS: ({ token }) => ({ method: "POST", path: "/validate", body: { token } }),
    },
  },
  {
    name: "Public event list",
    floor: "read",
    target: 0.8,
    cohort: "offered",
    native: () => ({ method: "GET", path: "/api/v1/events" }),
    compatible: { "League of Code": () => ({ method: "GET", path: "/v1/matches/list" }) },
  },
  {
    name: "Save a draft",
    floor: "write",
    target: 0.35,
    cohort: "drafting",
    native: ({ token }, serial) => ({
      method: "PUT",
      path: `${event}/me/registration`,
      token,
      body: { form: "mlh", answers: { major: `Subject ${serial}` } },
    }),
    compatible: {
      "Hack the 6ix": ({ token }, serial) => ({
        method: "POST",
        path: "/api/action/updateapp",
        token,
        body: { submit: false, application: { program: `Subject ${serial}` } },
      }),
      HackerAPI: ({ token, registrationId }, serial) => ({
        method: "PATCH",
        path: `/api/hacker/${registrationId}`,
        token,
        body: { application: { general: { fieldOfStudy: [`Subject ${serial}`] } } },
      }),
      LCS: (person, serial) => lcsUpdate(person, { major: `Subject ${serial}` }),
    },
  },
  {
    name: "RSVP",
    floor: "write",
    target: 0.35,
    cohort: "offered",
    native: ({ token }) => ({
      method: "POST",
      path: `${event}/me/rsvp`,
      token,
      body: { attending: true },
    }),
    compatible: {
      "Hack the 6ix": ({ token }) => ({
        method: "POST",
        path: "/api/action/rsvp",
        token,
        body: { rsvp: { attending: true } },
      }),
      HackerAPI: ({ token, registrationId }) => ({
        method: "PATCH",
        path: `/api/hacker/confirmation/${registrationId}`,
        token,
        body: { confirm: true },
      }),
      LCS: (person) => lcsUpdate(person, { registration_status: "coming" }),
    },
  },
  {
    name: "Scan",
    floor: "write",
    target: 0.35,
    cohort: "confirmed",
    native: ({ registrationId }, serial) => ({
      method: "POST",
      path: `${event}/check-ins`,
      token: volunteer,
      body: { person: { registrationId }, nonce: `scan-${serial}` },
    }),
    compatible: {
      "Hack the 6ix": ({ accountId }) => ({
        method: "POST",
        path: "/api/action/checkIn",
        token: volunteer,
        body: { userID: accountId, userType: "User" },
      }),
      HackerAPI: ({ registrationId }) => ({
        method: "PATCH",
        path: `/api/hacker/checkin/${registrationId}`,
        token: volunteer,
      }),
      LCS: ({ email }) => ({
        method: "POST",
        path: "/attend-event",
        body: { token: volunteer, qr: email, event: "checkIn" },
      }),
    },
  },
  {
    name: "Sign-up by address",
    floor: "write",
    target: 0.35,
    alsoHeld: "Los Altos",
    cohort: "drafting",
    native: (_, serial) => ({
      method: "POST",
      path: `${event}/applications`,
      ip: ipOf(serial),
      body: {
        email: `newcomer${serial}@example.com`,
        form: "los-altos",
        answers: {
          ...{
            firstName: "Noor",
            lastName: "Sample",
            age: 18,
            school: "Example High",
            schoolGrade: 12,
          },
          ...{ phone: "6505550101", gender: "female", shirtSize: "M", hackathonsAttended: 2 },
        },
      },
    }),
    compatible: {
      "Los Altos": (_, serial) => ({
        method: "POST",
        path: "/registration/v1/signup",
        ip: ipOf(serial),
        body: {
          email: `newcomer${serial}@example.com`,
          ...{ first_name: "Noor", surname: "Sample", age: 18, school: "Example High", grade: 12 },
          ...{ student_phone_number: "6505550101", gender: "female", tshirt_size: "M" },
          previous_hackathons: 2,
        },
      }),
    },
  },
];
