// Writes through the compatible APIs, in the shape of `native-paths.ts`.
import { toUuid } from "../../src/sdk/uuid.ts";
import { APPLICATION } from "../compat/hackerapi/support.ts";
import { at, PDF } from "../compat/hackthe6ix/support.ts";
import { newMatch, user } from "../compat/league-of-code/support.ts";
import { ADULT } from "../compat/los-altos/support.ts";
import { person, uniqueEmail } from "../support/fixtures.ts";
import { ok, stranger } from "../support/http.ts";
import { PASSWORD } from "./members.ts";

export const COMPATIBLE_PATHS = {
  "Los Altos: signing up": {
    preset: "los-altos",
    adds: { accounts: 1, registrations: 1, local_mailbox: 1 },
    arrange({ slug }) {
      const body = { ...ADULT, email: uniqueEmail() };
      return () => stranger.post(`/e/${slug}/registration/v1/signup`, body);
    },
  },
  "Hack the 6ix: uploading a resume": {
    preset: "hackthe6ix",
    adds: { registrations: 1, registration_history: 1 },
    async arrange(event) {
      const api = at(event, await person());
      return () => api.upload("/api/action/updateResume", "resume", PDF);
    },
  },
  "LCS: making a user": {
    preset: "lcs",
    adds: { accounts: 1, registrations: 1, local_mailbox: 1 },
    repeat: "400 email_taken",
    arrange({ slug }) {
      const body = {
        email: uniqueEmail(),
        password: PASSWORD,
        first_name: "Noor",
        shirt_size: "XXL",
      };
      return () => stranger.post(`/e/${slug}/create`, body);
    },
  },
  "LCS: filling in and registering": {
    preset: "lcs",
    adds: { registrations: 1, local_mailbox: 1 },
    inParts: true,
    async arrange({ slug }) {
      const { token, email } = await person();
      const updates = {
        $set: { first_name: "Noor", last_name: "Sample", registration_status: "registered" },
      };
      return () => stranger.post(`/e/${slug}/update`, { token, user_email: email, updates });
    },
  },
  "HackerAPI: applying": {
    preset: "hackerapi",
    adds: { registrations: 1, local_mailbox: 1 },
    repeat: "409 already_submitted",
    async arrange({ slug }) {
      const who = await person({ profile: { firstName: "Imani", age: 21 } });
      return () =>
        who.post(`/e/${slug}/api/hacker`, { accountId: who.id, application: APPLICATION });
    },
  },
  "League of Code: joining a match": {
    adds: { registrations: 1, teams: 1 },
    repeat: "409 already_submitted",
    async arrange() {
      const [{ match }, { token }] = [await newMatch(), await user()];
      return () => stranger.post("/v1/match/join", { token, match });
    },
  },
  "PROMPT: ordering phases": {
    adds: {},
    async arrange({ id, url, organizer }) {
      const add = async (type) =>
        toUuid((await ok(organizer.post(`${url}/phases`, { name: type, type }))).id);
      const [last, first] = [await add("application"), await add("teams")];
      const coursePhaseGraph = [{ fromCoursePhaseID: first, toCoursePhaseID: last }];
      return () =>
        organizer.put(`/api/courses/${toUuid(id)}/phase_graph`, {
          initialPhase: first,
          coursePhaseGraph,
        });
    },
  },
};
