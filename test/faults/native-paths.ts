// Each path's `arrange` sets the scene at a new event, and gives the request to send.
// `adds` is the rows that one clean run adds, and `repeat` the refusal of a repeat, if it has one.

import { saveTemplate } from "../mail/helpers.ts";
import { mine, save, submit } from "../support/applying.ts";
import {
  ACCEPTED,
  applicant,
  applicants,
  CONFIRMED,
  person,
  theAdmin,
  uniqueEmail,
} from "../support/fixtures.ts";
import { ok, stranger } from "../support/http.ts";
import { linkTokenFor, runCron } from "../support/jobs.ts";
import { logIn, member, PASSWORD } from "./members.ts";

const AUTH = "/api/v1/auth";
const withKey = { headers: { "idempotency-key": "the-key" } };

const putFile = (who, url, text) =>
  who.put(url, undefined, {
    raw: `%PDF-1.7 ${text}`,
    headers: { "content-type": "application/pdf" },
  });

async function withResume(event) {
  const [who, url] = [await person(), `${mine(event)}/files/resume`];
  await ok(putFile(who, url, "old"));
  return { who, url };
}

async function withNamedFile(event) {
  const url = `${event.url}/named-files/maps/floor.pdf`;
  await ok(putFile(event.organizer, url, "old"));
  return url;
}

const mark = (event, { registrationId }, motivation) =>
  event.organizer.patch(`${event.url}/registrations/${registrationId}/review`, {
    marks: { motivation, experience: 3 },
  });

export const ACCOUNT_PATHS = {
  "signing up": {
    adds: { accounts: 1, local_mailbox: 1 },
    repeat: "409 email_taken",
    arrange() {
      const email = uniqueEmail();
      return () => stranger.post(`${AUTH}/signup`, { email, password: PASSWORD });
    },
  },
  "logging in": {
    adds: {},
    async arrange() {
      const who = await member();
      return () => logIn(who);
    },
  },
  refreshing: {
    adds: { session_rotations: 1 },
    // Where D1 stays down the rotation cannot be taken back, and the repeat counts as a replay.
    afterLongOutage: "401 token_revoked",
    async arrange() {
      const { refreshToken } = await ok(logIn(await member()));
      return () => stranger.post(`${AUTH}/refresh`, { refreshToken });
    },
  },
  "logging out": {
    adds: { revoked_sessions: 1 },
    repeat: "401 token_revoked",
    async arrange() {
      const who = await person();
      return () => who.post(`${AUTH}/logout`);
    },
  },
  "resetting a password": {
    adds: { links: -1 },
    repeat: "400 invalid_link",
    async arrange() {
      const { email } = await member();
      await ok(stranger.post(`${AUTH}/forgot-password`, { email }));
      await runCron();
      const token = await linkTokenFor(email, "reset-password");
      return () => stranger.post(`${AUTH}/reset-password`, { token, password: "another password" });
    },
  },
  "erasing an account": {
    adds: { audit_trail: 1 },
    repeat: "404 account_not_found",
    async arrange(event) {
      const [{ who }, admin] = [await withResume(event), await theAdmin()];
      return () => admin.post(`/api/v1/accounts/${who.id}/erase`, { confirmEmail: who.email });
    },
  },
};

export const HACKER_PATHS = {
  "saving a draft": {
    adds: { registrations: 1, registration_history: 1 },
    async arrange(event) {
      const who = await person();
      return () => save(who, event, { firstName: "Ada", school: "Example University" });
    },
  },
  submitting: {
    adds: { registration_history: 2, local_mailbox: 1 },
    repeat: "409 already_submitted",
    async arrange(event) {
      const who = await person();
      await ok(save(who, event, { firstName: "Ada" }));
      return () => submit(who, event);
    },
  },
  "uploading a resume": {
    adds: { registrations: 1, registration_history: 1 },
    async arrange(event) {
      const who = await person();
      return () => putFile(who, `${mine(event)}/files/resume`, "new");
    },
  },
  "replacing a resume": {
    adds: { registration_history: 1, jobs: 1 },
    async arrange(event) {
      const { who, url } = await withResume(event);
      return () => putFile(who, url, "new");
    },
  },
  "deleting a resume": {
    adds: { registration_history: 1, jobs: 1 },
    repeat: "404 file_not_found",
    async arrange(event) {
      const { who, url } = await withResume(event);
      return () => who.delete(url);
    },
  },
  "making a team": {
    adds: { teams: 1, registration_history: 1 },
    repeat: "409 already_in_team",
    async arrange(event) {
      const who = await applicant(event);
      return () => who.post(`${event.url}/me/team`, { name: "Kites" });
    },
  },
  "joining a team": {
    adds: { registration_history: 1 },
    repeat: "409 already_in_team",
    async arrange(event) {
      const [leader, who] = await applicants(event, 2);
      const { code } = await ok(leader.post(`${event.url}/me/team`, { name: "Kites" }));
      return () => who.post(`${event.url}/me/team/join`, { code });
    },
  },
  "taking a seat back by RSVP": {
    adds: { registration_history: 1, local_mailbox: 1 },
    async arrange(event) {
      const who = await applicant(event, { ...ACCEPTED, rsvp: "no", holdsSeat: false });
      return () => who.post(`${event.url}/me/rsvp`, { attending: true });
    },
  },
};

export const STAFF_PATHS = {
  "replacing a named file": {
    adds: { audit_trail: 1 },
    async arrange(event) {
      const url = await withNamedFile(event);
      return () => putFile(event.organizer, url, "new");
    },
  },
  "deleting a named file": {
    adds: { named_files: -1 },
    repeat: "404 named_file_not_found",
    async arrange(event) {
      const url = await withNamedFile(event);
      return () => event.organizer.delete(url);
    },
  },
  marking: {
    adds: { reviews: 2 },
    async arrange(event) {
      const who = await applicant(event);
      return () => mark(event, who, 4);
    },
  },
  "assigning decisions": {
    adds: { registration_history: 2 },
    async arrange(event) {
      for (const [index, who] of (await applicants(event, 2)).entries())
        await ok(mark(event, who, index));
      return () => event.organizer.post(`${event.url}/decisions/assign`, { acceptUpTo: 1 });
    },
  },
  "releasing decisions": {
    adds: { registration_history: 2, local_mailbox: 2 },
    repeat: "409 already_done",
    async arrange(event) {
      await applicant(event, { decision: "accepted", holdsSeat: true });
      await applicant(event, { decision: "rejected" });
      return () => event.organizer.post(`${event.url}/decisions/release`, {}, withKey);
    },
  },
  "scanning at the door": {
    adds: { scans: 1, registration_history: 1 },
    async arrange(event) {
      const { registrationId } = await applicant(event, CONFIRMED);
      return () =>
        event.organizer.post(`${event.url}/check-ins`, {
          person: { registrationId },
          nonce: "one",
        });
    },
  },
};

export const KEYED_PATHS = {
  "sending in bulk": {
    adds: { mail_sends: 1, local_mailbox: 2 },
    repeat: "409 already_done",
    async arrange(event) {
      await saveTemplate(event, "news");
      const recipients = (await applicants(event, 2)).map(({ email }) => ({ email }));
      return () =>
        event.organizer.post(`${event.url}/mail/sends`, { template: "news", recipients }, withKey);
    },
  },
  "posting an announcement": {
    adds: { announcements: 1 },
    repeat: "409 already_done",
    arrange:
      ({ organizer, url }) =>
      () =>
        organizer.post(`${url}/announcements`, { text: "Lunch" }, withKey),
  },
  "sending test mail": {
    adds: { local_mailbox: 1 },
    repeat: "409 already_done",
    arrange:
      ({ organizer, url }) =>
      () =>
        organizer.post(`${url}/mail/tests`, { templates: ["accepted"] }, withKey),
  },
  inviting: {
    adds: { links: 1, local_mailbox: 1 },
    repeat: "409 already_done",
    async arrange({ url }) {
      const [admin, body] = [await theAdmin(), { emails: [uniqueEmail()], roles: ["judge"] }];
      return () => admin.post(`${url}/invitations`, body, withKey);
    },
  },
  importing: {
    adds: { registrations: 2, registration_history: 2, local_mailbox: 2 },
    arrange(event) {
      const raw = `email,firstName\n${uniqueEmail()},Ada\n${uniqueEmail()},Grace\n`;
      const headers = { ...withKey.headers, "content-type": "text/csv" };
      const url = `${event.url}/registrations/import?incomplete=submit&notify=true`;
      return () => event.organizer.post(url, undefined, { raw, headers });
    },
  },
};
