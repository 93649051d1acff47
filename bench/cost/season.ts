import { madeUpResume } from "../../src/local/demo/resume.ts";
import { type Client, createClient, everyItem, type Output } from "../../src/sdk/index.ts";
import { answersOf, emailOf, mailedToken, PASSWORD as password } from "../support/newcomers.ts";
import { accountIdOf, registrationIdOf, STAFF, tokenFor } from "../support/people.ts";
import { EVENT as event } from "../support/seed.ts";

export const APPLICANTS = 10_000;
const ATTENDEES = 3000;
const AUTOSAVES = 75;

export const SIGN_IN = "Sign in";

/** So many people go through each step that one person takes. */
const SAMPLE = 30;

/** What is done millions of times is metered for longer, so that compiling it does not count. */
const LONG_SAMPLE = 600;

export interface Activity {
  name: string;
  /** In the season. */
  times: number;
  /** How many times it is done to meter it. */
  samples: number;
  act(number: number): Promise<unknown>;
}

export async function seasonAt(baseUrl: string): Promise<Activity[]> {
  const anyone = createClient({ baseUrl });
  const as = async (accountId: string): Promise<Client> =>
    createClient({ baseUrl, token: await tokenFor(accountId) });
  const [staff, volunteer] = [await as(STAFF.admin), await as(STAFF.volunteer)];
  const sessions: Output<"logIn">[] = [];
  const own = (number: number): Client =>
    createClient({ baseUrl, token: sessions[number]?.accessToken });
  const accepted: number[] = [];
  const attendee = (number: number): Promise<Client> => as(accountIdOf(accepted[number] ?? 0));
  const person = (number: number) => ({ registrationId: registrationIdOf(accepted[number] ?? 0) });

  const often = (name: string, times: number, act: Activity["act"]): Activity => ({
    ...{ name, times, act },
    samples: SAMPLE,
  });
  const constantly = (name: string, times: number, act: Activity["act"]): Activity => ({
    ...{ name, times, act: (number) => act(number % SAMPLE) },
    samples: LONG_SAMPLE,
  });
  const rarely = (name: string, times: number, act: Activity["act"]): Activity => ({
    ...{ name, times, act },
    samples: 1,
  });
  const cron = (line: string): Promise<Response> =>
    fetch(`${baseUrl}/cdn-cgi/local/scheduled?cron=${encodeURIComponent(line)}`).then((reply) => {
      if (!reply.ok) throw new Error(`The cron run "${line}" gave ${reply.status}.`);
      return reply;
    });

  return [
    often("Sign up and prove the address", APPLICANTS, async (number) => {
      const api = createClient({
        baseUrl,
        token: (await anyone.signUp({ body: { email: emailOf(number), password } })).accessToken,
      });
      await api.verifyEmail({ body: { token: await mailedToken(baseUrl, emailOf(number)) } });
    }),
    often(SIGN_IN, 5 * APPLICANTS, async (number) => {
      sessions[number] = await anyone.logIn({ body: { email: emailOf(number), password } });
    }),
    often("Refresh a session", 30 * APPLICANTS, async (number) => {
      const refreshToken = sessions[number]?.refreshToken ?? "";
      sessions[number] = await anyone.refreshSession({ body: { refreshToken } });
    }),
    often("Look up a school", 10 * APPLICANTS, (number) =>
      own(number).searchEventSchools({ event, query: { q: "exam" } }),
    ),
    often("Start a draft", APPLICANTS, (number) =>
      own(number).saveOwnRegistration({ event, body: { answers: answersOf(number) } }),
    ),
    {
      // Each of the sample makes all of their saves, since a run's first save stores the most.
      ...constantly("Autosave", AUTOSAVES * APPLICANTS, (number) =>
        own(number).saveOwnRegistration({
          event,
          body: { answers: { major: crypto.randomUUID() } },
        }),
      ),
      samples: AUTOSAVES * SAMPLE,
    },
    often("Upload a resume", 2 * APPLICANTS, (number) =>
      own(number).uploadOwnFile({
        event,
        document: "resume",
        file: madeUpResume(answersOf(number)),
      }),
    ),
    often("Submit", APPLICANTS, (number) => own(number).submitOwnRegistration({ event })),
    often("Make or join a team", APPLICANTS, (number) => own(number).createOwnTeam({ event })),
    constantly("Open one's own page", 50 * APPLICANTS, async (number) => {
      const api = own(number);
      await api.getMe();
      await api.getEvent({ event });
      await api.listForms({ event });
      await api.getOwnStatus({ event });
    }),
    often("Open the public page", 20 * APPLICANTS, () => anyone.getEvent({ event })),
    often("Review an application", 2 * APPLICANTS, async () => {
      const { application } = await staff.claimNextReview({ event });
      if (!application) throw new Error("There was no application to review.");
      const registration = application.registrationId;
      await (
        await staff.downloadRegistrationFile({ event, registration, document: "resume" })
      ).blob();
      await staff.updateReview({
        event,
        registration,
        body: { marks: { motivation: 3, experience: 3 } },
      });
    }),
    often("Search the applicants", 10_000, (number) =>
      staff.searchRegistrations({ event, body: { filter: { text: `university ${number + 1}` } } }),
    ),
    rarely("Work the statistics out", 2000, () =>
      staff.getStatistics({ event, query: { refresh: true } }),
    ),
    rarely("Read a page of ranks", 1000, () => staff.listRanks({ event })),
    rarely("Export everyone", 100, async () => (await staff.exportRegistrations({ event })).blob()),
    rarely("Preview the decisions", 50, () =>
      staff.assignDecisions({ event, query: { dryRun: true } }),
    ),
    rarely("Assign and release, with 10,000 mails", 1, async () => {
      await staff.assignDecisions({ event });
      await staff.releaseDecisions({ event });
      const filter = { field: "status", op: "eq", value: "accepted" } as const;
      const { items } = await staff.searchRegistrations({ event, body: { filter, limit: 100 } });
      accepted.push(
        ...items
          .flatMap(({ email }) => /^applicant(\d+)@/.exec(email ?? "")?.[1] ?? [])
          .map(Number),
      );
    }),
    often("Mail a hundred people", (5 * APPLICANTS) / 100, (number) => {
      const recipients = Array.from({ length: 100 }, (_, index) => ({
        email: `applicant${100 * number + index}@example.com`,
      }));
      return staff.sendMail({ event, body: { template: "rsvp-reminder", recipients } });
    }),
    often("RSVP", ATTENDEES, async (number) =>
      (await attendee(number)).submitOwnRsvp({ event, body: { attending: true } }),
    ),
    often("Show a ticket", 10 * ATTENDEES, async (number) =>
      (await (await attendee(number)).getOwnTicketSvg({ event })).blob(),
    ),
    often("Scan", 8 * ATTENDEES, (number) =>
      volunteer.checkIn({ event, body: { person: person(number) } }),
    ),
    rarely("Load a scanner's roster", 1000, () =>
      Array.fromAsync(
        everyItem((cursor) => volunteer.getRoster({ event, query: { cursor, limit: 500 } })),
      ),
    ),
    constantly("Poll the announcements", 600 * ATTENDEES, () =>
      anyone.listAnnouncements({ event }),
    ),
    often("Run cron each minute", 31 * 24 * 60, () => cron("* * * * *")),
    rarely("Remind those who have not answered", 3, () => cron("17 * * * *")),
    often("Run cron each hour", 31 * 24, () => cron("17 * * * *")),
  ];
}
