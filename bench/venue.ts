// A thousand people arrive behind one IP address, and each does all that a newcomer does.
import { LIMITS } from "../src/core/kernel/throttle/limits.ts";
import { madeUpResume } from "../src/local/demo/resume.ts";
import { mapConcurrently } from "../src/platform/concurrency.ts";
import { ApiError, createClient } from "../src/sdk/index.ts";
import { buildWorker } from "./support/build.ts";
import type { Figure, Part } from "./support/figures.ts";
import { answersOf, emailOf, mailedToken, PASSWORD as password } from "./support/newcomers.ts";
import { EVENT as event, seededStorage } from "./support/seed.ts";
import { startServer } from "./support/server.ts";

const PEOPLE = 1000;
const AT_ONCE = 8;
const SAVES = 5;
const RESUME_BYTES = 500_000;

async function arrive(baseUrl: string, number: number): Promise<void> {
  const [email, answers] = [emailOf(number), answersOf(number)];
  const anyone = createClient({ baseUrl });
  const { accessToken } = await anyone.signUp({ body: { email, password } });
  const api = createClient({ baseUrl, token: accessToken });
  await api.verifyEmail({ body: { token: await mailedToken(baseUrl, email) } });
  for (let save = 0; save < SAVES; save++) {
    const body = { answers: { ...answers, major: `Subject ${save}` } };
    await api.saveOwnRegistration({ event, body });
  }
  const file = new Blob([madeUpResume(answers), new Uint8Array(RESUME_BYTES)]);
  await api.uploadOwnFile({ event, document: "resume", file });
  await api.submitOwnRegistration({ event });
  await api.createOwnTeam({ event });
  await anyone.logIn({ body: { email, password } });
  await anyone.requestSignInLink({ body: { email } });
}

export const venue: Part = async () => {
  await using server = await startServer({
    script: await buildWorker("src/local/index.ts"),
    storage: await seededStorage(PEOPLE),
    runsJobs: true,
  });
  let refused = 0;
  const start = performance.now();
  await mapConcurrently(
    Array.from({ length: PEOPLE }, (_, number) => number),
    (number) =>
      arrive(server.url, number).catch((error: unknown) => {
        if (!(error instanceof ApiError && error.status === 429)) throw error;
        refused += 1;
      }),
    AT_ONCE,
  );
  const minutes = (performance.now() - start) / 60_000;

  const database = await server.miniflare.getD1Database("DB");
  const fullest = database.prepare("select max(count) as count from throttles where key glob ?");
  const shares: Figure[] = [];
  for (const [key, { name, most }] of Object.entries(LIMITS)) {
    const count = await fullest.bind(`${name}:*`).first<number>("count");
    if (!count) continue;
    shares.push({ name: key, value: (100 * count) / most, unit: "%", target: { atMost: 99 } });
  }
  return [
    { name: "People who met a 429", value: refused, unit: "", target: { atMost: 0 } },
    { name: "Time for all to arrive", value: minutes, unit: "min", target: { atMost: 10 } },
    ...shares,
  ];
};
