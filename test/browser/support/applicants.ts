import { expect, vi } from "vitest";
import { ADMIN, apiAs, BASE_URL, signedUp, unique } from "./browser.ts";

export const inHours = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString();

/** What the default form requires. */
export const ANSWERS = {
  firstName: "Ada",
  lastName: "Example",
  age: 20,
  phone: "+1 555 010 0100",
  country: "CA",
  school: "Example University",
  levelOfStudy: "Graduate",
  codeOfConduct: true,
  mlhDataSharing: true,
};

export const PDF = {
  name: "cv.pdf",
  mimeType: "application/pdf",
  buffer: Buffer.from("%PDF-1.7\n%%EOF\n"),
};

export async function newEvent({ settings, ...fields } = {}) {
  const admin = await apiAs(ADMIN);
  const slug = unique("hack");
  await admin.createEvent({
    body: {
      slug,
      name: "Example Hacks",
      startsAt: inHours(240),
      endsAt: inHours(276),
      settings: { requireVerifiedEmail: false, ...settings },
      ...fields,
    },
  });
  return { admin, at: { event: slug }, home: `/events/${slug}` };
}

export async function applicant({ at }, answers = {}) {
  const person = await signedUp();
  const body = { answers: { ...ANSWERS, ...answers } };
  return { ...person, id: (await person.api.submitOwnRegistration({ ...at, body })).id };
}

export function accept({ admin, at }, { id }) {
  return admin.setRegistrationDecision({
    ...at,
    registration: id,
    body: { decision: "accepted", release: true },
  });
}

/** The newest link of a purpose that was mailed to an address, once it has arrived. */
export function mailedLink(to, purpose) {
  return vi.waitFor(
    async () => {
      const mails = await (
        await fetch(`${BASE_URL}/dev/mail?${new URLSearchParams({ to })}`)
      ).json();
      const text = mails.map((mail) => mail.text).join("\n");
      const [link] = new RegExp(`/links/${purpose}#\\S+`).exec(text) ?? [];
      expect(link).toBeDefined();
      return link;
    },
    { timeout: 30_000, interval: 300 },
  );
}
