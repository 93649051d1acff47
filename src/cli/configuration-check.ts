import { SCHEDULE } from "../jobs/schedule.ts";
import { LOCAL_BUCKET } from "./local/state.ts";
import { isDomain, type Project, routesOf } from "./project.ts";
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

const DOMAIN_KEYS = [
  "pattern",
  "custom_domain",
  "zone_id",
  "zone_name",
  "enabled",
  "previews_enabled",
];

/** A deploy attaches the custom domains itself, so wrangler does not check them for it. */
export function domainProblems(project: Project): string[] {
  const problems: string[] = [];
  for (const domain of routesOf(project).filter(isDomain)) {
    if (!/^[^\s/*:]+$/.test(domain.pattern)) {
      problems.push(
        `The custom domain "${domain.pattern}" must be only a host name, such as hack.example.org`,
      );
    }
    // In TOML, a line that is added at the end of the file belongs to the last heading.
    for (const key of Object.keys(domain).filter((each) => !DOMAIN_KEYS.includes(each))) {
      problems.push(`${key} does not belong under [[routes]]: move it to the top of wrangler.toml`);
    }
  }
  return problems;
}

/** A Worker has one value for a name, so it cannot be both a secret and a variable. */
export function doubledSettings(project: Project): string[] {
  return Object.keys(readDeployVars(project))
    .filter((name) => name in project.config.vars)
    .map((name) => `${name} is in both ${DEPLOY_VARS} and wrangler.toml: keep one`);
}

/** What a project from an earlier `init` lacks. A line that is there, with any value, is a choice. */
export function missingLines({ config }: Project): string[] {
  const { compatibility_flags: flags, observability, preview_urls, r2_buckets } = config;
  const [{ bucket_name, preview_bucket_name }] = r2_buckets;
  return [
    preview_urls === undefined &&
      "Add preview_urls = false below the name, or each old version stays online with the live data.",
    observability?.enabled === true &&
      observability.logs?.invocation_logs === undefined &&
      "Add [observability.logs] with invocation_logs = false, or Cloudflare logs each URL, with the email addresses in it.",
    !flags.includes("global_fetch_strictly_public") &&
      'Add "global_fetch_strictly_public" to compatibility_flags, or webhooks and phases cannot reach your other Workers.',
    flags.includes("nodejs_compat") &&
      'Take "nodejs_compat" out of compatibility_flags, since the compatibility date implies it.',
    preview_bucket_name === undefined &&
      bucket_name !== LOCAL_BUCKET &&
      `Add preview_bucket_name = "${LOCAL_BUCKET}" below bucket_name, or plain \`wrangler dev\` lacks local mode's files.`,
  ].filter((line) => line !== false);
}

/** These stop nothing, because the project worked without them. Says whether there are any. */
export function showMissingLines(project: Project): boolean {
  const lines = missingLines(project);
  if (lines.length > 0) console.warn(["wrangler.toml is out of date:", ...lines].join("\n  - "));
  return lines.length > 0;
}
