import type { Context, EventContext } from "../../core/kernel/context.ts";
import { BUILT_IN_ROLES } from "../../core/kernel/rights/built-in-roles.ts";
import { loadEventContext } from "../../core/model/context/load.ts";
import { createDemoAccounts, type DemoRole } from "./accounts.ts";
import { admit, decideAll, review } from "./admissions.ts";
import { createApplicants, formTeams, uploadResumes } from "./applicants.ts";
import { createSchedule } from "./day-of.ts";
import { createDemoEvent, DEMO_SLUG } from "./event.ts";
import { importEarlySignUps } from "./import.ts";
import { createCheckpoints, listSchools } from "./venue.ts";

/** Fills an empty database. Staff's acts are made in their names, so the history shows who did what. */
export async function seedDemo(system: Context): Promise<void> {
  const accounts = await createDemoAccounts(system);
  await listSchools(system);
  await createDemoEvent(system);
  const atDemo = await loadEventContext(system, {}, DEMO_SLUG);
  const as = (role: DemoRole): EventContext => ({
    ...atDemo,
    caller: {
      kind: "session",
      sessionId: "demo",
      account: accounts[role],
      roles: [{ role, eventId: null, grants: BUILT_IN_ROLES[role] }],
    },
  });
  const organizer = as("organizer");
  const unattended = { ...atDemo, caller: system.caller };

  await createCheckpoints(organizer);
  await createSchedule(organizer);
  const applicants = await createApplicants(unattended);
  await uploadResumes(unattended, applicants);
  await formTeams(unattended, applicants);
  await review([as("reviewer"), as("admin"), organizer], applicants);
  await decideAll(organizer, applicants);
  await admit(as("volunteer"), applicants);
  await importEarlySignUps(organizer);
}
