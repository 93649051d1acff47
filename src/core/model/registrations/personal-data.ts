import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { atEvent, type Context } from "../../kernel/context.ts";
import { among, type PersonalData } from "../../kernel/personal-data.ts";
import { found } from "../../kernel/refusals.ts";
import { loadEvents } from "../events/lookup.ts";
import { eventRefusals } from "../events/refusals.ts";
import { questionsAnswered } from "../forms/removed.ts";
import { answersTo, formByKey } from "../forms/rights.ts";
import { anonymiseStep } from "./anonymise.ts";
import { historyRead, versionSchema } from "./history.ts";
import { type Registrant, selectRegistrants } from "./lookup.ts";
import { registrationHistory, registrations } from "./tables.ts";
import { registrationViewSchema, viewRegistration } from "./view.ts";

const WHOLE_HISTORY = { limit: 100_000 };

const exportedSchema = z.object({
  ...registrationViewSchema.shape,
  event: z.object({ id: idSchema, slug: z.string(), name: z.string() }),
  questions: z.record(z.string(), z.string()).describe("By key: the wording behind each answer."),
  history: z.array(versionSchema),
});

async function withHistories(
  ctx: Context,
  registrants: Registrant[],
): Promise<z.output<typeof exportedSchema>[]> {
  const eventIds = new Set(registrants.map(({ eventId }) => eventId));
  const events = await loadEvents(
    ctx,
    [...eventIds].map((id) => ({ id })),
  );
  const reads = registrants.map((registrant) => {
    const event = found(
      events.find(({ id }) => id === registrant.eventId),
      eventRefusals.event_not_found,
    );
    const there = atEvent(ctx, event);
    // Whatever is stored is theirs to see, also where the form no longer asks for it.
    const answered = questionsAnswered(
      formByKey(event, registrant.form),
      event.forms,
      registrant.answers,
    );
    const view = {
      ...viewRegistration(there, registrant, "applicant"),
      answers: answersTo(answered, registrant.answers),
      questions: Object.fromEntries(answered.map(({ key, label }) => [key, label])),
    };
    return { event, view, history: historyRead(there, registrant, "applicant", WHOLE_HISTORY) };
  });
  const histories = await ctx.db.batch(reads.map(({ history }) => history.lookup));
  return reads.map(({ event: { id, slug, name }, view, history }, index) => ({
    ...view,
    event: { id, slug, name },
    history: history.conclude(histories[index] ?? []).items,
  }));
}

export const registrationData: PersonalData = {
  erase: anonymiseStep,
  // Other folders find their rows through the registrations.
  order: "last",
  export: {
    registrations: {
      tables: [registrations, registrationHistory],
      schema: z.array(exportedSchema),
      read: (ctx, { registrationIds }) =>
        selectRegistrants(ctx, among(registrations.id, registrationIds)),
      finish: withHistories,
    },
  },
};
