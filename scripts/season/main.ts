// Plays a season over HTTP against local mode. See docs/local-mode.md.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { Failure, reportFailure } from "../../src/cli/failure.ts";
import { chosenPort } from "../../src/cli/local/claim.ts";
import { apply } from "./apply.ts";
import { audit } from "./audit.ts";
import { holdTheContest } from "./contest.ts";
import { decide } from "./decide.ts";
import { openTheDoor } from "./door.ts";
import { review } from "./review.ts";
import { answerOffers } from "./rsvp.ts";
import type { Phase } from "./season.ts";
import { setUp } from "./set-up.ts";
import { formTeams } from "./teams.ts";

const PHASES: readonly Phase[] = [
  apply,
  formTeams,
  review,
  decide,
  answerOffers,
  openTheDoor,
  holdTheContest,
  audit,
];

const USAGE = "Usage: npm run season -- --schools FILE [--url URL] [--applicants N]";

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      schools: { type: "string" },
      url: { type: "string", default: `http://127.0.0.1:${chosenPort()}` },
      applicants: { type: "string", default: "1000" },
      help: { type: "boolean" },
    },
  });
  if (values.help) return console.log(USAGE);
  if (!values.schools) throw new Failure(USAGE);
  const applicants = Number(values.applicants);
  // Fewer leave some state empty. More would meet the hourly limit on sign-ups from one address.
  if (!Number.isInteger(applicants) || applicants < 20 || applicants > 4000) {
    throw new Failure("--applicants must be a whole number from 20 to 4000.");
  }
  // npm runs scripts in the package's folder, and the path is relative to the user's.
  const schoolList = readFileSync(resolve(process.env.INIT_CWD ?? ".", values.schools));

  const season = await setUp(values.url.replace(/\/+$/, ""), applicants, schoolList);
  for (const phase of PHASES) await phase(season);
  console.log(`Every count agrees. The season took ${Math.round(process.uptime())} seconds.`);
}

await main().catch((error) => {
  reportFailure(error);
  // Other requests of the phase that failed would carry on.
  process.exit();
});
