import { Failure } from "../../src/cli/failure.ts";
import { readNames } from "../../src/core/features/schools/upload.ts";
import { DEMO_PASSWORD, DEMO_SIGN_INS } from "../../src/local/demo/sign-ins.ts";
import { DAY } from "../../src/platform/time.ts";
import { type Client, createClient } from "../../src/sdk/index.ts";
import type { Season } from "./season.ts";
import { signedIn } from "./sessions.ts";

async function logInAs(url: string, role: keyof Season["staff"]): Promise<Client> {
  const body = { email: DEMO_SIGN_INS[role], password: DEMO_PASSWORD };
  return signedIn(url, await createClient({ baseUrl: url }).logIn({ body }));
}

async function schoolsIn(list: Uint8Array): Promise<string[]> {
  const { names } = await readNames(list, {}).catch((error: Error) => {
    throw new Failure(`The school list cannot be read. ${error.message}`);
  });
  if (names.length === 0) throw new Failure("The school list names no school.");
  return names;
}

/** Signs the demo's staff in, and makes an event that leaves the demo as it is. */
export async function setUp(
  url: string,
  applicants: number,
  schoolList: Uint8Array<ArrayBuffer>,
): Promise<Season> {
  const schools = await schoolsIn(schoolList);
  await createClient({ baseUrl: url })
    .checkReadiness()
    .catch(() => {
      throw new Failure(`Hackdesk does not answer at ${url}. Run \`npm start\` first.`);
    });
  const staff = {
    admin: await logInAs(url, "admin"),
    organizer: await logInAs(url, "organizer"),
    volunteer: await logInAs(url, "volunteer"),
  };
  const event = `season-${Date.now().toString(36)}`;
  const seats = Math.round(0.3 * applicants);
  const waitlistSize = Math.round(0.15 * applicants);
  const inDays = (days: number): string => new Date(Date.now() + days * DAY).toISOString();
  await staff.admin.createEvent({
    body: {
      slug: event,
      name: "Season Hacks",
      presets: ["mlh"],
      current: false,
      seats,
      waitlistSize,
      applicationsCloseAt: inDays(7),
      rsvpDeadlineAt: inDays(14),
      startsAt: inDays(21),
      endsAt: inDays(23),
      settings: { refillWaitlist: true },
    },
  });
  await staff.organizer.importEventSchools({ event, file: schoolList });
  console.log(
    `${event}: ${applicants} applicants for ${seats} seats, from a list of ${schools.length} schools`,
  );
  return { url, event, applicants, seats, waitlistSize, schools, staff, people: [], waitlist: [] };
}
