import * as z from "zod";
import { loadPhaseContext, readPhaseData } from "../../core/features/phases/callers.ts";
import { getParticipation, listParticipations } from "../../core/features/phases/participations.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import type { Access } from "../../core/kernel/rights/authorize.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import { loadContext } from "../../core/model/context/load.ts";
import type { CompatRoute } from "../framework/api.ts";
import { showParticipation, showPrevData, showResolutions, uuid } from "./shapes.ts";

/** The original does not page, so the whole list is read in large pieces. */
const PAGE = 5000;

const paramsSchema = z.object({ id: uuid, participation: uuid.optional() });

type Params = z.output<typeof paramsSchema>;

function phaseRoute(
  path: string,
  access: Access,
  read: (ctx: EventContext, params: Params) => Promise<object>,
): CompatRoute {
  return {
    method: "GET",
    path: `/api/course_phases/:id/${path}`,
    access,
    async load(visitor, { exchange: { env }, params }) {
      const phaseId = uuid.safeParse(params.id).data;
      if (phaseId === undefined) return loadContext(env, visitor);
      return loadPhaseContext(env, visitor, { phaseId, access, isRead: true });
    },
    handle: async ({ ctx, params }) =>
      Response.json(await read(ctx as EventContext, parseInput(paramsSchema, params))),
  };
}

async function everyParticipation(ctx: EventContext, { id }: Params): Promise<object> {
  const participations: object[] = [];
  let page: Awaited<ReturnType<typeof listParticipations>> | undefined;
  do {
    page = await listParticipations(ctx, id, {
      limit: PAGE,
      cursor: page?.nextCursor ?? undefined,
    });
    for (const item of page.items) participations.push(showParticipation(item, page));
  } while (page.nextCursor !== null);
  return { participations, ...showResolutions(page) };
}

export const PHASE_ROUTES: readonly CompatRoute[] = [
  phaseRoute("participations", [all("phases:read")], everyParticipation),
  phaseRoute("participations/:participation", [all("phases:read")], async (ctx, params) => {
    const { participation, ...inputs } = await getParticipation(
      ctx,
      params.id,
      params.participation,
    );
    return { participation: showParticipation(participation, inputs), ...showResolutions(inputs) };
  }),
  phaseRoute("course_phase_data", [self("phases:read")], async (ctx, { id }) => {
    const data = await readPhaseData(ctx, id);
    return { prevData: showPrevData(data.prevData, data), ...showResolutions(data) };
  }),
];
