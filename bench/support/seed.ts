import type { DatabaseSync } from "node:sqlite";
import { storedAnswers } from "../../src/core/model/registrations/answers-sql.ts";
import { snapshotSql } from "../../src/core/model/registrations/snapshot.ts";
import { chance, madeUpAnswers } from "../../src/local/demo/people.ts";
import { toQuery } from "../../src/platform/dialect.ts";
import { DAY } from "../../src/platform/time.ts";
import { PRESETS } from "../../src/presets/index.ts";
import { createClient } from "../../src/sdk/index.ts";
import { buildWorker, DEPLOYED_WORKER } from "./build.ts";
import { accountIdOf, emailOf, registrationIdOf, STAFF, tokenFor } from "./people.ts";
import { startServer } from "./server.ts";
import { copyOf, emptyStorage, openDatabaseIn } from "./storage.ts";
import { madeOnce } from "./workspace.ts";

export const SIZES = [10_000, 100_000] as const;

/** The slug of the current event. */
export const EVENT = "bench";

const SCHOOLS = Array.from({ length: 400 }, (_, number) => `Example University ${number + 1}`);

const INSERT_ACCOUNT = `insert into accounts (id, email, email_verified_at, created_at)
  values (?1, ?2, ?3, ?3)`;

function addStaff(storage: string): void {
  using database = openDatabaseIn(storage);
  for (const [role, id] of Object.entries(STAFF)) {
    database.prepare(INSERT_ACCOUNT).run(id, `${role}@example.com`, Date.now());
    database
      .prepare("insert into role_bindings (id, account_id, role, created_at) values (?, ?, ?, ?)")
      .run(id, id, role, Date.now());
  }
}

/** Every preset's form, seats for three in ten, and a waitlist half as long. */
async function addEvent(storage: string, size: number): Promise<string> {
  await using server = await startServer({ script: await buildWorker(DEPLOYED_WORKER), storage });
  const admin = createClient({ baseUrl: server.url, token: await tokenFor(STAFF.admin) });
  const inDays = (days: number): string => new Date(Date.now() + days * DAY).toISOString();
  const event = await admin.createEvent({
    body: {
      slug: EVENT,
      name: "Bench Hacks",
      current: true,
      admission: "reviewed",
      presets: PRESETS.map(({ name }) => name),
      seats: 0.3 * size,
      waitlistSize: 0.15 * size,
      applicationsCloseAt: inDays(7),
      rsvpDeadlineAt: inDays(14),
      startsAt: inDays(21),
      endsAt: inDays(23),
      settings: { seatTakenOn: "acceptance", refillWaitlist: false, requireVerifiedEmail: false },
    },
  });
  return event.id;
}

/** Each has submitted the `mlh` form within the last month, and has both marks of its rubric. */
function addApplicants(database: DatabaseSync, eventId: string, size: number): void {
  const addAccount = database.prepare(INSERT_ACCOUNT);
  const addRegistration = database.prepare(`insert into registrations (id, event_id, account_id,
      kind, form, created_at, edited_at, submitted_at, change_id, answers, folded_answers)
    values (?1, ?2, ?3, 'hacker', 'mlh', ?4, ?4, ?4, ?1, ?5, ?6)`);
  const addMark = database.prepare(`insert into reviews
    (event_id, registration_id, category, reviewer_id, mark, out_of, marked_at)
    values (?, ?, ?, ?, ?, 5, ?)`);
  const now = Date.now();
  for (let number = 0; number < size; number++) {
    const [id, accountId] = [registrationIdOf(number), accountIdOf(number)];
    const at = now - Math.round(30 * DAY * (1 - number / size));
    const { answers, foldedAnswers } = storedAnswers(madeUpAnswers(number, SCHOOLS));
    addAccount.run(accountId, emailOf(number), at);
    const texts = [JSON.stringify(answers), JSON.stringify(foldedAnswers)];
    addRegistration.run(id, eventId, accountId, at, ...texts);
    const reviewer = number % 2 === 0 ? STAFF.admin : STAFF.organizer;
    for (const category of ["motivation", "experience"]) {
      addMark.run(eventId, id, category, reviewer, Math.floor(6 * chance(number, category)), now);
    }
  }
  const snapshot = toQuery(snapshotSql).sql;
  database.exec(`insert into registration_history
      (registration_id, version, at, actor_id, action, staff_only, snapshot)
    select id, version, created_at, account_id, 'submitted', 0, ${snapshot} from registrations`);
}

const original = madeOnce(async (size: number): Promise<string> => {
  const storage = await emptyStorage();
  addStaff(storage);
  const eventId = await addEvent(storage, size);
  using database = openDatabaseIn(storage);
  database.exec("begin");
  addApplicants(database, eventId, size);
  database.exec("commit");
  return storage;
});

/** A folder of its own for `startServer`, whose event has `size` reviewed, undecided applicants. */
export async function seededStorage(size: number): Promise<string> {
  return copyOf(await original(size));
}
