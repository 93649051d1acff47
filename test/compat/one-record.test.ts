// One person, followed through Hack the 6ix's API, Los Altos's and the native one.
import { expect, it } from "vitest";
import { toUuid } from "../../src/sdk/uuid.ts";
import { person, uniqueEmail } from "../support/fixtures.ts";
import { client, ok, stranger } from "../support/http.ts";
import { linkTokenFor } from "../support/jobs.ts";
import { APPLICATION, at, ht6Event, message, newcomer, PDF } from "./hackthe6ix/support.ts";
import { ADULT } from "./los-altos/support.ts";

async function sharedEvent() {
  const event = await ht6Event({ presets: ["mlh", "los-altos", "hackthe6ix"] });
  const { organizer, staff, url } = event;
  const users = `/e/${event.slug}/registration/v1`;
  return {
    event,
    users,
    door: at(event, await person({ role: "volunteer", event })),
    async reviewAndAccept(marks) {
      const { application } = await ok(organizer.post(`${url}/reviews/next`, {}));
      const path = `${url}/registrations/${application.registrationId}`;
      await ok(organizer.patch(`${path}/review`, { marks }));
      await ok(organizer.post(`${url}/decisions/assign`, {}));
      await ok(organizer.post(`${url}/decisions/release`, {}));
      return application.registrationId;
    },
    everywhere: async () => ({
      native: (await ok(organizer.get(`${url}/registrations`))).items,
      hackthe6ix: await message(staff.find("user", { filter: { "groups.hacker": true } })),
      losAltos: await ok(organizer.get(`${users}/list`)),
    }),
  };
}

it("signs up through Los Altos, is reviewed natively and checks in through Hack the 6ix", async () => {
  const { event, users, door, reviewAndAccept, everywhere } = await sharedEvent();
  const { key, ...form } = await ok(event.organizer.get(`${event.url}/forms/los-altos`));
  const rubric = [{ key: "promise", label: "Promise", max: 4 }];
  await ok(event.organizer.put(`${event.url}/forms/${key}`, { ...form, rubric }));
  const email = uniqueEmail();
  await ok(stranger.post(`${users}/signup`, { ...ADULT, email: email.toUpperCase() }));
  const id = await reviewAndAccept({ promise: 3 });

  await ok(stranger.post("/api/v1/auth/sign-in-link", { email }));
  const token = await linkTokenFor(email, "sign-in");
  const session = await ok(stranger.post("/api/v1/auth/sign-in-link/confirm", { token }));
  const noor = at(event, client(session.accessToken));
  await message(noor.post("rsvp", { rsvp: { attending: true } }));
  const { _id } = await message(noor.get("profile"));
  await message(door.post("checkIn", { userID: _id, userType: "User" }));

  expect(await everywhere()).toMatchObject({
    native: [{ id, accountId: _id, email, status: "checkedIn", answers: { shirtSize: "M" } }],
    hackthe6ix: [
      {
        _id,
        email,
        fullName: "Noor Sample",
        status: { textStatus: "Checked In" },
        internal: { computedApplicationScore: 75 },
        hackerApplication: { shirtSize: "M", hackathonsAttended: "1-3" },
      },
    ],
    losAltos: [
      {
        user_id: toUuid(id),
        email,
        email_verified: true,
        acceptance_status: "accepted",
        signed_in: true,
      },
    ],
  });
});

// Los Altos has no route that checks someone in, so it shows the check-in and edits the record.
it("applies through Hack the 6ix, is reviewed natively and shows as signed in to Los Altos", async () => {
  const { event, users, door, reviewAndAccept, everywhere } = await sharedEvent();
  const nova = await newcomer(event);
  await message(nova.api.upload("/api/action/updateresume", "resume", PDF));
  await message(nova.api.post("updateapp", { submit: true, application: APPLICATION }));
  await ok(stranger.post(`${users}/signup`, { ...ADULT, email: nova.email }));
  const id = await reviewAndAccept({ whyHT6: 2, creativeResponse: 2, project: 2, portfolio: 1 });
  await message(nova.api.post("rsvp", { attending: true }));
  await message(door.post("checkIn", { userID: nova.id, userType: "User" }));
  await ok(event.organizer.post(`${users}/modify/${toUuid(id)}`, { tshirt_size: "L" }));

  expect(await everywhere()).toMatchObject({
    native: [{ id, accountId: nova.id, status: "checkedIn", answers: { shirtSize: "L" } }],
    hackthe6ix: [
      {
        _id: nova.id,
        status: { checkedIn: true },
        internal: { computedApplicationScore: 50 },
        hackerApplication: { shirtSize: "L" },
      },
    ],
    losAltos: [
      {
        user_id: toUuid(id),
        first_name: "Nova",
        tshirt_size: "L",
        previous_hackathons: 4,
        acceptance_status: "accepted",
        signed_in: true,
      },
    ],
  });
});
