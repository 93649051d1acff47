// What the clients do. Each write names the rows that prove that it was kept.
import { madeUpAnswers } from "../../src/local/demo/people.ts";
import { ApiError, type Client, createClient } from "../../src/sdk/index.ts";
import { accountIdOf, emailOf, tokenFor } from "../support/people.ts";
import type { Ledger } from "./ledger.ts";
import { contentOf, EVENT as event, hasPassword, hasRow, inHistory, inOutbox } from "./proofs.ts";
import type { Victim } from "./victim.ts";

export interface Stage {
  ledger: Ledger;
  victim: Victim;
  admin: Client;
  /** The code of the newest team. */
  teamCode?: string | undefined;
}

export async function clientFor({ fetch }: Victim, accountId: string): Promise<Client> {
  return createClient({ baseUrl: "", token: await tokenFor(accountId), fetch });
}

/** From a first save to a submission. Gives the registration's id. */
async function apply({ ledger }: Stage, person: number, hacker: Client): Promise<string> {
  const email = emailOf(person);
  const draft = await ledger.write(person, {
    kind: "save",
    send: () =>
      hacker.saveOwnRegistration({ event, body: { form: "mlh", answers: { firstName: "Draft" } } }),
    proofs: [inHistory(email, "created", "Draft")],
  });
  // Both uploads go into one run of draft saves, where the second may have replaced the first.
  const second = `second-${person}.pdf`;
  for (const name of [`first-${person}.pdf`, second]) {
    await ledger.write(person, {
      kind: "upload",
      send: () =>
        hacker.uploadOwnFile({ event, document: "resume", query: { name }, file: contentOf(name) }),
      proofs: [inHistory(email, "saved", name === second ? name : `-${person}.pdf`)],
    });
  }
  const answers = { ...madeUpAnswers(person, ["Example University"]), age: 20 };
  await ledger.write(person, {
    kind: "submit",
    send: () => hacker.submitOwnRegistration({ event, body: { answers } }),
    repeat: "already_submitted",
    proofs: [inHistory(email, "submitted"), inOutbox(email, "submitted")],
  });
  return draft?.id ?? "";
}

async function teamUp(stage: Stage, person: number, hacker: Client): Promise<void> {
  const code = stage.ledger.chance(person, "joins") < 0.5 ? stage.teamCode : undefined;
  const team = await stage.ledger.write(person, {
    kind: "team",
    send: () =>
      code
        ? hacker.joinTeam({ event, body: { code } })
        : hacker.createOwnTeam({ event, body: { name: `Team ${person}` } }),
    repeat: "already_in_team",
    proofs: [inHistory(emailOf(person), "joinedTeam")],
  });
  if (!code) stage.teamCode = team?.code;
}

async function hackersSeason(stage: Stage, person: number): Promise<void> {
  const { ledger, victim, admin } = stage;
  const email = emailOf(person);
  const hacker = await clientFor(victim, accountIdOf(person));
  const registration = await apply(stage, person, hacker);
  await teamUp(stage, person, hacker);
  await ledger.write(person, {
    kind: "mark",
    send: () => admin.updateReview({ event, registration, body: { marks: { motivation: 4 } } }),
    proofs: [hasRow(email, "reviews")],
  });
  await ledger.write(person, {
    kind: "decide",
    send: () =>
      admin.setRegistrationDecision({ event, registration, body: { decision: "accepted" } }),
    proofs: [inHistory(email, "decided")],
  });
  await ledger.write(person, {
    kind: "release",
    send: () => admin.releaseDecisions({ event, body: { registrationIds: [registration] } }),
    proofs: [inHistory(email, "released"), inOutbox(email, "accepted")],
  });
  const attending = ledger.chance(person, "attends") < 0.7;
  await ledger.write(person, {
    kind: "rsvp",
    send: () => hacker.submitOwnRsvp({ event, body: { attending } }),
    proofs: [inHistory(email, "answered"), inOutbox(email, attending ? "confirmed" : "declined")],
  });
  if (!attending) return;
  const scan = { person: { registrationId: registration }, nonce: `scan-${person}` };
  await ledger.write(person, {
    kind: "scan",
    send: () => admin.checkIn({ event, body: scan }),
    proofs: [inHistory(email, "checkedIn"), hasRow(email, "scans")],
  });
}

async function signUp({ ledger, victim: { fetch } }: Stage, person: number): Promise<void> {
  const body = { email: `new${person}@example.com`, password: "a made-up password" };
  await ledger.write(person, {
    kind: "sign-up",
    send: () => createClient({ baseUrl: "", fetch }).signUp({ body }),
    repeat: "email_taken",
    proofs: [hasPassword(body.email), inOutbox(body.email, "verify-email")],
  });
}

const PUPIL = {
  first_name: "Noor",
  surname: "Sample",
  age: 18,
  school: "Example High",
  grade: 12,
  student_phone_number: "6505550101",
  gender: "female",
  tshirt_size: "M",
  previous_hackathons: 2,
};

async function signUpWithoutAccount({ ledger, victim }: Stage, person: number): Promise<void> {
  const email = `pupil${person}@example.com`;
  const body = JSON.stringify({ ...PUPIL, email });
  const init = { method: "POST", headers: { "content-type": "application/json" }, body };
  await ledger.write(person, {
    kind: "Los Altos sign-up",
    async send() {
      const response = await victim.fetch(`/e/${event}/registration/v1/signup`, init);
      if (!response.ok) throw new ApiError(response.status, { detail: await response.text() });
    },
    proofs: [inHistory(email, "submitted"), inOutbox(email, "confirm-registration")],
  });
}

export const RECIPIENTS_PER_SEND = 5;

async function sendInBulk({ ledger, admin }: Stage, person: number): Promise<void> {
  const recipients = Array.from({ length: RECIPIENTS_PER_SEND }, (_, index) => ({
    email: `reader${person}-${index}@example.com`,
  }));
  const body = { template: "news", recipients };
  await ledger.write(person, {
    kind: "bulk send",
    send: () => admin.sendMail({ event, body, idempotencyKey: `send-${person}` }),
    repeat: "already_done",
    proofs: recipients.map(({ email }) => [
      "select count(*) from jobs where payload ->> 'to' = ?",
      email,
    ]),
  });
}

/** What the person with this number does. Few sign up, as a password hash stalls the server. */
export function journey(stage: Stage, person: number): Promise<void> {
  const draw = stage.ledger.chance(person, "journey");
  if (draw < 0.04) return signUp(stage, person);
  if (draw < 0.15) return sendInBulk(stage, person);
  return draw < 0.4 ? signUpWithoutAccount(stage, person) : hackersSeason(stage, person);
}
