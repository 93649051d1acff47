import { expect } from "vitest";
import { applicant, CONFIRMED, newEvent, person, theAdmin } from "../../support/fixtures.ts";
import { ok, send } from "../../support/http.ts";

/** Calls the API at an event as its web clients do: a JSON content type, even with no body. */
export function at(event, who, header = "x-access-token") {
  const request = (method, path, body) =>
    send(method, `/e/${event.slug}${path}`, {
      body,
      headers: { "content-type": "application/json", [header]: who?.token ?? "" },
    });
  return {
    request,
    get: (name) => request("GET", `/api/action/${name}`),
    post: (name, body) => request("POST", `/api/action/${name}`, body),
    find: (type, query = {}) => request("POST", `/api/get/${type}`, query),
    edit: (type, filter, changes, more) =>
      request("POST", `/api/edit/${type}`, { filter, changes, ...more }),
    remove: (type, filter) => request("POST", `/api/delete/${type}`, filter),
    create: (type, fields) => request("POST", `/api/create/${type}`, fields),
    upload(path, field, content, name = "cv.pdf") {
      const raw = new FormData();
      raw.set(field, new File([content], name, { type: "application/pdf" }));
      return send("PUT", `/e/${event.slug}${path}`, { raw, headers: { [header]: who.token } });
    },
  };
}

/** An event with the preset. `staff` is its organizer and `admin` the deployment's admin. */
export async function ht6Event(fields = {}) {
  const event = await newEvent({ presets: ["hackthe6ix"], ...fields });
  return { ...event, staff: at(event, event.organizer), admin: at(event, await theAdmin()) };
}

export async function message(pending) {
  const body = await ok(pending);
  expect(body.status).toBe(200);
  return body.message;
}

/** A refusal as `"403 Write Denied"`. Its status must be the same in the header and the body. */
export async function refusal(pending) {
  const { status, body } = await pending;
  expect(body.status).toBe(status);
  return `${status} ${body.message}`;
}

export const statusCode = async (pending) => (await pending).status;

export async function newcomer(event, profile = { firstName: "Nova", lastName: "Example" }) {
  const who = await person({ profile });
  return { ...who, api: at(event, who) };
}

/** Someone who has submitted the 2024 form. */
export async function hacker(event, { answers, ...facts } = {}) {
  const who = await applicant(event, {
    form: "hackthe6ix",
    answers: { hackathonsAttended: 1, levelOfStudy: "Graduate", ...answers },
    ...facts,
  });
  return { ...who, api: at(event, who) };
}

export const userOf = async (event, { id }) =>
  (await message(event.staff.find("user", { filter: { _id: id } })))[0];

export const PDF = "%PDF-1.4 a made-up resume";
export const ESSAY = "word ".repeat(60).trim();

export const APPLICATION = {
  phoneNumber: "416 555 0100",
  age: 21,
  gender: "Non-Binary",
  ethnicity: "Other",
  country: "Canada",
  province: "Ontario",
  city: "Toronto",
  shirtSize: "M",
  dietaryRestrictions: "Halal",
  emergencyContact: {
    firstName: "Sam",
    lastName: "Example",
    phoneNumber: "416 555 0101",
    relationship: "Friend",
  },
  school: "Example University",
  program: "Computer Science",
  levelOfStudy: "Undergraduate",
  graduationYear: 2027,
  hackathonsAttended: "4-6",
  githubLink: "github.example/nova",
  whyHT6Essay: ESSAY,
  creativeResponseEssay: ESSAY,
  mlhCOC: true,
  mlhData: true,
  resumeSharePermission: true,
};

export const grade = (event, who, mark) =>
  message(
    event.staff.post("gradeCandidate", {
      candidateID: who.id,
      grade: {
        whyHT6: mark,
        creativeResponse: mark,
        project: mark,
        portfolio: Math.floor(mark / 2),
      },
    }),
  );

export const profileOf = (who) => message(who.api.get("profile"));

export async function withPeople() {
  const event = await ht6Event();
  const ada = await hacker(event, {
    ...CONFIRMED,
    staffNotes: "keen",
    answers: { city: "Montréal" },
  });
  const bo = await hacker(event, {
    answers: { firstName: "Bo", lastName: "Sample", dietaryRestrictions: ["Vegan"] },
  });
  return { event, ada, bo };
}
