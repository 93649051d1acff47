import { newEvent, person } from "../../support/fixtures.ts";
import { ok } from "../../support/http.ts";

export const PROFILE = {
  firstName: "Imani",
  lastName: "Sample",
  pronoun: "she/her",
  gender: "Female",
  dietaryRestrictions: ["Vegan"],
  age: 21,
  phoneNumber: 5145550101,
};

export const APPLICATION = {
  general: {
    school: "Example University",
    degree: "Undergraduate",
    fieldOfStudy: ["Physics", "Music, Early"],
    graduationYear: 2028,
    jobInterest: "Internship",
    URL: { resume: "", github: "imani", dribbble: "", personal: "", linkedIn: "", other: "" },
  },
  shortAnswer: {
    skills: ["Rust", "CSS"],
    comments: "",
    question1: "To build.",
    question2: "A kite.",
    previousHackathons: 0,
  },
  other: {
    ethnicity: ["Prefer not to say"],
    country: "Canada",
    sendEmail: false,
    privacyPolicy: true,
    codeOfConduct: true,
    shareWithSponsors: false,
  },
  accommodation: {
    impairments: "",
    barriers: "",
    shirtSize: "XXL",
    attendancePreference: "In Person",
    travel: { amount: 40, reason: "Bus" },
  },
  location: { timeZone: "", country: "", city: "Laval" },
};

/** The application, with fields changed group by group. */
export const changed = (groups = {}) =>
  Object.fromEntries(
    Object.entries(APPLICATION).map(([name, group]) => [name, { ...group, ...groups[name] }]),
  );

export const data = async (pending) => (await ok(pending)).data;

export async function said(pending) {
  const { status, body } = await pending;
  return `${status} ${body.message}`;
}

/** The fields that a 422 names. */
export async function faulty(pending) {
  const { status, body } = await pending;
  return status === 422 ? Object.keys(body.data) : status;
}

export const DENIED = "403 Invalid Authorization";

export async function site(fields = {}) {
  const event = await newEvent({ presets: ["mlh", "hackerapi"], ...fields });
  const api = `/e/${event.slug}/api`;
  return {
    event,
    api,
    staff: event.organizer,
    async hacker(groups, account = {}) {
      const who = await person({ profile: { firstName: "Imani", age: 21 }, ...account });
      const body = { accountId: who.id, application: changed(groups) };
      return { ...who, hackerId: (await data(who.post(`${api}/hacker`, body))).id };
    },
  };
}
