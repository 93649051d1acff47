import { SCHEDULE } from "../jobs/schedule.ts";
import type { Project } from "./project.ts";
import { DEPLOY_VARS, readDeployVars } from "./remote/account.ts";

/** An upgrade may add a schedule, and `wrangler.toml` is the project's own file. */
export function cronProblems({ config }: Project): string[] {
  const { crons } = config.triggers;
  return [
    ...Object.keys(SCHEDULE)
      .filter((cron) => !crons.includes(cron))
      .map((cron) => `wrangler.toml lacks the cron "${cron}"`),
    ...crons
      .filter((cron) => !(cron in SCHEDULE))
      .map((cron) => `wrangler.toml has the cron "${cron}", which has no task`),
  ];
}

/** A Worker has one value for a name, so it cannot be both a secret and a variable. */
export function doubledSettings(project: Project): string[] {
  return Object.keys(readDeployVars(project))
    .filter((name) => name in project.config.vars)
    .map((name) => `${name} is in both ${DEPLOY_VARS} and wrangler.toml: keep one`);
}
