import { newEvent, uniqueEmail } from "../../support/fixtures.ts";
import { ok, stranger } from "../../support/http.ts";
import { mailTo } from "../../support/jobs.ts";

export const ADULT = {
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

export const GUARDIAN = {
  guardian_name: "Pat Sample",
  guardian_email: "pat@example.com",
  guardian_phone_number: "6505550199",
};

export const OK = [200, { status: "ok" }];
export const UNCHANGED = [200, { status: "ok", message: "unchanged" }];
export const refused = (message) => [400, { message }];

export async function seen(pending) {
  const { status, body } = await pending;
  return [status, body];
}

export async function site(fields = {}) {
  const event = await newEvent({ presets: ["mlh", "los-altos"], ...fields });
  const base = `/e/${event.slug}`;
  const staff = event.organizer;
  const users = `${base}/registration/v1`;
  const search = (query) => ok(staff.post(`${users}/search`, { query }));
  const signUp = (changes) =>
    stranger.post(`${users}/signup`, { ...ADULT, email: uniqueEmail(), ...changes });
  return {
    ...{ event, base, staff, users, search, signUp },
    modify: ({ user_id }, changes) => staff.post(`${users}/modify/${user_id}`, changes),
    history: ({ user_id }) => ok(staff.get(`${users}/history/${user_id}`)),
    current: async ({ user_id }) => (await search({ user_id }))[0],
    async attendee(changes = {}) {
      const email = changes.email ?? uniqueEmail();
      await ok(signUp({ ...changes, email }));
      return (await search({ email }))[0];
    },
  };
}

export async function verifyLinks(email) {
  const mail = await mailTo(email);
  return mail.flatMap(({ text }) => /https:\S+\/verify\/\S+/.exec(text) ?? []);
}
