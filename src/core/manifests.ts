import { accessManifest } from "./features/access/manifest.ts";
import { accountsManifest } from "./features/accounts/manifest.ts";
import { admissionsManifest } from "./features/admissions/manifest.ts";
import { applyingManifest } from "./features/applying/manifest.ts";
import { dayOfManifest } from "./features/day-of/manifest.ts";
import { discordManifest } from "./features/discord/manifest.ts";
import { doorManifest } from "./features/door/manifest.ts";
import { filesManifest } from "./features/files/manifest.ts";
import { healthManifest } from "./features/health/manifest.ts";
import { identitiesManifest } from "./features/identities/manifest.ts";
import { interestListManifest } from "./features/interest-list/manifest.ts";
import { judgingManifest } from "./features/judging/manifest.ts";
import { leaderboardManifest } from "./features/leaderboard/manifest.ts";
import { mailManifest } from "./features/mail/manifest.ts";
import { mailingListsManifest } from "./features/mailing-lists/manifest.ts";
import { phasesManifest } from "./features/phases/manifest.ts";
import { privacyManifest } from "./features/privacy/manifest.ts";
import { projectsManifest } from "./features/projects/manifest.ts";
import { publicProfilesManifest } from "./features/public-profiles/manifest.ts";
import { refoldingManifest } from "./features/refolding/manifest.ts";
import { reviewManifest } from "./features/review/manifest.ts";
import { schoolsManifest } from "./features/schools/manifest.ts";
import { searchManifest } from "./features/search/manifest.ts";
import { statisticsManifest } from "./features/statistics/manifest.ts";
import { teamsManifest } from "./features/teams/manifest.ts";
import { transferManifest } from "./features/transfer/manifest.ts";
import { travelManifest } from "./features/travel/manifest.ts";
import { webhooksManifest } from "./features/webhooks/manifest.ts";
import { filtersManifest } from "./kernel/filters/manifest.ts";
import { idempotencyManifest } from "./kernel/idempotency/manifest.ts";
import { linksManifest } from "./kernel/links/manifest.ts";
import type { Manifest } from "./kernel/manifest.ts";
import { outboxManifest } from "./kernel/outbox/manifest.ts";
import { type Refusal, refusals } from "./kernel/refusals.ts";
import { tabularManifest } from "./kernel/tabular/manifest.ts";
import { throttleManifest } from "./kernel/throttle/manifest.ts";
import { eventsManifest } from "./model/events/manifest.ts";
import { formsManifest } from "./model/forms/manifest.ts";
import { registrationsManifest } from "./model/registrations/manifest.ts";

const LIST = [
  // Kernel
  filtersManifest,
  idempotencyManifest,
  linksManifest,
  outboxManifest,
  tabularManifest,
  throttleManifest,
  // Model
  eventsManifest,
  formsManifest,
  registrationsManifest,
  // Features
  accessManifest,
  accountsManifest,
  admissionsManifest,
  applyingManifest,
  dayOfManifest,
  discordManifest,
  doorManifest,
  filesManifest,
  healthManifest,
  identitiesManifest,
  interestListManifest,
  judgingManifest,
  leaderboardManifest,
  mailManifest,
  mailingListsManifest,
  phasesManifest,
  privacyManifest,
  projectsManifest,
  publicProfilesManifest,
  reviewManifest,
  schoolsManifest,
  refoldingManifest,
  searchManifest,
  statisticsManifest,
  teamsManifest,
  transferManifest,
  travelManifest,
  webhooksManifest,
] as const;

/** Every folder's manifest. A new feature adds one line to the list above. */
export const MANIFESTS: readonly Manifest[] = LIST;

/** Every way in which Hackdesk says no. */
export const ALL_REFUSALS: readonly Refusal[] = [
  refusals,
  ...MANIFESTS.map((each) => each.refusals),
]
  .flatMap((table) => Object.values(table ?? {}))
  .map((refuse) => refuse());

// The types below add up what the manifests declare, so that no second list has to repeat it.

type Listed = (typeof LIST)[number];

type CodesOf<Each> = Each extends { refusals: infer Table } ? keyof Table : never;

export type RefusalCode = keyof typeof refusals | CodesOf<Listed>;

type Shapes = Extract<Listed, { settings: object }>["settings"]["shape"];

type KeysOf<Each> = Each extends unknown ? keyof Each : never;

export type SettingsShape = { [Key in KeysOf<Shapes>]: Extract<Shapes, Record<Key, unknown>>[Key] };
