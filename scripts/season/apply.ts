import { madeUpAnswers } from "../../src/local/demo/people.ts";
import { madeUpResume } from "../../src/local/demo/resume.ts";
import { DEMO_PASSWORD } from "../../src/local/demo/sign-ins.ts";
import { createClient } from "../../src/sdk/index.ts";
import {
  eventually,
  forEach,
  type Person,
  type Phase,
  type Season,
  type Status,
  whoAre,
} from "./season.ts";
import { signedIn } from "./sessions.ts";

/** Of fifty people, two never finish and one withdraws. */
function intentOf(number: number): Status {
  if (number % 25 === 7) return "draft";
  return number % 50 === 13 ? "withdrawn" : "submitted";
}

async function applyAs({ url, event, schools }: Season, number: number): Promise<Person> {
  const email = `${event}-${number + 1}@example.com`;
  const answers = madeUpAnswers(number, schools);
  if (answers.guardianEmail) answers.guardianEmail = `guardian-${email}`;
  const status = intentOf(number);

  const body = { email, password: DEMO_PASSWORD };
  const api = signedIn(url, await createClient({ baseUrl: url }).signUp({ body }));
  const draft = await api.saveOwnRegistration({ event, body: { answers } });
  await api.uploadOwnFile({ event, document: "resume", file: madeUpResume(answers) });
  if (status !== "draft") await api.submitOwnRegistration({ event });
  if (status === "withdrawn") await api.withdrawOwnRegistration({ event });
  return { number, email, api, answers, registrationId: draft.id, status, teamId: null, points: 0 };
}

async function consentFor({ url }: Season, { answers }: Person): Promise<void> {
  const to = String(answers.guardianEmail);
  const token = await eventually(`mail to ${to}`, async () => {
    const mailbox = await fetch(`${url}/dev/mail?${new URLSearchParams({ to })}`);
    const [newest] = await mailbox.json<{ text: string }[]>();
    return newest?.text.match(/#token=(\w+)/)?.[1];
  });
  await createClient({ baseUrl: url }).giveGuardianConsent({ body: { token } });
}

export const apply: Phase = async (season) => {
  const numbers = [...Array(season.applicants).keys()];
  season.people = await forEach("Applying", numbers, (number) => applyAs(season, number));
  const minors = whoAre(season, "submitted").filter(({ answers }) => answers.guardianEmail);
  await forEach("Guardians consenting", minors, (minor) => consentFor(season, minor));
};
