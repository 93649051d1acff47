// The routes of attendees and guests.

import * as z from "zod";
import { applyByAddress, registerByAddress } from "../../core/features/applying/by-address.ts";
import { askToConfirmStep, confirmAddress } from "../../core/for-compat/los-altos/confirmation.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { linkRefusals } from "../../core/kernel/links/refusals.ts";
import { Refusal } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { registrationRefusals } from "../../core/model/registrations/refusals.ts";
import type { RegistrationView } from "../../core/model/registrations/view.ts";
import { type Amendment, amendRegistration } from "../../core/workflows/registrations/amend.ts";
import { deleteRegistration } from "../../core/workflows/registrations/removal.ts";
import { longJson } from "../../http/long-json.ts";
import { readSettings, webUrl } from "../../platform/settings.ts";
import { allItems } from "../../platform/streams.ts";
import { normaliseEmail } from "../../platform/text.ts";
import { toUuid } from "../../sdk/uuid.ts";
import type { Fields } from "../framework/fields.ts";
import { stepsTo } from "./acceptance.ts";
import { boolean, readFields, readRequired } from "./arguments.ts";
import {
  ATTENDEES,
  answersOf,
  columnsOf,
  GUESTS,
  type Roster,
  readChanges,
  readSignUp,
} from "./columns.ts";
import { idOf, ok, type Route } from "./route.ts";
import { findRows } from "./rows.ts";
import { searchRows } from "./search.ts";

/** It names the event, so that it still works once another is current. */
const verifyPath = ({ event }: EventContext, id: string): string =>
  `/e/${event.slug}${ATTENDEES.path}/verify/${toUuid(id)}/`;

function entryOf(roster: Roster, fields: Fields): Parameters<typeof applyByAddress>[1] {
  const values = readSignUp(roster, fields);
  return { email: String(values.email), form: roster.form, answers: answersOf(roster, values) };
}

function amendmentOf(
  ctx: EventContext,
  roster: Roster,
  fields: Fields,
  before: RegistrationView,
): Amendment {
  if (before.kind !== roster.kind) throw registrationRefusals.registration_not_found();
  const shown = columnsOf(roster, before.email, before.answers);
  const signed_waiver = shown.signed_waiver === true || before.files.waiver !== undefined;
  const changes = readChanges(roster, fields, { ...shown, signed_waiver });
  const edit = { email: changes.email?.toString(), answers: answersOf(roster, changes) };
  if (roster === GUESTS) return edit;
  const verified = fields.email_verified ?? undefined;
  const moves = normaliseEmail(edit.email ?? before.email) !== before.email;
  return {
    ...edit,
    emailConfirmed: verified === undefined ? undefined : !!boolean(verified, "email_verified"),
    furtherStep: (fresh) => moves && askToConfirmStep(fresh, before.id, verifyPath(ctx, before.id)),
    admission: stepsTo(fields.acceptance_status ?? undefined, before),
  };
}

const sharedRoutes = (roster: Roster): Route[] => [
  {
    method: "POST",
    path: `${roster.path}/modify/:id`,
    access: [all("registrations:write")],
    async handle({ ctx, exchange, params }) {
      const fields = await readFields(exchange);
      const { outcome } = await amendRegistration(ctx, idOf(params.id), (before) =>
        amendmentOf(ctx, roster, fields, before),
      );
      return ok(outcome === "unchanged" ? outcome : undefined);
    },
  },
  {
    method: "GET",
    path: `${roster.path}/list`,
    access: [all("registrations:read")],
    handle: ({ ctx }) => longJson(ctx, searchRows(ctx, roster, { outdated: false })),
  },
  {
    method: "POST",
    path: `${roster.path}/search`,
    access: [all("registrations:read")],
    async handle({ ctx, exchange }) {
      const query = await readRequired(exchange, "query", (given) => given);
      return longJson(ctx, searchRows(ctx, roster, query));
    },
  },
  {
    method: "GET",
    path: `${roster.path}/delete/:id`,
    access: [all("registrations:delete")],
    async handle({ ctx, params }) {
      await deleteRegistration(ctx, idOf(params.id), roster.kind);
      return ok();
    },
  },
];

export const verifySettings = z.object({
  LOS_ALTOS_VERIFIED_URL: webUrl.or(z.literal("")).optional(),
});

export const PEOPLE_ROUTES: readonly Route[] = [
  ...[ATTENDEES, GUESTS].flatMap(sharedRoutes),
  {
    method: "POST",
    path: `${ATTENDEES.path}/signup`,
    access: "public",
    async handle({ ctx, exchange }) {
      const entry = entryOf(ATTENDEES, await readFields(exchange));
      await applyByAddress(ctx, { ...entry, notify: false }, (id) =>
        askToConfirmStep(ctx, id, verifyPath(ctx, id)),
      );
      return ok();
    },
  },
  {
    method: "GET",
    path: `${ATTENDEES.path}/verify/:id/:token`,
    access: "public",
    async handle({ ctx, exchange, params }) {
      const page = readSettings(ctx.env, verifySettings).LOS_ALTOS_VERIFIED_URL;
      await confirmAddress(ctx, idOf(params.id, linkRefusals.invalid_link), params.token ?? "");
      const isBrowser = exchange.req.header("accept")?.includes("text/html");
      return page && isBrowser ? exchange.redirect(page) : ok();
    },
  },
  {
    method: "GET",
    path: `${ATTENDEES.path}/history/:id`,
    access: [all("registrations:read")],
    async handle({ ctx, params }) {
      const wanted = { id: idOf(params.id), withDeleted: true, matches: (): boolean => true };
      const rows = await allItems(findRows(ctx, ATTENDEES, wanted));
      if (rows.length === 0) throw registrationRefusals.registration_not_found();
      return Response.json(rows);
    },
  },
  {
    method: "POST",
    path: `${GUESTS.path}/signup`,
    access: [all("registrations:write")],
    async handle({ ctx, exchange }) {
      try {
        await registerByAddress(ctx, entryOf(GUESTS, await readFields(exchange)));
        return ok();
      } catch (error) {
        if (!(error instanceof Refusal && error.code === "already_registered")) throw error;
        return ok("Guest already added (by email)");
      }
    },
  },
];
